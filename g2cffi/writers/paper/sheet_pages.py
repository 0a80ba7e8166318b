"""The paper for the saw: a page for each distinct sheet, with its drawing, parts and cuts."""

import math
from collections import Counter
from collections.abc import Iterator

from ...model import DIRECTIONS, Problem
from ...solution import Cut, Sheet, Solution
from .. import wording
from ..summary import verdict
from .diagram import Diagram, has_grain, part_keys
from .page import A4, Page, Text, clipped

_WIDTH, _HEIGHT = reversed(A4)
_MARGIN, _TOP = 28.0, 66.0
_TEXT, _LEADING, _COLUMN = 7.0, 9.0, 196.0
_LEAST_DRAWING = 300.0  # high; the page grows if its lists need more room than that leaves
_MOST_LINES = 600


def _cut_step(number: int, cut: Cut, problem: Problem) -> str:
    """Distances are from the piece's own edge, as a saw's fence measures them."""
    axis, unit = DIRECTIONS.index(cut.direction), problem.unit
    start, edge = (cut.x, cut.y)[axis], ("left", "bottom")[axis]
    if cut.stage == 0:
        near = problem.trim[2 * axis]
        if near and start == 0:
            return f"{number}. trim {wording.length(near, unit)} off the {edge}"
        far = wording.length(problem.trim[2 * axis + 1], unit)
        return f"{number}. trim {far} off the {('right', 'top')[axis]}"
    distance = wording.length(cut.position - start, unit)
    return f"{number}. {distance} from {edge} of {wording.size(cut.width, cut.height, unit)}"


def _part_lines(problem: Problem, sheet: Sheet) -> Iterator[str]:
    """The name comes last: it may be shortened, and one in Arabic would reverse what followed."""
    keys = part_keys(sheet)
    counts = Counter((p.type, p.width, p.height, p.rotated) for p in sheet.placements)
    for (row, width, height, rotated), count in sorted(counts.items()):
        note = ", turned" if rotated else ", grain" if has_grain(problem, row) else ""
        size = wording.size(width, height, problem.unit)
        line = f"{keys[row]}  {count} of {size}{note}: {wording.part_name(problem, row)}"
        yield clipped(line, _TEXT, _COLUMN - 6)


def _limited(lines: list[str]) -> list[str]:
    extra = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], f"and {extra} more: see the JSON"] if extra > 0 else lines


def _list_lines(problem: Problem, sheet: Sheet) -> list[str]:
    parts = list(_part_lines(problem, sheet))
    cuts = [_cut_step(number, cut, problem) for number, cut in enumerate(sheet.cuts, 1)]
    return ["PARTS", *_limited(parts), "", "CUTS, IN ORDER", *_limited(cuts)]


def _heading(solution: Solution, run: wording.Run) -> Iterator[Text]:
    problem, sheet = solution.problem, run.sheet
    size = wording.with_unit(wording.size(sheet.width, sheet.height, problem.unit), problem.unit)
    title = f"{run.title} of {len(solution.sheets)}:  cut {run.copies} of {size}"
    title += f"  {wording.material_of(problem, sheet)}"
    facts = [
        wording.counted(len(sheet.placements), "part"),
        f"yield {wording.percent(wording.used_area(sheet), sheet.width * sheet.height)}",
        wording.counted(len(sheet.cuts), "cut"),
        wording.rules(problem),
    ]
    if any(has_grain(problem, p.type) for p in sheet.placements):
        facts.append("grain runs left to right")
    room = _WIDTH - 2 * _MARGIN
    yield Text(_MARGIN, _MARGIN + 10, clipped(title.rstrip(), 14, room), 14)
    yield Text(
        _MARGIN, _MARGIN + 25, clipped(f"{', '.join(facts)}. {verdict(solution)}.", 8, room), 8
    )


def _sheet_page(solution: Solution, run: wording.Run) -> Page:
    """The lists go beside the drawing or beneath it, whichever leaves the drawing larger."""
    sheet, lines = run.sheet, _list_lines(solution.problem, run.sheet)
    width, height = float(sheet.width), float(sheet.height)
    across, down = _WIDTH - 2 * _MARGIN, _HEIGHT - _TOP - _MARGIN
    rows_beside = int(down / _LEADING)
    columns_beside = math.ceil(len(lines) / rows_beside)
    beside = min((across - columns_beside * _COLUMN - 12) / width, down / height)
    rows_beneath = math.ceil(len(lines) / int(across / _COLUMN))
    room = max(down - rows_beneath * _LEADING - 12, _LEAST_DRAWING)
    beneath = min(across / width, room / height)
    if beside >= beneath:
        scale, rows, left, top = beside, rows_beside, _MARGIN + width * beside + 12, _TOP
    else:
        scale, rows, left, top = beneath, rows_beneath, _MARGIN, _TOP + height * beneath + 12
    page = Page(_WIDTH, max(_HEIGHT, top + rows * _LEADING + _MARGIN), [*_heading(solution, run)])
    page.shapes += Diagram(solution.problem, sheet, _MARGIN, _TOP, scale).shapes()
    for number, line in enumerate(lines):
        column, row = divmod(number, rows)
        page.shapes.append(Text(left + column * _COLUMN, top + row * _LEADING + _TEXT, line, _TEXT))
    return page


def _notes_pages(solution: Solution, lines: list[str]) -> Iterator[Page]:
    per_page = int((_HEIGHT - _TOP - _MARGIN) / 13)
    for start in range(0, max(len(lines), 1), per_page):
        page = Page(_WIDTH, _HEIGHT, [Text(_MARGIN, _MARGIN + 10, verdict(solution), 14)])
        for row, line in enumerate(lines[start : start + per_page]):
            text = clipped(line, 9, _WIDTH - 2 * _MARGIN)
            page.shapes.append(Text(_MARGIN, _TOP + 13 * row, text, 9))
        yield page


def sheet_pages(solution: Solution) -> Iterator[Page]:
    """Parts that could not be placed get a page too, so that the paper does not hide them."""
    for run in wording.runs(solution):
        yield _sheet_page(solution, run)
    if solution.status == "incomplete" or not solution.sheets:
        yield from _notes_pages(solution, list(wording.unplaced_lines(solution)))
