"""The staged engine under random mixes of a plant's rules, against their definitions."""

import random
import threading
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from oracles import plant as oracle
from samples import seeds

import g2cffi
from g2cffi import InputError, Item, Plant, Problem, Stock

QUICK = {"work_limit": 4_000_000, "threads": 1, "polish": 0}


def random_plant(rng, side, stages, exact, is_tiny):
    def sometimes(value, share=0.3):
        return value if rng.random() < share else None

    def span():
        return sometimes(rng.randint(1, side // 2)), sometimes(rng.randint(side // 2, side))

    rules = {"no_cuts_through_defects": rng.random() < 0.6, "first_strips": span()}
    rules |= {"min_waste": sometimes(rng.randint(1, max(side // 7, 2)), 0.5) or 0}
    rules |= {"last_cut_parts_two": not exact and rng.random() < 0.4}
    rules |= {"second_strips": span()} if stages > 1 else {}
    if not is_tiny:
        rules |= {
            "max_first_cuts": sometimes(rng.randint(1, 4)),
            "one_row_per_strip": (share := rng.random()) < 0.2,
            "one_size_per_strip": share > 0.85,
        }
        rules |= {"max_second_cuts": sometimes(rng.randint(1, 4)) if stages > 1 else None}
        rules |= {"soft_trims": rng.sample(["left", "right", "bottom", "top"], rng.randint(0, 2))}
    return rules


def random_sheet(rng, side):
    width, height = rng.randint(side * 2 // 3, side), rng.randint(side * 2 // 3, side)
    defects = []
    for _ in range(rng.choice([0, 1, 1, 2, side // 6])):
        across, up = rng.randint(1, max(side // 10, 2)), rng.randint(1, max(side // 10, 2))
        defects.append((rng.randint(0, width - across), rng.randint(0, height - up), across, up))
    count = rng.randint(1, 3) if defects else rng.choice([None, 2])
    return Stock(width, height, count, rng.choice([None, 0, 7]), defects=defects)


def random_problem(seed, is_tiny=False):
    rng, side = random.Random(seed), 7 if is_tiny else 60
    kind, stages = rng.choice(["bpp", "bpp", "kp", "mkp"]), rng.choice([1, 2, 2, 3, 3, 3, 4])
    exact = rng.random() < 0.25
    sizes = [rng.randint(1, side * 3 // 5) for _ in range(8)]  # few, so that some are equal
    items = [
        Item(rng.choice(sizes), rng.choice(sizes), rng.randint(1, 2 if is_tiny else 3),
             rng.choice([None, rng.randint(0, 50)]), rotate=rng.random() < 0.6,
             stack=rng.choice(["", "", "a", "b"]))
        for _ in range(rng.randint(1, 3 if is_tiny else 9))
    ]  # fmt: skip
    stock = [
        random_sheet(rng, side)
        for _ in range(1 if kind == "kp" else rng.randint(1, 2 if is_tiny else 4))
    ]
    plant, rules = random_plant(rng, side, stages, exact, is_tiny), {}
    if not is_tiny:
        rules = {
            "kerf": rng.choice([0, 0, 1, 3]),
            "trim": [rng.choice([0, 0, 1, 5]) for _ in range(4)],
        }
        if kind == "bpp":
            for name in ("stock_in_order", "counts_waste"):
                plant[name] = rng.random() < 0.2
    rules |= {"first_cut": rng.choice(["vertical", "horizontal", "any"]), "exact_stages": exact}
    return Problem(items, stock, kind=kind, stages=stages, plant=Plant(**plant), **rules)


@pytest.mark.parametrize("batch", seeds(8))
def test_any_mix_of_rules_gives_valid_plans(batch):
    counters, placed = Counter(), 0
    for seed in range(150 * batch, 150 * batch + 150):
        if (problem := random_problem(seed)).has_plant_rules:
            plan = g2cffi.solve(problem, **QUICK, options={"test_only_staged": seed % 2})
            oracle.verify(problem, plan)
            g2cffi.check(problem, plan)
            counters.update(plan.counters)
            placed += sum(len(sheet.placements) for sheet in plan.sheets)
    assert placed > 500
    assert all(counters[f"staged_{name}"] for name in ("dominated", "cut_off", "not_opened"))
    assert counters["relaxed_plans"]


@pytest.mark.slow
def test_no_claim_contradicts_brute_force():
    tally, counters = Counter(), Counter()
    for seed in seeds(400):
        problem = random_problem(seed, is_tiny=True)
        plan, best = g2cffi.solve(problem, **QUICK), oracle.optimum(problem, problem.kind)
        counters.update(plan.counters)
        if problem.kind != "bpp":
            assert plan.value <= best <= plan.bound, seed
        elif plan.status != "incomplete":
            assert plan.bound <= best <= plan.value, seed
        elif any(entry.reason == "stock used up" for entry in plan.unplaced):
            assert best is None, seed
        tally[plan.status] += 1
        tally["found"] += best == (None if plan.status == "incomplete" else plan.value)
    assert tally["optimal"] > 100 and tally["found"] > 360
    assert counters["bound_by_sheets"]
    assert all(counters[f"staged_{name}"] for name in ("dominated", "cut_off", "not_opened"))


def glass(seed, parts=60):
    rng = random.Random(seed)
    items = [
        Item(rng.randint(300, 1900), rng.randint(300, 1200), stack=n % 6) for n in range(parts)
    ]
    plates = [
        Stock(6000, 3210, defects=[(rng.randint(0, 5990), rng.randint(0, 3200), 4, 3)])
        for _ in range(20)
    ]
    plant = Plant(True, 20, (100, 3500), (100, None), stock_in_order=True, counts_waste=True)
    return Problem(items, plates, kind="bpp", rotate=True, first_cut="vertical", plant=plant)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_work_limit_repeats_its_plan_and_more_work_helps(threads):
    plans = [g2cffi.solve(glass(1), work_limit=work, threads=threads) for work in (0, 10**8, 10**8)]
    assert plans[1].sheets == plans[2].sheets and plans[1].stopped_by == "work"
    assert plans[1].value < 0.8 * plans[0].value
    assert plans[1].counters["work"] <= 1.02 * 10**8


def test_a_stop_and_a_small_memory_limit_still_give_a_plan():
    (stop := threading.Event()).set()
    stopped = g2cffi.solve(glass(2), stop=stop)
    assert (stopped.stopped_by, stopped.status) == ("interrupt", "feasible")
    small = g2cffi.solve(glass(2), work_limit=3 * 10**8, memory_limit=1, threads=2)
    assert small.counters["peak_bytes"] <= 2**20 and small.value < stopped.value


def test_materials_keep_the_order_of_their_stacks_and_share_a_real_sheet():
    def part(material, **own):
        return Item(
            Fraction(61, 2), 20, 2, material=material, edges=["t", "", "", ""], band=1, **own
        )

    items = [part("Oak"), part("Ash", stack="1"), part("Oak", stack="1", turned=True), part("Elm")]
    stock = [Stock(100, 50, cost=1, defects=[(10, 10, "0.5", 2)]), Stock(100, 50, cost=9)]
    problem = Problem(items, stock, kind="bpp", kerf="0.5", trim=1)
    plan = g2cffi.solve(problem, **QUICK)
    g2cffi.check(problem, plan)
    assert [items[s.placements[0].type].material for s in plan.sheets] == ["Ash", "Oak", "Elm"]
    assert (plan.value, plan.status) == (19, "optimal")
    with pytest.raises(InputError, match='stack "1" would go back to a material'):
        g2cffi.solve(replace(problem, items=[*items, part("Ash", stack="1")]))


def test_bars_have_knots_and_stacks():
    items = [Item(length, linear=True, stack="a") for length in (30, 45, 20, 45)]
    stock = [Stock(100, linear=True, defects=[(35, 0, 5, 1)]), Stock(100, None, 1, linear=True)]
    problem = Problem(items, stock, kind="bpp", kerf=1, trim=2, plant=Plant(min_waste=4))
    plan = g2cffi.solve(problem, **QUICK)
    g2cffi.check(problem, plan)
    assert [p.type for sheet in plan.sheets for p in sheet.placements] == [0, 1, 2, 3]
    assert plan.status == "optimal"


def test_mkp_takes_all_the_stock_and_materials_share_it():
    items = [
        Item(6, 6, 5, 10, material="Oak", thickness=1),
        Item(6, 6, 5, 30, material="Oak", thickness=2),
    ]
    problem = Problem(
        items, [Stock(12, 6, 2, material="Oak"), Stock(7, 7, 2, material="Oak")], kind="mkp"
    )
    plan = g2cffi.solve(problem, **QUICK)
    g2cffi.check(problem, plan)
    assert plan.value == 160 <= plan.bound and problem.stages is None
    assert g2cffi.solve(replace(problem, items=items[:1]), **QUICK).status == "optimal"


@pytest.mark.parametrize(
    ("stock", "rules", "reason"),
    [
        (Stock(10, 10, defects=[(4, 4, 2, 2)]), {}, "the defects"),
        (Stock(10, 10), {"min_waste": 4}, "the least waste"),
        (Stock(10, 10), {"first_strips": (None, 6)}, "the first strips"),
        (Stock(10, 10), {"second_strips": (None, 6)}, "the second strips"),
        (Stock(10, 10), {"first_strips": (1, 6), "second_strips": (1, 6)}, "the plant's rules"),
    ],
)
def test_a_part_without_room_is_told_its_rule(stock, rules, reason):
    problem = Problem([Item(2, 2), Item(7, 7)], stock, kind="bpp", plant=Plant(**rules))
    plan = g2cffi.solve(problem, **QUICK)
    assert plan.status == "incomplete"
    assert [entry.reason.split(":")[0] for entry in plan.unplaced if entry.type == 1] == [reason]


@pytest.mark.parametrize(
    ("changes", "options", "cause"),
    [
        ({"kind": "spp"}, {}, "not for strip packing"),
        ({"tight_trim": True}, {}, "tight trim"),
        ({}, {"engine": "thesis"}, "thesis engine"),
        ({"items": [Item(2, 2, 2, match="m")]}, {}, 'matched group "m" cannot be combined'),
        ({"items": [Item(2, 2, 10**5)]}, {}, "limit of 65000 pieces"),
        ({"stages": 1, "plant": Plant(second_strips=(1, 2))}, {}, "only one stage"),
        ({"exact_stages": True, "plant": Plant(last_cut_parts_two=True)}, {}, "exact stages"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(changes, options, cause):
    problem = Problem([(2, 2)], (9, 9), kind="bpp", plant=Plant(min_waste=2))
    with pytest.raises(InputError, match=cause):
        g2cffi.solve(replace(problem, **changes), **options)


def test_a_first_plan_among_many_defects_takes_bounded_work():
    rng = random.Random(1)
    stock = [
        Stock(
            6000,
            3210,
            defects=[(rng.randrange(5990), rng.randrange(3200), 5, 5) for _ in range(1000)],
        )
        for _ in range(20)
    ]
    items = [(rng.randint(100, 900), rng.randint(100, 900)) for _ in range(300)]
    plan = g2cffi.solve(Problem(items, stock, kind="bpp", rotate=True), time_limit=0)
    assert plan.sheets and plan.counters["work"] < 10**9
