"""A shop's books in one SQLite file: its stock, tapes and prices, and the jobs that it has cut."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import Notice
from ..model import Problem, Stock
from ..model.job import Job
from ..readers.given_stock import stock_in_file
from ..readers.lengths import given_unit
from ..readers.source import Offer, ReadOptions
from . import bookings, offers, rack, settings
from .database import transaction


class Shop:
    """Each method is one transaction, so several programs may use a shop at once. A fault leaves
    the file as it was. Only `add`, `import_list` and `set` make the file."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)

    def __repr__(self) -> str:
        return f"Shop({self.path!r})"

    @property
    def unit(self) -> str:
        """That of all its lengths; the first that it was given, if any."""
        with transaction(self.path) as books:
            return settings.unit_of(books)

    def stock(self) -> list[Stock]:
        """Boards and bars, even those that have run out, and the offcuts that are on the rack."""
        with transaction(self.path) as books:
            return rack.stock_of(books)

    def add(self, stock: Iterable[Stock], unit: str = "") -> list[Stock]:
        """Returns the rows with their numbers. Counted stock at no cost is taken for offcuts."""
        rows, unit = list(stock), given_unit(unit)
        with transaction(self.path, "create") as books:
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
        with transaction(self.path, "write") as books:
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
        with transaction(self.path, "create") as books:
            settings.change(books, given_unit(unit), texts[0], texts[1], credit_offcuts)
            if plant:
                settings.change_plant(books, plant)

    def kinds(self) -> list[Stock]:
        """One row of stock for each material."""
        with transaction(self.path) as books:
            return rack.one_of_each(books)

    def offer(self, problem: Problem) -> Offer:
        """What it has for a problem's parts. `read` and `open_job` ask for this, with `shop=`."""
        with transaction(self.path) as books:
            return offers.offer(books, problem)

    def cut(self, job: Job) -> list[Stock]:
        """Takes the plan's sheets out and puts its kept offcuts in, which it returns with their
        numbers. Raises BookingError if the job was cut before or a sheet is gone."""
        with transaction(self.path, "write") as books:
            return bookings.cut(books, job)

    def undo(self, job: Job) -> None:
        """Reverses the job's booking, even if it has been planned again since. Raises BookingError
        if it is not booked, or one of its offcuts has been used."""
        with transaction(self.path, "write") as books:
            bookings.undo_job(books, job)
