"""Names as the library's numbers: a problem's materials, and the stock that is offered to each."""

from typing import NamedTuple

from .. import limits
from ..errors import InputError
from ..model import Item, Problem, matched_groups, material_key, stacks_of
from ..model.problem import stock_index
from ..model.serving import Family
from ..quoting import quoted
from .stacks import order_of_materials


class StockRow(NamedTuple):
    """A row of the library's. One of the problem's gives several if it has a count for each."""

    row: int
    users: list[int]  # the materials that it is offered to; none stands for all


def _refuse_ruled_groups(problem: Problem) -> None:
    """The library refuses these too, but knows no names."""
    stacked = {material_key(problem.items[row]) for rows in stacks_of(problem) for row in rows}
    for rows in matched_groups(problem):
        item = problem.items[rows[0]]
        serving = (problem.stock[row] for row in stock_index(problem).rows_for(item))
        obstacles = {
            "defects": any(stock.defects and stock.count for stock in serving),
            "a plant's limits": problem.plant.binds,
            "stacks": material_key(item) in stacked,
        }
        for rule, applies in obstacles.items():
            if applies:
                group = quoted(item.match)
                raise InputError(f"the matched group {group} cannot be combined with {rule}")


def rows_by_material(problem: Problem, kind: str) -> list[list[int]]:
    """The rows that have parts to cut, with the materials in the order of the plan."""
    if not problem.stock:
        raise InputError("there is no stock to cut from")
    if kind == "spp" and any(stock.linear for stock in problem.stock):
        raise InputError("a roll and bars cannot be in one plan: plan them one after the other")
    rows_of: dict[object, list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.count:
            rows_of.setdefault(material_key(item), []).append(row)
    if len(rows_of) > limits.MAX_MATERIALS:
        raise InputError(f"there are more materials than the limit of {limits.MAX_MATERIALS}")
    keys = sorted(rows_of, key=lambda key: problem.items[rows_of[key][0]].linear)
    if problem.has_plant_rules:
        _refuse_ruled_groups(problem)
        keys = order_of_materials(problem, kind, keys)
    return [rows_of[key] for key in keys]


def _users_of_families(problem: Problem, samples: list[Item]) -> list[tuple[Family, list[int]]]:
    found: dict[int, tuple[Family, list[int]]] = {}
    in_all = 0
    for number, item in enumerate(samples):
        families = stock_index(problem).families_for(item)
        count = sum(len(family.rows) for family in families)
        if count > limits.MAX_STOCK_ROWS:
            named = f" for {quoted(item.material)}" if item.material else ""
            cause = f"more stock rows{named} than the limit of {limits.MAX_STOCK_ROWS}"
            raise InputError(f"there are {cause}")
        if (in_all := in_all + count) > limits.MAX_OFFERS:
            cause = f"above the limit of {limits.MAX_OFFERS}"
            raise InputError(f"the materials times their stock rows are {cause}")
        for family in families:
            found.setdefault(family.rows[0], (family, []))[1].append(number)
    return list(found.values())


def _offers_of(
    problem: Problem, family: Family, users: list[int], samples: list[Item]
) -> list[StockRow]:
    by_supply: dict[object, list[int]] = {}
    for user in users:
        by_supply.setdefault(family.sample.supply_of(samples[user]), []).append(user)
    serves_all = len(users) == len(samples)
    # That is how the library counts a row which is offered to none.
    is_usual = serves_all and (bool(family.sample.defects) or len(by_supply) == len(users))
    offers = []
    for row in family.rows:
        if not problem.stock[row].count:
            offers.append(StockRow(row, [] if serves_all else users))
        elif is_usual:
            offers.append(StockRow(row, []))
        else:
            offers += (StockRow(row, sharing) for sharing in by_supply.values())
    return offers


def stock_rows(problem: Problem, samples: list[Item]) -> list[StockRow]:
    """`samples` are an item of each material. Rows that serve none of them are left out."""
    if not samples:
        return [StockRow(row, []) for row in range(len(problem.stock))]
    offers = [
        offer
        for family, users in _users_of_families(problem, samples)
        for offer in _offers_of(problem, family, users, samples)
    ]
    # The library needs some stock, so it gets a row that is of a material without items.
    return sorted(offers) or [StockRow(0, [len(samples)])]
