"""A sheet's cuts as a sawyer makes them: piece by piece, each a list of settings of the fence.

Equal cuts in a row are one step, and equal pieces in a row are described once.
"""

from collections.abc import Iterator
from itertools import count, groupby
from typing import NamedTuple

from ...exact import Number
from ...model import DIRECTIONS, Problem
from ...model.sheets import Cut, Offcut, Sheet, halves, rules_of


class Step(NamedTuple):
    number: int
    cut: Cut | None  # the first of them; None for what is left without a cut
    fence: Number
    times: int
    then: Number | None  # the fence for one more cut of each piece, the other way
    part: int | None  # the row that it frees, unless it gives a piece to cut further
    gives: Offcut
    trims: tuple[tuple[str, Number], ...] = ()  # edges that then come off, under a tight trim
    is_waste: bool = False  # it gives no part, as in front of a defect
    is_kept: bool = False  # such a piece is an offcut worth keeping


class Stage(NamedTuple):
    """The cuts across one piece."""

    piece: Offcut
    origin: int | None  # the step that gave it
    copies: int
    direction: str
    steps: list[Step]


def trims_between(whole: Offcut, inner: Offcut) -> tuple[tuple[str, Number], ...]:
    left, bottom = inner.x - whole.x, inner.y - whole.y
    edges = {"left": left, "right": whole.width - inner.width - left}
    edges |= {"bottom": bottom, "top": whole.height - inner.height - bottom}
    return tuple((edge, trim) for edge, trim in edges.items() if trim)


class _Pieces:
    def __init__(self, problem: Problem, sheet: Sheet) -> None:
        self.kerf = rules_of(problem, sheet).kerf
        self.cut_of = {Offcut(*cut[3:]): cut for cut in sheet.cuts}
        self.part_of = {Offcut(*p[1:5]): p.type for p in sheet.placements}
        self.kept = {o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock)}
        self.shapes: dict[Offcut, int] = {}  # equal for pieces that are cut alike
        numbers: dict[object, int] = {}
        for piece, cut in reversed(self.cut_of.items()):
            key = cut.direction, piece[2:], *map(self.shape, halves(cut, self.kerf))
            self.shapes[piece] = numbers.setdefault(key, len(numbers))

    def shape(self, piece: Offcut) -> object:
        return self.shapes.get(piece, (piece[2:], self.part_of.get(piece)))

    def is_used(self, piece: Offcut) -> bool:
        return piece in self.cut_of or piece in self.part_of

    def trimmed(self, piece: Offcut) -> Offcut:
        while (cut := self.cut_of.get(piece)) and cut.stage == 0:
            piece = max(halves(cut, self.kerf), key=self.is_used)
        return piece

    def strips(self, piece: Offcut) -> Iterator[tuple[Cut | None, Offcut]]:
        direction = self.cut_of[piece].direction
        while (cut := self.cut_of.get(piece)) and cut.stage and cut.direction == direction:
            near, piece = halves(cut, self.kerf)
            yield cut, near
        if self.is_used(piece):
            yield None, piece

    def step(self, number: int, axis: int, alike: list[tuple[Cut | None, Offcut]]) -> Step:
        cut, whole = alike[0]
        piece = self.trimmed(whole)
        fence, part = whole[2 + axis], self.part_of.get(piece)
        step = Step(number, cut, fence, len(alike), None, part, piece, trims_between(whole, piece))
        if not self.is_used(piece):
            return step._replace(is_waste=True, is_kept=piece in self.kept)
        if last := self.cut_of.get(piece):
            near, far = halves(last, self.kerf)
            if near in self.part_of and not self.is_used(far) and not step.trims:
                return step._replace(then=near[3 - axis], part=self.part_of[near])
        return step


def first_trims(problem: Problem, sheet: Sheet) -> tuple[tuple[str, Number], ...]:
    """Those that come off the whole sheet."""
    whole = Offcut(0, 0, sheet.width, sheet.height)
    return trims_between(whole, _Pieces(problem, sheet).trimmed(whole))


def is_ordered(problem: Problem, sheet: Sheet) -> bool:
    return problem.has_plant_rules and any(problem.items[p.type].stack for p in sheet.placements)


def _in_order(
    pieces: _Pieces, piece: Offcut, origin: int | None, numbers: Iterator[int]
) -> Iterator[Stage]:
    """Parts come off as the plan lists them only if each strip is cut up before the next."""
    if piece not in pieces.cut_of:
        return
    direction, steps = pieces.cut_of[piece].direction, []
    for _, group in groupby(
        pieces.strips(piece), lambda one: (one[0] is None, pieces.shape(one[1]))
    ):
        alike = list(group)
        is_final = pieces.step(0, DIRECTIONS.index(direction), alike).part is not None
        for strips in [alike] if is_final else [[one] for one in alike]:
            steps.append(step := pieces.step(next(numbers), DIRECTIONS.index(direction), strips))
            if step.part is None and step.gives in pieces.cut_of:
                yield Stage(piece, origin, 1, direction, steps)
                yield from _in_order(pieces, step.gives, step.number, numbers)
                steps = []
    if steps:
        yield Stage(piece, origin, 1, direction, steps)


def stages_of(problem: Problem, sheet: Sheet) -> Iterator[Stage]:
    """After the trims."""
    pieces, numbers = _Pieces(problem, sheet), count(1)
    if is_ordered(problem, sheet):
        yield from _in_order(
            pieces, pieces.trimmed(Offcut(0, 0, sheet.width, sheet.height)), None, numbers
        )
        return
    waiting: list[tuple[Offcut, int | None, int]] = [
        (pieces.trimmed(Offcut(0, 0, sheet.width, sheet.height)), None, 1)
    ]
    while waiting:
        piece, origin, copies = waiting.pop()
        if piece not in pieces.cut_of:
            continue
        direction = pieces.cut_of[piece].direction
        alike = groupby(pieces.strips(piece), lambda one: (one[0] is None, pieces.shape(one[1])))
        axis = DIRECTIONS.index(direction)
        steps = [pieces.step(next(numbers), axis, list(group)) for _, group in alike]
        yield Stage(piece, origin, copies, direction, steps)
        waiting += [
            (s.gives, s.number, copies * s.times) for s in reversed(steps) if s.part is None
        ]
