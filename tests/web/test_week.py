"""A cabinet shop's week on the page, and the ways in which its work could be lost or doubled."""

import json
import os

import pytest
from browsing import (
    cell,
    download,
    drop,
    drop_file,
    go,
    open_all,
    plan,
    press,
    reload,
    says,
    start_long_search,
    text_of,
    undo,
    violations,
)
from playwright.sync_api import expect

import g2cffi

RACK = "Material,Length (mm),Width (mm),Quantity,Cost\nOak,2000,1000,6,50\n"
DOORS = "Name,Length (mm),Width (mm),Qty,Material\nDoor,900,900,5,Oak\nRail,500,80,1,Oak\n"


def look(page, name):
    """With G2_PICTURES set to a folder, each screen is kept there, wide and narrow."""
    if folder := os.environ.get("G2_PICTURES"):
        size = page.viewport_size
        for width, height in ((1280, 900), (390, 800)):
            page.set_viewport_size({"width": width, "height": height})
            page.screenshot(path=f"{folder}/{name}-{width}.png", full_page=name != "saw")
        page.set_viewport_size(size)


def fill_the_rack(page, content=RACK):
    go(page, "Rack")
    drop(page, content, "rack.csv")
    says(page, "#message", "added to the rack")
    go(page, "This job")


def plan_the_doors(page):
    fill_the_rack(page)
    drop(page, DOORS, "doors.csv")
    expect(cell(page, "Name")).to_have_value("Door")
    plan(page)


def mark_a_sheet(page, number):
    press(page, "At the saw")
    press(page, f"Mark sheet {number} as sawn")
    says(page, "#saw-mark", f"Mark sheet {number + 1} as sawn")
    press(page.locator("#saw"), "Close")


@pytest.mark.slow
def test_a_week(page, instances, tmp_path):
    fill_the_rack(page, (instances / "white.csv").read_text())
    press(page, "Try an example")
    plan(page)
    press(page, "New job")
    expect(cell(page, "Length", table="stock")).to_have_value("")
    for name in ("smith", "jones", "patel"):
        drop_file(page, instances / f"{name}.csv")
        if name != "smith":
            press(page, "Add as another order")
        says(page, "#reading-summary", name)
    page.locator("#name").fill("Week 12")
    plan(page)
    open_all(page)
    press(page, "Give this quote")
    says(page, "#given", "As given on")
    quote = text_of(download(page, "Quote for jones", tmp_path / "quote.pdf"))
    assert "Quote: jones" in quote and "smith" not in quote
    look(page, "quote")
    mark_a_sheet(page, 1)
    says(page, "#booked", "Booked as cut: 1 of")
    press(page, "At the saw")
    look(page, "saw")
    page.locator("#saw .part").first.click()
    press(page, "Plan it again")
    says(page, "#message", "1 spoilt of")
    expect(page.locator("#saw")).to_be_hidden()
    changed = (instances / "jones.csv").read_text().replace("Door,716,396", "Door,716,446")
    drop(page, changed, "jones.csv")
    press(page, "Replace the order jones")
    expect(page.locator("#stale")).to_be_visible()
    press(page, "Plan the cuts")
    press(page, "Revise it")
    says(page, "#news", "Revision 3")
    says(page, "#verdict", "for what was left to cut")
    look(page, "revised")
    assert not violations(page)
    paper = text_of(download(page, "Paper for the new sheets", tmp_path / "new.pdf"))
    assert "Week 12, revision 3" in paper and "Sheet 1," not in paper
    job = g2cffi.open_job(download(page, "Save as a file", tmp_path / "week.g2job"))
    assert (job.sawn, len(job.revisions), job.quoted.revision) == ({1}, 3, 1)
    go(page, "Rack")
    look(page, "rack")
    go(page, "All jobs")
    says(page, "#jobs", "1 sawn")
    says(page, "#jobs-screen .persistence", "has not agreed")
    look(page, "jobs")
    drop_file(page, tmp_path / "week.g2job")
    says(page, "#message", "open as a job of its own")
    press(page, "Plan the cuts")
    press(page, "Revise it")
    says(page, "#message", "No sheet has to change")


@pytest.mark.slow
def test_a_price_on_the_rack_reaches_the_quote_and_leaves_the_plan(page):
    plan_the_doors(page)
    says(page, "#price", "150.00")
    cell(page, "Notes").fill("soft close")
    go(page, "Rack")
    press(page, "Change Oak")
    page.get_by_role("dialog").get_by_label("Cost").fill("80")
    page.keyboard.press("Enter")
    go(page, "This job")
    says(page, "#price", "240.00")
    says(page, "#verdict", "Proved")
    expect(page.locator("#stale")).to_be_hidden()
    open_all(page)
    page.get_by_label("Cutting, per metre").fill("x")
    says(page, "#price", "cannot be read")
    page.get_by_label("Cutting, per metre").fill("")
    says(page, "#price", "240.00")


@pytest.mark.slow
def test_the_books_change_once_however_a_button_is_pressed(page):
    plan_the_doors(page)
    page.locator("#book").dblclick()
    says(page, "#booked", "Booked as cut")
    undo(page)
    says(page, "#booked", "Booked as cut")
    go(page, "Rack")
    expect(page.locator("#bookings button")).to_have_count(2)
    rows = page.locator("#rack-stock tbody tr").count()
    page.get_by_role("button", name="Write off").nth(1).dblclick()
    says(page, "#message", "written off")
    expect(page.locator("#rack-stock tbody tr")).to_have_count(rows - 1)
    undo(page)
    page.get_by_role("button", name="Undo the booking of").dblclick()
    says(page, "#message", "The booking is undone")
    go(page, "This job")
    cell(page, "Delete").dblclick()
    expect(cell(page, "Name")).to_have_value("Rail")


