"""The roles of a table's columns: by a known export, then by heading, then by content."""

from ..lengths import unit_named
from ..source import Source
from . import opencutlist
from .columns import Columns, apply_given, new_columns, take_headings
from .grids import Row, is_numeric
from .size_columns import choose_sizes
from .sizes import is_size
from .tables import Table
from .values import is_comment, is_total


def _take_units_row(columns: Columns, table: Table) -> None:
    """A row of units may stand under the headings."""
    first = table.rows[0] if table.rows else Row(0, [])
    units = {c: unit_named(first.cell(c.index).strip("()[] ")) for c in columns.all}
    if all(units[side] for side in columns.sides):
        del table.rows[0], table.titles[0]
        for column, unit in units.items():
            column.unit = unit or column.unit


def sized_columns(source: Source, tables: list[Table]) -> Columns:
    """For tables with the same headings. Only the sizes have their roles yet."""
    first, rows = tables[0], [row for table in tables for row in table.rows]
    columns = new_columns(source, first.line, first.headings, rows)
    if first.given:
        apply_given(columns, first.given, rows)
    if first.given or not opencutlist.recognise(columns):
        choose_sizes(columns)
    for table in tables if columns.sides else ():
        _take_units_row(columns, table)
    return columns


def has_size(columns: Columns, row: Row) -> bool:
    cells = [row.cell(side.index) for side in columns.sides]
    return sum(map(is_numeric, cells)) >= 2 - columns.has_only_lengths or (
        columns.sides[0].role == "size" and is_size(cells[0])
    )


def complete(columns: Columns, tables: list[Table]) -> None:
    """Gives the other columns their roles, judging by the rows of these tables that have sizes."""
    rows = (row for table in tables for row in table.rows)
    sized = [r for r in rows if has_size(columns, r) and not (is_total(r) or is_comment(r))]
    for column in columns.all:
        column.narrow(sized)
    take_headings(columns)
