"""The stock that options give: --sheet, --bar, --roll and --stock."""

import os
import re
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import InputError, at
from ..exact import Number
from ..findings import Finding
from ..model import Stock
from ..model.rules import MATERIAL_RULES, Kind
from ..quoting import quoted
from .lengths import Length, given_mark, parse_length, parse_number
from .source import ReadOptions, load


class GivenRow(NamedTuple):
    """A row of stock whose lengths still carry their units."""

    stock: Stock
    units: tuple[str, str]
    is_priced: bool = False  # known to be, even at a cost that equals its area

    @property
    def has_price(self) -> bool:
        return self.is_priced or self.stock.price is not None

    def in_unit(self, unit: str) -> Stock:
        old = self.stock
        if all(own in ("", unit) for own in self.units):
            return old
        width, thickness, section, kerf, *trim = (
            value and Length(value, self.units[0]).in_unit(unit)
            for value in (old.width, old.thickness, old.section, old.kerf, *(old.trim or ()))
        )
        height = 1 if old.linear else Length(old.height, self.units[1]).in_unit(unit)
        cost = old.cost if self.has_price else None
        sizes: dict[str, Any] = {
            "width": width,
            "height": height,
            "thickness": thickness,
            "section": section,
        }
        for name in (rule.name for rule in MATERIAL_RULES if rule.kind is Kind.LENGTH):
            spare = getattr(old, name)
            sizes[name] = spare and Length(spare, self.units[0]).in_unit(unit)
        defects = [
            [Length(n, own).in_unit(unit) for n, own in zip(d, self.units * 2, strict=True)]
            for d in old.defects
        ]
        if old.linear:
            defects = [[x, 0, long, 1] for x, _, long, _ in defects]
        sizes["defects"] = defects
        return replace(old, cost=cost, kerf=kerf, trim=trim or None, **sizes)  # type: ignore[arg-type]  # None is the area


class GivenStock(NamedTuple):
    rows: list[GivenRow]
    findings: list[Finding]


def option_length(text: str, mark: str | None) -> Length:
    return parse_length(text.strip(), mark or (None if "," in text else "."))


def option_size(text: str, mark: str | None, form: str) -> tuple[Length, Length]:
    if len(sides := re.split(r"[xX×*]", text)) != 2:
        raise InputError(f"expected {form}")
    # In 244x122cm, or 8x4ft, the one unit is meant for both.
    tail = re.search(r"([^\W\d]+|[\"'])\s*$", sides[1])
    if tail and re.fullmatch(r"[\d\s.,/-]+", sides[0]):
        sides[0] += tail[1]
    return option_length(sides[0], mark), option_length(sides[1], mark)


def _count_and_cost(texts: list[str], mark: str | None) -> list[Number | None]:
    return [parse_number(text, mark) if text.strip() else None for text in [*texts, "", ""][:2]]


def _sheet(text: str, mark: str | None) -> GivenRow:
    size, *rest = text.split(":")
    with at(f"--sheet {quoted(text)}"):
        form = "WIDTHxHEIGHT[:COUNT[:COST]], such as 2440x1220:4"
        width, height = option_size("" if len(rest) > 2 else size, mark, form)
        stock = Stock(width.value, height.value, *_count_and_cost(rest, mark))
        return GivenRow(stock, (width.unit, height.unit), any(rest[1:]))


def _one_length(text: str, mark: str | None, form: str) -> Length:
    if not text.strip() or re.search("[xX×*:]", text):
        raise InputError(f"expected {form}")
    if (length := option_length(text, mark)).value <= 0:
        raise InputError("it must be above 0")
    return length


def _bar(text: str, mark: str | None) -> GivenRow:
    size, *rest = text.split(":")
    with at(f"--bar {quoted(text)}"):
        form = "LENGTH[:COUNT[:COST]], such as 6000:4"
        value, unit = _one_length("" if len(rest) > 2 else size, mark, form)
        stock = Stock(value, 1, *_count_and_cost(rest, mark), linear=True)
        return GivenRow(stock, (unit, unit), any(rest[1:]))


def _roll(text: str, read_options: ReadOptions, mark: str | None) -> GivenRow:
    with at(f"--roll {quoted(text)}"):
        if (
            read_options.sheets
            or read_options.bars
            or read_options.stock_files
            or read_options.shop
        ):
            raise InputError("a roll is the only stock of its plan")
        if read_options.kind not in (None, "spp"):
            raise InputError(f"a roll is for --problem spp, not {read_options.kind}")
        value, unit = _one_length(text, mark, "the roll's width, such as 1500")
        return GivenRow(Stock(value, value), (unit, unit))


def stock_in_file(
    path: str, read_options: ReadOptions, may_be_empty: bool
) -> tuple[list[Stock], str, list[Finding]]:
    """A list of stock, its unit, and what there is to say about it."""
    from .lists.stock import read_stock

    source = load(path, read_options.for_stock())
    return *read_stock(source, may_be_empty), source.findings


def _stock_files(read_options: ReadOptions) -> GivenStock:
    given = GivenStock([], [])
    for number, path in enumerate(read_options.stock_files):
        if any(
            os.path.realpath(path) == os.path.realpath(p) for p in read_options.stock_files[:number]
        ):
            raise InputError(
                f"--stock {quoted(path)} is given twice, which would double its counts"
            )
        others = (
            read_options.sheets
            or read_options.bars
            or read_options.shop
            or len(read_options.stock_files) > 1
        )
        rows, unit, findings = stock_in_file(path, read_options, bool(others))
        given.rows.extend(GivenRow(stock, (unit, unit)) for stock in rows)
        given.findings.extend(findings)
    return given


def given_stock(read_options: ReadOptions) -> GivenStock:
    mark = given_mark(read_options.decimal)
    if read_options.roll is not None:
        return GivenStock([_roll(read_options.roll, read_options, mark)], [])
    given = _stock_files(read_options)
    given.rows.extend(_sheet(text, mark) for text in read_options.sheets)
    given.rows.extend(_bar(text, mark) for text in read_options.bars)
    return given
