"""check(): verifies a plan in Python alone, sharing nothing with the solver."""

from collections import Counter
from copy import copy
from fractions import Fraction

from ..errors import CheckError
from ..exact import Number, decimal, distance
from ..model import (
    AXES,
    PROFIT_KINDS,
    Problem,
    counts_sheets,
    matched_groups,
    material_key,
    rules_for_bars,
    stacks_of,
)
from ..model.sheets import Placement, Sheet, rules_of
from ..model.solution import Solution, distinct_sheets, weighs_time
from ..model.values import fill
from . import plant, saw
from .geometry import check_cuts, check_separable
from .matches import as_strips
from .supply import ample_stock

# A fractional value that has been through JSON may be rounded by this share of itself.
_ROUNDING = Fraction(1, 10**12)


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise CheckError(fault)


def _fault_of(problem: Problem, p: Placement) -> str | None:
    if not 0 <= p.type < len(problem.items):
        return "is not a row of the input"
    item = problem.items[p.type]
    width, height = item.cut_size
    if (p.width, p.height) != ((height, width) if p.rotated else (width, height)):
        banded = ", less its banding" if item.band else ""
        banded += ", with its allowances" if any(item.allowances[:2]) else ""
        return f"is not of its item's size{banded}, {decimal(width)} x {decimal(height)}"
    if p.rotated != item.turned and width != height and not problem.may_rotate(item):
        return "is not turned, but must be" if item.turned else "is rotated, but may not be"
    return None


def _needs_tight_trim(problem: Problem, p: Placement, may_turn: bool) -> bool:
    """Whether all stock of its material that holds it within the trims could be used up."""
    item, (left, right, bottom, top) = problem.items[p.type], problem.trim
    ways = [(p.width, p.height), (p.height, p.width)][: 1 + may_turn]
    rooms = ((s.width - left - right, s.height - bottom - top) for s in ample_stock(problem, item))
    return not any(w <= width and h <= height for width, height in rooms for w, h in ways)


def _place_fault(problem: Problem, sheet: Sheet, p: Placement, rows: list[int]) -> str | None:
    """Of a part, or of the strip of a matched group; `rows` are those in it."""
    for axis, (start, size, side) in enumerate(
        [(p.x, p.width, sheet.width), (p.y, p.height, sheet.height)]
    ):
        near, far = problem.trim[2 * axis], side - problem.trim[2 * axis + 1]
        if near <= start and start + size <= far:
            continue
        # A piece that covers the trimmed span gives up no more than it must.
        covers = 0 <= start <= near and far <= start + size <= side
        may_turn = all(problem.may_rotate(problem.items[row]) for row in rows)
        if not (problem.tight_trim and covers and _needs_tight_trim(problem, p, may_turn)):
            return "is outside the trimmed sheet" if any(problem.trim) else "is outside the sheet"
    return None


def _refuse_at(p: Placement, fault: str | None) -> None:
    if fault:
        raise CheckError(f"type {p.type} at {decimal(p.x)}, {decimal(p.y)} {fault}")


def _roll_length(problem: Problem, sheet: Sheet) -> Number:
    return (sheet.width, sheet.height)[AXES.index(problem.strip_axis)]


def _check_size(problem: Problem, kind: str, sheet: Sheet) -> None:
    _require(0 <= sheet.stock < len(problem.stock), f"there is no stock {sheet.stock}")
    stock = problem.stock[sheet.stock]
    size = [stock.width, stock.height]
    if kind == "spp":
        size[AXES.index(problem.strip_axis)] = length = _roll_length(problem, sheet)
        _require(0 < length <= (problem.strip_limit or length), "not a length that the roll has")
    _require([sheet.width, sheet.height] == size, "not its stock's size")


def _check_sheet(
    problem: Problem, sheet: Sheet, kerf_of_cuts: Number, groups: list[list[int]]
) -> None:
    stock = problem.stock[sheet.stock]
    for p in sheet.placements:
        _refuse_at(p, _fault_of(problem, p))
        if not problem.items[p.type].match:
            _refuse_at(p, _place_fault(problem, sheet, p, [p.type]))
    materials = {material_key(problem.items[p.type]): p.type for p in sheet.placements}
    _require(len(materials) <= 1, "parts of different materials share it")
    _require(all(stock.serves(problem.items[t]) for t in materials.values()), "the wrong material")
    # Around defects the cuts may be others than the placements alone would suggest.
    if not (problem.has_plant_rules and sheet.cuts):
        check_separable(problem, sheet)
    if groups:
        strips, rows_of = as_strips(problem, groups, sheet), {rows[0]: rows for rows in groups}
        for p in (p for p in strips.placements if p.type in rows_of):
            _refuse_at(p, _place_fault(problem, sheet, p, rows_of[p.type]))
        check_separable(problem, strips)
    if sheet.cuts:
        check_cuts(problem, sheet, kerf_of_cuts)


def _with_kerf(rules: Problem, kerf: Number) -> Problem:
    """A plan may have been made for a wider blade."""
    if kerf != rules.kerf:
        fill(rules := copy(rules), "kerf", kerf)
    return rules


