"""A quick way through long tables, in which nearly every row is like many before it."""

from collections.abc import Iterator
from operator import itemgetter

from ...grid import Row
from ..lengths import Length
from . import allowances
from .cells import has_type
from .entries import Entry, RowReader
from .mapping import RANGE_ROLES
from .values import copies_in

_LEAST_ROWS = 200
_UNREAD: tuple[str, ...] = (
    "",
    "name",
    "length",
    "width",
    "cabinet",
    "notes",
    "profit",
    "stack",
    "match",
    "type",
)
_UNREAD += ("order", *RANGE_ROLES, *allowances.ROLES)


def _suits(reader: RowReader) -> bool:
    has_two_sides = [side.role for side in reader.sides] == ["length", "width"]
    return has_two_sides and "unit" not in reader.by_role


def _is_plain(entry: Entry, sides: tuple[str, str]) -> bool:
    """Each side is one number in its own cell, and its count does not come from its name."""
    is_sized = len(entry.lengths) == 2 and all(has_type(text, "number", "length") for text in sides)
    has_column = "count" in entry.reader.by_role
    is_counted = entry.text("count").isdigit() if has_column else entry.count == 1
    return is_sized and is_counted and not (entry.fault or entry.reason or entry.section)


def _remembered(reader: RowReader, rows: list[Row], end: int) -> Iterator[Entry]:
    """A row whose cells have all been seen in plain rows is put together from what they gave."""
    every, (first, second) = reader.columns.all, (side.index for side in reader.sides)
    read = [column.index for column in every if column.role not in _UNREAD]
    others_of = itemgetter(*read) if read else lambda _: ()
    name, is_counted = reader.by_role.get("name"), "count" in reader.by_role
    lengths: dict[str, Length] = {}
    widths: dict[str, Length] = {}
    others: dict[object, Entry] = {}
    for number, row in enumerate(rows):
        cells = row.cells
        if len(cells) != len(every) or number >= end:
            yield reader.entry(row, number >= end)
            continue
        key, text = others_of(cells), cells[name.index] if name else ""
        length, width, known = lengths.get(cells[first]), widths.get(cells[second]), others.get(key)
        if length and width and known and (is_counted or not copies_in(text)):
            entry = Entry(row, reader)
            entry.name, entry.lengths = text, (length, width)
            entry.count, entry.thickness = known.count, known.thickness
            entry.material = reader.last_material = known.material
            entry.turning, entry.edges = known.turning, known.edges
        else:
            entry = reader.entry(row, False)
            if _is_plain(entry, (cells[first], cells[second])) and not reader.repeats_material(row):
                lengths[cells[first]], widths[cells[second]] = entry.lengths
                others[key] = entry
        yield entry


def entries_of(reader: RowReader, rows: list[Row], notes_from: int | None) -> list[Entry]:
    """What `reader.entries` gives."""
    if len(rows) < _LEAST_ROWS or not _suits(reader):
        return list(reader.entries(rows, notes_from))
    return list(_remembered(reader, rows, len(rows) if notes_from is None else notes_from))
