"""What a program that builds on the solver gets: a start, a pool, and each better plan."""

from collections import Counter
from dataclasses import replace
from itertools import product
from operator import mul

import pytest
import samples
from oracles import best_profit, verify
from oracles.brute_force import sheet_contents

import g2cffi
from g2cffi import InputError, Item, Plant, Problem, Stock


def counts_of(plan):
    placed = Counter(p.type for sheet in plan.sheets for p in sheet.placements)
    return tuple(placed[row] for row in range(len(plan.problem.items)))


def test_the_pool_holds_the_best_plans_that_brute_force_finds():
    cut_off = 0
    for seed in samples.seeds(60):
        problem = samples.knapsack(seed, seed % 2)
        items = [replace(item, profit=item.profit + 1) for item in problem.items]
        problem, profits = replace(problem, items=items), [item.profit for item in items]
        fullest = sheet_contents(problem, problem.stock[0])
        every = {less for most in fullest for less in product(*(range(n + 1) for n in most))}
        values = sorted((sum(map(mul, counts, profits)) for counts in every), reverse=True)
        least = values[0] * 3 // 4 if seed % 3 else None
        best = g2cffi.solve(problem, threads=1, pool=6, cutoff=least)
        plans = [best, *best.others]
        wanted = [value for value in values[1:6] if value >= (least or 1)]
        assert [plan.value for plan in plans] == [values[0], *wanted], seed
        assert len(set(map(counts_of, plans))) == len(plans)
        for plan in plans:
            g2cffi.check(problem, plan)
        cut_off += best.counters["pool_cut_off"]
    assert cut_off


def test_a_pool_is_only_for_the_knapsack():
    with pytest.raises(InputError, match="pool"):
        g2cffi.solve(samples.bin_packing(1), pool=2)


CASES = {
    "kp": samples.medium(3, types=25),
    "bpp": samples.medium(3, "bpp", types=25),
    "spp": samples.medium(3, "spp"),
    "mkp": replace(samples.medium(3, "mkp", types=25), stock=Stock(61, 57, 2)),
    "a plant": replace(samples.medium(3, "bpp", types=25), plant=Plant(min_waste=2)),
    "shared stock": samples.shared_job(5),
    "a group": replace(samples.medium(4, "bpp"), items=[Item(9, 20, 2, match="A"), (30, 30, 5)]),
}


@pytest.mark.parametrize("problem", CASES.values(), ids=CASES)
def test_each_better_plan_is_shown_and_can_be_started_from(problem):
    shown, sign = [], 1 if problem.kind in ("kp", "mkp") else -1
    best = g2cffi.solve(problem, threads=1, work_limit=10**8, on_plan=shown.append)
    values = [sign * plan.value for plan in shown]
    assert values == sorted(set(values)) and values[-1] == sign * best.value
    for plan in shown:
        g2cffi.check(problem, plan)
    g2cffi.check(problem, again := g2cffi.solve(problem, time_limit=0, start=best))
    assert sign * again.value >= sign * best.value


def test_a_start_may_have_had_other_profits():
    for seed in samples.seeds(30):
        problem = samples.knapsack(seed, True)
        before = replace(problem, items=[replace(item, profit=1) for item in problem.items])
        plan = g2cffi.solve(problem, threads=1, start=g2cffi.solve(before, threads=1))
        verify(problem, plan)
        assert (plan.value, plan.status) == (best_profit(problem), "optimal")


def test_a_start_that_breaks_the_rules_is_refused():
    problem = Problem([(5, 5, 2)], (10, 5))
    with pytest.raises(InputError, match="start"):
        g2cffi.solve(replace(problem, kerf=1), start=g2cffi.solve(problem))


def test_an_error_in_the_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        g2cffi.solve(samples.hard(), time_limit=None, on_plan=lambda plan: 1 / 0)


@pytest.mark.parametrize("profit", [-1e-12, -1, -7])
def test_an_item_of_negative_profit_is_never_taken(profit):
    problem = Problem([(5, 5, 1, 3), (2, 2, 4, profit)], (10, 10))
    g2cffi.check(problem, plan := g2cffi.solve(problem))
    assert (counts_of(plan), plan.value, plan.status) == ((1, 0), 3, "optimal")
    g2cffi.check_certificate(problem, g2cffi.certify(plan))


def test_a_file_may_have_a_dual_that_is_a_hair_below_zero(file):
    problem = g2cffi.read(file("2\n10 10\n5 5 1 3\n2 2 4 -0.000000000001\n", "duals.txt"))
    assert g2cffi.solve(problem).value == 3
