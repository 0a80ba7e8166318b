"""A Job as the draft that the page edits. It is the way back from `drafts`, and loses nothing."""

import re
from collections.abc import Mapping

from ...exact import Number, simplest
from ...model import AXES, Item, Problem, Stock, name_key
from ...model.job import Job, Prices, Remark
from ...model.reading import LeftOut
from ...model.rules import ALLOWANCES
from ...readers.tapes_and_prices import ANY_TAPE, taken_off, thicknesses_in
from ...writers.offcuts import defects_text
from ..fields import Fields
from .cells import written
from .pieces import EDGES, SAW_FIELD, long_unit
from .rules import cells_of, four_sides

_YES_OR_NO = {None: "", True: "yes", False: "no"}


def _filled(row: Fields) -> Fields:
    return {field: value for field, value in row.items() if value != ""}


def _board(board: Item | Stock, unit: str) -> Fields:
    return {
        "kind": "bar" if board.linear else "",
        "length": written(board.width or None, unit),
        "width": written((board.section if board.linear else board.height) or None, unit),
        "quantity": written(board.count),
        "material": board.material,
        "thickness": written(board.thickness, unit),
    } | {rule.name: written(getattr(board, rule.name), unit) for rule in ALLOWANCES}


def _part(item: Item, remark: Remark, unit: str, tapes: Mapping[str, Number]) -> Fields:
    grain = "across" if item.turned else {None: "", True: "any", False: "along"}[item.rotate]
    value = "" if item.profit == item.width * item.height else written(item.profit)
    row = {"name": item.name, "grain": grain, "match": item.match, "value": value}
    row |= {"cabinet": remark.cabinet, "notes": remark.notes, "stack": item.stack}
    row |= {"order": item.order, "least": written(item.least), "most": written(item.most)}
    row |= {SAW_FIELD + name: text for name, text in remark.saw_fields}
    row |= dict(zip(EDGES, item.edges, strict=False))
    if remark.is_raw and not item.band:
        row["sizes"] = "raw"
    elif item.count and any(tapes.get(name_key(t), 0) != band for t, band in taken_off(item)):
        row["band"] = four_sides(item.bands or [item.band], unit)
    return _board(item, unit) | row


def _unticked(row: Fields, entry: LeftOut | None) -> Fields:
    if not entry:
        return row if row["length"] else {"name": row["name"], "use": False if row["name"] else ""}
    name = row["name"] or ("" if row["length"] else entry.text[:200])
    marks = {"use": False, "why": entry.reason, "kind": "bar" if entry.linear else row["kind"]}
    return row | marks | {"name": name, "quantity": written(entry.quantity)}


def part_rows(job: Job) -> list[Fields]:
    problem = job.problem
    tapes = {name_key(tape): band for tape, band in thicknesses_in(problem).items()}
    left_out = {entry.type: entry for entry in problem.reading.left_out} if problem.reading else {}
    rows = []
    for number, item in enumerate(problem.items):
        row = _part(item, job.remarks.get(number, Remark()), problem.unit, tapes)
        rows.append(_filled(row if item.count else _unticked(row, left_out.get(number))))
    return rows


def _defects(stock: Stock) -> str:
    """A space parts their numbers, so none is a mixed fraction."""
    return re.sub(r"\b[1-9]\d{0,2}\.\d{3}\b", r"\g<0>0", defects_text(stock.defects))


def stock_row(stock: Stock, unit: str) -> Fields:
    number = "" if stock.id is None else str(stock.id)
    cost = "" if stock.offcut and not stock.cost else written(stock.price)
    own = {"cost": cost, "kerf": written(stock.kerf, unit), "trim": four_sides(stock.trim, unit)}
    own |= {"grain": _YES_OR_NO[stock.grain], "id": number, "book": written(stock.book)}
    own |= {name: written(getattr(stock, name), unit) for name in ("recut_trim", "head_trim")}
    own |= {"no_head_cuts": _YES_OR_NO[stock.no_head_cuts]}
    own |= {"code": stock.code, "supplier": stock.supplier}
    own["defects"] = _defects(stock)
    return _filled(
        _board(stock, unit) | own | {"offcut": (number or "yes") if stock.offcut else ""}
    )


def tapes_and_prices(thicknesses: Mapping[str, Number], prices: Prices, unit: str) -> Fields:
    """The table of tapes, and the rules that go with it."""

    def price(by_metre: Number | None) -> str:
        return written(by_metre and simplest(by_metre * long_unit(unit)))

    tapes: dict[str, Fields] = {}
    for name, band in thicknesses.items():
        tapes.setdefault(name_key(name), {"name": name})["thickness"] = written(band, unit)
    for name, amount in prices.tapes.items():
        tapes.setdefault(name_key(name), {"name": name})["price"] = price(amount)
    usual = tapes.pop(ANY_TAPE, {})
    rules = {"band": usual.get("thickness", ""), "price_tape": usual.get("price", "")}
    rules |= {"price_cutting": price(prices.cutting), "price_cut": written(prices.cut)}
    rules |= {"price_saw": written(prices.saw), "credit_offcuts": prices.credits_offcuts}
    return {"tapes": list(tapes.values()), "rules": rules}


def _rules(problem: Problem) -> Fields:
    unit = problem.unit
    rules: Fields = {"unit": unit, **cells_of(problem)}
    if problem.kind != "spp" or not problem.stock:
        return rules | {"goal": "bpp" if problem.kind == "spp" else problem.kind}
    width = (problem.stock[0].height, problem.stock[0].width)[AXES.index(problem.strip_axis)]
    roll = {"roll": written(width, unit), "roll_length": written(problem.strip_limit, unit)}
    return rules | roll | {"supply": "roll", "roll_axis": problem.strip_axis}


def _lines_left_out(problem: Problem) -> list[Fields]:
    """Those of a file that became no row."""
    if not problem.reading:
        return []
    return [
        {"line": str(entry.line), "text": entry.text[:200], "why": entry.reason}
        | {"quantity": written(entry.quantity)}
        for entry in problem.reading.left_out
        if entry.type is None
    ]


def _snapshot(job: Job) -> Fields:
    unit, rows = job.problem.unit, job.problem.stock
    priced = tapes_and_prices({}, job.prices, unit)
    stock = [stock_row(row, unit) for row in rows if row.id is not None and not row.left_by]
    return {"stock": stock, "tapes": priced["tapes"], "rules": priced["rules"] | {"unit": unit}}


def draft_of(job: Job) -> Fields:
    """A job that was planned with a rack refers to the rack, and has a snapshot of it."""
    problem, own_prices = job.problem, job.own_prices or job.prices
    priced = tapes_and_prices(thicknesses_in(problem), own_prices, problem.unit)
    stock = [] if problem.kind == "spp" else [row for row in problem.stock if not row.left_by]
    has_rack = job.own_prices is not None and any(row.id is not None for row in stock)
    return {
        "name": job.name,
        "parts": part_rows(job),
        "stock": [stock_row(row, problem.unit) for row in stock if not has_rack or row.id is None],
        "tapes": priced["tapes"],
        "rules": _rules(problem) | priced["rules"] | ({"rack": True} if has_rack else {}),
        "leftOut": _lines_left_out(problem),
        "codes": [{"material": material, "code": code} for material, code in job.codes.items()],
    } | ({"snapshot": _snapshot(job)} if has_rack else {})
