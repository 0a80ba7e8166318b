"""The report for a cut list: what a shop wants to know at a glance, with the verdict last."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ..model import Problem, material_key
from ..model.solution import Solution
from . import totals, wording
from .terminal import table, wrapped
from .wording import Run

_LISTED = 30  # distinct sheets of one material
_NAMED = 4  # kinds of part on one sheet
_HEADINGS = [">Sheet", "Size", ">Parts", ">Cuts", ">Yield", "Offcut", "Largest parts"]
_ROOM_FOR_NAMES = 76  # columns of the terminal
_LABEL = 9


def _row(problem: Problem, run: Run, with_names: bool) -> list[str]:
    sheet = run.sheet
    areas = Counter({p.type: p.width * p.height for p in sheet.placements})
    names = [wording.part_name(problem, row) for row, _ in areas.most_common(_NAMED)]
    kept = [o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock)]
    offcut = max(kept, key=lambda o: o.width * o.height, default=None)
    facts = wording.size_on(problem, sheet, sheet), wording.offcut_name(problem, sheet)
    return [
        run.numbers,
        ", ".join(filter(None, [*facts, "sawn" if run.is_sawn else ""])),
        str(len(sheet.placements)),
        str(len(sheet.cuts)),
        wording.percent(wording.used_area(sheet), sheet.width * sheet.height),
        wording.size_on(problem, sheet, offcut) if offcut else "",
        ", ".join(names) * with_names,
    ]


def _sheets(problem: Problem, runs: list[Run], width: int) -> Iterator[str]:
    """The last sheet has the offcut, so it is listed even where others are not."""
    hidden = runs[_LISTED - 1 : -1] if len(runs) > _LISTED + 1 else []
    shown = [*runs[: _LISTED - 1], runs[-1]] if hidden else runs
    rows = [_row(problem, run, width >= _ROOM_FOR_NAMES) for run in shown]
    if hidden:
        rows.insert(-1, ["...", f"{len(hidden)} more", *[""] * (len(_HEADINGS) - 2)])
    return table([f">{runs[0].noun.title()}", *_HEADINGS[1:]], rows, width, clips_last=True)


def _material_key(problem: Problem, run: Run) -> object:
    return run.sheet.placements and material_key(problem.items[run.sheet.placements[0].type])


def _to_buy(solution: Solution) -> Iterator[tuple[str, str]]:
    """Bars come in so many sections that the totals alone would not tell."""
    bought = list(totals.to_buy(solution))
    if any(run.noun == "bar" for run, _ in bought) and any(name for _, name in bought):
        for number, (run, name) in enumerate(bought):
            what = f"{wording.counted(run.copies, run.noun)} of {totals.bought_size(solution, run)}"
            yield "To buy" if number == 0 else "", f"{what}, {name}" if name else what


def lines(solution: Solution, width: int, price: str = "") -> Iterator[str]:
    problem = solution.problem
    # A material's sheets are adjacent, and named as its first part spells it.
    for _, group in groupby(wording.runs(solution), lambda run: _material_key(problem, run)):
        runs = list(group)
        if name := wording.material_of(problem, runs[0].sheet):
            yield from wrapped(f"Material: {name}", width)
        yield from _sheets(problem, runs, width)
        yield ""
    if solution.choices:
        from . import choices

        yield from table(choices.HEADINGS, choices.rows(solution), width)
        yield ""
    for label, text in [
        *_to_buy(solution),
        *totals.facts(solution),
        *([("Price", price)] if price else []),
    ]:
        for number, line in enumerate(wrapped(text, max(width - _LABEL, _LABEL))):
            lead = f"{label}:" if label and number == 0 else ""
            yield lead.ljust(_LABEL) + line
    notes = [
        totals.depth_note(solution),
        totals.tight_note(solution),
        *wording.unplaced_lines(solution),
    ]
    for note in filter(None, [*notes, f"{totals.verdict(solution)} ({solution.seconds:.2f} s)"]):
        yield from wrapped(note, width)
