"""The role of each column of a table, by its heading and as far as its content agrees."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from ...errors import InputError
from ...exact import quoted
from ..lengths import unit_named
from ..source import Source
from .grids import Row, is_numeric
from .headings import Meaning, meaning_of
from .sizes import is_size
from .values import is_count, parse_turning
from .vocabulary import MATERIALS, is_nothing, senses_in, senses_of

TURNING = ("rotate", "fixed", "grain")
_SINGLE = ("name", "type", "unit", "profit", "cost", "enabled", "disabled", "match", *TURNING)
_SEVERAL = ("material", "edge", "refused")


@dataclass(eq=False, repr=False)
class Column:
    index: int
    heading: str
    meaning: Meaning
    rows: list[Row]  # those that have sizes, once the sizes are known
    role: str = ""
    note: str = ""  # why it has this role, or none
    unit: str = ""

    @cached_property
    def cells(self) -> list[str]:
        return [row.cell(self.index) for row in self.rows]

    @cached_property
    def values(self) -> list[str]:
        """Each once, without those that say nothing."""
        return [
            c for c in dict.fromkeys(self.cells) if c[:1].isdigit() or (c and not is_nothing(c))
        ]

    @property
    def label(self) -> str:
        return quoted(self.heading) if self.heading else f"number {self.index + 1}"

    def mostly(self, test: Callable[[str], object]) -> bool:
        tried = self.values[:200]
        return 2 * sum(bool(test(value)) for value in tried) > len(tried)

    def narrow(self, rows: list[Row]) -> None:
        self.rows = rows
        for cached in ("cells", "values"):
            self.__dict__.pop(cached, None)


@dataclass(eq=False, repr=False)
class Columns:
    """Of all tables that have the same headings."""

    source: Source
    line: int
    all: list[Column]
    given: bool = False  # by --columns, so nothing is guessed
    sides: list[Column] = field(default_factory=list)  # x, y and perhaps a third; or one size
    of_opencutlist: bool = False
    type: Column | None = None  # it may have another role too, as when it names materials

    @property
    def has_only_lengths(self) -> bool:
        return len(self.sides) == 1 and self.sides[0].role == "length"

    def each(self, role: str) -> list[Column]:
        return [column for column in self.all if column.role == role]

    def one(self, role: str) -> Column | None:
        return next(iter(self.each(role)), None)

    def free(self) -> list[Column]:
        return [column for column in self.all if not (column.role or column.note)]

    def doubt(self, cause: str) -> InputError:
        return self.source.error(self.line, f"{cause}; --columns says which column is what")

    def guess(self, column: Column, role: str, reason: str) -> None:
        column.role, column.note = role, reason
        self.source.notify(f"the column {column.label} {reason}", self.line)

    def splits_further(self, column: Column) -> bool:
        """Whether it tells parts apart that the columns of material and thickness do not."""
        known = [c.cells for c in self.all if c.role in ("material", "thickness")]
        rows = set(zip(*known, map(str.casefold, column.cells), strict=True))
        return len(rows) > len({row[:-1] for row in rows})


def new_columns(source: Source, line: int, headings: list[str], rows: list[Row]) -> Columns:
    made = []
    for index in range(len(headings) or max((len(row.cells) for row in rows[:1]), default=0)):
        heading = headings[index] if index < len(headings) else ""
        meaning = meaning_of(heading)
        made.append(Column(index, heading, meaning, rows, unit=meaning.unit))
    return Columns(source, line, made[:200])


def given_roles(text: str, of_bars: bool) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    roles = [meaning_of(name).roles[:1] for name in names if name not in ("-", "", "section")]
    sides = [role for role in roles if role and role[0] in ("length", "width", "height", "depth")]
    is_sized = sides[1:] or ("size",) in roles or (of_bars and ("length",) in sides)
    if () in roles or len(set(sides)) < len(sides) or not is_sized:
        raise InputError(
            "--columns: expected the columns in order, such as name,length,width,count, with - for "
            f"one to skip, not {quoted(text)}"
        )
    return names


def apply_given(columns: Columns, names: list[str], rows: list[Row]) -> None:
    """The units in the file's own headings stay."""
    columns.given = True
    for index in range(len(columns.all), len(names)):
        columns.all.append(Column(index, "", Meaning(), rows))
    for column in columns.all:
        name = names[column.index] if column.index < len(names) else "-"
        column.meaning = meaning_of(name)._replace(vague=False, of_stock=False)
        if name.lower() == "n":
            column.meaning = Meaning(("name",), 20)
        if name == "section":
            column.role = name
        column.heading, column.unit = column.heading or name, column.meaning.unit or column.unit
        column.note = "skipped by --columns" * (name in ("-", ""))


