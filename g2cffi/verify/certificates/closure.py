"""The knapsack rule: every block that could be part of a sheet above the capacity, and none is.

A block is one part, or two blocks side by side or on top of each other. Suppose that a pattern
weighs more than the capacity. Then each of its blocks passes the tests below, which only ask
whether such a pattern could hold it. A block that is dropped for a twin can be replaced by that
twin in the pattern. So, from its parts up, the whole pattern or one as heavy would be built.
"""

import heapq
import math
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from . import tables
from .effort import Effort, require, whole_type
from .form import SheetProof
from .sheet import Sheet, most_weight
from .tables import Array

_WIDTH, _HEIGHT, _WEIGHT, _VALUES = range(
    4
)  # the entries of a block; a value for each test follows


class Test(NamedTuple):
    """A scaled weight is at most its part's value plus a surplus, and a pattern has at most the
    surplus of all copies. So one above the capacity has at least the `needed` value, of which what
    lies around a block has at most G."""

    values: list[int]  # by part
    needed: int
    around: Array  # G, by row and column
    rows: Array  # by a block's height
    columns: Array  # by its width


def _shrunk(side: int, factor: Fraction, effort: Effort) -> Array:
    """By length. Rounded down, lengths that fitted in a row still do."""
    require(factor <= 1, "a table cannot be finer than the step")
    whole_type(max(side * factor.numerator, factor.denominator))
    effort.reserve(24 * (side + 1))
    return np.arange(side + 1, dtype=np.int64) * factor.numerator // factor.denominator


def _tests(sheet: Sheet, proof: SheetProof, effort: Effort) -> list[Test] | None:
    """None if one of them rules out the whole sheet."""
    columns, heights = map(_shrunk, sheet[:2], proof.shrink, [effort] * 2)
    shapes = [
        (int(columns[w]), int(heights[h]), n)
        for n, p in enumerate(sheet.parts)
        for w, h in p.shapes
    ]
    grid = tables.grid_of(int(columns[-1]), int(heights[-1]), {h for _, h, _ in shapes}, effort)
    tests, rows = [], grid.row_within[heights]
    for table in proof.tables:
        values = [table.values[part.place] for part in sheet.parts]
        scaled = (math.ceil(part.weight * table.scale) for part in sheet.parts)
        surplus = sum(
            max(s - v, 0) * p.copies for s, v, p in zip(scaled, values, sheet.parts, strict=True)
        )
        needed = math.ceil((proof.capacity + 1) * table.scale) - surplus
        within = tables.inside(grid, [(w, h, values[n]) for w, h, n in shapes if values[n]], effort)
        if int(within.values[-1, -1]) < needed:
            return None
        tests.append(
            Test(values, max(needed, 0), tables.around(grid, within, effort), rows, columns)
        )
    return tests


