"""Whatever a reader is given, the outcome is a problem or a one-line InputError."""

import io
import json
import os
import zipfile
from contextlib import contextmanager
from fractions import Fraction

import layouts
import pytest
import samples
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from samples import read_options_of

import g2cffi
from g2cffi.readers import ReadOptions, read_job
from g2cffi.readers.lengths import parse_length

fuzz = settings(
    max_examples=len(samples.seeds(250)),
    derandomize=not os.environ.get("G2_FUZZ_AT_RANDOM"),
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)

SEEDS = [
    "2\n10 8\n4 3 2 15\n6 5 1 40\n",
    "2\n3\n10 8\n4 3 15 2\n6 5 40 1\n",
    "1 PROBLEM CLASS\n1 N\n1 1 R\n8 10 H\n3 4 H\n",
    '{"Objects": [{"Length": 9, "Height": 8}], "Items": [{"Length": 4.5, "Height": 3}]}',
    "sep=;\nName;Length;Width;Qty;Material;Thickness;Rotate;Unit\n"
    "A;7,5;1' 2\";2;Oak;1;no;cm\nB;3;1/2;1;;;;in\n",
    'name,length (mm),width,qty,price,enabled\nA,1.200,"4,5",2,$3,yes\nTotal,1,1,1\n',
    '## 18 mm MDF\n- 2x Side 20 x 30\n- Rail 2x4 @ 29" (x3)\n\n'
    "| Size | Qty |\n|--|--|\n| 9 x 8 | 2 |\n",
    "<table><tr><th>Length<th>Width<tr><td rowspan=2>7<td>5<tr><td>4</table>",
]
PIECES = [
    *"0-.,;:/\"'\n\r\t x{}[]e",
    "\0",
    "\ufeff",
    "²",
    "٣",
    "½",
    "1e99",
    "9" * 30,
    "9" * 5000,
    "null",
    "NaN",
    "mm",
    "ft",
]
pieces = st.sampled_from(PIECES) | st.text(max_size=3)
words = st.lists(pieces | st.sampled_from(["1", "12", "250"]), max_size=5).map("".join)


@st.composite
def mutated(draw, texts):
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(pieces) + text[start + draw(st.integers(0, 4)) :]
    return text


@contextmanager
def refused_or_not(*errors):
    try:
        yield
    except (g2cffi.InputError, *errors) as error:
        assert str(error).isprintable() and len(str(error)) < 600


def read_and_solve(path, **read_options):
    with refused_or_not():
        problem = read_job(str(path), read_options_of(**read_options)).problem
        if sum(item.count for item in problem.items) < 1000:
            g2cffi.check(problem, g2cffi.solve(problem, work_limit=10**5, threads=1))


