"""Programs that were written against a release still work, and the files that it stored open whole.

tests/stored/programs has that release's header and examples, and its names and flags.
"""

import inspect
import json
import os
import runpy
import subprocess
from functools import reduce
from pathlib import Path

import pytest

import g2cffi
from g2cffi import BookingError, Shop

STORED = Path(__file__).parent / "stored"
PROGRAMS = STORED / "programs"
INTERFACE = json.loads((PROGRAMS / "interface.json").read_text())


def test_python_names_and_their_arguments():
    for name, released in INTERFACE["python"].items():
        thing = reduce(getattr, name.split("."), g2cffi)
        if not released:
            continue
        now = inspect.signature(thing).parameters
        by_place = [word for word in released.split(", ") if not word.endswith("(keyword)")]
        known = {word.removesuffix(" (keyword)") for word in released.split(", ")}
        assert list(now)[: len(by_place)] == by_place and known <= set(now), name
        assert all(now[new].default is not now[new].empty for new in set(now) - known), name


@pytest.mark.parametrize("words", INTERFACE["flags"])
def test_flags(cli, words):
    shown = cli(*words.split(), "--help").stdout.replace(",", " ").split()
    assert set(INTERFACE["flags"][words].split()) <= set(shown)


def is_within(old, new):
    """A later release may add fields."""
    if isinstance(old, dict):
        return all(name in new and is_within(value, new[name]) for name, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_within, old, new))
    return old == new


def test_a_stored_job_gives_the_same_json(cli):
    plan = json.loads(cli(STORED / "job-1-plant.g2job", "--format", "json").stdout)
    assert is_within(json.loads((PROGRAMS / "plan.json").read_text()), plan)


def test_a_c_program_with_the_old_header(cli, need, tmp_path):
    need("cc", "pkg-config")
    env = {**os.environ, "PKG_CONFIG_PATH": cli("locate", "folder").stdout.strip()}
    flags = subprocess.check_output(["pkg-config", "--libs", "g2pack"], env=env, text=True).split()
    client = tmp_path / "client"
    subprocess.run(["cc", f"-I{PROGRAMS}", PROGRAMS / "client.c", *flags, "-o", client], check=True)
    printed = subprocess.check_output([client], text=True).splitlines()
    assert [line for line in printed if line[0] != " "] == [
        "kp: 84 (optimal)",
        "bpp: 3 (optimal)",
    ]


def test_the_old_column_generation(instances):
    lp_bound = runpy.run_path(PROGRAMS / "column_generation.py")["lp_bound"]
    assert lp_bound(g2cffi.read(instances / "wang20.txt"))[0] == pytest.approx(10.4167, abs=1e-4)


def test_a_shop_of_the_second_schema(cli, file):
    shop = Shop(file((STORED / "shop-2.db").read_bytes(), "shop.db"))
    exported = json.loads(cli("shop", "shop.db", "export", "--format", "json").stdout)
    assert is_within(json.loads((STORED / "shop-2.json").read_text()), exported)
    job = g2cffi.open_job(STORED / "job-1-plant.g2job")
    assert shop.offer(job.problem).plant.min_waste == 20
    again = job.planned(g2cffi.solve(job.problem, time_limit=0))
    with pytest.raises(BookingError, match="another plan of this job"):
        shop.cut(again)
    shop.undo(again)
    assert {row for row in job.problem.stock if row.defects} <= set(shop.stock())


def test_kept_answers(cli, file, monkeypatch):
    answers = file((STORED / "answers-1.json").read_text(), "answers.json")
    monkeypatch.setenv("G2CFFI_ANSWERS", str(answers))
    shown = cli("show", file("Length,Width,Zorp\n72,56,3\n")).stdout
    assert shown.startswith("Read 3 parts in 1 row, 1 material, sizes in cm")