def _check_counts(problem: Problem, solution: Solution, placed: Counter[int]) -> None:
    reported: Counter[int] = Counter()
    for entry in solution.unplaced:
        _require(0 <= entry.type < len(problem.items), f"unplaced type {entry.type} is not a row")
        reported[entry.type] += entry.count
    for row, item in enumerate(problem.items):
        most, name = item.most_wanted, "count" if item.most is None else "most"
        _require(
            placed[row] <= most, f"type {row} is cut {placed[row]} times, but its {name} is {most}"
        )
        left = max((most if solution.kind in PROFIT_KINDS else item.fewest) - placed[row], 0)
        if solution.kind not in PROFIT_KINDS or row in reported:
            _require(
                reported[row] == left,
                f"{left} of type {row} are not placed, but {reported[row]} are reported as such",
            )


def _check_claims(solution: Solution, value: Number) -> None:
    slack = 0 if isinstance(value, int) and isinstance(solution.value, int) else value * _ROUNDING
    _require(
        distance(solution.value, value) <= slack,
        f"the value is {decimal(value)}, not {decimal(solution.value)}",
    )
    beyond = value - solution.bound if solution.kind in PROFIT_KINDS else solution.bound - value
    _require(beyond <= slack, "the plan is better than its bound")
    _require(solution.status != "optimal" or -beyond <= slack, "called optimal, but a gap remains")
    _require(
        solution.status != "optimal" or not weighs_time(solution.problem, solution.kind),
        "called optimal, but its bound says nothing of the saw's time",
    )
    left_over = solution.kind not in PROFIT_KINDS and any(
        entry.count for entry in solution.unplaced
    )
    _require((solution.status == "incomplete") == left_over, f"wrongly called {solution.status}")


def plan_value(problem: Problem, kind: str, sheets: tuple[Sheet, ...]) -> Number:
    if kind in PROFIT_KINDS:
        return sum(problem.items[p.type].profit for s in sheets for p in s.placements)
    if kind == "spp":
        return sum(_roll_length(problem, sheet) for sheet in sheets)
    if problem.plant.counts_waste:
        return plant.waste_of(sheets)
    if counts_sheets(problem.stock):
        return len(sheets)
    return sum(problem.stock[s.stock].cost for s in sheets)


def check_sheet(
    problem: Problem, solution: Solution, sheet: Sheet, groups: list[list[int]], stacked: set[int]
) -> None:
    """`groups` are the problem's matched groups, and `stacked` the rows in its stacks."""
    _check_size(problem, solution.kind, sheet)
    rules = rules_of(problem, sheet)
    rules = rules_for_bars(rules) if problem.stock[sheet.stock].linear else rules
    kerf_of_cuts = max(rules.kerf, rules_of(solution.problem, sheet).kerf)
    _check_sheet(rules, sheet, kerf_of_cuts, groups)
    if problem.has_plant_rules:
        plant.check_sheet(_with_kerf(rules, kerf_of_cuts), sheet, stacked)
    if solution.kind != "spp":
        saw.check_sheet(_with_kerf(rules, kerf_of_cuts), sheet)


def check(problem: Problem, solution: Solution) -> None:
    """Raises CheckError, naming the first fault, unless the plan can be cut as the problem asks.

    The value is checked, and so is the cut sequence if there is one. That the bound is true cannot
    be checked, only that the plan does not contradict it.
    """
    _require(solution.kind != "kp" or len(solution.sheets) <= 1, "a knapsack has only one sheet")
    placed: Counter[int] = Counter()
    used: Counter[tuple[int, object]] = Counter()
    number, groups = 0, matched_groups(problem)
    stacked = {row for rows in stacks_of(problem) for row in rows}
    for sheet, copies in distinct_sheets(solution):
        try:
            check_sheet(problem, solution, sheet, groups, stacked)
        except CheckError as error:
            raise CheckError(f"sheet {number + 1}: {error}") from None
        number += copies
        for p in sheet.placements:
            placed[p.type] += copies
        first = sheet.placements and problem.items[sheet.placements[0].type]
        used[sheet.stock, problem.stock[sheet.stock].supply_of(first) if first else None] += copies
    if solution.kind == "spp":
        firsts = (problem.items[p.type] for sheet in solution.sheets for p in sheet.placements[:1])
        materials = set(map(material_key, firsts))
        _require(len(materials) == len(solution.sheets), "a roll is one sheet for each material")
    else:
        for (row, _), count in used.items():
            on_hand = problem.stock[row].count
            _require(on_hand is None or count <= on_hand, f"stock {row} has only {on_hand} sheets")
    _check_counts(problem, solution, placed)
    # What is sawn cannot be put in order again, and a part that is remade comes late by nature.
    if not (solution.marks and solution.marks.fixed):
        plant.check_order(problem, solution)
        saw.check_open_stacks(problem, solution)
    _check_claims(solution, plan_value(problem, solution.kind, solution.sheets))
