"""The options that carry lengths, such as --kerf, --trim and --band, and the unit of them all."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, at
from ..exact import decimal
from ..findings import Finding
from ..model import Problem, Stock, material_key, name_key
from ..model.job import Prices, keeping_raw_sizes
from ..model.problem import stock_index, with_rules
from ..model.rules import MATERIAL_RULES
from .given_stock import GivenRow, GivenStock, option_length
from .lengths import MILLIMETRES, PLAUSIBLE_SHEET, Length, given_mark, given_unit
from .rule_options import GivenRules, with_shops
from .source import Offer, Parsed, ReadOptions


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
    problem = job.problem
    if not any(stock.count and not stock.material for stock in problem.stock):
        return job
    supplies: dict[int, set[object]] = {}  # by the first row of a family of stock
    for item in {material_key(item): item for item in problem.items if item.count}.values():
        for family in stock_index(problem).families_for(item):
            if any(problem.stock[row].count for row in family.rows):
                supplies.setdefault(family.rows[0], set()).add(family.sample.supply_of(item))
    if any(len(own) > 1 for own in supplies.values()):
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


def overruled(stock: Stock, rules: Mapping[str, Any]) -> Stock:
    """An option wins over a material's own rule."""
    own_names = {"kerf": "kerf", "trim": "trim", "rotate": "grain"}
    own_names |= {rule.name: rule.name for rule in MATERIAL_RULES}
    dropped: dict[str, Any] = {own: None for name, own in own_names.items() if name in rules}
    return replace(stock, **dropped) if dropped and stock.has_rules else stock


def _with_prices(job: Parsed, given: Prices, offer: Offer | None) -> Parsed:
    """The job's own win over the shop's. Without a shop, its snapshot of those serves."""
    former = job.prices or Prices()
    own = (job.own_prices or former).overridden(given)
    if offer:
        return job._replace(prices=offer.prices.overridden(own), own_prices=own)
    return job._replace(prices=former.overridden(given), own_prices=job.own_prices and own)


def _with_offer(job: Parsed, read_options: ReadOptions, offer: Offer | None, unit: str) -> Parsed:
    """The tapes and the prices, of the shop and of the options."""
    if not (offer or read_options.bands or read_options.prices or read_options.credit_offcuts):
        return job
    from .tapes_and_prices import parse_bands, parse_prices, with_bands

    mark = given_mark(read_options.decimal)
    prices = parse_prices(read_options.prices, read_options.credit_offcuts, mark, unit)
    job = _with_prices(job, prices, offer)
    given = {
        name: band.in_unit(unit) for name, band in parse_bands(read_options.bands, mark).items()
    }
    own = {n: Length(t, offer.unit).in_unit(unit) for n, t in offer.tapes.items()} if offer else {}
    if job.stored and job.stored.is_under_way:  # its parts were sawn for the tapes that it has
        own = {}
    return with_bands(job, given, own) if given or own else job


def _band_lengths(read_options: ReadOptions, mark: str | None) -> list[Length]:
    with at("--band"):
        return [option_length(text.rpartition("=")[2], mark) for text in read_options.bands]


def _beside_the_rack(job: Parsed) -> list[Stock]:
    """A stored job's own rows, if it was planned with them and a shop together."""
    rows = job.stored.problem.stock if job.stored else ()
    if all(row.id is None for row in rows) and not (job.stored and job.stored.is_under_way):
        return []
    return [row for row in rows if row.id is None and not row.left_by]


def with_measures(job: Parsed, read_options: ReadOptions, given: GivenStock) -> Parsed:
    """Stock from options replaces the file's own."""
    problem, mark, sheets = job.problem, given_mark(read_options.decimal), given.rows
    paths = (*job.paths, *read_options.stock_files)
    job = job._replace(findings=(*job.findings, *given.findings), paths=paths)
    if read_options.roll is not None:
        problem = replace(problem, kind="spp", strip_axis="x", strip_limit=None)
    rules = GivenRules(read_options.rules, mark, read_options.cuts_bars)
    unit = problem.unit or given_unit(read_options.unit)
    if offer := read_options.shop and read_options.shop.offer(replace(problem, unit=unit)):
        sheets = sheets or [GivenRow(row, ("", "")) for row in _beside_the_rack(job)]
        sheets = [*(GivenRow(row, (offer.unit, offer.unit)) for row in offer.stock), *sheets]
        for notice in offer.notices:
            job = job.noting(notice)
        if not sheets:
            raise InputError("the shop has no stock of any material of this job")
    lengths = [*rules.lengths, *_band_lengths(read_options, mark)]
    if not unit and (unit := _infer_unit(problem, sheets, lengths)):
        notice = f"the file names no unit, so its numbers are taken as {unit}; --unit overrides"
        job = job.noting(notice)
    listed = [sheet.in_unit(unit) for sheet in sheets] or problem.stock
    has_more_stock = bool(offer and offer.is_partial) if sheets else problem.has_more_stock
    problem = with_rules(
        problem,
        rules.in_unit(unit),
        stock=[overruled(row, read_options.rules) for row in listed],
        unit=unit,
        plant=with_shops(problem.plant, offer, unit) if offer else problem.plant,
        has_more_stock=has_more_stock,
    )
    job = _check_generic_counts(job._replace(problem=keeping_raw_sizes(problem, job.remarks)))
    job = _check_prices(job, sheets) if sheets else job
    return _with_offer(job, read_options, offer or None, unit)
