"""The choice among plans of equal cost."""

import json
import random
from dataclasses import replace

import pytest
from oracles import verify
from oracles.brute_force import sheet_contents
from samples import seeds

import g2cffi
from g2cffi import Item, Problem, Stock


def polished(problem, **options):
    solution = g2cffi.solve(problem, "bpp", threads=1, time_limit=None, **options)
    verify(problem, solution)
    return solution


def free_strip(sheet):
    whole = (o for o in sheet.offcuts if o.width == sheet.width or o.height == sheet.height)
    return max((o.width * o.height for o in whole), default=0)


def largest_strip(problem):
    """By brute force, for parts that fit one sheet. The strip comes off in the first stage."""
    width, height = problem.stock[0].width, problem.stock[0].height
    wanted = tuple(item.count for item in problem.items)
    rests = [(w, height, "vertical") for w in range(1, width)]
    rests += [(width, h, "horizontal") for h in range(1, height)]
    return max(
        (
            width * height - w * h
            for w, h, first in rests
            if wanted in sheet_contents(replace(problem, first_cut=first), Stock(w, h))
        ),
        default=0,
    )


def test_equal_parts_are_turned_for_a_longer_offcut():
    (sheet,) = polished(Problem([(134, 89, 10)], (5000, 200), rotate=True)).sheets
    assert max(p.x + p.width for p in sheet.placements) == 670


@pytest.mark.parametrize("seed", seeds(12))
def test_more_freedom_never_makes_the_offcut_smaller(seed):
    rng = random.Random(seed)
    items = [(rng.randint(1, 4), rng.randint(1, 3), rng.randint(1, 2)) for _ in range(3)]
    strips = {}
    for rotate in (False, True):
        for stages in (2, 3):
            problem = Problem(items, (12, 7), rotate=rotate, stages=stages)
            (sheet,) = polished(problem).sheets
            strips[rotate, stages] = free_strip(sheet)
            assert free_strip(sheet) == largest_strip(problem)
    assert strips[False, 2] == min(strips.values()) and strips[True, 3] == max(strips.values())


def test_a_deep_plan_is_kept_only_to_save_a_sheet():
    spiral = [(1, 6), (6, 1), (2, 5), (4, 2), (1, 3), (3, 1), (3, 2)]
    tight = polished(Problem(spiral, (7, 6)))
    assert polished(replace(tight.problem, stages=3)).value == 2
    assert (tight.value, tight.depth) == (1, "saves")
    roomy = polished(Problem(spiral, (9, 8)))
    assert roomy.depth is None and max(cut.stage for cut in roomy.sheets[0].cuts) <= 4


def test_an_order_of_many_copies_gets_few_layouts():
    rng = random.Random(1)
    items = [(rng.randint(20, 60), rng.randint(15, 45), 40) for _ in range(8)]
    plain, better = (
        polished(Problem(items, (140, 100)), work_limit=10**9, polish=seconds)
        for seconds in (0, None)
    )
    assert better.value == plain.value and len(set(better.sheets)) < len(set(plain.sheets))


def test_an_instance_file_is_polished_only_on_request(instances):
    problem = g2cffi.read(instances / "wang20.txt")
    assert not polished(problem).counters["polish_moves"]
    assert polished(problem, polish=0.2).counters["polish_moves"]
    assert not polished(replace(problem, polish=True), polish=0).counters["polish_moves"]


def test_the_emptiest_sheet_comes_last():
    sheets = polished(Problem([Item(60, 50, 5), Item(35, 50, 4)], (100, 50))).sheets
    assert [len(sheet.placements) for sheet in sheets] == [2, 2, 2, 2, 1]


def test_offcuts_to_keep_become_the_next_jobs_stock(cli, file, tmp_path):
    first = file("Name,Length,Width,Qty,Material\nSide,1500,990,1,Oak\n")
    cli(first, "--sheet", "2000x1000", "--offcuts", "left.csv", "-o", "plan.json")
    (sheet,) = json.loads((tmp_path / "plan.json").read_text())["sheets"]
    assert {(o["width"], o["height"], o["keep"]) for o in sheet["offcuts"]} == {
        (500, 1000, True),
        (1500, 10, False),
    }
    second = file("Name,Length,Width,Qty,Material\nA,400,900,1,Oak\nB,400,900,1,Ash\n", "next.csv")
    sheets = file("Length,Width\n2000,1000\n", "sheets.csv")
    done = cli(second, "--stock", "left.csv", "--stock", sheets, "--format", "json")
    used = {(s["material"], s["width"]) for s in json.loads(done.stdout)["sheets"]}
    assert used == {("Oak", 500), ("Ash", 2000)}


def test_the_least_offcut_holds_either_way_round():
    problem = Problem([(1, 1)], (100, 100), min_offcut=(30, 10))
    assert [problem.keeps(*size, 0) for size in [(10, 30), (30, 10), (29, 29), (90, 9)]] == [
        True, True, False, False,
    ]  # fmt: skip


def test_the_staged_engine_offers_plans_to_bin_packing_in_stages():
    found = 0
    for seed in seeds(6):
        rng = random.Random(seed)
        items = [(rng.randint(200, 1500), rng.randint(200, 1100)) for _ in range(70)]
        rules = {"stages": 2 + seed % 2, "exact_stages": seed % 3 == 0, "kerf": 3, "rotate": True}
        problem = Problem(items, (3000, 2000), **rules)
        solution = polished(problem, work_limit=2 * 10**8, options={"test_only_heuristics": 1})
        found += solution.counters["beam_plans"]
    assert found
