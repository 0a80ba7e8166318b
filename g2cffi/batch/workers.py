"""Where tasks run: in local processes or on a Dask cluster. A worker's death costs one row."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from ..errors import InputError, needs_extra
from .tasks import Row, Task, failure

# Takes a task, and the options that suit its worker where the task gives none.
Work = Callable[[Task, dict[str, Any]], Row]

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 1  # a cluster can grow


class Workers(Protocol):
    def capacity(self) -> int: ...
    def submit(self, work: Work, task: Task) -> Future[Row]: ...
    def close(self) -> None: ...


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _memory_megabytes() -> int:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    container = Path("/sys/fs/cgroup/memory.max")
    limit = container.read_text().strip() if container.exists() else ""
    return min(memory, int(limit) if limit.isdigit() else memory) >> 20


def _follow_parent() -> None:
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
        cores = _usable_cores()
        self.jobs = jobs or max(cores // (threads or 1), 1)
        self.defaults = {"threads": max(cores // self.jobs, 1)}
        if self.jobs > 1:
            self.defaults["memory_limit"] = max(_memory_megabytes() // (2 * self.jobs), 1)
        self.pools: dict[Future[Row], ProcessPoolExecutor] = {}  # by their latest task

    def capacity(self) -> int:
        return self.jobs

    def submit(self, work: Work, task: Task) -> Future[Row]:
        if idle := next((future for future in self.pools if future.done()), None):
            pool = self.pools.pop(idle)
        else:
            pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)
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


class DaskWorkers:
    """Dask gives a dead worker's task to another, and reports it as failed after a few deaths."""

    def __init__(self, address: str, jobs: int | None) -> None:
        with needs_extra("dask", "--scheduler"):
            from distributed import Client
        try:
            self.client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
        self.jobs = jobs
        self.executor = self.client.get_executor(pure=False)

    def capacity(self) -> int:
        return self.jobs or max(int(sum(self.client.nthreads().values())), 1)

    def submit(self, work: Work, task: Task) -> Future[Row]:
        # Bound in advance, or Dask would look for its own tasks inside the arguments.
        future: Future[Row] = self.executor.submit(partial(work, task, {"threads": 1}))
        return future

    def close(self) -> None:
        self.client.close()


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
        for future in wait(running, _RECOUNT_SECONDS, FIRST_COMPLETED).done:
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
