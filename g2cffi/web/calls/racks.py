"""The shop as the page shows it, and the changes that the page makes: each one transaction."""

import operator
import os
from collections.abc import Callable

from ...errors import BookingError, InputError
from ...model.rules import RULES
from ...readers.lengths import given_unit
from ...shop import bookings, changes, settings
from ...shop import rack as stock
from ...shop.database import Books
from ..fields import Fields, fields_of, rows_of, text_of
from ..rule_fields import fields_of_rule
from . import pieces, rows
from .cells import Cells, Notation, each
from .drafts import Draft
from .host import Session
from .rules import values_in

_EMPTY: Fields = {"unit": "", "stock": [], "tapes": [], "rules": {}, "usual": {}, "bookings": []}


def _tapes(books: Books) -> Fields:
    unit = settings.unit_of(books)
    return rows.tapes_and_prices(settings.thicknesses_of(books), settings.prices_of(books), unit)


def _shown(books: Books, session: Session) -> Fields:
    unit = settings.unit_of(books)
    return _tapes(books) | {
        "file": os.path.basename(session.host.shop or ""),
        "isKept": True,
        "unit": unit,
        "stock": [rows.stock_row(row, unit) for row in stock.stock_of(books)],
        "usual": settings.usual_rules_of(books),
        "bookings": [
            {"number": one.number, "id": one.job, "name": one.name, "what": one.what}
            | {
                "time": one.time.isoformat(),
                "count": None if one.sheets is None else len(one.sheets),
            }
            for one in bookings.listed(books)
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
    prices = (
        {n: v for n, v in fields_of(one.get("rules", {})).items() if v} for one in (before, shown)
    )
    if before.get("tapes") != shown["tapes"] or operator.ne(*prices):
        raise BookingError("the tapes or the prices have changed meanwhile; look at them again")
    settings.settle_unit(books, given_unit(draft.unit))
    settings.replace_tapes(books, pieces.thicknesses_of(draft.rules, draft.tapes), draft.prices)


def _reverse(books: Books, request: Fields, _session: Session) -> None:
    changes.reverse(books, [row.get("change", []) for row in rows_of(request, "changes")])


def _keep_usual(books: Books, request: Fields, _session: Session) -> None:
    """The rules of this draft, for new jobs."""
    rules = Draft(request.get("draft")).rules
    values_in(rules, RULES.values())
    names = [
        "unit",
        "decimal",
        "seconds",
        *(f for rule in RULES.values() for f in fields_of_rule(rule)),
    ]
    settings.keep_usual_rules(
        books, {name: rules.values[name] for name in names if name in rules.values}
    )


def booking_in(request: Fields) -> int:
    return Cells(request, "", None, Notation("", None)).whole("booking", 10**15) or 0


def _unbook(books: Books, request: Fields, _session: Session) -> None:
    bookings.undo(books, booking_in(request))


_ACTIONS: dict[str, Callable[[Books, Fields, Session], None]] = {
    "add": _add,
    "correct": _correct,
    "discard": _discard,
    "tapes": _set_tapes,
    "reverse": _reverse,
    "usual": _keep_usual,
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
