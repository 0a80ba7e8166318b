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
from ..model import Problem
from ..model.sawing import Held, SawTree
from ..model.sheets import Offcut, Sheet, rules_of

WASTE = 90  # added to the phase
_DEEPEST = 9


class CutRow(NamedTuple):
    function: int
    size: Number
    passes: int  # 0 for the last piece, which no cut parts from anything
    part: int | None = None  # its row in the problem
    offcut: Offcut | None = None


def _rows(tree: SawTree, whole: Held, phase: int) -> Iterator[CutRow]:
    if phase > _DEEPEST:
        raise InputError(f"PTX has phases only up to {_DEEPEST}; give --stages {_DEEPEST - 1}")
    axis = phase % 2
    reached, end = whole.outer[axis], whole.outer[axis] + whole.outer[axis + 2]
    for held in tree.split(whole, phase):
        start, size = held.piece[axis], held.piece[axis + 2]
        if start > reached:
            yield CutRow(WASTE + phase, start - reached - tree.kerf, 1)
        row = CutRow(phase, size, int(start + size < end))
        if tree.is_done(held):
            part = tree.part_of.get(held.piece)
            yield row._replace(part=part, offcut=held.piece if part is None else None)
        else:
            yield row
            yield from _rows(tree, held, phase + 1)
        reached = start + size + tree.kerf
    if reached - tree.kerf < end:
        yield CutRow(WASTE + phase, end - reached, 0)


def cut_rows(problem: Problem, sheet: Sheet) -> list[CutRow]:
    """They start with phase 0 only if the sheet has head cuts."""
    tree = SawTree(problem, sheet)
    rows = list(_rows(tree, tree.board, tree.first_phase))
    starts = zip([-1, *(row.function % WASTE for row in rows)], rows, strict=False)
    has_trim = any(
        row.function >= WASTE and before < row.function - WASTE for before, row in starts
    )
    if any(rules_of(problem, sheet).trim) and not has_trim:
        # A pattern without a trim would get its material's. This one takes nothing off.
        rows.insert(0, CutRow(WASTE + rows[0].function, -tree.kerf, 0))
    return rows