def test_a_part_is_remade_by_its_code_and_the_saw_knows_its_place(page, tmp_path):
    plan_the_doors(page)
    mark_a_sheet(page, 1)
    press(page, "At the saw")
    press(page, "Next cut")
    step = page.locator("#saw-step").inner_text()
    page.evaluate("sessionStorage.clear()")
    reload(page)
    press(page, "At the saw")
    says(page, "#saw-mark", "Mark sheet 2")
    expect(page.locator("#saw-step")).to_have_text(step)
    press(page.locator("#saw"), "Close")
    job = g2cffi.open_job(download(page, "Save as a file", tmp_path / "doors.g2job"))
    page.get_by_label("Code of a spoilt part").fill(f"{job.id[-6:]}0002")
    page.keyboard.press("Enter")
    press(page, "Plan it again")
    says(page, "#message", "1 spoilt of Rail")
    cell(page, "Length").fill("800")
    press(page, "At the saw")
    expect(page.locator("#saw-stale")).to_be_visible()


@pytest.mark.slow
def test_a_backup_restores_all_jobs_and_the_rack(page, browser, tmp_path):
    plan_the_doors(page)
    mark_a_sheet(page, 1)
    press(page, "New job")
    cell(page, "Name").fill("Half a row")
    unfinished = download(page, "Save as a file", tmp_path / "half.g2backup")
    assert json.loads(unfinished.read_text())["jobs"][0]["parts"] == [{"name": "Half a row"}]
    go(page, "All jobs")
    backup = download(page, "Back up everything", tmp_path / "all.g2backup")
    with browser.new_context() as context:
        other = context.new_page()
        other.goto(page.url)
        other.wait_for_selector("body[data-ready]")
        for _ in range(2):
            other.locator("#file").set_input_files(backup)
            if _:
                press(other, "Replace it")
            says(other, "#message", "2 jobs of all.g2backup")
            expect(other.locator("#jobs li")).to_have_count(2)
        press(other, "Open doors")
        says(other, "#booked", "Booked as cut: 1 of")
        drop(other, backup.read_text()[:500], "broken.g2backup")
        says(other, "#message", "is damaged")


@pytest.mark.slow
def test_a_stored_backup_opens_whole(page, root):
    page.locator("#file").set_input_files(root / "tests/stored/backup-1.g2backup")
    press(page, "Open doors")
    says(page, "#booked", "Booked as cut: 1 of")


@pytest.mark.slow
def test_a_job_from_a_file_uses_each_offcut_once(page, instances, cli, tmp_path):
    cli("shop", "shop.db", "import", instances / "rack.csv")
    cli(instances / "hall.csv", "--shop", "shop.db", "-o", "hall.g2job")
    drop_file(page, tmp_path / "hall.g2job")
    says(page, "#message", "open as a job of its own")
    press(page, "Plan the cuts")
    press(page, "Plan afresh")
    says(page, "#doubts", "copy of the one that it was planned with")
    fill_the_rack(page, (instances / "rack.csv").read_text())
    press(page, "Plan the cuts")
    expect(page.locator("#result")).not_to_contain_text("copy of the one")
    says(page, "#verdict", "no plan costs less than 131")


@pytest.mark.slow
def test_a_worse_plan_replaces_a_better_one_only_if_asked(page):
    start_long_search(page)
    press(page, "Stop, and keep")
    says(page, "#verdict", "sheets")
    # No search can be made to fall short on purpose, so the stored plan is said to be unbeatable.
    page.evaluate("async () => (await import('./static/job.js')).job.plan.view.rank = [0, 0]")
    verdict = page.locator("#verdict").inner_text()
    page.get_by_label("Seconds to search").fill("0")
    press(page, "Plan the cuts")
    press(page, "Keep the better plan")
    expect(page.locator("#verdict")).to_have_text(verdict)


@pytest.mark.slow
def test_new_jobs_start_from_the_shops_saw(page):
    page.get_by_label("Blade width").fill("4.4")
    press(page, "New job")
    expect(page.get_by_label("Blade width")).to_have_value("3")
    page.get_by_label("Blade width").fill("2.2")
    press(page, "Start new jobs with this saw")
    says(page, "#message", "New jobs now start")
    press(page, "Try an example")
    press(page, "New job")
    expect(page.get_by_label("Blade width")).to_have_value("2.2")


@pytest.mark.slow
def test_a_booking_from_the_command_line_shows_in_local_time(browser, serve, cli, file):
    cli("shop", "shop.db", "import", file(RACK, "rack.csv"))
    cli(file(DOORS), "--shop", "shop.db", "-o", "job.g2job")
    place = {"timezone_id": "America/Los_Angeles", "locale": "en-GB"}
    with serve("--shop", "shop.db") as address, browser.new_context(**place) as context:
        page = context.new_page()
        page.goto(f"{address}#rack")
        says(page, "#bookings", "No job is booked")
        cli("job", "job.g2job", "sawn", "2", "--shop", "shop.db")
        listed = cli("shop", "shop.db", "bookings", env={**os.environ, "TZ": place["timezone_id"]})
        says(page, "#bookings", "Booking 1: sheet 2")
        says(page, "#bookings", listed.stdout.split()[6])
