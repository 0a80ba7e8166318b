"""What a sawyer reads: the pages and the terminal."""

import os
from xml.etree import ElementTree

import pytest

import g2cffi
from g2cffi import Item, Problem


def texts(problem, tmp_path):
    g2cffi.write(g2cffi.solve(problem, "bpp", threads=1), tmp_path / "plan.svg")
    tree = ElementTree.parse(tmp_path / "plan.svg")
    return ["".join(text.itertext()) for text in tree.iter("{http://www.w3.org/2000/svg}text")]


def test_equal_sheets_and_equal_cuts_are_told_once(tmp_path):
    lines = texts(Problem([Item(240, 500, 8, name="Slat")], (1000, 500), kerf=3), tmp_path)
    assert "Sheet 1 of 2, cut 2 like this" in lines
    assert [line for line in lines if line.startswith("fence")] == ["fence 240, 4 times"]


def test_no_measure_is_shortened(tmp_path):
    items = [Item("1234.567", "456.789", 3), Item("1000.001", "460.123")]
    lines = texts(Problem(items, (4800, 461), kerf=3, stages=1), tmp_path)
    assert any(line.endswith("across at 456.789") for line in lines)
    assert not any(line.endswith("...") for line in lines)


def test_the_first_page_names_what_could_not_be_placed(tmp_path):
    items = [Item(240, 500, name="Slat"), Item(2000, 90, name="Beam")]
    lines = texts(Problem(items, (1000, 500)), tmp_path)
    assert any("Beam" in line for line in lines[: lines.index("Sheet 1 of 1")])


@pytest.mark.parametrize("columns", [50, 80])
@pytest.mark.slow_after_first
def test_the_terminal_keeps_to_its_width_and_ends_with_the_verdict(cli, instances, columns):
    env = {**os.environ, "COLUMNS": str(columns)}
    lines = cli(instances / "chest.csv", "--sheet", "96x48", env=env).stdout.splitlines()
    assert max(map(len, lines)) <= columns and "Proved optimal" in " ".join(lines[-3:])
