"""Several orders on the same boards."""

import csv
import json
import random
from fractions import Fraction

import pytest

import g2cffi
from g2cffi import Item, Job, Prices, Problem, Stock
from g2cffi.writers.quotes import cents

SMITH = """Name,Length (mm),Width (mm),Qty,Cabinet,Grain match
Front,500,200,2,B1,a
Side,700,500,2,B1,
"""
JONES = "Name;Length (cm);Width (cm);Qty;Grain match\nFront;40;30;2;a\n"
SHEET = ["--sheet", "2440x1220::50"]


@pytest.fixture
def lists(file):
    return file(SMITH, "smith.csv"), file(JONES, "jones.csv")


def test_every_output_says_whose_a_part_is(cli, lists, tmp_path):
    files = ["-o", "a.svg", "-o", "a.csv", "-o", "a.ptx", "-o", "a.dxf", "--labels", "b.svg"]
    plan = json.loads(cli(*lists, *SHEET, *files, "--quote", "q.txt", "--format", "json").stdout)
    (sheet,) = plan["sheets"]
    assert {(p["order"], p["width"]) for p in sheet["placements"]} == {
        ("smith", 500),
        ("smith", 700),
        ("jones", 400),
    }
    for name in (*files[1::2], "q.txt"):
        text = (tmp_path / name).read_text()
        assert "smith" in text and "jones" in text, name


def test_one_order_is_revised(cli, lists, file):
    cli(*lists, *SHEET, "-o", "job.g2job")
    other = file(JONES.replace(";2;", ";3;").replace("(cm)", "(mm)"), "new.csv")
    assert "say which one" in cli("job", "job.g2job", "revise", other, status=2).stderr
    mixed = file("Order,Length,Width\nsmith,500,400\njones,400,300\n", "mixed.csv")
    assert (
        "another order"
        in cli("job", "job.g2job", "revise", mixed, "--order", "jones", status=2).stderr
    )
    told = cli("job", "job.g2job", "revise", other, "--order", "Jones").stdout
    assert "smith (4 parts)" in told and "jones (3 parts)" in told
    assert "jones (2 parts)" in cli("job", "job.g2job", "revise", lists[1]).stdout


@pytest.mark.parametrize("others", [0, 1])
def test_what_a_list_leaves_out_is_counted_once(cli, lists, file, others):
    own = file("Length (mm),Width (mm),Qty,Enabled\n500,400,1,yes\n300,200,3,no\n", "own.csv")
    cli(own, *lists[:others], *SHEET, "-o", "job.g2job")
    for _ in range(2):
        assert "with 3 parts left out" in cli("job", "job.g2job", "revise", own).stdout


def test_a_customer_and_a_cabinet_are_both_kept(file):
    job = g2cffi.open_job(file("Customer,Cabinet,Name,Length,Width\nSmith,B1,Side,700,500\n"))
    assert (job.problem.items[0].order, job.remarks[0].cabinet) == ("Smith", "B1")


def test_lists_that_cannot_be_joined(lists, file):
    with pytest.raises(g2cffi.InputError, match="given twice"):
        g2cffi.read([lists[0], lists[0]])
    with pytest.raises(g2cffi.InputError, match="give --unit"):
        g2cffi.read([file("Length,Width\n500,400\n"), lists[0]])


def random_job(rng):
    def item():
        size = rng.randint(100, 900), rng.randint(100, 500), rng.randint(1, 4)
        own = {"order": rng.choice("ABC"), "material": rng.choice(["Oak", "Ash"])}
        return Item(*size, **own, edges=(rng.choice(["", "ABS"]), "", "", ""))

    items = [item() for _ in range(8)]
    stock = [Stock(2000, 1000, None, "57.333"), Stock(900, 700, 1, offcut=True)]
    problem = Problem(items, stock, kind="bpp", unit=rng.choice(["mm", "in"]))
    prices = Prices("0.125", "0.333", {"": "0.77"}, rng.random() < 0.5, 61)
    return Job(problem, prices=prices).planned(
        g2cffi.solve(problem, threads=1, work_limit=10**6, polish=0)
    )


@pytest.mark.parametrize("seed", range(8))
def test_lines_multiply_out_and_shares_add_up(seed, tmp_path):
    job = random_job(random.Random(seed))
    orders = {item.order for item in job.problem.items}
    assert sum(g2cffi.quote(job, order).total for order in orders) == g2cffi.quote(job).total
    for order in (None, *orders):
        g2cffi.write(job, tmp_path / "q.csv", quote=True, order=order)
        *rows, total = csv.DictReader((tmp_path / "q.csv").read_text("utf-8-sig").splitlines())
        lines = [
            [Fraction(row[n]) for n in ("quantity", "price", "amount")]
            for row in rows
            if row["quantity"]
        ]
        assert all(cents(quantity * price) == amount for quantity, price, amount in lines)
        assert sum(line[2] for line in lines) == Fraction(total["amount"])


def test_a_sheet_is_shared_by_area_however_an_order_is_spelt():
    items = [Item(20, 10, order="Ames"), Item(10, 10, order="Bell"), Item(10, 10, order="AMES ")]
    problem = Problem(items, (50, 50, 1, 10), kind="bpp")
    job = Job(problem).planned(g2cffi.solve(problem))
    assert [g2cffi.quote(job, order).total for order in ("ames", "Bell")] == [7.5, 2.5]
