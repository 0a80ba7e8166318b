"""The reader says when it has guessed, keeps quiet when it has not, and can be corrected."""

import io
import random
from collections import Counter

import openpyxl
import pytest
from samples import read_options_of, seeds

import g2cffi
from g2cffi.model import material_key
from g2cffi.readers import read_job
from g2cffi.readers.lists.saved import as_text

pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")
SHEET, BAR = {"sheets": ("2800x2070",)}, {"bars": ("6000",)}

# A kind of guess, the stock, a list whose lines end at " / ", and its parts: counts by stock.
GUESSES = [
    ("guessed", BAR, "Mark,Bar No,Length,Qty / A,#4,1250,6 / B,#6,2000,3", [[6], [3]]),
    ("guessed", BAR, "Profile,Zorp,L,Qty / HEA 120,S275JR,900,2 / HEA 120,S355,800,1", [[2], [1]]),
    ("guessed", SHEET, "Side,720,560,2,18 / Shelf,564,540,3,18", [[2, 3]]),
    ("sizes guessed", SHEET, "720 560 2 / 564 540 3", [[2, 3]]),
    ("heading in part", SHEET, "Length,Width,Qty zorped / 720,560,2", [[2]]),
    ("count for each", SHEET, "Length,Width,Qty per cabinet / 720,560,2", [[2]]),
    ("other count", SHEET, "Length,Width,Qty,Zorp / 720,560,2,14 / 500,300,3,21", [[2, 3]]),
    ("unused sizes", SHEET, "Length,Width,Zorp,Qty / 720,560,730,2 / 500,300,510,1", [[2, 1]]),
    ("unused groups", BAR, "Length,Qty,Zorp / 900,1,kx / 800,2,mu / 700,4,kx", [[1, 2, 4]]),
    ("material gaps", SHEET, "Material,Length,Width / Oak,720,560 / ,500,300", [[1], [1]]),
    ("edges dropped", SHEET, "Length,Width,Edge banding / 720,560,yes", [[1]]),
    ("blocks", BAR, "Length,Qty,,Length,Qty / 900,1,,700,4 / 800,2,,,", [[1, 2, 4]]),
    ("blocks", BAR, "2x4,,2x6, / Length,Qty,Length,Qty / 900,1,700,4", [[1], [4]]),
    ("tables", SHEET, "Name,Length,Width / A,720,560 /  / Width,Length,Qty / 300,500,4", [[1, 4]]),
    ("prose", BAR, "- 700 / - 850 mm / - 900 mm", [[1, 1, 1]]),
    ("sized line", BAR, "Section,Length,Qty / 40x60,900,2 / 40x60 all,,2 / 20x20,50,3", [[2], [3]]),
    ("sized line", BAR, "Length,Qty / 900,2 / Total,2 / 6000,", [[2]]),
    ("sized line", SHEET, "Name,Length,Width / A,720,560 / Offcut,300,200", [[1]]),
    ("sum row", BAR, "Name,Length,Qty / a,900,2 / b,500,1 / Zorp,2300,3", [[2, 1, 3]]),
    ("stock row", SHEET, "Name,Length,Width,Qty / A,720,560,2 / Zorp,2800,2070,3", [[2, 3]]),
    ("count in words", SHEET, "Name,Length,Width,Qty / Side (x2),720,560,1", [[1]]),
    ("unknown titles", SHEET, "Length,Width / Zorp / 720,560 / Blip / 500,300", [[1, 1]]),
    ("thicknesses in text", SHEET, "Body 15 mm, doors 19 mm / L;W / 720;560 / 500;300", [[1, 1]]),
    ("profile on sheet", SHEET, "Length,Width,Material / 900,40,Square tube", [[1]]),
    ("small parts", SHEET, "Length,Width / 72,56", [[1]]),
    ("stock outsize", SHEET, "Length (cm),Width (cm) / 72,56", [[1]]),
    ("mark guessed", SHEET, "Length;Width / 1.200;400 / 720;560", [[1, 1]]),
    ("remark", SHEET, "Length,Width / 720 on site,560 / 500,300", [[1, 1]]),
]  # fmt: skip
SURE = [
    (SHEET, "Name,Length,Width,Qty,Include Edging Thickness / A,720,560,2,0", [[2]]),
    (SHEET, "L,W,Qty,Cabinet,Notes,Area / 720,560,2,B1,oil,0.4 / 500,300,1,B2,,0.15", [[2, 1]]),
    (SHEET, "Part,Size,Qty / Lid,450 x 350 mm²,2", [[2]]),
    (SHEET, "Cut length,Cut width,Finished length,Finished width / 730,570,720,560", [[1]]),
    (BAR, "Profil,Nuance,Longueur,Qté / UPN 80,S235,900,2 / UPN 80,S355,800,1", [[2], [1]]),
]  # fmt: skip


