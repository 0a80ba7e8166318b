"""The fast bin-packing engine against brute force, forced through its LP and its exact search."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
import samples
from oracles import least_cost, verify
from proofs import proves

import g2cffi
from g2cffi import Problem

FAMILIES = {"plain": (False, False), "shop rules": (True, False), "mixed stock": (True, True)}
SEARCH = ["bound_by_search", "cover_nodes", "cover_plans", "cover_pruned_by_slack"]
# The options that force a path, and the rules that must then fire somewhere in the sample.
PATHS = {
    "default": ({}, ["bound_by_dual_function", "ruins"]),
    "lp": ({"test_weak_bounds": 1}, ["bound_by_lp", "exact_pricings"]),
    "lp alone": ({"test_weak_bounds": 1, "test_no_heuristics": 1}, ["bound_by_lp", "cover_plans"]),
    "relaxed counts": (
        {"test_weak_bounds": 1, "test_relaxed_counts": 1},
        ["bound_by_relaxed_counts", "bound_by_lp"],
    ),
    "search": ({"test_weak_bounds": 2, "test_no_heuristics": 1}, SEARCH),
    "search with lp": (
        {"test_weak_bounds": 2, "test_no_heuristics": 1, "test_node_lp": 1},
        ["bound_by_search", "cover_pruned_by_lp"],
    ),
    "search with cuts": (
        {"test_weak_bounds": 2, "test_no_heuristics": 1, "test_node_lp": 2},
        ["bound_by_search", "branch_nodes"],
    ),
    "search, coarse": (
        {"test_weak_bounds": 2, "test_grid_points": 4, "vector": "portable"},
        ["bound_by_search", "tables_coarse"],
    ),
}


@cache
def case(seed, family):
    problem = samples.bin_packing(seed, *FAMILIES[family])
    return problem, least_cost(problem)


@cache
def case_with_a_gap(seed):
    rng = random.Random(seed)
    items = [(rng.randint(2, 5), rng.randint(2, 5), rng.randint(4, 8)) for _ in range(3)]
    stock = [(7, 6, None, 41), (5, 8, None, 37), (9, 5, 2, 43), (4, 5, 1, 0)]
    problem = Problem(items, stock[: 3 + seed % 2], kind="bpp")
    return problem, least_cost(problem)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("path", PATHS)
@pytest.mark.slow_after_first
def test_agrees_with_brute_force(path, family):
    options, must_fire = PATHS[path]
    fired = Counter()
    for seed in samples.seeds(200):
        fired.update(proves(*case(seed, family), **options))
    assert [name for name in must_fire if not fired[name]] == []


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.slow
def test_long_lengths(path):
    for seed in samples.seeds(60):
        problem, optimum = case(seed, "shop rules" if seed % 2 else "plain")
        if not problem.exact_stages:
            proves(samples.magnified(problem, seed), optimum, **PATHS[path][0])


@pytest.mark.parametrize(
    ("options", "must_fire"),
    [
        (PATHS["search"][0], ["cover_pruned_by_memo", "bound_by_search"]),
        ({"test_no_heuristics": 1}, ["bound_by_mixes", "mixes_refuted"]),
        ({}, ["bound_by_mixes"]),
        (PATHS["search with lp"][0], ["cover_pruned_by_lp", "bound_by_search"]),
    ],
    ids=["search", "mixes alone", "default", "search with lp"],
)  # fmt: skip
@pytest.mark.slow
def test_mixed_stock_with_a_gap_above_the_lp(options, must_fire):
    fired = Counter()
    for seed in samples.seeds(40):
        fired.update(proves(*case_with_a_gap(seed), **options))
    assert [name for name in must_fire if not fired[name]] == []


def test_scarce_stock_runs_short_beside_unlimited_stock():
    """Only the large sheets hold the large parts, so the small ones' capacity must not count."""
    fired = Counter()
    for seed in samples.seeds(40):
        rng = random.Random(seed)
        items = [(rng.randint(5, 8), rng.randint(3, 6), rng.randint(1, 3)) for _ in range(2)]
        problem = Problem([*items, (2, 3, 3)], [(9, 7, 2), (4, 4)], kind="bpp")
        fired.update(proves(problem, least_cost(problem)))
    assert fired["shortage_by_prices"]


@pytest.mark.parametrize("seed", samples.seeds(6))
def test_parts_cut_from_two_sheets_go_back_on_two(seed):
    problem = samples.cut_from_sheets(seed)
    solution = g2cffi.solve(problem, threads=1, time_limit=None, work_limit=5 * 10**9, polish=0)
    verify(problem, solution)
    assert (solution.status, solution.value) == ("optimal", 2)


@pytest.mark.parametrize("kind", ["kp", "bpp"])
def test_refilling_keeps_every_rule(kind):
    fired = Counter()
    for seed in samples.seeds(40):
        rng = random.Random(seed)
        tight = samples.cut_from_sheets(seed, 1 + (kind == "bpp"), 24, (90, 70))
        rules = {"stages": rng.choice([None, 2, 3, 4]), "rotate": rng.random() < 0.5}
        rules["first_cut"] = rng.choice(["any", "vertical", "horizontal"])
        problem = replace(tight, kind=kind, **rules)
        options = {"test_only_heuristics": 1}
        solution = g2cffi.solve(problem, threads=1, work_limit=2 * 10**7, polish=0, options=options)
        verify(problem, solution)
        fired[bool(problem.stages)] += solution.counters["refill_plans"]
    assert fired[False] and fired[True]


@pytest.mark.slow
def test_many_copies_are_priced_by_tables():
    fired = Counter()
    for seed in samples.seeds(30):
        rng = random.Random(seed)
        items = [(rng.randint(2, 6), rng.randint(2, 6), rng.randint(20, 40)) for _ in range(2)]
        problem = Problem(items, (11, 9), kind="bpp", rotate=seed % 2)
        fired.update(proves(problem, least_cost(problem), test_weak_bounds=1))
    assert fired["bound_by_lp"] and fired["tables"] > fired["exact_pricings"]


@pytest.mark.slow
def test_many_copies_in_stages_are_priced_by_staged_tables():
    fired = Counter()
    for seed in samples.seeds(60):
        rng = random.Random(seed)
        items = [(rng.randint(2, 6), rng.randint(2, 6), rng.randint(8, 14)) for _ in range(3)]
        rules = {"stages": rng.choice([2, 3]), "exact_stages": rng.random() < 0.4}
        rules["first_cut"] = rng.choice(["any", "vertical", "horizontal"])
        problem = Problem(items, (11, 9), kind="bpp", rotate=seed % 2, **rules)
        fired.update(proves(problem, least_cost(problem), test_weak_bounds=1))
    assert fired["bound_by_lp"] and fired["tables_staged"] and fired["staged_rows_pruned"]


@pytest.mark.slow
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
