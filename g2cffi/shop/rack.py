"""The stock in a shop's books: boards and bars by their count, and offcuts one by one."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any

from .. import limits
from ..errors import BookingError, InputError
from ..model import Item, Stock, material_key
from ..model.names import stored_material
from ..model.rules import MATERIAL_RULES
from ..quoting import quoted
from ..readers.given_stock import GivenRow
from .database import Books, Damage, from_text, to_text
from .settings import settle_unit

_MOST_OFFCUTS_IN_A_ROW = 10_000
_COLUMNS_OF_RULES = ("kerf", "trim", "grain")
ON_THE_RACK = "(count > 0 OR NOT (offcut OR defects IS NOT NULL))"


def _stock(*size: Any, **material: Any) -> Stock:
    try:
        return Stock(*size, **material)
    except InputError as error:
        raise Damage(error) from None


def _defects_in(text: str) -> list[list[Any]]:
    return [list(map(from_text, defect.split())) for defect in str(text).split(";")]


def _defects_text(row: Stock) -> str | None:
    return ";".join(" ".join(map(str, defect)) for defect in row.defects) or None


def _plant_rules_in(text: str | None) -> dict[str, Any]:
    try:
        stated = json.loads(text or "{}")
        return {rule.name: stated[rule.name] for rule in MATERIAL_RULES if rule.name in stated}
    except (ValueError, TypeError) as error:
        raise Damage(error) from None


def _put_plant_rules(books: Books, material: int, rules: dict[str, Any]) -> None:
    text = json.dumps(rules, default=str) if rules else None
    books.execute("UPDATE materials SET plant_rules = ? WHERE id = ?", [text, material])


def materials_of(books: Books) -> dict[int, dict[str, Any]]:
    """By their number, as arguments of Stock."""
    rows = books.execute(
        "SELECT id, name, thickness, section, linear, kerf, trim, grain, plant_rules FROM materials"
    )
    return {
        number: {
            "material": stored_material(str(name)),
            "thickness": from_text(thickness),
            "section": from_text(section),
            "linear": linear,
            "kerf": from_text(kerf),
            "trim": trim and [from_text(side) for side in str(trim).split()],
            "grain": grain,
            **_plant_rules_in(plant_rules),
        }
        for number, name, thickness, section, linear, kerf, trim, grain, plant_rules in rows
    }


def sample_of(material: dict[str, Any]) -> Stock:
    return _stock(1, 1, **material)


def stock_of(books: Books, where: str = ON_THE_RACK, values: Iterable[Any] = ()) -> list[Stock]:
    materials, number_in = materials_of(books), cache(from_text)
    columns = "id, material, width, height, count, price, offcut, defects"
    stock = []
    for number, material, width, height, count, price, offcut, defects in books.execute(
        f"SELECT {columns} FROM stock WHERE {where} ORDER BY id", list(values)
    ):
        if material not in materials:
            raise Damage(f"stock {number} has no material")
        size = number_in(width), number_in(height), count, number_in(price)
        own = {"offcut": offcut, "id": number, "defects": _defects_in(defects) if defects else ()}
        stock.append(_stock(*size, **materials[material], **own))
    return stock


def one_of_each(books: Books) -> list[Stock]:
    """The oldest board of each material, or else its oldest offcut."""
    first = "SELECT coalesce(min(CASE WHEN offcut THEN NULL ELSE id END), min(id)) FROM stock"
    return stock_of(books, f"id IN ({first} GROUP BY material)")


class Materials:
    """Finds a material's number by its key, and enters those that are new."""

    def __init__(self, books: Books) -> None:
        self.books = books
        self.numbers = {material_key(sample_of(m)): n for n, m in materials_of(books).items()}

    def number_of(self, board: Item | Stock) -> int:
        if (key := material_key(board)) not in self.numbers:
            gauge = to_text(board.thickness), to_text(board.section)
            self.numbers[key] = _insert(
                self.books,
                "materials (name, thickness, section, linear)",
                [board.material, *gauge, board.linear],
            )
        return self.numbers[key]


def _insert(books: Books, table: str, values: list[Any]) -> int:
    marks = ", ".join("?" * len(values))
    return books.execute(f"INSERT INTO {table} VALUES ({marks})", values).lastrowid or 0


def in_unit(row: Stock, unit: str, wanted: str) -> Stock:
    return GivenRow(row, (unit, unit)).in_unit(wanted) if wanted else row


def _rules_of(row: Stock) -> dict[str, Any]:
    trim = row.trim and " ".join(map(str, row.trim))
    return {"kerf": to_text(row.kerf), "trim": trim, "grain": row.grain}


def _keep_rules(books: Books, materials: Materials, rows: list[Stock]) -> None:
    """A later list overrides what an earlier one said of a material."""
    said: dict[tuple[int, str], Any] = {}
    for row in (row for row in rows if row.has_rules):
        for name, value in (_rules_of(row) | row.plant_rules).items():
            if (
                value is not None
                and said.setdefault((materials.number_of(row), name), value) != value
            ):
                cause = f"differ in their {name}, but a material has one"
                raise InputError(f"the rows of stock of {quoted(row.material)} {cause}")
    for (number, name), value in said.items():
        if name in _COLUMNS_OF_RULES:
            books.execute(f"UPDATE materials SET {name} = ? WHERE id = ?", [value, number])
        else:
            (known,) = books.execute("SELECT plant_rules FROM materials WHERE id = ?", [number])
            _put_plant_rules(books, number, _plant_rules_in(*known) | {name: value})


