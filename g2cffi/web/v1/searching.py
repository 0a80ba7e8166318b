"""One search, wherever it runs: from the text of a job to the texts of its plans."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from ...engine.solving import solve
from ...errors import InputError
from ...model.job import Job
from ...model.solution import Solution
from ...readers import job_file
from ...readers.job_forms import job_schema
from ...readers.json_forms import refuse_unknown
from ...readers.json_values import Fields, load_json
from ...readers.source import ReadOptions, Source
from ...writers import json_plan
from ...writers.job_file import text as job_text
from . import limits

JOB = "the job"  # as errors call it
_SECONDS_BETWEEN_PLANS = 0.5
_OF_A_PLAN = ("plan", "revisions", "numbers")


class Task(NamedTuple):
    body: bytes
    seconds: float
    memory_limit: int
    threads: int


class Found(NamedTuple):
    plan: str  # as JSON
    job: str  # the text of the planned job, from which every output is made


Show = Callable[[str], object]  # takes each better plan


def job_in(body: bytes) -> Job:
    """A plan that it has is left aside, as it is to be planned."""
    root = load_json(Source(JOB, body, ReadOptions(encoding="utf-8")))
    refuse_unknown(root.values, job_schema(), JOB)
    if root.values.get("sawn") or len(root.get("revisions", list, "a list", [])) > 1:
        cause = "a job that is under way goes on with g2cffi job, which keeps its sheets"
        raise InputError(f'{JOB}: "{"sawn" if root.values.get("sawn") else "revisions"}": {cause}')
    job = job_file.job_of(
        Fields({n: v for n, v in root.values.items() if n not in _OF_A_PLAN}, JOB)
    )
    if not job.problem.stock:
        raise InputError(f'{JOB}: "stock": there is none to cut from')
    if sum(item.most_wanted for item in job.problem.items) > limits.PARTS:
        raise InputError(f'{JOB}: "parts": there are more than the limit of {limits.PARTS}')
    return job


class _Showing:
    """Passes on the latest plan, but not so often that writing them takes the search's time."""

    def __init__(self, show: Show) -> None:
        self.show, self.due = show, 0.0
        self.waiting: Solution | None = None

    def note(self, plan: Solution) -> None:
        self.waiting = plan
        self.look()

    def look(self, *_: object) -> None:
        if self.waiting and time.monotonic() >= self.due:
            self.show(json_plan.text(self.waiting))
            self.waiting, self.due = None, time.monotonic() + _SECONDS_BETWEEN_PLANS


def search(task: Task, show: Show, stop: threading.Event) -> Found:
    job, showing = job_in(task.body), _Showing(show)
    solution = solve(
        job.problem,
        time_limit=task.seconds,
        memory_limit=task.memory_limit,
        threads=task.threads,
        on_plan=showing.note,
        progress=showing.look,
        stop=stop,
    )
    job = job.planned(solution)
    return Found(json_plan.text(job.solution), job_text(job))
