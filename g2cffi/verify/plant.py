"""The checker's part for a plant's rules. It judges a sheet by its own cuts, replayed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..errors import CheckError
from ..exact import Number, decimal
from ..model import DIRECTIONS, PROFIT_KINDS, Problem, stacks_of
from ..model.rules import SIDES
from ..model.sheets import Cut, Offcut, Sheet, halves
from ..model.solution import Solution, distinct_sheets


class _Leaf(NamedTuple):
    piece: Offcut
    after: tuple[Offcut, ...]  # the piece that it lay in after the trims, and after each stage


def _at(piece: Offcut | Cut) -> str:
    return f"at {decimal(piece.x)}, {decimal(piece.y)}"


def _overlap(a: tuple[Number, ...], b: tuple[Number, ...]) -> bool:
    return all(a[k] < b[k] + b[k + 2] and b[k] < a[k] + a[k + 2] for k in (0, 1))


def _blade(cut: Cut, kerf: Number) -> Offcut:
    if cut.direction == "vertical":
        return Offcut(cut.position, cut.y, kerf, cut.height)
    return Offcut(cut.x, cut.position, cut.width, kerf)


def _trimmed_side(rules: Problem, cut: Cut) -> int:
    """Of SIDES."""
    axis = DIRECTIONS.index(cut.direction)
    return 2 * axis + (cut.position + rules.kerf > rules.trim[2 * axis])


def _leaves(rules: Problem, sheet: Sheet) -> Iterator[_Leaf]:
    """As they come off the saw, without the trims. A cut near an edge may leave one of no width."""
    cut_of, whole = (
        {Offcut(*cut[3:]): cut for cut in sheet.cuts},
        Offcut(0, 0, sheet.width, sheet.height),
    )
    waiting = [_Leaf(whole, (whole,))]
    while waiting:
        piece, after = waiting.pop()
        if not (cut := cut_of.pop(piece, None)):
            yield _Leaf(piece, after)
            continue
        near, far = halves(cut, rules.kerf)
        kept = (far, near) if cut.stage else (near if _trimmed_side(rules, cut) % 2 else far,)
        earlier = (*after, *[piece] * cut.stage)[: cut.stage]
        waiting += [_Leaf(half, (*earlier, half)) for half in kept]


def _after(leaf: _Leaf, stage: int) -> Offcut:
    return leaf.after[min(stage, len(leaf.after) - 1)]


def _strip_fault(rules: Problem, sheet: Sheet, parts: list[_Leaf], first: int) -> str | None:
    """If the first stage divides this axis."""
    for cut in (cut for cut in sheet.cuts if cut.stage in (1, 2)):
        if DIRECTIONS.index(cut.direction) != (first + cut.stage - 1) % 2:
            return f"the cut {_at(cut)} runs the wrong way for stage {cut.stage}"
    spans = {"first": rules.plant.first_strips, "second": rules.plant.second_strips}
    for stage, (name, (least, most)) in enumerate(spans.items(), 1):
        for strip in (_after(part, stage) for part in parts):
            width = strip[2 + (first + stage - 1) % 2]
            if not (least or 0) <= width <= (most or width):
                return f"the {name} strip {_at(strip)} is {decimal(width)} wide, outside its limits"
    return None


def _check_strips(rules: Problem, sheet: Sheet, parts: list[_Leaf]) -> None:
    axes = (0, 1) if rules.first_cut == "any" else (DIRECTIONS.index(rules.first_cut),)
    faults = [_strip_fault(rules, sheet, parts, axis) for axis in axes]
    if all(faults):
        raise CheckError(min(map(str, faults), key=lambda fault: fault.startswith("the cut")))


def _check_numbers_of_cuts(rules: Problem, leaves: list[_Leaf]) -> None:
    """A piece with n cuts of one stage gives n + 1 strips."""
    for stage, most in enumerate((rules.plant.max_first_cuts, rules.plant.max_second_cuts), 1):
        strips = {(_after(leaf, stage - 1), _after(leaf, stage)) for leaf in leaves if most}
        for piece, count in Counter(whole for whole, _ in strips).items():
            if most and count - 1 > most:
                raise CheckError(
                    f"the piece {_at(piece)} has {count - 1} cuts of stage {stage}, above {most}"
                )


def _check_waste(rules: Problem, sheet: Sheet, waste: list[_Leaf]) -> None:
    """A side that spans a bar, or a sheet that is as narrow, is not of the saw's making."""
    left, right, bottom, top = rules.trim
    spans = sheet.width - left - right, sheet.height - bottom - top
    for piece, _ in waste:
        if any(
            side < min(rules.plant.min_waste, span)
            for side, span in zip(piece[2:], spans, strict=True)
        ):
            raise CheckError(
                f"the waste {_at(piece)} is thinner than {decimal(rules.plant.min_waste)}"
            )


