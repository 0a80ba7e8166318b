"""The account of a list that was read: the Reading, and the notices that sum it up."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ... import reading
from ...exact import decimal, quoted
from ..source import Source
from .choice import Candidate
from .columns import Column, Columns
from .entries import Entry
from .grids import PROSE, Row
from .sizes import mentions_size
from .tables import Document
from .titles import Title

_NAMED_ROWS = 3
_ROLES = {
    "count": "quantity",
    "refused": None,
    "cost": None,
    "edge": "banding",
    "match": "grain match",
}
_ROLES |= {"fixed": "rotation", "rotate": "rotation", "disabled": "enabled"}
_NOTES = {
    "length": "along the sheet's first side",
    "side": "of a box, whose thinnest side is the thickness",
    "section": "the cross-section: parts share a bar only if it is equal",
    "refused": "its values constrain nothing",
}


def _is_unknown(column: Column) -> bool:
    return not (column.role or column.note or column.meaning.roles) and bool(column.values)


def _column(columns: Columns, column: Column) -> reading.Column:
    role = _ROLES.get(column.role, column.role) or None
    role = role or ("type" if column is columns.type else None)
    note = column.note or _NOTES.get(column.role, "")
    if column.role == "length" and columns.has_only_lengths:
        note = "along the bar"
    if not (role or note):
        empty = not any(column.cells)
        note = "empty" if empty else "not known" if _is_unknown(column) else "no bearing"
    return reading.Column(columns.line, column.index + 1, column.heading, role, note)


def _title(row: Row, title: Title) -> reading.Title:
    thickness = title.thickness and f"{decimal(title.thickness.value)} {title.thickness.unit}"
    facts = [title.material, thickness, title.kind, title.unit and f"sizes in {title.unit}"]
    return reading.Title(row.line, row.text, ", ".join(filter(None, facts)))


def _notify_left_out(source: Source, left_out: list[reading.LeftOut]) -> None:
    by_reason = defaultdict(list)
    for entry in left_out:
        by_reason[entry.reason].append(entry)
    for reason, entries in by_reason.items():
        named = ", ".join(quoted(entry.text) for entry in entries[:_NAMED_ROWS])
        more = f" and {len(entries) - _NAMED_ROWS} more" * (len(entries) > _NAMED_ROWS)
        source.notify(f"left out, {reason}: {named}{more}", entries[0].line)


def _left_out(tables: list[Candidate], items: list[Entry]) -> Iterator[reading.LeftOut]:
    numbers = {entry: number for number, entry in enumerate(items) if entry.reason}
    for one in tables:
        for entry in (entry for entry in one.entries if entry.reason):
            row, is_read = entry.row, bool(entry.lengths) and not entry.fault
            quantity = entry.count if is_read and isinstance(entry.count, int) else None
            is_linear = entry.linear or entry.kind == "linear"
            yield reading.LeftOut(
                row.line, numbers.get(entry), row.text, entry.reason, quantity, is_linear
            )
        for row in one.table.rows if not one.entries else ():
            yield reading.LeftOut(row.line, None, row.text, one.reason)


def account(
    source: Source, document: Document, tables: list[Candidate], items: list[Entry]
) -> reading.Reading:
    """`items` are the entries that have a number."""
    lines, left_out = [entry.row.line for entry in items], list(_left_out(tables, items))
    read = list({id(one.columns): one.columns for one in tables if not one.reason}.values())
    for columns in read:
        if unknown := [column.label for column in columns.all if _is_unknown(column)]:
            source.notify(f"columns not used: {', '.join(unknown[:20])}", columns.line)
    titles = []
    for row, title in document.texts:
        listed = not row.level or (row.level == PROSE and re.match(r"[-*+•]|\d+[.)x]", row.text))
        if listed and mentions_size(row.text) and not title.names_board:
            left_out.append(reading.LeftOut(row.line, None, row.text, "not in a table"))
        elif (described := _title(row, title)).meaning or row.level != PROSE:
            titles.append(described)
    left_out.sort(key=lambda entry: entry.line)
    _notify_left_out(source, left_out)
    columns_read = tuple(_column(columns, one) for columns in read for one in columns.all)
    return reading.Reading(
        source.name, tuple(lines), columns_read, tuple(sorted(titles)), tuple(left_out)
    )
