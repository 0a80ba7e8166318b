"""Changing a job in its file, beside other programs that do the same."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..errors import BookingError, InputError
from ..model.job import Job
from ..quoting import printable
from ..readers import job_file
from ..readers.source import ReadOptions, load
from ..writers import renderer
from ..writers.files import write_whole
from ..writers.wording import Style

_PATIENCE = 30  # seconds to wait for another program


@contextmanager
def held(path: str, seen: bytes | None = None) -> Iterator[None]:
    """Keeps other programs from changing a job, which must still be as it was `seen`."""
    from filelock import FileLock, Timeout

    folder, name = os.path.split(os.path.realpath(path))
    lock = FileLock(os.path.join(folder, f".{name}.lock"), _PATIENCE)
    try:
        lock.acquire()
    except Timeout:
        raise BookingError("another program is changing this job") from None
    except OSError as error:
        raise InputError(f"{printable(path)}: cannot write it: {error.strerror}") from None
    try:
        if seen is not None and load(path, ReadOptions()).data != seen:
            raise BookingError("another program has changed this job meanwhile; see its history")
        yield
    finally:
        with suppress(OSError):  # while it is held, so that one who waits for it takes a new one
            os.unlink(lock.lock_file)
        lock.release()


def change_job(
    path: str | os.PathLike[str], change: Callable[[Job], Job], *, may_follow: bool = False
) -> Job:
    """Opens a job's file, and replaces it whole with what `change` makes of the job. Returns that.

    If another program is changing the job, this waits for it, and then raises BookingError. With
    `may_follow`, it goes on from what that program has left.
    """
    seen = load(path := os.fspath(path), ReadOptions()).data
    render = renderer(path) if path.lower().endswith(".g2job") else None
    if not render:
        raise InputError(f"{printable(path)}: a job's file ends in .g2job")
    with held(path, None if may_follow else seen):
        before = job_file.parse(load(path, ReadOptions())).job
        after = change(before)
        if after != before:
            write_whole(path, render(after.plan, Style(None, print, after)))
    return after
