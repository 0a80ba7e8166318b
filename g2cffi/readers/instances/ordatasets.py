"""The JSON of the OR-Datasets collection: Objects are stock, and Length runs along x."""

from ...errors import InputError, at
from ...model import Item, Problem, Stock
from ..json_values import Fields, load_json
from ..source import Job, Source


def _item(fields: Fields) -> Item:
    demand = fields.number("Demand", 1)
    if fields.number("DemandMax", demand) != demand:
        raise InputError(f'{fields.place}: a range of demands ("DemandMax") is not supported')
    values = fields.number("Length"), fields.number("Height"), demand, fields.number("Value", None)
    with at(fields.place):
        return Item(*values)


def _stock(fields: Fields) -> Stock:
    if fields.values.get("Defects"):
        raise InputError(f"{fields.place}: defects are not supported")
    size = fields.number("Length"), fields.number("Height")
    values = *size, fields.number("Stock", None), fields.number("Cost", None)
    with at(fields.place):
        return Stock(*values)


def parse(source: Source) -> Job:
    root = load_json(source)
    items = [_item(fields) for fields in root.objects("Items")]
    stock = [_stock(fields) for fields in root.objects("Objects")]
    source.notify("read as OR-Datasets JSON")
    with at(source.name):
        return Job(Problem(items, stock))
