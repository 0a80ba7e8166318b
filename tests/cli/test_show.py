"""g2cffi show, and the line with which a solve opens."""

import json
import os

import pytest

JOB = """Hall cupboard in mm
Pos,Part,Length (mm),Width (mm),Qty,Type,Material,Grain,Zorp
1,Hinge,62,35,4,Hardware,Steel,,a
2,Side\x1b[2J,720,560,2,Sheet goods,Ply,width,a
3,棚板,564,530,3,Sheet goods,MDF,none,a
"""
HEADLINE = "Read 5 parts in 2 rows, 2 materials, sizes in mm, 1 row left out"


@pytest.fixture
def job(file):
    return file(JOB).name


def test_show_accounts_for_every_column_and_row(cli, job):
    shown = cli("show", job).stdout
    rows = [line.split() for line in shown.splitlines()]
    assert shown.startswith(HEADLINE) and "\x1b" not in shown
    assert ["4", "1", "Side\\x1b[2J", "720", "560", "2", "Ply", "must"] in rows
    assert ["2", "9", "Zorp", "not", "used", "not", "known"] in rows
    assert rows[-1][0] == "3" and rows[-1][-1] == "hardware"


def test_show_fits_a_narrow_terminal(cli, job):
    shown = cli("show", job, env={**os.environ, "COLUMNS": "66"}).stdout
    assert max(map(len, shown.splitlines())) <= 66


def test_show_as_json(cli, job):
    shown = json.loads(cli("show", job, "--format", "json", "--material", "ply").stdout)
    assert [(p["type"], p["line"], p["turned"]) for p in shown["parts"]] == [(1, 4, True)]
    assert [column["role"] for column in shown["columns"]][1:5] == [
        "name", "length", "width", "quantity",
    ]  # fmt: skip
    assert [entry["type"] for entry in shown["left_out"]] == [0, 2]


def test_a_solve_opens_with_the_reading_and_turns_what_must_be_turned(cli, job, tmp_path):
    done = cli(job, "--sheet", "2440x1220", "--rotate", "-o", "plan.json")
    assert done.stdout.startswith(HEADLINE) and done.stderr.startswith(f"g2cffi: {HEADLINE}")
    plan = json.loads((tmp_path / "plan.json").read_text())
    sides = plan["sheets"][0]["placements"]
    assert {(p["type"], p["width"], p["rotated"]) for p in sides} == {(1, 560, True)}
    cli("check", job, "plan.json")
    sides[0] |= {"width": 720, "height": 560, "rotated": False}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    assert "must be" in cli("check", job, "plan.json", "--rotate", status=1).stderr


def test_columns_may_start_with_a_dash(cli, file):
    shown = cli("show", file("1,720,560,2\n"), "--columns", "-,length,width,count").stdout
    assert shown.startswith("Read 2 parts in 1 row")
