"""A solve that must end in a proof of a known optimum."""

import math

from oracles import verify

import g2cffi


def reaches(problem, optimum, options):
    """An infinite optimum means that the stock runs out. Returns the solution."""
    solution = g2cffi.solve(problem, threads=1, time_limit=60, options=options)
    g2cffi.check(problem, solution)
    assert solution.stopped_by is None, problem
    if optimum == math.inf:
        is_endless = problem.kind == "spp" and not problem.strip_limit
        cause = "the stages" if is_endless else "stock used up"
        assert cause in {entry.reason.partition(":")[0] for entry in solution.unplaced}, problem
    else:
        assert (solution.value, solution.bound) == (optimum, optimum), problem
        assert solution.status == "optimal" or (solution.kind != "kp" and solution.unplaced)
    return solution


def proves(problem, optimum, **options):
    """The same, with the plan held against the oracle too. Returns the counters."""
    verify(problem, solution := reaches(problem, optimum, options))
    return solution.counters
