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


class Ranked:
    """Items in numbered groups, each group by rising loss."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.keys = self.items = np.zeros(0, np.int64)

    def add(self, groups: Array, losses: Array, items: Array) -> "Ranked":
        in_range = (losses >= 0) & (losses <= MOST_LOSS) & (groups <= MOST_LOSS)
        require(in_range.all(), "its numbers are too large to be checked")
        keys = groups.astype(np.int64) << 32 | losses
        order = np.argsort(keys)
        places = np.searchsorted(self.keys, keys[order])
        self.keys = np.insert(self.keys, places, keys[order])
        self.items = np.insert(self.items, places, items[order])
        return self

    def losses(self, places: Array) -> Array:
        losses: Array = self.keys[places] & MOST_LOSS
        return losses

    def within(self, groups: Array, budgets: Array) -> Pairs:
        """Each question's number, with the place of each item of its group within its budget."""
        lowest = groups.astype(np.int64) << 32
        starts = np.searchsorted(self.keys, lowest)
        counts = np.searchsorted(self.keys, lowest + np.clip(budgets, -1, MOST_LOSS) + 1) - starts
        ends = np.cumsum(counts)
        total = int(ends[-1]) if len(ends) else 0
        cuts = np.unique(np.searchsorted(ends, np.arange(0, total, _AT_ONCE), "right"))
        for first, last in pairwise([*cuts.tolist(), len(counts)]):
            self.effort.tick("pairs of blocks")
            own, done = counts[first:last], ends[first] - counts[first]
            shifts = starts[first:last] - (ends[first:last] - own - done)
            places = np.repeat(shifts, own) + np.arange(ends[last - 1] - done)
            yield np.repeat(np.arange(first, last), own), places


class Cells:
    """Items by cell, where a cell has a length along some axis, a thickness and a kind."""

    def __init__(self, effort: Effort) -> None:
        self.ranked = Ranked(effort)
        self.length = self.thickness = self.kind = self.least_loss = np.zeros(0, np.int64)

    def add(self, cells: tuple[Array, Array, Array], losses: Array, items: Array) -> Array:
        """Returns the numbers of these cells, which rise by thickness and then by length."""
        length, thickness, kind = cells
        order = np.argsort((thickness << 31 | length) << 1 | kind)
        length, thickness, kind, losses = (a[order] for a in (*cells, losses))
        is_first = run_starts(length) | run_starts(thickness) | run_starts(kind)
        firsts, known = np.flatnonzero(is_first), len(self.length)
        self.ranked.add(known + np.cumsum(is_first) - 1, losses, items[order])
        self.length = np.append(self.length, length[firsts])
        self.thickness = np.append(self.thickness, thickness[firsts])
        self.kind = np.append(self.kind, kind[firsts])
        self.least_loss = np.append(self.least_loss, np.minimum.reduceat(losses, firsts))
        return np.arange(known, len(self.length))


def pairs_within(
    left: tuple[Cells, Array], right: tuple[Cells, Array], budgets: Array, right_factor: int = 1
) -> Pairs:
    """For pairs of cells: their items whose losses, the right one's multiplied, are in budget."""
    (ours, our_cells), (theirs, their_cells) = left, right
    spare = budgets - ours.least_loss[our_cells]
    hopeful = np.flatnonzero(spare >= right_factor * theirs.least_loss[their_cells])
    our_cells, budgets = our_cells[hopeful], budgets[hopeful]
    for pair, places in theirs.ranked.within(their_cells[hopeful], spare[hopeful] // right_factor):
        rest = budgets[pair] - right_factor * theirs.ranked.losses(places)
        items = theirs.ranked.items[places]
        for number, our_places in ours.ranked.within(our_cells[pair], rest):
            yield ours.ranked.items[our_places], items[number]
