"""From the capacities of sheets to a bound on a plan's value."""

import math
from collections.abc import Callable
from fractions import Fraction

from ...errors import CheckError
from ...model import Problem, counts_sheets, material_key
from ...model.problem import with_fixed_counts
from ...model.solution import Certificate
from .capacities import check_capacity
from .effort import Effort, require
from .form import Group, SheetProof, Weighing, parse
from .material import Material, can_be_cut, kinds_of, material_of
from .purchases import Offer, can_buy, mixes_within
from .searches import check_search
from .sheet import sheet_of
from .shelves import check_shelves

Mix = dict[int, int]  # sheets by row of stock


def _capacities(material: Material, weighing: Weighing, effort: Effort) -> dict[int, int]:
    """By row of stock, once each has been shown."""
    weighted = [
        (place, row.shapes, row.copies, weight)
        for place, (row, weight) in enumerate(zip(material.rows, weighing.weights, strict=True))
        if weight and row.copies
    ]
    is_coarse = any(min(map(min, shapes)) <= 0 for _, shapes, _, _ in weighted)
    require(not is_coarse, "its step is longer than a part")
    capacities = {}
    for number, supply in material.supplies.items():
        effort.tick("stock {}", number)
        proof = weighing.sheets.get(number, SheetProof(0, "area"))
        try:
            check_capacity(sheet_of(*supply.size, weighted, proof.lifted), proof, effort)
        except CheckError as error:
            raise CheckError(f"the capacity of stock {number} is not shown: {error}") from None
        capacities[number] = proof.capacity
    return capacities


def _test_of_case(
    material: Material, group: Group, case: Weighing, effort: Effort
) -> Callable[[Mix], bool]:
    """Shows the case, and returns whether it rules out a mix."""
    if case.search is None:
        total, capacities = material.total(case.weights), _capacities(material, case, effort)
        return lambda mix: sum(capacities[row] * mix[row] for row in mix) < total
    require(set(case.sheets) <= set(material.supplies), "a search has stock that is not on hand")
    sizes = [material.supplies[row].size for row in case.sheets]
    check_search(kinds_of(material, group), sizes, case, effort)
    searched = {row: sheet.copies for row, sheet in case.sheets.items()}
    return lambda mix: all(mix[row] <= searched.get(row, 0) for row in mix)


def _check_cost(
    problem: Problem, material: Material, group: Group, capacities: dict[int, int], effort: Effort
) -> None:
    """A plan's sheets hold all the weight. Every cost is a multiple of the costs' divisor. No plan
    needs more sheets than it has parts, nor one that holds none of them."""
    stocks = {row: supply.stock for row, supply in material.supplies.items() if supply.is_of_use}
    is_counted = counts_sheets(problem.stock)
    costs = [Fraction(1 if is_counted else stock.cost) for stock in stocks.values()]
    denominator = math.lcm(*(cost.denominator for cost in costs))
    unit = Fraction(math.gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator)
    pieces = sum(row.copies for row in material.rows)
    offers = [
        Offer(capacities[row], int(cost / unit), min(stock.count or pieces, pieces))
        for (row, stock), cost in zip(stocks.items(), costs, strict=True)
    ]
    total, money = material.total(group.weights), math.ceil(group.bound / unit) - 1
    if not group.cases:
        is_cheaper = can_buy(offers, total, money, effort)
        require(not is_cheaper, "cheaper stock has the capacity for its weights")
        return
    tests = [_test_of_case(material, group, case, effort) for case in group.cases]
    for sheets in mixes_within(offers, total, money, effort):
        mix = dict(zip(stocks, sheets, strict=True))
        require(any(rules_out(mix) for rules_out in tests), f"no case rules out the sheets {mix}")


def _is_of_shelves(problem: Problem, kind: str, group: Group) -> bool:
    """Whether every plan is a pile of shelves, each a row of single parts within the trims."""
    own = problem.for_item(problem.items[group.rows[0]])
    across = "horizontal" if problem.strip_axis == "y" else "vertical"
    has_stacked_parts = own.plant.last_cut_parts_two or any(item.match for item in problem.items)
    is_staged = kind == "spp" and own.stages == 2 and own.first_cut == across
    return is_staged and not has_stacked_parts and not own.tight_trim


def _check_group(problem: Problem, kind: str, group: Group, effort: Effort) -> None:
    material = material_of(problem, kind, group, effort)
    if group.shelves:
        require(_is_of_shelves(problem, kind, group), "its plans need not be piles of shelves")
        require(len(material.supplies) == 1, "shelves need just one roll")
        (roll,) = material.supplies.values()
        check_shelves(kinds_of(material, group), roll.size, group.shelves, effort)
        return
    capacities = _capacities(material, Weighing(group.weights, group.sheets), effort)
    most, total = max(capacities.values(), default=0), material.total(group.weights)
    if kind == "kp":
        require(most * group.unit <= group.bound, "a capacity is above its bound")
    elif not total:
        require(group.bound == 0, "it has no weight, and so no bound above 0")
    elif kind == "spp":
        require(most < total, "a shorter roll has the capacity")
    else:
        _check_cost(problem, material, group, capacities, effort)


def _check_profits(problem: Problem, groups: list[Group]) -> None:
    worths = {r: w * g.unit for g in groups for r, w in zip(g.rows, g.weights, strict=True)}
    for row, item in enumerate(problem.items):
        is_covered = item.profit <= worths.get(row, 0) or not can_be_cut(problem, "kp", item)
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
    problem = with_fixed_counts(problem, claim.kind)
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
