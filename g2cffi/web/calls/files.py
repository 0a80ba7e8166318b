"""The files that the page offers. A request can only choose among these names."""

import os
import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing
from typing import Any

from ...errors import InputError
from ...life.buying import plan_for_buying
from ...model.job import Job
from ...model.numbering import numbers_in
from ...shop import rack, settings
from ...writers import job_file, part_list, renderer_for, stock_list
from ...writers.paper.label_formats import label_format
from ...writers.wording import Style
from ..fields import Fields, text_of
from . import drafts, planning
from .cells import Cells, Notation
from .drafts import Draft
from .host import Session, in_base64
from .racks import booking_in

_OF_PLANS = (
    "plan.pdf", "plan.svg", "plan.dxf", "plan.csv", "plan.json", "plan.gp", "plan.ptx",
    "labels.pdf", "labels.svg", "quote.pdf", "quote.csv", "offcuts.csv", "to_buy.pdf", "to_buy.csv",
)  # fmt: skip
_CERTIFYING_SECONDS, _ESTIMATING_SECONDS = 20, 10
_FONT_ADVICE = "the SVG files show all letters"
_certifying = threading.Lock()

_Make = Callable[[Fields, Session, Style], bytes]


def _limits(session: Session) -> dict[str, Any]:
    return {"stop": session.host.stop, "memory_limit": session.host.memory_limit}


def _of_plan(request: Fields, session: Session, style: Style) -> bytes:
    content, extension = os.path.splitext(request["name"])
    render, job = renderer_for(extension, content), planning.planned_job(request, session)
    plan = job.solution
    if content == "to_buy":
        shop = Draft(request.get("draft", {})).shop_in(session)
        plan = plan_for_buying(job, shop, time_limit=_ESTIMATING_SECONDS, **_limits(session))
    only = frozenset(numbers_in(text_of(request, "only"))) or None
    order = text_of(request, "order") if "order" in request else None
    return render(plan, style._replace(job=job, only=only, order=order))


def _certificate(request: Fields, session: Session, _style: Style) -> bytes:
    """It is a search of its own, so there is one at a time."""
    from ...engine.certifying import certify

    plan = planning.planned_job(request, session).solution
    if not _certifying.acquire(blocking=False):
        raise InputError("another certificate is being made; try again in a moment")
    try:
        return certify(plan, time_limit=_CERTIFYING_SECONDS, **_limits(session)).text.encode()
    finally:
        _certifying.release()


def _job(request: Fields, session: Session) -> Job:
    if request.get("planned"):
        return planning.planned_job(request, session)
    return drafts.job_of(Draft(request.get("draft")), session)[0]


def _job_file(request: Fields, session: Session, _style: Style) -> bytes:
    return job_file.text(_job(request, session)).encode()


def _parts(request: Fields, session: Session, _style: Style) -> bytes:
    return part_list.as_csv(_job(request, session)).encode("utf-8-sig")


def _stock(request: Fields, session: Session, _style: Style) -> bytes:
    problem = _job(request, session).problem
    return stock_list.as_csv(list(problem.stock), problem.unit).encode("utf-8-sig")


def _rack_list(_request: Fields, session: Session, _style: Style) -> bytes:
    with session.books() as books:
        return stock_list.as_csv(rack.stock_of(books), settings.unit_of(books)).encode("utf-8-sig")


def _offcut_labels(request: Fields, session: Session, style: Style) -> bytes:
    """Of those that one `booking` or one `job` has left, or of all."""
    render = renderer_for(".pdf", "offcut labels")
    booking, job = booking_in(request), text_of(request, "job")
    of_booking = "(NOT ? OR id IN (SELECT stock FROM moves WHERE booking = ?))"
    where = f"offcut AND count > 0 AND {of_booking} AND (? = '' OR origin = ?)"
    with session.books() as books:
        offcuts = rack.stock_of(books, where, [booking, booking, job, job])
        if not offcuts:
            raise InputError("there are no such offcuts on the rack")
        return render(offcuts, settings.unit_of(books), style)


def _shop(_request: Fields, session: Session, _style: Style) -> bytes:
    """No other program can commit while a transaction reads."""
    with session.books() as books, closing(sqlite3.connect(":memory:")) as copy:
        books.backup(copy)
        return copy.serialize()


_FILES: dict[str, _Make] = dict.fromkeys(_OF_PLANS, _of_plan)
_FILES |= {"certificate.json": _certificate, "job.g2job": _job_file}
_FILES |= {"parts.csv": _parts, "stock.csv": _stock}
_FILES |= {"rack.csv": _rack_list, "offcut-labels.pdf": _offcut_labels, "shop.db": _shop}


def file(request: Fields, session: Session) -> Fields:
    if (name := text_of(request, "name")) not in _FILES:
        raise InputError("there is no such file")
    cells = Cells(request, "rules", None, Notation("", None))
    form = cells.text("label_format") or None
    if "labels" in name:
        with cells.at("label_format"):
            label_format(form)
    notices: list[str] = []
    style = Style(None, notices.append, label_format=form, font_advice=_FONT_ADVICE)
    content = _FILES[name](request | {"name": name}, session, style)
    return {"data": in_base64(content), "notices": notices}
