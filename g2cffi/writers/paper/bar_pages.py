"""Many bars to a page: each with its drawing, and its parts in the order of sawing."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from ...model import Problem
from ...model.sheets import Sheet, rules_of
from ...model.solution import Solution
from .. import totals, wording
from ..bars import with_breadth
from .columns import GREY, wrapped
from .diagram import Diagram, part_keys
from .page import MARGIN, Page, Shape, Text, clipped, paper_size

_TOP, _BREADTH, _SIZE, _LEADING, _GAP = 56.0, 22, 8.0, 10.0, 9.0
_MOST_LINES = 30


def _steps(problem: Problem, sheet: Sheet) -> Iterator[str]:
    keys, (left, right, *_) = part_keys(sheet), rules_of(problem, sheet).trim
    if any(wording.is_tight(problem, sheet, p) for p in sheet.placements):
        left = min(p.x for p in sheet.placements)
        right = sheet.width - max(p.x + p.width for p in sheet.placements)
        yield "TIGHT TRIM"
    if left or right:
        trims = dict.fromkeys(wording.length(side, problem.unit) for side in (left, right))
        yield f"trim {' and '.join(trims)} off the ends"
    pieces = [(p.x, p.type, p.width) for p in sheet.placements]
    pieces += [(offcut.x, -1, offcut.width) for offcut in sheet.offcuts]  # also around a defect
    for (row, width), alike in groupby(piece[1:] for piece in sorted(pieces)):
        size, name = wording.length(width, problem.unit), wording.owned_name(problem, row)[:60]
        if row >= 0:
            words = filter(None, [size, wording.finished_size(problem, row), name])
            yield f"{keys[row]}: {len(list(alike))} of {', '.join(words)}"
        else:
            yield f"{'offcut' if problem.keeps(width, 1, sheet.stock) else 'waste'} {size}"


def _block(
    solution: Solution, run: wording.Run, lines: list[str], top: float, scale: float
) -> Iterator[Shape]:
    problem = solution.problem
    title = f"{run.title}: {totals.bought_size(solution, run)}"
    if run.copies > 1:
        title += f", cut {run.copies} like this"
    if offcut := wording.offcut_name(problem, run.sheet):
        title += f", {offcut}"
    if run.is_sawn:
        title += ", sawn"
    yield Text(MARGIN, top + 9, title, 10, bold=True)
    drawn = with_breadth(problem, run.sheet, Fraction(_BREADTH / scale))
    keys = part_keys(run.sheet)
    yield from Diagram(problem, replace(drawn, cuts=()), keys, (MARGIN, top + 13), scale).shapes([])
    for number, line in enumerate(lines, 1):
        yield Text(MARGIN, top + 13 + _BREADTH + number * _LEADING, line, _SIZE, colour=GREY)


def bar_pages(solution: Solution, runs: list[wording.Run]) -> Iterator[Page]:
    """The bars of one material are drawn to one scale, under its name."""
    problem = solution.problem
    width, height = paper_size(problem.unit)
    room, page, top = width - 2 * MARGIN, Page(width, height), MARGIN
    for name, group in groupby(runs, lambda run: wording.material_of(problem, run.sheet)):
        alike, is_headed = list(group), False
        scale = room / float(max(run.sheet.width for run in alike))
        for run in alike:
            lines = wrapped(";  ".join(_steps(problem, run.sheet)), _SIZE, room)
            if len(lines) > _MOST_LINES:
                lines[_MOST_LINES:] = ["and more: see the JSON"]
            needed = 13 + _BREADTH + len(lines) * _LEADING + _GAP
            heading_room = 0 if is_headed else _TOP - MARGIN
            if top + needed + heading_room > height - MARGIN:
                yield page
                page, top, is_headed = Page(width, height), MARGIN, False
            if not is_headed:
                page.shapes.append(
                    Text(MARGIN, top + 16, clipped(name or "Bars", 14, room), 14, bold=True)
                )
                top, is_headed = top + _TOP - MARGIN, True
            page.shapes += _block(solution, run, lines, top, scale)
            top += needed
    if page.shapes:
        yield page
