"""Lists without a table, where a line such as "2x Side 720 x 560" is a part."""

import re
from collections.abc import Iterable

from ...grid import PROSE, Row
from ..lengths import MILLIMETRES, Length
from ..patterns import lazy
from .cells import COMMON_BOARDS, Cell, line_of
from .chains import rough_length
from .titles import Title, title_of
from .vocabulary import senses_in

_WORDS_IN_LINE = 12  # outside brackets; a line with more and no count is a sentence
_THIN_BOARDS = {3, 4, 5, 6, 8, 9, 10}
_NARROWEST_STRIP = 20  # mm
_USUAL_SHEETS = (  # mm
    (2440, 1220),
    (2400, 1200),
    (2500, 1250),
    (2800, 2070),
    (2750, 1830),
    (2440, 1830),
    (3050, 1220),
    (3050, 1525),
    (3000, 1500),
    (1525, 1525),
    (2000, 1000),
    (3660, 1830),
)
_SHEET_SLACK = 10
_BETWEEN_PARTS = lazy(r"(?:[;,] (?:and )?| and | \+ | & | und | et )(?![^()]*\))")
_FULL_STOP = lazy(r"\. (?=[A-Z][a-z]+ )")
_ASIDE = lazy(r"\([^()]*\)")
_NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_NUMBER_WORD = lazy(rf"^(?:cut )?({'|'.join(_NUMBER_WORDS)})\b", re.I)


def is_whole_sheet(lengths: Iterable[Length]) -> bool:
    sides = sorted((float(length.value) for length in lengths), reverse=True)
    return len(sides) > 1 and any(
        max(abs(sides[0] * scale - length), abs(sides[1] * scale - width)) <= _SHEET_SLACK
        for scale in map(float, MILLIMETRES.values())
        for length, width in _USUAL_SHEETS
    )


def _with_digits(text: str) -> str:
    return _NUMBER_WORD.sub(lambda word: f"{_NUMBER_WORDS.index(word[1].lower()) + 1} pcs", text)


def _first_sentence(text: str) -> str:
    """Advice may follow a part. With a number in it, it could change the part, and stays."""
    first, *others = _FULL_STOP.split(text, maxsplit=1)
    return text if others and re.search(r"\d", others[0]) else first


def parts_of_line(text: str) -> list[str]:
    """A line may list several parts, which share what stands before a colon."""
    text = _with_digits(_first_sentence(text))
    head, colon, tail = text.partition(": ")
    is_shared = colon and not line_of(head).copies
    pieces = [_with_digits(piece) for piece in _BETWEEN_PARTS.split(tail if is_shared else text)]
    cells = list(map(line_of, pieces))
    is_counted = all(cell.copies or cell.loose for cell in cells)
    are_alike = len({len(cell.lengths) for cell in cells}) == 1 and not any(c.labels for c in cells)
    if not (len(cells) > 1 and all(cell.lengths for cell in cells) and (is_counted or are_alike)):
        return [text]
    return [f"{piece} ({head})" if is_shared else piece for piece in pieces]


def _is_sentence(row: Row) -> bool:
    words = _ASIDE.sub("", _first_sentence(row.text)).split()
    return len(words) > _WORDS_IN_LINE * (2 if line_of(parts_of_line(row.text)[0]).copies else 1)


def _measure(row: Row) -> Cell | None:
    """Of a line of text that could be a part."""
    if row.level not in (0, PROSE) or row.state == "field" or sum(map(bool, row.cells)) != 1:
        return None
    cell = line_of(parts_of_line(row.text)[0])
    is_section = "section" in cell.types and not (cell.along or cell.copies)
    if is_section or not (cell.lengths or "unclear" in cell.types):
        return None
    names_stock = is_whole_sheet(map(rough_length, cell.lengths)) and (
        title_of(row.text).only_material or "sheet" in senses_in(cell.words)
    )
    is_thickness = len(cell.lengths) == 1 and title_of(row.text).only_material and not cell.copies
    return None if _is_sentence(row) or names_stock or is_thickness else cell


def is_listed(row: Row, before: Row, after: Row, follows_a_part: bool) -> bool:
    """Whether a line of text is a row of a list, and no title."""
    is_parent = row.text.endswith(":") or (0 < row.bullet < after.bullet and _measure(after))
    if is_parent or not (cell := _measure(row)):
        is_text = is_parent or title_of(row.text).only_material or _is_sentence(row)
        return follows_a_part and not is_text
    return bool(row.bullet or cell.copies or cell.loose or _measure(before) or _measure(after))


def _is_side(cell: Cell, title: Title, has_bars: bool) -> bool | None:
    """Whether the number before "x 500 mm" or "x 720 x 560" is a side, if the line tells."""
    number, own = int(cell.loose), title_of(cell.words, True)
    if len(cell.lengths) < 2:
        on_sheets = "board" in senses_in(f"{own.material} {title.material}") or not has_bars
        is_wide = rough_length(cell.lengths[0]).unit != "mm" or number >= _NARROWEST_STRIP
        return on_sheets and is_wide and not (cell.section or title.section)
    stated = own.thickness or title.thickness
    if stated:
        return stated.value == number
    return False if len(cell.lengths) > 2 else None


def loose_are_sides(
    lines: list[tuple[Cell, Title]], has_bars: bool, others: list[Cell]
) -> dict[Cell, bool | None]:
    """For each line with a number that could be a count or a side. Where the line does not tell,
    all such numbers together may: a board is seldom 1 or 2 thick, and a count seldom 18."""
    told = {cell: _is_side(cell, title, has_bars) for cell, title in lines if cell.lengths}
    open_cells = [cell for cell, is_side in told.items() if is_side is None]
    for cells in (open_cells, others):
        numbers = {int(cell.loose) for cell in cells}
        is_metric = all(rough_length(c.lengths[0]).unit != "in" for c in cells if c.lengths)
        if numbers & COMMON_BOARDS and numbers <= COMMON_BOARDS | _THIN_BOARDS:
            return told | dict.fromkeys(open_cells, True)
        if 2 in numbers or (1 in numbers and (is_metric or len(numbers) > 1)):
            return told | dict.fromkeys(open_cells, False)
    return told
