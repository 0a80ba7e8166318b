"""How a cut list was understood: what each column was taken for, and what was left out."""

from typing import NamedTuple

from ..grid import Row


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
    quantity: int | None = None  # of the parts that it stands for; None if it is no part
    linear: bool = False  # it says that it is cut from bars


class Title(NamedTuple):
    line: int
    text: str
    meaning: str  # empty if it changes nothing


class Reading(NamedTuple):
    """How a cut list was understood, as `g2cffi show` prints it. `lines` has each item's line.

    - `columns`: each has `line`, `number`, `heading`, `role` and `note`.
    - `titles`: each has `line`, `text` and `meaning`.
    - `left_out`: each has `line`, `type`, `text`, `reason`, `quantity` and `linear`.

    Notes, meanings and reasons are for people, and their words may change.
    """

    file: str
    lines: tuple[int, ...]
    columns: tuple[Column, ...]
    titles: tuple[Title, ...]
    left_out: tuple[LeftOut, ...]


class Ledger(NamedTuple):
    """What the audit needs beside the Reading."""

    rows: list[Row]  # the grid
    other_lines: list[int]  # of headings and of text that says nothing
    tables: list[int]  # for each item, the line of its columns; 0 for a line of prose
    settled: frozenset[tuple[int, int]]  # the lines and numbers of the columns that the user named
    placed: frozenset[int]  # the lines whose kind of stock the user or their own type gave
    copies: frozenset[int]  # the factors by which --table multiplies counts, and 1
