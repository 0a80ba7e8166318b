"""One instance of a batch, and its row of results."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..engine.solving import solve
from ..errors import Error
from ..exact import Number
from ..model import Item, Problem, Stock
from ..model.rules import BEAM_RULES
from ..model.solution import Certificate, Solution
from ..quoting import printable
from ..verify.plans import check

COLUMNS = (
    "file", "instance", "problem", "engine", "status", "stopped_by", "value", "bound", "sheets",
    "unplaced", "seconds", "error", "digest",
)  # fmt: skip

_LEAST_SECONDS = 10

Row = dict[str, Number | float | str | None]


class Task(NamedTuple):
    file: str
    instance: int
    problem: Problem
    options: dict[str, Any]  # for solve()
    certifies: bool = False

    @property
    def digest(self) -> str:
        """Differs if the problem or an option does, so that a stale row is not taken as done."""
        given = sorted((name, value) for name, value in self.options.items() if value is not None)
        # What the problem's repr leaves out comes last and only if used, so older digests hold.
        rules = (
            (row, i.turned, i.band and i.edges, i.band, i.match)
            for row, i in enumerate(self.problem.items)
        )
        extras = [rule for rule in rules if any(rule[1:])]
        boards: list[Item | Stock] = [*self.problem.items, *self.problem.stock]
        bars = [(row, board.section) for row, board in enumerate(boards) if board.linear]
        strip = self.problem.strip_axis, self.problem.strip_limit
        facts = (self.problem, given, *extras, *bars)
        facts += (strip,) if strip != ("y", None) else ()
        bands = [(row, i.bands) for row, i in enumerate(self.problem.items) if i.bands]
        stock = enumerate(self.problem.stock)
        facts += (*bands, *((row, s.kerf, s.trim, s.grain) for row, s in stock if s.has_rules))
        facts += ("tight",) if self.problem.tight_trim else ()
        if self.problem.has_plant_rules:
            stacks, defects = (
                (i.stack for i in self.problem.items),
                (s.defects for s in self.problem.stock),
            )
            plant = self.problem.plant
            later = (rule for rule in plant.stated.items() if rule[0] not in repr(plant))
            facts += (plant, *stacks, *defects, *later)
        facts += tuple(_saw_facts(self.problem))
        facts += ("more stock",) if self.problem.has_more_stock else ()
        facts += ("certified",) if self.certifies else ()
        return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def _saw_facts(problem: Problem) -> Iterator[object]:
    stated = problem.plant.stated
    yield from ((rule.name, stated[rule.name]) for rule in BEAM_RULES if rule.name in stated)
    yield from ((row, own) for row, s in enumerate(problem.stock) if (own := s.plant_rules))
    for row, item in enumerate(problem.items):
        if any(item.allowances):
            yield row, item.cut_size
        order = item.order if problem.plant.max_open_stacks or item.match else ""
        if order or item.fewest != item.most_wanted:
            yield row, item.fewest, item.most_wanted, order


def failure(file: str, instance: int, message: str) -> Row:
    facts: Row = {
        "file": file,
        "instance": instance,
        "status": "error",
        "error": printable(message),
    }
    return {**dict.fromkeys(COLUMNS), **facts}


def certificate_of(
    solution: Solution, search: dict[str, Any], stop: threading.Event | None = None
) -> Certificate:
    """It has the limits of the search once more, and at least a few seconds."""
    from ..engine.certifying import certify

    seconds = search.get("time_limit", 60)
    limits = {name: search.get(name) for name in ("memory_limit", "work_limit")}
    return certify(
        solution, time_limit=seconds and max(seconds, _LEAST_SECONDS), stop=stop, **limits
    )


def solve_task(
    task: Task, defaults: dict[str, Any], more: Callable[[Solution], Row] = lambda _: {}
) -> Row:
    """Runs in a worker. The plan is checked there, and only its row comes back."""
    given = {name: value for name, value in task.options.items() if value is not None}
    try:
        solution = solve(task.problem, **{**defaults, **given})
        check(task.problem, solution)
        proof = certificate_of(solution, {**defaults, **given}) if task.certifies else None
    except Error as error:
        return failure(task.file, task.instance, f"{task.file}: {error}")
    return {
        "file": task.file,
        "instance": task.instance,
        "problem": solution.kind,
        "engine": solution.engine,
        "status": solution.status,
        "stopped_by": solution.stopped_by,
        "value": solution.value,
        "bound": solution.bound,
        "sheets": len(solution.sheets),
        "unplaced": sum(entry.count for entry in solution.unplaced),
        "seconds": round(solution.seconds, 6),
        "error": None,
        "digest": task.digest,
        **({"certificate": proof.text, "certified": proof.bound} if proof else {}),
        **more(solution),
    }
