"""How a cut list was understood: what each column was taken for, and what was left out."""

from typing import NamedTuple


class Column(NamedTuple):
    line: int  # of its table's headings
    number: int  # from 1
    heading: str
    role: str | None  # None if it is not used
    note: str


class LeftOut(NamedTuple):
    line: int
    type: int | None  # the item that keeps its number, with a count of 0
    text: str
    reason: str
    quantity: int | None = None  # that the row states
    linear: bool = False  # it says that it is cut from bars


class Title(NamedTuple):
    line: int
    text: str
    meaning: str  # empty if it changes nothing


class Reading(NamedTuple):
    file: str
    lines: tuple[int, ...]  # of each item
    columns: tuple[Column, ...]
    titles: tuple[Title, ...]
    left_out: tuple[LeftOut, ...]
