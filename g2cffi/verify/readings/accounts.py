"""Each line and each column is accounted for, and each number is where the reading says."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...exact import decimal
from ...findings import Finding, Option, Place
from ...grid import PROSE
from ...model import Item
from ...model.reading import Column, Ledger, Reading
from .scanning import has_length, holds_sizes, numbers_in, plain_role
from .tables import Table

_SIZES = ("length", "width", "side", "size")
_CONTRARY = {"quantity": (*_SIZES, "thickness"), "size": ("quantity",), "thickness": ("quantity",)}


def unaccounted_lines(reading: Reading, ledger: Ledger) -> Iterator[Finding]:
    """A line is one of: a part, a heading, a title, or left out. Only prose has several parts."""
    kept = {entry.type for entry in reading.left_out}
    texts = {*ledger.other_lines, *(title.line for title in reading.titles)}
    parts = (line for number, line in enumerate(reading.lines) if number not in kept)
    left_out = (entry.line for entry in reading.left_out)
    uses = Counter(chain(parts, left_out, texts))
    for row in ledger.rows:
        kind = ""
        if not uses[row.line]:
            kind = "line lost"
        elif uses[row.line] > 1 and (row.line in texts or sum(map(bool, row.cells)) > 1):
            kind = "line twice"
        elif row.line in texts and row.level != PROSE and holds_sizes(row.cells):
            kind = "sizes in heading"
        if kind:
            taking = (Option("take-line", str(row.line)),)
            choices = (taking, (Option("columns"),)) if kind == "sizes in heading" else ()
            yield Finding(kind, Place(reading.file, row.line), {"text": row.text}, choices)


def unaccounted_columns(table: Table) -> Iterator[Finding]:
    known = {column.number for column in table.columns}
    if not known:
        return
    for index in range(max(len(row.cells) for row in table.rows)):
        if index + 1 in known:
            continue
        for row in table.rows:
            if row.cell(index):
                yield Finding("column lost", Place(table.file, row.line, index + 1))


def wrong_roles(table: Table) -> Iterator[Finding]:
    for column in table.columns:
        said = plain_role(column.heading)
        if column.role in _CONTRARY.get(said, ()) and column not in table.settled:
            choices = table.answers(column, column.role or "", column.heading.partition("(")[0])
            yield table.finding("role differs", column.line, column, *choices, role=column.role)


def _is_in_row(table: Table, at: int) -> bool:
    """For a part whose sides are not simply under their headings: a box, a bar, a line of prose."""
    row, item = table.rows[at], table.items[at]
    columns = table.each(*_SIZES, "thickness", "section")
    text = " | ".join(row.cell(column.number - 1) for column in columns) if columns else row.text
    sides = [item.width] if item.linear else [item.width, item.height]
    return all(has_length(text, float(side)) for side in sides)


def _may_move(table: Table, at: int) -> bool:
    """A bar's length is its longest side, and the thickness may have been among the sides."""
    item, row = table.items[at], table.rows[at]
    stated = [row.cell(column.number - 1) for column in table.each("thickness")]
    is_moved = stated and not has_length(stated[0], float(item.thickness or 0))
    cells = [row.cell(column.number - 1) for column in table.each("length", "width")]
    return bool(item.linear or is_moved or not all(map(numbers_in, cells)) or len(cells) < 2)


def _is_count(text: str, item: Item, table: Table) -> bool:
    return any(item.count == n * times for n in numbers_in(text) or [1] for times in table.copies)


def _differs(table: Table, line: int, column: Column | None, facts: dict[str, Any]) -> Finding:
    return table.finding("value differs", line, column, (Option("skip-line", str(line)),), **facts)


def wrong_values(table: Table) -> Iterator[Finding]:
    items = table.items
    read = {"length": [i.width for i in items], "width": [i.height for i in items]}
    read["quantity"] = [item.count for item in items]
    for column in table.each(*read):
        values, cells = read[column.role or ""], table.cells(column)
        odd = {pair for pair in set(zip(cells, values, strict=True)) if pair[0] != str(pair[1])}
        if column.role != "quantity":
            odd = {(text, value) for text, value in odd if not has_length(text, float(value))}
        for at, (text, value) in enumerate(zip(cells, values, strict=True) if odd else ()):
            if (text, value) in odd and not (
                _is_count(text, items[at], table)
                if column.role == "quantity"
                else _may_move(table, at) and _is_in_row(table, at)
            ):
                facts = {"role": column.role, "value": decimal(value), "text": text}
                yield _differs(table, table.rows[at].line, column, facts)
    for at, row in enumerate(table.rows if not table.each("length") else ()):
        if not _is_in_row(table, at):
            facts = {"role": "size", "value": decimal(items[at].width), "text": row.text}
            yield _differs(table, row.line, None, facts)
