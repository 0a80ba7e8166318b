"""Getting a list onto the page: dropped or pasted, checked beside its grid, and corrected."""

import io

import openpyxl
import pytest
from browsing import cell, drop, give_sheets, paste, plan, press, says, undo, violations
from playwright.sync_api import expect

_PASTE = """flavours => {
    const clipboardData = new DataTransfer();
    for (const [kind, text] of Object.entries(flavours)) clipboardData.setData(kind, text);
    const event = new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true});
    document.activeElement.dispatchEvent(event);
}"""
_TEXT = 'Name\tLength\tWidth\n"Side\nleft"\t720\t560\n"""A"" door"\t500\t300\n'
_ROWS = (
    "<tr><td>Name</td><td>Length</td><td>Width</td></tr><tr><td {style}>Side{line_break}left</td>"
    "<td {number}>720</td><td>560</td></tr>"
    "<tr><td>&quot;A&quot; door</td><td>500</td><td>300</td></tr>"
)
# As each program wraps the cells. Excel ends its text with a line end; Sheets does not.
CLIPBOARDS = {
    "Excel": {
        "text/plain": _TEXT.replace("0\n", "0\r\n").replace("h\n", "h\r\n"),
        "text/html": '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head>'
        "<meta name=ProgId "
        "content=Excel.Sheet><style><!--td {mso-number-format:General;}--></style></head><body>"
        "<table style='border-collapse:collapse'><!--StartFragment--><col width=64 span=3>"
        + _ROWS.format(
            style="class=xl65 style='height:30pt'",
            line_break="<br style='mso-data-placement:same-cell;'>\r\n  ",
            number="align=right x:num",
        )
        + "<!--EndFragment--></table></body></html>",
    },
    "LibreOffice": {
        "text/plain": f"{_TEXT}\t\t\n",
        "text/html": '<!DOCTYPE html><html><head><meta name="generator" content="LibreOffice"/>'
        '<style type="text/css">body { font-size:x-small }</style></head><body><table border="0">'
        + _ROWS.format(style='align="left"', line_break="<br>", number='sdval="720" sdnum="1033;"')
        + "<tr><td><br></td><td><br></td><td><br></td></tr></table></body></html>",
    },
    "Google Sheets": {
        "text/plain": _TEXT.rstrip("\n"),
        "text/html": '<google-sheets-html-origin><style type="text/css"><!--td {}--></style>'
        '<table data-sheets-root="1" style="table-layout:fixed"><tbody>'
        + _ROWS.format(style='style="overflow:hidden"', line_break="<br/>", number="")
        + "</tbody></table></google-sheets-html-origin>",
    },
}


def use(page):
    press(page, "Use these parts")
    expect(page.locator("dialog.asking .review")).to_have_count(0)


@pytest.mark.slow
def test_what_spreadsheets_put_on_the_clipboard(page):
    for flavours in CLIPBOARDS.values():
        for given in (flavours, *({kind: text} for kind, text in flavours.items())):
            press(page, "New job")
            expect(cell(page, "Name")).to_have_value("")
            page.evaluate(_PASTE, given)
            expect(cell(page, "Name", 2)).to_have_value('"A" door')
            expect(cell(page, "Name")).to_have_value("Side left")
            expect(cell(page, "Width", 2)).to_have_value("300")
            expect(cell(page, "Name", 4)).to_have_count(0)


@pytest.mark.slow
def test_cells_without_headings_take_the_path_of_a_file(page):
    cell(page, "Name").click()
    paste(page, "Side\t720\t560\t2\t18\nShelf\t564\t540\t3\t18\n")
    says(page, "#question", "it is taken for the thickness")
    use(page)
    expect(cell(page, "Thick", 2)).to_have_value("18")
    press(page, "New job")
    cell(page, "Name").click()
    paste(page, "720 560 2\n564 540 3")
    use(page)
    expect(cell(page, "Qty", 2)).to_have_value("3")
    press(page, "New job")
    paste(page, "Length\tWidth\n34 1/2\t22 7/16\n")
    says(page, "#question", "taken to be in inches")
    use(page)
    says(page, "#parts .head", "Lengthin")


@pytest.mark.slow
def test_what_a_part_is_cut_from_needs_no_stock(page):
    drop(page, "## 18 mm birch plywood\n- 2x Top 1800 x 600\n\n## Spruce 70x70\n- 4x Leg 860 mm\n")
    use(page)
    expect(cell(page, "Cut from", 2)).to_have_value("bar")
    expect(cell(page, "Use", 2)).to_be_checked()


@pytest.mark.slow
def test_the_readers_questions_are_buttons(page):
    for text, answer, length in [
        ("Length;Width\n1.200;400", "A comma", "1200"),
        ("Length,Breadth\n70 cm,400", "In mm", "700"),
    ]:
        press(page, "New job")
        drop(page, text)
        press(page, answer)
        use(page)
        expect(cell(page, "Length")).to_have_value(length)


