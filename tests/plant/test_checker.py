"""For each rule, the Python checker refuses a plan that breaks that rule alone."""

from dataclasses import replace

import pytest

import g2cffi
from g2cffi import CheckError, Cut, Item, Placement, Plant, Problem, Sheet, Solution, Stock

# Two strips, 6 and 3 wide. The first has a row of 4 with rows 0 and 1, and a row of 5 with row 2.
ITEMS = [Item(3, 4), Item(3, 4), Item(6, 5), Item(3, 2)]
SHEET = Sheet(
    0, 12, 10,
    (Placement(0, 0, 0, 3, 4, False), Placement(1, 3, 0, 3, 4, False),
     Placement(2, 0, 4, 6, 5, False), Placement(3, 6, 0, 3, 2, False)),
    (Cut(1, "vertical", 6, 0, 0, 12, 10), Cut(2, "horizontal", 4, 0, 0, 6, 10),
     Cut(3, "vertical", 3, 0, 0, 6, 4), Cut(2, "horizontal", 9, 0, 4, 6, 6),
     Cut(1, "vertical", 9, 6, 0, 6, 10), Cut(2, "horizontal", 2, 6, 0, 3, 10)),
)  # fmt: skip
PROBLEM = Problem(ITEMS, [Stock(12, 10, 1)], kind="bpp", stages=3)


def check(sheet=SHEET, value=1, **changes):
    problem = replace(PROBLEM, **changes)
    g2cffi.check(
        problem,
        Solution(problem.kind, "", "feasible", None, value, value, 0, (sheet,), (), problem),
    )


def stacked(*rows):
    return {
        "items": [replace(item, stack="s") if n in rows else item for n, item in enumerate(ITEMS)]
    }


def flawed(*defect, **rules):
    return {"stock": [Stock(12, 10, defects=[defect])], "plant": Plant(**rules)}


@pytest.mark.parametrize(
    ("kept", "broken", "fault"),
    [
        (flawed(6, 2, 2, 2), flawed(6, 1, 2, 2), "type 3 overlaps the defect"),
        (
            flawed(8, 5, 2, 1),
            flawed(8, 5, 2, 1, no_cuts_through_defects=True),
            "cut 5 goes through",
        ),
        ({"min_waste": 1}, {"min_waste": 2}, "waste at 0, 9 is thinner"),
        ({"first_strips": (3, 6)}, {"first_strips": (4, 6)}, "first strip at 6, 0 is 3 wide"),
        ({"first_strips": (3, 6)}, {"first_strips": (3, 5)}, "first strip at 0, 0 is 6 wide"),
        ({"second_strips": (2, 5)}, {"second_strips": (3, 5)}, "second strip at 6, 0 is 2 wide"),
        ({"second_strips": (2, 5)}, {"second_strips": (2, 4)}, "second strip at 0, 4 is 5 wide"),
        ({"max_first_cuts": 2}, {"max_first_cuts": 1}, "2 cuts of stage 1"),
        ({"max_second_cuts": 2}, {"max_second_cuts": 1}, "2 cuts of stage 2"),
        ({"min_waste": 1}, {"one_row_per_strip": True}, "parts of two rows"),
        (
            {"stages": 2, "plant": Plant(last_cut_parts_two=True)},
            {"stages": 2, "plant": Plant(min_waste=1)},
            "parts two items",
        ),
    ],
)
def test_one_rule_broken(kept, broken, fault):
    def as_changes(rules):
        return rules if "plant" in rules else {"plant": Plant(**rules)}

    check(**as_changes(kept))
    with pytest.raises(CheckError, match=fault):
        check(**as_changes(broken))


def test_stacks_are_judged_by_the_cuts():
    check(**stacked(0, 1, 3))
    first, second, *others = SHEET.placements
    swapped = first._replace(type=1), second._replace(type=0)
    with pytest.raises(CheckError, match="type 0 is cut after type 1"):
        check(replace(SHEET, placements=(*swapped, *others)), **stacked(0, 1))
    with pytest.raises(CheckError, match="not listed in the order of cutting"):
        check(replace(SHEET, placements=(*swapped[::-1], *others)), **stacked(0, 1))
    with pytest.raises(CheckError, match="judged by a plan's cuts"):
        check(replace(SHEET, cuts=()), **stacked(0, 1))


def test_a_knapsack_takes_the_start_of_a_stack():
    items = [Item(3, 4, 2, stack="s"), *ITEMS[1:]]
    check(value=60, kind="mkp", items=items)
    with pytest.raises(CheckError, match="not all of type 0 before it"):
        check(value=60, kind="mkp", items=[*items[:3], replace(items[3], stack="s")])


def test_stock_in_order_and_waste():
    stock, second = [Stock(12, 10, 1)] * 2, replace(SHEET, stock=1)
    check(second, stock=stock)
    with pytest.raises(CheckError, match="out of its turn"):
        check(second, stock=stock, plant=Plant(stock_in_order=True))
    check(value=30, plant=Plant(counts_waste=True))
    with pytest.raises(CheckError, match="the value is 30"):
        check(value=60, plant=Plant(counts_waste=True))


def test_a_soft_trim_stays_on():
    hard = Problem([Item(8, 10)], (10, 10), kind="bpp", trim=(0, 2, 0, 0), plant=Plant(min_waste=3))
    plan = g2cffi.solve(hard)
    g2cffi.check(hard, plan)
    soft = replace(hard, plant=Plant(min_waste=3, soft_trims=["right"]))
    with pytest.raises(CheckError, match="right trim is sawn off"):
        g2cffi.check(soft, plan)
    assert g2cffi.solve(soft).status == "incomplete"


def test_rows_of_one_size_may_share_a_strip():
    check(plant=Plant(one_size_per_strip=True))
    plan = g2cffi.solve(loose := Problem([(3, 4), (2, 4)], (5, 4), stages=2, exact_stages=True))
    with pytest.raises(CheckError, match="parts of two sizes"):
        g2cffi.check(replace(loose, stages=1, plant=Plant(one_size_per_strip=True)), plan)
