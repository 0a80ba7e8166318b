"""Rules as options give them. A length is text until the unit and the decimal mark are known."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, at
from ..model.plant import Plant
from ..model.rules import RULES, Kind, Rule
from ..quoting import quoted
from .given_stock import option_length, option_size
from .lengths import Length, parse_number
from .source import Offer

_JOINTS = {Kind.TRIMS: ":", Kind.SPAN: ":", Kind.SIZE: "x"}


def as_option(rule: Rule, value: Any) -> Any:
    """From Python, where a length may be a number, and several a list."""
    if rule.kind in _JOINTS and isinstance(value, Iterable) and not isinstance(value, str):
        return _JOINTS[rule.kind].join("" if one is None else str(one) for one in value)
    return str(value) if rule.kind in (*_JOINTS, Kind.LENGTH, Kind.AMOUNT) else value


def _trims(text: str, mark: str | None) -> tuple[Length, ...]:
    """Commas separate four values, unless they are needed for decimals and colons do."""
    sides = re.split("[:;]" if re.search("[:;]", text) or text.count(",") < 2 else ",", text)
    if len(sides) not in (1, 4):
        raise InputError("expected one length, or four: LEFT,RIGHT,BOTTOM,TOP")
    # 10,20 could as well be two trims, which is not a form that exists.
    if len(sides) == 1 and re.fullmatch(r"\d+,\d\d+|\d\d+,\d", text) and mark != ",":
        raise InputError(f"{quoted(text)} is ambiguous; give four lengths, or a decimal point")
    return tuple(option_length(side, mark) for side in sides) * (4 // len(sides))


def _span(text: str, mark: str | None) -> tuple[Length | None, ...]:
    if len(ends := text.split(":")) != 2:
        raise InputError(f"expected MIN:MAX, such as 100:3500 or :3500, not {quoted(text)}")
    return tuple(option_length(end, mark) if end.strip() else None for end in ends)


def _size(text: str, mark: str | None, cuts_bars: bool) -> tuple[Length, Length]:
    if cuts_bars and not re.search("[xX×*]", text):
        return option_length(text, mark), Length(0, "")
    return option_size(text, mark, "LxW, such as 300x100")


def _parsed(rule: Rule, value: Any, mark: str | None, cuts_bars: bool) -> Any:
    match rule.kind:
        case Kind.LENGTH:
            return option_length(value, mark)
        case Kind.TRIMS:
            return _trims(value, mark)
        case Kind.SPAN:
            return _span(value, mark)
        case Kind.SIZE:
            return _size(value, mark, cuts_bars)
        case Kind.AMOUNT:
            return parse_number(value.strip(), mark or (None if "," in value else "."))
        case Kind.COUNT if rule.may_be_lifted and value == 0:
            return None
    return value


class GivenRules:
    """`options` are by the names of rules."""

    def __init__(
        self, options: Mapping[str, Any], mark: str | None, cuts_bars: bool = False
    ) -> None:
        self._values = {}
        for name, value in options.items():
            with at(RULES[name].flag):
                self._values[RULES[name]] = _parsed(RULES[name], value, mark, cuts_bars)

    @property
    def lengths(self) -> list[Length]:
        return [one for rule, value in self._values.items() for one in rule.lengths_in(value)]

    def in_unit(self, unit: str) -> dict[str, Any]:
        values = {}
        for rule, value in self._values.items():
            with at(rule.flag):
                values[rule.name] = rule.checked(
                    rule.with_lengths(value, lambda n: n.in_unit(unit))
                )
        return values


def with_shops(plant: Plant, offer: Offer, unit: str) -> Plant:
    """A job's own rules win over its shop's."""
    usual = offer.plant.scaled(Length(1, offer.unit).in_unit(unit or offer.unit))
    return replace(usual, **plant.stated)
