"""The scheduler's table of dials, and runs of the benchmark sets with some of them turned."""

import argparse
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from measuring import benchmark_set
from selection import select, set_parser

import g2cffi
from g2cffi.batch.tasks import Task
from g2cffi.system import usable_cores

TABLE = Path(__file__).parents[1] / "csrc/core/dials.h"

# With the options that each is run under.
SETS = {
    "knapsack": "",
    "hard-knapsack": "",
    "velasco": "",
    "staged-knapsack": "",
    "class": "--problem bpp",
    "mixed-stock": "--problem bpp",
    "orders": "--problem bpp",
    "bars": "",
    "jobs": "--polish 0",
    "glass-orders": "--polish 0",
    "strips": "--problem spp",
    "shelves": "",
}

# An instance that is still open at the limit is taken to need so many times that work.
_OPEN_TIMES = 2
# Less work than this says more about luck than about the schedule.
_LEAST_WORK = 10**7


class Dial(NamedTuple):
    value: int
    least: int
    most: int
    reason: str


class Run(NamedTuple):
    task: Task
    dials: Mapping[str, int] = {}
    seed: int = 0


class Outcome(NamedTuple):
    work: int
    gap: float  # as a share of the larger of the value and the bound
    arms: frozenset[str]  # that had a turn

    def cost(self, usual: "Outcome") -> float:
        """The logarithm of the work, which counts more for the gap that is left."""
        work = max(self.work, _LEAST_WORK)
        if not self.gap:
            return math.log(work)
        return math.log(work * _OPEN_TIMES * (self.gap / usual.gap if usual.gap else 1))


Cases = list[tuple[Task, Outcome]]  # with what the dials give as they stand


def read_dials() -> dict[str, Dial]:
    rows = re.findall(r'D\((\w+), (\d+), (\d+), (\d+), "(.*)"\)', TABLE.read_text())
    return {
        name: Dial(int(value), int(least), int(most), reason)
        for name, value, least, most, reason in rows
    }


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sets", nargs="*", metavar="SET", help="in G2_BENCHMARKS (default all)")
    parser.add_argument("--work-limit", type=float, default=1e9, help="of a run (default 1e9)")
    parser.add_argument("--threads", type=int, default=1, help="of a run (default 1)")
    parser.add_argument("--least-work", type=float, default=3e7, help="below which it is trivial")


def tasks_of(name: str, arguments: argparse.Namespace) -> list[Task]:
    limits = f"--threads {arguments.threads} --work-limit {arguments.work_limit:.0f}"
    words = [str(benchmark_set(name)), *SETS.get(name, "").split(), *limits.split()]
    return [task for task, _, _ in select(set_parser(""), words).values()]


def solve(run: Run) -> Outcome:
    turned = {f"dial_{name}": value for name, value in run.dials.items()}
    options = {**run.task.options, "seed": run.seed, "options": turned}
    solution = g2cffi.solve(run.task.problem, **options)
    low, high = sorted([solution.value, solution.bound])
    counters = solution.counters
    arms = frozenset(name for name in counters if name.startswith("arm_") and counters[name])
    gap = 0 if solution.status == "optimal" else float(1 - low / high) or 1
    return Outcome(counters["work"], gap, arms)


class Runner:
    def __init__(self, pool: ProcessPoolExecutor) -> None:
        self.pool = pool

    def outcomes(self, runs: Iterable[Run]) -> list[Outcome]:
        return list(self.pool.map(solve, runs))

    def cases_by_set(self, arguments: argparse.Namespace) -> dict[str, Cases]:
        """Those that are not trivial."""
        by_set = {}
        for name in arguments.sets or SETS:
            tasks = tasks_of(name, arguments)
            results = zip(tasks, self.outcomes(map(Run, tasks)), strict=True)
            by_set[name] = [pair for pair in results if pair[1].work >= arguments.least_work]
        return by_set


@contextmanager
def runner(arguments: argparse.Namespace) -> Iterator[Runner]:
    with ProcessPoolExecutor(max(usable_cores() // arguments.threads, 1)) as pool:
        yield Runner(pool)


def ratio(changed: Sequence[Outcome], usual: Sequence[Outcome]) -> float:
    """Of the costs, by the geometric mean."""
    pairs = zip(changed, usual, strict=True)
    return math.exp(sum(a.cost(b) - b.cost(b) for a, b in pairs) / len(usual))


def proved(outcomes: Iterable[Outcome]) -> int:
    return sum(not outcome.gap for outcome in outcomes)
