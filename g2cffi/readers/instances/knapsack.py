"""The literature's instance files: a few header lines of numbers, then a row for each item."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ...exact import Number, exact, quoted
from ...limits import MAX_ITEM_ROWS
from ...model import Item, Problem, Stock
from ..source import Job, Source

_NUMBER = re.compile(r"[-+]?[0-9]{1,40}(\.[0-9]{0,40})?")
_HEADER = {"rows": 1, "total": 1, "sheet": 2}  # how many numbers each kind of line has
_WHAT = {
    "rows": "the number of item rows",
    "total": "the total number of items",
    "sheet": "the sheet's width and height",
}
_ALIASES = {"w": "width", "h": "height", "p": "profit", "value": "profit"}
_ALIASES |= dict.fromkeys(("c", "n", "d", "copies", "demand", "quantity", "qty"), "count")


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


class _Lines:
    """The lines that are not blank, as numbers."""

    def __init__(self, source: Source, remarks: bool = False) -> None:
        self.source, self.remarks, self.line = source, remarks, 0
        self.rest = self.words()

    def words(self) -> Iterator[tuple[int, list[str]]]:
        lines = enumerate(self.source.lines, 1)
        return ((number, words) for number, line in lines if (words := line.split()))

    def take(self, count: int, what: str) -> list[Number]:
        self.line, words = next(self.rest, (self.line + 1, []))
        if not words:
            raise self.source.error(self.line, f"the file ends where {what} should be")
        while self.remarks and len(words) > count and not _NUMBER.fullmatch(words[count]):
            del words[count:]
        for word in words:
            if not _NUMBER.fullmatch(word):
                cause = (
                    "is out of range" if word.isascii() and word.isdigit() else "is not a number"
                )
                raise self.source.error(self.line, f"{quoted(word)} {cause}")
        if len(words) != count:
            found = f"{len(words)} number{'s' * (len(words) != 1)}"
            raise self.source.error(self.line, f"expected {what}, found {found}")
        return [int(word) if word.isdigit() else exact(word, what) for word in words]

    def take_rows(self) -> int:
        (rows,) = self.take(1, _WHAT["rows"])
        if not isinstance(rows, int) or not 0 <= rows <= MAX_ITEM_ROWS:
            cause = f"must be a whole number up to the limit of {MAX_ITEM_ROWS}, not {rows}"
            raise self.source.error(self.line, f"{_WHAT['rows']} {cause}")
        return rows

    def take_stock(self, height_first: bool = False) -> Stock:
        size = self.take(2, _WHAT["sheet"])
        try:
            return Stock(*(reversed(size) if height_first else size))
        except InputError as error:
            raise self.source.error(self.line, f"the sheet's {error}") from None

    def take_items(self, rows: int, columns: list[str]) -> list[Item]:
        what = f"an item's {', '.join(columns[:-1])} and {columns[-1]}"
        items = []
        for _ in range(rows):
            values = dict(zip(columns, self.take(len(columns), what), strict=True))
            try:
                size = values["width"], values["height"]
                items.append(Item(*size, values.get("count", 1), values.get("profit")))
            except InputError as error:
                raise self.source.error(self.line, str(error)) from None
        return items


def _column_names(text: str) -> list[str]:
    names = [_ALIASES.get(name, name) for name in text.lower().replace(",", " ").split()]
    named = [name for name in names if name != "-"]
    if len(set(named)) < len(named) or not (
        {"width", "height"} <= set(named) <= {"width", "height", "count", "profit"}
    ):
        raise InputError(
            f"--columns: expected width, height and perhaps count, profit or -, not {quoted(text)}"
        )
    return names


def _read_header(lines: _Lines, layout: Layout) -> tuple[int, Stock, Number | None]:
    rows, total = 0, None
    for part in layout.header:
        if part == "rows":
            rows = lines.take_rows()
        elif part == "total":
            (total,) = lines.take(1, _WHAT[part])
        else:
            stock = lines.take_stock()
    return rows, stock, total


def _parse_knapsack(source: Source, shape: list[int]) -> Job:
    layout = next(
        (one for one in _LAYOUTS if shape[: len(one.header)] == [_HEADER[p] for p in one.header]),
        _THESIS,
    )
    widths = Counter(shape[len(layout.header) :])
    inferred = layout.short_columns if widths[3] > widths[4] else layout.columns
    columns = _column_names(source.wishes.columns or inferred)
    lines = _Lines(source)
    rows, stock, total = _read_header(lines, layout)
    items = lines.take_items(rows, columns)
    if extra := next(lines.rest, None):
        raise source.error(extra[0], f"more item rows than the {rows} announced")
    if total is not None and total != (found := sum(item.count for item in items)):
        raise source.error(lines.line, f"the counts add up to {found}, not the {total} announced")
    if not source.wishes.columns and (layout is not _THESIS or inferred != layout.columns):
        source.notify(f"read in {layout.name}, as {inferred}; --columns overrides")
    if layout is not _THESIS and items and not any(item.profit for item in items):
        source.notify("every profit is 0, which in this layout means the area")
        items = [Item(item.width, item.height, item.count) for item in items]
    return Job(Problem(items, stock))


def _parse_2bp(source: Source) -> Job:
    """Berkey and Wang's and Martello and Vigo's classes: several instances, with remarks."""
    columns = _column_names(source.wishes.columns or "height,width")
    lines = _Lines(source, remarks=True)
    last_line = max(number for number, _ in lines.words())
    problems = []
    while lines.line < last_line:
        lines.take(1, "the problem class")
        rows = lines.take_rows()
        lines.take(2, "the instance's two numbers")
        stock = lines.take_stock(height_first=True)
        problems.append(Problem(lines.take_items(rows, columns), stock, kind="bpp"))
    source.notify("read as .2bp: bin packing, with the height before the width")
    index = source.choose_instance(len(problems), "instances")
    return Job(problems[index], instances=len(problems))


def parse(source: Source) -> Job:
    start = [words for _, words in islice(_Lines(source).words(), 1000)]
    shape = [len(words) for words in start]
    if "PROBLEM" in " ".join(start[0]).upper() or shape[:5] == [1, 1, 2, 2, 2]:
        return _parse_2bp(source)
    return _parse_knapsack(source, shape)
