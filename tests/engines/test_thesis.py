"""The thesis engine against brute force and the fast engine, and its parts by themselves."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import ceil

import pytest
import samples
from oracles import best_profit, least_cost, verify

import g2cffi
from g2cffi import InputError, Problem, Stock, thesis


def solved(problem, loops=20, bound="martello-toth", **limits):
    options = {"thesis_loops": loops, "thesis_bound": bound}
    solution = g2cffi.solve(problem, engine="thesis", options=options, **limits)
    verify(problem, solution)
    assert solution.engine == "thesis"
    return solution


def proves(problem, optimum, **options):
    solution = solved(problem, **options)
    assert (solution.value, solution.bound) == (optimum, optimum), problem
    return solution.counters


def best_by_area(problem):
    """The exact 1D knapsack over the items that fit."""
    sheet = problem.stock[0]
    best = [0] * (sheet.width * sheet.height + 1)
    for item in problem.items:
        area = item.width * item.height
        for _ in range(item.count * (item.width <= sheet.width and item.height <= sheet.height)):
            best[area:] = [max(a, b + item.profit) for a, b in zip(best[area:], best, strict=False)]
    return best[-1]


@pytest.mark.parametrize("bound", ["martello-toth", "exact"])
@pytest.mark.slow_after_first
def test_knapsack_agrees_with_brute_force(bound):
    fired = Counter()
    for seed in samples.seeds(250):
        problem = samples.knapsack(seed)
        fired.update(proves(problem, best_profit(problem), bound=bound, loops=seed % 3 * 10))
    assert fired["packings_over_bound"] and fired["packings_not_maximal"]
    assert bool(fired["exact_bound_cuts"]) == (bound == "exact")


def test_bin_packing_agrees_with_brute_force():
    fired = Counter()
    for seed in samples.seeds(300):
        problem = samples.bin_packing(seed)
        optimum = least_cost(problem)
        fired.update(proves(problem, optimum))
        assert thesis.lb2(problem) <= optimum
    rules = [
        "pruned_by_best", "pruned_by_symmetry", "refused_by_area", "refused_by_lb2",
        "accepted_by_heuristic", "refused_by_recursive",
    ]  # fmt: skip
    assert [name for name in rules if not fired[name]] == []


def test_recursive_packs_a_bin_that_no_shelves_can():
    # Two stacks side by side, each of two rows that are divided differently.
    items = [(2, 3, 1), (3, 3, 1), (1, 4, 1), (4, 4, 1), (4, 2, 1), (2, 2, 1), (3, 5, 2)]
    problem = Problem(items, (11, 7), kind="bpp")
    assert proves(problem, least_cost(problem))["accepted_by_recursive"]
    assert thesis.heuristic_g2bpp(problem).value == 2 > least_cost(problem)


@pytest.mark.parametrize(("kind", "types"), [("kp", 10), ("bpp", 7)])
@pytest.mark.slow
def test_agrees_with_the_fast_engine_on_larger_problems(kind, types):
    for seed in samples.seeds(25):
        problem = samples.medium(seed, kind, types, side=40)
        options = {"test_weak_bounds": seed % 3}
        proves(problem, g2cffi.solve(problem, time_limit=None, options=options).bound, loops=1000)


def test_recursive_answers_for_a_given_z0():
    for seed in samples.seeds(60):
        problem = samples.knapsack(seed)
        optimum = best_profit(problem)
        for z0 in (0, optimum // 2, optimum):
            found = thesis.recursive(problem, z0, exact_bound=seed % 2)
            verify(problem, found)
            assert (found.status, found.value) == ("optimal", optimum)
        above = thesis.recursive(problem, optimum + 1)
        assert (above.sheets, above.bound) == ((), optimum)


def test_heuristics_give_layouts_that_depend_on_the_seed_alone():
    problem = Problem([(2, 3, 3), (3, 3, 3), (1, 4, 3), (4, 4, 3), (4, 2, 3), (3, 5, 3)], (10, 7))
    for run in (
        lambda p, seed: thesis.heuristic_g2kp(p, seed=seed, loops=50000),
        thesis.heuristic_g2bpp,
    ):
        plans = [run(problem, seed=seed) for seed in (1, 1, 2, 3, 4)]
        for plan in plans:
            verify(problem, plan)
        assert plans[0].sheets == plans[1].sheets
        assert len({plan.sheets for plan in plans}) > 1


def test_martello_toth_is_whole_and_lies_between_the_exact_knapsack_and_dantzig():
    tighter = 0
    for seed in samples.seeds(400):
        problem = samples.knapsack(seed)
        sheet, dantzig = problem.stock[0], 0
        room = sheet.width * sheet.height
        for i in sorted(problem.items, key=lambda i: -Fraction(i.profit, i.width * i.height)):
            if i.width <= sheet.width and i.height <= sheet.height:
                copies = min(i.count, Fraction(room, i.width * i.height))
                dantzig, room = dantzig + copies * i.profit, room - copies * i.width * i.height
        bound = thesis.martello_toth(problem)
        assert isinstance(bound, int) and best_by_area(problem) <= bound <= dantzig
        tighter += bound < int(dantzig)
    assert tighter


def one_axis_of_lb2(sizes, width, height):
    def over(amount, each):
        return max(0, ceil(Fraction(amount, each)))

    wide, l1 = [h for w, h in sizes if 2 * w > width], 0
    for p in range(1, height // 2 + 1):
        tall = [h for h in wide if 2 * h > height]
        j2, j3 = [h for h in tall if h <= height - p], [h for h in wide if p <= h <= height / 2]
        by_height = over(sum(j2 + j3) - len(j2) * height, height)
        by_count = over(len(j3) - sum((height - h) // p for h in j2), height // p)
        l1 = max(l1, len(tall) + max(by_height, by_count))
    areas = (
        sum(h * (width if w > width - p else w) for w, h in sizes if w >= p)
        for p in range(1, width // 2 + 1)
    )
    return l1 + over(max(areas) - l1 * width * height, width * height)


def test_lb2_follows_its_formulas():
    for seed in samples.seeds(200):
        rng = random.Random(seed)
        width, height = rng.randint(6, 20), rng.randint(6, 20)
        sizes = [(rng.randint(1, width), rng.randint(1, height)) for _ in range(rng.randint(1, 15))]
        bounds = [one_axis_of_lb2(sizes, width, height)]
        bounds.append(one_axis_of_lb2([size[::-1] for size in sizes], height, width))
        for p in range(1, width // 2 + 1):
            for q in range(1, height // 2 + 1):
                rest = [(w, h) for w, h in sizes if w <= width - p or h <= height - q]
                large = sum(2 * w > width and 2 * h > height for w, h in rest)
                area = Fraction(sum(w * h for w, h in rest if w >= p and h >= q), width * height)
                bounds.append(len(sizes) - len(rest) + max(large, ceil(area)))
        assert thesis.lb2(Problem(sizes, (width, height))) == max(bounds)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"rotate": True}, "rotation"),
        ({"kerf": 1}, "kerf"),
        ({"trim": 1}, "trim"),
        ({"stages": 2}, "stages"),
        ({"stock": [(9, 9), (8, 8)]}, "several stock sizes"),
        ({"stock": Stock(9, 9, 2)}, "limited stock"),
        ({"items": [(1, 1, 10001)]}, "limit of 10000 items"),
    ],
)
def test_refuses_what_the_thesis_lacks_by_name(change, name):
    with pytest.raises(InputError, match=name):
        solved(replace(Problem([(2, 3, 2)], (9, 9), kind="bpp"), **change))


class TestCorrections:
    """Each of these goes wrong if the thesis is read literally; docs/thesis.md says why."""

    def test_the_scan_of_cuts_goes_on_after_a_miss(self):
        # The first width, 2, has no partner in 7; only 3 + 4 fills the sheet.
        problem = Problem([(2, 1, 1, 1), (3, 1, 1, 5), (4, 1, 1, 5)], (7, 1))
        assert thesis.recursive(problem, 10).value == 10

    @pytest.mark.parametrize("profits", [(1, 9, 5), (9, 5, 1), (5, 1, 9)])
    def test_types_of_one_size_all_count_and_are_not_merged(self, profits):
        problem = Problem([(2, 2, 1, profit) for profit in profits], (4, 2))
        assert thesis.recursive(problem, 1).value == 14

    def test_equal_rows_add_their_counts_and_keep_their_numbers(self):
        problem = Problem([(1, 1, 1, 3), (3, 1, 1, 1), (1, 1, 2, 3)], (3, 1))
        assert sorted(solved(problem).placements["type"]) == [0, 2, 2]

    def test_leaves_beyond_a_count_are_dropped(self):
        dropped = 0
        for seed in range(150):
            problem = samples.knapsack(seed)
            solution = thesis.recursive(problem, 1)
            verify(problem, solution)
            dropped += solution.counters["surplus_dropped"]
        assert dropped

    @pytest.mark.parametrize(
        ("items", "bound"),
        [
            ([(3, 3, 2, 10)], 11),
            ([(1, 1, 1, 5), (3, 3, 1, 20), (2, 2, 1, 3)], 25),
            ([(1, 1, 2, 4)], 8),
        ],
        ids=["last item critical", "no room after it", "none critical"],
    )
    def test_the_critical_item_at_either_end(self, items, bound):
        # Only the area of the sheet counts here, but each item must fit.
        assert (
            thesis.martello_toth(Problem([(w * h, 1, n, p) for w, h, n, p in items], (10, 1)))
            == bound
        )

    def test_a_gap_below_50_still_closes(self):
        problem = Problem([(3, 3, 2, 10), (2, 2, 1, 1)], (5, 5))
        assert 0 < thesis.martello_toth(problem) - 11 < 50
        assert proves(problem, 11, work_limit=10**8)["recursive_calls"] > 1

    def test_an_optimal_heuristic_comes_with_its_layout(self):
        solution = solved(Problem([(2, 2, 4, 5)], (4, 4)))
        assert (len(solution.placements), solution.counters["recursive_calls"]) == (4, 0)

    def test_items_of_equal_area_do_not_break_the_symmetry_rule(self):
        fired = 0
        for seed in range(40):
            rng = random.Random(seed)
            sizes = rng.sample([(2, 6), (6, 2), (3, 4), (4, 3)] * 2, 5)
            problem = Problem([(*size, rng.randint(1, 2)) for size in sizes], (7, 6), kind="bpp")
            fired += proves(problem, least_cost(problem))["pruned_by_symmetry"]
        assert fired

    def test_counts_positions_and_bins_pass_255(self):
        assert thesis.recursive(Problem([(1, 1, 300, 1)], (290, 1)), 290).value == 290
        proves(Problem([(2, 2, 300)], (3, 3), kind="bpp"), 300)

    def test_the_best_profit_of_the_last_cell_is_taken(self):
        # Two maximal packings reach z0, and the one with more items is worth less.
        assert thesis.recursive(Problem([(1, 1, 3, 2), (3, 1, 1, 7)], (3, 1)), 1).value == 7

    def test_a_deep_tree_of_cuts_gets_true_positions(self):
        # Strips that spiral inwards need a cut in a new direction each.
        sizes = [(side - turn, 1)[:: 1 - 2 * turn] for side in range(5, 0, -1) for turn in (0, 1)]
        problem = Problem(sizes[:-1], (5, 5))
        solution = thesis.recursive(problem, 25)
        verify(problem, solution)
        assert len(solution.placements) == 9
