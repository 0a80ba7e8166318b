"""The checks on single values that the model's classes share."""

from collections.abc import Iterable
from typing import Any

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, exact
from ..quoting import quoted

fill = object.__setattr__  # the way to fill in a frozen dataclass


def amount_of(value: Any, name: str, most: int, positive: bool = False) -> Number:
    if type(value) is int and 0 < value <= most:
        return value
    number = exact(value, name)
    if number < 0 or (positive and number == 0):
        raise InputError(
            f"{name} must be {'above' if positive else 'at least'} 0, not {decimal(number)}"
        )
    if number > most:
        raise InputError(f"{name} {decimal(number)[:40]} is above the limit of {most}")
    return number


def length_of(value: Any, name: str, positive: bool = True) -> Number:
    if type(value) is int and 0 < value <= limits.MAX_LENGTH:
        return value
    return amount_of(value, name, limits.MAX_LENGTH, positive)


def whole_of(value: Any, name: str, most: int, positive: bool = False) -> int:
    number = amount_of(value, name, most, positive)
    if not isinstance(number, int):
        raise InputError(f"{name} must be a whole number, not {decimal(number)}")
    return number


def choice(value: str, name: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{name} must be {' or '.join(choices)}, not {quoted(str(value))}")
    return value


def is_sequence(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def trims_of(trim: Any) -> tuple[Number, ...]:
    trims = tuple(trim) if is_sequence(trim) else (trim,) * 4
    if len(trims) != 4:
        raise InputError("trim must be one length, or four: left, right, bottom, top")
    return tuple(length_of(side, "trim", False) for side in trims)
