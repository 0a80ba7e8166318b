"""Each kind of list that people have, with the parts that it means or the doubt that it raises."""

import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from g2cffi.model import material_key
from g2cffi.readers.lists import vocabulary

DOOR, BACK = (700, 400, 2), (800, 600, 3)
TOGETHER, APART = [[DOOR, BACK]], [[DOOR], [BACK]]


def groups(read):
    """The sizes and counts of the parts that may share sheets."""
    found = {}
    for i in read.problem.items:
        if i.count:
            found.setdefault(material_key(i), []).append((i.width, i.height, i.count))
    return list(found.values())


def text(lines):
    return lines.replace(" / ", "\n") + "\n" if isinstance(lines, str) else lines


def with_column(heading, door, back):
    return f"Part,Length,Width,Qty,{heading} / Door,700,400,2,{door} / Back,800,600,3,{back}"


def counted(heading, door=2, back=3):
    return f"Part,Length,Width,{heading} / Door,700,400,{door} / Back,800,600,{back}"


BASE = counted("Qty")
TWO_TABLES = "{} / Part,Length,Width,Qty / Door,700,400,2 /  / {} / Qty,W,L,Name / 3,600,800,Back"
MARKDOWN = "| Part | Qty | Size |\n|---|--:|---|\n| **{}** | {} | {} |\n"
SHARING = {
    "a total count wins": "L,W,Qty per unit,qty_total / 700,400,1,2 / 800,600,1,3",
    "an unknown count": counted("Zorp"),
    "No. as a count": counted("No."),
    "nombre as a count": counted("Nombre"),
    "nombre as a name": "Nombre,Largo,Ancho,Cant. / a,700,400,2 / b,800,600,3",
    "counts with words": counted("Qty", "2 pcs", "x3"),
    "counts in names": "Part,Length,Width / Door (x2),700,400 / 3x Back,800,600",
    "a running number": "Zorp,Length,Width,Qty / 1,700,400,2 / 2,800,600,3",
    "a room": with_column("Zorp", "hall", "loft"),
    "a remark": with_column("Notes", "match the oak door", "sand the plywood"),
    "a price": with_column("Price", 18, 12),
    "a colour to draw in": with_column("Color", "#ff0000", "#00ff00"),
    "a type of part": with_column("Type", "door", "panel"),
    "edges are no sizes": with_column("Edge length 1", 700, 800),
    "compounds": "Zuschnittlänge;Zuschnittbreite;Länge;Breite;Stückzahl / 700;400;702;402;2"
    " / 800;600;802;602;3",
    "L and l": "L;l;Qté / 700;400;2 / 800;600;3",
    "one size in two units": "L (mm),W (mm),L (in),W (in),Qty / 700,400,27.56,15.75,2"
    " / 800,600,31.5,23.62,3",
    "headings in two rows": "Part,Finished,,Cut,,Qty / ,Length,Width,Length,Width,"
    " / Door,702,402,700,400,2 / Back,802,602,800,600,3",
    "hardware by type": with_column("Type", "Sheet goods", "") + " / Hinge,62,35,4,Hardware",
    "solid wood by type": with_column("Material type", "Panneau", "Panneau")
    + " / Leg,700,45,4,Bois massif",
    "tape by material": with_column("Material", "MDF", "MDF")
    + " / Tape,9000,22,1,ABS edge banding",
    "tape by name": BASE + " / Door - Edge Length 1,700,22,2",
    "stock by type": with_column("Kind", "piece", "piece") + " / S,2440,1220,,sheet",
    "no sizes": BASE + " / Screws,0,0,40 / Glue,n/a,n/a,1 / Dowel,30,-,8 / Knob,,,2",
    "comments and totals": BASE + " / # Spare,900,700,1 / Total,1500,1000,5 /  / Sheets needed,3",
    "a table of stock first": "[STOCK] / L,W,Qty / 2440,1220,2 /  / [PARTS] / " + BASE,
    "a table of stock last": BASE + " /  / Board,Length,Width,Sheets / Ply,2440,1220,1",
    "larger rows without names": BASE + " /  / Length,Width,Count / 2440,1220,1",
    "a table of hardware": BASE + " /  / Hardware / Part,Length,Width,Qty / Hinge,62,35,4",
    "a table without sizes": BASE + " /  / Item,Qty,Price / Hinge,4,12",
    "the same parts again": BASE
    + " /  / Sheet no,Size,Pieces,Part / 1,700x400,2,a / 2,800x600,3,b",
    "placements": BASE + " /  / Part,W,H,X pos,Y pos / Door,700,400,0,0",
    "titles of rooms": TWO_TABLES.format("Hall", "Loft"),
    "titles of one board": TWO_TABLES.format("Sheet 1: 18 mm MDF", "Doors (MDF, 18mm)"),
    "a title over sections": "Shelves in 18 mm MDF / Part,L,W,Qty / Door,700,400,2 / Rear"
    " / Back,800,600,3",
    "sizes in one cell": "Part;Zorp;Qty / Door;700×400 (notched);2 / Back;800 x 600;3",
    "an order in the heading": "Size (W x L),Qty / 400x700,2 / 600x800,3",
    "labels in the cell": "Size,Qty / W400 x L700,2 / 600 wide x 800 long,3",
    "the thickness first": "Size,Qty / 18 x 400 x 700,2 / 18 x 600 x 800,3",
    "a size over three cells": "Size,,,Qty / 700,x,400,2 / 1,,2,3 / 800,x,600,3",
    "boxes and an assembly": "Name,X,Y,Z,Qty / a,18,700,400,2 / b,800,18,600,3 / all,800,600,400,1",
    "markdown": MARKDOWN.format("Door", 2, "700 x 400")
    + "| ~~Old~~ | 1 | 9 x 9 |\n\nGlue, then screw.\n\n## More\n\n"
    + MARKDOWN.format("Back", 3, "800 x 600"),
    "aligned text": "Part        Length (mm)  Width (mm)  Note    Qty / ----------------"
    " / Left door           700         400            2"
    " / Back                800         600  a b c     3",
    "ragged text": "Part  Length  Width  Qty / Left door  700  400  2 / Back  800  600  3",
    "cp1250": "Część;Długość;Szerokość;Ilość\na;700;400;2\nb;800;600;3\n".encode("cp1250"),
    "gbk": "名称,长度,宽度,数量\n门,700,400,2\n背板,800,600,3\n".encode("gbk"),
}
KEPT_APART = {
    "an unknown column of materials": with_column("Zorp", "Birch ply", "MDF"),
    "an unknown column of thicknesses": with_column("Zorp", "18 mm", "6 mm"),
    "stock": with_column("Stock", "2x4", "1/2in plywood"),
    "a stock id": with_column("stock_id", "walnut 4/4", "birch"),
    "a type that is a material": with_column("Type", "Plywood", "MDF"),
    "a material type": with_column("Material type", "K-101", "K-102"),
    "colours of one board": "L,W,Qty,Material,Colour / 700,400,2,MFC,white / 800,600,3,MFC,oak",
    "a thickness with words": with_column("Thickness", "16 ga", "18 ga"),
    "a board in a remark": with_column("Notes", "good face out", "6 mm HDF"),
    "a board after a size": "Size;Qty / 700 x 400;2 / 800 x 600, plywood 10 mm;3",
    "titles of boards": TWO_TABLES.format("18 mm plywood", '1/4" plywood'),
    "a title of an unknown board": TWO_TABLES.format("Oak", "Zebrano"),
    "sections in a table": "L,W,Qty / --- MDF_18 --- / 700,400,2 / --- HDF_3 --- / 800,600,3",
    "a stated material": TWO_TABLES.format("Material:,K-101", "Material:,K-102"),
    "headings in markdown": '# Desk\n\n## From 3/4" plywood\n\n### Doors\n\n'
    + MARKDOWN.format("Door", 2, "700 x 400")
    + "\n## Hardboard\n\n"
    + MARKDOWN.format("Back", 3, "800 x 600"),
    "boxes": "Length,Width,Height,Qty / 700,18,400,2 / 6,800,600,3",
}


