"""What to buy: the plan less the rack."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from ..model import Item, Problem, material_key
from ..model.job import Prices
from ..model.quote import Quote, QuoteLine
from ..model.solution import Solution
from ..quoting import printable
from . import totals, wording
from .quotes import in_long_unit, line_of, summed
from .wording import Run


def _by_board(solution: Solution) -> list[list[Run]]:
    """Those of each material and size. Offcuts, and sheets with known defects, are at hand."""
    problem, found = solution.problem, dict[object, list[Run]]()
    for run in (run for run in wording.runs(solution) if run.sheet.placements):
        stock, item = problem.stock[run.sheet.stock], problem.items[run.sheet.placements[0].type]
        if not (stock.offcut or stock.defects or (stock.count and not stock.cost)):
            key = material_key(item), run.sheet.width, run.sheet.height
            found.setdefault(key, []).append(run)
    return list(found.values())


def _from_the_rack(problem: Problem, item: Item, runs: list[Run], taken: Counter[object]) -> int:
    """How many of these sheets the rack can give. `taken` is what others have had of it."""
    needed, given, size = (
        sum(run.copies for run in runs),
        0,
        (runs[0].sheet.width, runs[0].sheet.height),
    )
    for row, stock in enumerate(problem.stock):
        is_alike = (stock.width, stock.height) == size and stock.serves(item)
        if (
            stock.count
            and stock.id is not None
            and is_alike
            and not (stock.offcut or stock.defects)
        ):
            supply = row, stock.supply_of(item)
            count = min(needed - given, stock.count - taken[supply])
            taken[supply] += count
            given += count
    return given


def _boards(solution: Solution) -> Iterator[QuoteLine]:
    problem, taken = solution.problem, Counter[object]()
    for runs in _by_board(solution):
        first, item = runs[0], problem.items[runs[0].sheet.placements[0].type]
        at_hand = 0 if first.noun == "roll" else _from_the_rack(problem, item, runs, taken)
        sawn = sum(run.copies for run in runs if run.is_sawn)
        if count := sum(run.copies for run in runs) - max(at_hand, sawn):
            prices = (problem.stock[run.sheet.stock].price for run in reversed(runs))
            price = None if first.noun == "roll" else next(filter(None, prices), None)
            text = f"{first.noun} {totals.bought_size(solution, first)}"
            yield line_of(wording.material(item, problem.unit), "boards", text, count, "", price)


def _tapes(solution: Solution, prices: Prices) -> Iterator[QuoteLine]:
    """The rack keeps no lengths of tape, so it is all of the job's."""
    problem = solution.problem
    for tape, length in totals.tape_lengths(problem, list(wording.runs(solution))).items():
        quantity, unit, price = in_long_unit(length, problem.unit, prices.of_tape(tape))
        enough = Fraction(math.ceil(100 * quantity), 100)
        yield line_of("Edge tape", "tape", printable(tape), enough, unit, price)


def purchases(solution: Solution, prices: Prices) -> Quote:
    """What the rack has counted is at hand. All other stock that has a cost is bought."""
    return summed([*_boards(solution), *_tapes(solution, prices)])
