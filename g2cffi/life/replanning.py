"""Planning what is left to cut. A sawn sheet never changes, and another only with cause: its parts
or its stock are no longer there, or planning it again saves stock."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..engine.solving import seconds_limit, solve
from ..errors import CheckError, InputError
from ..exact import Number, simplest
from ..model import Item, Problem, Stock, matched_groups, material_key, stacks_of
from ..model.job import Job
from ..model.sheets import Sheet
from ..model.solution import Solution, Unplaced, status_of
from ..verify.plans import check_sheet, plan_value
from .parts import shifted
from .stock import Usage, is_within, usage

_USUAL_SECONDS = 10
_MOST_TRIALS = 3  # of the emptiest sheets, each planned again with the loose parts
# Shares of a material's time: for the loose parts, for each trial, and for the bound.
_FIRST_SHARE, _TRIAL_SHARE, _BOUND_SHARE = 0.5, 0.1, 0.2

_Sheets = dict[int, Sheet]  # by number


class Replanned(NamedTuple):
    plan: Solution
    numbers: tuple[int, ...]
    could_save: bool  # a plan was found that takes less stock, but changes many more sheets


class _Choice(NamedTuple):
    """For some rows of parts: the sheets that stay, and a plan for the rest."""

    kept: _Sheets
    rest: Solution


def _copies(sheets: Iterable[Sheet]) -> Counter[int]:
    return Counter(p.type for sheet in sheets for p in sheet.placements)


def _is_in_sequence(problem: Problem) -> bool:
    """Whether a rule ties each sheet to those before it."""
    return bool(problem.plant.max_open_stacks or stacks_of(problem))


def _faults(job: Job, problem: Problem) -> dict[int, CheckError]:
    """Of the sheets that break the new rules, by number."""
    plan, groups = replace(job.solution, problem=problem), matched_groups(problem)
    stacked = {row for rows in stacks_of(problem) for row in rows}
    sheets, found = job.sheets, dict[int, CheckError]()
    for sheet in {id(sheet): sheet for sheet in sheets.values()}.values():
        try:
            check_sheet(problem, plan, sheet, groups, stacked)
        except CheckError as error:
            found[id(sheet)] = error
    return {number: found[id(sheet)] for number, sheet in sheets.items() if id(sheet) in found}


def _untouched(problem: Problem, sawn: _Sheets, others: _Sheets) -> _Sheets:
    """Those whose parts are all still wanted, and whose stock is still there."""
    made, used, kept = _copies(sawn.values()), usage(problem, sawn.values()), {}
    for number, sheet in others.items():
        own, taken = _copies([sheet]), usage(problem, [sheet])
        is_wanted = all(made[row] + n <= problem.items[row].most_wanted for row, n in own.items())
        if is_wanted and is_within(problem.stock, Counter({key: used[key] + 1 for key in taken})):
            made.update(own)
            used.update(taken)
            kept[number] = sheet
    return kept


def _batches(problem: Problem) -> list[list[int]]:
    """The rows that are planned together: each material's, unless a rule ties them all."""
    rows: dict[object, list[int]] = {}
    is_tied = _is_in_sequence(problem)
    for row, item in enumerate(problem.items):
        if item.count:
            rows.setdefault(is_tied or material_key(item), []).append(row)
    return list(rows.values())


def _left_of(row: Stock, at: int, samples: list[Item], used: Usage) -> Stock:
    """An offcut of the job's own is of just the material that has left it."""
    if row.left_by and material_key(row) not in map(material_key, samples):
        return replace(row, count=0)
    taken = max(used[at, row.supply_of(item)] for item in samples)
    return row if row.count is None or not taken else replace(row, count=max(row.count - taken, 0))


