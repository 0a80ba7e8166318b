"""PackingSolver's items.csv, bins.csv, defects.csv and parameters.csv, as they are meant there."""

import math
import os
from collections import Counter
from dataclasses import replace

from ...errors import InputError, at
from ...exact import Number
from ...limits import MAX_COUNT, MAX_STAGES
from ...model import PROFIT_KINDS, Item, Problem, Stock
from ...model.plant import defects_on
from ...model.rules import SIDES
from ..source import Parsed, ReadOptions, Source, load
from .packingsolver_files import Record, records, table
from .packingsolver_rules import Rules, read_rules

_TRIMS = ("left_trim", "right_trim", "bottom_trim", "top_trim")
_ITEM_COLUMNS = ("id", "name", "profit", "copies", "copies_min", "oriented", "stack_id")
_BIN_COLUMNS = ("id", "cost", "copies", "copies_min", *_TRIMS, *(f"{t}_type" for t in _TRIMS))
_LOADS = ("weight", "nesting_length", "maximum_stackability", "maximum_weight_after")
_IS_SOFT = dict.fromkeys(("h", "hard", "0"), False) | dict.fromkeys(("s", "soft", "1"), True)
_USUALLY_SOFT = ("right", "top")
_DEFECT_COLUMNS = ("x", "y", "width", "height")


