"""From the capacities of sheets to a bound on a plan's value."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ...errors import CheckError
from ...exact import Number
from ...model import Item, Problem, Stock, counts_sheets, material_key
from ...model.solution import Certificate
from ..supply import ample_stock
from .capacities import check_capacity
from .effort import Effort, require
from .form import Group, SheetProof, parse
from .sheet import Size, sheet_of

Lengths = tuple[Number, Number]


class Offer(NamedTuple):
    capacity: int
    cost: int
    copies: int


def _ways(problem: Problem, item: Item) -> set[Lengths]:
    """With a kerf added to every part and to the sheet, parts may touch: n in a row need n - 1."""
    width, height = (side + problem.for_item(item).kerf for side in item.cut_size)
    lying, turned = (width, height), (height, width)
    return {lying, turned} if problem.may_rotate(item) else {turned if item.turned else lying}


def _room(problem: Problem, kind: str, stock: Stock, length: Number | None = None) -> Lengths:
    """`length` replaces a roll's. A bar is trimmed only at its ends. Parts that need a tight trim
    can be left out of a least cost, but a most profit must allow for them."""
    trim = (0, 0, 0, 0) if problem.tight_trim and kind == "kp" else problem.trim
    sides, (left, right, bottom, top) = [stock.width, stock.height], trim
    if length is not None:
        sides["xy".index(problem.strip_axis)] = length
    across = 0 if stock.linear else bottom + top
    return sides[0] - left - right + problem.kerf, sides[1] - across + problem.kerf


def _fits(problem: Problem, kind: str, item: Item, stock: Stock) -> bool:
    problem = problem.for_item(item)
    endless = max(item.width, item.height) + sum(problem.trim)
    width, height = _room(
        problem, kind, stock, (problem.strip_limit or endless) if kind == "spp" else None
    )
    return any(w <= width and h <= height for w, h in _ways(problem, item))


def _stock_for(problem: Problem, kind: str, item: Item) -> Iterator[tuple[int, Stock]]:
    rows = enumerate(problem.stock)
    return ((n, s) for n, s in rows if s.serves(item) and (s.count != 0 or kind == "spp"))


def _can_be_cut(problem: Problem, kind: str, item: Item) -> bool:
    stocks = _stock_for(problem, kind, item)
    return bool(item.count) and any(_fits(problem, kind, item, stock) for _, stock in stocks)


def _might_be_tight(problem: Problem, item: Item) -> bool:
    """A capacity is shown within the trims, so it says nothing of a part that may lie in them."""
    if not problem.tight_trim or any(
        _fits(problem, "bpp", item, stock) for stock in ample_stock(problem, item)
    ):
        return False
    # A knapsack's room is the untrimmed sheet.
    return any(
        _fits(problem, "kp", item, stock) and not _fits(problem, "bpp", item, stock)
        for _, stock in _stock_for(problem, "bpp", item)
    )


def _in_steps(lengths: Lengths, group: Group, is_turned: bool) -> Size:
    """Rounded down, the lengths in a row still add up to no more than the room does."""
    width, height = lengths[0] // group.step[0], lengths[1] // group.step[1]
    return (height, width) if is_turned else (width, height)


def _capacities(
    problem: Problem, kind: str, group: Group, effort: Effort
) -> Iterator[tuple[Stock, int]]:
    """Each stock that serves the group, with its capacity once that has been shown."""
    is_turned = kind == "spp" and problem.strip_axis == "x"  # so that a roll runs along y
    rows = []
    for place, (row, weight) in enumerate(zip(group.rows, group.weights, strict=True)):
        effort.tick("row {}", place)
        if weight and (item := problem.items[row]).count:
            shapes = {_in_steps(way, group, is_turned) for way in _ways(problem, item)}
            require(min(map(min, shapes)) > 0, "its step is longer than a part")
            rows.append((place, shapes, item.count, weight))
    for number, stock in _stock_for(problem, kind, first := problem.items[group.rows[0]]):
        effort.tick("stock {}", number)
        room = _room(problem.for_item(first), kind, stock, group.bound if kind == "spp" else None)
        width, height = _in_steps(room, group, is_turned)
        if kind == "spp":  # the most steps in any length below the bound
            height = math.ceil(room[not is_turned] / group.step[not is_turned]) - 1
        proof = group.sheets.get(number, SheetProof(0, "area"))
        try:
            check_capacity(sheet_of(width, height, rows), proof, effort)
        except CheckError as error:
            raise CheckError(f"the capacity of stock {number} is not shown: {error}") from None
        yield stock, proof.capacity


def _most_capacity(offers: list[Offer], money: int) -> Fraction:
    """Even if sheets could be split, none would buy more than the cheapest for their capacity."""
    capacity = Fraction(0)
    for offer in offers:
        if offer.cost * offer.copies > money:
            return capacity + Fraction(offer.capacity * money, offer.cost)
        capacity += offer.capacity * offer.copies
        money -= offer.cost * offer.copies
    return capacity


def _can_buy(offers: list[Offer], total: int, money: int, effort: Effort) -> bool:
    """Whether whole sheets within this cost can have capacities that reach the total. It tries the
    most sheets of each offer first. With fewer of them, `_most_capacity` could only fall."""
    offers = sorted(offers, key=lambda offer: Fraction(offer.cost, offer.capacity))
    waiting = [(0, total, money, offers[0].copies)] if offers and money >= 0 else []
    while waiting:
        effort.tick("mixes of stock")
        at, needed, left, most = waiting.pop()
        offer, later = offers[at], offers[at + 1 :]
        taken = min(most, left // offer.cost) if offer.cost else most
        rest = needed - taken * offer.capacity, left - taken * offer.cost
        if rest[0] <= 0:
            return True
        if later and _most_capacity(later, rest[1]) >= rest[0]:
            if taken > 0:
                waiting.append((at, needed, left, taken - 1))
            waiting.append((at + 1, *rest, later[0].copies))
    return False


def _check_cost(
    problem: Problem, group: Group, total: int, shown: list[tuple[Stock, int]], effort: Effort
) -> None:
    """A plan's sheets hold all the weight. Every cost is a multiple of the costs' divisor."""
    costs = [Fraction(1 if counts_sheets(problem.stock) else stock.cost) for stock, _ in shown]
    denominator = math.lcm(*(cost.denominator for cost in costs))
    unit = Fraction(math.gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator)
    offers = [
        Offer(capacity, int(cost / unit), total if stock.count is None else stock.count)
        for (stock, capacity), cost in zip(shown, costs, strict=True)
        if capacity
    ]
    is_cheaper = _can_buy(offers, total, math.ceil(group.bound / unit) - 1, effort)
    require(not is_cheaper, "cheaper stock has the capacity for its weights")


def _check_group(problem: Problem, kind: str, group: Group, effort: Effort) -> None:
    shown = list(_capacities(problem, kind, group, effort))
    items = [problem.items[row] for row in group.rows]
    weighted = zip(items, group.weights, strict=True)
    total = sum(
        item.count * weight
        for item, weight in weighted
        if _can_be_cut(problem, kind, item) and not _might_be_tight(problem, item)
    )
    if kind == "kp":
        require(
            all(c * group.unit <= group.bound for _, c in shown), "a capacity is above its bound"
        )
    elif not total:
        require(group.bound == 0, "it has no weight, and so no bound above 0")
    elif kind == "spp":
        require(all(capacity < total for _, capacity in shown), "a shorter roll has the capacity")
    else:
        _check_cost(problem, group, total, shown, effort)


def _check_profits(problem: Problem, groups: list[Group]) -> None:
    worths = {r: w * g.unit for g in groups for r, w in zip(g.rows, g.weights, strict=True)}
    for row, item in enumerate(problem.items):
        is_covered = item.profit <= worths.get(row, 0) or not _can_be_cut(problem, "kp", item)
        require(is_covered, f"the profit of type {row} is above its weight")


def check_certificate(
    problem: Problem,
    certificate: Certificate,
    *,
    time_limit: float | None = 600,
    memory_limit: int = 2000,
    progress: Callable[[str], object] | None = None,
) -> None:
    """Raises CheckError unless the certificate proves its bound for the problem, within the limits
    in seconds and MB. `progress` is called with a few words on the step at hand."""
    claim, effort = parse(certificate.text), Effort(time_limit, memory_limit, progress)
    require((claim.kind, claim.bound) == certificate[:2], "its text states another bound")
    require(not problem.plant.counts_waste, "it cannot bound a plan's waste")
    groups = [group for group in claim.groups if group.rows]
    require(all(row < len(problem.items) for g in groups for row in g.rows), "a row does not exist")
    # Materials never share a sheet: so their costs add up, and a knapsack has just one of them.
    materials = [{material_key(problem.items[row]) for row in group.rows} for group in groups]
    is_apart = sum(map(len, materials)) == len(groups) == len(set().union(*materials))
    require(is_apart, "each group must be of one material, and each material in one group")
    if claim.kind == "kp":
        _check_profits(problem, groups)
        require(all(group.bound <= claim.bound for group in groups), "a group's bound is above it")
    else:
        require(
            claim.bound <= sum(g.bound for g in groups), "its groups' bounds do not add up to it"
        )
    for group in groups:
        _check_group(problem, claim.kind, group, effort)
