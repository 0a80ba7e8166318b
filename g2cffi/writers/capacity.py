"""How much a kind of output can hold. Each limit keeps its writer within about 2 GB."""

from typing import NamedTuple

from ..errors import InputError
from ..model import PROFIT_KINDS, Problem
from ..model.solution import Solution, distinct_sheets


class Capacity(NamedTuple):
    most: int
    repeats_layouts: bool  # it lists the parts of each sheet; else those of equal sheets only once

    def _check(self, count: int, name: str) -> None:
        if count > self.most:
            parts = "parts" if self.repeats_layouts else "parts on sheets that differ"
            raise InputError(
                f"{name} can have at most {self.most} {parts}, and this job has {count}; "
                "split the job, or choose another output"
            )

    def check_problem(self, problem: Problem, name: str) -> None:
        """What is known before the search: every part is to be cut, except by a knapsack."""
        if problem.kind not in PROFIT_KINDS:
            counts = [item.count for item in problem.items if item.count]
            self._check(sum(counts) if self.repeats_layouts else len(counts), name)

    def check_plan(self, plan: Solution, name: str) -> None:
        sizes = [(len(sheet.placements), copies) for sheet, copies in distinct_sheets(plan)]
        if self.repeats_layouts:
            self._check(sum(parts * copies for parts, copies in sizes), name)
        else:
            self._check(sum(parts for parts, _ in sizes), name)


LABELS = Capacity(50_000, repeats_layouts=True)
LISTING = Capacity(2_000_000, repeats_layouts=True)
DRAWING = Capacity(100_000, repeats_layouts=False)
SCRIPT = Capacity(1_000_000, repeats_layouts=False)
