"""A job in its own JSON form, which writers/job_file.py makes. Nothing in it is guessed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from ..errors import CheckError, InputError, at
from ..model import Item, Problem, Stock
from ..model.claims import digest_of, without_claims
from ..model.job import JOB_VERSION, Job, Prices, Remark, Revision, keeping_raw_sizes
from ..model.numbering import MOST_SHEETS
from ..model.plant import Plant
from ..model.reading import Reading
from ..model.sheets import Sheet
from ..model.solution import Solution
from ..verify.plans import check
from . import job_forms as forms
from .json_forms import NUMBER, TEXT, Form, inner, made, refuse_unknown, taken
from .json_values import Fields, load_json
from .source import Parsed, Source

_Row = TypeVar("_Row", Item, Stock)


def _board(make: type[_Row], row: Fields, form: Form) -> _Row:
    sides = ("width",) if row.values.get("linear") is True else ("width", "height")
    return made(make, row, form, *sides)


def _problem(root: Fields, parts: list[Fields]) -> Problem:
    items = [_board(Item, row, forms.ITEM) for row in parts]
    stock = [_board(Stock, row, forms.STOCK) for row in root.objects("stock")]
    reading = None
    if root.values.get("reading") is not None:
        reading = made(Reading, inner(root, "reading"), forms.READING, *forms.READING)
        if len(reading.lines) != len(items):
            raise InputError(f'{root.place}: reading: "lines" must have one for each part')
    rules: dict[str, Any] = {"kind": "bpp"} | taken(inner(root, "rules"), forms.RULES)
    if root.values.get("plant") is not None:
        rules["plant"] = made(Plant, inner(root, "plant"), forms.PLANT)
    rules |= taken(root, {"guesses": forms.GUESSES})
    with at(root.place):
        return Problem(items, stock, **rules, reading=reading)


def _sheets(plan: Fields) -> Iterator[Sheet]:
    total = 0
    for fields in plan.objects("layouts"):
        total += (copies := fields.whole("copies"))
        if copies < 1 or total > MOST_SHEETS:
            raise InputError(f'{fields.place}: "copies" must be from 1 to {MOST_SHEETS} in all')
        yield from [made(Sheet, fields, forms.SHEET, *forms.SHEET)] * copies


def _plan(root: Fields, problem: Problem) -> Solution | None:
    if root.values.get("plan") is None:
        return None
    fields = inner(root, "plan")
    facts: dict[str, Any] = {"stopped_by": None}
    facts |= taken(fields, forms.PLAN | {"stopped_by": TEXT, "depth": TEXT}, forms.PLAN)
    return Solution(**facts, sheets=tuple(_sheets(fields)), problem=problem)


def _with_claims_checked(job: Job, fields: Fields) -> Job:
    plan = job.solution
    if not (digest := taken(fields, {"digest": TEXT}).get("digest")):
        return replace(job, plan=replace(plan, is_as_stored=True))
    return job if digest == digest_of(plan) else replace(job, plan=without_claims(plan))


def _check_life(job: Job) -> None:
    given = [number for revision in job.revisions for number in revision.added]
    numbers, plan = set(job.numbers), job.solution
    if len(numbers) != len(job.numbers) or len(numbers) != len(plan.sheets):
        raise CheckError("its sheets and their numbers do not agree")
    if not job.sawn <= numbers <= set(given) or len(given) != len(set(given)):
        raise CheckError("the numbers of its sheets do not agree with its revisions")
    for row, item in enumerate(job.problem.items):
        lost, spare = job.lost.get(row, 0), job.spare.get(row, 0)
        if min(lost, spare) < 0 or lost + spare > item.fewest:
            raise CheckError(f"type {row} has more lost and spare copies than its count")


def _check_plan(job: Job) -> None:
    plan = job.solution
    if plan.kind != job.problem.kind:
        raise CheckError(f"it is for {plan.kind}, and the job for {job.problem.kind}")
    if not all(sheet.cuts or len(sheet.placements) < 2 for sheet in plan.sheets):
        raise CheckError("a sheet has no cuts")
    _check_life(job)
    check(job.problem, plan)


def _own_prices(root: Fields, problem: Problem) -> Prices | None:
    """The first format does not tell them from a shop's, and a shop replaced them all."""
    if root.values.get("own_prices") is not None:
        return made(Prices, inner(root, "own_prices"), forms.PRICES)
    return Prices() if any(row.id is not None for row in problem.stock) else None


def _copies(parts: list[Fields], name: str) -> dict[int, int]:
    return {row: count for row, fields in enumerate(parts) if (count := fields.whole(name, 0))}


def job_of(root: Fields) -> Job:
    """Only its parts and its stock are needed."""
    if root.values.get("g2job") is None:  # it is written by hand, or by another program
        refuse_unknown(root.values, forms.job_schema(), root.place)
    if not 1 <= (version := root.whole("g2job", 1)) <= JOB_VERSION:
        cause = "newer than this version of g2cffi" if version > JOB_VERSION else "not known"
        raise InputError(f"{root.place}: its format, {version}, is {cause}")
    parts, revisions = root.objects("parts"), root.objects("revisions", [])
    remarks = {
        n: Remark(**said) for n, row in enumerate(parts) if (said := taken(row, forms.REMARK))
    }
    problem = keeping_raw_sizes(_problem(root, parts), remarks)
    job = Job(
        problem,
        **taken(root, forms.JOB),
        remarks=remarks,
        prices=made(Prices, inner(root, "prices"), forms.PRICES),
        own_prices=_own_prices(root, problem),
        plan=_plan(root, problem),
        revisions=tuple(
            made(Revision, fields, forms.REVISION, *forms.REVISION) for fields in revisions
        ),
        lost=_copies(parts, "lost"),
        spare=_copies(parts, "spare"),
    )
    if not job.plan:
        return job
    try:
        _check_plan(job)
    except CheckError as error:
        raise InputError(f"{root.place}: its plan is damaged: {error}") from None
    return _with_claims_checked(job, inner(root, "plan"))


def parse(source: Source) -> Parsed:
    job = job_of(root := load_json(source))
    if job.plan and job.plan.bound != taken(inner(root, "plan"), {"bound": NUMBER})["bound"]:
        source.notify(
            "it has been changed since it was planned, so its plan is kept but no longer proved; "
            "--again plans it afresh"
        )
    known: dict[str, Any] = {"prices": job.prices, "own_prices": job.own_prices, "tapes": job.tapes}
    return Parsed(job.problem, job.problem.polish, remarks=job.remarks, stored=job, **known)
