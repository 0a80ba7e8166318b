"""Lists in prose, sections as names, and panels beside bars. ` / ` parts the lines of a list."""

# ruff: noqa: E501

from fractions import Fraction

import pytest

from g2cffi import InputError
from g2cffi.model import material_key
from g2cffi.readers import ReadOptions, read_job

BOTH = {"sheets": ("2440x1220",), "bars": ("6000",)}
INCHES = {"sheets": ("96x48",), "bars": ("192",)}
TABLE = "| Part | Qty | Size | / |---|---|---| / | Side | 2 | 700 x 400 |"

# Each list with its groups of stock: LENGTH*COUNT on a bar, and LENGTHxWIDTH*COUNT on a sheet.
METRIC = {
    "bullets": ("- 2x Side 700 x 400 / - Top, 800 x 600, 3 pcs", "700x400*2 800x600*3"),
    "a count before the size": ("Sides: 2 x 700 x 400 / Top: 1 x 800 x 600", "700x400*2 800x600*1"),
    "a thickness after the size": ("- Side 700 x 400 x 18 / - Back 800 x 600 x 6", "700x400*1; 800x600*1"),
    "several parts in a line": ("- Carcass: 2 @ 700 x 400, 3 @ 800 x 600", "700x400*2 800x600*3"),
    "a count in words": ("- Two sides, 700 x 400 / - Three tops, 800 x 600", "700x400*2 800x600*3"),
    "a count on the item above": ("* Sides (2x) /   * 700 x 400 / * Top /   * 800 x 600", "700x400*2 800x600*1"),
    "advice after a part": ("Top: 1 @ 800 by 600 mm. Leave the line standing, as the edge is planed to fit the frame once the glue has dried for a night or more. / Side: 2 @ 700 by 400 mm", "800x600*1 700x400*2"),
    "things to buy under a table": (f"# Cut list / {TABLE} /  / Also order: / - 2 x slides, 450 mm", "700x400*2"),
    "hardware under its title": (f"# Cut list / ## Panels / {TABLE} / ## Hardware and other components / - 2x rail 300 x 20", "700x400*2"),
    "walls of tubes": ("Profile,Length,Qty / RHS 40x40x2,900,2 / RHS 40x40x3,800,1 / rhs 40 X 40 X 2,700,1", "900*2 700*1; 800*1"),
    "how a tube lies": ("Section,Length,Qty / RHS 80x40x3,900,2 / RHS 80x40x3 laid flat,700,1", "900*2 700*1"),
    "extrusions": ("- 4x 2020 500 mm / - 2x 2040 700 mm", "500*4; 700*2"),
    "sections in names": ("Name,Length,Qty / Leg 45x45,700,4 / Rail 20x70,900,2", "700*4; 900*2"),
    "an edge beam": ("Length,Qty,Section,Type / 3000,2,C150,Edge beam / 2400,7,C100,Joist", "3000*2; 2400*7"),
    "a board without its width": ("Section,Length,Qty / RHS 50x50x3,900,2 / MDF 25,2440,1", "900*2"),
    "rails as thick as a panel": ("Name,Length,Width,Thickness / Rail,2000,120,35 / Head,1500,800,35", "2000*1; 1500x800*1"),
    "a length beside a box": ("Material,Length,Size,Qty / Angle L100x65x10,60,100 x 60 x 65,4 / Plate,,300 x 200 x 12,1", "60*4; 300x200*1"),
    "a batten among boards": (f"## 12 mm MDF / {TABLE} / | Block (20x20 pine) | 4 | 130 long |", "700x400*2; 130*4"),
    "a thickness in a name": ("Part,Size,Qty / Side,700 x 400,2 / Back of 6 mm,800 x 600,1", "700x400*2; 800x600*1"),
    "a board in a name": ("Part,Size,Qty / Side,700 x 400,2 / Back panel 6mm ply,800 x 600,1", "700x400*2; 800x600*1"),
    "a notch after a size": ("Part;Size / Side;700 x 400 mm, with a 75 x 100 mm notch", "700x400*1"),
    "sizes in two units": ("Part,Size (mm),Size (inches) / Side,254 x 127,10 x 5", "254x127*1"),
    "sizes to saw and finished": ("Деталь;Готовый;Рез / Бок;700 x 400;698 x 398", "698x398*1"),
    "a size among words": ("| Part | Size and how | / |--|--| / | Core | foam 500 x 385 x 40 mm, taped |", "500x385*1"),
    "a strip in a line": ("## 18 mm MDF / - Rail 80 x 700 mm (x2) / - Cleat 40 x 500 mm", "80x700*2 40x500*1"),
    "a preposition that is no unit": ("- Side 700 x 400 in oak / - Top 800 x 600 in oak", "700x400*1 800x600*1"),
    "ditto": ('Length,Width,Material / 700,400,MDF / 800,600,same / 500,300,HDF', "700x400*1 800x600*1; 500x300*1"),
    "a thickness said twice": ("Size,Thickness / 700 x 18 x 400,18 / 800 x 600 x 6,6", "700x400*1; 800x600*1"),
    "a width of 0": ("Length,Width,Material / 700,400,MDF / 900,0,2020", "700x400*1; 900*1"),
    "a panel in a list of bars": ("Part,Length,Size / Leg,700,45x45 / Top,,800 x 600", "700*1; 800x600*1"),
    "a board with a section": ("Part,Length,Section,Material / Leg,700,45x45,Pine / Top,800,600x18,MDF", "700*1; 800x600*1"),
    "a finish": ("Length,Width,Finish / 700,400,white / 800,600,oak", "700x400*1; 800x600*1"),
    "objects by name": ('{"side": {"length": 700, "width": 400}, "top": {"length": 800, "width": 600}}', "700x400*1 800x600*1"),
    "rows as arrays": ('[["Length", "Width", "Qty"], [700, 400, 2]]', "700x400*2"),
    "an underlined title": ("6 mm MDF / ======== / - Back 700 x 400 /  / 18 mm MDF / ========= / - Top 800 x 600", "700x400*1; 800x600*1"),
    "a column of lengths": ("1235 / 555 / 555", "1235*1 555*1 555*1"),
}  # fmt: skip
IMPERIAL = {
    "lumber": ('4 – 2×4 @ 29″ / 2 - 2 x 4 x 36" / 3 - 1x4 @ 20"', "29*4 36*2; 20*3"),
    "lumber that is ripped": ('Stock,Length,Qty / 2x4,30",2 / 2X4 (ripped),20",1', "30*2 20*1"),
    "lumber in a sentence": ('From the 1x10 boards we need / 6 @ 54" / 9 @ 12" / From the 1x6 board we need / 3 @ 25"', "54*6 12*9; 25*3"),
    "inches in words": ("½-inch plywood top: 1 @ 27 by 48 inches / 1x2 cleat: 2 @ 20 ½ inches", "27x48*1; 20.5*2"),
    "lumber with the length to buy": ('Stock,Length / 2x4x8,30" / 2x4x10,100"', "30*1 100*1"),
    "one length in two ways": ('Stock;length_in;length / 2x4;42.0;3\'-6" / 2x4;7;7"', "42*1 7*1"),
    "a step after the cuts": ("1. Cut four legs from 1x6 lumber, each 14 inches long. / 2. Stand the legs on a level floor, and note that each of them extends 1-1/2 inches past the rails.", "14*4"),
    "a rough length": ("Stock,Length / 2x4,about 7 in", "7*1"),
    "a rod among panels": ('Part;Length;Width / Side;30" (762 mm);12" (305 mm) / Rod;21" (533 mm);1" dia (25.4 mm)', "30x12*1; 21*1"),
}  # fmt: skip


