"""What a transaction changed in the stock, the tapes and the prices, so that it can be reversed."""

from typing import Any

from ..errors import BookingError, InputError
from . import rack, settings
from .database import Books

# With the key of each, which is its first column. A row comes after those that it refers to.
_TABLES = {"settings": "name", "tapes": "name", "materials": "id", "stock": "id"}

Snapshot = dict[tuple[str, Any], list[Any]]
Change = list[Any]  # the table, the key, and the row before and after; None where there is none


def snapshot(books: Books) -> Snapshot:
    return {
        (table, row[0]): list(row)
        for table in _TABLES
        for row in books.execute(f"SELECT * FROM {table}")
    }


def since(before: Snapshot, books: Books) -> list[Change]:
    after = snapshot(books)
    pairs = ((key, before.get(key), after.get(key)) for key in before | after)
    return [[*key, old, new] for key, old, new in pairs if old != new]


def _is_change(change: Any) -> bool:
    if not (isinstance(change, list) and len(change) == 4 and change[0] in list(_TABLES)):
        return False
    return isinstance(change[1], str | int) and isinstance(change[2], list | None)


def reverse(books: Books, changes: list[Change]) -> None:
    if not all(map(_is_change, changes)):
        raise InputError("these are no changes of a shop")
    now = snapshot(books)
    if any(now.get((table, key)) != new for table, key, _, new in changes):
        raise BookingError("the same stock has been changed or booked since")
    books.execute("PRAGMA defer_foreign_keys = ON")
    for table, key, old, _ in changes:
        books.execute(f"DELETE FROM {table} WHERE {_TABLES[table]} = ?", [key])
        if old:
            books.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(old))})", old)
    if books.execute("PRAGMA foreign_key_check").fetchone():
        raise BookingError("a later change or booking needs that stock")
    # Reading it all refuses any value that the books cannot hold.
    rack.stock_of(books, "1")
    settings.unit_of(books)
    settings.thicknesses_of(books)
    settings.prices_of(books)