def counts(problem):
    by_stock = {}
    for item in (item for item in problem.items if item.count):
        by_stock.setdefault(material_key(item), []).append(item.count)
    return list(by_stock.values())


def saved(path, read_options, file):
    return str(file(as_text(read_job(str(path), read_options), read_options), "mapping.json"))


@pytest.mark.parametrize(("kind", "stock", "text", "expected"), GUESSES)
def test_a_guess_is_named_and_each_choice_leads_somewhere(file, kind, stock, text, expected):
    path, read_options = str(file(text.replace(" / ", "\n"))), read_options_of(**stock)
    problem = read_job(path, read_options).problem
    assert counts(problem) == expected
    guess = next(guess for guess in problem.guesses if guess.kind == kind)
    for choice in guess.choices:
        if all(option.value and not option.value.endswith("=") for option in choice):
            try:
                assert guess not in read_job(path, read_options.answered(choice)).problem.guesses
            except g2cffi.InputError as error:
                assert error.finding.choices and choice not in error.finding.choices
    with pytest.raises(g2cffi.InputError, match="--strict takes no guess"):
        read_job(path, read_options._replace(strict=True))
    again = read_job(path, read_options._replace(mapping=saved(path, read_options, file))).problem
    assert (again, again.guesses) == (problem, ())


@pytest.mark.parametrize(("stock", "text", "expected"), SURE)
def test_a_plain_list_has_no_guess(job, stock, text, expected):
    problem = job(text.replace(" / ", "\n"), **stock).problem
    assert (counts(problem), problem.guesses) == (expected, ())


def test_formulas_and_conversions_in_markdown(job):
    table = "| Length | Qty |\n|---|---|\n| $600\\text{mm}$ | 2 |\n"
    assert [item.width for item in job(table, **BAR).problem.items] == [600]
    lines = "- 8 x 2x4 @ 21 in = 533.4 mm\n- 3 x 2x4 @ 30 in = 762 mm\n"
    assert counts(job(lines, bars=("96",)).problem) == [[8, 3]]


def test_all_odd_rows_are_found_at_once_and_each_can_be_mended(file):
    path = file("Length,Width,Qty\n720,56O,2\n500,300,many\n400;300;1\n300,-5,1\n200,100,4\n")
    problem = g2cffi.read(path, yes=True)
    assert counts(problem) == [[4]]
    assert [(g.kind, g.place.line) for g in problem.guesses] == [
        ("odd row", n) for n in range(2, 6)
    ]
    mended = g2cffi.read(path, cells=["2:2=560", "3:3=7", "5:2=5"], skip_lines=[4])
    assert (counts(mended), mended.guesses) == ([[2, 7, 1, 4]], ())
    with pytest.raises(g2cffi.InputError, match="56O"):
        g2cffi.read(file("Length,Width\n720,56O\n"), yes=True)


def test_any_line_can_be_made_a_part_or_the_headings(file):
    path = file("Name,Length,Width\nTotal,720,560\nB,500,300\n1,2,3\nC,400,100\n")
    problem = g2cffi.read(path, take_lines=[2], headings=[4], columns="1=name,2=width,3=length")
    assert [(item.name, item.count) for item in problem.items] == [("Total", 1), ("B", 1), ("C", 1)]


def test_several_worksheets_are_read_under_their_names(file):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "MDF 18 mm"
    for sheet, size in ((book.active, [720, 560]), (book.create_sheet("Oak 25 mm"), [500, 300])):
        sheet.append(["Length", "Width"])
        sheet.append(size)
    book.save(out)
    path = file(out.getvalue(), "list.xlsx")
    (guess,) = g2cffi.read(path).guesses
    both = g2cffi.read(path, worksheets=[option.value for option in guess.choices[1]], unit="mm")
    assert [(i.material, i.thickness) for i in both.items] == [("MDF", 18), ("Oak", 25)]
    assert (both.reading.lines, both.guesses) == ((2, 1002), ())


