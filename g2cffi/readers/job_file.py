"""A job in its own JSON form, which writers/job_file.py makes. Nothing in it is guessed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from .. import limits
from ..errors import CheckError, InputError, at
from ..exact import Number, exact
from ..findings import Guess, Option, Place
from ..model import DIRECTIONS, KINDS, Item, Problem, Stock
from ..model.claims import digest_of, without_claims
from ..model.job import JOB_VERSION, Job, Prices, Remark
from ..model.names import stored_material
from ..model.plant import Plant
from ..model.reading import Column, LeftOut, Reading, Title
from ..model.rules import MATERIAL_RULES, PLANT_RULES, SAW_RULES, Kind
from ..model.sheets import Cut, Offcut, Placement, Sheet
from ..model.solution import Solution, Unplaced
from ..verify.plans import check
from .json_values import Fields, load_json
from .source import Parsed, Source

_T = TypeVar("_T")
_MOST_SHEETS = 10**7


def _of_type(kind: type, what: str) -> Callable[[Any], Any]:
    def take(value: Any) -> Any:
        if type(value) is not kind:
            raise InputError(f"expected {what}")
        if isinstance(value, str) and not value.isascii():
            return value.encode(errors="replace").decode()  # JSON can spell half a letter
        return value

    return take


def _number(value: Any) -> Number:
    if type(value) is bool or not isinstance(value, Number | str):
        raise InputError("expected a number")
    return exact(value, "it")


def _each(take: Callable[[Any], _T]) -> Callable[[Any], tuple[_T, ...]]:
    return lambda values: tuple(map(take, _LIST(values)))


def _or_null(take: Callable[[Any], _T]) -> Callable[[Any], _T | None]:
    return lambda value: None if value is None else take(value)


def _among(*words: str) -> Callable[[Any], Any]:
    def take(value: Any) -> Any:
        if value not in words:
            raise InputError(f"expected {' or '.join(words)}")
        return value

    return take


def _row(make: Callable[..., _T], *takes: Callable[[Any], Any]) -> Callable[[Any], _T]:
    """A list of values in a fixed order."""

    def take(values: Any) -> _T:
        if len(_LIST(values)) != len(takes):
            raise InputError(f"expected a list of {len(takes)}")
        return make(*(one(value) for one, value in zip(takes, values, strict=True)))

    return take


_Form = dict[str, Callable[[Any], Any]]
_TEXT, _FLAG = _of_type(str, "text"), _of_type(bool, "true or false")
_WHOLE, _LIST = _of_type(int, "a whole number"), _of_type(list, "a list")
_BOX = (_number,) * 4
_BOARD: _Form = {"width": _number, "height": _number, "count": _WHOLE}
_BOARD |= {"material": lambda name: stored_material(_TEXT(name))}
_BOARD |= {"thickness": _number, "linear": _FLAG, "section": _number}
_ITEM: _Form = _BOARD | {"profit": _number, "rotate": _FLAG, "name": _TEXT, "turned": _FLAG}
_ITEM |= {"edges": _each(_TEXT), "band": _number, "bands": _each(_number), "match": _TEXT}
_ITEM |= {"stack": _TEXT, "least": _WHOLE, "most": _WHOLE, "order": _TEXT}
_REMARK: _Form = {"cabinet": _TEXT, "notes": _TEXT, "is_raw": _FLAG}
_REMARK |= {"saw_fields": _each(_row(lambda *pair: pair, _TEXT, _TEXT))}
_STOCK: _Form = _BOARD | {"cost": _number, "kerf": _number, "trim": _each(_number)}
_STOCK |= {"grain": _FLAG, "offcut": _FLAG, "id": _WHOLE, "defects": _each(_each(_number))}
_STOCK |= {"code": _TEXT, "supplier": _TEXT}
_KINDS: dict[Kind, Callable[[Any], Any]] = {
    Kind.FLAG: _FLAG,
    Kind.LENGTH: _number,
    Kind.COUNT: _WHOLE,
    Kind.DIRECTION: _TEXT,
    Kind.TRIMS: _each(_number),
    Kind.SIZE: _each(_number),
    Kind.SPAN: _each(_or_null(_number)),
    Kind.SOME_SIDES: _each(_TEXT),
    Kind.AMOUNT: _number,
    Kind.TIMES: lambda value: value if isinstance(value, str) else _each(_number)(value),
}
_STOCK |= {rule.name: _KINDS[rule.kind] for rule in MATERIAL_RULES}
_RULES: _Form = {rule.name: _KINDS[rule.kind] for rule in SAW_RULES}
_RULES |= {"kind": _TEXT, "unit": _TEXT, "polish": _FLAG, "has_more_stock": _FLAG}
_RULES |= {"strip_axis": _TEXT, "strip_limit": _number}
_PLANT: _Form = {rule.name: _KINDS[rule.kind] for rule in PLANT_RULES}
_PRICES: _Form = {"cutting": _number, "cut": _number, "saw": _number, "credits_offcuts": _FLAG}
_PRICES |= {"tapes": lambda pairs: dict(_each(_row(lambda *pair: pair, _TEXT, _number))(pairs))}
_READING: _Form = {
    "file": _TEXT,
    "lines": _each(_WHOLE),
    "columns": _each(_row(Column, _WHOLE, _WHOLE, _TEXT, _or_null(_TEXT), _TEXT)),
    "titles": _each(_row(Title, _WHOLE, _TEXT, _TEXT)),
    "left_out": _each(
        _row(LeftOut, _WHOLE, _or_null(_WHOLE), _TEXT, _TEXT, _or_null(_WHOLE), _FLAG)
    ),
}
_PLACE = _row(Place, _TEXT, _or_null(_WHOLE), _or_null(_WHOLE), _TEXT)
_GUESSES = _each(_row(Guess, _TEXT, _PLACE, _TEXT, _each(_each(_row(Option, _TEXT, _TEXT)))))
_SHEET: _Form = {
    "stock": _WHOLE,
    "width": _number,
    "height": _number,
    "placements": _each(_row(Placement, _WHOLE, *_BOX, _FLAG)),
    "cuts": _each(_row(Cut, _WHOLE, _among(*DIRECTIONS[:2]), _number, *_BOX)),
    "offcuts": _each(_row(Offcut, *_BOX)),
}
_PLAN: _Form = {"kind": _among(*KINDS), "engine": _TEXT, "value": _number, "bound": _number}
_PLAN |= {"status": _among("optimal", "feasible", "incomplete")}
_PLAN |= {"seconds": lambda value: float(min(max(_number(value), 0), limits.MAX_COUNT))}
_PLAN |= {"unplaced": _each(_row(Unplaced, _WHOLE, _WHOLE, _TEXT))}


def _taken(fields: Fields, form: _Form, required: tuple[str, ...] | _Form = ()) -> dict[str, Any]:
    values = {}
    for name, take in form.items():
        if fields.values.get(name) is not None:
            try:
                values[name] = take(fields.values[name])
            except InputError as error:
                raise InputError(f'{fields.place}: "{name}": {error}') from None
        elif name in required:
            raise InputError(f'{fields.place}: "{name}" is missing')
    return values


def _made(make: Callable[..., _T], fields: Fields, form: _Form, *required: str) -> _T:
    values = _taken(fields, form, required)
    with at(fields.place):
        return make(**values)


def _inner(root: Fields, name: str) -> Fields:
    return Fields(root.values.get(name), f"{root.place}: {name}")


def _problem(root: Fields, parts: list[Fields]) -> Problem:
    items = [_made(Item, row, _ITEM, "width", "height", "count") for row in parts]
    stock = [_made(Stock, row, _STOCK, "width", "height") for row in root.objects("stock")]
    reading = None
    if root.values.get("reading") is not None:
        reading = _made(Reading, _inner(root, "reading"), _READING, *_READING)
        if len(reading.lines) != len(items):
            raise InputError(f'{root.place}: reading: "lines" must have one for each part')
    rules = _taken(_inner(root, "rules"), _RULES, ("kind", "kerf", "trim"))
    if root.values.get("plant") is not None:
        rules["plant"] = _made(Plant, _inner(root, "plant"), _PLANT)
    rules |= _taken(root, {"guesses": _GUESSES})
    with at(root.place):
        return Problem(items, stock, **rules, reading=reading)


def _sheets(plan: Fields) -> Iterator[Sheet]:
    total = 0
    for fields in plan.objects("layouts"):
        total += (copies := fields.whole("copies"))
        if copies < 1 or total > _MOST_SHEETS:
            raise InputError(f'{fields.place}: "copies" must be from 1 to {_MOST_SHEETS} in all')
        yield from [_made(Sheet, fields, _SHEET, *_SHEET)] * copies


def _plan(root: Fields, problem: Problem) -> Solution | None:
    if root.values.get("plan") is None:
        return None
    fields = _inner(root, "plan")
    facts: dict[str, Any] = {"stopped_by": None}
    facts |= _taken(fields, _PLAN | {"stopped_by": _TEXT, "depth": _TEXT}, _PLAN)
    plan = Solution(**facts, sheets=tuple(_sheets(fields)), problem=problem)
    try:
        if plan.kind != problem.kind:
            raise CheckError(f"it is for {plan.kind}, and the job for {problem.kind}")
        if not all(sheet.cuts or len(sheet.placements) < 2 for sheet in plan.sheets):
            raise CheckError("a sheet has no cuts")
        check(problem, plan)
    except CheckError as error:
        raise InputError(f"{root.place}: its plan is damaged: {error}") from None
    if not (digest := _taken(fields, {"digest": _TEXT}).get("digest")):
        return replace(plan, is_as_stored=True)
    return plan if digest == digest_of(plan) else without_claims(plan)


def job_of(root: Fields) -> Job:
    if (version := root.whole("g2job")) != JOB_VERSION:
        cause = "newer than this version of g2cffi" if version > JOB_VERSION else "not known"
        raise InputError(f"{root.place}: its format, {version}, is {cause}")
    parts = root.objects("parts")
    problem = _problem(root, parts)
    remarks = {n: Remark(**said) for n, row in enumerate(parts) if (said := _taken(row, _REMARK))}
    codes = {"codes": lambda pairs: dict(_each(_row(lambda *pair: pair, _TEXT, _TEXT))(pairs))}
    return Job(
        problem,
        **_taken(root, {"name": _TEXT, "id": _TEXT, "first_id": _TEXT, **codes}, ("name", "id")),
        remarks=remarks,
        prices=_made(Prices, _inner(root, "prices"), _PRICES),
        plan=_plan(root, problem),
    )


def parse(source: Source) -> Parsed:
    job = job_of(root := load_json(source))
    if job.plan and job.plan.bound != _taken(_inner(root, "plan"), {"bound": _number})["bound"]:
        source.notify(
            "it has been changed since it was planned, so its plan is kept but no longer proved; "
            "--again plans it afresh"
        )
    return Parsed(
        job.problem, job.problem.polish, remarks=job.remarks, prices=job.prices, stored=job
    )
