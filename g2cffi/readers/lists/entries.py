"""Each row of a table of parts: its measures, or why it has none."""

import re
from collections.abc import Callable, Container, Iterator
from functools import cache
from typing import NamedTuple, TypeVar

from ...exact import Number
from ...findings import Finding
from ...grid import Row, Uncalculated
from ..lengths import Length, unit_named
from .cells import Cell, cell_of, is_numeric, line_of
from .columns import MATERIAL_ROLES, Column, Columns
from .headings import SIDES
from .mapping import RowKey, Values
from .numbers import Numbers
from .prose import parts_of_line
from .roles import TURNING, has_size
from .titles import Title
from .values import ACROSS, ALONG, FREE, Fault, copies_in, parse_flag, parse_turning
from .vocabulary import is_nothing, key_of, senses_in, senses_of

_T = TypeVar("_T")

_DITTO = ('"', "''", "〃", "„", "”", "-//-", '-"-')
_TIMES = ("x", "X", "×", "*")
_CELLS_IN_NOTE = 3


class Entry:
    name: str = ""
    material: str = ""
    reason: str = ""  # why it is left out: a key of sentences.REASONS
    kind: str = ""  # what its type says that it is
    numbered: bool = True  # as an item, even if it is left out
    lengths: tuple[Length, ...] = ()  # along x and y, those of a box, or one
    in_order: bool = True  # headings or labels tell which length is which
    lacks: Column | None = None  # the side that its row leaves empty
    thickness: Length | None = None
    stated_thickness: Length | None = None  # by its title or its own words
    section: str = ""
    along: Length | None = None  # its length on a bar, where its cell says which that is
    words: str = ""  # what stands beside its size
    count: Number = 1
    is_counted: bool = True  # its count is known
    has_own_count: bool = False  # in the cell of its size
    linear: bool = False  # it is cut from bars
    turning: str | None = None
    edges: tuple[str, ...] = ()
    fault: Finding | None = None  # it counts only if the row is wanted
    place_in_line: int = 0  # a line of prose may have several parts
    title: Title = Title()
    why: str = ""  # for people: what it rests on, beyond its cells
    is_sure: bool = True  # of being left out

    def __init__(self, row: Row, reader: "RowReader") -> None:
        self.row, self.reader = row, reader

    @property
    def key(self) -> RowKey:
        return self.row.line, self.place_in_line

    @property
    def is_flat(self) -> bool:
        """It has more than a length."""
        return len(self.lengths) > 1

    def values(self) -> tuple[object, ...]:
        """As `Values` has them, which is slower to make."""
        marks = self.reason, self.numbered, self.name, self.material
        return *marks, self.lengths, self.thickness, self.count, self.is_counted, self.linear

    def take(self, values: Values) -> None:
        self.reason, self.numbered, self.name, self.material = values[:4]
        self.lengths, self.thickness, self.count, self.is_counted, self.linear = values[4:]

    @property
    def columns(self) -> Columns:
        return self.reader.columns

    def text(self, role: str) -> str:
        column = self.reader.by_role.get(role)
        return self.row.cell(column.index) if column else ""


class Measure(NamedTuple):
    lengths: tuple[Length, ...]
    cell: Cell


def _ordered(lengths: list[Length], axes: tuple[str, ...]) -> list[Length]:
    """Length, width, height, depth, and the thickness last."""
    ranks = [SIDES.index(axis) if axis in SIDES else len(SIDES) for axis in axes]
    if "side" in axes:
        return lengths
    return [lengths[at] for at in sorted(range(len(ranks)), key=ranks.__getitem__)]


