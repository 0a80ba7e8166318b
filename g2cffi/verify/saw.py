"""The checker's part for a beam saw's rules. It follows each part down through a sheet's cuts."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..errors import CheckError
from ..exact import decimal
from ..model import Problem, name_key
from ..model.sheets import Cut, Offcut, Sheet, halves
from ..model.solution import Solution, distinct_sheets

_HEAD_CUTS, _CROSSCUTS = 0, 2
_Path = dict[int, Offcut]  # by phase: the piece that a part lies in after it, if it has cuts


def _at(piece: Offcut) -> str:
    return f"at {decimal(piece.x)}, {decimal(piece.y)}"


def _phase(cut: Cut, reached: int) -> int:
    """Even phases are vertical. A trim that was put off takes the next one that runs its way."""
    parity = int(cut.direction == "horizontal")
    if cut.stage:
        return cut.stage if cut.stage % 2 == parity else cut.stage - 1
    return reached if reached < 0 or reached % 2 == parity else reached + 1


def _paths(rules: Problem, sheet: Sheet) -> Iterator[_Path]:
    """One for each part. The trimmed sheet is at -1."""
    cut_of = {Offcut(*cut[3:]): cut for cut in sheet.cuts}
    parts = {Offcut(*p[1:5]) for p in sheet.placements}
    waiting = [{-1: Offcut(0, 0, sheet.width, sheet.height)}]
    while waiting:
        path = waiting.pop()
        piece = path[reached := max(path)]
        if cut := cut_of.pop(piece, None):
            phase = max(_phase(cut, reached), reached)
            waiting += [path | {phase: half} for half in halves(cut, rules.kerf)]
        elif piece in parts:
            yield path


def _after(path: _Path, phase: int) -> Offcut:
    return path[max(own for own in path if own <= phase)]


def _check_recuts(rules: Problem, paths: list[_Path]) -> None:
    results: dict[tuple[Offcut, int], set[Offcut]] = defaultdict(set)
    for path in paths:
        for phase in range(_CROSSCUTS + 1, max(path) + 1):
            results[_after(path, phase - 1), phase].add(_after(path, phase))
    for (whole, phase), pieces in results.items():
        side = 2 + phase % 2
        spare = whole[side] + rules.kerf - sum(piece[side] + rules.kerf for piece in pieces)
        if spare < rules.plant.recut_trim:
            raise CheckError(
                f"the piece {_at(whole)} is recut with {decimal(spare)} to spare, below the recut "
                f"trim of {decimal(rules.plant.recut_trim)}"
            )


def _check_heads(rules: Problem, paths: list[_Path]) -> None:
    lefts = defaultdict(list)
    for path in (path for path in paths if _HEAD_CUTS in path):
        lefts[path[_HEAD_CUTS]].append(path[max(path)].x)
    if lefts and rules.plant.no_head_cuts:
        raise CheckError("it has a head cut, but the saw makes none")
    for before, section in pairwise(sorted(lefts)):
        if min(lefts[section]) < before.x + before.width + rules.kerf + rules.plant.head_trim:
            raise CheckError(f"the head section {_at(section)} lacks its head trim")


def check_sheet(rules: Problem, sheet: Sheet) -> None:
    """`rules` are those of its material."""
    plant = rules.plant
    if not (plant.recut_trim or plant.head_trim or plant.no_head_cuts):
        return
    paths = list(_paths(rules, sheet))
    if len(paths) != len(sheet.placements):
        raise CheckError("the saw's rules are judged by a plan's cuts, which do not free its parts")
    _check_heads(rules, paths)
    if plant.recut_trim:
        _check_recuts(rules, paths)


def check_open_stacks(problem: Problem, solution: Solution) -> None:
    if not (most := problem.plant.max_open_stacks):
        return
    runs = distinct_sheets(solution)
    stacks_on = [
        {name_key(problem.items[p.type].order) or p.type for p in sheet.placements}
        for sheet, _ in runs
    ]
    last_on = {stack: place for place, stacks in enumerate(stacks_on) for stack in stacks}
    still_open: set[str | int] = set()
    for place, stacks in enumerate(stacks_on):
        still_open |= stacks
        if len(still_open) > most:
            number = 1 + sum(copies for _, copies in runs[:place])
            raise CheckError(f"sheet {number}: {len(still_open)} stacks are open, above {most}")
        still_open -= {stack for stack in stacks if last_on[stack] == place}
