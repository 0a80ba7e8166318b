"""Which columns hold the sizes to saw, chosen for the table as a whole.

A layout is two sides, one column of sizes, or one of lengths. Only columns with cells of that type
stand, and points rank them. If the runner-up is close and gives other parts, that is a question.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ...findings import Option, as_guess
from ..lengths import MILLIMETRES, PLAUSIBLE_SHEET, unit_named
from .cells import cell_of, has_type, is_numeric
from .chains import reach, rough_length
from .columns import BY_CELLS, SAMPLE, Column, Columns, in_order
from .given import SKIPPED
from .headings import FINISHED, RAW, SIDES, Meaning
from .mapping import UNHEADED
from .odds import is_numbering, thickness_odds
from .vocabulary import words_of

_POINTS = {
    "given": 100,
    "named": 10,  # Length, Size
    "unordered": 8,  # X, Dim 1
    "sizes under an unknown heading": 6,
    "sizes under a heading of names": 4,
    "numbers under an unknown heading": 2,
    "no cell of its type": 1,
    "sizes among words": 0,
    # These are added.
    "raw": 2,
    "finished": -1,
    "vague": -3,
    "of stock": -4,
    "for each digit": 1.5,  # of an unknown column: sizes are larger than counts
    "two sides": 3,
    "one side given": 50,  # so that the pair stands as well as that side alone
    "one cell": 2.5,
    "a guessed side, with bars on hand": -1,
    "a guessed side, with only bars": -5,
    "one length, with no bars": -3,
    "unlike units": -1,
    "unlike headings": -0.1,
    "the stock's unit": 0.2,
}
_MAY_HOLD_SIZES = ("", "name", "note", "size", "material")  # roles of headings
_CLOSE = 0.75
_NEAR = 0.2  # another pair of sizes for the same parts differs by less than this share
_MOST_CANDIDATES = 8
_LARGEST_USUAL_COUNT = 12


class Layout(NamedTuple):
    points: float
    shape: str  # "sides", "size" or "length"
    columns: tuple[Column, ...]


def _axis(column: Column) -> str:
    return column.meaning.role if column.meaning.role in SIDES else ""


def _is_letter(column: Column) -> bool:
    words = [word for word in words_of(column.heading) if not unit_named(word.text)]
    return len(words) == 1 and len(words[0].text) == 1 and words[0].text < "\u3000"


def _unit(column: Column) -> str:
    return column.unit or next((rough_length(value).unit for value in column.values[:1]), "")


def _pairs(one: Column, other: Column) -> list[tuple[float, float]]:
    pairs = zip(one.cells[:SAMPLE], other.cells, strict=False)
    return [(a, b) for a, b in ((reach(x), reach(y)) for x, y in pairs) if a and b]


def is_near(one: Column, other: Column) -> bool:
    pairs = _pairs(one, other) if _unit(one) == _unit(other) else []
    return 2 * sum(abs(a - b) < _NEAR * a for a, b in pairs) > len(pairs)


def is_same(one: Column, other: Column) -> bool:
    """As 42 under "length_in" and 3'-6" are."""
    pairs = zip(one.cells[:SAMPLE], other.cells, strict=False)
    sizes = [(reach(a, f"1 {one.unit}"), reach(b, f"1 {other.unit}")) for a, b in pairs]
    return one.cells == other.cells or all(a and math.isclose(a, b) for a, b in sizes)


def _heading_points(column: Column) -> float:
    meaning = column.meaning
    facts = {
        "given": column.is_given,
        "unordered" if meaning.role == "side" else "named": True,
        "raw": meaning.rank == RAW,
        "finished": meaning.rank == FINISHED,
        "vague": meaning.vague,
        "of stock": meaning.of_stock,
    }
    return sum(_POINTS[fact] for fact, holds in facts.items() if holds)


