"""Booking sheets of a job as cut, and undoing that. Each change of a count is kept as a move of
its booking, so an undo needs no job."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from ..errors import BookingError, CheckError, InputError
from ..exact import decimal
from ..model import Stock
from ..model.job import Job
from ..model.numbering import as_ranges, numbers_in, sheets_named
from ..model.sheets import Sheet, offcuts_as_stock
from ..quoting import printable, quoted
from ..verify.plans import check
from . import rack, settings
from .database import Books, Damage

_TIME = "%Y-%m-%d %H:%M UTC"
_Origin = tuple[int, int]  # a sheet's number, and a place among its offcuts


class Booking(NamedTuple):
    """Some sheets of one job, booked at one time.

    `job` is the job's `id`. `sheets` are their numbers: none if it is for spare parts, and None if
    it is from before sheets had numbers, and so for the whole plan.
    """

    number: int
    job: str
    name: str
    time: datetime
    sheets: tuple[int, ...] | None

    @property
    def when(self) -> str:
        return f"{self.time.astimezone():%Y-%m-%d %H:%M}"

    @property
    def what(self) -> str:
        if self.sheets is None:
            return "all sheets"
        return sheets_named(self.sheets) if self.sheets else "spare parts"


class Booked(NamedTuple):
    """What the books know of one job."""

    sheets: frozenset[int]
    offcuts: dict[_Origin, int]  # the numbers of those that it has left
    on_rack: frozenset[int]  # the numbers of all offcuts there


def listed(books: Books, where: str = "1", values: Iterable[object] = ()) -> list[Booking]:
    """The latest first."""
    query = f"SELECT number, job, name, time, sheets FROM bookings WHERE {where} ORDER BY 1 DESC"
    try:
        return [
            Booking(
                number,
                str(job),
                str(name),
                datetime.strptime(str(time), _TIME).replace(tzinfo=UTC),
                None if sheets is None else numbers_in(str(sheets)),
            )
            for number, job, name, time, sheets in books.execute(query, list(values))
        ]
    except ValueError as error:
        raise Damage(error) from None


def _of_job(books: Books, job: Job) -> list[Booking]:
    """With those of its other plans."""
    return listed(books, "job = ? OR first_id = ?", [job.id, job.first_id])


def _sheets_of(booking: Booking, job: Job) -> tuple[int, ...]:
    return job.revisions[0].added if booking.sheets is None else booking.sheets


def _digest(sheets: Iterable[Sheet]) -> str:
    digest = hashlib.sha256()
    for sheet in sheets:
        lengths = (length for p in sheet.placements for length in p[:5])
        digest.update(f"{' '.join(map(str, (sheet.width, sheet.height, *lengths)))};".encode())
    return digest.hexdigest()[:32]


def _booked_sheets(books: Books, job: Job) -> frozenset[int]:
    """Two copies of a job may have been revised apart, and then their numbers mean other sheets."""
    found, sheets = set[int](), job.sheets
    for booking in listed(books, "job = ?", [job.id]):
        numbers = _sheets_of(booking, job)
        query = "SELECT digest FROM bookings WHERE number = ?"
        (digest,) = books.execute(query, [booking.number]).fetchone()
        is_there = all(number in sheets for number in numbers)
        if not is_there or digest not in (None, _digest(map(sheets.__getitem__, numbers))):
            raise BookingError(
                f"booking {booking.number} is for {booking.what} of another version of this job; "
                "use that version, or undo the booking"
            )
        found.update(numbers)
    return frozenset(found)


def _offcuts_of(books: Books, job: Job) -> dict[_Origin, int]:
    """Also those that are used or undone. Without a sheet, a place counts all that a job keeps."""
    query = "SELECT sheet, place, id FROM stock WHERE origin = ? ORDER BY id"
    rows = books.execute(query, [job.id]).fetchall()
    found = {(sheet, place): number for sheet, place, number in rows if sheet is not None}
    if by_place := {place: number for sheet, place, number in rows if sheet is None}:
        sheets = sorted(job.sheets.items())
        kept = ((n, place) for n, sheet in sheets for place in offcuts_as_stock(job.problem, sheet))
        found = {origin: by_place[at] for at, origin in enumerate(kept) if at in by_place} | found
    return found


def booked(books: Books, job: Job) -> Booked:
    on_rack = books.execute("SELECT id FROM stock WHERE offcut AND count > 0")
    numbers = frozenset(number for (number,) in on_rack)
    return Booked(_booked_sheets(books, job), _offcuts_of(books, job), numbers)


def _described(row: Stock) -> str:
    size = decimal(row.width) if row.linear else f"{decimal(row.width)} x {decimal(row.height)}"
    name = "bar" if row.linear else "board"
    if row.offcut and row.id:
        name = f"offcut {row.id}"
    name += " with defects" if row.defects else ""
    return f"{name} ({', '.join(filter(None, [size, printable(row.material)]))})"


def _candidates(books: Books, wanted: Stock) -> list[Stock]:
    """A numbered offcut is one real piece. Other stock is known by its material and size."""
    if wanted.offcut and wanted.id is not None:
        rows = rack.stock_of(books, "id = ? AND offcut", [wanted.id])
    else:
        rows = rack.stock_of(
            books, "width = ? AND height = ?", map(str, (wanted.width, wanted.height))
        )
    # A list of offcuts marks them only by their cost of 0.
    is_leftover = wanted.offcut or wanted.cost == 0
    rows = [row for row in rows if rack.is_same(row, wanted) and (is_leftover or not row.offcut)]
    return sorted(rows, key=lambda row: not row.offcut)


class _Entry:
    """A new booking, while its moves are made."""

    def __init__(self, books: Books, job: Job, numbers: list[int]) -> None:
        self.books, self.job, self.sheets = books, job, job.sheets
        self.unit, self.materials = settings.unit_of(books), rack.Materials(books)
        self.offcuts = _offcuts_of(books, job)
        about = [job.id, job.first_id, settings.storable(job.name), f"{datetime.now(UTC):{_TIME}}"]
        sheets = [
            as_ranges(numbers) if job.numbers else None,
            _digest(self.sheets[number] for number in numbers),
        ]
        query = "INSERT INTO bookings VALUES (NULL, ?, ?, ?, ?, ?, ?)"
        self.number = books.execute(query, about + sheets).lastrowid

    def _move(self, stock: int | None, change: int) -> None:
        self.books.execute("UPDATE stock SET count = count + ? WHERE id = ?", [change, stock])
        self.books.execute(
            "INSERT INTO moves VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET change = change + ?",
            [self.number, stock, change, change],
        )

    def take(self, wanted: Stock, count: int) -> None:
        wanted, left = rack.in_unit(wanted, self.job.problem.unit, self.unit), count
        if wanted.left_by:
            wanted = replace(wanted, id=self.offcuts.get(wanted.left_by, 0))
        for row in _candidates(self.books, wanted):
            if taken := left if row.count is None else min(left, row.count):
                self._move(row.id, -taken)
                left -= taken
        if left and wanted.offcut:
            raise BookingError(f"the plan takes {_described(wanted)}, which is not on the rack")
        if left:
            cause = f"the plan takes {count} of {_described(wanted)}"
            raise BookingError(f"{cause}, but the shop has {count - left}")

    def put(self, piece: Stock, origin: _Origin) -> Stock:
        """After an undo, an offcut gets the number that its label already shows."""
        piece = rack.in_unit(piece, self.job.problem.unit, self.unit)
        former = rack.stock_of(self.books, "id = ? AND count = 0", [self.offcuts.get(origin)])
        if not any(rack.is_same(row, piece) for row in former):
            material = self.materials.number_of(piece)
            number = rack.add_offcut(self.books, material, piece, (self.job.id, *origin))
            self.books.execute("UPDATE stock SET count = 0 WHERE id = ?", [number])
            self.offcuts[origin] = number
        self._move(self.offcuts[origin], 1)
        return replace(piece, id=self.offcuts[origin])


def _check_bookable(books: Books, job: Job) -> None:
    if job.solution.kind == "spp":
        raise InputError("the books have no rolls, so a plan for one cannot be booked")
    try:
        check(job.problem, job.solution)
    except CheckError as error:
        raise InputError(f"the job's plan is not valid: {error}") from None
    for booking in _of_job(books, job):
        if booking.job != job.id:
            raise BookingError(
                f"another plan of this job was booked as cut on {booking.when}; undo that first, "
                "or, to cut the parts once more, plan their list as a new job"
            )


def _with_parents(job: Job, numbers: Iterable[int]) -> Iterator[int]:
    """A sheet that is an offcut of the job's own needs the sheet that has left it."""
    sheets, waiting = job.sheets, list(numbers)
    while waiting:
        yield (number := waiting.pop())
        left_by = job.problem.stock[sheets[number].stock].left_by
        if left_by and left_by[0] < number and left_by[0] in sheets:
            waiting.append(left_by[0])