@pytest.mark.parametrize("name", SHARING)
def test_parts_that_share_sheets(job, name):
    assert groups(job(text(SHARING[name]))) == TOGETHER


@pytest.mark.parametrize("name", KEPT_APART)
def test_parts_that_are_kept_apart(job, name):
    assert groups(job(text(KEPT_APART[name]))) == APART


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (counted("Zorp", 18, 6), "--columns Zorp=quantity or --columns Zorp=thickness"),
        (counted("Zorp", 200, 500), '"Zorp"'),
        (counted("Zorp,Blip", "2,3", "4,2"), '"Zorp", "Blip" could each be'),
        (with_column("Cabinet qty", 2, 2), '"Qty", "Cabinet qty"'),
        (with_column("Total", 4, 6), '"Qty", "Total"'),
        (with_column("Zorp", 4, 6), '"Zorp" could be the thickness'),
        (counted("Qty", "2 pairs"), "how many in all"),
        ("w,h,d / 700,400,2 / 800,600,3", "the quantity or the thickness"),
        ("a,b,c,d / 1,700,400,2", "do not tell which"),
        ("L,W,Zorp length,Zorp width / 700,400,704,404", '"L", "W", "Zorp length", "Zorp width"'),
        ("Size,Qty / 700 x 400,1 / 700 x 400 or 600 x 400,1", "not one size"),
        ("Part,Length,Qty / Rail,700,2", "only a length"),
        ("Part,L,W,Type / Leg,700,45,Solid wood", "--take-line 2"),
        (BASE + " /  / Zorp,Blip,Quux,Frob / Lid,500,300,1", "could be more parts"),
        (TWO_TABLES.format("Hall", "Drawer (x3)"), "or --table 1 --table 2x3"),
        (with_column("Grain", "diagonal", ""), "direction of grain"),
        ("<?xml version='1.0'?><parts/>", "XML is not read"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_doubt_is_refused_by_name(refusal, content, cause):
    assert cause in refusal(text(content))


def test_options_settle_the_doubts(job):
    assert groups(job(text(TWO_TABLES.format("Hall", "Drawer (x3)")), tables=(1, 2))) == TOGETHER
    second = job(text(TWO_TABLES.format("Hall", "Loft")), tables=(2,))
    assert [item.count for item in second.problem.items] == [0, 3]
    in_cm = "n;A (cm);B (cm);n / 1;70;40;2 / 2;80;60;3"
    assert groups(job(text(in_cm), columns="-,length,width,count", unit="mm")) == TOGETHER


def test_a_strip_may_be_narrower_than_its_board_is_thick(job):
    for third in ("Height", "Thickness"):
        read = job(text(f"Length,Width,{third} / 700,400,18 / 800,600,18 / 500,10,18"))
        assert groups(read) == [[(700, 400, 1), (800, 600, 1), (500, 10, 1)]]


def test_inches_in_one_cell(job):
    read = job('Size\tQty\n28 1/4" x 20¾" (top)\t1\n2\' 6" x 11-1/2"\t1\n')
    assert groups(read) == [[(Fraction(113, 4), Fraction(83, 4), 1), (30, Fraction(23, 2), 1)]]


@pytest.mark.parametrize(
    ("sides", "words", "ways"),
    [
        ("Length,Width", "length along L h horizontal yes", (False, False)),
        ("Length,Width", "width across W v vertical", (False, True)),
        ("Length,Width", "none any no", (True, False)),
        ("Length,Width", "- n/a", (None, False)),
        ("Width,Height", "width horizontal", (False, False)),
        ("Width,Height", "height vertical", (False, True)),
    ],
)
def test_grain_as_a_direction(job, sides, words, ways):
    rows = "".join(f"700,400,{word}\n" for word in words.split())
    items = job(f"{sides},Grain\n{rows}").problem.items
    assert {(i.width, i.height, i.rotate, i.turned) for i in items} == {(700, 400, *ways)}


def test_rows_keep_the_numbers_that_they_had(job):
    rows = "Hinge,62,35,4,Hardware / Knob,,,2 / Glue,n/a,n/a,1 / Door,700,400,2 / Total,1,1,9"
    problem = job(text("Part,L,W,Qty,Type / " + rows)).problem
    assert [(i.name, i.count) for i in problem.items] == [("Hinge", 0), ("Glue", 0), ("Door", 2)]
    assert [(e.line, e.type, e.reason) for e in problem.reading.left_out] == [
        (2, 0, "hardware"), (3, None, "no size"), (4, 1, "no size"), (6, None, "a total"),
    ]  # fmt: skip


def test_materials_are_chosen_whatever_their_type(job, refusal):
    content = text("L,W,T,Type,Material / 7,4,18,SG,Ply / 8,6,6,SG,Ply / 9,5,27,Solid wood,Ash")
    for names, counts in (((), "110"), (("ash",), "001"), (("Ply 6 mm", "Ash"), "011")):
        assert "".join(str(i.count) for i in job(content, materials=names).problem.items) == counts
    assert '"Oak"; it names "Ash", "Ply"' in refusal(content, materials=("Oak",))


def test_opencutlist_is_known_by_its_places(job):
    """In Hebrew the two sets of sizes have one heading, and a sheet is a "square metre"."""
    sizes = "אורך חיתוך;רוחב חיתוך;עובי חיתוך;"
    headings = f"מס';תיאור;כמות;{sizes * 2}שטח נטו;סוג חומר;שם החומר" + ";x" * 13
    rows = "A;a;2;700;400;18;704;404;18;;מטר מרובע;Ply / A;b;1;900;22;2;900;22;2;;קאנט;ABS"
    assert groups(job(text(f"{headings} / {rows}"))) == [[DOOR]]


def workbook(rows, change=None, old=b"", new=b""):
    book, saved, out = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    (change or id)(book)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new).replace(b"<v />", b"<v></v>"))
    return out.getvalue()


