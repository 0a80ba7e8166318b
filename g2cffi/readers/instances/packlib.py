"""2DPackLib's .ins2D: the number of rows; W H; then id, w, h, demand, most copies and profit."""

from itertools import islice

from ...errors import InputError
from ...exact import Number
from ...model import Item, Problem, Stock
from ..source import Parsed, Source
from .numbers import WHAT, Lines

_ROW = "an item's id, width, height, demand, most copies and profit"


def _count(demand: Number, most: Number, kind: str) -> Number:
    """A file has 0 for the one that its problem does not use."""
    if kind != "kp":
        return demand or most
    if most and demand not in (0, most):
        raise InputError(
            "a knapsack with a least demand is not supported; --problem bpp cuts the demand"
        )
    return most or demand


def parse(source: Source) -> Parsed:
    lines = Lines(source)
    count = lines.take_rows()
    is_strip = list(islice(lines.words(), 2))[1][1][1] == "-1"
    if is_strip:
        if source.read_options.kind not in (None, "spp") and not source.read_options.gives_stock:
            raise source.error(lines.line + 1, "a sheet's height of -1 is only for --problem spp")
        width, _ = lines.take(2, WHAT["sheet"])
        with lines.at_line("the strip's "):
            stock = Stock(width, width)
    else:
        stock = lines.take_stock()
    rows = [(lines.take(6, _ROW), lines.line) for _ in range(count)]
    lines.end_after(count)
    profitable = any(row[5] for row, _ in rows)
    of_sheets = "kp" if profitable else "bpp"
    kind = source.read_options.kind or ("spp" if is_strip else of_sheets)
    items = []
    for (_, width, height, demand, most, profit), line in rows:
        try:
            items.append(
                Item(width, height, _count(demand, most, kind), profit if profitable else None)
            )
        except InputError as error:
            raise source.error(line, str(error)) from None
    remark = "" if profitable else ", with no profits, so each is the area"
    source.notify(f"read as .ins2D{remark}")
    return Parsed(Problem(items, stock, kind=kind))
