"""Each row of a table of parts: a part, or left out and why."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import InputError
from ...exact import Number, quoted
from ..lengths import Length
from .cells import Cells
from .columns import TURNING, Column
from .edges import EdgeReader, Edges
from .grids import Row, is_numeric
from .headings import measure_of
from .kinds import REASONS, kind_of_material, kind_of_name
from .roles import has_size
from .sections import spelled_alike
from .sizes import is_size
from .tables import Table
from .titles import OTHER_KINDS, Title, board_in_remark
from .values import ACROSS, ALONG, copies_in, is_comment, is_total, parse_turning
from .vocabulary import is_nothing, key_of, senses_in, senses_of, words_of

_DITTO = ('"', "''", "〃", "„", "”", "-//-", '-"-')
_REMARKS = (("note",), ("name",))
_CELLS_IN_NOTE = 3
_NARROW = 8  # tape is at least this many times as long as wide
TOTAL = "a total"


@dataclass(eq=False, repr=False, slots=True)
class Entry:
    row: Row
    cells: Cells
    title: Title
    reason: str = ""  # why it is left out
    kind: str = ""  # why it is no sheet part, unless its material is asked for
    numbered: bool = True
    linear: bool = False  # it is cut from bars
    lengths: list[Length] = field(default_factory=list)  # along x and y, or those of a box
    in_order: bool = True  # the headings tell which length is which
    thickness: Length | None = None
    count: Number = 1
    turning: str | None = None
    name: str = ""
    material: str = ""
    edges: Edges = ()
    unclear_edges: InputError | None = None
    remarked: bool = False  # its material comes from a remark
    fault: InputError | None = None  # it counts only if the row is wanted


class RowReader:
    def __init__(self, cells: Cells, kinds: dict[str, str], of_stock: bool = False) -> None:
        """`kinds` are those of the values in the type column."""
        self.cells, self.kinds, self.of_stock = cells, kinds, of_stock
        self.columns = columns = cells.columns
        self.sides = columns.sides
        self.in_one_cell = self.sides[0].role == "size"
        self.materials = sorted(columns.each("material"), key=lambda c: (bool(c.note), c.index))
        self.turning = [
            (column, frozenset(map(key_of, column.values[:50])))
            for role in TURNING
            for column in columns.each(role)
        ]
        self.axes = tuple(measure_of(side.heading) for side in self.sides[:2])
        self.axes = self.axes if self.axes[1:] else self.sides[0].meaning.order[:2]
        self.axes = tuple(sorted(self.axes, key=lambda axis: (axis != "length", axis != "width")))
        self.spare = [c for c in columns.all if not c.role and measure_of(c.heading)]
        self.sections = columns.each("section")
        self.last_material = ""
        self.edges = EdgeReader(cells) if columns.one("edge") else None
        remarks = [c for c in columns.all if c.role == "name" or c.meaning.roles in _REMARKS]
        self.remarks = [] if self.materials or columns.given or of_stock else remarks

    def _material(self, row: Row, title: Title) -> str:
        texts = [self.cells.cell(row, column) for column in self.materials]
        if texts and (texts[0] in _DITTO or "ditto" in senses_of(texts[0])):
            return self.last_material
        named = [text for text in texts if text and not is_nothing(text)]
        self.last_material = " ".join(named) or title.material
        return self.last_material

    def _with_section(self, row: Row, material: str) -> str:
        texts = [self.cells.cell(row, column) for column in self.sections]
        named = [spelled_alike(text) for text in texts if text and not is_nothing(text)]
        return " ".join(filter(None, [material, *named]))

    def _says_linear(self, row: Row) -> bool:
        return "linear" in senses_of(self.cells.cell(row, self.columns.type))

    def _is_one_length(self, row: Row, in_notes: bool) -> bool:
        """In a table of two sides, if there are bars. A board that lacks its width is a fault."""
        first, *others = self.sides
        may_be = self._says_linear(row) if self.of_stock else self.columns.source.wishes.cuts_bars
        if not (may_be and first.role == "length" and is_numeric(row.cell(first.index))):
            return False
        is_board = self.kinds.get(self.cells.cell(row, self.columns.type)) == "goods"
        is_board |= "board" in senses_in(self.last_material) and not self._says_linear(row)
        is_note = is_total(row, False) or (in_notes and sum(map(bool, row.cells)) < _CELLS_IN_NOTE)
        return not (is_board or is_note) and all(self.cells.is_blank(row, s) for s in others)

    def _read_length(self, entry: Entry) -> None:
        entry.lengths = [self.cells.length(entry.row, self.sides[0])]
        entry.reason = "no size" * (not entry.lengths[0].value)
        entry.thickness = self.cells.thickness(entry.row)

    def _lacks_its_length(self, row: Row, in_notes: bool) -> bool:
        """With no width to go by, it is the quantity that tells a part from a remark."""
        text, count = row.cell(self.sides[0].index), self.cells.text(row, "count")
        if (text and is_nothing(text)) or in_notes:
            return False
        return is_numeric(count) or any(map(str.isdigit, text))

    def _why_no_size(self, entry: Entry, in_notes: bool) -> str:
        """For a row that lacks two numbers for its size. Nothing if that is a fault."""
        row = entry.row
        texts = [self.cells.cell(row, side) for side in self.sides]
        entry.numbered = any(texts) and not self.in_one_cell
        if is_total(row, sized=False):
            return TOTAL
        if self.columns.has_only_lengths and self._lacks_its_length(row, in_notes):
            entry.linear = entry.numbered = True
            return ""
        if not any(texts):
            others = [row.cell(column.index) for column in self.spare]
            if sum(map(is_numeric, others)) >= 2 or any(map(is_size, others)):
                raise self.cells.error(
                    row, self.sides[0], "the cell is empty, but other sizes are not"
                )
        if not any(map(is_numeric, texts)) or (self.in_one_cell and self.sides[1:]):
            return "no size"
        is_note = in_notes and sum(map(bool, row.cells)) <= _CELLS_IN_NOTE
        if is_note or any(is_nothing(text) for text in texts if not is_numeric(text)):
            return "only one length"
        return ""

    def _take_remark(self, entry: Entry, text: str) -> None:
        """Without a column of materials, a row may name its own, as a back's often does."""
        if not text or not (board := board_in_remark(text)):
            return
        title = entry.title
        shared = set(words_of(board.material)) & set(words_of(title.material))
        if not shared or board.thickness not in (None, title.thickness):
            entry.material, entry.remarked = board.material, True
            entry.title = title._replace(material=board.material, thickness=board.thickness)

    def _read_size(self, entry: Entry) -> None:
        cells, row = self.cells, entry.row
        if self.in_one_cell:
            if not (size := cells.size_in_one(row)):
                entry.reason, entry.numbered = "no size of a rectangle", False
                return
            entry.lengths, entry.in_order = size.lengths, bool(size.order)
            if "count" not in cells.by_role:
                entry.count = copies_in(size.remark) or 1
            if not self.materials:
                self._take_remark(entry, size.remark.lstrip(", "))
            if "thickness" in size.order and size.lengths[2:]:
                entry.thickness = entry.lengths.pop()
        else:
            sides = [s for s in self.sides if not (self.sides[2:] and cells.is_blank(row, s))]
            entry.lengths = [cells.length(row, side) for side in sides if sides[1:]] or [
                cells.length(row, side) for side in self.sides
            ]
        if len(sized := [length for length in entry.lengths if length.value]) < 2:
            entry.reason = "no size"
        entry.lengths = sized if sized[1:] else entry.lengths
        entry.thickness = cells.thickness(row) or entry.thickness

    def _read_count(self, entry: Entry) -> None:
        column = self.cells.by_role.get("count")
        if not column:
            entry.count = (
                entry.count if self.columns.given else copies_in(entry.name) or entry.count
            )
            return
        entry.count = self.cells.count(entry.row)
        text = entry.row.cell(column.index)
        several = "/" in entry.name or "&" in entry.name or " and " in entry.name
        if several and not text.isdigit() and "each" in senses_in(text):
            raise self.cells.error(
                entry.row, column, f"{quoted(text)} does not say how many in all"
            )
        entry.reason = entry.reason or "its quantity is 0" * (entry.count == 0)

    def _way(self, row: Row, column: Column, others: frozenset[str]) -> str | None:
        try:
            return parse_turning(self.cells.cell(row, column), column.role, self.axes, others)
        except InputError as error:
            raise self.cells.error(row, column, str(error)) from None

    def _read_turning(self, entry: Entry) -> None:
        """The strictest column holds: a part that is turned against its grain is ruined."""
        ways = [self._way(entry.row, *column) for column in self.turning]
        entry.turning = next((w for w in (ACROSS, ALONG) if w in ways), None) or next(
            filter(None, ways), None
        )

    def _read_edges(self, entry: Entry) -> None:
        try:
            entry.edges = self.edges.read(entry.row) if self.edges else ()
        except InputError as error:
            entry.unclear_edges = error

    def _kind(self, entry: Entry) -> str:
        kind = self.kinds.get(self.cells.cell(entry.row, self.columns.type), "")
        if kind == "goods":
            return ""
        if kind not in REASONS and entry.title.kind in OTHER_KINDS:
            kind = entry.title.kind * ("board" not in senses_in(entry.material))
        if kind not in REASONS:
            sizes = sorted(float(length.value) for length in entry.lengths)[-2:]
            narrow = entry.linear or (len(sizes) == 2 and sizes[1] >= _NARROW * sizes[0])
            kind = kind_of_material(entry.material) or kind_of_name(entry.name, narrow) or kind
        return kind

    def entry(self, row: Row, title: Title, in_notes: bool) -> Entry:
        entry = Entry(row, self.cells, title)
        if is_comment(row) or row.state == "struck out":
            entry.reason = row.state or "a comment"
            entry.numbered = any(row.cell(side.index) for side in self.sides)
            return entry
        entry.name, entry.material = self.cells.text(row, "name"), self._material(row, title)
        try:
            if self.sections:
                entry.material = self._with_section(row, entry.material)
            if has_size(self.columns, row):
                entry.reason, entry.linear = TOTAL * is_total(row), self.columns.has_only_lengths
            elif self._is_one_length(row, in_notes):
                entry.linear = True
            else:
                entry.reason = self._why_no_size(entry, in_notes)
            if not entry.reason:
                self.cells.check_width(row)
                (self._read_length if entry.linear else self._read_size)(entry)
            if not (entry.reason or self.of_stock):
                for column in self.remarks:
                    self._take_remark(entry, row.cell(column.index))
                self._read_count(entry)
                self._read_turning(entry)
                self._read_edges(entry)
        except InputError as error:
            entry.fault = error
        if not entry.reason and not self.cells.is_enabled(row):
            entry.reason = "disabled"
        entry.kind = "" if self.of_stock else self._kind(entry)
        entry.linear |= self.of_stock and self._says_linear(row)
        return entry

    def entries(self, table: Table) -> Iterator[Entry]:
        """Rows under the last part, and apart from it, are notes such as "Sheets needed, 3"."""
        rows = table.rows
        last = next((n for n in reversed(range(len(rows))) if has_size(self.columns, rows[n])), -1)
        apart = False
        for number, (row, title) in enumerate(zip(rows, table.titles, strict=True)):
            if number > last:
                apart |= (
                    row.after_gap or is_total(row, False) or title != table.titles[max(last, 0)]
                )
            yield self.entry(row, title, apart)
