"""The fast knapsack engine against brute force, forced down each of its paths."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import samples
from oracles import best_profit, verify
from proofs import proves

import g2cffi
from g2cffi import Item, Problem

EXACT = {"test_no_heuristics": 1}
ENUMERATION = [
    "counts_capped", "types_dominated", "sizes_lifted", "pruned_by_table", "pruned_by_order",
    "pruned_by_count", "pruned_by_twin", "pruned_by_area",
]  # fmt: skip
MEETING = [
    "light_blocks", "pruned_as_heavy", "pruned_by_count", "pruned_by_twin", "pruned_by_area",
    "frames", "frames_completed", "frames_pruned_by_half", "frames_pruned_by_twin",
    "frames_pruned_by_area", "plans_from_frames", "pruned_as_dead", "types_dead",
    "joins_pruned_roughly",
]  # fmt: skip
BLOCKS, MIDDLE = ({**EXACT, "test_search": search} for search in ("blocks", "middle"))
# The options that force a path, and the rules that must then fire somewhere in the sample.
PATHS = {
    "default": ({}, ["ruins"]),
    "enumeration": (BLOCKS, ENUMERATION),
    "portable": ({**BLOCKS, "vector": "portable"}, ENUMERATION),
    "multipliers": ({**BLOCKS, "test_multipliers": 6}, ["multiplier_steps", "lp_solves"]),
    "coarse": ({**BLOCKS, "test_grid_points": 4}, ["tables_coarse", "pruned_by_table"]),
    "middle": (MIDDLE, MEETING),
    "middle with multipliers": (
        {**MIDDLE, "test_multipliers": 20, "vector": "portable"},
        ["multiplier_steps", "frames"],
    ),
    "coarse middle": ({**MIDDLE, "test_grid_points": 7}, ["tables_coarse", *MEETING]),
}
# Those that fire only under a limit on stages, by search.
STAGED = {
    "blocks": ["pruned_by_stages", "blocks_widened"],
    "middle": ["tables_by_stage", "shelves_within_counts", "frames_handed_on"],
}


@cache
def case(seed, rules):
    problem = samples.knapsack(seed, rules)
    return problem, best_profit(problem)


@pytest.mark.parametrize("rules", [False, True], ids=["plain", "shop rules"])
@pytest.mark.parametrize("path", PATHS)
def test_agrees_with_brute_force(path, rules):
    options, must_fire = PATHS[path]
    fired = Counter()
    for seed in samples.seeds(300):
        fired.update(proves(*case(seed, rules), **options))
    if rules and options:
        must_fire = [*must_fire, *STAGED[options["test_search"]]]
    assert [name for name in must_fire if not fired[name]] == []
    assert not (options.get("vector") == "portable" and fired["tables_avx2"])


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.slow_after_first
def test_long_lengths_and_large_profits(path):
    fired = Counter()
    for seed in samples.seeds(120):
        problem, optimum = case(seed, seed % 2 == 1)
        if not problem.exact_stages:
            factor = random.Random(seed).choice([1, 10**8 + 7, 10**15 + 37])
            items = [replace(item, profit=item.profit * factor) for item in problem.items]
            grown = samples.magnified(replace(problem, items=items), seed)
            fired.update(proves(grown, optimum * factor, **PATHS[path][0]))
    assert fired["tables_coarse"]
    assert fired["tables_sparse"] or "coarse" in path


@pytest.mark.parametrize("path", PATHS)
def test_huge_profits_that_differ_by_one(path):
    """The tables hold 29 bits, so the last ones are decided by the enumeration alone."""
    for seed in samples.seeds(40):
        problem, rng = samples.knapsack(seed), random.Random(seed)
        items = [
            replace(i, profit=i.width * i.height * 10**14 + rng.randint(0, 2))
            for i in problem.items
        ]
        problem = replace(problem, items=items)
        proves(problem, best_profit(problem), **PATHS[path][0])


@pytest.mark.parametrize("options", [{}, BLOCKS, MIDDLE], ids=["default", "blocks", "middle"])
@pytest.mark.parametrize("count", [255, 256, 257, 270])
def test_counts_above_255(count, options):
    problem = Problem([(1, 1, count, 2), (5, 4, 2, 31)], (17, 17))
    proves(problem, best_profit(problem), **options)


@pytest.mark.parametrize("vector", ["auto", "portable"])
@pytest.mark.slow_after_first
def test_tables_of_many_tiles_agree_with_the_plain_recurrence(vector):
    for seed in samples.seeds(12):
        rng = random.Random(seed)
        width, height, least = rng.randint(40, 150), rng.randint(40, 150), rng.choice([3, 12])
        sizes = [(rng.randint(least, 39), rng.randint(least, 39)) for _ in range(8)]
        items = [(w, h, 10**4, w * h + rng.randint(0, w * h // 9)) for w, h in sizes]
        best = np.zeros((width + 1, height + 1), int)
        for w, h, _, profit in items:
            best[w:, h:] = np.maximum(best[w:, h:], profit)
        for x, y in np.ndindex(best.shape):
            row, column = best[: x + 1, y], best[x, : y + 1]
            best[x, y] = max((row + row[::-1]).max(), (column + column[::-1]).max())
        proves(Problem(items, (width, height)), best[-1, -1], vector=vector)


def test_a_huge_sheet_with_profits_beyond_32_bits():
    items = [(499991, 499989, 5, 4 * 10**9), (999983, 1, 3, 7), (499993, 499990, 2, 4 * 10**9 + 1)]
    # The dearest type has no neighbour, so four of the first are best, with one strip on top.
    proves(Problem(items, (999983, 999979)), 16 * 10**9 + 7)


def test_a_pinwheel_is_not_a_guillotine_layout(instances):
    problem = g2cffi.read(instances / "pinwheel.txt")
    assert best_profit(problem) < 25 == sum(item.count * item.profit for item in problem.items)
    proves(problem, best_profit(problem))


@pytest.mark.parametrize("items", [[], [Item(9, 9)], [Item(1, 1, 0)], [Item(1, 1, 3, 0)]])
def test_nothing_worth_cutting(items):
    proves(Problem(items, (5, 5)), 0)


@pytest.mark.parametrize("rules", [False, True], ids=["plain", "shop rules"])
def test_heuristics_alone_give_sound_plans(rules):
    fired, found = Counter(), 0
    for seed in samples.seeds(100):
        problem, optimum = case(seed, rules)
        options = {"test_only_heuristics": 1}
        solution = g2cffi.solve(problem, threads=1, work_limit=3 * 10**6, options=options)
        verify(problem, solution)
        assert solution.value <= optimum <= solution.bound
        fired.update(solution.counters)
        found += solution.value == optimum
    assert fired["beams"] and fired["ruins"]
    assert found >= 0.95 * len(samples.seeds(100))


def test_a_cutoff_ends_the_search_only_above_the_optimum():
    for seed in samples.seeds(100):
        problem, optimum = case(seed, True)
        for options in ({}, BLOCKS, MIDDLE):
            assert g2cffi.solve(problem, cutoff=optimum, options=options).value == optimum
            beyond = g2cffi.solve(problem, cutoff=optimum + 3, options=options)
            assert beyond.value <= optimum <= beyond.bound < optimum + 3
            assert beyond.stopped_by is None


def test_every_path_finds_the_same_optimum_on_larger_problems():
    for seed in samples.seeds(30):
        problem = samples.medium(seed)
        if seed % 2:
            problem = samples.with_shop_rules(random.Random(seed), problem)
        optimum = g2cffi.solve(problem, threads=2, time_limit=None).value
        for options, _ in PATHS.values():
            points = {"test_grid_points": 16} if "test_grid_points" in options else {}
            proves(problem, optimum, **{**options, **points})


def test_both_vector_paths_do_the_same_work():
    for seed in samples.seeds(5):
        problem = samples.medium(seed, types=20, side=300)
        auto, portable = (
            g2cffi.solve(problem, threads=1, options={"vector": path, "test_multipliers": 3})
            for path in ("auto", "portable")
        )
        assert auto.sheets == portable.sheets
        assert auto.counters | {"tables_avx2": 0} == portable.counters


@pytest.mark.parametrize("stages", [None, 1, 2, 3, 4, 9])
@pytest.mark.parametrize("rotate", [False, True])
@pytest.mark.slow_after_first
def test_meeting_in_the_middle_keeps_each_rule(stages, rotate):
    fired = Counter()
    for seed in samples.seeds(40):
        rng = random.Random(seed)
        rules = {"kerf": seed % 2, "trim": (0, seed % 3 == 0, 0, 0), "rotate": rotate}
        if stages:
            first_cut = rng.choice(["any", "vertical", "horizontal"])
            rules |= {"stages": stages, "exact_stages": rng.random() < 0.5, "first_cut": first_cut}
        problem = replace(
            samples.knapsack(seed), **rules | {"trim": tuple(map(int, rules["trim"]))}
        )
        for steps in (0, 20):
            fired.update(proves(problem, best_profit(problem), **MIDDLE, test_multipliers=steps))
    assert fired["blocks" if stages == 9 else "frames_completed"]


@pytest.mark.parametrize("stages", [None, 2, 3, 4])
@pytest.mark.slow_after_first
def test_both_searches_agree_where_brute_force_cannot_follow(stages):
    """Here plans are deep enough for frames to lie within frames, and helpers get rows to do."""
    fired = Counter()
    for seed in samples.seeds(40):
        rules = {"stages": stages, "exact_stages": bool(stages and seed % 3 == 0)}
        problem = replace(samples.medium(seed), rotate=seed % 4 == 0, **rules)
        optimum = g2cffi.solve(problem, threads=1, time_limit=None, options=BLOCKS).value
        solution = g2cffi.solve(problem, threads=3, time_limit=None, options=MIDDLE)
        verify(problem, solution)
        assert solution.value == optimum == solution.bound, problem
        fired.update(solution.counters)
    assert fired["frames"] and fired["plans_from_frames"]


@pytest.mark.parametrize("stages", [None, 2, 3])
def test_reworking_parts_of_a_plan_keeps_every_rule(stages):
    fired = Counter()
    for seed in samples.seeds(8):
        rng = random.Random(seed)
        items = [
            (rng.randint(6, 25), rng.randint(6, 25), 2, rng.randint(99, 400)) for _ in range(30)
        ]
        rules = {"stages": stages, "exact_stages": bool(stages and seed % 2), "kerf": seed % 3}
        problem = Problem(items, (110, 100), rotate=seed % 4 == 0, **rules)
        options = {"dial_kp_hard_from": 0}
        solution = g2cffi.solve(problem, threads=1, work_limit=6 * 10**7, options=options)
        verify(problem, solution)
        fired.update(solution.counters)
    assert fired["reworks"]


def test_a_pass_that_raises_its_threshold_loses_no_plan():
    """Too large for brute force, as a small pass is over before it could overreach."""
    bold = {"dial_pass_first_step": 2, "dial_pass_first_most": 100, "dial_pass_overreach": 4}
    fired = Counter()
    for seed in samples.seeds(12):
        problem = samples.medium(seed, types=30, side=150)
        optimum = g2cffi.solve(problem, threads=1, options=BLOCKS).value
        fired.update(proves(problem, optimum, **MIDDLE, **bold, dial_pass_leap=500))
    assert fired["thresholds_raised"]


@pytest.mark.parametrize("stages", [None, 3])
def test_tables_that_threads_share_give_the_same_optimum(stages):
    for seed in samples.seeds(4):
        problem = replace(samples.medium(seed, types=40, side=700), stages=stages)
        alone = g2cffi.solve(problem, threads=1, options=BLOCKS if stages is None else {})
        options = {**MIDDLE, "test_multipliers": 8, "dial_kp_helpers_from": 0}
        shared = g2cffi.solve(problem, threads=3, options=options)
        verify(problem, shared)
        assert (shared.value, shared.status) == (alone.value, "optimal")
