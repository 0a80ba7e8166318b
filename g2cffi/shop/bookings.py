"""Booking a job as cut, and undoing that. Each change of a count is kept as a move of its job."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from ..errors import BookingError, CheckError, InputError
from ..exact import decimal
from ..model import Stock, material_key
from ..model.job import Job
from ..model.plant import defects_within
from ..quoting import printable, quoted
from ..verify.plans import check
from . import rack, settings
from .database import Books


def _described(row: Stock) -> str:
    size = decimal(row.width) if row.linear else f"{decimal(row.width)} x {decimal(row.height)}"
    name = "bar" if row.linear else "board"
    if row.offcut and row.id:
        name = f"offcut {row.id}"
    name += " with defects" if row.defects else ""
    return f"{name} ({', '.join(filter(None, [size, printable(row.material)]))})"


def _is_same(ours: Stock, theirs: Stock) -> bool:
    is_as_large = (ours.width, ours.height) == (theirs.width, theirs.height)
    return (
        is_as_large
        and ours.defects == theirs.defects
        and material_key(ours) == material_key(theirs)
    )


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
    rows = [row for row in rows if _is_same(row, wanted) and (is_leftover or not row.offcut)]
    return sorted(rows, key=lambda row: not row.offcut)


def _move(books: Books, job: Job, number: int | None, change: int) -> None:
    books.execute("UPDATE stock SET count = count + ? WHERE id = ?", [change, number])
    books.execute(
        "INSERT INTO moves VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET change = change + ?",
        [job.id, number, change, change],
    )


def _take(books: Books, job: Job, wanted: Stock, count: int) -> None:
    left = count
    for row in _candidates(books, wanted):
        if taken := left if row.count is None else min(left, row.count):
            _move(books, job, row.id, -taken)
            left -= taken
    if left and wanted.offcut:
        raise BookingError(f"the plan takes {_described(wanted)}, which is not on the rack")
    if left:
        have = count - left
        raise BookingError(
            f"the plan takes {count} of {_described(wanted)}, but the shop has {have}"
        )


def _kept_offcuts(job: Job) -> Iterator[Stock]:
    """Of the material of their parts, which may say more than that of their stock."""
    problem = job.problem
    for sheet in (sheet for sheet in job.solution.sheets if sheet.placements):
        item, board = problem.items[sheet.placements[0].type], problem.stock[sheet.stock]
        gauge = board if item.thickness is None and item.section is None else item
        material = {"material": board.material or item.material, "linear": item.linear}
        material |= {"thickness": gauge.thickness, "section": gauge.section}
        for piece in sheet.offcuts:
            if problem.keeps(piece.width, piece.height, sheet.stock):
                defects = defects_within(board.defects, piece)
                yield Stock(*piece[2:], 1, offcut=True, defects=defects, **material)  # type: ignore[arg-type]


def _put_back(books: Books, job: Job, unit: str) -> Iterator[Stock]:
    """After an undo, a job's offcuts get the numbers that their labels already show."""
    materials = rack.Materials(books)
    for place, kept in enumerate(_kept_offcuts(job)):
        kept = rack.in_unit(kept, job.problem.unit, unit)
        former = rack.stock_of(books, "origin = ? AND place = ? AND count = 0", [job.id, place])
        if not (number := next((row.id for row in former if _is_same(row, kept)), None)):
            number = rack.add_offcut(books, materials.number_of(kept), kept, (job.id, place))
            books.execute("UPDATE stock SET count = 0 WHERE id = ?", [number])
        _move(books, job, number, 1)
        yield replace(kept, id=number)


def _booking_of(books: Books, job: Job) -> tuple[str, str] | None:
    """The id and the time of this plan's booking, or else of that of another plan of its job."""
    found = books.execute(
        "SELECT job, time FROM bookings WHERE job = :id OR first_id = :first "
        "ORDER BY job = :id DESC",
        {"id": job.id, "first": job.first_id},
    ).fetchone()
    return (str(found[0]), printable(str(found[1]))) if found else None


def _refuse_booked(books: Books, job: Job) -> None:
    if not (booking := _booking_of(books, job)):
        return
    plan_id, time = booking
    if plan_id == job.id:
        raise BookingError(f"this plan was booked as cut on {time}")
    raise BookingError(
        f"another plan of this job was booked as cut on {time}; undo that first, or, to cut the "
        "parts once more, plan their list as a new job"
    )


def cut(books: Books, job: Job) -> list[Stock]:
    plan, unit = job.solution, settings.unit_of(books)
    if plan.kind == "spp":
        raise InputError("the books have no rolls, so a plan for one cannot be booked")
    try:
        check(job.problem, plan)
    except CheckError as error:
        raise InputError(f"the job's plan is not valid: {error}") from None
    _refuse_booked(books, job)
    now = f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"
    booking = [job.id, settings.storable(job.name), now, job.first_id]
    books.execute("INSERT INTO bookings VALUES (?, ?, ?, ?)", booking)
    for row, count in Counter(sheet.stock for sheet in plan.sheets).items():
        _take(books, job, rack.in_unit(job.problem.stock[row], job.problem.unit, unit), count)
    return list(_put_back(books, job, unit))


def _refuse_used(books: Books, number: int) -> BookingError:
    user = books.execute(
        "SELECT name FROM bookings JOIN moves USING (job) WHERE stock = ? AND change < 0", [number]
    ).fetchone()
    if user:
        return BookingError(
            f"its offcut {number} was used by {quoted(str(user[0]))}; undo that first"
        )
    return BookingError(f"its offcut {number} has been taken off the rack")


def listed(books: Books) -> list[tuple[str, str, str]]:
    """Each booked job's id, name and time, the latest first."""
    rows = books.execute("SELECT job, name, time FROM bookings ORDER BY rowid DESC")
    return [(str(job), str(name), str(time)) for job, name, time in rows]


def undo(books: Books, job_id: str) -> None:
    if not books.execute("SELECT 1 FROM bookings WHERE job = ?", [job_id]).fetchone():
        raise BookingError("this plan is not booked as cut")
    moves = "SELECT stock, change, count FROM moves JOIN stock ON stock = id WHERE job = ?"
    for number, change, count in books.execute(moves, [job_id]).fetchall():
        if change > 0 and not count:
            raise _refuse_used(books, number)
        books.execute("UPDATE stock SET count = count - ? WHERE id = ?", [change, number])
    books.execute("DELETE FROM bookings WHERE job = ?", [job_id])


def undo_job(books: Books, job: Job) -> None:
    """Whichever of its plans was booked."""
    booking = _booking_of(books, job)
    undo(books, booking[0] if booking else job.id)
