"""certify(): a certificate from the library for each material, joined in the problem's terms."""

import json
import threading
import time
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, simplest
from ..model import Problem, counts_sheets
from ..model.problem import stock_index, with_fixed_counts
from ..model.solution import Certificate, Solution, distinct_sheets
from . import native
from .materials import rows_by_material
from .scaling import ScaledProblem, length_scale
from .solving import library_settings, seconds_limit
from .watching import Watcher


def _spelled(number: Number) -> str:
    """JSON has no number for a third."""
    return decimal(number) if Fraction(decimal(number)) == number else f'"{number}"'


def _values_by_row(solution: Solution) -> dict[int, Number]:
    """What its sheets add to its value, each under the row of its first part."""
    problem, values = solution.problem, dict[int, Number]()
    counts = counts_sheets(problem.stock)
    for sheet, copies in distinct_sheets(solution):
        if not sheet.placements:
            continue
        each = 1 if counts else problem.stock[sheet.stock].cost
        if solution.kind == "spp":
            each = sheet.width if problem.strip_axis == "x" else sheet.height
        row = sheet.placements[0].type
        values[row] = values.get(row, 0) + copies * each
    return values


def _wanted(part: ScaledProblem, solution: Solution, values: dict[int, Number]) -> int:
    """The solution's bound is for all materials, so no more is asked of one than its value."""
    wanted = solution.bound
    if solution.kind != "kp":
        wanted = min(wanted, sum(values.get(row, 0) for row in part.rows))
    return min(part.to_library(wanted), limits.MAX_TOTAL) if part.value_unit else 0


def _lines(value: Any) -> str:
    """JSON with a line for each object in a list."""
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{name}": {_lines(own)}' for name, own in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n   " + ",\n   ".join(map(_lines, value)) + "]"
    return json.dumps(value)


def _group(part: ScaledProblem, found: dict[str, Any], bound: Number) -> str:
    for weighing in (found, *found.get("cases", ())):
        for sheet in weighing["sheets"]:
            sheet["stock"] = part.stock_rows[sheet["stock"]].row
    found["rows"] = [part.rows[row] for row in found["rows"]]
    step = ", ".join(_spelled(simplest(Fraction(side, part.scale))) for side in found["step"])
    unit = f', "unit": {_spelled(part.value_unit)}' if part.kind == "kp" else ""
    hints = (f'"{name}": {_lines(found[name])}' for name in found if name not in ("bound", "step"))
    return f' {{"bound": {_spelled(bound)}{unit}, "step": [{step}],\n  ' + ",\n  ".join(hints) + "}"


def check_certifiable(problem: Problem, kind: str) -> None:
    if kind == "mkp" or problem.plant.counts_waste:
        raise InputError("there are no certificates for mkp, nor for a plan's waste")
    if problem.has_more_stock:
        raise InputError(
            "there are no certificates where only some of the rack's offcuts are offered"
        )


def certify(
    solution: Solution,
    *,
    time_limit: float | None = 60,
    memory_limit: int | None = None,
    work_limit: int | None = None,
    stop: threading.Event | None = None,
    options: dict[str, Any] | None = None,
) -> Certificate:
    """A certificate for the solution's bound, or else for the best bound that gets one within the
    limits. It ignores matched groups, a plant's rules and limits on stages, but for a roll in two.
    That may weaken it."""
    kind, limit = solution.kind, seconds_limit(time_limit)
    problem = with_fixed_counts(solution.problem, kind)
    check_certifiable(problem, kind)
    settings = library_settings(memory_limit=memory_limit, work_limit=work_limit, **options or {})
    has_stock = stock_index(problem).families_for
    materials = [
        rows for rows in rows_by_material(problem, kind) if has_stock(problem.items[rows[0]])
    ]
    scale, values = length_scale(problem), _values_by_row(solution)
    watcher = Watcher(lambda _: bool(stop and stop.is_set()))
    groups, total, version, started = [], Fraction(0), 1, time.monotonic()
    for number, rows in enumerate(materials):
        part = ScaledProblem(problem, kind, only=rows, scale=scale)
        seconds = limit and (started + limit - time.monotonic()) / (len(materials) - number)
        own_settings = settings | part.settings(seconds)
        text = native.certify(part.calls(), own_settings, watcher, _wanted(part, solution, values))
        fields = json.loads(text)
        (found,), version = fields["groups"], max(version, fields["certificate"])
        total += (bound := part.from_library(found["bound"]))
        groups.append(_group(part, found, bound))
    bound = simplest(total if kind == "kp" else min(total, solution.bound))
    head = f'{{"certificate": {version}, "problem": "{kind}", "bound": {_spelled(bound)}'
    return Certificate(kind, bound, head + ', "groups": [\n' + ",\n".join(groups) + "]}\n")
