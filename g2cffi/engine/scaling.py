"""Between a problem's exact numbers and the library's integers."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import Number, common_denominator, simplest
from ..model import (
    DIRECTIONS,
    PROFIT_KINDS,
    Item,
    Problem,
    Stock,
    all_lengths,
    counts_sheets,
    matched_groups,
    name_key,
    stacks_of,
)
from ..model.problem import cost_by_area, count_for, value_of
from ..model.rules import MATERIAL_RULES, RULES, SIDES, Kind, Rule
from ..model.solution import weighs_time
from . import native
from .materials import rows_by_material, stock_rows

_OFFCUT_SHARE = Fraction(9, 10)
_NEXT_TO_NOTHING = Fraction(1, 10**6)  # the cost of stock that is all free, beside the saw's


def length_scale(problem: Problem, others: Iterable[Number] = ()) -> int:
    """The least factor that makes every length whole."""
    scale = math.lcm(common_denominator(all_lengths(problem)), common_denominator(others))
    if scale > 1 and max(all_lengths(problem)) * scale > limits.MAX_LENGTH:
        raise InputError(
            f"the lengths are too fine: in steps of 1/{str(scale)[:40]}, the longest is above the "
            f"limit of {limits.MAX_LENGTH} steps; round them"
        )
    return scale


def _as_integers(rule: Rule, value: Any, scale: int) -> native.Row:
    if rule.kind is Kind.DIRECTION:
        return (DIRECTIONS.index(value),)
    if rule.kind is Kind.SOME_SIDES:
        return (sum(1 << SIDES.index(side) for side in value),)
    if rule.kind is Kind.TIMES:
        return tuple(math.ceil(1000 * seconds) for seconds in value or ())
    scaled = rule.with_lengths(value, lambda length: length * scale)
    return tuple(int(one or 0) for one in (scaled if isinstance(scaled, tuple) else [scaled]))


def _worthless_rows(problem: Problem) -> set[int]:
    """Those that a knapsack never gains by. A stack may need one, and a group goes as a whole."""
    rows = {row for row, item in enumerate(problem.items) if item.profit < 0}
    if not rows:
        return rows
    for group in matched_groups(problem):
        is_worthless = (
            sum(problem.items[row].count * problem.items[row].profit for row in group) < 0
        )
        rows = rows | set(group) if is_worthless else rows - set(group)
    for stack in stacks_of(problem):
        gainful = [row for row in stack if problem.items[row].profit >= 0]
        rows -= {row for row in stack if gainful and row < gainful[-1]}
    return rows


class ScaledProblem:
    """A problem as the library sees it. A banded part is its size to saw, and a part that must be
    turned is turned already. With `only`, it has just those rows, which are of one material."""

    def __init__(
        self,
        problem: Problem,
        kind: str,
        *,
        only: list[int] | None = None,
        scale: int | None = None,
    ) -> None:
        self.problem, self.kind, self.is_partial = problem, kind, only is not None
        self.materials = rows_by_material(problem, kind) if only is None else [only]
        self.scale = scale or length_scale(problem)
        self.samples = [problem.items[rows[0]] for rows in self.materials]
        self.stock_rows = stock_rows(problem, self.samples)
        # The problem's row for each of the library's. Their order is that of stacks and groups.
        self.rows = sorted(row for rows in self.materials for row in rows)
        self.worthless = _worthless_rows(problem) if kind in PROFIT_KINDS else set()
        # What one unit of the library's value is worth.
        self.value_unit = self._profit_unit() if kind in PROFIT_KINDS else self._cost_unit()

    def _most_copies(self, item: Item) -> Number:
        if self.kind != "kp":
            return item.most_wanted
        area = self.problem.stock[self.stock_rows[0].row].area
        return min(item.most_wanted, area // math.prod(item.cut_size))

    def _profit_unit(self) -> Number:
        """Fractions too fine for 64 bits are rounded up to a binary grid: bounds stay valid."""
        items = [item for row in self.rows if (item := self.problem.items[row]).profit > 0]
        denominator = common_denominator(item.profit for item in items)
        if denominator == 1:
            return 1
        total = sum(item.profit * self._most_copies(item) for item in items)
        room = Fraction(limits.MAX_PROFIT) / max(total, *(item.profit for item in items))
        if denominator <= room:
            return Fraction(1, denominator)
        return Fraction(1, 2 ** max(math.floor(room).bit_length() - 1, 0))

    def _cost(self, stock: Stock) -> Number:
        """Beside the saw's time, an offcut that costs just its area would always lose to a new
        board, which takes fewer cycles, and the rack would only grow. A bound on these lower costs
        holds for the real ones too."""
        is_priced_by_area = stock.offcut and stock.cost == cost_by_area(self.problem, stock)
        if is_priced_by_area and weighs_time(self.problem, self.kind) and not self.is_partial:
            return stock.cost * _OFFCUT_SHARE
        return stock.cost

    def _has_costs(self) -> bool:
        """Otherwise the library counts sheets, or has no use for costs."""
        stock = (self.problem.stock[offer.row] for offer in self.stock_rows)
        is_alike = len({(row.width, row.height, row.cost) for row in stock}) == 1
        return self.kind == "bpp" and not (is_alike or self.problem.plant.counts_waste)

    def _cost_unit(self) -> Number:
        if self.kind == "spp":
            return simplest(Fraction(1, self.scale))
        if self.problem.plant.counts_waste:
            return simplest(Fraction(1, self.scale**2))
        if counts_sheets(self.problem.stock):
            return 1
        costs = {self._cost(self.problem.stock[offer.row]) for offer in self.stock_rows}
        if not self._has_costs():
            return min(costs)
        denominator = common_denominator(costs)
        divisor = math.gcd(*(int(cost * denominator) for cost in costs))
        return simplest(Fraction(divisor or 1, denominator))

    def to_library(self, value: Number) -> int:
        return math.ceil(value if self.value_unit == 1 else value / Fraction(self.value_unit))

    def from_library(self, value: int) -> Number:
        return simplest(value * self.value_unit)

    def whole(self, *lengths: Number) -> native.Row:
        return tuple([int(length * self.scale) for length in lengths])

    def _items(self) -> Iterator[native.Row]:
        problem, scale, has_profits = self.problem, self.scale, self.kind in PROFIT_KINDS
        for row in self.rows:
            item = problem.items[row]
            width, height = reversed(item.cut_size) if item.turned else item.cut_size
            count = 0 if row in self.worthless else count_for(item, self.kind)
            profit = max(self.to_library(item.profit), 0) if has_profits else 0
            yield int(width * scale), int(height * scale), count, profit, problem.may_rotate(item)

    def _stock(self) -> Iterator[native.Row]:
        has_costs, scaled = self._has_costs(), {}
        for row in {offer.row for offer in self.stock_rows}:
            stock = self.problem.stock[row]
            cost = self.to_library(self._cost(stock)) if has_costs else 1
            if cost > limits.MAX_PROFIT:
                cause = f"above the limit of {limits.MAX_PROFIT} steps"
                raise InputError(f"the costs are too fine: {cause}")
            count = native.UNLIMITED if stock.count is None else stock.count
            scaled[row] = (*self.whole(stock.width, stock.height), count, cost)
        return (scaled[offer.row] for offer in self.stock_rows)

    def _rules(self) -> Iterator[native.Calls]:
        arguments: dict[str, native.Row] = {}
        for rule in RULES.values():
            if rule.setter or rule.codes:
                is_model = rule.kind is Kind.TIMES
                value = self.problem.plant.time_model if is_model else value_of(rule, self.problem)
                values = _as_integers(rule, value, self.scale)
            if rule.setter:
                arguments[rule.setter] = (*arguments.get(rule.setter, ()), *values)
            elif rule.codes and any(values):
                yield "set_rule", list(zip(map(native.constant, rule.codes), values, strict=True))
        for setter, values in arguments.items():
            yield setter, [values]

    def _saw_rate(self) -> Iterator[native.Row]:
        """As a cost in the library's units, for a number of seconds."""
        rate, stock = self.problem.plant.saw_rate, self.problem.stock
        if not (rate and weighs_time(self.problem, self.kind)):
            return
        rows = [stock[offer.row] for offer in self.stock_rows]
        unpriced = (row for row in rows if row.price is None and row.count != 0)
        if any(row.linear or self.problem.plant.area_cost is None for row in unpriced):
            raise InputError(
                "the saw's rate is weighed against the cost of stock, but some stock has no price; "
                "give it one, or give --area-cost"
            )
        unit = self.value_unit if self._has_costs() else rows[0].cost or _NEXT_TO_NOTHING
        each_second = Fraction(rate) / 3600 / unit
        seconds = min(max(int(limits.MAX_PROFIT / (each_second + 1)), 1), 10**15)
        yield min(math.ceil(each_second * seconds), limits.MAX_PROFIT), seconds

    def _own_rules(self, number: int, own: Problem) -> Iterator[native.Row]:
        if own.plant is self.problem.plant:
            return
        for rule in (rule for rule in MATERIAL_RULES if rule.codes):
            (value,) = _as_integers(rule, value_of(rule, own), self.scale)
            yield number, native.constant(rule.codes[0]), value

    def _ranges_and_orders(self) -> Iterator[native.Calls]:
        items = list(enumerate(self.problem.items[row] for row in self.rows))
        if self.kind == "bpp":
            extras = ((place, item.most_wanted - item.fewest) for place, item in items)
            yield "set_extra", (extra for extra in extras if extra[1])
        numbers: dict[str, int] = {}
        yield (
            "set_order",
            [
                (place, numbers.setdefault(name_key(item.order), len(numbers) + 1))
                for place, item in items
                if item.order
            ],
        )

    def _materials(self, place_of: dict[int, int]) -> Iterator[native.Calls]:
        for number, (rows, sample) in enumerate(zip(self.materials, self.samples, strict=True)):
            own = self.problem.for_item(sample)
            if number:
                yield "set_material", [(place_of[row], number) for row in rows]
            if own.kerf != self.problem.kerf:
                yield "set_material_kerf", [(number, *self.whole(own.kerf))]
            if own.trim != self.problem.trim:
                yield "set_material_trim", [(number, *self.whole(*own.trim))]
            yield "set_material_rule", self._own_rules(number, own)
            if sample.linear:
                yield "set_bars", [(number, True)]
        offers = enumerate(self.stock_rows)
        yield "offer_stock", ((place, user) for place, offer in offers for user in offer.users)

    def _defects(self) -> Iterator[native.Row]:
        for place, offer in enumerate(self.stock_rows):
            stock = self.problem.stock[offer.row]
            if stock.count:
                yield from ((place, *self.whole(*defect)) for defect in stock.defects)

    def _stacks_and_groups(self, place_of: dict[int, int]) -> Iterator[native.Calls]:
        for number, rows in enumerate(stacks_of(self.problem), 1):
            yield "set_stack", [(place_of[row], number) for row in rows]
        for number, rows in enumerate(matched_groups(self.problem), 1):
            direction = "horizontal" if self.problem.items[rows[0]].turned else "vertical"
            yield (
                "set_group",
                [(place_of[row], number, DIRECTIONS.index(direction)) for row in rows],
            )

    def places(self) -> dict[int, int]:
        """The library's row for each of the problem's."""
        return {row: place for place, row in enumerate(self.rows)}

    def calls(self) -> Iterator[native.Calls]:
        """That describe it to the library."""
        place_of = self.places()
        yield "add_item", self._items()
        yield "add_stock", self._stock()
        yield from self._rules()
        yield from self._materials(place_of)
        yield "add_defect", self._defects()
        if not self.is_partial:
            yield from self._stacks_and_groups(place_of)
            yield from self._ranges_and_orders()
            yield "set_saw_rate", self._saw_rate()

    def settings(self, seconds: float | None) -> dict[str, str]:
        """The library's options for the problem, and for the time."""
        limit = self.problem.strip_limit
        return {
            "problem": self.kind,
            "time_limit": "none" if seconds is None else f"{max(seconds, 0):.6f}",
            "strip_axis": self.problem.strip_axis,
            "strip_limit": "none" if limit is None else str(int(limit * self.scale)),
        }

    def threshold(self, profit: Number) -> int:
        return min(max(self.to_library(profit), 0), limits.MAX_TOTAL)
