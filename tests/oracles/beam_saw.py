"""Brute force for a beam saw's rules and time, on tiny problems without trims. It shares nothing
with the product, and goes by the saw's phases where that goes by stages."""

import math
from functools import cache
from itertools import permutations, product
from typing import NamedTuple


class Saw(NamedTuple):
    kerf: int = 0
    recut_trim: int = 0
    head_trim: int = 0
    no_head_cuts: bool = False
    book: int = 1
    cycle: int = 0
    cut: int = 0
    recut: int = 0


def _merge(into, counts, seconds):
    into[counts] = min(seconds, into.get(counts, math.inf))


def layouts(sizes, counts, sheet, saw):
    """The least seconds of a cycle for each vector of counts that one sheet can hold."""
    none = (0,) * len(sizes)

    def joined(a, b):
        both = tuple(map(sum, zip(a, b, strict=True)))
        return both if all(n <= most for n, most in zip(both, counts, strict=True)) else None

    @cache
    def piece(size, phase):
        """What a piece that `phase` is still to cut can yield, without the cost of the piece."""
        found = {}
        for row, own in enumerate(sizes):
            if own == size:
                found[tuple(int(k == row) for k in range(len(sizes)))] = 0
        room = size[phase % 2] - (saw.recut_trim if phase >= 3 else 0)
        if phase < 7:
            for key, seconds in run(room, size[1 - phase % 2], phase).items():
                _merge(found, key, seconds)
        return found

    @cache
    def run(room, across, phase):
        """One or more pieces side by side."""
        found = {}
        gap = saw.kerf + (saw.head_trim if phase == 0 else 0)
        for length in range(1, room + 1):
            size = (across, length) if phase % 2 else (length, across)
            rests = {none: 0} | run(room - length - gap, across, phase)
            for (a, own), (b, others) in product(piece(size, phase + 1).items(), rests.items()):
                if key := joined(a, b):
                    _merge(found, key, own + others + (saw.cut if phase < 3 else saw.recut))
        return found

    found = dict(run(sheet[1], sheet[0], 1))
    if not saw.no_head_cuts:
        for key, seconds in run(*sheet, 0).items():
            _merge(found, key, seconds)
    return {key: saw.cycle + seconds for key, seconds in found.items()}


def least_cost(sizes, counts, sheet, saw, sheet_cost=1, second_cost=0):
    """Of the sheets and the seconds together."""
    ways = layouts(tuple(sizes), counts, sheet, saw)

    @cache
    def best(left):
        options = [math.inf if any(left) else 0]
        for (key, seconds), copies in product(ways.items(), range(1, saw.book + 1)):
            rest = tuple(n - copies * k for n, k in zip(left, key, strict=True))
            if min(rest) >= 0:
                options.append(copies * sheet_cost + seconds * second_cost + best(rest))
        return min(options)

    return best(tuple(counts))


def open_stacks(sequence):
    """`sequence` has the set of stacks of each layout."""
    return max(
        len(set().union(*sequence[: n + 1]) & set().union(*sequence[n:]))
        for n in range(len(sequence))
    )


def fewest_open_stacks(sequence):
    return min(map(open_stacks, permutations(sequence)))


def fewest_sheets(ways, counts, most_open):
    """With a stack for each row. `ways` are the vectors of counts that one sheet can hold."""
    reached, sheets = {tuple(counts)}, 0
    while reached and all(map(any, reached)):
        after = set()
        for left, key in product(reached, ways):
            rest = tuple(n - k for n, k in zip(left, key, strict=True))
            rows = zip(left, key, counts, strict=True)
            if min(rest) >= 0 and sum(k > 0 or 0 < n < all_ for n, k, all_ in rows) <= most_open:
                after.add(rest)
        reached, sheets = after, sheets + 1
    return sheets
