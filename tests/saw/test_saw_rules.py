"""Recut trims, head cuts, books and time, against brute force and beside the other rules."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from oracles import beam_saw
from saw_cases import problem_of, solved, tiny

import g2cffi
from g2cffi import CheckError, InputError, Item, Plant, Problem, Stock


@pytest.mark.parametrize(
    "rules",
    [
        {"recut_trim": 3, "head_trim": 1},
        {"recut_trim": 9, "head_trim": 2},
        {"recut_trim": 2, "no_head_cuts": True},
        {"recut_trim": 9, "no_head_cuts": True},
    ],
    ids=str,
)
@pytest.mark.slow_after_first
def test_the_fewest_sheets_are_those_of_brute_force(rules):
    dearer = 0
    for seed in range(60):
        sizes, counts, sheet, kerf = case = tiny(seed)
        least = beam_saw.least_cost(sizes, counts, sheet, beam_saw.Saw(kerf, **rules))
        solution = solved(problem_of(*case, **rules))
        assert solution.bound <= solution.value == least, seed
        dearer += least > solved(problem_of(*case)).value
    assert dearer


def test_the_most_profit_is_that_of_brute_force():
    rules = {"recut_trim": 3, "head_trim": 1}
    for seed in range(40):
        sizes, counts, sheet, kerf = case = tiny(seed)
        ways = beam_saw.layouts(tuple(sizes), counts, sheet, beam_saw.Saw(kerf, **rules))
        most = max(sum(n * w * h for n, (w, h) in zip(way, sizes, strict=True)) for way in ways)
        solution = solved(problem_of(*case, **rules), kind="kp")
        assert solution.bound >= solution.value == most, seed


@pytest.mark.parametrize("rate", [None, 360, 3600])
@pytest.mark.slow_after_first
def test_stock_and_time_are_those_of_brute_force(rate):
    """Without a rate, time only decides among plans of the fewest sheets."""
    for seed in range(30):
        sizes, counts, sheet, kerf = case = tiny(seed)
        saw = beam_saw.Saw(kerf, recut_trim=1, book=2, cycle=20, cut=3, recut=7)
        each_second = Fraction(rate or Fraction(1, 100), 3600)
        least = beam_saw.least_cost(sizes, counts, sheet, saw, 10, each_second)
        rules = {"recut_trim": 1, "book": 2, "saw_time": "cycle=20,cut=3,recut=7", "saw_rate": rate}
        solution = solved(problem_of(*case, cost=10, **rules))
        # The model spares a lone head section its cut, which brute force does not know.
        assert 10 * solution.value + each_second * solution.saw.seconds <= least, seed
        assert solution.bound <= beam_saw.least_cost(sizes, counts, sheet, saw)
        assert not (rate and solution.status == "optimal")


def test_the_seconds_of_a_plan_by_hand():
    """Two rips, three crosscut pieces and one recut, on three boards in books of two."""
    items = [Item(50, 30, 6), Item(100, 20, 3)]
    plant = Plant(book=2, saw_time="cycle=100,cut=10,recut=1000,setup=1")
    work = solved(Problem(items, (100, 50), kind="bpp", plant=plant)).saw
    assert work == (2, 1, 2 * 2, 1 + 2 * (100 + 4 * 10), 2)


@pytest.mark.parametrize(
    ("items", "rules", "message"),
    [
        (
            [(6, 6), (4, 5)],
            {"recut_trim": 2},
            "is recut with 1 to spare, below the recut trim of 2",
        ),
        ([(5, 2, 3), (5, 3, 2)], {"head_trim": 1}, "lacks its head trim"),
        ([(5, 2, 3), (5, 3, 2)], {"no_head_cuts": True}, "has a head cut"),
        ([(5, 6), (5, 6)], {"max_open_stacks": 1}, "2 stacks are open, above 1"),
    ],
)
def test_both_checkers_refuse_a_plan_that_breaks_a_rule(items, rules, message):
    first_cut = "horizontal" if "recut_trim" in rules else "vertical"
    free = Problem(items, (10, 6), kind="bpp", stages=2, first_cut=first_cut)
    plan, ruled = solved(free), replace(free, plant=Plant(**rules))
    with pytest.raises(CheckError, match=message):
        g2cffi.check(ruled, plan)
    with pytest.raises(InputError, match=r"does not suit the problem: .*(trim|head cut|stacks)"):
        g2cffi.solve(ruled, start=plan)


def mixed(seed):
    """Any of the saw's rules, with any of the others."""
    draw = random.Random(seed)
    maybe = lambda value, usual=None: value if draw.random() < 0.4 else usual  # noqa: E731
    items = [
        Item(
            draw.randint(8, 70), draw.randint(5, 50), draw.randint(1, 4),
            material=draw.choice("ab"), order=maybe("x", ""), most=maybe(6),
        )
        for _ in range(draw.randint(2, 8))
    ]  # fmt: skip
    plant = {
        "book": maybe(3), "recut_trim": maybe(6, 0), "head_trim": maybe(3, 0),
        "no_head_cuts": maybe(True, False), "saw_time": maybe("beam"), "saw_rate": maybe(50),
    }  # fmt: skip
    rules = {"kerf": draw.randint(0, 2), "trim": maybe(3, 0), "rotate": maybe(True, False)}
    rules |= {"stages": draw.choice([None, 2, 3, 4, 6]), "first_cut": "any"}
    rules["first_cut"] = draw.choice(["any", "vertical", "horizontal"])
    rules["exact_stages"] = rules["stages"] and maybe(True, False)
    stock = [Stock(100, 70, cost=20), Stock(60, 60, 2, cost=9, material="a", recut_trim=maybe(9))]
    extra = seed % 6
    if extra == 0:
        items += [Item(99, 20, 2, material="a"), Item(12, 69, 2, material="a")]
        rules |= {"tight_trim": True, "trim": 3}
    elif extra == 1:
        turned = maybe(True, False)
        items += [Item(w, 20, material="a", match="m", turned=turned) for w in (15, 12, 18)]
    elif extra == 2:
        plant["min_waste"] = 3
    elif extra == 3:
        plant["max_open_stacks"] = draw.randint(2, 3)
    elif extra == 4:
        stock.append(Stock(100, 70, 1, cost=5, defects=[(30, 30, 4, 4)]))
    return Problem(items, stock, kind="bpp", plant=Plant(**plant), **rules)


