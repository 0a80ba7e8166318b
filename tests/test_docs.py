"""The examples in the README and the manual work, and the manual names every option."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import g2cffi
from g2cffi.cli import batch, check, job, serve, shop, show, solve

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def pages_with(*languages, slow=()):
    pages = [page for page in PAGES if any(blocks(page, language) for language in languages)]
    marked = [pytest.param(p, marks=pytest.mark.slow) if p.name in slow else p for p in pages]
    return pytest.mark.parametrize("page", marked, ids=lambda page: page.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A scratch folder that looks like the project's."""
    for name in ("instances", "examples", "csrc", "meson.build", "meson.options"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)


C_PROGRAM = """
cat > example.c <<'END'
#include <g2pack.h>
#include <stdio.h>
int main(void) {{
{}}}
END
export PKG_CONFIG_PATH="$(python -m g2cffi locate folder)"
cc example.c $(pkg-config --cflags --libs g2pack) -o example && ./example
"""


def as_pattern(line):
    return ".*".join(map(re.escape, " ".join(line.split()).split("...")))


@pages_with("sh", "c", slow=("c.md", "command-line.md", "shop.md", "embedding.md", "factory.md"))
def test_examples_print_what_the_page_says(page, checkout, need):
    script = "".join([*blocks(page, "sh"), *map(C_PROGRAM.format, blocks(page, "c"))])
    need(*(tool for tool in ("pkg-config", "curl", "java") if f"{tool} " in script))
    done = subprocess.run(["bash", "-e", "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    printed = [" ".join(line.split()) for line in done.stdout.splitlines()]
    promised = "".join(blocks(page, "output")).splitlines()
    assert promised
    for line in filter(None, promised):
        assert any(re.fullmatch(as_pattern(line), one) for one in printed), line


def test_the_python_reference_is_current():
    made = subprocess.check_output([sys.executable, ROOT / "tools/reference"], text=True)
    assert made == (ROOT / "docs/reference.md").read_text()


@pages_with("python")
def test_python_examples(page, checkout):
    examples, names = "".join(blocks(page, "python")), {}
    assert "assert" in examples
    exec(examples, names)


def test_the_json_example_is_a_valid_plan(file):
    problem = g2cffi.Problem([(6, 3, 2, 15)], (10, 3))
    example, *_ = blocks(ROOT / "docs/formats.md", "json")
    assert g2cffi.read_solution(file(example), problem).sheets == g2cffi.solve(problem).sheets


def test_every_option_is_in_the_manual(build):
    parsers = [command.make_parser() for command in (solve, batch, show, check, serve)]
    parsers += map(shop.make_parser, ("import", "export", "cut", "undo", "set"))
    parsers += map(job.make_parser, ("sawn", "remake", "revise"))
    flags = re.findall(r"--[a-z-]+", "".join(parser.format_help() for parser in parsers))
    manual = (ROOT / "docs/command-line.md").read_text()
    assert {flag for flag in flags if flag not in manual} <= {"--version"}
    names = re.findall(
        r"^  --(\S+)", subprocess.check_output([build / "g2pack", "--help"], text=True), re.M
    )
    listed = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/c.md").read_text(), re.M)
    options = [name for name in listed if not name.startswith("g2p_")]
    assert [name.replace("-", "_") for name in names] == options


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [
                re.sub("[.']", "", text).lower().replace(" ", "-") for text in headings
            ]


def test_the_certificate_example_holds(file):
    (example,) = blocks(ROOT / "docs/certificates.md", "json")
    problem = g2cffi.Problem([(6, 3, 2, 15), (5, 2, 2, 7)], (10, 3))
    certificate = g2cffi.read_certificate(file(example))
    g2cffi.check_certificate(problem, certificate)
    assert certificate.bound == g2cffi.solve(problem).value
