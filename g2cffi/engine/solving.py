"""solve(): one call of the library for each material, joined into one solution."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, exact, simplest
from ..model import KINDS, Problem, choice
from ..solution import Sheet, Solution, Unplaced
from . import native
from .scaling import NO_STOCK, Part, split_by_material

Progress = Callable[[Number, Number, float], object]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `solution` is the best plan so far."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


@dataclass
class Run:
    """What a solve is asked to do, and what it has gathered so far."""

    problem: Problem
    kind: str
    function: str
    settings: dict[str, str]
    time_limit: float | None
    cutoff: Number | None = None
    z0: Number | None = None
    progress: Progress | None = None
    stop: threading.Event | None = None

    started: float = field(default_factory=time.monotonic)
    value: Number = 0
    bound: Number = 0
    seconds: float = 0
    stopped_by: str | None = None
    interrupted: bool = False
    sheets: list[Sheet] = field(default_factory=list)
    unplaced: list[Unplaced] = field(default_factory=list)
    counters: Counter[str] = field(default_factory=Counter)

    def _watch(self, part: Part, latest: tuple[int, int] | None) -> bool:
        if latest and self.progress:
            value, bound = map(part.from_library, latest)
            self.progress(self.value + value, self.bound + bound, time.monotonic() - self.started)
        return self.interrupted or bool(self.stop and self.stop.is_set())

    def _solve_part(self, part: Part, parts_left: int) -> None:
        settings = dict(self.settings, problem=self.kind)
        settings["time_limit"] = "none"
        if self.time_limit is not None:
            settings["time_limit"] = f"{max(self.time_limit - self.seconds, 0) / parts_left:.6f}"
        if self.cutoff is not None:
            settings["cutoff"] = str(_threshold(part, self.cutoff))
        arguments = [] if self.z0 is None else [_threshold(part, self.z0)]
        result, interrupted = native.run(
            self.function, part.request(), settings, lambda s: self._watch(part, s), *arguments
        )
        self.interrupted |= interrupted
        self.value += part.from_library(result.value)
        self.bound += part.from_library(result.bound)
        self.seconds += result.seconds
        self.stopped_by = result.stopped_by or self.stopped_by
        self.sheets += part.sheets(result)
        self.unplaced += part.unplaced(result)
        self.counters.update(result.counters)

    def _solution(self) -> Solution:
        if self.kind == "kp":  # the library may have seen profits rounded up
            items = self.problem.items
            self.value = sum(items[p.type].profit for s in self.sheets for p in s.placements)
        status = "optimal" if self.value == self.bound else "feasible"
        return Solution(
            kind=self.kind,
            engine=self.settings["engine"],
            status="incomplete" if self.kind == "bpp" and self.unplaced else status,
            stopped_by=self.stopped_by,
            value=simplest(self.value),
            bound=simplest(self.bound),
            seconds=self.seconds,
            sheets=tuple(self.sheets),
            unplaced=tuple(sorted(self.unplaced)),
            problem=self.problem,
            counters=dict(self.counters),
        )

    def execute(self) -> Solution:
        parts = split_by_material(self.problem, self.kind)
        for done, part in enumerate(parts):
            if part.stock:
                self._solve_part(part, len(parts) - done)
            else:
                items = self.problem.items
                self.unplaced += [Unplaced(row, items[row].count, NO_STOCK) for row in part.rows]
        solution = self._solution()
        if self.interrupted:
            raise Interrupted(solution)
        if self.progress:
            self.progress(solution.value, solution.bound, time.monotonic() - self.started)
        return solution


def _threshold(part: Part, profit: Number) -> int:
    return min(max(part.to_library(profit), 0), limits.MAX_TOTAL)


def seconds_limit(limit: Any) -> float | None:
    if limit is None or limit == math.inf:
        return None
    seconds = exact(limit, "time_limit")
    native.check_options({"time_limit": decimal(seconds)})
    return float(seconds)


def library_settings(**values: Any) -> dict[str, str]:
    """Options as the library takes them, checked; None leaves the default."""
    settings = {name: str(value) for name, value in values.items() if value is not None}
    native.check_options(settings)
    return settings


def solve(
    problem: Problem,
    kind: str | None = None,
    *,
    engine: str = "fast",
    time_limit: float | None = 60,
    memory_limit: int | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    cutoff: Any = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    options: Mapping[str, Any] | None = None,
) -> Solution:
    """Solves a problem as "kp" or "bpp", by default as its own `kind`. The GIL is released.

    time_limit: seconds, or None to run to a proof. memory_limit: MB.
    cutoff: for "kp", the search ends once no plan can have at least this profit.
    progress: called with the value, the bound and the seconds, on the calling thread.
    stop: ends the search when set. Ctrl-C does too, and raises Interrupted.
    options: further options of the C library, by name.
    """
    kind = choice(kind or problem.kind, "kind", KINDS)
    if cutoff is not None and kind != "kp":
        raise InputError("a cutoff is only for the knapsack")
    named = {"engine": engine, "memory_limit": memory_limit, "work_limit": work_limit}
    settings = library_settings(**{**named, "threads": threads, "seed": seed, **(options or {})})
    run = Run(problem, kind, "g2p_solve", settings, seconds_limit(time_limit))
    run.cutoff = None if cutoff is None else exact(cutoff, "cutoff")
    run.progress, run.stop = progress, stop
    return run.execute()