@fuzz
@given(mutated(SEEDS), st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"]), st.booleans())
def test_damaged_files(file, text, encoding, with_sheet):
    read_and_solve(file(text.encode(encoding, "replace")), sheets=("50x40",) * with_sheet)


@fuzz
@given(mutated([samples.SAW_FILE]), st.sampled_from(["utf-8", "utf-16", "cp1251"]))
def test_damaged_saw_files(file, text, encoding):
    read_and_solve(file(text.encode(encoding, "replace"), "day.ptx"), tight_trim=True)


@fuzz
@given(st.binary(max_size=60))
def test_any_bytes(file, content):
    read_and_solve(file(content))


@fuzz
@given(
    st.sampled_from(["sheets", "kerf", "trim", "unit", "columns", "decimal", "encoding"]),
    words,
    st.sampled_from(SEEDS),
)
def test_any_option(file, name, value, text):
    read_and_solve(
        file(text), **{"sheets": ("50x40",), name: (value,) if name == "sheets" else value}
    )


FOLDER = {
    "items": "ID,WIDTH,HEIGHT,COPIES,ORIENTED\n0,4,3,2,1\n",
    "bins": "ID,WIDTH,HEIGHT,COST,LEFT_TRIM\n0,10,8,3,1\n",
    "parameters": "NAME,VALUE\nobjective,knapsack\nnumber_of_stages,3\ncut_thickness,1\n",
}


@fuzz
@given(st.data(), st.sampled_from(list(FOLDER)))
def test_damaged_packingsolver_files(file, data, damaged):
    for name, text in (FOLDER | {damaged: data.draw(mutated([FOLDER[damaged]]))}).items():
        path = file(text, f"ps/{name}.csv")
    read_and_solve(path.parent)


@settings(fuzz, max_examples=len(samples.seeds(60)))
@given(st.data(), st.sampled_from(["xlsx", "ods"]))
def test_a_damaged_workbook_gives_its_parts_or_a_refusal(file, data, kind):
    """Only the markup is damaged, so any other parts would be a misreading."""
    rows = [["Length", "Width", "Qty"], [720, 560, 2], [564, 540, 3]]
    whole, damaged = io.BytesIO(layouts.WORKBOOKS[kind](rows)), io.BytesIO()
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(damaged, "w") as target:
        for name in source.namelist():
            text = source.read(name)
            if name.endswith(("sheet1.xml", "content.xml")):
                marks = [at for at, byte in enumerate(text) if byte in b'<>"']
                at = data.draw(st.sampled_from(marks))
                text = text[:at] + data.draw(st.sampled_from([b"", text[at + 1 :]]))
            target.writestr(name, text)
    try:
        items = read_job(str(file(damaged.getvalue())), ReadOptions()).problem.items
    except g2cffi.InputError as error:
        assert str(error).isprintable() and "job.csv" in str(error)
    else:
        assert [[i.width, i.height, i.count] for i in items] == rows[1:]


@pytest.mark.parametrize("kind", layouts.WORKBOOKS)
def test_half_a_workbook_is_refused(refusal, kind):
    whole = layouts.WORKBOOKS[kind]([["Length", "Width"], *[[720 + n, 560] for n in range(400)]])
    assert "not a readable" in refusal(whole[: len(whole) // 2])


values = st.sampled_from([None, True, -1, 0, 1, 7, 0.5, 10**30, 1e300, "kp", "", [], {}, [{}], [1]])


def spoiled(path, data, value):
    """A JSON file's text, with one value replaced."""
    node = whole = json.loads(path.read_text())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (node[key] and isinstance(node[key], dict | list) and data.draw(st.integers(0, 5))):
            break
        node = node[key]
    node[key] = value
    return json.dumps(whole)


@pytest.mark.filterwarnings("ignore::g2cffi.Notice")
@fuzz
@given(st.data(), values)
@pytest.mark.slow
def test_damaged_jobs(file, root, data, value):
    path = file(spoiled(root / "tests/stored/job-1.g2job", data, value), "job.g2job")
    with refused_or_not():
        job = g2cffi.open_job(path)
        for name in ("plan.svg", "plan.json", "plan.ptx", "plan.csv", "again.g2job"):
            g2cffi.write(job, path.with_name(name))
        g2cffi.write(job, path.with_name("quote.txt"), quote=True)
        g2cffi.write(job, path.with_name("labels.svg"), labels=True)


@fuzz
@given(st.data(), values)
@pytest.mark.slow
def test_damaged_plans(file, data, value):
    problem = g2cffi.Problem(
        [(4, 3, 2), (6, 5, 2), (20, 20)], (10, 8), kind="bpp", kerf=1, stages=3
    )
    g2cffi.write(g2cffi.solve(problem, threads=1), path := file("", "plan.json"))
    path = file(spoiled(path, data, value), "plan.json")
    with refused_or_not(g2cffi.CheckError):
        g2cffi.check(problem, g2cffi.read_solution(path, problem))


@fuzz
@given(st.integers(1, 10**7), st.integers(0, 6), st.sampled_from(".,"))
def test_decimals_are_read_exactly(digits, places, mark):
    whole, part = divmod(digits, 10**places)
    written = f"{whole}{mark}{part:0{places}}" if places else str(whole)
    assert parse_length(f"{written} mm", mark) == (Fraction(digits, 10**places), "mm")