class _Closure:
    def __init__(self, sheet: Sheet, capacity: int, tests: list[Test], effort: Effort) -> None:
        self.sheet, self.capacity, self.tests, self.effort = sheet, capacity, tests, effort
        # No block holds more than all copies; its values are at most F, which has been checked.
        whole_type(max(sheet.width, sheet.height, sum(p.weight * p.copies for p in sheet.parts)))
        self.limits = np.array(
            [p.copies for p in sheet.parts], whole_type(max(p.copies for p in sheet.parts))
        )
        self.kept = 0
        self.blocks = np.zeros((_VALUES + len(tests), 0), np.int64)  # a column for each
        self.copies = np.zeros((0, len(sheet.parts)), self.limits.dtype)  # of scarce parts only
        self.twins: dict[bytes, list[list[int]]] = {}  # the blocks with the same such copies
        self.waiting: list[tuple[int, int, list[int], bytes]] = []  # a heap, the smallest first
        self.order = count()

    def offer(self, block: list[int], copies: bytes) -> None:
        """A twin has the same scarce parts, is no larger, and is no lighter."""
        width, height, weight = block[:_VALUES]
        require(
            weight <= self.capacity, f"a pattern weighs {weight}, with cuts in any number of stages"
        )
        twins = self.twins.setdefault(copies, [])
        if not any(
            t[_WIDTH] <= width and t[_HEIGHT] <= height and t[_WEIGHT] >= weight for t in twins
        ):
            self.effort.reserve(400 + 40 * len(block) + len(copies))
            twins.append(block)
            heapq.heappush(self.waiting, (width + height, next(self.order), block, copies))

    def _is_worth_keeping(self, block: list[int], copies: Array) -> bool:
        """Any other part lies beside the block or above it, in the area that it leaves."""
        (width, height, weight), sheet = block[:_VALUES], self.sheet
        twins = (t for t in self.twins[copies.tobytes()] if t is not block)
        if any(t[_WIDTH] <= width and t[_HEIGHT] <= height and t[_WEIGHT] >= weight for t in twins):
            return False
        beside, above = sheet.width - width, sheet.height - height
        rest = (
            (part, left)
            for part, left in zip(sheet.parts, (self.limits - copies).tolist(), strict=True)
            if left and any(w <= beside or h <= above for w, h in part.shapes)
        )
        return (
            weight + most_weight(sheet.width * sheet.height - width * height, rest) > self.capacity
        )

    def _keep(self, block: list[int], copies: Array) -> None:
        if self.kept == len(self.copies):
            more = self.kept + 256
            self.effort.reserve(3 * more * (8 * len(block) + copies.nbytes))
            self.blocks = np.pad(self.blocks, ((0, 0), (0, more)))
            self.copies = np.pad(self.copies, ((0, more), (0, 0)))
        self.blocks[:, self.kept], self.copies[self.kept] = block, copies
        self.kept += 1

    def _join_with_all(self, block: list[int], copies: Array, along: int) -> None:
        across, kept = 1 - along, self.blocks[:, : self.kept]
        others = np.flatnonzero(kept[along] <= self.sheet[:2][along] - block[along])
        sizes = {
            along: kept[along][others] + block[along],
            across: np.maximum(kept[across][others], block[across]),
        }
        for at, test in enumerate(self.tests, _VALUES):
            places = test.rows[sizes[_HEIGHT]] * test.around.shape[1] + test.columns[sizes[_WIDTH]]
            passing = np.flatnonzero(
                kept[at][others] + test.around.take(places) >= test.needed - block[at]
            )
            others, sizes = others[passing], {axis: side[passing] for axis, side in sizes.items()}
        totals = self.copies[others] + copies
        passing = np.flatnonzero((totals <= self.limits).all(axis=1))
        joins = kept[:, others[passing]] + np.array(block)[:, None]
        joins[across] = sizes[across][passing]
        for join, total in zip(joins.T.tolist(), totals[passing], strict=True):
            self.offer(join, total.tobytes())

    def run(self) -> None:
        for number, part in enumerate(self.sheet.parts):
            copies = np.zeros_like(self.limits)
            copies[number] = part.is_scarce
            for shape in part.shapes:
                self.offer(
                    [*shape, part.weight, *(t.values[number] for t in self.tests)], copies.tobytes()
                )
        while self.waiting:
            self.effort.tick("{} blocks kept, {} waiting", self.kept, len(self.waiting))
            *_, block, packed = heapq.heappop(self.waiting)
            copies = np.frombuffer(packed, self.limits.dtype)
            if self._is_worth_keeping(block, copies):
                self._keep(block, copies)
                self._join_with_all(block, copies, _WIDTH)
                self._join_with_all(block, copies, _HEIGHT)


def check_closure(sheet: Sheet, proof: SheetProof, effort: Effort) -> None:
    if (tests := _tests(sheet, proof, effort)) is not None:
        _Closure(sheet, proof.capacity, tests, effort).run()
