"""Splits a problem into the rows that can share sheets."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..model import Problem, material_key
from .scaling import Part, length_scale
from .stacks import order_of_materials


class Supply(NamedTuple):
    row: int  # of stock
    sheets: int
    users: list[Part]


Cluster = tuple[list[Part], list[Supply]]


def split_by_material(problem: Problem, kind: str) -> list[Part]:
    if not problem.stock:
        raise InputError("there is no stock to cut from")
    groups: dict[object, list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.count:
            groups.setdefault(material_key(item), []).append(row)
    if kind == "kp" and len(groups) > 1:
        raise InputError(
            f"the knapsack cuts one sheet, but the items are of {len(groups)} materials"
        )
    if kind == "spp" and any(stock.linear for stock in problem.stock):
        raise InputError("a roll and bars cannot be in one plan: plan them one after the other")
    scale = length_scale(problem)
    keys = sorted(groups, key=lambda key: problem.items[groups[key][0]].linear)
    if problem.has_plant_rules and keys[1:]:
        if problem.plant.stock_in_order or problem.plant.counts_waste:
            raise InputError("stock in order, and waste as the value, are only for one material")
        keys = order_of_materials(problem, kind, keys)
    return [Part(problem, kind, rows, scale) for rows in [groups[key] for key in keys] or [[]]]


def clusters(parts: list[Part], kind: str) -> Iterator[Cluster]:
    """Materials that must be planned together, with what they share."""
    supplies: dict[tuple[int, object], Supply] = {}
    for part in parts if parts[1:] and kind in ("bpp", "mkp") else ():
        for row, stock in zip(part.stock_rows, part.stock, strict=True):
            if stock.count:
                key = row, stock.supply_of(part.items[0])
                supplies.setdefault(key, Supply(row, stock.count, [])).users.append(part)
    shared = [supply for supply in supplies.values() if supply.users[1:]]
    cluster_of = {part: [part] for part in parts}
    for supply in shared:
        merged = list(dict.fromkeys(one for user in supply.users for one in cluster_of[user]))
        cluster_of |= dict.fromkeys(merged, merged)
    for cluster in {id(cluster): cluster for cluster in cluster_of.values()}.values():
        yield cluster, [supply for supply in shared if supply.users[0] in cluster]
