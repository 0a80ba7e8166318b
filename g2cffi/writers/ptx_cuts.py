"""A sheet's cuts as the rows of a PTX pattern.

Rows list a tree depth first. Each gives the size of a piece, without kerf, that is cut from the
latest piece of the phase before. Even phases measure along the board's length, and odd ones along
its width. Every piece keeps the board's edges until a row of its own phase trims them, so each
level adds up exactly, and a trim that is tight needs nothing special.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..exact import Number
from ..model import DIRECTIONS, Problem
from ..model.solution import Offcut, Sheet, halves, rules_of

WASTE = 90  # added to the phase
_DEEPEST = 9


class CutRow(NamedTuple):
    function: int
    size: Number
    passes: int  # 0 for the last piece, which no cut parts from anything
    part: int | None = None  # its row in the problem
    offcut: Offcut | None = None


class _Tree:
    def __init__(self, problem: Problem, sheet: Sheet) -> None:
        self.kerf = rules_of(problem, sheet).kerf
        self.cut_of = {Offcut(*cut[3:]): cut for cut in sheet.cuts}
        self.part_of = {Offcut(*p[1:5]): p.type for p in sheet.placements}
        self.kept = {o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock)}

    def trimmed(self, piece: Offcut) -> Offcut:
        while (cut := self.cut_of.get(piece)) and cut.stage == 0:
            piece = max(halves(cut, self.kerf), key=self._is_wanted)
        return piece

    def _is_wanted(self, piece: Offcut) -> bool:
        return piece in self.cut_of or piece in self.part_of or piece in self.kept

    def _strips(self, whole: Offcut, axis: int) -> Iterator[Offcut]:
        waiting = [whole]
        while waiting:
            piece = self.trimmed(waiting.pop())
            if (cut := self.cut_of.get(piece)) and cut.direction == DIRECTIONS[axis]:
                waiting += reversed(halves(cut, self.kerf))
            elif self._is_wanted(piece):
                yield piece

    def rows(self, piece: Offcut, outer: Offcut, phase: int) -> Iterator[CutRow]:
        """`outer` is the piece as the saw has it, with the edges that are not yet trimmed."""
        if phase > _DEEPEST:
            raise InputError(f"PTX has phases only up to {_DEEPEST}; give --stages {_DEEPEST - 1}")
        axis = phase % 2
        reached, end = outer[axis], outer[axis] + outer[axis + 2]
        for strip in self._strips(piece, axis):
            start, size = strip[axis], strip[axis + 2]
            if start > reached:
                yield CutRow(WASTE + phase, start - reached - self.kerf, 1)
            held = (
                outer._replace(y=start, height=size)
                if axis
                else outer._replace(x=start, width=size)
            )
            row = CutRow(phase, size, int(start + size < end))
            if held == strip and strip not in self.cut_of:
                part = self.part_of.get(strip)
                yield row._replace(part=part, offcut=strip if part is None else None)
            else:
                yield row
                yield from self.rows(strip, held, phase + 1)
            reached = start + size + self.kerf
        if reached - self.kerf < end:
            yield CutRow(WASTE + phase, end - reached, 0)


def cut_rows(problem: Problem, sheet: Sheet) -> list[CutRow]:
    """They start with phase 0, the head cuts, only if the first cut runs across the board."""
    tree, whole = _Tree(problem, sheet), Offcut(0, 0, sheet.width, sheet.height)
    first = tree.cut_of.get(tree.trimmed(whole))
    rows = list(tree.rows(whole, whole, 0 if first and first.direction == "vertical" else 1))
    starts = zip([-1, *(row.function % WASTE for row in rows)], rows, strict=False)
    has_trim = any(
        row.function >= WASTE and before < row.function - WASTE for before, row in starts
    )
    if any(rules_of(problem, sheet).trim) and not has_trim:
        # A pattern without a trim would get its material's. This one takes nothing off.
        rows.insert(0, CutRow(WASTE + rows[0].function, -tree.kerf, 0))
    return rows
