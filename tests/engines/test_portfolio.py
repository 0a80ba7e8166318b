"""The scheduler: its dials bear on the work alone, and never on whether a result is right."""

import math
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
import samples
from oracles import best_profit, least_cost, least_length, verify

import g2cffi
from g2cffi import InputError, Problem

TABLE = (Path(__file__).parents[2] / "csrc/core/dials.h").read_text()
DIALS = {
    name: tuple(map(int, numbers))
    for name, *numbers in re.findall(r"D\((\w+), (\d+), (\d+), (\d+), ", TABLE)
}
FAMILIES = {
    "knapsack": (lambda seed: samples.knapsack(seed, seed % 2), best_profit),
    "sheets": (lambda seed: samples.bin_packing(seed, seed % 2, seed % 3 == 0), least_cost),
    "roll": (lambda seed: samples.roll(seed, seed % 2), least_length),
}


def test_each_dial_is_an_option_within_its_range():
    problem = Problem([(1, 1)], (2, 2))
    assert len(DIALS) == TABLE.count("    D(")
    for name, (value, least, most) in DIALS.items():
        assert least <= value <= most, name
        with pytest.raises(InputError, match=f"from {least} to {most}"):
            g2cffi.solve(problem, options={f"dial_{name}": most + 1})


@pytest.mark.parametrize("family", FAMILIES)
def test_no_setting_of_the_dials_gives_a_false_result(family):
    make, optimum_of = FAMILIES[family]
    proved = 0
    for seed in samples.seeds(80):
        problem, rng = make(seed), random.Random(seed)
        options = {f"dial_{name}": rng.choice([*row, row[0]]) for name, row in DIALS.items()}
        solution = g2cffi.solve(problem, threads=1 + seed % 2, work_limit=10**7, options=options)
        g2cffi.check(problem, solution)
        if (optimum := optimum_of(problem)) < math.inf and not solution.unplaced:
            low, high = sorted([solution.value, solution.bound])
            assert low <= optimum <= high, (problem, options)
        proved += solution.status == "optimal"
    assert proved


def test_work_goes_by_the_shares():
    def work_of_beams(share):
        options = {"dial_arm_kp_beam": share, "dial_arm_kp_ruin": 20, "dial_arm_kp_refill": 0}
        options |= {"dial_fading": 0, "test_only_heuristics": 1, "dial_arm_kp_rework": 0}
        problem = samples.medium(1, types=60, side=300)
        counters = g2cffi.solve(problem, threads=1, work_limit=2 * 10**8, options=options).counters
        return counters["arm_kp_beam"] / counters["arm_kp_ruin"]

    assert work_of_beams(0) == 0
    assert work_of_beams(20) == pytest.approx(1, rel=0.4)
    assert work_of_beams(80) == pytest.approx(4, rel=0.4)


@pytest.mark.parametrize("kind", ["kp", "bpp", "spp"])
def test_one_thread_under_a_work_limit_repeats(kind):
    problem = samples.hard(kind)
    first, second = (g2cffi.solve(problem, threads=1, work_limit=10**8) for _ in range(2))
    assert first.sheets == second.sheets and first.counters == second.counters


def test_with_every_arm_off_the_first_plan_comes_back():
    options = {f"dial_{name}": 0 for name in DIALS if name.startswith("arm_")}
    solution = g2cffi.solve(samples.hard(), threads=1, work_limit=10**8, options=options)
    assert len(solution.placements) and solution.stopped_by == "work"


@pytest.mark.slow
def test_an_exact_search_that_is_cut_short_leaves_the_heuristics_sound(benchmarks):
    """Without dives, the search of this order finds plans for the priced items again and again."""
    problem = replace(g2cffi.read(benchmarks / "orders/bly.txt"), kind="bpp")
    options = {"dial_arm_bins_dives": 0}
    for seed in range(3):
        solution = g2cffi.solve(
            problem, threads=1, seed=seed, work_limit=5 * 10**8, options=options
        )
        g2cffi.check(problem, solution)
        assert solution.counters["arm_bins_cover"]


@pytest.mark.parametrize("rotate", [False, True])
@pytest.mark.slow_after_first
def test_equal_sides_often_put_a_hundred_parts_back_on_their_sheets(rotate):
    found = 0
    for seed in range(6):
        problem = replace(samples.cut_from_sheets(seed, 3, 100), rotate=rotate)
        solution = g2cffi.solve(problem, threads=1, polish=0, work_limit=4 * 10**8)
        verify(problem, solution)
        found += solution.counters["jigsaw_plans"] and solution.value == 3
    assert found >= (1 if rotate else 3)


def test_equal_sides_fill_a_roll():
    parts = samples.cut_from_sheets(0, 1, 60).items
    solution = g2cffi.solve(Problem(parts, (2440, 1), kind="spp"), threads=1, work_limit=10**9)
    assert (solution.value, solution.status) == (1220, "optimal")
    assert solution.counters["jigsaw_plans"]
