"""A gnuplot script, as in section 4.4 of the thesis. Distinct sheets lie one above the other."""

from collections.abc import Iterator
from fractions import Fraction

from ..exact import Number, decimal
from ..model.solution import Solution
from . import wording
from .bars import with_breadth

_GAP = Fraction(1, 8)  # between sheets, as a share of a sheet's height


def _label(text: str, x: Number, y: Number, alignment: str) -> str:
    # Within single quotes gnuplot expands neither backquotes nor macros. It reads two quotes in a
    # row unreliably, so a typographic one takes their place.
    quoted = text.replace("'", "’").replace("\\", "⧵")
    return f"set label '{quoted}' at {decimal(x)},{decimal(y)} {alignment} front noenhanced"


def _rectangle(x: Number, y: Number, width: Number, height: Number, look: str) -> str:
    corners = f"from {decimal(x)},{decimal(y)} to {decimal(x + width)},{decimal(y + height)}"
    return f"set object rect {corners} {look}"


def _lines(solution: Solution) -> Iterator[str]:
    problem, runs = solution.problem, list(wording.runs(solution))
    yield from ("set encoding utf8", "set size ratio -1", "unset key")
    bottom: Number = 0
    top = problem.stock[0].height if problem.stock else 1
    for run in reversed(runs):
        sheet = with_breadth(problem, run.sheet)
        top, gap = bottom + sheet.height, sheet.height * (2 if run.noun == "bar" else _GAP)
        if len(solution.sheets) > 1:
            yield _rectangle(0, bottom, sheet.width, sheet.height, "fillstyle empty")
            yield _label(run.title, 0, top + Fraction(gap, 2), "left")
            top += gap
        for p in sheet.placements:
            yield _rectangle(p.x, bottom + p.y, p.width, p.height, 'fillcolor rgb "#87cefa"')
            name = (
                wording.owned_name(problem, p.type) if problem.items[p.type].name else str(p.type)
            )
            centre = p.x + Fraction(p.width, 2), bottom + p.y + Fraction(p.height, 2)
            yield _label(name, *centre, "center")
        bottom = top
    widths = [run.sheet.width for run in runs] or [s.width for s in problem.stock]
    yield f"set xrange [0:{decimal(max(widths, default=1))}]"
    yield f"set yrange [0:{decimal(top)}]"
    yield "plot -1"


def render(solution: Solution, _style: wording.Style) -> bytes:
    return "".join(f"{line}\n" for line in _lines(solution)).encode()