def book(books: Books, job: Job, numbers: Collection[int]) -> list[Stock]:
    """Those of these sheets that are not booked yet. Returns their offcuts."""
    _check_bookable(books, job)
    if not (fresh := sorted(set(_with_parents(job, numbers)) - _booked_sheets(books, job))):
        return []
    entry, problem = _Entry(books, job, fresh), job.problem
    taken = Counter(entry.sheets[number].stock for number in fresh)
    for row in (row for row in taken if not problem.stock[row].left_by):
        entry.take(problem.stock[row], taken[row])
    kept = [
        entry.put(piece, (number, place))
        for number in fresh
        for place, piece in offcuts_as_stock(problem, entry.sheets[number]).items()
    ]
    own = [problem.stock[row] for row in taken if problem.stock[row].left_by]
    for piece in own:
        entry.take(piece, 1)
    used = {entry.offcuts[row.left_by] for row in own if row.left_by}
    return [row for row in kept if row.id not in used]


def cut(books: Books, job: Job) -> list[Stock]:
    """All that is left of a job, which must be something."""
    own = listed(books, "job = ?", [job.id])
    if own and _booked_sheets(books, job) >= set(job.numbers):
        raise BookingError(f"this plan was booked as cut on {own[0].when}")
    kept = book(books, job, job.numbers)
    if not job.numbers:  # a plan that takes nothing is booked all the same
        _Entry(books, job, [])
    return kept


