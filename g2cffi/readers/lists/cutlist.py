"""A cut list as a problem."""

from collections.abc import Iterator
from contextlib import suppress

from ...errors import InputError, at
from ...exact import decimal, quoted
from ...model import Item, Problem, name_key
from ..lengths import Length
from ..source import Job, Source
from . import choice
from .account import account
from .bars import length_and_section, mark_linear
from .boards import choose_unit, settle_sheets, settle_thickness
from .cells import Cells
from .choice import Candidate
from .constraints import refuse_constraints
from .documents import Opened, open_list
from .entries import TOTAL, Entry, RowReader
from .guesses import guess_roles
from .headings import RAW, measure_of
from .kinds import REASONS, kinds_of_types
from .roles import complete
from .tables import MOST_COLUMNS, Document, is_header
from .values import ACROSS, FREE
from .vocabulary import is_nothing, senses_of

_ROWS_SHOWN = 3
_REASONS = REASONS | {"box": "too thick for a board"}


def no_table(source: Source, document: Document) -> InputError:
    """The error for a file in which no table has sizes."""
    for table in document.tables:
        measures = {measure_of(heading) for heading in table.headings} - {"", "thickness"}
        if is_header(table.headings, of_bars=True) and not table.rows:
            return source.error(table.line, "no rows follow the headings")
        if measures and table.rows:
            cause = "its rows have only a length: give --bar LENGTH to cut them from bars"
            return source.error(table.line, f"{cause}, or --columns to name a length and a width")
    return source.error(
        min([table.line for table in document.tables] + [r.line for r, _ in document.texts] or [1]),
        "neither an instance file, which starts with numbers, nor a list with headings such as "
        "Length and Width; --columns names a list's columns",
    )


def _read_rows(opened: Opened, tables: list[Candidate]) -> None:
    alike: dict[int, list[Candidate]] = {}
    for one in tables:
        alike.setdefault(id(one.columns), []).append(one)
    for group in alike.values():
        columns = group[0].columns
        complete(columns, [one.table for one in group])
        kinds = kinds_of_types(columns)
        if not (columns.given or columns.of_opencutlist):
            guess_roles(columns)
        cells = Cells(columns, opened.usual_mark)
        refuse_constraints(cells)
        reader = RowReader(cells, kinds)
        for one in group:
            one.entries = list(reader.entries(one.table))
        if not columns.one("count") and all(e.count == 1 for one in group for e in one.entries):
            cause = "there is no column of quantities, so each row is one part"
            columns.source.notify(cause, columns.line if len(alike) > 1 else None)


def _spellings(entry: Entry) -> Iterator[str]:
    yield entry.material
    if entry.thickness:
        value, unit = decimal(entry.thickness.value), entry.thickness.unit
        for thickness in (value, f"{value}{unit or 'mm'}", f"{value} {unit or 'mm'}"):
            yield from (f"{entry.material} {thickness}", f"{thickness} {entry.material}")


def _choose_materials(source: Source, entries: list[Entry]) -> None:
    """--material names a material, with or without its thickness."""
    wanted = {name_key(name): name for name in source.wishes.materials}
    samples = {(e.material, e.thickness): e for e in entries if not e.reason}
    matches = {key: wanted.keys() & map(name_key, _spellings(e)) for key, e in samples.items()}
    if missing := wanted.keys() - set().union(*matches.values()):
        known = ", ".join(map(quoted, sorted({name for name, _ in samples} - {""})[:12])) or "none"
        cause = f"no row is of the material {quoted(wanted[min(missing)])}; it names {known}"
        raise InputError(f"{source.name}: --material: {cause}")
    for entry in entries:
        if not entry.reason and matches[entry.material, entry.thickness]:
            entry.kind = "stock" * (entry.kind == "stock")
        elif not entry.reason:
            entry.reason = "not of a material that is asked for"


def _in_unit(length: Length | None, unit: str) -> object:
    return length and length.in_unit(unit or length.unit)


def _match(entry: Entry) -> str:
    """A single letter names a group, even where it could also be a no."""
    name = entry.cells.text(entry.row, "match")
    is_none = is_nothing(name) or name == "0" or (len(name) > 1 and "no" in senses_of(name))
    if len(name) > 1 and name.isalpha() and "yes" in senses_of(name):
        cause = f"{quoted(name)} does not say which parts match: give each group a name"
        raise entry.cells.error(entry.row, entry.cells.by_role["match"], cause)
    return "" if is_none else name


def _linear_item(entry: Entry, unit: str) -> Item:
    length, section = length_and_section(entry, unit)
    profit = entry.cells.number(entry.row, "profit")
    with at(f"{entry.cells.source.name}:{entry.row.line}"):
        return Item(
            length,
            count=0 if entry.reason else entry.count,
            profit=profit,
            name=entry.name,
            material=entry.material,
            thickness=_in_unit(entry.thickness, unit),
            linear=True,
            section=section,
        )


