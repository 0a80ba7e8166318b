"""What a user should know of a plan on a roll: which way the parts lie."""

import math
import threading
from dataclasses import replace
from typing import Any

from ..engine.solving import solve
from ..model.solution import Solution
from ..quoting import quoted
from ..writers import wording

_TRIAL_SECONDS = 1
_MOST_TRIED_PARTS = 20_000  # with more, even a first plan takes long
_PLAIN_HINT = "--rotate lets them turn"


def _saving(solution: Solution, search: dict[str, Any], stop: threading.Event) -> str:
    """By a short search with the parts free to turn, in what is left of the time."""
    if stop.is_set() or sum(item.count for item in solution.problem.items) > _MOST_TRIED_PARTS:
        return _PLAIN_HINT
    limit = search.get("time_limit")
    seconds = min(_TRIAL_SECONDS, math.inf if limit is None else max(limit - solution.seconds, 0))
    problem = replace(solution.problem, rotate=True)
    briefly: dict[str, Any] = search | {"time_limit": seconds, "polish": 0}
    turned = solve(problem, **briefly, stop=stop)
    if turned.unplaced or solution.unplaced or turned.value >= solution.value:
        return _PLAIN_HINT
    length, saved = (
        wording.with_unit(wording.length(value, problem.unit), problem.unit)
        for value in (turned.value, solution.value - turned.value)
    )
    return f"with --rotate a plan takes {length}, which saves {saved}"


def lie_of_parts(solution: Solution, search: dict[str, Any], stop: threading.Event) -> str | None:
    """None if the list or --rotate has said how each part may lie."""
    problem = solution.problem
    is_open = any(i.count and i.rotate is None and i.width != i.height for i in problem.items)
    if problem.rotate or not (is_open and problem.reading):
        return None
    role = "length" if problem.strip_axis == "x" else "width"
    headings = (quoted(c.heading) for c in problem.reading.columns if c.role == role and c.heading)
    side = next(headings, "first size" if role == "length" else "second size")
    return f"the parts lie with their {side} along the roll; {_saving(solution, search, stop)}"
