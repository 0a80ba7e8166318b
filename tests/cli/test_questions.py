"""A doubt is asked at a terminal, printed as options elsewhere, and its answer can be kept."""

import json
import os
import shlex
import subprocess

import pytest

LIST = "Length,Width,Zorp,Blip\n720,560,2,3\n564,540,4,1\n"
SIX, FOUR = "Read 6 parts", "Read 4 parts"


def at_a_terminal(command, path, typed, *words):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    os.write(ours, f"{typed}q\n".encode())  # a question too many stops it
    streams = {"stdin": theirs, "stderr": theirs, "stdout": subprocess.PIPE}
    done = subprocess.run([*command, "show", path, *words], **streams, text=True)
    said = os.read(ours, 10000).decode()
    os.close(ours), os.close(theirs)
    return done, said


def test_each_printed_answer_can_be_pasted(cli, file):
    path = file(LIST)
    answers = cli("show", path, status=2).stderr.partition("; give ")[2].split(" or ")
    read = [cli("show", path, *shlex.split(answer)).stdout[:12] for answer in answers]
    assert read == [SIX, FOUR, "Read 2 parts"]


def test_a_terminal_asks_once_for_each_kind_of_file(cli, command, file):
    done, said = at_a_terminal(command, file(LIST), "7\n2\n\n")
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


GRADES = "Name,Length,Width,Zorp\nA,720,560,x1\nB,564,540,y2\nC,300,200,x1\n"


def test_a_guess_is_shown_with_the_parts_and_one_key_settles_it_for_good(cli, command, file):
    done, said = at_a_terminal(command, file(GRADES), "\n", "--format", "json")
    assert "Read 3 parts" in said and "564" in said and "1. --columns Zorp=material" in said
    assert json.loads(done.stdout)["guesses"] == []
    assert cli("show", file(GRADES.replace("720", "700"), "next.csv"), "--strict").stdout


def test_a_correction_takes_one_step_and_is_kept(cli, command, file):
    assert "2 materials" in at_a_terminal(command, file(GRADES), "1\n")[0].stdout
    assert "2 materials" in cli("show", file(GRADES)).stdout


def test_a_typed_correction_that_fails_is_taken_back(command, file):
    typed = "--columns Nothing=width\n--columns Zorp=material\n"
    done, said = at_a_terminal(command, file(GRADES), typed)
    assert "no column has the heading" in said and "2 materials" in done.stdout


def test_an_odd_row_is_left_out_only_where_someone_sees_it(cli, command, file):
    path = file("Length,Width,Qty\n720,56O,2\n564,540,3\n")
    assert "--skip-line 2" in cli("show", path, status=2).stderr
    assert "Read 3 parts" in cli("show", path, "--yes").stdout
    assert "Read 5 parts" in at_a_terminal(command, path, "1\n560\n")[0].stdout
    assert "Read 3 parts" in at_a_terminal(command, path, "\n")[0].stdout
    cli("show", path, status=2)  # what is said of one line is not kept


def test_open_guesses_go_wherever_the_plan_goes(cli, file, tmp_path):
    from pypdf import PdfReader

    outputs = [word for end in ("json", "pdf", "g2job") for word in ("-o", f"plan.{end}")]
    done = cli(file(GRADES), "--sheet", "2440x1220", *outputs)
    assert "Proved optimal for the list as read; 1 guess: " in done.stdout
    assert "(a guess); otherwise give --columns Zorp=material" in done.stderr
    (guess,) = json.loads((tmp_path / "plan.json").read_text())["guesses"]
    assert guess.keys() == {"kind", "place", "text", "choices"} and guess["place"]["column"] == 4
    paper = PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()
    assert "1 guess" in paper and "Column Zorp: it is not used" in paper
    assert "1 guess" in cli("plan.g2job").stdout
    assert "guess" not in cli("plan.g2job", "--accept", guess["kind"]).stdout
    assert "--accept" in cli(file(GRADES), "--sheet", "2440x1220", "--strict", status=2).stderr
    for choice in guess["choices"]:
        settled = cli(file(GRADES), "--sheet", "2440x1220", "--strict", *choice)
        assert "Proved optimal: " in settled.stdout
