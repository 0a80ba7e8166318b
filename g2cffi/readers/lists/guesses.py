"""Columns whose headings do not settle what they are, judged by their content.

One that could be the quantity, the material or the thickness is taken for that with a notice, or
is refused by name. Only then is the rest passed over.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from ...errors import InputError
from ...exact import Number
from ..lengths import Length, parse_length
from ..patterns import lazy
from .columns import Column, Columns
from .grids import is_numeric
from .titles import THICKEST_BOARD, is_only_material, title_of
from .values import copies_in, is_count, parse_count
from .vocabulary import MATERIALS, senses_in, senses_of, words_of

_COMMON_BOARDS = {12, 15, 16, 18, 19, 22, 25}  # mm
_BOARDS = _COMMON_BOARDS | {3, 4, 5, 6, 8, 9, 10, 17, 20, 21, 24, 28, 30, 36, 38, 40}
_INCH_BOARDS = {Fraction(eighths, 8) for eighths in (1, 2, 3, 4, 5, 6, 8, 12)}
_DECOR = lazy(r"[A-Z]{1,2} ?\d{3,4}( ?[A-Z]{2} ?\d{0,2})?")  # such as H1334 ST9
_MOST_GUESSED_COUNT = 100
_MOST_CABINETS = 20
_FEW_ROWS = 4


def _unsettled(columns: Columns, *roles: str) -> Iterator[Column]:
    """With an unknown heading, or one that has one of these roles."""
    for column in columns.free():
        known = set(column.meaning.roles) - {"material", "size", "side", "direction"}
        if column.values and (not known or known & set(roles)):
            yield column


def _lengths(column: Column) -> list[Length]:
    try:
        return [parse_length(value, "," if "," in value else ".") for value in column.values[:50]]
    except InputError:
        return []


def _thickness_odds(column: Column) -> str:
    """ "sure", "possible" or nothing."""
    lengths = [Length(value, unit or column.unit) for value, unit in _lengths(column)]
    values = {length.value for length in lengths}
    if not lengths or len(column.values) > 12:
        return ""
    if all(n.unit and 0 < n.in_unit("mm") <= THICKEST_BOARD for n in lengths):
        return "sure" if max(n.in_unit("mm") for n in lengths) > 3 else ""
    repeats = len(column.values) < sum(map(bool, column.cells))
    if values <= _BOARDS:
        return "sure" if repeats and values & _COMMON_BOARDS and all(column.cells) else "possible"
    return "possible" if values <= _INCH_BOARDS and values != {1} else ""


def _whole_numbers(column: Column) -> list[Number]:
    if not all(map(is_count, column.values)):
        return []
    parsed = {value: parse_count(value, ".") for value in column.values}
    return [parsed[cell] for cell in column.cells if cell in parsed]


def _is_numbering(column: Column, numbers: list[Number]) -> bool:
    leads = column.index == 0 and (len(numbers) > 2 or bool(column.meaning.roles))
    steps = [b - a for a, b in pairwise(numbers)]
    from_the_start = numbers[0] <= 1 and all(b in (a + 1, numbers[0]) for a, b in pairwise(numbers))
    if from_the_start and set(steps) <= {1}:
        return leads or len(numbers) > _FEW_ROWS
    if column.index == 0 and len(numbers) > _FEW_ROWS:
        return min(steps) > 0 or (from_the_start and 3 * steps.count(1) > 2 * len(steps))
    return len(set(numbers)) == len(numbers) and min(numbers) >= 1000


def _could_count(columns: Columns) -> Iterator[tuple[Column, list[Number]]]:
    for column in _unsettled(columns, "number", "total"):
        numbers = _whole_numbers(column)
        if numbers and _is_numbering(column, numbers):
            column.note = "a running number"
        elif numbers and max(numbers) > 1:
            yield column, numbers
        elif not numbers and column.mostly(is_count) and not all(map(is_numeric, column.values)):
            yield column, [0]


def _guess_count(columns: Columns) -> None:
    found = list(_could_count(columns))
    if len(found) > 1 and not columns.one("thickness"):
        rest = [pair for pair in found if not _thickness_odds(pair[0])]
        sure = [pair for pair in found if _thickness_odds(pair[0]) == "sure"]
        found = rest if len(rest) == len(sure) == len(found) - 1 == 1 else found
    if not found:
        return
    (column, numbers), *others = found
    doubtful = (
        len(numbers) < len(column.cells)
        or not 0 < min(numbers) <= max(numbers) <= _MOST_GUESSED_COUNT
        or (len(set(numbers)) > 1 and numbers == sorted(numbers) and column.index == 0)
        or (_thickness_odds(column) and not columns.one("thickness"))
    )
    if others or doubtful:
        labels = " or ".join(column.label for column, _ in found[:5])
        raise columns.doubt(f"no heading says quantity, but the column {labels} could be that")
    columns.guess(column, "count", "holds small whole numbers, so it is taken for the quantity")


def _check_total(columns: Columns, count: Column) -> None:
    """A bare "Total" may be a price, or the count for all cabinets."""
    for column in columns.free():
        if column.meaning.roles == ("total",) and column.cells != count.cells:
            totals, counts = _whole_numbers(column), _whole_numbers(count)
            pairs = list(zip(totals, counts, strict=False))
            multiplies = all(c and t % c == 0 and t <= _MOST_CABINETS * c for t, c in pairs)
            if pairs and multiplies and len(totals) == len(counts) and not columns.one("cost"):
                raise columns.doubt(f"both {count.label} and {column.label} could be the quantity")


def _check_third_letter(columns: Columns) -> None:
    """After w and h, researchers write d or b for the demand."""
    last = max(columns.sides, key=lambda side: side.index)
    is_third = last.role == "side" and last.heading.lower() in ("d", "b")
    if is_third and _whole_numbers(last) and _thickness_odds(last) != "sure":
        raise columns.doubt(f"the column {last.label} could be a size or the quantity")


def _count_from_names(columns: Columns) -> None:
    if not (name := columns.one("name")):
        return
    if any(map(copies_in, name.values)):
        columns.guess(name, "name", "has counts such as x2, which are taken for the quantities")
        return
    marked = [m for value in name.values if (m := re.fullmatch(r"(.*s) \((\d\d?)\)", value))]
    if marked and len({m[1] for m in marked}) == len(marked) and all(m[2] != "1" for m in marked):
        raise columns.doubt(f"no heading says quantity, but {name.label} has numbers in brackets")


def _is_material(text: str) -> bool:
    words = [word for word in words_of(text) if not word.text.isdigit()]
    return len(words) <= 8 and bool(senses_in(text) & MATERIALS or title_of(text).only_material)


def _is_colour(text: str) -> bool:
    return len(words_of(text)) <= 3 and bool(senses_in(text) & {"shade", "paint", *MATERIALS})


def _is_for_display(column: Column) -> bool:
    """Optimisers give each row a colour to draw it in."""
    coded = column.mostly(lambda value: re.match(r"#?[0-9a-f]{6}$|#|rgb|0x", value, re.I))
    each_its_own = len(column.values) == len(column.cells) > 2
    return coded or (each_its_own and column.mostly(lambda value: "paint" in senses_of(value)))


def _looks_like_material(columns: Columns, column: Column) -> bool:
    roles, has_material = set(column.meaning.roles), columns.one("material")
    if "colour" in roles:
        return not _is_for_display(column)
    if roles & {"note", "name", "other"}:
        return not has_material and all(column.cells) and all(map(is_only_material, column.values))
    if "finish" in roles:
        return not has_material and column.mostly(_is_colour)
    if "type" in roles and "material" in roles and not has_material:
        return True
    return column.mostly(_is_material) or (
        not (roles or has_material) and column.mostly(_is_colour)
    )


def _guess_materials(columns: Columns) -> None:
    for column in _unsettled(columns, "colour", "finish", "type", "note", "name", "other"):
        if not columns.splits_further(column):
            if column.meaning.roles[-1:] in (("colour",), ("material",)):
                column.role = "material" * (
                    not columns.one("material") and not column.meaning.vague
                )
        elif _looks_like_material(columns, column):
            columns.guess(column, "material", "looks like materials, so those parts are kept apart")
        elif not (column.meaning.roles or columns.one("material")):
            repeats = len(column.values) < len(column.cells) and all(column.cells)
            hinted = any(map(is_only_material, column.values[:200]))
            if hinted or (repeats and column.mostly(_DECOR.fullmatch)):
                raise columns.doubt(f"the column {column.label} could be the material")


def _guess_thickness(columns: Columns) -> None:
    for column in _unsettled(columns):
        if columns.one("thickness") or not (odds := _thickness_odds(column)):
            continue
        if len(column.values) > 1 and columns.splits_further(column):
            if odds != "sure":
                raise columns.doubt(f"the column {column.label} could be the thickness")
            columns.guess(
                column, "thickness", "looks like thicknesses, so those parts are kept apart"
            )


def _guess_name(columns: Columns) -> None:
    for column in _unsettled(columns, "type", "number"):
        varies = 2 * len(column.values) > len(column.cells)
        is_other = any(map(column.mostly, (is_numeric, _is_material, _is_flag)))
        if varies and not (is_other or columns.one("name")):
            column.role, column.note = "name", "its heading is not known"


def _is_flag(text: str) -> bool:
    return bool(senses_of(text) & {"yes", "no"})


def _thickness_as_material(columns: Columns) -> None:
    """A thickness such as "18 mm MDF" or "16 ga" keeps parts apart as a name does."""
    column = columns.one("thickness")
    if column and any(
        re.search(r"\d.* [^\W\d]{2}", v) and not _is_length(v) for v in column.values
    ):
        columns.guess(column, "material", "has words, so it is taken for the material")


def _is_length(text: str) -> bool:
    try:
        return bool(parse_length(text.partition("(")[0], "."))
    except InputError:
        return False


def guess_roles(columns: Columns) -> None:
    _thickness_as_material(columns)
    if count := columns.one("count"):
        _check_total(columns, count)
    else:
        _check_third_letter(columns)
        _guess_count(columns)
    if not any(side.role == "side" for side in columns.sides):
        _guess_thickness(columns)
    _guess_materials(columns)
    _guess_name(columns)
    if not columns.one("count"):
        _count_from_names(columns)
