"""The roles of the columns beside the sizes. A heading offers roles, and the cells pick one."""

import re
from collections.abc import Callable

from ...grid import Row
from ..lengths import unit_named
from ..patterns import lazy
from . import allowances
from .cells import cell_of, has_type, is_numeric
from .columns import SAMPLE, Column, Columns
from .given import SKIPPED
from .headings import SIDES
from .mapping import RANGE_ROLES
from .odds import is_colour, is_decor, is_stock
from .sections import is_extrusion, section_in
from .tables import Table
from .values import Fault, is_comment, is_total, opens_plainly, parse_turning, row_kinds
from .vocabulary import MATERIALS, is_nothing, senses_in, senses_of

NOT_TO_SAW = "not the size to saw"
TURNING = ("rotate", "fixed", "grain")
_EACH_HOLDS = ("enabled", "disabled", *TURNING)  # of several such columns, none gives way
_OF_ANY_CELLS = ["name", "type", "material", "cost", "match", "edge", "refused", "defects"]
_OF_ANY_CELLS += ["cabinet", "notes", "all edges", "material above", "order", *RANGE_ROLES]
_OF_ONE_COLUMN = (
    "count",
    "thickness",
    "material",
    "name",
    "type",
    "unit",
    "profit",
    "cost",
    "match",
)
_BESIDE_ORDER = {"order", "owner", "group", "number", "id", "name", "no"}
_WORDED = ("name", "note", "material", "other", "")
_SQUARE = lazy(r"(?:[-+]?(?:0|90)(?:[.,]0*)?\s*°?[\s/,-]*)+|square|straight", re.I)


def _is_turning(text: str) -> bool:
    try:
        parse_turning(text, "grain", ("length", "width", "height"), frozenset())
    except Fault:
        return False
    return True


def _holds_counts(column: Column, columns: Columns) -> bool:
    """Words under Quantity are a fault, unless the heading or another column has a way out."""
    if column.mostly(is_numeric) or column.holds("whole") > 0.5:
        return True
    has_rival = any(c.meaning.role == "count" and c.holds("whole") for c in columns.all)
    return bool(column.values) and not (
        len(column.meaning.roles) > 1 or (has_rival and not column.holds("whole"))
    )


def _holds_stock(column: Column, columns: Columns) -> bool:
    """Under "Board" or "Stock" may as well stand names, which sheet, or whether it is in stock."""
    values = column.values[:SAMPLE]
    is_own = len(column.values) == len(column.cells) or column.mostly(
        lambda value: "furniture" in senses_in(value)
    )
    has_names = any(c.meaning.role == "name" and c.holds("words") for c in columns.all)
    if is_own and not has_names:
        return column.mostly(is_stock)
    refers = senses_in(column.heading) >= {"stock", "id"} and len(values) < len(column.cells)

    def is_name(text: str) -> bool:
        numbered = "sheet" in senses_in(text) and not senses_in(text) & MATERIALS
        return sum(map(str.isalpha, text)) > 2 and not (numbered or senses_of(text) & {"yes", "no"})

    return any(map(is_stock, values)) or refers or column.mostly(is_name)


def holds_sections(column: Column) -> bool:
    return column.mostly(lambda v: has_type(v, "size", "section") or is_extrusion(v))


def _holds_sections(column: Column, columns: Columns) -> bool:
    """ "Section" may as well be a part of the job, and "Bar" a bar's number."""
    senses = senses_in(column.heading)
    if not columns.has_only_lengths:
        is_other = column.meaning.role != "size" or column.share(section_in) > 0
        return is_other and any(section_in(value, True) for value in column.values[:SAMPLE])
    if (senses & {"section", "size"} or column.meaning.order) and "group" not in senses:
        return bool(column.values)
    return column.mostly(lambda value: re.search(r"\d\d|\d ?[x×/]|[¼-¾]", value)) and (
        "section" in senses or column.holds("whole") < 1 or min(map(len, column.values)) > 1
    )


def _is_unhonoured(column: Column, _: Columns) -> bool:
    """A priority that all rows share, or a square cut, asks for nothing."""
    values = column.values[:SAMPLE]
    asked = [v for v in values if not (_SQUARE.fullmatch(v) or "no" in senses_of(v))]
    return bool(asked) and (len(set(column.cells)) > 1 or "priorit" not in column.heading.lower())


def _holds_lengths(column: Column, _: Columns) -> bool:
    """Under "Oversize" may as well stand yes and no."""
    return any(map(is_numeric, column.values[:SAMPLE]))


