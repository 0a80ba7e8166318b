"""Sheets and rolls that are filled room by room."""

import random
from collections import Counter
from dataclasses import replace

import pytest
import samples

import g2cffi

HEURISTICS = {"threads": 1, "time_limit": None, "polish": 0, "options": {"test_only_heuristics": 1}}


def tight_list(seed):
    parts = samples.cut_from_sheets(seed, 2, 110, (240, 170))
    return replace(parts, stock=[(240, 170), (150, 130), (90, 170, 2), (110, 60)])


@pytest.mark.parametrize("kind", ["bpp", "spp"])
@pytest.mark.slow_after_first
def test_peeling_keeps_every_rule(kind):
    fired = Counter()
    for seed in samples.seeds(8):
        rng, problem = random.Random(seed), tight_list(seed)
        stages = [None, 3, None, 4][seed % 4]
        problem = replace(
            problem,
            kind=kind,
            stock=problem.stock[: 1 if kind == "spp" else None],
            stages=stages,
            exact_stages=seed % 8 == 3,
            first_cut=rng.choice(["any", "vertical", "horizontal"]),
            rotate=rng.random() < 0.5,
            kerf=seed % 3 // 2,
        )
        solution = g2cffi.solve(problem, work_limit=7 * 10**8, **HEURISTICS)
        g2cffi.check(problem, solution)
        assert not solution.unplaced
        fired[bool(stages)] += solution.counters["peeled_plans"]
    assert fired[False] and fired[True]
