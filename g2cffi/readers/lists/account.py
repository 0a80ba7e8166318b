"""The account of a list that was read: the Reading, and the notices that sum it up."""

from collections import defaultdict
from collections.abc import Iterator

from ...exact import decimal
from ...grid import PROSE, Row
from ...model import reading
from ...sentences import REASONS
from ..source import Source
from .cells import line_of
from .choice import UNNUMBERED, Candidate
from .columns import Column, Columns
from .entries import Entry
from .tables import Document
from .titles import Title

_ROLES: dict[str, str | None] = {"count": "quantity", "edge": "banding", "match": "grain match"}
_ROLES |= {"fixed": "rotation", "rotate": "rotation", "disabled": "enabled"}
_ROLES |= dict.fromkeys(("refused", "cost", "unhonoured"))
_NOTES = {
    "length": "along the sheet's first side",
    "side": "of a box, whose thinnest side is the thickness",
    "section": "the cross-section: parts share a bar only if it is equal",
    "refused": "its values constrain nothing",
    "unhonoured": "not honoured",
}
_NO_PARTS = (*UNNUMBERED, "repeat", "stock", "total", "comment", "struck out")


def is_unknown(column: Column) -> bool:
    return not (column.role or column.note or column.meaning.roles) and bool(column.values)


def _column(columns: Columns, column: Column) -> reading.Column:
    role = _ROLES.get(column.role, column.role) or ("type" if column is columns.type else None)
    note = column.note or _NOTES.get(column.role, "")
    if column.role == "length" and columns.has_only_lengths:
        note = "along the bar"
    if not (role or note):
        note = "not known" if is_unknown(column) else "no bearing" if any(column.cells) else "empty"
    return reading.Column(columns.line, column.index + 1, column.heading, role, note)


def _title(row: Row, title: Title) -> reading.Title:
    thickness = title.thickness and f"{decimal(title.thickness.value)} {title.thickness.unit}"
    unit = title.unit and f"sizes in {title.unit}"
    facts = [title.material, thickness, title.section, title.kind, unit]
    return reading.Title(row.line, row.text, ", ".join(filter(None, facts)))


def _left_out(tables: list[Candidate], items: list[Entry]) -> Iterator[reading.LeftOut]:
    numbers = {entry: number for number, entry in enumerate(items) if entry.reason}
    for one in tables:
        for entry in (entry for entry in one.entries if entry.reason):
            is_part = entry.is_counted and entry.reason not in _NO_PARTS
            quantity = entry.count if is_part and isinstance(entry.count, int) else None
            row, reason = entry.row, REASONS[entry.reason]
            yield reading.LeftOut(
                row.line, numbers.get(entry), row.text, reason, quantity, entry.linear
            )
        for row in one.table.rows if not one.entries else ():
            yield reading.LeftOut(row.line, None, row.text, REASONS[one.reason])


def _tell(source: Source, read: list[Columns], left_out: list[reading.LeftOut]) -> None:
    for columns in read:
        source.findings += columns.findings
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
    source: Source,
    document: Document,
    tables: list[Candidate],
    items: list[Entry],
    placed: set[Entry],
) -> tuple[reading.Reading, reading.Ledger]:
    """`items` are the entries that have a number."""
    left_out, titles, others = list(_left_out(tables, items)), [], list(document.heading_lines)
    for row, title in document.texts:
        is_measured = row.level in (0, PROSE) and not row.state and line_of(row.text).lengths[1:]
        if (
            is_measured
            and (row.bullet or not row.level)
            and not (title.names_board or title.section)
        ):
            left_out.append(reading.LeftOut(row.line, None, row.text, REASONS["aside"]))
        elif (described := _title(row, title)).meaning or row.level != PROSE:
            titles.append(described)
        else:
            others.append(row.line)
    left_out.sort(key=lambda entry: entry.line)
    read = list(dict.fromkeys(one.columns for one in tables if not one.reason))
    _tell(source, read, left_out)
    pairs = [
        (columns, column) for columns in read if not columns.of_lines for column in columns.all
    ]
    described_columns = tuple(_column(*pair) for pair in pairs)
    lines = tuple([entry.row.line for entry in items])
    ledger = reading.Ledger(
        document.rows,
        others,
        [0 if entry.reader.columns.of_lines else entry.reader.columns.line for entry in items],
        frozenset((columns.line, column.index + 1) for columns, column in pairs if column.is_given),
        frozenset(n for n, entry in enumerate(items) if entry in placed) if placed else frozenset(),
        frozenset([1, *(one.copies for one in tables)]),
    )
    return reading.Reading(
        source.name, lines, described_columns, tuple(sorted(titles)), tuple(left_out)
    ), ledger
