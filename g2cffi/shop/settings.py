"""What a shop knows beside its stock: its unit, its tapes and its prices."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..exact import Number
from ..model import name_key
from ..model.job import Prices
from ..model.plant import Plant
from ..model.rules import PLANT_RULES
from ..quoting import quoted
from ..readers.lengths import MILLIMETRES
from ..readers.rule_options import GivenRules, as_option
from ..readers.tapes_and_prices import parse_bands, parse_prices
from .database import Books, Damage, from_text, to_text


def _get(books: Books, name: str) -> Any:
    row = books.execute("SELECT value FROM settings WHERE name = ?", [name]).fetchone()
    return row and row[0]


def _put(books: Books, name: str, value: object) -> None:
    if value is not None:
        books.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", [name, str(value)])


def unit_of(books: Books) -> str:
    if (unit := _get(books, "unit") or "") not in ("", *MILLIMETRES):
        raise Damage("its unit is not known")
    return unit


def settle_unit(books: Books, unit: str) -> str:
    """Returns the shop's unit, for lengths that come in this one. The first is kept, but only while
    no bare lengths are in the books, whose meaning it would decide."""
    if (own := unit_of(books)) or not unit:
        return own
    if books.execute("SELECT 1 FROM stock UNION SELECT 1 FROM tapes WHERE thickness").fetchone():
        raise InputError(
            f"these lengths are in {unit}, but the shop's have no unit; name theirs first, with "
            "g2cffi shop FILE set --unit U"
        )
    _put(books, "unit", unit)
    return unit


def _tapes(books: Books, column: str) -> dict[str, Number]:
    rows = books.execute(f"SELECT name, {column} FROM tapes ORDER BY name")
    return {str(name): value for name, text in rows if (value := from_text(text)) is not None}


def thicknesses_of(books: Books) -> dict[str, Number]:
    return _tapes(books, "thickness")


def prices_of(books: Books) -> Prices:
    cutting, cut, saw = (from_text(_get(books, name)) for name in ("cutting", "cut", "saw"))
    return Prices(cutting, cut, _tapes(books, "price"), _get(books, "credits_offcuts") == "1", saw)


def _put_tape(books: Books, name: str, column: str, value: Number) -> None:
    known = (own for (own,) in books.execute("SELECT name FROM tapes").fetchall())
    name = next((own for own in known if name_key(str(own)) == name_key(name)), storable(name))
    books.execute("INSERT OR IGNORE INTO tapes (name) VALUES (?)", [name])
    books.execute(f"UPDATE tapes SET {column} = ? WHERE name = ?", [to_text(value), name])


def replace_tapes(books: Books, thicknesses: Mapping[str, Number], prices: Prices) -> None:
    """All tapes and prices become these."""
    books.execute("DELETE FROM tapes")
    books.execute("DELETE FROM settings WHERE name IN ('cutting', 'cut', 'saw')")
    for column, values in (("thickness", thicknesses), ("price", prices.tapes)):
        for name, value in values.items():
            _put_tape(books, name, column, value)
    _put(books, "cutting", prices.cutting)
    _put(books, "cut", prices.cut)
    _put(books, "saw", prices.saw)
    _put(books, "credits_offcuts", int(prices.credits_offcuts))


def plant_of(books: Books) -> Plant:
    try:
        return Plant(**json.loads(_get(books, "plant") or "{}"))
    except (ValueError, TypeError) as error:
        raise Damage(error) from None


def change_plant(books: Books, options: Mapping[str, Any]) -> None:
    """`options` are by the names of Plant, as `read` takes them."""
    known = {rule.name: rule for rule in PLANT_RULES}
    if unknown := options.keys() - known.keys():
        raise InputError(f"{quoted(min(map(str, unknown)))} is not one of a plant's rules")
    given = GivenRules(
        {name: as_option(known[name], value) for name, value in options.items()}, None
    )
    for length in given.lengths:
        settle_unit(books, length.unit)
    plant = replace(plant_of(books), **given.in_unit(unit_of(books)))
    _put(books, "plant", json.dumps(plant.stated, default=str))


def storable(text: str) -> str:
    """A command line can hold bytes that are no letters."""
    return text.encode(errors="replace").decode()


def change(
    books: Books, unit: str, bands: list[str], prices: list[str], credits: bool | None
) -> None:
    if unit and unit_of(books) not in ("", unit):
        raise InputError(f"the shop's lengths are in {unit_of(books)}, and stay so")
    _put(books, "unit", unit or None)
    for name, band in parse_bands(bands, None).items():
        _put_tape(books, name, "thickness", band.in_unit(settle_unit(books, band.unit)))
    given = parse_prices(prices, False, None, unit_of(books))
    for name, price in given.tapes.items():
        _put_tape(books, name, "price", price)
    _put(books, "cutting", given.cutting)
    _put(books, "cut", given.cut)
    _put(books, "saw", given.saw)
    _put(books, "credits_offcuts", None if credits is None else int(credits))


def usual_rules_of(books: Books) -> dict[str, Any]:
    """The fields with which the page begins a new job."""
    try:
        return dict(json.loads(_get(books, "page") or "{}"))
    except (ValueError, TypeError) as error:
        raise Damage(error) from None


def keep_usual_rules(books: Books, fields: Mapping[str, Any]) -> None:
    _put(books, "page", json.dumps(fields))
