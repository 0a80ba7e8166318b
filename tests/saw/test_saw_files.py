"""A beam saw's rules and figures on their way through files, options and outputs."""

import csv
import json
from itertools import pairwise

import pytest
from browsing import text_of
from oracles.saw import parts_sawn

import g2cffi
from g2cffi import Notice

DAY = """HEADER,1.14,DAY,0,0,1
JOBS,1,DAY
PARTS_REQ,1,1,DOOR,1,400,300,12,0,0,1
PARTS_REQ,1,2,SHELF,1,500,195,6,3,1,0
PARTS_INF,1,1,Left door,1,402,302,K-17,ABS,,,,,,,,,,,,D-4711,Base 600,,,,,,Kitchen,40012345
PARTS_UDI,1,1,drill-7,,"hinge, left"
BOARDS,1,1,OAK-A,1,1000,640,99,0,25.5,0,,,1,0,,Timber Ltd
BOARDS,1,2,OAK-B,1,600,250,1,0,0,0,,,1,2,,4242
MATERIALS,1,1,OAK,Oak,18,3,4,4,10,10,10,10,7,5,15,2,1,0,0,,1
"""
QUICKLY = ("--threads", 1, "--work-limit", 100_000_000)


def records(path, name):
    return [row[2:] for row in csv.reader(path.read_text().splitlines()) if row[0] == name]


def rules_of(problem):
    plant = problem.for_item(problem.items[0]).plant
    return plant.book, plant.recut_trim, plant.head_trim, plant.no_head_cuts


def test_a_files_own_rules_apply_unless_an_option_overrides_them(file):
    path = file(DAY.replace("15,2,1,0,0", "15,2,0,0,0"), "day.ptx")
    assert rules_of(g2cffi.read(path)) == (3, 15, 7, True)
    overridden = g2cffi.read(path, book=2, recut_trim=0, no_head_cuts=False)
    assert rules_of(overridden) == (2, 0, 7, False)


@pytest.mark.parametrize(
    "options",
    ["--problem mkp", "--problem spp --sheet 640x1000", "--min-waste 8", "--first-strips 100:",
     "--head-cuts --stages 2", "--certificate c.json", "--no-head-cuts --tight-trim"],
)  # fmt: skip
@pytest.mark.slow_after_first
def test_a_saws_file_goes_with_other_options(cli, file, options):
    file(DAY, "day.ptx")
    cli("day.ptx", *options.split(), *QUICKLY, "-o", "plan.json")
    cli("check", "day.ptx", "plan.json", *options.replace("--certificate c.json", "").split())


def test_what_labels_and_machines_need_passes_through(cli, file, tmp_path):
    file(DAY, "day.ptx")
    cli("day.ptx", *QUICKLY, "-o", "day.g2job")
    cli("day.g2job", "-o", "out.ptx")
    out = tmp_path / "out.ptx"
    details = records(out, "PARTS_INF")[0]
    assert details[1:7] == ["Left door", "1", "402", "302", "K-17", "ABS"]
    assert details[18:20] + details[25:27] == ["D-4711", "Base 600", "Kitchen", "40012345"]
    assert details[27].endswith("0001")
    assert records(out, "PARTS_UDI") == [["1", "drill-7", "", "hinge, left"]]
    assert records(out, "PARTS_REQ")[1][5:8] == ["6", "3", "1"]
    board, offcut = records(out, "BOARDS")
    assert (board[1], board[7], board[14]) == ("OAK-A", "25.5", "Timber Ltd")
    assert (offcut[1], offcut[12], offcut[14]) == ("OAK-B", "1", "4242")
    assert rules_of(g2cffi.read(out)) == (3, 15, 7, False)
    assert any(int(run) > int(cycles) for *_, run, cycles, _ in records(out, "PATTERNS"))
    assert 17 <= sum(parts_sawn(out.read_text()).values()) <= 21


def test_parts_follow_a_grain_that_runs_across_the_boards(file):
    across = DAY.replace(",,,1,0,,Timber", ",,,2,0,,Timber")
    assert g2cffi.read(file(across.replace(",,,1,2,,", ",,,2,2,,"), "all.ptx")).items[0].turned
    some = g2cffi.read(file(across, "some.ptx"))
    assert (some.items[0].turned, some.stock[0].width) == (False, 640)


