"""A roll in two stages: a tree over how many shelves reach each height, with a bound at each leaf.

docs/certificates.md has the argument.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

from .capacities import Row
from .effort import Effort, require
from .form import ShelfBranch, ShelfLeaf, Shelves
from .material import Kind
from .sheet import Size, fitting


class _Ranges(NamedTuple):
    """By level: the shelves that are at least that high."""

    least: list[int]
    most: list[int]

    def narrowed(self, level: int, least: int, most: int) -> "_Ranges":
        lows, highs = list(self.least), list(self.most)
        lows[level], highs[level] = max(lows[level], least), min(highs[level], most)
        return _Ranges(lows, highs)

    def in_order(self) -> "_Ranges":
        """No more shelves reach a height than reach a lower one."""
        least = list(accumulate(reversed(self.least), max))[::-1]
        return _Ranges(least, list(accumulate(self.most, min)))


def _first_ranges(kinds: list[Kind], width: int, heights: list[int]) -> _Ranges:
    """Those shelves are wide enough for the parts that cannot lie lower, and each has a part that
    is as high."""
    ranges = _Ranges([], [])
    for height in heights:
        high = [kind for kind in kinds if all(h >= height for _, h in kind.shapes)]
        needed = sum(kind.copies * min(w for w, _ in kind.shapes) for kind in high if kind.copies)
        ranges.least.append(-(-needed // width))
        ranges.most.append(sum(k.copies for k in kinds if any(h >= height for _, h in k.shapes)))
    return ranges


def _check_capacities(
    kinds: list[Kind], width: int, heights: list[int], leaf: ShelfLeaf, effort: Effort
) -> None:
    pieces: dict[int, list[tuple[int, int, int]]] = {height: [] for height in heights}
    for kind, weight in zip(kinds, leaf.weights, strict=True):
        if weight and kind.copies:
            for w, h in kind.shapes:
                pieces[h].append((w, weight, kind.copies))
    effort.held = 0
    row = Row(width, [piece for own in pieces.values() for piece in own], effort)
    for height, capacity in zip(heights, leaf.capacities, strict=True):
        require(row.add(pieces[height]) <= capacity, "a shelf weighs more than its capacity")


def _least_length(kinds: list[Kind], shelves: Shelves, ranges: _Ranges, leaf: ShelfLeaf) -> int:
    """Times the scale."""
    total = sum(kind.copies * weight for kind, weight in zip(kinds, leaf.weights, strict=True))
    rises = (b - a for a, b in pairwise([0, *shelves.heights]))
    gains = (b - a for a, b in pairwise([0, *leaf.capacities]))
    for rise, gain, least, most in zip(rises, gains, *ranges, strict=True):
        each = rise * shelves.scale - gain
        total += each * (least if each > 0 else most)
    return total


def check_shelves(kinds: list[Kind], roll: Size, shelves: Shelves, effort: Effort) -> None:
    """Shows that no pile of shelves within the roll holds all parts."""
    width, length = roll
    kinds = [kind._replace(shapes=set(fitting(kind.shapes, *roll))) for kind in kinds]
    if any(kind.copies and not kind.shapes for kind in kinds):
        return
    own_heights = {h for kind in kinds if kind.copies for _, h in kind.shapes}
    require(own_heights, "it has no parts, and so no shelves")
    require(own_heights <= set(shelves.heights), "a part's height is not listed")
    waiting = [_first_ranges(kinds, width, shelves.heights)]
    for number, step in enumerate(shelves.tree):
        effort.tick("node {} of the shelves", number)
        require(waiting, "the tree of shelves has nodes after its end")
        ranges = waiting.pop().in_order()
        if isinstance(step, ShelfBranch):
            waiting.append(ranges.narrowed(step.level, step.at + 1, ranges.most[step.level]))
            waiting.append(ranges.narrowed(step.level, 0, step.at))
        elif all(least <= most for least, most in zip(*ranges, strict=True)):
            _check_capacities(kinds, width, shelves.heights, step, effort)
            is_longer = _least_length(kinds, shelves, ranges, step) > length * shelves.scale
            require(is_longer, f"node {number} of the shelves allows a shorter roll")
    require(not waiting, "the tree of shelves lacks its end")
