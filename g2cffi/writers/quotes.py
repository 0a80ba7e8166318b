"""What a job comes to in money, line by line for each material."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..exact import Number, simplest
from ..model import Item, Problem, material_key
from ..model.job import Job, Prices
from ..model.problem import FOOT, METRES
from ..model.saw_time import BEAM
from ..model.sawing import seconds_of
from ..model.solution import Solution
from ..quoting import printable
from . import totals, wording
from .wording import Run


class QuoteLine(NamedTuple):
    """`kind` is "boards", "offcuts", "credit", "tape", "cutting", "cuts" or "saw".

    `unit` is "" for pieces. `price` is that of one, and `amount` is rounded to hundredths. Both are
    None if no price is known.
    """

    material: str
    kind: str
    text: str
    quantity: Number
    unit: str
    price: Number | None
    amount: Number | None


class Quote(NamedTuple):
    """The price of a job. `total` adds up the lines that have an amount."""

    lines: tuple[QuoteLine, ...]
    total: Number

    @property
    def unpriced(self) -> int:
        return sum(line.amount is None for line in self.lines)


_Entry = tuple[str, str, Number, str, Number | None]


def cents(amount: Number) -> Number:
    """A half goes away from 0, as at a till."""
    whole = (200 * abs(Fraction(amount)) + 1) // 2
    return simplest(Fraction(-whole if amount < 0 else whole, 100))


def _by_area(problem: Problem, item: Item) -> Fraction | None:
    """The price of a unit of area, by the largest whole board of the material that has one."""
    boards = [s for s in problem.stock if s.serves(item) and s.price and not s.offcut]
    board = max(boards, key=lambda s: s.area, default=None)
    return Fraction(board.cost) / board.area if board else None


def _stock(solution: Solution, runs: list[Run], rate: Fraction | None) -> Iterator[_Entry]:
    problem, taken = solution.problem, Counter[int]()
    for run in runs:
        taken[run.sheet.stock] += run.copies
    for run in {run.sheet.stock: run for run in runs}.values():
        stock, size = problem.stock[run.sheet.stock], totals.bought_size(solution, run)
        if stock.offcut or not stock.cost:
            name = wording.offcut_name(problem, run.sheet) or "offcut"
            share = stock.price or (rate and rate * stock.area)
            yield "offcuts", f"{name}, {size}", taken[run.sheet.stock], "", share
        else:
            price = None if run.noun == "roll" else stock.price
            yield "boards", f"{run.noun} {size}", taken[run.sheet.stock], "", price


def _credit(problem: Problem, runs: list[Run], rate: Fraction | None) -> Iterator[_Entry]:
    kept = [
        (run.copies, offcut.width * offcut.height)
        for run in runs
        for offcut in run.sheet.offcuts
        if problem.keeps(offcut.width, offcut.height, run.sheet.stock)
    ]
    if kept:
        count, area = sum(n for n, _ in kept), sum(n * area for n, area in kept)
        yield (
            "credit",
            f"{wording.counted(count, 'offcut')} back on the rack",
            1,
            "",
            rate and -rate * area,
        )


def _by_length(kind: str, text: str, length: Number, unit: str, price: Number | None) -> _Entry:
    """Without a unit, a price by the metre cannot be applied."""
    if unit not in METRES:
        return kind, text, length, "", None
    each, name = (FOOT, "ft") if unit in ("in", "ft") else (1, "m")
    quantity = simplest(Fraction(length * METRES[unit]) / each)
    return kind, text, quantity, name, None if price is None else simplest(Fraction(price * each))


def _hours(problem: Problem, runs: list[Run]) -> Number:
    model = problem.plant.time_model or BEAM
    return simplest(
        Fraction(sum(seconds_of(problem, r.sheet, r.copies, model) for r in runs), 3600)
    )


def _work(problem: Problem, runs: list[Run], prices: Prices) -> Iterator[_Entry]:
    for tape, length in totals.tape_lengths(problem, runs).items():
        yield _by_length("tape", printable(tape), length, problem.unit, prices.of_tape(tape))
    is_bar = runs[0].noun == "bar"
    rate = problem.plant.saw_rate if prices.saw is None else prices.saw
    if rate is not None:
        yield "saw", "saw time, by a model", _hours(problem, runs), "h", rate
    has_other_price = prices.cut is not None or rate is not None
    if not is_bar and (prices.cutting is not None or not has_other_price):
        length = sum(run.copies * cut.length for run in runs for cut in run.sheet.cuts)
        yield _by_length("cutting", "cutting", length, problem.unit, prices.cutting)
    if prices.cut is not None or (is_bar and not has_other_price):
        yield "cuts", "cuts", sum(run.copies * len(run.sheet.cuts) for run in runs), "", prices.cut


def _lines(solution: Solution, prices: Prices) -> Iterator[QuoteLine]:
    problem = solution.problem
    used = (run for run in wording.runs(solution) if run.sheet.placements)
    for _, group in groupby(
        used, lambda r: material_key(problem.items[r.sheet.placements[0].type])
    ):
        runs = list(group)
        item = problem.items[runs[0].sheet.placements[0].type]
        rate = None if solution.kind == "spp" else _by_area(problem, item)
        credit = _credit(problem, runs, rate) if prices.credits_offcuts else ()
        entries = [*_stock(solution, runs, rate), *credit, *_work(problem, runs, prices)]
        material = wording.material(item, problem.unit)
        for kind, text, quantity, unit, price in entries:
            amount = None if price is None else cents(quantity * price)
            yield QuoteLine(material, kind, text, quantity, unit, price, amount)


def quote_of(solution: Solution, prices: Prices) -> Quote:
    lines = tuple(_lines(solution, prices))
    return Quote(lines, simplest(Fraction(sum(line.amount or 0 for line in lines))))


def quote(job: Job) -> Quote:
    """Boards at their price, offcuts by their share of a board's area, tape, cutting and the
    saw's time."""
    return quote_of(job.solution, job.prices)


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
