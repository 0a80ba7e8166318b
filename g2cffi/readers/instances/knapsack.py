"""The literature's instance files: a few header lines of numbers, then a row for each item."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from ...exact import Number
from ...model import Item, Problem, Stock
from ..source import Parsed, Source
from .numbers import WHAT, Lines, column_names

_CLASSES = 10  # of .2bp files
_HEADER = {"rows": 1, "total": 1, "sheet": 2}  # how many numbers each kind of line has


class Layout(NamedTuple):
    name: str
    header: tuple[str, ...]
    columns: str
    short_columns: str  # if rows have three numbers


_THESIS = Layout(
    "the thesis's layout", ("rows", "sheet"), "width,height,count,profit", "width,height,profit"
)
_LAYOUTS = (
    _THESIS,
    Layout(
        "the sheet-first layout",
        ("sheet", "rows"),
        "width,height,profit,count",
        "width,height,count",
    ),
    Layout(
        "the .ins layout",
        ("rows", "total", "sheet"),
        "width,height,profit,count",
        "width,height,count",
    ),
)


def _read_header(lines: Lines, layout: Layout) -> tuple[int, Stock, Number | None]:
    rows, total = 0, None
    for part in layout.header:
        if part == "rows":
            rows = lines.take_rows()
        elif part == "total":
            (total,) = lines.take(1, WHAT[part])
        else:
            stock = lines.take_stock()
    return rows, stock, total


def _parse_knapsack(source: Source, shape: list[int]) -> Parsed:
    layout = next(
        (one for one in _LAYOUTS if shape[: len(one.header)] == [_HEADER[p] for p in one.header]),
        _THESIS,
    )
    widths = Counter(shape[len(layout.header) :])
    inferred = layout.short_columns if widths[3] > widths[4] else layout.columns
    columns = column_names(source.read_options.columns or inferred)
    lines = Lines(source)
    rows, stock, total = _read_header(lines, layout)
    items = lines.take_items(rows, columns)
    lines.end_after(rows)
    if total is not None and total != (found := sum(item.count for item in items)):
        raise source.error(lines.line, f"the counts add up to {found}, not the {total} announced")
    if not source.read_options.columns and (layout is not _THESIS or inferred != layout.columns):
        source.notify(f"read in {layout.name}, as {inferred}; --columns overrides")
    if layout is not _THESIS and items and not any(item.profit for item in items):
        source.notify("every profit is 0, which in this layout means the area")
        items = [Item(item.width, item.height, item.count) for item in items]
    return Parsed(Problem(items, stock))


def _is_of_bars(start: list[list[str]]) -> bool:
    """A .2bp file without its remarks starts alike: a class, a number of rows, and then two more
    lines than that, before the next instance."""
    shape = [len(words) for words in start]
    rows = shape[2:]
    if shape[:2] != [1, 1] or 2 * sum(numbers > 2 for numbers in rows) >= len(rows):
        return False
    first, second = (int(w[0]) if w[0].isdecimal() and len(w[0]) < 10 else -1 for w in start[:2])
    fits_class = len(shape) == second + 4 or shape[second + 4 : second + 6] == [1, 1]
    seems_class = 0 < first <= _CLASSES and first != len(shape) - 2 and second + 3 <= len(shape)
    return not ((fits_class or seems_class) and shape[2:5] == [2, 2, 2])


def parse(source: Source) -> Parsed:
    start = [words for _, words in islice(Lines(source).words(), 1000)]
    shape = [len(words) for words in start]
    if _is_of_bars(start) and not source.read_options.columns:
        from . import bpplib

        return bpplib.parse(source, Counter(shape[2:]).most_common(1)[0][0] == 2)
    if "PROBLEM" in " ".join(start[0]).upper() or shape[:5] == [1, 1, 2, 2, 2]:
        from . import classes

        return classes.parse(source)
    if shape[:3] == [1, 2, 6] and not source.read_options.columns:
        from . import packlib

        return packlib.parse(source)
    return _parse_knapsack(source, shape)
