"""PackingSolver's files, .ins2D and JSON keep their meaning, or are refused for the true cause."""

import json
from dataclasses import replace

import pytest
from samples import read_options_of

import g2cffi
from g2cffi import InputError, Item, Plant, Problem, Stock
from g2cffi.readers import ReadOptions, read_job

ITEMS = "ID,WIDTH,HEIGHT,ORIENTED\n0,40,30,1\n1,60,50,0\n"
BINS = "ID,WIDTH,HEIGHT\n0,100,80\n"
PLAIN = Problem(
    [Item(40, 30, rotate=False, name="0"), Item(60, 50, rotate=True, name="1")],
    Stock(100, 80, 1),
    kind="bpp",
    stages=3,
    first_cut="vertical",
)
FREE = {"stages": None, "first_cut": "any"}


@pytest.fixture
def folder(file):
    def read(parameters="", items=ITEMS, bins=BINS, **read_options):
        file(items, "ps/items.csv")
        file("NAME,VALUE\n" + parameters.replace(" ", "\n"), "ps/parameters.csv")
        return read_job(str(file(bins, "ps/bins.csv").parent), read_options_of(**read_options))

    return read


@pytest.mark.parametrize(
    ("parameters", "rules"),
    [
        ("", {}),
        ("objective,KP cut_thickness,2", {"kind": "kp", "kerf": 2}),
        ("objective,BinPackingWithLeftovers cut_type,NonExact", {}),
        ("objective,VBPP cut_type,Exact", {"exact_stages": True}),
        ("number_of_stages,2 first_stage_orientation,Any", {"stages": 2, "first_cut": "any"}),
        ("number_of_stages,u", FREE),
        ("number_of_stages,180 cut_type,roadef2018", FREE),
        ("number_of_stages,unlimited number_of_stages,2", {**FREE, "stages": 2, "exact_stages": 1}),
        ("minimum_waste_length,1 cut_through_defects,1 waste_cost,3 cuts_fixed_cost_1,2", {}),
        ("min1cut,30 max1Cut,100 maximum_number_2_cuts,-1", {}),
        ("min_waste,15 max1cut,70", {"plant": Plant(min_waste=15, first_strips=(None, 70))}),
        ("minimum_distance_2_cuts,45", {"plant": Plant(second_strips=(45, None))}),
        ("maximum_number_2_cuts,2", {"plant": Plant(max_second_cuts=2)}),
        ("cut_type,roadef2018", {"plant": Plant(last_cut_parts_two=True)}),
        ("cut_type,homogenous", {"plant": Plant(one_row_per_strip=True), "exact_stages": True}),
    ],
)
def test_parameters_and_their_defaults(folder, parameters, rules):
    assert folder(parameters).problem == replace(PLAIN, **rules)


def test_what_packingsolver_writes_itself(file):
    header = "ID,WIDTH,HEIGHT,PROFIT,COPIES,COPIES_MIN,ORIENTED,STACK_ID\n"
    file(header + "0,40,30,-1,3,3,1,0\n1,60,50,3.125e+08,1,1,0,1\n", "a_items.csv")
    bins = file(
        "ID,WIDTH,HEIGHT,COST,COPIES,TOP_TRIM,TOP_TRIM_TYPE\n0,99,80,-1,-1,3,S\n", "a_bins.csv"
    )
    for name in ("a_items.csv", "a_bins.csv", "a"):
        problem = read_job(str(bins.with_name(name)), ReadOptions()).problem
        assert [(i.count, i.profit) for i in problem.items] == [(3, 1200), (1, 312500000)]
        assert (problem.stock, problem.trim) == ((Stock(99, 80),), (0, 0, 0, 3))


def test_what_it_ignores_gets_a_notice(folder):
    read = folder("cut_thikness,3", bins="WIDTH;Height;RIGHT_TRIP\n100;80;6\n")
    assert read.problem == PLAIN
    assert all(name in " ".join(read.notices) for name in ("RIGHT_TRIP", "cut_thikness"))


