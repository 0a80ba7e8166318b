"""PackingSolver's items.csv, bins.csv, defects.csv and parameters.csv, as they are meant there."""

import math
import os
from collections import Counter
from dataclasses import replace

from ...errors import InputError, at
from ...exact import Number
from ...limits import MAX_COUNT
from ...model import Item, Problem, Stock
from ..lists.formats.delimited import delimited_rows
from ..source import Parsed, Source, Wishes, load
from .packingsolver_files import Record, records
from .packingsolver_rules import Rules, read_rules

_TRIMS = ("left_trim", "right_trim", "bottom_trim", "top_trim")
_ITEM_COLUMNS = ("id", "name", "profit", "copies", "copies_min", "oriented", "stack_id")
_BIN_COLUMNS = ("id", "cost", "copies", "copies_min", *_TRIMS, *(f"{t}_type" for t in _TRIMS))
_LOADS = ("weight", "nesting_length", "maximum_stackability", "maximum_weight_after")
_TRIM_TYPES = ("", "h", "hard", "0", "s", "soft", "1")  # the usable area is the same for all


def _copies(record: Record, kind: str, bins: list[Record]) -> Number:
    """-1 is as many as fit, which no bin exceeds by its area."""
    if (copies := record.number("copies", 1)) != -1:
        return copies
    if kind != "kp":
        raise record.error("copies", "-1, as many as fit, is only for a knapsack")
    area = max(math.prod(record.size()), 1)
    return min(max(max(math.prod(one.size()) for one in bins) // area, 1), MAX_COUNT)


def _item(record: Record, kind: str, bins: list[Record]) -> Item:
    copies, profit = _copies(record, kind, bins), record.number("profit", -1)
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
            linear=record.is_linear,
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
        given = (None if value == -1 else value for value in (copies, cost))
        return Stock(*size, *given, linear=record.is_linear)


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
    if bins[1:] or bins[0].is_linear:
        raise InputError(f"{bins[-1].place}: an open dimension needs exactly one rectangular bin")
    # Its length ends at the last part: the far trim only shortens the bin.
    trim, far = list(problem.trim), 1 if axis == "x" else 3
    limit = (problem.stock[0].width if axis == "x" else problem.stock[0].height) - trim[far]
    trim[far] = 0
    with at(bins[0].place):
        return replace(problem, strip_axis=axis, strip_limit=limit, trim=tuple(trim))


def _stock_for(objective: str, problem: Problem, bins: list[Record]) -> tuple[Stock, ...]:
    """Only variable-sized bin packing chooses bins by their cost."""
    first, pieces = problem.stock[0], sum(item.count for item in problem.items)
    if objective == "knapsack" and (len(bins) > 1 or (first.count not in (0, 1) and pieces > 1)):
        raise InputError(f"{bins[-1].place}: a knapsack over several bins is not supported")
    if objective != "binpacking":
        return problem.stock
    if len({(s.width, s.height) for s in problem.stock}) == 1:
        return tuple(replace(s, cost=s.width * s.height) for s in problem.stock)
    if first.count is None or first.count >= pieces:
        left, right, bottom, top = problem.trim
        room = first.width - left - right, first.height - bottom - top
        sizes = (
            [(i.width, i.height), (i.height, i.width)][: 1 + bool(i.rotate)] for i in problem.items
        )
        if all(any(w <= room[0] and h <= room[1] for w, h in ways) for ways in sizes):
            # The others would never be reached.
            return (replace(first, cost=first.width * first.height),)
    raise InputError(
        f"{bins[1].place}: bins of several sizes that are taken in the file's order are not "
        "supported; the objective variable-sized-bin-packing chooses them by cost"
    )


def _problem(sources: dict[str, Source], wishes: Wishes) -> Problem:
    items = records(sources["items"], _ITEM_COLUMNS + _LOADS)
    bins = records(sources["bins"], (*_BIN_COLUMNS, "maximum_weight"))
    rules = Rules() if "parameters" not in sources else read_rules(sources["parameters"])
    axis = rules.objective.removeprefix("open ") if rules.objective.startswith("open ") else ""
    kind = wishes.kind or ("spp" if axis else "kp" if rules.objective == "knapsack" else "bpp")
    if items[0].is_linear != bins[0].is_linear:
        raise InputError(
            f"{bins[0].place}: either both items and bins have X for a size, or neither"
        )
    _refuse_stacks(items)
    rows = [_item(one, kind, bins) for one in items], [_stock(one, len(bins)) for one in bins]
    trim, kerf = _trim(bins), _kerf_of_nesting(items)
    _refuse_loads(rows[0], items, bins)
    with at(sources["bins"].name):
        problem = Problem(*rows, kind=kind, trim=trim, kerf=kerf)
    if not (rules.objective or wishes.kind):
        sources["items"].notify("no objective is given, so all items go on the bins of least cost")
    objective = "knapsack" if kind == "kp" else rules.objective.replace("knapsack", "")
    if axis and kind == "spp" and not wishes.gives_stock:
        problem = _as_strip(problem, axis, bins)
    elif not wishes.gives_stock:
        problem = replace(problem, stock=_stock_for(objective, problem, bins))
    if items[0].is_linear:  # that solver has no parameter but the objective
        return problem
    return rules.applied_to(problem)


def read_files(prefix: str, wishes: Wishes) -> Parsed:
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
    findings = tuple(finding for source in sources.values() for finding in source.findings)
    return Parsed(problem, True, findings=findings, paths=tuple(paths[name] for name in sources))
