"""Guillotine cutting with proofs. The names listed here, and g2cffi.thesis, are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from .engine.native import VERSION as __version__
from .engine.solving import Interrupted, solve
from .errors import CheckError, Error, InputError, InternalError, Notice
from .findings import Finding, Option, Place
from .model import Item, Problem, Stock
from .readers import read, read_certificate, read_solution
from .solution import Certificate, Cut, Offcut, Placement, Sheet, Solution, Unplaced
from .writers import notebook_picture as _notebook_picture
from .writers import write

# Notebooks look for this method. It is attached here, so that the model imports no writer.
Solution._repr_svg_ = _notebook_picture  # type: ignore[attr-defined]

if TYPE_CHECKING:
    from .engine.certifying import certify
    from .reading import Reading
    from .verify.certificates.bounds import check_certificate
    from .verify.plans import check
else:

    def __getattr__(name: str) -> object:
        """The plain command needs none of these, and should start quickly."""
        homes = {"check": ".verify.plans", "Reading": ".reading"}
        homes |= {
            "certify": ".engine.certifying",
            "check_certificate": ".verify.certificates.bounds",
        }
        if name in homes:
            return getattr(import_module(homes[name], __name__), name)
        if name != "thesis":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(".thesis", __name__)


__all__ = [
    "Certificate", "CheckError", "Cut", "Error", "Finding", "InputError", "InternalError",
    "Interrupted", "Item", "Notice", "Offcut", "Option", "Place", "Placement", "Problem", "Reading",
    "Sheet", "Solution", "Stock", "Unplaced", "__version__", "certify", "check",
    "check_certificate", "read", "read_certificate", "read_solution", "solve", "write",
]  # fmt: skip
