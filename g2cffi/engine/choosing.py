"""A few plans from the least stock to the least time, each from a search at another saw's rate."""

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..errors import InputError
from ..exact import Number, simplest
from ..model import Problem, counts_sheets
from ..model.saw_time import BEAM
from ..model.solution import Solution, distinct_sheets, status_of

MOST_CHOICES = 20

# What all of a plan's time costs at the lowest and at the highest rate, against all of its stock.
_LEAST_SHARE, _MOST_SHARE = 0.15, 40

# Takes a problem, a plan to start from and its seconds.
Solver = Callable[[Problem, Solution | None, float | None], Solution]


def with_time_model(problem: Problem) -> Problem:
    """Its own, or else that of a beam saw."""
    return replace(problem, plant=replace(problem.plant, saw_time=problem.plant.time_model or BEAM))


def check_choices(problem: Problem, kind: str, count: int) -> None:
    if not isinstance(count, int) or not 1 <= count <= MOST_CHOICES:
        raise InputError(f"choices must be a whole number from 1 to {MOST_CHOICES}")
    if count > 1 and (kind != "bpp" or problem.plant.counts_waste):
        raise InputError("choices weigh stock against time, so they are only for bin packing")
    if count > 1 and not problem.plant.time_model:
        raise InputError("choices need a model of the saw's time, such as --saw-time beam")


def cost_of_stock(plan: Solution) -> Number:
    """In money, or else in area, even where its value counts sheets."""
    stock = plan.problem.stock
    return simplest(sum(stock[sheet.stock].cost * n for sheet, n in distinct_sheets(plan)))


def _seconds(plan: Solution) -> Number:
    return plan.saw.seconds or 0


def _at_share(first: Solution, share: float) -> Problem:
    """Its costs are in another unit, in which the first plan's stock costs 1."""
    problem = first.problem
    unit = 1 / Fraction(first.value or 1)
    costs = (1 if counts_sheets(problem.stock) else row.cost for row in problem.stock)
    stock = [replace(row, cost=cost * unit) for row, cost in zip(problem.stock, costs, strict=True)]
    rate = Fraction(share * 3600 / float(_seconds(first))).limit_denominator(10**9)
    return replace(
        problem, stock=tuple(stock), plant=replace(problem.plant, saw_rate=rate, area_cost=None)
    )


def _as_plan_of(problem: Problem, found: Solution, first: Solution) -> Solution:
    """Only the first search was for the problem's own costs, so the bound is that one's."""
    plan = replace(found, problem=problem)
    value = len(plan.sheets) if counts_sheets(problem.stock) else cost_of_stock(plan)
    bound = min(first.bound, value)
    status = status_of(problem, plan.kind, value == bound, bool(plan.unplaced))
    return replace(plan, value=value, bound=bound, status=status)


def _front(plans: list[Solution]) -> list[Solution]:
    """Those that no other betters in one way without being worse in the other."""
    fewest_left = min(sum(entry.count for entry in plan.unplaced) for plan in plans)
    front: list[Solution] = []
    for plan in sorted(plans, key=lambda plan: (plan.value, _seconds(plan))):
        is_quicker = not front or _seconds(plan) < _seconds(front[-1])
        if is_quicker and sum(entry.count for entry in plan.unplaced) == fewest_left:
            front.append(plan)
    return front


def sum_of_costs(plan: Solution) -> Number:
    return cost_of_stock(plan) + Fraction(plan.problem.plant.saw_rate or 0) * _seconds(plan) / 3600


def chosen(choices: tuple[Solution, ...], place: int) -> Solution:
    """The plan at a place from 0, which knows the others."""
    return replace(choices[place], choices=choices)


def seek_choices(problem: Problem, count: int, limit: float | None, solver: Solver) -> Solution:
    """The plan is the cheapest at the problem's own rate, and so without one the least stock."""
    started = time.monotonic()

    def share_of_time(searches_left: int) -> float | None:
        return limit and max(limit - (time.monotonic() - started), 0) / searches_left

    unrated = with_time_model(problem)
    unrated = replace(unrated, plant=replace(unrated.plant, saw_rate=None))
    latest = first = solver(unrated, None, share_of_time(max(count // 2, 2)))
    plans = [_as_plan_of(problem, first, first)]
    for step in range(1, count):
        if latest.stopped_by == "interrupt" or not _seconds(first):
            break
        share = _LEAST_SHARE * (_MOST_SHARE / _LEAST_SHARE) ** (step / (count - 1))
        latest = solver(_at_share(first, share), latest, share_of_time(count - step))
        plans.append(_as_plan_of(problem, latest, first))
    seconds = time.monotonic() - started
    front = tuple(replace(plan, seconds=seconds) for plan in _front(plans))
    return chosen(front, min(range(len(front)), key=lambda place: sum_of_costs(front[place])))
