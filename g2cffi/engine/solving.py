"""solve(): one call of the library for each material, joined into one solution."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any, NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, exact, simplest
from ..model import KINDS, PROFIT_KINDS, Problem, choice
from ..model.solution import Solution
from . import native
from .least_area import has_ties, with_least_area
from .materials import Cluster, Supply, clusters, split_by_material
from .scaling import Counts, Outcome, Part, joined

Progress = Callable[[Number, Number, float], object]

OnMaterial = Callable[[int, int], object]

# The search for less area is a preference, so it gets this much work and a little for each piece.
_WORK_FOR_AREA, _WORK_FOR_AREA_PER_PIECE = 10**9, 10**8
_LEAST_RETRY = 2  # times the seconds of the first try; less would hardly find more
_MOST_SHARINGS = 200  # branches that are tried under a limit on work


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `solution` is the best plan so far."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


class _Result(NamedTuple):
    outcome: Outcome
    seconds: float
    stopped_by: str | None


def _better(former: _Result, latest: _Result, kind: str) -> _Result:
    """Of two tries. The bounds of complete plans hold for both."""
    old, new = former.outcome, latest.outcome
    if kind == "mkp":
        best = (old if old.value > new.value else new)._replace(bound=min(old.bound, new.bound))
        return latest._replace(outcome=best)
    if old.lacks_stock or new.lacks_stock:
        left = [sum(entry.count for entry in outcome.unplaced) for outcome in (old, new)]
        return latest if left[1] <= left[0] else former
    best = (old if old.value < new.value else new)._replace(bound=max(old.bound, new.bound))
    return latest._replace(outcome=best, stopped_by=None if best.is_proved else latest.stopped_by)


class Run:
    """What a solve is asked to do, and what it has gathered so far."""

    cutoff: Number | None = None
    z0: Number | None = None
    polish: float | None = None  # seconds for all materials; None leaves it to the settings
    progress: Progress | None = None
    on_material: OnMaterial | None = None
    stop: threading.Event | None = None

    seconds: float = 0
    stopped_by: str | None = None
    interrupted = False

    def __init__(
        self,
        problem: Problem,
        kind: str,
        function: str,
        settings: dict[str, str],
        limit: float | None,
    ) -> None:
        self.problem, self.kind, self.function = problem, kind, function
        self.settings, self.time_limit, self.started = settings, limit, time.monotonic()
        self.done: list[Outcome] = []
        self.turns: dict[int, int] = {}  # by row: its material's place in the plan
        self.counters: Counter[str] = Counter()

    @property
    def _is_stopped(self) -> bool:
        return self.interrupted or bool(self.stop and self.stop.is_set())

    def _watch(self, part: Part, latest: tuple[int, int] | None) -> bool:
        if latest and self.progress:
            value, bound = map(part.from_library, latest)
            self.progress(
                value + sum(outcome.value for outcome in self.done),
                bound + sum(outcome.bound for outcome in self.done),
                time.monotonic() - self.started,
            )
        return self._is_stopped

    def _solve_part(
        self, part: Part, seconds: float, counts: Counts | None = None, costs: Counts | None = None
    ) -> Outcome:
        """With `costs`, it is the search for less area: its values are not the plan's."""
        settings = self.settings | part.settings(seconds)
        if costs:
            most = _WORK_FOR_AREA + _WORK_FOR_AREA_PER_PIECE * part.pieces
            settings.setdefault("work_limit", str(most))
        if self.polish is not None:
            share = len(part.rows) / max(sum(bool(item.count) for item in self.problem.items), 1)
            settings["polish"] = f"{self.polish * share:.6f}"
        if self.cutoff is not None:
            settings["cutoff"] = str(_threshold(part, self.cutoff))
        arguments = [] if self.z0 is None else [_threshold(part, self.z0)]
        result, interrupted = native.run(
            self.function,
            part.request(counts, costs),
            settings,
            lambda latest: self._watch(part, None if costs else latest),
            *arguments,
        )
        self.interrupted |= interrupted
        self.seconds += result.seconds
        self.stopped_by = self.stopped_by if costs else result.stopped_by or self.stopped_by
        self.counters.update(result.counters)
        return part.outcome(result)

    def _solve_alone(self, part: Part, seconds: float) -> Outcome:
        if not part.stock:
            return part.without_stock()
        if not has_ties(part):
            return self._solve_part(part, seconds)
        end = self.seconds + seconds
        first = self._solve_part(part, seconds / 2)
        if self._is_stopped:
            return first
        return with_least_area(
            part, first, lambda *terms: self._solve_part(terms[0], end - self.seconds, *terms[1:])
        )

    def _share(self, parts: list[Part], supplies: list[Supply], seconds: float) -> Outcome:
        """A first search leaves time for branching. What it does not need goes to a second."""
        from .sharing import Sharing

        end, stopped_before, branches = time.monotonic() + seconds, self.stopped_by, count()
        slices = 3 * len(parts)

        def solve_part(part: Part, counts: Counts) -> Outcome:
            return self._solve_part(part, (end - time.monotonic()) / slices, counts)

        def may_go_on() -> bool:
            worn = "work_limit" in self.settings and next(branches) > _MOST_SHARINGS
            stop = "time" if time.monotonic() >= end else "work" if worn else None
            self.stopped_by = "interrupt" if self._is_stopped else stop or self.stopped_by
            return not (stop or self._is_stopped)

        sharing = Sharing(parts, supplies, solve_part)
        sharing.search(may_go_on)
        if not sharing.is_closed and may_go_on() and self.stopped_by == "time":
            slices = len(parts)
            sharing.search(may_go_on)
        if sharing.is_closed:
            self.stopped_by = stopped_before
        return sharing.outcome()

    def _solution(self) -> Solution:
        value, bound, sheets, unplaced, depth = joined(self.done)
        if self.problem.has_plant_rules:  # a stack may need its materials in this order
            sheets.sort(key=lambda s: self.turns[s.placements[0].type] if s.placements else 0)
        if self.kind in PROFIT_KINDS:  # the library may have seen profits rounded up
            items = self.problem.items
            value = sum(items[p.type].profit for sheet in sheets for p in sheet.placements)
        status = "optimal" if value == bound else "feasible"
        return Solution(
            kind=self.kind,
            engine=self.settings["engine"],
            status="incomplete" if self.kind not in PROFIT_KINDS and unplaced else status,
            stopped_by=self.stopped_by,
            value=simplest(value),
            bound=simplest(bound),
            seconds=self.seconds,
            sheets=tuple(sheets),
            unplaced=tuple(sorted(unplaced)),
            problem=self.problem,
            counters=dict(self.counters),
            depth=native.DEPTHS[depth],
        )

    def _solve_cluster(self, cluster: Cluster, seconds: float) -> _Result:
        parts, supplies = cluster
        started, self.stopped_by = self.seconds, None
        if supplies and self.kind == "mkp":
            from .sharing import shared_for_profit

            share = seconds / (2 * len(parts))
            outcome = shared_for_profit(parts, supplies, lambda p, n: self._solve_part(p, share, n))
        elif supplies:
            outcome = self._share(parts, supplies, seconds)
        else:
            outcome = self._solve_alone(parts[0], seconds)
        return _Result(outcome, self.seconds - started, self.stopped_by)

    def _solve_in_turn(
        self, every: list[Cluster], chosen: list[int], results: dict[int, _Result]
    ) -> None:
        """Each gets time by its number of pieces. The small ones come first: most are proved at
        once, and what they leave goes to the large ones."""
        limit = math.inf if self.time_limit is None else self.time_limit
        needs = {n: sum(part.pieces for part in every[n][0]) + 1 for n in chosen}
        for n in sorted(chosen, key=needs.__getitem__):
            seconds = (limit - self.seconds) * needs[n] / sum(needs.values())
            del needs[n]
            former = results.get(n)
            if former and (seconds < _LEAST_RETRY * former.seconds or self._is_stopped):
                continue
            self.done = [result.outcome for other, result in results.items() if other != n]
            if self.on_material:
                self.on_material(len(every) - len(needs), len(every))
            found = self._solve_cluster(every[n], seconds)
            results[n] = _better(former, found, self.kind) if former else found

    def _solve_plain(self) -> Solution:
        parts = split_by_material(self.problem, self.kind)
        if self.problem.has_plant_rules:
            self.turns = {row: turn for turn, part in enumerate(parts) for row in part.rows}
        every = list(clusters(parts, self.kind))
        results: dict[int, _Result] = {}
        self._solve_in_turn(every, list(range(len(every))), results)
        if every[1:]:
            cut_short = [n for n, result in results.items() if result.stopped_by == "time"]
            self._solve_in_turn(every, cut_short, results)
        self.done = [results[n].outcome for n in range(len(every))]
        stops = [result.stopped_by for result in results.values() if result.stopped_by]
        self.stopped_by = stops[-1] if stops else None
        return self._solution()

    def _solve_as(self, problem: Problem, limit: float | None) -> Solution:
        self.problem, self.time_limit = problem, limit
        return self._solve_plain()

    def execute(self) -> Solution:
        is_thesis = self.settings["engine"] == "thesis" or self.function != "g2p_solve"
        if is_thesis and any(item.linear for item in self.problem.items):
            raise InputError("the thesis engine does not support bars; use the fast engine")
        if any(item.turned or item.band or item.match for item in self.problem.items):
            from .shop_rules import solve_with_shop_rules

            solution = solve_with_shop_rules(self.problem, self.time_limit, self._solve_as)
        else:
            solution = self._solve_plain()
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
    polish: float | None = None,
    progress: Progress | None = None,
    on_material: OnMaterial | None = None,
    stop: threading.Event | None = None,
    options: Mapping[str, Any] | None = None,
) -> Solution:
    """Solves a problem as "kp", "bpp", "spp" or "mkp", by default its own `kind`. It frees the GIL.

    time_limit: seconds, or None to run to a proof. memory_limit: MB.
    cutoff: for "kp", the search ends once no plan can have at least this profit.
    polish: the most seconds for a plan that is easier to saw. By default there is a short polish,
        unless the problem's `polish` is false, as an instance file's is.
    progress: called with the value, the bound and the seconds, on the calling thread.
    on_material: called as each material is begun, with its place in turn and their number.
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
    if polish is not None or not (problem.polish or "polish" in settings):
        run.polish = float(seconds := exact(polish or 0, "polish"))
        native.check_options({"polish": decimal(seconds)})
    run.progress, run.on_material, run.stop = progress, on_material, stop
    return run.execute()
