"""Shares counted stock out among materials that may all draw on it, such as two thicknesses of oak.

A branch and bound on how many sheets each may take. Solving each by itself, within the caps of a
branch, relaxes that branch: so the bounds add up to a bound, and one shortage rules the branch out.
Where the plans together take too much, one material either takes fewer sheets or is promised them.
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from ..exact import Number
from ..model import counts_sheets
from .materials import Supply
from .scaling import NOT_FOUND, USED_UP, Counts, Outcome, Part, joined

Solve = Callable[[Part, Counts], Outcome]


class _Branch(NamedTuple):
    """By material and row of stock."""

    caps: dict[tuple[Part, int], int]
    promised: Counter[tuple[Part, int]]


def _taken(outcome: Outcome, row: int) -> int:
    return sum(sheet.stock == row for sheet in outcome.sheets)


class Sharing:
    def __init__(self, parts: list[Part], supplies: list[Supply], solve: Solve) -> None:
        self.parts, self.supplies, self.solve = parts, supplies, solve
        self.known: dict[tuple[Part, tuple[tuple[int, int], ...]], Outcome] = {}
        self.best: Outcome | None = None
        self.bound: Number | float = 0  # infinite once the stock is proved to be too small

    def _outcome(self, part: Part, branch: _Branch) -> Outcome:
        counts = {}
        for row, sheets, users in self.supplies:
            if part in users:
                left = sheets - sum(branch.promised[user, row] for user in users if user != part)
                counts[row] = max(min(left, branch.caps.get((part, row), left)), 0)
        key = part, tuple(counts.items())
        if key not in self.known:
            self.known[key] = self.solve(part, counts)
        return self.known[key]

    def _rank(self, outcome: Outcome) -> tuple[Number, Number]:
        items = self.parts[0].problem.items
        left = sum(n * items[row].width * items[row].height for row, n, _ in outcome.unplaced)
        return left, outcome.value

    def _offer(self, outcomes: dict[Part, Outcome]) -> None:
        plan = joined([outcomes[part] for part in self.parts])
        self.best = min(self.best or plan, plan, key=self._rank)

    def _serve_in_turn(self, order: list[Part]) -> None:
        served, outcomes = _Branch({}, Counter()), {}
        for part in order:
            outcomes[part] = outcome = self._outcome(part, served)
            served.promised.update((part, sheet.stock) for sheet in outcome.sheets)
        self._offer(outcomes)

    def _halves(self, branch: _Branch, outcomes: dict[Part, Outcome]) -> list[_Branch]:
        """None if the plans take no more than there is."""
        for row, sheets, users in self.supplies:
            taken = {user: _taken(outcomes[user], row) for user in users}
            if (excess := sum(taken.values()) - sheets) > 0:
                user = max(users, key=lambda one: taken[one] - branch.promised[one, row])
                cap = max(taken[user] - (excess + 1) // 2, branch.promised[user, row])
                more = Counter({(user, row): cap + 1 - branch.promised[user, row]})
                fewer = _Branch(branch.caps | {(user, row): cap}, branch.promised)
                return [fewer, _Branch(branch.caps, branch.promised + more)]
        return []

    @property
    def _value(self) -> Number | float:
        return self.best.value if self.best and not self.best.lacks_stock else math.inf

    @property
    def is_closed(self) -> bool:
        return self.bound >= self._value

    def search(self, may_go_on: Callable[[], bool]) -> None:
        """May be called again, with more time for each solve."""
        self.known = {key: known for key, known in self.known.items() if known.is_proved}
        self._serve_in_turn(self.parts)
        order = count()
        settled: Number | float = math.inf  # the least bound of branches whose plans fit
        queue: list[tuple[Number, int, _Branch]] = [(0, next(order), _Branch({}, Counter()))]
        while queue and queue[0][0] < self._value and (not queue[0][1] or may_go_on()):
            inherited, _, branch = heapq.heappop(queue)
            outcomes = {part: self._outcome(part, branch) for part in self.parts}
            if any(outcome.is_short for outcome in outcomes.values()):
                continue
            bound = max(inherited, sum(outcome.bound for outcome in outcomes.values()))
            if not (halves := self._halves(branch, outcomes)):
                self._offer(outcomes)
                settled = min(settled, bound)
            for half in halves:
                heapq.heappush(queue, (bound, next(order), half))
        self.bound = max(self.bound, min(settled, self._value, *(entry[0] for entry in queue[:1])))
        if self._value == math.inf and may_go_on():
            self._serve_in_turn(self.parts[::-1])

    def _bound_for_placed(self, plan: Outcome) -> Number:
        """Their area, at the best price that any stock offers."""
        stock = self.parts[0].problem.stock
        price = min(
            Fraction(1 if counts_sheets(stock) else s.cost) / (s.width * s.height) for s in stock
        )
        area = sum(p.width * p.height for sheet in plan.sheets for p in sheet.placements)
        return math.floor(area * price)

    def outcome(self) -> Outcome:
        assert self.best
        if not self.best.lacks_stock:
            assert not isinstance(self.bound, float)
            return self.best._replace(bound=self.bound)
        reason = USED_UP if self.bound == math.inf else NOT_FOUND
        unplaced = [
            entry._replace(reason=reason) if entry.reason in (USED_UP, NOT_FOUND) else entry
            for entry in self.best.unplaced
        ]
        return self.best._replace(bound=self._bound_for_placed(self.best), unplaced=unplaced)


def shared_for_profit(parts: list[Part], supplies: list[Supply], solve: Solve) -> Outcome:
    """For mkp. With all the stock to itself, each material bounds its own profit. Those that gain
    the most from a sheet keep their plans, and the others make do with what is left."""
    alone = {part: solve(part, {}) for part in parts}
    left, served = [supply.sheets for supply in supplies], {}
    for part in sorted(
        parts, key=lambda p: -Fraction(alone[p].value) / max(len(alone[p].sheets), 1)
    ):
        own = {n: supply.row for n, supply in enumerate(supplies) if part in supply.users}
        outcome = alone[part]
        if any(_taken(outcome, row) > left[n] for n, row in own.items()):
            outcome = solve(part, {row: left[n] for n, row in own.items()})
        for n, row in own.items():
            left[n] -= _taken(outcome, row)
        served[part] = outcome._replace(bound=alone[part].bound)
    return joined([served[part] for part in parts])
