"""The checker's geometry: whether placements can be cut apart, and whether given cuts do it."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from ..errors import CheckError
from ..exact import Number, decimal
from ..model import DIRECTIONS, Problem
from ..model.sheets import Cut, Sheet

# Left, bottom, right and top: index `axis` is the near edge, and `axis + 2` the far one.
Box = tuple[Number, Number, Number, Number]


def _box(x: Number, y: Number, width: Number, height: Number) -> Box:
    return x, y, x + width, y + height


def _strips(boxes: list[Box], axis: int, kerf: Number) -> list[list[Box]]:
    """The groups that remain after every possible cut along one axis."""
    strips: list[list[Box]] = []
    reach: Number = 0
    for box in sorted(boxes, key=itemgetter(axis)):
        if not strips or box[axis] >= reach + kerf:
            strips.append([])
        strips[-1].append(box)
        reach = max(reach, box[axis + 2])
    return strips


def _stages_needed(problem: Problem, boxes: list[Box], usable: Box, first_axis: int) -> int:
    """Making every possible cut in each stage is never worse than making fewer."""
    needed = 0
    pending = [(boxes, first_axis, 1)]
    while pending:
        group, axis, stage = pending.pop()
        strips = _strips(group, axis, problem.kerf)
        if len(strips) == 1 and stage > 1:
            x, y = (decimal(length) for length in group[0][:2])
            kerf = ", lie closer than the kerf" if problem.kerf else ""
            raise CheckError(
                f"the parts around {x}, {y} overlap{kerf} or cannot be parted by edge-to-edge cuts"
            )
        across = [usable] if stage == 1 else group
        near, far = min(b[1 - axis] for b in across), max(b[3 - axis] for b in across)
        for strip in strips:
            if len(strip) > 1:
                pending.append((strip, 1 - axis, stage + 1))
                continue
            trims = (strip[0][1 - axis] > near) + (strip[0][3 - axis] < far)
            needed = max(needed, stage + (trims > (0 if problem.exact_stages else 1)))
    return needed


def _within(box: Box, usable: Box) -> Box:
    """A part of a matched group may lie wholly in the trim. It is then left as it is."""
    near, far = map(max, box[:2], usable[:2]), map(min, box[2:], usable[2:])
    left, bottom, right, top = *near, *far
    return (left, bottom, right, top) if left < right and bottom < top else box


def check_separable(problem: Problem, sheet: Sheet) -> None:
    boxes = [_box(*p[1:5]) for p in sheet.placements]
    left, right, bottom, top = problem.trim
    usable = (left, bottom, sheet.width - right, sheet.height - top)
    if problem.tight_trim:  # a part's overhang takes no cut of any stage
        boxes = [_within(box, usable) for box in boxes]
    axes = (0, 1) if problem.first_cut == "any" else (DIRECTIONS.index(problem.first_cut),)
    if not any(
        _stages_needed(problem, boxes, usable, a) <= (problem.stages or 2**62) for a in axes
    ):
        raise CheckError(f"it cannot be cut in {problem.stages} stages")


class _Origin(NamedTuple):
    """The cut that made a piece."""

    stage: int
    direction: str
    last: bool  # it was the free cut beyond the stage limit


def _stage_fault(problem: Problem, cut: Cut, origin: _Origin, sheet: Sheet) -> str | None:
    if cut.stage == 0:
        axis = DIRECTIONS.index(cut.direction)
        near, far = problem.trim[2 * axis : 2 * axis + 2]
        inside = near < cut.position < (sheet.width, sheet.height)[axis] - far
        is_trim = origin.stage == 0 and not (problem.stages and inside)
        is_trim |= problem.tight_trim and not inside  # put off for a part that needs the edge
        return None if is_trim else "is marked as a trim, but is not one"
    if cut.stage < origin.stage + (cut.direction != origin.direction):
        return "is in an earlier stage than it can be"
    if cut.stage == 1 and problem.first_cut not in ("any", cut.direction):
        return f"is {cut.direction}, but the first stage must be {problem.first_cut}"
    if problem.stages and cut.stage > problem.stages and (problem.exact_stages or origin.last):
        return f"is beyond the limit of {problem.stages} stages"
    return None


def _halves(piece: Box, cut: Cut, kerf: Number) -> Sequence[Box]:
    left, bottom, right, top = piece
    if cut.direction == "vertical":
        return (left, bottom, cut.position, top), (cut.position + kerf, bottom, right, top)
    return (left, bottom, right, cut.position), (left, cut.position + kerf, right, top)


def check_cuts(problem: Problem, sheet: Sheet, kerf: Number) -> None:
    """Replays the cuts on a bare sheet: each part and each offcut must be a piece that is left."""
    pieces = {_box(0, 0, sheet.width, sheet.height): _Origin(0, "", False)}
    parts = {_box(*p[1:5]) for p in sheet.placements}
    if len(parts) < len(sheet.placements):
        raise CheckError("two parts lie in one place")
    for number, cut in enumerate(sheet.cuts, 1):
        piece, axis = _box(*cut[3:]), DIRECTIONS.index(cut.direction)
        if piece not in pieces or not piece[axis] - kerf <= cut.position <= piece[axis + 2]:
            raise CheckError(f"cut {number} is not across a piece that exists at that point")
        if fault := _stage_fault(problem, cut, origin := pieces.pop(piece), sheet):
            raise CheckError(f"cut {number} {fault}")
        last = cut.stage > (problem.stages or cut.stage)
        halves = _halves(piece, cut, kerf)
        if last and parts.issuperset(halves) and not problem.plant.last_cut_parts_two:
            raise CheckError(f"cut {number} parts two items beyond the limit on stages")
        pieces.update(
            dict.fromkeys(halves, _Origin(cut.stage, cut.direction, last) if cut.stage else origin)
        )
    for box in [*parts, *(_box(*offcut) for offcut in sheet.offcuts)]:
        if pieces.pop(box, None) is None:
            raise CheckError(
                f"the cuts do not free the piece at {decimal(box[0])}, {decimal(box[1])}"
            )
