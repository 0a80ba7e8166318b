"""Certificates for lifted counts, mixes, cuts, branches and shelves, against brute force."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest
import samples
from forgery import accepts, claiming_too_much, mutate
from oracles import least_cost
from oracles.shelves import shortest
from samples import order, strip, with_mixed_stock

import g2cffi
from g2cffi import Item, Plant, Stock

FAMILIES = {
    "one stock": (order, least_cost, {}),
    "mixed stock": (lambda seed: with_mixed_stock(order(seed)), least_cost, {}),
    "lifted counts": (order, least_cost, {"test_relaxed_counts": 1, "test_weak_bounds": 1}),
    "shelves": (strip, shortest, {}),
}
HINTS = {
    "one stock": [],
    "mixed stock": ['"cases"', '"sift"', '"cut"'],
    "lifted counts": ['"lifted"'],
    "shelves": ['"level"', '"capacities"'],
}


def certified(problem, options):
    return g2cffi.certify(g2cffi.solve(problem, threads=1, polish=0), options=options)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow_after_first
def test_the_optimum_is_certified_and_no_mutation_goes_beyond(family):
    make, optimum_of, options = FAMILIES[family]
    used, proved, seeds = Counter(), 0, samples.seeds(60)
    for seed in seeds:
        problem, rng = make(seed), random.Random(seed)
        optimum, certificate = optimum_of(problem), certified(problem, options)
        g2cffi.check_certificate(problem, certificate)
        assert certificate.bound <= optimum
        proved += certificate.bound == optimum
        used.update(hint for hint in HINTS[family] if hint in certificate.text)
        for mutations in range(6):
            false = claiming_too_much(problem, optimum, certificate)
            if mutations:
                mutate(rng, false)
            assert not accepts(problem, false, seconds=2), (problem, false)
    assert proved >= 0.9 * len(seeds) and set(used) == set(HINTS[family])


def many_copies(seed):
    rng, few = random.Random(seed), with_mixed_stock(order(seed))
    return replace(few, items=[replace(item, count=rng.randint(11, 70)) for item in few.items])


@pytest.fixture(scope="module")
def searched():
    """Problems whose certificates have a search, each with the fields of that."""
    pairs = ((p, json.loads(certified(p, {}).text)) for p in map(many_copies, range(12)))
    return [(problem, fields) for problem, fields in pairs if '"cut"' in json.dumps(fields)]


def test_a_search_counts_only_in_full(searched):
    assert searched
    for problem, fields in searched:
        assert accepts(problem, fields)
        assert not accepts(problem, fields | {"certificate": 2})
        (group,) = fields["groups"]
        for kept in ("end", "sift end"):
            cases = [
                case | {"search": [s for s in case["search"] if s["step"] in kept.split()][-2:]}
                for case in group["cases"]
                if "search" in case
            ]
            assert not accepts(problem, fields | {"groups": [group | {"cases": cases}]})


def test_the_stored_third_version_still_verifies(root):
    items = [(6, 7, 39), (6, 7, 66), (4, 7, 46), (7, 4, 65)]
    stock = [Stock(11, 9, cost=97), Stock(8, 10, cost=81), Stock(7, 7, 2, 44)]
    fields = json.loads((root / "tests/stored/certificate-3.json").read_text())
    assert (fields["certificate"], fields["bound"]) == (3, 11840)
    assert accepts(g2cffi.Problem(items, stock, kind="bpp"), fields)


def test_a_search_says_nothing_of_a_problem_with_fewer_parts(searched):
    for problem, fields in searched:
        for row, item in enumerate(problem.items):
            items = list(problem.items)
            items[row] = replace(item, count=item.count - 1)
            other = replace(problem, items=items)
            if g2cffi.solve(other, threads=1, polish=0).value < fields["bound"]:
                assert not accepts(other, fields)


def test_both_sides_of_a_branch_must_end(searched):
    problem, fields = searched[0]
    case = next(case for case in fields["groups"][0]["cases"] if "search" in case)
    steps = case["search"]
    never_cut = {"step": "branch", "sheet": 0, "at": 0, "terms": [[0, 999]]}
    new_row = len(problem.items) + len(problem.stock)

    def after_the_new_row(step):
        if step["step"] not in ("sift", "cut"):
            return step
        return step | {"terms": [[row + (row >= new_row), f] for row, f in step["terms"]]}

    first_side = [never_cut, {"step": "sift", "terms": [[new_row, 1]]}, {"step": "end"}]
    case["search"] = [*first_side, *map(after_the_new_row, steps)]
    assert accepts(problem, fields)
    for cut_short in (first_side, [*first_side, {"step": "end"}]):
        case["search"] = cut_short
        assert not accepts(problem, fields)
    case["search"] = steps


@pytest.mark.parametrize(
    "change",
    [
        {"stages": 3},
        {"stages": None},
        {"first_cut": "any"},
        {"plant": Plant(last_cut_parts_two=True)},
        {"stock": [Stock(30, 1)]},
    ],
    ids=str,
)
def test_shelves_say_nothing_under_looser_rules(change):
    parts = [Item(10, 10), Item(10, 5, 2)]
    problem = replace(strip(0), items=parts, stock=[Stock(20, 1)])
    fields = json.loads(certified(problem, {}).text)
    assert fields["bound"] == 15 and accepts(problem, fields)
    assert not accepts(replace(problem, **change), fields)
