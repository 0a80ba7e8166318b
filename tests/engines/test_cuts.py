"""Branch and cut against brute force, on orders whose LP stops short of the optimum."""

import random
from collections import Counter
from dataclasses import replace

import highspy
import pytest
import samples
from oracles import least_cost, with_groups_as_strips
from oracles.brute_force import sheet_contents
from proofs import reaches
from samples import order, with_mixed_stock

from g2cffi import Item

CUTS_ALONE = {"test_weak_bounds": 2, "test_no_heuristics": 1, "test_node_lp": 2}


def with_a_group(problem):
    return replace(problem, items=[*problem.items, Item(3, 4, match="A"), Item(4, 4, match="A")])


FAMILIES = {
    "plain": lambda problem: problem,
    "rotation": lambda problem: replace(problem, rotate=True),
    "stages": lambda problem: replace(problem, stages=2, first_cut="vertical"),
    "matched group": with_a_group,
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow_after_first
def test_cuts_agree_with_brute_force(family):
    fired = Counter()
    for seed in samples.seeds(150):
        problem = FAMILIES[family](order(seed) if seed % 2 else with_mixed_stock(order(seed)))
        optimum = least_cost(with_groups_as_strips(problem))
        fired.update(reaches(problem, optimum, CUTS_ALONE).counters)
    assert fired["cuts"] and fired["refuted_by_cuts"] and fired["cover_plans"]


@pytest.mark.slow
def test_many_copies_have_the_optimum_of_an_integer_program():
    """HiGHS gets every pattern from the brute force, and shares no code with the cuts."""
    fired = Counter()
    for seed in samples.seeds(20):
        rng, few = random.Random(seed), with_mixed_stock(order(seed))
        items = [replace(item, count=rng.randint(11, 70)) for item in few.items]
        problem = replace(few, items=items)
        model = highspy.Highs()
        model.silent()
        model.setOptionValue("mip_rel_gap", 0)
        columns = []
        for stock in problem.stock:
            own = [(v, model.addIntegral(obj=stock.cost)) for v in sheet_contents(problem, stock)]
            model.addConstr(sum(x for _, x in own) <= (stock.count or 999))
            columns += own
        for row, item in enumerate(items):
            model.addConstr(sum(v[row] * x for v, x in columns) >= item.count)
        model.run()
        optimum = round(model.getObjectiveValue())
        fired.update(reaches(problem, optimum, {"test_node_lp": 2}).counters)
    assert fired["refuted_by_cuts"] and fired["branch_nodes"]
