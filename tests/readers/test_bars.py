"""Lists, stock and instance files of bars and rolls."""

import json
from fractions import Fraction

import pytest

import g2cffi
from g2cffi import InputError

pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")


@pytest.fixture
def file(tmp_path):
    def write(text, name="list.csv"):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return write


def rows(problem):
    return [(i.width, i.count, i.linear, i.material, i.section) for i in problem.items if i.count]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Part,Length,Qty / Rail,700.5,2 / Post,900,1 / Total,,3", None),
        ("Länge;Anzahl / 700,5;2 / 900;1", None),
        ("Qty\tLength (mm) / 2\t700.5 / 1\t900", None),
        ("Name   Length   Qty / Top rail   700.5   2 / Post   900   1", None),
        ("| Length | Qty | / | --- | --- | / | 700.5 | 2 | / | 900 | 1 |", None),
        ('[{"length": 700.5, "quantity": 2}, {"length": 900, "quantity": 1}]', None),
        ("Part,Length,Width,Qty / Rail,700.5,,2 / Post,900,-,1", None),
        ("700.5 2 / 900 1", "length,count"),
        ("x,y / 2,700.5 / 1,900", "count,length"),
    ],
)
def test_lists_with_only_a_length(file, text, columns):
    problem = g2cffi.read(file(text), bars=[3000], columns=columns)
    assert rows(problem) == [(Fraction(1401, 2), 2, True, "", None), (900, 1, True, "", None)]


@pytest.mark.parametrize("cell", ["about 700", "", "#DIV/0!", "7oo"])
@pytest.mark.parametrize("rows", ["Rail,{},2 / Post,900,1", "Post,900,1 / Rail,{},2"])
def test_a_part_whose_length_cannot_be_read_is_refused(file, cell, rows):
    with pytest.raises(InputError, match='column "Length"'):
        g2cffi.read(file("Part,Length,Qty / " + rows.format(cell)), bars=[3000])


def test_one_column_of_lengths(file):
    problem = g2cffi.read(file("Length (mm) / 700,5 / 900"), bars="3m")
    assert [i.width for i in problem.items] == [700.5, 900] and problem.stock[0].width == 3000


def test_without_bars_a_length_is_not_enough(file):
    with pytest.raises(InputError, match="give --bar LENGTH"):
        g2cffi.read(file("Part,Length,Qty / Rail,700,2"), sheets="2000x1000")


def test_a_board_that_lacks_its_width_is_not_cut_from_bars(file):
    text = "Part,Length,Width,Qty,Material / Side,700,,2,Plywood / Top,500,300,1,Plywood"
    with pytest.raises(InputError, match=':2: column "Width": the cell is empty'):
        g2cffi.read(file(text), sheets="2000x1000", bars=[3000])


def test_sections_are_kept_apart_however_they_are_spelled(file):
    text = "Length,Qty,Profile / 900,1,40 x 20 / 900,1,20×40 mm / 900,1,40x40 / 900,1,Ø12"
    problem = g2cffi.read(file(text), bars=[3000])
    assert [i.material for i in problem.items] == ["40x20", "40x20", "40x40", "Ø12"]
    assert g2cffi.solve(problem).value == 3


MIXED = (
    "Part,Length,Width,Thickness,Qty,Type,Material / Side,700,500,18,2,Sheet Goods,Ply / "
    "Rail,1100,40,20,2,Dimensional,Pine / Stud,600,20,40,1,Dimensional,Pine / "
    "Leg,700,40,40,1,Dimensional,Pine / Top,900,90,22,1,Solid Wood,Ash"
)


def test_panels_and_battens_in_one_plan(file, tmp_path):
    problem = g2cffi.read(file(MIXED), sheets="2000x1000", bars=[3000], kerf=3, trim=10, stages=2)
    plan = g2cffi.solve(problem)
    assert plan.status == "optimal"
    assert [sorted(p.type for p in s.placements) for s in plan.sheets] == [[0, 0], [1, 1, 2], [3]]
    for name in ("json", "csv", "svg", "pdf", "dxf", "gp"):
        g2cffi.write(plan, tmp_path / f"plan.{name}")
    g2cffi.check(problem, g2cffi.read_solution(tmp_path / "plan.json", problem))
    paper = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert all(
        text in paper for text in ("bar of 3000", "Pine 40 x 20", "Bar 2: 3000", "Sheet 1 of 1")
    )

    g2cffi.write(plan, tmp_path / "offcuts.csv", offcuts=True)
    stock = g2cffi.read(file(MIXED), stock_file=tmp_path / "offcuts.csv").stock
    assert [(s.width, s.section, s.thickness) for s in stock if s.linear] == [(2277, 40, 40)]


def test_a_stock_list_of_lengths(file):
    stock = file("Length,Qty,Cost / 3000,1,5 / 2000,,4", "stock.csv")
    problem = g2cffi.read(file("Length,Qty / 1400,3"), stock_file=stock)
    assert g2cffi.solve(problem).value == 9


