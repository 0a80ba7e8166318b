"""DXF at full scale, with the distinct sheets side by side and no line drawn twice."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from ..exact import Number
from ..model import DIRECTIONS, Problem
from ..model.sheets import Offcut, Placement, Sheet, rules_of
from ..model.solution import Solution
from . import wording
from .bars import with_breadth

_LAYERS = {"SHEET": 7, "CUTS": 1, "PARTS": 5, "OFFCUTS": 3, "LABELS": 8}  # with AutoCAD's colours
_UNITS = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}

# The axis on which it has one coordinate, that coordinate, and its two ends on the other axis.
Segment = tuple[int, Number, Number, Number]


def _edges(r: Placement | Offcut) -> Iterator[Segment]:
    for far in (0, 1):
        yield 0, r.x + far * r.width, r.y, r.y + r.height
        yield 1, r.y + far * r.height, r.x, r.x + r.width


def _cut_lines(sheet: Sheet, kerf: Number) -> Iterator[Segment]:
    """The middle of the blade's path."""
    for cut in sheet.cuts:
        axis = DIRECTIONS.index(cut.direction)
        start = (cut.y, cut.x)[axis]
        yield axis, cut.position + Fraction(kerf, 2), start, start + cut.length


def _undrawn(layers: dict[str, Iterable[Segment]]) -> Iterator[tuple[str, Segment]]:
    """Of each layer's segments, the stretches that no earlier segment covers."""
    drawn: defaultdict[tuple[int, Number], list[tuple[Number, Number]]] = defaultdict(list)
    for layer, segments in layers.items():
        for axis, at, start, end in segments:
            covered, reached = drawn[axis, at], start
            for low, high in [
                *sorted(s for s in covered if s[0] < end and s[1] > start),
                (end, end),
            ]:
                if low > reached:
                    yield layer, (axis, at, reached, low)
                reached = max(reached, high)
            covered.append((start, end))


def _literal(text: str) -> str:
    """Disarms the codes that TEXT has: %%c, \\U+0041 and ^J."""
    text = text[:200].replace("\\", "\\U+005C").replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text


def _add_text(space: Any, text: str, x: Number, y: Number, width: Number, height: Number) -> None:
    turned = height > 2 * width
    along, across = (height, width) if turned else (width, height)
    size = min(float(across) / 3, float(along) / (len(text[:200]) + 2))
    attributes = {"layer": "LABELS", "height": size, "rotation": 90 * turned}
    centre = float(x + width / 2), float(y + height / 2)
    entity = space.add_text(_literal(text), dxfattribs=attributes)
    entity.set_placement(centre, align=TextEntityAlignment.MIDDLE_CENTER)


def _add_sheet(space: Any, problem: Problem, run: wording.Run, left: Number) -> None:
    sheet = with_breadth(problem, run.sheet)
    layers: dict[str, Iterable[Segment]] = {
        "SHEET": _edges(Offcut(0, 0, sheet.width, sheet.height)),
        "CUTS": _cut_lines(sheet, rules_of(problem, sheet).kerf),
        "PARTS": (edge for p in sheet.placements for edge in _edges(p)),
        "OFFCUTS": (edge for o in sheet.offcuts for edge in _edges(o)),
    }
    for layer, (axis, at, start, end) in _undrawn(layers):
        ends = [(at, along) if axis == 0 else (along, at) for along in (start, end)]
        space.add_line(*((float(left + x), float(y)) for x, y in ends), dxfattribs={"layer": layer})
    for x, y, width, height in problem.stock[sheet.stock].defects:
        corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
        points = [(float(left + across), float(up)) for across, up in corners]
        space.add_lwpolyline(points, close=True, dxfattribs={"layer": "DEFECTS"})
    for p in sheet.placements:
        dimensions = wording.measures(problem, p.width, p.height, run.noun == "bar")
        text = f"{wording.owned_name(problem, p.type)} {dimensions}"
        _add_text(space, text, left + p.x, p.y, p.width, p.height)
    title = f"{run.title} {wording.material_of(problem, sheet)}".strip()
    _add_text(space, title, left, sheet.height, sheet.width, Fraction(sheet.width, 12))


def render(solution: Solution, _style: wording.Style) -> bytes:
    document = new("R2010", units=_UNITS.get(solution.problem.unit, 0))
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    if any(stock.defects for stock in solution.problem.stock):
        document.layers.add("DEFECTS", color=6)
    space = document.modelspace()
    left: Number = 0
    right = top = 0.0
    for run in wording.runs(solution):
        _add_sheet(space, solution.problem, run, left)
        height = with_breadth(solution.problem, run.sheet).height + Fraction(run.sheet.width, 12)
        right, top = float(left + run.sheet.width), max(top, float(height))
        left += run.sheet.width * Fraction(11, 10)
    # Programs open the drawing at these extents.
    space.reset_extents((0, 0, 0), (right, top, 0))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (right, top, 0)
    out = io.StringIO()
    document.write(out)
    return out.getvalue().encode()
