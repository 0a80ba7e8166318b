"""Blocks and frames as rows of whole numbers, and the cells of the tables that they fall in."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from . import tables
from .effort import Effort, require, whole_type
from .hints import Grid, Test
from .ranked import MOST_LOSS, run_starts
from .sheet import Sheet
from .tables import Array

# A row starts with the width and height of a block, or of a frame's room. From COUNTS on, it holds
# the numbers of scarce parts. AXIS is that of a block's last join.
WEIGHT, VALUE, AXIS, COUNTS = range(2, 6)
SINGLE = 2
_BITS_IN_A_WORD = 62
_COPIES_OF_A_BAND = 4  # about so many are held while it is sorted and sifted


class Counts:
    """Several numbers to a word, each with a spare bit that `bias` sets if it is too high."""

    def __init__(self, sheet: Sheet) -> None:
        self.units: dict[int, tuple[int, int]] = {}  # by part: a word, and what one copy adds
        bias, spare, shift = [0], [0], 0
        for number, part in enumerate(sheet.parts):
            if not part.is_scarce:
                continue
            bits = part.copies.bit_length()
            require(bits < _BITS_IN_A_WORD, "its numbers are too large to be checked")
            if shift + bits >= _BITS_IN_A_WORD:
                bias, spare, shift = [*bias, 0], [*spare, 0], 0
            self.units[number] = len(bias) - 1, 1 << shift
            bias[-1] |= (2**bits - 1 - part.copies) << shift
            spare[-1] |= 1 << bits + shift
            shift += bits + 1
        self.bias, self.spare = np.array(bias, np.int64), np.array(spare, np.int64)

    def of_one(self, number: int) -> list[int]:
        word, unit = self.units.get(number, (0, 0))
        return [unit if at == word else 0 for at in range(len(self.bias))]

    def add(
        self, left: Array, ours: Array, right: Array, theirs: Array
    ) -> tuple[Array, Array, Array]:
        """Of the pairs of rows whose parts can be had together: the two rows, and their sum."""
        first = left[ours, COUNTS] + right[theirs, COUNTS] + self.bias[0]
        hopeful = np.flatnonzero(first & self.spare[0] == 0)
        a, b = left.take(ours[hopeful], axis=0), right.take(theirs[hopeful], axis=0)
        sums = a + b
        agree = ~((sums[:, COUNTS:] + self.bias) & self.spare).any(axis=1)
        return a[agree], b[agree], sums[agree]


class Board:
    """The tables, by cell. A cell is a shrunk size."""

    def __init__(self, sheet: Sheet, grid: Grid, test: Test, effort: Effort) -> None:
        require(all(w and h for w, h, _ in grid.shapes), "a part shrinks to nothing")
        require(int(test.inside[-1, -1]) <= MOST_LOSS, "its numbers are too large to be checked")
        whole_type(max(sheet.width, sheet.height, sum(p.weight * p.copies for p in sheet.parts)))
        self.grid, self.needed = grid, test.needed
        self.sheet, self.spans = (sheet.width, sheet.height), grid.shrunk(sheet.width, sheet.height)
        self.inside, self.around = test.inside.ravel(), test.around.ravel()
        effort.reserve(20 * len(self.inside))
        self.light = (self.inside.astype(np.int64) - self.around + self.needed + 1) >> 1
        self.row_start = grid.points.row_within * (self.spans[0] + 1)
        self.least_side = min(min(w, h) for w, h, _ in grid.shapes)
        # Where nothing shrinks, a block's sides are sums of the parts' sides.
        self.sides = [
            np.flatnonzero(tables.sums_of(self._steps(axis), span, effort))
            for axis, span in enumerate(self.spans)
        ]

    def _steps(self, axis: int) -> set[int]:
        return {s[axis] for s in self.grid.shapes} if self.grid.shrink[axis] == 1 else {1}

    def cells(self, rows: Array) -> tuple[Array, Array]:
        return self.grid.shrunk(rows[:, 0], rows[:, 1])

    def places(self, length: Array, thickness: Array, axis: int = 0) -> Array:
        """Of cells, in the tables. The length is along the axis."""
        x, y = (thickness, length) if axis else (length, thickness)
        places: Array = self.row_start[y] + x
        return places

    def trim_rooms(self, frames: Array, axis: int) -> None:
        """No block is longer than the longest sum of sides that fits."""
        if self.grid.shrink[axis] == 1:
            sides = self.sides[axis]
            frames[:, axis] = sides[np.searchsorted(sides, frames[:, axis], "right") - 1]


class Bands:
    """Rows that wait, by the sum of their cell's sides. A join or a cut changes that sum by at
    least the least side of a part, so nothing depends on its own band."""

    def __init__(self, board: Board, effort: Effort) -> None:
        self.board, self.width, self.effort = board, board.least_side, effort
        self.count = sum(board.spans) // self.width + 1
        self.waiting: defaultdict[int, list[Array]] = defaultdict(list)
        self.bytes = 0

    def _grow(self, size: int) -> None:
        self.effort.reserve(size)
        self.bytes += size

    def put(self, rows: Array, x: Array, y: Array) -> None:
        self._grow(rows.nbytes)
        bands = (x + y) // self.width
        order = np.argsort(bands.astype(np.min_scalar_type(self.count)), kind="stable")
        rows, bands = rows.take(order, axis=0), bands[order]
        firsts = np.flatnonzero(run_starts(bands))
        for band, part in zip(bands[firsts].tolist(), np.split(rows, firsts)[1:], strict=True):
            self.waiting[band].append(part.copy())

    def pop(self, band: int) -> Array:
        rows = np.concatenate(self.waiting.pop(band))
        self._grow(-rows.nbytes)
        self.effort.require_free(_COPIES_OF_A_BAND * rows.nbytes)
        return rows

    def lower_half(self) -> "Bands":
        """Gives up its lowest bands, with at least half of its rows."""
        lower = Bands(self.board, self.effort)
        while lower.bytes < self.bytes:
            band = min(self.waiting)
            lower.waiting[band] = self.waiting.pop(band)
            size = sum(rows.nbytes for rows in lower.waiting[band])
            lower.bytes += size
            self.bytes -= size
        return lower


def _rivals(hashes: Array, x: Array, y: Array) -> Iterator[Array]:
    """For each of the sorted rows, earlier ones that may well stand in for it."""
    places, is_first = np.arange(len(x)), run_starts(hashes)
    yield np.maximum.accumulate(places * (is_first | run_starts(x) | run_starts(y)))
    height = y - (np.cumsum(is_first) << 32)  # so that each run starts lower than all before it
    yield np.maximum.accumulate(places * run_starts(np.minimum.accumulate(height)))


def without_twins(board: Board, rows: Array, kept: Array, sign: int) -> Array:
    """Drops rows for which another, or a kept one, has the same counts and no less weight or value.
    It must be no larger if `sign` is 1, and no smaller if -1. Hashes only suggest rivals."""
    both = np.concatenate([kept, rows])
    hashes: Array = np.zeros(len(both), np.uint64)
    for word in both[:, COUNTS:].T:
        hashes = (hashes ^ word.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(29)
    hashes = (hashes >> np.uint64(1)).astype(np.int64) >> 32
    x, y = (sign * side & 0xFFFF for side in board.cells(both))
    order = np.argsort(-both[:, WEIGHT], kind="stable")
    order = order[np.argsort((hashes << 32 | x << 16 | y)[order], kind="stable")]
    both, stays = both.take(order, axis=0), order >= len(kept)
    for rivals in _rivals(hashes[order], x[order], y[order]):
        own = np.flatnonzero(stays & (rivals < np.arange(len(both))))
        lead = both.take(rivals[own], axis=0) - both.take(own, axis=0)
        fits = (sign * lead[:, :WEIGHT] <= 0).all(axis=1)
        is_as_good = (lead[:, WEIGHT] >= 0) & (lead[:, VALUE] >= 0)
        stays[own[fits & is_as_good & ~lead[:, COUNTS:].any(axis=1)]] = False
    return both[stays]