PARTS = "Name,Length,Width,Qty\nSide,700,560,12\nShelf,560,300,9\nDoor,700,390,7\nRail,560,90,11\n"
SAW = ("--sheet", "2440x1220", "--unit", "mm", "--kerf", 4, "--book", 3, "--area-cost", 10)


def test_choices_go_from_the_least_stock_to_the_least_time(cli, file):
    file(PARTS)
    words = ("job.csv", *SAW, *QUICKLY, "--choices", 5)
    plan = json.loads(cli(*words, "--format", "json").stdout)
    choices = plan["choices"]
    assert 1 < len(choices) <= 5
    assert all(
        a["value"] < b["value"] and a["seconds"] > b["seconds"] for a, b in pairwise(choices)
    )
    assert (plan["value"], choices[0]["chosen"]) == (choices[0]["value"], True)
    second = json.loads(cli(*words, "--choose", 2, "--format", "json").stdout)
    assert (second["value"], second["status"]) == (choices[1]["value"], "feasible")
    assert second["saw"].items() <= choices[1].items()
    assert "Saw time" in cli(*words).stdout
    assert "needs --choices" in cli("job.csv", *SAW, "--choose", 2, status=2).stderr


def test_no_message_calls_the_sum_optimal(cli, file):
    file(PARTS)
    done = cli("job.csv", *SAW, *QUICKLY, "--saw-rate", 72, "--quote", "quote.txt")
    assert "optimal" not in done.stdout.lower()
    assert "by the model beam" in done.stdout


def test_a_quote_charges_the_saws_time(file):
    rules = {"sheets": ["2440x1220::30"], "unit": "mm", "saw_time": "cycle=1800"}
    job = g2cffi.open_job(file("Length,Width,Qty\n2440,1220,3\n"), **rules, prices={"saw": 40})
    quote = g2cffi.quote(job.planned(g2cffi.solve(job.problem)))
    assert [(line.kind, line.amount) for line in quote.lines] == [("boards", 90), ("saw", 60)]


def test_paper_and_labels_show_books(cli, file, tmp_path):
    file("Name,Length,Width,Qty\nTop,2440,700,4\nRail,2440,500,4\n")
    cli("job.csv", *SAW, "-o", "plan.pdf", "--labels", "labels.pdf")
    assert "cut 4 like this, as 1 book of 3 and 1 alone" in text_of(tmp_path / "plan.pdf")
    labels = text_of(tmp_path / "labels.pdf")
    assert labels.count("3 of 3 in its book") == 2


RANGES = "Name,Length,Width,Qty,Least,Most,Optional\nA,60,60,3,1,4,\nB,40,60,9,,,yes\n"


def test_a_range_acts_only_when_it_is_chosen(file):
    with pytest.warns(Notice):
        unasked = g2cffi.read(file(RANGES))
    assert [(item.fewest, item.most_wanted) for item in unasked.items] == [(3, 3), (9, 9)]
    offered = [choice[0].value for guess in unasked.guesses for choice in guess.choices]
    assert {"Least=least", "Most=most", "Optional=optional"} <= set(offered)
    chosen = g2cffi.read(file(RANGES), columns="Least=least,Most=most,Optional=optional")
    assert [(item.fewest, item.most_wanted) for item in chosen.items] == [(1, 4), (0, 9)]
    with pytest.raises(g2cffi.InputError, match=r":2: .*its least, 4, is above its most, 1"):
        g2cffi.read(file(RANGES), columns="Least=most,Most=least")


def test_a_shop_keeps_the_saws_rules_and_a_materials_own(cli, file, tmp_path):
    stock = (
        "Material,Length (mm),Width (mm),Book,Recut trim (mm),No head cuts\nOak,900,600,2,4.5,yes\n"
    )
    cli("shop", "shop.db", "import", file(stock, "stock.csv"))
    cli("shop", "shop.db", "set", "--head-trim", 7, "--saw-time", "cycle=2.5", "--book", 4)
    parts = file("Material,Length (mm),Width (mm)\nOak,300,200\n")
    problem = g2cffi.read(parts, shop=g2cffi.Shop(tmp_path / "shop.db"))
    assert (rules_of(problem), str(problem.plant.saw_time)) == ((2, 4.5, 7, True), "cycle=2.5")
    exported = file(cli("shop", "shop.db", "export").stdout, "exported.csv")
    assert rules_of(g2cffi.read(parts, stock_file=exported)) == (2, 4.5, 0, True)
