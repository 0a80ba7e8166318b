"""A job in its own JSON form. Numbers that are not whole are text such as "3.2" or "1/3", so that
they come back exactly, through any JSON library. What is as its default is left out."""

import json
from dataclasses import fields
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import decimal
from ..model import Item, Stock
from ..model.claims import digest_of
from ..model.job import JOB_VERSION, Job, Prices, Revision
from ..model.numbering import as_ranges
from ..model.rules import MATERIAL_RULES, SAW_RULES
from ..model.solution import Solution, distinct_sheets
from .wording import Style

_SETTINGS = ("kind", "unit", "strip_axis", "strip_limit", "polish")
_PLAN = ("kind", "engine", "status", "stopped_by", "value", "bound", "seconds", "depth", "unplaced")
_LARGEST_SAFE = 2**53  # JavaScript rounds larger numbers
_KEPT_IF_ZERO = {
    "width",
    "height",
    "count",
    "profit",
    "cost",
    "thickness",
    "rotate",
    "kerf",
    "grain",
    "id",
    "least",
    "most",
    *(rule.name for rule in MATERIAL_RULES),
}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_plain(one) for one in value]
    if isinstance(value, dict):
        return {name: _plain(one) for name, one in value.items() if one is not None}
    if isinstance(value, Fraction):
        return decimal(value) if Fraction(decimal(value)) == value else str(value)
    return str(value) if type(value) is int and value > _LARGEST_SAFE else value


def _row(row: Item | Stock) -> dict[str, Any]:
    values = {field.name: getattr(row, field.name) for field in fields(row) if field.init}
    for name in ("profit", "cost"):
        if values.get(name) == row.width * row.height and not values.get("offcut"):
            del values[name]
    return {name: value for name, value in values.items() if value or name in _KEPT_IF_ZERO}


def _plan(plan: Solution) -> dict[str, Any]:
    layouts = [
        {"copies": copies} | {field.name: getattr(sheet, field.name) for field in fields(sheet)}
        for sheet, copies in distinct_sheets(plan)
    ]
    digest = None if plan.is_as_stored else digest_of(plan)
    return {name: getattr(plan, name) for name in _PLAN} | {"digest": digest, "layouts": layouts}


def _prices(prices: Prices) -> dict[str, Any]:
    return vars(prices) | {"tapes": list(prices.tapes.items())}


def _revision(revision: Revision) -> dict[str, Any]:
    sheets = {name: as_ranges(getattr(revision, name)) for name in ("added", "dropped", "fixed")}
    return revision._asdict() | sheets


def _life(job: Job) -> dict[str, Any]:
    has_snapshot = job.own_prices or any(row.id is not None for row in job.problem.stock)
    return {
        "own_prices": _prices(job.own_prices or job.prices) if has_snapshot else None,
        "tapes": list(job.tapes.items()) or None,
        "quoted": job.quoted,
        "revisions": list(map(_revision, job.revisions)) or None,
        "numbers": list(job.numbers) if len(job.revisions) > 1 else None,
        "sawn": as_ranges(job.sawn) or None,
    }


def as_json(job: Job) -> dict[str, Any]:
    problem = job.problem
    parts = list(map(_row, problem.items))
    for row, remark in job.remarks.items():
        parts[row] |= {name: value for name, value in remark._asdict().items() if value}
    for name, copies in (("lost", job.lost), ("spare", job.spare)):
        for row, count in copies.items():
            parts[row][name] = count
    rules = [*_SETTINGS, *(rule.name for rule in SAW_RULES)]
    whole = {
        # A program that knows only the first format must not plan sawn sheets afresh.
        "g2job": JOB_VERSION if job.is_under_way else 1,
        "id": job.id,
        "first_id": job.first_id,
        "name": job.name,
        "rules": {name: getattr(problem, name) for name in rules}
        | {"has_more_stock": problem.has_more_stock or None},
        "plant": problem.plant.stated or None,
        "prices": _prices(job.prices),
        "codes": list(job.codes.items()),
        "parts": parts,
        "stock": list(map(_row, problem.stock)),
        "reading": problem.reading and problem.reading._asdict(),
        "guesses": problem.guesses or None,
        **_life(job),
        "plan": job.plan and _plan(job.plan),
    }
    plain: dict[str, Any] = _plain(whole)
    return plain


def text(job: Job) -> str:
    """With a line for each field, and for each row of a table."""

    def spelled(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "]"
        return json.dumps(value)

    return "{" + ",\n ".join(f'"{name}": {spelled(v)}' for name, v in as_json(job).items()) + "}\n"


def render(solution: Solution, style: Style) -> bytes:
    content = text(style.job or Job(solution.problem).planned(solution)).encode()
    if len(content) > limits.LARGEST_FILE:  # it could not be opened again
        most = limits.LARGEST_FILE // 2**20
        raise InputError(f"a job's file can have at most {most} MB; split the job")
    return content
