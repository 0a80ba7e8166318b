"""The plan from which a list of what to buy is made."""

from dataclasses import replace
from typing import Any

from ..engine.solving import solve
from ..model import Problem
from ..model.job import Job
from ..model.solution import Solution
from ..shop import Shop
from . import stock
from .replanning import replanned
from .revising import can_be_revised, today


def _with_ample_boards(problem: Problem) -> Problem:
    boards = (row for row in problem.stock if row.count is not None and row.cost)
    more = (replace(row, count=None, id=None) for row in boards if not (row.offcut or row.defects))
    return replace(problem, stock=(*problem.stock, *more))


def plan_for_buying(job: Job, shop: Shop | None, **search: Any) -> Solution:
    """The job's own plan, beside the rack as it is today. If that plan lacks boards, it is one in
    which each size can be had in any number, which only tells how many are needed."""
    job, wish, booked = today(job, shop)
    problem, plan = job.problem, job.solution
    if shop:
        problem = replace(problem, stock=tuple(stock.merged(job, wish.problem.stock, booked)[0]))
    if plan.status != "incomplete" or not can_be_revised(problem):
        return replace(plan, problem=problem)
    if not job.is_under_way:
        return solve(_with_ample_boards(problem), **search)
    ample, numbers, _ = replanned(job, _with_ample_boards(problem), False, search)
    return replace(ample, marks=plan.marks and plan.marks._replace(numbers=numbers))
