"""The words for a sheet's cuts, the same on paper and on the screen at the saw."""

from itertools import groupby

from ...model import Problem
from ...model.sheets import Sheet, rules_of
from .. import wording
from .diagram import part_keys
from .steps import Stage, Step, first_trims, is_ordered

_FROM = {"vertical": "left", "horizontal": "bottom"}


def tight_warning(problem: Problem, sheet: Sheet) -> str:
    tight = {p.type for p in sheet.placements if wording.is_tight(problem, sheet, p)}
    keys = ", ".join(key for row, key in part_keys(sheet).items() if row in tight)
    return keys and f"Tight trim for {keys}: trim only as listed"


def trims(problem: Problem, sheet: Sheet) -> list[str]:
    """Those that come off the whole sheet, before the first numbered cut."""
    edges = zip(("left", "right", "bottom", "top"), rules_of(problem, sheet).trim, strict=True)
    is_own = problem.has_plant_rules or tight_warning(problem, sheet)  # some may stay on
    taken = first_trims(problem, sheet) if is_own else edges
    named = [(f"the {edge}", trim) for edge, trim in taken if trim]
    if len(named) == 4 and len({trim for _, trim in named}) == 1:
        named = [("each edge", named[0][1])]
    return [f"Trim {wording.length(trim, problem.unit)} off {edge}" for edge, trim in named]


def turns_of(problem: Problem, sheet: Sheet) -> list[tuple[int, int, int]]:
    """Where parts must come off in order: each run of equal ones, as its row, its first turn from
    1, and its length."""
    runs, turn, listed = [], 1, sheet.placements if is_ordered(problem, sheet) else ()
    for row, alike in groupby(p.type for p in listed):
        runs.append((row, turn, count := len(list(alike))))
        turn += count
    return runs


def piece_title(stage: Stage, noun: str) -> str:
    what = f"Piece {stage.origin}" if stage.origin else f"The {noun}"
    copies = f" (all {stage.copies})" if stage.copies > 1 else ""
    return f"{what}{copies}, from the {_FROM[stage.direction]}"


def settings(step: Step, unit: str) -> list[str]:
    """Of the fence: for the step's cut, and for one more across each piece, if there is one."""
    words = f"fence {wording.length(step.fence, unit)}" if step.cut else "what is left"
    if step.times > 1:
        words += f", {step.times} times"
    if step.is_waste:
        words += ": offcut" if step.is_kept else ": waste"
    return [words, f"across at {wording.length(step.then, unit)}"] if step.then else [words]


def later_trims(step: Step, unit: str) -> list[str]:
    return [f"then trim {wording.length(trim, unit)} off its {edge}" for edge, trim in step.trims]
