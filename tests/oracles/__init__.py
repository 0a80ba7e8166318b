"""What the engines are held against. Nothing here calls the library, or g2cffi.check."""

from .brute_force import (
    best_profit,
    least_bar_cost,
    least_cost,
    least_length,
    least_shared_cost,
    with_groups_as_strips,
)
from .layout import verify

__all__ = [
    "best_profit",
    "least_bar_cost",
    "least_cost",
    "least_length",
    "least_shared_cost",
    "verify",
    "with_groups_as_strips",
]
