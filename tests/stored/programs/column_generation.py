"""The LP bound of Gilmore and Gomory on the number of sheets, with HiGHS as the master.

    python examples/column_generation.py instances/wang20.txt

Each round solves a knapsack whose profits are the master's duals. Only a pattern worth more than
one sheet can lower the LP, so the cutoff lets the knapsack stop once it has shown there is none.
"""

import sys
from collections import Counter
from dataclasses import replace

import highspy

import g2cffi

# A margin above HiGHS's own tolerance, so that no pattern is found twice.
CUTOFF = 1 + 1e-6


def lp_bound(problem: g2cffi.Problem) -> tuple[float, int]:
    """The LP's value, to within the cutoff's margin, and how many patterns it took."""
    master = highspy.Highs()
    master.silent()

    def add_pattern(copies: Counter[int]) -> None:
        master.addCol(1, 0, highspy.kHighsInf, len(copies), list(copies), list(copies.values()))

    for row, item in enumerate(problem.items):
        master.addRow(item.count, highspy.kHighsInf, 0, [], [])
        add_pattern(Counter([row]))
    while True:
        master.run()
        duals = master.getSolution().row_dual
        items = [replace(i, profit=max(u, 0)) for i, u in zip(problem.items, duals, strict=True)]
        found = g2cffi.solve(
            replace(problem, items=tuple(items)), "kp", cutoff=CUTOFF, time_limit=None
        )
        if found.value < CUTOFF:
            return master.getObjectiveValue(), master.getNumCol()
        add_pattern(Counter(p.type for p in found.sheets[0].placements))


if __name__ == "__main__":
    print("LP bound {:.4f} from {} patterns".format(*lp_bound(g2cffi.read(sys.argv[1]))))