class _Planner:
    def __init__(self, problem: Problem, sawn: _Sheets, search: Mapping[str, Any]) -> None:
        self.problem, self.sawn, self.search = problem, list(sawn.values()), dict(search)
        self.unwanted = [shifted(item, -item.most_wanted) for item in problem.items]
        seconds = seconds_limit(self.search.pop("time_limit", _USUAL_SECONDS))
        self.deadline = None if seconds is None else time.monotonic() + seconds
        self.seconds: float | None = None  # for the batch that is being planned

    def begin_batch(self, left: int) -> None:
        if self.deadline is not None:
            self.seconds = max(self.deadline - time.monotonic(), 0) / left

    def _rest(self, rows: list[int], held: list[Sheet]) -> Problem:
        """What these rows still need beside the sawn sheets and those that are `held`."""
        problem, items = self.problem, list(self.unwanted)
        made, used = _copies(self.sawn + held), usage(problem, self.sawn + held)
        for row in rows:
            items[row] = shifted(problem.items[row], -made[row])
        samples = list({material_key(problem.items[n]): problem.items[n] for n in rows}.values())
        stock = (_left_of(row, at, samples, used) for at, row in enumerate(problem.stock))
        return replace(problem, items=tuple(items), stock=tuple(stock))

    def _solve(self, rest: Problem, share: float, **options: Any) -> Solution:
        seconds = None if self.seconds is None else self.seconds * share
        options = {**self.search, **options, "kind": "bpp", "time_limit": seconds}
        return solve(rest, **options)

    def _rank(self, choice: _Choice) -> tuple[int, Number]:
        sheets = (*choice.kept.values(), *choice.rest.sheets)
        missing = sum(entry.count for entry in choice.rest.unplaced)
        return missing, sum(self.problem.stock[sheet.stock].cost for sheet in sheets)

    def _around(self, rows: list[int], kept: _Sheets, others: list[Sheet], share: float) -> _Choice:
        return _Choice(kept, self._solve(self._rest(rows, [*kept.values(), *others]), share))

    def _locally(self, rows: list[int], kept: _Sheets, others: list[Sheet]) -> _Choice:
        """The loose parts alone, or with those of one more sheet if that saves stock."""
        best = self._around(rows, kept, others, _FIRST_SHARE if kept else 1)
        if self._rank(_Choice({}, best.rest)) == (0, 0):
            return best

        def waste(number: int) -> Number:
            sheet = kept[number]
            return sheet.width * sheet.height - sum(p.width * p.height for p in sheet.placements)

        for number in sorted(kept, key=waste, reverse=True)[:_MOST_TRIALS]:
            fewer = {n: sheet for n, sheet in kept.items() if n != number}
            trial = self._around(rows, fewer, others, _TRIAL_SHARE)
            if self._rank(trial) < self._rank(best):
                return trial
        return best

    def _is_shared_unevenly(self, rows: list[int]) -> bool:
        """Then `_left_of` leaves some material less than it has, and no bound holds."""
        if len({material_key(self.problem.items[row]) for row in rows}) == 1:
            return False
        used = usage(self.problem, self.sawn)
        return any(supply and self.problem.stock[row].count for row, supply in used)

    def choose(
        self, rows: list[int], kept: _Sheets, others: list[Sheet], touched: int
    ) -> tuple[_Choice, Solution]:
        """With a plan for all that is not sawn of these rows, on all stock that is not sawn. That
        gives the bound, and is taken where it saves stock and changes few sheets more."""
        best = self._locally(rows, kept, others)
        unsawn = self._rest(rows, [])
        if unsawn == best.rest.problem:
            whole = best.rest
        else:
            may_be_taken = len(kept) <= touched or bool(best.rest.unplaced)
            whole = self._solve(unsawn, _BOUND_SHARE, **({} if may_be_taken else {"polish": 0}))
            used = usage(self.problem, [*self.sawn, *others, *whole.sheets])
            if may_be_taken and is_within(self.problem.stock, used):
                best = min(best, _Choice({}, whole), key=self._rank)
        is_bounded = not (whole.unplaced or self._is_shared_unevenly(rows))
        return best, whole if is_bounded else replace(whole, bound=0)


def _numbered(job: Job, stay: _Sheets, fresh: list[Sheet]) -> Iterator[tuple[int, Sheet]]:
    """A sheet that has come out as it was keeps its number."""
    last = max((max(revision.added, default=0) for revision in job.revisions), default=0)
    former: dict[Sheet, list[int]] = {}
    for number, sheet in reversed(job.sheets.items()):
        if number not in stay:
            former.setdefault(sheet, []).append(number)
    for sheet in fresh:
        if former.get(sheet):
            yield former[sheet].pop(), sheet
        else:
            yield (last := last + 1), sheet


