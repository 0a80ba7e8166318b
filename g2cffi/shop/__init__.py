"""A shop's books in one SQLite file: its stock, tapes and prices, and the jobs that it has cut."""

import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from ..errors import InputError, Notice
from ..model import Problem, Stock
from ..model.job import Job
from ..readers.given_stock import stock_in_file
from ..readers.lengths import given_unit
from ..readers.source import Offer, ReadOptions
from . import bookings, offers, rack, settings
from .bookings import Booking
from .database import Books, Mode, transaction

__all__ = ["Booking", "Shop"]


class Shop:
    """Each method is one transaction, so several programs may use a shop at once. A fault leaves
    the file as it was. Only `add`, `import_list` and `set` make the file."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)

    def books(self, mode: Mode = "read") -> AbstractContextManager[Books]:
        """One transaction, for the package's own use."""
        return transaction(self.path, mode)

    def __repr__(self) -> str:
        return f"Shop({self.path!r})"

    @property
    def unit(self) -> str:
        """That of all its lengths; the first that it was given, if any."""
        with self.books() as books:
            return settings.unit_of(books)

    def stock(self) -> list[Stock]:
        """Boards and bars, even those that have run out, and the offcuts that are on the rack."""
        with self.books() as books:
            return rack.stock_of(books)

    def add(self, stock: Iterable[Stock], unit: str = "") -> list[Stock]:
        """Returns the rows with their numbers. Counted stock at no cost is taken for offcuts. A
        numbered offcut that the books have already is left out."""
        rows, unit = list(stock), given_unit(unit)
        with self.books("create") as books:
            return rack.add(books, rows, unit)

    def import_list(
        self,
        path: str | os.PathLike[str],
        *,
        unit: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
    ) -> list[Stock]:
        """Adds a list of stock. What had to be inferred is reported as a Notice warning."""
        read_options = ReadOptions(unit=unit, decimal=decimal, encoding=encoding)
        rows, own_unit, findings = stock_in_file(os.fspath(path), read_options, may_be_empty=True)
        for finding in findings:
            notice = Notice(str(finding))
            notice.finding = finding
            warnings.warn(notice, stacklevel=2)
        return self.add(rows, own_unit or unit or "")

    def remove(self, number: int, count: int | None = None) -> None:
        """Writes off so many of a row of stock, by default all: broken, lost or used elsewhere."""
        with self.books("write") as books:
            rack.remove(books, number, count)

    def set(
        self,
        *,
        unit: str | None = None,
        band: Mapping[str, Any] | None = None,
        prices: Mapping[str, Any] | None = None,
        credit_offcuts: bool | None = None,
        plant: Mapping[str, Any] | None = None,
    ) -> None:
        """Keeps the tapes' thicknesses, the prices and a plant's rules, by name as for `read`."""
        texts = [
            [f"{name}={value}" for name, value in (named or {}).items()] for named in (band, prices)
        ]
        with self.books("create") as books:
            settings.change(books, given_unit(unit), texts[0], texts[1], credit_offcuts)
            if plant:
                settings.change_plant(books, plant)

    def kinds(self) -> list[Stock]:
        """One row of stock for each material."""
        with self.books() as books:
            return rack.one_of_each(books)

    def offer(self, problem: Problem) -> Offer:
        """What it has for a problem's parts. `read` and `open_job` ask for this, with `shop=`."""
        with self.books() as books:
            return offers.offer(books, problem)

    def cut(self, job: Job) -> list[Stock]:
        """Takes out the plan's sheets that are not booked yet, and puts their kept offcuts in,
        which it returns with their numbers. Raises BookingError if all were, or a sheet is gone."""
        with self.books("write") as books:
            return bookings.cut(books, job)

    def bookings(self) -> "list[Booking]":
        """The latest first."""
        with self.books() as books:
            return bookings.listed(books)

    def undo(self, job: Job | None = None, *, booking: int | None = None) -> None:
        """Reverses all bookings of a job, even if it has been planned again since, or the booking
        with that number. Raises BookingError if there is none, or one of its offcuts was used."""
        with self.books("write") as books:
            if job is not None and booking is None:
                bookings.undo_job(books, job)
            elif job is None and booking is not None:
                bookings.undo(books, booking)
            else:
                raise InputError("name either a job or a booking to undo")
