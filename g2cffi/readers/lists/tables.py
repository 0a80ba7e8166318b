"""From a grid to tables, lists of lines, and the titles over each row."""

from ...findings import Option
from ...grid import MOST_COLUMNS, PROSE, Row
from ..patterns import lazy
from ..source import Source
from .cells import cell_of, has_type, is_numeric
from .given import Given, given_meaning
from .headings import SIDES, meaning_of, sizes_named
from .prose import is_listed
from .titles import Title, combined, title_of
from .values import is_comment
from .vocabulary import is_nothing, senses_of

_MOST_TITLES = 8  # in a row, that can hold at once
_ABOVE_TABLE, _IN_TABLE = 30, 50  # the levels of titles in formats that have none
_DEEPEST_BULLET = 20

# A row with another separator than its table's arrives as one cell.
_RUN_TOGETHER = lazy(r"\d\s*[;,\t|]\s*\d+[^;,\t|]*[;,\t|]|\s\d+\s+\d+(\s+\d+)?$")


class Table:
    in_order = False  # --columns gives its columns in order
    is_told = False  # the user has said where its headings are
    of_lines = False  # each row is a line of prose

    def __init__(self, line: int, headings: list[str], title: Title) -> None:
        self.line, self.headings, self.title = line, headings, title
        self.rows: list[Row] = []
        self.titles: list[Title] = []  # one for each row

    def names(self, given: Given) -> list[str]:
        """Its headings, or the user's words for them."""
        return list(given.in_order) if self.in_order else given.renamed(self.headings)


class Document:
    def __init__(self) -> None:
        self.tables: list[Table] = []
        self.texts: list[tuple[Row, Title]] = []
        self.heading_lines: list[int] = []


def could_head(cells: list[str]) -> bool:
    """Headings may be numbers, such as those of edges, but most are not, and none is a size."""
    filled = [cell for cell in cells[:MOST_COLUMNS] if cell]
    numeric = [cell for cell in filled if is_numeric(cell)]
    is_sized = any(has_type(cell, "length") and not meaning_of(cell).axis for cell in numeric)
    is_sized = is_sized or any(cell_of(cell).lengths[1:] for cell in filled)
    return 2 * len(numeric) < len(filled) and not is_sized


def _is_side(heading: str) -> bool:
    return meaning_of(heading).role in (*SIDES, "size")


def _with_row_above(cells: list[str], above: list[str]) -> list[str]:
    """Headings in two rows: the upper fills gaps in the lower, and tells its repeats apart."""
    headings, spanning = [], ""
    for index in range(max(len(cells), len(above))):
        own, upper = (row[index] if index < len(row) else "" for row in (cells, above))
        spanning = upper or spanning
        lends_unit = meaning_of(spanning).unit and meaning_of(own).axis and _is_side(spanning)
        shares = own and (cells.count(own) > 1 or lends_unit) and own != spanning
        headings.append(f"{spanning} {own}".strip() if shares else own or upper)
    return headings


def _states_material(row: Row) -> bool:
    """As in "Material:", "Oak"."""
    filled = [cell for cell in row.cells if cell]
    stated = len(filled) == 2 and bool(senses_of(filled[0]) & {"material", "thickness"})
    return stated and meaning_of(filled[1]).role in ("", "stock", "other")


