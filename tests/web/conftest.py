"""The page on both carriers, in a browser that tolerates no error and no other host."""

import os
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright
from serving import serving

QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SUBFOLDER = "/tools/cutting/"
# A test's server may end before its page does: before a request, or in the middle of one.
SERVER_GONE = re.compile(
    "ERR_(CONNECTION_|EMPTY_RESPONSE|CONTENT_LENGTH|INCOMPLETE_CHUNKED|SOCKET_NOT)"
)
PATIENCE_MS = int(os.environ.get("G2_PATIENCE", 120)) * 1000  # only against a hang
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture
def serve(tmp_path):
    return partial(serving, tmp_path)


@pytest.fixture
def address(serve):
    with serve() as found:
        yield found


class PlainHost(SimpleHTTPRequestHandler):
    """Serves a folder below the root, with no header of note."""

    def translate_path(self, path):
        self.server.asked.append(path.removeprefix(SUBFOLDER) or "index.html")
        return (
            super().translate_path(path.removeprefix(SUBFOLDER[:-1])) if SUBFOLDER in path else ""
        )

    def log_message(self, *_):
        pass


@pytest.fixture
def host():
    if not (folder := os.environ.get("G2_SITE")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("G2_SITE names no static page")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHost, directory=folder)) as server:
        server.asked, server.folder = [], folder
        server.address = f"http://127.0.0.1:{server.server_port}{SUBFOLDER}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(params=["server", "static"])
def place(request):
    """The page's address."""
    if request.param == "server":
        return request.getfixturevalue("address")
    return request.getfixturevalue("host").address


@pytest.fixture(scope="module")
def browser(need):
    need("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET_BROWSER
        )


@pytest.fixture
def visit(browser):
    """Opens the page in a new tab."""
    context, faults = browser.new_context(viewport={"width": 1440, "height": 900}), []
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE_MS)

    def note(message):
        # A revoked address is how the worker learns to stop.
        is_meant = message.location["url"].startswith("blob:") or SERVER_GONE.search(message.text)
        if message.type in ("error", "warning") and not is_meant:
            faults.append(message.text)

    def open_page(address, script=None):
        page, origin = context.new_page(), "/".join(address.split("/")[:3])
        if script:
            page.add_init_script(script)
        page.on("console", note)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.type), dialog.accept()))
        page.on("request", lambda r: origin in r.url or faults.append(r.url))
        page.goto(address)
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_page
    context.close()
    assert faults == []


@pytest.fixture
def page(visit, place):
    return visit(place)
