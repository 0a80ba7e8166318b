"""Pairs from two lists, found in bulk: those whose losses together stay within a budget."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .effort import Effort, require
from .tables import Array

MOST_LOSS = 2**31 - 1
_AT_ONCE = 1 << 16  # pairs; so that the arrays of one step stay in the processor's cache

Pairs = Iterator[tuple[Array, Array]]


def run_starts(sorted_keys: Array) -> Array:
    """True where a key differs from the one before."""
    starts = np.ones(len(sorted_keys), bool)
    starts[1:] = sorted_keys[1:] != sorted_keys[:-1]
    return starts


def narrowed(numbers: Array) -> Array:
    require(
        ((numbers >= 0) & (numbers <= MOST_LOSS)).all(), "its numbers are too large to be checked"
    )
    return numbers.astype(np.int32)


def _extend(numbers: Array, more: Array) -> None:
    """In place, as a copy would double the memory. There must be no view of `numbers`."""
    known = len(numbers)
    numbers.resize(known + len(more), refcheck=False)
    numbers[known:] = more


def _places(starts: Array, counts: Array, effort: Effort) -> Pairs:
    """Each range's number, with each place in it."""
    ends = np.cumsum(counts)
    total = int(ends[-1]) if len(ends) else 0
    cuts = np.unique(np.searchsorted(ends, np.arange(0, total, _AT_ONCE), "right"))
    for first, last in pairwise([*cuts.tolist(), len(counts)]):
        effort.tick("pairs of blocks")
        own, done = counts[first:last], ends[first] - counts[first]
        shifts = starts[first:last] - (ends[first:last] - own - done)
        places = np.repeat(shifts, own) + np.arange(ends[last - 1] - done)
        yield np.repeat(np.arange(first, last), own), places


class Ranked:
    """Items in numbered groups, each group by rising loss."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.keys = self.items = np.zeros(0, np.int64)

    def add(self, groups: Array, losses: Array, items: Array) -> "Ranked":
        keys = narrowed(groups).astype(np.int64) << 32 | narrowed(losses)
        order = np.argsort(keys)
        places = np.searchsorted(self.keys, keys[order])
        self.keys = np.insert(self.keys, places, keys[order])
        self.items = np.insert(self.items, places, items[order])
        return self

    def within(self, groups: Array, budgets: Array) -> Pairs:
        """Each question's number, with the place of each item of its group within its budget."""
        lowest = groups.astype(np.int64) << 32
        starts = np.searchsorted(self.keys, lowest)
        ends = np.searchsorted(self.keys, lowest + np.clip(budgets, -1, MOST_LOSS) + 1)
        return _places(starts, ends - starts, self.effort)


class Cells:
    """Items by cell, each cell by rising loss. A cell has a length along some axis, a thickness and
    a kind. A large proof has a hundred million items, so each takes only eight bytes."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.items, self.losses = np.zeros(0, np.int32), np.zeros(0, np.int32)
        self.length = self.thickness = self.kind = self.least_loss = np.zeros(0, np.int64)
        self.starts = np.zeros(1, np.int64)  # of each cell's items, and then the end of all

    def add(self, cells: tuple[Array, Array, Array], losses: Array, items: Array) -> Array:
        """Returns the numbers of these cells, which rise by thickness and then by length."""
        length, thickness, kind = cells
        keys = (thickness << 31 | length) << 1 | kind
        order = np.argsort(keys)
        is_first, losses = run_starts(keys[order]), narrowed(losses)[order]
        by_loss = np.argsort(np.cumsum(is_first) << 32 | losses)
        firsts, known = np.flatnonzero(is_first), len(self.length)
        self.starts = np.append(self.starts, len(self.items) + np.append(firsts[1:], len(items)))
        _extend(self.losses, losses[by_loss])
        _extend(self.items, narrowed(items)[order[by_loss]])
        self.length = np.append(self.length, length[order[firsts]])
        self.thickness = np.append(self.thickness, thickness[order[firsts]])
        self.kind = np.append(self.kind, kind[order[firsts]])
        self.least_loss = np.append(self.least_loss, losses[by_loss[firsts]])
        return np.arange(known, len(self.length))

    def within(self, cells: Array, budgets: Array) -> Pairs:
        """Each question's number, with the place of each item of its cell within its budget."""
        starts = self.starts[cells]
        ends, unknown = starts.copy(), self.starts[cells + 1] - starts
        # Bisection: all before `ends` are within the budget, and so may be `unknown` more.
        for _ in range(int(unknown.max(initial=0)).bit_length()):
            half = (unknown + 1) >> 1
            is_within = self.losses[ends + half - 1] <= budgets
            ends += half * is_within
            unknown >>= 1
        return _places(starts, ends - starts, self.effort)


def pairs_within(
    left: tuple[Cells, Array], right: tuple[Cells, Array], budgets: Array, right_factor: int = 1
) -> Pairs:
    """For pairs of cells: their items whose losses, the right one's multiplied, are in budget."""
    (ours, our_cells), (theirs, their_cells) = left, right
    spare = budgets - ours.least_loss[our_cells]
    hopeful = np.flatnonzero(spare >= right_factor * theirs.least_loss[their_cells])
    our_cells, budgets = our_cells[hopeful], budgets[hopeful]
    for pair, places in theirs.within(their_cells[hopeful], spare[hopeful] // right_factor):
        rest = budgets[pair] - right_factor * theirs.losses[places].astype(np.int64)
        items = theirs.items[places].astype(np.int64)
        for number, our_places in ours.within(our_cells[pair], rest):
            yield ours.items[our_places].astype(np.int64), items[number]
