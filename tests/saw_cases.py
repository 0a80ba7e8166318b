"""Tiny seeded problems for a beam saw."""

import random

import g2cffi
from g2cffi import Item, Plant, Problem, Stock

QUICK = {"threads": 1, "work_limit": 300_000_000, "polish": 0}


def tiny(seed):
    draw = random.Random(seed)
    sheet = draw.randint(7, 11), draw.randint(6, 9)
    sizes = list({(draw.randint(2, 7), draw.randint(1, 6)) for _ in range(draw.randint(2, 4))})
    return sizes, tuple(draw.randint(1, 3) for _ in sizes), sheet, draw.randint(0, 1)


def problem_of(sizes, counts, sheet, kerf, cost=None, **rules):
    items = [Item(*size, count) for size, count in zip(sizes, counts, strict=True)]
    return Problem(items, Stock(*sheet, cost=cost), kind="bpp", kerf=kerf, plant=Plant(**rules))


def solved(problem, **options):
    solution = g2cffi.solve(problem, **QUICK | options)
    g2cffi.check(problem, solution)
    return solution
