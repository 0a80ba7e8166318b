"""Strips and sheets in two stages, against every way of sharing the parts among shelves."""

import random
from collections import Counter
from dataclasses import replace

from oracles import least_cost, with_groups_as_strips
from oracles.shelves import shortest
from samples import seeds, strip

import g2cffi
from g2cffi import Item, Problem

ALONE = {"threads": 1, "time_limit": None, "polish": 0, "options": {"test_no_heuristics": 1}}


def test_the_tree_of_shelves_agrees_with_brute_force():
    fired, branched = Counter(), 0
    for seed in seeds(150):
        solution = g2cffi.solve(problem := strip(seed), **ALONE)
        g2cffi.check(problem, solution)
        assert solution.value == solution.bound == shortest(problem), seed
        fired.update(solution.counters)
        branched += solution.counters["shelf_nodes"] > 2
    assert fired["shelf_plans"] > 20 and fired["bound_by_shelves"] > 20 and branched > 10


def test_a_roll_that_is_one_too_short_is_known_to_be():
    for seed in seeds(30):
        least = shortest(problem := strip(seed))
        assert g2cffi.solve(replace(problem, strip_limit=least), **ALONE).value == least
        short = g2cffi.solve(replace(problem, strip_limit=least - 1), **ALONE)
        assert short.status == "incomplete" and short.stopped_by is None


def test_sheets_in_two_stages_are_bounded_by_a_strip():
    fired = Counter()
    for seed in seeds(200):
        rng = random.Random(seed)
        items = [
            Item(rng.randint(2, 7), rng.randint(2, 8), rng.randint(1, 3), rotate=rng.random() < 0.3)
            for _ in range(4)
        ]
        items += [Item(2, 3, match="A"), Item(3, 3, match="A")] * (seed % 4 == 0)
        rules = {"stages": 2, "first_cut": rng.choice(["horizontal", "vertical"])}
        problem = Problem(items, (rng.randint(8, 11), rng.randint(7, 9)), kind="bpp", **rules)
        options = {"test_weak_bounds": 1, "test_no_heuristics": 1}
        solution = g2cffi.solve(problem, **ALONE | {"options": options})
        g2cffi.check(problem, solution)
        # A group's own cuts may need a stage more, so only its bound is that of its strip.
        assert solution.bound == least_cost(with_groups_as_strips(problem)), seed
        assert solution.value == solution.bound or len(items) > 4
        fired[problem.first_cut] += solution.counters["bound_by_shelves"]
        fired["group"] += solution.counters["bound_by_shelves"] * (len(items) > 4)
    assert fired["horizontal"] > 5 and fired["vertical"] > 5 and fired["group"]
