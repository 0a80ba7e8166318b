"""From a certificate's hints to tests that every block of a heavy pattern must pass."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from . import tables
from .effort import Effort, require, whole_type
from .form import SheetProof
from .sheet import Sheet
from .tables import Array


class Test(NamedTuple):
    """A scaled weight is at most its part's value plus a surplus, and a pattern has at most the
    surplus of all copies. So one above the capacity has at least the `needed` value, of which what
    lies around a block has at most G."""

    values: list[int]  # by part
    needed: int
    inside: Array  # F
    around: Array  # G


class Grid:
    """Rounded down, lengths that fitted in a row still do."""

    def __init__(self, sheet: Sheet, shrink: tuple[Fraction, ...], effort: Effort) -> None:
        require(max(shrink) <= 1, "a table cannot be finer than the step")
        for side, factor in zip(sheet[:2], shrink, strict=True):
            whole_type(max(side * factor.numerator, factor.denominator))
        self.shrink = shrink
        parts = enumerate(sheet.parts)
        self.shapes = [(*self.shrunk(*shape), n) for n, part in parts for shape in part.shapes]
        heights = {height for _, height, _ in self.shapes}
        self.points = tables.grid_of(*self.shrunk(*sheet[:2]), heights, effort)

    def shrunk(self, width: Any, height: Any) -> tuple[Any, Any]:
        """Of two numbers, or two arrays."""
        x, y = self.shrink
        return (
            width if x == 1 else width * x.numerator // x.denominator,
            height if y == 1 else height * y.numerator // y.denominator,
        )

    def places(self, widths: Array, heights: Array) -> Array:
        """Of blocks, in a flattened table."""
        columns, heights = self.shrunk(widths, heights)
        places: Array = self.points.row_within[heights] * (self.points.width + 1) + columns
        return places


def tests_of(sheet: Sheet, proof: SheetProof, grid: Grid, effort: Effort) -> list[Test] | None:
    """None if one of them rules out the whole sheet."""
    tests: list[Test] = []
    for table in proof.tables:
        effort.tick("table {}", len(tests) + 1)
        values = [table.values[part.place] for part in sheet.parts]
        needed = math.ceil((proof.capacity + 1) * table.scale)
        for part, value in zip(sheet.parts, values, strict=True):
            needed -= part.copies * max(math.ceil(part.weight * table.scale) - value, 0)
        shapes = [(width, height, values[n]) for width, height, n in grid.shapes if values[n]]
        within = tables.inside(grid.points, shapes, effort)
        if int(within.values[-1, -1]) < needed:
            return None
        around = tables.around(grid.points, within, effort)
        tests.append(Test(values, max(needed, 0), within.values, around))
    return tests
