"""A shop's stock, as a list that can be imported again, and as JSON."""

import csv
import io

from ..exact import Number
from ..model import Stock
from ..model.rules import MATERIAL_RULES, Kind
from .csv_parts import as_text
from .json_plan import fields_of, list_of
from .offcuts import defects_text, exact_text


def _cell(value: Number | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else exact_text(value)


def _row(stock: Stock) -> list[str]:
    trim = stock.trim or ()
    return [
        as_text(stock.material),
        *map(
            _cell, (stock.width, stock.section if stock.linear else stock.height, stock.thickness)
        ),
        *map(_cell, (stock.count, stock.price, stock.kerf)),
        ":".join(map(_cell, trim if len(set(trim)) > 1 else trim[:1])),
        _cell(stock.grain),
        "bar" if stock.linear else "sheet",
        str(stock.id) if stock.offcut else "",
    ]


def as_csv(stock: list[Stock], unit: str) -> str:
    out, of = io.StringIO(), f" ({unit})" if unit else ""
    headings = ["Material", f"Length{of}", f"Width{of}", f"Thickness{of}", "Quantity", "Cost"]
    headings += [f"Kerf{of}", f"Trim{of}", "Grain", "Type", "Offcut"]
    rows = [headings, *map(_row, stock)]
    rare = {f"Defects{of}": [defects_text(row.defects) for row in stock]}
    for rule in MATERIAL_RULES:
        heading = rule.name.replace("_", " ").capitalize() + of * (rule.kind is Kind.LENGTH)
        rare[heading] = [_cell(getattr(row, rule.name)) for row in stock]
    for heading, cells in rare.items():
        if any(cells):
            rows = [[*row, cell] for row, cell in zip(rows, [heading, *cells], strict=True)]
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _fields(row: Stock) -> dict[str, object]:
    named = ("id", "material", "thickness", "width", "height", "count")
    fields: dict[str, object] = {name: getattr(row, name) for name in named}
    fields |= {"cost": row.price, "offcut": row.offcut}
    own = {name: getattr(row, name) for name in ("section", "kerf", "trim", "grain")}
    fields |= {"linear": True} if row.linear else {}
    fields |= {"defects": row.defects} if row.defects else {}
    return (
        fields | {name: value for name, value in own.items() if value is not None} | row.plant_rules
    )


def as_json(stock: list[Stock], unit: str) -> str:
    rows = list_of((f"{{{fields_of(_fields(row))}}}" for row in stock), "  ")
    return f'{{{fields_of({"unit": unit or None})},\n "stock": {rows}}}\n'
