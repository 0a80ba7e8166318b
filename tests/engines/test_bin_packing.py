"""The fast bin-packing engine against brute force, forced through its LP and its exact search."""

import math
import random
from collections import Counter
from functools import cache

import pytest
import samples
from oracles import least_cost, verify

import g2cffi
from g2cffi import Problem

FAMILIES = {"plain": (False, False), "shop rules": (True, False), "mixed stock": (True, True)}
SEARCH = ["bound_by_search", "cover_nodes", "cover_plans", "cover_pruned_by_slack"]
# The options that force a path, and the rules that must then fire somewhere in the sample.
PATHS = {
    "default": ({}, ["bound_by_dual_function", "ruins"]),
    "lp": ({"test_weak_bounds": 1}, ["bound_by_lp", "exact_pricings"]),
    "lp alone": ({"test_weak_bounds": 1, "test_no_heuristics": 1}, ["bound_by_lp", "cover_plans"]),
    "search": ({"test_weak_bounds": 2, "test_no_heuristics": 1}, SEARCH),
    "search, coarse": (
        {"test_weak_bounds": 2, "test_grid_points": 4, "vector": "portable"},
        ["bound_by_search", "tables_coarse"],
    ),
}


@cache
def case(seed, family):
    problem = samples.bin_packing(seed, *FAMILIES[family])
    return problem, least_cost(problem)


def proves(problem, optimum, **options):
    solution = g2cffi.solve(problem, threads=1, time_limit=20, options=options)
    verify(problem, solution)
    g2cffi.check(problem, solution)
    assert solution.stopped_by is None, problem
    if optimum == math.inf:
        assert "stock used up" in {entry.reason for entry in solution.unplaced}, problem
    else:
        assert (solution.value, solution.bound) == (optimum, optimum), problem
    return solution.counters


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("path", PATHS)
def test_agrees_with_brute_force(path, family):
    options, must_fire = PATHS[path]
    fired = Counter()
    for seed in samples.seeds(200):
        fired.update(proves(*case(seed, family), **options))
    assert [name for name in must_fire if not fired[name]] == []


@pytest.mark.parametrize("path", PATHS)
def test_long_lengths(path):
    for seed in samples.seeds(60):
        problem, optimum = case(seed, "shop rules" if seed % 2 else "plain")
        if not problem.exact_stages:
            proves(samples.magnified(problem, seed), optimum, **PATHS[path][0])


def test_the_search_remembers_states_that_failed():
    """Mixed stock leaves a real gap above the LP, so the search has to go deep."""
    fired = Counter()
    for seed in samples.seeds(40):
        rng = random.Random(seed)
        items = [(rng.randint(2, 5), rng.randint(2, 5), rng.randint(4, 8)) for _ in range(3)]
        problem = Problem(items, [(7, 6, None, 41), (5, 8, None, 37), (9, 5, 2, 43)], kind="bpp")
        fired.update(proves(problem, least_cost(problem), test_no_heuristics=1))
    assert fired["cover_pruned_by_memo"] and fired["bound_by_search"]


def test_many_copies_are_priced_by_tables():
    fired = Counter()
    for seed in samples.seeds(30):
        rng = random.Random(seed)
        items = [(rng.randint(2, 6), rng.randint(2, 6), rng.randint(20, 40)) for _ in range(2)]
        problem = Problem(items, (11, 9), kind="bpp", rotate=seed % 2)
        fired.update(proves(problem, least_cost(problem), test_weak_bounds=1))
    assert fired["bound_by_lp"] and fired["tables"] > fired["exact_pricings"]


def test_every_path_finds_the_same_optimum_on_larger_problems():
    fired = Counter()
    for seed in samples.seeds(20):
        problem = samples.medium(seed, "bpp", types=9, side=40)
        if seed % 2:
            problem = samples.with_shop_rules(random.Random(seed), problem)
        optimum = g2cffi.solve(problem, threads=2, time_limit=None).value
        for name in ("lp", "lp alone", "search"):
            fired.update(proves(problem, optimum, **PATHS[name][0]))
    assert fired["bound_by_lp"] and fired["bound_by_search"]


def test_a_million_copies_stay_a_few_patterns():
    rng = random.Random(1)
    items = [(rng.randint(200, 900), rng.randint(100, 600), 50000) for _ in range(20)]
    problem = Problem(items, (2440, 1220), kind="bpp", kerf=3)
    solution = g2cffi.solve(problem, threads=1, work_limit=2 * 10**9, time_limit=None)
    g2cffi.check(problem, solution)
    assert solution.counters["dives"] and solution.gap < 0.005
    assert len({id(sheet) for sheet in solution.sheets}) < 200
