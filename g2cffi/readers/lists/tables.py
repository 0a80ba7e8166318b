"""From rows of cells to tables: their headings, and the titles over each row."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...limits import MAX_ITEM_ROWS
from ..patterns import lazy
from ..source import Source
from .grids import PROSE, Row, is_numeric
from .headings import meaning_of, measure_of, names_sizes
from .sizes import is_size
from .titles import Title, combined, title_of
from .vocabulary import is_nothing, senses_of

MOST_COLUMNS = 200
_MOST_TITLES = 8  # in a row, that can hold at once
_ABOVE_TABLE, _IN_TABLE = 20, 40  # the levels of titles in formats that have none

# A row with another separator than its table's arrives as one cell.
_RUN_TOGETHER = lazy(r"\d\s*[;,\t|]\s*\d+[^;,\t|]*[;,\t|]|\s\d+\s+\d+(\s+\d+)?$")


@dataclass(eq=False, repr=False)
class Table:
    line: int
    headings: list[str]
    title: Title
    given: list[str] | None = None  # the roles, from --columns
    rows: list[Row] = field(default_factory=list)
    titles: list[Title] = field(default_factory=list)  # one for each row
    number: int = 0  # among the tables with sizes, from 1


@dataclass(eq=False, repr=False)
class Document:
    tables: list[Table] = field(default_factory=list)
    texts: list[tuple[Row, Title]] = field(default_factory=list)  # all that is in no table


def _is_text(cells: list[str]) -> bool:
    """Headings may be numbers, such as those of edges, but most are not."""
    filled = [cell for cell in cells[:MOST_COLUMNS] if cell]
    return len(filled) > 1 and 2 * sum(map(is_numeric, filled)) < len(filled)


def _names_a_length(cells: list[str]) -> bool:
    meanings = map(meaning_of, cells[:MOST_COLUMNS])
    named = any(meaning.roles[:1] == ("length",) and not meaning.vague for meaning in meanings)
    return named and not any(map(is_numeric, cells))


def is_header(cells: list[str], of_bars: bool = False) -> bool:
    """Whether these are the headings of a table with sizes; for bars, a length is enough."""
    if of_bars and _names_a_length(cells):
        return True
    return _is_text(cells) and names_sizes([c for c in cells[:MOST_COLUMNS] if not is_numeric(c)])


def _with_row_above(cells: list[str], above: list[str]) -> list[str]:
    """Headings in two rows: the upper fills gaps in the lower, and tells its repeats apart."""
    headings, spanning = [], ""
    for index in range(max(len(cells), len(above))):
        own, upper = (row[index] if index < len(row) else "" for row in (cells, above))
        spanning = upper or spanning
        unit = meaning_of(spanning).unit and measure_of(own) and measure_of(spanning)
        shares = own and (cells.count(own) > 1 or unit) and own != spanning
        headings.append(f"{spanning} {own}".strip() if shares else own or upper)
    return headings


class _Splitter:
    def __init__(self, source: Source, given: list[str] | None, strict: bool) -> None:
        self.strict = strict
        self.source, self.given, self.document = source, given, Document()
        self.table: Table | None = None
        self.header: Row | None = None  # as it stands in the file
        self.sizes: list[int] = []  # the table's columns with sizes
        self.waiting: list[Row] = []  # titles whose level the next row decides
        self.stack: list[tuple[int, Title]] = []
        self.title = Title()

    def _push(self, row: Row, level: int) -> None:
        text = ": ".join(filter(None, row.cells))
        title = title_of(text, row.level == PROSE or text.startswith("# "))
        sibling = next((old for at, old in self.stack if at == level), Title())
        # Among titles that are materials, one of an unknown kind is a material too.
        if sibling.only_material and not (title.names_board or title.kind or row.level == PROSE):
            title = title._replace(material=text.strip("-=#*:[] "), only_material=True)
        self.stack = [*((at, old) for at, old in self.stack if at < level), (level, title)]
        self.document.texts.append((row, title))

    def _settle_titles(self, base: int) -> None:
        """Titles in a row lie each under the last, and a later run replaces the nearest ones."""
        remarks = [row for row in self.waiting if base == _IN_TABLE and _is_comment(row)]
        self.document.texts += [(row, Title()) for row in remarks]
        rows = [row for row in self.waiting if not (base == _IN_TABLE and _is_comment(row))]
        self.stack = [
            (at, title) for at, title in self.stack if at < _IN_TABLE or base == _IN_TABLE
        ]
        for count, row in enumerate(rows):
            self._push(row, row.level or base + max(_MOST_TITLES - len(rows) + count, 0))
        self.waiting = []
        self.title = combined(title for _, title in self.stack)

    def _open(self, row: Row, headings: list[str], given: list[str] | None = None) -> None:
        if self.table and not self.table.rows and self.header:
            self.document.tables.pop()
            if self.waiting or row.after_gap or self.header.line < row.line - 2:
                self.waiting.insert(0, self.header)
            else:
                self.document.texts.append((self.header, Title()))
                headings = _with_row_above(headings, self.header.cells[:MOST_COLUMNS])
        self._settle_titles(_ABOVE_TABLE)
        self.table, self.header = Table(row.line, headings, self.title, given), row
        self.sizes = [n for n, heading in enumerate(given or headings) if _is_side(heading)]
        self.document.tables.append(self.table)

    def _add(self, row: Row) -> None:
        if not self.table:
            self._open(row, [])
        if self.waiting:
            self._settle_titles(_IN_TABLE)
        assert self.table
        self.table.rows.append(row)
        self.table.titles.append(self.title)

    def _is_title(self, row: Row) -> bool:
        filled = [n for n, cell in enumerate(row.cells) if cell]
        first = row.cells[filled[0]]
        if row.level or not self.sizes:
            return bool(row.level) or len(filled) == 1 or _states_material(row)
        if len(filled) > 1:
            sized = any(is_numeric(row.cell(n)) for n in self.sizes if n != filled[0])
            sized = sized or (filled[0] in self.sizes and is_size(first))
            named = not sized and not row.opens and title_of(first).only_material
            return _states_material(row) or (named and "material" not in self._roles())
        if self.strict and _RUN_TOGETHER.search(first) and not _is_comment(row):
            raise self.source.error(row.line, "this row's cells are not parted as its headings are")
        if (
            filled[0] in self.sizes
            and is_numeric(first)
            and (is_size(first) or not title_of(first).names_board)
        ):
            return False
        return filled[0] <= 1 or title_of(first).only_material

    def _roles(self) -> set[str]:
        return {r for h in (self.table.headings if self.table else ()) for r in meaning_of(h).roles}

    def _opens_other_table(self, row: Row) -> bool:
        """Headings that name no sizes. Among parts, a row of words may as well be a part."""
        if not _is_text(row.cells) or any(is_numeric(row.cell(n)) for n in self.sizes):
            return False
        if not self.sizes:
            starts = row.after_gap or self.waiting or not (self.table and self.table.rows)
            return bool(starts) and not any(map(is_numeric, row.cells))
        texts = [row.cell(n) for n in self.sizes]
        known = sum(bool(meaning_of(cell).roles) for cell in row.cells[:MOST_COLUMNS])
        worded = all(texts) and len(set(texts)) > 1 and not any(map(is_numeric, row.cells))
        is_units = self.table and not self.table.rows and not self.waiting
        apart = row.after_gap or bool(self.waiting)
        return not (is_units or any(map(is_nothing, texts))) and (worded or (apart and known > 1))

    def _take_given(self, row: Row, given: list[str]) -> bool:
        """With --columns, the table starts at the first row with sizes, under whatever headings."""
        sides = [n for n, name in enumerate(given) if _is_side(name)]
        if row.level or not all(is_numeric(row.cell(n)) for n in sides):
            return False
        above = self.header if self.table and not self.table.rows and not self.waiting else None
        if above:
            self.document.tables.pop()
            self.table = None
        self._open(above or row, above.cells[:MOST_COLUMNS] if above else [], given)
        self.header = above
        self._add(row)
        return True

    def _may_head_lengths(self, row: Row) -> bool:
        """Among parts, one word is rather a title."""
        return self.source.wishes.cuts_bars and (not self.sizes or _is_text(row.cells))

    def take(self, row: Row) -> None:
        table = self.table
        if self.given and not (table and table.given) and self._take_given(row, self.given):
            return
        sizes = self.sizes
        if len(sizes) > 1 and not row.opens and all(row.cell(n)[:1].isdigit() for n in sizes):
            self._add(row)  # as nearly every row of a long list is
        elif table and table.headings and self.header and row.cells == self.header.cells:
            if self.waiting:
                self._open(row, table.headings, table.given)
        elif not row.level and is_header(row.cells, self._may_head_lengths(row)):
            self._open(row, row.cells[:MOST_COLUMNS])
        elif not row.opens and self._is_title(row):
            self.waiting.append(row)
        elif row.opens or self._opens_other_table(row):
            self._open(row, row.cells[:MOST_COLUMNS] if _is_text(row.cells) else [])
            if not _is_text(row.cells):
                self.header = None
                self._add(row)
        else:
            self._add(row)


def _is_side(heading: str) -> bool:
    return measure_of(heading) not in ("", "thickness")


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "//")) and not title_of(row.cells[0]).only_material


def _states_material(row: Row) -> bool:
    """As in "Material:", "Oak"."""
    filled = [cell for cell in row.cells if cell]
    stated = len(filled) == 2 and bool(senses_of(filled[0]) & {"material", "thickness"})
    return stated and not meaning_of(filled[1]).roles


def split(
    source: Source, rows: Iterable[Row], given: list[str] | None = None, strict: bool = True
) -> Document:
    """Unless `strict`, a row that is wrongly parted passes for a title."""
    splitter = _Splitter(source, given, strict)
    for count, row in enumerate(rows):
        if count > MAX_ITEM_ROWS:
            raise source.error(row.line, f"more rows than the limit of {MAX_ITEM_ROWS}")
        splitter.take(row)
    splitter.document.texts += [(row, Title()) for row in splitter.waiting]
    return splitter.document