class RowReader:
    """What a cell means is worked out once for each text, as long lists repeat them."""

    def __init__(
        self, numbers: Numbers, sides_in_lines: Container[Cell] = (), reads_counts: bool = True
    ) -> None:
        """A list of stock reads its own counts."""
        self.numbers, self.sides_in_lines, self.reads_counts = numbers, sides_in_lines, reads_counts
        self.columns = columns = numbers.columns
        self.sides = columns.sides
        self.by_role = {column.role: column for column in reversed(columns.all)}
        self.in_one_cell = self.sides[0].role == "size"
        # Beside the size of its box, a bar may have its length in a column of its own.
        lengths = (c for c in columns.all if c.meaning.role == "length" and not c.role)
        self.cut_length = next(lengths, None) if columns.has_bars else None
        self.last_material = ""
        self.materials = sorted(
            columns.each(*MATERIAL_ROLES), key=lambda c: (bool(c.note), c.index)
        )
        self.switches = columns.each("enabled", "disabled")
        self.turning = columns.each(*TURNING)
        self.unclear_edges: Finding | None = None
        self.edges = None
        if columns.each("edge", "all edges"):
            from .edges import EdgeReader

            self.edges = EdgeReader(columns)
        self._measure = cache(self._read_measure)
        self.count = cache(
            lambda text: self._placed(self.by_role["count"], self.numbers.count, text)
        )
        self._length, self._thickness = cache(self._read_length), cache(self._read_thickness)
        self._material = cache(self._read_material)
        self.way = cache(self._read_way)
        self._edges = cache(self.edges.read) if self.edges else None

    @staticmethod
    def _placed(column: Column, read: Callable[[str, Column], _T], text: str) -> _T:
        with column.placing():
            if type(text) is Uncalculated:
                raise Fault("uncalculated", text=text)
            return read(text, column)

    def _read_measure(self, column: Column, text: str, unit: str) -> Measure:
        """Its lengths are empty if the cell has none."""
        is_line = self.columns.of_lines or (
            self.columns.is_guessed and self.in_one_cell and "count" not in self.by_role
        )
        cell = line_of(text) if is_line else cell_of(text)
        with column.placing():
            if type(text) is Uncalculated:
                raise Fault("uncalculated", text=text)
            if "unclear" in cell.types:
                raise Fault("not a line" if is_line else "not a size", text=text)
            if cell.loose and cell.lengths:
                cell = self._with_loose(cell)
            if not self.in_one_cell and "phrase" in cell.types and len(cell.lengths) <= 1:
                cell = cell._replace(lengths=())
            if cell.words.strip(", ") and len(cell.lengths) == 1 and not self.in_one_cell:
                self.numbers.note_once("remark", is_guess=True, text=text)
            return Measure(tuple(self.numbers.lengths(cell, column, unit or column.unit)), cell)

    def _with_loose(self, cell: Cell) -> Cell:
        if cell not in self.sides_in_lines:
            return cell._replace(copies=int(cell.loose))
        lengths = (
            (*cell.lengths, cell.loose) if len(cell.lengths) > 1 else (cell.loose, *cell.lengths)
        )
        return cell._replace(lengths=lengths, labels=())

    def _unit(self, row: Row) -> str:
        column = self.by_role.get("unit")
        if not (column and (word := row.cell(column.index))):
            return ""
        if not (unit := unit_named(word)):
            raise column.fault("not a unit", text=word)
        return unit

    def _take_cell(self, entry: Entry, measure: Measure, column: Column) -> None:
        """What a cell with more than one number says beside its lengths."""
        lengths, cell = list(measure.lengths), measure.cell
        axes = cell.labels or (column.meaning.order if not cell.section else ())
        if len(axes) == 3 and len(lengths) == 2:
            axes = tuple(axis for axis in axes if axis != "thickness")
        entry.along = lengths[-1] if cell.along else None
        entry.in_order = len(axes) == len(lengths)
        lengths = _ordered(lengths, axes) if entry.in_order else lengths
        if entry.in_order and "thickness" in axes and len(lengths) > 2:
            entry.thickness = lengths.pop()
        entry.lengths, entry.section, entry.words = tuple(lengths), cell.section, cell.words
        if "count" not in self.by_role:
            entry.count = 1 if cell.copies is None else cell.copies
            entry.has_own_count = cell.copies is not None

    def _spanned_text(self, row: Row) -> str:
        """Of a size whose heading spans its cells, with or without cells for the x."""
        cells = [row.cell(side.index) for side in self.sides]
        if any(cell in _TIMES for cell in cells):
            return " ".join(cells)
        has_times = any(side.values and side.values[0] in _TIMES for side in self.sides)
        return "" if has_times else " x ".join(filter(None, cells))

    def _read_one_cell(self, entry: Entry, text: str, unit: str) -> None:
        if len(self.sides) > 1:
            text = self._spanned_text(entry.row)
        measure = self._measure(self.sides[0], text, unit)
        self._take_cell(entry, measure, self.sides[0])
        if self.cut_length and (text := entry.row.cell(self.cut_length.index)):
            entry.along = next(iter(self._measure(self.cut_length, text, unit).lengths), None)
        if len(measure.lengths) <= 1:
            entry.numbered, entry.lacks = False, self.sides[0]
        if not measure.lengths:
            entry.reason = "no rectangle" if measure.cell.section else "no size"
            entry.is_counted = "count" in self.by_role or measure.cell.copies is not None

    def _read_odd_sides(self, entry: Entry, texts: list[str], unit: str, in_notes: bool) -> None:
        """For a row that has not simply one number under each side."""
        entry.numbered = any(texts)
        measures = [self._measure(s, text, unit) for s, text in zip(self.sides, texts, strict=True)]
        found = [n for n, measure in enumerate(measures) if measure.lengths]
        worded = [
            n
            for n, m in enumerate(measures)
            if not m.lengths and m.cell.types - {"nothing", "section"}
        ]
        if not found:
            return self._read_unsized(entry, texts, in_notes)
        if len(found) == 1:
            self._take_cell(entry, measures[found[0]], self.sides[found[0]])
        else:
            entry.lengths = tuple(length for n in found for length in measures[n].lengths)
        entry.section = next(filter(None, (m.cell.section for m in measures)), "")
        if (
            in_notes
            and sum(map(bool, entry.row.cells)) <= _CELLS_IN_NOTE
            and len(entry.lengths) < 2
        ):
            entry.reason, entry.is_counted = "one length", False
        elif (
            worded or len(entry.lengths) > 3 or (len(found) > 1 and len(entry.lengths) > len(found))
        ):
            at = (worded or found)[0]
            entry.lacks = self.sides[at]
            raise self.sides[at].fault("not a number", text=texts[at])
        elif not (entry.is_flat or entry.section) and len(self.sides) > 1:
            entry.lacks = next(side for n, side in enumerate(self.sides) if n not in found)

    def _read_unsized(self, entry: Entry, texts: list[str], in_notes: bool) -> None:
        row, first = entry.row, self.sides[0]
        if (size := self.by_role.get("section")) and not cell_of(row.cell(size.index)).section:
            measure = self._measure(size, row.cell(size.index), "")
            if len(measure.lengths) > 1:  # a panel in a list of bars
                return self._take_cell(entry, measure, size)
        spare = [
            c
            for c in self.columns.all
            if not (c.role or c.is_given) and c.meaning.role in (*SIDES, "size")
        ]
        others = [cell_of(row.cell(column.index)).lengths for column in spare]
        with first.placing():
            if not any(texts) and sum(map(len, others)) >= 2:
                raise Fault("other sizes")
            is_said = texts[0] and is_nothing(texts[0])
            if (
                not (in_notes or is_said)
                and any(map(str.isdigit, "".join(texts)))
                and (self.columns.has_only_lengths or any(map(is_numeric, texts)))
            ):
                raise Fault("not a number", text=next(filter(None, texts)))
        # With no width to go by, it is the quantity that tells a part from a remark.
        if (
            self.columns.has_only_lengths
            and not (in_notes or is_said)
            and is_numeric(entry.text("count"))
        ):
            entry.lacks = first
        entry.reason, entry.is_counted = "no size", "count" in self.by_role and not in_notes

    def _read_length(self, column: Column, text: str, unit: str) -> Length | None:
        """Of a cell that has just one, as nearly all have."""
        lengths = self._measure(column, text, unit).lengths
        return lengths[0] if len(lengths) == 1 and lengths[0].value else None

    def _read_thickness(self, text: str, unit: str) -> Length | None:
        lengths, cell = self._measure(column := self.by_role["thickness"], text, unit)
        if len(lengths) != 1 and cell.types - {"nothing"}:
            raise column.fault("not a number", text=text)
        return lengths[0] if lengths else None

    def _read_size(self, entry: Entry, text: str, in_notes: bool) -> None:
        row, sides = entry.row, self.sides
        unit = self._unit(row) if "unit" in self.by_role else ""
        if self.in_one_cell:
            self._read_one_cell(entry, text or row.cell(sides[0].index), unit)
            self._drop_zeros(entry)
        else:
            found = [self._length(side, row.cell(side.index), unit) for side in sides]
            if (
                None in found
                or in_notes
                or not (len(sides) > 1 or row.cell(sides[0].index).isdigit())
            ):
                self._read_odd_sides(entry, [row.cell(s.index) for s in sides], unit, in_notes)
                self._drop_zeros(entry)
            else:
                entry.lengths = tuple(found)  # type: ignore[arg-type]
        if (column := self.by_role.get("thickness")) and not entry.reason:
            entry.thickness = self._thickness(row.cell(column.index), unit) or entry.thickness

    def _drop_zeros(self, entry: Entry) -> None:
        sized = tuple(length for length in entry.lengths if length.value)
        if sized == entry.lengths:
            return
        is_bar = entry.lengths[0].value and self.columns.has_bars and len(self.sides) > 1
        if len(sized) > 1 or is_bar:
            entry.lengths, entry.lacks = sized, None if len(sized) > 1 else self.sides[1]
        else:
            entry.reason = "no size"

    def _read_count(self, entry: Entry) -> None:
        if not (column := self.by_role.get("count")):
            if not self.columns.in_order:
                entry.count = copies_in(entry.name) or entry.count
            return
        text = entry.row.cell(column.index)
        entry.is_counted = False
        entry.count = self.count(text)
        if not text.isdigit() and "each" in senses_in(text) and re.search("[/&]| and ", entry.name):
            raise column.fault("not a count", text=text)
        entry.is_counted = True

    def _read_way(self, column: Column, text: str) -> str | None:
        axes = tuple(side.meaning.axis for side in self.sides[:2])
        axes = axes if len(axes) > 1 else self.sides[0].meaning.order[:2]
        axes = tuple(sorted(axes, key=lambda axis: (axis != "length", axis != "width")))
        others = frozenset(map(key_of, column.values[:50]))
        return self._placed(column, lambda *_: parse_turning(text, column.role, axes, others), text)

    def _read_rules(self, entry: Entry) -> None:
        row = entry.row
        if self.turning:  # the strictest holds: a part that is turned against its grain is ruined
            ways = [self.way(column, row.cell(column.index)) for column in self.turning]
            entry.turning = next((way for way in (ACROSS, ALONG, FREE) if way in ways), None)
        if self.edges and self._edges:
            try:
                entry.edges = self._edges(tuple([row.cell(c.index) for c in self.edges.columns]))
            except Fault as fault:
                self.unclear_edges = self.unclear_edges or self.columns.finding(fault, row.line)

    def _read_material(self, *texts: str) -> str | None:
        """None for that of the row above."""
        if type(texts[0]) is Uncalculated:
            raise self.materials[0].fault("uncalculated", text=texts[0])
        is_repeated = not texts[0] and self.materials[0].role == "material above"
        if is_repeated or texts[0] in _DITTO or "ditto" in senses_of(texts[0]):
            return None
        return " ".join(text for text in texts if text and not is_nothing(text))

    def repeats_material(self, row: Row) -> bool:
        texts = [row.cell(column.index) for column in self.materials]
        return bool(texts) and self._material(*texts) is None

    def _is_disabled(self, row: Row) -> bool:
        flags = (
            (c, self._placed(c, lambda text, _: parse_flag(text), row.cell(c.index)))
            for c in self.switches
        )
        return any(flag is (column.role == "disabled") for column, flag in flags)

    def _read(self, entry: Entry, text: str, in_notes: bool) -> None:
        row = entry.row
        if self.materials:
            own = self._material(*[row.cell(column.index) for column in self.materials])
            entry.material = self.last_material = self.last_material if own is None else own
        if self.switches and self._is_disabled(row):
            entry.reason = "disabled"
        every = self.columns.all
        has_more = len(row.cells) > len(every) and any(row.cells[len(every) :])
        if has_more and (every[0].heading or self.columns.in_order) and has_size(self.columns, row):
            raise Fault("too many cells")
        self._read_size(entry, text, in_notes)
        if self.reads_counts:
            self._read_count(entry)
            if not entry.reason:
                self._read_rules(entry)
                is_wanted = entry.count or entry.text("most").strip("0")
                entry.reason = "" if is_wanted else "none wanted"

    def entry(self, row: Row, in_notes: bool, text: str = "") -> Entry:
        """`text` is its share of a line of prose."""
        entry = Entry(row, self)
        if name := self.by_role.get("name"):
            entry.name = row.cell(name.index)
        try:
            self._read(entry, text, in_notes)
        except Fault as fault:
            entry.fault = self.columns.finding(fault, row.line)
            entry.is_counted &= "count" not in self.by_role or self._has_count(entry)
        return entry

    def _has_count(self, entry: Entry) -> bool:
        try:
            entry.count = self.count(entry.text("count"))
        except Fault:
            return False
        return True

    def entries(self, rows: list[Row], notes_from: int | None) -> Iterator[Entry]:
        """From the row at `notes_from` on, they are notes such as "Sheets needed, 3"."""
        if not self.columns.of_lines:
            end = len(rows) if notes_from is None else notes_from
            yield from (self.entry(row, number >= end) for number, row in enumerate(rows))
            return
        for row in rows:
            for place, text in enumerate(parts_of_line(row.text)):
                entry = self.entry(row, False, text)
                entry.place_in_line = place
                yield entry
