"""The exceptions, and the one way in which an optional library is asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .findings import Finding


class Error(Exception):
    """The base of this package's errors."""


class InputError(Error, ValueError):
    """A file, a problem or an option is wrong. The message names the place and the cause.

    Where a file is at fault, `finding` has the same as a `Finding`. For a list, `cells` are its
    headings and first rows, from which a person can choose its columns.
    """

    cells: tuple[tuple[str, ...], ...] = ()
    finding: Finding | None = None
    _odd_rows: tuple[Finding, ...] = ()  # all that are at fault, if each could be left out
    _outline: Any = None  # of a list, as far as it was understood


def refusal(finding: Finding) -> InputError:
    error = InputError(str(finding))
    error.finding = finding
    return error


class CheckError(Error):
    """A plan does not solve its problem."""


class BookingError(Error):
    """A shop's books, or another program's work on a job, do not allow a change. Nothing was
    changed."""


class InternalError(Error):
    """The solver failed, through a fault of its own or for lack of memory."""


class Notice(UserWarning):
    """Something was inferred or left out while a file was read or written. This is a warning,
    and `finding` has the same as a `Finding`."""

    finding: Finding | None = None


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts a place in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


@contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Turns a failed import into a message with the command that installs it."""
    try:
        yield
    except ImportError as error:
        raise InputError(
            f"{purpose} needs the package {error.name}: in the g2cffi source folder, "
            f'run pip install ".[{extra}]"'
        ) from None