def _in_order(problem: Problem, stay: _Sheets, fresh: _Sheets) -> _Sheets:
    """Each material's sheets together, and bars last. A sequence that was planned is kept."""

    def material(sheet: Sheet) -> object:
        return material_key(problem.items[sheet.placements[0].type])

    is_tied = _is_in_sequence(problem)
    every = stay | fresh if is_tied else dict(sorted((stay | fresh).items()))
    leading = [*fresh.values(), *stay.values()] if is_tied else every.values()
    places = {key: at for at, key in enumerate(dict.fromkeys(map(material, leading)))}
    return dict(
        sorted(
            every.items(), key=lambda e: (problem.stock[e[1].stock].linear, places[material(e[1])])
        )
    )


def _assembled(
    problem: Problem, sheets: tuple[Sheet, ...], bound: Number, solved: list[Solution]
) -> Solution:
    """`solved` are the plans for the loose parts."""
    unplaced: list[Unplaced] = sorted(entry for plan in solved for entry in plan.unplaced)
    value = simplest(plan_value(problem, "bpp", sheets))
    bound = 0 if unplaced else min(simplest(bound), value)
    return Solution(
        kind="bpp",
        engine=solved[0].engine if solved else "fast",
        status=status_of(problem, "bpp", value == bound, bool(unplaced)),
        stopped_by=next((plan.stopped_by for plan in solved if plan.stopped_by), None),
        value=value,
        bound=bound,
        seconds=0,
        sheets=sheets,
        unplaced=tuple(unplaced),
        problem=problem,
    )


def _sawn_and_kept(job: Job, problem: Problem, afresh: bool) -> tuple[_Sheets, _Sheets, _Sheets]:
    """And those that the change has touched."""
    faults, sheets = _faults(job, problem), job.sheets
    if broken := sorted(job.sawn & faults.keys()):
        raise InputError(
            f"sheet {broken[0]} is sawn, and would break the new rules ({faults[broken[0]]}); keep "
            "the kerf, the trims and the allowances that the job was begun with"
        )
    sawn = {number: sheet for number, sheet in sheets.items() if number in job.sawn}
    valid = {n: sheet for n, sheet in sheets.items() if n not in sawn and n not in faults}
    kept = {} if afresh or _is_in_sequence(problem) else _untouched(problem, sawn, valid)
    return sawn, kept, {n: sheet for n, sheet in sheets.items() if n not in sawn and n not in kept}


def replanned(job: Job, problem: Problem, afresh: bool, search: Mapping[str, Any]) -> Replanned:
    """`problem` has the job's rows in their places. With `afresh`, only sawn sheets stay."""
    started = time.monotonic()
    sawn, kept, touched = _sawn_and_kept(job, problem, afresh)
    planner, batches = _Planner(problem, sawn, search), _batches(problem)
    solved, bound = list[Solution](), plan_value(problem, "bpp", tuple(sawn.values()))
    could_save = False
    for done, rows in enumerate(batches):
        planner.begin_batch(len(batches) - done)
        wanted = set(rows)
        own = {n: kept.pop(n) for n in list(kept) if kept[n].placements[0].type in wanted}
        others = [*kept.values(), *(sheet for plan in solved for sheet in plan.sheets)]
        lost = sum(not wanted.isdisjoint(_copies([sheet])) for sheet in touched.values())
        best, whole = planner.choose(rows, own, others, lost)
        kept |= best.kept
        solved.append(best.rest)
        bound += whole.bound
        value = plan_value(problem, "bpp", (*best.kept.values(), *best.rest.sheets))
        could_save |= bool(best.kept) and not whole.unplaced and whole.value < value
    fresh = [sheet for plan in solved for sheet in plan.sheets]
    sheets = _in_order(problem, sawn | kept, dict(_numbered(job, sawn | kept, fresh)))
    plan = _assembled(problem, tuple(sheets.values()), bound, solved)
    return Replanned(replace(plan, seconds=time.monotonic() - started), tuple(sheets), could_save)
