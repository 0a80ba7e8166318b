"""check() names each kind of fault, and agrees with the oracle on random layouts."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest
import samples
from oracles import layout

import g2cffi
from g2cffi import CheckError, Item, Placement, Problem, Sheet, Solution, Stock, Unplaced


def plan(problem, *sheets, **claims):
    """Sheets are lists of (type, x, y)."""
    stock, items = problem.stock[0], problem.items
    made = tuple(
        Sheet(
            0,
            stock.width,
            stock.height,
            tuple(Placement(t, x, y, items[t].width, items[t].height, False) for t, x, y in sheet),
        )
        for sheet in sheets
    )
    solution = Solution("bpp", "", "feasible", None, len(made), 0, 0.0, made, (), problem)
    return replace(solution, **claims)


PAIR = Problem([(4, 3, 2)], (10, 8))
SIDE_BY_SIDE = [(0, 0, 0), (0, 4, 0)]
PINWHEEL = Problem([(3, 2, 2), (2, 3, 2)], (5, 5))
TWO_WOODS = Problem([Item(4, 3, material="Oak"), Item(4, 3, material="Ash")], (10, 8))


@pytest.mark.parametrize(
    ("solution", "fault"),
    [
        (plan(PAIR, [(0, 0, 0), (0, 3, 2)]), "overlap"),
        (plan(PAIR, [(0, 0, 0), (0, 7, 0)]), "outside the sheet"),
        (plan(replace(PAIR, trim=1), SIDE_BY_SIDE), "outside the trimmed sheet"),
        (plan(replace(PAIR, kerf=1), SIDE_BY_SIDE), "closer than the kerf"),
        (plan(PINWHEEL, [(0, 0, 0), (1, 3, 0), (0, 2, 3), (1, 0, 2)]), "edge-to-edge"),
        (plan(replace(PAIR, stages=1, exact_stages=True), SIDE_BY_SIDE), "in 1 stages"),
        (plan(replace(PAIR, stages=1, first_cut="horizontal"), SIDE_BY_SIDE), "in 1 stages"),
        (plan(PAIR, SIDE_BY_SIDE, [(0, 0, 0)]), "cut 3 times"),
        (plan(PAIR, [(0, 0, 0)]), "1 of type 0 are not placed"),
        (plan(PAIR, [(0, 0, 0)], unplaced=(Unplaced(0, 1, ""),)), "wrongly called feasible"),
        (plan(replace(PAIR, stock=Stock(10, 8, 1)), [(0, 0, 0)], [(0, 0, 0)]), "only 1 sheets"),
        (plan(TWO_WOODS, [(0, 0, 0), (1, 4, 0)]), "different materials"),
        (plan(PAIR, SIDE_BY_SIDE, value=2), "the value is 1"),
        (plan(PAIR, SIDE_BY_SIDE, bound=2), "better than its bound"),
        (plan(PAIR, SIDE_BY_SIDE, status="optimal"), "a gap remains"),
        (plan(PAIR, [(0, 0, 0)], [(0, 0, 0)], kind="kp"), "only one sheet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_fault_is_named(solution, fault):
    with pytest.raises(CheckError, match=fault):
        g2cffi.check(solution.problem, solution)


def test_a_turned_or_resized_part():
    turned = g2cffi.solve(Problem([(8, 3)], (4, 9), rotate=True))
    with pytest.raises(CheckError, match="rotated, but may not be"):
        g2cffi.check(replace(turned.problem, rotate=False), turned)
    with pytest.raises(CheckError, match="not of its item's size"):
        g2cffi.check(replace(turned.problem, items=[(8, 2)]), turned)


def test_a_wrong_sequence_of_cuts():
    problem = replace(samples.medium(1), kerf=1, trim=1, stages=3)
    solution = g2cffi.solve(problem, threads=1)
    (sheet,) = solution.sheets
    first, *rest = sheet.cuts
    as_trims = [cut._replace(stage=0) for cut in sheet.cuts]
    too_deep = [first, *(cut._replace(stage=cut.stage and cut.stage + 2) for cut in rest)]
    for cuts in (rest, sheet.cuts[:-1], sheet.cuts[::-1], as_trims, too_deep):
        with pytest.raises(CheckError, match="cut"):
            g2cffi.check(problem, replace(solution, sheets=(replace(sheet, cuts=tuple(cuts)),)))


def test_agrees_with_the_oracle_on_random_layouts():
    verdicts = []
    for seed in samples.seeds(3000):
        rng = random.Random(seed)
        sizes = [
            (rng.choice([1, 2, 2, 7]), rng.choice([1, 2, 2, 7])) for _ in range(rng.randint(1, 4))
        ]
        problem = replace(samples.with_shop_rules(rng, Problem(sizes, (7, 7))), trim=0)
        spots = [
            (n, *(rng.choice([0, rng.randint(0, 7 - s)]) for s in size))
            for n, size in enumerate(sizes)
        ]
        solution, valid = plan(problem, spots), False
        with suppress(CheckError):
            g2cffi.check(problem, solution)
            valid = True
        assert valid == layout.can_be_cut(problem, solution.sheets[0]), seed
        verdicts.append(valid)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9
