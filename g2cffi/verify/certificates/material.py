"""One group's parts and stock, taken from the problem and counted in whole steps."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...exact import Number
from ...model import Item, Problem, Stock
from ..supply import ample_stock
from .effort import Effort, require
from .form import Group
from .sheet import Size

Lengths = tuple[Number, Number]


class Row(NamedTuple):
    shapes: set[Size]
    copies: int
    is_needed: bool  # every plan that counts has all its copies, within the trims


class Supply(NamedTuple):
    stock: Stock
    size: Size  # for a roll, of the longest that would beat the bound
    is_of_use: bool  # some row fits it


class Material(NamedTuple):
    rows: list[Row]  # by place in the group's
    supplies: dict[int, Supply]  # by row of stock

    def total(self, weights: Sequence[int]) -> int:
        weighted = zip(self.rows, weights, strict=True)
        return sum(row.copies * weight for row, weight in weighted if row.is_needed)


class Kind(NamedTuple):
    """Rows that a search does not tell apart."""

    shapes: set[Size]
    copies: int  # of those that are needed
    place: int  # of the first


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


def can_be_cut(problem: Problem, kind: str, item: Item) -> bool:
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


def material_of(problem: Problem, kind: str, group: Group, effort: Effort) -> Material:
    is_turned = kind == "spp" and problem.strip_axis == "x"  # so that a roll runs along y
    items = [problem.items[row] for row in group.rows]
    material = Material([], {})
    for place, item in enumerate(items):
        effort.tick("row {}", place)
        shapes = {_in_steps(way, group, is_turned) for way in _ways(problem, item)}
        is_needed = can_be_cut(problem, kind, item) and not _might_be_tight(problem, item)
        material.rows.append(Row(shapes, item.count, is_needed))
    for number, stock in _stock_for(problem, kind, items[0]):
        effort.tick("stock {}", number)
        length = group.bound if kind == "spp" else None
        room = _room(problem.for_item(items[0]), kind, stock, length)
        width, height = _in_steps(room, group, is_turned)
        if kind == "spp":  # the most steps in any length below the bound
            height = math.ceil(room[not is_turned] / group.step[not is_turned]) - 1
        is_of_use = any(_fits(problem, kind, item, stock) for item in items)
        material.supplies[number] = Supply(stock, (width, height), is_of_use)
    return material


def kinds_of(material: Material, group: Group) -> list[Kind]:
    kinds: dict[int, Kind] = {}
    for place, (row, number) in enumerate(zip(material.rows, group.kinds, strict=True)):
        first = kinds.get(number, Kind(row.shapes, 0, place))
        require(row.shapes == first.shapes, "rows of one kind have other shapes")
        require(min(map(min, row.shapes)) > 0, "its step is longer than a part")
        kinds[number] = first._replace(copies=first.copies + row.copies * row.is_needed)
    return [kinds[number] for number in sorted(kinds)]
