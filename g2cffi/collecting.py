"""Keeping Python's collector of garbage out of steps that make millions of objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """For a step whose objects all stay in use: looking for garbage among them only takes time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # this makes it all old, or the next look would go through it
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()
