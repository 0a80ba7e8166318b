"""The rules as fields of the page: from their cells to values, and back."""

from collections.abc import Iterable
from typing import Any

from ...exact import Number
from ...model import Problem
from ...model.problem import value_of
from ...model.rules import RULES, SIDES, Kind, Rule
from ..fields import Fields
from ..rule_fields import DIRECTIONS_OFFERED, fields_of_rule
from .cells import Cells, written


def _count(rule: Rule, cells: Cells) -> int | None:
    count = cells.whole(rule.name, rule.most)
    if count == 0 and not rule.may_be_lifted:
        raise cells.slip(rule.name, f"give a number of {rule.name}, from 1")
    return count or None


def _value(rule: Rule, cells: Cells) -> Any:
    fields = fields_of_rule(rule)
    match rule.kind:
        case Kind.FLAG:
            return cells.flag(rule.name)
        case Kind.LENGTH:
            return cells.length(rule.name)
        case Kind.COUNT:
            return _count(rule, cells)
        case Kind.DIRECTION:
            return cells.choice(rule.name, {word: word for word in DIRECTIONS_OFFERED})
        case Kind.TRIMS:
            return cells.four_lengths(rule.name)
        case Kind.SIZE:
            return cells.size(rule.name)
        case Kind.SPAN:
            return cells.length(fields[0]), cells.length(fields[1], positive=True)
        case Kind.AMOUNT:
            return cells.amount(rule.name)
        case Kind.TIMES:
            return cells.text(rule.name) or None
        case Kind.SOME_SIDES:
            return [side for side, field in zip(SIDES, fields, strict=True) if cells.flag(field)]


def values_in(cells: Cells, rules: Iterable[Rule]) -> dict[str, Any]:
    values = {}
    for rule in rules:
        with cells.at(fields_of_rule(rule)[0]):
            value = _value(rule, cells)
            values[rule.name] = rule.default if value is None else rule.checked(value)
    return values


def four_sides(sides: Iterable[Number] | None, unit: str) -> str:
    texts = [written(side, unit) for side in sides or ()]
    return ":".join(texts if len(set(texts)) > 1 else texts[:1])


def _cells(rule: Rule, value: Any, unit: str) -> list[Any]:
    match rule.kind:
        case Kind.FLAG | Kind.DIRECTION:
            return [value]
        case Kind.LENGTH:
            return [written(value, unit) if value or rule.panel == "saw" else ""]
        case Kind.COUNT | Kind.AMOUNT:
            return [written(value)]
        case Kind.TIMES:
            return [str(value or "")]
        case Kind.TRIMS:
            return [four_sides(value, unit)]
        case Kind.SIZE:
            return ["x".join(written(side, unit) for side in value or ())]
        case Kind.SPAN:
            return [written(end, unit) for end in value]
        case Kind.SOME_SIDES:
            return [side in value for side in SIDES]


def cells_of(problem: Problem) -> Fields:
    cells: Fields = {}
    for rule in RULES.values():
        own = _cells(rule, value_of(rule, problem), problem.unit)
        cells |= zip(fields_of_rule(rule), own, strict=True)
    return cells
