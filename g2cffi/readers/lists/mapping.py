"""A reading of a grid as plain data. `infer` makes one, and `apply` follows it."""

from typing import NamedTuple

from ...exact import Number
from ...findings import Finding
from ...grid import Grid
from ...model.reading import Title
from ..lengths import Length
from .cells import Cell

# The word for each role, in --columns and in a saved mapping.
ROLE_WORDS = {
    "name": "name", "length": "length", "width": "width", "thickness": "thickness",
    "side": "side", "size": "size", "count": "quantity", "material": "material",
    "material above": "material above", "section": "section", "type": "type", "grain": "grain",
    "rotate": "can rotate", "fixed": "fixed", "edge": "edge", "all edges": "all edges",
    "match": "grain match", "stack": "stack", "profit": "value", "unit": "unit",
    "enabled": "enabled", "disabled": "exclude", "cabinet": "cabinet", "notes": "notes",
    "order": "order", "least": "least", "most": "most", "optional": "optional",
    "oversize": "oversize", "premill": "premill", "tape_extra": "tape extra",
}  # fmt: skip
# No heading gives these: such a list is cut in full, unless the user says otherwise.
RANGE_ROLES = ("least", "most", "optional")
# How the columns of a table were found.
HEADED, UNHEADED, IN_ORDER, LINES, OPENCUTLIST = (
    "headings", "cells", "order", "lines", "opencutlist",
)  # fmt: skip

RowKey = tuple[int, int]  # a line, and which of its parts, as a line of prose may have several


class Basis(NamedTuple):
    """What an entry rests on."""

    why: str = ""
    is_sure: bool = True


class MappedColumn(NamedTuple):
    heading: str
    role: str = ""  # a key of ROLE_WORDS; empty if it is not used
    unit: str = ""
    said: str = ""  # the user's words for it, which stand in for its heading
    is_type: bool = False  # beside its role, it tells which rows are parts
    basis: Basis = Basis()


class MappedColumns(NamedTuple):
    """Of the tables that share a row of headings."""

    line: int
    columns: tuple[MappedColumn, ...]
    style: str = HEADED
    is_raw: bool = False  # its sizes are those to saw, so no banding comes off them
    mark: str | None = None  # the decimal mark
    marks: tuple[
        tuple[int, str, str], ...
    ] = ()  # where there is none: a column, a number, its mark
    sides_in_lines: frozenset[Cell] = frozenset()  # lines whose loose number is no count


class MappedTable(NamedTuple):
    line: int
    columns: int  # an index into Mapping.columns
    lines: tuple[int, ...]
    number: int = 0  # for --table; 0 if it has no sizes
    reason: str = ""  # why it is left out: a key of sentences.REASONS
    copies: int = 1
    notes_from: int | None = None  # the place of the row from which on they are notes
    basis: Basis = Basis()


class Values(NamedTuple):
    reason: str  # why the row is left out
    numbered: bool  # as an item, even so
    name: str
    material: str
    lengths: tuple[Length, ...]
    thickness: Length | None
    quantity: Number
    is_counted: bool  # its quantity is known
    linear: bool


class MappedRow(NamedTuple):
    """For a row that is not simply what its cells say: its title names its board, it is cut from
    bars, or it is no part."""

    values: Values
    basis: Basis = Basis()


class Units(NamedTuple):
    of_results: str = ""
    of_bare_numbers: str = ""
    basis: Basis = Basis()


class Mapping(NamedTuple):
    columns: tuple[MappedColumns, ...]
    tables: tuple[MappedTable, ...]
    rows: dict[RowKey, MappedRow]
    joined_cells: dict[int, list[str]]  # by line, where a comma has parted a name in two
    titles: tuple[Title, ...] = ()
    aside_lines: tuple[int, ...] = ()  # text that has sizes, and is no part
    other_lines: tuple[int, ...] = ()  # headings, and text that says nothing
    units: Units = Units()
    has_bars: bool = False
    cut_from: tuple[tuple[str, str, Basis], ...] = ()  # each material, and sheets or bars
    is_saved: bool = False  # the columns are those of a saved mapping
    placed: frozenset[int] = frozenset()  # lines whose kind of stock the user or their type gave
    findings: tuple[Finding, ...] = ()  # its guesses, and notices


class Outline(NamedTuple):
    """A file as far as it was understood, for a person to correct."""

    grid: Grid
    mapping: Mapping | None = None
