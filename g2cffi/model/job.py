"""A job: what a shop means to cut, and its plan once it has one."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number
from .names import name_key
from .problem import Problem
from .solution import Solution
from .values import amount_of, fill

JOB_VERSION = 1  # of its file


class Remark(NamedTuple):
    """What a row of parts carries for people. No tape comes off a size that `is_raw`."""

    cabinet: str = ""
    notes: str = ""
    is_raw: bool = False  # its size is that to saw, so no banding comes off it
    saw_fields: tuple[tuple[str, str], ...] = ()  # by name: what a saw's file had for its labels


@dataclass(frozen=True)
class Prices:
    """What a quote needs beside the stock's costs. None is not known, and is never taken for 0.

    `cutting` and `tapes` are by the metre. The tape "" stands for all that are not named. `saw` is
    by the hour of the problem's model of time, or of a beam saw's; without it, the saw's rate is.
    """

    cutting: Number | None = None
    cut: Number | None = None
    tapes: Mapping[str, Number] = field(default_factory=dict)
    credits_offcuts: bool = False  # what goes back on the rack comes off the price
    saw: Number | None = None

    def __post_init__(self) -> None:
        for name in ("cutting", "cut", "saw"):
            if (value := getattr(self, name)) is not None:
                fill(self, name, amount_of(value, f"the price of {name}", limits.MAX_PROFIT))
        named = self.tapes.items()
        fill(
            self, "tapes", {n: amount_of(p, "a tape's price", limits.MAX_PROFIT) for n, p in named}
        )

    def of_tape(self, name: str) -> Number | None:
        known = {name_key(tape): price for tape, price in self.tapes.items()}
        return known.get(name_key(name), known.get(""))

    def overridden(self, by: "Prices") -> "Prices":
        return Prices(
            self.cutting if by.cutting is None else by.cutting,
            self.cut if by.cut is None else by.cut,
            {**self.tapes, **by.tapes},
            self.credits_offcuts or by.credits_offcuts,
            self.saw if by.saw is None else by.saw,
        )


def _new_id() -> str:
    return f"{int.from_bytes(os.urandom(12)) % 10**24:024}"


@dataclass(frozen=True)
class Job:
    """A problem with a name, remarks for people, prices, and its `plan` once it has one.

    `remarks` are by row of parts. `codes` are a saw's names for the materials. Each plan has its
    own `id`, which its labels show. A shop's books know the job by that of its first, `first_id`.
    """

    problem: Problem = field(repr=False)
    name: str = ""
    remarks: Mapping[int, Remark] = field(default_factory=dict, repr=False)
    prices: Prices = field(default_factory=Prices, repr=False)
    codes: Mapping[str, str] = field(default_factory=dict, repr=False)
    plan: Solution | None = None
    id: str = field(default_factory=_new_id)
    first_id: str = field(default="", repr=False, compare=False)

    def __post_init__(self) -> None:
        fill(self, "first_id", self.first_id or (self.id if self.plan else ""))
        if self.plan and self.plan.problem != self.problem:
            raise InputError("the plan is for another problem than the job's")

    @property
    def solution(self) -> Solution:
        """The plan, which must be there."""
        if not self.plan:
            raise InputError("the job has no plan yet")
        return self.plan

    def planned(self, plan: Solution) -> "Job":
        """The job with that plan, and a new `id`."""
        if plan.problem != self.problem:
            raise InputError("the plan is for another problem than the job's")
        problem = replace(self.problem, kind=plan.kind)
        return replace(self, problem=problem, plan=replace(plan, problem=problem), id=_new_id())