def groups(read):
    found = {}
    for item in (item for item in read.problem.items if item.count):
        sides = [item.width] if item.linear else [item.width, item.height]
        size = "x".join(f"{float(Fraction(side)):g}" for side in sides)
        found.setdefault(material_key(item), []).append(f"{size}*{item.count}")
    return "; ".join(map(" ".join, found.values()))


@pytest.mark.parametrize("name", METRIC | IMPERIAL)
def test_the_parts_and_their_stock(job, name):
    content, parts = (METRIC | IMPERIAL)[name]
    assert groups(job(content.replace(" / ", "\n"), **BOTH if name in METRIC else INCHES)) == parts


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("Length,Qty\n733 / 744 mm,2\n", "not a size"),
        ("Length,Qty\n133 (L) / 254 (R),2\n", "not a size"),
        ("Length,Qty\n133,1 / 1\n", "not a count"),
        ("Length,Width\n700,wide\n800,600\n", "not a number"),
        ("Per box, ×4:\n\n" + TABLE.replace(" / ", "\n"), "copies"),
        ("Length,Width,Thickness,Material\n900,80,18,Zebrano\n", "which stock"),
        ("- Side: 12 x 700 x 400\n- Top: 14 x 800 x 600", "which number"),
        ("Part,Length,Width\nShelves (3),700,400\nTop,800,600\n", "counts in brackets"),
        ("Size,Thickness\n700 x 400 x 30,18\n", "three sizes"),
        ("Length,Width,Unit\n700,400,mm\n800,600,cubits\n", "not a unit"),
        ("Length,Width,Grain match\n700,400,yes\n", "not a group"),
    ],
)
def test_what_could_mean_other_parts_is_a_question(job, file, content, kind):
    with pytest.raises(InputError, match=r"; (give|mend)") as caught:
        job(content, **BOTH)
    question = caught.value.finding
    assert question.kind == kind
    for choice in question.choices:
        try:
            read_job(str(file(content)), ReadOptions(**BOTH).answered(choice))
        except InputError as error:
            assert error.finding.kind == "no part", choice


def test_answers_by_heading_leave_the_other_columns_to_the_reader(job, refusal):
    content = "Lang,Kort,Kpl,Qty,Material\n700,400,2,9,Oak\n"
    read = job(content, columns="Lang=length,kort=width,3=quantity,Qty=-")
    assert groups(read) == "700x400*2" and read.problem.items[0].material == "Oak"
    assert 'no column has the heading "Long"' in refusal(content, columns="Long=length")
    assert "expected headings with their roles" in refusal(content, columns="Lang=tall order")


def test_what_a_material_is_cut_from_can_be_said(job):
    content = "Length,Width,Material\n900,80,Oak\n"
    assert groups(job(content, **BOTH, cut_from=("oak=sheets",))) == "900x80*1"
    assert groups(job(content, **BOTH, cut_from=("oak=bars",))) == "900*1"


def test_a_section_keeps_its_name(job):
    read = job("Stock,Length\n2x4,30\nRHS 40x40x3,20\n", **INCHES)
    assert [item.material for item in read.problem.items] == ["2x4", "RHS 40x40x3"]
