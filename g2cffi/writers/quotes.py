"""What a job comes to in money, line by line for each material."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..errors import InputError
from ..exact import Number, decimal, simplest
from ..model import Item, Problem, material_key, name_key
from ..model.job import Job, Prices
from ..model.problem import FOOT, METRES, orders_of
from ..model.quote import Quotation, Quote, QuoteLine
from ..model.saw_time import BEAM
from ..model.sawing import seconds_of
from ..model.sheets import offcuts_as_stock
from ..model.solution import Solution
from ..quoting import printable, quoted
from . import totals, wording
from .wording import Run


class _Entry(NamedTuple):
    kind: str
    text: str
    quantity: Number
    unit: str
    price: Number | None
    weights: "_Weights"


_Weights = dict[str, Number]  # by the key of each order: how a line is shared
_PLACES_OF_PRICES = 4


def cents(amount: Number) -> Number:
    """A half goes away from 0, as at a till."""
    whole = (200 * abs(Fraction(amount)) + 1) // 2
    return simplest(Fraction(-whole if amount < 0 else whole, 100))


def _by_area(problem: Problem, item: Item) -> Fraction | None:
    """The price of a unit of area, by the largest whole board of the material that has one."""
    boards = [s for s in problem.stock if s.serves(item) and s.price and not s.offcut]
    board = max(boards, key=lambda s: s.area, default=None)
    return Fraction(board.cost) / board.area if board else None


def _weights(problem: Problem, runs: list[Run], measure: Callable[[Run], Number]) -> _Weights:
    """What a sheet costs is shared among its orders by their parts' area."""
    weights: _Weights = defaultdict(int)
    for run in runs:
        areas: _Weights = defaultdict(int)
        for p in run.sheet.placements:
            areas[name_key(problem.items[p.type].order)] += p.width * p.height
        each = Fraction(measure(run)) / sum(areas.values())
        for order, area in areas.items():
            weights[order] += each * area
    return weights


def _stock(solution: Solution, runs: list[Run], rate: Fraction | None) -> Iterator[_Entry]:
    problem, by_row = solution.problem, defaultdict[int, list[Run]](list)
    for run in runs:
        by_row[run.sheet.stock].append(run)
    for row, own in by_row.items():
        stock, size = problem.stock[row], totals.bought_size(solution, own[-1])
        count, weights = sum(run.copies for run in own), _weights(problem, own, lambda r: r.copies)
        if stock.left_by:  # its board is charged, and it is not credited
            continue
        if stock.offcut or not stock.cost:
            name = wording.offcut_name(problem, own[0].sheet) or "offcut"
            share = stock.price or (rate and cents(rate * stock.area))
            yield _Entry("offcuts", f"{name}, {size}", count, "", share, weights)
        else:
            price = None if own[0].noun == "roll" else stock.price
            yield _Entry("boards", f"{own[0].noun} {size}", count, "", price, weights)


def _credit(problem: Problem, runs: list[Run], rate: Fraction | None) -> Iterator[_Entry]:
    used = {problem.stock[run.sheet.stock].left_by for run in runs}

    def kept(run: Run) -> list[Number]:
        pieces = offcuts_as_stock(problem, run.sheet).items()
        numbers = range(run.first, run.first + run.copies)
        return [piece.area for place, piece in pieces for n in numbers if (n, place) not in used]

    if areas := [area for run in runs for area in kept(run)]:
        text = f"{wording.counted(len(areas), 'offcut')} back on the rack"
        weights = _weights(problem, runs, lambda run: sum(kept(run)))
        yield _Entry("credit", text, 1, "", rate and cents(-rate * sum(areas)), weights)


def in_long_unit(
    length: Number, unit: str, price: Number | None
) -> tuple[Number, str, Number | None]:
    """A length and its price by the metre, as a shop buys it. Without a unit there is no price."""
    if unit not in METRES:
        return length, "", None
    each, name = (FOOT, "ft") if unit in ("in", "ft") else (1, "m")
    quantity = simplest(Fraction(length * METRES[unit]) / each)
    return quantity, name, None if price is None else simplest(Fraction(price * each))


def _tapes(problem: Problem, runs: list[Run], prices: Prices) -> Iterator[_Entry]:
    lengths = defaultdict[str, _Weights](lambda: defaultdict(int))
    for run in runs:
        for item in (problem.items[p.type] for p in run.sheet.placements):
            for tape, length in totals.tape_of(item):
                lengths[tape][name_key(item.order)] += run.copies * length
    for tape, own in lengths.items():
        amounts = in_long_unit(sum(own.values()), problem.unit, prices.of_tape(tape))
        yield _Entry("tape", printable(tape), *amounts, own)


def _work(problem: Problem, runs: list[Run], prices: Prices) -> Iterator[_Entry]:
    is_bar, model = runs[0].noun == "bar", problem.plant.time_model or BEAM
    rate = problem.plant.saw_rate if prices.saw is None else prices.saw
    if rate is not None:
        own = _weights(problem, runs, lambda r: seconds_of(problem, r.sheet, r.copies, model))
        yield _Entry(
            "saw", "saw time, by a model", Fraction(sum(own.values())) / 3600, "h", rate, own
        )
    has_other_price = prices.cut is not None or rate is not None
    if not is_bar and (prices.cutting is not None or not has_other_price):
        own = _weights(problem, runs, lambda r: r.copies * sum(cut.length for cut in r.sheet.cuts))
        amounts = in_long_unit(sum(own.values()), problem.unit, prices.cutting)
        yield _Entry("cutting", "cutting", *amounts, own)
    if prices.cut is not None or (is_bar and not has_other_price):
        own = _weights(problem, runs, lambda run: run.copies * len(run.sheet.cuts))
        yield _Entry("cuts", "cuts", sum(own.values()), "", prices.cut, own)


