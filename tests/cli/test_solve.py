"""g2cffi FILE and the native g2pack: reports, exit statuses, progress and Ctrl-C."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
import samples

import g2cffi

PLACEMENT = (
    r"Type: \d+, Index: \d+, Profit: \d+, Dimension: \d+ x \d+, (Bin: \d+, )?Position: \d+ x \d+"
)


@pytest.fixture
def hard(file):
    return file(samples.thesis_text(samples.hard()), "hard.txt")


@pytest.mark.parametrize(("kind", "optimum"), [("kp", 1860), ("bpp", 23)])
def test_both_programs_report_as_the_thesis_does(cli, build, instances, kind, optimum):
    words = [instances / "cgcut03.txt", "--problem", kind, "--threads", "1"]
    done = cli(*words)
    *placements, outcome, seconds = done.stdout.splitlines()
    assert all(bool(re.fullmatch(PLACEMENT, line)[1]) == (kind == "bpp") for line in placements)
    assert (outcome, done.stderr) == (f"Optimal solution = {optimum}", "")
    assert seconds.startswith("Time required (seconds) = ")
    native = subprocess.check_output([build / "g2pack", *words], text=True)
    assert native.splitlines()[:-1] == [*placements, outcome]


def test_without_a_proof_nothing_is_called_optimal(cli, build, hard):
    words = [hard, "--time-limit", "0.05"]
    for report in (
        cli(*words).stdout,
        subprocess.check_output([build / "g2pack", *words], text=True),
    ):
        assert re.search(r"Best solution = \d+, bound = \d+, gap = [\d.]+%", report)
        assert "Optimal" not in report


def test_json_from_standard_input_is_alone_on_standard_output(cli):
    done = cli("-", "--format", "json", input="10 8\n1\n4 3 2\n")
    assert json.loads(done.stdout)["value"] == 24
    assert "<stdin>: read in the sheet-first layout" in done.stderr


def test_the_summary_of_a_cut_list_in_two_materials(cli, instances):
    report = cli(instances / "bookcase.csv", "--stock", instances / "stock.csv", "--kerf", 3).stdout
    for line in (
        "Material: Oak veneer", "Material: Hardboard", r"Sheets: +\d", r"Yield: +[\d.]+%, 11 parts",
        r"Cuts: +\d+, total length [\d.]+ m", r"Offcuts: \d+, the largest", "Proved optimal",
    ):  # fmt: skip
        assert re.search(f"^{line}", report, re.M), line


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_part_left_over_is_named_with_status_1(cli, file, form):
    path = file("name,length,width,qty\nTall\x1b[2J,500,2000,2\nShelf,500,300,1\n")
    done = cli(path, "--sheet", "2440x1220", "--format", form, status=1)
    assert (
        "Not placed: 2 of Tall\\x1b[2J (type 0), 500 x 2000: the grain" in done.stdout + done.stderr
    )
    assert "--rotate" in done.stdout + done.stderr and "\x1b" not in done.stdout + done.stderr
    assert "Proved optimal" in cli(path, "--sheet", "2440x1220", "--rotate").stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "required"),
        (["gone.txt"], "gone.txt: cannot read it"),
        (["bad.txt"], "bad.txt:3: height"),
        (["job.csv"], "--sheet"),
        (["good.txt", "--time-limit", "soon"], "--time-limit"),
        (["good.txt", "--threads", "0"], "--threads"),
        (["good.txt", "--seed", "9" * 30], "seed"),
        (["good.txt", "--engine", "thesis", "--rotate"], "does not support rotation"),
        (["good.txt", "--rot"], "unrecognized"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, file, words, cause):
    file("1\n9 9\n2 3 1 1\n", "good.txt")
    file("1\n9 9\n2 0 1 1\n", "bad.txt")
    file("length,width,qty\n5,4,1\n")
    done = cli(*words, status=2)
    assert (done.stdout, done.stderr.count("\n")) == ("", 1) and cause in done.stderr


@pytest.mark.parametrize(("module", "extra"), [("fpdf", "pdf"), ("ezdxf", "dxf")])
def test_a_missing_extra_gets_its_install_command(instances, tmp_path, module, extra):
    code = (
        f"import sys; sys.modules['{module}'] = None; from g2cffi.cli import main; sys.exit(main())"
    )
    words = [instances / "cgcut03.txt", "-o", tmp_path / f"plan.{extra}"]
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, text=True)
    assert done.returncode == 2 and f'pip install ".[{extra}]"' in done.stderr


def test_the_plain_command_imports_nothing_heavy(cli, instances):
    done = cli(instances / "cgcut03.txt", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "_g2cffi" in imported
    assert not imported & {
        "numpy",
        "tqdm",
        "charset_normalizer",
        "fpdf",
        "openpyxl",
        "cffi",
        "json",
    }


def test_progress_on_a_terminal_and_ctrl_c(command, hard, tmp_path):
    screen, terminal = pty.openpty()
    words = [*command, hard, "--time-limit", "none", "-o", "plan.json"]
    with subprocess.Popen(
        words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, text=True
    ) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"value \d+  bound \d+  gap [\d.e-]+%  time [\d.]+ s", shown):
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert "Best solution" in process.communicate()[0]
    os.close(screen)
    plan = g2cffi.read_solution(tmp_path / "plan.json", samples.hard())
    g2cffi.check(samples.hard(), plan)
    assert (process.returncode, plan.stopped_by) == (130, "interrupt")


def test_a_reader_that_goes_away_causes_no_traceback(command, file):
    path = file("1\n300 300\n1 1 90000 1\n", "many.txt")
    with subprocess.Popen(
        [*command, path], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_the_installed_command_and_the_version(tmp_path):
    assert (
        subprocess.check_output(["g2cffi", "--version"], cwd=tmp_path, text=True)
        == f"g2cffi {g2cffi.__version__}\n"
    )
