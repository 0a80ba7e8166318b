"""A draft as a Job. Each cell means what its column says, so nothing is guessed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...exact import Number
from ...findings import Finding, Guess, Place
from ...model import Item, Problem, Stock, name_key
from ...model.job import Job, Prices, Remark
from ...model.plant import Plant
from ...model.reading import LeftOut, Reading
from ...model.rules import PLANT_RULES, SAW_RULES
from ...readers.lengths import MILLIMETRES, Length
from ...readers.rule_options import with_shops
from ...readers.source import Offer
from .. import limits
from ..fields import fields_of, rows_of
from . import pieces
from .cells import Cells, Notation, Slip, Slips, all_of, each
from .host import Session
from .rules import values_in

_USUAL_SECONDS = 10
_MARKS = {"": None, "point": ".", "comma": ","}


class Draft:
    def __init__(self, value: object) -> None:
        self.fields = fields_of(value)
        rules = Cells(fields_of(self.fields.get("rules", {})), "rules", None, Notation("", None))
        rules.notation = Notation(rules.text("unit"), rules.choice("decimal", _MARKS))
        self.rules, self.unit = rules, rules.notation.unit
        self.name = Cells(self.fields, "", None, rules.notation).text("name")
        self.parts = self.table("parts")
        while self.parts and pieces.is_blank(self.parts[-1]):
            self.parts.pop()
        self.is_roll = rules.text("supply") == "roll"
        self.uses_rack = rules.flag("rack") and not self.is_roll
        self.stock = [] if self.is_roll else list(filter(pieces.is_used, self.table("stock")))
        self.tapes = list(filter(pieces.is_used, self.table("tapes")))

    def table(self, name: str) -> list[Cells]:
        if len(rows := rows_of(self.fields, name)) > limits.ROWS:
            raise InputError(f"there are more rows than the page's limit of {limits.ROWS}")
        return [Cells(row, name, number, self.rules.notation) for number, row in enumerate(rows)]

    @property
    def seconds(self) -> float:
        seconds = self.rules.amount("seconds", limits.SECONDS)
        return float(_USUAL_SECONDS if seconds is None else seconds)

    @property
    def prices(self) -> Prices:
        return pieces.prices_of(self.rules, self.tapes)


def _saw_rules(rules: Cells) -> dict[str, Any]:
    values = values_in(rules, SAW_RULES)
    if values["exact_stages"] and not values["stages"]:
        raise rules.slip("stages", "give a number of stages, from 1")
    return values | {"kind": rules.choice("goal", {"bpp": "bpp", "kp": "kp", "mkp": "mkp"})}


def _roll_rules(rules: Cells) -> dict[str, Any]:
    width = rules.side("roll")
    return {
        "stock": [Stock(width, width)],
        "kind": "spp",
        "strip_axis": rules.choice("roll_axis", {"x": "x", "y": "y"}),
        "strip_limit": rules.length("roll_length", positive=True),
    }


def _row_left_out(cells: Cells, item: Item, number: int) -> LeftOut:
    """A row that the reader took for no part, such as a total, stands for no quantity."""
    quantity = None if cells.text("why") and not cells.text("quantity") else 1
    with suppress(Slips):
        quantity = cells.whole("quantity") if cells.text("quantity") else quantity
    size = " x ".join(filter(None, map(cells.text, ("length", "width"))))
    text = ", ".join(filter(None, [item.name, size, cells.text("material")]))
    reason = "its quantity is 0" if pieces.is_used(cells) else cells.text("why") or "not ticked"
    return LeftOut(number + 1, number, text, reason, quantity, item.linear)


def _reading(draft: Draft, items: list[Item]) -> Reading:
    """Whatever is in the table or was in its file, and is not to be cut, is on record."""
    left_out = [
        _row_left_out(cells, item, number)
        for number, (cells, item) in enumerate(zip(draft.parts, items, strict=True))
        if not item.count and not pieces.is_blank(cells)
    ]
    for cells in draft.table("leftOut"):
        line, quantity = cells.whole("line") or 0, cells.whole("quantity")
        left_out.append(LeftOut(line, None, cells.text("text"), cells.text("why"), quantity))
    return Reading("", tuple(range(1, len(items) + 1)), (), (), tuple(left_out))


def _items(draft: Draft, of_rack: dict[str, Number]) -> list[Item]:
    own = pieces.thicknesses_of(draft.rules, draft.tapes)
    tapes = {name_key(name): value for name, value in [*of_rack.items(), *own.items()]}
    return each(draft.parts, lambda cells: pieces.item_of(cells, tapes))


def _offer(draft: Draft, session: Session) -> Offer:
    """In the draft's unit."""
    if not (draft.uses_rack and session.has_shop):
        return Offer("", [], {}, Prices(), [])
    from ...shop import offers, rack, settings

    with session.books() as books:
        if (unit := settings.unit_of(books)) and draft.unit not in MILLIMETRES:
            raise draft.rules.slip("unit", f"the rack is in {unit}, so the job needs a unit too")
        offer = offers.offer(books, Problem(_items(draft, {}), unit=draft.unit))
    return offer._replace(
        stock=[rack.in_unit(row, offer.unit, draft.unit) for row in offer.stock],
        tapes={name: Length(t, offer.unit).in_unit(draft.unit) for name, t in offer.tapes.items()},
    )


def prices_of(draft: Draft, session: Session) -> Prices:
    """The job's own win over the rack's."""
    if not (draft.uses_rack and session.has_shop):
        return draft.prices
    from ...shop import settings

    with session.books() as books:
        return settings.prices_of(books).overridden(draft.prices)


def job_of(draft: Draft, session: Session) -> tuple[Job, list[Slip]]:
    """With what the rack has to say of its offer."""
    offer = _offer(draft, session)
    items, own_stock, saw_rules, plant_rules = all_of(
        lambda: _items(draft, offer.tapes),
        lambda: each(draft.stock, pieces.stock_of),
        lambda: _saw_rules(draft.rules),
        lambda: values_in(draft.rules, PLANT_RULES),
    )
    rules = {"stock": [*own_stock, *offer.stock], **saw_rules}
    rules["plant"] = with_shops(Plant(**plant_rules), offer, draft.unit)
    rules["has_more_stock"] = offer.is_partial
    if draft.is_roll:
        rules |= _roll_rules(draft.rules)
    rules["guesses"] = [
        Guess(cells.text("kind"), Place(), cells.text("text"), ())
        for cells in draft.table("guesses")
    ]
    problem = Problem(items, **rules, unit=draft.unit, reading=_reading(draft, items))
    remarks = enumerate(each(draft.parts, pieces.remark_of))
    job = Job(problem, draft.name, {n: said for n, said in remarks if said != Remark()})
    codes = {cells.text("material"): cells.text("code") for cells in draft.table("codes")}
    job = replace(job, prices=prices_of(draft, session), codes=codes)
    notices = [Slip(notice) for notice in offer.notices]
    if problem.has_plant_rules and not rules["stages"]:
        notices.append(Slip(Finding("stages implied").text, "rules", None, "stages"))
    return job, notices
