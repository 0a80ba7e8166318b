"""PackingSolver's items.csv, bins.csv, defects.csv and parameters.csv, as they are meant there."""

import os
from collections import Counter
from dataclasses import replace

from ...errors import InputError, at
from ...exact import Number
from ...model import Item, Problem, Stock
from ..lists.grids import delimited_rows
from ..source import Job, Source, Wishes, load
from .packingsolver_files import Record, records
from .packingsolver_rules import Rules, read_rules

_TRIMS = ("left_trim", "right_trim", "bottom_trim", "top_trim")
_ITEM_COLUMNS = ("id", "name", "profit", "copies", "copies_min", "oriented", "stack_id")
_BIN_COLUMNS = ("id", "cost", "copies", "copies_min", *_TRIMS, *(f"{t}_type" for t in _TRIMS))
_TRIM_TYPES = ("", "h", "hard", "0", "s", "soft", "1")  # the usable area is the same for all


def _item(record: Record, kind: str) -> Item:
    copies, profit = record.number("copies", 1), record.number("profit", -1)
    least = record.number("copies_min", -1)
    if least not in (-1, 0 if kind == "kp" else copies):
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
        )


def _stock(record: Record, rows: int) -> Stock:
    copies, cost = record.number("copies", 1), record.number("cost", -1)
    if record.number("copies_min", 0) > (rows == 1):
        raise record.error("copies_min", "bins that must be used are not supported")
    for side in _TRIMS:
        if record.text(f"{side}_type").lower() not in _TRIM_TYPES:
            raise record.error(f"{side}_type", "expected hard or soft")
    size = record.size()
    with at(record.place):
        return Stock(*size, None if copies == -1 else copies, None if cost == -1 else cost)


def _trim(bins: list[Record]) -> tuple[Number, ...]:
    first, *others = (tuple(record.number(side, 0) for side in _TRIMS) for record in bins)
    for record, trim in zip(bins[1:], others, strict=True):
        if trim != first:
            raise InputError(f"{record.place}: trims that differ between bins are not supported")
    return first


def _refuse_stacks(items: list[Record]) -> None:
    """A stack of one row constrains nothing, whatever its copies."""
    stacks = [record.number("stack_id", -1) for record in items]
    rows = Counter(stacks)
    for record, stack in zip(items, stacks, strict=True):
        if stack == -1 and len(rows) > 1:
            raise record.error("stack_id", "either all rows have a stack, or none")
        if stack != -1 and rows[stack] > 1:
            raise record.error(
                "stack_id", "a stack, whose rows are cut in their order, is not supported"
            )


def _stock_for(objective: str, problem: Problem, bins: list[Record]) -> tuple[Stock, ...]:
    """Only variable-sized bin packing chooses bins by their cost."""
    first, pieces = problem.stock[0], sum(item.count for item in problem.items)
    if objective == "knapsack" and (len(bins) > 1 or (first.count not in (0, 1) and pieces > 1)):
        raise InputError(f"{bins[-1].place}: a knapsack over several bins is not supported")
    if objective != "binpacking":
        return problem.stock
    if len({(s.width, s.height) for s in problem.stock}) == 1:
        return tuple(Stock(s.width, s.height, s.count) for s in problem.stock)
    if first.count is None or first.count >= pieces:
        left, right, bottom, top = problem.trim
        room = first.width - left - right, first.height - bottom - top
        sizes = (
            [(i.width, i.height), (i.height, i.width)][: 1 + bool(i.rotate)] for i in problem.items
        )
        if all(any(w <= room[0] and h <= room[1] for w, h in ways) for ways in sizes):
            return (
                Stock(first.width, first.height, first.count),
            )  # the others would never be reached
    raise InputError(
        f"{bins[1].place}: bins of several sizes that are taken in the file's order are not "
        "supported; the objective variable-sized-bin-packing chooses them by cost"
    )


def _problem(sources: dict[str, Source], wishes: Wishes) -> Problem:
    items, bins = records(sources["items"], _ITEM_COLUMNS), records(sources["bins"], _BIN_COLUMNS)
    rules = Rules() if "parameters" not in sources else read_rules(sources["parameters"])
    kind = wishes.kind or ("kp" if rules.objective == "knapsack" else "bpp")
    _refuse_stacks(items)
    rows = [_item(record, kind) for record in items], [_stock(record, len(bins)) for record in bins]
    trim = _trim(bins)
    with at(sources["bins"].name):
        problem = Problem(*rows, kind=kind, trim=trim)
    if not (rules.objective or wishes.kind):
        sources["items"].notify("no objective is given, so all items go on the bins of least cost")
    objective = "knapsack" if kind == "kp" else rules.objective.replace("knapsack", "")
    if not (wishes.sheets or wishes.stock_files):
        problem = replace(problem, stock=_stock_for(objective, problem, bins))
    return rules.applied_to(problem)


def read_files(prefix: str, wishes: Wishes) -> Job:
    paths = {name: f"{prefix}{name}.csv" for name in ("items", "bins", "parameters", "defects")}
    sources = {
        name: load(path, wishes._replace(columns=None))
        for name, path in paths.items()
        if name in ("items", "bins") or os.path.exists(path)
    }
    defects = sources.get("defects")
    if defects and defects.data.strip() and len(list(delimited_rows(defects, ","))) > 1:
        raise InputError(f"{defects.name}: defects are not supported")
    sources["items"].choose_instance(1, "")
    sources["items"].notify("read as PackingSolver's files")
    problem = _problem(sources, wishes)
    notices = tuple(notice for source in sources.values() for notice in source.notices)
    return Job(problem, True, notices=notices, paths=tuple(paths[name] for name in sources))