def random_list(rng):
    """Its text, and its parts as sides in millimetres, material and count."""
    unit, scale = rng.choice([("", 1), ("", 1), (" (mm)", 1), (" (cm)", 10)])
    headings = {
        "name": rng.choice(["Name", "Part", "Bezeichnung", "Zorp"]),
        "length": rng.choice(["Length", "L", "Länge", "Cut length", "Blip"]) + unit,
        "width": rng.choice(["Width", "W", "Breite", "Glorp"]) + unit,
        "count": rng.choice(["Qty", "Anzahl", "Pcs", "Snib"]),
        "material": rng.choice(["Material", "Decor", "Flob"]),
    }
    order = rng.sample(list(headings), len(headings))
    materials = rng.sample(["Oak", "MDF", "K101", "Quux"], rng.randint(1, 3))
    has_titles = rng.random() < 0.3
    order = [key for key in order if key != "material" or not has_titles]
    rows, parts = [], Counter()
    for material in materials:
        rows += [[material]] * has_titles
        total = 0
        for _ in range(rng.randint(1, 4)):
            length, width, count = (
                rng.randint(30, 200) * 10,
                rng.randint(10, 90) * 10,
                rng.randint(1, 6),
            )
            cells = {
                "name": f"Door {len(rows)}",
                "length": length // scale,
                "width": width // scale,
            }
            rows.append(
                [str((cells | {"count": count, "material": material})[key]) for key in order]
            )
            parts[material, *sorted((length, width))] += count
            total += count
        if rng.random() < 0.3 and order[0] in ("name", "material"):
            label = rng.choice(["Subtotal", f"{material} together"])
            rows.append([label, *(str(total) if key == "count" else "" for key in order[1:])])
    top = [[headings[key] for key in order]] if rng.random() < 0.9 else []
    if top and not has_titles and len(rows) > 1 and rng.random() < 0.25:
        half = (len(rows) + 1) // 2
        right = [*rows[half:], [""] * len(order)]
        top, rows = (
            [[*top[0], "", *top[0]]],
            [[*a, "", *b] for a, b in zip(rows[:half], right, strict=False)],
        )
    title = [["Kitchen for the Hall"], []] * (rng.random() < 0.3)
    separator = rng.choice(",;\t")
    return "\n".join(separator.join(row) for row in [*title, *top, *rows]), parts


def by_stock(parts):
    stocks = {}
    for (material, *sides), count in parts.items():
        stocks.setdefault(material, []).append((*sides, count))
    return sorted(map(sorted, stocks.values()))


def test_a_list_in_any_layout_is_its_parts_or_has_a_guess(file):
    outcomes = Counter()
    for seed in seeds(400):
        text, expected = random_list(random.Random(seed))
        try:
            problem = g2cffi.read(file(text), sheets=["2800x2070mm"], yes=True)
        except g2cffi.InputError as error:
            assert error.finding.choices, text
            outcomes["asked"] += 1
            continue
        found, scale = Counter(), 10 if problem.unit == "cm" else 1
        for item in (item for item in problem.items if item.count):
            found[material_key(item), *sorted((item.width * scale, item.height * scale))] += (
                item.count
            )
        is_right = by_stock(found) == by_stock(expected)
        assert is_right or problem.guesses, text
        outcomes["sure" if not problem.guesses else "guessed"] += 1
    assert outcomes["sure"] > outcomes.total() / 20 and outcomes["asked"] < outcomes.total() / 3


@pytest.mark.parametrize("seed", seeds(6))
def test_the_quick_way_through_long_tables_changes_nothing(job, monkeypatch, seed):
    rng = random.Random(seed)
    cells = {
        "Name": ["Side", "Shelf (x2)", "Total", "# note", ""],
        "Length": ["720", "564.5", "30 cm", "700 x 300", "n/a", "0"],
        "Width": ["560", "300", "", "560 on site"],
        "Qty": ["1", "2", "0", "2 pcs"],
        "Material": ["Oak", "MDF", "ditto", ""],
        "Thickness": ["18", "8", ""],
        "Grain": ["yes", "no", ""],
        "Edge L1": ["ABS", ""],
    }
    headings = [h for h in cells if h in ("Length", "Width") or rng.random() < 0.7]
    rows = ([rng.choice(cells[h][: rng.choice([2, 2, 9])]) for h in headings] for _ in range(400))
    text = "\n".join(map(";".join, [headings, *rows]))
    quick = job(text, yes=True, unit="mm").problem
    monkeypatch.setattr("g2cffi.readers.lists.plain_rows._LEAST_ROWS", 10**9)
    slow = job(text, yes=True, unit="mm").problem
    assert (quick, quick.reading, quick.guesses) == (slow, slow.reading, slow.guesses)
