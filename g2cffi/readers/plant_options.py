"""A plant's rules as options give them, and as a shop does."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from ..errors import InputError, at
from ..exact import Number
from ..model.plant import NO_RULES, Plant
from ..quoting import quoted
from .given_stock import option_length
from .lengths import Length
from .source import Offer

_SPANS = ("first_strips", "second_strips")


def rule_as_option(name: str, value: Any) -> Any:
    """From Python, where a length may be a number and a span a pair."""
    if name not in vars(NO_RULES):
        raise InputError(f"{quoted(name)} is not one of a plant's rules")
    if name in _SPANS and not isinstance(value, str) and isinstance(value, Iterable):
        return ":".join("" if end is None else str(end) for end in value)
    return str(value) if name in (*_SPANS, "min_waste") else value


def span_in(text: str, length: Callable[[str], Number]) -> tuple[Number | None, ...]:
    if len(ends := text.split(":")) != 2:
        raise InputError(f"expected MIN:MAX, such as 100:3500 or :3500, not {quoted(text)}")
    return tuple(length(end) if end.strip() else None for end in ends)


def lengths_in(options: Iterable[tuple[str, Any]], mark: str | None) -> list[Length]:
    found: list[Length] = []
    for name, value in options:
        with at(f"--{name.replace('_', '-')}"):
            if name in (*_SPANS, "min_waste"):
                found += (option_length(end, mark) for end in value.split(":") if end.strip())
    return found


def with_options(
    plant: Plant, options: Iterable[tuple[str, Any]], mark: str | None, unit: str
) -> Plant:
    """`options` are by the name of a rule, and their lengths are still text."""

    def length(text: str) -> Number:
        return option_length(text, mark).in_unit(unit)

    for name, value in options:
        with at(f"--{name.replace('_', '-')}"):
            own = span_in(value, length) if name in _SPANS else value
            own = None if name.startswith("max_") and own == 0 else own
            changes: dict[str, Any] = {name: length(value) if name == "min_waste" else own}
            plant = replace(plant, **changes)
    return plant


def with_shops(plant: Plant, offer: Offer, unit: str) -> Plant:
    """A job's own rules win over its shop's."""
    usual = offer.plant.scaled(Length(1, offer.unit).in_unit(unit or offer.unit))
    return replace(usual, **plant.stated)
