"""No count of stock is exceeded, and stock is called too small only with a proof."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
import samples
from oracles import least_cost

import g2cffi
from g2cffi import CheckError, Item, Problem, Stock

OAK = [Item(10, 10, material="Oak", thickness=18), Item(10, 10, material="Oak")]


def solved(problem, **options):
    solution = g2cffi.solve(problem, "bpp", threads=1, time_limit=None, **options)
    g2cffi.check(problem, solution)
    return solution


def test_one_sheet_is_not_used_twice():
    problem = Problem(OAK, Stock(10, 10, 1, material="Oak", thickness=18))
    solution = solved(problem)
    assert (len(solution.sheets), solution.unplaced[0].reason) == (1, "stock used up")
    twice = solved(replace(problem, stock=Stock(10, 10, 2, material="Oak", thickness=18)))
    with pytest.raises(CheckError, match="only 1 sheets"):
        g2cffi.check(problem, twice)


def test_a_size_without_a_material_has_its_count_for_each():
    assert solved(Problem([*OAK, Item(10, 10, material="Ash")], (10, 10, 1))).value == 3


def shared_problem(seed):
    rng = random.Random(seed)
    items = [
        Item(rng.randint(2, 6), rng.randint(2, 6), rng.randint(1, 2), material="Oak", thickness=t)
        for t in rng.sample([6, 6, 12, 12, 18], 4)
    ]
    stock = [
        Stock(rng.randint(6, 8), 6, rng.randint(1, 3), rng.randint(1, 9), material="Oak"),
        Stock(6, rng.randint(4, 9), rng.choice([None, 1, 2]), rng.randint(10, 19), material="Oak"),
    ]
    return Problem(items, stock)


def best_sharing(problem):
    """Tries every way to deal the sheets out."""
    groups = [[i for i in problem.items if i.thickness == t] for t in (6, 12, 18)]

    def deals(count):
        every = product(range((count or 0) + 1), repeat=3)
        return [(None,) * 3] if count is None else [d for d in every if sum(d) == count]

    def cost(items, counts):
        stock = [replace(s, count=n) for s, n in zip(problem.stock, counts, strict=True)]
        fits = (any(i.height <= s.height and s.count != 0 for s in stock) for i in items)
        return least_cost(Problem(items, stock)) if all(fits) else math.inf

    ways = product(*(deals(stock.count) for stock in problem.stock))
    return min(sum(map(cost, groups, zip(*way, strict=True))) for way in ways)


@pytest.mark.slow
def test_shared_stock_against_brute_force():
    contested = 0
    for seed in samples.seeds(60):
        problem = shared_problem(seed)
        solution, best = solved(problem), best_sharing(problem)
        if best == math.inf:
            assert {entry.reason for entry in solution.unplaced} == {"stock used up"}, seed
        else:
            assert (solution.status, solution.value) == ("optimal", best), seed
        unshared = replace(problem, stock=[replace(s, material="") for s in problem.stock])
        contested += solved(unshared).value < best < math.inf
    assert contested > 5


def test_a_search_that_stops_does_not_blame_the_stock():
    problem = samples.cut_from_sheets(seed=1, sheets=2, parts=80)
    solution = solved(replace(problem, stock=Stock(2440, 1220, 2)), work_limit=10**5)
    assert (solution.status, solution.stopped_by) == ("incomplete", "work")
    assert all("the stock may be enough" in entry.reason for entry in solution.unplaced)
