"""A job after its first plan: sheets are sawn, parts are spoilt, and the list changes.

Each function returns a new Job. Those that plan take the options of `solve`, with a time limit of
10 seconds unless one is given.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..model import Problem, name_key
from ..model.job import Job, keeping_raw_sizes, now
from ..model.numbering import numbers_in
from ..quoting import quoted
from ..readers.tapes_and_prices import banded, thicknesses_in
from ..shop import Shop, bookings
from ..writers.quotes import quotation_of
from . import parts, revising
from .files import change_job

__all__ = ["change_job", "give_quote", "mark_sawn", "rack_spares", "remake", "revise"]


def mark_sawn(
    job: Job, sheets: str | Iterable[int], *, shop: Shop | None = None, sawn: bool = True
) -> Job:
    """Marks sheets as sawn, by their numbers or as text such as "1-5,8". With a shop it books those
    that are not booked yet, so it may be repeated. `sawn=False` takes a mistake back."""
    numbers = set(numbers_in(sheets) if isinstance(sheets, str) else sheets)
    job.check_numbers(numbers)
    job = replace(job, sawn=job.sawn | numbers) if sawn else revising.unsawn(job, numbers)
    if not shop:
        return job
    with shop.books("write") as books:
        if sawn:
            bookings.book(books, job, numbers)
        else:
            bookings.undo_sheets(books, job, numbers)
        return revising.in_step(job, bookings.booked(books, job))


def remake(
    job: Job,
    row: int | Mapping[int, int],
    count: int = 1,
    *,
    shop: Shop | None = None,
    afresh: bool = False,
    **search: Any,
) -> Job:
    """Plans `count` more of a row of parts, counted from 0, as they were spoilt. `row` may also be
    a dictionary of counts by row. The job's own offcuts are taken before new stock."""
    job, wish, booked = revising.today(job, shop)
    needed = parts.with_remakes(job, row if isinstance(row, Mapping) else {row: count})
    return revising.revised(job, needed, wish, booked, "remake", search, afresh)


def _order_of(job: Job, listed: Problem, order: str | None) -> str | None:
    """Which of the job's orders a list replaces. None is all of them."""
    own = {name_key(item.order): item.order for item in job.problem.items if item.count}
    named = {name_key(item.order): item.order for item in listed.items if item.count}
    if order is not None:
        if others := named.keys() - {"", name_key(order)}:
            raise InputError(f"the list has parts of another order, {quoted(named[min(others)])}")
        return own.get(name_key(order), order)
    if len(own) > 1 and len(named) <= 1:
        raise InputError(
            f"the job has several orders ({', '.join(map(quoted, own.values()))}); say which one "
            "the list replaces, with --order NAME"
        )
    return next(iter(own.values())) if len(own) == 1 and named.keys() == {""} else None


def _as_part_of(job: Job, listed: Job, order: str | None) -> Job:
    """The list under the job's rules, and with the job's tapes where it has none of its own."""
    tapes = {name_key(name): band for name, band in thicknesses_in(job.problem).items()}
    tapes = {**job.tapes, **tapes, **listed.tapes}
    items = list(listed.problem.items)
    for row, item in enumerate(items):
        is_raw = row in listed.remarks and listed.remarks[row].is_raw
        if item.edges and item.count and not (item.band or is_raw):
            item = banded(item, tapes)
        items[row] = replace(item, order=order) if order else item
    own: dict[str, Any] = {"reading": listed.problem.reading, "guesses": listed.problem.guesses}
    problem = keeping_raw_sizes(replace(job.problem, items=tuple(items), **own), listed.remarks)
    return replace(job, problem=problem, remarks=listed.remarks, plan=None, tapes=listed.tapes)


def revise(
    job: Job,
    listed: Job | Problem | None = None,
    *,
    order: str | None = None,
    shop: Shop | None = None,
    afresh: bool = False,
    **search: Any,
) -> Job:
    """Takes a changed list of parts, as `open_job` reads it, and plans what is left to cut.

    Rows are matched by order, cabinet, name and size. With `order`, the list replaces only that
    order, or adds it. A sheet that is not sawn stays unless the change touches it, planning it
    again saves stock, or `afresh` is set. Without a list, the parts stay and only the rack changes.
    """
    listed = Job(listed) if isinstance(listed, Problem) else listed
    job, wish, booked = revising.today(job, shop, listed.problem if listed else None)
    if not listed:
        return revising.revised(
            job, parts.as_listed(job), wish, booked, "planned again", search, afresh
        )
    if listed.problem.unit not in ("", job.problem.unit):
        own = f"in {job.problem.unit}" if job.problem.unit else "without a unit"
        raise InputError(f"the list is in {listed.problem.unit}, but the job is {own}")
    order = _order_of(job, listed.problem, order)
    wish = _as_part_of(wish, listed, order)
    cause = f"the list of {order} has changed" if order else "the list has changed"
    return revising.revised(
        job, parts.with_list(job, wish, order), wish, booked, cause, search, afresh
    )


def continued(
    job: Job, wish: Job, shop: Shop | None, afresh: bool, search: Mapping[str, Any]
) -> Job | None:
    """A stored job that is opened with other stock or rules, which `wish` has. Its plan stays if it
    can. Otherwise a job that is under way is revised, and any other gives None."""
    booked = None
    if shop:
        with shop.books() as books:
            booked = bookings.booked(books, job)
    is_under_way, job = job.is_under_way, revising.in_step(job, booked)
    if not afresh and (kept := revising.kept_for(job, wish, booked)):
        return kept
    if not is_under_way:
        return None
    listed = parts.as_listed(replace(wish, lost=job.lost, spare=job.spare))
    return revising.revised(job, listed, wish, booked, "planned again", search, afresh)


def give_quote(job: Job, *, shop: Shop | None = None) -> Job:
    """Keeps the quote at today's prices with the job. It then stays as it is, whatever changes,
    until another is given."""
    job = revising.at_prices_of(*revising.today(job, shop)[:2])
    found = quotation_of(job.solution, job.prices)
    return replace(job, quoted=found._replace(revision=job.revisions[-1].number, time=now()))


def rack_spares(job: Job, shop: Shop) -> Job:
    """Puts the parts that were sawn and are no longer wanted on the rack, as offcuts."""
    with shop.books("write") as books:
        bookings.put_spares(books, job)
    # A later list can no longer count on them.
    gone = {row: job.lost.get(row, 0) + count for row, count in job.spare.items()}
    return replace(job, lost={**job.lost, **gone}, spare={})
