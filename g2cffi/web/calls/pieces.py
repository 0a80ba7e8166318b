"""The rows of a draft's tables as the model's items, stock, tapes and prices."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...exact import Number
from ...model import Item, Stock, name_key
from ...model.job import Prices, Remark
from ...model.plant import defects_on
from ...model.problem import FOOT
from ...model.rules import ALLOWANCES
from ...readers.lengths import defects_in
from ...readers.tapes_and_prices import ANY_TAPE, banded
from .cells import Cells, Slips, all_of, each

EDGES = ("l1", "l2", "w1", "w2")
SAW_FIELD = "ptx_"  # with its name, a cell that no column shows
_YES_OR_NO = {"": None, "yes": True, "no": False}
_IS_BAR = {"sheet": False, "bar": True}
_ROTATES = {"": None, "along": False, "across": False, "any": True}
_NOT_CONTENT = ("use", "kind", "grain", "sizes", "file", "line", "why", "id")


def is_blank(cells: Cells) -> bool:
    return not any(cells.text(field) for field in cells.values if field not in _NOT_CONTENT)


def is_used(cells: Cells) -> bool:
    return cells.values.get("use") is not False and not is_blank(cells)


def _board(cells: Cells) -> dict[str, Any]:
    is_bar = cells.choice("kind", _IS_BAR)
    length, width, thickness = all_of(
        lambda: cells.side("length"),
        lambda: cells.length("width", True) if is_bar else cells.side("width"),
        lambda: cells.length("thickness"),
    )
    across = {"section" if is_bar else "height": width}
    material = {"material": cells.text("material"), "thickness": thickness}
    return {"width": length, "linear": is_bar, **across, **material}


def remark_of(cells: Cells) -> Remark:
    is_raw = cells.choice("sizes", {"finished": False, "raw": True})
    passed_on = (field for field in cells.values if field.startswith(SAW_FIELD))
    saw_fields = tuple((field.removeprefix(SAW_FIELD), cells.text(field)) for field in passed_on)
    return Remark(cells.text("cabinet"), cells.text("notes"), is_raw, saw_fields)


def _tape(cells: Cells, field: str) -> str:
    """A dash, a 0 or a no is none."""
    if not (text := cells.text(field)):
        return ""
    from ...readers.lists.edges import is_bare

    return "" if is_bare(text) else text


def _with_banding(item: Item, cells: Cells, tapes: Mapping[str, Number]) -> Item:
    if not item.edges or remark_of(cells).is_raw:
        return item
    with cells.at(next(field for field in EDGES if cells.text(field))):
        if own := cells.four_lengths("band"):
            return replace(item, band=own[0], bands=own if len(set(own)) > 1 else ())
        return banded(item, tapes)


def _allowances(cells: Cells) -> dict[str, Any]:
    return {rule.name: cells.length(rule.name) for rule in ALLOWANCES}


def _item(cells: Cells, tapes: Mapping[str, Number]) -> Item:
    board, count = all_of(lambda: _board(cells), lambda: cells.whole("quantity"))
    own: dict[str, Any] = {"name": cells.text("name"), "profit": cells.amount("value")}
    own |= {"stack": cells.text("stack"), "order": cells.text("order")}
    own |= {"least": cells.whole("least"), "most": cells.whole("most")}
    own |= _allowances(cells)
    if not board["linear"]:
        own |= {"rotate": cells.choice("grain", _ROTATES), "match": cells.text("match")}
        own |= {
            "turned": cells.text("grain") == "across",
            "edges": [_tape(cells, f) for f in EDGES],
        }
    elif field := next((f for f in EDGES if _tape(cells, f)), cells.text("match") and "match"):
        raise cells.slip(field, "a part that is cut from a bar cannot be banded or matched")
    if own["least"] is not None and own["most"] is not None and own["least"] > own["most"]:
        raise cells.slip("least", "it is above the most")
    return _with_banding(Item(count=1 if count is None else count, **board, **own), cells, tapes)


def item_of(cells: Cells, tapes: Mapping[str, Number]) -> Item:
    """A row that is not used has a count of 0, so that an item's number is that of its row."""
    if is_used(cells):
        return _item(cells, tapes)
    with suppress(Slips):
        return replace(_item(cells, {}), count=0, least=None, most=None)
    return Item(0, 0, 0, name=cells.text("name"))


def _offcut(cells: Cells) -> dict[str, Any]:
    text = cells.text("offcut").casefold()
    if text in ("", "no"):
        return {"id": cells.whole("id")}
    if text != "yes" and not text.isdecimal():
        raise cells.slip("offcut", "expected yes, no or an offcut's number")
    return {"offcut": True, "id": None if text == "yes" else cells.whole("offcut", 10**15)}


def stock_of(cells: Cells) -> Stock:
    board, count, offcut = _board(cells), cells.whole("quantity"), _offcut(cells)
    with cells.at("defects"):
        given = defects_in(cells.text("defects"), lambda text: cells.length_in("defects", text))
        defects = defects_on(board["width"], board.get("height", 1), given)
    return Stock(
        defects=defects,
        count=1 if count is None and "offcut" in offcut else count,
        cost=cells.amount("cost"),
        kerf=cells.length("kerf"),
        trim=cells.four_lengths("trim"),
        grain=cells.choice("grain", _YES_OR_NO),
        book=cells.whole("book") or None,
        recut_trim=cells.length("recut_trim"),
        head_trim=cells.length("head_trim"),
        no_head_cuts=cells.choice("no_head_cuts", _YES_OR_NO),
        code=cells.text("code"),
        supplier=cells.text("supplier"),
        **_allowances(cells),
        **board,
        **offcut,
    )


def _by_tape(tapes: list[Cells], values: list[Number | None]) -> dict[str, Number]:
    named: dict[str, Number] = {}
    seen = set()
    for cells, value in zip(tapes, values, strict=True):
        if (key := name_key(name := cells.text("name"))) in seen or not key:
            raise cells.slip("name", "it is listed twice" if key else "it is missing")
        seen.add(key)
        if value is not None:
            named[name] = value
    return named


def thicknesses_of(rules: Cells, tapes: list[Cells]) -> dict[str, Number]:
    named = _by_tape(tapes, each(tapes, lambda cells: cells.length("thickness")))
    return named if (usual := rules.length("band")) is None else named | {ANY_TAPE: usual}


def long_unit(unit: str) -> Number:
    """In metres. A shop that measures in inches buys tape and cutting by the foot."""
    return FOOT if unit in ("in", "ft") else 1


def _by_metre(cells: Cells, field: str) -> Number | None:
    price = cells.amount(field)
    return price / FOOT if price and long_unit(cells.notation.unit) == FOOT else price


def prices_of(rules: Cells, tapes: list[Cells]) -> Prices:
    named = _by_tape(tapes, each(tapes, lambda cells: _by_metre(cells, "price")))
    if (usual := _by_metre(rules, "price_tape")) is not None:
        named[ANY_TAPE] = usual
    cutting, cut = _by_metre(rules, "price_cutting"), rules.amount("price_cut")
    return Prices(cutting, cut, named, rules.flag("credit_offcuts"), rules.amount("price_saw"))
