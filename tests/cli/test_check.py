"""g2cffi check, on this program's plans, another's, and those that earlier releases stored."""

import json
from pathlib import Path

import pytest

import g2cffi

STORED = Path(__file__).parents[1] / "stored"
RULES = ["--sheet", "2440x1220", "--kerf", "3", "--trim", "5"]


def test_a_plan_is_valid_only_under_rules_that_it_keeps(cli, instances):
    job = instances / "bookcase.csv"
    cli(job, *RULES, "-o", "plan.json")
    assert "plan.json is valid" in cli("check", job, "plan.json", *RULES).stdout
    assert "taken on trust" in cli("check", job, "plan.json").stderr
    for stricter, fault in (
        (["--kerf", "4"], "kerf"),
        (["--trim", "6"], "trimmed"),
        (["--stages", "1"], "stages"),
    ):
        assert fault in cli("check", job, "plan.json", *RULES, *stricter, status=1).stderr


def test_thirds_survive_json(cli, file):
    job, rules = file("length,width,qty\n3 1/3,2/7,6\n"), ["--sheet", "11x1", "--kerf", "1/9"]
    cli(job, *rules, "-o", "plan.json")
    assert "is valid" in cli("check", job, "plan.json", *rules).stdout


@pytest.mark.parametrize(("x", "status"), [(4, 0), (3, 1), ("four", 2)])
def test_another_program_needs_to_give_only_placements(cli, file, x, status):
    placements = [{"type": 0, "x": at, "y": 0, "width": 4, "height": 3} for at in (0, x)]
    plan = file(
        json.dumps({"sheets": [{"width": 10, "height": 8, "placements": placements}]}), "plan.json"
    )
    done = cli("check", file("1\n10 8\n4 3 2 15\n"), plan, status=status)
    assert ("value 30", "overlap", 'placements[1]: "x"')[status] in done.stdout + done.stderr


def test_a_newer_format_is_refused(cli, file):
    plan = file('{"format": 999, "sheets": []}', "plan.json")
    assert "newer" in cli("check", file("0\n10 8\n"), plan, status=2).stderr


@pytest.mark.filterwarnings("ignore::g2cffi.Notice")
def test_a_plan_stored_in_format_1_opens_whole():
    problem = g2cffi.read(STORED / "job.csv", sheets=["100x60:2", "50x50::900"], kerf="0.5", trim=1)
    plan = g2cffi.read_solution(STORED / "plan-format-1.json", problem)
    g2cffi.check(problem, plan)
    stored = json.loads((STORED / "plan-format-1.json").read_text())
    assert (plan.status, plan.value, len(plan.unplaced)) == ("incomplete", stored["value"], 1)
    for sheet, fields in zip(plan.sheets, stored["sheets"], strict=True):
        for name in ("placements", "cuts", "offcuts"):
            assert len(getattr(sheet, name)) == len(fields[name]) > 0
