"""BPPLIB's files: the number of rows; the bar's length; then a length, and perhaps its count."""

from ...model import Item, Problem, Stock
from ..source import Parsed, Source
from .numbers import Lines


def parse(source: Source, has_counts: bool) -> Parsed:
    lines = Lines(source)
    rows = lines.take_rows()
    what = "an item's length and count" if has_counts else "an item's length"
    (length,) = lines.take(1, "the bar's length")
    with lines.at_line("the bar's "):
        bar = Stock(length, linear=True)
    items = []
    for _ in range(rows):
        length, *count = lines.take(1 + has_counts, what)
        with lines.at_line():
            items.append(Item(length, 1, *count, linear=True))
    lines.end_after(rows)
    source.notify(f"read as BPPLIB's bars, with {what} in each row")
    return Parsed(Problem(items, bar, kind="bpp"))
