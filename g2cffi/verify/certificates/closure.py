"""The knapsack rule: every block that could be part of a sheet above the capacity, and none is.

A block is one part, or two blocks side by side or on top of each other. Suppose that a pattern
weighs more than the capacity. Then each of its blocks passes the tests below, which only ask
whether such a pattern could hold it. A block that is dropped for a twin can be replaced by that
twin in the pattern. So, from its parts up, the whole pattern or one as heavy would be built.
"""

import heapq
from collections.abc import Callable
from itertools import count

import numpy as np

from ...errors import CheckError
from .effort import Effort, whole_type
from .form import SheetProof
from .hints import Grid, Test, tests_of
from .sheet import Sheet, most_weight
from .tables import Array

# The entries of a block. From the last on, there is a value for each test.
_WIDTH, _HEIGHT, _WEIGHT, _VALUES = range(4)

OnHeavy = Callable[[int, Array], None]  # takes a block's weight, and its copies of each scarce part


def _stands_in(twin: list[int], block: list[int]) -> bool:
    """A twin has the same scarce parts."""
    is_within = twin[_WIDTH] <= block[_WIDTH] and twin[_HEIGHT] <= block[_HEIGHT]
    return is_within and twin[_WEIGHT] >= block[_WEIGHT]


class _Closure:
    def __init__(
        self,
        sheet: Sheet,
        capacity: int,
        grid: Grid,
        tests: list[Test],
        effort: Effort,
        on_heavy: OnHeavy,
    ) -> None:
        self.on_heavy = on_heavy
        self.sheet, self.capacity, self.effort = sheet, capacity, effort
        self.grid, self.tests = grid, tests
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
        if block[_WEIGHT] > self.capacity:
            self.on_heavy(block[_WEIGHT], np.frombuffer(copies, self.limits.dtype))
        twins = self.twins.setdefault(copies, [])
        if not any(_stands_in(twin, block) for twin in twins):
            self.effort.reserve(400 + 40 * len(block) + len(copies))
            twins.append(block)
            heapq.heappush(
                self.waiting, (block[_WIDTH] + block[_HEIGHT], next(self.order), block, copies)
            )

    def _is_worth_keeping(self, block: list[int], copies: Array) -> bool:
        """Any other part lies beside the block or above it, in the area that it leaves."""
        (width, height, weight), sheet = block[:_VALUES], self.sheet
        if any(t is not block and _stands_in(t, block) for t in self.twins[copies.tobytes()]):
            return False
        beside, above = sheet.width - width, sheet.height - height
        rest = (
            (part, left)
            for part, left in zip(sheet.parts, (self.limits - copies).tolist(), strict=True)
            if left and any(w <= beside or h <= above for w, h in part.shapes)
        )
        area = sheet.width * sheet.height - width * height
        return weight + most_weight(area, rest) > self.capacity

    def _keep(self, block: list[int], copies: Array) -> None:
        if self.kept == len(self.copies):
            more = self.kept + 256
            self.effort.reserve(3 * more * (8 * len(block) + copies.nbytes))
            self.blocks = np.pad(self.blocks, ((0, 0), (0, more)))
            self.copies = np.pad(self.copies, ((0, more), (0, 0)))
        self.blocks[:, self.kept], self.copies[self.kept] = block, copies
        self.kept += 1

    def _join_with_all(self, block: list[int], copies: Array, along: int) -> None:
        kept = self.blocks[:, : self.kept]
        others = np.flatnonzero(kept[along] <= self.sheet[:2][along] - block[along])
        sizes = (
            kept[axis][others] + side if axis == along else np.maximum(kept[axis][others], side)
            for axis, side in enumerate(block[:2])
        )
        places = self.grid.places(*sizes)
        for at, test in enumerate(self.tests, _VALUES):
            most = kept[at][others] + test.around.take(places)
            passing = np.flatnonzero(most >= test.needed - block[at])
            others, places = others[passing], places[passing]
        totals = self.copies[others] + copies
        passing = np.flatnonzero((totals <= self.limits).all(axis=1))
        joins = kept[:, others[passing]] + np.array(block)[:, None]
        joins[1 - along] = np.maximum(kept[1 - along, others[passing]], block[1 - along])
        for join, total in zip(joins.T.tolist(), totals[passing], strict=True):
            self.effort.tick("{} blocks kept, {} waiting", self.kept, len(self.waiting))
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


def refuse_heavy(weight: int, _copies: object = None) -> None:
    raise CheckError(f"in any number of stages, a pattern weighs {weight}")


def check_closure(
    sheet: Sheet, proof: SheetProof, effort: Effort, on_heavy: OnHeavy = refuse_heavy
) -> None:
    """Unless `on_heavy` raises, it is told of every pattern above the capacity, or of a twin."""
    grid = Grid(sheet, proof.shrink, effort)
    if (tests := tests_of(sheet, proof, grid, effort)) is not None:
        _Closure(sheet, proof.capacity, grid, tests, effort, on_heavy).run()
