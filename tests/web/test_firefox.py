"""The page's main paths in Firefox, which Playwright cannot drive as Debian builds it."""

import shutil
import socket
import subprocess

import pytest
from marionette_driver import By, Wait
from marionette_driver.marionette import Marionette
from pypdf import PdfReader

pytestmark = pytest.mark.slow
PATIENCE = 180  # seconds, only against a hang


@pytest.fixture
def firefox(need, tmp_path):
    need("firefox-esr")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {"marionette.port": port, "browser.download.folderList": 2}
    settings |= {"browser.download.dir": f'"{tmp_path}"', "pdfjs.disabled": "true"}
    settings |= {"browser.download.alwaysOpenPanel": "false"}
    settings |= {"network.dns.disabled": "true", "network.proxy.type": 0}  # it asks no other host
    (profile := tmp_path / "profile").mkdir()
    (profile / "user.js").write_text(
        "".join(f'user_pref("{n}", {v});\n' for n, v in settings.items())
    )
    words = [shutil.which("firefox-esr"), "--headless", "--marionette", "--profile", profile]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            driver = Marionette("127.0.0.1", port, socket_timeout=PATIENCE)
            driver.raise_for_port(PATIENCE)
            driver.start_session()
            driver.set_window_rect(width=1440, height=1000)
            yield Browser(driver)
        finally:
            process.kill()


class Browser:
    def __init__(self, driver):
        self.driver, self.until = driver, Wait(driver, PATIENCE).until

    def open(self, address):
        self.driver.navigate(address)
        self.until(lambda _: self.driver.find_elements(By.CSS_SELECTOR, "body[data-ready]"))

    def press(self, text):
        path = f"//*[self::button or self::a][starts-with(normalize-space(), '{text}')]"

        def shown(_):
            return [one for one in self.driver.find_elements(By.XPATH, path) if one.is_displayed()]

        self.driver.execute_script("arguments[0].click()", [self.until(shown)[-1]])

    def choose(self, path):
        chooser = self.driver.find_element(By.ID, "file")
        self.driver.execute_script("arguments[0].hidden = false", [chooser])
        chooser.send_keys(str(path))

    def says(self, place, text):
        script = "return document.querySelector(arguments[0]).textContent"
        self.until(
            lambda _: text in self.driver.execute_script(script, [place]),
            message=f"{place}: {text}",
        )


def test_from_the_rack_to_a_remake(firefox, place, instances, tmp_path):
    firefox.open(f"{place}#rack")
    firefox.press("Import a list")
    firefox.choose(instances / "white.csv")
    firefox.says("#rack-about", "1 size of stock and 1 offcut")
    firefox.press("This job")
    firefox.choose(instances / "smith.csv")
    firefox.says("#reading-summary", "smith.csv")
    firefox.press("Plan the cuts")
    firefox.says("#verdict", "Proved optimal")
    firefox.press("Download the plan")
    paper = tmp_path / "smith plan.pdf"
    firefox.until(lambda _: paper.exists() and paper.read_bytes().rstrip().endswith(b"%%EOF"))
    assert "smith, revision 1" in PdfReader(paper).pages[0].extract_text()
    firefox.press("At the saw")
    firefox.press("Mark sheet 1 as sawn")
    firefox.says("#booked", "Booked as cut: 1 of")
    firefox.driver.find_element(By.CSS_SELECTOR, "#saw .part rect").click()
    firefox.press("Plan it again")
    firefox.says("#news", "1 spoilt of")
    firefox.driver.refresh()
    firefox.says("#news", "Revision 2")