def add_offcut(
    books: Books,
    material: int,
    row: Stock,
    origin: tuple[str, int, int] | tuple[None, None, None] = (None, None, None),
) -> int:
    """It keeps its number unless that has been given out. `origin` is a job, sheet and place."""
    is_taken = books.execute("SELECT 1 FROM stock WHERE id = ?", [row.id]).fetchone()
    size = to_text(row.width), to_text(row.height)
    return _insert(
        books,
        "stock (id, material, width, height, count, price, offcut, origin, sheet, place, defects)",
        [None if is_taken else row.id, material, *size, 1, "0", True, *origin, _defects_text(row)],
    )


def _add_board(books: Books, material: int, row: Stock) -> int:
    """Counts of one size add up, and the latest price holds. A row without a count leaves the
    count as it is."""
    size = [material, to_text(row.width), to_text(row.height)]
    same = "material = ? AND width = ? AND height = ? AND NOT offcut AND defects IS NULL"
    known = (
        not row.defects
        and books.execute(f"SELECT id, count FROM stock WHERE {same}", size).fetchone()
    )
    price = to_text(row.price)
    if not known:
        table = "stock (material, width, height, count, price, offcut, defects)"
        return _insert(books, table, [*size, row.count, price, False, _defects_text(row)])
    count = None if known[1] is None else known[1] + (row.count or 0)
    if (count or 0) > limits.MAX_COUNT:
        raise InputError(f"stock {known[0]} would have more than the limit of {limits.MAX_COUNT}")
    books.execute(
        "UPDATE stock SET count = ?, price = coalesce(?, price) WHERE id = ?",
        [count, price, known[0]],
    )
    return int(known[0])


def _pieces(row: Stock) -> list[Stock]:
    """An offcut is a real piece, so several of one size become a row each."""
    if not (row.offcut or (row.cost == 0 and row.count)):
        return [row]
    if (count := 1 if row.count is None else row.count) > _MOST_OFFCUTS_IN_A_ROW:
        raise InputError(f"a row has more than the limit of {_MOST_OFFCUTS_IN_A_ROW} offcuts")
    if row.offcut and row.count == 1 and not row.cost:
        return [row]
    return [replace(row, count=1, cost=0, offcut=True, id=row.id if count == 1 else None)] * count


def is_same(ours: Stock, theirs: Stock) -> bool:
    """Whether they are alike as pieces of a material."""
    is_as_large = (ours.width, ours.height) == (theirs.width, theirs.height)
    is_alike = ours.defects == theirs.defects and material_key(ours) == material_key(theirs)
    return is_as_large and is_alike


def _is_on_the_books(books: Books, row: Stock) -> bool:
    """A numbered offcut is one real piece, however often a list names it."""
    if not row.offcut or row.id is None:
        return False
    return any(is_same(own, row) for own in stock_of(books, "id = ? AND offcut", [row.id]))


def add(books: Books, stock: list[Stock], unit: str) -> list[Stock]:
    own, materials = settle_unit(books, unit), Materials(books)
    rows = [piece for row in stock for piece in _pieces(in_unit(row, unit, own))]
    _keep_rules(books, materials, rows)
    rows = [row for row in rows if not _is_on_the_books(books, row)]
    numbers: dict[int, int] = {}
    # Offcuts that bring a number come first, or another row might be given it.
    for at in sorted(range(len(rows)), key=lambda at: not (rows[at].offcut and rows[at].id)):
        enter = add_offcut if rows[at].offcut else _add_board
        numbers[at] = enter(books, materials.number_of(rows[at]), rows[at])
    return [
        row if row.id == numbers[at] else replace(row, id=numbers[at])
        for at, row in enumerate(rows)
    ]


def remove(books: Books, number: int, count: int | None) -> None:
    is_number = 0 <= number <= limits.MAX_PROFIT
    if not (found := is_number and stock_of(books, f"id = ? AND {ON_THE_RACK}", [number])):
        raise BookingError(f"the shop has no stock with the number {number}")
    if (on_hand := found[0].count) is None:
        raise BookingError(f"stock {number} is not counted, so none can be taken off")
    if count is not None and not 0 <= count <= on_hand:
        raise BookingError(f"stock {number} has {on_hand}, so {count} cannot be taken off")
    left = 0 if count is None else on_hand - count
    books.execute("UPDATE stock SET count = ? WHERE id = ?", [left, number])


def correct(books: Books, number: int, row: Stock) -> None:
    """Puts a row in the place of another. Where it joins another material, that keeps the rules
    which were not changed here."""
    materials, (before,) = Materials(books), stock_of(books, "id = ?", [number])
    is_joining = (
        material_key(row) != material_key(before) and material_key(row) in materials.numbers
    )
    material = materials.number_of(row)
    if is_joining:
        theirs = sample_of(materials_of(books)[material])
        names = (*_COLUMNS_OF_RULES, *(rule.name for rule in MATERIAL_RULES))
        unchanged = (name for name in names if getattr(row, name) == getattr(before, name))
        row = replace(row, **{name: getattr(theirs, name) for name in unchanged})
    size = to_text(row.width), to_text(row.height)
    books.execute(
        "UPDATE stock SET material = ?, width = ?, height = ?, count = ?, price = ? WHERE id = ?",
        [material, *size, row.count, to_text(row.price), number],
    )
    books.execute("UPDATE stock SET defects = ? WHERE id = ?", [_defects_text(row), number])
    books.execute(
        "UPDATE materials SET kerf = ?, trim = ?, grain = ? WHERE id = ?",
        [*_rules_of(row).values(), material],
    )
    _put_plant_rules(books, material, row.plant_rules)


def discard(books: Books, number: int) -> None:
    """A row that a booking has moved stays, with none left, so that the booking can be undone."""
    books.execute("UPDATE stock SET count = 0 WHERE id = ?", [number])
    is_moved = "EXISTS (SELECT 1 FROM moves WHERE stock = id)"
    books.execute(f"DELETE FROM stock WHERE id = ? AND NOT {is_moved}", [number])
