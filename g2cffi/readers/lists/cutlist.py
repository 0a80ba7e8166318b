"""A cut list as a problem."""

from ...errors import InputError, refusal
from ...findings import Choice, Option
from ...model import Problem
from ...sentences import REASONS
from ..source import Parsed, Source
from .account import account
from .candidates import candidates_of, no_table
from .choice import UNNUMBERED, Candidate, Chooser
from .entries import Entry
from .given import Given, parse_given
from .items import item_of, lay_along, remarks_of
from .materials import name_bars
from .opening import Opened, open_list
from .shapes import choose_unit, likely_unit, settle_thickness
from .supply import Supply, choose_materials, settle_stock_rows

_ROWS_SHOWN = 3
_BY_WISH = ("", "disabled", "none wanted")


def _choose_tables(source: Source, tables: list[Candidate]) -> list[Entry]:
    """The entries of the tables that have, or could have, parts."""
    settle_stock_rows([entry for one in tables for entry in one.entries])
    chooser = Chooser(source, tables)
    chooser.by_option() if source.read_options.tables else chooser.by_content()
    for one in tables:
        if one.doubt and not one.reason:
            raise one.doubt
        for entry in one.entries if one.reason or not one.is_headed else ():
            entry.numbered &= one.is_headed and one.reason not in UNNUMBERED
            entry.reason = one.reason or entry.reason
    return [e for one in tables if one.reason not in UNNUMBERED for e in one.entries]


def _check_lengths(entries: list[Entry]) -> None:
    """Among bars, one row with a quantity and no length is a slip; several are things to buy."""
    lacking = [e for e in entries if e.reason == "no size" and e.lacks and not e.lengths]
    lacking = [e for e in lacking if e.columns.has_only_lengths]
    if len(lacking) == 1 and not (entry := lacking[0]).kind and entry.lacks:
        text = entry.row.cell(entry.lacks.index)
        fault = entry.lacks.fault("not a number" if text else "empty cell", text=text)
        raise refusal(entry.columns.finding(fault, entry.row.line))


def _check_some_part(source: Source, entries: list[Entry]) -> None:
    if any(entry.reason in _BY_WISH for entry in entries):
        return
    typed = [entry for entry in entries if entry.kind and entry.reason == entry.kind]
    first, choices = (typed or entries)[0], []
    if any(entry.reason == "linear" for entry in typed):
        choices.append((Option("bar"),))
        columns = first.columns
        if columns.has_only_lengths:
            numeric = [column for column in columns.free() if column.holds("number", "length")]
            widths: list[Choice] = [columns.answer({column: "width"}) for column in numeric[:2]]
            raise columns.question("only lengths", *choices, *widths or [(Option("columns"),)])
    elif typed:
        choices.append((Option("material", first.material),))
    raise source.refusal("no part", first.row.line, *choices, why=REASONS[first.reason])


def _decide(source: Source, entries: list[Entry], stated_unit: str) -> set[Entry]:
    """Each entry is then wanted, or has its reason. Returns those whose stock is beyond doubt."""
    boxes = settle_thickness(source, entries)
    supply = Supply(source, entries, likely_unit(source, entries, stated_unit))
    supply.settle(boxes)
    on_bars = [entry for entry in entries if entry.linear and source.read_options.cuts_bars]
    name_bars([entry for entry in on_bars if entry.kind != "stock"])
    lay_along(on_bars)
    if source.read_options.materials:
        choose_materials(source, entries)
    for entry in entries:
        if not entry.reason and entry.kind:
            entry.reason = entry.kind if entry.kind in REASONS else ""
        if entry.fault and not entry.reason:
            raise refusal(entry.fault)
    _check_lengths(entries)
    _check_some_part(source, entries)
    if entries[-1].reason == "total":
        entries[-1].numbered = False
    return set(entries if source.read_options.materials else supply.placed)


def _job(source: Source, opened: Opened, given: Given) -> Parsed:
    tables = candidates_of(source, opened, given, of_stock=False)
    if not any(one.number for one in tables):
        raise no_table(source, opened.document)
    entries = _choose_tables(source, tables)
    stated = next((title.unit for _, title in opened.document.texts if title.unit), "")
    placed = _decide(source, entries, stated)
    wanted = [entry for entry in entries if not entry.reason]
    unit = choose_unit(source, wanted, stated)
    rows = [entry for entry in entries if entry.numbered or not entry.reason]
    items = [item_of(entry, unit) for entry in rows]
    readers = list(dict.fromkeys([entry.reader for entry in wanted]))
    for reader in (reader for reader in readers if "count" not in reader.by_role):
        if all(entry.count == 1 for entry in wanted if entry.reader is reader):
            source.note("no counts", reader.columns.line if readers[1:] else None)
    remarks = remarks_of(rows, readers)
    reading, ledger = account(source, opened.document, tables, rows, placed)
    unclear = next(filter(None, (reader.unclear_edges for reader in readers)), None)
    if unclear:
        source.findings.append(unclear._replace(kind="edges dropped", choices=()))
    return Parsed(
        Problem(items, kind="bpp", unit=unit, reading=reading),
        is_cut_list=True,
        instances=opened.instances,
        has_stock_table=any(one.reason == "stock table" for one in tables),
        remarks=remarks,
        unclear_edges=unclear and unclear._replace(choices=()),
        ledger=ledger,
    )


def parse(source: Source) -> Parsed:
    given = parse_given(source.read_options.columns, source.read_options.cuts_bars)
    opened = open_list(source, given)
    cells: tuple[tuple[str, ...], ...] = ()
    if table := max(opened.document.tables, key=lambda one: len(one.rows), default=None):
        rows = (table.headings, *(row.cells for row in table.rows[:_ROWS_SHOWN]))
        cells = tuple(tuple(cell[:80] for cell in row) for row in rows)
    try:
        return _job(source, opened, given)._replace(cells=cells)
    except InputError as error:
        error.cells = cells
        raise
