"""Where tasks run: here, in local processes. A worker's death costs one row."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from typing import Any, Protocol

from ..errors import InputError
from ..system import memory_megabytes, usable_cores
from .tasks import Row, Task, failure

# Takes a task, and the options that suit its worker where the task gives none.
Work = Callable[[Task, dict[str, Any]], Row]

_RECOUNT_SECONDS = 1  # a cluster can grow


class WorkersLost(InputError):
    """The rows so far are kept, and the tasks that were running get none."""


class Workers(Protocol):
    def capacity(self) -> int:
        """How many tasks may run at once. Raises WorkersLost if none ever will."""

    def submit(self, work: Work, task: Task) -> Future[Row]: ...
    def close(self) -> None: ...


def follow_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends with it even if it is killed."""

    def wait_for_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait_for_parent, daemon=True).start()


class LocalWorkers:
    """A pool of one process for each job: a dead process breaks its whole pool."""

    def __init__(self, jobs: int | None, threads: int | None) -> None:
        cores = usable_cores()
        self.jobs = jobs or max(cores // (threads or 1), 1)
        self.defaults = {"threads": max(cores // self.jobs, 1)}
        if self.jobs > 1:
            self.defaults["memory_limit"] = max(memory_megabytes() // (2 * self.jobs), 1)
        self.pools: dict[Future[Row], ProcessPoolExecutor] = {}  # by their latest task

    def capacity(self) -> int:
        return self.jobs

    def submit(self, work: Work, task: Task) -> Future[Row]:
        if idle := next((future for future in self.pools if future.done()), None):
            pool = self.pools.pop(idle)
        else:
            pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), follow_parent)
        try:
            future = pool.submit(work, task, self.defaults)
        except BrokenExecutor:
            pool.shutdown()
            return self.submit(work, task)
        self.pools[future] = pool
        return future

    def close(self) -> None:
        if not all(future.done() for future in self.pools):
            for process in multiprocessing.active_children():
                process.kill()
        for pool in self.pools.values():
            pool.shutdown()


def _row_of(future: Future[Row], task: Task) -> Row:
    try:
        return future.result()
    except Exception as error:
        cause = "its worker died" if isinstance(error, BrokenExecutor) else f"it failed: {error!r}"
        return failure(task.file, task.instance, f"{task.file}: {cause}")


def run_all(workers: Workers, work: Work, tasks: Iterable[Task | Row]) -> Iterator[Row]:
    """Yields rows as they finish. Tasks are drawn only as workers come free; a ready row among
    them is passed on."""
    running: dict[Future[Row], Task] = {}

    def finished() -> Iterator[Row]:
        done = wait(running, _RECOUNT_SECONDS, FIRST_COMPLETED).done
        if not done or any(future.cancelled() or future.exception() for future in done):
            workers.capacity()  # a failure may be the cluster's, and not the task's
        for future in done:
            yield _row_of(future, running.pop(future))

    for task in tasks:
        if not isinstance(task, Task):
            yield task
            continue
        running[workers.submit(work, task)] = task
        while len(running) >= workers.capacity():
            yield from finished()
    while running:
        yield from finished()