def test_only_variable_sized_bin_packing_heeds_costs(folder):
    bins = "WIDTH,HEIGHT,COST,COPIES\n100,80,90,2\n60,50,1,9\n"
    assert folder("objective,BPP", bins=bins).problem.stock == (Stock(100, 80, 2),)
    by_cost = folder("objective,VBPP", bins=bins).problem.stock
    assert by_cost == (Stock(100, 80, 2, 90), Stock(60, 50, 9, 1))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"kind": "kp", "bins": BINS + "1,90,80\n"}, "several bins"),
        ({"parameters": "objective,BPPCC"}, r"parameters\.csv:2: .*BPPCC"),
        ({"parameters": "min1cut,80 max1cut,70"}, r"parameters\.csv:3: .*above their most"),
        ({"parameters": "maximum_number_1_cuts,0"}, r"parameters\.csv:2: .*above 0"),
        ({"parameters": "number_of_stages,2 max2cut,50"}, "max2cut.*with 2 stages"),
        ({"items": "WIDTH,HEIGHT,STACK_ID\n4,3,0\n5,3,-1\n"}, "or none"),
        ({"items": "WIDTH,HEIGHT,COPIES,COPIES_MIN,STACK_ID\n4,3,5,2,0\n"}, "COPIES_MIN"),
        ({"items": "WIDTH,HEIGHT,COPIES_MIN\n4,3,1\n", "kind": "kp"}, "COPIES_MIN"),
        ({"items": "WIDTH,HEIGHT,QTY\n4,3,5\n"}, "call it COPIES"),
        ({"bins": "WIDTH,HEIGHT,COPIES,COPIES_MIN\n99,80,5,2\n"}, "must be used"),
        ({"bins": "WIDTH,HEIGHT,TOP_TRIM\n99,80,5\n99,80,2\n"}, r"bins\.csv:3: trims that differ"),
    ],
)
def test_the_true_obstacle_is_named(folder, files, cause):
    with pytest.raises(InputError, match=cause):
        folder(**files)


def test_defects_stacks_soft_trims_and_the_order_of_bins(folder, file):
    items = "WIDTH,HEIGHT,STACK_ID\n4,3,0\n5,3,0\n6,3,1\n"
    bins = "WIDTH,HEIGHT,COPIES,LEFT_TRIM,TOP_TRIM\n50,40,-1,2,2\n60,40,2,2,2\n"
    file("ID,BIN,X,Y,WIDTH,HEIGHT\n0,0,1,1,2,2\n", "ps/defects.csv")
    problem = folder("objective,BPP min_waste,3", items, bins).problem
    assert [item.stack for item in problem.items] == ["0", "0", ""]
    assert problem.stock == (Stock(50, 40, 3, 1, defects=[(1, 1, 2, 2)]), Stock(60, 40, 2, 1))
    assert problem.plant == Plant(True, 3, soft_trims=["top"], stock_in_order=True)
    assert folder("objective,VBPP cut_through_defects,1", items, bins).problem.plant == Plant()
    assert folder("objective,knapsack", items, bins).problem.kind == "mkp"
    file("ID,BIN,X,Y,WIDTH,HEIGHT\n0,1,59,1,2,2\n", "ps/defects.csv")
    assert folder("", items, bins).problem.stock[1].defects == ((59, 1, 1, 2),)
    file("ID,BIN,X,Y,WIDTH,HEIGHT\n0,1,60,1,2,2\n", "ps/defects.csv")
    with pytest.raises(InputError, match=r"defects\.csv:2: the defect 60 1 2 2 is not within"):
        folder("", items, bins)


def test_ins2d(job, refusal):
    knapsack = "2\n10 8\n1 4 3 0 2 15\n2 6 5 1 1 40\n"
    assert job(knapsack).problem == Problem([(4, 3, 2, 15), (6, 5, 1, 40)], (10, 8))
    assert job("1\n10 8\n1 4 3 7 0 0\n").problem == Problem([(4, 3, 7)], (10, 8), kind="bpp")
    assert "least demand" in refusal("1\n10 8\n1 4 3 1 2 15\n")
    assert job("1\n10 8\n1 4 3 3 5 15\n", kind="bpp").problem.items[0].count == 3


def test_a_range_of_demands_from_zero(job, refusal):
    def dataset(least):
        items = [{"Length": 4, "Height": 3, "Demand": least, "DemandMax": 5, "Value": 7}]
        return json.dumps({"Objects": [{"Length": 9, "Height": 8}], "Items": items})

    assert job(dataset(0)).problem.items == (Item(4, 3, 5, 7),)
    assert "DemandMax" in refusal(dataset(1))


