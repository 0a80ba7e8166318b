"""The rules by which no sheet holds more weight than its capacity."""

from collections.abc import Iterable

import numpy as np

from .closure import check_closure
from .effort import Effort, require, whole_type
from .form import SheetProof
from .middle import check_middle
from .sheet import Sheet, most_weight

Piece = tuple[int, int, int]  # a length, a value and the most copies


class Row:
    """The most value in a row, as pieces are added. It must be told of all that may come."""

    def __init__(self, room: int, pieces: Iterable[Piece], effort: Effort) -> None:
        self.room, self.effort = room, effort
        most = sum(value * min(n, room // length) for length, value, n in pieces if length)
        effort.reserve(24 * (room + 1))
        self.best = np.zeros(room + 1, whole_type(most))  # by length

    def add(self, pieces: Iterable[Piece]) -> int:
        best, room = self.best, self.room
        for length, value, copies in pieces:
            lot, left = 1, min(copies, room // length) if length else 0
            while lot := min(lot, left):  # lots of 1, 2, 4 and so on add up to any number of copies
                self.effort.tick("a row of lengths")
                size = lot * length
                best[size:] = np.maximum(best[size:], best[: room + 1 - size] + lot * value)
                left, lot = left - lot, 2 * lot
        return int(best[room])


def best_row(room: int, pieces: Iterable[Piece], effort: Effort) -> int:
    listed = list(pieces)
    return Row(room, listed, effort).add(listed)


def _by_area(sheet: Sheet, _proof: SheetProof, _effort: Effort) -> int:
    return most_weight(sheet.width * sheet.height, ((part, part.copies) for part in sheet.parts))


def _by_scales(sheet: Sheet, proof: SheetProof, effort: Effort) -> int:
    """Let X(a) and Y(b) be the best rows in lengths a and b. A piece a x b holds at most X(a) Y(b):
    true for one part, and across a cut since X(a) + X(a') <= X(a + a'), and so for Y."""
    along, across = proof.scales
    for part in sheet.parts:
        is_covered = all(part.weight <= along.get(w, 0) * across.get(h, 0) for w, h in part.shapes)
        require(is_covered, "a part weighs more than the product of its scales")
    rows = [
        best_row(room, ((length, value, room) for length, value in scale.items()), effort)
        for room, scale in ((sheet.width, along), (sheet.height, across))
    ]
    return rows[0] * rows[1]


def _by_slices(sheet: Sheet, _proof: SheetProof, effort: Effort) -> int:
    """Spread each part's weight over its slices one step high. Each slice of the sheet is a row."""
    slices = (
        (w, -(-part.weight // h), part.copies) for part in sheet.parts for w, h in part.shapes
    )
    return sheet.height * best_row(sheet.width, slices, effort)


def _by_knapsack(sheet: Sheet, proof: SheetProof, effort: Effort) -> int:
    check_closure(sheet, proof, effort)
    return proof.capacity


def _by_middle(sheet: Sheet, proof: SheetProof, effort: Effort) -> int:
    check_middle(sheet, proof, effort)
    return proof.capacity


_RULES = {
    "area": _by_area,
    "scales": _by_scales,
    "slices": _by_slices,
    "knapsack": _by_knapsack,
    "middle": _by_middle,
}


def check_capacity(sheet: Sheet, proof: SheetProof, effort: Effort) -> None:
    effort.held = 0
    most = _RULES[proof.rule](sheet, proof, effort) if sheet.parts else 0
    require(most <= proof.capacity, f'the rule "{proof.rule}" gives only that it is at most {most}')
