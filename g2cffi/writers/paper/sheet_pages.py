"""The paper for the saw: a page for each distinct sheet, with its drawing, parts and cuts."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ...model import Problem
from ...model.sheets import Sheet
from ...model.solution import Solution
from ...quoting import printable
from .. import rule_words, wording
from . import instructions
from .bar_pages import bar_pages
from .columns import GREY, Area, Cell, Entry, fill, heading
from .diagram import CUT_COLOUR, Diagram, has_grain, part_keys
from .first_page import first_pages
from .page import MARGIN, Page, Spell, Text, clipped, paper_size, stamped, text_width
from .steps import Stage, Step, stages_of
from .stretches import Stretch, stretches

_TOP, _GAP = 64.0, 12.0
_SIZE, _LEADING, _COLUMN = 8.0, 10.0, 184.0
_LEAST_SCALE = 0.6  # of the largest: lists that would shrink the drawing more go on to a next page
_WORDS_AT = 34.0
_MOST_LINES = 2000


def _part_entries(problem: Problem, sheet: Sheet, keys: dict[int, str]) -> Iterator[Entry]:
    """The name comes last: it may be shortened, and one in Arabic would reverse what followed."""
    counts = Counter(p.type for p in sheet.placements)
    sizes = {row: wording.size(*problem.items[row].cut_size, problem.unit) for row in counts}
    after = 47 + max((text_width(size, _SIZE) for size in sizes.values()), default=0)
    for row, key in (pair for pair in keys.items() if pair[0] in counts):
        name = wording.part_name(problem, row)
        yield Entry(
            [
                Cell(0, key),
                Cell(38, f"{counts[row]} off", True),
                Cell(45, sizes[row]),
                Cell(after + 4, name),
            ]
        )
        for remark in wording.finished_size(problem, row), printable(problem.items[row].order):
            if remark:
                yield Entry([Cell(45, remark)], colour=GREY)


def _turn_entries(problem: Problem, sheet: Sheet, keys: dict[int, str]) -> Iterator[Entry]:
    for row, first, count in instructions.turns_of(problem, sheet):
        turns = f"#{first}" if count == 1 else f"#{first}-{first + count - 1}"
        stack = printable(problem.items[row].stack)
        yield Entry([Cell(0, turns), Cell(34, keys[row]), Cell(50, stack and f"stack {stack}")])


def _step_entries(step: Step, keys: dict[int, str], unit: str) -> Iterator[Entry]:
    """A measure is never shortened: what does not fit goes on a second line."""
    lines = instructions.settings(step, unit)
    if text_width(", ".join(lines), _SIZE) <= _COLUMN - _WORDS_AT - _SIZE:
        lines = [", ".join(lines)]
    gives = "" if step.part is None else keys[step.part]
    yield Entry([Cell(14, str(step.number), True), Cell(18, gives), Cell(_WORDS_AT, lines[0])])
    yield from (Entry([Cell(_WORDS_AT, line)]) for line in lines[1:])
    yield from (Entry([Cell(_WORDS_AT, line)]) for line in instructions.later_trims(step, unit))


def _stage_entry(stage: Stage, noun: str) -> Entry:
    return Entry([Cell(0, instructions.piece_title(stage, noun))], True, CUT_COLOUR)


def _trim_entries(problem: Problem, sheet: Sheet) -> Iterator[Entry]:
    if warning := instructions.tight_warning(problem, sheet):
        yield Entry([Cell(0, warning)], True, CUT_COLOUR)
    yield from (Entry([Cell(0, line)]) for line in instructions.trims(problem, sheet))


def _entries(
    problem: Problem,
    sheet: Sheet,
    keys: dict[int, str],
    trims: list[Entry],
    stages: list[Stage],
    noun: str,
) -> list[Entry]:
    entries = [heading("Parts"), *_part_entries(problem, sheet, keys), Entry([])]
    if turns := list(_turn_entries(problem, sheet, keys)):
        entries += [heading("They come off in this order"), *turns, Entry([])]
    if sheet.cuts:
        entries += [heading("Cuts, in order"), *trims]
    for stage in stages:
        entries.append(_stage_entry(stage, noun))
        entries += (e for step in stage.steps for e in _step_entries(step, keys, problem.unit))
    if (extra := len(entries) - _MOST_LINES) > 0:
        entries[_MOST_LINES:] = [Entry([Cell(0, f"and {extra} more: see the JSON")])]
    return entries


def _title(solution: Solution, run: wording.Run, stretch: Stretch | None) -> str:
    if stretch:
        start, end = (wording.length(at, solution.problem.unit) for at in stretch[1:])
        return wording.with_unit(f"Roll {run.first}, from {start} to {end}", solution.problem.unit)
    # Bars come last.
    count = bisect_left(solution.sheets, True, key=lambda s: wording.is_bar(solution.problem, s))
    copies = wording.copies_in_words(solution.problem, run)
    offcut = wording.offcut_name(solution.problem, run.sheet)
    is_revised = solution.marks and solution.marks.revision > 1  # its numbers have gaps
    title = run.title if is_revised else f"{run.noun.title()} {run.first} of {count}"
    return ", ".join(filter(None, [title, offcut, copies, "sawn" if run.is_sawn else ""]))


def _heading(solution: Solution, run: wording.Run, title: str, room: float) -> list[Text]:
    problem, sheet = solution.problem, run.sheet
    facts = [
        wording.with_unit(wording.size(sheet.width, sheet.height, problem.unit), problem.unit),
        wording.counted(len(sheet.placements), "part"),
        f"yield {wording.percent(wording.used_area(sheet), sheet.width * sheet.height)}",
        rule_words.own_rules(problem, sheet),
        "defects are framed in purple" if problem.stock[sheet.stock].defects else "",
        "grain runs left to right"
        if any(has_grain(problem, p.type) for p in sheet.placements)
        else "",
        "thick edges are banded"
        if any(problem.items[p.type].edges for p in sheet.placements)
        else "",
    ]
    material = clipped(wording.material_of(problem, sheet), 14, room / 2)
    return [
        Text(MARGIN, MARGIN + 10, title, 14, bold=True),
        Text(MARGIN + room, MARGIN + 10, material, 14, right=True),
        Text(MARGIN, MARGIN + 25, ", ".join(filter(None, facts)), 9, colour=GREY),
    ]


def _places(sheet: Sheet, across: float, down: float) -> Iterator[tuple[float, Area]]:
    """Ways to share the page: the drawing's scale, and the room for lists beside or beneath it."""
    width, height = float(sheet.width), float(sheet.height)
    columns, rows = int(across / _COLUMN), int(down / _LEADING)
    for taken in range(1, columns):
        scale = min((across - taken * _COLUMN - _GAP) / width, down / height)
        yield scale, Area(MARGIN + width * scale + _GAP, _TOP, taken, rows, _COLUMN)
    for taken in range(rows - 2):
        scale = min(across / width, (down - taken * _LEADING - _GAP) / height)
        yield (
            scale,
            Area(
                MARGIN, _TOP + height * scale + _GAP, columns * (taken > 0), taken, across / columns
            ),
        )


