"""The cuts that part a matched group's strip into its parts."""

from dataclasses import replace

from ..exact import Number
from ..model import DIRECTIONS, Problem
from ..model.solution import Cut, Offcut, Placement, Sheet, halves

_SHALLOW_STAGES = 3


def _origin(cuts: list[Cut], piece: Offcut, kerf: Number) -> Cut | None:
    """The cut that gave a piece. Under a tight trim, its edges may have come off since."""
    origin = next((cut for cut in cuts if piece in halves(cut, kerf)), None)
    return _origin(cuts, Offcut(*origin[3:]), kerf) if origin and origin.stage == 0 else origin


def _stage_after(origin: Cut | None, direction: str, problem: Problem) -> int:
    if origin:
        return origin.stage + (origin.direction != direction)
    return 1 + (problem.first_cut not in ("any", direction))


def _parted(
    problem: Problem, piece: Offcut, parts: list[Placement], stage: int
) -> tuple[list[Cut], list[Offcut]]:
    """Across the piece between the parts, and then along each that is narrower than the piece."""
    axis, kerf = int(parts[0].rotated), problem.kerf
    across, along, offcuts = [], [], []
    for part in parts:
        ends, own = (part.x + part.width, part.y + part.height), piece
        if part is not parts[-1]:
            across.append(Cut(stage, DIRECTIONS[axis], ends[axis], *piece))
            own, piece = halves(across[-1], kerf)
        if part[3:5] != own[2:]:
            along.append(Cut(stage + 1, DIRECTIONS[1 - axis], ends[1 - axis], *own))
            offcuts.append(halves(along[-1], kerf)[1])
    return across + along, [offcut for offcut in offcuts if min(offcut[2:]) > 0]


def with_strips_cut(
    problem: Problem, sheet: Sheet, strips: dict[Placement, list[Placement]]
) -> Sheet:
    cuts, offcuts, kerf = list(sheet.cuts), list(sheet.offcuts), problem.kerf
    for strip, parts in strips.items():
        piece, direction = Offcut(*strip[1:5]), DIRECTIONS[strip.rotated]
        origin = _origin(cuts, piece, kerf)
        too_deep = (
            _stage_after(origin, direction, problem) > (problem.stages or _SHALLOW_STAGES) - 1
        )
        if origin and origin.direction != direction and too_deep:
            # Where the strip was only parted from waste, that can wait until it is cut up.
            near, waste = halves(origin, kerf)
            if near == piece and (waste in offcuts or min(waste[2:]) <= 0) and parts[1:]:
                cuts.remove(origin)
                offcuts = [offcut for offcut in offcuts if offcut != waste]
                piece = Offcut(*origin[3:])
                origin = _origin(cuts, piece, kerf)
        more_cuts, more_offcuts = _parted(
            problem, piece, parts, _stage_after(origin, direction, problem)
        )
        cuts, offcuts = cuts + more_cuts, offcuts + more_offcuts
    return replace(sheet, cuts=_in_sawing_order(cuts, sheet, kerf), offcuts=tuple(offcuts))


def _in_sawing_order(cuts: list[Cut], sheet: Sheet, kerf: Number) -> tuple[Cut, ...]:
    """All of a piece's own cuts, and then its strips in turn."""
    cut_of = {Offcut(*cut[3:]): cut for cut in cuts}
    ordered, waiting = [], [Offcut(0, 0, sheet.width, sheet.height)]
    while waiting:
        piece, strips = waiting.pop(), []
        first = cut_of.get(piece)
        while (cut := cut_of.get(piece)) and first and cut[:2] == first[:2]:
            ordered.append(cut_of.pop(piece))
            near, piece = halves(cut, kerf)
            strips.append(near)
        waiting += [piece, *reversed(strips)] if strips else []
    return tuple(ordered)
