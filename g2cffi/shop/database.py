"""The shop's file: its schema, its migrations, and the one way into it.

SQLite's journal makes a transaction whole or nothing, whenever the process or the disk fails. A
writer takes its lock before it reads, so what it has read cannot change before it commits.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from ..errors import InputError
from ..exact import Number, exact
from ..quoting import printable

Books = sqlite3.Connection
Mode = Literal["read", "write", "create"]

_APPLICATION_ID = 0x67327368  # "g2sh"
_PATIENCE = 30  # seconds to wait for another program's transaction

# Entry n takes a file from version n to n + 1. A released entry never changes: add another.
# Lengths and money are text such as "16/5", as SQLite has no exact fractions.
_MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        """CREATE TABLE materials (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, thickness TEXT, section TEXT,
            linear INTEGER NOT NULL, kerf TEXT, trim TEXT, grain INTEGER)""",
        # A count of NULL is unlimited. An offcut is one row, whose id is its number. Its origin is
        # the job that left it, and its place among that job's offcuts.
        """CREATE TABLE stock (
            id INTEGER PRIMARY KEY AUTOINCREMENT, material INTEGER NOT NULL REFERENCES materials,
            width TEXT NOT NULL, height TEXT NOT NULL, count INTEGER CHECK (count >= 0),
            price TEXT, offcut INTEGER NOT NULL, origin TEXT, place INTEGER)""",
        "CREATE INDEX stock_by_material ON stock (material)",
        "CREATE INDEX stock_by_origin ON stock (origin, place)",
        "CREATE TABLE tapes (name TEXT PRIMARY KEY, thickness TEXT, price TEXT)",
        "CREATE TABLE bookings (job TEXT PRIMARY KEY, name TEXT NOT NULL, time TEXT NOT NULL)",
        """CREATE TABLE moves (
            job TEXT NOT NULL REFERENCES bookings ON DELETE CASCADE,
            stock INTEGER NOT NULL REFERENCES stock, change INTEGER NOT NULL,
            PRIMARY KEY (job, stock))""",
    ),
    # Four numbers for each. A row with defects is one real sheet.
    ("ALTER TABLE stock ADD COLUMN defects TEXT",),
    (
        # A material's own rules of a plant, as a JSON object by their names.
        "ALTER TABLE materials ADD COLUMN plant_rules TEXT",
        # Of its origin. An offcut's place is then that among this sheet's offcuts.
        "ALTER TABLE stock ADD COLUMN sheet INTEGER",
        # All plans of a job share `first_id`. `sheets` are numbers such as "1-5,8", or NULL for
        # all of the first revision. `digest` tells them from others that bear those numbers.
        """CREATE TABLE numbered_bookings (
            number INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL, first_id TEXT NOT NULL,
            name TEXT NOT NULL, time TEXT NOT NULL, sheets TEXT, digest TEXT)""",
        """CREATE TABLE numbered_moves (
            booking INTEGER NOT NULL REFERENCES numbered_bookings ON DELETE CASCADE,
            stock INTEGER NOT NULL REFERENCES stock, change INTEGER NOT NULL,
            PRIMARY KEY (booking, stock))""",
        """INSERT INTO numbered_bookings (job, first_id, name, time)
            SELECT job, job, name, time FROM bookings ORDER BY rowid""",
        """INSERT INTO numbered_moves
            SELECT number, stock, change FROM moves JOIN numbered_bookings USING (job)""",
        "DROP TABLE moves",
        "DROP TABLE bookings",
        "ALTER TABLE numbered_bookings RENAME TO bookings",
        "ALTER TABLE numbered_moves RENAME TO moves",
    ),
)


class Damage(Exception):
    """A value in the file that this program cannot have written."""


def to_text(number: Number | None) -> str | None:
    return None if number is None else str(number)


def from_text(text: Any) -> Number | None:
    try:
        return None if text is None else exact(text, "a value")
    except InputError as error:
        raise Damage(error) from None


def _pragma(books: Books, name: str) -> Any:
    return books.execute(f"PRAGMA {name}").fetchone()[0]


def _version(books: Books, name: str, may_be_new: bool) -> int:
    is_empty = not books.execute("SELECT 1 FROM sqlite_master").fetchone()
    version: int = _pragma(books, "user_version")
    if is_empty and not version:
        if not may_be_new:
            raise _no_shop(name)
        return 0
    if _pragma(books, "application_id") != _APPLICATION_ID or version < 1:
        raise InputError(f"{name}: it is another program's database, and not a shop")
    if version > len(_MIGRATIONS):
        raise InputError(f"{name}: its format, {version}, is newer than this version of g2cffi")
    if (verdict := _pragma(books, "integrity_check(1)")) != "ok":
        raise Damage(verdict)
    return version


def _migrate(books: Books, version: int) -> None:
    for statement in (statement for step in _MIGRATIONS[version:] for statement in step):
        books.execute(statement)
    if version < len(_MIGRATIONS):
        books.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        books.execute(f"PRAGMA user_version = {len(_MIGRATIONS)}")


@contextmanager
def _readable(books: Books, version: int) -> Iterator[Books]:
    """An older file is migrated in a copy, so that a reader needs no right to write."""
    if version == len(_MIGRATIONS):
        yield books
        return
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
        books.backup(copy)
        _migrate(copy, version)
        yield copy


def _no_shop(name: str) -> InputError:
    return InputError(f"{name}: there is no such shop; g2cffi shop FILE import LIST makes one")


def _cause(error: Exception, waited: float) -> str:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        if waited < 1:  # SQLite does not wait where that could never end
            return "another program is using it"
        return f"another program has held it for {waited:.0f} s"
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY):
        return f"cannot write it: {error}"
    if code == sqlite3.SQLITE_CANTOPEN:
        return f"cannot open it: {error}"
    return f"it is damaged, or not a shop: {printable(str(error))[:200]}"


@contextmanager
def transaction(path: str, mode: Mode = "read", name: str | None = None) -> Iterator[Books]:
    """An older file is migrated only by a write. Errors call the file `name`, if its path would
    mean nothing to the user."""
    name = name or printable(path)
    if not path or "\0" in path or (mode != "create" and not os.path.exists(path)):
        raise _no_shop(name)
    # Even a read opens it for writing where it can, to roll back what a killed process has left.
    address = f"{Path(path).absolute().as_uri()}?mode={'rwc' if mode == 'create' else 'rw'}"
    started = time.monotonic()
    try:
        with closing(sqlite3.connect(address, _PATIENCE, isolation_level=None, uri=True)) as books:
            books.execute("PRAGMA foreign_keys = ON")
            books.execute("PRAGMA synchronous = EXTRA")
            books.execute("BEGIN" if mode == "read" else "BEGIN IMMEDIATE")
            version = _version(books, name, mode == "create")
            if mode == "read":
                with _readable(books, version) as readable:
                    yield readable
            else:
                _migrate(books, version)
                yield books
                books.execute("COMMIT")
    except (sqlite3.Error, Damage, UnicodeDecodeError) as error:
        cause = _cause(error, time.monotonic() - started)
        raise InputError(f"{name}: {cause}; nothing was changed") from None
