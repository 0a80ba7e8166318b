"""Guillotine cutting with proofs. The names listed here, and g2cffi.thesis, are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION as __version__
from .errors import CheckError, Error, InputError, InternalError, Notice
from .model import Item, Problem, Stock
from .readers import read, read_solution
from .solution import Cut, Offcut, Placement, Sheet, Solution, Unplaced
from .solving import Interrupted, solve
from .writers import write

if TYPE_CHECKING:
    from .checking import check
else:

    def __getattr__(name: str) -> object:
        """The plain command does not check in Python, and should start quickly."""
        if name not in ("check", "thesis"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return (
            import_module(".checking", __name__).check
            if name == "check"
            else import_module(".thesis", __name__)
        )


__all__ = [
    "CheckError", "Cut", "Error", "InputError", "InternalError", "Interrupted", "Item", "Notice",
    "Offcut", "Placement", "Problem", "Sheet", "Solution", "Stock", "Unplaced", "__version__",
    "check", "read", "read_solution", "solve", "write",
]  # fmt: skip
