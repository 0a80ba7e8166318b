"""Where searches run: each in a process of its own, here or on a Dask cluster. So one that dies
costs only its own plan."""

import multiprocessing
import secrets
import threading
import time
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

from ...batch.workers import follow_parent
from ...errors import Error
from . import limits
from .searching import Found, Show, Task, search

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_LOOK_SECONDS = 0.1
_DIED = "the process of its search has died, perhaps for lack of memory"
_OVERDUE = f"its worker has not answered within {limits.GRACE_SECONDS} s of the time limit"


class Failed(Exception):
    """A search has ended without its plan."""


class Worker(Protocol):
    def run(self, task: Task, show: Show, stop: threading.Event) -> Found:
        """One task at a time. Raises Failed."""


def _deadline(task: Task) -> float:
    return time.monotonic() + task.seconds + limits.GRACE_SECONDS


def _outcome(task: Task, show: Show, stop: threading.Event) -> Found | Failed:
    try:
        return search(task, show, stop)
    except (Error, MemoryError) as error:
        return Failed(str(error) or "out of memory")


class _StopByPipe(threading.Event):
    """Set once the server has written anything during a search."""

    def __init__(self, pipe: "Connection[Any, Any]") -> None:
        super().__init__()
        self.pipe = pipe

    def is_set(self) -> bool:
        return self.pipe.poll()


def _serve(pipe: "Connection[Any, Any]") -> None:
    follow_parent()
    with suppress(EOFError, OSError):
        while True:
            if isinstance(task := pipe.recv(), Task):
                pipe.send(_outcome(task, pipe.send, _StopByPipe(pipe)))


class LocalWorker:
    """Its process starts with the first task, and again after it has died."""

    def __init__(self) -> None:
        self.process: Any = None

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=[theirs], daemon=True)
        self.process.start()
        theirs.close()

    def _answer(self, task: Task, show: Show, stop: threading.Event) -> Found | Failed:
        self.pipe.send(task)
        is_told, deadline = False, _deadline(task)
        while time.monotonic() < deadline:
            if stop.is_set() and not is_told:
                self.pipe.send("stop")
                is_told = True
            if self.pipe.poll(_LOOK_SECONDS):
                message: str | Found | Failed = self.pipe.recv()
                if not isinstance(message, str):
                    return message
                show(message)
        raise Failed(_OVERDUE)

    def run(self, task: Task, show: Show, stop: threading.Event) -> Found:
        if not (self.process and self.process.is_alive()):
            self._start()
        try:
            answer = self._answer(task, show, stop)
        except (EOFError, OSError, Failed) as error:
            self.process.kill()
            self.process.join()
            raise error if isinstance(error, Failed) else Failed(_DIED) from None
        if isinstance(answer, Failed):
            raise answer
        return answer


class _StopByCluster(threading.Event):
    def __init__(self, event: Any) -> None:
        super().__init__()
        self.event = event

    def is_set(self) -> bool:
        return bool(self.event.is_set())


def _on_cluster(task: Task, name: str) -> Found | Failed:
    from distributed import Event, Queue

    from ...batch.cluster import defaults_of_worker

    own = defaults_of_worker()
    memory = min(task.memory_limit, own.get("memory_limit", task.memory_limit))
    task = task._replace(threads=own["threads"], memory_limit=memory)
    return _outcome(task, Queue(name).put, _StopByCluster(Event(name)))


class ClusterWorker:
    """Dask gives a dead worker's task to another, a few times."""

    def __init__(self, client: Any) -> None:
        self.client = client

    def _answer(self, task: Task, show: Show, stop: threading.Event) -> Found | Failed:
        from distributed import Event, Queue

        name = f"g2cffi-{secrets.token_hex(8)}"
        plans, stopping = Queue(name, self.client), Event(name, self.client)
        # Bound in advance, or Dask would look for its own tasks inside the arguments.
        future = self.client.submit(partial(_on_cluster, task, name), pure=False)
        deadline = _deadline(task)
        try:
            while time.monotonic() < deadline:
                if stop.is_set():
                    stopping.set()
                for plan in plans.get(batch=True)[-1:]:
                    show(plan)
                if future.done():
                    answer: Found | Failed = future.result()
                    return answer
                time.sleep(_LOOK_SECONDS)
            raise Failed(_OVERDUE)
        finally:
            future.cancel()
            stopping.clear()
            plans.close()

    def run(self, task: Task, show: Show, stop: threading.Event) -> Found:
        try:
            answer = self._answer(task, show, stop)
        except Failed:
            raise
        except Exception as error:  # Dask tells a lost worker or scheduler in many ways
            raise Failed(f"the cluster has lost its search: {type(error).__name__}") from None
        if isinstance(answer, Failed):
            raise answer
        return answer
