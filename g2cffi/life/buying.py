"""The plan from which a list of what to buy is made."""

from dataclasses import replace
from typing import Any

from ..engine.solving import solve
from ..model.job import Job
from ..model.solution import Solution
from .replanning import replanned


def with_enough_stock(job: Job, **search: Any) -> Solution:
    """The job's own plan, unless it lacks boards. It is then one in which each size of board can
    be had in any number, which only tells how many are needed."""
    problem, plan = job.problem, job.solution
    if plan.status != "incomplete" or plan.kind != "bpp" or problem.plant.stock_in_order:
        return plan
    boards = (row for row in problem.stock if row.count is not None and row.cost)
    more = (replace(row, count=None, id=None) for row in boards if not (row.offcut or row.defects))
    problem = replace(problem, stock=(*problem.stock, *more))
    if not job.is_under_way:
        return solve(problem, **search)
    ample, numbers, _ = replanned(job, problem, False, search)
    return replace(ample, marks=plan.marks and plan.marks._replace(numbers=numbers))
