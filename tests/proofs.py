"""A solve that must end in a proof of a known optimum."""

import math

from oracles import verify

import g2cffi


def proves(problem, optimum, **options):
    """An infinite optimum means that the stock runs out. Returns the counters."""
    solution = g2cffi.solve(problem, threads=1, time_limit=60, options=options)
    verify(problem, solution)
    g2cffi.check(problem, solution)
    assert solution.stopped_by is None, problem
    if optimum == math.inf:
        assert "stock used up" in {entry.reason for entry in solution.unplaced}, problem
    else:
        assert (solution.value, solution.bound) == (optimum, optimum), problem
        assert solution.status == "optimal" or (solution.kind == "bpp" and solution.unplaced)
    return solution.counters
