"""A draft as a Job. Each cell means what its column says, so nothing is guessed."""

from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...exact import Number
from ...findings import Finding, Guess, Place
from ...model import Item, Problem, Stock, name_key
from ...model.job import Job, Prices, Remark, keeping_raw_sizes
from ...model.plant import Plant
from ...model.problem import with_rules
from ...model.reading import LeftOut, Reading
from ...model.rules import ALLOWANCES, PLANT_RULES, SAW_RULES
from ...readers.lengths import MILLIMETRES, Length
from ...readers.measures import overruled
from ...readers.rule_options import with_shops
from ...readers.source import Offer
from ...shop import offers, rack, settings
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

    def shop_in(self, session: Session) -> Session | None:
        return session if self.uses_rack and session.has_shop else None

    @property
    def snapshot(self) -> "Draft":
        """Of the rack that its file was planned with."""
        return Draft(self.fields.get("snapshot") or {})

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


def _tapes(draft: Draft, of_rack: dict[str, Number]) -> dict[str, Number]:
    own = pieces.thicknesses_of(draft.rules, draft.tapes)
    return {name_key(name): value for name, value in [*of_rack.items(), *own.items()]}


def _items(draft: Draft, of_rack: dict[str, Number]) -> list[Item]:
    tapes = _tapes(draft, of_rack)
    return each(draft.parts, lambda cells: pieces.item_of(cells, tapes))


def _snapshot(draft: Draft) -> Offer:
    """It serves only while there is no rack."""
    kept = draft.snapshot if draft.uses_rack else Draft({})
    stock, tapes = each(kept.stock, pieces.stock_of), pieces.thicknesses_of(kept.rules, kept.tapes)
    said = "this browser has no rack, so the job's copy of the one that it was planned with is used"
    return Offer(kept.unit, stock, tapes, kept.prices, [said] if stock else [])


def _offer(draft: Draft, session: Session) -> Offer:
    """In the draft's unit."""
    offer = _snapshot(draft)
    if draft.shop_in(session):
        with session.books() as books:
            if (unit := settings.unit_of(books)) and draft.unit not in MILLIMETRES:
                raise draft.rules.slip(
                    "unit", f"the rack is in {unit}, so the job needs a unit too"
                )
            if rack.one_of_each(books) or not offer.stock:
                offer = offers.offer(books, Problem(_items(draft, {}), unit=draft.unit))
    return offer._replace(
        stock=[rack.in_unit(row, offer.unit, draft.unit) for row in offer.stock],
        tapes={name: Length(t, offer.unit).in_unit(draft.unit) for name, t in offer.tapes.items()},
    )


def prices_of(draft: Draft, session: Session) -> Prices:
    """The job's own win over the rack's."""
    if not draft.shop_in(session):
        return _snapshot(draft).prices.overridden(draft.prices)
    with session.books() as books:
        return settings.prices_of(books).overridden(draft.prices)


def _own_stock(draft: Draft, offer: Offer) -> list[Stock]:
    """Earlier versions copied the rack's rows into a job. The rack itself knows better."""
    if not offer.stock:
        return each(draft.stock, pieces.stock_of)
    numbered = {row.id for row in offer.stock if row.offcut}
    own = each([cells for cells in draft.stock if not cells.text("id")], pieces.stock_of)
    return [row for row in own if row.id not in numbered]


def _with_own_allowances(draft: Draft, problem: Problem, values: dict[str, Any]) -> Problem:
    """The job's win over its materials' and the shop's, even where they are 0."""
    own = {rule.name: values[rule.name] for rule in ALLOWANCES if draft.rules.text(rule.name)}
    if not own:
        return problem
    return with_rules(problem, own, stock=[overruled(row, own) for row in problem.stock])


def job_of(draft: Draft, session: Session) -> tuple[Job, list[Slip]]:
    """With what the rack has to say of its offer."""
    offer = _offer(draft, session)
    items, own_stock, saw_rules, plant_rules = all_of(
        lambda: _items(draft, offer.tapes),
        lambda: _own_stock(draft, offer),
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
    remarks = dict(enumerate(each(draft.parts, pieces.remark_of)))
    job = Job(
        keeping_raw_sizes(_with_own_allowances(draft, problem, plant_rules), remarks),
        draft.name,
        {row: said for row, said in remarks.items() if said != Remark()},
        prices_of(draft, session),
        {cells.text("material"): cells.text("code") for cells in draft.table("codes")},
        own_prices=draft.prices,
        tapes=_tapes(draft, offer.tapes),
    )
    notices = [Slip(notice) for notice in offer.notices]
    if problem.has_plant_rules and not rules["stages"]:
        notices.append(Slip(Finding("stages implied").text, "rules", None, "stages"))
    return job, notices