SHEET = [["L", "W", "Qty", "Material"], [700, 400, 2, "Oak"], [800, 600, 3, None]]


def test_a_merged_cell_holds_for_all_its_rows(job):
    assert groups(job(workbook(SHEET))) == APART
    assert groups(job(workbook(SHEET, lambda book: book.active.merge_cells("D2:D3")))) == TOGETHER


def test_what_is_hidden_in_a_workbook(job):
    def hide(book):
        book.active.row_dimensions[3].hidden = True
        old = book.create_sheet("Old", 0)
        old.sheet_state, book.active = "hidden", 1
        for row in (["L", "W"], [5, 4]):
            old.append(row)

    read = job(workbook(SHEET, hide))
    assert groups(read) == APART and any(":3: hidden rows" in text for text in read.notices)


def test_formulas_and_escapes_in_a_workbook(job, refusal):
    def with_formula(stored):
        rows = [["L", "W", "Qty", "Name"], [563.40000000000009, 400, "=1+1", "a_x000D_\nb"]]
        return workbook(rows, None, b"<f>1+1</f>", stored)

    assert "never calculated" in refusal(with_formula(b"<f>1+1</f>"))
    assert "never calculated" in refusal(with_formula(b"<f>1+1</f><v>0</v>"))
    (item,) = job(with_formula(b"<f>1+1</f><v>2</v>")).problem.items
    assert (item.width, item.count, item.name) == (Fraction("563.4"), 2, "a\nb")
    blank = workbook([*SHEET[:2], [800, 600, 3, '=""']], None, b'r="D3"', b'r="D3" t="str"')
    assert job(blank).problem.items[1].material == ""


def test_every_language_uses_the_senses_of_english(root):
    def senses(path):
        lines = path.read_text(encoding="utf-8").splitlines()
        return {line.partition(":")[0] for line in lines if line and line[0] != "#"}

    folder = root / "g2cffi/readers/lists/languages"
    assert all(senses(path) <= senses(folder / "en.txt") for path in folder.iterdir())
    assert len(vocabulary.opencutlist_types()) == 17
