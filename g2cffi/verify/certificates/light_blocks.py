"""The lower half of the rule "middle": the light blocks, built from the single shapes up."""

from itertools import product

import numpy as np

from ...errors import CheckError
from .effort import Effort
from .hints import Test
from .ranked import Cells, Pairs, Ranked, narrowed, pairs_within
from .records import AXIS, SINGLE, VALUE, WEIGHT, Bands, Board, Counts, without_twins
from .sheet import Sheet
from .tables import Array

# A block is listed, for each axis, in every cell of its own length in which it is light. The cell
# is of the kind OWN if the block is as thick.
OLDER, OWN = 0, 1
_BYTES_PER_LISTING, _BYTES_PER_CELL = 8, 120
# A step's own arrays are several times the size of what it is given.
_BLOCKS_AT_ONCE, _LISTINGS_AT_ONCE = 1 << 15, 1 << 20


class LightBlocks:
    def __init__(
        self, sheet: Sheet, capacity: int, board: Board, test: Test, effort: Effort
    ) -> None:
        self.capacity, self.board, self.effort = capacity, board, effort
        self.counts = Counts(sheet)
        self.singles = np.array(
            [
                [*shape, part.weight, test.values[n], SINGLE, *self.counts.of_one(n)]
                for n, part in enumerate(sheet.parts)
                for shape in part.shapes
            ],
            np.int64,
        )
        self.blocks, self.kept = self.singles[:0], 0
        self.strips = [Cells(effort), Cells(effort)]  # by axis: the blocks not joined along it
        self.lines = [Ranked(effort), Ranked(effort)]  # their cells, by thickness and kind
        self.side_by_side = Cells(effort)  # with strips[0], these are all blocks along x

    def weigh(self, rows: Array) -> None:
        if len(rows) and (most := rows[:, WEIGHT].max()) > self.capacity:
            raise CheckError(f"in any number of stages, a pattern weighs {most}")

    def _offer(self, waiting: Bands, rows: Array) -> None:
        board = self.board
        rows = rows[(rows[:, 0] <= board.sheet[0]) & (rows[:, 1] <= board.sheet[1])]
        self.weigh(rows)
        rows = rows[rows[:, VALUE] >= board.light[board.places(*board.cells(rows))]]
        waiting.put(rows, *board.cells(rows))

    def _keep(self, rows: Array) -> Array:
        end = self.kept + len(rows)
        if end > len(self.blocks):
            more = end + end // 4 - len(self.blocks)
            self.effort.reserve(more * rows[0].nbytes)
            self.blocks = np.pad(self.blocks, ((0, more), (0, 0)))
        self.blocks[self.kept : end], self.kept = rows, end
        return np.arange(end - len(rows), end)

    def _list(self, numbers: Array, axis: int, listed: Bands) -> None:
        """A listing is a length, a thickness, a kind, a loss and a block's number."""
        board, sides = self.board, self.board.sides[1 - axis]
        cells, values = board.cells(self.blocks[numbers]), self.blocks[numbers, VALUE]
        length, step = cells[axis], np.searchsorted(sides, cells[1 - axis])
        found, kind = [], OWN
        while len(numbers):
            self.effort.tick("{} light blocks", self.kept)
            places = board.places(length, sides[step], axis)
            losses, is_light = board.inside[places] - values, values >= board.light[places]
            kinds = np.full(len(step), kind)
            found.append(np.stack([length, sides[step], kinds, losses, numbers], axis=1)[is_light])
            goes_on = is_light & (step + 1 < len(sides))
            numbers, values, length, step = (
                a[goes_on] for a in (numbers, values, length, step + 1)
            )
            kind = OLDER
        listings = np.concatenate(found)
        listed.put(narrowed(listings), listings[:, 0], listings[:, 1])

    def _file(self, cells: Cells, listings: Array) -> Array:
        length, thickness, kind, losses, numbers = listings.T
        new = cells.add((length, thickness, kind), losses, numbers)
        self.effort.reserve(_BYTES_PER_LISTING * len(listings) + _BYTES_PER_CELL * len(new))
        return new

    def _note_listings(self, listings: Array, axis: int) -> None:
        is_strip, strips = self.blocks[listings[:, -1], AXIS] != axis, self.strips[axis]
        if axis == 0 and not is_strip.all():
            self._file(self.side_by_side, listings[~is_strip])
        if is_strip.any():
            new = self._file(strips, listings[is_strip])
            lines = 2 * strips.thickness[new] + strips.kind[new]
            self.lines[axis].add(lines, strips.least_loss[new], new)

    def strips_beside(
        self, cells: Cells, numbers: Array, axis: int, kind: int, most: Array
    ) -> Pairs:
        """Those cells, each with the cells of strips as thick, no longer, and of little loss."""
        line = self.lines[axis]
        for asked, places in line.within(2 * cells.thickness[numbers] + kind, most[numbers]):
            ours, theirs = numbers[asked], line.items[places]
            is_within = self.strips[axis].length[theirs] <= cells.length[ours]
            yield ours[is_within], theirs[is_within]

    def _joins(self, listings: Array, axis: int) -> Pairs:
        """Pairs of blocks whose join may be light, with at least one as thick as their cells."""
        board, strips, rests = self.board, self.strips[axis], Cells(self.effort)
        length, thickness, kinds, losses, numbers = listings.T
        every = rests.add((length, thickness, kinds), losses, numbers)
        places = board.places(rests.length, rests.thickness, axis)
        inside = board.inside[places].astype(np.int64)
        # The floor of a join is at least that of one part plus the other's F.
        margins = inside - rests.least_loss - board.light[places]
        for kind, asking in ((OWN, every), (OLDER, every[rests.kind == OWN])):
            for ours, theirs in self.strips_beside(rests, asking, axis, kind, margins):
                fit = rests.length[ours] + strips.length[theirs] <= board.spans[axis]
                ours, theirs = ours[fit], theirs[fit]
                added, across = strips.length[theirs], rests.thickness[ours]
                floors = board.light[board.places(rests.length[ours] + added, across, axis)]
                budgets = inside[ours] + board.inside[board.places(added, across, axis)] - floors
                yield from pairs_within((rests, ours), (strips, theirs), budgets)

    def _join(self, waiting: Bands, listings: Array, axis: int) -> None:
        for rests, strips in self._joins(listings, axis):
            a, b, joins = self.counts.add(self.blocks, rests, self.blocks, strips)
            joins[:, 1 - axis], joins[:, AXIS] = np.maximum(a[:, 1 - axis], b[:, 1 - axis]), axis
            self._offer(waiting, joins)

    def _settle(self, waiting: Bands, listings: Array, axis: int) -> None:
        """Only listings of one thickness are joined, so a band can be shared out by that."""
        count = len(listings) // _LISTINGS_AT_ONCE + 1
        share_of = listings[:, 1] % count
        for share in np.unique(share_of):
            own = listings[share_of == share].astype(np.int64)
            self._note_listings(own, axis)
            self._join(waiting, own, axis)

    def build(self) -> None:
        waiting, *listed = (Bands(self.board, self.effort) for _ in range(3))
        self._offer(waiting, self.singles)
        latest = self.singles[:0]
        for band in range(waiting.count):
            self.effort.tick("{} light blocks", self.kept)
            if band in waiting.waiting:
                latest = without_twins(self.board, waiting.pop(band), latest, 1)
                numbers = self._keep(latest)
                for first, axis in product(range(0, len(numbers), _BLOCKS_AT_ONCE), (0, 1)):
                    self._list(numbers[first : first + _BLOCKS_AT_ONCE], axis, listed[axis])
            for axis in (0, 1):
                if band in listed[axis].waiting:
                    self._settle(waiting, listed[axis].pop(band), axis)
        assert not any(bands.waiting for bands in (waiting, *listed))
