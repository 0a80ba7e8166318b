"""From a grid to a Mapping. All the guessing is here, or is called from here."""

from collections.abc import Iterator

from ...errors import InputError, refusal
from ...exact import decimal
from ...findings import Choice, Finding, Option
from ...grid import PROSE, Grid, Row
from ...model import reading
from ...sentences import REASONS
from ..source import Source
from . import doubts
from .candidates import Survey
from .cells import line_of
from .choice import UNNUMBERED, Candidate, Chooser
from .columns import BY_CELLS, Column, Columns
from .entries import Entry
from .fitting import check_fit, saved_tables, with_saved_lines
from .given import Given
from .items import lay_along, number_of
from .mapping import (
    Basis,
    MappedColumn,
    MappedColumns,
    MappedRow,
    MappedTable,
    Mapping,
    Outline,
    RowKey,
    Units,
    Values,
)
from .materials import name_bars
from .shapes import choose_units, likely_unit, settle_thickness
from .supply import Supply, choose_materials, settle_stock_rows
from .titles import Title

_AS_ASKED = ("", "disabled", "none wanted")  # reasons that do not make a list an empty one


def _lone_slip(entries: list[Entry]) -> Iterator[Finding]:
    """Among bars, one row with a quantity and no length is a slip; several are things to buy."""
    lacking = [e for e in entries if e.reason == "no size" and e.lacks and not e.lengths]
    lacking = [e for e in lacking if e.columns.has_only_lengths]
    if len(lacking) == 1 and not (entry := lacking[0]).kind and entry.lacks:
        text = entry.row.cell(entry.lacks.index)
        fault = entry.lacks.fault("not a number" if text else "empty cell", text=text)
        yield entry.columns.finding(fault, entry.row.line)


def _check_rows(entries: list[Entry]) -> None:
    """Rows that could each be left out are reported together. Any other question comes first."""
    faults = [entry.fault for entry in entries if entry.fault and not entry.reason]
    faults += _lone_slip(entries)
    if not faults:
        return
    questions = [fault for fault in faults if fault.choices[0][0].name != "skip-line"]
    error = refusal((questions or faults)[0])
    error._odd_rows = () if questions else tuple(faults)
    raise error


def _check_some_part(source: Source, entries: list[Entry]) -> None:
    if any(entry.reason in _AS_ASKED for entry in entries):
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
    elif typed and first.material and first.is_flat:
        choices.append((Option("material", first.material),))
    elif first.is_flat:
        choices.append((Option("take-line", str(first.row.line)),))
    raise source.refusal("no part", first.row.line, *choices, why=REASONS[first.reason])


def _described(row: Row, title: Title) -> reading.Title:
    thickness = title.thickness and f"{decimal(title.thickness.value)} {title.thickness.unit}"
    unit = title.unit and f"sizes in {title.unit}"
    facts = [title.material, thickness, title.section, title.kind, unit]
    return reading.Title(row.line, row.text, ", ".join(filter(None, facts)))


def _is_aside(row: Row, title: Title) -> bool:
    """A line with a size that is neither a part nor the title of any."""
    is_listed = not row.level or (row.level == PROSE and row.bullet)
    if row.state or not is_listed or title.names_board or title.section:
        return False
    return len(line_of(row.text).lengths) > 1


