"""Each format holds the plan, and users' names stay text in all of them."""

import csv
import json
import subprocess
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import ezdxf
import pypdf
import pytest

import g2cffi
from g2cffi import Item, Problem

HOSTILE = [
    '<b>&"x"</text>',
    "=1+1",
    "`touch made`'; system('touch made') #",
    "a\nset print 'made'\x1b[31m",
    "%%c \\P {nb} ^J",
    "@x_1 \\",
]
SVG = "{http://www.w3.org/2000/svg}"


def plan_of(items, stock=(2440, 1220)):
    return g2cffi.solve(
        Problem(items, stock, kind="bpp", kerf="3.2", trim=10, unit="mm"), threads=1
    )


@pytest.fixture(scope="module")
def plan():
    """Three equal sheets, one other, and a part that fits none."""
    return plan_of(
        [
            Item(2400, 1190, 3, name="Top"),
            Item("600.5", 400, 2, name="Door"),
            Item(3000, 50, name="Rail"),
        ]
    )


@pytest.fixture(scope="module")
def hostile():
    return plan_of([Item(1100, 380, name=name, material=HOSTILE[1]) for name in HOSTILE])


@pytest.fixture
def written(tmp_path):
    def write(solution, extension, **options):
        g2cffi.write(solution, tmp_path / f"plan{extension}", **options)
        return tmp_path / f"plan{extension}"

    return write


def page_texts(path):
    if path.suffix == ".pdf":
        return [page.extract_text() for page in pypdf.PdfReader(path).pages]
    pages = ElementTree.parse(path).getroot().findall(f"{SVG}g")
    return ["\n".join(text.text or "" for text in page.iter(f"{SVG}text")) for page in pages]


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("extension", [".svg", ".pdf"])
def test_a_first_page_and_one_for_each_distinct_sheet(plan, written, extension):
    first, repeated, other = page_texts(written(plan, extension))
    assert "Rail" in first and "too large" in first
    assert "Sheet 1 of 4, cut 3 like this" in repeated and "2440 x 1220 mm" in repeated
    for words in ("Door", "600.5 x 400", "offcut", "grain", "Trim 10", "fence"):
        assert words in other


@pytest.mark.parametrize("extension", [".svg", ".pdf"])
def test_a_label_for_each_part(plan, written, extension):
    (page,) = page_texts(written(plan, extension, labels=True))
    assert (page.count("Top"), page.count("600.5 x 400 mm"), page.count("Sheet 4")) == (3, 2, 2)


def test_a_part_too_small_for_its_name_has_a_key_and_a_line(written):
    _, page = page_texts(written(plan_of([Item(2000, 900), Item(30, 20, name="Cleat")]), ".svg"))
    assert page.splitlines().count("B") >= 2 and "B\n1 off\n30 x 20\nCleat" in page


@pytest.mark.slow
def test_other_scripts_print(written, need):
    need("fc-list")
    if not subprocess.check_output(["fc-list", ":lang=ja"]):
        pytest.skip("no font for Japanese is installed")
    _, page = page_texts(
        written(plan_of([Item(900, 500, name="Полка"), Item(900, 500, name="棚板")]), ".pdf")
    )
    assert "Полка" in page and "棚板" in page


def test_a_letter_that_no_font_has_is_spelled_out_with_a_notice(written):
    with pytest.warns(g2cffi.Notice, match="--font"):
        path = written(plan_of([Item(900, 500, name="a\U00018b00")]), ".pdf")
    assert "a<U+18B00>" in page_texts(path)[1]


def test_json_has_every_sheet_and_reads_back(plan, written):
    path = written(plan, ".json")
    data = json.loads(path.read_text())
    head = [data[key] for key in ("problem", "engine", "status", "stopped_by", "value", "bound")]
    assert head == ["bpp", "fast", "incomplete", None, 4, 4]
    assert data["sheets"][0]["placements"] == [
        {
            "type": 0,
            "x": 10,
            "y": 10,
            "width": 2400,
            "height": 1190,
            "rotated": False,
            "name": "Top",
        }
    ]
    assert data["unplaced"] == [
        {"type": 2, "count": 1, "reason": plan.unplaced[0].reason, "name": "Rail"}
    ]
    assert replace(g2cffi.read_solution(path, plan.problem), seconds=plan.seconds) == plan


def test_csv_lists_parts_offcuts_and_what_is_left(plan, written):
    rows = csv_rows(written(plan, ".csv"))
    assert [(r["sheet"], r["width"]) for r in rows if r["name"] == "Door"] == [("4", "600.5")] * 2
    assert sum(r["kind"] == "offcut" for r in rows) == sum(len(s.offcuts) for s in plan.sheets)
    assert (rows[-1]["kind"], rows[-1]["name"]) == ("unplaced", "Rail")


@pytest.mark.parametrize("kerf", [0, 3])
def test_dxf_has_named_layers_and_no_doubled_line(written, kerf):
    solution = g2cffi.solve(Problem([(60, 40, 5), (30, 30, 4)], (200, 130), kerf=kerf, unit="mm"))
    drawing = ezdxf.readfile(written(solution, ".dxf"))
    assert {"SHEET", "CUTS", "PARTS", "OFFCUTS", "LABELS"} <= {x.dxf.name for x in drawing.layers}
    assert drawing.units == ezdxf.units.MM and len(drawing.modelspace().query("TEXT")) == 10
    assert drawing.header["$EXTMIN"] == (0, 0, 0) and drawing.header["$EXTMAX"][0] == 200
    spans = defaultdict(list)
    for line in drawing.modelspace().query("LINE"):
        start, end = line.dxf.start, line.dxf.end
        along = int(start.x == end.x)
        spans[along, start[1 - along]].append((start[along], end[along]))
    assert len(spans) > 4
    assert all(a[1] <= b[0] for line in spans.values() for a, b in pairwise(sorted(line)))


def test_names_stay_text_in_svg_and_pdf(hostile, written):
    for extension in (".svg", ".pdf"):
        _, page = page_texts(written(hostile, extension))
        assert HOSTILE[0] in page and HOSTILE[4] in page and "\x1b" not in page


def test_names_stay_text_in_csv_and_json(hostile, written):
    rows = csv_rows(written(hostile, ".csv"))
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "@"))]
    assert "'=1+1" in {row["name"] for row in rows}
    (sheet,) = json.loads(written(hostile, ".json").read_text())["sheets"]
    assert {p["name"] for p in sheet["placements"]} == set(HOSTILE)


def test_names_stay_text_in_dxf(hostile, written):
    texts = [
        t.dxf.text for t in ezdxf.readfile(written(hostile, ".dxf")).modelspace().query("TEXT")
    ]
    assert len(texts) == len(HOSTILE) + 1
    assert "%%%%%%c \\U+005CP {nb} ^ J 1100 x 380" in texts


def test_gnuplot_draws_the_names_and_runs_none(hostile, written, need, tmp_path):
    need("gnuplot")
    script = written(hostile, ".gp")
    drawn = subprocess.check_output(["gnuplot", "-e", "set terminal svg", script], cwd=tmp_path)
    text = "".join(ElementTree.fromstring(drawn).itertext())
    assert HOSTILE[0] in text and "`touch made`" in text
    assert [path.name for path in tmp_path.iterdir()] == ["plan.gp"]


@pytest.mark.parametrize("extension", [".svg", ".gp", ".json", ".pdf", ".dxf", ".csv"])
def test_an_empty_plan_can_be_written(written, extension):
    assert written(g2cffi.solve(Problem([(9, 9)], (5, 5))), extension).stat().st_size > 0
