"""The LP bound of Gilmore and Gomory on the number of sheets, with HiGHS as the master.

    python examples/column_generation.py instances/wang20.txt

Each round solves a knapsack whose profits are the master's duals. Only a pattern worth more than
one sheet can lower the LP, so the cutoff lets the knapsack stop once it has shown there is none.
A round starts from the last one's best plan, and adds a whole pool of patterns. Any such pattern
will do, so the knapsack gets little work, and more only when it neither finds one nor rules it out.
"""

import sys
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import highspy

import g2cffi

# A margin above HiGHS's own tolerance, so that no pattern is found twice.
CUTOFF = 1 + 1e-6
FIRST_WORK, MOST_WORK = 10**7, 10**9  # about 10 ms and 1 s


class Result(NamedTuple):
    bound: float  # the LP's value, or less if the last knapsack was not solved (Farley, 1990)
    patterns: int
    calls: int  # of the knapsack


def lp_bound(problem: g2cffi.Problem, pool: int = 20) -> Result:
    master = highspy.Highs()
    master.silent()

    def add_pattern(copies: Counter[int]) -> None:
        master.addCol(1, 0, highspy.kHighsInf, len(copies), list(copies), list(copies.values()))

    for row, item in enumerate(problem.items):
        master.addRow(item.count, highspy.kHighsInf, 0, [], [])
        add_pattern(Counter([row]))
    best, calls, work = None, 0, FIRST_WORK
    while True:
        master.run()
        duals = master.getSolution().row_dual
        items = [replace(i, profit=u) for i, u in zip(problem.items, duals, strict=True)]
        priced = replace(problem, items=tuple(items))
        best = g2cffi.solve(priced, "kp", cutoff=CUTOFF, work_limit=work, start=best, pool=pool)
        calls += 1
        if best.value >= CUTOFF:
            work = FIRST_WORK
        elif best.stopped_by and work < MOST_WORK:
            work *= 10
            continue
        else:
            most_worth = float(best.bound) if best.stopped_by else 1
            return Result(master.getObjectiveValue() / most_worth, master.getNumCol(), calls)
        for plan in (best, *best.others):
            add_pattern(Counter(p.type for p in plan.sheets[0].placements))


if __name__ == "__main__":
    result = lp_bound(g2cffi.read(sys.argv[1]))
    print(f"LP bound {result.bound:.4f} from {result.patterns} patterns, in {result.calls} calls")
