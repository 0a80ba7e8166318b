"""Stock and cutting rules from options, from a stock list and from PackingSolver's files."""

from fractions import Fraction

import pytest

from g2cffi import InputError, Item, Problem, Stock
from g2cffi.readers import Wishes, read_job

IN_MM = "length,width,qty\n600 mm,400 mm,2\n"
BARE = "length,width,qty\n600,400,2\n"


@pytest.mark.parametrize(
    ("option", "stock"),
    [
        ("2440x1220", Stock(2440, 1220)),
        ("2440 X 1220:3", Stock(2440, 1220, 3)),
        ("244x122cm::19.5", Stock(2440, 1220, None, "19.5")),
        ("8x4ft", Stock("2438.4", "1219.2")),
        ('96"×48":0', Stock("2438.4", "1219.2", 0)),
    ],
)
def test_sheet(job, option, stock):
    assert job(IN_MM, sheets=(option,)).problem.stock == (stock,)


def test_kerf_and_trim_take_units(job):
    problem = job(IN_MM, kerf='1/8"', trim="1cm,0,5,2.5").problem
    assert (problem.kerf, problem.trim) == (Fraction("3.175"), (10, 0, 5, Fraction(5, 2)))
    assert job(IN_MM, trim="7").problem.trim == (7, 7, 7, 7)


def test_bare_numbers_take_the_unit_of_the_options_with_a_notice(job, refusal):
    read = job(BARE, sheets=("2440x1220mm",))
    assert read.problem.unit == "mm" and "taken as mm" in read.notices[0]
    assert "--unit" in refusal(BARE, sheets=("2440x1220",), kerf="1/8in")
    assert job(BARE, sheets=("2440x1220",), kerf="1/8in", unit="mm").problem.kerf == Fraction(
        "3.175"
    )


@pytest.mark.parametrize(
    ("wishes", "cause"),
    [
        ({"sheets": ("2440",)}, "WIDTHxHEIGHT"),
        ({"sheets": ("0x5",)}, "above 0"),
        ({"sheets": ("5x5:1.5",)}, "whole number"),
        ({"kerf": "-1"}, "kerf must be at least 0"),
        ({"kerf": "thin"}, "--kerf"),
        ({"trim": "1,2,3"}, "LEFT,RIGHT,BOTTOM,TOP"),
        ({"trim": "10,20"}, "ambiguous"),
        ({"unit": "furlong"}, "unit must be"),
        ({"exact_stages": True}, "need a limit"),
    ],
)
def test_wrong_options(refusal, wishes, cause):
    assert cause in refusal(IN_MM, **wishes)


def test_stock_from_a_file(job, file):
    stock = file(
        "Length;Width;Qty;Price;Material\n244 cm;122 cm;;19,50 €;Oak\n1 m;50 cm;2;0;\n", "stock.csv"
    )
    assert job(IN_MM, stock_file=str(stock)).problem.stock == (
        Stock(2440, 1220, None, "19.5", material="Oak"),
        Stock(1000, 500, 2, 0),
    )


def test_a_stock_list_with_gaps(job, refusal, file):
    stock = file("length,width,cost\n900,900,30\n800,800,\n", "stock.csv")
    assert "stock.csv:3: it has no cost" in job(BARE, stock_file=str(stock)).notices[0]
    assert "no rows" in refusal(BARE, stock_file=str(file("length,width\n", "stock.csv")))


@pytest.fixture
def folder(file):
    def read(parameters="NAME,VALUE\n", bins="ID,WIDTH,HEIGHT\n0,100,80\n"):
        file("ID,WIDTH,HEIGHT,ORIENTED\n0,40,30,1\n1,60,50,0\n", "ps/items.csv")
        file(parameters, "ps/parameters.csv")
        return read_job(str(file(bins, "ps/bins.csv").parent), Wishes())

    return read


def test_packingsolver_files(folder):
    read = folder(
        "NAME,VALUE\nobjective,knapsack\nnumber_of_stages,3\ncut_type,exact\ncut_thickness,2\n",
        "ID,WIDTH,HEIGHT,COPIES,LEFT_TRIM,RIGHT_TRIP\n0,100,80,4,5,6\n",
    )
    items = [Item(40, 30, rotate=False, name="0"), Item(60, 50, rotate=True, name="1")]
    assert read.problem == Problem(
        items, Stock(100, 80, 4), kerf=2, trim=(5, 0, 0, 0), stages=3, exact_stages=True
    )
    assert "RIGHT_TRIP" in " ".join(read.notices)
    assert folder().problem.stock == (Stock(100, 80, 1),)


def test_packingsolver_files_from_a_spreadsheet(folder):
    problem = folder("Value\tName\n2\tCut thickness\n", "Width;Height;Top trim\n100;80;3\n").problem
    assert (problem.kerf, problem.trim) == (2, (0, 0, 0, 3))
    with pytest.raises(InputError, match="NAME and VALUE"):
        folder("cut_thickness\n2\n")


def test_packingsolver_constraints_are_refused_by_name(folder, file):
    with pytest.raises(InputError, match=r"parameters\.csv:2: .*minimum_waste_length"):
        folder("NAME,VALUE\nminimum_waste_length,20\n")
    file("ID,BIN,X,Y,WIDTH,HEIGHT\n0,0,1,1,2,2\n", "ps/defects.csv")
    with pytest.raises(InputError, match="defects are not supported"):
        folder()
