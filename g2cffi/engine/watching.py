"""A call of the library on a thread of its own, so that Ctrl-C and callbacks reach the caller's."""

import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from ..errors import InternalError

_POLL_SECONDS = 0.02


class Watcher(NamedTuple):
    # Called now and then, with the latest value and bound if any. It returns whether to stop.
    look: Callable[[tuple[int, int] | None], bool]
    on_material: Callable[[int, int], object] | None = None
    on_plan: Callable[[Any], object] | None = None


class WatchedCall:
    def __init__(self, watcher: Watcher, stop: Callable[[], object]) -> None:
        self.watcher, self.stop = watcher, stop
        self.latest: tuple[int, int] | None = None
        self._errands: SimpleQueue[tuple[Callable[[], object], threading.Event] | None] = (
            SimpleQueue()
        )
        self._is_done = False
        self._failure: BaseException | None = None

    def hand_over(self, errand: Callable[[], object]) -> None:
        """From a thread of the library's, which waits until the caller's thread has run it."""
        done = threading.Event()
        self._errands.put((errand, done))
        while self._failure is None and not done.wait(_POLL_SECONDS):
            pass

    def fail(self, error: BaseException) -> None:
        """It is raised once the call has returned, as the handles must outlive that."""
        self._failure = self._failure or error
        self.stop()

    def _attend(self) -> None:
        waiting = None
        with suppress(Empty):
            waiting = self._errands.get(timeout=_POLL_SECONDS)
        if self._failure is not None or self._is_done:
            return
        if waiting:
            waiting[0]()
        if self.watcher.look(self.latest):
            self.stop()
        if waiting:
            waiting[1].set()

    def run(self, call: Callable[[], int]) -> tuple[int, bool]:
        """Gives the call's result, and whether Ctrl-C came."""
        codes: list[int] = []

        def work() -> None:
            try:
                codes.append(call())
            finally:
                self._is_done = True
                self._errands.put(None)

        if self.watcher.look(None):
            self.stop()
        thread = threading.Thread(target=work, name="g2cffi")
        while not self._is_done:
            try:
                if not thread.ident:
                    thread.start()
                self._attend()
            except BaseException as error:
                if isinstance(error, RuntimeError) and not thread.ident:
                    raise InternalError(f"cannot start a thread: {error}") from None
                self.fail(error)
        if self._failure is not None and not isinstance(self._failure, KeyboardInterrupt):
            raise self._failure
        return codes[0], self._failure is not None
