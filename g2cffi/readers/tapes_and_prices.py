"""The options that give a value by name: --band and --price."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..errors import InputError, at
from ..exact import Number
from ..model import Item, Problem, name_key
from ..model.job import Prices
from ..model.problem import FOOT
from ..quoting import quoted
from .given_stock import option_length
from .lengths import Length, parse_number
from .source import Parsed

ANY_TAPE = ""


def parse_bands(texts: Iterable[str], mark: str | None) -> dict[str, Length]:
    bands = {}
    for name, _, thickness in (text.rpartition("=") for text in texts):
        with at("--band"):
            bands[name.strip()] = length = option_length(thickness, mark)
            if length.value < 0:
                raise InputError("it must be at least 0")
    return bands


def parse_prices(texts: Iterable[str], credits: bool, mark: str | None, unit: str) -> Prices:
    """A shop that measures in inches buys tape and cutting by the foot."""
    named: dict[str, Number] = {}
    for text in texts:
        name, _, amount = text.rpartition("=")
        with at(f"--price {quoted(text)}"):
            if not name.strip():
                raise InputError(
                    "expected cutting=, cut=, saw=, tape= or a tape's name and =, with an amount"
                )
            price = parse_number(amount.strip(), mark or (None if "," in amount else "."))
            Prices(cut=price)
        is_by_foot = unit in ("in", "ft") and name.strip() not in ("cut", "saw")
        named[name.strip()] = price / FOOT if is_by_foot else price
    cutting, cut, saw = (named.pop(name, None) for name in ("cutting", "cut", "saw"))
    tapes = {ANY_TAPE if name == "tape" else name: price for name, price in named.items()}
    return Prices(cutting, cut, tapes, credits, saw)


def taken_off(item: Item) -> list[tuple[str, Number]]:
    pairs = zip(item.edges, item.bands or (item.band,) * 4, strict=False)
    return [(tape, band) for tape, band in pairs if tape]


def thicknesses_in(problem: Problem) -> dict[str, Number]:
    """Of each tape, as the first part that has some taken off says."""
    known: dict[str, tuple[str, Number]] = {}
    for tape, band in (pair for item in problem.items for pair in taken_off(item)):
        if band:
            known.setdefault(name_key(tape), (tape, band))
    return dict(known.values())


def banded(item: Item, thickness_of: Mapping[str, Number]) -> Item:
    """A tape for which nothing is given keeps what it had."""
    had = item.bands or (item.band,) * 4
    taken = [
        thickness_of.get(name_key(tape), thickness_of.get(ANY_TAPE, own)) if tape else 0
        for tape, own in zip(item.edges, had, strict=True)
    ]
    used = {band for band, tape in zip(taken, item.edges, strict=True) if tape}
    return replace(item, band=max(taken), bands=tuple(taken) if len(used) > 1 else ())


def _unmatched(parsed: Parsed, given: Mapping[str, Number], known: Mapping[str, Number]) -> Parsed:
    tapes = {name_key(t): t for item in parsed.problem.items if item.count for t in item.edges if t}
    for name in (name for name in given if name and name_key(name) not in tapes):
        parsed = parsed.noting(f"--band names {quoted(name)}, but no part has that tape")
    if ANY_TAPE not in known and not parsed.stored:
        for key, tape in tapes.items():
            if key not in known:
                parsed = parsed.noting(
                    f"nothing is taken off for {quoted(tape)}, which has no thickness"
                )
    return parsed


def with_bands(
    parsed: Parsed, given: Mapping[str, Number], of_shop: Mapping[str, Number]
) -> Parsed:
    """An option wins over the shop for the same tape."""
    if parsed.unclear_edges:
        cause = "--band" if given else "the shop's tapes"
        raise InputError(f"{parsed.unclear_edges}, so {cause} cannot be taken off")
    known = {name_key(name): band for name, band in [*of_shop.items(), *given.items()]}
    items, reading = list(parsed.problem.items), parsed.problem.reading
    with_tape = [row for row, item in enumerate(items) if item.edges and item.count]
    raw = {row for row, remark in parsed.remarks.items() if remark.is_raw}
    for row in (row for row in with_tape if row not in raw):
        with at(f"{reading.file}:{reading.lines[row]}: --band" if reading else "--band"):
            items[row] = banded(items[row], known)
    if given and raw.intersection(with_tape):
        parsed = parsed.noting("--band takes nothing off sizes that are headed as those to saw")
    elif given and not with_tape:
        parsed = parsed.noting("--band takes nothing off, as no part has a banded side")
    elif not raw.intersection(with_tape):
        parsed = _unmatched(parsed, given, known)
    problem = replace(parsed.problem, items=tuple(items))
    return parsed._replace(problem=problem, tapes={**parsed.tapes, **known})
