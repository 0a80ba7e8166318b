"""A long roll as stretches that each fill a page, broken at cuts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ...exact import Number, distance
from ...model import AXES, DIRECTIONS, Problem
from ...model.sheets import Cut, Offcut, Placement, Sheet, rules_of

# The usual length on one page, in widths, for a roll along x and along y.
_SPANS = (2, 1)
_MOST_PAGES = 300

_Piece = TypeVar("_Piece", Placement, Offcut, Cut)


class Stretch(NamedTuple):
    axis: int
    start: Number
    end: Number

    def _reach(self, piece: Placement | Offcut | Cut) -> tuple[Number, Number]:
        start = (piece.x, piece.y)[self.axis]
        return start, start + (piece.width, piece.height)[self.axis]

    def starts(self, piece: Placement | Offcut) -> bool:
        return self.start <= self._reach(piece)[0] < self.end

    def shows(self, piece: Placement | Offcut | Cut) -> bool:
        start, end = self._reach(piece)
        is_across = isinstance(piece, Cut) and piece.direction == DIRECTIONS[self.axis]
        if isinstance(piece, Cut) and is_across:
            return self.start <= piece.position < self.end
        return start < self.end and end > self.start

    def holds(self, piece: Offcut) -> bool:
        return self.starts(piece) and self._reach(piece)[1] <= self.end

    def clipped(self, piece: _Piece) -> _Piece:
        """What the page shows of it, measured from the stretch's start."""
        start, end = (min(max(at, self.start), self.end) - self.start for at in self._reach(piece))
        moved = (
            piece._replace(y=start, height=end - start)
            if self.axis
            else piece._replace(x=start, width=end - start)
        )
        if isinstance(moved, Cut) and moved.direction == DIRECTIONS[self.axis]:
            return moved._replace(position=moved.position - self.start)
        return moved

    def of(self, sheet: Sheet) -> Sheet:
        length = self.end - self.start
        return replace(
            replace(sheet, height=length) if self.axis else replace(sheet, width=length),
            placements=tuple(map(self.clipped, filter(self.shows, sheet.placements))),
            cuts=tuple(map(self.clipped, filter(self.shows, sheet.cuts))),
            offcuts=tuple(map(self.clipped, filter(self.holds, sheet.offcuts))),
        )


def stretches(problem: Problem, sheet: Sheet) -> Iterator[Stretch]:
    """Breaks come at the cuts across that reach farthest, so that few parts are on two pages."""
    axis = AXES.index(problem.strip_axis)
    length, width = (sheet.width, sheet.height)[:: 1 - 2 * axis]
    span = max(_SPANS[axis] * width, length // _MOST_PAGES)
    cuts = [cut for cut in sheet.cuts if cut.direction == DIRECTIONS[axis] and cut.stage]
    start: Number = 0
    while 2 * (length - start) > 3 * span:
        near = [cut for cut in cuts if span <= 2 * (cut.position - start) <= 3 * span]
        near = near or [cut for cut in cuts if 2 * (cut.position - start) > 3 * span][:1]
        if not near:
            break
        end = max(
            near, key=lambda cut: (cut.length, -distance(cut.position, start + span))
        ).position
        if (end := end + rules_of(problem, sheet).kerf) >= length:
            break
        yield Stretch(axis, start, end)
        start = end
    yield Stretch(axis, start, length)
