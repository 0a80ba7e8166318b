"""A file's grid with what was made of it, for the page's dialog in which a reading is corrected."""

from ...findings import column_option
from ...model import name_key
from ...model.reading import Reading
from ...readers.lists.mapping import LINES, ROLE_WORDS, MappedColumns, Mapping, Outline
from ...sentences import REASONS
from .. import limits
from ..fields import Fields

_LONGEST_CELL = 300
_CELLS_OF_ROW = {
    "length": "length",
    "width": "width",
    "thickness": "thickness",
    "count": "quantity",
}
_CELLS_OF_ROW["material"] = "material"


def _columns(mapped: MappedColumns) -> list[Fields]:
    """`name` is what an answer calls it: its heading if that is its own, or else its number."""
    keys = [name_key(column.heading) for column in mapped.columns]
    found = []
    for number, (column, key) in enumerate(zip(mapped.columns, keys, strict=True), 1):
        is_own = any(map(str.isalpha, key)) and keys.count(key) == 1
        name = column_option(column.heading if is_own else str(number), "").value.removesuffix("=")
        role = ROLE_WORDS.get(column.role, "type" if column.is_type else "")
        found.append({"name": name, "role": role, "isSure": column.basis.is_sure})
    return found


def _tables(mapping: Mapping) -> list[Fields]:
    return [
        {
            "line": table.line,
            "number": table.number,
            "copies": table.copies,
            "isUsed": not table.reason,
            "columns": [] if shared.style == LINES else _columns(shared),
        }
        for table in mapping.tables
        for shared in [mapping.columns[table.columns]]
    ]


def _states(mapping: Mapping, reading: Reading | None) -> dict[int, tuple[str, str]]:
    """By line: what it is, and why it is left out. Of a refused file there is no reading."""
    states = {table.line: ("headings", "") for table in mapping.tables}
    for table in mapping.tables:
        state = ("out", REASONS[table.reason]) if table.reason else ("part", "")
        states |= dict.fromkeys(table.lines, state)
    for (line, _), row in mapping.rows.items():
        if row.values.reason:
            states[line] = "out", REASONS[row.values.reason]
    if reading:
        states |= dict.fromkeys(reading.lines, ("part", ""))
        states |= {entry.line: ("out", entry.reason) for entry in reading.left_out}
    return states


def outline_of(outline: Outline | None, reading: Reading | None) -> Fields | None:
    if not outline:
        return None
    grid, mapping = outline
    states = _states(mapping, reading) if mapping else {}
    rows = []
    for row in grid.rows[: 2 * limits.ROWS]:
        state, why = states.get(row.line, ("text", ""))
        cells = [cell[:_LONGEST_CELL] for cell in row.cells]
        rows.append({"line": row.line, "cells": cells, "is": state, "why": why})
    return {
        "rows": rows,
        "tables": _tables(mapping) if mapping else [],
        "worksheets": grid.worksheets,
        "chosen": grid.chosen,
        "roles": list(ROLE_WORDS.values()),
    }


def odd_rows(outline: Outline, reading: Reading) -> dict[int, Fields]:
    """By item: the cells of a row that was not understood, as they stand, to be mended."""
    grid, mapping = outline
    odd = {
        e.line: e.type
        for e in reading.left_out
        if e.reason == REASONS["odd"] and e.type is not None
    }
    if not (odd and mapping):
        return {}
    rows, found = {row.line: row for row in grid.rows}, {}
    for table in mapping.tables:
        columns = list(enumerate(mapping.columns[table.columns].columns))
        for line in odd.keys() & set(table.lines):
            found[odd[line]] = {
                _CELLS_OF_ROW[column.role]: rows[line].cell(index)
                for index, column in columns
                if column.role in _CELLS_OF_ROW
            }
    return found
