"""Cutting rules as a shop meets them, with cases that other tools' users reported."""

from fractions import Fraction

import pytest
from oracles import verify

import g2cffi
from g2cffi import InputError, Item, Problem, Stock


def solved(items, stock, kind="bpp", **rules):
    problem = Problem(items, stock, kind=kind, **rules)
    solution = g2cffi.solve(problem, threads=1, time_limit=None)
    verify(problem, solution)
    g2cffi.check(problem, solution)
    return solution


def largest_offcut(solution):
    return max(o.width * o.height for sheet in solution.sheets for o in sheet.offcuts)


@pytest.mark.parametrize(
    ("sheet", "part", "rules", "most"),
    [
        (("1242.8", "2172.8"), ("223.8", "173.8"), {"kerf": 15}, 55),
        (("1242.8", "2172.8"), ("223.8", "173.8"), {"kerf": 15, "rotate": True}, 58),
        ((114, 120), (24, 18), {"rotate": True}, 31),
    ],
)
@pytest.mark.slow_after_first
def test_the_most_equal_parts_on_a_sheet(sheet, part, rules, most):
    assert solved([(*part, 500, 1)], sheet, "kp", **rules).bound == most
    for count, sheets in ((most, 1), (most + 1, 2), (3 * most, 3)):
        solution = solved([(*part, count)], sheet, **rules)
        assert (solution.status, solution.value) == ("optimal", sheets)


@pytest.mark.parametrize(
    ("items", "stock", "kerf", "sheets"),
    [
        ([(3700, 100, 2), (2200, 100, 1)], (6000, 100, 3), 0, 2),
        ([(775, 150, 12), (450, 100, 25)], (2440, 1220), 2, 1),
        ([(3, 96, 3)], (48, 96), "1/8", 1),
        ([(3000, 100), (2970, 100)], (6000, 100), 20, 1),
        ([(3000, 100), (2981, 100)], (6000, 100), 20, 2),
    ],
)
def test_the_fewest_sheets(items, stock, kerf, sheets):
    solution = solved(items, stock, kerf=kerf)
    assert (solution.status, solution.value) == ("optimal", sheets)


@pytest.mark.parametrize(
    ("item", "stock", "rules", "reason"),
    [
        ((3, 96, 3), (48, 96), {"kerf": "1/8", "trim": "1/2"}, "the trim"),
        ((90, 40, 3), (48, 96), {}, "the grain"),
        ((97, 97, 3), (48, 96), {"rotate": True}, "too large"),
        ((5, 5, 3), (48, 96), {"stages": 1, "exact_stages": True}, "the stages"),
        ((40, 90, 5), (48, 96, 2), {}, "stock used up"),
        (
            Item(5, 5, 3, material="Ash"),
            Stock(48, 96, material="Oak"),
            {},
            "no stock of its material",
        ),
    ],
)
def test_a_part_that_is_left_over_has_its_reason(item, stock, rules, reason):
    solution = solved([item], stock, **rules)
    ((row, count, given),) = solution.unplaced
    assert (solution.status, row, count) == ("incomplete", 0, 3) and given.startswith(reason)


def test_when_the_stock_runs_out_the_most_area_is_placed():
    solution = solved([(6, 6), (5, 10, 2), (3, 3)], (10, 10, 1))
    assert list(solution.placements["type"]) == [1, 1]


def test_a_shortage_of_one_stock_size_is_proved_beside_an_unlimited_one():
    items = [(60 + n, 70 - n) for n in range(5)] + [(7 + n, 19 - n % 7, 3) for n in range(30)]
    solution = solved(items, [(100, 100, 4), (40, 40)])
    assert solution.stopped_by is None and sum(entry.count for entry in solution.unplaced) == 1


def test_cheap_offcuts_are_used_before_whole_sheets():
    solution = solved(
        [(500, 400, 3)], [(2440, 1220, None, 90), (1100, 450, 1, 5), (600, 600, 5, "7.5")]
    )
    assert (solution.status, solution.value) == ("optimal", Fraction("12.5"))


def test_materials_never_share_a_sheet_but_spellings_of_one_do():
    names = ["Chêne", " CHE\u0302NE.", "Ash"]
    items = [Item(5, 5, material=name, thickness=18) for name in names]
    solution = solved([*items, Item(5, 5, material="Ash", thickness=12)], (100, 100))
    assert [sorted(p.type for p in s.placements) for s in solution.sheets] == [[0, 1], [2], [3]]
    with pytest.raises(InputError, match="2 materials"):
        solved(items, (100, 100), "kp")


@pytest.mark.parametrize(
    ("items", "offcut"),
    [
        ([(600, 400, 6)], 1220 * (2440 - 1200)),
        (
            [(1200, 1220, 2), (300, 1220, 2), (900, 610, 2)],
            1220 * 2 * 2440 - 1220 * 3900 - 1220 * 40,
        ),
        ([(700, 500), (700, 700), (300, 1200), (150, 600, 2)], 1220 * (2440 - 1150)),
    ],
)
def test_among_equal_plans_one_offcut_is_large(items, offcut):
    assert largest_offcut(solved(items, (2440, 1220))) >= offcut


def test_equal_parts_in_a_row_share_one_trimming_cut():
    (sheet,) = solved([(600, 1000, 4)], (2400, 1220)).sheets
    assert (len(sheet.cuts), len(sheet.offcuts)) == (4, 1)


def test_the_sample_kitchen(instances):
    problem = g2cffi.read(instances / "kitchen.csv", sheets="2800x2070", kerf="3.2", trim=10)
    solution = g2cffi.solve(problem, threads=1, work_limit=2 * 10**9)
    verify(problem, solution)
    assert (solution.status, len(solution.sheets), len(solution.placements)) == ("optimal", 11, 200)