def test_another_programs_plan_for_bars_needs_no_heights(file):
    problem = g2cffi.read(file("Length,Qty / 400,2"), bars=[1000], kerf=5)
    for second, is_valid in ((405, True), (404, False)):
        pieces = [{"type": 0, "x": x, "width": 400} for x in (0, second)]
        plan = file(json.dumps({"sheets": [{"width": 1000, "placements": pieces}]}), "plan.json")
        if is_valid:
            g2cffi.check(problem, g2cffi.read_solution(plan, problem))
        else:
            with pytest.raises(g2cffi.CheckError, match="closer than the kerf"):
                g2cffi.check(problem, g2cffi.read_solution(plan, problem))


@pytest.mark.parametrize(
    ("text", "counts"),
    [("3 / 100 / 50 2 / 30 1 / 20 4", [2, 1, 4]), ("3 / 100 / 50 / 30 / 20", [1] * 3)],
)
def test_bpplib(file, text, counts):
    problem = g2cffi.read(file(text, "bars.txt"))
    assert [(i.width, i.count) for i in problem.items] == list(
        zip((50, 30, 20), counts, strict=True)
    )
    assert (problem.kind, problem.stock[0].width, problem.stock[0].linear) == ("bpp", 100, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 / 100 / 50 / 30", ":5: the file ends"),
        ("1 / 100 / 50 / 30", ":4: more item rows"),
        ("3 / 100 / 50 1 / 30 / 20 1", ":4: expected an item's length and count"),
        ("1 / 0 / 50", ":2: the bar's width must be above 0"),
    ],
)
def test_bad_bpplib(file, text, message):
    with pytest.raises(InputError, match=message):
        g2cffi.read(file(text, "bars.txt"))


def test_a_2bp_file_without_remarks_is_no_file_of_bars(file):
    problem = g2cffi.read(file("12 / 2 / 1 1 / 10 20 / 3 4 / 5 6", "class.txt"))
    assert [(i.width, i.height) for i in problem.items] == [(4, 3), (6, 5)]


def test_packingsolver_onedimensional(file):
    file("ID,X,COPIES,WEIGHT,NESTING_LENGTH / 0,60,3,2,0 / 1,40,2,1,0", "items.csv")
    file("NAME,VALUE / objective,bin-packing", "parameters.csv")
    folder = file("ID,X,COPIES,MAXIMUM_WEIGHT / 0,100,9,inf", "bins.csv").parent
    assert g2cffi.solve(g2cffi.read(folder)).value == 3
    file("ID,X,COPIES,MAXIMUM_WEIGHT / 0,100,9,2", "bins.csv")
    with pytest.raises(InputError, match='"MAXIMUM_WEIGHT": this limit is not supported'):
        g2cffi.read(folder)


@pytest.mark.parametrize(
    ("objective", "size", "value", "left"),
    [("open-dimension-x", "99,10", 12, 0), ("ODY", "12,99", 10, 0), ("ODX", "11,10", 6, 2)],
)
def test_packingsolver_open_dimension_stays_within_its_bin(file, objective, size, value, left):
    file("WIDTH,HEIGHT,COPIES,ORIENTED / 6,5,4,1", "items.csv")
    file(f"NAME,VALUE / objective,{objective}", "parameters.csv")
    problem = g2cffi.read(file(f"WIDTH,HEIGHT / {size}", "bins.csv").parent)
    plan = g2cffi.solve(problem)
    g2cffi.check(problem, plan)
    assert (plan.kind, plan.value, sum(u.count for u in plan.unplaced)) == ("spp", value, left)


def test_a_strip_in_ins2d(file):
    problem = g2cffi.read(file("1 / 10 -1 / 1 5 3 4 0 0", "strip.ins2D"))
    assert g2cffi.solve(problem).value == 6


def test_a_long_roll_takes_several_pages_with_each_part_listed_once(file, tmp_path):
    problem = g2cffi.read(file("Part,Length,Width,Qty / Drape,900,1000,12"), roll=1000, kerf=2)
    plan = g2cffi.solve(problem)
    assert (plan.value, plan.sheets[0].width, plan.sheets[0].height) == (10822, 10822, 1000)
    g2cffi.write(plan, tmp_path / "plan.svg")
    paper = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert paper.count("Roll 1, from") > 3 and paper.count("A  Drape") == 12
    assert "Roll 1, from 0 to 902" in paper or "Roll 1, from 0 to 1804" in paper


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"roll": 100, "sheets": "5x5"}, "only stock"),
        ({"roll": 100, "kind": "kp"}, "is for --problem spp"),
        ({"roll": "100x5"}, "expected the roll's width"),
        ({"bars": ["100x5"]}, "expected LENGTH"),
        ({"bars": ["0"]}, "above 0"),
    ],
)
def test_bad_options(file, options, message):
    with pytest.raises(InputError, match=message):
        g2cffi.read(file("Length,Width / 5,5"), **options)
