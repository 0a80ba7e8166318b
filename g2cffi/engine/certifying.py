"""certify(): a certificate from the library for each material, joined in the problem's terms."""

import json
import math
import threading
import time
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, simplest
from ..model import Problem
from ..model.solution import Certificate, Solution
from . import native
from .materials import split_by_material
from .scaling import Part
from .shop_rules import Plain
from .solving import library_settings, seconds_limit


def _spelled(number: Number) -> str:
    """JSON has no number for a third."""
    return decimal(number) if Fraction(decimal(number)) == number else f'"{number}"'


def _wanted(part: Part, solution: Solution) -> Number:
    """The solution's bound is for all materials, so no more is asked of one than its value."""
    if solution.kind == "kp":
        return solution.bound
    rows, problem = set(part.rows), solution.problem
    sheets = [s for s in solution.sheets if s.placements and s.placements[0].type in rows]
    if solution.kind == "spp":
        value = sum(s.width if problem.strip_axis == "x" else s.height for s in sheets)
    else:
        value = sum(part.cost_of(sheet.stock) for sheet in sheets)
    return min(value, solution.bound)


def _group(part: Part, found: dict[str, Any], bound: Number) -> str:
    for sheet in found["sheets"]:
        sheet["stock"] = part.stock_rows[sheet["stock"]]
    step = ", ".join(_spelled(simplest(Fraction(side, part.scale))) for side in found["step"])
    unit = f', "unit": {_spelled(part.value_unit)}' * (part.kind == "kp")
    sheets = ",\n   ".join(map(json.dumps, found["sheets"]))
    return (
        f' {{"bound": {_spelled(bound)}{unit}, "step": [{step}],\n'
        f'  "rows": {[part.rows[row] for row in found["rows"]]},\n'
        f'  "weights": {found["weights"]},\n  "sheets": [\n   {sheets}]}}'
    )


def check_certifiable(problem: Problem, kind: str) -> None:
    if kind == "mkp" or problem.plant.counts_waste:
        raise InputError("there are no certificates for mkp, nor for a plan's waste")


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
    limits. It ignores limits on stages, matched groups and a plant's rules, which may weaken it."""
    problem, kind, limit = solution.problem, solution.kind, seconds_limit(time_limit)
    check_certifiable(problem, kind)
    if any(item.turned or item.band or item.match for item in problem.items):
        problem = Plain(
            replace(problem, items=tuple(replace(i, match="") for i in problem.items))
        ).problem
    settings = library_settings(memory_limit=memory_limit, work_limit=work_limit, **options or {})
    parts = [part for part in split_by_material(problem, kind) if part.stock and part.rows]
    groups, total, end = [], Fraction(0), time.monotonic() + (math.inf if limit is None else limit)
    version = 1
    for number, part in enumerate(parts):
        seconds = (end - time.monotonic()) / (len(parts) - number)
        wanted = part.to_library(_wanted(part, solution)) if part.value_unit else 0
        text = native.certify(
            part.request(),
            settings | part.settings(seconds),
            lambda _: bool(stop and stop.is_set()),
            min(wanted, limits.MAX_TOTAL),
        )
        fields = json.loads(text)
        (found,), version = fields["groups"], max(version, fields["certificate"])
        total += (bound := part.from_library(found["bound"]))
        groups.append(_group(part, found, bound))
    bound = simplest(total if kind == "kp" else min(total, solution.bound))
    head = f'{{"certificate": {version}, "problem": "{kind}", "bound": {_spelled(bound)}'
    return Certificate(kind, bound, head + ', "groups": [\n' + ",\n".join(groups) + "]}\n")
