"""The page, as a person uses it."""

import json
import random
import shlex
import urllib.request

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

EXPORT = "\ufeff" + "\n".join(
    [
        "No.;Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;Width;Thickness;"
        "Area - final;Material type;Material name;Instance names;Description;Tags;Edge Length 1;"
        "Edge Length 2;Edge Width 1;Edge Width 2",
        "A;Flank;2;730 mm;410 mm;19 mm;720 mm;400 mm;19 mm;;Sheet Goods;Poplar;;;;;;;",
        "B;Lid;1;910,5 mm;410 mm;19 mm;900,5 mm;400 mm;19 mm;;Sheet Goods;Poplar;;;;;;;",
        "A;Cleat;3;500 mm;40 mm;20 mm;480 mm;40 mm;20 mm;;Dimensional;Fir;;;;;;;",
        "A;Knob;2;30 mm;30 mm;25 mm;30 mm;30 mm;25 mm;;Hardware;Brass;;;;;;;",
    ]
)
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const event = new DragEvent("drop", {dataTransfer, bubbles: true});
    document.querySelector("#drop").dispatchEvent(event);
}"""


def drop(page, text, name="list.csv"):
    with page.expect_response("**/api/read"):
        page.evaluate(DROP, [name, text])


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def cell(page, heading, row=1, table="parts"):
    return page.get_by_label(f"{heading}, {table}, row {row}", exact=True)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def give_sheets(page):
    cell(page, "Length", table="stock").fill("2440")
    cell(page, "Width", table="stock").fill("1220")


def plan(page, verdict="Proved"):
    press(page, "Plan the cuts")
    expect(page.locator("#verdict")).to_contain_text(verdict)


def download(page, name, folder):
    with page.expect_download() as started:
        page.locator(f'[data-file="{name}"]').click()
    started.value.save_as(folder / name)
    return folder / name


def long_list(rows):
    rng = random.Random(1)
    lines = (f"Part {n},{rng.randint(200, 900)},{rng.randint(150, 700)},1" for n in range(rows))
    return "\n".join(["Name,Length,Width,Quantity", *lines])


def start_long_search(page):
    drop(page, long_list(400))
    expect(cell(page, "Name")).to_have_value("Part 0")
    give_sheets(page)
    page.get_by_text("More rules").click()
    page.get_by_label("Seconds to search").fill("3000")
    with page.expect_response("**/api/searches"):
        press(page, "Plan the cuts")
    expect(page.locator("#progress")).to_contain_text("Any plan takes at least")


def test_a_dropped_export_becomes_a_pdf_and_a_command(page, tmp_path, cli):
    drop(page, EXPORT, "chest.csv")
    expect(cell(page, "Length", 2)).to_have_value("910.5")
    page.get_by_text("How chest.csv was read: 2 rows left out").click()
    press(page, "Use it: line 4")
    expect(cell(page, "Qty", 3)).to_have_value("3")
    give_sheets(page)
    press(page, "Plan the cuts")
    expect(page.locator("#error")).to_have_text(
        "Parts, row 3: it is cut from bars, and the stock has none"
    )
    cell(page, "Length", 2, "stock").fill("2000")
    cell(page, "Kind", 2, "stock").select_option("bar")
    page.get_by_label("Blade width").fill("3.2")
    plan(page, "1 sheet and 1 bar. Proved")
    paper = "".join(p.extract_text() for p in PdfReader(download(page, "plan.pdf", tmp_path)).pages)
    assert all(text in paper for text in ("Flank", "910.5 x 410", "Cleat", "kerf 3.2"))

    page.get_by_text("Other files").click()
    names = [button.get_attribute("data-file") for button in page.locator("[data-file]").all()]
    assert all(download(page, name, tmp_path).stat().st_size for name in names)
    again = cli(*shlex.split(page.locator("#command").inner_text())[1:], "--format", "json")
    assert (
        json.loads(again.stdout)["value"]
        == json.loads((tmp_path / "plan.json").read_text())["value"]
    )


def test_battens_are_parts_where_the_stock_has_bars(page):
    press(page, "Try an example")
    drop(page, EXPORT)
    expect(cell(page, "Name", 3)).to_have_value("Cleat")
    expect(cell(page, "Cut from", 3)).to_have_value("bar")


def test_a_pasted_table(page):
    paste(page, "Breite\tLänge\tAnzahl\n300\t600\t4\n200\t450,5\t1\n")
    expect(cell(page, "Length", 2)).to_have_value("450.5")
    cell(page, "Name", 3).click()
    paste(page, "Door\t700\t400\t2\nPanel\t500\t100\t1\n")
    expect(cell(page, "Width", 4)).to_have_value("100")
    give_sheets(page)
    plan(page, "1 sheet. Proved")
    expect(page.locator("#layouts .part")).to_have_count(8)


def test_a_corrected_column(page):
    drop(page, "Name,Length,Width,Qty,Spare\nSide,700,400,2,11\nTop,900,400,1,13")
    expect(cell(page, "Qty")).to_have_value("2")
    page.get_by_text("How list.csv was read").click()
    page.get_by_label("Take Qty for").select_option("")
    page.get_by_label("Take Spare for").select_option("quantity")
    press(page, "Read it this way")
    expect(cell(page, "Qty", 2)).to_have_value("13")


@pytest.mark.parametrize(
    ("text", "question", "answers", "length"),
    [
        ("Foo,Bar\n700,400\n900,300", "Which column is what?",
         {"Take Foo for": "length", "Take Bar for": "width"}, "700"),
        ("Length;Width\n1.200;400", "point or a comma", {"Its decimal mark": "comma"}, "1200"),
        ("Length,Width\n70 cm,400", "What unit", {"Unit of its numbers": "mm"}, "700"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_becomes_a_question(page, text, question, answers, length):
    drop(page, text)
    expect(page.locator("#question")).to_contain_text(question)
    for label, answer in answers.items():
        page.get_by_label(label).select_option(answer)
    press(page, "Read it this way")
    expect(cell(page, "Length")).to_have_value(length)


def test_a_choice_is_a_button(page):
    drop(page, "Length,Width,Qty\n700,400,2\n900,wide,1\n")
    press(page, "Leave line 3 out")
    expect(page.locator("#reading-summary")).to_contain_text("1 row left out")
    expect(cell(page, "Length")).to_have_value("700")


def test_stop_keeps_the_best_plan(page):
    start_long_search(page)
    press(page, "Stop")
    expect(page.locator("#verdict")).to_contain_text("Not proved the best. Any plan takes at least")
    expect(page.locator("#verdict")).to_contain_text("You stopped the search")
    assert page.locator(".layout").count() == 20


def test_a_closed_tab_ends_its_search(visit, address):
    page, names = visit(address), []
    page.route("**/stop", lambda route: (names.append(route.request.url), route.fulfill(json={})))
    start_long_search(page)
    with page.expect_response("**/stop"):  # only to learn the search's name
        press(page, "Stop")
    page.close()
    while not (outcome := json.load(urllib.request.urlopen(names[0].removesuffix("/stop")))):
        pass
    assert outcome["plan"]["stoppedBy"] == "interrupt"


def test_a_bad_file_or_cell_is_named_and_nothing_is_lost(page):
    press(page, "Try an example")
    drop(page, "Length,Width,Qty\n700,400,2\n500,4oo,1", "bad.csv")
    expect(page.locator("#read-error")).to_contain_text('bad.csv:3: column "Width": "4oo"')
    drop(page, "JFIF\0\1\2 and so on", "photo.jpg")
    expect(page.locator("#read-error")).to_contain_text("photo.jpg")
    expect(cell(page, "Name")).to_have_value("Top")
    cell(page, "Width", 2).fill("wide")
    press(page, "Plan the cuts")
    expect(page.locator("#error")).to_contain_text('Parts, row 2: column "Width"')
    expect(cell(page, "Name", 2)).to_be_focused()


def test_names_stay_text(page):
    name = "<img src=x onerror=alert(1)>"
    drop(
        page,
        f"Name,Length,Width,Material,{name}\n{name},1900,900,{name},a\n{name},9000,1,{name},b\n{name},,,,",
        name,
    )
    expect(cell(page, "Name")).to_have_value(name)
    give_sheets(page)
    plan(page, "1 part could not be placed")
    for place in ("#layouts svg", "#layouts h3", "#unplaced", "#to-buy", "#reading"):
        expect(page.locator(place)).to_contain_text(name)
    press(page, "At the saw")
    expect(page.locator("#saw-title")).to_contain_text(name)
    assert page.locator("img").count() == 0


def test_a_reload_loses_no_typing(visit, serve, instances):
    with serve(str(instances / "bookcase.csv")) as address:
        page = visit(address)
        expect(page.locator("#reading-summary")).to_contain_text("bookcase.csv")
        give_sheets(page)
        plan(page)
        cell(page, "Name").fill("Changed")
        page.get_by_label("Blade width").fill("2.5")
        page.reload()
        page.wait_for_selector("body[data-ready]")
        expect(cell(page, "Name")).to_have_value("Changed")
        expect(page.get_by_label("Blade width")).to_have_value("2.5")
        expect(page.locator("#stale")).to_be_visible()


def test_from_the_keyboard_alone(page):
    def tab_to(target):
        for _ in range(150):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail("Tab does not reach it")

    def type_rows(text):
        for letter in text:
            page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(letter, letter))

    tab_to(cell(page, "Name"))
    type_rows("Drape\t900\t700\t3\nValance\t1200\t300\n")
    tab_to(page.get_by_label("Sheets or bars"))
    page.keyboard.press("ArrowRight")
    type_rows("\t1000")
    tab_to(page.get_by_role("button", name="Plan the cuts"))
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("2700 mm of the roll. Proved")
    tab_to(page.get_by_role("button", name="At the saw"))
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#saw-count")).to_contain_text("Cut 2 of")
    page.keyboard.press("Escape")
    tab_to(page.get_by_role("button", name="1 × Valance"))
    expect(page.locator("#parts tr.lit input").nth(1)).to_have_value("Valance")


def test_a_part_and_its_row_light_up_together(page):
    press(page, "Try an example")
    plan(page)
    cell(page, "Name", 5).hover()
    expect(page.locator("#layouts .part.lit")).to_have_count(4)
    page.locator('#layouts .part[data-row="0"] rect').hover()
    expect(page.locator("#parts tr.lit input").nth(1)).to_have_value("Top")


def test_the_saw_frees_every_part(page):
    press(page, "Try an example")
    plan(page)
    press(page, "At the saw")
    expect(page.locator("#saw-step")).to_have_text("Trim 10 mm off the bottom")
    freed = 0
    while page.locator("#saw").is_visible():
        freed += page.locator("#saw .part.lit").count()
        page.keyboard.press("ArrowRight")
    assert freed == page.locator("#layouts .part").count()


def test_a_long_list_puts_little_into_the_page(page):
    drop(page, long_list(2000))
    expect(page.locator("#parts")).to_contain_text("Rows 1 to 50 of 2000")
    press(page, "Add a row")
    expect(cell(page, "Name", 2001)).to_be_focused()
    assert page.locator("*").count() < 3000


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing(page, scheme):
    def violations():
        return [(v["id"], v["nodes"][0]["html"]) for v in Axe().run(page).response["violations"]]

    page.emulate_media(color_scheme=scheme)
    press(page, "Try an example")
    drop(page, EXPORT)
    expect(cell(page, "Name")).to_have_value("Flank")
    plan(page)
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert violations() == []
    press(page, "At the saw")
    assert violations() == []
