"""Reads every table of a file as if it held parts. Which of them do is chosen afterwards."""

from ...errors import InputError, refusal
from ...findings import Option, column_option
from ..source import Source
from . import opencutlist, roles
from .cells import line_of
from .choice import Candidate
from .columns import Columns, new_columns
from .entries import RowReader
from .given import Given
from .guesses import guess_roles
from .headings import sizes_named
from .layouts import choose_sizes
from .materials import describe
from .opening import Opened
from .prose import loose_are_sides, parts_of_line
from .tables import Document, Table
from .vocabulary import key_of

_UNCONSTRAINED = ("", "0", "-1", "0.0", "-1.0")
_LOOSE = "number"  # the heading by which --columns settles a line's loose number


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


def _give_roles(columns: Columns, tables: list[Table], document: Document) -> dict[str, str]:
    """Returns the kinds of the values in the type column."""
    if columns.of_lines:
        columns.sides = columns.all[:1]
        columns.sides[0].role = "size"
        return {}
    roles.mend_rows(columns)
    if columns.in_order or not opencutlist.recognise(columns):
        choose_sizes(columns)
    if not columns.sides:
        return {}
    for table in tables:
        if units := roles.take_units_row(columns, table):
            document.heading_lines.append(units.line)
    roles.narrow(columns, columns.source.read_options.cuts_bars)
    roles.take_headings(columns)
    kinds = roles.kinds_of_types(columns)
    if not (columns.in_order or columns.of_opencutlist):
        guess_roles(columns)
    return kinds


def _settle_loose(reader: RowReader, one: Candidate, group: list[Candidate], given: Given) -> None:
    """Whether the number in "4 x 720 x 560" is a count."""

    def loose_in(table: Table) -> list[tuple[int, str]]:
        lines = ((row.line, part) for row in table.rows for part in parts_of_line(row.text))
        return [(line, text) for line, text in lines if line_of(text).loose]

    source, own = reader.columns.source, loose_in(one.table)
    others = (
        [line_of(text) for other in group[:60] for _, text in loose_in(other.table)] if own else []
    )
    lines = [(line_of(text), one.table.title) for _, text in own]
    told, role = (
        loose_are_sides(lines, source.read_options.cuts_bars, others),
        given.role_of(_LOOSE),
    )
    for line, text in own:
        cell = line_of(text)
        is_side = role == "thickness" if role else told.get(cell, False)
        if is_side is None:
            choices = ((column_option(_LOOSE, word),) for word in ("quantity", "thickness"))
            one.doubt = source.refusal(
                "which number", line, *choices, number=int(cell.loose), text=text
            )
        reader.loose[cell] = bool(is_side)
    reader.forget()


def _read_group(opened: Opened, group: list[Candidate], given: Given, of_stock: bool) -> None:
    columns, kinds = group[0].columns, {}
    try:
        kinds = _give_roles(columns, [one.table for one in group], opened.document)
        _refuse_constraints(columns, of_stock)
    except InputError as error:
        for one in group:
            one.doubt = error
    if not columns.sides:
        return
    reader = RowReader(columns, opened.usual_mark, kinds)
    reader.counts = not of_stock
    for one in group:
        if columns.of_lines:
            _settle_loose(reader, one, group, given)
        one.entries = list(reader.entries(one.table))
    describe(reader, [entry for one in group for entry in one.entries])


def _check_named(source: Source, document: Document, given: Given) -> None:
    keys = {key_of(heading) for table in document.tables for heading in table.headings}
    for name, _ in given.named:
        if key_of(name) not in keys | {_LOOSE} - {""} and not name.isdecimal():
            raise source.refusal("no such column", None, heading=name)


def candidates_of(source: Source, opened: Opened, given: Given, of_stock: bool) -> list[Candidate]:
    """Those with sizes have a number: first the tables whose headings name them, then the rest."""
    _check_named(source, opened.document, given)
    alike: dict[object, list[Table]] = {}
    for table in opened.document.tables:
        own = id(table) if not (table.headings or table.of_lines or table.in_order) else 0
        alike.setdefault((own, table.in_order, table.of_lines, *table.headings), []).append(table)
    found = []
    for tables in alike.values():
        columns = new_columns(source, tables, given)
        group = [Candidate(table, columns) for table in tables]
        _read_group(opened, group, given, of_stock)
        found += group
    found.sort(key=lambda one: one.table.line)
    sized = [one for one in found if any(e.lengths or e.fault for e in one.entries)]
    sized = sized or [one for one in found if one.entries and one.is_headed][:1]
    for number, one in enumerate(sorted(sized, key=lambda one: not one.is_headed), 1):
        one.number = number
    for one in found:
        one.reason = "" if one.number else "unsized"
    return found


def no_table(source: Source, document: Document) -> InputError:
    """The error for a file in which no table has sizes."""
    for table in document.tables:
        if sizes_named(table.headings) and not table.rows:
            return source.refusal("no rows", table.line)
    line = document.rows[0].line if document.rows else 1
    return source.refusal("no list", line, (Option("columns"),))
