"""A label for each part, on A4 sheets of 3 by 8 labels of 70 x 37 mm."""

from collections.abc import Iterator
from itertools import islice

from ...solution import Placement, Sheet, Solution
from .. import wording
from .diagram import grain_mark, has_grain, part_keys
from .page import A4, Page, Shape, Text, clipped, text_width

_COLUMNS, _ROWS = 3, 8
_WIDTH, _HEIGHT = A4[0] / _COLUMNS, A4[1] / _ROWS
_MARGIN = 16.0  # printers cannot reach a sheet's edge


def _label(solution: Solution, place: str, p: Placement, x: float, y: float) -> Iterator[Shape]:
    problem, room = solution.problem, _WIDTH - 2 * _MARGIN
    item = problem.items[p.type]
    size = wording.with_unit(wording.size(item.width, item.height, problem.unit), problem.unit)
    lines = (
        (wording.part_name(problem, p.type), 13, 30),
        (size, 13, 48),
        (wording.material(item, problem.unit), 9, 64),
        (place + ", turned" * p.rotated, 9, 80),
    )
    for text, largest, down in lines:
        fitting = max(min(largest, room / max(text_width(text, 1), 1) - 0.1), 7)
        yield Text(x + _MARGIN, y + down, clipped(text, fitting, room), fitting)
    if has_grain(problem, p.type):
        yield from grain_mark(x + _WIDTH - _MARGIN - 12, y + 77, 12)


def _parts(sheets: tuple[Sheet, ...]) -> Iterator[tuple[str, Placement]]:
    for number, sheet in enumerate(sheets, 1):
        keys = part_keys(sheet)
        yield from ((f"Sheet {number}, part {keys[p.type]}", p) for p in sheet.placements)


def label_pages(solution: Solution) -> Iterator[Page]:
    parts = _parts(solution.sheets)
    while batch := list(islice(parts, _COLUMNS * _ROWS)):
        page = Page(*A4)
        for number, (place, p) in enumerate(batch):
            row, column = divmod(number, _COLUMNS)
            page.shapes += _label(solution, place, p, column * _WIDTH, row * _HEIGHT)
        yield page
    if not solution.sheets:
        yield Page(*A4)
