"""Columns whose headings do not settle what they are.

One that would change the parts, were it the quantity, the thickness, the section or the material,
is taken for that as a guess if its cells plainly are, and is a question if they may be.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from . import odds
from .cells import COMMON_BOARDS, is_numeric
from .chains import rough_length
from .columns import SAMPLE, Column, Columns
from .given import SKIPPED
from .odds import POSSIBLE, SURE
from .roles import holds_sections
from .titles import is_only_material
from .values import copies_in

_MOST_GUESSED_COUNT = 100
_MOST_CABINETS = 20
_UNTELLING = {"material", "stock", "size", "side", "direction"}  # offered, but the cells refused


def _count_odds(column: Column, columns: Columns) -> str:
    if not (numbers := odds.whole_numbers(column)):
        return POSSIBLE if column.holds("whole") > 0.5 and column.share(is_numeric) < 1 else ""
    if odds.is_numbering(column):
        column.note = "a running number"
    is_code = len(set(numbers)) == len(numbers) and min(numbers) >= 1000
    if column.note or is_code or max(numbers) <= 1 or column.unit:
        return ""
    is_doubtful = (
        len(numbers) < len(column.cells)
        or not 0 < min(numbers) <= max(numbers) <= _MOST_GUESSED_COUNT
        or (len(set(numbers)) > 1 and numbers == sorted(numbers) and column.index == 0)
        or (odds.thickness_odds(column) and not _has_gauge(columns))
    )
    return POSSIBLE if is_doubtful else SURE


def _has_gauge(columns: Columns) -> bool:
    return bool(columns.each("thickness", "side", "section"))


def _thickness_odds(column: Column, columns: Columns) -> str:
    """One thickness for all parts keeps none apart, but it says which stock is theirs."""
    chance = odds.thickness_odds(column)
    if len(column.values) == 1:
        is_usual = chance and rough_length(column.values[0]).value in COMMON_BOARDS
        return SURE if is_usual and all(column.cells) and not columns.has_only_lengths else ""
    return chance if chance and columns.splits_further(column) else ""


def _section_odds(column: Column, columns: Columns) -> str:
    if not columns.has_only_lengths:
        return ""
    is_sized = column.meaning.role != "number" and holds_sections(column)
    return SURE if is_sized or odds.holds_bar_numbers(column) else ""


def _looks_like_material(column: Column, columns: Columns) -> bool:
    roles, has_material = set(column.meaning.roles), columns.one("material")
    if "colour" in roles:
        return not odds.is_for_display(column)
    if roles & {"note", "name", "other"}:
        return not has_material and all(column.cells) and all(map(is_only_material, column.values))
    if "finish" in roles:
        return not has_material and column.mostly(odds.is_colour)
    if {"type", "material"} <= roles and not has_material:
        return True
    is_colours = not (roles or has_material) and column.mostly(odds.is_colour)
    return is_colours or column.mostly(odds.is_material) or column.mostly(odds.is_grade)


def _material_odds(column: Column, columns: Columns) -> str:
    if not columns.splits_further(column):
        is_plain = column.meaning.roles[-1:] in (("colour",), ("material",))
        if is_plain and not (columns.one("material") or column.meaning.vague):
            column.role = "material"
        return ""
    if _looks_like_material(column, columns):
        return SURE
    if column.meaning.roles or columns.one("material"):
        return ""
    repeats = len(column.values) < len(column.cells) and all(column.cells)
    hinted = any(map(is_only_material, column.values[:SAMPLE]))
    return POSSIBLE if hinted or (repeats and column.mostly(odds.is_decor)) else ""


class Suspicion(NamedTuple):
    role: str
    unless: tuple[str, ...]  # a column has one of these roles
    headings: tuple[str, ...]  # roles that a heading may offer and still be suspected
    odds: Callable[[Column, Columns], str]


_SUSPICIONS = (
    Suspicion("section", ("section",), ("type", "other", "section", "number"), _section_odds),
    Suspicion("count", ("count",), ("number", "total"), _count_odds),
    Suspicion("thickness", ("thickness", "side"), (), _thickness_odds),
    Suspicion(
        "material",
        ("material above",),
        ("colour", "finish", "type", "note", "name", "other"),
        _material_odds,
    ),
)


def _suspects(columns: Columns, headings: tuple[str, ...]) -> list[Column]:
    return [
        column
        for column in columns.free()
        if column.values
        and not column.is_given
        and (not (known := set(column.meaning.roles) - _UNTELLING) or known & set(headings))
    ]


def _settle_count(columns: Columns, found: dict[Column, str]) -> None:
    """Of two columns of small numbers, one may be sure to be the thickness."""
    thick = [c for c in found if odds.thickness_odds(c) == SURE and not _has_gauge(columns)]
    rest = [column for column in found if not odds.thickness_odds(column)]
    if len(thick) == len(rest) == len(found) - 1 == 1:
        del found[thick[0]]
    (column, chance), *others = found.items()
    if others:
        choices = [columns.answer({one: "quantity"}) for one in found][:5]
        choices.append(columns.answer(dict.fromkeys(found, SKIPPED)))
        raise columns.question("which count", *choices, headings=[one.name for one in found])
    if chance != SURE:
        rivals = ["thickness"] if odds.thickness_odds(column) and not _has_gauge(columns) else []
        raise columns.either(column, "quantity", *rivals)
    columns.guess(column, "count")


def _follow(suspicion: Suspicion, columns: Columns) -> None:
    found = {}
    for column in _suspects(columns, suspicion.headings):
        if columns.each(*suspicion.unless) or not (chance := suspicion.odds(column, columns)):
            continue
        if suspicion.role == "count":
            found[column] = chance
        elif chance == SURE:
            columns.guess(column, suspicion.role)
        else:
            raise columns.either(column, suspicion.role)
    if found:
        _settle_count(columns, found)


def _check_total(columns: Columns, count: Column) -> None:
    """A bare "Total" may be a price, or the count for all cabinets."""
    for column in _suspects(columns, ("total",)):
        if column.meaning.role == "total" and column.cells != count.cells and not column.unit:
            totals, counts = odds.whole_numbers(column), odds.whole_numbers(count)
            pairs = list(zip(totals, counts, strict=False))
            multiplies = all(c and t % c == 0 and t <= _MOST_CABINETS * c for t, c in pairs)
            if pairs and multiplies and len(totals) == len(counts) and not columns.one("cost"):
                choices = (columns.answer({one: "quantity"}) for one in (count, column))
                raise columns.question("which count", *choices, headings=[count.name, column.name])


def _check_third_letter(columns: Columns) -> None:
    """After w and h, researchers write d or b for the demand."""
    last = max(columns.sides, key=lambda side: side.index)
    is_third = last.role == "side" and last.heading.lower() in ("b", "c", "d") and not last.is_given
    if is_third and odds.whole_numbers(last) and odds.thickness_odds(last) != SURE:
        raise columns.either(last, "quantity", "thickness")


def _counts_in_names(columns: Columns, name: Column) -> None:
    if any(map(copies_in, name.values)):
        columns.doubt("counts in names", name, SKIPPED)
        return
    marked = [m for value in name.values if (m := re.fullmatch(r"(.*s) \((\d\d?)\)", value))]
    is_each_once = len({m[1] for m in marked}) == len(marked) and all(m[2] != "1" for m in marked)
    if marked and is_each_once and not name.is_given:
        choices = (columns.answer({name: role}) for role in ("quantity", "name"))
        raise columns.question("counts in brackets", *choices, heading=name.name)


def _guess_name(columns: Columns) -> None:
    for column in _suspects(columns, ("type", "number", "section", "other", "count")):
        varies = 2 * len(column.values) > len(column.cells)
        is_other = any(map(column.mostly, (is_numeric, odds.is_material, odds.is_flag)))
        is_known = column.meaning.role == "other"
        if varies and not (is_other or is_known or columns.one("name")):
            column.role, column.note = "name", "its heading is not known"


def _is_worded(text: str) -> bool:
    """As "18 mm MDF" and "16 ga" are, which keep parts apart as a name does."""
    is_length = rough_length(text.partition("(")[0]).value > 0
    return bool(re.search(r"\d.* [^\W\d]{2}", text)) and not is_length


def guess_roles(columns: Columns) -> None:
    if (thickness := columns.one("thickness")) and any(map(_is_worded, thickness.values)):
        columns.guess(thickness, "material")
    if not (count := columns.one("count")):
        _check_third_letter(columns)
    elif not count.is_given:
        _check_total(columns, count)
    for suspicion in _SUSPICIONS:
        _follow(suspicion, columns)
    _guess_name(columns)
    if (name := columns.one("name")) and not columns.one("count"):
        _counts_in_names(columns, name)
