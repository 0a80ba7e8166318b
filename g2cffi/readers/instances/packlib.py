"""2DPackLib's .ins2D: the number of rows; W H; then id, w, h, demand, most copies and profit."""

from ...errors import InputError
from ...exact import Number
from ...model import Item, Problem
from ..source import Job, Source
from .numbers import Lines

_ROW = "an item's id, width, height, demand, most copies and profit"


def _count(demand: Number, most: Number, kind: str) -> Number:
    """A file has 0 for the one that its problem does not use."""
    if kind == "bpp":
        return demand or most
    if most and demand not in (0, most):
        raise InputError(
            "a knapsack with a least demand is not supported; --problem bpp cuts the demand"
        )
    return most or demand


def parse(source: Source) -> Job:
    lines = Lines(source)
    count = lines.take_rows()
    line, sheet = list(zip(range(2), lines.words(), strict=False))[1][1]
    if sheet[1] == "-1":
        raise source.error(
            line, "a sheet's height of -1 means strip packing, which is not supported"
        )
    stock = lines.take_stock()
    rows = [(lines.take(6, _ROW), lines.line) for _ in range(count)]
    if extra := next(lines.rest, None):
        raise source.error(extra[0], f"more item rows than the {count} announced")
    profitable = any(row[5] for row, _ in rows)
    kind = source.wishes.kind or ("kp" if profitable else "bpp")
    items = []
    for (_, width, height, demand, most, profit), line in rows:
        try:
            items.append(
                Item(width, height, _count(demand, most, kind), profit if profitable else None)
            )
        except InputError as error:
            raise source.error(line, str(error)) from None
    source.notify("read as .ins2D" + ", with no profits, so each is the area" * (not profitable))
    return Job(Problem(items, stock, kind=kind))
