"""A list as rows of cells, whatever its format: all that its reader and its audit share."""

from typing import NamedTuple

PROSE = 9  # the level of a line of text: beneath every Markdown heading
MOST_COLUMNS = 200


class Row(NamedTuple):
    line: int
    cells: list[str]
    after_gap: bool = False
    level: int = 0  # of a title, where the format tells: 1 is the highest
    opens: bool = False  # the format says that a table starts here
    state: str = ""  # "hidden" or "struck out"
    bullet: int = 0  # how far an item of a list is indented, from 1

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def text(self) -> str:
        return ", ".join(filter(None, self.cells))


class Uncalculated(str):
    """A spreadsheet's formula that has no value."""


class Grid(NamedTuple):
    """A file's rows. The lines of a further worksheet or block count on from a round number."""

    file: str
    rows: list[Row]
    encoding: str = ""
    usual_mark: str | None = None  # the decimal mark that the kind of file implies
    may_shift: bool = False  # an empty cell leaves no trace
    worksheets: tuple[str, ...] = ()  # all that are not empty
    chosen: tuple[str, ...] = ()  # those that the rows are of
    instances: int = 1  # worksheets with a list
    mended: tuple[tuple[int, int, str, str], ...] = ()  # a line, a column, its old and new text
