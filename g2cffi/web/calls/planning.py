"""Planning a draft, and showing a plan that was made before."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...engine.choosing import MOST_CHOICES, cost_of_stock, with_time_model
from ...engine.solving import solve
from ...errors import BookingError, InputError
from ...exact import Number, decimal
from ...life.revising import in_step
from ...life.stock import repriced
from ...model import PROFIT_KINDS, Problem, counts_sheets
from ...model.job import Job, Remark
from ...model.solution import Solution
from ...readers import job_file
from ...readers.source import ReadOptions, Source
from ...shop import bookings
from ...shop.bookings import Booked
from ...writers import wording
from ...writers.choices import rows as choice_rows
from ...writers.job_file import text as file_text
from ..fields import Fields, fields_of
from . import doubts, drafts
from .cells import Cells, Slip
from .drafts import Draft
from .host import Host, Session
from .listing import table_row
from .views import view_of


def _standing(problem: Problem, value: Number, bound: Number) -> str:
    if value == bound:
        return "Tidying the cuts."
    if problem.kind in PROFIT_KINDS:
        return f"Best so far: a value of {decimal(value)}. No plan has more than {decimal(bound)}."
    if not bound and not problem.plant.counts_waste:
        return "Looking for a place for every part."
    if problem.plant.counts_waste:
        best, least = f"a waste of {decimal(value)}", decimal(bound)
    elif problem.kind == "spp":
        best, least = (wording.length(length, problem.unit) for length in (value, bound))
    elif counts_sheets(problem.stock):
        noun = "bar" if problem.stock[0].linear else "sheet"
        best, least = wording.counted(int(value), noun), decimal(bound)
    else:
        return f"The best plan so far is within {wording.gap(value, bound)} of what is possible."
    return f"Best so far: {best}. Any plan takes at least {least}."


class _Progress:
    def __init__(self, problem: Problem, host: Host) -> None:
        self.problem, self.host, self.has_one_material = problem, host, True

    def material(self, place: int, count: int) -> None:
        """The totals of a job that is partly planned would mislead."""
        self.has_one_material = count == 1
        self.host.report(f"Planning material {place} of {count}." if count > 1 else "Planning.")

    def standing(self, value: Number, bound: Number, _seconds: float) -> None:
        if self.has_one_material:
            self.host.report(_standing(self.problem, value, bound))


def _choices(solution: Solution, jobs: list[Job]) -> list[Fields]:
    """Each with the text of its job, and its place in a plot of stock against time."""
    return [
        {"id": job.id, "planned": file_text(job), "cells": cells[:-1]}
        | {
            "stock": float(cost_of_stock(job.solution)),
            "seconds": float(job.solution.saw.seconds or 0),
        }
        for job, cells in zip(jobs, choice_rows(solution), strict=True)
    ]


def search_of(request: Fields, draft: Draft, session: Session) -> dict[str, Any]:
    """With a `work_limit` under `search`, it runs on one thread, and the plan can be repeated."""
    search = Cells(fields_of(request.get("search", {})), "", None, draft.rules.notation)
    work = search.whole("work_limit", 10**15)
    threads = 1 if work else None
    return {
        "time_limit": draft.seconds,
        "work_limit": work,
        "threads": threads,
        "stop": session.host.stop,
    }


def answer_with(job: Job, notices: list[Slip]) -> Fields:
    return {"planned": file_text(job), "view": view_of(job, notices)}


def plan(request: Fields, session: Session) -> Fields:
    """`planned` is the plan that it replaces, if any. The books know the job by that."""
    draft = Draft(request.get("draft"))
    job, notices = drafts.job_of(draft, session)
    doubts.check_plannable(job.problem)
    if request.get("planned"):
        former = _stored(request)
        job = replace(job, first_id=former.first_id, quoted=former.quoted)
    count = draft.rules.whole("choices", MOST_CHOICES) or 1
    if count > 1:
        job = replace(job, problem=with_time_model(job.problem))
    progress = _Progress(job.problem, session.host)
    solution = solve(
        job.problem,
        choices=count,
        progress=progress.standing,
        on_material=progress.material,
        **search_of(request, draft, session),
    )
    plans = [job.planned(replace(one, choices=())) for one in solution.choices or [solution]]
    job = plans[solution.choices.index(solution) if solution.choices else 0]
    return answer_with(job, notices) | {"choices": _choices(solution, plans) if count > 1 else []}


def _stored(request: Fields) -> Job:
    if not isinstance(text := request.get("planned"), str):
        raise InputError("the job has no plan yet")
    job = job_file.parse(Source("the plan", text.encode(errors="replace"), ReadOptions())).job
    if not job.plan:
        raise InputError("the job has no plan yet")
    return job


def booked_of(job: Job, session: Session) -> Booked | None:
    if not session.has_shop:
        return None
    with session.books() as books:
        return bookings.booked(books, job)


def _with_notes(job: Job, wish: Job) -> Job:
    remarks = dict(job.remarks)
    for row, item in enumerate(job.problem.items):
        listed = table_row(job, row)
        if 0 <= listed < len(wish.problem.items) and wish.problem.items[listed].name == item.name:
            notes = wish.remarks.get(listed, Remark()).notes
            remarks[row] = remarks.get(row, Remark())._replace(notes=notes)
    return replace(job, remarks={row: said for row, said in remarks.items() if said != Remark()})


def planned_job(request: Fields, session: Session) -> Job:
    """With what may have changed since and does not bear on the cuts: the name, the prices, what
    the books have as cut, and, if the table still `isFresh`, its notes."""
    job = _stored(request)
    if "draft" not in request:
        return job
    draft = Draft(request["draft"])
    with suppress(BookingError):  # a change will be refused for that, but the plan can be shown
        job = in_step(job, booked_of(job, session))
    prices = drafts.prices_of(draft, session)
    with suppress(InputError):  # a slip in a table must not keep the plan from being printed
        wish, _ = drafts.job_of(draft, session)
        job = repriced(job, wish.problem.stock) if draft.unit == job.problem.unit else job
        job = _with_notes(job, wish) if request.get("isFresh") else job
    return replace(job, name=draft.name, prices=prices, own_prices=draft.prices)


def view(request: Fields, session: Session) -> Fields:
    return {"view": view_of(planned_job(request, session), [])}
