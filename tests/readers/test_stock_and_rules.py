"""Stock and cutting rules from options, from a stock list and from PackingSolver's files."""

from fractions import Fraction

import pytest

from g2cffi import Stock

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
    ("read_options", "cause"),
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
def test_wrong_options(refusal, read_options, cause):
    assert cause in refusal(IN_MM, **read_options)


def test_stock_from_a_file(job, file):
    stock = file(
        "Length;Width;Qty;Price;Material\n244 cm;122 cm;;19,50 €;Oak\n1 m;50 cm;2;0;\n", "stock.csv"
    )
    assert job(IN_MM, stock_files=(str(stock),)).problem.stock == (
        Stock(2440, 1220, None, "19.5", material="Oak"),
        Stock(1000, 500, 2, 0),
    )


def test_a_stock_list_with_gaps(job, refusal, file):
    stock = file("length,width,cost\n900,900,30\n800,800,\n", "stock.csv")
    assert "800 x 800 has no price" in job(BARE, stock_files=(str(stock),)).notices[0]
    assert "no rows" in refusal(BARE, stock_files=(str(file("length,width\n", "stock.csv")),))
