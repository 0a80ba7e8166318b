"""Which of a file's tables hold parts, and which hold stock, a summary or the same parts again."""

from collections import Counter
from dataclasses import dataclass, field

from ...errors import InputError
from ...exact import Number
from ..source import Source
from .boards import area, is_whole_sheet
from .columns import Columns
from .entries import Entry
from .grids import is_numeric
from .headings import SIDES, measure_of, names_parts
from .roles import has_size, sized_columns
from .tables import Document, Table
from .vocabulary import senses_in

STOCK, UNCHOSEN = "in a table of stock", "in a table that --table does not name"
_MOST_COMPARED = 60  # tables

Sizes = Counter[tuple[Number, ...]]


@dataclass(eq=False, repr=False)
class Candidate:
    table: Table
    columns: Columns
    number: int = 0  # among those with sizes, from 1
    reason: str = ""  # why it is left out
    entries: list[Entry] = field(default_factory=list)

    @property
    def parts(self) -> list[Entry]:
        return [e for e in self.entries if e.lengths[1:] and not (e.reason or e.kind)]

    @property
    def says_parts(self) -> bool:
        return self.table.title.kind == "parts" or names_parts(self.table.headings)

    def sizes(self) -> Sizes:
        sizes: Sizes = Counter()
        for entry in self.parts:
            sizes[tuple(sorted(n.value for n in entry.lengths)[-2:])] += int(entry.count)
        return sizes

    def doubt(self, cause: str) -> InputError:
        return self.columns.source.error(
            self.table.line, f"table {self.number} {cause}; --table N names each table to plan"
        )


def candidates_of(source: Source, document: Document) -> list[Candidate]:
    alike: dict[tuple[object, ...], list[Table]] = {}
    for table in document.tables:
        alike.setdefault((bool(table.given), *table.headings), []).append(table)
    columns = {key: sized_columns(source, tables) for key, tables in alike.items()}
    found = [Candidate(t, columns[bool(t.given), *t.headings]) for t in document.tables]
    headed = [one for one in found if one.columns.sides and one.table.rows]
    sized = [c for c in headed if any(has_size(c.columns, row) for row in c.table.rows)] or headed[
        :1
    ]
    for number, candidate in enumerate(sized, 1):
        candidate.number = number
    for candidate in found:
        candidate.reason = "in a table without two sizes" * (not candidate.number)
    return found


def _says_stock(candidate: Candidate) -> bool:
    columns, kind = candidate.columns, candidate.table.title.kind
    if kind == "stock" or (columns.sides[0].meaning.of_stock and not candidate.says_parts):
        return True
    roles = [(column.meaning, senses_in(column.heading)) for column in columns.all]
    counts = [meaning.of_stock for meaning, _ in roles if meaning.roles[:1] == ("count",)]
    opens_so = bool(roles[0][1] & {"stock", "sheet"}) and not roles[0][1] & {"number", "id"}
    return not candidate.says_parts and (opens_so or (bool(counts) and all(counts)))


def _says_placed(candidate: Candidate) -> bool:
    free = [column for column in candidate.columns.all if not column.role]
    places = [c for c in free if c.meaning.roles[:1] in (("placed",), ("side",))]
    return len(places) >= 2


def stock_tables(found: list[Candidate]) -> list[Candidate]:
    sized = [one for one in found if one.number]
    return [one for one in sized if _says_stock(one)] or sized[:1]


def _check_alone(found: list[Candidate]) -> None:
    """A table that looks like stock is taken for the parts only if no other could hold them."""
    for one in found:
        if not one.number and one.table.headings and one.table.title.kind in ("", "parts"):
            cause = "no sizes of parts are known under these headings, and the other table is stock"
            raise one.columns.doubt(cause)


def by_headings(found: list[Candidate]) -> None:
    """Sets aside the tables whose headings or titles say what else they are, if any is left."""
    sized = [one for one in found if one.number]
    for reason, says_so in (
        (STOCK, _says_stock),
        ("in a table of placements", _says_placed),
        ("in a summary", lambda one: one.table.title.kind == "summary" and not one.says_parts),
    ):
        others = [one for one in sized if not says_so(one)]
        if reason == STOCK and not others and not sized[0].columns.source.wishes.tables:
            _check_alone(found)
        for one in set(sized).difference(others) if others else ():
            one.reason = reason
        sized = others or sized


