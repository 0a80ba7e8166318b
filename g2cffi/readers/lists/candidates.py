"""Reads every table of a file as if it held parts. Which of them do is chosen afterwards."""

from ...errors import InputError, refusal
from ...findings import Option, column_option
from ...grid import Grid
from ..source import Source
from . import opencutlist, roles
from .cells import Cell, is_numeric, line_of
from .choice import Candidate
from .columns import Columns, columns_of, new_columns
from .entries import RowReader
from .given import Given
from .headings import sizes_named
from .layouts import choose_sizes
from .mapping import MappedColumn, MappedColumns
from .marks import Marks
from .materials import describe
from .numbers import Numbers
from .plain_rows import entries_of
from .prose import loose_are_sides, parts_of_line
from .sorting import notes_from, sort_rows
from .tables import Document, Table, split
from .unheaded import guess_roles
from .vocabulary import key_of

_UNCONSTRAINED = ("", "0", "-1", "0.0", "-1.0")
_LOOSE = "number"  # the heading by which --columns settles a line's loose number
_MOST_COMPARED = 60  # lists of lines


def _refuse_constraints(columns: Columns, of_stock: bool) -> None:
    """Those that the solver lacks, unless their values constrain nothing."""
    count = columns.one("count")
    for column in columns.each("refused", *(() if of_stock else ("defects",))):
        key = key_of(column.heading)
        for row, text in zip(column.rows, column.cells, strict=True):
            is_idle = text in _UNCONSTRAINED or (count and text == row.cell(count.index))
            if key == "nodeid" or not is_idle:
                kind = "a plan" if key == "nodeid" else "constraint"
                kind = "defects of parts" if column.role == "defects" else kind
                fault = column.fault(kind, columns.answer({column: "-"}))
                raise refusal(columns.finding(fault, row.line))


def _loose_in(table: Table) -> list[tuple[int, str]]:
    lines = ((row.line, part) for row in table.rows for part in parts_of_line(row.text))
    return [(line, text) for line, text in lines if line_of(text).loose]