_Test = Callable[[Column, Columns], object]
# What a role needs of the cells, and its name if it then has another.
_NEEDS: dict[str, tuple[_Test, str]] = {
    "count": (_holds_counts, "count"),
    "thickness": (
        lambda c, _: c.mostly(is_numeric) or not (c.meaning.vague or len(c.heading) < 2),
        "thickness",
    ),
    "unit": (lambda c, _: not c.meaning.vague and any(map(unit_named, c.values[:SAMPLE])), "unit"),
    "profit": (lambda c, _: c.holds("number", "amount") > 0.5 and not c.meaning.vague, "profit"),
    "direction": (lambda c, _: c.share(_is_turning) == 1, "grain"),
    "stock": (_holds_stock, "material"),
    "quality": (lambda column, _: len(column.values) > 1, "material"),
    "section": (_holds_sections, "section"),
    # "Stack height" and the like are no names of stacks.
    "stack": (lambda c, _: senses_in(c.heading) <= {"stack", "id", "number", "name"}, "stack"),
    "unhonoured": (_is_unhonoured, "unhonoured"),
    **{role: (_holds_lengths, role) for role in allowances.ROLES},
    **{role: (lambda *_: True, role) for role in (*_OF_ANY_CELLS, *_EACH_HOLDS)},
}


def _role(column: Column, columns: Columns) -> str:
    roles = [role for role in column.meaning.roles if role in _NEEDS]
    if column.is_given:
        return _NEEDS[roles[0]][1] if roles else ""
    return next((_NEEDS[role][1] for role in roles if _NEEDS[role][0](column, columns)), "")


def _standing(column: Column) -> tuple[bool, bool, bool, bool, int, bool]:
    meaning = column.meaning
    is_second = column.role == "name" and meaning.role != "name"
    rank = 30 if is_second else meaning.rank
    is_partial = column.role == "material" and not meaning.is_whole
    return not column.is_given, not column.values, meaning.of_stock, is_partial, rank, meaning.vague


def _count_differs(best: Column, other: Column, _: Columns) -> bool:
    """A total wins over a count for each cabinet."""
    differs = other.cells != best.cells and other.holds("whole") > 0.5 and other.values != ["1"]
    return differs and other.meaning.rank <= best.meaning.rank and not other.meaning.of_stock


def _thickness_differs(best: Column, other: Column, _: Columns) -> bool:
    return (
        _standing(best) == _standing(other)
        and other.cells != best.cells
        and best.unit == other.unit
    )


def _keeps_apart(other: Column, columns: Columns) -> bool:
    """A second column of materials: a colour or a face, but no description."""
    is_telling = (other.meaning.rank < 5 and other.meaning.is_whole) or (
        other.mostly(lambda v: is_colour(v) or is_decor(v)) and other.meaning.rank < 9
    )
    return other.is_given or (is_telling and columns.splits_further(other))


def _choose(columns: Columns, role: str, found: list[Column]) -> None:
    """Among the columns that could have one role."""
    best, *others = sorted(found, key=_standing)
    for other in others:
        other.role = ""
    for other in others:
        if (role in _EACH_HOLDS and other.values) or (
            role == "material" and _keeps_apart(other, columns)
        ):
            other.role = role
        elif role not in ("name", "type"):
            other.note = f"the same comes from the column {best.name}"
        differs = {"count": _count_differs, "thickness": _thickness_differs}.get(role)
        if differs and not best.is_given and differs(best, other, columns):
            word = "quantity" if role == "count" else role
            choices = (columns.answer({one: word}) for one in (best, other))
            kind = "which count" if role == "count" else "which sizes"
            raise columns.question(kind, *choices, headings=[best.name, other.name])


def _is_thickness_of_size(column: Column, columns: Columns) -> bool:
    """Beside a size in one cell, a lone height or depth is the thickness."""
    is_alone = sum(other.meaning.role in SIDES for other in columns.all) == 1
    is_free = columns.sides[0].role == "size" and not columns.one("thickness")
    is_third = column.meaning.role in ("height", "depth")
    return is_alone and is_free and is_third and column.holds("number", "length") > 0.5


def take_headings(columns: Columns) -> None:
    for column in columns.free():
        column.role = _role(column, columns)
    for role in (*_OF_ONE_COLUMN, *_EACH_HOLDS, *allowances.ROLES):
        if len(found := columns.each(role)) > 1:
            _choose(columns, role, found)
    for column in columns.each("oversize"):
        if allowances.is_unsure(column.heading) and not column.is_given:
            columns.doubt("may mean otherwise", column, SKIPPED, role="oversize")
    for column in columns.free():
        is_size = column.meaning.role == "size" and column.holds("size")
        if _is_thickness_of_size(column, columns):
            column.role = "thickness"
        elif is_size or column.meaning.role in SIDES[:-1]:
            is_raw = columns.is_raw or column.meaning.rank > 0
            column.note = NOT_TO_SAW if is_raw else "the sizes come from other columns"


