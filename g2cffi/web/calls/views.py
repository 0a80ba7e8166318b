"""A plan as the page shows it, in the words of its paper."""

from collections.abc import Iterator

from ...engine.choosing import cost_of_stock
from ...life.revising import can_be_revised
from ...model import PROFIT_KINDS
from ...model.job import Job
from ...model.numbering import as_ranges
from ...model.solution import Solution
from ...writers import quotes, revisions, totals, wording
from ...writers.quote_files import as_given, share_in_words, table_of
from ..fields import Fields
from . import doubts
from .cells import Slip
from .layouts import layout_of
from .listing import table_row

_MOST_LISTED = 200


def _verdict(plan: Solution) -> str:
    used = wording.stock_used(plan)
    if plan.kind == "spp" and plan.sheets:
        used = f"A roll of {totals.bought_size(plan, next(wording.runs(plan)))}"
    return f"{used}. {totals.verdict(plan)}."


def _to_take(plan: Solution) -> Iterator[str]:
    for run, material in totals.to_buy(plan):
        what, size = wording.counted(run.copies, run.noun), totals.bought_size(plan, run)
        piece = wording.offcut_name(plan.problem, run.sheet)
        if plan.problem.stock[run.sheet.stock].offcut:
            what = piece.capitalize() if run.copies == 1 else wording.counted(run.copies, "offcut")
            piece = ""
        yield ", ".join(filter(None, [f"{what} of {size}", piece, material]))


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


def _in_table(job: Job, slip: Slip) -> Fields:
    """With the table's rows in place of the job's."""
    if slip.table != "parts" or slip.row is None:
        return slip._asdict()
    fixes = [
        fix | {"rows": [table_row(job, row) for row in fix["rows"]]}
        if fix["table"] == "parts"
        else fix
        for fix in slip.fixes
    ]
    return slip._replace(row=table_row(job, slip.row), fixes=fixes)._asdict()


def _rank(plan: Solution) -> list[float]:
    """Of two plans for one job, the lower is the better."""
    if plan.kind in PROFIT_KINDS:
        return [0, -float(plan.value)]
    is_by_cost = plan.kind == "bpp" and not plan.problem.plant.counts_waste
    value = cost_of_stock(plan) if is_by_cost else plan.value
    return [sum(entry.count for entry in plan.unplaced), float(value)]


def _quote(job: Job) -> Fields:
    found = quotes.current(job.solution, job)
    return {
        "quote": table_of(found.whole),
        "price": quotes.total_in_words(found.whole),
        "shares": [{"order": one[0], "text": share_in_words(*one)} for one in found.orders],
        "given": as_given(found, job),
    }


def _life(job: Job) -> Fields:
    return {
        "revision": job.revisions[-1].number,
        "stamp": wording.stamp(job),
        "news": revisions.news(job),
        "toPrint": as_ranges(job.revisions[-1].added) if len(job.revisions) > 1 else "",
        "history": [[revisions.title(one), *revisions.changes(one)] for one in job.revisions],
        "sawn": len(job.sawn),
        "sheets": len(job.numbers),
        "hasSpares": bool(job.spare),
        "isUnderWay": job.is_under_way,
        "canBeRevised": can_be_revised(job.problem),
        "rank": _rank(job.solution),
    }


def view_of(job: Job, notices: list[Slip]) -> Fields:
    plan = job.solution
    unplaced = list(doubts.unplaced(plan))[:_MOST_LISTED]
    doubted = [
        *(_in_table(job, slip) for slip in doubts.doubts_about(job)),
        *map(Slip._asdict, notices),
    ]
    return {
        "id": job.id,
        "verdict": _verdict(plan),
        "isWhole": plan.status == "optimal"
        and not (totals.missing_note(plan.problem) or plan.guesses),
        "canBeBooked": plan.kind != "spp" and bool(plan.sheets),
        "unplaced": [_in_table(job, slip) for slip in unplaced],
        "doubts": doubted,
        "leftOut": _left_out(plan),
        "toTake": list(_to_take(plan)),
        "yields": ", ".join(_yields(plan)) or "none",
        "facts": _facts(plan),
        **_quote(job),
        **_life(job),
        "layouts": [layout_of(job, run) for run in wording.runs(plan) if run.sheet.placements],
    }
