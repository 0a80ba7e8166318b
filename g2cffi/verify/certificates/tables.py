"""The most value inside a rectangle (F), and in the rest of the sheet around one (G), if every part
had any number of copies (Gilmore and Gomory, 1966; Viswanathan and Bagchi, 1993).

A table has an entry for every width, and a row for every height that is a sum of parts' heights: a
pattern that is pushed together has no other.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .effort import Effort, require, whole_type

Array = NDArray[Any]
_ROWS_AT_ONCE = 64  # so that a sum of rows stays in the processor's cache


class Grid(NamedTuple):
    width: int
    heights: Array  # rising, from 0
    row_within: Array  # by height: the row of the largest of `heights` up to it


class Inside(NamedTuple):
    """Any other piece is no better than two smaller ones, so only these need be added to one."""

    values: Array
    strips: list[list[tuple[int, int]]]  # by row: a width and its value
    layers: Array  # rows


def sums_of(sides: set[int], most: int, effort: Effort) -> Array:
    """For each length, whether any number of the sides add up to it."""
    effort.reserve(24 * (most + 1))
    is_sum: Array = np.arange(most + 1) == 0
    for side in sides - {0}:
        while side <= most:  # one copy, then two more, then four more
            effort.tick("the lengths of a table")
            is_sum[side:] = is_sum[side:] | is_sum[:-side]
            side *= 2
    return is_sum


def grid_of(width: int, height: int, sides: set[int], effort: Effort) -> Grid:
    is_sum = sums_of(sides, height, effort)
    return Grid(width, np.flatnonzero(is_sum), np.cumsum(is_sum) - 1)


def _best_sum(
    start: Array, left: Array, rows: Array, right: Array, others: Array, effort: Effort
) -> Array:
    """For each width, the most of `start` and of every left[rows[i]] + right[others[i]]."""
    for at in range(0, len(rows), _ROWS_AT_ONCE):
        effort.tick("a table of {} by {}", *left.shape)
        sums = left[rows[at : at + _ROWS_AT_ONCE]]
        sums += right[others[at : at + _ROWS_AT_ONCE]]
        start = np.maximum(start, sums.max(axis=0))
    return start


def _add_strips(row: Array, width: int, value: int) -> None:
    """Lets each entry end in any number of one strip."""
    while width < len(row):
        row[width:] = np.maximum(row[width:], row[:-width] + value)
        width, value = 2 * width, 2 * value


def inside(grid: Grid, shapes: list[tuple[int, int, int]], effort: Effort) -> Inside:
    """A pattern is one part, or patterns on top of each other, or strips of those side by side."""
    require(all(w and h for w, h, _ in shapes), "a part with a value shrinks to nothing")
    area = grid.width * int(grid.heights[-1])
    kind = whole_type(max((value * area // (w * h) for w, h, value in shapes), default=0))
    effort.reserve(
        np.dtype(kind).itemsize * (grid.width + 1) * (2 * len(grid.heights) + 2 * _ROWS_AT_ONCE)
    )
    table = np.zeros((len(grid.heights), grid.width + 1), kind)
    strips: list[list[tuple[int, int]]] = [[]]
    layers = np.zeros(0, np.intp)
    for row, height in enumerate(grid.heights.tolist()[1:], 1):
        below = grid.row_within[height - grid.heights[layers]]
        stacked = _best_sum(table[row - 1], table, layers, table, below, effort)
        uncut = stacked.copy()  # the best with no vertical cut right across
        for w, h, value in shapes:
            if h == height:
                uncut[w] = max(uncut[w], value)
        strips.append([])
        while (gains := uncut > table[row]).any():
            effort.tick("a table of {} by {}", *table.shape)
            width = int(gains.argmax())
            strips[row].append((width, int(uncut[width])))
            _add_strips(table[row], *strips[row][-1])
        effort.reserve(130 * len(strips[row]))
        if (table[row] > stacked).any():
            layers = np.append(layers, row)
    return Inside(table, strips, layers)


def around(grid: Grid, within: Inside, effort: Effort) -> Array:
    """From a block to the whole sheet, each step adds waste, a piece on top, or one beside."""
    table, heights = np.zeros_like(within.values), grid.heights
    for row in reversed(range(1, len(heights))):
        layers = within.layers[heights[row] + heights[within.layers] <= heights[-1]]
        above = grid.row_within[heights[row] + heights[layers]]
        higher = table[min(row + 1, len(heights) - 1)]
        stacked = _best_sum(higher, table, above, within.values, layers, effort)
        by_room_left = np.maximum.accumulate(stacked[::-1])
        for strip in within.strips[row]:
            effort.tick("a table of {} by {}", *table.shape)
            _add_strips(by_room_left, *strip)
        table[row] = by_room_left[::-1]
    # A block that has shrunk to no height may still grow to any.
    table[0] = within.values[-1, -1]
    return table
