"""The report for an instance file: the lines of section 5.7 of the thesis."""

from collections import Counter
from collections.abc import Iterator

from ..exact import decimal
from ..model import PROFIT_KINDS
from ..model.solution import Solution
from . import wording


def lines(solution: Solution) -> Iterator[str]:
    seen: Counter[int] = Counter()
    for number, sheet in enumerate(solution.sheets):
        place = f"Bin: {number}, " if solution.kind in ("bpp", "mkp") else ""
        for p in sheet.placements:
            yield (
                f"Type: {p.type}, Index: {seen[p.type]}, "
                f"Profit: {decimal(solution.problem.items[p.type].profit)}, "
                f"Dimension: {decimal(p.width)} x {decimal(p.height)}, "
                f"{place}Position: {decimal(p.x)} x {decimal(p.y)}"
            )
            seen[p.type] += 1
    if solution.kind not in PROFIT_KINDS:
        yield from wording.unplaced_lines(solution)
    stored = " (as stored)" if solution.is_as_stored else ""
    if solution.status == "optimal":
        yield f"Optimal solution = {decimal(solution.value)}{stored}"
    else:
        yield (
            f"Best solution = {decimal(solution.value)}, bound = {wording.bound(solution)}, "
            f"gap = {wording.gap(solution.value, solution.bound)}{stored}"
        )
    yield f"Time required (seconds) = {solution.seconds:.4f}"
