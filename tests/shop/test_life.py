"""A job after its first plan, on the command line and in Python."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest
from pypdf import PdfReader

import g2cffi
from g2cffi import BookingError, InputError, Item, Job, Plant, Problem, Shop, Stock

QUICK = {"threads": 1, "work_limit": 10**7}
KITCHEN = ["--sheet", "2440x1220", "--kerf", "3.2", "--trim", "10"]


def sheets_in(cli, name="job.g2job"):
    return {s["number"]: s for s in json.loads(cli(name, "--format", "json").stdout)["sheets"]}


def codes_in(sheets):
    return {(p["name"], p["code"]) for sheet in sheets.values() for p in sheet["placements"]}


def job_of(*items, stock=((1000, 1000),), **rules):
    problem = Problem(items, stock, kind="bpp", unit="mm", **rules)
    return Job(problem, "job").planned(g2cffi.solve(problem, **QUICK))


def listed(job, *items):
    return replace(job.problem, items=items)


def made(job):
    items = job.problem.items
    return Counter(items[p.type].name for sheet in job.plan.sheets for p in sheet.placements)


@pytest.mark.parametrize("half", ["1-8", "10-17"])
@pytest.mark.slow
def test_two_doors_change_in_the_half_sawn_kitchen(cli, file, instances, half):
    cli(instances / "kitchen.csv", *KITCHEN, "-o", "job.g2job")
    cli("job", "job.g2job", "sawn", half)
    before, text = sheets_in(cli), (instances / "kitchen.csv").read_text()
    doors = [line for line in text.splitlines() if "door" in line and line.endswith(",1,no")][:2]
    for line in doors:
        name, length, rest = line.split(",", 2)
        text = text.replace(line, f"{name},{float(length) + 20},{rest}")
    told = cli("job", "job.g2job", "revise", file(text)).stdout
    after = sheets_in(cli)
    altered = [number for number in before if before[number] != after.get(number)]
    assert len(altered) <= 3 and not any(before[number]["sawn"] for number in altered)
    assert (
        min(after.keys() - before.keys()) == len(before) + 1
        and "Print the paper and labels of sheet" in told
    )
    changed = {line.split(",")[0] for line in doors}
    assert {name for name, _ in codes_in(before) ^ codes_in(after)} <= changed
    assert "for what was left to cut" in told
    assert "Nothing has changed" in cli("job", "job.g2job", "revise", file(text)).stdout
    assert "Revision 2" in cli("job", "job.g2job", "history").stdout


def test_a_remake_takes_the_jobs_own_offcut_and_books_it(cli, file, shop, tmp_path):
    parts = file("Name,Length (mm),Width (mm),Material\nTop,1000,1000,Oak\nDoor,400,300,Oak\n")
    cli(parts, "--shop", "shop.db", "-o", "job.g2job")
    assert "Offcut 2" in cli("job", "job.g2job", "sawn", "1", "--shop", "shop.db").stdout
    code = dict(codes_in(sheets_in(cli)))["Door"]
    words = ["--shop", "shop.db", "-o", "new.pdf", "--only", "new"]
    cli("job", "job.g2job", "remake", code, *words)
    assert sheets_in(cli)[2]["left_by"] == 1
    pages = [page.extract_text() for page in PdfReader(tmp_path / "new.pdf").pages]
    assert len(pages) == 2 and "Sheet 2, offcut" in pages[1] and "job, revision 2, 20" in pages[1]
    cli("job", "job.g2job", "sawn", "2", "--shop", "shop.db")
    assert shop.stock()[0].count == 1 and [one.sheets for one in shop.bookings()] == [(2,), (1,)]
    (tmp_path / "job.g2job").unlink()
    assert "sheet 2" in cli("shop", "shop.db", "bookings").stdout
    assert "in booking 2" in cli("shop", "shop.db", "undo", "--booking", "1", status=1).stderr
    for number in (2, 1):
        cli("shop", "shop.db", "undo", "--booking", number)
    assert [row.count for row in shop.stock()] == [2]


def test_an_own_offcut_is_booked_with_the_sheet_that_has_left_it(shop, planned):
    job = g2cffi.remake(g2cffi.mark_sawn(planned(shop, (600, 1000)), [1]), 0, **QUICK)
    g2cffi.mark_sawn(job, [2], shop=shop)
    assert [(row.width, row.count) for row in shop.stock()] == [(2000, 1), (800, 1)]
    shop.undo(job)
    assert [row.count for row in shop.stock()] == [2]


def test_a_sheet_is_planned_again_only_where_that_saves_stock():
    job = job_of(
        Item(1000, 600, 1, name="A"), Item(1000, 1000, 1, name="B"), Item(1000, 900, name="C")
    )
    number_of = {job.problem.items[s.placements[0].type].name: n for n, s in job.sheets.items()}
    more = g2cffi.revise(job, listed(job, *job.problem.items, Item(1000, 300, name="D")), **QUICK)
    assert more.revisions[-1][4:6] == ((4,), (number_of["A"],)) and more.plan.status == "optimal"
    more = g2cffi.revise(job, listed(job, *job.problem.items, Item(1000, 500, name="D")), **QUICK)
    assert more.revisions[-1][4:6] == ((4,), ())


def test_a_kept_sheet_does_not_make_a_plan_optimal():
    job = job_of(
        *(Item(1000, side, name=str(side)) for side in (990, 980, 970, 400, 410, 420, 430))
    )
    lonely = [sheet.placements[0].type for sheet in job.plan.sheets]
    fewer = [item for row, item in enumerate(job.problem.items) if row in lonely]
    found = g2cffi.revise(job, listed(job, *fewer), **QUICK).plan
    best = g2cffi.solve(listed(job, *fewer), **QUICK)
    assert found.bound <= best.value <= found.value
    assert (found.status == "optimal") == (found.value == best.value)


def test_parts_that_are_sawn_and_no_longer_wanted_go_to_the_rack_once(shop, planned):
    job = g2cffi.mark_sawn(planned(shop, (1000, 1000, 2)), "1", shop=shop)
    wanted = replace(job.problem.items[0], count=1)
    job = g2cffi.revise(job, listed(job, wanted), shop=shop, **QUICK)
    assert job.spare == {0: 1}
    assert not g2cffi.remake(job, 0, **QUICK).revisions[-1].added, "the spare one stands in"
    g2cffi.rack_spares(job, shop)
    job = g2cffi.rack_spares(job, shop)
    assert [(row.width, row.offcut) for row in shop.stock()] == [(2000, False), (1000, True)]
    job = g2cffi.revise(job, listed(job, replace(wanted, count=2)), shop=shop, **QUICK)
    assert job.problem.stock[job.sheets[2].stock].offcut


def test_a_matched_group_is_remade_as_a_whole():
    job = job_of(
        *(Item(300, 200, name=name, match="fronts") for name in "AB"), Item(50, 50, name="C")
    )
    with pytest.raises(InputError, match="not sawn yet"):
        g2cffi.remake(job, 0)
    job = g2cffi.remake(g2cffi.mark_sawn(job, "1"), 0, **QUICK)
    assert made(job) == {"A": 2, "B": 2, "C": 1} and job.spare == {1: 1}


def test_a_job_with_stacks_is_remade(tmp_path):
    job = job_of(*(Item(900, 900, name=name, stack="s") for name in "ABC"))
    job = g2cffi.remake(g2cffi.mark_sawn(job, "1-2"), 0, **QUICK)
    g2cffi.write(job, tmp_path / "job.g2job")
    assert made(g2cffi.open_job(tmp_path / "job.g2job")) == {"A": 2, "B": 1, "C": 1}


def test_a_count_for_each_material_is_kept():
    items = Item(900, 900, material="Oak", name="A"), Item(900, 900, material="Ash", name="B")
    job = g2cffi.mark_sawn(job_of(*items, stock=[(1000, 1000, 2)]), "1-2")
    job = g2cffi.remake(job, {0: 2, 1: 1}, **QUICK)
    assert made(job) == {"A": 2, "B": 2} and job.plan.status == "incomplete"


def test_sawn_sheets_survive_every_way_of_planning_again(cli, file):
    cli(
        file("Length,Width,Qty\n900,700,5\n"),
        "--sheet",
        "2000x1000",
        "--kerf",
        "3",
        "-o",
        "job.g2job",
    )
    cli("job", "job.g2job", "sawn", "1")
    first = sheets_in(cli)[1]
    cli("job.g2job", "--again", "--sheet", "2000x1000", "--sheet", "2800x800", "-o", "job.g2job")
    assert sheets_in(cli)[1] == first
    assert "sheet 1 is sawn" in cli("job.g2job", "--kerf", "4", status=2).stderr
    assert "cannot be taken back" in cli("job", "job.g2job", "sawn", "1", "--undo", status=2).stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["sawn", "9"], "no sheet 9; it has sheet 1"),
        (["sawn", "3-1"], "such as 1-5,8"),
        (["sawn", "1-99999999"], "more sheets than the limit"),
        (["remake", "7"], "no row of this job"),
        (["remake", "1x0"], "must be above 0"),
        (["remake", "door"], "such as 6 or 6x2"),
        (["revise", "absent.csv"], "cannot read it"),
    ],
)
def test_a_slip_leaves_the_job_as_it_was(cli, shop, planned, tmp_path, words, cause):
    g2cffi.write(planned(shop, (500, 500)), path := tmp_path / "job.g2job")
    before = path.read_bytes()
    assert cause in cli("job", "job.g2job", *words, status=2).stderr
    assert path.read_bytes() == before


def test_a_file_named_job_is_still_solved(cli, file):
    assert "Proved" in cli(file("Length,Width\n5,4\n", "job").name, "--sheet", "9x9").stdout


def test_two_copies_that_were_revised_apart_do_not_confuse_the_books(shop, planned):
    job = planned(shop, (2000, 1000))
    one, other = (
        g2cffi.revise(job, listed(job, Item(side, 900, material="Oak")), **QUICK)
        for side in (800, 900)
    )
    g2cffi.mark_sawn(one, [2], shop=shop)
    with pytest.raises(BookingError, match="another version of this job"):
        g2cffi.mark_sawn(other, [2], shop=shop)


def test_the_second_of_two_that_revise_a_job_is_told(shop, planned, tmp_path):
    g2cffi.write(planned(shop, (500, 500)), tmp_path / "job.g2job")
    script = "import sys, g2cffi.cli.job as j; seen = j._opened; j._opened = lambda path: (seen(path), print(flush=True), input())[0]; from g2cffi.cli import main; sys.exit(main(sys.argv[1:]))"  # noqa: E501
    words = [sys.executable, "-c", script, "job", "job.g2job", "remake", "1"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    rivals = [subprocess.Popen(words, cwd=tmp_path, text=True, bufsize=1, **pipes) for _ in "ab"]
    for rival in rivals:
        rival.stdout.readline()
    for rival in rivals:
        rival.stdin.write("\n")
    told = "".join(rival.communicate()[1] for rival in rivals)
    assert sorted(rival.returncode for rival in rivals) == [0, 1] and "meanwhile" in told
    assert g2cffi.open_job(tmp_path / "job.g2job").lost == {0: 1}


@pytest.mark.parametrize("shop_file", ["shop-1.db", "shop-2-booked.db"])
def test_a_released_job_goes_on_with_its_labels_and_its_booking(root, tmp_path, shop_file):
    shop = Shop(shutil.copy(root / "tests/stored" / shop_file, tmp_path))
    job, rack = g2cffi.open_job(root / "tests/stored/job-1.g2job"), shop.stock()
    later = g2cffi.remake(job, 0, shop=shop, **QUICK)
    assert later.id == job.id and later.sawn == set(job.numbers) and shop.stock() == rack
    g2cffi.mark_sawn(later, later.revisions[-1].added, shop=shop)
    for booking in shop.bookings():
        shop.undo(booking=booking.number)
    assert shop.stock() == list(job.problem.stock)
    shop.cut(job)
    assert shop.stock() == rack, "the offcuts have the numbers of their labels"


def test_the_stored_job_that_is_under_way_opens_whole(root, tmp_path):
    job = g2cffi.open_job(root / "tests/stored/job-2.g2job")
    assert (len(job.revisions), job.sawn, job.lost, job.quoted.revision) == (2, {1, 2}, {0: 1}, 1)
    shop = Shop(shutil.copy(root / "tests/stored/shop-3.db", tmp_path))
    assert [booking.sheets for booking in shop.bookings()] == [(1, 2)]
    g2cffi.mark_sawn(job, job.numbers, shop=shop)
    shop.undo(job)
    assert shop.stock()[0].count == 6


def test_a_job_refers_to_the_rack_and_its_prices(cli, file, shop, tmp_path):
    def total(*words):
        cli("job.g2job", "--quote", "quote.csv", *words)
        return (tmp_path / "quote.csv").read_text().split(",")[-1].strip()

    cli(file("Length,Width,Material\n2000,1000,Oak\n"), "--shop", "shop.db", "-o", "job.g2job")
    shop.add([Stock(2000, 1000, None, 80, material="Oak")])
    assert shop.stock()[0].count == 2
    assert (total(), total("--shop", "shop.db")) == ("50.00", "80.00")
    kept = cli("job.g2job", "--shop", "shop.db")
    assert "afresh" not in kept.stderr and "Proved optimal" in kept.stdout
    cli("job", "job.g2job", "quote", "--shop", "shop.db")
    shop.add([Stock(2000, 1000, None, 99, material="Oak")])
    assert total("--shop", "shop.db") == "80.00"
    assert "As given on" in (tmp_path / "quote.csv").read_text()


def test_what_to_buy_is_the_plan_less_the_rack(cli, file, shop, tmp_path):
    shop.set(prices={"tape": 2}, plant={"tape_extra": 50})
    parts = file("Length,Width,Qty,Material,Edge L1\n1950,900,5,Oak,ABS\n")
    cli(parts, "--unit", "mm", "--shop", "shop.db", "--to-buy", "buy.csv", status=1)
    assert (tmp_path / "buy.csv").read_text("utf-8-sig").splitlines()[1:] == [
        "Oak,boards,sheet 2000 x 1000 mm,3,,50,150.00",
        "Edge tape,tape,ABS,10,m,2,20.00",
        ",total,,,,,170.00",
    ]


def test_what_to_buy_follows_a_delivery(cli, file, shop, tmp_path):
    def boards(*words):
        cli("job.g2job", "--to-buy", "buy.csv", *words)
        return (tmp_path / "buy.csv").read_text().splitlines()[1].split(",")[3]

    parts = file("Length (mm),Width (mm),Qty,Material\n1950,900,5,Oak\n")
    cli(parts, "--shop", "shop.db", "--sheet", "2000x1000::60", "-o", "job.g2job")
    shop.add([Stock(2000, 1000, 2, material="Oak")])
    assert (boards(), boards("--shop", "shop.db")) == ("3", "1")


BANDED = {"edges": ("", "", "ABS", "ABS"), "band": 2}


@pytest.mark.parametrize(
    ("of_plant", "of_material", "of_row", "size"),
    [
        ({}, {}, {}, (596, 400)),
        ({"premill": 1}, {}, {}, (598, 400)),
        ({"premill": 1, "oversize": 10}, {}, {}, (608, 410)),
        ({"oversize": 10}, {"oversize": "0.5"}, {}, (596.5, 400.5)),
        ({"oversize": 10}, {"oversize": 5}, {"oversize": 0}, (596, 400)),
    ],
)
def test_the_narrowest_allowance_wins(of_plant, of_material, of_row, size):
    item, stock = Item(600, 400, **BANDED, **of_row), Stock(1000, 1000, **of_material)
    job = job_of(item, stock=[stock], plant=Plant(**of_plant))
    g2cffi.check(job.problem, job.plan)
    assert job.plan.sheets[0].placements[0][3:5] == size


def test_allowances_from_a_shop_a_list_and_an_option(cli, file, shop, tmp_path):
    def sizes(text, **options):
        return [item.cut_size for item in g2cffi.read(file(text), unit="mm", **options).items]

    shop.set(plant={"oversize": 4})
    parts = "Length,Width,Material,Oversize (mm)\n600,400,Oak,\n600,400,Oak,1\n"
    assert sizes(parts, shop=shop) == [(604, 404), (601, 401)]
    shop.import_list(file("Length,Width,Qty,Material,Oversize\n2000,1000,1,Oak,6\n", "stock.csv"))
    assert sizes(parts, shop=shop)[0] == (606, 406)
    assert sizes(parts, shop=shop, oversize=0) == [(600, 400), (601, 401)]
    assert sizes("Oversize length,Oversize width\n600,400\n", oversize=9) == [(600, 400)]
    assert sizes("Length\n600\n", bars=["3000"], oversize=9) == [(609, 1)]
    with pytest.warns(g2cffi.Notice, match="may mean something else"):
        assert sizes("Length,Width,Allowance\n600,400,2\n") == [(602, 402)]
    cli(file(parts), "--shop", "shop.db", "--unit", "mm", "-o", "a.svg", "--labels", "b.svg")
    for name in ("a.svg", "b.svg"):
        text = (tmp_path / name).read_text()
        assert "606 x 406" in text and "finished 600 x 400" in text
