"""No work is lost in silence: to a reload, another tab, a full store or a new release."""

import json

import pytest
from browsing import (
    cell,
    download,
    drop_file,
    give_sheets,
    go,
    open_all,
    plan,
    press,
    reload,
    says,
    start_long_search,
    text_of,
    undo,
)  # fmt: skip
from playwright.sync_api import expect

import g2cffi

DEAF = "BroadcastChannel.prototype.postMessage = () => {}"
FULL = """{
    const full = (owner, name) => {
        const real = owner[name];
        owner[name] = function (...all) {
            if (window.isFull) throw new DOMException("full", "QuotaExceededError");
            return real.apply(this, all);
        };
    };
    full(IDBObjectStore.prototype, "put");
    full(Storage.prototype, "setItem");
}"""


@pytest.mark.slow
def test_a_reload_keeps_the_typing_and_the_very_plan(page, tmp_path, cli):
    press(page, "Try an example")
    plan(page)
    page.get_by_label("Label paper").select_option("5160")
    first = text_of(download(page, "Labels (PDF)", tmp_path / "1.pdf"))
    download(page, "Save as a file", tmp_path / "job.g2job")
    cell(page, "Name").fill("Changed")
    reload(page)
    expect(cell(page, "Name")).to_have_value("Changed")
    expect(page.locator("#stale")).to_be_visible()
    press(page, "Plan the cuts")
    press(page, "Keep this plan")
    assert text_of(download(page, "Labels (PDF)", tmp_path / "2.pdf")) == first
    cli("job.g2job", "--labels", "3.pdf", "--label-format", "5160")
    assert text_of(tmp_path / "3.pdf") == first
    drop_file(page, tmp_path / "job.g2job")
    expect(cell(page, "Name")).to_have_value("Top")
    expect(page.locator("#stale")).to_be_hidden()
    page.get_by_label("Label paper").select_option("5160")
    assert text_of(download(page, "Labels (PDF)", tmp_path / "4.pdf")) == first
    go(page, "All jobs")
    expect(page.locator("#jobs li")).to_have_count(2)


@pytest.mark.slow
def test_a_reload_during_a_search_says_so(page):
    start_long_search(page)
    reload(page)
    says(page, "#message", "A search was running")
    expect(cell(page, "Name")).to_have_value("Part 0")


def test_named_jobs_can_be_reopened_and_undeleted(page):
    for name in ("Hall", "Porch"):
        press(page, "New job")
        page.get_by_label("Job", exact=True).fill(name)
        cell(page, "Name").fill(f"{name} shelf")
    go(page, "All jobs")
    press(page, "Delete Hall")
    expect(page.locator("#jobs li")).to_have_count(1)
    undo(page)
    press(page, "Open Hall")
    expect(cell(page, "Name")).to_have_value("Hall shelf")


@pytest.mark.slow
def test_a_second_tab_follows(page, visit, place):
    press(page, "Try an example")
    go(page, "All jobs")
    says(page, "#jobs", "Example")
    go(page, "This job")
    other = visit(place)
    cell(other, "Name").fill("From the other")
    expect(cell(page, "Name")).to_have_value("From the other")


@pytest.mark.slow
def test_two_tabs_that_clash_keep_both_versions(visit, place):
    one = visit(place, DEAF)
    press(one, "Try an example")
    go(one, "All jobs")
    says(one, "#jobs", "Example")
    two = visit(place, DEAF)
    cell(two, "Name").fill("Second")
    go(two, "All jobs")
    says(two, "#jobs", "Example")
    go(one, "This job")
    cell(one, "Name", 2).fill("First")
    says(one, "#message", "Both are kept")
    for name, row, value in (("(second version)", 2, "First"), ("", 1, "Second")):
        go(one, "All jobs")
        one.get_by_label(f"Open Example sideboard {name}".strip(), exact=True).click()
        expect(cell(one, "Name", row)).to_have_value(value)


@pytest.mark.slow
def test_a_full_store_is_told_until_there_is_room(visit, place, instances, tmp_path):
    page = visit(place, FULL)
    page.evaluate("window.isFull = true")
    press(page, "Try an example")
    says(page, "#alarm", "cannot keep your latest changes")
    assert g2cffi.open_job(download(page, "Save as a file", tmp_path / "a.g2job")).problem.items
    go(page, "Rack")
    drop_file(page, instances / "rack.csv")
    says(page, "#message", "no room to keep the rack, so nothing was changed")
    says(page, "#rack-about", "nothing yet")
    page.evaluate("window.isFull = false")
    expect(page.locator("#alarm")).to_be_hidden()
    reload(page)
    go(page, "This job")
    expect(cell(page, "Name")).to_have_value("Top")


@pytest.mark.slow
def test_the_first_pages_work_opens_whole(page, root):
    stored = (root / "tests/stored/page-store-1.json").read_text()
    page.evaluate("text => localStorage.setItem('g2cffi-job-1', text)", stored)
    for _ in range(2):
        reload(page)
        old = json.loads(stored)
        for table in ("parts", "stock"):
            for number, row in enumerate(old[table]):
                for key, value in row.items():
                    place = page.locator(f'#{table} [data-row="{number}"] [data-key="{key}"]')
                    if value and key != "use":
                        expect(place).to_have_value(value)
        expect(page.get_by_label("Blade width")).to_have_value(old["rules"]["kerf"])
    plan(page, "with 6 parts left out")
    open_all(page)
    says(page, "#left-out", "Knob")
    go(page, "All jobs")
    expect(page.locator("#jobs li")).to_have_count(1)


FILL_DATABASE = """async (stores) => {
    const opening = indexedDB.open("g2cffi", 1);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const filling = opening.result.transaction(Object.keys(stores), "readwrite");
    for (const [name, records] of Object.entries(stores))
        for (const [key, record] of Object.entries(records))
            filling.objectStore(name).put(record, key);
    await new Promise((resolve) => (filling.oncomplete = resolve));
    opening.result.close();
}"""


def test_the_first_database_opens_whole(page, root):
    page.evaluate(
        FILL_DATABASE, json.loads((root / "tests/stored/page-database-1.json").read_text())
    )
    reload(page)
    go(page, "All jobs")
    press(page, "Open hall")
    expect(cell(page, "Cabinet")).to_have_value("Wardrobe")
    expect(page.get_by_role("status")).to_contain_text("4 sheets")
    press(page, "Undo the booking")
    go(page, "Rack")
    says(page, "#rack-about", "2 sizes of stock and 2 offcuts")


@pytest.mark.slow
def test_a_file_named_at_the_start_opens_once(visit, serve, instances):
    with serve(str(instances / "bookcase.csv")) as address:
        page = visit(address)
        says(page, "#reading-summary", "bookcase.csv")
        give_sheets(page)
        cell(page, "Name").fill("Changed")
        reload(page)
        plan(page)
        expect(cell(page, "Name")).to_have_value("Changed")
