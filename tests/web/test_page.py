"""From a list to the saw, as a person goes, on both carriers."""

import json
import re

import pytest
from browsing import (
    EXPORT,
    cell,
    download,
    drop,
    drop_file,
    give_sheets,
    go,
    long_list,
    open_all,
    paste,
    plan,
    press,
    says,
    start_long_search,
    text_of,
    undo,
    violations,
)  # fmt: skip
from playwright.sync_api import expect

import g2cffi


@pytest.mark.slow
def test_nothing_is_left_out_in_silence(page, instances, tmp_path):
    drop_file(page, instances / "bench.csv")
    expect(cell(page, "Cut from", 3)).to_have_value("bar")
    give_sheets(page)
    press(page, "Plan the cuts")
    says(page, "#error", "Parts, row 3, Cut from: it is cut from bars, and the stock has none")
    press(page, "Leave out what is cut from bars")
    says(page, "#verdict", "Proved optimal, with 14 parts left out")
    expect(page.get_by_role("status")).not_to_have_class("proved")
    undo(page)
    undo(page)
    press(page, "Plan the cuts")
    press(page, "Add bars")
    page.keyboard.type("4000")
    plan(page, "bars. Proved optimal:")
    cell(page, "Use", 3).uncheck()
    plan(page, "with 4 parts left out")
    paper = text_of(download(page, "Download the plan", tmp_path / "plan.pdf"))
    assert "1 row left out" in paper and "Leg, 860 x 70" in paper


@pytest.mark.slow
def test_an_export_keeps_its_raw_sizes_and_gives_every_file(page, tmp_path, cli):
    page.get_by_label("Edge banding").check()
    page.get_by_label("Thickness of any other tape").fill("2")
    drop(page, EXPORT, "chest.csv")
    expect(cell(page, "Length", 2)).to_have_value("910.5")
    expect(cell(page, "Use", 4)).not_to_be_checked()
    give_sheets(page)
    cell(page, "Length", 2, "stock").fill("2000")
    cell(page, "Kind", 2, "stock").select_option("bar")
    plan(page, "1 sheet and 1 bar. Proved")
    says(page, "#layouts", "Flank, 730 x 410")
    open_all(page)
    for button in page.locator("[data-file]").all():
        with page.expect_download() as started:
            button.click()
        started.value.save_as(path := tmp_path / button.get_attribute("data-file"))
        assert path.stat().st_size
        page.wait_for_timeout(110)  # Chromium drops any download past the tenth in a second
    stored = json.loads(cli("job.g2job", "--format", "json").stdout)
    assert stored["sheets"] == json.loads((tmp_path / "plan.json").read_text())["sheets"]
    again = g2cffi.read(tmp_path / "parts.csv", stock_file=tmp_path / "stock.csv")
    wanted = [item for item in g2cffi.read(tmp_path / "job.g2job").items if item.count]
    assert (again.unit, list(again.items)) == ("mm", wanted)


@pytest.mark.slow
def test_no_pasted_cell_is_lost_or_misplaced(page):
    paste(page, "Breite\tLänge\tAnzahl\n300\t600\t4\n200\t450,5\t1\n")
    expect(cell(page, "Length", 2)).to_have_value("450.5")
    cell(page, "Name", 3).click()
    paste(page, 'Door\t700\t400\t2\n"Panel\n""A"""\t500\t100\t1\n')
    expect(cell(page, "Name", 4)).to_have_value('Panel "A"')
    says(page, "#message", "Pasted 2 rows into Name, Length, Width, Qty")
    cell(page, "Notes", 5).click()  # nothing lies to its right
    paste(page, "3\t800\t350\tRail\tfirst\n")
    press(page, '"1" is the quantity')
    page.get_by_label("Take column 5 for").select_option("grain match")
    press(page, "Use these parts")
    press(page, "Add to the parts")
    for heading, value in {"Qty": "3", "Width": "350", "Grain match": "first"}.items():
        expect(cell(page, heading, 5)).to_have_value(value)
    undo(page)
    expect(cell(page, "Name", 5)).to_have_value("")
    give_sheets(page)
    plan(page, "1 sheet. Proved")
    expect(page.locator("#layouts .part")).to_have_count(8)