@pytest.mark.parametrize("first", range(0, 240, 30))
@pytest.mark.slow_after_first
def test_the_rules_go_with_all_others(first):
    for seed in range(first, first + 30):
        problem = mixed(seed)
        solution = solved(problem, work_limit=20_000_000)
        stock = [replace(row, recut_trim=None) for row in problem.stock]
        free = replace(problem, stock=stock, plant=Plant(min_waste=problem.plant.min_waste))
        relaxed = solved(free, work_limit=20_000_000)
        assert relaxed.unplaced or solution.value >= relaxed.bound or solution.unplaced, seed
        assert not solution.unplaced or relaxed.unplaced or (problem.stages or 3) < 3, seed


def test_without_any_time_a_plan_still_keeps_the_rules():
    draw = random.Random(1)
    items = [(draw.randint(200, 900), draw.randint(100, 600), 2) for _ in range(150)]
    plant = Plant(recut_trim=50, head_trim=7, max_open_stacks=6)
    problem = Problem(items, (2800, 2070), kind="bpp", kerf=4, trim=15, plant=plant)
    assert not solved(problem, work_limit=0).unplaced


def test_one_thread_under_a_work_limit_repeats_its_plan():
    problem = replace(mixed(5), plant=Plant(book=2, recut_trim=6, saw_rate=50))
    first, second = (solved(problem, work_limit=30_000_000) for _ in range(2))
    assert first.sheets == second.sheets
    assert first.counters["saw_gains"]


def test_a_rate_needs_the_stock_to_have_prices():
    problem = Problem([(400, 300)], (2000, 1000), kind="bpp", unit="mm", plant=Plant(saw_rate=70))
    with pytest.raises(
        InputError, match="some stock has no price; give it one, or give --area-cost"
    ):
        g2cffi.solve(problem)
    priced = replace(problem, plant=Plant(saw_rate=70, area_cost=10))
    assert priced.stock[0].cost == 20
    assert solved(priced).status == "feasible"


def test_what_the_rules_rule_out_is_named():
    rules = {"stages": 1, "first_cut": "vertical", "plant": Plant(no_head_cuts=True)}
    (entry,) = solved(Problem([(5, 6)], (10, 6), kind="bpp", **rules)).unplaced
    assert entry.reason.startswith("the saw's rules")


@pytest.mark.slow
def test_a_large_order_keeps_its_few_layouts_under_a_plants_rule():
    draw = random.Random(3)
    items = [(draw.randint(300, 1200), draw.randint(200, 700), 60) for _ in range(10)]
    free = Problem(items, (2800, 2070), kind="bpp", kerf=4, rotate=True, stages=3)
    ruled = solved(replace(free, plant=Plant(min_waste=10)), work_limit=2_000_000_000)
    assert ruled.counters["plant_patterns"]
    assert ruled.saw.layouts <= 20
    assert ruled.value <= solved(free, work_limit=1_000_000_000).value + 2
