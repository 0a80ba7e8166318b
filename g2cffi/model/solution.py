"""A plan, with its value and its bound. Lengths are in the problem's unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..exact import Number, distance, simplest
from ..findings import Guess
from .numbering import Marks
from .problem import PROFIT_KINDS, Problem
from .sawing import SawWork, saw_work
from .sheets import Placement, Sheet

if TYPE_CHECKING:
    from numpy.typing import NDArray

FORMAT_VERSION = 1  # of the JSON


class Unplaced(NamedTuple):
    """Copies of the item in row `type` that are not in the plan, and why."""

    type: int
    count: int  # type: ignore[assignment]  # hides tuple.count
    reason: str


@dataclass(frozen=True)
class Solution:
    """A plan with its `value`, and a `bound` that no plan can better.

    `status` is "optimal" if the two are equal, "incomplete" if parts that must be cut are
    `unplaced`, and otherwise "feasible". Under a saw's rate the two are still those of the stock,
    but as the aim includes the time, it is never "optimal". `stopped_by` is the limit that ended
    the search: "time", "memory", "work" or "interrupt". A sheet's material is that of its parts,
    which `problem` has.

    - `sheets`: one `Sheet` for each real sheet.
    - `depth`: why a plan has more than three stages: that "saves" stock, or "may save".
    - `others`: with `solve(pool=N)`, the next best plans, the best first.
    - `choices`: with `solve(choices=N)`, plans from the least stock to the least time. This is one.
    - `is_as_stored`: the bound is from a file that cannot show which problem it was proved for.
    - `counters`: diagnostics, which may change with any release.

    It draws itself in a notebook.
    """

    kind: str
    engine: str
    status: str
    stopped_by: str | None
    value: Number
    bound: Number
    seconds: float
    sheets: tuple[Sheet, ...] = field(repr=False)
    unplaced: tuple[Unplaced, ...] = field(repr=False)
    problem: Problem = field(repr=False)
    counters: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)
    depth: str | None = field(default=None, repr=False)
    others: "tuple[Solution, ...]" = field(default=(), repr=False, compare=False)
    is_as_stored: bool = field(default=False, repr=False, compare=False)
    choices: "tuple[Solution, ...]" = field(default=(), repr=False, compare=False)
    marks: Marks | None = field(default=None, repr=False, compare=False)  # its Job sets them

    @cached_property
    def saw(self) -> SawWork:
        """What it takes at the saw."""
        return saw_work(self.problem, distinct_sheets(self))

    @property
    def gap(self) -> float:
        """Between the value and the bound, as a share of the larger."""
        return relative_gap(self.value, self.bound)

    @property
    def guesses(self) -> tuple[Guess, ...]:
        """Those of its problem. While there are any, it is a plan for the list as it was read."""
        return self.problem.guesses

    @property
    def placements(self) -> "NDArray[Any]":
        """A structured array: sheet, then the fields of Placement. Fractions become floats."""
        import numpy as np

        rows = [(n, *p) for n, sheet in enumerate(self.sheets) for p in sheet.placements]
        whole = all(isinstance(length, int) for row in rows for length in row[2:6])
        lengths = [(name, "i8" if whole else "f8") for name in Placement._fields[1:5]]
        return np.array(rows, dtype=[("sheet", "i8"), ("type", "i8"), *lengths, ("rotated", "?")])


class Certificate(NamedTuple):
    """Hints from which `check_certificate`, or another program, can prove a bound."""

    kind: str
    bound: Number
    text: str  # of its JSON file


def trivial_bound(problem: Problem, kind: str) -> Number:
    """One that holds whatever the stock and the rules."""
    if kind not in PROFIT_KINDS:
        return 0
    return simplest(sum(item.most_wanted * max(item.profit, 0) for item in problem.items))


def weighs_time(problem: Problem, kind: str) -> bool:
    """Whether the aim is the least sum of stock and time, of which nothing is ever proved."""
    return bool(problem.plant.saw_rate) and kind == "bpp" and not problem.plant.counts_waste


def status_of(problem: Problem, kind: str, meets_bound: bool, leaves_parts: bool) -> str:
    if leaves_parts and kind not in PROFIT_KINDS:
        return "incomplete"
    return "optimal" if meets_bound and not weighs_time(problem, kind) else "feasible"


def relative_gap(value: Number, bound: Number) -> float:
    return float(distance(value, bound) / max(value, bound, -value)) if value != bound else 0.0


def distinct_sheets(solution: Solution) -> list[tuple[Sheet, int]]:
    """Each run of equal sheets, with its length."""
    runs: list[tuple[Sheet, int]] = []
    for sheet in solution.sheets:
        if runs and (runs[-1][0] is sheet or runs[-1][0] == sheet):
            runs[-1] = (sheet, runs[-1][1] + 1)
        else:
            runs.append((sheet, 1))
    return runs


def sheet_numbers(solution: Solution) -> Sequence[int]:
    """As people know them."""
    return solution.marks.numbers if solution.marks else range(1, len(solution.sheets) + 1)
