"""The options that carry lengths: --sheet, --stock, --kerf, --trim, --band and others."""

import os
import re
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError, at
from ..exact import Number, quoted
from ..model import Problem, Stock, material_key
from .lengths import (
    MILLIMETRES,
    PLAUSIBLE_SHEET,
    Length,
    given_mark,
    given_unit,
    parse_length,
    parse_number,
)
from .source import Job, Wishes, load


class _Sheet(NamedTuple):
    """A row of stock whose lengths still carry their units."""

    stock: Stock
    units: tuple[str, str]

    def in_unit(self, unit: str) -> Stock:
        old = self.stock
        width, height = map(Length, (old.width, old.height), self.units)
        thickness = old.thickness and Length(old.thickness, self.units[0]).in_unit(unit)
        size = width.in_unit(unit), height.in_unit(unit)
        cost = None if old.cost == old.width * old.height else old.cost
        return Stock(*size, old.count, cost, material=old.material, thickness=thickness)


def _parse_size(text: str, mark: str | None, form: str) -> tuple[Length, Length]:
    if len(sides := re.split(r"[xX×*]", text)) != 2:
        raise InputError(f"expected {form}")
    # In 244x122cm, or 8x4ft, the one unit is meant for both.
    tail = re.search(r"([^\W\d]+|[\"'])\s*$", sides[1])
    if tail and re.fullmatch(r"[\d\s.,/-]+", sides[0]):
        sides[0] += tail[1]
    return _option_length(sides[0], mark), _option_length(sides[1], mark)


def _parse_sheet(text: str, mark: str | None) -> _Sheet:
    size, *rest = text.split(":")
    with at(f"--sheet {quoted(text)}"):
        form = "WIDTHxHEIGHT[:COUNT[:COST]], such as 2440x1220:4"
        width, height = _parse_size("" if rest[2:] else size, mark, form)
        count, cost = (parse_number(n, mark) if n.strip() else None for n in [*rest, "", ""][:2])
        return _Sheet(Stock(width.value, height.value, count, cost), (width.unit, height.unit))


def _option_length(text: str, mark: str | None) -> Length:
    return parse_length(text.strip(), mark or (None if "," in text else "."))


def _parse_trim(text: str, mark: str | None) -> list[Length]:
    """Commas part four values, unless they are needed for decimals and colons do."""
    sides = re.split("[:;]" if re.search("[:;]", text) or text.count(",") < 2 else ",", text)
    with at("--trim"):
        if len(sides) not in (1, 4):
            raise InputError("expected one length, or four: LEFT,RIGHT,BOTTOM,TOP")
        # 10,20 could as well be two trims, which is not a form that exists.
        if len(sides) == 1 and re.fullmatch(r"\d+,\d\d+|\d\d+,\d", text) and mark != ",":
            raise InputError(f"{quoted(text)} is ambiguous; give four lengths, or a decimal point")
        return [_option_length(side, mark) for side in sides] * (4 // len(sides))


def _stock_files(job: Job, wishes: Wishes) -> tuple[Job, list[_Sheet]]:
    sheets: list[_Sheet] = []
    for number, path in enumerate(wishes.stock_files):
        from .lists.stock import read_stock

        if any(os.path.realpath(path) == os.path.realpath(p) for p in wishes.stock_files[:number]):
            raise InputError(
                f"--stock {quoted(path)} is given twice, which would double its counts"
            )
        source = load(path, wishes._replace(columns=None))
        rows, unit = read_stock(source, may_be_empty=bool(wishes.sheets or wishes.stock_files[1:]))
        sheets += [_Sheet(stock, (unit, unit)) for stock in rows]
        job = job._replace(notices=(*job.notices, *source.notices), paths=(*job.paths, path))
    return job, sheets


def _with_band(job: Job, band: Number) -> Job:
    if job.unclear_edges:
        raise InputError(f"{job.unclear_edges}, so --band cannot be taken off")
    items, reading = list(job.problem.items), job.problem.reading
    banded = [row for row, item in enumerate(items) if item.edges and item.count]
    for row in (row for row in banded if row not in job.raw_rows):
        with at(f"{reading.file}:{reading.lines[row]}: --band" if reading else "--band"):
            items[row] = replace(items[row], band=band)
    notices = ["--band takes nothing off sizes that are headed as those to saw"] * bool(
        job.raw_rows.intersection(banded)
    )
    notices += ["--band takes nothing off, as no part has a banded side"] * (not banded)
    return job._replace(
        problem=replace(job.problem, items=tuple(items)), notices=(*job.notices, *notices)
    )


def _infer_unit(problem: Problem, sheets: list[_Sheet], rules: list[Length]) -> str:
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


def _check_generic_counts(job: Job) -> Job:
    generic = [stock for stock in job.problem.stock if stock.count and not stock.material]
    items = {material_key(item): item for item in job.problem.items if generic and item.count}
    if any(len({s.supply_of(i) for i in items.values() if s.serves(i)}) > 1 for s in generic):
        notice = "stock that names no material has its count once for each"
        return job._replace(notices=(*job.notices, notice))
    return job


def with_measures(job: Job, wishes: Wishes) -> Job:
    """Stock from options replaces the file's own."""
    problem, mark = job.problem, given_mark(wishes.decimal)
    job, sheets = _stock_files(job, wishes)
    sheets += [_parse_sheet(text, mark) for text in wishes.sheets]
    with at("--kerf"):
        kerf = (
            Length(problem.kerf, "") if wishes.kerf is None else _option_length(wishes.kerf, mark)
        )
    trim = [Length(side, "") for side in problem.trim]
    trim = trim if wishes.trim is None else _parse_trim(wishes.trim, mark)
    with at("--band"):
        band = [] if wishes.band is None else [_option_length(wishes.band, mark)]
        if band and band[0].value < 0:
            raise InputError("it must be at least 0")
    with at("--min-offcut"):
        least = (
            ()
            if wishes.min_offcut is None
            else _parse_size(wishes.min_offcut, mark, "LxW, such as 300x100")
        )
    unit = problem.unit or given_unit(wishes.unit)
    if not unit and (unit := _infer_unit(problem, sheets, [kerf, *trim, *band, *least])):
        notice = f"the file names no unit, so its numbers are taken as {unit}; --unit overrides"
        job = job._replace(notices=(*job.notices, notice))
    sides: tuple[Number, ...] = tuple(side.in_unit(unit) for side in trim)
    stock = tuple(sheet.in_unit(unit) for sheet in sheets) or problem.stock
    problem = replace(problem, stock=stock, kerf=kerf.in_unit(unit), trim=sides, unit=unit)
    if least:
        problem = replace(problem, min_offcut=tuple(side.in_unit(unit) for side in least))
    job = _check_generic_counts(job._replace(problem=problem))
    return _with_band(job, band[0].in_unit(unit)) if band else job
