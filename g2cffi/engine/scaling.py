"""Between a problem's exact numbers and the library's integers, for one material at a time."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number, common_denominator, decimal, simplest
from ..model import (
    DIRECTIONS,
    PROFIT_KINDS,
    Problem,
    all_lengths,
    counts_sheets,
    rules_for_bars,
    stacks_of,
)
from ..model.plant import SIDES
from ..model.solution import Cut, Offcut, Placement, Sheet, Unplaced
from . import native

USED_UP = "stock used up"
NOT_FOUND = "the search stopped before it found a place; the stock may be enough"
# In the order of enum g2p_reason.
REASONS = (
    "not chosen",
    "too large: larger than any sheet",
    "the trim: it would fit an untrimmed sheet",
    "the grain: it would fit if it might rotate",
    "the stages: one exact stage cannot free it",
    USED_UP,
    NOT_FOUND,
    "the defects: no room was found for it between them",
    "the least waste: no way was found to cut it without thinner waste",
    "the first strips: none within their limits was found to hold it",
    "the second strips: none within their limits was found to hold it",
    "the number of cuts: no way was found to free it with so few",
    "the plant's rules: no way was found to cut it under them all",
)
NO_STOCK = "no stock of its material"
_OF_BARS = (REASONS[0], "too large: longer than any bar", "the trim: it would fit an untrimmed bar")
_OF_ROLLS = (
    REASONS[0],
    "too large: wider than the roll",
    "the trim: it would fit an untrimmed roll",
)

_ONE_STAGE = (1, True, DIRECTIONS.index("vertical"))  # which is how a bar is cut

Counts = dict[int, int]  # by row of stock, in place of its own count or cost


class Outcome(NamedTuple):
    """The plan for some of a problem's rows."""

    value: Number
    bound: Number
    sheets: list[Sheet]
    unplaced: list[Unplaced]
    depth: int = 0  # enum g2p_depth

    @property
    def lacks_stock(self) -> bool:
        return any(entry.reason in (USED_UP, NOT_FOUND) for entry in self.unplaced)

    @property
    def is_short(self) -> bool:
        """Whether the stock is proved to be too small."""
        return any(entry.reason == USED_UP for entry in self.unplaced)

    @property
    def is_proved(self) -> bool:
        return self.is_short or (self.value == self.bound and not self.lacks_stock)


def joined(outcomes: list[Outcome]) -> Outcome:
    return Outcome(
        sum(outcome.value for outcome in outcomes),
        sum(outcome.bound for outcome in outcomes),
        [sheet for outcome in outcomes for sheet in outcome.sheets],
        [entry for outcome in outcomes for entry in outcome.unplaced],
        max((outcome.depth for outcome in outcomes), default=0),
    )


def length_scale(problem: Problem) -> int:
    """The least factor that makes every length whole."""
    scale = common_denominator(all_lengths(problem))
    if scale > 1 and max(all_lengths(problem)) * scale > limits.MAX_LENGTH:
        raise InputError(
            f"the lengths are too fine: in steps of 1/{str(scale)[:40]}, the longest is above the "
            f"limit of {limits.MAX_LENGTH} steps; round them"
        )
    return scale


def _divider(scale: int) -> Callable[[list[int]], Sequence[Number]]:
    divide = cache(lambda length: simplest(Fraction(length, scale)))
    return (lambda column: column) if scale == 1 else lambda column: list(map(divide, column))


