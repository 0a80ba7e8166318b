"""A list of stock: a row for each size of sheet or length of bar."""

from ...errors import InputError
from ...exact import Number
from ...model import Stock
from ..source import Source
from . import choice
from .bars import length_and_section
from .boards import choose_unit, settle_thickness
from .cells import Cells
from .constraints import refuse_constraints
from .cutlist import no_table
from .documents import open_list
from .entries import Entry, RowReader
from .guesses import guess_roles
from .roles import complete
from .tables import is_header

_UNLIMITED = ("", "-1", "-1.0", "inf", "unlimited", "∞", "infinite")


def _stock(entry: Entry, unit: str, is_counted: bool) -> Stock:
    cells, row = entry.cells, entry.row
    count = cells.count(row) if is_counted else None
    width, section = length_and_section(entry, unit)
    height: Number = 1
    if not entry.linear:
        (width, height), section = (length.in_unit(unit) for length in entry.lengths), None
    cost = cells.number(row, "cost")
    thickness = entry.thickness and entry.thickness.in_unit(unit or entry.thickness.unit)
    try:
        return Stock(
            width,
            height,
            0 if entry.reason else count,
            None if cost == -1 else cost,
            material=entry.material,
            thickness=thickness,
            linear=entry.linear,
            section=section,
        )
    except InputError as error:
        raise cells.source.error(row.line, str(error)) from None


def _entries(source: Source, may_be_empty: bool) -> list[Entry]:
    opened = open_list(source, for_stock=True)
    tables = choice.stock_tables(choice.candidates_of(source, opened.document))
    if not tables:
        if may_be_empty and any(
            is_header(one.headings) and not one.rows for one in opened.document.tables
        ):
            return []
        if source.wishes.cuts_bars:
            raise no_table(source, opened.document)
        return _entries_of_bars(source, no_table(source, opened.document))
    entries: list[Entry] = []
    for columns in {id(one.columns): one.columns for one in tables}.values():
        alike = [one.table for one in tables if one.columns is columns]
        complete(columns, alike)
        columns.type = columns.one("type")
        guess_roles(columns)
        cells = Cells(columns, opened.usual_mark)
        refuse_constraints(cells)
        reader = RowReader(cells, {}, of_stock=True)
        entries += (entry for table in alike for entry in reader.entries(table))
        if unused := [c.label for c in columns.free() if c.values and not c.meaning.roles]:
            source.notify(f"columns not used: {', '.join(unused[:20])}", columns.line)
    return entries


def _entries_of_bars(source: Source, fault: InputError) -> list[Entry]:
    """A list of stock with no two sides may have lengths alone."""
    source.wishes = source.wishes._replace(cuts_bars=True)
    source.notices.clear()
    try:
        entries = _entries(source, False)
    except InputError:
        raise fault from None
    source.notify("it has lengths and no widths, so its stock is bars")
    return entries


def read_stock(source: Source, may_be_empty: bool) -> tuple[list[Stock], str]:
    """The stock, and its unit. A disabled row stays with a count of 0, to keep the numbers."""
    if not (entries := _entries(source, may_be_empty)):
        source.notify("it lists no stock")
        return [], ""
    settle_thickness(source, entries)
    for entry in entries:
        if entry.fault and not entry.reason:
            raise entry.fault
        if entry.reason:
            source.notify(f"the row is left out, {entry.reason}", entry.row.line)
    entries = [e for e in entries if not e.reason or (e.reason == "disabled" and e.lengths)]
    if not entries:
        raise InputError(f"{source.name}: no row has the size of a sheet")
    unit = choose_unit(source, entries, "")
    priced = [entry.cells.number(entry.row, "cost") not in (None, -1) for entry in entries]
    if any(priced) and not all(priced):
        cause = "it has no cost, while others have, so its area counts as that"
        source.notify(cause, entries[priced.index(False)].row.line)
    counted = (e.cells.text(e.row, "count").casefold() not in _UNLIMITED for e in entries)
    return [_stock(e, unit, c) for e, c in zip(entries, counted, strict=True)], unit
