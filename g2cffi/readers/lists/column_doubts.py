"""What could be wrong about the roles of a table's columns."""

from collections.abc import Callable
from typing import NamedTuple

from ...findings import as_guess
from ...model import name_key
from . import odds
from .columns import BY_CELLS, Column, Columns
from .entries import Entry
from .given import SKIPPED
from .headings import SIDES
from .layouts import is_near, is_same
from .mapping import HEADED, ROLE_WORDS, UNHEADED
from .roles import NOT_TO_SAW, TURNING
from .sections import section_in
from .vocabulary import MATERIALS, is_nothing, key_of, senses_in

_SIZES = (*SIDES, "size")
_CHANGE_PARTS = (*_SIZES, "thickness", "count", "material", "section", "enabled", "disabled")
# Headings that are known to say nothing of the stock.
_HARMLESS = {"cost", "profit", "note", "total", "unit", "placed", "unhonoured", "edge", "count"}
_HARMLESS |= {"direction", "stack", *TURNING, *_SIZES}
_RANGE_WORDS = {
    "least": "least, at least, min, minimum, min qty, qty min, min quantity, minimum quantity",
    "most": "most, at most, max, maximum, max qty, qty max, max quantity, maximum quantity",
    "optional": "optional, is optional, filler",
}
_RANGE_HEADINGS = {
    key_of(w): role for role, words in _RANGE_WORDS.items() for w in words.split(",")
}
_FEW_ROWS = 4
_WORDS_IN_NAME = 4  # of a material or a grade
_ROWS_TRIED = 2000


def _heading_in_part(column: Column, columns: Columns, _: list[Entry]) -> None:
    meaning = column.meaning
    if column.role not in _CHANGE_PARTS or column.note == BY_CELLS or not column.values:
        return
    senses = senses_in(column.heading)
    if column.role == "count" and "each" in senses and senses & {"group", "furniture"}:
        columns.doubt("count for each", column)
    elif meaning.vague or not meaning.is_whole:
        others = [] if column in columns.sides else [SKIPPED]
        columns.doubt("heading in part", column, *others, role=ROLE_WORDS[column.role])


def _range_of_counts(column: Column, columns: Columns, _: list[Entry]) -> None:
    role = _RANGE_HEADINGS.get(key_of(column.heading))
    if not role or column.role or not column.values:
        return
    if column.share(odds.is_flag) == 1 if role == "optional" else column.holds("whole") == 1:
        columns.doubt("unused range", column, role)


def _other_count(column: Column, columns: Columns, _: list[Entry]) -> None:
    """A total beside a count for each cabinet is the one to take, if its heading says so."""
    count = columns.one("count")
    if column.role or not count or count.is_given or column.cells == count.cells:
        return
    if column.meaning.role not in ("count", "") or column.meaning.of_stock:
        return
    numbers, counts = odds.whole_numbers(column), odds.whole_numbers(count)
    if not numbers or set(numbers) == {1} or count.meaning.rank < 0:
        return
    pairs = list(zip(numbers, counts, strict=False))
    multiplies = len(set(counts)) > 1 and all(n and m % n == 0 and m <= 20 * n for m, n in pairs)
    if column.meaning.role or multiplies:
        columns.doubt("other count", column, "quantity", heading=count.name)


def _role_of_rival(column: Column, columns: Columns, is_linear: bool) -> str:
    if columns.sides[0].role == "size" and column.holds("size") > 0.5:
        return "size"
    near = (side.role for side in columns.sides if side.role != "side" and is_near(side, column))
    return next(near, "section" if is_linear else "thickness")


def _unused_sizes(column: Column, columns: Columns, entries: list[Entry]) -> None:
    """Finished sizes beside raw ones are no doubt, and nor are the same in another unit."""
    if column.role or column.note == NOT_TO_SAW or column.holds("number", "length", "size") <= 0.5:
        return
    if column.meaning.role in (*SIDES[:-1], "size"):
        in_other_unit = any(column.unit not in ("", side.unit) for side in columns.sides)
        is_rival = not (in_other_unit or column.meaning.of_stock or column.meaning.vague)
    elif columns.sides[0].role == "size":
        is_rival = not column.meaning.roles and column.holds("size") > 0.5
    else:
        is_rival = not column.meaning.roles and any(is_near(s, column) for s in columns.sides)
    if is_rival and not any(is_same(column, side) for side in columns.sides):
        columns.doubt("unused sizes", column, _role_of_rival(column, columns, entries[0].linear))


