"""Edge banding, and groups of parts with matched grain."""

import json
import random
from dataclasses import replace
from itertools import pairwise

import pytest
from samples import seeds

import g2cffi
from g2cffi import CheckError, InputError, Item, Problem


def solved(problem):
    solution = g2cffi.solve(problem, threads=1, time_limit=None, work_limit=10**8)
    g2cffi.check(problem, solution)
    return solution


@pytest.mark.parametrize(
    ("headings", "cells", "edges"),
    [
        ("Edge L1,Edge L2,Edge W1,Edge W2", "oak,,x,", ("oak", "", "tape", "")),
        ("Edging", "2L1W", ("tape", "tape", "tape", "")),
        ("Edging", "L2 W2", ("", "tape", "", "tape")),
        ("Edging", "all round", ("tape",) * 4),
        ("Edging", "none", ()),
        ("Edge front,Edge back,Edge left,Edge right", "1,0,0,1", ("tape", "", "", "tape")),
        ("Edge long,Edge short", "2,1", ("tape", "tape", "tape", "")),
    ],
)
def test_spellings_of_banded_sides(file, headings, cells, edges):
    (item,) = g2cffi.read(file(f"Length,Width,Qty,{headings}\n700,400,1,{cells}\n")).items
    assert item.edges == edges and item.cut_size == (700, 400)


@pytest.mark.parametrize(
    ("sizes", "cut"), [("Length,Width", (698, 396)), ("Raw length,Raw width", (700, 400))]
)
def test_tape_comes_off_finished_sizes_only(file, sizes, cut):
    path = file(f"{sizes},Qty,Edging\n700,400,1,2L1W\n")
    problem = g2cffi.read(path, band=2, sheets=["1000x1000"])
    assert solved(problem).sheets[0].placements[0][3:5] == cut


def test_sides_that_are_unclear_are_refused_where_they_change_a_size(file):
    with pytest.raises(InputError, match="which sides"):
        g2cffi.read(file("Length,Width,Qty,Edging\n700,400,1,some\n"), band=2)


def test_tape_is_totalled_and_check_knows_the_deduction(cli, file, tmp_path):
    job = file("Length,Width,Qty,Edge L1,Edge W1\n700,400,3,oak,ash\n")
    cli(job, "--sheet", "2000x1000", "--band", "1", "-o", "plan.json")
    banding = json.loads((tmp_path / "plan.json").read_text())["banding"]
    assert {one["tape"]: one["length"] for one in banding} == {"oak": 2100, "ash": 1200}
    cli("check", job, "plan.json", "--sheet", "2000x1000", "--band", "1")
    cli("check", job, "plan.json", "--sheet", "2000x1000", status=1)


@pytest.fixture
def fronts():
    items = [Item(10, 30, 1, match="f"), Item(25, 20, 2), Item(15, 30, 2, match="f")]
    return Problem(items, (60, 60), kerf=1, kind="bpp")


def test_a_group_is_cut_in_order_from_one_strip(fronts):
    group = sorted(p for p in solved(fronts).sheets[0].placements if p.type != 1)
    assert [(p.type, p.x - group[0].x, p.y - group[0].y) for p in group] == [
        (0, 0, 0), (2, 11, 0), (2, 27, 0),
    ]  # fmt: skip


def test_check_refuses_a_group_that_is_out_of_order(fronts):
    solution = solved(fronts)
    first, other, last = fronts.items
    swapped = replace(fronts, items=[last, other, first])
    parts = tuple(p._replace(type=2 - p.type) for p in solution.sheets[0].placements)
    plan = replace(solution, sheets=(replace(solution.sheets[0], placements=parts),))
    with pytest.raises(CheckError, match="matched group"):
        g2cffi.check(swapped, plan)


def test_check_refuses_squares_that_lie_across_their_grain():
    problem = Problem([Item(10, 10, 2, rotate=False, match="A")], (20, 20), kind="bpp")
    solution = solved(problem)
    upright = tuple(g2cffi.Placement(0, 0, y, 10, 10, True) for y in (0, 10))
    sheet = replace(solution.sheets[0], placements=upright, cuts=(), offcuts=())
    with pytest.raises(CheckError, match="across its grain"):
        g2cffi.check(problem, replace(solution, sheets=(sheet,)))


@pytest.mark.parametrize("seed", seeds(120))
def test_every_group_that_fits_is_cut_in_line_and_in_order(seed):
    """Each group fits a sheet alone, and two stages can part it, so none may be left out."""
    rng = random.Random(seed)
    turned = seed % 4 == 3
    items = [
        Item(rng.randint(2, 6), rng.randint(3, 9), rng.randint(1, 2), match=match, turned=turned)
        for match in rng.choices(["", "a", "b"], k=5)
    ]
    stages = rng.choice([None, 2, 3])
    problem = Problem(
        items, (14, 70) if turned else (70, 14), kind="bpp", kerf=rng.randint(0, 1),
        rotate=not turned and rng.random() < 0.5,
        stages=stages, exact_stages=bool(stages) and rng.random() < 0.5,
        first_cut=rng.choice(["any", "vertical", "horizontal"]) if stages != 2 else "any",
    )  # fmt: skip
    solution = solved(problem)
    assert not solution.unplaced
    for name in {item.match for item in items} - {""}:
        rows = [n for n, item in enumerate(items) if item.match == name for _ in range(item.count)]
        found = ([p for p in s.placements if p.type in rows] for s in solution.sheets)
        (parts,) = filter(None, found)
        along = parts[0].rotated
        parts.sort(key=lambda p: p[1 + along])
        assert [p.type for p in parts] == rows and len({p[2 - along] for p in parts}) == 1
        gaps = {b[1 + along] - a[1 + along] - a[3 + along] for a, b in pairwise(parts)}
        assert gaps <= {problem.kerf}
    assert solution.bound <= solution.value
