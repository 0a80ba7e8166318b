"""A server of the installed command, and a browser that tolerates no error and no other host."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
expect.set_options(timeout=60_000)  # only against a hang


@contextmanager
def serving(folder, *words):
    command = [sys.executable, "-m", "g2cffi", "serve", "--port", "0", "--no-browser", *words]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.kill()


@pytest.fixture
def serve(tmp_path):
    return lambda *words: serving(tmp_path, *words)


@pytest.fixture
def address(serve):
    with serve() as found:
        yield found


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

    def open_page(address):
        page = context.new_page()
        page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda r: address in r.url or faults.append(r.url))
        page.goto(address)
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_page
    context.close()
    assert faults == []


@pytest.fixture
def page(visit, address):
    return visit(address)
