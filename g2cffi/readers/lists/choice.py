"""Which of a file's tables hold parts, and which hold stock, a summary or the same parts again."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property

from ...errors import InputError
from ...exact import Number
from ...findings import Choice, Option
from ...quoting import quoted
from ..source import Source
from .columns import Columns
from .entries import Entry
from .headings import names_parts
from .prose import is_whole_sheet
from .supply import NO_PARTS, area
from .tables import Table
from .titles import Title, title_of
from .vocabulary import senses_in

UNNUMBERED = ("stock table", "placements", "summary", "unsized", "aside")  # their rows are no items
_MOST_COMPARED = 60  # tables

Sizes = Counter[tuple[Number, ...]]


class Candidate:
    number = 0  # for --table, from 1
    reason = ""  # why it is left out
    copies = 1
    notes_from: int | None = None
    doubt: InputError | None = None  # about its columns; it counts if the table is planned

    def __init__(self, table: Table, columns: Columns) -> None:
        self.table, self.columns = table, columns
        self.entries: list[Entry] = []
        self.as_read: list[tuple[object, ...]] = []  # each entry's values, by its cells alone

    @cached_property
    def parts(self) -> list[Entry]:
        return [e for e in self.entries if e.lengths and not (e.reason or e.kind in NO_PARTS)]

    @property
    def is_titled(self) -> bool:
        title = self.table.title
        return title.of_parts and title.kind in ("parts", "solid", "linear") and not title.is_prose

    @property
    def says_parts(self) -> bool:
        table = self.table
        return table.is_told or table.title.kind == "parts" or names_parts(table.headings)

    @property
    def is_headed(self) -> bool:
        """Its headings name the sizes of parts that the stock could give."""
        columns = self.columns
        lacks_bars = columns.has_only_lengths and not columns.has_bars
        return not (columns.of_lines or columns.is_guessed or lacks_bars)

    @property
    def is_flat(self) -> bool:
        return any(entry.is_flat for entry in self.parts)

    @property
    def is_counted(self) -> bool:
        if not self.columns.of_lines:
            return bool(self.columns.one("count"))
        counted = sum(entry.has_own_count for entry in self.parts)
        return 3 * counted >= len(self.parts) > 0

    @property
    def has_whole_sheets(self) -> bool:
        return bool(self.parts) and all(is_whole_sheet(entry.lengths) for entry in self.parts)

    def sizes(self) -> Sizes:
        sizes: Sizes = Counter()
        for entry in self.parts:
            sizes[tuple(sorted(n.value for n in entry.lengths)[-2:])] += int(entry.count)
        return sizes


def _is_outsize(one: Candidate, others: list[Candidate]) -> bool:
    """Whether each of its rows is larger than all parts of the like tables."""
    areas = [area(e) for other in others if other.is_flat == one.is_flat for e in other.parts]
    return bool(areas and one.parts) and min(map(area, one.parts)) > max(areas)


def says_stock(one: Candidate, others: list[Candidate]) -> bool:
    """The word "Sheet" or "Board" may as well head parts, so there the sizes must agree."""
    columns, title = one.columns, one.table.title
    first = senses_in(columns.all[0].heading)
    counts = [c.meaning.of_stock for c in columns.all if "count" in senses_in(c.heading)]
    is_plain = title.kind == "stock" and senses_in(title.text) & {"stock", "stock_title"}
    if is_plain or (
        not one.says_parts and (columns.sides[0].meaning.of_stock or (counts and all(counts)))
    ):
        return True
    opens_so = first & {"stock", "sheet"} and not first & {"number", "id"} and not one.says_parts
    if not (opens_so or title.kind == "stock"):
        return False
    are_named = 2 * sum("furniture" in senses_in(e.name) for e in one.parts) > len(one.parts)
    has_like = any(other.is_flat == one.is_flat for other in others if other.parts)
    return one.has_whole_sheets or _is_outsize(one, others) or (has_like and not are_named)


def _says_placed(one: Candidate, _: list[Candidate]) -> bool:
    return sum(c.meaning.role in ("placed", "side") for c in one.columns.all if not c.role) >= 2


def _is_summary(one: Candidate, _: list[Candidate]) -> bool:
    return one.table.title.kind == "summary" and not one.says_parts


def _place(title: Title) -> object:
    return title.heading, title.material, title.thickness, title.section


def _is_aside(one: Candidate, others: list[Candidate]) -> bool:
    """A table that nothing marks as parts, beside others that something does."""
    title, strong = one.table.title, [other for other in others if other.parts]
    has_titled = any(other.is_titled for other in strong)
    if one.is_headed:
        return has_titled and not (one.says_parts or one.is_counted or title.names_board)
    if title.is_prose or title.kind in NO_PARTS:
        return any(not other.table.title.is_prose for other in strong) or title.kind in NO_PARTS
    names_stock = title.names_board or title.section or title.kind in ("solid", "linear")
    if one.columns.has_only_lengths and not one.columns.is_guessed:
        return False
    if headed := [_place(other.table.title) for other in strong if other.is_headed]:
        # Under the heading of a table, or under one that says nothing, lines are remarks.
        is_listed = title_of(title.heading).kind == "parts"
        is_marked = is_listed or (names_stock and (one.is_titled or not has_titled))
        return not (one.is_counted and is_marked) or _place(title) in headed
    if has_titled and not one.is_titled:
        return True
    return not (one.is_counted or names_stock or one.is_titled) and any(
        o.is_counted for o in strong
    )


_Test = Callable[[Candidate, list[Candidate]], bool]
# Each sets tables aside, as long as another is left.
_BY_LOOKS: tuple[tuple[str, _Test], ...] = (
    ("stock table", says_stock),
    ("placements", _says_placed),
    ("summary", _is_summary),
    ("aside", _is_aside),
)


class Chooser:
    def __init__(self, source: Source, found: list[Candidate]) -> None:
        self.source, self.found = source, found

    @property
    def standing(self) -> list[Candidate]:
        return [one for one in self.found if not one.reason]

    def tables(self, *without: Candidate, also: Candidate | None = None) -> Choice:
        """The options for those that stand."""
        chosen = (one for one in self.found if not one.reason or one is also)
        return tuple(Option("table", str(one.number)) for one in chosen if one not in without)

    def _question(self, kind: str, one: Candidate) -> InputError:
        choices = self.tables(also=one), self.tables(one)
        return self.source.refusal(kind, one.table.line, *filter(None, choices), number=one.number)

    def _by_looks(self) -> None:
        for reason, says_so in _BY_LOOKS:
            standing = self.standing
            rest = standing if len(standing) <= _MOST_COMPARED else standing[:_MOST_COMPARED]
            aside = [one for one in standing if says_so(one, [o for o in rest if o is not one])]
            kept = [one for one in standing if one not in aside and (one.parts or one.doubt)]
            is_alone = (
                not any(one.is_headed or one.is_counted for one in kept) and reason != "aside"
            )
            for one in aside:
                if kept and not (is_alone and one.is_headed and reason != "stock table"):
                    one.reason = reason

    def _check_unread(self) -> None:
        """Numbers under headings that are not known may be more parts."""
        first_line = min(one.table.line for one in self.standing)
        has_titled = any(one.is_titled for one in self.standing)
        for one in self.found:
            columns, title = one.columns, one.table.title
            if one.reason == "aside" and columns.is_guessed and len(columns.sides) > 1:
                is_settings = not one.table.headings and one.table.line < first_line
                is_elsewhere = (
                    title.is_prose
                    or title.kind not in ("", "parts")
                    or (has_titled and not one.is_titled)
                )
                if not (is_settings or is_elsewhere):
                    raise self._question("more parts", one)

    def _check_copies(self, tables: list[Candidate]) -> None:
        for one in tables:
            title = next((entry.title for entry in one.parts if entry.title.copies), None)
            count = one.columns.one("count")
            if title and not (len(one.parts) > 1 or one.is_counted):  # it is that part's own count
                one.parts[0].count = title.copies
            elif title and not (count and count.meaning.rank < 0):
                choices = [self.tables()]
                if all(entry.title.copies == title.copies for entry in one.parts):
                    choices.append(
                        tuple(
                            Option("table", f"{t.number}x{t.table.title.copies}".removesuffix("x0"))
                            for t in self.standing
                        )
                    )
                facts = {"number": one.number, "title": title.text}
                raise self.source.refusal("copies", one.table.line, *choices, **facts)

    def _check_repeats(self, tables: list[Candidate]) -> None:
        """A list by cabinet is often followed by the same parts by material or by sheet."""
        sizes = [one.sizes() for one in tables]
        whole: Sizes = sum(sizes, Counter())
        before: Sizes = Counter()
        for at, one in enumerate(tables[1:], 1):
            before += sizes[at - 1]
            is_new = all(other.columns is not one.columns for other in tables[:at])
            is_marked = is_new or "summary_title" in senses_in(one.table.title.text)
            is_marked &= not (one.columns.of_lines and tables[at - 1].columns.of_lines)
            is_same = whole - before == before
            if is_same and is_marked and len(before) > 1:
                for later in tables[at:]:
                    later.reason = "repeat"
                return
            seen = sum(size in before for size in sizes[at])
            is_regrouped = is_same and sizes[:at] != sizes[at:]
            if is_regrouped or (is_marked and seen > 2 and 5 * seen >= 4 * len(sizes[at])):
                raise self._question("repeats", one)

    def _check_newcomers(self, tables: list[Candidate]) -> None:
        """Tables whose headings do not say that they have parts, beside one whose do."""
        tables = [one for one in tables if not one.table.is_told]
        sure = [one for one in tables if one.says_parts]
        sure = sure or [one for one in tables if not one.has_whole_sheets][:1] or tables
        alike = {one.columns for one in sure}
        for one in (
            one for one in tables if not (one.reason or one in sure or one.columns.of_lines)
        ):
            if one.columns in alike:
                is_doubtful = one.has_whole_sheets
            elif (is_outsize := _is_outsize(one, sure)) and one.has_whole_sheets:
                one.reason, is_doubtful = "stock table", False
            else:
                is_bare = not one.is_counted or (is_outsize and not one.columns.one("name"))
                is_doubtful = is_bare and not (
                    one.table.title.names_board or one.table.title.section
                )
            if is_doubtful:
                raise self._question("parts or stock", one)

    def by_option(self, words: Iterable[int | str]) -> None:
        count, wanted = max(one.number for one in self.found), {}
        for word in map(str, words):
            match = re.fullmatch(r"(\d{1,9})(?:[xX](\d{1,6}))?", word)
            if not (match and 1 <= int(match[1]) <= count and int(match[2] or 1)):
                shown = word if word.isdigit() else quoted(word)
                raise self.source.error(None, f"--table must be from 1 to {count}, not {shown}")
            wanted[int(match[1])] = int(match[2] or 1)
        self._by_looks()
        for one in self.found:
            if one.number in wanted:
                one.reason, one.copies = "", wanted[one.number]
                for entry in one.entries:
                    entry.count *= one.copies
                    if entry.title.kind in (entry.kind, entry.kind.removeprefix("under ")):
                        entry.kind = ""
            else:
                one.reason = one.reason or "unchosen"

    def by_content(self) -> None:
        self._by_looks()
        self._check_unread()
        tables = [one for one in self.standing if one.parts]
        self._check_copies(tables)
        if 1 < len(tables) <= _MOST_COMPARED:
            self._check_repeats(tables)
        if len(tables) > 1:
            self._check_newcomers(tables)
