"""The solves that are running, and the latest plans."""

import secrets
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from ... import Error, Solution, solve
from .. import limits
from ..fields import Fields
from .jobs import Job
from .plans import for_the_page, measure_of

# Only a write shows that the page has gone, so there is one this often.
_REPORT_SECONDS = 0.2


@dataclass(eq=False)
class Search:
    job: Job
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    progress: Fields = field(default_factory=dict)
    solution: Solution | None = None
    failure: str = "the search failed"

    def _note(self, value: int | Fraction, bound: int | Fraction, seconds: float) -> None:
        self.progress = {"value": float(value), "bound": float(bound), "seconds": seconds}

    def run(self) -> None:
        job = self.job
        try:
            self.solution = solve(
                job.problem, time_limit=job.seconds, progress=self._note, stop=self.stop
            )
        except Error as error:
            self.failure = str(error)
        finally:
            self.done.set()

    def outcome(self) -> Fields:
        return (
            {"plan": for_the_page(self.job, self.solution)}
            if self.solution
            else {"error": self.failure}
        )

    def reports(self, name: str) -> Iterator[Fields]:
        yield {
            "search": name,
            "measure": measure_of(self.job.problem),
            "unit": self.job.problem.unit,
        }
        while not self.done.wait(_REPORT_SECONDS):
            yield {"progress": self.progress or None}
        yield self.outcome()


class Searches:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.known: dict[str, Search] = {}  # the oldest first

    def running(self) -> list[Search]:
        return [search for search in list(self.known.values()) if not search.done.is_set()]

    def start(self, job: Job) -> str | None:
        """Its name; None if as many are running as may."""
        with self.lock:
            if len(self.running()) >= limits.SEARCHES:
                return None
            ended = [name for name, search in self.known.items() if search.done.is_set()]
            for name in ended[: -limits.KEPT_PLANS]:
                del self.known[name]
            name = secrets.token_urlsafe(12)
            self.known[name] = search = Search(job)
        threading.Thread(target=search.run, daemon=True).start()
        return name

    def stop_all(self) -> None:
        for search in self.running():
            search.stop.set()
            search.done.wait()
