"""Guillotine cutting with proofs. The names listed here, and g2cffi.thesis, are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from .engine.native import VERSION as __version__
from .engine.solving import Interrupted, solve
from .errors import BookingError, CheckError, Error, InputError, InternalError, Notice
from .findings import Finding, Guess, Option, Place
from .model import Item, Problem, Stock
from .model.plant import Defect, Plant
from .model.saw_time import SawTime
from .model.sawing import SawWork
from .model.sheets import Cut, Offcut, Placement, Sheet
from .model.solution import Certificate, Solution, Unplaced
from .readers import open_job, read, read_certificate, read_solution
from .writers import notebook_picture as _notebook_picture
from .writers import write

# Notebooks look for this method. It is attached here, so that the model imports no writer.
Solution._repr_svg_ = _notebook_picture  # type: ignore[attr-defined]

if TYPE_CHECKING:
    from .engine.certifying import certify
    from .life import change_job, give_quote, mark_sawn, rack_spares, remake, revise
    from .model.job import Job, Prices, Remark, Revision
    from .model.quote import Quote, QuoteLine
    from .model.reading import Reading
    from .shop import Booking, Shop
    from .verify.certificates.bounds import check_certificate
    from .verify.plans import check
    from .writers.quotes import quote
else:

    def __getattr__(name: str) -> object:
        """The plain command needs none of these, and should start quickly."""
        homes = {"check": ".verify.plans", "Reading": ".model.reading"}
        homes |= {
            "certify": ".engine.certifying",
            "check_certificate": ".verify.certificates.bounds",
        }
        homes |= dict.fromkeys(("Job", "Prices", "Remark", "Revision"), ".model.job")
        homes |= dict.fromkeys(("Booking", "Shop"), ".shop") | {"quote": ".writers.quotes"}
        homes |= dict.fromkeys(("Quote", "QuoteLine"), ".model.quote")
        of_life = "change_job", "give_quote", "mark_sawn", "rack_spares", "remake", "revise"
        homes |= dict.fromkeys(of_life, ".life")
        if name in homes:
            return getattr(import_module(homes[name], __name__), name)
        if name != "thesis":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(".thesis", __name__)


__all__ = [
    "Booking", "BookingError", "Certificate", "CheckError", "Cut", "Defect", "Error", "Finding",
    "Guess", "InputError", "InternalError", "Interrupted", "Item", "Job", "Notice", "Offcut",
    "Option", "Place", "Placement", "Plant", "Prices", "Problem", "Quote", "QuoteLine", "Reading",
    "Remark", "Revision", "SawTime", "SawWork", "Sheet", "Shop", "Solution", "Stock", "Unplaced",
    "__version__", "certify", "change_job", "check", "check_certificate", "give_quote", "mark_sawn",
    "open_job", "quote", "rack_spares", "read", "read_certificate", "read_solution", "remake",
    "revise", "solve", "write",
]  # fmt: skip