def _check_defects(rules: Problem, sheet: Sheet) -> None:
    for defect in rules.stock[sheet.stock].defects:
        where = f"the defect at {decimal(defect.x)}, {decimal(defect.y)}"
        for p in (p for p in sheet.placements if _overlap(p[1:5], defect)):
            raise CheckError(f"type {p.type} overlaps {where}")
        for number, cut in enumerate(sheet.cuts if rules.plant.no_cuts_through_defects else (), 1):
            if _overlap(_blade(cut, rules.kerf), defect):
                raise CheckError(f"cut {number} goes through {where}")


def _check_alike(
    rules: Problem, parts: list[_Leaf], kind_of: Mapping[Offcut, object], kinds: str
) -> None:
    """The last stage may cut only one kind of part from a strip."""
    found: dict[Offcut, object] = {}
    for part in parts:
        strip = _after(part, (rules.stages or 1) - 1)
        if found.setdefault(strip, kind_of[part.piece]) != kind_of[part.piece]:
            raise CheckError(f"the strip {_at(strip)} has parts of two {kinds}")


def check_sheet(rules: Problem, sheet: Sheet, stacked: set[int]) -> None:
    """`rules` are those of its material, and `stacked` the rows that are in a stack."""
    plant, row_of = rules.plant, {Offcut(*p[1:5]): p.type for p in sheet.placements}
    _check_defects(rules, sheet)
    is_ordered = bool(stacked.intersection(row_of.values()))
    has_blades = plant.no_cuts_through_defects and rules.stock[sheet.stock].defects
    if not (plant.binds or is_ordered or has_blades):
        return
    leaves = list(_leaves(rules, sheet))
    parts = [leaf for leaf in leaves if leaf.piece in row_of]
    if len(parts) != len(sheet.placements):
        raise CheckError(
            "the plant's rules are judged by a plan's cuts, which do not free its parts"
        )
    if is_ordered and [part.piece for part in parts] != list(row_of):
        raise CheckError("its placements are not listed in the order of cutting")
    for cut in (cut for cut in sheet.cuts if not cut.stage and plant.min_waste):
        if (side := SIDES[_trimmed_side(rules, cut)]) in plant.soft_trims:
            raise CheckError(f"its {side} trim is sawn off, but is a soft one")
    if any(
        (*plant.first_strips, *plant.second_strips, plant.max_first_cuts, plant.max_second_cuts)
    ):
        _check_strips(rules, sheet, parts)
        _check_numbers_of_cuts(rules, leaves)
    if plant.min_waste:
        _check_waste(rules, sheet, [leaf for leaf in leaves if leaf.piece not in row_of])
    if plant.one_row_per_strip:
        _check_alike(rules, parts, row_of, "rows")
    if plant.one_size_per_strip:
        sizes = {piece: {piece.width, piece.height} for piece in row_of}
        _check_alike(rules, parts, sizes, "sizes")


def _check_stacks(problem: Problem, solution: Solution) -> None:
    stack_of = {row: rows for rows in stacks_of(problem) for row in rows}
    latest: dict[int, int] = {}  # by a stack's first row
    done: Counter[int] = Counter()
    if not stack_of:
        return
    for sheet, copies in distinct_sheets(solution):
        rows = [p.type for p in sheet.placements if p.type in stack_of]
        for row in rows * min(copies, 2):
            if (former := latest.get(first := stack_of[row][0], row)) > row:
                raise CheckError(
                    f"type {row} is cut after type {former}, but comes before it in their stack"
                )
            latest[first] = row
        done.update({row: count * copies for row, count in Counter(rows).items()})
    if solution.kind not in PROFIT_KINDS:
        return
    for first, last in latest.items():
        for row in (row for row in stack_of[first] if row < last):
            if done[row] < problem.items[row].count:
                raise CheckError(
                    f"type {last} is cut, but not all of type {row} before it in their stack"
                )


def _check_order_of_stock(problem: Problem, solution: Solution) -> None:
    row = taken = 0
    for sheet, copies in distinct_sheets(solution):
        while row < len(problem.stock) and taken == problem.stock[row].count:
            row, taken = row + 1, 0
        if sheet.stock != row:
            raise CheckError(f"stock {sheet.stock} is taken out of its turn")
        taken += copies


def check_order(problem: Problem, solution: Solution) -> None:
    _check_stacks(problem, solution)
    if problem.plant.stock_in_order:
        _check_order_of_stock(problem, solution)


def waste_of(sheets: tuple[Sheet, ...]) -> Number:
    """Less what the last sheet's last cut of the first stage leaves, if that holds no part."""
    waste = sum(s.width * s.height - sum(p.width * p.height for p in s.placements) for s in sheets)
    firsts = [cut for sheet in sheets[-1:] for cut in sheet.cuts if cut.stage == 1]
    if not firsts:
        return waste
    last, cut = sheets[-1], max(firsts, key=lambda cut: cut.position)
    axis, size = DIRECTIONS.index(cut.direction), (last.width, last.height)
    if any(p[1 + axis] >= cut.position for p in last.placements):
        return waste
    return waste - (size[axis] - cut.position) * size[1 - axis]
