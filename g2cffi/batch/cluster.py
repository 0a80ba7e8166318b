"""Tasks on a Dask cluster. Dask gives a dead worker's task to another, a few times."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import TypeVar

from ..errors import InputError, needs_extra
from .tasks import Row, Task
from .workers import Work, WorkersLost

_CONNECT_SECONDS = 10
Answer = TypeVar("Answer")


def defaults_of_worker() -> dict[str, int]:
    """Its threads share half of the worker's memory: Dask pauses and kills one that nears it."""
    from distributed import get_worker

    worker, defaults = get_worker(), {"threads": 1}
    if limit := worker.memory_manager.memory_limit:
        defaults["memory_limit"] = max(limit // (2 * worker.state.nthreads) >> 20, 1)
    return defaults


def _on_worker(work: Work, task: Task) -> Row:
    return work(task, defaults_of_worker())


def _finds_g2cffi() -> Callable[[], bool]:
    """A lambda travels by value, so it can be run where this package is missing."""
    return lambda: __import__("importlib.util").util.find_spec("g2cffi") is not None


class DaskWorkers:
    def __init__(self, address: str, jobs: int | None, notify: Callable[[str], object]) -> None:
        with needs_extra("dask", "--scheduler"):
            from distributed import Client
        self.address, self.jobs, self.notify = address, jobs, notify
        try:
            self.client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
        # It would log a lost scheduler with tracebacks.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self.executor = self.client.get_executor(pure=False)
        self.had_workers = True
        if not self._ask(lambda: self.client.run_on_scheduler(_finds_g2cffi())):
            self.close()
            raise InputError(f"--scheduler {address}: g2cffi is not installed on the scheduler")

    def _ask(self, question: Callable[[], Answer]) -> Answer:
        with suppress(Exception):  # Dask tells a lost connection in many ways
            if self.client.status == "running":
                return question()
        raise WorkersLost(
            f"--scheduler {self.address}: the connection is lost; the rows so far are kept, and "
            "with -o the same command goes on from them"
        )

    def capacity(self) -> int:
        threads = int(sum(self._ask(self.client.nthreads).values()))
        if self.had_workers and not threads:
            self.notify(f"the cluster at {self.address} has no workers; waiting for one")
        self.had_workers = bool(threads)
        return self.jobs or max(threads, 1)

    def submit(self, work: Work, task: Task) -> Future[Row]:
        # Bound in advance, or Dask would look for its own tasks inside the arguments.
        future: Future[Row] = self._ask(
            partial(self.executor.submit, partial(_on_worker, work, task))
        )
        return future

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self.client.close(timeout=_CONNECT_SECONDS)
