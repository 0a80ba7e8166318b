"""A plant's rules from a list, through a job and a shop, to paper and the challenge's format."""

import json
import subprocess
import sys

import pytest
from pypdf import PdfReader

import g2cffi
from g2cffi import InputError, Plant, Stock

QUICK = ["--work-limit", 30_000_000, "--threads", 1]
BATCH = "ITEM_ID;LENGTH_ITEM;WIDTH_ITEM;STACK;SEQUENCE\r\n7;900;1100;0;2\r\n5;2000;1000;0;1\r\n"
DEFECTS = "DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT\n0;0;500.0;30.0;4.0;2.0\n"
pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")


def test_a_list_with_stacks_on_sheets_with_defects(cli, instances, tmp_path):
    given = [instances / "panes.csv", "--stock", instances / "plates.csv", "--min-waste", "2cm"]
    given += ["--first-strips", ":1500", "--no-cuts-through-defects"]
    done = cli(
        *given, *QUICK, "-o", "a.g2job", "-o", "a.json", "-o", "a.pdf", "-o", "a.dxf", "-o", "a.ptx"
    )
    assert "so it is 3" in done.stderr and "waste of at least 20 mm" in " ".join(
        done.stdout.split()
    )
    assert "is valid" in cli("check", given[0], "a.json", *given[1:]).stdout
    job = g2cffi.open_job(tmp_path / "a.g2job")
    assert job.problem.plant == Plant(True, 20, (None, 1500)) and job.problem.stages == 3
    assert job.problem.stock[0].defects == ((700, 400, 15, 10), (2100, 1500, 40, 25))
    again = cli("a.g2job", "--format", "json")
    assert (
        json.loads(again.stdout)["sheets"]
        == json.loads((tmp_path / "a.json").read_text())["sheets"]
    )
    assert "so it is 3" not in again.stderr
    paper = "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert all(
        words in paper for words in ("defects are framed", "They come off in this order", "#2")
    )


def test_the_papers_steps_give_the_parts_in_their_order(instances):
    from g2cffi.writers.paper.steps import stages_of

    problem = g2cffi.read(
        instances / "panes.csv", stock_file=instances / "plates.csv", kerf=3, trim=9
    )
    for sheet in g2cffi.solve(problem, work_limit=10**7).sheets:
        steps = [step for stage in stages_of(problem, sheet) for step in stage.steps]
        freed = [step.part for step in steps if step.part is not None for _ in range(step.times)]
        assert freed == [p.type for p in sheet.placements]


@pytest.mark.parametrize(
    ("cells", "options", "cause"),
    [
        ("1,1005 10 10 10", [], "stock.csv:2: the defect 1005 10 10 10 is not within its sheet"),
        ("1,5 5 5 / 1 1 1 1", [], 'stock.csv:2: column "Defects": "5 5 5" is not a defect'),
        ("3,5 5 5 5", [], "stock.csv:2: a row with defects is one real sheet"),
        ("1,", ["--first-strips", "500:100"], "--first-strips: .* 500, is above their most, 100"),
        ("1,", ["--second-strips", "100"], "--second-strips: expected MIN:MAX"),
        ("1,", ["--roadef", "a.csv", "--kerf", "1"], "--roadef: .*no kerf"),
        ("1,", ["--problem", "mkp", "--certificate", "c.json"], "no certificates for mkp"),
    ],
)
def test_bad_rules_name_their_place(cli, file, cells, options, cause):
    stock = file(f"Length,Width,Quantity,Defects\n1000,500,{cells}\n", "stock.csv")
    done = cli(file("Length,Width\n400,300\n"), "--stock", stock, *options, status=2)
    with pytest.raises(InputError, match=cause):
        raise InputError(done.stderr)


def test_a_part_without_room_is_named(cli, file):
    parts = file("Name,Length,Width\nPane,900,400\n")
    done = cli(parts, "--sheet", "1000x500", "--first-strips", ":300", status=1)
    assert "Pane (type 0), 900 x 400: the first strips" in done.stdout