def put_spares(books: Books, job: Job) -> list[Stock]:
    """The parts that are no longer wanted, as offcuts. Their origin is a row, counted down from -1,
    and a copy of it, so that none goes in twice."""
    query = "SELECT sheet, place FROM stock WHERE origin = ? AND id IN (SELECT stock FROM moves)"
    there = set(books.execute(query, [job.id]))
    origins = [
        (-1 - row, job.lost.get(row, 0) + copy)
        for row, count in job.spare.items()
        for copy in range(count)
    ]
    if not (fresh := [origin for origin in origins if origin not in there]):
        return []
    entry = _Entry(books, job, [])
    return [entry.put(_as_offcut(job, -1 - origin[0]), origin) for origin in fresh]


def _as_offcut(job: Job, row: int) -> Stock:
    item = job.problem.items[row]
    width, height = reversed(item.cut_size) if item.turned else item.cut_size
    kind = {name: getattr(item, name) for name in ("material", "thickness", "linear", "section")}
    return Stock(width, height, 1, offcut=True, **kind)


def _refuse_used(books: Books, offcut: int) -> BookingError:
    taking = "number IN (SELECT booking FROM moves WHERE stock = ? AND change < 0)"
    for user in listed(books, taking, [offcut]):
        cause = f"its offcut {offcut} was used by {quoted(user.name)}, in booking {user.number}"
        return BookingError(f"{cause}; undo that first")
    return BookingError(f"its offcut {offcut} has been taken off the rack")


def undo(books: Books, number: int) -> Booking:
    if not (found := listed(books, "number = ?", [number]) if 0 < number < 2**63 else []):
        raise BookingError(f"there is no booking {number}")
    moves = "SELECT stock, change, count FROM moves JOIN stock ON stock = id WHERE booking = ?"
    for stock, change, count in books.execute(moves, [number]).fetchall():
        if change > 0 and not count:
            raise _refuse_used(books, stock)
        books.execute("UPDATE stock SET count = count - ? WHERE id = ?", [change, stock])
    books.execute("DELETE FROM bookings WHERE number = ?", [number])
    return found[0]


def undo_job(books: Books, job: Job) -> None:
    """Whichever of its plans was booked."""
    if not (own := _of_job(books, job)):
        raise BookingError("this plan is not booked as cut")
    for booking in own:
        undo(books, booking.number)


def undo_sheets(books: Books, job: Job, numbers: Collection[int]) -> None:
    """The bookings that have these sheets, and no others."""
    for booking in listed(books, "job = ?", [job.id]):
        if not (sheets := set(_sheets_of(booking, job))).isdisjoint(numbers):
            if not sheets <= set(numbers):
                raise BookingError(
                    f"booking {booking.number} is for {booking.what} together; undo that first"
                )
            undo(books, booking.number)
