import csv
from fractions import Fraction

import g2cffi
from g2cffi import Item, Job, Prices, Problem, Stock


def quoted(items, stock, prices):
    problem = Problem(items, stock, kind="bpp", unit="mm")
    return Job(problem, prices=prices).planned(g2cffi.solve(problem, threads=1))


def test_each_line_worked_by_hand():
    items = [
        Item(1500, 1000, material="Oak", edges=("ABS", "ABS", "", "")),
        Item(1000, 500, material="Ash"),
    ]
    stock = [
        Stock(2000, 1000, None, 80, material="Oak"),
        Stock(2000, 1000, None, 60, material="Ash"),
        Stock(1000, 500, 1, material="Ash", offcut=True, id=7),
    ]
    found = g2cffi.quote(quoted(items, stock, Prices(2, None, {"abs": "0.505"}, True)))
    assert [(line.material, line.kind, line.amount) for line in found.lines] == [
        ("Oak", "boards", 80),
        ("Oak", "credit", -20),
        ("Oak", "tape", Fraction("1.52")),
        ("Oak", "cutting", 2),
        ("Ash", "offcuts", 15),
        ("Ash", "cutting", 0),
    ]
    assert (found.total, found.unpriced) == (Fraction("78.52"), 0)


def test_an_area_is_never_printed_as_money(cli, file, tmp_path):
    words = [file("Length,Width\n600,400\n"), "--sheet", "2440x1220", "--sheet", "2800x2070"]
    report = cli(*words, "--quote", "quote.txt").stdout
    quote = (tmp_path / "quote.txt").read_text()
    assert "2976800" not in report + quote and "nothing has a price" in quote


def test_names_stay_text_in_a_quote(tmp_path):
    item = Item(5, 5, material="=A1", edges=("@x", "", "", ""))
    g2cffi.write(quoted([item], (9, 9, 1, 3), Prices()), tmp_path / "quote.csv", quote=True)
    _, *rows = csv.reader((tmp_path / "quote.csv").read_text("utf-8-sig").splitlines())
    assert [row[0] for row in rows[:-1]] == ["'=A1"] * 3 and rows[1][2] == "'@x"
    assert rows[-1][2:] == ["of the lines with a price", "", "", "", "3.00"]
