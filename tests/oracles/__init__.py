"""What the engines are held against. Nothing here calls the library, or g2cffi.check."""

from .brute_force import best_profit, least_cost
from .layout import verify

__all__ = ["best_profit", "least_cost", "verify"]
