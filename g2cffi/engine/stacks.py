"""Stacks that hold several materials. Each material is cut in one go, so they need an order."""

from heapq import heapify, heappop, heappush
from itertools import pairwise

from ..errors import InputError
from ..model import PROFIT_KINDS, Problem, material_key, stacks_of
from ..quoting import quoted


def order_of_materials(problem: Problem, kind: str, keys: list[object]) -> list[object]:
    """`keys` in the order that every stack allows, and otherwise as they are."""
    place = {key: number for number, key in enumerate(keys)}
    before: dict[int, dict[int, str]] = {number: {} for number in place.values()}
    for rows in stacks_of(problem):
        name = quoted(problem.items[rows[0]].stack)
        for first, then in pairwise(problem.items[row] for row in rows):
            if material_key(first) == material_key(then):
                continue
            if kind in PROFIT_KINDS or first.linear > then.linear:
                what = "a knapsack" if kind in PROFIT_KINDS else "bars before sheets"
                raise InputError(
                    f"the stack {name} has several materials, which is not supported for {what}"
                )
            before[place[material_key(then)]][place[material_key(first)]] = name
    after: dict[int, list[int]] = {number: [] for number in before}
    for number, needs in before.items():
        for needed in needs:
            after[needed].append(number)
    ready, ordered = [number for number, needs in before.items() if not needs], []
    heapify(ready)
    while ready:
        ordered.append(done := heappop(ready))
        for number in after[done]:
            del before[number][done]
            if not before[number]:
                heappush(ready, number)
    if names := sorted({name for needs in before.values() for name in needs.values()}):
        raise InputError(
            f"the order of the stack {' and '.join(names[:3])} would go back to a material that is "
            "finished; each material is cut in one go, so give each its own stack"
        )
    return [keys[number] for number in ordered]
