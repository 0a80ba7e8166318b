"""Seeded random problems, small enough for brute force. G2_SAMPLES multiplies how many."""

import os
import random
from dataclasses import replace

from g2cffi import Item, Problem, Stock
from g2cffi.model.rules import RULES
from g2cffi.readers import ReadOptions

SAW_FILE = """HEADER,1.14,Monday,0,0,1
JOBS,1,Monday,,,,,1
PARTS_REQ,1,1,"Front, left",1,716.5,396,3,0,0,1
PARTS_REQ,1,2,Shelf,1,560,300,2,0,0,0
PARTS_REQ, 1, 3, Rail, 1, 400, 90, 1, 0, 0, 2
PARTS_INF,1,1,,1,,,,ABS
BOARDS,1,1,B19,1,2800,2070,99999
BOARDS,1,2,B19,1,800,450,1,0,0,0,offcut 31,,1,1
MATERIALS,1,1,B19,Beech,19,1,4.4,4.4,15,10,12,8,0,0,0,4,1,0,0,,1
NOTES,1,1,unread
"""


def seeds(count):
    return range(int(count * float(os.environ.get("G2_SAMPLES", 1))))


def _items(rng, width, height, types, most_copies):
    """With equal sizes, ties in profit, zero profits, counts of 0 and items that are too large."""
    items = []
    share = rng.choice([2, 2, 3, 4])
    for _ in range(types):
        size = [
            rng.randint(1, max(side * share // 4, 2)) + rng.randint(0, 1)
            for side in (width, height)
        ]
        if items and rng.random() < 0.15:
            size = [items[-1].width, items[-1].height][:: rng.choice([1, -1])]
        area = size[0] * size[1]
        profit = rng.choice(
            [area, area, area + rng.randint(0, 6), rng.randint(0, 3), rng.randint(1, 40)]
        )
        items.append(Item(*size, rng.choice([0, *[*range(1, most_copies + 1)] * 6]), profit))
    return items


def with_shop_rules(rng, problem):
    stages = rng.choice([None, 1, 2, 2, 2, 3, 3, 4])
    return replace(
        problem,
        items=[
            replace(item, rotate=rng.choice([None, None, True, False])) for item in problem.items
        ],
        rotate=rng.random() < 0.5,
        kerf=rng.choice([0, 0, 1, 2]),
        trim=rng.choice([0, 0, [rng.randint(0, 1) for _ in range(4)]]),
        stages=stages,
        exact_stages=bool(stages) and rng.random() < 0.4,
        first_cut=rng.choice(["any", "vertical", "horizontal"]),
    )


def knapsack(seed, rules=False):
    rng = random.Random(seed)
    width, height = rng.randint(4, 11), rng.randint(4, 11)
    problem = Problem(_items(rng, width, height, rng.randint(3, 6), 3), (width, height))
    return with_shop_rules(rng, problem) if rules else problem


def bin_packing(seed, rules=False, mixed_stock=False):
    rng = random.Random(seed)
    width, height = rng.randint(5, 10), rng.randint(5, 10)
    stock = [Stock(width, height)]
    if mixed_stock:
        stock = [
            Stock(
                width - rng.randint(0, 3),
                height + rng.randint(-3, 1),
                rng.choice([None, None, None, 0, 1, 2, 3]),
                rng.choice([None, None, rng.randint(0, 9), rng.randint(10, 99)]),
            )
            for _ in range(rng.randint(1, 3))
        ]
    problem = Problem(_items(rng, width, height, rng.randint(3, 5), 4), stock, kind="bpp")
    return with_shop_rules(rng, problem) if rules else problem


def bars(seed):
    """With rules that only sheets heed."""
    rng = random.Random(seed)
    length = rng.randint(12, 30)
    items = [
        Item(
            rng.randint(2, length * rng.choice([2, 2, 4, 5]) // 4),
            count=rng.randint(0, 4),
            linear=True,
        )
        for _ in range(rng.randint(3, 5))
    ]
    counts, costs = [None, None, None, 0, 1, 3], [None, None, rng.randint(0, 40)]
    stock = [
        Stock(length - rng.randint(0, 8), 1, rng.choice(counts), rng.choice(costs), linear=True)
        for _ in range(rng.choice([1, 1, 2, 3]))
    ]
    return with_shop_rules(rng, Problem(items, stock, kind="bpp"))


def roll(seed, rules=False):
    rng = random.Random(seed)
    width, axis = rng.randint(4, 8), rng.choice("xy")
    items = _items(rng, width, width, rng.randint(2, 4), 2)
    problem = Problem(items, (width, width), kind="spp", strip_axis=axis)
    if rules:
        problem = with_shop_rules(rng, replace(problem, strip_limit=rng.choice([None, None, 9])))
    if problem.exact_stages and problem.stages == 1:
        problem = replace(problem, first_cut={"x": "vertical", "y": "horizontal"}[axis])
    return problem


def magnified(problem, seed):
    """The same layouts in lengths with no common divisor: no row's noise adds up to a step.

    Not for exact stages, which depend on equal lengths.
    """
    rng = random.Random(seed)
    step = rng.choice([40, 1000, 90000])

    def grown(length):
        return (length + problem.kerf) * step + rng.randint(0, step // 13)

    def usable(side, near, far):
        return max(side - near - far + problem.kerf + 1, 1) * step - 1

    left, right, bottom, top = problem.trim
    return replace(
        problem,
        items=[replace(i, width=grown(i.width), height=grown(i.height)) for i in problem.items],
        stock=[
            replace(s, width=usable(s.width, left, right), height=usable(s.height, bottom, top))
            for s in problem.stock
        ],
        kerf=0,
        trim=0,
    )


def medium(seed, kind="kp", types=12, side=60):
    """Too large for brute force: for comparing the engines, and for searches that take a while."""
    rng = random.Random(seed)
    sizes = [[rng.randint(side // 7, side * 3 // 5) for _ in "xy"] for _ in range(types)]
    items = [(w, h, rng.randint(1, 3), w * h + rng.randint(0, w * h // 3)) for w, h in sizes]
    return Problem(items, (side + 1, side - 3), kind=kind)


def hard(kind="kp"):
    """No engine proves this within minutes."""
    rng = random.Random(7)
    smallest, largest = (150, 700) if kind == "kp" else (300, 1500)
    sizes = [(rng.randint(smallest, largest), rng.randint(smallest, largest)) for _ in range(150)]
    return Problem([(w, h, 1 if kind == "kp" else 4) for w, h in sizes], (3001, 2999), kind=kind)


def thesis_text(problem):
    rows = [f"{i.width} {i.height} {i.count} {i.profit}" for i in problem.items]
    sheet = problem.stock[0]
    return "\n".join([str(len(rows)), f"{sheet.width} {sheet.height}", *rows, ""])


def cut_from_sheets(seed, sheets=2, parts=36, size=(2440, 1220)):
    """Parts that fill the sheets without waste."""
    rng, pieces = random.Random(seed), [size] * sheets
    while len(pieces) < parts:
        (at,) = rng.choices(range(len(pieces)), [w * h for w, h in pieces])
        width, height = pieces.pop(at)
        if rng.random() < width / (width + height):
            near = rng.randint(width // 4, 3 * width // 4)
            pieces += [(near, height), (width - near, height)]
        else:
            near = rng.randint(height // 4, 3 * height // 4)
            pieces += [(width, near), (width, height - near)]
    return Problem(sorted(pieces), size, kind="bpp")


def read_options_of(**given):
    rules = {name: given.pop(name) for name in RULES if name in given}
    return ReadOptions(rules=rules, **given)


def shared_job(seed):
    """Two or three thicknesses of oak, which share the counted rows of stock."""
    rng = random.Random(seed)
    items = [
        Item(rng.randint(2, 7), rng.randint(2, 7), rng.randint(1, 2), material="Oak", thickness=t)
        for t in range(1, rng.randint(2, 3) + 1)
        for _ in range(rng.randint(1, 2))
    ]
    stock = [
        Stock(
            rng.randint(5, 10),
            rng.randint(5, 10),
            rng.randint(1, 2),
            rng.choice([0, 0, 2, 5]),
            material="Oak",
        )
        for _ in range(rng.randint(1, 3))
    ]
    stock.append(Stock(11, 10, rng.choice([None, None, 1, 2]), 6, material="Oak"))
    return Problem(items, stock, kind="bpp", kerf=rng.randint(0, 1), rotate=rng.random() < 0.5)


def order(seed):
    """A few parts to a sheet and odd counts, so that the LP cuts halves and thirds of sheets."""
    rng = random.Random(seed)
    items = [(rng.randint(3, 7), rng.randint(3, 7), rng.choice([1, 2, 3, 5])) for _ in range(4)]
    return Problem(items, (rng.randint(9, 12), rng.randint(8, 10)), kind="bpp")


def with_mixed_stock(problem):
    return replace(problem, stock=[(11, 9, None, 97), (8, 10, None, 81), (7, 7, 2, 44)])


def strip(seed):
    """A roll in two stages."""
    rng = random.Random(seed)
    items = [
        Item(rng.randint(2, 13), rng.randint(1, 14), rng.choice([1, 1, 2]), rotate=turns)
        for turns in rng.choices([False, seed % 2 == 1], k=7)
    ]
    rules = {"stages": 2, "first_cut": "horizontal", "kerf": seed % 3 // 2}
    return Problem(items, (rng.randint(13, 24), 1), kind="spp", **rules)
