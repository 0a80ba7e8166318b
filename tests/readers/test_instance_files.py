"""The literature's layouts, and that the C reader takes and refuses what the Python one does."""

import json
import subprocess

import pytest

import g2cffi
from g2cffi import InputError, Problem

PLAIN = "2\n10 8\n4 3 2 15\n6 5 1 40\n"
PROBLEM = Problem([(4, 3, 2, 15), (6, 5, 1, 40)], (10, 8))
BY_AREA = Problem([(4, 3, 2), (6, 5, 1)], (10, 8))

SAME = {
    "plain": PLAIN,
    "bom": "\ufeff" + PLAIN,
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-be"),
    "tabs": PLAIN.replace(" ", " \t"),
    "blank lines": "\n" + PLAIN.replace("\n", " \n\n"),
    "no last newline": PLAIN.strip(),
    "end-of-file mark": PLAIN + "\x1a",
}
# The content, the line at fault, and a word of the cause.
WRONG = {
    "empty": ("", 1, "file"),
    "no sheet": ("2\n", 2, "ends"),
    "truncated": (PLAIN[:-9], 4, "ends"),
    "short row": (PLAIN.replace("6 5 1 40", "6 5"), 4, "found 2 numbers"),
    "extra row": (PLAIN + "1 1 1 1\n", 5, "more item rows"),
    "negative size": (PLAIN.replace("4 3", "-4 3"), 3, "width"),
    "zero size": (PLAIN.replace("6 5", "6 0"), 4, "height"),
    "zero sheet": (PLAIN.replace("10 8", "0 8"), 2, "width"),
    "negative count": (PLAIN.replace("2 15", "-2 15"), 3, "count"),
    "negative profit": (PLAIN.replace("15", "-1"), 3, "profit"),
    "long side": (PLAIN.replace("10 8", "10 1000000001"), 2, "1000000000"),
    "huge number": (PLAIN.replace("40", "9" * 50), 4, "out of range"),
    "letter": (PLAIN.replace("40", "4O"), 4, '"4O"'),
    "10^12 rows": ("1000000000000" + PLAIN[1:], 1, "1000000,"),
    "long line": (PLAIN.replace("4 3", "4" + " " * 70000 + "3"), 3, "limit of 65536"),
}


@pytest.fixture
def native(build, file):
    return lambda content: subprocess.run(
        [build / "g2pack", file(content)], capture_output=True, text=True
    )


@pytest.mark.parametrize("name", SAME)
def test_how_a_file_was_saved_changes_nothing(name, job, native):
    assert job(SAME[name])[:4] == (PROBLEM, False, 1, ())
    assert "Optimal solution = 70\n" in native(SAME[name]).stdout


@pytest.mark.parametrize("name", WRONG)
def test_bad_input_names_the_line_and_the_cause(name, refusal, native):
    content, line, cause = WRONG[name]
    message, done = refusal(content), native(content)
    assert message.startswith(f":{line}: ") and cause in message
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert f"job.csv:{line}: " in done.stderr and cause in done.stderr


@pytest.mark.parametrize(
    ("content", "problem", "notice"),
    [
        (
            "2\n10 8\n4 3 15\n6 5 40\n",
            Problem([(4, 3, 1, 15), (6, 5, 1, 40)], (10, 8)),
            "height,profit",
        ),
        ("10 8\n2\n4 3 15 2\n6 5 40 1\n", PROBLEM, "sheet-first"),
        ("10 8\n2\n4 3 2\n6 5 1\n", BY_AREA, "height,count"),
        ("10 8\n2\n4 3 0 2\n6 5 0 1\n", BY_AREA, "means the area"),
        ("2\n3\n10 8\n4 3 15 2\n6 5 40 1\n", PROBLEM, ".ins"),
    ],
)
def test_another_layout_is_recognised_and_named(job, content, problem, notice):
    read = job(content)
    assert read.problem == problem and notice in " ".join(read.notices)


def test_columns_override_the_layout(job, refusal):
    read = job("2\n10 8\n15 3 4 2\n40 5 6 1\n", columns="profit,height,width,count")
    assert (read.problem, read.notices) == (PROBLEM, ())
    assert "--columns" in refusal(PLAIN, columns="width,width,count,profit")


def test_an_ins_total_must_add_up(refusal):
    assert "add up to 3, not the 4" in refusal("2\n4\n10 8\n4 3 15 2\n6 5 40 1\n")


def test_2bp_holds_several_instances_with_the_height_first(job, refusal):
    one = "1 PROBLEM CLASS\n2 N. OF ITEMS\n1 1 NUMBERS\n8 10 HBIN,WBIN\n3 4 H(I),W(I)\n5 6\n\n"
    content = one + one.replace("5 6", "2 7")
    assert job(content).problem == Problem([(4, 3), (6, 5)], (10, 8), kind="bpp")
    assert "first of its 2" in " ".join(job(content).notices)
    assert job(content, instance=2).problem.items[1].width == 7
    assert "from 1 to 2" in refusal(content, instance=3)


def test_or_datasets_json(job, refusal):
    items = [
        {"Length": 4, "Height": 3, "Demand": 2, "Value": 15},
        {"Length": 6, "Height": 5, "Value": 40},
    ]
    sheet = {"Length": 10, "Height": 8, "Stock": None}
    assert job(json.dumps({"Objects": [sheet], "Items": items})).problem == PROBLEM
    flawed = {"Objects": [sheet | {"Defects": [{}]}], "Items": items}
    assert "defects are not read" in refusal(json.dumps(flawed))
    assert 'Items[0]: "Length"' in refusal(json.dumps({"Objects": [sheet], "Items": [{}]}))
    assert refusal('{\n"Items": [}').startswith(":2: not valid JSON")


def test_a_missing_file_and_a_binary_one(refusal, tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt: cannot read it"):
        g2cffi.read(tmp_path / "gone.txt")
    assert "not a text file" in refusal(bytes(range(256)))


def test_a_huge_file_is_refused_by_its_size(file):
    path = file("")
    with path.open("wb") as sparse:
        sparse.truncate(10**9)
    with pytest.raises(InputError, match="limit of 64 MB"):
        g2cffi.read(path)


def test_read_reports_what_it_inferred_as_a_warning(file):
    with pytest.warns(g2cffi.Notice, match="sheet-first"):
        assert g2cffi.read(file("10 8\n2\n4 3 15 2\n6 5 40 1\n")) == PROBLEM
