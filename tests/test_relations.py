"""Between runs that are both proved, some values must be equal and some can only get better."""

import math
import random
from dataclasses import replace

import pytest
import samples

import g2cffi
from g2cffi import Item, Plant, Stock


def sample(seed):
    """Of every kind, with the features that lie around the engines."""
    rng = random.Random(seed)
    problem = [
        samples.knapsack(seed, True),
        samples.bin_packing(seed, True, True),
        samples.bin_packing(seed, True, True),
        samples.shared_job(seed),
        samples.roll(seed, True),
    ][seed % 5]
    if problem.kind != "spp" and rng.random() < 0.4:
        trim = [rng.randint(0, 2) for _ in range(4)]
        return replace(problem, trim=trim, tight_trim=True)
    if problem.kind != "spp" and rng.random() < 0.2:
        return replace(problem, plant=Plant(min_waste=2))
    return problem


def merit(problem):
    """Less is better. None if nothing is proved, and infinite if no plan has all the parts."""
    g2cffi.check(problem, plan := g2cffi.solve(problem, threads=1, work_limit=10**8, polish=0))
    if plan.status == "incomplete":
        is_open = plan.stopped_by or problem.has_plant_rules
        return None if is_open else math.inf
    if plan.status != "optimal":
        return None
    if plan.kind == "bpp":  # the value counts sheets if they are all alike
        return sum(problem.stock[sheet.stock].cost for sheet in plan.sheets)
    return plan.value if plan.kind == "spp" else -plan.value


def transposed(problem, _rng):
    def turned(rows):
        return [replace(row, width=row.height, height=row.width) for row in rows]

    return replace(
        problem,
        items=turned(problem.items),
        stock=turned(problem.stock),
        trim=problem.trim[2:] + problem.trim[:2],
        first_cut={"vertical": "horizontal", "horizontal": "vertical"}.get(
            problem.first_cut, "any"
        ),
        strip_axis={"x": "y", "y": "x"}[problem.strip_axis],
    )


def reordered(problem, rng):
    items, stock = (rng.sample(rows, len(rows)) for rows in (problem.items, problem.stock))
    return replace(problem, items=items, stock=stock)


def as_mkp(problem, _rng):
    if problem.kind == "kp" and not problem.tight_trim:
        return replace(problem, kind="mkp", stock=replace(problem.stock[0], count=1))
    return None


def with_more_stock(problem, rng):
    if problem.kind != "bpp":
        return None
    size, count = (rng.randint(4, 12), rng.randint(4, 12)), rng.choice([1, 2, None])
    more = Stock(*size, count, rng.randint(0, 60), material=problem.stock[0].material)
    return replace(problem, stock=[*problem.stock, more])


def with_rotation(problem, _rng):
    return replace(problem, rotate=True, items=[replace(i, rotate=None) for i in problem.items])


def with_a_looser_rule(problem, rng):
    looser = [{"first_cut": "any"}, {"exact_stages": False}, {"plant": Plant()}]
    looser += [{"stages": problem.stages + 1}] if problem.stages else []
    # An exact stage may need just that kerf and that trim.
    looser += [] if problem.exact_stages or problem.plant.binds else [{"kerf": 0}, {"trim": 0}]
    return replace(problem, **rng.choice(looser))


def pairs(change):
    for seed in samples.seeds(100):
        problem = sample(seed)
        if other := change(problem, random.Random(seed)):
            yield seed, problem, merit(problem), merit(other)


@pytest.mark.parametrize("change", [transposed, reordered, as_mkp])
def test_the_same_problem_has_the_same_value(change):
    proved = [(seed, *both) for seed, _, *both in pairs(change) if None not in both]
    assert len(proved) >= 8
    assert [seed for seed, before, after in proved if before != after] == []


@pytest.mark.parametrize("change", [with_more_stock, with_rotation, with_a_looser_rule])
@pytest.mark.slow_after_first
def test_more_freedom_never_makes_the_optimum_worse(change):
    gains = 0
    for seed, problem, before, after in pairs(change):
        if None in (before, after):
            continue
        if problem.tight_trim:  # keeping a part's trims comes before the cost
            assert problem.kind == "kp" or after < math.inf or before == math.inf, seed
        else:
            assert after <= before, seed
        gains += after < before
    assert gains


def test_more_stock_never_loses_a_part_under_a_tight_trim():
    stock = [Stock(4100, 600), Stock(2200, 640, 1, 0)]
    problem = g2cffi.Problem([Item(2100, 600, 3)], stock, kind="bpp", trim=15, tight_trim=True)
    g2cffi.check(problem, plan := g2cffi.solve(problem))
    assert (plan.unplaced, sorted(sheet.stock for sheet in plan.sheets)) == ((), [0, 0, 1])
