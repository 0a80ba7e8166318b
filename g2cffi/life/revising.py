"""A job's next revision, from its parts and its stock as they are now."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ..errors import CheckError, InputError
from ..model import Problem, material_key
from ..model.claims import without_claims
from ..model.job import Job, Revision, now
from ..model.numbering import sheets_named
from ..readers.source import Offer
from ..shop import Shop, bookings, offers, rack
from ..shop.bookings import Booked
from ..verify.plans import check
from . import stock
from .parts import Parts, changes, made_of, to_cut
from .replanning import replanned

_COULD_SAVE = "planning all sheets that are not sawn again would take less stock"


def in_step(job: Job, booked: Booked | None) -> Job:
    """What the books have as cut is sawn, even if a crash has kept that from the job."""
    if not booked or booked.sheets <= job.sawn:
        return job
    return replace(job, sawn=job.sawn | booked.sheets)


def unsawn(job: Job, numbers: Collection[int]) -> Job:
    """Takes a mistaken mark back."""
    job.check_numbers(numbers)
    if relied_on := set(numbers) & set(job.revisions[-1].fixed):
        raise InputError(
            f"revision {job.revisions[-1].number} was planned with {sheets_named(relied_on)} as "
            "sawn, so that cannot be taken back"
        )
    return replace(job, sawn=job.sawn - set(numbers))


def _with_offer(job: Job, offer: Offer) -> Job:
    """The job without its plan, and with the rack in place of its snapshot. Its materials keep the
    rules that it was planned with."""
    problem = job.problem
    offered = [rack.in_unit(row, offer.unit, problem.unit) for row in offer.stock]
    partner = {at: problem.stock[n] for n, at in stock.partners(problem.stock, offered).items()}
    samples = {material_key(item): item for item in problem.items}.values()
    planned = [item for item in samples if any(row.serves(item) for row in problem.stock)]
    rows = [
        stock.with_rules_of(row, partner.get(at)) if any(map(row.serves, planned)) else row
        for at, row in enumerate(offered)
    ]
    replaced = set(partner.values())
    own = [
        row for row in problem.stock if row.id is None and not row.left_by and row not in replaced
    ]
    own_prices = job.own_prices or job.prices
    problem = replace(problem, stock=(*rows, *own), has_more_stock=offer.is_partial)
    prices = offer.prices.overridden(own_prices)
    return replace(job, problem=problem, plan=None, prices=prices, own_prices=own_prices)


def today(
    job: Job, shop: Shop | None, listed: Problem | None = None
) -> tuple[Job, Job, Booked | None]:
    """The job in step with the books, the same with today's rack, and what the books know of it.
    The rack is offered for the `listed` parts too."""
    if not shop:
        return job, job, None
    items = (*job.problem.items, *(listed.items if listed else ()))
    with shop.books() as books:
        booked = bookings.booked(books, job)
        offer = offers.offer(books, Problem(items, unit=job.problem.unit))
    job = in_step(job, booked)
    return job, _with_offer(job, offer), booked


def can_be_revised(problem: Problem) -> bool:
    plant = problem.plant
    return problem.kind == "bpp" and not (plant.stock_in_order or plant.counts_waste)


def revised(
    job: Job,
    parts: Parts,
    wish: Job,
    booked: Booked | None,
    cause: str,
    search: Mapping[str, Any],
    afresh: bool = False,
) -> Job:
    """`wish` has the rules, the stock and the prices of today. A job that this leaves as it was
    gets no revision."""
    if not (can_be_revised(job.problem) and can_be_revised(wish.problem)):
        raise InputError(
            "only a job that cuts every part from the least sheets or bars can be revised; plan a "
            "roll, a knapsack or stock in a fixed order as a new job"
        )
    if wish.problem.unit != job.problem.unit:
        raise InputError("a job that is under way keeps its unit")
    items, lost, spare = to_cut(parts, made_of(job))
    rows, has_more = stock.merged(job, wish.problem.stock, booked)
    problem = replace(
        wish.problem,
        items=tuple(items),
        stock=tuple(rows),
        reading=parts.reading,
        has_more_stock=has_more or wish.problem.has_more_stock,
    )
    plan, numbers, could_save = replanned(job, problem, afresh, search)
    said = tuple(changes(job, parts, problem))
    if not said and set(numbers) == set(job.numbers) and problem.items == job.problem.items:
        problem = replace(job.problem, reading=parts.reading)  # the rows may have moved
        job = replace(job, problem=problem, plan=replace(job.solution, problem=problem))
        return at_prices_of(job, wish)
    revision = Revision(
        job.revisions[-1].number + 1,
        now(),
        cause,
        (*said, _COULD_SAVE) if could_save else said,
        added=tuple(sorted(set(numbers) - set(job.numbers))),
        dropped=tuple(sorted(set(job.numbers) - set(numbers))),
        fixed=tuple(sorted(job.sawn)),
    )
    job = replace(
        job,
        problem=problem,
        plan=plan,
        remarks=parts.remarks,
        prices=wish.prices,
        own_prices=wish.own_prices,
        tapes={**job.tapes, **wish.tapes},
        revisions=(*job.revisions, revision),
        numbers=numbers,
        lost=dict(lost),
        spare=dict(spare),
    )
    try:
        check(problem, job.solution)
    except CheckError as error:
        raise InputError(f"the sheets that stay do not suit the changed job: {error}") from None
    return job


def at_prices_of(job: Job, wish: Job) -> Job:
    """The same plan at today's prices."""
    job = stock.repriced(job, wish.problem.stock)
    return replace(job, prices=wish.prices, own_prices=wish.own_prices)


def kept_for(job: Job, wish: Job, booked: Booked | None) -> Job | None:
    """The same plan, if `wish` differs only in its stock and the plan can still be cut from that.
    More stock than the plan was proved for takes its proof away."""
    old = job.problem
    if replace(wish.problem, stock=old.stock, has_more_stock=old.has_more_stock) != old:
        return None
    rows, _ = stock.merged(job, wish.problem.stock, booked)
    if not stock.is_within(rows, stock.usage(old, job.solution.sheets)):
        return None
    if any(
        stock.with_rules_of(new, row) != new
        for row, new in zip(old.stock, rows, strict=False)
        if new.count != 0
    ):
        return None
    counts = [row.count for row in old.stock] + [0] * (len(rows) - len(old.stock))
    has_more = any(
        count is not None and (row.count is None or row.count > count) and not row.left_by
        for row, count in zip(rows, counts, strict=True)
    )
    if has_more and job.solution.unplaced:
        return None
    job = at_prices_of(job, wish)
    return replace(job, plan=without_claims(job.solution)) if has_more else job
