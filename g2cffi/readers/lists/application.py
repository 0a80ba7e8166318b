"""From a grid and a Mapping to a problem. Nothing is guessed here: a row is what its cells say
under their columns' roles, unless the mapping says otherwise of it."""

from ...errors import refusal
from ...grid import Grid, Row
from ...model import Problem
from ..source import Parsed, ReadOptions, Source
from .account import Read, account
from .columns import Columns, columns_of
from .entries import RowReader
from .items import give_unit, items_of, remarks_of
from .mapping import MappedColumns, Mapping
from .numbers import Numbers
from .plain_rows import entries_of
from .roles import TURNING, narrow


def _reader(columns: Columns, mapped: MappedColumns) -> RowReader | None:
    if not columns.sides:
        return None
    # Only these look at a column's other cells, and then at those of the parts.
    count = columns.one("count")
    if not columns.of_lines and (columns.each("size", *TURNING) or (count and count.is_given)):
        narrow(columns)
    marks = {(index, text): mark for index, text, mark in mapped.marks}
    numbers = Numbers(columns, mapped.mark, lambda text, column: marks.get((column.index, text)))
    return RowReader(numbers, mapped.sides_in_lines)


def _read_tables(source: Source, rows: dict[int, Row], mapping: Mapping) -> list[Read]:
    own_rows = [[rows[line] for line in table.lines] for table in mapping.tables]
    shared: list[list[Row]] = [[] for _ in mapping.columns]
    for table, own in zip(mapping.tables, own_rows, strict=True):
        shared[table.columns] += own
    readers = []
    for mapped, every in zip(mapping.columns, shared, strict=True):
        columns = columns_of(source, mapped, every)
        columns.has_bars = mapping.has_bars
        readers.append((columns, _reader(columns, mapped)))
    tables = []
    for table, own in zip(mapping.tables, own_rows, strict=True):
        columns, reader = readers[table.columns]
        entries = entries_of(reader, own, table.notes_from) if reader else []
        tables.append(Read(table, columns, own, entries))
    return tables


def apply(grid: Grid, mapping: Mapping) -> Parsed:
    """Its findings are only those that sum up the reading."""
    source = Source(grid.file, b"", ReadOptions())
    rows = {row.line: row for row in grid.rows}
    rows |= {line: rows[line]._replace(cells=own) for line, own in mapping.joined_cells.items()}
    tables = _read_tables(source, rows, mapping)
    entries = [entry for table in tables for entry in table.entries]
    if mapping.rows:
        for entry in entries:
            if told := mapping.rows.get(entry.key):
                entry.take(told.values)
    wanted = [entry for entry in entries if not entry.reason]
    if fault := next((entry.fault for entry in wanted if entry.fault), None):
        raise refusal(fault)
    give_unit(wanted, mapping.units)
    numbered = [entry for entry in entries if entry.numbered or not entry.reason]
    items = items_of(numbered, mapping.units.of_results)
    readers = list(dict.fromkeys([entry.reader for entry in wanted]))
    reading, ledger = account(source, rows, mapping, tables, numbered)
    unclear = next(filter(None, (reader.unclear_edges for reader in readers)), None)
    return Parsed(
        Problem(items, kind="bpp", unit=mapping.units.of_results, reading=reading),
        is_cut_list=True,
        instances=grid.instances,
        findings=tuple(source.findings),
        has_stock_table=any(table.reason == "stock table" for table in mapping.tables),
        remarks=remarks_of(numbered, readers),
        unclear_edges=unclear and unclear._replace(choices=()),
        ledger=ledger,
    )