def by_option(source: Source, found: list[Candidate]) -> None:
    wanted, count = source.wishes.tables, max(one.number for one in found)
    if wrong := [number for number in wanted if not 1 <= number <= count]:
        raise InputError(f"{source.name}: --table must be from 1 to {count}, not {wrong[0]}")
    for one in found:
        if one.number in wanted:
            one.reason = ""
            plain = {
                title: title._replace(kind="", copies=False) for title in set(one.table.titles)
            }
            one.table.titles = [plain[title] for title in one.table.titles]
        elif one.number:
            one.reason = one.reason or UNCHOSEN


def _check_unread(found: list[Candidate]) -> None:
    """Numbers under headings that are not known may be more parts."""
    first_line = min(one.table.line for one in found if one.number)
    for one in found:
        table = one.table
        if one.number or table.title.kind not in ("", "parts") or not table.rows:
            continue
        rows = table.rows[:50]
        numeric = [
            table.headings[index] if table.headings[index:] else ""
            for index in range(min(max(len(row.cells) for row in rows), 200))
            if 2 * sum(is_numeric(row.cell(index)) for row in rows) > len(rows)
        ]
        unknown = [heading for heading in numeric if not senses_in(heading)]
        unknown += [heading for heading in numeric if unknown and measure_of(heading) in SIDES[:2]]
        settings = not table.headings and table.line < first_line
        if len(unknown) >= 2 and not (settings and len(unknown) == 2):
            cause = "these rows could be more parts, but no headings of sizes are known for them"
            raise one.columns.source.error(
                table.line, f"{cause}; --table N names each table to plan"
            )


def _check_newcomer(one: Candidate, largest: Number) -> None:
    """A table whose headings do not say that it has parts, beside one whose do, or a first one."""
    named, counted = one.columns.one("name"), one.columns.one("count")
    outsize = min(map(area, one.parts)) > largest
    if outsize and all(map(is_whole_sheet, one.parts)):
        one.reason = STOCK
    elif not one.table.title.names_board and (not counted or (outsize and not named)):
        raise one.doubt("could hold more parts, or stock, or a summary")


def _check_repeats(tables: list[Candidate]) -> None:
    """A list by cabinet is often followed by the same parts by material or by sheet."""
    sizes = [one.sizes() for one in tables]
    whole: Sizes = sum(sizes, Counter())
    before: Sizes = Counter()
    for at in range(1, len(tables)):
        before += sizes[at - 1]
        after, rest = whole - before, tables[at:]
        new_headings = all(one.columns is not tables[at].columns for one in tables[:at])
        titled = "summary_title" in senses_in(tables[at].table.title.text)
        if after == before and (new_headings or titled) and len(before) > 1:
            for one in rest:
                one.reason = "in a table that repeats the parts above it"
            return
        seen = sum(size in before for size in sizes[at])
        regrouped = after == before and sizes[:at] != sizes[at:]
        if regrouped or ((new_headings or titled) and seen > 2 and 5 * seen >= 4 * len(sizes[at])):
            raise tables[at].doubt("seems to repeat parts from above")


def _check_copies(tables: list[Candidate]) -> None:
    for one in tables:
        titles = (entry.title for entry in one.parts if entry.title.copies)
        count = one.columns.one("count")
        if (title := next(titles, None)) and not (count and count.meaning.rank < 0):
            raise one.doubt(
                f'is under the title "{title.text[:60]}", which may multiply its counts'
            )


def _compare(tables: list[Candidate]) -> None:
    sure = [one for one in tables if one.says_parts]
    sure = sure or [one for one in tables if not all(map(is_whole_sheet, one.parts))][:1] or tables
    largest = max(area(entry) for one in sure for entry in one.parts)
    alike = {id(one.columns) for one in sure}
    if len(tables) <= _MOST_COMPARED:
        _check_repeats(tables)
    for one in tables:
        if id(one.columns) not in alike and not one.reason:
            _check_newcomer(one, largest)
        elif not (one.reason or one.says_parts or one is sure[0]) and all(
            map(is_whole_sheet, one.parts)
        ):
            raise one.doubt("has the sizes of whole sheets, so it could be stock")


def by_content(found: list[Candidate]) -> None:
    """For the tables that are left, once their rows are read."""
    _check_unread(found)
    tables = [one for one in found if not one.reason and one.parts]
    _check_copies(tables)
    if tables[1:]:
        _compare(tables)
