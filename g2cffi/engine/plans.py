"""Between the library's tables and a Solution."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

from ..collecting import without_collecting
from ..errors import InputError, InternalError
from ..exact import Number, simplest
from ..model import DIRECTIONS, PROFIT_KINDS, Problem, counts_sheets, material_key
from ..model.sheets import Cut, Offcut, Placement, Sheet
from ..model.solution import (
    Solution,
    Unplaced,
    distinct_sheets,
    status_of,
    trivial_bound,
    weighs_time,
)
from . import native
from .reasons import NOT_CHOSEN, reason_for
from .scaling import ScaledProblem


def _divider(scale: int) -> Callable[[list[int]], Sequence[Number]]:
    if scale == 1:
        return lambda column: column
    divide = cache(lambda length: simplest(Fraction(length, scale)))
    return lambda column: list(map(divide, column))


def _placements(scaled: ScaledProblem, result: native.Result) -> Iterator[tuple[int, Placement]]:
    layouts, places, rotations, *box = result.tables["PLACEMENTS"]
    items, rows = scaled.problem.items, scaled.rows
    columns = layouts, places, rotations, *map(_divider(scaled.scale), box)
    for layout, place, rotated, x, y, width, height in zip(*columns, strict=True):
        row = rows[place]
        yield layout, Placement(row, x, y, width, height, bool(rotated) or items[row].turned)


@without_collecting()
def _layouts(scaled: ScaledProblem, result: native.Result) -> list[tuple[Sheet, int]]:
    divide = _divider(scaled.scale)
    stock_rows, copies, *sizes = result.tables["LAYOUTS"]
    placements: list[list[Placement]] = [[] for _ in copies]
    cuts: list[list[Cut]] = [[] for _ in copies]
    offcuts: list[list[Offcut]] = [[] for _ in copies]
    for n, placement in _placements(scaled, result):
        placements[n].append(placement)
    table = result.tables["CUTS"]
    for n, stage, way, at, x, y, w, h in zip(*table[:3], *map(divide, table[3:]), strict=True):
        cuts[n].append(Cut(stage, DIRECTIONS[way], at, x, y, w, h))
    table = result.tables["OFFCUTS"]
    for n, x, y, w, h in zip(*table[:1], *map(divide, table[1:]), strict=True):
        offcuts[n].append(Offcut(x, y, w, h))
    layouts = []
    for n, (place, width, height) in enumerate(zip(stock_rows, *map(divide, sizes), strict=True)):
        contents = tuple(placements[n]), tuple(cuts[n]), tuple(offcuts[n])
        layouts.append((Sheet(scaled.stock_rows[place].row, width, height, *contents), copies[n]))
    return layouts


def _check_sizes(problem: Problem, layouts: list[tuple[Sheet, int]]) -> None:
    """The library has checked the plan, but knows no banding and no parts that must turn."""
    for sheet, _ in layouts:
        for row, _, _, width, height, rotated in sheet.placements:
            item = problem.items[row]
            if item.cut_size != ((height, width) if rotated else (width, height)):
                raise InternalError(f"internal error: type {row} is not cut to its size")


def _unplaced(scaled: ScaledProblem, result: native.Result) -> list[Unplaced]:
    problem, words = scaled.problem, dict[object, str]()
    entries = [
        Unplaced(row, problem.items[row].most_wanted, NOT_CHOSEN) for row in scaled.worthless
    ]
    for place, count, number in zip(*result.tables["UNPLACED"], strict=True):
        item = problem.items[scaled.rows[place]]
        if (key := (material_key(item), number)) not in words:
            words[key] = reason_for(problem, scaled.kind, item, number, scaled.scale)
        entries.append(Unplaced(scaled.rows[place], count, words[key]))
    return sorted(entry for entry in entries if entry.count)


def solution_of(scaled: ScaledProblem, result: native.Result, engine: str) -> Solution:
    problem, kind, layouts = scaled.problem, scaled.kind, _layouts(scaled, result)
    if any(item.band or item.turned or any(item.allowances) for item in problem.items):
        _check_sizes(problem, layouts)
    value, bound = scaled.from_library(result.value), scaled.from_library(result.bound)
    if kind in PROFIT_KINDS:  # the library may have seen profits rounded up
        items = problem.items
        value = simplest(sum(n * items[p.type].profit for s, n in layouts for p in s.placements))
    elif weighs_time(problem, kind) and not counts_sheets(problem.stock):  # or offcuts for less
        value = simplest(sum(n * problem.stock[s.stock].cost for s, n in layouts))
    if problem.has_more_stock:
        bound = trivial_bound(problem, kind)
    sheets: list[Sheet] = []
    for sheet, copies in layouts:
        sheets += [sheet] * copies  # as one object, so that a large order stays small
    unplaced = _unplaced(scaled, result)
    solution = Solution(
        kind=kind,
        engine=engine,
        status=status_of(problem, kind, value == bound, bool(unplaced)),
        stopped_by=result.stopped_by,
        value=value,
        bound=bound,
        seconds=result.seconds,
        sheets=tuple(sheets),
        unplaced=tuple(unplaced),
        problem=problem,
        counters=result.counters,
        depth=result.depth,
    )
    if not result.others:
        return solution
    # By their true profits, which rounding may have put in another order.
    plans = [solution, *(solution_of(scaled, other, engine) for other in result.others)]
    best, *others = sorted(plans, key=lambda plan: -plan.value)
    facts = {"stopped_by": solution.stopped_by, "counters": solution.counters}
    return replace(best, **facts, seconds=solution.seconds, others=tuple(others))  # type: ignore[arg-type]


def lengths_in(plan: Solution) -> Iterator[Number]:
    for sheet, _ in distinct_sheets(plan):
        yield from (sheet.width, sheet.height)
        yield from (length for p in sheet.placements for length in (p.x, p.y))
        yield from (cut.position for cut in sheet.cuts)


def _stock_place(scaled: ScaledProblem, sheet: Sheet, material: int) -> int:
    for place, (row, users) in enumerate(scaled.stock_rows):
        if row == sheet.stock and (not users or material in users):
            return place
    raise InputError(
        f"the plan to start from takes stock {sheet.stock}, which is not for its parts"
    )


def rows_of(scaled: ScaledProblem, plan: Solution) -> Iterator[tuple[str, native.Row]]:
    """As the library takes a plan to start from: each row with the name of its table."""
    items, place_of = scaled.problem.items, scaled.places()
    material_of = {row: number for number, rows in enumerate(scaled.materials) for row in rows}
    runs = distinct_sheets(plan)
    has_cuts = all(sheet.cuts or _is_uncut(sheet) for sheet, _ in runs)
    for layout, (sheet, copies) in enumerate(runs):
        for p in sheet.placements:
            if p.type not in place_of:
                raise InputError(
                    f"the plan to start from has type {p.type}, of which none is wanted"
                )
        material = material_of[sheet.placements[0].type] if sheet.placements else 0
        size = scaled.whole(sheet.width, sheet.height)
        yield "LAYOUTS", (_stock_place(scaled, sheet, material), copies, *size)
        offcuts = list(sheet.offcuts)
        for p in sheet.placements:
            item = items[p.type]
            is_square = p.width == p.height and not item.match
            rotated = p.rotated != item.turned and not is_square
            if p.type in scaled.worthless:
                offcuts.append(Offcut(*p[1:5]))
            else:
                yield "PLACEMENTS", (layout, place_of[p.type], *scaled.whole(*p[1:5]), rotated, 0)
        if has_cuts:
            for cut in sheet.cuts:
                direction = DIRECTIONS.index(cut.direction)
                yield "CUTS", (layout, cut.stage, direction, *scaled.whole(*cut[2:]))
            for offcut in offcuts:
                yield "OFFCUTS", (layout, *scaled.whole(*offcut))


def _is_uncut(sheet: Sheet) -> bool:
    return all((p.width, p.height) == (sheet.width, sheet.height) for p in sheet.placements)