def line_of(
    material: str, kind: str, text: str, quantity: Number, unit: str, price: Number | None
) -> QuoteLine:
    """The quantity and the price are rounded first, so that the line multiplies out as printed."""
    quantity = cents(quantity)
    if price is None:
        return QuoteLine(material, kind, text, quantity, unit, None, None)
    price = simplest(round(Fraction(price), _PLACES_OF_PRICES))
    return QuoteLine(material, kind, text, quantity, unit, price, cents(quantity * price))


def _lines(solution: Solution, prices: Prices) -> Iterator[tuple[QuoteLine, _Weights]]:
    problem = solution.problem
    # Marking a sheet as sawn must not split a book, and so change the saw's time.
    unmarked = replace(solution, marks=solution.marks and solution.marks._replace(sawn=frozenset()))
    used = (run for run in wording.runs(unmarked) if run.sheet.placements)
    for _, group in groupby(
        used, lambda r: material_key(problem.items[r.sheet.placements[0].type])
    ):
        runs = list(group)
        item = problem.items[runs[0].sheet.placements[0].type]
        rate = None if solution.kind == "spp" else _by_area(problem, item)
        credit = _credit(problem, runs, rate) if prices.credits_offcuts else ()
        work = *_tapes(problem, runs, prices), *_work(problem, runs, prices)
        for entry in (*_stock(solution, runs, rate), *credit, *work):
            yield line_of(wording.material(item, problem.unit), *entry[:5]), entry.weights


def summed(lines: Iterable[QuoteLine]) -> Quote:
    lines = tuple(lines)
    return Quote(lines, simplest(Fraction(sum(line.amount or 0 for line in lines))))


def _shares(line: QuoteLine, weights: _Weights) -> Iterator[tuple[str, QuoteLine]]:
    """In whole hundredths that add up: those left over go to the largest remainders."""
    weights = {order: weight for order, weight in weights.items() if weight}
    if len(weights) <= 1:
        yield from ((order, line) for order in weights)
        return
    hundredths, whole = int(100 * (line.amount or 0)), sum(weights.values())
    split = {order: divmod(hundredths * weight, whole) for order, weight in weights.items()}
    left = hundredths - sum(share for share, _ in split.values())
    lucky = sorted(split, key=lambda order: -split[order][1])[:left]
    of_what = f"{decimal(line.quantity)} {line.unit}".strip()
    for order, (share, _) in split.items():
        amount = None if line.amount is None else simplest(Fraction(share + (order in lucky), 100))
        text = f"{line.text}, {wording.percent(weights[order], whole)} of {of_what}"
        yield order, line._replace(text=text, quantity=1, unit="", price=amount, amount=amount)


def quotation_of(solution: Solution, prices: Prices) -> Quotation:
    lines, by_order = list(_lines(solution, prices)), defaultdict[str, list[QuoteLine]](list)
    for line, weights in lines:
        for order, share in _shares(line, weights):
            by_order[order].append(share)
    names = {name_key(order): order for order in orders_of(solution.problem)}
    orders = tuple((names[key], summed(own)) for key, own in sorted(by_order.items()))
    missing = tuple(wording.unplaced_lines(solution))
    return Quotation(summed(line for line, _ in lines), orders if len(orders) > 1 else (), missing)


def current(solution: Solution, job: Job | None) -> Quotation:
    """As it was given, or else at today's prices."""
    return (job and job.quoted) or quotation_of(solution, job.prices if job else Prices())


def of_order(found: Quotation, order: str | None, problem: Problem) -> Quote:
    orders = dict(found.orders) or {item.order: found.whole for item in problem.items}
    if order is None:
        return found.whole
    for name, own in orders.items():
        if name_key(name) == name_key(order):
            return own
    named = ", ".join(map(quoted, filter(None, orders))) or "none"
    raise InputError(f"the quote has no order {quoted(order)}; it has {named}")


def quote(job: Job, order: str | None = None) -> Quote:
    """Boards at their price, offcuts by their share of a board's area, tape, cutting and the
    saw's time. A quote that was given comes as it was.

    With `order`, it is that order's share. A sheet is shared by the area of its parts, and the
    shares add up to the whole.
    """
    return of_order(current(job.solution, job), order, job.problem)


def unit_price(price: Number | None) -> str:
    """With as many places as it has, and at least two."""
    return money(price) if price is None or price == cents(price) else decimal(price)


def money(amount: Number | None) -> str:
    if amount is None:
        return ""
    whole, part = divmod(int(100 * abs(Fraction(cents(amount)))), 100)
    return f"{'-' if cents(amount) < 0 else ''}{whole}.{part:02}"


def total_in_words(found: Quote) -> str:
    """Empty if nothing has a price."""
    if found.unpriced == len(found.lines):
        return ""
    lacking = f", without {wording.counted(found.unpriced, 'line')} with no price"
    return money(found.total) + (lacking if found.unpriced else "")
