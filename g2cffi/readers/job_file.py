"""A job in its own JSON form, which writers/job_file.py makes. Nothing in it is guessed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from .. import limits
from ..errors import CheckError, InputError, at
from ..findings import Guess, Option, Place
from ..model import DIRECTIONS, KINDS, Item, Problem, Stock
from ..model.claims import digest_of, without_claims
from ..model.job import JOB_VERSION, Job, Prices, Remark, Revision
from ..model.names import stored_material
from ..model.numbering import MOST_SHEETS, numbers_in
from ..model.plant import Plant
from ..model.quote import Quotation, Quote, QuoteLine
from ..model.reading import Column, LeftOut, Reading, Title
from ..model.rules import ALLOWANCES, MATERIAL_RULES, PLANT_RULES, SAW_RULES, Kind
from ..model.sheets import Cut, Offcut, Placement, Sheet
from ..model.solution import Solution, Unplaced
from ..verify.plans import check
from .json_forms import (
    FLAG,
    TEXT,
    WHOLE,
    Form,
    among,
    each,
    in_order,
    inner,
    made,
    number,
    or_null,
    pairs,
    taken,
)
from .json_values import Fields, load_json
from .source import Parsed, Source

_BOX = (number,) * 4
_BOARD: Form = {"width": number, "height": number, "count": WHOLE}
_BOARD |= {"material": lambda name: stored_material(TEXT(name))}
_BOARD |= {"thickness": number, "linear": FLAG, "section": number}
_ITEM: Form = _BOARD | {"profit": number, "rotate": FLAG, "name": TEXT, "turned": FLAG}
_ITEM |= {"edges": each(TEXT), "band": number, "bands": each(number), "match": TEXT}
_ITEM |= {"stack": TEXT, "least": WHOLE, "most": WHOLE, "order": TEXT}
_ITEM |= {rule.name: number for rule in ALLOWANCES}
_REMARK: Form = {"cabinet": TEXT, "notes": TEXT, "is_raw": FLAG}
_REMARK |= {"saw_fields": each(in_order(lambda *pair: pair, TEXT, TEXT))}
_STOCK: Form = _BOARD | {"cost": number, "kerf": number, "trim": each(number)}
_STOCK |= {"grain": FLAG, "offcut": FLAG, "id": WHOLE, "defects": each(each(number))}
_STOCK |= {"code": TEXT, "supplier": TEXT, "left_by": in_order(lambda *pair: pair, WHOLE, WHOLE)}
_KINDS: dict[Kind, Callable[[Any], Any]] = {
    Kind.FLAG: FLAG,
    Kind.LENGTH: number,
    Kind.COUNT: WHOLE,
    Kind.DIRECTION: TEXT,
    Kind.TRIMS: each(number),
    Kind.SIZE: each(number),
    Kind.SPAN: each(or_null(number)),
    Kind.SOME_SIDES: each(TEXT),
    Kind.AMOUNT: number,
    Kind.TIMES: lambda value: value if isinstance(value, str) else each(number)(value),
}
_STOCK |= {rule.name: _KINDS[rule.kind] for rule in MATERIAL_RULES}
_RULES: Form = {rule.name: _KINDS[rule.kind] for rule in SAW_RULES}
_RULES |= {"kind": TEXT, "unit": TEXT, "polish": FLAG, "has_more_stock": FLAG}
_RULES |= {"strip_axis": TEXT, "strip_limit": number}
_PLANT: Form = {rule.name: _KINDS[rule.kind] for rule in PLANT_RULES}
_PRICES: Form = {"cutting": number, "cut": number, "saw": number, "credits_offcuts": FLAG}
_PRICES |= {"tapes": pairs(number)}
_READING: Form = {
    "file": TEXT,
    "lines": each(WHOLE),
    "columns": each(in_order(Column, WHOLE, WHOLE, TEXT, or_null(TEXT), TEXT)),
    "titles": each(in_order(Title, WHOLE, TEXT, TEXT)),
    "left_out": each(in_order(LeftOut, WHOLE, or_null(WHOLE), TEXT, TEXT, or_null(WHOLE), FLAG)),
}
_PLACE = in_order(Place, TEXT, or_null(WHOLE), or_null(WHOLE), TEXT)
_GUESSES = each(in_order(Guess, TEXT, _PLACE, TEXT, each(each(in_order(Option, TEXT, TEXT)))))
_SHEET: Form = {
    "stock": WHOLE,
    "width": number,
    "height": number,
    "placements": each(in_order(Placement, WHOLE, *_BOX, FLAG)),
    "cuts": each(in_order(Cut, WHOLE, among(*DIRECTIONS[:2]), number, *_BOX)),
    "offcuts": each(in_order(Offcut, *_BOX)),
}
_PLAN: Form = {"kind": among(*KINDS), "engine": TEXT, "value": number, "bound": number}
_PLAN |= {"status": among("optimal", "feasible", "incomplete")}
_PLAN |= {"seconds": lambda value: float(min(max(number(value), 0), limits.MAX_COUNT))}
_PLAN |= {"unplaced": each(in_order(Unplaced, WHOLE, WHOLE, TEXT))}


def _sheet_numbers(value: Any) -> tuple[int, ...]:
    return numbers_in(TEXT(value))


_REVISION: Form = {"number": WHOLE, "time": TEXT, "cause": TEXT, "changes": each(TEXT)}
_REVISION |= dict.fromkeys(("added", "dropped", "fixed"), _sheet_numbers)
_LINE = in_order(QuoteLine, TEXT, TEXT, TEXT, number, TEXT, or_null(number), or_null(number))
_QUOTE = in_order(Quote, each(_LINE), number)
_ORDERS = each(in_order(lambda *pair: pair, TEXT, _QUOTE))
_JOB: Form = {"name": TEXT, "id": TEXT, "first_id": TEXT, "codes": pairs(TEXT)}
_JOB |= {"tapes": pairs(number), "numbers": each(WHOLE)}
_JOB |= {"sawn": lambda value: frozenset(_sheet_numbers(value))}
_JOB |= {"quoted": in_order(Quotation, _QUOTE, _ORDERS, each(TEXT), WHOLE, TEXT)}


def _problem(root: Fields, parts: list[Fields]) -> Problem:
    items = [made(Item, row, _ITEM, "width", "height", "count") for row in parts]
    stock = [made(Stock, row, _STOCK, "width", "height") for row in root.objects("stock")]
    reading = None
    if root.values.get("reading") is not None:
        reading = made(Reading, inner(root, "reading"), _READING, *_READING)
        if len(reading.lines) != len(items):
            raise InputError(f'{root.place}: reading: "lines" must have one for each part')
    rules = taken(inner(root, "rules"), _RULES, ("kind", "kerf", "trim"))
    if root.values.get("plant") is not None:
        rules["plant"] = made(Plant, inner(root, "plant"), _PLANT)
    rules |= taken(root, {"guesses": _GUESSES})
    with at(root.place):
        return Problem(items, stock, **rules, reading=reading)


def _sheets(plan: Fields) -> Iterator[Sheet]:
    total = 0
    for fields in plan.objects("layouts"):
        total += (copies := fields.whole("copies"))
        if copies < 1 or total > MOST_SHEETS:
            raise InputError(f'{fields.place}: "copies" must be from 1 to {MOST_SHEETS} in all')
        yield from [made(Sheet, fields, _SHEET, *_SHEET)] * copies


def _plan(root: Fields, problem: Problem) -> Solution | None:
    if root.values.get("plan") is None:
        return None
    fields = inner(root, "plan")
    facts: dict[str, Any] = {"stopped_by": None}
    facts |= taken(fields, _PLAN | {"stopped_by": TEXT, "depth": TEXT}, _PLAN)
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
        return made(Prices, inner(root, "own_prices"), _PRICES)
    return Prices() if any(row.id is not None for row in problem.stock) else None


def _copies(parts: list[Fields], name: str) -> dict[int, int]:
    return {row: count for row, fields in enumerate(parts) if (count := fields.whole(name, 0))}


def job_of(root: Fields) -> Job:
    if not 1 <= (version := root.whole("g2job")) <= JOB_VERSION:
        cause = "newer than this version of g2cffi" if version > JOB_VERSION else "not known"
        raise InputError(f"{root.place}: its format, {version}, is {cause}")
    parts, revisions = root.objects("parts"), root.objects("revisions", [])
    problem = _problem(root, parts)
    job = Job(
        problem,
        **taken(root, _JOB, ("name", "id")),
        remarks={n: Remark(**said) for n, row in enumerate(parts) if (said := taken(row, _REMARK))},
        prices=made(Prices, inner(root, "prices"), _PRICES),
        own_prices=_own_prices(root, problem),
        plan=_plan(root, problem),
        revisions=tuple(made(Revision, fields, _REVISION, *_REVISION) for fields in revisions),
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
    if job.plan and job.plan.bound != taken(inner(root, "plan"), {"bound": number})["bound"]:
        source.notify(
            "it has been changed since it was planned, so its plan is kept but no longer proved; "
            "--again plans it afresh"
        )
    known: dict[str, Any] = {"prices": job.prices, "own_prices": job.own_prices, "tapes": job.tapes}
    return Parsed(job.problem, job.problem.polish, remarks=job.remarks, stored=job, **known)
