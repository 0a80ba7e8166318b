"""A job: what a shop means to cut, and its plan once it has one."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number
from ..quoting import quoted
from .names import name_key
from .numbering import Marks, part_code, sheets_named
from .problem import Problem
from .quote import Quotation
from .sheets import Sheet
from .solution import Solution
from .values import amount_of, fill

JOB_VERSION = 2  # of its file


class Remark(NamedTuple):
    """What a row of parts carries for people. No tape comes off a size that `is_raw`."""

    cabinet: str = ""
    notes: str = ""
    is_raw: bool = False  # its size is that to saw, so no banding comes off it
    saw_fields: tuple[tuple[str, str], ...] = ()  # by name: what a saw's file had for its labels


def keeping_raw_sizes(problem: Problem, remarks: Mapping[int, Remark]) -> Problem:
    """A size that is given as the one to saw has its allowances in it already."""
    items = list(problem.items)
    grown = [row for row, said in remarks.items() if said.is_raw and any(items[row].allowances[:2])]
    for row in grown:
        items[row] = replace(items[row], oversize=0, premill=0)
    return replace(problem, items=tuple(items)) if grown else problem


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


def now() -> str:
    """Where the user is, in ISO 8601."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


class Revision(NamedTuple):
    """One plan in a job's life, numbered from 1. `time` is in ISO 8601, or empty if not known.

    `cause` and `changes` are words for people. `added` are the numbers of its new sheets, which are
    those to print; `dropped` of those that must no longer be cut; and `fixed` of those that were
    sawn when it was planned.
    """

    number: int
    time: str
    cause: str
    changes: tuple[str, ...]
    added: tuple[int, ...]
    dropped: tuple[int, ...] = ()
    fixed: tuple[int, ...] = ()


def _first_revision(plan: Solution, time: str) -> Revision:
    return Revision(1, time, "planned", (), tuple(range(1, len(plan.sheets) + 1)))


@dataclass(frozen=True)
class Job:
    """A problem with a name, remarks for people, prices, and its `plan` once it has one.

    `remarks` are by row of parts. `codes` are a saw's names for the materials. The labels show the
    `id`, which is new for each plan that is made afresh, and stays through its `revisions`. A
    shop's books know the job by that of its first plan, `first_id`.

    `numbers` has the lasting number of each sheet of the plan, and `sawn` are those that are sawn.
    A row's count in the problem is all that must be cut of it. That includes the copies that are
    `lost`, as they were spoilt, and those that are `spare`: sawn, and then no longer wanted.

    Rows of stock that have an `id` are a snapshot of a shop's rack, and so are the `prices` that
    are not among the `own_prices`. `tapes` are the thicknesses that the list was read with.
    `quoted` is the quote as it was given.
    """

    problem: Problem = field(repr=False)
    name: str = ""
    remarks: Mapping[int, Remark] = field(default_factory=dict, repr=False)
    prices: Prices = field(default_factory=Prices, repr=False)
    codes: Mapping[str, str] = field(default_factory=dict, repr=False)
    plan: Solution | None = None
    id: str = field(default_factory=_new_id)
    first_id: str = field(default="", repr=False, compare=False)
    _: KW_ONLY
    revisions: tuple[Revision, ...] = field(default=(), repr=False)
    numbers: Sequence[int] = field(default=(), repr=False)
    sawn: frozenset[int] = field(default=frozenset(), repr=False)
    lost: Mapping[int, int] = field(default_factory=dict, repr=False)
    spare: Mapping[int, int] = field(default_factory=dict, repr=False)
    own_prices: Prices | None = field(default=None, repr=False, compare=False)  # None is all
    tapes: Mapping[str, Number] = field(default_factory=dict, repr=False, compare=False)
    quoted: Quotation | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        fill(self, "first_id", self.first_id or (self.id if self.plan else ""))
        if not self.plan:
            return
        if self.plan.problem != self.problem:
            raise InputError("the plan is for another problem than the job's")
        if len(self.revisions) <= 1:
            first = _first_revision(self.plan, self.revisions[0].time if self.revisions else "")
            fill(self, "revisions", (first,))
            fill(self, "numbers", first.added)
        latest = self.revisions[-1]
        marks = Marks(self.id, self.numbers, self.sawn, latest.number, len(latest.fixed))
        fill(self, "plan", replace(self.plan, marks=marks))

    @property
    def solution(self) -> Solution:
        """The plan, which must be there."""
        if not self.plan:
            raise InputError("the job has no plan yet")
        return self.plan

    @property
    def sheets(self) -> dict[int, Sheet]:
        """Those of its plan, by their lasting numbers."""
        return dict(zip(self.numbers, self.solution.sheets, strict=True))

    @property
    def is_under_way(self) -> bool:
        """Whether a sheet is sawn or the plan has been revised, so that a new one must go on."""
        return bool(self.sawn) or len(self.revisions) > 1

    def check_numbers(self, numbers: Collection[int]) -> None:
        """That they are of sheets of its plan."""
        if not numbers:
            raise InputError("no sheet is named")
        if unknown := set(numbers) - self.sheets.keys():
            known = sheets_named(self.numbers) if self.numbers else "none"
            raise InputError(f"the plan has no {sheets_named(unknown)}; it has {known}")

    def row_named(self, digits: str) -> int:
        """From 0, for a row's number from 1 or for the code on a part's label."""
        for row in range(len(self.problem.items)):
            if digits == part_code(self.id, row) or digits.lstrip("0") == str(row + 1):
                return row
        raise InputError(f"{quoted(digits)} is no row of this job, and no code of one of its parts")

    def planned(self, plan: Solution) -> "Job":
        """The job with that plan as its first, and a new `id`. No sheet may be sawn."""
        if plan.problem != self.problem:
            raise InputError("the plan is for another problem than the job's")
        if self.sawn:
            raise InputError("some sheets of the job are sawn; g2cffi.revise plans the rest")
        problem = replace(self.problem, kind=plan.kind)
        plan, revisions = replace(plan, problem=problem), (_first_revision(plan, now()),)
        return replace(self, problem=problem, plan=plan, id=_new_id(), revisions=revisions)
