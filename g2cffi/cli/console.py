"""Exit statuses, and standard error: notices, live progress and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..engine.solving import Progress
from ..exact import Number, decimal, printable
from ..writers import wording

SUCCESS, SHORTFALL, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 0, 1, 2, 3, 130, 141

_USUAL_WIDTH = 100
_REFRESH_SECONDS = 0.1
_CLEAR_LINE = "\r\x1b[K"


def tell(message: str) -> None:
    print(f"g2cffi: {printable(message)}", file=sys.stderr)


def width() -> int:
    """Of the terminal. A file or a pipe gets the usual width, unless COLUMNS gives another."""
    if (given := os.environ.get("COLUMNS", "")).isdecimal() and int(given):
        return int(given)
    return (sys.stdout.isatty() and os.get_terminal_size().columns) or _USUAL_WIDTH


@contextmanager
def live_progress() -> Iterator[Progress | None]:
    """One line that is rewritten in place; nothing unless standard error is a terminal."""
    shown_at = 0.0

    def show(value: Number, bound: Number, seconds: float) -> None:
        nonlocal shown_at
        if seconds - shown_at >= _REFRESH_SECONDS:
            shown_at = seconds
            line = (
                f"value {decimal(value)}  bound {decimal(bound)}  gap {wording.gap(value, bound)}"
            )
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            line = f"{line}  time {seconds:.1f} s"[: columns - 1]
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if shown_at:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


@contextmanager
def gentle_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the plan is still written; a second one aborts."""
    interrupted = threading.Event()

    def note(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupted.set()

    former = signal.signal(signal.SIGINT, note)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, former)
