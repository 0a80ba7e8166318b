"""What only the static page has to do."""

import gzip
import threading
from pathlib import Path

from browsing import cell, download, drop, plan, press, reload, says, start_long_search, text_of
from playwright.sync_api import expect

from g2cffi.web import calls

WATCHING_WORKERS = """{
    const Real = Worker;
    window.Worker = class extends Real {
        constructor(...all) { super(...all); window.latestWorker = this; }
    };
}"""
CALL = "async (request) => (await import('./static/calls.js')).ask('plan', request)"


def test_it_is_small_and_works_offline_after_one_visit(visit, host, tmp_path):
    page = visit(host.address)
    press(page, "Try an example")
    plan(page)
    loaded = [Path(host.folder, name).read_bytes() for name in host.asked]
    assert sum(len(gzip.compress(content, 6)) for content in loaded) < 8_000_000
    says(page, "footer", "works offline")
    host.shutdown()
    host.server_close()
    reload(page)
    cell(page, "Qty").fill("5")
    plan(page, "4 sheets")
    assert "Drawer side" in text_of(download(page, "Labels (PDF)", tmp_path / "labels.pdf"))


def test_a_worker_that_dies_is_told_of_and_replaced(visit, host):
    page = visit(host.address, WATCHING_WORKERS)
    start_long_search(page)
    page.evaluate("latestWorker.terminate()")
    says(page, "#error", "The planner has stopped")
    expect(cell(page, "Name")).to_have_value("Part 0")
    page.get_by_label("Seconds to search").fill("0.1")
    plan(page, "sheets")
    drop(page, "<table><tr><th>Length<th>Width<tr><td>5<td>4</table>", "list.html")
    says(page, "#message", "save the list as .xlsx or CSV")


def test_it_gives_the_native_plans_under_a_work_limit(visit, host, instances):
    def native(name, request):
        return calls.answer(name, request, calls.Host(None, str, threading.Event()))

    page = visit(host.address)
    for name in ("kitchen.csv", "chest.csv", "signs.txt", "cgcut03.txt", "panes.csv"):
        data = calls.host.in_base64((instances / name).read_bytes())
        draft = native("read", {"name": name, "data": data})["draft"]
        sheet = {"length": "96 in", "width": "48 in"}
        draft |= {"stock": draft["stock"] or [sheet]}
        draft["rules"] |= {"seconds": "3600", "unit": draft["rules"]["unit"] or "mm"}
        request = {"draft": draft, "search": {"work_limit": "200000000"}}
        ours, theirs = page.evaluate(CALL, request)["view"], native("plan", request)["view"]
        for kind in (k for one in (ours, theirs) for n in one["layouts"] for k in n["kinds"]):
            del kind["code"]  # each job has its own
        assert (ours["verdict"], ours["layouts"]) == (theirs["verdict"], theirs["layouts"])
