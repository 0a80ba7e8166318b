"""The account of a list that was read: the Reading, and the notices that sum it up."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...grid import Row
from ...model import reading
from ...sentences import REASONS
from ..source import Source
from .choice import UNNUMBERED
from .columns import Column, Columns
from .entries import Entry
from .mapping import MappedTable, Mapping

_ROLES: dict[str, str | None] = {"count": "quantity", "edge": "banding", "match": "grain match"}
_ROLES |= {"fixed": "rotation", "rotate": "rotation", "disabled": "enabled"}
_ROLES |= {"all edges": "banding", "material above": "material"}
_ROLES |= dict.fromkeys(("refused", "cost", "unhonoured"))
_NOTES = {
    "length": "along the sheet's first side",
    "side": "of a box, whose thinnest side is the thickness",
    "section": "the cross-section: parts share a bar only if it is equal",
    "material above": "an empty cell repeats the one above it",
    "refused": "its values constrain nothing",
    "unhonoured": "not honoured",
    "cabinet": "for the labels",
    "notes": "for the labels",
    "order": "whose part it is",
}
_NO_PARTS = (*UNNUMBERED, "repeat", "stock", "total", "under total", "comment", "struck out")


class Read(NamedTuple):
    """A table with its rows."""

    table: MappedTable
    columns: Columns
    rows: list[Row]
    entries: list[Entry]  # none if it has no sizes


def is_unknown(column: Column) -> bool:
    return not (column.role or column.note or column.meaning.roles) and bool(column.values)


def _why_unused(column: Column) -> str:
    if is_unknown(column):
        return "not known"
    return "no bearing" if any(column.cells) else "empty"


def _column(columns: Columns, column: Column) -> reading.Column:
    role = _ROLES.get(column.role, column.role) or ("type" if column is columns.type else None)
    note = column.note or _NOTES.get(column.role, "")
    if column.role == "length" and columns.has_only_lengths:
        note = "along the bar"
    if not (role or note):
        note = _why_unused(column)
    heading = column.heading or (column.said if columns.in_order else "")
    return reading.Column(columns.line, column.index + 1, heading, role, note)


def _left_out(tables: list[Read], items: list[Entry]) -> Iterator[reading.LeftOut]:
    numbers = {entry: number for number, entry in enumerate(items) if entry.reason}
    for one in tables:
        if not one.entries:
            for row in one.rows:
                yield reading.LeftOut(row.line, None, row.text, REASONS[one.table.reason])
        for entry in (entry for entry in one.entries if entry.reason):
            is_part = entry.is_counted and entry.reason not in _NO_PARTS
            quantity = entry.count if is_part and isinstance(entry.count, int) else None
            row, reason = entry.row, REASONS[entry.reason]
            yield reading.LeftOut(
                row.line, numbers.get(entry), row.text, reason, quantity, entry.linear
            )


def _tell(source: Source, read: list[Columns], left_out: list[reading.LeftOut]) -> None:
    for columns in read:
        if unknown := [column.name for column in columns.all if is_unknown(column)]:
            source.note("not used", columns.line, headings=unknown)
        for column in columns.each("unhonoured"):
            source.note("not honoured", columns.line, heading=column.name)
    by_reason = defaultdict(list)
    for entry in left_out:
        by_reason[entry.reason].append(entry)
    for reason, entries in by_reason.items():
        source.note("left out", entries[0].line, why=reason, texts=[e.text for e in entries])


def account(
    source: Source, rows: dict[int, Row], mapping: Mapping, tables: list[Read], items: list[Entry]
) -> tuple[reading.Reading, reading.Ledger]:
    """`items` are the entries that have a number."""
    left_out = list(_left_out(tables, items))
    left_out += [
        reading.LeftOut(line, None, rows[line].text, REASONS["aside"])
        for line in mapping.aside_lines
    ]
    left_out.sort(key=lambda entry: entry.line)
    used = (one for one in tables if not one.table.reason or not all(e.reason for e in one.entries))
    read = list(dict.fromkeys(one.columns for one in used))
    _tell(source, read, left_out)
    pairs = [(one, column) for one in read if not one.of_lines for column in one.all]
    table_lines = {one.columns: 0 if one.columns.of_lines else one.columns.line for one in tables}
    ledger = reading.Ledger(
        list(rows.values()),
        list(mapping.other_lines),
        [table_lines[entry.reader.columns] for entry in items],
        frozenset(
            (one.line, column.index + 1)
            for one, column in pairs
            if column.is_given or mapping.is_saved
        ),
        mapping.placed,
        frozenset([1, *(table.copies for table in mapping.tables)]),
    )
    lines = tuple([entry.row.line for entry in items])
    columns = tuple(_column(*pair) for pair in pairs)
    return reading.Reading(source.name, lines, columns, mapping.titles, tuple(left_out)), ledger
