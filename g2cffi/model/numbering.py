"""The numbers of a job's sheets and the codes of its parts, which last for the job's life."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from ..errors import InputError
from ..quoting import quoted

MOST_SHEETS = 10**7  # of a job
_DIGITS_OF_JOB = 6
_RANGE = re.compile(r"([0-9]{1,8})(?:[-–]([0-9]{1,8}))?")


class Marks(NamedTuple):
    """What a job says of the sheets of its plan."""

    job_id: str
    numbers: Sequence[int]  # one for each sheet
    sawn: frozenset[int]
    revision: int
    fixed: int  # how many were sawn when this revision was planned


def part_code(job_id: str, row: int) -> str:
    """Only digits, which make the shortest barcode: some of the job's, then the row from 1."""
    digits = "".join(filter("0123456789".__contains__, job_id))
    return f"{digits[-_DIGITS_OF_JOB:]}{row + 1:04}"


def as_ranges(numbers: Iterable[int]) -> str:
    """Such as "1-5,8"."""
    ranges = []
    for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        ranges.append(f"{first}-{rest[-1]}" if rest else str(first))
    return ",".join(ranges)


def numbers_in(text: str) -> tuple[int, ...]:
    """The reverse of `as_ranges`. Spaces may separate them too."""
    numbers: list[int] = []
    for word in re.sub(r"\s*([-–])\s*", r"\1", text).replace(",", " ").split():
        if not (ends := _RANGE.fullmatch(word)) or int(ends[1]) > int(ends[2] or ends[1]):
            raise InputError(f"expected sheets by number, such as 1-5,8, not {quoted(text)}")
        span = range(int(ends[1]), int(ends[2] or ends[1]) + 1)
        if len(numbers) + len(span) > MOST_SHEETS:
            raise InputError(f"{quoted(text)} names more sheets than the limit of {MOST_SHEETS}")
        numbers += span
    return tuple(numbers)


def sheets_named(numbers: Iterable[int]) -> str:
    """Such as "sheets 1-5, 8"."""
    text = as_ranges(numbers).replace(",", ", ")
    return f"sheet {text}" if text.isdecimal() else f"sheets {text}"
