"""The report for a cut list: what a shop wants to know at a glance."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ..exact import Number, decimal
from ..model import Problem, counts_sheets, material_key
from ..solution import Solution
from . import wording
from .wording import Run, counted

_LISTED = 30  # distinct sheets of one material, and names on one sheet
_OFFCUTS = 3
# A shop buys cutting by the metre or by the foot.
_LONG_UNITS: dict[str, tuple[int, str]] = {"mm": (1000, "m"), "cm": (100, "m"), "in": (12, "ft")}
_STOPS = {
    "time": "the time limit was reached",
    "memory": "the memory limit was reached",
    "work": "the work limit was reached",
    "interrupt": "the search was interrupted",
}


def _shortened(entries: list[str]) -> list[str]:
    extra = len(entries) - _LISTED
    return [*entries[:_LISTED], f"and {extra} more"] if extra > 1 else entries


def _sheet_line(problem: Problem, run: Run) -> str:
    sheet = run.sheet
    parts = Counter(p.type for p in sheet.placements)
    names = [f"{count} {wording.part_name(problem, row)}" for row, count in sorted(parts.items())]
    return (
        f"{run.title}, {wording.size(sheet.width, sheet.height, problem.unit)}, "
        f"{wording.percent(wording.used_area(sheet), sheet.width * sheet.height)}: "
        + ", ".join(_shortened(names))
    )


def _cut_length(total: Number, unit: str) -> str:
    if unit not in _LONG_UNITS:
        return wording.with_unit(wording.length(total, unit), unit)
    factor, long_unit = _LONG_UNITS[unit]
    return f"{float(total / factor):.2f} {long_unit}"


def _totals(problem: Problem, runs: list[Run]) -> Iterator[str]:
    unit = problem.unit
    sizes: Counter[str] = Counter()
    for sheet, _, copies in runs:
        sizes[wording.with_unit(wording.size(sheet.width, sheet.height, unit), unit)] += copies
    stock = ", ".join(f"{count} of {size}" for size, count in sizes.items())
    yield f"Sheets:  {sizes.total()}" + f" ({stock})" * bool(stock)
    used = sum(r.copies * wording.used_area(r.sheet) for r in runs)
    whole = sum(r.copies * r.sheet.width * r.sheet.height for r in runs)
    parts = sum(r.copies * len(r.sheet.placements) for r in runs)
    yield f"Yield:   {wording.percent(used, whole)}, {counted(parts, 'part')}"
    cuts = sum(r.copies * len(r.sheet.cuts) for r in runs)
    total = sum(r.copies * sum(cut.length for cut in r.sheet.cuts) for r in runs)
    yield f"Cuts:    {cuts}, total length {_cut_length(total, unit)}"
    offcuts = sorted((o for r in runs for o in r.sheet.offcuts), key=lambda o: -o.width * o.height)
    largest = ", ".join(wording.size(o.width, o.height, unit) for o in offcuts[:_OFFCUTS])
    count = sum(r.copies * len(r.sheet.offcuts) for r in runs)
    yield f"Offcuts: {count}" + f", the largest {largest}" * bool(largest)


def _cause(solution: Solution) -> str:
    return f"; {_STOPS[solution.stopped_by]}" if solution.stopped_by in _STOPS else ""


def verdict(solution: Solution) -> str:
    value, bound = decimal(solution.value), wording.bound(solution)
    if solution.status == "incomplete":
        left = sum(entry.count for entry in solution.unplaced)
        return f"Incomplete: {counted(left, 'part')} not placed{_cause(solution)}"
    if solution.kind == "kp":
        proved, limit = f"no plan has a profit above {value}", f"profit {value}, at most {bound}"
    elif counts_sheets(solution.problem.stock):
        proved, limit = "no plan takes fewer sheets", f"any plan takes at least {bound} sheets"
    else:
        proved, limit = f"no plan costs less than {value}", f"cost {value}, at least {bound}"
    if solution.status == "optimal":
        return f"Proved optimal: {proved}"
    return (
        f"Not proved: {limit} (gap {wording.gap(solution.value, solution.bound)}){_cause(solution)}"
    )


def lines(solution: Solution) -> Iterator[str]:
    problem = solution.problem
    runs = list(wording.runs(solution))
    # A material's sheets are adjacent, and named as its first part spells it.
    groups = [list(g) for _, g in groupby(runs, lambda r: _material_key(problem, r))]
    for group in groups:
        if name := wording.material_of(problem, group[0].sheet):
            yield f"Material: {name}"
        yield from (f"  {line}" for line in _shortened([_sheet_line(problem, r) for r in group]))
        if len(groups) > 1:
            yield from (f"  {line}" for line in _totals(problem, group))
        yield ""
    yield from _totals(problem, runs)
    yield f"Rules:   {wording.rules(problem)}"
    yield from wording.unplaced_lines(solution)
    yield f"{verdict(solution)} ({solution.seconds:.2f} s)"


def _material_key(problem: Problem, run: Run) -> object:
    return run.sheet.placements and material_key(problem.items[run.sheet.placements[0].type])
