"""The stock of a job that changes. A row keeps its place for good, as sheets refer to it.

A row's count is all that the job may take of it, with the sheets that it has sawn.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..exact import simplest
from ..model import Problem, Stock, counts_sheets, material_key
from ..model.job import Job
from ..model.rules import MATERIAL_RULES
from ..model.sheets import Sheet, offcuts_as_stock
from ..model.solution import Solution, status_of
from ..shop.bookings import Booked
from ..verify.plans import plan_value

_RULES = ("kerf", "trim", "grain", *(rule.name for rule in MATERIAL_RULES))
_MOST_OWN_OFFCUTS = 300  # that are offered at once, the largest first

Usage = Counter[tuple[int, object]]  # sheets, by row of stock and by the supply that they draw on


def usage(problem: Problem, sheets: Iterable[Sheet]) -> Usage:
    return Counter(
        (sheet.stock, problem.stock[sheet.stock].supply_of(problem.items[p.type]))
        for sheet in sheets
        for p in sheet.placements[:1]
    )


def is_within(stock: Sequence[Stock], used: Usage) -> bool:
    counts = ((stock[row].count, taken) for (row, _), taken in used.items())
    return all(count is None or taken <= count for count, taken in counts)


def _most_taken(job: Job, numbers: Iterable[int]) -> Counter[int]:
    most, sheets = Counter[int](), job.sheets
    for (row, _), count in usage(job.problem, (sheets[number] for number in numbers)).items():
        most[row] = max(most[row], count)
    return most


def piece_of(row: Stock) -> object:
    return row.width, row.height, material_key(row), row.defects, row.offcut


def partners(old: Sequence[Stock], offered: Sequence[Stock]) -> dict[int, int]:
    """The place among those offered of each row that is still there. A numbered offcut is only
    itself."""
    numbered = {(row.id, piece_of(row)): at for at, row in enumerate(offered) if row.id is not None}
    found = {
        n: numbered[key]
        for n, row in enumerate(old)
        if (key := (row.id, piece_of(row))) in numbered
    }
    for costs_too in (True, False):
        free, taken = defaultdict[object, deque[int]](deque), set(found.values())
        for at, row in enumerate(offered):
            if at not in taken:
                free[piece_of(row), costs_too and row.cost].append(at)
        for n, row in enumerate(old):
            alike = free[piece_of(row), costs_too and row.cost]
            is_one_piece = row.left_by or (row.offcut and row.id is not None)
            if alike and n not in found and not is_one_piece:
                found[n] = alike.popleft()
    return found


def with_rules_of(row: Stock, model: Stock | None) -> Stock:
    rules: dict[str, Any] = {name: model and getattr(model, name) for name in _RULES}
    return replace(row, **rules) if row.has_rules or (model and model.has_rules) else row


def _own_offcuts(job: Job, booked: Booked | None) -> Iterator[Stock]:
    """Of its sawn sheets. Once a sheet is booked, the rack knows whether they are still there."""
    sheets = job.sheets
    for number in sorted(job.sawn):
        for place, piece in offcuts_as_stock(job.problem, sheets[number]).items():
            if not (booked and number in booked.sheets):
                yield replace(piece, left_by=(number, place))
            elif (own_id := booked.offcuts.get((number, place))) in booked.on_rack:
                yield replace(piece, left_by=(number, place), id=own_id)


def _old_rows(
    job: Job, offered: Sequence[Stock], own: list[Stock], booked: Booked | None
) -> Iterator[Stock]:
    sawn, taken = _most_taken(job, job.sawn), _most_taken(job, booked.sheets if booked else ())
    partner, left = partners(job.problem.stock, offered), {row.left_by: row for row in own}
    for at, row in enumerate(job.problem.stock):
        if at in partner:
            new = offered[partner[at]]
            # The rack's count no longer has the sheets that are booked.
            more = 0 if new.id is None else taken[at]
            yield replace(new, count=None if new.count is None else max(new.count + more, sawn[at]))
        elif row.left_by in left:
            is_gone = not booked and not row.count  # as the rack has said before
            yield row if is_gone else replace(row, count=1, id=left[row.left_by].id or row.id)
        elif booked and row.id in booked.on_rack and not row.left_by:  # it was not offered
            yield replace(row, count=1)
        else:
            yield replace(row, count=sawn[at])


def _under_rules_of_sawn(job: Job, rows: list[Stock]) -> Iterator[Stock]:
    """A material that has been sawn keeps its kerf, its trim and the like."""
    old, sheets = job.problem.stock, job.sheets
    firsts = (job.problem.items[p.type] for n in job.sawn for p in sheets[n].placements[:1])
    sawn = {material_key(item): item for item in firsts}.values()
    for at, row in enumerate(rows):
        if not any(map(row.serves, sawn)):
            yield row
        elif at < len(old):
            yield with_rules_of(row, old[at])
        elif job.problem.has_plant_rules or not row.defects:  # which would bring a plant's rules
            yield with_rules_of(row, None)


def merged(job: Job, offered: Sequence[Stock], booked: Booked | None) -> tuple[list[Stock], bool]:
    """The job's rows, from what is `offered` now and from its own offcuts; and whether it has more
    of those. Without `booked`, the offer is the job's snapshot."""
    old, own = job.problem.stock, list(_own_offcuts(job, booked))
    numbers = {row.id for row in own} | {row.id for row in old if row.left_by}
    offered = [row for row in offered if not row.left_by and row.id not in numbers - {None}]
    taken, known = set(partners(old, offered).values()), {row.left_by for row in old}
    fresh = sorted((row for row in own if row.left_by not in known), key=lambda row: -row.area)
    rows = [
        *_old_rows(job, offered, own, booked),
        *(row for at, row in enumerate(offered) if at not in taken),
        *fresh[:_MOST_OWN_OFFCUTS],
    ]
    return list(_under_rules_of_sawn(job, rows)), len(fresh) > _MOST_OWN_OFFCUTS


def _at_other_costs(plan: Solution, problem: Problem) -> Solution:
    """No plan's cost falls further than that of the row which falls most. So the bound does."""
    plan, old = replace(plan, problem=problem), plan.problem
    if plan.kind != "bpp" or problem.plant.counts_waste:
        return plan
    before, after = (
        [1 if is_alike else row.cost for row in stock]
        for stock in (old.stock, problem.stock)
        for is_alike in [counts_sheets(stock)]
    )
    factor = min((Fraction(b) / a for a, b in zip(before, after, strict=True) if a), default=0)
    value = simplest(plan_value(problem, plan.kind, plan.sheets))
    bound = min(simplest(plan.bound * factor), value)
    status = status_of(problem, plan.kind, value == bound, bool(plan.unplaced))
    return replace(plan, value=value, bound=bound, status=status)


def repriced(job: Job, offered: Sequence[Stock]) -> Job:
    """The same plan, with the costs of the stock as it is offered now."""
    old = job.problem.stock
    costs = {row: offered[at].cost for row, at in partners(old, offered).items()}
    if all(old[row].cost == cost for row, cost in costs.items()):
        return job
    stock = tuple(replace(row, cost=costs.get(at, row.cost)) for at, row in enumerate(old))
    problem = replace(job.problem, stock=stock)
    return replace(job, problem=problem, plan=_at_other_costs(job.solution, problem))
