"""The first page: the job, whether it is proved, what to buy, the totals, and what is left out."""

import os
from collections.abc import Iterator

from ...exact import decimal
from ...model.job import Job
from ...model.solution import Solution
from ...quoting import printable
from .. import revisions, totals, wording
from ..reading import headline
from .columns import GREY, Area, Cell, Entry, fill, heading, wrapped
from .page import MARGIN, Page, Spell, Text, clipped, paper_size

_SIZE, _LEADING, _TOP = 10.0, 14.0, 92.0
_MOST_LISTED = 200
_WARNING = "#b01010"


def _stock_heading(solution: Solution) -> str:
    stock = solution.problem.stock
    if solution.kind == "spp":
        return "To buy"
    if any(stock[sheet.stock].offcut for sheet in solution.sheets):
        return "Stock to take"
    return "To buy" if any(row.linear for row in stock) else "Sheets to buy"


def _to_buy(solution: Solution) -> Iterator[Entry]:
    for run, material in totals.to_buy(solution):
        stock, size = solution.problem.stock[run.sheet.stock], totals.bought_size(solution, run)
        cost = wording.offcut_name(solution.problem, run.sheet) or "on hand"
        if solution.problem.plant.stock_in_order:
            cost = "in their order"
        elif (stock.cost and not stock.defects) or run.noun == "roll":
            is_priced = stock.price and run.noun != "roll"
            cost = f"cost {decimal(run.copies * stock.cost)}" if is_priced else ""
        size = size if run.noun == "sheet" else f"{wording.plural(run.noun, run.copies)} of {size}"
        yield Entry(
            [Cell(30, str(run.copies), True), Cell(42, size), Cell(210, cost), Cell(280, material)]
        )


def _totals(solution: Solution, room: float) -> Iterator[Entry]:
    for label, text in totals.facts(solution):
        for number, line in enumerate(wrapped(text, _SIZE, room - 70)):
            yield Entry([Cell(0, label * (number == 0)), Cell(60, line)])
    if note := totals.depth_note(solution):
        yield Entry([Cell(0, "Stages"), Cell(60, note)])
    if note := totals.tight_note(solution):
        yield Entry([Cell(0, "Trim"), Cell(60, note)])


def _offcuts(solution: Solution) -> Iterator[Entry]:
    unit = solution.problem.unit
    for kept in totals.kept_offcuts(solution):
        size, name = (
            wording.with_unit(kept.size(solution.problem), unit),
            wording.material(kept.item, unit),
        )
        yield Entry([Cell(30, str(kept.copies), True), Cell(42, size), Cell(280, name)])


def _left_out(solution: Solution) -> Iterator[Entry]:
    reading = solution.problem.reading
    if not reading:
        return
    for line, _, text, reason, *_ in reading.left_out:
        yield Entry([Cell(0, f"line {line}"), Cell(60, reason), Cell(280, printable(text))])


def _guesses(solution: Solution, room: float) -> Iterator[Entry]:
    for guess in solution.problem.guesses:
        _, line, column, column_heading = guess.place
        name = printable(column_heading) or column
        text = f"Column {name}: {guess.text}" if column else guess.text
        for number, piece in enumerate(wrapped(printable(text), _SIZE, room - 70)):
            label = f"line {line}" if line and number == 0 else ""
            yield Entry([Cell(0, label), Cell(60, piece)], colour=_WARNING)


def _entries(solution: Solution, revised: list[str], room: float) -> Iterator[Entry]:
    lines = (
        n for text in wording.unplaced_lines(solution) for n in wrapped(text, _SIZE, room - 10)
    )
    sections = {
        "Not placed": [Entry([Cell(0, line)], colour=_WARNING) for line in lines],
        "In this revision": [
            Entry([Cell(0, line)]) for text in revised for line in wrapped(text, _SIZE, room - 10)
        ],
        "Guesses in reading the list: check them before you saw": list(_guesses(solution, room)),
        _stock_heading(solution): list(_to_buy(solution)),
        "Totals": list(_totals(solution, room)),
        "Left out of the list": list(_left_out(solution)),
        "Offcuts to keep": list(_offcuts(solution)),
    }
    for title, entries in sections.items():
        if entries:
            yield from (heading(title), *entries[:_MOST_LISTED])
            if entries[_MOST_LISTED:]:
                yield Entry([Cell(0, f"and {len(entries) - _MOST_LISTED} more")])
            yield Entry([])


def first_pages(solution: Solution, job: Job | None, spelled: Spell) -> Iterator[Page]:
    problem, job_name = solution.problem, spelled(job.name) if job else ""
    width, height = paper_size(problem.unit)
    room = width - 2 * MARGIN
    file = os.path.basename(problem.reading.file) if problem.reading else ""
    name = file if job_name in ("", os.path.splitext(file)[0]) else printable(job_name)
    name = name and f": {name}"
    lines = (
        Text(MARGIN, MARGIN + 12, clipped(f"Cutting plan{name}", 18, room), 18, bold=True),
        Text(MARGIN, MARGIN + 32, clipped(totals.verdict(solution), 12, room), 12),
        Text(MARGIN, MARGIN + 47, headline(problem), 9, colour=GREY),
    )
    revised = list(map(spelled, revisions.news(job))) if job else []
    entries = list(_entries(solution, revised, room))
    area = Area(MARGIN, _TOP, 1, int((height - _TOP - MARGIN) / _LEADING), room)
    while entries:
        texts, entries = fill(area, entries, _SIZE, _LEADING)
        yield Page(width, height, [*lines, *texts])
        entries = entries if any(entry.cells for entry in entries) else []
