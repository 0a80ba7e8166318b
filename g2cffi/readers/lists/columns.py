"""The columns of the tables that share a row of headings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from ...errors import InputError, refusal
from ...findings import Choice, Finding, Option, Place, as_guess, column_option
from ...grid import Row
from ..source import Source
from .cells import cell_of
from .given import SKIPPED, Given, given_meaning
from .headings import SIDES, Meaning, meaning_of
from .mapping import HEADED, IN_ORDER, LINES, OPENCUTLIST, ROLE_WORDS, UNHEADED, MappedColumns
from .tables import Table
from .values import Fault
from .vocabulary import is_nothing, key_of, language_of

SAMPLE = 200  # values by which a column is judged
BY_CELLS = "by what it holds"
MATERIAL_ROLES = ("material", "material above")  # in the second, an empty cell repeats the last


class Column:
    role = ""
    note = ""  # for people: why it has this role, or none
    said = ""  # the user's words for it

    def __init__(self, index: int, heading: str, meaning: Meaning, rows: list[Row]) -> None:
        self.index, self.heading, self.meaning, self.unit = index, heading, meaning, meaning.unit
        self.rows = rows  # those that have sizes, once the sizes are known

    @property
    def is_given(self) -> bool:
        return bool(self.said)

    @cached_property
    def cells(self) -> list[str]:
        index = self.index
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    @cached_property
    def values(self) -> list[str]:
        """Each once, without those that say nothing."""
        distinct = dict.fromkeys(self.cells)
        return [c for c in distinct if c and (c[-1].isdigit() or len(c) > 12 or not is_nothing(c))]

    @property
    def name(self) -> str:
        return self.heading or str(self.index + 1)

    def share(self, test: Callable[[str], object]) -> float:
        tried = self.values[:SAMPLE]
        return sum(bool(test(value)) for value in tried) / max(len(tried), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return self.share(test) > 0.5

    def holds(self, *types: str) -> float:
        """The share of its values that have one of these types."""
        return self.share(lambda value: not cell_of(value).types.isdisjoint(types))

    def narrow(self, rows: list[Row]) -> None:
        if len(rows) != len(self.rows):
            self.rows = rows
            for cached in ("cells", "values"):
                self.__dict__.pop(cached, None)

    def fault(self, kind: str, *choices: Choice, **facts: object) -> Fault:
        """In one of its cells."""
        fault = Fault(kind, *choices, **facts)
        fault.column = self.index + 1, self.heading
        return fault

    @contextmanager
    def placing(self) -> Iterator[None]:
        """A fault in one of its cells is placed here."""
        try:
            yield
        except Fault as fault:
            fault.column = self.index + 1, self.heading
            raise


class Columns:
    is_raw = False  # its sizes are those to saw
    is_saved = False  # its roles come from a saved mapping
    type: Column | None = None  # it may have another role too, as when it names materials

    def __init__(self, source: Source, line: int, every: list[Column], style: str) -> None:
        self.source, self.line, self.all, self.style = source, line, every, style
        self.has_bars = source.read_options.cuts_bars
        self.sides: list[Column] = []  # x, y and perhaps a third; or one size
        self.findings: list[Finding] = []  # they count if a table is planned

    @property
    def in_order(self) -> bool:
        return self.style == IN_ORDER

    @property
    def of_lines(self) -> bool:
        return self.style == LINES

    @property
    def of_opencutlist(self) -> bool:
        return self.style == OPENCUTLIST

    @property
    def is_guessed(self) -> bool:
        """No heading names the sizes."""
        return self.style == UNHEADED

    @property
    def has_only_lengths(self) -> bool:
        return len(self.sides) == 1 and self.sides[0].role == "length"

    def each(self, *roles: str) -> list[Column]:
        return [column for column in self.all if column.role in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.each(role)), None)

    def free(self) -> list[Column]:
        return [column for column in self.all if not (column.role or column.note)]

    def option(self, column: Column, role: str) -> Option:
        """By its number, where its heading does not tell it from the others."""
        key = key_of(column.heading)
        is_unique = key and sum(key_of(other.heading) == key for other in self.all) == 1
        return column_option(column.heading if is_unique else str(column.index + 1), role)

    def answer(self, roles: dict[Column, str]) -> Choice:
        values = (self.option(column, role).value for column, role in roles.items())
        return (Option("columns", ",".join(values)),)

    def question(self, kind: str, *choices: Choice, **facts: Any) -> InputError:
        return refusal(self.source.finding(kind, self.line, *choices, **facts))

    def either(self, column: Column, role: str, *others: str) -> InputError:
        choices = (self.answer({column: one}) for one in (role, *others, SKIPPED))
        return self.question(
            "may be", *choices, heading=column.name, role=" or the ".join((role, *others))
        )

    def note(self, kind: str, **facts: Any) -> None:
        self.findings.append(self.source.finding(kind, self.line, **facts))

    def doubt(self, kind: str, column: Column, *roles: str, **facts: Any) -> None:
        """A guess about a column. `roles` are what else it might be."""
        place = Place(self.source.name, self.line, column.index + 1, column.heading)
        choices = tuple(self.answer({column: role}) for role in roles)
        subject = self.option(column, ROLE_WORDS.get(column.role, SKIPPED)).value
        self.findings.append(as_guess(Finding(kind, place, facts, choices), subject))

    def guess(self, column: Column, role: str) -> None:
        column.role, column.note = role, BY_CELLS
        self.doubt("guessed", column, SKIPPED, role=ROLE_WORDS[role])

    def finding(self, fault: Fault, line: int) -> Finding:
        place = Place(self.source.name, line, *fault.column or (None, ""))
        choices = fault.choices or ((Option("skip-line", str(line)),),)
        return Finding(fault.kind, place, fault.facts, choices)

    def splits_further(self, column: Column) -> bool:
        """Whether it tells parts apart that the columns of their stock do not."""
        known = [other.cells for other in self.each(*MATERIAL_ROLES, "thickness", "section")]
        rows = set(zip(*known, map(str.casefold, column.cells), strict=True))
        return len(rows) > len({row[:-1] for row in rows})


def _settle(column: Column, word: str) -> None:
    """The unit in the file's own heading stays."""
    column.meaning, column.said = given_meaning(word), word
    column.unit = column.meaning.unit or column.unit
    if word == SKIPPED:
        column.note = "skipped by --columns"


