"""opcut's JSON: `panels` are the stock and `items` the parts, each one copy under its name."""

from collections.abc import Iterator

from ...errors import at
from ...model import Item, Problem, Stock
from ..json_values import Fields
from ..source import Parsed, Source


def _named(root: Fields, name: str) -> Iterator[tuple[str, Fields]]:
    for key, value in root.get(name, dict, "an object").items():
        yield key, Fields(value, f"{root.place}: {name}")


def parse(source: Source, root: Fields) -> Parsed:
    items, stock = [], []
    for name, fields in _named(root, "items"):
        size = fields.number("width"), fields.number("height")
        rotate = fields.get("can_rotate", bool, "true or false", None)
        with at(fields.place):
            items.append(Item(*size, rotate=rotate, name=name))
    for _, fields in _named(root, "panels"):
        size = fields.number("width"), fields.number("height")
        with at(fields.place):
            stock.append(Stock(*size, 1))
    source.notify("read as opcut's JSON")
    kerf = root.number("cut_width", 0)
    with at(source.name):
        return Parsed(Problem(items, stock, kind="bpp", kerf=kerf), is_cut_list=True)
