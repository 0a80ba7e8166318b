"""Guillotine cutting with proofs. The names listed here, and g2cffi.thesis, are the public API."""

from ._native import VERSION as __version__
from .checking import check
from .errors import CheckError, Error, InputError, InternalError, Notice
from .model import Item, Problem, Stock
from .readers import read, read_solution
from .solution import Cut, Offcut, Placement, Sheet, Solution, Unplaced
from .solving import Interrupted, solve
from .writers import write

__all__ = [
    "CheckError", "Cut", "Error", "InputError", "InternalError", "Interrupted", "Item", "Notice",
    "Offcut", "Placement", "Problem", "Sheet", "Solution", "Stock", "Unplaced", "__version__",
    "check", "read", "read_solution", "solve", "write",
]  # fmt: skip
