"""The parts that Di Pieri's thesis measures by themselves.

`g2cffi.solve(problem, engine="thesis")` runs exactG2KP and exactG2BPP. Time limits, seeds and
Ctrl-C work here as they do there.
"""

from typing import Any

from .engine import native
from .engine.scaling import ScaledProblem
from .engine.solving import Search, library_settings, run_search, seconds_limit
from .errors import InputError
from .exact import Number, exact
from .model import Problem
from .model.solution import Solution

__all__ = ["heuristic_g2bpp", "heuristic_g2kp", "lb2", "martello_toth", "recursive"]


def _search(part: str, time_limit: Any, **settings: Any) -> Search:
    checked = library_settings(engine="thesis", **settings)
    return Search(checked, seconds_limit(time_limit), thesis_part=part)


def recursive(
    problem: Problem,
    z0: Any,
    *,
    exact_bound: bool = False,
    time_limit: float | None = 60,
    memory_limit: int | None = None,
) -> Solution:
    """Procedure Recursive (3.1): the optimum if it is at least z0, else no sheet and a bound below.

    With `exact_bound`, an exact 1D knapsack replaces the Martello-Toth bound (6.3).
    """
    bound = "exact" if exact_bound else None
    search = _search("recursive", time_limit, thesis_bound=bound, memory_limit=memory_limit)
    return run_search(problem, "kp", search._replace(z0=exact(z0, "z0")))


def heuristic_g2kp(
    problem: Problem, *, seed: int = 0, loops: int | None = None, time_limit: float | None = 60
) -> Solution:
    """heuristicG2KP (3.4.1), with the thesis's 2,000,000 loops unless told otherwise."""
    search = _search("heuristic_g2kp", time_limit, seed=seed, thesis_loops=loops)
    return run_search(problem, "kp", search)


def heuristic_g2bpp(problem: Problem, *, seed: int = 0, time_limit: float | None = 60) -> Solution:
    """heuristicG2BPP (3.4.2)."""
    return run_search(problem, "bpp", _search("heuristic_g2bpp", time_limit, seed=seed))


def _bound(problem: Problem, kind: str, function: str) -> Number:
    scaled = ScaledProblem(problem, kind)
    if len(scaled.materials) > 1:
        raise InputError("the thesis's bounds are for one material")
    return scaled.from_library(native.thesis_bound(function, scaled.calls()))


def martello_toth(problem: Problem) -> Number:
    """The Martello-Toth bound on the profit (3.2)."""
    return _bound(problem, "kp", "martello_toth")


def lb2(problem: Problem) -> int:
    """LB2, the Martello-Pisinger-Vigo bound on the number of sheets (3.5)."""
    return int(_bound(problem, "bpp", "lb2"))