@pytest.mark.slow
def test_a_file_replaces_nothing_unasked(page, instances, tmp_path):
    press(page, "Try an example")
    plan(page)
    open_all(page)
    drop_file(page, download(page, "Offcuts as stock", tmp_path / "left.csv"))
    expect(cell(page, "Cost", 3, "stock")).to_have_value("0")
    drop_file(page, instances / "stock.csv")
    says(page, "#message", "3 rows of stock.csv added to the stock")
    drop(page, "Length,Width,Qty\n2800,2070,5")
    says(page, "#question", "may be stock")
    press(page, "It is a list of stock")
    says(page, "#message", "1 row of list.csv added to the stock")
    drop(page, "Name,Length (in),Width (in)\nLid,23 11/16,12")
    press(page, "Add to the parts")
    expect(cell(page, "Length", 11)).to_have_value("23 11/16 in")
    assert cell(page, "Length", 11).evaluate("cell => cell.scrollWidth <= cell.clientWidth")
    drop(page, "Name,Length (in),Width (in)\nLid,20,12")
    press(page, "Replace the parts")
    expect(cell(page, "Length", 1, "stock")).to_have_value("2440 mm")
    page.keyboard.press("Control+Z")
    expect(cell(page, "Name")).to_have_value("Top")
    page.keyboard.press("Control+Y")
    expect(cell(page, "Name")).to_have_value("Lid")


def test_doubts_come_with_their_remedies(page):
    drop(page, "Name,Height,Width,Qty,Grain\nDoor,700,400,2,yes")
    expect(cell(page, "Name")).to_have_value("Door")
    give_sheets(page)
    page.get_by_label("Blade width").fill("")
    plan(page)
    says(page, "#doubts", "Blade width (kerf): it is 0")
    press(page, "Use 3 mm")
    expect(page.locator("#doubts")).not_to_contain_text("it is 0")
    press(page, "Run the grain along the longer side")
    expect(page.locator("#layouts .part rect").first).to_have_attribute("width", "700")
    expect(page.locator("#doubts")).to_be_hidden()


@pytest.mark.slow
def test_errors_point_at_their_cells(page):
    press(page, "Try an example")
    drop(page, "JFIF\0\1\2 and so on", "photo.jpg")
    says(page, "#message", "photo.jpg:1: this is not a text file")
    cell(page, "Width", 2).fill("wide")
    cell(page, "Qty", 4).fill("1.5")
    press(page, "Plan the cuts")
    says(page, "#error", 'Parts, row 2, Width: "wide" is not a number')
    expect(cell(page, "Width", 2)).to_be_focused()
    expect(cell(page, "Qty", 4)).to_have_attribute("aria-invalid", "true")
    undo(page)
    undo(page)
    page.get_by_label("Blade width").fill("3,200")
    press(page, "Plan the cuts")
    press(page, "It is 3.2")
    says(page, "#facts", "kerf 3.2 mm")


def test_stop_keeps_the_best_plan(page):
    start_long_search(page)
    press(page, "Stop")
    says(page, "#verdict", "Not proved: any plan takes at least")
    says(page, "#verdict", "the search was interrupted")
    assert page.locator(".layout").count() == 12