def _owner_rank(column: Column) -> int:
    """Which heading best says whose a part is: 2 for an order, and 1 for a customer or a job."""
    senses = senses_in(column.heading)
    if not senses <= _BESIDE_ORDER:
        return 0
    return 2 if "order" in senses else int("owner" in senses)


def take_remarks(columns: Columns) -> None:
    """The columns that are printed on the labels."""
    spare = [c for c in columns.all if c.values and not (c.is_given or c.role)]
    groups = [c for c in spare if senses_in(c.heading) & {"group", "count"} == {"group"}]
    owners = sorted(filter(_owner_rank, groups), key=lambda column: -_owner_rank(column))
    places = [column for column in groups if column not in owners]
    notes = [column for column in spare if "note" in column.meaning.roles and column not in groups]
    wishes = {"order": owners, "cabinet": places + owners, "notes": notes + owners}
    for role, wished in wishes.items():
        free = next((column for column in wished if not column.role), None)
        if free and not columns.one(role):
            free.role, free.note = role, ""


def take_type(columns: Columns) -> None:
    """The column that tells most about the kinds of row. With other values in it, it may yet be
    taken for the material."""
    found = [
        c
        for c in columns.all
        if c.role == "type" or ("type" in c.meaning.roles and not c.role and not c.is_given)
    ]
    told = {column: row_kinds(column.values, columns.of_opencutlist) for column in found}
    if not told:
        return
    columns.type = best = max(told, key=lambda column: sum(map(bool, told[column].values())))
    if columns.of_opencutlist:
        return
    for column in found:
        is_whole = column.is_given or (column is best and told[best] and all(told[best].values()))
        column.role = "type" if is_whole else ""


def kinds_of_types(columns: Columns) -> dict[str, str]:
    """For each value in the type column."""
    kinds = row_kinds(columns.type.values, columns.of_opencutlist) if columns.type else {}
    # Alone, "veneer" is a veneered board.
    is_clear = "goods" in kinds.values() or columns.of_opencutlist
    return {value: kind for value, kind in kinds.items() if is_clear or kind != "veneer"}


def take_units_row(columns: Columns, table: Table) -> Row | None:
    """A row of units may stand under the headings."""
    first = table.rows[0] if table.rows else Row(0, [])
    units = {c: unit_named(first.cell(c.index).strip("()[] ")) for c in columns.all}
    if not all(units[side] for side in columns.sides):
        return None
    del table.rows[0], table.titles[0]
    for column, unit in units.items():
        column.unit = unit or column.unit
    return first


def _joined(row: Row, columns: Columns) -> list[str] | None:
    """The cells of a row that has too many, if a comma has parted one of its texts."""
    cells, width = row.cells, len(columns.all)
    extra = max(index for index, cell in enumerate(cells) if cell) + 1 - width
    numeric = [c.index for c in columns.all if c.meaning.role in (*SIDES, "count")]
    worded = [c.index for c in columns.all if c.meaning.role in _WORDED]
    for index in reversed(worded):
        pieces = cells[index : index + extra + 1]
        is_last = index == width - 1 and not is_numeric(pieces[0])
        later = [cells[at] for at in numeric if at > index]
        is_shifted = later and not is_numeric(later[0]) and not any(map(is_numeric, pieces))
        before = [cells[at] for at in numeric if at < index]
        is_sound = all(is_numeric(cell) or is_nothing(cell) for cell in before)
        if (is_last or is_shifted) and pieces[0] and is_sound:
            return [*cells[:index], ", ".join(pieces), *cells[index + extra + 1 :]]
    return None


def joined_cells(columns: Columns) -> dict[int, list[str]]:
    """By line. A comma without quotes parts a name or a note in two, and shifts what follows."""
    width, first = len(columns.all), columns.all[0]
    if not first.heading or columns.in_order:
        return {}
    long_rows = [row for row in first.rows if len(row.cells) > width and any(row.cells[width:])]
    return {row.line: cells for row in long_rows if (cells := _joined(row, columns))}


def has_size(columns: Columns, row: Row) -> bool:
    cells = [row.cell(side.index) for side in columns.sides]
    if columns.sides[0].role == "size" and cell_of(cells[0]).lengths:
        return True
    return sum(map(is_numeric, cells)) >= min(len(cells), 2) or has_type(cells[0], "size")


def narrow(columns: Columns) -> None:
    """Columns are judged by the rows that are parts."""
    first, last, has_bars = columns.sides[0], columns.sides[-1], columns.has_bars
    if all(map(str.isdigit, first.cells + last.cells)) and all(map(opens_plainly, first.rows)):
        return
    rows = [
        row
        for row, one, other in zip(first.rows, first.cells, last.cells, strict=True)
        if ((one[:1].isdigit() and (has_bars or other[:1].isdigit())) or has_size(columns, row))
        and (opens_plainly(row) or not (is_total(row) or is_comment(row)))
    ]
    for column in columns.all:
        column.narrow(rows)
