"""Rows of cells, and those of delimited text."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..patterns import lazy
from ..source import Source

SEPARATORS = ",;\t| "
PROSE = 9  # the level of a line of text: beneath every Markdown heading

_NUMERIC = lazy(r"[~≈±+(-]?\s*[.,]?[\d¼-¾⅐-⅞]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    after_gap: bool = False
    level: int = 0  # of a title, where the format tells: 1 is the highest
    opens: bool = False  # the format says that a table starts here
    state: str = ""  # "hidden" or "struck out"

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def text(self) -> str:
        return ", ".join(filter(None, self.cells))


class Uncalculated(str):
    """A spreadsheet's formula that has no value."""


def is_numeric(text: str) -> bool:
    """Whether it starts as a number does."""
    return text[:1].isdigit() or bool(_NUMERIC.match(text))


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """As a quote does that is never closed."""
    numbers = rf"\n.*\d\W*{re.escape(separator)}\W*\d"
    return any("\n" in c and c.count(separator) > 1 and re.search(numbers, c) for c in cells)


def delimited_rows(source: Source, separator: str) -> Iterator[Row]:
    """The rows that are not empty."""
    lines = (line + "\n" for line in source.lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    line, after_gap = 1, False
    try:
        for cells in reader:
            spans_lines = reader.line_num > line
            if spans_lines and _swallows_rows(cells, separator):
                raise source.error(line, "a quote is opened here and runs on over other rows")
            if filled := any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped, after_gap)
            line, after_gap = reader.line_num + 1, not filled
    except csv.Error as error:
        raise source.error(line, f"not valid CSV: {error}") from None
