"""A doubt is asked at a terminal, printed as options elsewhere, and its answer can be kept."""

import json
import os
import shlex
import subprocess

import pytest

LIST = "Length,Width,Zorp,Blip\n720,560,2,3\n564,540,4,1\n"
SIX, FOUR = "Read 6 parts", "Read 4 parts"


def at_a_terminal(command, path, typed):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    os.write(ours, typed.encode())
    done = subprocess.run(
        [*command, "show", path], stdin=theirs, stderr=theirs, stdout=subprocess.PIPE, text=True
    )
    said = os.read(ours, 10000).decode()
    os.close(ours), os.close(theirs)
    return done, said


def test_each_printed_answer_can_be_pasted(cli, file):
    path = file(LIST)
    answers = cli("show", path, status=2).stderr.partition("; give ")[2].split(" or ")
    read = [cli("show", path, *shlex.split(answer)).stdout[:12] for answer in answers]
    assert read == [SIX, FOUR, "Read 2 parts"]


def test_a_terminal_asks_once_for_each_kind_of_file(cli, command, file):
    done, said = at_a_terminal(command, file(LIST), "7\n2\ny\n")
    assert done.stdout.startswith(FOUR) and "2. --columns Blip=quantity" in said
    again = cli("show", file(LIST.replace(",3\n", ",5\n").upper(), "next.csv"))
    assert again.stdout.startswith(SIX) and "answers that were kept" in again.stderr


def test_no_answer_is_a_refusal(command, file):
    assert at_a_terminal(command, file(LIST), "\n")[0].returncode == 2


def test_options_win_over_kept_answers_which_can_be_forgotten(cli, file):
    path = file(LIST)
    cli("show", path, "--columns", "Zorp=quantity", "--remember")
    assert cli("show", path).stdout.startswith(SIX)
    assert cli("show", path, "--columns", "Zorp=-,Blip=quantity").stdout.startswith(FOUR)
    cli("show", file("Length,Width\n720,560\n", "other.csv"), "--remember")
    assert cli("show", path).stdout.startswith(SIX)
    cli("show", path, "--columns", "length,width,-,-", "--remember")
    assert cli("show", path).stdout.startswith("Read 2 parts")


def test_damaged_answers_are_named_and_left_alone(cli, file):
    kept = file("{", "kept/answers.json")
    refused = cli("show", file(LIST), "--columns", "Zorp=quantity", "--remember", status=2)
    assert "answers.json" in refused.stderr and kept.read_text() == "{"


def test_the_verdict_and_the_json_carry_what_is_left_out(cli, file, tmp_path):
    path = file("Length,Width,Qty,Type\n720,560,2,Sheet Goods\n900,45,14,Solid Wood\n")
    done = cli(path, "--sheet", "2440x1220", "-o", "plan.json")
    assert "Proved optimal, with 14 parts left out: " in done.stdout
    left_out = json.loads((tmp_path / "plan.json").read_text())["left_out"]
    assert left_out == json.loads(cli("show", path, "--format", "json").stdout)["left_out"]
    assert [(entry["line"], entry["quantity"]) for entry in left_out] == [(3, 14)]