def test_json_of_other_programs(job, refusal):
    items = {"lid": {"width": 4, "height": 3, "can_rotate": True}}
    opcut = {"cut_width": 0.5, "panels": {"p": {"width": 9, "height": 8}}, "items": items}
    assert job(json.dumps(opcut)).problem == Problem(
        [Item(4, 3, rotate=True, name="lid")], (9, 8, 1), kind="bpp", kerf="0.5"
    )
    box = {"units": "cm", "length": "60.5", "width": "20", "height": "1.8"}
    problem = job(json.dumps([{"count": 2, "dimensions": box, "names": ["a", "b"]}])).problem
    assert (problem.items, problem.unit) == (
        (Item("60.5", 20, 2, name="a, b", thickness=1.8),),
        "cm",
    )
    assert "PackingSolver's JSON" in refusal('{"item_types": [], "bin_types": []}')
    assert "is a plan" in refusal('{"sheets": [], "unplaced": []}')


def test_as_many_copies_as_fit(file):
    file("WIDTH,HEIGHT\n100,80\n", "bins.csv")
    file("NAME,VALUE\nobjective,knapsack\n", "parameters.csv")
    items = file("WIDTH,HEIGHT,COPIES\n10,20,-1\n", "items.csv")
    assert read_job(str(items), ReadOptions()).problem.items[0].count == 40
    with pytest.raises(InputError, match="only for a knapsack"):
        read_job(str(items), ReadOptions(kind="bpp"))


def test_a_negative_nesting_length_on_all_rows_is_a_kerf(file):
    file("X,COPIES\n100,-1\n", "bins.csv")
    items = file("X,NESTING_LENGTH\n30,-3\n20,-3\n", "items.csv")
    assert read_job(str(items), ReadOptions()).problem.kerf == 3
    with pytest.raises(InputError, match="differ"):
        read_job(str(file("X,NESTING_LENGTH\n30,-3\n20,-2\n", "items.csv")), ReadOptions())


@pytest.mark.parametrize(("width", "placed"), [(72, 3), (71, 2)])
def test_an_open_dimension_ends_before_the_far_trim(file, width, placed):
    """As PackingSolver 0.1.1412 gives it, with hard trims and with soft ones."""
    file(f"WIDTH,HEIGHT,LEFT_TRIM,RIGHT_TRIM\n{width},30,5,7\n", "bins.csv")
    file("NAME,VALUE\nobjective,open-dimension-x\n", "parameters.csv")
    items = file("WIDTH,HEIGHT,COPIES,ORIENTED\n20,30,3,1\n", "items.csv")
    assert g2cffi.solve(read_job(str(items), ReadOptions()).problem).value == 5 + 20 * placed


def test_a_strip_may_begin_with_waste_to_clear_two_soft_trims(folder):
    headings = (
        "WIDTH,HEIGHT,LEFT_TRIM,LEFT_TRIM_TYPE,BOTTOM_TRIM,BOTTOM_TRIM_TYPE,RIGHT_TRIM,TOP_TRIM"
    )
    rules = "objective,knapsack number_of_stages,2 cut_type,exact min_waste,3 min1cut,14"
    job = folder(rules, "WIDTH,HEIGHT,COPIES\n14,12,4\n", f"{headings}\n38,38,2,soft,1,soft,1,4\n")
    g2cffi.check(job.problem, plan := g2cffi.solve(job.problem))
    assert plan.value == 672


def test_equal_rows_may_share_a_homogenous_strip(folder):
    items = "WIDTH,HEIGHT,COPIES\n8,12,2\n27,16,1\n20,13,2\n8,12,2\n"
    bins = "WIDTH,HEIGHT,BOTTOM_TRIM,TOP_TRIM,TOP_TRIM_TYPE\n38,38,4,2,hard\n"
    rules = "objective,knapsack number_of_stages,2 cut_type,homogenous min_waste,6"
    problem = folder(f"{rules} first_stage_orientation,horizontal", items, bins).problem
    g2cffi.check(problem, plan := g2cffi.solve(problem))
    assert plan.value == 904
