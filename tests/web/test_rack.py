"""A shop's day on the page, with the books in the browser or in a file."""

import pytest
from browsing import (
    cell,
    download,
    drop_file,
    go,
    open_all,
    plan,
    press,
    reload,
    says,
    text_of,
    undo,
)
from playwright.sync_api import expect

import g2cffi


def counts(path):
    return {row.id: row.count for row in g2cffi.Shop(path).stock()}


def plan_the_hall(page, instances):
    go(page, "This job")
    drop_file(page, instances / "hall.csv")
    expect(cell(page, "Cabinet")).to_have_value("Wardrobe")
    plan(page)
    says(page, "#to-take", "Offcut 2 of 1250 x 620 mm")


@pytest.mark.slow
def test_from_the_rack_to_the_books(page, instances, tmp_path):
    go(page, "Rack")
    drop_file(page, instances / "rack.csv")
    says(page, "#rack-about", "2 sizes of stock and 2 offcuts")
    press(page, "Tapes and prices")
    form = page.get_by_role("dialog")
    for row in (1, 2):
        cell(form, "Tape", row, "tapes").fill(f"Oak {row}")
        cell(form, "Thickness", row, "tapes").fill(str(row))
    form.get_by_label("Other tape, per metre").fill("0.80")
    form.get_by_role("button", name="Save").click()
    expect(form).to_be_hidden()
    plan_the_hall(page, instances)
    says(page, "#layouts", "Door, 1892 x 392")
    says(page, "#price", "without 2 lines with no price")
    open_all(page)
    page.get_by_label("Cutting, per metre").fill("0.50")
    expect(page.locator("#price")).not_to_contain_text("without")
    expect(page.locator("#stale")).to_be_hidden()
    press(page, "Book as cut")
    says(page, "#booked", "Booked as cut on")
    assert "Offcut 5" in text_of(download(page, "Labels for its offcuts", tmp_path / "new.pdf"))
    download(page, "Save as a file", tmp_path / "hall.g2job")
    reload(page)
    go(page, "Rack")
    open_all(page)
    shop = download(page, "Save the shop as a file", tmp_path / "shop.db")
    assert counts(shop)[1] == 4 and 2 not in counts(shop)
    with pytest.raises(g2cffi.BookingError, match="booked as cut on"):
        g2cffi.Shop(shop).cut(g2cffi.open_job(tmp_path / "hall.g2job"))
    press(page, "Undo the booking of hall")
    says(page, "#rack-stock", "Offcut 2")
    drop_file(page, shop)
    press(page, "Replace it")
    says(page, "#bookings", "hall")
    undo(page)
    says(page, "#bookings", "No job is booked")


def test_each_change_of_the_rack_can_be_undone(page):
    go(page, "Rack")
    press(page, "Add stock")
    form = page.get_by_role("dialog")
    for label, value in {"Material": "Glass", "Length": "3210", "Width": "x", "Qty": "7"}.items():
        form.get_by_label(label).fill(value)
    page.keyboard.press("Enter")
    expect(form).to_contain_text('Width: "x" is not a number')
    form.get_by_label("Width").fill("2250")
    page.keyboard.press("Enter")
    press(page, "Change Glass")
    form.get_by_label("Kerf").fill("0")
    page.keyboard.press("Enter")
    says(page, "#rack-stock", "kerf 0")
    press(page, "Write off Glass")
    says(page, "#rack-about", "nothing yet")
    undo(page)
    says(page, "#rack-stock", "kerf 0")
    undo(page)
    expect(page.locator("#rack-stock")).not_to_contain_text("kerf")
    says(page, "#rack-stock", "3210 x 2250")


@pytest.mark.slow
def test_a_served_shop_is_the_file(visit, serve, instances, tmp_path, cli):
    cli("shop", "shop.db", "import", instances / "rack.csv")
    with serve("--shop", "shop.db") as address:
        page = visit(address)
        plan_the_hall(page, instances)
        cli("shop", "shop.db", "remove", 2)
        press(page, "Book as cut")
        says(page, "#message", "Nothing was booked: the plan takes offcut 2")
        press(page, "Plan the cuts")
        expect(page.locator("#to-take")).not_to_contain_text("Offcut 2")
        press(page, "Book as cut")
        says(page, "#booked", "Booked as cut on")
    assert counts(tmp_path / "shop.db")[1] < 6


def test_a_file_that_is_no_shop_is_refused_at_the_start(cli, file):
    assert "not a shop" in cli("serve", "--shop", file("some text " * 20), status=2).stderr