def test_wrong_cells_are_seen_together_and_mended_in_the_grid(page):
    drop(page, "Name,Length,Width,Qty\nA,56O,400,2\nB,700,wide,1\nC,500,300,3\nD,900,200,1\n")
    expect(page.locator("#question li")).to_have_count(2)
    page.get_by_label("Line 3, column 3").fill("350")
    page.keyboard.press("Enter")
    expect(page.locator("#question li")).to_have_count(1)
    page.get_by_label("Line 5 is").select_option("out")
    use(page)
    expect(cell(page, "Width", 2)).to_have_value("350")
    expect(cell(page, "Use", 4)).not_to_be_checked()
    expect(cell(page, "Length")).to_have_value("56O")
    expect(cell(page, "Width")).to_have_value("400")


@pytest.mark.slow
def test_a_correction_is_kept_for_that_kind_of_file(page):
    drop(page, "Foo,Blip,Zorp\n800,400,kx\n900,300,mu")
    page.get_by_label("Take Blip for").select_option("length")
    expect(page.get_by_label("Take Foo for")).to_have_value("width")
    page.get_by_label("Take Zorp for").select_option("material")
    expect(page.locator("#question")).to_have_count(0)
    assert violations(page) == []
    use(page)
    press(page, "New job")
    drop(page, "Foo,Blip,Zorp\n500,600,qa")
    expect(cell(page, "Length")).to_have_value("600")
    expect(cell(page, "Material")).to_have_value("qa")


@pytest.mark.slow
def test_a_workbook_can_be_read_otherwise(page):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "First"
    for sheet, name in ((book.active, "Side"), (book.create_sheet("More"), "Lid")):
        sheet.append(["Name", "Length", "Width", "Qty", "Spare", "Cabinet", "Edge banding"])
        sheet.append([name, 700, 400, 2, 11, "Base", "yes"])
    book.save(out)
    drop(page, out.getvalue(), "list.xlsx")
    press(page, "Read First and More")
    press(page, "means all four edges")
    expect(page.get_by_label("Take Cabinet for").first).to_have_value("cabinet")
    use(page)
    expect(cell(page, "Edge W2", 2)).to_have_value("tape")
    cell(page, "Name", 3).fill("Typed")
    page.get_by_text("How list.xlsx was read").click()
    press(page, "Check or correct it")
    page.get_by_label("Take Spare for").first.select_option("quantity")
    page.get_by_label("Read the worksheet More").uncheck()
    use(page)
    expect(cell(page, "Qty")).to_have_value("11")
    expect(cell(page, "Name", 2)).to_have_value("Typed")


@pytest.mark.slow
def test_an_answer_about_one_cell_changes_that_cell_alone(page):
    for heading, text in {"Length": "1.200", "Width": "wide", "Qty": "few"}.items():
        cell(page, heading).fill(text)
    give_sheets(page)
    page.get_by_label("Blade width").fill("3.175 mm")
    press(page, "Plan the cuts")
    expect(page.locator("#error li")).to_have_count(4)
    cell(page, "Width").fill("400")
    cell(page, "Qty").fill("1")
    expect(page.locator("#error li")).to_have_count(2)
    press(page, "It is 1200")
    expect(cell(page, "Length")).to_have_value("1200")
    press(page, "It is 3.175")
    says(page, "#facts", "kerf 3.175 mm")


@pytest.mark.slow
def test_typed_edges(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.get_by_label("Edge banding").check()
    page.get_by_label("Thickness of any other tape").fill("2")
    typed = {"Length": "700", "Width": "400", "Edge L1": "-", "Edge L2": "0", "Edge W1": "no"}
    for heading, text in (typed | {"Edge W2": "Oak", "Name": "Door"}).items():
        cell(page, heading).fill(text)
    for heading in ("Name", "Length", "Edge W2"):
        expect(cell(page, heading)).to_be_in_viewport(ratio=0.9)
    expect(cell(page, "Tape", table="tapes")).to_have_value("Oak")
    expect(cell(page, "Tape", 2, "tapes")).to_have_value("")
    give_sheets(page)
    plan(page)
    says(page, "#layouts", "Door, 698 x 400")


@pytest.mark.slow
def test_a_corrected_paste_is_one_step_and_trims_keep_their_unit(page):
    cell(page, "Length").click()
    paste(page, "700\t400\n")
    press(page, "Choose other columns")
    page.get_by_label("Column 2 goes into").select_option(label="Qty")
    page.get_by_role("button", name="Paste", exact=True).click()
    expect(cell(page, "Qty")).to_have_value("400")
    undo(page)
    expect(cell(page, "Length")).to_have_value("")
    page.locator('[data-rule="trim"]').fill("10,10,5,5")
    drop(page, "Name,Length (in),Width (in)\nLid,20,12")
    expect(page.locator('[data-rule="trim"]')).to_have_value("10 mm:10 mm:5 mm:5 mm")
