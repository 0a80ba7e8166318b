"""How much a column's cells look like counts, thicknesses or materials, whatever its heading."""

import re
from fractions import Fraction
from itertools import pairwise

from ..lengths import Length
from ..patterns import lazy
from .cells import COMMON_BOARDS, THICKEST_BOARD, count_text, has_type
from .chains import rough_length
from .columns import Column
from .sections import section_in
from .titles import title_of
from .vocabulary import MATERIALS, senses_in, senses_of, words_of

SURE, POSSIBLE = "sure", "possible"

_BOARDS = COMMON_BOARDS | {3, 4, 5, 6, 8, 9, 10, 17, 20, 21, 24, 28, 30, 36, 38, 40}
_INCH_BOARDS = {Fraction(eighths, 8) for eighths in (1, 2, 3, 4, 5, 6, 8, 12)}
_DECOR = lazy(r"[A-Z]{1,2} ?\d{3,4}( ?[A-Z]{2} ?\d{0,2})?")  # such as H1334 ST9
_GRADE = lazy(
    r"[SQE] ?[2-6]\d[05] ?[A-Z0-9]{0,4}|[1-7]\d{3}-[TH]\d+|A(?:36|500|572|992)|C(?:16|24|30)"
)
_FEW_ROWS = 4
_LARGEST_STEP = 10
_MOST_THICKNESSES = 12


def whole_numbers(column: Column) -> list[int]:
    """Of its cells that are not empty; none unless all are whole."""
    if column.holds("whole") < 1 or not all(has_type(value, "whole") for value in column.values):
        return []
    parsed = {value: int(rough_length(count_text(value) or "0").value) for value in column.values}
    return [parsed[cell] for cell in column.cells if cell in parsed]


def is_numbering(column: Column) -> bool:
    if not (numbers := whole_numbers(column)):
        return False
    leads = column.index == 0 and (len(numbers) > 2 or bool(column.meaning.roles))
    steps = [b - a for a, b in pairwise(numbers)]
    from_the_start = numbers[0] <= 1 and all(b in (a + 1, numbers[0]) for a, b in pairwise(numbers))
    if from_the_start and set(steps) <= {1}:
        return leads or len(numbers) > _FEW_ROWS
    if (
        column.index == 0
        and len(numbers) > _FEW_ROWS
        and sorted(steps)[len(steps) // 2] <= _LARGEST_STEP
    ):
        return min(steps) > 0 or (from_the_start and 3 * steps.count(1) > 2 * len(steps))
    return len(numbers) > 2 and set(steps) == {1} and min(numbers) > 100


def thickness_odds(column: Column) -> str:
    if not 0 < len(column.values) <= _MOST_THICKNESSES or column.holds("number", "length") < 1:
        return ""
    written = map(rough_length, column.values)
    lengths = [Length(value, unit or column.unit) for value, unit in written]
    values = {length.value for length in lengths}
    if all(n.unit and 0 < n.in_unit("mm") <= THICKEST_BOARD for n in lengths):
        return SURE if max(n.in_unit("mm") for n in lengths) > 3 else ""
    repeats = len(column.values) < sum(map(bool, column.cells))
    if values <= _BOARDS:
        return SURE if repeats and values & COMMON_BOARDS and all(column.cells) else POSSIBLE
    return POSSIBLE if values <= _INCH_BOARDS and values != {1} else ""


def is_material(text: str) -> bool:
    words = [word for word in words_of(text) if not word.text.isdigit()]
    return len(words) <= 8 and bool(senses_in(text) & MATERIALS or title_of(text).only_material)


def is_stock(text: str) -> bool:
    return bool(senses_in(text) & MATERIALS or has_type(text, "size") or section_in(text))


def is_colour(text: str) -> bool:
    return len(words_of(text)) <= 3 and bool(senses_in(text) & {"shade", "paint", *MATERIALS})


def is_decor(text: str) -> bool:
    return bool(_DECOR.fullmatch(text))


def is_grade(text: str) -> bool:
    """Of steel, aluminium or timber, such as S355JR, 6061-T6 and C24."""
    return bool(_GRADE.fullmatch(text))


def holds_bar_numbers(column: Column) -> bool:
    """American reinforcing bars have sizes from #3 to #18. A running number starts at #1."""
    sizes = [re.fullmatch(r"#(?:[3-9]|1[0148])", value) for value in column.values]
    return all(sizes) and "profile" in senses_in(column.heading)


def is_flag(text: str) -> bool:
    return bool(senses_of(text) & {"yes", "no"})


def is_for_display(column: Column) -> bool:
    """Optimisers give each row a colour to draw it in."""
    coded = column.mostly(lambda value: re.match(r"#?[0-9a-f]{6}$|#|rgb|0x", value, re.I))
    each_its_own = len(column.values) == len(column.cells) > 2
    return coded or (each_its_own and column.mostly(lambda value: "paint" in senses_of(value)))
