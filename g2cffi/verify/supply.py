"""Which stock a part can count on. A part may give up trim only where it can count on none."""

from collections.abc import Iterator
from itertools import accumulate

from ..model import Item, Problem, Stock


def _can_run_out(problem: Problem, stock: Stock) -> bool:
    pieces = accumulate(item.count for item in problem.items)
    return stock.count is not None and any(so_far > stock.count for so_far in pieces)


def ample_stock(problem: Problem, item: Item) -> Iterator[Stock]:
    """The rows that serve an item, and have a sheet for every part of the job."""
    return (s for s in problem.stock if s.serves(item) and not _can_run_out(problem, s))
