"""A bar is one unit high, which no drawing can show."""

from dataclasses import replace
from fractions import Fraction

from ..exact import Number
from ..model import Problem
from ..model.sheets import Sheet

_USUAL_BREADTH = Fraction(1, 40)  # of its length


def with_breadth(problem: Problem, sheet: Sheet, breadth: Number | None = None) -> Sheet:
    """A bar as broad as asked, or else as its section. Any other sheet stays as it is."""
    if not problem.stock[sheet.stock].linear:
        return sheet
    sections = (problem.items[p.type].section for p in sheet.placements[:1])
    height = breadth or next(sections, None) or sheet.width * _USUAL_BREADTH
    return replace(
        sheet,
        height=height,
        placements=tuple(p._replace(height=height) for p in sheet.placements),
        cuts=tuple(cut._replace(height=height) for cut in sheet.cuts),
        offcuts=tuple(offcut._replace(height=height) for offcut in sheet.offcuts),
    )
