"""A material's own rules, the least area, and tight trims."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest
import samples
from oracles import layout

import g2cffi
from g2cffi import CheckError, InputError, Item, Problem, Stock

PARTS = "Length,Width,Qty,Material\n500,300,2,Glass\n200,900,1,MDF\n495,280,2,Oak\n"
STOCK = """Material,Length,Width,Kerf,Trim,Grain
Glass,1000,300,0,0,
MDF,1000,300,,,no
Oak,1000,300,4,5,yes
"""


def solved(items, stock, **rules):
    problem = Problem(items, stock, kind="bpp", **rules)
    g2cffi.check(problem, solution := g2cffi.solve(problem, threads=1))
    return solution


def test_each_material_is_cut_by_its_own_rules(cli, file):
    words = [file(PARTS), "--stock", file(STOCK, "stock.csv"), "--format", "json"]
    sheets = json.loads(cli(*words).stdout)["sheets"]
    assert [(len(s["placements"]), s.get("kerf", 0)) for s in sheets] == [
        (2, 0), (1, 0), (1, 4), (1, 4),
    ]  # fmt: skip
    overruled = json.loads(cli(*words, "--kerf", "0").stdout)["sheets"]
    assert [len(sheet["placements"]) for sheet in overruled] == [2, 1, 2]


@pytest.mark.parametrize(("grain", "has"), [("width", True), ("wild", None)])
def test_a_grain_that_cannot_be_followed_gets_a_notice(file, grain, has):
    stock = file(f"Length,Width,Grain\n900,600,{grain}\n", "stock.csv")
    with pytest.warns(g2cffi.Notice, match="stock.csv:2: .* grain"):
        assert (
            g2cffi.read(file("Length,Width,Qty\n5,5,1\n"), stock_file=stock).stock[0].grain is has
        )


def test_the_checker_knows_a_materials_rules():
    solution = solved([Item(5, 5, 2, material="Oak")], Stock(10, 5, material="Oak"))
    for rule, fault in (({"kerf": 1}, "kerf"), ({"trim": 1}, "trimmed")):
        stricter = replace(solution.problem, stock=Stock(10, 5, material="Oak", **rule))
        with pytest.raises(CheckError, match=fault):
            g2cffi.check(stricter, solution)
    with pytest.raises(InputError, match="differ in their kerf"):
        solved([(1, 1)], [Stock(9, 9, kerf=1), Stock(8, 8, kerf=2)])


def test_each_tape_has_its_own_thickness(file):
    path = file("Length,Width,Qty,Edge L1,Edge L2,Edge W1,Edge W2\n600,400,1,ABS,PVC,abs,\n")
    (item,) = g2cffi.read(path, band={"": 1, "ABS": 2}).items
    assert item.cut_size == (598, 397)


@pytest.mark.parametrize("linear", [False, True])
def test_of_free_offcuts_the_smallest_that_will_do_is_cut(linear):
    sizes = [(2000, 1200, 0), (450, 320, 0), (390, 320, 0), (2800, 2070, 90)]
    stock = [Stock(w, None if linear else h, 1, cost, linear=linear) for w, h, cost in sizes]
    solution = solved([Item(400, None if linear else 300, linear=linear)], stock)
    assert ([sheet.stock for sheet in solution.sheets], solution.status) == ([1], "optimal")


def cost_and_area(problem, stock, offered, **options):
    plan = g2cffi.solve(replace(problem, stock=offered), threads=1, polish=0, options=options)
    rows = [stock[sheet.stock] for sheet in plan.sheets]
    return not plan.unplaced and (sum(row.cost for row in rows), sum(row.area for row in rows))


def test_the_least_area_agrees_with_a_solve_that_weighs_both():
    mattered = 0
    for seed in samples.seeds(80):
        rng, problem = random.Random(seed), samples.bin_packing(seed, True)
        sizes = [(rng.randint(4, 12), rng.randint(4, 12), rng.randint(1, 3)) for _ in range(4)]
        rows = [Stock(*size, rng.choice([0, 0, 5])) for size in sizes] + [Stock(13, 13, None, 5)]
        weighed = [replace(row, cost=row.cost * 10**4 + row.area) for row in rows]
        best = cost_and_area(replace(problem, polish=False), rows, weighed)
        assert cost_and_area(problem, rows, rows) == best, seed
        mattered += cost_and_area(problem, rows, rows, least_area="no") != best
    assert mattered > 5


def test_only_the_part_that_needs_it_gives_up_trim():
    items, rules = [(2100, 600), (500, 300), (4090, 100)], {"trim": 15, "kerf": 4}
    assert [u.type for u in solved(items, (4100, 600), **rules).unplaced] == [0, 2]
    solution = solved(items, (4100, 600), tight_trim=True, **rules)
    at = {p.type: p for sheet in solution.sheets for p in sheet.placements}
    assert not solution.unplaced and at[0].y == 0 and min(at[0].x, *at[1][1:3], at[2].y) >= 15
    with pytest.raises(CheckError, match="trim"):
        g2cffi.check(replace(solution.problem, tight_trim=False), solution)
    needless = solved([(500, 300)], (4100, 600))
    with pytest.raises(CheckError, match="trim"):
        g2cffi.check(replace(solution.problem, items=[(500, 300)]), needless)


@pytest.mark.slow
def test_tight_plans_can_be_sawn():
    seen = Counter()
    for seed in samples.seeds(400):
        rng, problem = random.Random(seed), samples.bin_packing(seed, True, seed % 2)
        trim = [rng.randint(0, 2) for _ in range(4)]
        loose = replace(problem, trim=trim, exact_stages=False, stages=rng.choice([None, 2, 3]))
        tight = replace(loose, tight_trim=True)
        polish = None if seed % 10 == 0 else 0
        without, plan = (g2cffi.solve(one, threads=1, polish=polish) for one in (loose, tight))
        g2cffi.check(tight, plan)
        seen["variants"] += plan.counters["tight_variants"]
        unfit = {u.type for u in without.unplaced if u.reason.startswith("the trim")}
        # Whether the stock is too little if only those parts give up trim, which it cannot hold.
        runs_out = any(u.reason.startswith("stock") for u in without.unplaced) or any(
            not u.reason.startswith("too large") for u in plan.unplaced
        )
        if not unfit:
            assert (plan.value, plan.bound) == (without.value, without.bound) or without.unplaced
        for sheet in plan.sheets:
            pieces = layout.replay(sheet, tight.kerf)
            for p in sheet.placements:
                assert ((p.x, p.x + p.width), (p.y, p.y + p.height)) in pieces, seed
                margins = p.x, sheet.width - p.x - p.width, p.y, sheet.height - p.y - p.height
                is_tight = any(margin < side for margin, side in zip(margins, trim, strict=True))
                assert not is_tight or p.type in unfit or runs_out, seed
                seen[is_tight] += 1
    assert seen[True] > 100 and seen["variants"]


def test_a_tight_trim_is_marked_for_the_sawyer(cli, file, tmp_path):
    words = [file("Name,Length,Width\nTop,2100,600\n"), "--sheet", "4100x600", "--trim", "15"]
    assert "--tight-trim" in cli(*words, status=1).stdout
    assert "tight" in cli(*words, "--tight-trim", "-o", "plan.svg").stdout.lower()
    assert "tight" in (tmp_path / "plan.svg").read_text().lower()
