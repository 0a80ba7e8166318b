"""A plan as /api gives it. Places are floats, and every measure that is read is exact text."""

from fractions import Fraction
from itertools import groupby

from ... import Cut, Offcut, Placement, Problem, Sheet, Solution
from ..fields import Fields
from ..numbers import spelled
from .tables import Request


def measure_of(problem: Problem) -> str:
    """What a plan's value counts."""
    if problem.kind != "bpp":
        return "value" if problem.kind == "kp" else "length"
    if len({(s.width, s.height, s.cost, s.linear) for s in problem.stock}) == 1:
        return "bars" if problem.stock[0].linear else "sheets"
    return "stock" if all(s.cost == s.width * s.height for s in problem.stock) else "cost"


def _box(piece: Placement | Offcut | Cut) -> list[float]:
    return [float(piece.x), float(piece.y), float(piece.width), float(piece.height)]


def _size(sides: tuple[int | Fraction, int | Fraction], is_bar: bool, unit: str) -> str:
    return " × ".join(spelled(side, unit) for side in sides[: 2 - is_bar])


def _cut(problem: Problem, cut: Cut, parts: dict[tuple[object, ...], int]) -> Fields:
    """`parts` gives a part's place in the sheet's list by its rectangle."""
    x, y, width, height = cut[3:]
    is_vertical, beyond = cut.direction == "vertical", cut.position + problem.kerf
    fence = cut.position - (x if is_vertical else y)
    halves = [(x, y, width, fence), (x, beyond, width, y + height - beyond)]
    if is_vertical:
        halves = [(x, y, fence, height), (beyond, y, x + width - beyond, height)]
    near, far = problem.trim[:2] if is_vertical else problem.trim[2:]
    is_near_trim = cut.stage == 0 and bool(near) and beyond == near
    trim = near if is_near_trim else far
    edges = ("right", "left") if is_vertical else ("top", "bottom")
    return {
        "piece": _box(cut),
        "vertical": is_vertical,
        "at": float(cut.position + Fraction(problem.kerf, 2)),
        "measure": spelled(fence if cut.stage else trim, problem.unit),
        "trims": "" if cut.stage else edges[is_near_trim],
        "frees": [parts[half] for half in halves if half in parts],
    }


def _noun(problem: Problem, is_bar: bool) -> str:
    if problem.kind == "spp":
        return "roll"
    return "bar" if is_bar else "sheet"


def _layout(job: Request, rows: list[int], sheet: Sheet, copies: int) -> Fields:
    problem, unit = job.problem, job.problem.unit
    is_bar, first = problem.stock[sheet.stock].linear, problem.items[sheet.placements[0].type]
    gauge = " × ".join(spelled(side, unit) for side in (first.section, first.thickness) if side)
    places: dict[tuple[object, ...], int] = {p[1:5]: n for n, p in enumerate(sheet.placements)}
    return {
        "noun": _noun(problem, is_bar),
        "copies": copies,
        "width": float(sheet.width),
        "height": float(sheet.height),
        "size": _size((sheet.width, sheet.height), is_bar, unit),
        "material": f"{first.material} {gauge}".strip(),
        "parts": [
            {
                "row": rows[p.type],
                "box": _box(p),
                "name": problem.items[p.type].name or f"Row {rows[p.type] + 1}",
                "size": _size(problem.items[p.type].cut_size, is_bar, unit),
                "turned": p.rotated,
            }
            for p in sheet.placements
        ],
        "offcuts": [
            {"box": _box(o), "size": _size((o.width, o.height), is_bar, unit)}
            for o in sheet.offcuts
            if problem.keeps(o.width, o.height, sheet.stock)
        ],
        "cuts": [_cut(problem, cut, places) for cut in sheet.cuts],
    }


def plan_of(job: Request, solution: Solution) -> Fields:
    problem, numbers = job.problem, list(job.parts.rows)
    assert problem.reading
    rows = [numbers[line - 2] for line in problem.reading.lines]
    runs = (list(alike) for _, alike in groupby(solution.sheets, id))
    return {
        "status": solution.status,
        "stoppedBy": solution.stopped_by,
        "measure": measure_of(problem),
        "value": float(solution.value),
        "bound": float(solution.bound),
        "unit": problem.unit,
        "layouts": [_layout(job, rows, run[0], len(run)) for run in runs if run[0].placements],
        "unplaced": [
            {"row": rows[row], "name": problem.items[row].name, "count": count, "reason": reason}
            for row, count, reason in solution.unplaced
        ],
        "notices": job.notices,
        "hasStock": bool(job.stock.rows),
        "command": job.command,
    }