def _unknown_points(column: Column) -> float | None:
    """For numbers that are no running number, no count and no thickness."""
    if column.meaning.roles or column.holds("number", "length") <= 0.5 or is_numbering(column):
        return None
    values = [max(reach(value), 1) for value in column.values[:SAMPLE]]
    is_small = column.holds("whole") == 1 and max(values) <= _LARGEST_USUAL_COUNT
    if is_small or thickness_odds(column) == "sure":
        return None
    digits = 3 if _unit(column) else min(math.log10(sorted(values)[len(values) // 2]), 3)
    return _POINTS["numbers under an unknown heading"] + digits * _POINTS["for each digit"]


def _side_points(column: Column, columns: Columns) -> float | None:
    if not _axis(column):
        return None if columns.in_order or column.is_given else _unknown_points(column)
    share = column.share(lambda value: is_numeric(value) or has_type(value, "length"))
    is_sure = not (_is_letter(column) or column.meaning.vague or "grain" in column.meaning.roles)
    if share <= 0.5 and not (is_sure or column.is_given):
        return None
    if not (share or column.is_given):
        return _POINTS["no cell of its type"]
    points = _heading_points(column)
    # Sizes under other words that are near the plain ones are as likely the ones to saw.
    if not column.meaning.vague:
        return points
    for other in columns.free():
        is_plain = _axis(other) == _axis(column) and not other.meaning.vague
        if is_plain and other.meaning.rank != RAW and is_near(other, column):
            is_larger = all(a <= b for a, b in _pairs(other, column))
            return _POINTS["named"] if is_larger else _heading_points(other)
    return points


def _size_points(column: Column, columns: Columns) -> float | None:
    is_named = column.meaning.role == "size" or bool(_axis(column))
    if not (is_named or column.meaning.role in _MAY_HOLD_SIZES):
        return None
    if column.meaning.role == "size" and (
        column.holds("size") or len(_spanned(columns, column)) > 1
    ):
        return _heading_points(column)
    if columns.in_order or column.is_given:
        return _POINTS["given"] if column.meaning.role == "size" else None
    if column.holds("size") > 0.5 and column.share(_is_only_section) <= 0.5:
        if is_named:
            return _heading_points(column)
        if not column.meaning.roles:
            return _POINTS["sizes under an unknown heading"] - column.meaning.rank
    if column.meaning.role in _MAY_HOLD_SIZES:
        if column.holds("size") > 0.5 and column.share(_is_only_section) <= 0.5:
            return _POINTS["sizes under a heading of names"]
        if column.holds("phrase", "size", "length") >= 0.3 and column.holds("phrase", "size"):
            return _heading_points(column) if is_named else _POINTS["sizes among words"]
    return None


def _is_only_section(text: str) -> bool:
    cell = cell_of(text)
    return "section" in cell.types and not cell.along


def _spanned(columns: Columns, size: Column) -> tuple[Column, ...]:
    """One heading may span the cells of a size, with or without a cell for the x between them."""
    spanned = [size]
    for column in columns.all[size.index + 1 : size.index + 5]:
        if column.heading not in ("", size.heading) or not any(column.cells):
            break
        spanned.append(column)
    return tuple(spanned) if size.holds("size") <= 0.5 else (size,)


def _suits_stock(column: Column, columns: Columns) -> bool:
    """Of one size in two units: that of --unit, or the one in which the stock is real."""
    read_options, (least, most) = columns.source.read_options, PLAUSIBLE_SHEET
    if read_options.unit:
        return column.unit == unit_named(read_options.unit)
    scale = MILLIMETRES.get(column.unit, 1)
    return all(least <= stock.width * scale <= most for stock in read_options.offered[:1])


def _pair(columns: Columns, sides: dict[Column, float], one: Column, other: Column) -> Layout:
    read_options, is_guessed = columns.source.read_options, not (_axis(one) and _axis(other))
    has_only_bars = read_options.cuts_bars and not read_options.cuts_sheets
    facts = {
        "two sides": True,
        "one side given": one.is_given != other.is_given and not has_only_bars,
        "a guessed side, with bars on hand": is_guessed and read_options.cuts_bars,
        "a guessed side, with only bars": is_guessed and has_only_bars,
        "unlike units": bool(_unit(one) and _unit(other)) and _unit(one) != _unit(other),
        "unlike headings": one.meaning.qualifiers != other.meaning.qualifiers,
        "the stock's unit": _suits_stock(one, columns),
    }
    added = sum(_POINTS[fact] for fact, holds in facts.items() if holds)
    return Layout((sides[one] + sides[other]) / 2 + added, "sides", (one, other))


def _layouts(columns: Columns, sides: dict[Column, float]) -> Iterator[Layout]:
    has_bars = columns.has_bars
    for one, other in combinations(sides, 2):
        if _axis(one) != _axis(other) or _axis(one) in ("", "side"):
            yield _pair(columns, sides, one, other)
    lengths = {
        c: p for c, p in sides.items() if _axis(c) == "length" or (has_bars and not _axis(c))
    }
    # Beside two sides that are named, no other column is worth reading for sizes.
    is_settled = len({_axis(c) for c, points in sides.items() if points >= _POINTS["named"]}) > 1
    for column in (c for c in columns.free() if not is_settled or c.meaning.role == "size"):
        is_single = column.holds("number", "length") > 0.5 and not column.holds("size")
        if column.meaning.role == "size" and is_single and len(_spanned(columns, column)) <= 1:
            lengths[column] = _heading_points(column) + _POINTS["vague"]
        points = _size_points(column, columns)
        # Beside a length, a size is the cross-section.
        beside = [c for c in lengths if _axis(c) and c is not column and lengths[c] > 1]
        if points is not None and not (
            beside
            and not column.is_given
            and column.share(lambda v: len(cell_of(v).lengths) > 2 and not cell_of(v).section)
            <= 0.5
        ):
            suits = _POINTS["the stock's unit"] if _suits_stock(column, columns) else 0
            yield Layout(points + _POINTS["one cell"] + suits, "size", _spanned(columns, column))
    for column, points in lengths.items():
        fits = 0 if has_bars else _POINTS["one length, with no bars"]
        suits = _POINTS["the stock's unit"] if _suits_stock(column, columns) else 0
        yield Layout(points + fits + suits, "length", (column,))


def _third_sides(best: Layout, sides: dict[Column, float]) -> list[Column]:
    """As many as stand equally well beside a pair: its sizes are those of a box."""
    axes, least = set(map(_axis, best.columns)), min(sides[c] for c in best.columns)
    rivalled = any(_axis(c) in axes - {"side"} for c in sides if c not in best.columns)
    # Beside Length and Width, X and Y are places.
    all_letters = all(_is_letter(c) for c in sides if _axis(c))
    is_unordered = "side" in axes or (
        all_letters and any(c.heading.lower() in ("a", "c") for c in sides)
    )
    slack = _POINTS["raw"] if not rivalled else 0.5
    thirds: dict[object, Column] = {}
    for column, points in sides.items():
        axis = _axis(column)
        is_new = axis not in axes if axis != "side" else is_unordered
        if axis and is_new and column not in best.columns and points >= least - slack:
            thirds.setdefault(column if axis == "side" else axis, column)
    return list(thirds.values())


def _gives_same_parts(rival: Layout, chosen: list[Column], shape: str) -> bool:
    if {rival.shape, shape} == {"sides", "size"}:
        return True
    return (
        rival.shape == shape or (set(rival.columns) <= set(chosen) and all(map(_axis, chosen)))
    ) and all(
        any(
            is_same(column, other)
            or (column.meaning.role == other.meaning.role != "" and _unit(column) != _unit(other))
            for other in chosen
        )
        for column in rival.columns
    )


def _question(columns: Columns, layouts: list[Layout]) -> Exception:
    involved = sorted({c for layout in layouts for c in layout.columns}, key=lambda c: c.index)
    choices = []
    for layout in layouts[:3]:
        roles = ["length", "width"] if layout.shape != "size" else ["size"]
        ordered = in_order(list(layout.columns))
        answer = dict(zip(ordered, roles, strict=False))
        if layout.shape == "length":
            answer |= {column: SKIPPED for column in involved if column not in answer}
        choices.append(columns.answer(answer))
    return columns.question("which sizes", *choices, headings=[c.name for c in involved])


def _roles_of(shape: str, count: int) -> list[str]:
    if shape == "size":
        return ["size"] * count
    return ["side"] * count if count > 2 else ["length", "width"][:count]


def _take(columns: Columns, shape: str, chosen: list[Column]) -> None:
    columns.sides = in_order(chosen) if shape == "sides" else chosen
    for column, role in zip(columns.sides, _roles_of(shape, len(chosen)), strict=True):
        column.role = role
    columns.is_raw = columns.sides[0].meaning.rank == RAW
    headed = chosen[:1] if shape == "size" else columns.sides  # one heading spans a size's cells
    guessed = [column for column in headed if column.meaning.role not in (*SIDES, "size")]
    for column in guessed:
        column.note = BY_CELLS
        is_sized = shape == "size" and not column.meaning.roles and column.holds("size") > 0.5
        if not (is_sized and column.heading):
            columns.style = UNHEADED
    if guessed:
        names = [column.name for column in columns.sides]
        finding = columns.source.finding(
            "sizes guessed", columns.line, (Option("columns"),), headings=names
        )
        columns.findings.append(as_guess(finding, ", ".join(names)))


def choose_sizes(columns: Columns) -> None:
    """Leaves `sides` empty if the table has none."""
    headings = [column.heading for column in columns.all]
    for column in columns.free():
        if column.heading == "l" and "L" in headings:  # in French, longueur and largeur
            column.meaning = Meaning(("width",))
    standing = ((column, _side_points(column, columns)) for column in columns.free())
    ranked = sorted(((c, p) for c, p in standing if p is not None), key=lambda pair: -pair[1])
    sides = dict(ranked[:_MOST_CANDIDATES])
    if not (layouts := sorted(_layouts(columns, sides), key=lambda layout: -layout.points)):
        return
    best = layouts[0]
    thirds = _third_sides(best, sides) if best.shape == "sides" else []
    chosen = [*best.columns, *thirds[:1]]
    close = [layout for layout in layouts[1:] if layout.points > best.points - _CLOSE]
    rivals = [layout for layout in close if not _gives_same_parts(layout, chosen, best.shape)]
    _take(columns, best.shape, chosen)
    if rivals or len(thirds) > 1:
        raise _question(columns, [best, *(rivals or layouts[1:3])])