class Survey:
    """The tables of a grid, each with its columns' roles and its rows as entries."""

    def __init__(self, source: Source, grid: Grid, given: Given, of_stock: bool = False) -> None:
        self.source, self.grid, self.given, self.of_stock = source, grid, given, of_stock
        self.document = Document()
        self.tables: list[Candidate] = []
        self.is_chosen = False  # the user has said which tables hold parts
        self.marks: dict[Columns, Marks] = {}
        self.sides_in_lines: set[Cell] = set()
        self.joined_cells: dict[int, list[str]] = {}

    def _check_shifts(self) -> None:
        """Where spaces part the cells, a missing one moves those after it."""
        for table in (t for t in self.document.tables if sizes_named(t.names(self.given))):
            for row in table.rows:
                is_short = len(row.cells) < len(table.headings) and not self.given.drops(row.line)
                if is_short and sum(map(is_numeric, row.cells)) > 1:
                    skipping = (Option("skip-line", str(row.line)),)
                    raise self.source.refusal("too few cells", row.line, skipping)

    def _check_named(self) -> None:
        keys = {key_of(heading) for table in self.document.tables for heading in table.headings}
        for name, _ in self.given.named:
            if key_of(name) not in keys | {_LOOSE} - {""} and not name.isdecimal():
                raise self.source.refusal("no such column", None, heading=name)

    def _saved_for(self, tables: list[Table]) -> MappedColumns | None:
        """A table without headings is known by its number of columns."""
        first = tables[0]
        if first.headings or first.of_lines or not self.given.saved:
            return self.given.saved_for(first.headings)
        width = max(len(row.cells) for table in tables for row in table.rows)
        unheaded = (one for one in self.given.saved if not any(c.heading for c in one.columns))
        return next((one for one in unheaded if len(one.columns) == width), None)

    def _columns(self, tables: list[Table]) -> Columns:
        columns = new_columns(self.source, tables, self.given)
        if joined := roles.joined_cells(columns):
            self.joined_cells |= joined
            for table in tables:
                table.rows = [r._replace(cells=joined.get(r.line, r.cells)) for r in table.rows]
            columns = new_columns(self.source, tables, self.given)
        if saved := self._saved_for(tables):
            columns = columns_of(self.source, _fitted(saved, columns), columns.all[0].rows)
            columns.is_saved = True
        return columns

    def _give_roles(self, columns: Columns, tables: list[Table]) -> None:
        if columns.of_lines:
            columns.sides = columns.all[:1]
            columns.sides[0].role = "size"
            return
        if not columns.is_saved and (columns.in_order or not opencutlist.recognise(columns)):
            choose_sizes(columns)
        if not columns.sides:
            return
        for table in tables:
            if units := roles.take_units_row(columns, table):
                self.document.heading_lines.append(units.line)
        roles.narrow(columns)
        if columns.is_saved:
            return
        roles.take_headings(columns)
        roles.take_type(columns)
        if not (columns.in_order or columns.of_opencutlist):
            guess_roles(columns)
        if not self.of_stock:
            roles.take_remarks(columns)

    def _settle_loose(self, one: Candidate, others: list[Cell]) -> None:
        """Whether the number in "4 x 720 x 560" is a count."""
        own, role = _loose_in(one.table), self.given.role_of(_LOOSE)
        lines = [(line_of(text), one.table.title) for _, text in own]
        told = loose_are_sides(lines, one.columns.has_bars, others)
        for line, text in own:
            cell = line_of(text)
            is_side = role == "thickness" if role else told.get(cell, False)
            if is_side is None:
                choices = ((column_option(_LOOSE, word),) for word in ("quantity", "thickness"))
                facts = {"number": int(cell.loose), "text": text}
                one.doubt = self.source.refusal("which number", line, *choices, **facts)
            elif is_side:
                self.sides_in_lines.add(cell)

    def _read_rows(self, one: Candidate, reader: RowReader, kinds: dict[str, str]) -> None:
        table, typed = one.table, one.columns.type
        one.notes_from = notes_from(table, one.columns)
        one.entries = entries_of(reader, table.rows, one.notes_from)
        one.as_read = [entry.values() for entry in one.entries]
        titles = [table.title] * len(one.entries) if table.of_lines else table.titles
        for entry, title in zip(one.entries, titles, strict=True):
            entry.title = title
            if typed:
                entry.kind = kinds.get(entry.row.cell(typed.index), "")
        sort_rows(one.entries, self.given)

    def _read_group(self, group: list[Candidate]) -> None:
        columns = group[0].columns
        try:
            self._give_roles(columns, [one.table for one in group])
            _refuse_constraints(columns, self.of_stock)
        except InputError as error:
            for one in group:
                one.doubt = error
        if not columns.sides:
            return
        if columns.of_lines:
            compared = (one.table for one in group[:_MOST_COMPARED])
            loose = [line_of(text) for table in compared for _, text in _loose_in(table)]
            for one in group:
                self._settle_loose(one, loose)
        self.marks[columns] = marks = Marks(columns, self.grid.usual_mark)
        numbers = Numbers(columns, marks.mark, marks.mark_of)
        reader = RowReader(numbers, self.sides_in_lines, reads_counts=not self.of_stock)
        kinds = roles.kinds_of_types(columns)
        for one in group:
            self._read_rows(one, reader, kinds)
        describe(reader, [entry for one in group for entry in one.entries])

    def _number_tables(self) -> None:
        """Those with sizes have a number: first those whose headings name them, then the rest."""
        self.tables.sort(key=lambda one: one.table.line)
        sized = [one for one in self.tables if any(e.lengths or e.fault for e in one.entries)]
        sized = sized or [one for one in self.tables if one.entries and one.is_headed][:1]
        for number, one in enumerate(sorted(sized, key=lambda one: not one.is_headed), 1):
            one.number = number
        for one in self.tables:
            one.reason = "" if one.number else "unsized"

    def run(self) -> None:
        self.document = split(self.source, self.grid.rows, self.given)
        if self.grid.may_shift:
            self._check_shifts()
        self._check_named()
        alike: dict[object, list[Table]] = {}
        for table in self.document.tables:
            own = id(table) if not (table.headings or table.of_lines or table.in_order) else 0
            key = own, table.in_order, table.of_lines, *table.headings
            alike.setdefault(key, []).append(table)
        for tables in alike.values():
            columns = self._columns(tables)
            self.tables += (group := [Candidate(table, columns) for table in tables])
            self._read_group(group)
        self._number_tables()

    def no_table(self) -> InputError:
        """The error for a file in which no table has sizes."""
        for table in self.document.tables:
            if sizes_named(table.headings) and not table.rows:
                return self.source.refusal("no rows", table.line)
        line = self.grid.rows[0].line if self.grid.rows else 1
        return self.source.refusal("no list", line, (Option("columns"),))


def _fitted(saved: MappedColumns, found: Columns) -> MappedColumns:
    """With this file's line, spelling and columns without a heading."""
    entries = [*saved.columns, *[MappedColumn("")] * (len(found.all) - len(saved.columns))]
    for column in found.all:
        entries[column.index] = entries[column.index]._replace(heading=column.heading)
    return saved._replace(line=found.line, columns=tuple(entries))
