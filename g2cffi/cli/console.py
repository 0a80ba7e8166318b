"""Exit statuses, and standard error: notices, live progress and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..exact import Number, decimal
from ..quoting import printable
from ..system import interrupt_signals
from ..writers import wording

SUCCESS, SHORTFALL, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 0, 1, 2, 3, 130, 141

_USUAL_WIDTH = 100
_REFRESH_SECONDS = 0.1


def tell(message: str) -> None:
    print(f"g2cffi: {printable(message)}", file=sys.stderr)


def is_interactive() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stderr.isatty())


def width() -> int:
    """Of the terminal. A file or a pipe gets the usual width, unless COLUMNS gives another."""
    if (given := os.environ.get("COLUMNS", "")).isdecimal() and int(given):
        return int(given)
    return (sys.stdout.isatty() and os.get_terminal_size().columns) or _USUAL_WIDTH


@contextmanager
def live_line() -> Iterator[Callable[[str], None] | None]:
    """One line that is rewritten in place; nothing unless standard error is a terminal. It is wiped
    with spaces, as a console on Windows may not know the escape for that."""
    shown = 0

    def show(line: str) -> None:
        nonlocal shown
        line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        print(f"\r{line.ljust(shown)}", end="", file=sys.stderr, flush=True)
        shown = len(line)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if shown:
            print(f"\r{' ' * shown}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def live_progress() -> Iterator[dict[str, Any]]:
    """The arguments by which solve() shows its progress."""
    shown_at, material = 0.0, ""

    def note_material(number: int, count: int) -> None:
        nonlocal material
        material = f"material {number} of {count}  " if count > 1 else ""

    def show(value: Number, bound: Number, seconds: float) -> None:
        nonlocal shown_at
        if write and seconds - shown_at >= _REFRESH_SECONDS:
            shown_at, gap = seconds, wording.gap(value, bound)
            figures = f"value {decimal(value)}  bound {decimal(bound)}  gap {gap}"
            write(f"{material}{figures}  time {seconds:.1f} s")

    with live_line() as write:
        yield {"progress": show, "on_material": note_material} if write else {}


@contextmanager
def gentle_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the plan is still written; a second one aborts."""
    interrupted = threading.Event()

    def note(number: int, _frame: object) -> None:
        signal.signal(number, signal.default_int_handler)
        interrupted.set()

    former = {number: signal.signal(number, note) for number in interrupt_signals()}
    try:
        yield interrupted
    finally:
        for number, handler in former.items():
            signal.signal(number, handler)
