"""One job as tools, spreadsheets and people save it; and what must be refused or pointed out."""

import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest

PLAIN = "Name,Length,Width,Quantity\nTür,715.5,396,2\nShelf,564,530,6\n"
PARTS = [("Tür", Fraction("715.5"), 396, 2), ("Shelf", 564, 530, 6)]
COMMAS = PLAIN.replace(",", ";").replace(".", ",")


def parts(read):
    return [(i.name, i.width, i.height, i.count) for i in read.problem.items]


def workbook(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


HEADINGS = ["Name", "Length", "Width", "Quantity"]
SAME = {
    "plain": PLAIN,
    "bom and crlf": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "utf-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "cp1252": PLAIN.encode("cp1252"),
    "decimal commas": COMMAS,
    "quoted decimal comma": PLAIN.replace("715.5", '"715,5"'),
    "case and spaces": PLAIN.replace("Length", " LENGTH").replace(",", " , "),
    "title and empty rows": "Kitchen, second floor\n\n" + PLAIN.replace("\n", "\n,,,\n"),
    "repeated header": PLAIN.replace("Shelf", "Name,Length,Width,Quantity\nShelf"),
    "wide brackets": PLAIN.replace("Quantity", "Quantity（pcs）"),
    "a total": PLAIN + "Total,1279.5,926,8\n",
    "a row of units": PLAIN.replace("Quantity\n", "Quantity\n,[mm],[mm],pcs\n"),
    "whole counts with a point": PLAIN.replace(",2\n", ",2.0\n"),
    "width and height": PLAIN.replace("Length,Width", "Width,Height"),
    "mixed units": PLAIN.replace("715.5,396", "71.55 cm,396mm").replace("564,530", "564 mm,530 mm"),
    "OpenCutList": (
        "Désignation;Quantité;Longueur débit;Largeur débit;Longueur;Largeur\n"
        "Tür;2;715,5 mm;396,0 mm;710 mm;390 mm\nShelf;6;564 mm;530 mm;560 mm;525 mm\n"
    ).encode("utf-16"),
    "OpenCutList in German": (
        "\ufeffBezeichnung;Anzahl;Länge;Breite;Länge - roh;Breite - roh\n"
        "Tür;2;710 mm;390 mm;715,5 mm;396 mm\nShelf;6;560 mm;525 mm;564 mm;530 mm\n"
    ),
    "CutList Optimizer": (
        "Length,Width,Qty,Label,Enabled\n715.5,396,2,Tür,true\n564,530,6,Shelf,true\n"
    ),
    "CutList Plus": "Description,Copies,Width(W),Length(L),\nTür,2,396,715.5,\nShelf,6,530,564,\n",
    "MaxCut": (
        'Sep=,\nName,Length,Width,Quantity\nTür,"715.5 mm","396 mm",2\nShelf,"564 mm","530 mm",6\n'
    ),
    "opcut": "quantity,height,width,name\n2,396,715.5,Tür\n6,530,564,Shelf\n",
    "xlsx": workbook(
        [["Job"], [], HEADINGS, ["Tür", 715.4 + 0.1, 396, 2], ["Shelf", "564", 530.0, 6]]
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_job(name, job):
    read = job(SAME[name])
    assert parts(read) == PARTS
    assert (read.is_cut_list, read.problem.kind) == (True, "bpp")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Боковина", "Полка верхняя", "Дверь"]),
        ("cp1252", ["Côté", "Étagère", "Façade"]),
        ("cp932", ["側板です", "棚板", "とびら"]),
    ],
)
def test_a_code_page_is_guessed_with_a_notice(job, encoding, names):
    content = "".join(["name,length,width\n", *(f"{name},500,300\n" for name in names)])
    read = job(content.encode(encoding))
    assert [part[0] for part in parts(read)] == names and "--encoding" in read.notices[0]


def test_a_given_encoding_is_used(job):
    assert (
        parts(job("name,length,width\nŁoże,5,3\n".encode("cp1250"), encoding="cp1250"))[0][0]
        == "Łoże"
    )


@pytest.mark.parametrize(
    ("written", "value", "unit"),
    [
        ('18 1/4"', Fraction(73, 4), "in"),
        ("1' 6-1/4\"", Fraction(73, 4), "in"),
        ("18¼″", Fraction(73, 4), "in"),
        ("2 ft", 24, "in"),
        ("12,5 cm", Fraction(25, 2), "cm"),
        ("0.1", Fraction(1, 10), ""),
        ("1 200,5mm", Fraction(2401, 2), "mm"),
        ("1.200,5", Fraction(2401, 2), ""),
        ("~ 600 mm", 600, "mm"),
    ],
)
def test_lengths_are_exact(job, written, value, unit):
    problem = job(f"length\twidth\n{written}\t{written}\n").problem
    assert (problem.items[0].width, problem.unit) == (value, unit)


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        ("length;width\n1.200;600\n", ':2: column "length"', "--decimal"),
        ("length,width\n60 cm,600\n", ':2: column "width"', "--unit"),
        (PLAIN.replace("715.5", "715,5"), ":2:", "more cells than headings"),
        (PLAIN.replace("396", ""), ':2: column "Width"', "empty"),
        (PLAIN.replace("396", "wide"), ':2: column "Width"', "not a number"),
        (PLAIN.replace("396", "-4"), ":2:", "above 0"),
        (PLAIN.replace(",6", ",1.5"), ":3:", "whole number"),
        (PLAIN.replace(",6", ","), ':3: column "Quantity"', "empty"),
        (PLAIN.replace("Tür", '"Tür'), ":2:", "quote"),
        (PLAIN + "Top;600;300;1\n", ":4:", "not parted as its headings are"),
        (PLAIN.replace("Quantity", "Length"), ":1:", "--columns"),
        ("Name,Length,Width\n", ":1:", "no rows"),
        ("ab,cd\nef,gh\n", ":1:", "--columns"),
        ("length,width,rotate\n5,4,maybe\n", ':2: column "rotate"', "maybe"),
        ("length,width,copies_min\n5,4,3\n6,4,3\n", ':2: column "copies_min"', "not supported"),
        ((PLAIN * 300).encode() + b"\xff,1,1,1\n", ":901:", "not valid utf-8"),
        (workbook([HEADINGS, ["A", "=B5*2", 3, 1]]), ':2: column "Length"', "not a number"),
        (b"PK\3\4 and no more", ":", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", ":", "save it as .xlsx"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_wrong_or_ambiguous_is_named(refusal, content, place, cause):
    message = refusal(content)
    assert message.startswith(place) and cause in message


def test_options_settle_what_is_ambiguous(job):
    assert parts(job("length;width\n1.200;600\n", decimal="comma"))[0][1] == 1200
    assert parts(job("length;width\n1.200;600\n", decimal="point"))[0][1] == Fraction(6, 5)
    assert parts(job("length,width\n60 cm,600\n", unit="mm"))[0][1:3] == (600, 600)
    assert parts(job("Top,x,600,300\n", columns="name,-,length,width")) == [("Top", 600, 300, 1)]


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("length,width,qty,wibble\n5,4,1,yes\n", '"wibble"'),
        ("length,width\n5,4\n", "each row is one part"),
        (PLAIN + "Hinges,,,4\n", ':4: left out, no size: "Hinges'),
        (PLAIN + "Total,1279.5,926,8\n", ":4: left out, a total"),
        ("length,width,qty,enabled\n5,4,1,no\n", ":2: left out, disabled"),
        ("length,width,height,qty\n500,400,18,1\n", '"height" is the thickness'),
    ],
)
def test_nothing_is_left_out_in_silence(job, content, notice):
    assert notice in job(content).notices[0]


def test_rotation_follows_the_row_and_then_the_option(job):
    content = "length,width,can rotate\n" + "".join(f"5,4,{c}\n" for c in ["yes", "0.0", "2", ""])
    for option in (False, True):
        problem = job(content, rotate=option).problem
        assert list(map(problem.may_rotate, problem.items)) == [True, False, option, option]
    assert [i.rotate for i in job("length,width,grain\n5,4,yes\n5,4,no\n").problem.items] == [
        False,
        True,
    ]


def test_worksheets_are_instances(job):
    content = workbook([HEADINGS, ["A", 5, 4, 1]], [["notes"]], [HEADINGS, ["B", 1.125, 4, 1]])
    assert "of its 2 worksheets" in job(content).notices[0]
    assert parts(job(content, instance=2)) == [("B", Fraction(9, 8), 4, 1)]


def test_an_xlsx_is_refused_by_its_unpacked_size(refusal):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101 * 2**20))
    assert "limit of 100 MB" in refusal(out.getvalue())
