"""Any two features together give a checked plan and every output, or a clear refusal."""

import warnings
from dataclasses import replace
from itertools import combinations

import pytest

import g2cffi
from g2cffi import InputError, Item, Job, Plant, Problem, Shop, Stock

PARTS = [Item(600, 400, 2, name="Side"), Item(450, 300, 3, name="Shelf"), Item(300, 200)]
PLAIN = Problem(PARTS, Stock(1500, 900, 9, 40), kind="bpp", kerf=3, trim=5, unit="mm")
OUTPUTS = [
    (f"plan.{kind}", {}) for kind in ("svg", "gp", "json", "pdf", "dxf", "csv", "ptx", "g2job")
]
OUTPUTS += [("labels.svg", {"labels": True}), ("offcuts.csv", {"offcuts": True})]
OUTPUTS += [("quote.txt", {"quote": True}), ("roadef.csv", {"roadef": True})]


def adding(*parts, stock=(), **changes):
    return lambda problem: replace(
        problem, items=[*problem.items, *parts], stock=[*problem.stock, *stock], **changes
    )


GLASS = Stock(800, 600, material="Glass", kerf=0, trim=0)
FEATURES = {
    "tight trim": adding(Item(700, 900), tight_trim=True),
    "defects": adding(stock=[Stock(1400, 900, 1, 5, defects=[(500, 300, 20, 20)])]),
    "stacks": adding(Item(200, 150, 2, stack="A"), Item(250, 100, stack="A")),
    "groups": adding(Item(200, 350, 2, match="D"), Item(150, 340, match="D")),
    "banding": adding(Item(500, 250, edges=["ABS", "", "ABS", ""], band="0.8")),
    "turned parts": adding(Item(420, 210, turned=True)),
    "bars": adding(Item(700, count=4, linear=True), stock=[Stock(2000, linear=True)]),
    "materials": adding(Item(600, 500, 2, material="Oak")),
    "own rules": adding(Item(90, 70, material="Glass"), stock=[GLASS]),
    "offcuts": adding(stock=[Stock(700, 500, 1, offcut=True)]),
    "a plant": adding(plant=Plant(min_waste=20, first_strips=(100, None))),
    "exact stages": adding(stages=3, exact_stages=True),
    "a roll": adding(kind="spp"),
    "a knapsack": adding(kind="kp"),
    "several knapsacks": adding(kind="mkp"),
}


def or_refused(action, *arguments, **options):
    """None for a refusal. Any other error fails the test."""
    try:
        with warnings.catch_warnings(action="ignore", category=g2cffi.Notice):
            return action(*arguments, **options) or True
    except (InputError, g2cffi.BookingError) as error:
        assert "internal" not in str(error) and "\n" not in str(error)
        return None


def book_and_undo(job, path):
    shop = Shop(path)
    shop.add(job.problem.stock, "mm")
    before = shop.stock()
    shop.cut(job)
    shop.undo(job)
    assert shop.stock() == before


@pytest.mark.parametrize("first", FEATURES)
def test_with_each_later_feature(first, tmp_path):
    planned = 0
    for _, second in (pair for pair in combinations([*FEATURES, "none"], 2) if pair[0] == first):
        problem = FEATURES.get(second, adding())(FEATURES[first](PLAIN))
        if not (plan := or_refused(g2cffi.solve, problem, threads=1, work_limit=3 * 10**6)):
            continue
        g2cffi.check(problem, plan)
        job = Job(problem, "Pairs").planned(plan)
        written = {n for n, how in OUTPUTS if or_refused(g2cffi.write, job, tmp_path / n, **how)}
        assert {name for name, _ in OUTPUTS} - written <= {"plan.ptx", "roadef.csv"}, second
        assert g2cffi.open_job(tmp_path / "plan.g2job") == job, second
        g2cffi.check(problem, g2cffi.read_solution(tmp_path / "plan.json", problem))
        # The books have no rolls, and only one of an offcut that the plan has for each material.
        is_unbookable = plan.kind == "spp" or second == "offcuts"
        assert or_refused(book_and_undo, job, tmp_path / f"{second}.db") or is_unbookable
        if certificate := or_refused(g2cffi.certify, plan, work_limit=10**6):
            g2cffi.check_certificate(problem, certificate)
        planned += 1
    assert planned
