"""Columns that state a constraint which the solver lacks."""

from collections import Counter

from .cells import Cells
from .vocabulary import key_of

_NONE = ("", "0", "-1", "0.0", "-1.0")


def refuse_constraints(cells: Cells) -> None:
    """Unless their values constrain nothing."""
    count = cells.columns.one("count")
    for column in cells.columns.each("refused"):
        key, uses = key_of(column.heading), Counter(column.cells)
        for row, text in zip(column.rows, column.cells, strict=True):
            if key == "nodeid":
                cause = "this is a plan of PackingSolver's, and not a list of parts"
            elif key == "stackid" and uses[text] > 1 and text not in ("", "-1"):
                cause = "a stack, whose rows are cut in their order, is not supported"
            elif key == "stackid" or text in _NONE or text == cells.cell(row, count):
                continue
            else:
                cause = "this constraint is not supported"
            raise cells.error(row, column, cause)
