"""The rule "middle": no frame from above meets a light block from below in a heavy pattern.

docs/certificates.md has the argument. Here a *loss* is what a block's value lacks of F in some
cell, or a frame's of G. Everything is done in bulk, one band of sizes at a time.
"""

import numpy as np

from ...errors import CheckError
from .effort import Effort
from .form import SheetProof
from .hints import Grid, Test, tests_of
from .ranked import Cells, Pairs, Ranked, pairs_within, run_starts
from .records import AXIS, COUNTS, SINGLE, VALUE, WEIGHT, Bands, Board, Counts, without_twins
from .sheet import Sheet
from .tables import Array

# A block is listed, for each axis, in every cell of its own length in which it is light. The cell
# is of the kind _OWN if the block is as thick.
_OLDER, _OWN = 0, 1
_BYTES_PER_LISTING = 64


class _Meeting:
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
        self.present = Cells(effort)  # all blocks, along x; their loss is what they lack of `top`
        self.top = int(board.inside[-1])

    def _weigh(self, rows: Array) -> None:
        if len(rows) and (most := rows[:, WEIGHT].max()) > self.capacity:
            raise CheckError(f"in any number of stages, a pattern weighs {most}")

    def _offer_blocks(self, waiting: Bands, rows: Array) -> None:
        board = self.board
        rows = rows[(rows[:, 0] <= board.sheet[0]) & (rows[:, 1] <= board.sheet[1])]
        self._weigh(rows)
        rows = rows[rows[:, VALUE] >= board.light[board.places(*board.cells(rows))]]
        waiting.put(rows, *board.cells(rows))

    def _keep(self, rows: Array) -> Array:
        end = self.kept + len(rows)
        if end > len(self.blocks):
            more = end + end // 2 - len(self.blocks)
            self.effort.reserve(more * rows[0].nbytes)
            self.blocks = np.pad(self.blocks, ((0, more), (0, 0)))
        self.blocks[self.kept : end], self.kept = rows, end
        return np.arange(end - len(rows), end)

    def _list(self, numbers: Array, axis: int, listed: Bands) -> None:
        """A listing is a length, a thickness, a kind, a loss and a block's number."""
        board, sides = self.board, self.board.sides[1 - axis]
        cells, values = board.cells(self.blocks[numbers]), self.blocks[numbers, VALUE]
        length, step = cells[axis], np.searchsorted(sides, cells[1 - axis])
        found, kind = [], _OWN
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
            kind = _OLDER
        listings = np.concatenate(found)
        listed.put(listings, listings[:, 0], listings[:, 1])

    def _note_listings(self, listings: Array, axis: int) -> None:
        self.effort.reserve(_BYTES_PER_LISTING * len(listings))
        length, thickness, kind, losses, numbers = listings.T
        if axis == 0:  # band by band, since sorting all at once would take thrice the memory
            lacks = self.top - self.blocks[numbers, VALUE]
            self.present.add((length, thickness, 0 * kind), lacks, numbers)
        own, strips = self.blocks[numbers, AXIS] != axis, self.strips[axis]
        if own.any():
            new = strips.add((length[own], thickness[own], kind[own]), losses[own], numbers[own])
            lines = 2 * strips.thickness[new] + strips.kind[new]
            self.lines[axis].add(lines, strips.least_loss[new], new)

    def _strips_beside(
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
        for kind, asking in ((_OWN, every), (_OLDER, every[rests.kind == _OWN])):
            for ours, theirs in self._strips_beside(rests, asking, axis, kind, margins):
                fit = rests.length[ours] + strips.length[theirs] <= board.spans[axis]
                ours, theirs = ours[fit], theirs[fit]
                added, across = strips.length[theirs], rests.thickness[ours]
                floors = board.light[board.places(rests.length[ours] + added, across, axis)]
                budgets = inside[ours] + board.inside[board.places(added, across, axis)] - floors
                yield from pairs_within((rests, ours), (strips, theirs), budgets)

    def build_light_blocks(self) -> None:
        waiting, *listed = (Bands(self.board, self.effort) for _ in range(3))
        self._offer_blocks(waiting, self.singles)
        latest = self.singles[:0]
        for band in range(waiting.count):
            self.effort.tick("{} light blocks", self.kept)
            if (rows := waiting.take(band)) is not None:
                latest = without_twins(self.board, rows, latest, 1)
                numbers = self._keep(latest)
                if len(latest):
                    for axis in (0, 1):
                        self._list(numbers, axis, listed[axis])
            for axis in (0, 1):
                if (listings := listed[axis].take(band)) is not None:
                    self._note_listings(listings, axis)
                    self._join(waiting, listings, axis)
        assert not any(bands.waiting for bands in (waiting, *listed))

    def _join(self, waiting: Bands, listings: Array, axis: int) -> None:
        for rests, strips in self._joins(listings, axis):
            a, b, joins = self.counts.add(self.blocks, rests, self.blocks, strips)
            joins[:, 1 - axis], joins[:, AXIS] = np.maximum(a[:, 1 - axis], b[:, 1 - axis]), axis
            self._offer_blocks(waiting, joins)

    def _fill(self, frames: Array, ours: Array, blocks: Array, theirs: Array) -> None:
        a, b, sums = self.counts.add(frames, ours, blocks, theirs)
        self._weigh(sums[(b[:, 0] <= a[:, 0]) & (b[:, 1] <= a[:, 1])])

    def _complete(self, frames: Array, present: "_Present") -> None:
        """With the light blocks that fit each room and have enough value."""
        x, y = self.board.cells(frames)
        rooms, room_of = np.unique(y << 31 | x, return_inverse=True)
        wanted = self.board.needed - frames[:, VALUE]
        least = np.full(len(rooms), wanted.max())
        np.minimum.at(least, room_of, wanted)
        fitting = present.fitting(rooms, least)
        words = self.blocks[fitting.items, COUNTS]
        used = frames[:, COUNTS] + self.counts.bias[0]
        for ours, places in fitting.within(room_of, self.top - wanted):
            hopeful = np.flatnonzero((used[ours] + words[places]) & self.counts.spare[0] == 0)
            self._fill(frames, ours[hopeful], self.blocks, fitting.items[places[hopeful]])

    def _try_singles(self, frames: Array) -> None:
        near = frames[frames[:, WEIGHT] + self.singles[:, WEIGHT].max() > self.capacity]
        if not len(near):
            return
        for number in range(len(self.singles)):
            self.effort.tick("single parts in {} frames", len(near))
            self._fill(near, np.arange(len(near)), self.singles, np.full(len(near), number))

    def _cuts(self, frames: Array, axis: int) -> Pairs:
        """Pairs of a frame and a strip that loses at most half of what that frame can spare."""
        board, strips, rooms = self.board, self.strips[axis], Cells(self.effort)
        cells = board.cells(frames)
        losses = board.around[board.places(*cells)] - frames[:, VALUE]
        every = rooms.add(
            (cells[axis], cells[1 - axis], 0 * losses), losses, np.arange(len(frames))
        )
        places = board.places(rooms.length, rooms.thickness, axis)
        above = board.around[places].astype(np.int64) - board.needed
        halves = (above + board.inside[places] - rooms.least_loss) >> 1
        for kind in (_OWN, _OLDER):
            for ours, theirs in self._strips_beside(rooms, every, axis, kind, halves):
                cut, across = strips.length[theirs], rooms.thickness[ours]
                budgets = above[ours] + board.inside[board.places(cut, across, axis)]
                budgets += board.inside[board.places(rooms.length[ours] - cut, across, axis)]
                yield from pairs_within((rooms, ours), (strips, theirs), budgets, 2)

    def _cut(self, waiting: Bands, frames: Array, axis: int) -> None:
        board = self.board
        for outer, strips in self._cuts(frames, axis):
            a, b, inner = self.counts.add(frames, outer, self.blocks, strips)
            inner[:, axis], inner[:, 1 - axis] = a[:, axis] - b[:, axis], a[:, 1 - axis]
            inner = inner[(inner[:, axis] > 0) & (b[:, 1 - axis] <= a[:, 1 - axis])]
            board.trim_rooms(inner, axis)
            waiting.put(inner, *board.cells(inner))

    def build_frames(self) -> None:
        board, waiting = self.board, Bands(self.board, self.effort)
        present = _Present(self.present, self.top, self.blocks[:, VALUE], self.effort)
        bare = np.zeros_like(self.singles[:1])
        bare[0, :WEIGHT] = board.sheet
        for axis in (0, 1):
            board.trim_rooms(bare, axis)
        waiting.put(bare, *board.cells(bare))
        for band in reversed(range(waiting.count)):
            self.effort.tick("frames, with {} bands to go", band)
            if (frames := waiting.take(band)) is None:
                continue
            floors = board.light[board.places(*board.cells(frames))]
            is_kept = frames[:, VALUE] + floors > board.needed
            if not is_kept.all():
                self._complete(frames[~is_kept], present)
            if is_kept.any():
                kept = without_twins(board, frames[is_kept], frames[:0], -1)
                self._try_singles(kept)
                for axis in (0, 1):
                    self._cut(waiting, kept, axis)
        assert not waiting.waiting


class _Present:
    """The light blocks, by a height at which they are light and their own width."""

    def __init__(self, cells: Cells, top: int, values: Array, effort: Effort) -> None:
        self.ranked, self.top, self.values, self.effort = cells.ranked, top, values, effort
        keys = cells.thickness << 31 | cells.length
        self.order = np.argsort(keys)
        self.keys = keys[self.order]
        lines = np.cumsum(run_starts(self.keys >> 31)) << 32
        self.best_so_far = np.maximum.accumulate(lines + top - cells.least_loss[self.order]) - lines

    def fitting(self, rooms: Array, least: Array) -> Ranked:
        """For each room, as a key, the blocks with at least a value that makes them light there."""
        asking, cells = np.arange(len(rooms)), np.searchsorted(self.keys, rooms, "right") - 1
        found = [np.zeros((2, 0), np.int64)]
        while len(asking) and len(self.keys):
            is_in_line = (cells >= 0) & (self.keys[cells] >> 31 == rooms[asking] >> 31)
            goes_on = is_in_line & (self.best_so_far[cells] >= least[asking])
            asking, cells = asking[goes_on], cells[goes_on]
            for asked, places in self.ranked.within(self.order[cells], self.top - least[asking]):
                found.append(np.stack([asking[asked], self.ranked.items[places]]))
            cells = cells - 1
        owners, numbers = np.concatenate(found, axis=1)
        return Ranked(self.effort).add(owners, self.top - self.values[numbers], numbers)


def check_middle(sheet: Sheet, proof: SheetProof, effort: Effort) -> None:
    grid = Grid(sheet, proof.shrink, effort)
    if (tests := tests_of(sheet, proof, grid, effort)) is None:
        return
    meeting = _Meeting(
        sheet, proof.capacity, Board(sheet, grid, tests[0], effort), tests[0], effort
    )
    meeting.build_light_blocks()
    meeting.build_frames()
