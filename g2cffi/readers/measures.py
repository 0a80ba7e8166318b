"""The options that carry lengths, such as --kerf, --trim and --band, and the unit of them all."""

import re
from dataclasses import replace
from typing import Any

from ..errors import InputError, at
from ..exact import Number, decimal
from ..findings import Finding
from ..model import Problem, Stock, material_key, name_key
from ..quoting import quoted
from .given_stock import GivenRow, GivenStock, option_length, option_size
from .lengths import MILLIMETRES, PLAUSIBLE_SHEET, Length, given_mark, given_unit
from .plant_options import lengths_in, with_options, with_shops
from .source import Offer, Parsed, Wishes


def _parse_trim(text: str, mark: str | None) -> list[Length]:
    """Commas part four values, unless they are needed for decimals and colons do."""
    sides = re.split("[:;]" if re.search("[:;]", text) or text.count(",") < 2 else ",", text)
    with at("--trim"):
        if len(sides) not in (1, 4):
            raise InputError("expected one length, or four: LEFT,RIGHT,BOTTOM,TOP")
        # 10,20 could as well be two trims, which is not a form that exists.
        if len(sides) == 1 and re.fullmatch(r"\d+,\d\d+|\d\d+,\d", text) and mark != ",":
            raise InputError(f"{quoted(text)} is ambiguous; give four lengths, or a decimal point")
        return [option_length(side, mark) for side in sides] * (4 // len(sides))


def _infer_unit(problem: Problem, sheets: list[GivenRow], rules: list[Length]) -> str:
    """For a file of bare numbers: the one unit that the options name, if that is believable."""
    of_sheets = {unit for sheet in sheets for unit in sheet.units} - {""}
    units = of_sheets or {length.unit for length in rules} - {""}
    if not units:
        return ""
    unit = min(units)
    stock = [sheet.stock for sheet in sheets] or problem.stock
    longest = max((max(s.width, s.height) for s in stock), default=0) * MILLIMETRES[unit]
    shortest_allowed, longest_allowed = PLAUSIBLE_SHEET
    believable = unit != "m" if of_sheets else shortest_allowed <= longest <= longest_allowed
    if len(units) > 1 or not believable:
        raise InputError("the options have units, but the file's numbers have none; give --unit")
    return unit


def _check_generic_counts(job: Parsed) -> Parsed:
    generic = [stock for stock in job.problem.stock if stock.count and not stock.material]
    items = {material_key(item): item for item in job.problem.items if generic and item.count}
    if any(len({s.supply_of(i) for i in items.values() if s.serves(i)}) > 1 for s in generic):
        return job.noting("stock that names no material has its count once for each")
    return job


def _check_prices(job: Parsed, rows: list[GivenRow]) -> Parsed:
    """An area is no price, but beside prices it counts as one. A cost of 0 only marks an offcut."""
    stock = list(zip(job.problem.stock, rows, strict=True))
    priced = {name_key(own.material) for own, row in stock if row.has_price and own.cost}
    # Stock of other materials is no rival.
    unpriced = [
        own
        for own, row in stock
        if priced
        and not row.has_price
        and (not own.material or priced & {"", name_key(own.material)})
    ]
    if not unpriced:
        return job
    first = unpriced[0]
    size = " x ".join(map(decimal, [first.width] if first.linear else [first.width, first.height]))
    facts = {"size": size, "cause": "length" if first.linear else "area"}
    finding = Finding("no price", facts=facts | {"value": decimal(first.cost)})
    return job._replace(findings=(*job.findings, finding))


def _parse_min_offcut(text: str | None, wishes: Wishes, mark: str | None) -> tuple[Length, ...]:
    with at("--min-offcut"):
        if text is not None and wishes.cuts_bars and not re.search("[xX×*]", text):
            return option_length(text, mark), Length(0, "")
        return () if text is None else option_size(text, mark, "LxW, such as 300x100")


def _overruled(stock: Stock, wishes: Wishes) -> Stock:
    """An option wins over a material's own rule."""
    given = {"kerf": wishes.kerf, "trim": wishes.trim, "grain": wishes.rotate or None}
    dropped: dict[str, Any] = {name: None for name, wish in given.items() if wish is not None}
    return replace(stock, **dropped) if dropped and stock.has_rules else stock


def _with_offer(job: Parsed, wishes: Wishes, offer: Offer | None, unit: str) -> Parsed:
    """The tapes and the prices, of the shop and of the options."""
    if not (offer or wishes.bands or wishes.prices or wishes.credit_offcuts):
        return job
    from .tapes_and_prices import parse_bands, parse_prices, with_bands

    mark = given_mark(wishes.decimal)
    prices = parse_prices(wishes.prices, wishes.credit_offcuts, mark, unit)
    usual = offer.prices if offer else job.prices
    job = job._replace(prices=usual.overridden(prices) if usual else prices)
    given = {name: band.in_unit(unit) for name, band in parse_bands(wishes.bands, mark).items()}
    own = {n: Length(t, offer.unit).in_unit(unit) for n, t in offer.tapes.items()} if offer else {}
    return with_bands(job, given, own) if given or own else job


def _band_lengths(wishes: Wishes, mark: str | None) -> list[Length]:
    with at("--band"):
        return [option_length(text.rpartition("=")[2], mark) for text in wishes.bands]


def with_measures(job: Parsed, wishes: Wishes, given: GivenStock) -> Parsed:
    """Stock from options replaces the file's own."""
    problem, mark, sheets = job.problem, given_mark(wishes.decimal), given.rows
    paths = (*job.paths, *wishes.stock_files)
    job = job._replace(findings=(*job.findings, *given.findings), paths=paths)
    if wishes.roll is not None:
        problem = replace(problem, kind="spp", strip_axis="x", strip_limit=None)
    with at("--kerf"):
        kerf = Length(problem.kerf, "") if wishes.kerf is None else option_length(wishes.kerf, mark)
    trim = [Length(side, "") for side in problem.trim]
    trim = trim if wishes.trim is None else _parse_trim(wishes.trim, mark)
    least = _parse_min_offcut(wishes.min_offcut, wishes, mark)
    unit = problem.unit or given_unit(wishes.unit)
    if offer := wishes.shop and wishes.shop.offer(replace(problem, unit=unit)):
        sheets = [*(GivenRow(row, (offer.unit, offer.unit)) for row in offer.stock), *sheets]
        for notice in offer.notices:
            job = job.noting(notice)
        if not sheets:
            raise InputError("the shop has no stock of any material of this job")
    rules = [kerf, *trim, *_band_lengths(wishes, mark), *least, *lengths_in(wishes.plant, mark)]
    if not unit and (unit := _infer_unit(problem, sheets, rules)):
        notice = f"the file names no unit, so its numbers are taken as {unit}; --unit overrides"
        job = job.noting(notice)
    sides: tuple[Number, ...] = tuple(side.in_unit(unit) for side in trim)
    listed = [sheet.in_unit(unit) for sheet in sheets] or problem.stock
    stock = tuple(_overruled(row, wishes) for row in listed)
    plant = with_shops(problem.plant, offer, unit) if offer else problem.plant
    plant = with_options(plant, wishes.plant, mark, unit)
    # The limit on stages comes with these rules, as it may contradict them, or they imply one.
    stages = wishes.stages or problem.stages
    problem = replace(problem, stock=stock, kerf=kerf.in_unit(unit), trim=sides, unit=unit,
                      plant=plant, stages=stages)  # fmt: skip
    if least:
        problem = replace(problem, min_offcut=tuple(side.in_unit(unit) for side in least))
    job = _check_generic_counts(job._replace(problem=problem))
    job = _check_prices(job, sheets) if sheets else job
    return _with_offer(job, wishes, offer or None, unit)
