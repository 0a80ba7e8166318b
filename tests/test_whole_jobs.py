"""Several materials in one call of the library: shared stock, turns, limits and a C client."""

import math
import subprocess
import threading
from collections import Counter
from dataclasses import replace

import pytest
import samples
from oracles import least_shared_cost

import g2cffi
from g2cffi import InputError, Item, Problem, Stock

AREA_WEIGHT = 10**4  # above the area of any sample's plan


def cost_and_area(plan):
    rows = [plan.problem.stock[sheet.stock] for sheet in plan.sheets]
    return sum(row.cost for row in rows), sum(row.area for row in rows)


@pytest.mark.slow
def test_shared_stock_is_dealt_out_as_brute_force_does():
    fired = Counter()
    for seed in samples.seeds(60):
        problem = samples.shared_job(seed)
        weighed = [replace(s, cost=s.cost * AREA_WEIGHT + s.area) for s in problem.stock]
        best = least_shared_cost(replace(problem, stock=weighed))
        g2cffi.check(problem, plan := g2cffi.solve(problem, threads=1, polish=0))
        if best == math.inf:
            assert plan.status == "incomplete", seed
        else:
            assert (plan.status, cost_and_area(plan)) == ("optimal", divmod(best, AREA_WEIGHT)), (
                seed
            )
        fired.update(name for name, count in plan.counters.items() if count)
    rules = "sharing_branches", "sharing_cut_off", "sharing_short", "sharing_reused"
    assert all(fired[rule] for rule in rules)


def in_the_clients_words(problem):
    """See tests/c/solve_job.c."""
    yield f"kerf {problem.kerf}"
    for item in problem.items:
        yield f"item {item.width} {item.height} {item.count} {problem.rotate:d} {item.thickness}"
    for row, stock in enumerate(problem.stock):
        yield f"stock {stock.width} {stock.height} {stock.count or -1} {stock.cost}"
        yield from (f"offer {row} {t}" for t in {item.thickness for item in problem.items})
    yield "solve"


def test_a_c_client_reaches_the_same_cost_and_area(build):
    plans = (g2cffi.solve(samples.shared_job(seed), threads=1, polish=0) for seed in range(260))
    proved = [plan for plan in plans if plan.status == "optimal"]
    assert len(proved) >= 200
    jobs = "\n".join(line for plan in proved for line in in_the_clients_words(plan.problem))
    printed = subprocess.check_output([build / "tests/c/solve_job"], input=jobs, text=True)
    assert printed.splitlines() == ["optimal {} {}".format(*cost_and_area(p)) for p in proved]


def test_a_stop_leaves_every_material_with_a_plan():
    hard = samples.hard("bpp")
    items = [replace(item, material=f"M{row % 5}") for row, item in enumerate(hard.items)]
    problem, stop, begun = replace(hard, items=items), threading.Event(), []

    def on_material(place, count):
        begun.append((place, count))
        stop.set()

    plan = g2cffi.solve(problem, time_limit=None, stop=stop, on_material=on_material)
    g2cffi.check(problem, plan)
    assert not plan.unplaced and plan.stopped_by == "interrupt"
    assert begun == [(place, 5) for place in range(1, 6)]


def test_the_limit_on_pieces_is_for_the_whole_job():
    items = [Item(10, 10, 9_000_000, material=name) for name in ("Oak", "Ash", "Elm")]
    with pytest.raises(InputError, match="limit of 10000000"):
        g2cffi.solve(Problem(items, (2800, 2070), kind="bpp"))


def test_the_limit_on_rows_of_stock_is_for_each_material():
    names = [f"M{number}" for number in range(3)]
    stock = [Stock(10 + n, 10, 1, 0, material=name) for name in names for n in range(600)]
    problem = Problem([Item(12, 10, material=name) for name in names], stock, kind="bpp")
    assert [sheet.width for sheet in g2cffi.solve(problem, threads=1).sheets] == [12] * 3
    with pytest.raises(InputError, match='rows for "M0" than the limit of 1000'):
        g2cffi.solve(replace(problem, stock=stock * 2))


def test_many_materials_get_first_plans_when_there_is_no_time():
    items = [Item(300 + n, 200, 3, material=f"M{n}") for n in range(200)]
    problem = Problem(items, [Stock(900 + n, 700) for n in range(200)], kind="bpp")
    g2cffi.check(problem, plan := g2cffi.solve(problem, time_limit=0))
    assert not plan.unplaced