def _item(entry: Entry, unit: str) -> Item:
    if entry.linear:
        return _linear_item(entry, unit)
    width, height = (length.in_unit(unit or length.unit) for length in entry.lengths[:2])
    profit = entry.cells.number(entry.row, "profit")
    try:
        return Item(
            width,
            height,
            0 if entry.reason else entry.count,
            profit,
            rotate=None if entry.turning is None else entry.turning == FREE,
            turned=entry.turning == ACROSS,
            name=entry.name,
            edges=entry.edges,
            match=_match(entry),
            material=entry.material,
            thickness=_in_unit(entry.thickness, unit),
        )
    except InputError as error:
        raise entry.cells.source.error(entry.row.line, str(error)) from None


def _placeholder(entry: Entry, unit: str) -> Item:
    """A row that is left out stays with a count of 0, so that the others keep their numbers."""
    with suppress(InputError):
        if entry.lengths[1:]:
            return _item(entry, unit)
    return Item(0, 0, 0, name=entry.name)


def _decide(source: Source, tables: list[Candidate]) -> list[Entry]:
    """The entries of all tables of parts, each wanted or with its reason."""
    entries = [entry for one in tables for entry in one.entries]
    settle_thickness(source, entries)
    settle_sheets(entries)
    if source.wishes.cuts_bars:
        mark_linear(source, entries)
    if not source.wishes.tables:
        choice.by_content(tables)
    for one in tables:
        for entry in one.entries if one.reason else ():
            entry.reason = one.reason
    if source.wishes.materials:
        _choose_materials(source, entries)
    for entry in entries:
        entry.reason = entry.reason or _REASONS.get(entry.kind, "")
        if entry.fault and not entry.reason:
            raise entry.fault
    if remarked := [entry.row.line for entry in entries if entry.remarked and not entry.reason]:
        source.notify("a row that names a material in its own text is kept apart", remarked[0])
    if entries and entries[-1].reason == TOTAL:
        entries[-1].numbered = False
    return entries


def _check_some_part(source: Source, entries: list[Entry]) -> None:
    kinds = [entry for entry in entries if entry.kind and entry.reason in _REASONS.values()]
    if all(e.reason not in ("", "disabled", "its quantity is 0") for e in entries):
        first = (kinds or entries)[0]
        hint = "; --material NAME plans a material whatever its type" * bool(kinds)
        if any(entry.kind == "linear" for entry in kinds):
            hint = "; --bar LENGTH plans what is cut from lengths"
        cause = f"no row is a part to cut from sheets: this one is left out, {first.reason}{hint}"
        raise source.error(first.row.line, cause)


def _job(source: Source, opened: Opened) -> Job:
    tables = choice.candidates_of(source, opened.document)
    if not any(one.number for one in tables):
        raise no_table(source, opened.document)
    choice.by_headings(tables)
    if source.wishes.tables:
        choice.by_option(source, tables)
    _read_rows(opened, [one for one in tables if one.reason in ("", choice.UNCHOSEN)])
    entries = _decide(source, tables)
    _check_some_part(source, entries)
    stated = next((title.unit for _, title in opened.document.texts if title.unit), "")
    unit = choose_unit(source, [entry for entry in entries if not entry.reason], stated)
    rows = [entry for entry in entries if entry.numbered or not entry.reason]
    items = [_placeholder(entry, unit) if entry.reason else _item(entry, unit) for entry in rows]
    reading = account(source, opened.document, tables, rows)
    unclear = next((str(e.unclear_edges) for e in rows if e.unclear_edges and not e.reason), "")
    if unclear:
        source.notices.append(f"{unclear}, so such rows are shown without banding")
    return Job(
        Problem(items, kind="bpp", unit=unit, reading=reading),
        is_cut_list=True,
        instances=opened.instances,
        has_stock_table=any(one.reason == choice.STOCK for one in tables),
        raw_rows=frozenset(
            n for n, e in enumerate(rows) if e.cells.columns.sides[0].meaning.rank == RAW
        ),
        unclear_edges=unclear,
    )


def parse(source: Source) -> Job:
    opened = open_list(source)
    try:
        return _job(source, opened)
    except InputError as error:
        if table := max(opened.document.tables, key=lambda one: len(one.rows), default=None):
            rows = (table.headings, *(row.cells for row in table.rows[:_ROWS_SHOWN]))
            error.cells = tuple(tuple(cell[:80] for cell in cells[:MOST_COLUMNS]) for cells in rows)
        raise