class _Inference:
    def __init__(self, source: Source, grid: Grid, given: Given) -> None:
        self.source, self.given = source, given
        self.survey = Survey(source, grid, given)
        self.units = Units()
        self.supply: Supply | None = None

    def _choose_tables(self, chooser: Chooser) -> None:
        if named := self.source.read_options.tables or saved_tables(self.survey):
            chooser.by_option(named)
            self.survey.is_chosen = True
        else:
            chooser.by_content()
        for one in self.survey.tables:
            if one.doubt and not one.reason:
                raise one.doubt

    def _standing_entries(self) -> list[Entry]:
        """Of the tables that have, or could have, parts, and the rows that the user takes."""
        entries, taken = [], self.given.taken_lines
        for one in self.survey.tables:
            if taken:
                for entry in (entry for entry in one.entries if entry.row.line in taken):
                    _take(entry)
            others = [e for e in one.entries if e.row.line not in taken] if taken else one.entries
            if one.reason or not one.is_headed:
                for entry in others:
                    entry.numbered &= one.is_headed and one.reason not in UNNUMBERED
                    entry.reason = one.reason or entry.reason
            is_listed = one.reason not in UNNUMBERED
            entries += one.entries if is_listed else [e for e in one.entries if e.row.line in taken]
        return entries

    def _settle_stock(self, entries: list[Entry], stated_unit: str) -> None:
        """Each entry is then wanted, or has its reason."""
        source = self.source
        boxes = settle_thickness(source, entries)
        self.supply = Supply(source, entries, likely_unit(source, entries, stated_unit))
        self.supply.settle(boxes)
        on_bars = [entry for entry in entries if entry.linear and source.read_options.cuts_bars]
        name_bars([entry for entry in on_bars if entry.kind != "stock"])
        lay_along(on_bars)
        if source.read_options.materials:
            choose_materials(source, entries)
            self.supply.placed = entries
        for entry in entries:
            if entry.reason and entry.row.line in self.given.taken_lines:
                _take(entry)
        for entry in (entry for entry in entries if entry.kind and not entry.reason):
            is_taken = entry.row.line in self.given.taken_lines and entry.kind != "linear"
            entry.reason = entry.kind if entry.kind in REASONS and not is_taken else ""

    def run(self) -> None:
        survey, source = self.survey, self.source
        survey.run()
        check_fit(survey)
        if not any(one.number for one in survey.tables):
            raise survey.no_table()
        settle_stock_rows([entry for one in survey.tables for entry in one.entries])
        chooser = Chooser(source, survey.tables)
        self._choose_tables(chooser)
        entries = self._standing_entries()
        stated = next((title.unit for _, title in survey.document.texts if title.unit), "")
        self._settle_stock(entries, stated)
        _check_rows(entries)
        _check_some_part(source, entries)
        if entries[-1].reason == "total":
            entries[-1].numbered = False
        wanted = [entry for entry in entries if not entry.reason]
        self.units = choose_units(source, wanted, stated)
        for entry in (entry for entry in wanted if "profit" in entry.reader.by_role):
            number_of(entry, "profit")  # so that its decimal mark is settled
        doubts.raise_all(doubts.Trial(survey, chooser, wanted, self.units))

    def _columns(self, columns: Columns, doubted: set[object]) -> MappedColumns:
        def is_sure(column: Column) -> bool:
            return column.note != BY_CELLS and (columns.line, column.index + 1) not in doubted

        entries = (
            MappedColumn(
                column.heading,
                column.role,
                column.unit,
                column.said,
                column is columns.type,
                Basis(column.note, is_sure(column)),
            )
            for column in columns.all
        )
        mapped = MappedColumns(columns.line, tuple(entries), columns.style, columns.is_raw)
        if not (marks := self.survey.marks.get(columns)):
            return mapped
        return mapped._replace(
            mark=marks.mark,
            marks=tuple((*key, mark) for key, mark in marks.decided.items()),
            sides_in_lines=frozenset(self.survey.sides_in_lines),
        )

    def _rows(self, doubted: set[object]) -> dict[RowKey, MappedRow]:
        rows = {}
        for one in self.survey.tables:
            for entry, as_read in zip(one.entries, one.as_read, strict=False):
                if (values := entry.values()) != as_read:
                    is_sure = entry.is_sure and (entry.row.line, None) not in doubted
                    basis = Basis(REASONS.get(entry.reason, entry.why), is_sure)
                    rows[entry.key] = MappedRow(Values._make(values), basis)
        return rows

    def _with_texts(self, mapping: Mapping) -> Mapping:
        titles, asides, others = [], [], list(self.survey.document.heading_lines)
        for row, title in self.survey.document.texts:
            if _is_aside(row, title):
                asides.append(row.line)
            elif (described := _described(row, title)).meaning or row.level != PROSE:
                titles.append(described)
            else:
                others.append(row.line)
        return mapping._replace(
            titles=tuple(sorted(titles)), aside_lines=tuple(asides), other_lines=tuple(others)
        )

    def mapping(self) -> Mapping:
        """Of as much as has been settled."""
        tables, findings = self.survey.tables, tuple(self.source.findings)
        doubted: set[object] = {one.place[1:3] for one in findings if one.is_guess}
        shared = list(dict.fromkeys(one.columns for one in tables))
        places = {columns: place for place, columns in enumerate(shared)}
        placed = self.supply.placed if self.supply else []
        mapping = Mapping(
            tuple(self._columns(columns, doubted) for columns in shared),
            tuple(_table(one, places[one.columns], doubted) for one in tables),
            self._rows(doubted),
            self.survey.joined_cells,
            units=self.units,
            has_bars=self.source.read_options.cuts_bars,
            cut_from=tuple(self.supply.decided) if self.supply else (),
            is_saved=bool(self.given.saved),
            placed=self.given.taken_lines | {entry.row.line for entry in placed},
            findings=findings,
        )
        return self._with_texts(mapping)


def _take(entry: Entry) -> None:
    """A row that the user says is a part."""
    entry.kind, entry.why = "" if entry.kind != "linear" else entry.kind, "the user said so"
    if entry.reason == "disabled":
        entry.reason = ""
    elif entry.reason in ("no size", "no rectangle", "one length"):
        side = entry.lacks or entry.columns.sides[0]
        fault = side.fault("not a size", text=entry.row.cell(side.index))
        entry.reason, entry.fault = "", entry.columns.finding(fault, entry.row.line)


def _table(one: Candidate, columns: int, doubted: set[object]) -> MappedTable:
    why = REASONS.get(one.reason, "it has the sizes of parts")
    return MappedTable(
        one.table.line,
        columns,
        tuple([row.line for row in one.table.rows]),
        one.number,
        one.reason,
        one.copies,
        one.notes_from,
        Basis(why, (one.table.line, None) not in doubted),
    )


def infer(source: Source, grid: Grid, given: Given) -> Mapping:
    """`source` has the user's options. A refusal carries as much as was settled."""
    inference = _Inference(source, grid, with_saved_lines(given, source, grid))
    try:
        inference.run()
    except InputError as error:
        error._outline = Outline(grid, inference.mapping())
        raise
    return inference.mapping()
