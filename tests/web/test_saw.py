"""The page for a beam saw: a choice of plans, and a layout that is walked once for each cycle."""

import pytest
from browsing import drop, open_all, plan, press, reload, violations
from playwright.sync_api import expect

DAY = """HEADER,1.14,DAY,0,0,1
JOBS,1,DAY
PARTS_REQ,1,1,SIDE,1,700,560,12,0,0,1
PARTS_REQ,1,2,SHELF,1,560,300,9,0,0,1
PARTS_REQ,1,3,DOOR,1,700,390,7,0,0,1
PARTS_REQ,1,4,RAIL,1,560,90,11,0,0,1
BOARDS,1,1,OAK,1,2440,1220,99999,0,30
MATERIALS,1,1,OAK,Oak,18,3,4,4,10,10,10,10,0,5,15,2,1,0,0,,1
"""


@pytest.mark.slow
def test_a_plan_is_picked_from_the_plot(page):
    drop(page, DAY, "day.ptx")
    expect(page.locator("#name")).to_have_value("DAY")
    open_all(page)
    page.get_by_label("Plans to choose from").first.fill("5")
    page.get_by_label("Seconds to search").fill("3")
    plan(page, "sheets")
    least_stock = page.locator("#verdict").inner_text()
    page.locator("#choices .point").last.click()
    expect(page.locator("#verdict")).not_to_have_text(least_stock)
    expect(page.locator("#choices button").last).to_have_attribute("aria-pressed", "true")
    assert not violations(page)
    reload(page)
    press(page, "Take plan 1")
    expect(page.locator("#verdict")).to_have_text(least_stock)


def test_the_saw_view_goes_through_a_layout_once_for_each_book(page):
    parts = "PARTS_REQ,1,1,TOP,1,2420,1200,4,0,0,1\n"
    drop(page, DAY[: DAY.index("PARTS_REQ")] + parts + DAY[DAY.index("BOARDS") :], "day.ptx")
    expect(page.locator("#name")).to_have_value("DAY")
    plan(page)
    press(page, "At the saw")
    expect(page.locator("#saw-title")).to_have_text("Sheets 1-4, cycle 1 of 2, a book of 3")
    press(page, "Next book")
    expect(page.locator("#saw-title")).to_have_text("Sheets 1-4, cycle 2 of 2")
    press(page, "Done")
