"""Of plans that cost the same, the one that takes the least area of stock.

Costs that do not follow area leave ties, above all among offcuts, which are free. A second search
looks for less area at no more cost. It is a preference: the bound stays that of the cost.
"""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction

from ..exact import Number
from .scaling import Counts, Outcome, Part

_AREA_STEPS = 2**14  # in the largest stock; finer ones would only slow the proof
_MOST_COST = 2**40

# A part, with counts and costs by row of stock in place of its own.
Solve = Callable[[Part, Counts, Counts], Outcome]


def has_ties(part: Part) -> bool:
    """Whether two plans might cost the same and differ in area. A benchmark instance, which is not
    polished, keeps all its time for the proof, unless some of its stock is free."""
    on_hand = [row for row in part.stock if row.count != 0]
    if part.problem.plant.stock_in_order or part.problem.plant.counts_waste:
        return False
    if not part.problem.polish and all(row.cost for row in on_hand):
        return False
    rates = {Fraction(row.cost) / row.area for row in on_hand}
    several = len({(row.width, row.height) for row in on_hand}) > 1 or not all(rates)
    return part.kind == "bpp" and len(on_hand) > 1 and several and (len(rates) > 1 or 0 in rates)


def _rank(part: Part, outcome: Outcome) -> tuple[Number, Number]:
    rows = [part.problem.stock[sheet.stock] for sheet in outcome.sheets]
    return sum(row.cost for row in rows), sum(row.area for row in rows)


def _terms(part: Part, first: Outcome) -> tuple[Counts, Counts]:
    """With one size to pay for, its count holds the cost. Otherwise cost outweighs all area."""
    stock = dict(zip(part.stock_rows, part.stock, strict=True))
    largest = max(row.area for row in part.stock)
    areas = {n: -(-row.area * _AREA_STEPS // largest) for n, row in stock.items()}
    taken = Counter(sheet.stock for sheet in first.sheets)
    paid = [n for n, row in stock.items() if row.cost and row.count != 0]
    weight = sum(areas[n] * count for n, count in taken.items()) + 1
    costs = (
        {n: part.to_library(row.cost) * weight + areas[n] for n, row in stock.items()}
        if paid[1:]
        else {}
    )
    if costs and max(costs.values()) <= _MOST_COST:
        return {}, costs
    return {n: taken[n] for n in paid}, areas


def with_least_area(part: Part, first: Outcome, solve: Solve) -> Outcome:
    if first.lacks_stock or not first.sheets:
        return first
    second = solve(part, *_terms(part, first))
    if second.unplaced != first.unplaced or _rank(part, second) >= _rank(part, first):
        return first
    value = sum(part.cost_of(sheet.stock) for sheet in second.sheets)
    return second._replace(value=value, bound=first.bound)
