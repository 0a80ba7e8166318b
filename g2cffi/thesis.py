"""The parts that Di Pieri's thesis measures by themselves.

`g2cffi.solve(problem, engine="thesis")` runs exactG2KP and exactG2BPP. Time limits, seeds and
Ctrl-C work here as they do there.
"""

from typing import Any

from .engine import native
from .engine.materials import split_by_material
from .engine.shop_rules import Plain
from .engine.solving import Run, library_settings, seconds_limit
from .errors import InputError
from .exact import Number, exact
from .model import Problem
from .model.solution import Solution

__all__ = ["heuristic_g2bpp", "heuristic_g2kp", "lb2", "martello_toth", "recursive"]


def _run(problem: Problem, kind: str, function: str, time_limit: Any, **settings: Any) -> Run:
    checked = library_settings(engine="thesis", **settings)
    return Run(problem, kind, f"g2p_thesis_{function}", checked, seconds_limit(time_limit))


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
    run = _run(
        problem, "kp", "recursive", time_limit, thesis_bound=bound, memory_limit=memory_limit
    )
    run.z0 = exact(z0, "z0")
    return run.execute()


def heuristic_g2kp(
    problem: Problem, *, seed: int = 0, loops: int | None = None, time_limit: float | None = 60
) -> Solution:
    """heuristicG2KP (3.4.1), with the thesis's 2,000,000 loops unless told otherwise."""
    return _run(
        problem, "kp", "heuristic_g2kp", time_limit, seed=seed, thesis_loops=loops
    ).execute()


def heuristic_g2bpp(problem: Problem, *, seed: int = 0, time_limit: float | None = 60) -> Solution:
    """heuristicG2BPP (3.4.2)."""
    return _run(problem, "bpp", "heuristic_g2bpp", time_limit, seed=seed).execute()


def _bound(problem: Problem, kind: str, function: str) -> Number:
    part, *others = split_by_material(Plain(problem).problem, kind)
    if others:
        raise InputError("the thesis's bounds are for one material")
    return part.from_library(native.bound(f"g2p_thesis_{function}", part.request()))


def martello_toth(problem: Problem) -> Number:
    """The Martello-Toth bound on the profit (3.2)."""
    return _bound(problem, "kp", "martello_toth")


def lb2(problem: Problem) -> int:
    """LB2, the Martello-Pisinger-Vigo bound on the number of sheets (3.5)."""
    return int(_bound(problem, "bpp", "lb2"))
