"""The plans from the least stock to the least time, as a table."""

from fractions import Fraction

from ..exact import decimal
from ..model.problem import METRES
from ..model.solution import Solution, distinct_sheets
from . import wording
from .quotes import money

HEADINGS = [">Plan", ">Boards", ">Area", ">Stock", ">Saw time", ">Cycles", ">Layouts", ">Total", ""]


def area_in_words(plan: Solution) -> str:
    unit, area = plan.problem.unit, wording.area_taken(plan)
    if unit in ("in", "ft"):
        return f"{float(area * (METRES[unit] / METRES['ft']) ** 2):.1f} sq ft"
    return f"{float(area * METRES[unit] ** 2):.2f} sq m" if unit else decimal(area)


def _costs(plan: Solution) -> tuple[str, str]:
    """Of its stock, and of that with its time. Each is empty unless it is known in money."""
    used = [(plan.problem.stock[sheet.stock], copies) for sheet, copies in distinct_sheets(plan)]
    if any(stock.price is None for stock, _ in used):
        return "", ""
    cost, rate = sum(stock.cost * copies for stock, copies in used), plan.problem.plant.saw_rate
    return money(cost), money(
        cost + rate * (plan.saw.seconds or 0) / Fraction(3600)
    ) if rate else ""


def rows(solution: Solution) -> list[list[str]]:
    found = []
    for number, plan in enumerate(solution.choices, 1):
        work, (stock, total) = plan.saw, _costs(plan)
        time = wording.duration(work.seconds or 0)
        figures = [len(plan.sheets), area_in_words(plan), stock, time, work.cycles, work.layouts]
        found.append([*map(str, [number, *figures, total]), "chosen" if plan == solution else ""])
    return found