class _Titles:
    """Those that hold at a place in the file, from the highest to the nearest."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.stack: list[tuple[int, Title]] = []
        self.waiting: list[Row] = []  # the next row decides their level
        self.current = Title()

    def _push(self, row: Row, level: int) -> None:
        text = ": ".join(filter(None, row.cells))
        title = title_of(text, row.level == PROSE or text.startswith("# "))
        sibling = next((old for at, old in self.stack if at == level), Title())
        # Among titles that are materials, one of an unknown kind is a material too.
        is_known = title.names_board or title.kind or title.section or title.is_prose
        if sibling.only_material and not (is_known or row.level == PROSE):
            title = title._replace(material=text.strip("-=#*:[] "), only_material=True)
        if row.state == "field":  # of an object in JSON: it speaks of no other
            title = Title(text, unit=title.unit)
        else:
            self.stack = [*((at, old) for at, old in self.stack if at < level), (level, title)]
        self.document.texts.append((row, title))

    def settle(self, base: int, bullet: int = 0) -> Title:
        """Titles in a row lie each under the last, and a later run replaces the nearest ones."""
        rows = []
        for row in self.waiting:
            if base == _IN_TABLE and is_comment(row) and not title_of(row.cells[0]).only_material:
                self.document.texts.append((row, Title()))
            else:
                rows.append(row)
        self.stack = [(at, old) for at, old in self.stack if at < _IN_TABLE or base == _IN_TABLE]
        for count, row in enumerate(rows):
            own = row.level and row.level + min(row.bullet, _DEEPEST_BULLET)
            self._push(row, own or base + max(_MOST_TITLES - len(rows) + count, 0))
        if bullet:  # an item of a list says nothing of the next, unless it ends in a colon
            self.stack = [
                (at, old) for at, old in self.stack if at < PROSE + bullet or old.text[-1] == ":"
            ]
        self.waiting = []
        self.current = combined(title for _, title in self.stack)
        return self.current


class _Splitter:
    def __init__(self, source: Source, given: Given, document: Document, strict: bool) -> None:
        self.source, self.given, self.document, self.strict = source, given, document, strict
        self.titles = _Titles(document)
        self.table: Table | None = None
        self.lines: Table | None = None  # the list that the last row was in
        self.header: Row | None = None  # as it stands in the file
        self.sizes: list[int] = []  # the columns that the table's headings give to sizes
        self.is_steady = False  # a row with sizes can only be one more of its table

    def _open(self, row: Row, headings: list[str], in_order: bool = False) -> None:
        above = self.header if self.table and not self.table.rows else None
        if self.table and above:  # headings with no rows under them
            self.document.tables.remove(self.table)
            if self.titles.waiting or row.after_gap or above.line < row.line - 2:
                self.document.heading_lines.remove(above.line)
                self.titles.waiting.insert(0, above)
            else:
                headings = _with_row_above(headings, above.cells)
        self.table = Table(row.line, headings, self.titles.settle(_ABOVE_TABLE))
        self.table.in_order = in_order
        self.header = row if headings else None
        names = self.table.names(self.given)
        self.is_steady = in_order or not self.given.in_order
        self.sizes = [index for index, name in enumerate(names) if _is_side(name)]
        self.document.tables.append(self.table)
        self.document.heading_lines += [row.line] if headings else []

    def _add(self, row: Row) -> None:
        if not self.table:
            self._open(row, [])
        if self.titles.waiting:
            self.titles.settle(_IN_TABLE)
        assert self.table
        self.table.rows.append(row)
        self.table.titles.append(self.titles.current)

    def _add_line(self, row: Row) -> None:
        if not self.lines or self.titles.waiting or self.lines.rows[-1].bullet != row.bullet:
            title = self.titles.settle(_IN_TABLE if self.table else _ABOVE_TABLE, row.bullet)
            self.lines = Table(row.line, [], title)
            self.lines.of_lines = True
            self.document.tables.append(self.lines)
        self.lines.rows.append(row)
        self.lines.titles.append(self.lines.title)

    def _names_sizes(self, row: Row) -> bool:
        """Among parts, a single word is rather a title, and a row with a number is a part."""
        names = self.given.renamed([cell if not is_numeric(cell) else "" for cell in row.cells])
        named, filled = sizes_named(names), sum(map(bool, row.cells))
        if self.given.saved_for(row.cells):
            return True
        if not (named and could_head(row.cells)):
            return False
        is_apart = not self.sizes or row.opens or row.after_gap or self.titles.waiting
        if any(map(is_numeric, row.cells)):
            return bool(is_apart) and named > 1
        return filled > 1 or (not self.sizes and self.source.read_options.cuts_bars)

    def _is_title(self, row: Row) -> bool:
        filled = [index for index, cell in enumerate(row.cells) if cell]
        first = row.cells[filled[0]]
        if not self.sizes:
            return (len(filled) == 1 and not has_type(first, "number")) or _states_material(row)
        if len(filled) > 1:
            sized = any(is_numeric(row.cell(n)) for n in self.sizes if n != filled[0])
            if any(cell_of(row.cell(n)).lengths[1:] for n in self.sizes if n != filled[0]):
                return False
            sized = sized or (filled[0] in self.sizes and has_type(first, "size"))
            has_column = self.table and any(
                "material" in meaning_of(h).roles for h in self.table.headings
            )
            has_numbers = sum(map(is_numeric, row.cells)) > 2
            named = not (sized or has_column or has_numbers) and title_of(first).only_material
            return _states_material(row) or named
        if self.strict and _RUN_TOGETHER.search(first) and not is_comment(row):
            if self.given.drops(row.line):
                return False
            skipping = (Option("skip-line", str(row.line)),)
            raise self.source.refusal("not parted", row.line, skipping)
        if filled[0] in self.sizes and is_numeric(first):
            return (
                not has_type(first, "size")
                and title_of(first).names_board
                and bool(len(self.sizes) > 1 or cell_of(first).words)
            )
        return filled[0] <= 1 or title_of(first).only_material

    def _opens_other_table(self, row: Row) -> bool:
        """Headings that name no sizes. Among parts, a row of words may as well be a part."""
        is_worded = not any(map(is_numeric, row.cells))
        if not could_head(row.cells) or any(is_numeric(row.cell(n)) for n in self.sizes):
            return False
        is_apart = row.after_gap or bool(self.titles.waiting)
        if not self.sizes:
            return is_worded and (is_apart or not (self.table and self.table.rows))
        texts = [row.cell(n) for n in self.sizes]
        known = sum(bool(meaning_of(cell).roles) for cell in row.cells)
        is_units = self.table and not self.table.rows and not self.titles.waiting
        if is_units or any(map(is_nothing, texts)):
            return False
        return (is_worded and all(texts) and len(set(texts)) > 1) or (is_apart and known > 1)

    def _open_in_order(self, row: Row) -> bool:
        """With --columns in order, the table starts at the first row with sizes."""
        roles = (given_meaning(name).role for name in self.given.in_order)
        sides = [index for index, role in enumerate(roles) if role in (*SIDES, "size")]
        if not all(is_numeric(row.cell(index)) for index in sides):
            return False
        above = self.header if self.table and not (self.table.rows or self.titles.waiting) else None
        if self.table and above:
            self.document.tables.remove(self.table)
            self.document.heading_lines.remove(above.line)
            self.table = None
        self._open(above or row, above.cells if above else [], in_order=True)
        return True

    def _take_text(self, row: Row, neighbours: tuple[Row, Row]) -> None:
        is_sibling = self.lines and row.bullet and self.lines.rows[-1].bullet == row.bullet
        if is_listed(row, *neighbours, bool(is_sibling and not self.titles.waiting)):
            self._add_line(row)
        else:
            self.titles.waiting.append(row)

    def _take_as_told(self, row: Row) -> None:
        if row.line in self.given.heading_lines:
            self._open(row, row.cells)
            self.document.tables[-1].is_told = True
        elif row.level or (sum(map(bool, row.cells)) == 1 and not self.sizes):
            self._add_line(row)
            return
        else:
            self._add(row)
        self.lines = None

    def take(self, row: Row, neighbours: tuple[Row, Row]) -> None:
        if row.level:
            return self._take_text(row, neighbours)
        table, is_new = self.table, not (self.table and self.table.in_order)
        if self.given.in_order and is_new and self._open_in_order(row):
            self._add(row)
        elif table and table.headings and self.header and row.cells == self.header.cells:
            if self.titles.waiting:
                self._open(row, table.headings, table.in_order)
            else:
                self.document.heading_lines.append(row.line)
        elif self._names_sizes(row):
            self._open(row, row.cells)
        elif not row.opens and self._is_title(row):
            return self._take_text(row, neighbours)
        elif row.opens or self._opens_other_table(row):
            is_header = could_head(row.cells) and sum(map(bool, row.cells)) > 1
            self._open(row, row.cells if is_header else [])
            if not is_header:
                self._add(row)
        else:
            self._add(row)
        self.lines = None

    def _is_one_more(self, row: Row) -> bool:
        """As nearly every row of a long list is."""
        sizes, cells = self.sizes, row.cells
        if not (sizes and self.is_steady and len(cells) > max(sizes[-1], 1)) or row.opens:
            return False
        is_sized = cells[sizes[0]][:1].isdigit() and cells[sizes[-1]][:1].isdigit()
        return is_sized and bool(cells[-1] or cells[0]) and (len(sizes) > 1 or bool(cells[1]))

    def take_all(self, rows: list[Row]) -> None:
        told = self.given.heading_lines | self.given.taken_lines
        padded = [Row(0, [""]), *rows, Row(0, [""])]
        for before, row, after in zip(padded, rows, padded[2:], strict=False):
            if row.line in told:
                self._take_as_told(row)
            elif self._is_one_more(row):
                self._add(row)
            else:
                self.take(row, (before, after))
        self.titles.settle(_IN_TABLE)


def split(source: Source, rows: list[Row], given: Given, strict: bool = True) -> Document:
    """Unless `strict`, a row that is wrongly parted passes for a title."""
    document = Document()
    _Splitter(source, given, document, strict).take_all(rows)
    return document
