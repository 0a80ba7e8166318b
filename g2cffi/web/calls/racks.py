"""The shop as the page shows it, and the changes that the page makes: each one transaction."""

import os
from collections.abc import Callable

from ...errors import BookingError, InputError
from ...readers.lengths import given_unit
from ...shop import bookings, changes, settings
from ...shop import rack as stock
from ...shop.database import Books
from ..fields import Fields, fields_of, rows_of, text_of
from . import pieces, rows
from .cells import Cells, Notation, each
from .drafts import Draft
from .host import Session
from .planning import planned_job

_EMPTY: Fields = {"unit": "", "stock": [], "tapes": [], "rules": {}, "bookings": []}


def _tapes(books: Books) -> Fields:
    unit = settings.unit_of(books)
    return rows.tapes_and_prices(settings.thicknesses_of(books), settings.prices_of(books), unit)


def _shown(books: Books, session: Session) -> Fields:
    unit = settings.unit_of(books)
    return _tapes(books) | {
        "file": os.path.basename(session.host.shop or ""),
        "unit": unit,
        "stock": [rows.stock_row(row, unit) for row in stock.stock_of(books)],
        "bookings": [
            {"id": job, "name": name, "time": time} for job, name, time in bookings.listed(books)
        ],
    }


def rack(_request: Fields, session: Session) -> Fields:
    if not session.has_shop:
        return {"rack": _EMPTY | {"file": os.path.basename(session.host.shop or "")}}
    with session.books() as books:
        return {"rack": _shown(books, session)}


def _add(books: Books, request: Fields, _session: Session) -> None:
    """The rows come in the unit of their draft."""
    draft = Draft(request.get("draft"))
    stock.add(books, each(draft.stock, pieces.stock_of), given_unit(draft.unit))


def _unchanged(books: Books, request: Fields) -> int:
    """The number of the row that the page shows, if nobody has changed it since."""
    before = fields_of(request.get("before"))
    number = Cells(before, "stock", 0, Notation("", None)).whole("id", 10**15) or 0
    found = stock.stock_of(books, "id = ?", [number])
    if [rows.stock_row(row, settings.unit_of(books)) for row in found] != [before]:
        raise BookingError("that stock has changed meanwhile; look at it again")
    return number


def _correct(books: Books, request: Fields, _session: Session) -> None:
    draft = Draft(request.get("draft"))
    if len(corrected := each(draft.stock, pieces.stock_of)) != 1:
        raise InputError("the stock needs a size")
    if corrected[0].offcut and corrected[0].count != 1:
        raise draft.stock[0].slip("quantity", "an offcut is one piece")
    stock.correct(books, _unchanged(books, request), corrected[0])


def _discard(books: Books, request: Fields, _session: Session) -> None:
    stock.discard(books, _unchanged(books, request))


def _set_tapes(books: Books, request: Fields, _session: Session) -> None:
    draft, shown = Draft(request.get("draft")), _tapes(books)
    before = fields_of(request.get("before"))
    if before.get("tapes") != shown["tapes"] or before.get("rules") not in ({}, shown["rules"]):
        raise BookingError("the tapes or the prices have changed meanwhile; look at them again")
    settings.settle_unit(books, given_unit(draft.unit))
    settings.replace_tapes(books, pieces.thicknesses_of(draft.rules, draft.tapes), draft.prices)


def _reverse(books: Books, request: Fields, _session: Session) -> None:
    changes.reverse(books, [row.get("change", []) for row in rows_of(request, "changes")])


def _book(books: Books, request: Fields, session: Session) -> None:
    bookings.cut(books, planned_job(request, session))


def _unbook(books: Books, request: Fields, _session: Session) -> None:
    bookings.undo(books, text_of(request, "booking"))


_ACTIONS: dict[str, Callable[[Books, Fields, Session], None]] = {
    "add": _add,
    "correct": _correct,
    "discard": _discard,
    "tapes": _set_tapes,
    "reverse": _reverse,
    "book": _book,
    "unbook": _unbook,
}


def change(request: Fields, session: Session) -> Fields:
    """The action "reverse" takes the `changes` of an answer. A booking has "unbook" instead."""
    if (action := text_of(request, "action")) not in _ACTIONS:
        raise InputError("the request is not one that the page sends")
    with session.books("create") as books:
        before = changes.snapshot(books)
        _ACTIONS[action](books, request, session)
        made = [{"change": change} for change in changes.since(before, books)]
        return {"rack": _shown(books, session), "changes": made}
