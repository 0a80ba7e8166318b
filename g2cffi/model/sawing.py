"""A plan as a beam saw works through it: its phases, its cycles, its time and its open stacks."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ..exact import Number, simplest
from .names import name_key
from .problem import Problem
from .rules import DIRECTIONS
from .saw_time import SawTime
from .sheets import Cut, Offcut, Sheet, halves, rules_of

HEAD_CUTS, RIPS, CROSSCUTS, RECUTS = range(4)


class SawWork(NamedTuple):
    """What a plan takes at the saw. In each of the `cycles` it cuts one book of equal boards.
    `cuts` are those that it makes, and `seconds` are by the problem's model, or None without one.
    `open_stacks` is the most that are begun and not finished at any time."""

    cycles: int
    layouts: int
    cuts: int
    seconds: Number | None
    open_stacks: int


def phase_of(cut: Cut) -> int:
    """Even phases cut vertically. A stage without cuts is a piece that is passed on whole."""
    return cut.stage - (cut.stage % 2 != DIRECTIONS.index(cut.direction))


class Held(NamedTuple):
    """A piece, and the same with the board's edges that the saw has not yet trimmed off."""

    piece: Offcut
    outer: Offcut


class SawTree:
    """Every piece keeps the board's edges until a phase that runs their way trims them."""

    def __init__(self, problem: Problem, sheet: Sheet) -> None:
        self.kerf = rules_of(problem, sheet).kerf
        self.cut_of = {Offcut(*cut[3:]): cut for cut in sheet.cuts}
        self.part_of = {Offcut(*p[1:5]): p.type for p in sheet.placements}
        self.kept = {o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock)}
        whole = Offcut(0, 0, sheet.width, sheet.height)
        first = self.cut_of.get(self._trimmed(whole))
        self.board = Held(whole, whole)
        self.first_phase = HEAD_CUTS if first and phase_of(first) == HEAD_CUTS else RIPS

    def _trimmed(self, piece: Offcut) -> Offcut:
        while (cut := self.cut_of.get(piece)) and cut.stage == 0:
            piece = max(halves(cut, self.kerf), key=self._is_wanted)
        return piece

    def _is_wanted(self, piece: Offcut) -> bool:
        return piece in self.cut_of or piece in self.part_of or piece in self.kept

    def split(self, whole: Held, phase: int) -> Iterator[Held]:
        """What a phase makes of a piece, in their order and without the waste."""
        axis, waiting = phase % 2, [whole.piece]
        while waiting:
            piece = self._trimmed(waiting.pop())
            cut = self.cut_of.get(piece)
            if cut and cut.direction == DIRECTIONS[axis] and phase_of(cut) <= phase:
                waiting += reversed(halves(cut, self.kerf))
            elif self._is_wanted(piece) and axis:
                yield Held(piece, whole.outer._replace(y=piece.y, height=piece.height))
            elif self._is_wanted(piece):
                yield Held(piece, whole.outer._replace(x=piece.x, width=piece.width))

    def is_done(self, held: Held) -> bool:
        return held.piece == held.outer and held.piece not in self.cut_of

    def holding_parts(self) -> set[Offcut]:
        pieces = set(self.part_of)
        for piece, cut in reversed(self.cut_of.items()):
            if not pieces.isdisjoint(halves(cut, self.kerf)):
                pieces.add(piece)
        return pieces


def _seconds_of_cycle(problem: Problem, sheet: Sheet, model: SawTime) -> Number:
    tree = SawTree(problem, sheet)
    holding, seconds, waiting = tree.holding_parts(), model.cycle, [(tree.board, tree.first_phase)]
    while waiting:
        whole, phase = waiting.pop()
        pieces = list(tree.split(whole, phase))
        with_parts = [held for held in pieces if held.piece in holding]
        # A head section that only loses its waste is still the board.
        if phase != HEAD_CUTS or len(pieces) > 1:
            seconds += len(with_parts) * (model.cut if phase < RECUTS else model.recut)
        waiting += [(held, phase + 1) for held in with_parts if not tree.is_done(held)]
    return seconds


def book_of(problem: Problem, sheet: Sheet) -> int:
    """The most boards that the saw cuts at once."""
    return rules_of(problem, sheet).plant.book or 1


def cycles_of(problem: Problem, sheet: Sheet, copies: int) -> int:
    return -(-copies // book_of(problem, sheet))


def seconds_of(problem: Problem, sheet: Sheet, copies: int, model: SawTime) -> Number:
    """Of all copies of a layout."""
    each = _seconds_of_cycle(problem, sheet, model)
    return simplest(model.setup + cycles_of(problem, sheet, copies) * each)


def _open_stacks(problem: Problem, sheets: list[Sheet]) -> int:
    first: dict[str | int, int] = {}
    last: dict[str | int, int] = {}
    for number, sheet in enumerate(sheets):
        for row in {p.type for p in sheet.placements}:
            stack = name_key(problem.items[row].order) or row
            first.setdefault(stack, number)
            last[stack] = number
    changes = [0] * (len(sheets) + 1)
    for stack, number in first.items():
        changes[number] += 1
        changes[last[stack] + 1] -= 1
    return max(accumulate(changes))


def saw_work(problem: Problem, layouts: list[tuple[Sheet, int]]) -> SawWork:
    runs = [(sheet, copies) for sheet, copies in layouts if sheet.placements]
    cycles = [cycles_of(problem, *run) for run in runs]
    model = problem.plant.time_model
    return SawWork(
        cycles=sum(cycles),
        layouts=len(runs),
        cuts=sum(count * len(sheet.cuts) for count, (sheet, _) in zip(cycles, runs, strict=True)),
        seconds=simplest(sum(seconds_of(problem, *run, model) for run in runs)) if model else None,
        open_stacks=_open_stacks(problem, [sheet for sheet, _ in runs]),
    )
