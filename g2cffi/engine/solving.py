"""solve(): scales a problem, makes one call of the library, and scales the answer back."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import InputError
from ..exact import Number, decimal, exact
from ..model import KINDS, Problem, choice
from ..model.solution import Solution, trivial_bound
from . import native, plans
from .scaling import ScaledProblem, length_scale
from .watching import Watcher

Progress = Callable[[Number, Number, float], object]
OnMaterial = Callable[[int, int], object]
OnPlan = Callable[[Solution], object]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `solution` is the best plan so far."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


class Search(NamedTuple):
    """What a solve is asked to do, beside its problem."""

    settings: dict[str, str]  # the library's options
    time_limit: float | None
    cutoff: Number | None = None
    start: Solution | None = None
    progress: Progress | None = None
    on_material: OnMaterial | None = None
    on_plan: OnPlan | None = None
    stop: threading.Event | None = None
    thesis_part: str = ""  # the function g2p_thesis_PART, in place of g2p_solve
    z0: Number | None = None  # its argument


def _watcher(scaled: ScaledProblem, search: Search, started: float) -> Watcher:
    def look(latest: tuple[int, int] | None) -> bool:
        if latest and search.progress:
            value, bound = map(scaled.from_library, latest)
            if scaled.problem.has_more_stock:
                bound = trivial_bound(scaled.problem, scaled.kind)
            search.progress(value, bound, time.monotonic() - started)
        return bool(search.stop and search.stop.is_set())

    def show(result: native.Result) -> None:
        assert search.on_plan
        search.on_plan(plans.solution_of(scaled, result, search.settings["engine"]))

    return Watcher(look, search.on_material, show if search.on_plan else None)


def run_search(problem: Problem, kind: str, search: Search) -> Solution:
    started, engine, start = time.monotonic(), search.settings["engine"], search.start
    if engine == "thesis" and any(item.linear for item in problem.items):
        raise InputError("the thesis engine does not support bars; use the fast engine")
    scale = length_scale(problem, plans.lengths_in(start)) if start else None
    scaled = ScaledProblem(problem, kind, scale=scale)
    settings = search.settings | scaled.settings(search.time_limit)
    if search.cutoff is not None:
        settings["cutoff"] = str(scaled.threshold(search.cutoff))
    result, was_interrupted = native.solve(
        scaled.calls(),
        settings,
        _watcher(scaled, search, started),
        start=plans.rows_of(scaled, start) if start else None,
        thesis_part=search.thesis_part,
        z0=None if search.z0 is None else scaled.threshold(search.z0),
    )
    solution = plans.solution_of(scaled, result, engine)
    if was_interrupted:
        raise Interrupted(solution)
    if search.progress:
        search.progress(solution.value, solution.bound, time.monotonic() - started)
    return solution


def _choose(problem: Problem, kind: str, search: Search, count: int) -> Solution:
    from .choosing import check_choices, seek_choices

    check_choices(problem, kind, count)
    was_interrupted = False

    def solver(variant: Problem, start: Solution | None, seconds: float | None) -> Solution:
        nonlocal was_interrupted
        own = search._replace(time_limit=seconds)
        if start:
            own = own._replace(start=start, progress=None, on_material=None, on_plan=None)
        try:
            return run_search(variant, kind, own)
        except Interrupted as interruption:
            was_interrupted = True
            return replace(interruption.solution, stopped_by="interrupt")

    solution = seek_choices(problem, count, search.time_limit, solver)
    if was_interrupted:
        raise Interrupted(solution)
    return solution


def check_problem(problem: Problem) -> None:
    """Raises InputError for what the library would not take, without any search."""
    native.check_problem(ScaledProblem(problem, problem.kind).calls())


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
    start: Solution | None = None,
    pool: int = 1,
    choices: int = 1,
    progress: Progress | None = None,
    on_material: OnMaterial | None = None,
    on_plan: OnPlan | None = None,
    stop: threading.Event | None = None,
    options: Mapping[str, Any] | None = None,
) -> Solution:
    """Solves a problem as "kp", "bpp", "spp" or "mkp", by default its own `kind`.

    It releases the GIL, and may run on many threads at once. Callbacks run on the calling thread.

    - `engine`: "fast", or "thesis" for the port of Di Pieri's algorithms.
    - `time_limit`: seconds for the whole job, or None to run to a proof.
    - `memory_limit`: MB for the search; by default half of what the process may use.
    - `work_limit`: steps of about a nanosecond, for each search of each material. On one thread it
      gives the same plan every time.
    - `threads`, `seed`: by default all usable cores, and 0.
    - `cutoff`: for "kp", the search ends once no plan can have at least this profit.
    - `polish`: the most seconds for a plan that is easier to saw. By default there is a short
      polish, unless there is a cutoff or the problem's `polish` is false, as an instance file's is.
    - `start`: a plan to start from; the result is never worse. It must keep the problem's rules,
      but may leave parts out, and may be from a problem with other profits or costs.
    - `pool`: for "kp", up to so many plans in all. The next best are the result's `others`, each
      with other counts of items. None of those is below the cutoff. Each gets about the work that
      the best took, so on a hard problem they are good plans, and not proved to be the next.
    - `choices`: for "bpp" with a model of the saw's time, up to so many plans from the least stock
      to the least time, as the result's `choices`. The result is the cheapest of them at the saw's
      rate. Only the search for the first reports to `progress` and `on_plan`.
    - `progress`: called with the value, the bound and the seconds.
    - `on_material`: called once for each material as it is begun, with its place and their number.
    - `on_plan`: called with each better `Solution`. The search waits meanwhile.
    - `stop`: ends the search when it is set. Ctrl-C does too, and raises `Interrupted`.
    - `options`: further options of the C library, by name.
    """
    if not isinstance(problem, Problem):
        raise InputError("the problem must be a g2cffi.Problem")
    if not isinstance(start, Solution | None):
        raise InputError("start must be a g2cffi.Solution")
    kind = choice(kind or problem.kind, "kind", KINDS)
    if cutoff is not None and kind != "kp":
        raise InputError("a cutoff is only for the knapsack")
    settings: dict[str, Any] = {
        "engine": engine,
        "memory_limit": memory_limit,
        "work_limit": work_limit,
        "threads": threads,
        "seed": seed,
        "pool": pool,
        "least_area": "yes" if problem.polish else "auto",
        "polish": "auto" if problem.polish else 0,
        **{name: value for name, value in (options or {}).items() if value is not None},
    }
    if polish is not None:
        settings["polish"] = decimal(exact(polish, "polish"))
    search = Search(
        library_settings(**settings),
        seconds_limit(time_limit),
        cutoff=None if cutoff is None else exact(cutoff, "cutoff"),
        start=start,
        progress=progress,
        on_material=on_material,
        on_plan=on_plan,
        stop=stop,
    )
    return (
        run_search(problem, kind, search)
        if choices == 1
        else _choose(problem, kind, search, choices)
    )
