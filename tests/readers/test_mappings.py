"""`apply` follows a Mapping and nothing else; a saved one reads its kind of list, or is refused."""

import json
from itertools import permutations

import pytest

import g2cffi
from g2cffi.grid import Grid, Row
from g2cffi.readers.lengths import Length
from g2cffi.readers.lists.application import apply
from g2cffi.readers.lists.mapping import (
    MappedColumn,
    MappedColumns,
    MappedRow,
    MappedTable,
    Mapping,
    Values,
)

pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")
HEADINGS = ["Length", "Width", "Qty", "Thickness", "Material"]
GRID = Grid("list", [Row(1, HEADINGS), Row(2, ["7", "5", "3", "2", "11"]), Row(3, ["4"] * 5)])
ORDER = "Pos;Zorp;Blip;Snib;Flob\n1;560;720;2;kx\n2;540;564;3;mu\n"
ROLES = "Blip=length,Zorp=width,Snib=quantity,Flob=material"


def mapping_of(roles, rows=None):
    columns = tuple(map(MappedColumn, HEADINGS, roles))
    return Mapping((MappedColumns(1, columns),), (MappedTable(1, 0, (2, 3), 1),), rows or {}, {})


def test_any_column_can_have_any_role_whatever_its_heading():
    for roles in permutations(["length", "width", "count", "thickness", "material"]):
        item = apply(GRID, mapping_of(roles)).problem.items[0]
        cells = dict(zip(roles, GRID.rows[1].cells, strict=True))
        read = item.width, item.height, item.count, item.thickness, item.material
        wanted = ("length", "width", "count", "thickness", "material")
        assert list(map(str, read)) == [cells[role] for role in wanted]


def test_what_a_mapping_says_of_a_row_wins_over_its_cells():
    bar = Values("", True, "Leg", "Oak", (Length(9, ""),), None, 6, True, True)
    rows = {(2, 0): MappedRow(bar), (3, 0): MappedRow(bar._replace(reason="skipped"))}
    problem = apply(GRID, mapping_of(["length", "width", "count", "", ""], rows)).problem
    assert problem.items[0] == g2cffi.Item(9, count=6, name="Leg", material="Oak", linear=True)
    assert (problem.items[1].count, problem.reading.left_out[0].line) == (0, 3)


@pytest.fixture
def mapping(cli, file, tmp_path):
    cli("show", file(ORDER), "--columns", ROLES, "--cell", "3:4=5", "--save-mapping", "order.json")
    return tmp_path / "order.json"


def parts(problem):
    return [(i.width, i.height, i.count, i.material) for i in problem.items if i.count]


def test_a_saved_mapping_reads_the_next_list_as_it_is_really_saved(mapping, file):
    assert parts(g2cffi.read(file(ORDER), mapping=mapping))[1] == (564, 540, 5, "mu")
    other = "Week 2\n\nPOS,ZORP,BLIP,SNIB,FLOB\n1,300,900,1,qa\n\n2,100,200,4,kx\nTotal,,,5,\n"
    problem = g2cffi.read(file(other.encode("utf-16")), mapping=mapping, strict=True)
    assert parts(problem) == [(900, 300, 1, "qa"), (200, 100, 4, "kx")]


@pytest.mark.parametrize(
    ("headings", "said"),
    [
        (
            "Pos;Zorp;Blip;Qty;Flob",
            'column number 4: the file has "Qty", where the mapping has "Snib"',
        ),
        ("Pos;Blip;Zorp;Snib;Flob", 'column number 2: the file has "Blip", where'),
        ("Pos;Zorp;Blip;Snib;Flob;More", 'column number 6: the file has "More", where'),
        ("Pos;Length;Width;Qty;Material", 'column number 2: the file has "Length", where'),
    ],
)
def test_a_mapping_that_does_not_fit_names_the_column(mapping, cli, file, headings, said):
    path = file(f"{headings}\n1;560;720;2;kx{';a' * (headings.count(';') - 4)}\n")
    assert said in cli("show", path, "--mapping", mapping, status=2).stderr


def test_a_mapping_drops_no_part_that_it_was_not_told_to(mapping, file):
    path = file(f"{ORDER}3;300;;1;kx\n")
    with pytest.raises(g2cffi.InputError, match=r":4: .*empty"):
        g2cffi.read(path, mapping=mapping)
    with pytest.raises(g2cffi.InputError, match="the mapping does not cover this"):
        g2cffi.read(file(f"{ORDER}Offcut;300;200;1;kx\n"), mapping=mapping)


def test_a_mapping_can_be_written_by_hand(file):
    roles = {"Length": "width", "Width": "length", "Qty": "-", "Price": "quantity"}
    columns = [{"heading": heading, "role": role, "unit": "cm"} for heading, role in roles.items()]
    mapping = file(json.dumps({"g2mapping": 1, "tables": [{"columns": columns}]}), "m.json")
    problem = g2cffi.read(file("Length,Width,Qty,Price\n56,72,9,2\n"), mapping=mapping)
    assert (parts(problem), problem.unit) == ([(72, 56, 2, "")], "cm")


def test_a_damaged_mapping_is_refused_in_words(mapping, file):
    whole, path = json.loads(mapping.read_text()), file(ORDER)
    assert whole["g2mapping"] == 1
    for spoilt in (whole, whole["tables"][0], whole["tables"][0]["columns"][1], whole["cells"][0]):
        for name, value in list(spoilt.items()):
            for junk in (None, 10**30, -1, [], [[]], {"a": 1}, "x", "\ud800"):
                spoilt[name] = junk
                try:
                    assert g2cffi.read(path, mapping=file(json.dumps(whole), "m.json")).items
                except g2cffi.InputError as error:
                    assert "m.json" in str(error) or "job.csv" in str(error)
            spoilt[name] = value
    with pytest.raises(g2cffi.InputError, match="its format, 2, is newer"):
        g2cffi.read(path, mapping=file(json.dumps(whole | {"g2mapping": 2}), "m.json"))


def test_the_first_format_still_opens(root, file):
    problem = g2cffi.read(file(ORDER), mapping=root / "tests/stored/mapping-1.json")
    assert parts(problem) == [(720, 560, 2, "kx"), (564, 540, 5, "mu")]