def _copies(record: Record, kind: str, bins: list[Record]) -> Number:
    """-1 is as many as fit, which the bins do not exceed by their area."""
    if (copies := record.number("copies", 1)) != -1:
        return copies
    if kind not in PROFIT_KINDS or any(
        one.number("copies", 1) == -1 for one in bins if kind == "mkp"
    ):
        raise record.error("copies", "-1, as many as fit, is only for a knapsack with counted bins")
    area = max(math.prod(record.size()), 1)
    fitting = (math.prod(one.size()) // area * max(one.number("copies", 1), 1) for one in bins)
    return min(max(sum(fitting), 1), MAX_COUNT)


def _item(record: Record, kind: str, bins: list[Record], stack: str) -> Item:
    copies, profit = _copies(record, kind, bins), record.number("profit", -1)
    least = record.number("copies_min", -1)
    if least not in (-1, 0 if kind in PROFIT_KINDS else copies):
        raise record.error(
            "copies_min", "a least number of copies apart from COPIES is not supported"
        )
    size, rotate = record.size(), not record.flag("oriented")
    with at(record.place):
        return Item(
            *size,
            copies,
            None if profit == -1 else profit,
            rotate=rotate,
            name=record.text("name") or record.text("id"),
            linear=record.is_linear,
            stack=stack,
        )


def _stock(record: Record, rows: int) -> Stock:
    copies, cost = record.number("copies", 1), record.number("cost", -1)
    if record.number("copies_min", 0) > (rows == 1):
        raise record.error("copies_min", "bins that must be used are not supported")
    for side in _TRIMS:
        if record.text(f"{side}_type").lower() not in ("", *_IS_SOFT):
            raise record.error(f"{side}_type", "expected hard or soft")
    size = record.size()
    with at(record.place):
        given = (None if value == -1 else value for value in (copies, cost))
        return Stock(*size, *given, linear=record.is_linear)


def _trim(bins: list[Record]) -> tuple[Number, ...]:
    first, *others = (tuple(record.number(side, 0) for side in _TRIMS) for record in bins)
    for record, trim in zip(bins[1:], others, strict=True):
        if trim != first:
            raise InputError(f"{record.place}: trims that differ between bins are not supported")
    return first


def _soft_trims(bins: list[Record]) -> tuple[str, ...]:
    """Only the least waste tells them from hard ones."""

    def is_soft(record: Record, side: str) -> bool:
        named = _IS_SOFT.get(record.text(f"{side}_trim_type").lower(), side in _USUALLY_SOFT)
        return named and bool(record.number(f"{side}_trim", 0))

    first, *others = (tuple(side for side in SIDES if is_soft(one, side)) for one in bins)
    for record in (one for one, own in zip(bins[1:], others, strict=True) if own != first):
        raise InputError(f"{record.place}: trims that differ between bins are not supported")
    return first


def _stacks(items: list[Record]) -> list[str]:
    """A stack of one row constrains nothing, whatever its copies."""
    stacks = [record.number("stack_id", -1) for record in items]
    rows = Counter(stacks)
    for record, stack in zip(items, stacks, strict=True):
        if stack == -1 and len(rows) > 1:
            raise record.error("stack_id", "either all rows have a stack, or none")
    return [str(stack) if stack != -1 and rows[stack] > 1 else "" for stack in stacks]


def _with_defects(stock: list[Stock], source: Source | None, pieces: int) -> list[Stock]:
    """All copies of a bin have its defects."""
    if not (source and source.data.strip()):
        return stock
    if not (found := table(source, {"bin", *_DEFECT_COLUMNS})):
        raise source.error(1, "expected the headings BIN, X, Y, WIDTH and HEIGHT")
    for record in found[1]:
        if (number := record.number("bin")) not in range(len(stock)):
            raise record.error("bin", f"it must be a row of the bins, from 0 to {len(stock) - 1}")
        row, values = stock[int(number)], list(map(record.number, _DEFECT_COLUMNS))
        with at(record.place):
            defects = row.defects + defects_on(row.width, row.height, [values])
        count = min(pieces, MAX_COUNT) if row.count is None else row.count
        stock[int(number)] = replace(row, defects=defects, count=count)
    return stock


def _kerf_of_nesting(items: list[Record]) -> Number:
    """An item after the first is shorter by its nesting length, so a negative one is a gap."""
    first = items[0].number("nesting_length", 0)
    for record in items:
        if (own := record.number("nesting_length", 0)) > 0 or (own and not record.is_linear):
            raise record.error("nesting_length", "items that nest are not supported")
        if own != first:
            raise record.error("nesting_length", "gaps that differ between items are not supported")
    return -first


def _refuse_loads(rows: list[Item], items: list[Record], bins: list[Record]) -> None:
    """The onedimensional solver's own constraints, unless no plan could break them."""
    pieces = sum(row.count for row in rows)
    weight = sum(row.count * one.number("weight", 0) for row, one in zip(rows, items, strict=True))
    limits = {
        "maximum_stackability": pieces,
        "maximum_weight_after": weight,
        "maximum_weight": weight,
    }
    for record in (*items, *bins):
        for name, most in limits.items():
            if not _is_endless(record.text(name)) and 0 <= record.number(name, -1) < most:
                raise record.error(name, "this limit is not supported")


def _is_endless(text: str) -> bool:
    return text.lower() in ("inf", "infinity") or text.lower().endswith("e+308")


def _as_strip(problem: Problem, axis: str, bins: list[Record]) -> Problem:
    """The plan must stay within the one bin."""
    if len(bins) > 1 or bins[0].is_linear:
        raise InputError(f"{bins[-1].place}: an open dimension needs exactly one rectangular bin")
    # Its length ends at the last part: the far trim only shortens the bin.
    trim, far = list(problem.trim), 1 if axis == "x" else 3
    limit = (problem.stock[0].width if axis == "x" else problem.stock[0].height) - trim[far]
    trim[far] = 0
    with at(bins[0].place):
        return replace(problem, strip_axis=axis, strip_limit=limit, trim=tuple(trim))


def _first_is_enough(problem: Problem) -> bool:
    first, (left, right, bottom, top) = problem.stock[0], problem.trim
    room = first.width - left - right, first.height - bottom - top
    sizes = (
        [(i.width, i.height), (i.height, i.width)][: 1 + bool(i.rotate)] for i in problem.items
    )
    all_fit = all(any(w <= room[0] and h <= room[1] for w, h in ways) for ways in sizes)
    is_plenty = first.count is None or first.count >= sum(item.count for item in problem.items)
    return all_fit and is_plenty and not problem.has_plant_rules


def _in_files_order(problem: Problem) -> Problem:
    """Bin packing takes the bins as they come, and counts them whatever they cost."""
    stock = tuple(replace(s, cost=s.area) for s in problem.stock)
    is_alike = len({(s.width, s.height) for s in stock}) == 1
    if is_alike and len({s.defects for s in stock}) == 1:
        return replace(problem, stock=stock)
    if _first_is_enough(problem):
        return replace(problem, stock=stock[:1])
    stock = stock if is_alike else tuple(replace(s, cost=1) for s in stock)
    stages = problem.stages or MAX_STAGES
    return replace(
        problem, stock=stock, stages=stages, plant=replace(problem.plant, stock_in_order=True)
    )


def _kind(
    read_options: ReadOptions, objective: str, items: list[Record], bins: list[Record]
) -> str:
    has_pieces = len(items) > 1 or items[0].number("copies", 1) not in (0, 1)
    is_several = len(bins) > 1 or (bins[0].number("copies", 1) not in (0, 1) and has_pieces)
    if read_options.kind == "kp" and is_several and not read_options.gives_stock:
        raise InputError(f"{bins[-1].place}: a knapsack over several bins is --problem mkp")
    if read_options.kind or objective != "knapsack":
        return read_options.kind or ("spp" if objective.startswith("open ") else "bpp")
    return "mkp" if is_several and not read_options.gives_stock else "kp"


def _problem(sources: dict[str, Source], read_options: ReadOptions) -> Problem:
    items = records(sources["items"], _ITEM_COLUMNS + _LOADS)
    bins = records(sources["bins"], (*_BIN_COLUMNS, "maximum_weight"))
    rules = Rules() if "parameters" not in sources else read_rules(sources["parameters"])
    axis = rules.objective.removeprefix("open ") if rules.objective.startswith("open ") else ""
    kind = _kind(read_options, rules.objective, items, bins)
    if items[0].is_linear != bins[0].is_linear:
        raise InputError(
            f"{bins[0].place}: either both items and bins have X for a size, or neither"
        )
    rows = [_item(one, kind, bins, stack) for one, stack in zip(items, _stacks(items), strict=True)]
    stock = [_stock(one, len(bins)) for one in bins]
    stock = _with_defects(stock, sources.get("defects"), sum(row.count for row in rows))
    trim, kerf = _trim(bins), _kerf_of_nesting(items)
    _refuse_loads(rows, items, bins)
    with at(sources["bins"].name):
        problem = Problem(rows, stock, kind=kind, trim=trim, kerf=kerf)
    if not (rules.objective or read_options.kind):
        sources["items"].notify("no objective is given, so all items go on the bins of least cost")
    if axis and kind == "spp" and not read_options.gives_stock:
        problem = _as_strip(problem, axis, bins)
    if not items[0].is_linear:  # that solver has no parameter but the objective
        problem = rules.applied_to(problem)
    if problem.plant.min_waste:
        problem = replace(problem, plant=replace(problem.plant, soft_trims=_soft_trims(bins)))
    is_in_order = rules.objective == "binpacking" and kind == "bpp" and not read_options.gives_stock
    return _in_files_order(problem) if is_in_order else problem


def read_files(prefix: str, read_options: ReadOptions) -> Parsed:
    paths = {name: f"{prefix}{name}.csv" for name in ("items", "bins", "parameters", "defects")}
    sources = {
        name: load(path, read_options._replace(columns=None))
        for name, path in paths.items()
        if name in ("items", "bins") or os.path.exists(path)
    }
    sources["items"].choose_instance(1, "")
    sources["items"].notify("read as PackingSolver's files")
    problem = _problem(sources, read_options)
    findings = tuple(finding for source in sources.values() for finding in source.findings)
    read = tuple(paths[name] for name in sources)
    return Parsed(problem, True, findings=findings, paths=read, states_stages=bool(problem.stages))
