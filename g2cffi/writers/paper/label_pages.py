"""A label for each part, on A4 sheets of 3 by 8 labels of 70 x 37 mm."""

from collections.abc import Iterator
from itertools import islice

from ...quoting import printable
from ...solution import Placement, Solution
from .. import wording
from .diagram import banded_sides, grain_mark, has_grain, part_keys
from .page import A4, BLACK, Box, Line, Page, Shape, Text, clipped, text_width

_COLUMNS, _ROWS = 3, 8
_WIDTH, _HEIGHT = A4[0] / _COLUMNS, A4[1] / _ROWS
_MARGIN = 16.0  # printers cannot reach a sheet's edge


def _label(solution: Solution, place: str, p: Placement, x: float, y: float) -> Iterator[Shape]:
    problem, room = solution.problem, _WIDTH - 2 * _MARGIN
    item = problem.items[p.type]
    size = wording.with_unit(wording.part_size(problem, p.type), problem.unit)
    finished = f"finished {wording.size(item.width, item.height, problem.unit)}" * bool(item.band)
    lines = (
        (wording.part_name(problem, p.type), 13, 26),
        (size, 13, 42),
        (", ".join(filter(None, [finished, wording.material(item, problem.unit)])), 9, 55),
        (wording.edges(item), 8, 66),
        (place + ", turned" * p.rotated, 9, 79),
        (f"match {printable(item.match)}" * bool(item.match), 8, 89),
    )
    for text, largest, down in lines:
        fitting = max(min(largest, room / max(text_width(text, 1), 1) - 0.1), 7)
        yield Text(x + _MARGIN, y + down, clipped(text, fitting, room), fitting)
    # The part with its Length from left to right.
    outline = Box(x + _WIDTH - _MARGIN - 30, y + 71, 30, 20, None, BLACK)
    if item.edges:
        yield outline
        yield from banded_sides(outline, item.edges, False)
    if has_grain(problem, p.type):
        mark = grain_mark(0, 0, 6 if item.edges or item.turned else 12)
        mark = (Line(n.y1, n.x1, n.y2, n.x2, *n[4:]) if item.turned else n for n in mark)
        dx, dy = outline.x + 15, outline.y + 10
        yield from (Line(n.x1 + dx, n.y1 + dy, n.x2 + dx, n.y2 + dy, *n[4:]) for n in mark)


def _parts(solution: Solution) -> Iterator[tuple[str, Placement]]:
    for number, sheet in enumerate(solution.sheets, 1):
        keys, noun = part_keys(sheet), wording.noun(solution, sheet).title()
        yield from ((f"{noun} {number}, part {keys[p.type]}", p) for p in sheet.placements)


def label_pages(solution: Solution) -> Iterator[Page]:
    parts = _parts(solution)
    while batch := list(islice(parts, _COLUMNS * _ROWS)):
        page = Page(*A4)
        for number, (place, p) in enumerate(batch):
            row, column = divmod(number, _COLUMNS)
            page.shapes += _label(solution, place, p, column * _WIDTH, row * _HEIGHT)
        yield page
    if not solution.sheets:
        yield Page(*A4)
