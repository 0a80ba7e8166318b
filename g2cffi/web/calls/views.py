"""A plan as the page shows it, in the words of its paper."""

from collections.abc import Iterator

from ...model.job import Job
from ...model.solution import Solution
from ...writers import quotes, totals, wording
from ...writers.quote_files import table_of
from ..fields import Fields
from . import doubts
from .cells import Slip
from .layouts import layout_of

_MOST_LISTED = 200


def _verdict(plan: Solution) -> str:
    used = wording.stock_used(plan)
    if plan.kind == "spp" and plan.sheets:
        used = f"A roll of {totals.bought_size(plan, next(wording.runs(plan)))}"
    return f"{used}. {totals.verdict(plan)}."


def _to_take(plan: Solution) -> Iterator[str]:
    for run, material in totals.to_buy(plan):
        what = wording.counted(run.copies, run.noun)
        if offcut := wording.offcut_name(plan.problem, run.sheet):
            what = offcut.capitalize() if run.copies == 1 else wording.counted(run.copies, "offcut")
        yield ", ".join(filter(None, [f"{what} of {totals.bought_size(plan, run)}", material]))


def _facts(plan: Solution) -> list[tuple[str, str]]:
    notes = ("Stages", totals.depth_note(plan)), ("Trim", totals.tight_note(plan))
    return [*totals.facts(plan), *(note for note in notes if note[1])]


def _yields(plan: Solution) -> Iterator[str]:
    every = list(wording.runs(plan))
    for noun in dict.fromkeys(run.noun for run in every):
        yield f"{totals.yield_of([run for run in every if run.noun == noun])} of the {noun}s"


def _left_out(plan: Solution) -> list[str]:
    entries = plan.problem.reading.left_out if plan.problem.reading else ()
    return [
        f"{f'{entry.quantity} of ' if entry.quantity else ''}{entry.text} ({entry.reason})"
        for entry in entries[:_MOST_LISTED]
    ]


def view_of(job: Job, notices: list[Slip]) -> Fields:
    plan, quote = job.solution, quotes.quote(job)
    unplaced = list(doubts.unplaced(plan))[:_MOST_LISTED]
    doubted = [*doubts.doubts_about(job), *notices]
    return {
        "id": job.id,
        "verdict": _verdict(plan),
        "isWhole": plan.status == "optimal"
        and not (totals.missing_note(plan.problem) or plan.guesses),
        "canBeBooked": plan.kind != "spp" and bool(plan.sheets),
        "unplaced": [slip._asdict() for slip in unplaced],
        "doubts": [slip._asdict() for slip in doubted],
        "leftOut": _left_out(plan),
        "toTake": list(_to_take(plan)),
        "yields": ", ".join(_yields(plan)) or "none",
        "facts": _facts(plan),
        "quote": table_of(quote),
        "price": quotes.total_in_words(quote),
        "layouts": [layout_of(job, run) for run in wording.runs(plan) if run.sheet.placements],
    }
