"""What a person does on the page."""

import random

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

EXPORT = "\ufeff" + "\n".join(
    [
        "No.;Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;Width;Thickness;"
        "Area - final;Material type;Material name;Instance names;Description;Tags;Edge Length 1;"
        "Edge Length 2;Edge Width 1;Edge Width 2",
        "A;Flank;2;730 mm;410 mm;19 mm;720 mm;400 mm;19 mm;;Sheet Goods;Poplar;;;;ABS;;;",
        "B;Lid;1;910,5 mm;410 mm;19 mm;900,5 mm;400 mm;19 mm;;Sheet Goods;Poplar;;;;;;;",
        "A;Cleat;3;500 mm;40 mm;20 mm;480 mm;40 mm;20 mm;;Dimensional;Fir;;;;;;;",
        "A;Knob;2;30 mm;30 mm;25 mm;30 mm;30 mm;25 mm;;Hardware;Brass;;;;;;;",
    ]
)
_DROP = """([name, bytes, place]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    const event = new DragEvent("drop", {dataTransfer, bubbles: true});
    document.querySelector(place).dispatchEvent(event);
}"""


def drop(page, content, name="list.csv", place="main"):
    data = content if isinstance(content, bytes) else content.encode()
    page.evaluate(_DROP, [name, list(data), place])


def drop_file(page, path):
    drop(page, path.read_bytes(), path.name)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def cell(page, heading, row=1, table="parts"):
    return page.get_by_label(f"{heading}, {table}, row {row}", exact=True)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def go(page, screen):
    page.get_by_role("link", name=screen).click()
    expect(page.get_by_role("link", name=screen)).to_have_attribute("aria-current", "page")


def undo(page):
    page.get_by_role("button", name="Undo", exact=True).click()


def reload(page):
    page.reload()
    page.wait_for_selector("body[data-ready]")


def give_sheets(page):
    cell(page, "Length", table="stock").fill("2440")
    cell(page, "Width", table="stock").fill("1220")


def plan(page, verdict="Proved"):
    press(page, "Plan the cuts")
    expect(page.get_by_role("status")).to_be_visible()
    expect(page.get_by_role("status")).to_contain_text(verdict)


def says(page, place, text):
    expect(page.locator(place)).to_contain_text(text)


def open_all(page):
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")


def download(page, name, path):
    with page.expect_download() as started:
        press(page, name)
    started.value.save_as(path)
    return path


def text_of(pdf):
    return "\n".join(page.extract_text() for page in PdfReader(pdf).pages)


def long_list(rows):
    rng = random.Random(1)
    lines = (f"Part {n},{rng.randint(200, 900)},{rng.randint(150, 700)},1" for n in range(rows))
    return "\n".join(["Name,Length,Width,Quantity", *lines])


def start_long_search(page):
    drop(page, long_list(400))
    expect(cell(page, "Name")).to_have_value("Part 0")
    give_sheets(page)
    page.get_by_label("Blade width").fill("")
    page.get_by_text("More rules").click()
    page.get_by_label("Seconds to search").fill("3000")
    press(page, "Plan the cuts")
    says(page, "#progress", "Any plan takes at least")


def violations(page):
    return [(v["id"], v["nodes"][0]["html"]) for v in Axe().run(page).response["violations"]]