@pytest.mark.slow
def test_names_stay_text_and_missing_letters_are_told(page, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    rows = f"{name},1900,900,{name},a\n{name},9000,1,{name},b\n{name},,,,\n"
    rows += f"Полка \U00017000,50,50,{name},c"
    drop(page, f"Name,Length,Width,Material,{name}\n{rows}", name)
    says(page, "#question", name)
    press(page, "Use these parts")
    expect(cell(page, "Name")).to_have_value(name)
    give_sheets(page)
    plan(page, "1 part not placed")
    for place in ("#layouts svg", "#layouts h3", "#unplaced", "#to-take", "#reading"):
        says(page, place, name)
    assert "Полка" in text_of(download(page, "Labels (PDF)", tmp_path / "labels.pdf"))
    says(page, "#message", "No installed font has")
    press(page, "At the saw")
    says(page, "#saw-facts", name)
    page.keyboard.press("Escape")
    go(page, "All jobs")
    says(page, "#jobs", name)
    assert page.locator("img").count() == 0


@pytest.mark.slow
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
    type_rows("Drape\t900\t700\t3\nValance\t1200\t290\n")
    tab_to(page.get_by_label("Sheets or bars"))
    page.keyboard.press("ArrowRight")
    type_rows("\t1000")
    tab_to(page.get_by_role("button", name="Plan the cuts"))
    page.keyboard.press("Enter")
    says(page, "#verdict", "A roll of 2706 mm, 1000 wide. Proved")
    tab_to(page.get_by_role("button", name="1 × Valance"))
    expect(page.locator('#parts .lit [data-key="name"]')).to_have_value("Valance")


def test_the_saw_goes_as_the_paper_does(page, tmp_path):
    press(page, "Try an example")
    plan(page)
    paper = " ".join(text_of(download(page, "Download the plan", tmp_path / "plan.pdf")).split())
    page.set_viewport_size({"width": 360, "height": 640})
    press(page, "At the saw")
    expect(page.locator("#saw-step")).to_have_text("Trim 10 off each edge")
    numbered = 0
    while page.locator("#saw").is_visible():
        if step := re.match(r"(\d+) ([^,]+)", page.locator("#saw-step").inner_text()):
            key = "".join(page.locator("#saw-gives b").all_inner_texts())
            assert re.search(rf"\b{step[1]} ?{key} ?{step[2].lower()}", paper)
            assert bool(key) == bool(page.locator("#saw .part.lit").count())
            numbered += 1
        expect(page.locator("#saw-next")).to_be_in_viewport(ratio=1)
        page.keyboard.press("ArrowRight")
    assert numbered == len(re.findall("fence|what is left", paper))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.slow
def test_defects_are_drawn_and_parts_are_in_order(page, instances):
    drop_file(page, instances / "panes.csv")
    expect(cell(page, "Stack")).to_have_value("House 1")
    drop_file(page, instances / "plates.csv")
    expect(cell(page, "Defects", 2, "stock")).to_have_value("1500 1000 20 20")
    open_all(page)
    page.get_by_label("Thinnest waste", exact=True).fill("20")
    plan(page, "2 sheets. Proved")
    says(page, "#facts", "stacks in order, waste of at least 20 mm")
    says(page, "#layouts", "A #")
    expect(page.locator("#layouts .defect.frame")).to_have_count(3)
    cell(page, "Defects", 2, "stock").fill("3210 0 20 20")
    press(page, "Plan the cuts")
    says(page, "#error", "Stock, row 2, Defects: the defect 3210 0 20 20 is not within its sheet")


@pytest.mark.slow
def test_a_long_list_puts_little_into_the_page(page):
    drop(page, long_list(2000))
    press(page, "Add a row of parts")
    expect(cell(page, "Name", 2001)).to_be_focused()
    page.keyboard.press("ArrowUp")
    expect(cell(page, "Name", 2000)).to_have_value("Part 1999")
    page.locator("#parts .grid").evaluate("grid => grid.scrollTop = grid.scrollHeight / 2")
    expect(cell(page, "Name", 1005)).to_be_in_viewport()
    page.keyboard.type("Still here")
    expect(cell(page, "Name", 2000)).to_have_value("Still here")
    assert page.locator("*").count() < 3000


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.slow
def test_axe_finds_nothing(page, scheme, instances):
    page.emulate_media(color_scheme=scheme)
    go(page, "Rack")
    drop_file(page, instances / "rack.csv")
    says(page, "#rack-stock", "Offcut 2")
    open_all(page)
    assert violations(page) == []
    for form in ("Add stock", "Tapes and prices"):
        press(page, form)
        assert violations(page) == []
        press(page, "Cancel")
    go(page, "This job")
    press(page, "Try an example")
    drop(page, EXPORT)
    expect(page.get_by_role("dialog")).to_be_visible()
    assert violations(page) == []
    press(page, "Add to the parts")
    page.get_by_label("Blade width").fill("0")
    plan(page)
    open_all(page)
    assert violations(page) == []
    press(page, "At the saw")
    assert violations(page) == []
    press(page, re.compile("^Close$"))
    go(page, "All jobs")
    says(page, "#jobs", "Example")
    assert violations(page) == []