def _groups(column: Column, entries: list[Entry]) -> list[str]:
    """Values that parts of one stock differ in."""
    by_stock: dict[object, dict[str, str]] = {}
    for entry in entries:
        if (text := entry.row.cell(column.index)) and not is_nothing(text):
            stock = entry.material, entry.thickness, entry.linear and entry.is_flat
            by_stock.setdefault(stock, {})[name_key(text)] = text
    return list(max(by_stock.values(), key=len, default={}).values())


def _is_remark(text: str) -> bool:
    return len(text.split()) > _WORDS_IN_NAME


def _tells_stock(text: str) -> bool:
    if _is_remark(text):
        return bool(senses_in(text) & MATERIALS)
    is_named = senses_in(text) & {*MATERIALS, "profile"}
    return bool(is_named or section_in(text) or odds.is_grade(text))


def _may_name_stock(column: Column, entries: list[Entry]) -> bool:
    meaning = column.meaning
    is_told = any(entry.material or entry.thickness for entry in entries)
    is_known = meaning.role in ("name", "note", "other", "number") and meaning.is_whole
    if is_known or (column.role and meaning.roles):
        # Under such a heading the cells must say so, and only count where nothing else does.
        return not is_told and column.mostly(_tells_stock)
    if meaning.role in _HARMLESS or odds.is_numbering(column) or odds.is_for_display(column):
        return False
    if column.mostly(lambda text: "furniture" in senses_in(text) and not _tells_stock(text)):
        return False
    if column.holds("number") == 1 and column.holds("whole") < 1:  # an area or a price
        return bool(odds.thickness_odds(column))
    if "edge" in senses_in(column.heading):
        return False
    if column.mostly(_is_remark):
        return column.mostly(_tells_stock)
    repeats = len(column.values) < sum(map(bool, column.cells))
    return repeats or len(column.cells) <= _FEW_ROWS or column.mostly(_tells_stock)


def _unused_groups(column: Column, columns: Columns, entries: list[Entry]) -> None:
    if column.role not in ("", "name", "notes", "cabinet", "order") or len(column.values) < 2:
        return
    if _may_name_stock(column, entries) and len(texts := _groups(column, entries)) > 1:
        roles = ["section" if entries[0].linear else "material"]
        if column.share(odds.is_flag) == 1:
            roles = ["enabled", "can rotate"]
        elif column.holds("number", "length") == 1 and not entries[0].linear:
            roles.insert(0, "thickness")
        columns.doubt("unused groups", column, *roles, texts=texts)


def _material_gaps(column: Column, columns: Columns, entries: list[Entry]) -> None:
    """Many lists name a material only in the first of its rows."""
    if column.role != "material" or len(columns.each("material")) > 1:
        return
    gap = next((entry for entry in entries if not (entry.material or entry.text("material"))), None)
    if gap and entries[0].text("material"):
        columns.doubt("material gaps", column, "material above", line=gap.row.line)


class Doubt(NamedTuple):
    name: str
    raise_for: Callable[[Column, Columns, list[Entry]], None]


_DOUBTS = (
    Doubt("a heading that is known only in part", _heading_in_part),
    Doubt("a least, a most or optional parts", _range_of_counts),
    Doubt("another column of counts", _other_count),
    Doubt("other columns of sizes", _unused_sizes),
    Doubt("a column that sorts the parts into groups", _unused_groups),
    Doubt("gaps among the materials", _material_gaps),
)


def _unclear_edges(columns: Columns, entries: list[Entry]) -> None:
    if not (fault := entries[0].reader.unclear_edges):
        return
    column = columns.all[(fault.place.column or 1) - 1]
    choices = tuple(columns.answer({column: role}) for role in ("all edges", SKIPPED))
    guess = fault._replace(kind="edges dropped", choices=choices)
    columns.findings.append(as_guess(guess, column.name))


def raise_all(columns: Columns, entries: list[Entry]) -> None:
    """`entries` are its parts. A column gets one guess at most."""
    _unclear_edges(columns, entries)
    if columns.is_saved or columns.style not in (HEADED, UNHEADED):
        return
    for column in (column for column in columns.all if not column.is_given):
        known = len(columns.findings)
        for doubt in _DOUBTS:
            if len(columns.findings) == known:
                doubt.raise_for(column, columns, entries[:_ROWS_TRIED])
