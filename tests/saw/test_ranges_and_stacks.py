"""Quantities with a least and a most, and the stacks that are open behind the saw."""

import random
from itertools import combinations_with_replacement

import pytest
from oracles import beam_saw
from saw_cases import problem_of, solved, tiny

import g2cffi
from g2cffi import CheckError, InputError, Item, Plant, Problem, Stock
from g2cffi.model.solution import distinct_sheets


def made(solution):
    rows = [p.type for sheet in solution.sheets for p in sheet.placements]
    return [rows.count(row) for row in range(len(solution.problem.items))]


@pytest.mark.slow
def test_the_least_comes_first_then_the_stock_and_then_the_area():
    filled = 0
    for seed in range(40):
        sizes, most, sheet, kerf = tiny(seed)
        least = tuple(random.Random(seed + row).randint(row == 0, n) for row, n in enumerate(most))
        items = [Item(*s, least=a, most=b) for s, a, b in zip(sizes, least, most, strict=True)]
        solution = solved(Problem(items, sheet, kind="bpp", kerf=kerf))
        saw = beam_saw.Saw(kerf)
        assert solution.value == beam_saw.least_cost(sizes, least, sheet, saw), seed
        assert solution.status == "optimal"

        def area(counts, sizes=sizes):
            return sum(n * w * h for n, (w, h) in zip(counts, sizes, strict=True))

        ways = beam_saw.layouts(tuple(sizes), most, sheet, saw)
        plans = combinations_with_replacement(ways, solution.value)
        totals = ([sum(column) for column in zip(*plan, strict=True)] for plan in plans)
        allowed = (t for t in totals if all(map(lambda a, n, b: a <= n <= b, least, t, most)))
        assert area(made(solution)) == max(map(area, allowed)), seed
        filled += made(solution) != list(least)
    assert filled


def test_an_optional_part_never_takes_a_sheet_of_its_own():
    items = [
        Item(6, 6),
        Item(4, 6, 5, least=0),
        Item(9, 6, least=0),
        Item(2, 2, least=0, material="x"),
    ]
    solution = solved(Problem(items, (10, 6), kind="bpp"))
    assert (made(solution), solution.status, solution.unplaced) == ([1, 1, 0, 0], "optimal", ())
    g2cffi.check_certificate(solution.problem, certificate := g2cffi.certify(solution))
    assert certificate.bound == 1


def test_a_knapsack_takes_up_to_the_most():
    assert made(solved(Problem([Item(2, 6, most=4)], (10, 6)))) == [4]


def test_both_checkers_keep_the_range():
    plan = solved(Problem([Item(2, 6, 4)], (10, 6), kind="bpp"))
    fewer = Problem([Item(2, 6, 1, most=3)], (10, 6), kind="bpp")
    with pytest.raises(CheckError, match="cut 4 times, but its most is 3"):
        g2cffi.check(fewer, plan)
    with pytest.raises(InputError, match="does not suit the problem"):
        g2cffi.solve(fewer, start=plan)
    with pytest.raises(CheckError, match="1 of type 0 are not placed"):
        g2cffi.check(Problem([Item(2, 6, least=5, most=9)], (10, 6), kind="bpp"), plan)


def test_a_range_that_cannot_be_kept_is_refused():
    with pytest.raises(InputError, match="its least, 5, is above its most, 3"):
        Item(2, 6, least=5, most=3)
    with pytest.raises(InputError, match="matched group cannot have a least or a most"):
        Item(2, 6, most=3, match="a")


def stacks_in_turn(solution):
    items = solution.problem.items
    sheets = (sheet for sheet, _ in distinct_sheets(solution))
    return [{items[p.type].order or p.type for p in sheet.placements} for sheet in sheets]


@pytest.mark.parametrize("orders", [[""], [*"abcdefg", ""]], ids=["rows", "orders"])
def test_no_order_of_the_layouts_keeps_fewer_stacks_open(orders):
    for seed in range(25):
        draw = random.Random(seed)
        items = [
            Item(draw.randint(25, 60), draw.randint(20, 45), 2, order=draw.choice(orders))
            for _ in range(9)
        ]
        problem = Problem(items, (100, 70), kind="bpp", plant=Plant(saw_time="cycle=1"))
        solution = solved(problem, work_limit=5_000_000)
        sequence = stacks_in_turn(solution)
        assert solution.saw.open_stacks == beam_saw.open_stacks(sequence)
        assert solution.saw.open_stacks == beam_saw.fewest_open_stacks(sequence), seed


@pytest.mark.parametrize("most", [1, 2])
@pytest.mark.slow
def test_the_layouts_change_where_no_order_keeps_the_limit(most):
    dearer = 0
    for seed in range(40):
        sizes, counts, sheet, kerf = case = tiny(seed)
        ways = beam_saw.layouts(tuple(sizes), counts, sheet, beam_saw.Saw(kerf))
        solution = solved(problem_of(*case, max_open_stacks=most))
        assert solution.bound <= solution.value == beam_saw.fewest_sheets(ways, counts, most), seed
        dearer += solution.value > solution.bound
    assert dearer


def of_two_materials(most):
    items = [Item(4, 6, material=material, order=order) for material in "ab" for order in "xyz"]
    return Problem(items, Stock(12, 6), kind="bpp", plant=Plant(max_open_stacks=most))


def test_an_order_stays_open_from_its_first_material_to_its_last():
    assert solved(of_two_materials(3)).saw.open_stacks == 3
    with pytest.raises(InputError, match="keeps the stacks of 3 orders open at once, and only 2"):
        g2cffi.solve(of_two_materials(2))


def test_one_stack_is_too_few_for_parts_that_must_share_a_sheet():
    items = [Item(4, 6, match="m"), Item(3, 6, match="m")]
    problem = Problem(items, (12, 6), kind="bpp", plant=Plant(max_open_stacks=1))
    with pytest.raises(InputError, match="lies on one sheet but goes on 2 stacks, and only 1"):
        g2cffi.solve(problem)
