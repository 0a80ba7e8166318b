"""Text whose cells are parted by a separator, as in CSV."""

import csv
import re
from collections.abc import Iterator

from ....grid import Row
from ...source import Source

SEPARATORS = ",;\t| "


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """As a quote does that is never closed."""
    numbers = rf"\n.*\d\W*{re.escape(separator)}\W*\d"
    return any("\n" in c and c.count(separator) > 1 and re.search(numbers, c) for c in cells)


def delimited_rows(source: Source, separator: str) -> Iterator[Row]:
    """The rows that are not empty."""
    lines = map("{}\n".format, source.lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    line, after_gap = 1, False
    try:
        for cells in reader:
            spans_lines = reader.line_num > line
            if spans_lines and _swallows_rows(cells, separator):
                raise source.error(line, "a quote is opened here and runs on over other rows")
            if filled := any(stripped := list(map(str.strip, cells))):
                yield Row._make((line, stripped, after_gap, 0, False, "", 0))  # the quickest way
            line, after_gap = reader.line_num + 1, not filled
    except csv.Error as error:
        raise source.error(line, f"not valid CSV: {error}") from None
