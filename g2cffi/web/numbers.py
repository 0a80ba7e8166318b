"""Exact numbers as text that a person can edit, and that reads back the same."""

from decimal import Decimal
from fractions import Fraction

_FINEST_INCH, _PLACES = 64, 12


def spelled(value: int | Fraction | None, unit: str = "") -> str:
    if value is None or value.denominator == 1:
        return "" if value is None else str(value)
    if 10**_PLACES % value.denominator or (unit == "in" and _FINEST_INCH % value.denominator == 0):
        whole, part = divmod(value, 1)
        return f"{whole} {part}" if whole else str(part)
    return f"{Decimal(f'{int(value * 10**_PLACES)}e-{_PLACES}'):f}".rstrip("0")
