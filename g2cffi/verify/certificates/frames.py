"""The upper half of the rule "middle": the frames, cut from the whole sheet down."""

from collections.abc import Iterator

import numpy as np

from .light_blocks import OLDER, OWN, LightBlocks
from .ranked import Cells, Pairs, Ranked, pairs_within, run_starts
from .records import COUNTS, VALUE, WEIGHT, Bands, Board, without_twins
from .tables import Array

# Of the free memory, for the frames that wait. The rest is for their parts, and the band at hand.
_WAITING_SHARE = 1 / 6
_LEAST_WAITING = 1 << 20  # bytes; smaller parts would take too many steps


class _Present:
    """Light blocks, by a height at which they are light and their own width."""

    def __init__(self, cells: Cells, board: Board) -> None:
        self.cells = cells
        keys = cells.thickness << 31 | cells.length
        self.order = np.argsort(keys)
        self.keys = keys[self.order]
        self.inside = board.inside[board.places(cells.length, cells.thickness)][self.order]
        lines = np.cumsum(run_starts(self.keys >> 31)) << 32
        best = self.inside - cells.least_loss[self.order]
        self.best_so_far = np.maximum.accumulate(lines + best) - lines

    def fitting(self, rooms: Array, least: Array) -> Pairs:
        """Each room's number, with its blocks of at least a value that makes them light there."""
        asking, at = np.arange(len(rooms)), np.searchsorted(self.keys, rooms, "right") - 1
        while len(asking) and len(self.keys):
            is_in_line = (at >= 0) & (self.keys[at] >> 31 == rooms[asking] >> 31)
            goes_on = is_in_line & (self.best_so_far[at] >= least[asking])
            asking, at = asking[goes_on], at[goes_on]
            for asked, places in self.cells.within(self.order[at], self.inside[at] - least[asking]):
                yield asking[asked], self.cells.items[places]
            at = at - 1


class Frames:
    def __init__(self, light: LightBlocks) -> None:
        self.light, self.board, self.effort = light, light.board, light.effort
        self.present = [
            _Present(cells, self.board) for cells in (light.strips[0], light.side_by_side)
        ]
        self.top = int(self.board.inside[-1])

    def _fill(self, frames: Array, ours: Array, blocks: Array, theirs: Array) -> None:
        a, b, sums = self.light.counts.add(frames, ours, blocks, theirs)
        self.light.weigh(sums[(b[:, 0] <= a[:, 0]) & (b[:, 1] <= a[:, 1])])

    def _fitting(self, rooms: Array, least: Array) -> Ranked:
        """The blocks for each room, where a loss is what a value lacks of `top`."""
        found = [np.stack(pair) for some in self.present for pair in some.fitting(rooms, least)]
        owners, numbers = np.concatenate([np.zeros((2, 0), np.int64), *found], axis=1)
        losses = self.top - self.light.blocks[numbers, VALUE]
        return Ranked(self.effort).add(owners, losses, numbers)

    def _complete(self, frames: Array) -> None:
        """With the light blocks that fit each room and have enough value."""
        blocks, counts = self.light.blocks, self.light.counts
        x, y = self.board.cells(frames)
        rooms, room_of = np.unique(y << 31 | x, return_inverse=True)
        wanted = self.board.needed - frames[:, VALUE]
        least = np.full(len(rooms), wanted.max())
        np.minimum.at(least, room_of, wanted)
        fitting = self._fitting(rooms, least)
        words = blocks[fitting.items, COUNTS]
        used = frames[:, COUNTS] + counts.bias[0]
        for ours, places in fitting.within(room_of, self.top - wanted):
            hopeful = np.flatnonzero((used[ours] + words[places]) & counts.spare[0] == 0)
            self._fill(frames, ours[hopeful], blocks, fitting.items[places[hopeful]])

    def _try_singles(self, frames: Array) -> None:
        singles = self.light.singles
        near = frames[frames[:, WEIGHT] + singles[:, WEIGHT].max() > self.light.capacity]
        if not len(near):
            return
        for number in range(len(singles)):
            self.effort.tick("single parts in {} frames", len(near))
            self._fill(near, np.arange(len(near)), singles, np.full(len(near), number))

    def _cuts(self, frames: Array, axis: int) -> Pairs:
        """Pairs of a frame and a strip that loses at most half of what that frame can spare."""
        board, strips, rooms = self.board, self.light.strips[axis], Cells(self.effort)
        cells = board.cells(frames)
        losses = board.around[board.places(*cells)] - frames[:, VALUE]
        every = rooms.add(
            (cells[axis], cells[1 - axis], 0 * losses), losses, np.arange(len(frames))
        )
        places = board.places(rooms.length, rooms.thickness, axis)
        above = board.around[places].astype(np.int64) - board.needed
        halves = (above + board.inside[places] - rooms.least_loss) >> 1
        for kind in (OWN, OLDER):
            for ours, theirs in self.light.strips_beside(rooms, every, axis, kind, halves):
                cut, across = strips.length[theirs], rooms.thickness[ours]
                budgets = above[ours] + board.inside[board.places(cut, across, axis)]
                budgets += board.inside[board.places(rooms.length[ours] - cut, across, axis)]
                yield from pairs_within((rooms, ours), (strips, theirs), budgets, 2)

    def _inner_frames(self, frames: Array) -> Iterator[Array]:
        for axis in (0, 1):
            for outer, strips in self._cuts(frames, axis):
                a, b, inner = self.light.counts.add(frames, outer, self.light.blocks, strips)
                inner[:, axis], inner[:, 1 - axis] = a[:, axis] - b[:, axis], a[:, 1 - axis]
                inner = inner[(inner[:, axis] > 0) & (b[:, 1 - axis] <= a[:, 1 - axis])]
                self.board.trim_rooms(inner, axis)
                yield inner

    def _settle(self, frames: Array) -> Array:
        """Fills each frame's room. Returns those that are open, less their twins."""
        board = self.board
        is_open = frames[:, VALUE] + board.light[board.places(*board.cells(frames))] > board.needed
        if not is_open.all():
            self._complete(frames[~is_open])
        kept = without_twins(board, frames[is_open], frames[:0], -1)
        self._try_singles(kept)
        return kept

    def _walk(self, waiting: Bands, most_bytes: float) -> None:
        """Follows these frames to the end. No frame depends on another but to be dropped as its
        twin, so when too many wait, some are followed as a part of their own. That costs time for
        the twins that lie in two parts."""
        while waiting.waiting:
            band = max(waiting.waiting)
            self.effort.tick("frames, with {} bands to go", band)
            kept = self._settle(waiting.pop(band))
            if len(kept) == 0:
                continue
            for inner in self._inner_frames(kept):
                waiting.put(inner, *self.board.cells(inner))
                if waiting.bytes > max(most_bytes, _LEAST_WAITING):
                    self._walk(waiting.lower_half(), most_bytes * 2 / 3)

    def build(self) -> None:
        board, waiting = self.board, Bands(self.board, self.effort)
        bare = np.zeros_like(self.light.singles[:1])
        bare[0, :WEIGHT] = board.sheet
        for axis in (0, 1):
            board.trim_rooms(bare, axis)
        waiting.put(bare, *board.cells(bare))
        self._walk(waiting, _WAITING_SHARE * self.effort.free_bytes())