def _is_turning(text: str) -> bool:
    try:
        parse_turning(text, "grain", ("length", "width", "height"), frozenset())
    except InputError:
        return False
    return True


def _names_stock(text: str) -> bool:
    """Under "Sheet" or "Stock" may as well stand which sheet, or whether it is in stock."""
    numbered = senses_in(text) & {"sheet"} and not senses_in(text) & MATERIALS
    lettered = sum(map(str.isalpha, text)) > 2
    return lettered and not (numbered or senses_of(text) & {"yes", "no"})


def _holds_stock(column: Column) -> bool:
    values = column.values[:200]
    named = any(senses_in(value) & MATERIALS or is_size(value) for value in values)
    refers = senses_in(column.heading) >= {"stock", "id"} and len(values) < len(column.cells)
    return named or refers or column.mostly(_names_stock)


def _role_by_content(column: Column) -> str:
    roles = column.meaning.roles
    if roles[:1] == ("count",) and len(roles) > 1 and not column.mostly(is_count):
        roles = tuple("name" if role in ("part", "id") else role for role in roles[1:])
    tests: dict[str, Callable[[], bool]] = {
        "unit": lambda: any(map(unit_named, column.values)),
        "profit": lambda: column.mostly(lambda value: is_numeric(value.lstrip("$€£¥ "))),
        "direction": lambda: bool(column.values) and all(map(_is_turning, column.values)),
        "material": lambda: not column.meaning.vague or _holds_stock(column),
    }
    wanted = (*_SINGLE, *_SEVERAL, "count", "direction")
    role = next((r for r in roles if r in wanted and tests.get(r, lambda: True)()), "")
    return "grain" if role == "direction" else role


def _choose_count(columns: Columns, found: list[Column]) -> None:
    """A total wins over a count for each cabinet. Others that differ are a doubt."""
    found.sort(key=lambda c: (c.meaning.of_stock, not c.values, c.meaning.rank, c.meaning.vague))
    best = found[0]
    for other in found[1:]:
        other.role, other.note = "", f"the quantity comes from {best.label}"
        differs = other.cells != best.cells and other.mostly(is_count) and other.values != ["1"]
        if differs and other.meaning.rank <= best.meaning.rank and not other.meaning.of_stock:
            raise columns.doubt(f"both {best.label} and {other.label} could be the quantity")


def _choose_single(columns: Columns, role: str, found: list[Column]) -> None:
    found.sort(key=lambda column: (not column.values, column.meaning.rank))
    best = found[0]
    for other in found[1:]:
        other.role = ""
        if role not in ("name", "type"):
            other.note = f"the same comes from {best.label}"
            if role in ("enabled", "disabled", *TURNING) and other.values:
                other.role, other.note = role, ""  # each of them must hold


def _choose_materials(columns: Columns, found: list[Column]) -> None:
    found.sort(key=lambda column: (not column.values, column.meaning.rank))
    for other in found[1:]:
        other.role = ""
    for other in found[1:]:
        if other.meaning.rank < 5 and columns.splits_further(other):
            other.role = "material"
        else:
            other.note = f"the material comes from {found[0].label}"


def take_headings(columns: Columns) -> None:
    """For the columns that hold no sizes."""
    for column in columns.free():
        column.role = _role_by_content(column)
    if found := columns.each("count"):
        _choose_count(columns, found)
    if found := columns.each("material"):
        _choose_materials(columns, found)
    for role in _SINGLE:
        if len(found := columns.each(role)) > 1:
            _choose_single(columns, role, found)