class Part:
    """The rows of a problem that can share sheets, as one call of the library sees them."""

    def __init__(self, problem: Problem, kind: str, rows: list[int], scale: int) -> None:
        self.kind, self.rows, self.scale = kind, rows, scale
        self.items = [problem.items[row] for row in rows]
        self.is_linear = bool(rows) and self.items[0].linear
        own = problem.for_item(self.items[0]) if rows else problem
        self.problem = rules_for_bars(own) if self.is_linear else own
        self.stock_rows = [
            row for row, s in enumerate(problem.stock) if not rows or s.serves(self.items[0])
        ]
        self.stock = [problem.stock[row] for row in self.stock_rows]
        # What one unit of the library's value is worth.
        self.value_unit = self._profit_unit() if kind in PROFIT_KINDS else self._cost_unit()

    @property
    def pieces(self) -> int:
        return sum(item.count for item in self.items)

    def _profit_unit(self) -> Number:
        """Fractions too fine for 64 bits are rounded up to a binary grid: bounds stay valid."""
        denominator = common_denominator(item.profit for item in self.items)
        if denominator == 1 or not self.stock:
            return 1
        area = self.stock[0].width * self.stock[0].height
        total = sum(
            i.profit
            * (min(i.count, area // (i.width * i.height)) if self.kind == "kp" else i.count)
            for i in self.items
        )
        room = Fraction(limits.MAX_PROFIT) / max(total, max(i.profit for i in self.items))
        if denominator <= room:
            return Fraction(1, denominator)
        return Fraction(1, 2 ** max(math.floor(room).bit_length() - 1, 0))

    def _cost_unit(self) -> Number:
        if self.kind == "spp":
            return simplest(Fraction(1, self.scale))
        if self.problem.plant.counts_waste:
            return simplest(Fraction(1, self.scale**2))
        if counts_sheets(self.problem.stock) or not self.stock:
            return 1
        if counts_sheets(self.stock):
            return self.stock[0].cost
        denominator = common_denominator(s.cost for s in self.stock)
        divisor = math.gcd(*(int(s.cost * denominator) for s in self.stock))
        return Fraction(divisor or 1, denominator)

    def to_library(self, value: Number) -> int:
        return math.ceil(value if self.value_unit == 1 else value / Fraction(self.value_unit))

    def from_library(self, value: int) -> Number:
        return simplest(value * self.value_unit)

    def _size(self, width: Number, height: Number) -> tuple[int, int]:
        return int(width * self.scale), int(height * self.scale)

    def _costs(self) -> list[int]:
        if counts_sheets(self.stock) or self.kind != "bpp" or self.problem.plant.counts_waste:
            return [1] * len(self.stock)
        costs = [self.to_library(s.cost) for s in self.stock]
        if max(costs) > limits.MAX_PROFIT:
            raise InputError(
                f"the costs are too fine: above the limit of {limits.MAX_PROFIT} steps"
            )
        return costs

    def request(self, counts: Counts | None = None, costs: Counts | None = None) -> native.Request:
        problem, profitable = self.problem, self.kind in PROFIT_KINDS
        on_hand = [(counts or {}).get(row, problem.stock[row].count) for row in self.stock_rows]
        prices = [costs[row] for row in self.stock_rows] if costs else self._costs()
        stages = problem.stages or 0, problem.exact_stages, DIRECTIONS.index(problem.first_cut)
        request = native.Request(
            items=(
                (
                    *self._size(i.width, i.height),
                    i.count,
                    self.to_library(i.profit) if profitable else 0,
                    problem.may_rotate(i),
                )
                for i in self.items
            ),
            stock=[
                (*self._size(s.width, s.height), native.UNLIMITED if n is None else n, cost)
                for s, n, cost in zip(self.stock, on_hand, prices, strict=True)
            ],
            kerf=int(problem.kerf * self.scale),
            trim=tuple(int(side * self.scale) for side in problem.trim),
            stages=stages,
            is_tight=problem.tight_trim,
        )
        if not (problem.has_plant_rules or self.kind == "mkp"):
            return request
        request = request._replace(
            defects=self._defects(on_hand), stacks=self._stacks(), rules=self._rules()
        )
        is_ruled = request.defects or request.stacks or problem.plant.binds or self.kind == "mkp"
        return request._replace(stages=_ONE_STAGE) if self.is_linear and is_ruled else request

    def _defects(self, on_hand: list[int | None]) -> list[native.Row]:
        return [
            (number, *(int(length * self.scale) for length in defect))
            for number, stock in enumerate(self.stock)
            for defect in (stock.defects if on_hand[number] else ())
        ]

    def _stacks(self) -> list[native.Row]:
        place = {row: number for number, row in enumerate(self.rows)}
        own = ([place[row] for row in rows if row in place] for rows in stacks_of(self.problem))
        return [(row, stack) for stack, rows in enumerate(own, 1) if rows[1:] for row in rows]

    def _rules(self) -> list[tuple[str, int]]:
        plant = self.problem.plant.scaled(self.scale)
        values = {
            "NO_CUTS_THROUGH_DEFECTS": plant.no_cuts_through_defects,
            "MIN_WASTE": plant.min_waste,
            "MIN_FIRST_STRIP": plant.first_strips[0],
            "MAX_FIRST_STRIP": plant.first_strips[1],
            "MIN_SECOND_STRIP": plant.second_strips[0],
            "MAX_SECOND_STRIP": plant.second_strips[1],
            "MAX_FIRST_CUTS": plant.max_first_cuts,
            "MAX_SECOND_CUTS": plant.max_second_cuts,
            "LAST_CUT_PARTS_TWO": plant.last_cut_parts_two,
            "ONE_ROW_PER_STRIP": plant.one_row_per_strip,
            "SOFT_TRIMS": sum(1 << SIDES.index(side) for side in plant.soft_trims),
            "STOCK_IN_ORDER": plant.stock_in_order,
            "COUNT_WASTE": plant.counts_waste,
        }
        return [(name, int(value)) for name, value in values.items() if value]

    def _sheets(self, result: native.Result) -> list[Sheet]:
        """Copies of a layout are one object, so a large order stays small."""
        divide = _divider(self.scale)
        stock_rows, copies, *sizes = result.tables["LAYOUTS"]
        placements: list[list[Placement]] = [[] for _ in copies]
        cuts: list[list[Cut]] = [[] for _ in copies]
        offcuts: list[list[Offcut]] = [[] for _ in copies]
        table = result.tables["PLACEMENTS"]
        for n, item, turned, x, y, w, h in zip(*table[:3], *map(divide, table[3:]), strict=True):
            placements[n].append(Placement(self.rows[item], x, y, w, h, bool(turned)))
        table = result.tables["CUTS"]
        for n, stage, way, at, x, y, w, h in zip(*table[:3], *map(divide, table[3:]), strict=True):
            cuts[n].append(Cut(stage, DIRECTIONS[way], at, x, y, w, h))
        table = result.tables["OFFCUTS"]
        for n, x, y, w, h in zip(*table[:1], *map(divide, table[1:]), strict=True):
            offcuts[n].append(Offcut(x, y, w, h))
        sheets: list[Sheet] = []
        for n, (row, width, height) in enumerate(zip(stock_rows, *map(divide, sizes), strict=True)):
            contents = tuple(placements[n]), tuple(cuts[n]), tuple(offcuts[n])
            sheets += [Sheet(self.stock_rows[row], width, height, *contents)] * copies[n]
        return sheets

    def cost_of(self, stock_row: int) -> Number:
        return 1 if counts_sheets(self.problem.stock) else self.problem.stock[stock_row].cost

    def settings(self, seconds: float) -> dict[str, str]:
        """The library's options for the problem, and for the time."""
        limit = self.problem.strip_limit
        return {
            "problem": self.kind,
            "time_limit": "none" if seconds == math.inf else f"{max(seconds, 0):.6f}",
            "strip_axis": self.problem.strip_axis,
            "strip_limit": "none" if limit is None else str(int(limit * self.scale)),
        }

    def _end_of_roll(self) -> str:
        problem = self.problem
        if problem.strip_limit:
            return USED_UP
        row = sum(i.count * (max(i.cut_size) + problem.kerf) for i in self.items)
        # The roll is long enough for all parts in a row, so only the stages can be in the way.
        if (row + sum(problem.trim) + problem.kerf) * self.scale <= limits.MAX_LENGTH:
            return "the stages: with the first cuts along the roll, they leave no room for it"
        step = decimal(simplest(Fraction(1, self.scale)))
        return f"the limit: a plan takes at most {limits.MAX_LENGTH} steps of {step} from a roll"

    def _reason(self, number: int) -> str:
        own = _OF_BARS if self.is_linear else _OF_ROLLS if self.kind == "spp" else ()
        if own is _OF_ROLLS and number == 1 and self.problem.strip_limit:
            return "too large: larger than the roll"
        if own is _OF_ROLLS and REASONS[number] == USED_UP:
            return self._end_of_roll()
        return own[number] if number < len(own) else REASONS[number]

    def without_stock(self) -> Outcome:
        same_form = any(stock.linear == self.is_linear for stock in self.problem.stock)
        form = "bars" if self.is_linear else "sheets"
        reason = NO_STOCK if same_form else f"no stock: it is cut from {form}, and none are given"
        rows = zip(self.rows, self.items, strict=True)
        return Outcome(0, 0, [], [Unplaced(row, item.count, reason) for row, item in rows])

    def outcome(self, result: native.Result) -> Outcome:
        rows = zip(*result.tables["UNPLACED"], strict=True)
        unplaced = [Unplaced(self.rows[item], n, self._reason(reason)) for item, n, reason in rows]
        value, bound = self.from_library(result.value), self.from_library(result.bound)
        return Outcome(value, bound, self._sheets(result), unplaced, result.depth)
