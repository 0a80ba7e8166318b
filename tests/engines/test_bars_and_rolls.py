"""Bars and rolls against brute force, forced through each bound and each search."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
import samples
from oracles import least_bar_cost, least_length, verify
from proofs import reaches

import g2cffi
from g2cffi import InputError, Item, Problem, Stock

BAR_PATHS = {
    "default": ({}, ["bound_by_dual_function"]),
    "lp": (
        {"test_weak_bounds": 1, "test_no_heuristics": 1},
        ["bound_by_lp", "tables_of_lengths", "rows_pruned_by_density"],
    ),
    "search": ({"test_weak_bounds": 2, "test_no_heuristics": 1}, ["bound_by_search"]),
    "search with lp": (
        {"test_weak_bounds": 2, "test_no_heuristics": 1, "test_node_lp": 1},
        ["cover_pruned_by_lp"],
    ),
}
ROLL_PATHS = {
    "default": ({}, ["bound_by_dual_function", "shortenings"]),
    "lp": ({"test_weak_bounds": 1}, ["bound_by_lp"]),
    "search": ({"test_weak_bounds": 2, "test_no_heuristics": 1}, ["bound_by_search"]),
}


@cache
def bar_case(seed):
    return (problem := samples.bars(seed)), least_bar_cost(problem)


@cache
def roll_case(seed, rules):
    return (problem := samples.roll(seed, rules)), least_length(problem)


@pytest.mark.parametrize("path", BAR_PATHS)
@pytest.mark.slow
def test_bars_agree_with_brute_force(path):
    options, must_fire = BAR_PATHS[path]
    fired = Counter()
    for seed in samples.seeds(200):
        fired.update(reaches(*bar_case(seed), options).counters)
    assert [name for name in must_fire if not fired[name]] == []


@pytest.mark.parametrize("rules", [False, True], ids=["plain", "shop rules"])
@pytest.mark.parametrize("path", ROLL_PATHS)
@pytest.mark.slow_after_first
def test_rolls_agree_with_brute_force(path, rules):
    options, must_fire = ROLL_PATHS[path]
    fired = Counter()
    for seed in samples.seeds(120):
        solution = reaches(*roll_case(seed, rules), options)
        fired.update(solution.counters)
        for sheet in solution.sheets:  # as a plan for one sheet of that size
            problem = replace(solution.problem, stock=[(sheet.width, sheet.height)], kind="bpp")
            status = "incomplete" if solution.unplaced else "optimal"
            verify(problem, replace(solution, kind="bpp", value=1, bound=1, status=status))
    assert [name for name in must_fire if not fired[name]] == []


def test_a_gap_above_the_lp_of_bars_is_closed():
    """An instance of Kartak, Ripatti, Scheithauer and Kurz (2015), whose LP takes 3 bars."""
    items = [Item(n, linear=True) for n in (4, 6, 6, 9, 16, 29, 32, 37, 40, 62)]
    problem = Problem(items, Stock(81, linear=True), kind="bpp")
    assert least_bar_cost(problem) == 4
    assert reaches(problem, 4, {}).counters["bound_by_search"]


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize("stages", [None, 2, 3])
def test_sections_of_a_long_roll_keep_every_rule(axis, stages):
    rng = random.Random(1)
    items = [(rng.randint(10, 60), rng.randint(10, 60), rng.randint(1, 8)) for _ in range(60)]
    rules = {"kerf": 1.5, "trim": (1, 2, 3, 4), "rotate": True, "exact_stages": stages == 2}
    problem = Problem(items, (130, 130), kind="spp", strip_axis=axis, stages=stages, **rules)
    first, later = (g2cffi.solve(problem, threads=1, work_limit=n) for n in (0, 10**8))
    g2cffi.check(problem, later)
    assert first.bound <= later.bound <= later.value < first.value


@pytest.mark.parametrize("stages", [None, 2, 3])
def test_many_copies_are_packed_as_sheets(stages):
    rng = random.Random(2)
    items = [(rng.randint(10, 70), rng.randint(10, 70), 200) for _ in range(8)]
    problem = Problem(
        items, (150, 150), kind="spp", strip_axis="x", stages=stages, kerf=1, rotate=True
    )
    solution = g2cffi.solve(problem, threads=1, work_limit=5 * 10**8, polish=0)
    g2cffi.check(problem, solution)
    assert solution.counters["strips_of_sheets"] and solution.gap < 0.05


def test_progress_is_in_the_rolls_own_lengths():
    problem = replace(samples.medium(1, "spp", types=30), kerf=0.5, trim=3)
    seen = []
    solution = g2cffi.solve(problem, time_limit=0.3, progress=lambda *facts: seen.append(facts))
    assert all(bound <= solution.bound and value >= solution.value for value, bound, _ in seen)


def test_what_does_not_fit_is_named_and_the_rest_planned():
    items = [Item(700, linear=True), Item(995, linear=True), Item(1001, linear=True)]
    plan = g2cffi.solve(Problem(items, Stock(1000, linear=True), kind="bpp", trim=5))
    assert (plan.status, len(plan.sheets)) == ("incomplete", 1)
    assert [u.reason for u in plan.unplaced] == [
        "the trim: it would fit an untrimmed bar",
        "too large: longer than any bar",
    ]
    plan = g2cffi.solve(Problem([(30, 8), (5, 20), (20, 20)], (1, 10), kind="spp", strip_axis="x"))
    assert (plan.status, plan.value) == ("incomplete", 30)
    assert [u.reason for u in plan.unplaced] == [
        "the grain: it would fit if it might rotate",
        "too large: wider than the roll",
    ]


def test_refusals_name_their_cause():
    with pytest.raises(InputError, match="thesis engine does not support bars"):
        g2cffi.solve(samples.bars(0), engine="thesis")
    with pytest.raises(InputError, match="thesis engine does not support rolls"):
        g2cffi.solve(samples.roll(0), engine="thesis")
    with pytest.raises(InputError, match="one exact stage on a roll"):
        g2cffi.solve(replace(samples.roll(0), stages=1, exact_stages=True))
