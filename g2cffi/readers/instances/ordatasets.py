"""The JSON of the OR-Datasets collection: Objects are stock, and Length runs along x."""

from ...errors import InputError, at
from ...model import Item, Problem, Stock
from ..json_values import Fields
from ..source import Parsed, Source


def _item(fields: Fields) -> Item:
    """With a "DemandMax", "Demand" is the least number of copies."""
    least = fields.number("Demand", 1)
    most = fields.number("DemandMax", least)
    if least not in (0, most):
        cause = 'a least "Demand" above 0 with another "DemandMax" is not supported'
        raise InputError(f"{fields.place}: {cause}")
    values = fields.number("Length"), fields.number("Height"), most, fields.number("Value", None)
    with at(fields.place):
        return Item(*values)


def _stock(fields: Fields) -> Stock:
    if fields.values.get("Defects"):
        raise InputError(f"{fields.place}: defects are not read from this format")
    size = fields.number("Length"), fields.number("Height")
    values = *size, fields.number("Stock", None), fields.number("Cost", None)
    with at(fields.place):
        return Stock(*values)


def parse(source: Source, root: Fields) -> Parsed:
    items = [_item(fields) for fields in root.objects("Items")]
    stock = [_stock(fields) for fields in root.objects("Objects")]
    source.notify("read as OR-Datasets JSON")
    if source.read_options.kind == "bpp" and any(
        f.values.get("DemandMax") for f in root.objects("Items")
    ):
        source.notify('bin packing cuts all copies, up to "DemandMax"')
    with at(source.name):
        return Parsed(Problem(items, stock))
