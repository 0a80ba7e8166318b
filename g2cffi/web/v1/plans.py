"""The searches that wait and run, and the plans that are kept."""

import secrets
import threading
import time
import traceback
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from . import limits
from .searching import Task
from .workers import Failed, Worker


@dataclass(eq=False)
class Entry:
    task: Task | None  # until it has ended
    state: str = "waiting"
    plan: str = "null"  # the best so far, as JSON
    job: str = ""  # once it is done
    error: str = ""
    ended_at: float = 0
    stop: threading.Event = field(default_factory=threading.Event)
    has_ended: threading.Event = field(default_factory=threading.Event)

    @property
    def size(self) -> int:
        return len(self.plan) + len(self.job)

    def show(self, plan: str) -> None:
        self.plan = plan

    def end(self, state: str, error: str = "") -> None:
        self.task, self.error, self.ended_at = None, error, time.monotonic()
        self.state = state
        self.has_ended.set()


class Plans:
    """Each worker takes the search that has waited longest."""

    def __init__(self, workers: Sequence[Worker], memory_limit: int, threads: int) -> None:
        self.memory_limit, self.threads = memory_limit, threads
        self._room = len(workers) + limits.WAITING
        self._changed = threading.Condition()
        self._entries: dict[str, Entry] = {}
        self._waiting: deque[Entry] = deque()
        for worker in workers:
            threading.Thread(target=self._work, args=[worker], daemon=True).start()

    @property
    def is_full(self) -> bool:
        with self._changed:
            return sum(bool(entry.task) for entry in self._entries.values()) >= self._room

    def add(self, body: bytes, seconds: float) -> str | None:
        """Its id; None if too many are waiting."""
        with self._changed:
            if self.is_full:
                return None
            entry = Entry(Task(body, seconds, self.memory_limit, self.threads))
            self._entries[name := secrets.token_hex(16)] = entry
            self._waiting.append(entry)
            self._changed.notify()
            return name

    def get(self, name: str) -> Entry | None:
        self._forget_old()
        return self._entries.get(name)

    def stop(self, entry: Entry) -> None:
        with self._changed:
            entry.stop.set()
            if entry in self._waiting:
                self._waiting.remove(entry)
                entry.end("failed", "it was stopped before its search began")

    def _forget_old(self) -> None:
        """The latest is kept, however large."""
        with self._changed:
            ended = [pair for pair in self._entries.items() if pair[1].has_ended.is_set()]
            ended.sort(key=lambda pair: -pair[1].ended_at)
            size, oldest = 0, time.monotonic() - limits.KEPT_SECONDS
            for place, (name, entry) in enumerate(ended):
                size += entry.size
                is_too_much = place >= limits.KEPT_PLANS or size > limits.KEPT_MB << 20
                if entry.ended_at < oldest or (place and is_too_much):
                    del self._entries[name]

    def _next(self) -> Entry:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting)
            entry = self._waiting.popleft()
            entry.state = "running"
            return entry

    def _work(self, worker: Worker) -> None:
        while True:
            entry = self._next()
            assert entry.task
            try:
                entry.plan, entry.job = worker.run(entry.task, entry.show, entry.stop)
                entry.end("done")
            except Failed as failure:
                entry.end("failed", str(failure))
            except Exception as error:  # the client must hear of it, and the queue go on
                traceback.print_exc()
                entry.end("failed", f"a fault in g2cffi: {error!r}")
            self._forget_old()
