"""The stock that a shop offers for one problem."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

from ..model import Item, Problem, Stock, material_key, name_key
from ..model.serving import StockIndex
from ..readers.lengths import Length
from ..readers.source import Offer
from . import rack, settings
from .database import Books

# Of one material. The search slows with each row, and a job seldom takes more than a few dozen.
_MOST_OFFCUTS = 120
# Offcuts without a name, or without a thickness, serve several materials, whose offers then add up.
# Twice this leaves room for boards within the library's limit on the rows for one material.
_MOST_OF_A_NAME = 400
_ROOMS = (1, 1.1)  # times a part's size: without trims, and with any that are usual
_MOST_SAMPLES = 40  # of parts, for which the smallest offcuts are sought


def _in_unit(item: Item, unit: str, wanted: str) -> Item:
    """Enough of it to tell its material and whether it fits."""
    if not (unit and wanted) or unit == wanted:
        return item
    width, height, thickness, section = (
        side and Length(side, unit).in_unit(wanted)
        for side in (*item.cut_size, item.thickness, item.section)
    )
    sides = {"height": 1 if item.linear else height, "thickness": thickness, "section": section}
    return replace(item, width=width, profit=0, edges=(), oversize=None, **sides)  # type: ignore[arg-type]


def _sides(board: Item | Stock) -> tuple[float, float]:
    """Long, then short. Floats will do for a choice, as the plan is made in exact numbers."""
    a, b = map(float, board.cut_size if isinstance(board, Item) else (board.width, board.height))
    return max(a, b), min(a, b)


def _smallest_for(items: list[Item], offcuts: list[Stock]) -> Iterator[int]:
    """For some parts from the largest down, the places of the smallest offcuts that hold them."""
    sides, taken = list(map(_sides, offcuts)), set[int]()
    areas = [long * short for long, short in sides]
    parts = [_sides(item) for item in items for _ in range(min(item.count, _MOST_SAMPLES))]
    parts.sort(key=lambda part: -part[0] * part[1])
    for (long, short), room in product(parts[:: -(-len(parts) // _MOST_SAMPLES)], _ROOMS):
        long, short = room * long, short if items[0].linear else room * short
        larger = (n for n in range(bisect_left(areas, long * short), len(areas)) if n not in taken)
        holding = (n for n in larger if sides[n][0] >= long and sides[n][1] >= short)
        if (found := next(holding, None)) is not None:
            taken.add(found)
            yield found


def _suited(items: list[Item], offcuts: list[Stock], most: int) -> list[Stock]:
    """Small ones for single parts, then the largest, and then some of every size between."""
    offcuts = sorted(offcuts, key=lambda row: float(row.area))
    largest = range(len(offcuts) - 1, -1, -1)
    spread = largest[:: max(len(offcuts) // most * 4, 1)]
    places = [*largest[: most // 4], *_smallest_for(items, offcuts), *spread, *largest[:most]]
    return [offcuts[place] for place in list(dict.fromkeys(places))[:most]]


def _useful(items: list[Item], offcuts: list[Stock]) -> list[Stock]:
    """Those that may hold some part. A hair's allowance keeps any that floats would lose."""
    front: list[tuple[float, float]] = []  # the parts that no other is within
    for long, short in sorted(set(map(_sides, items))):
        if not front or short < front[-1][1]:
            front.append((long * (1 - 1e-9), short * (1 - 1e-9)))
    sized = zip(offcuts, map(_sides, offcuts), strict=True)
    return [row for row, (a, b) in sized if any(long <= a and short <= b for long, short in front)]


def _within_limit(rows: Iterable[Stock]) -> Iterator[Stock]:
    offcuts: Counter[str] = Counter()
    for row in rows:
        name = name_key(row.material)
        offcuts[name] += row.offcut
        if not row.offcut or offcuts[name] <= _MOST_OF_A_NAME:
            yield row


def _by_material(problem: Problem, unit: str) -> Iterable[list[Item]]:
    groups: dict[object, list[Item]] = {}
    for item in (_in_unit(item, problem.unit, unit) for item in problem.items if item.count):
        groups.setdefault(material_key(item), []).append(item)
    return groups.values()


def _notice(items: list[Item], useful: int, offered: int) -> str:
    named = f" of {items[0].material}" if items[0].material else ""
    return f"of {useful} offcuts{named}, the {offered} that suit best are offered"


def offer(books: Books, problem: Problem) -> Offer:
    unit, on_rack = settings.unit_of(books), tuple(rack.stock_of(books))
    index, chosen = StockIndex(on_rack), dict[int | None, Stock]()
    useful_for: list[tuple[list[Item], list[Stock]]] = []
    for items in _by_material(problem, unit):
        rows = [on_rack[row] for row in index.rows_for(items[0])]
        offcuts = _useful(items, [row for row in rows if row.offcut])
        useful_for.append((items, offcuts))
        if len(offcuts) > _MOST_OFFCUTS:
            offcuts = _suited(items, offcuts, _MOST_OFFCUTS)
        chosen |= {row.id: row for row in rows if not row.offcut} | {row.id: row for row in offcuts}
    stock = sorted(_within_limit(chosen.values()), key=lambda row: row.id or 0)
    numbers, notices = {row.id for row in stock}, []
    for items, offcuts in useful_for:
        if (offered := sum(row.id in numbers for row in offcuts)) < len(offcuts):
            notices.append(_notice(items, len(offcuts), offered))
    tapes, prices = settings.thicknesses_of(books), settings.prices_of(books)
    plant = settings.plant_of(books)
    return Offer(unit, stock, tapes, prices, notices, plant, is_partial=bool(notices))
