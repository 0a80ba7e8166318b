"""One sheet for the screen: its drawing, and its cuts as the paper numbers and words them.

Places are floats, and every measure that a person reads is exact text.
"""

from collections.abc import Iterator
from fractions import Fraction

from ...model import DIRECTIONS, Problem
from ...model.job import Job, Remark
from ...model.numbering import part_code
from ...model.sawing import book_of
from ...model.sheets import Offcut, Placement, Sheet, rules_of
from ...writers import wording
from ...writers.paper import instructions
from ...writers.paper.diagram import has_grain, part_keys
from ...writers.paper.steps import Stage, Step, is_ordered, stages_of
from ...writers.wording import Run
from ..fields import Fields
from .listing import table_row


def _box(piece: Placement | Offcut) -> list[float]:
    return [float(piece.x), float(piece.y), float(piece.width), float(piece.height)]


def _places(step: Step, stage: Stage, kerf: Fraction) -> Fields:
    """The strips that a step gives, as one rectangle, and the middle of each of its cuts."""
    axis, pitch = DIRECTIONS.index(stage.direction), step.fence + kerf
    strips, cuts = _box(step.gives), []
    if step.cut:
        strips = _box(Offcut(*step.cut[3:]))
        strips[2 + axis] = float(step.times * pitch - kerf)
        cuts = [float(step.cut.position + kerf / 2 + n * pitch) for n in range(step.times)]
    if step.then is None:
        return {"strips": strips, "cuts": cuts}
    ends = [strips[0], strips[1], strips[0] + strips[2], strips[1] + strips[3]]
    ends[1 - axis] = ends[3 - axis] = strips[1 - axis] + float(step.then + kerf / 2)
    return {"strips": strips, "cuts": cuts, "across": ends}


def _trim_step(problem: Problem, run: Run) -> Iterator[Fields]:
    sheet, (left, right, *_) = run.sheet, rules_of(problem, run.sheet).trim
    warning = instructions.tight_warning(problem, sheet)
    lines = instructions.trims(problem, sheet)
    if run.noun == "bar":
        ends = (("left", left), ("right", right)) if not warning else ()
        lines = [f"Trim {wording.length(t, problem.unit)} off the {e} end" for e, t in ends if t]
    if lines or warning:
        whole = _box(Offcut(0, 0, sheet.width, sheet.height))
        yield {"where": warning or f"The {run.noun}", "words": lines, "piece": whole, "cuts": []}


def _steps(job: Job, run: Run) -> Iterator[Fields]:
    """On paper a bar's cuts have no numbers, so they have none here."""
    problem = job.problem
    kerf = Fraction(rules_of(problem, run.sheet).kerf)
    yield from _trim_step(problem, run)
    for stage in stages_of(problem, run.sheet):
        for step in stage.steps:
            words = instructions.settings(step, problem.unit)
            yield _places(step, stage, kerf) | {
                "number": None if run.noun == "bar" else step.number,
                "where": instructions.piece_title(stage, run.noun),
                "words": [*words, *instructions.later_trims(step, problem.unit)],
                "piece": _box(stage.piece),
                "vertical": stage.direction == "vertical",
                "row": None if step.part is None else table_row(job, step.part),
                "isWaste": step.is_waste,
            }


def _kinds(job: Job, sheet: Sheet) -> Iterator[Fields]:
    problem = job.problem
    for row, key in part_keys(sheet).items():
        item, remark = problem.items[row], job.remarks.get(row, Remark())
        match = item.match and f"match {item.match}"
        stack = item.stack and f"stack {item.stack}"
        finished = wording.finished_size(problem, row)
        cabinet = "" if remark.cabinet == item.order else remark.cabinet
        yield {
            "row": table_row(job, row),
            "code": part_code(job.id, row),
            "order": item.order,
            "key": key,
            "name": item.name or f"Row {row + 1}",
            "size": wording.part_size(problem, row),
            "grain": has_grain(problem, row),
            "edges": list(map(bool, item.edges)),
            "remark": ", ".join(filter(None, [finished, cabinet, remark.notes, match, stack])),
        }


def layout_of(job: Job, run: Run) -> Fields:
    problem, sheet = job.problem, run.sheet
    facts = [
        wording.with_unit(wording.size_on(problem, sheet, sheet), problem.unit),
        wording.material_of(problem, sheet),
        wording.offcut_name(problem, sheet),
        wording.copies_in_words(problem, run),
    ]
    kept = (o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock))
    return {
        "noun": run.noun,
        "title": run.title,
        "facts": ", ".join(filter(None, facts)),
        "yield": wording.percent(wording.used_area(sheet), sheet.width * sheet.height),
        "width": float(sheet.width),
        "height": float(sheet.height),
        "kinds": list(_kinds(job, sheet)),
        "parts": [
            {"row": table_row(job, p.type), "box": _box(p), "turned": p.rotated}
            for p in sheet.placements
        ],
        "offcuts": [{"box": _box(o), "size": wording.size_on(problem, sheet, o)} for o in kept],
        "defects": [_box(Offcut(*defect)) for defect in problem.stock[sheet.stock].defects],
        "first": run.first,
        "copies": run.copies,
        "isSawn": run.is_sawn,
        "book": book_of(problem, sheet),
        "isOrdered": is_ordered(problem, sheet),
        "steps": list(_steps(job, run)),
    }
