"""A planned job that goes on: sheets are sawn, parts are remade, and the list is revised."""

from ... import life
from ...errors import InputError
from ...life import parts, revising
from ...model.job import Job
from ...model.numbering import numbers_in
from ..fields import Fields, text_of
from . import doubts, drafts
from .cells import Cells
from .drafts import Draft
from .host import Session
from .planning import answer_with, booked_of, planned_job, search_of


def _is_from_the_rack(job: Job, number: int) -> bool:
    sheets = job.sheets
    stock = job.problem.stock[sheets[number].stock]
    while stock.left_by and stock.left_by[0] < number and stock.left_by[0] in sheets:
        stock = job.problem.stock[sheets[number := stock.left_by[0]].stock]
    return stock.id is not None


def sawn(request: Fields, session: Session) -> Fields:
    """Sheets from the rack are booked. `book` may say "all" or "none" instead. Without `sheets`, it
    is for all of them."""
    job, wanted = planned_job(request, session), text_of(request, "book")
    numbers = numbers_in(text_of(request, "sheets")) or job.numbers
    job = life.mark_sawn(job, numbers)
    if wanted != "all":
        numbers = [number for number in numbers if _is_from_the_rack(job, number)]
    is_booked = wanted == "all" or (wanted != "none" and session.has_shop and bool(numbers))
    if is_booked:
        job = life.mark_sawn(job, numbers, shop=session)
    return answer_with(job, []) | {"isBooked": is_booked}


def unsawn(request: Fields, session: Session) -> Fields:
    job, shop = planned_job(request, session), session if session.has_shop else None
    return answer_with(life.mark_sawn(job, text_of(request, "sheets"), shop=shop, sawn=False), [])


def remake(request: Fields, session: Session) -> Fields:
    job, draft = planned_job(request, session), Draft(request.get("draft"))
    count = Cells(request, "", None, draft.rules.notation).whole("count")
    if len(code := text_of(request, "code")) < 5:  # the table's rows are not the job's
        raise InputError("type the whole code that stands under the label's bars")
    search = search_of(request, draft, session)
    row, shop = job.row_named(code), draft.shop_in(session)
    return answer_with(
        life.remake(job, row, 1 if count is None else count, shop=shop, **search), []
    )


def revise(request: Fields, session: Session) -> Fields:
    """The draft is the list as it is now. With `afresh`, only sawn sheets stay."""
    job, draft = planned_job(request, session), Draft(request.get("draft"))
    wish, notices = drafts.job_of(draft, session)
    doubts.check_plannable(wish.problem)
    booked = booked_of(job, session) if draft.uses_rack else None
    is_afresh, search = request.get("afresh") is True, search_of(request, draft, session)
    cause = "planned again" if request.get("isFresh") else "the job has changed"
    session.host.report("Planning what is left to cut.")
    listed = parts.with_list(job, wish, None)
    return answer_with(
        revising.revised(job, listed, wish, booked, cause, search, is_afresh), notices
    )


def give_quote(request: Fields, session: Session) -> Fields:
    return answer_with(life.give_quote(planned_job(request, session)), [])


def rack_spares(request: Fields, session: Session) -> Fields:
    return answer_with(life.rack_spares(planned_job(request, session), session), [])