def test_the_shop_keeps_defects_and_hands_them_on_to_offcuts(cli, file, tmp_path):
    rack = "Material,Length (cm),Width (cm),Quantity,Cost,Defects\n"
    rack += "Oak,200,100,,5,1 1 2 2/150 50 1.5 1\n"
    cli("shop", "s.db", "import", file(f"{rack}Oak,200,100,2,9,\n", "rack.csv"))
    cli("shop", "s.db", "set", "--min-waste", "20mm", "--no-cuts-through-defects")
    parts = file("Length (mm),Width (mm),Material\n600,1000,Oak\n")
    cli(parts, "--shop", "s.db", *QUICK, "-o", "a.g2job", "--offcuts", "left.csv")
    job = g2cffi.open_job(tmp_path / "a.g2job")
    assert job.problem.plant == Plant(True, 20) and job.plan.sheets[0].placements[0].x == 30
    cli("shop", "s.db", "cut", "a.g2job")
    clean, offcut = g2cffi.Shop(tmp_path / "s.db").stock()
    assert (clean.count, offcut.width, offcut.defects) == (2, 137, ((87, 50, 1.5, 1),))
    assert g2cffi.read(parts, stock_file=tmp_path / "left.csv").stock[0].defects == (
        (870, 500, 15, 10),
    )
    cli("shop", "t.db", "import", file(cli("shop", "s.db", "export").stdout, "export.csv"))
    assert g2cffi.Shop(tmp_path / "t.db").stock()[0].defects == offcut.defects
    cli("shop", "s.db", "undo", "a.g2job")
    assert [len(row.defects) for row in g2cffi.Shop(tmp_path / "s.db").stock()] == [2, 0]


def test_a_point_in_a_batch_is_not_taken_for_decimals(file):
    batch = file(BATCH.replace("2000", "2.000"), "X1_batch.csv")
    with pytest.raises(InputError, match=r'X1_batch.csv:3: column "LENGTH_ITEM": .* ambiguous'):
        g2cffi.read(batch)
    assert g2cffi.read(batch, decimal="comma").items[0].width == 2000


def test_a_batch_is_read_with_its_neighbours_and_written_back(cli, file, tmp_path):
    batch = file(BATCH, "X1_batch.csv")
    assert "the plates have no defects" in cli(batch, *QUICK).stderr
    file(DEFECTS, "X1_defects.csv")
    file("NAME;VALUE\nnPlates;2\nminWaste;30\n", "global_param.csv")
    problem = g2cffi.read(batch)
    assert [item.name for item in problem.items] == ["5", "7"]
    assert (len(problem.stock), problem.plant.min_waste) == (2, 30)
    plan = json.loads(cli(batch, *QUICK, "--roadef", "out.csv", "--format", "json").stdout)
    rows = [line.split(";") for line in (tmp_path / "out.csv").read_text().splitlines()[1:]]
    assert plan["value"] == 220000 == sum(int(r[4]) * int(r[5]) for r in rows if r[6] == "-1")
    assert [r[6] for r in rows if r[6] not in ("-1", "-2")] == ["5", "7", "-3"]


@pytest.mark.parametrize("name", ["A1", "A6", "A13", "A17", "B1", "B5"])
def test_the_challenges_checker_agrees(benchmarks, name, tmp_path):
    folder = benchmarks / "glass"
    plan = g2cffi.solve(g2cffi.read(folder / f"{name}_batch.csv"), work_limit=5 * 10**7)
    g2cffi.check(plan.problem, plan)
    g2cffi.write(plan, tmp_path / "out.csv", roadef=True)
    files = folder / f"{name}_batch.csv", folder / f"{name}_defects.csv", tmp_path / "out.csv"
    assert int(subprocess.check_output([sys.executable, folder / "check.py", *files])) == plan.value


def test_a_defect_is_clipped_to_its_sheet():
    assert Stock(1000, 1000, defects=[(950, 0, 100, 100)]).defects == ((950, 0, 50, 100),)


def test_what_becomes_of_defects_is_said(cli, file):
    stock = file("Length,Width,Quantity,Defects\n1000,500,,5 5 5 5\n", "stock.csv")
    said = cli(file("Length,Width\n400,300\n"), "--stock", stock, "-o", "saw.ptx").stderr
    said = " ".join(said.split())
    assert "stock.csv:2: this row has defects and no quantity, so it is taken as 1 sheet" in said
    assert "PTX has no place for defects: for sheet 1, the saw must take that very sheet" in said


@pytest.mark.parametrize("value", [True, "left", 3])
def test_soft_trims_must_be_a_list_of_sides(value):
    with pytest.raises(InputError, match="soft_trims must be a list"):
        Plant(soft_trims=value)