def _within(stretch: Stretch, stages: list[Stage]) -> list[Stage]:
    """A step is on the page where the piece that it gives starts."""
    kept = (s._replace(steps=[n for n in s.steps if stretch.starts(n.gives)]) for s in stages)
    return [stage for stage in kept if stage.steps]


def _pages_of(
    solution: Solution, run: wording.Run, stages: list[Stage], stretch: Stretch | None = None
) -> Iterator[Page]:
    problem, sheet, keys = solution.problem, run.sheet, part_keys(run.sheet)
    width, height = paper_size(problem.unit)
    across, down = width - 2 * MARGIN, height - _TOP - MARGIN
    top = _heading(solution, run, _title(solution, run, stretch), across)
    stages = _within(stretch, stages) if stretch else stages
    numbered = [(step.number, step.cut) for stage in stages for step in stage.steps if step.cut]
    listed = sheet
    if stretch:
        listed = replace(sheet, placements=tuple(filter(stretch.starts, sheet.placements)))
        numbered = [(n, stretch.clipped(cut)) for n, cut in numbered if stretch.shows(cut)]
        sheet = stretch.of(sheet)
    trims = [] if stretch and stretch.start else list(_trim_entries(problem, run.sheet))
    entries = _entries(problem, listed, keys, trims, stages, run.noun)
    places = sorted(_places(sheet, across, down), reverse=True)
    roomy = (
        (scale, area)
        for scale, area in places
        if scale >= _LEAST_SCALE * places[0][0]
        and area.columns * area.rows >= len(entries)
        and not fill(area, entries, _SIZE, _LEADING)[1]
    )
    scale, area = next(roomy, (places[0][0], Area(0, 0, 0, 0, 0)))
    shapes = [*Diagram(problem, sheet, keys, (MARGIN, _TOP), scale).shapes(numbered)]
    columns = int(across / _COLUMN)
    while shapes or entries:
        texts, entries = fill(area, entries, _SIZE, _LEADING)
        yield Page(width, height, [*top, *shapes, *texts])
        shapes, area = [], Area(MARGIN, _TOP, columns, int(down / _LEADING), across / columns)


def sheet_pages(solution: Solution, only: frozenset[int] | None = None) -> Iterator[Page]:
    runs = list(wording.runs_among(solution, only))
    for run in (run for run in runs if run.noun != "bar"):
        stages = list(stages_of(solution.problem, run.sheet))
        pieces = list(stretches(solution.problem, run.sheet)) if run.noun == "roll" else []
        for stretch in pieces if len(pieces) > 1 else [None]:
            yield from _pages_of(solution, run, stages, stretch)
    yield from bar_pages(solution, [run for run in runs if run.noun == "bar"])


def plan_pages(solution: Solution, style: wording.Style, spelled: Spell = str) -> Iterator[Page]:
    """An instance file's plan gets a first page only if its sheets do not tell all."""
    job, pages = style.job, sheet_pages(solution, style.only)
    if solution.problem.polish or solution.status == "incomplete" or not solution.sheets:
        pages = chain(first_pages(solution, job, spelled), pages)
    stamp = spelled(wording.stamp(job)) if job and job.plan and solution.problem.polish else ""
    return (stamped(page, stamp) for page in pages)