def _made(headings: list[str], rows: list[Row]) -> list[Column]:
    language = language_of(headings)
    return [Column(n, own, meaning_of(own, language), rows) for n, own in enumerate(headings)]


def in_order(sides: list[Column]) -> list[Column]:
    """By their headings. An unknown one comes after a length, and before any other."""
    order = ("length", "", *SIDES[1:])
    axes = {side: side.meaning.role if side.meaning.role in SIDES else "" for side in sides}
    if "side" in axes.values():
        return sorted(sides, key=lambda side: side.index)
    return sorted(sides, key=lambda side: (order.index(axes[side]), side.index))


def new_columns(source: Source, tables: list[Table], given: Given) -> Columns:
    """Without roles as yet."""
    first, rows = tables[0], [row for table in tables for row in table.rows]
    width = len(first.headings) or max(len(row.cells) for row in rows)
    width = max(width, len(given.in_order) if first.in_order else 0)
    headings = first.headings + [""] * (width - len(first.headings))
    made, words, style = _made(headings, rows), given.roles(headings), HEADED
    if first.in_order:
        words, style = [*given.in_order, *[SKIPPED] * (width - len(given.in_order))], IN_ORDER
    for column, word in zip(made, words, strict=True):
        if word:
            _settle(column, word)
    return Columns(source, first.line, made, LINES if first.of_lines else style)


def columns_of(source: Source, mapped: MappedColumns, rows: list[Row]) -> Columns:
    """With the roles that a mapping gives them."""
    made = _made([column.heading for column in mapped.columns], rows)
    columns = Columns(source, mapped.line, made, mapped.style)
    for column, entry in zip(made, mapped.columns, strict=True):
        if entry.said:
            _settle(column, entry.said)
        column.role, column.note = entry.role, entry.basis.why
        column.unit = entry.unit or column.unit
        if entry.is_type or entry.role == "type":
            columns.type = columns.type or column
    flat = [*columns.each("length"), *columns.each("width")]
    columns.sides = flat or in_order(columns.each("side")) or columns.each("size")
    columns.is_raw = mapped.is_raw
    return columns
