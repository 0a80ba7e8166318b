"""The limits of a verification: time, memory, and the size of numpy's integers."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import CheckError

_REPORT_SECONDS = 0.2


def require(condition: object, fault: str) -> None:
    if not condition:
        raise CheckError(fault)


def whole_type(most: int) -> Any:
    """A type in which three numbers from 0 to `most` add up without overflow."""
    require(most < 2**61, "its numbers are too large to be checked")
    return np.int32 if most < 2**29 else np.int64


class Effort:
    def __init__(
        self, seconds: float | None, megabytes: int, progress: Callable[[str], object] | None
    ) -> None:
        self.seconds, self.megabytes, self.progress = seconds, megabytes, progress
        self.reported = time.monotonic()
        self.end = math.inf if seconds is None else self.reported + seconds
        self.held = 0  # bytes, for the sheet at hand

    def tick(self, doing: str, *numbers: int) -> None:
        now = time.monotonic()
        if now > self.end:
            raise CheckError(f"the time limit of {self.seconds:g} s was reached before the end")
        if self.progress and now > self.reported + _REPORT_SECONDS:
            self.reported = now
            self.progress(doing.format(*numbers))

    def free_bytes(self) -> int:
        return (self.megabytes << 20) - self.held

    def require_free(self, size: int) -> None:
        if size > self.free_bytes():
            raise CheckError(f"it needs more than the memory limit of {self.megabytes} MB")

    def reserve(self, size: int) -> None:
        """To be called before so many bytes are taken."""
        self.require_free(size)
        self.held += size
