"""Optima of small problems, by trying every cut at every whole position."""

import math
from dataclasses import replace
from functools import cache
from itertools import product
from operator import add, ge, mul, sub

from g2cffi import Problem


def _maximal(vectors):
    """Leaving an item out never spoils a plan, so smaller vectors need not be listed."""
    kept = []
    for vector in sorted(vectors, key=sum, reverse=True):
        if not any(all(map(ge, other, vector)) for other in kept):
            kept.append(vector)
    return kept


def _resized(size, axis, length):
    return (length, size[1]) if axis == 0 else (size[0], length)


def sheet_contents(problem, stock):
    """The maximal vectors of item counts that one sheet of the stock can yield."""
    counts = [item.count for item in problem.items]
    nothing = (0,) * len(counts)

    def singles(size, spanned_axis):
        for row, item in enumerate(problem.items):
            shapes = [(item.width, item.height), (item.height, item.width)]
            for shape in shapes[: 1 + problem.may_rotate(item)]:
                spans = spanned_axis is None or shape[spanned_axis] == size[spanned_axis]
                if item.count and spans and all(map(ge, size, shape)):
                    yield tuple(int(other == row) for other in range(len(counts)))

    def after_a_cut(size, axis, contents_of):
        for near in range(1, size[axis]):
            far = size[axis] - near - problem.kerf
            if 0 < far < near:
                continue  # the mirror image of an earlier cut
            for a in contents_of(_resized(size, axis, near)):
                for b in contents_of(_resized(size, axis, far)) if far > 0 else [nothing]:
                    yield tuple(map(min, map(add, a, b), counts))

    @cache
    def free(size):
        cut = {vector for axis in (0, 1) for vector in after_a_cut(size, axis, free)}
        return _maximal({nothing, *singles(size, None), *cut})

    @cache
    def staged(size, axis, stages):
        must_span = 1 - axis if stages == 1 and problem.exact_stages else None
        found = {nothing, *singles(size, must_span)}
        found.update(after_a_cut(size, axis, lambda piece: staged(piece, axis, stages)))
        found.update(staged(size, 1 - axis, stages - 1) if stages > 1 else ())
        return _maximal(found)

    left, right, bottom, top = problem.trim
    usable = (stock.width - left - right, stock.height - bottom - top)
    if not problem.stages:
        return free(usable)
    axes = {"vertical": [0], "horizontal": [1], "any": [0, 1]}[problem.first_cut]
    return _maximal({vector for axis in axes for vector in staged(usable, axis, problem.stages)})


def best_profit(problem):
    profits = [item.profit for item in problem.items]
    return max(sum(map(mul, v, profits)) for v in sheet_contents(problem, problem.stock[0]))


def least_cost(problem):
    """Of all items that some stock can yield: sheets, or their cost; infinite if they run out."""
    contents = [sheet_contents(problem, s) if s.count != 0 else [] for s in problem.stock]
    alike = len({(s.width, s.height, s.cost) for s in problem.stock}) == 1

    @cache
    def cost_of(needed, on_hand):
        if not any(needed):
            return 0
        first = next(row for row, count in enumerate(needed) if count)
        costs = [math.inf]
        for row, stock in enumerate(problem.stock):
            fewer = tuple(count - (other == row) for other, count in enumerate(on_hand))
            if not on_hand[row]:
                continue
            for vector in contents[row]:
                if vector[first]:
                    rest = tuple(max(count, 0) for count in map(sub, needed, vector))
                    costs.append((1 if alike else stock.cost) + cost_of(rest, fewer))
        return min(costs)

    needed = tuple(
        item.count * any(vector[row] for vectors in contents for vector in vectors)
        for row, item in enumerate(problem.items)
    )
    return cost_of(needed, tuple(math.inf if s.count is None else s.count for s in problem.stock))


def least_shared_cost(problem):
    """Of thicknesses that share every row's count, by trying each way to deal the sheets out."""

    def cost_of(thicknesses, counts):
        if not thicknesses:
            return 0
        items = [item for item in problem.items if item.thickness == thicknesses[0]]
        costs = []
        for own in product(*([None] if n is None else range(n + 1) for n in counts)):
            left = [n if n is None else n - taken for n, taken in zip(counts, own, strict=True)]
            costs.append(cost_alone(tuple(items), own) + cost_of(thicknesses[1:], left))
        return min(costs)

    @cache
    def cost_alone(items, counts):
        stock = [replace(row, count=n) for row, n in zip(problem.stock, counts, strict=True)]
        alone = replace(problem, items=items, stock=stock)
        contents = [v for row in stock if row.count != 0 for v in sheet_contents(alone, row)]
        all_fit = all(any(vector[row] for vector in contents) for row in range(len(items)))
        return least_cost(alone) if all_fit else math.inf

    thicknesses = sorted({item.thickness for item in problem.items})
    return cost_of(thicknesses, [row.count for row in problem.stock])


def least_length(problem):
    """Of a roll, for all items that fit its width; infinite if no length holds them."""
    side = {"x": "width", "y": "height"}[problem.strip_axis]
    margins = sum(problem.trim)
    longest = margins + sum(
        i.count * (max(i.width, i.height) + problem.kerf) for i in problem.items
    )
    longest = min(longest, problem.strip_limit or longest)

    def yields(problem, length):
        stock = replace(problem.stock[0], **{side: max(length, 1)})
        return sheet_contents(problem, stock)

    def fits(item):
        alone = replace(problem, items=[replace(item, count=1)])
        reach = min(margins + max(item.width, item.height), longest)
        return (1,) in yields(alone, reach)

    wanted = tuple(item.count * fits(item) for item in problem.items)
    if not any(wanted):
        return 0
    return next((n for n in range(1, longest + 1) if wanted in yields(problem, n)), math.inf)


def least_bar_cost(problem):
    """A bar is a sheet one unit high, whose sides are not trimmed."""
    return least_cost(
        Problem(
            [(item.width, 1, item.count) for item in problem.items],
            [(s.width, 1, s.count, s.cost) for s in problem.stock],
            kerf=problem.kerf,
            trim=(*problem.trim[:2], 0, 0),
        )
    )


def with_groups_as_strips(problem):
    """Each matched group as the one item that holds it, which ignores the stages that part it."""
    items = [item for item in problem.items if not item.match]
    for name in {item.match for item in problem.items if item.count} - {""}:
        members = [item for item in problem.items if item.match == name and item.count]
        length = sum(item.count * (item.width + problem.kerf) for item in members) - problem.kerf
        size = {"width": length, "height": max(item.height for item in members)}
        profit = sum(item.count * item.profit for item in members)
        rotate = all(map(problem.may_rotate, members))
        items.append(replace(members[0], **size, count=1, profit=profit, rotate=rotate, match=""))
    return replace(problem, items=items)
