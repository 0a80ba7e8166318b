"""Exact numbers: integers and fractions, never floats."""

import math
import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from .errors import InputError
from .quoting import quoted

Number = int | Fraction

# Decimals beyond this size or fineness are refused before they are expanded.
_MOST_EXPONENT = 400
_ROUNDED_PLACES = 15


def simplest(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def exact(value: Any, name: str) -> Number:
    """Any kind of number, or its text. A float counts as the decimal that it prints as."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return simplest(value)
    try:
        if hasattr(value, "__index__"):
            return operator.index(value)
        written = str(value)
        if abs(int(written.lower().partition("e")[2] or 0)) <= _MOST_EXPONENT:
            return simplest(Fraction(written))
    except (ValueError, TypeError, ZeroDivisionError):
        pass
    raise InputError(f"{name} must be a finite number, not {quoted(str(value))}")


def distance(a: Number, b: Number) -> Number:
    return max(a, b) - min(a, b)


def common_denominator(values: Iterable[Number]) -> int:
    return math.lcm(*{value.denominator for value in values})


def decimal(value: Number, round_up: bool = False) -> str:
    """All the digits, or 15 places where they never end."""
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()
    if 10**places % value.denominator:
        places = _ROUNDED_PLACES
    scaled = (math.ceil if round_up else math.floor)(value * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    sign = "-" if scaled < 0 else ""
    return f"{sign}{whole}.{part:0{places}}".rstrip("0").rstrip(".")
