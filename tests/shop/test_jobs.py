"""A job's file gives back the job, and its very plan."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
import samples

import g2cffi
from g2cffi import InputError, Item, Job, Prices, Problem, Remark, Stock

OUTPUTS = ["-o", "a.svg", "-o", "a.ptx", "-o", "a.csv", "--labels", "b.svg", "--quote", "b.csv"]


def reopened(job, tmp_path):
    g2cffi.write(job, tmp_path / "job.g2job")
    return g2cffi.open_job(tmp_path / "job.g2job")


def test_random_jobs_come_back_whole(tmp_path):
    for seed in samples.seeds(40):
        for problem in (
            samples.knapsack(seed, True),
            samples.bin_packing(seed, True, True),
            samples.bars(seed),
            samples.roll(seed, True),
        ):
            job = Job(problem).planned(replace(g2cffi.solve(problem, threads=1), seconds=0.5))
            assert reopened(job, tmp_path) == job, seed


def test_every_field_is_kept(tmp_path):
    edges = {"edges": ("ABS", "", "PVC", ""), "bands": (2, 0, "0.4", 0)}
    items = [
        Item("100/3", 20, 2, 0, name='"A"\n=1', material="Дуб", rotate=False, match="m", **edges),
        Item(50, 20, 0, turned=True, thickness="0.75"),
        Item(70, linear=True, section=4, thickness=2, material="Tube"),
    ]
    stock = [
        Stock(99, 50, 0, 2**55, material="Дуб", kerf=0, trim=0, grain=False),
        Stock(99, 40, 1, offcut=True, id=0),
        Stock(200, linear=True),
    ]
    rules = {"kerf": "1/8", "trim": (1, 2, 3, 4), "stages": 3, "min_offcut": (9, 5), "unit": "in"}
    problem = Problem(items, stock, kind="bpp", tight_trim=True, first_cut="vertical", **rules)
    prices = Prices(Fraction(1, 3), 0, {"": 1, "ABS": "0.5"}, True)
    job = Job(problem, "Кухня", {0: Remark("B1", "n", True)}, prices, {"Дуб": "OAK_18"})
    assert reopened(job, tmp_path) == job


def test_the_stored_plan_is_given_in_every_output(cli, instances, tmp_path):
    words = ["--sheet", "2440x1220:9:40", "--kerf", "3", "--format", "json", *OUTPUTS]
    first = cli(instances / "bookcase.csv", *words, "-o", "job.g2job").stdout
    files = {name: (tmp_path / name).read_bytes() for name in OUTPUTS[1::2]}
    assert cli("job.g2job", "--seed", "5", "--time-limit", "0", *words[4:]).stdout == first
    assert files == {name: (tmp_path / name).read_bytes() for name in files}
    assert "afresh" not in cli("job.g2job", "--kerf", "3").stderr
    changed = cli("job.g2job", "--kerf", "4", "--format", "json")
    assert "planned afresh" in changed.stderr and json.loads(changed.stdout)["kerf"] == 4


def moved(job):
    job["plan"]["layouts"][0]["placements"][0][1] = 5000


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda job: job.update(g2job=3), "its format, 3, is newer"),
        (lambda job: job.pop("parts"), "parts"),
        (lambda job: job["parts"][0].update(width="wide"), '"width"'),
        (lambda job: job["parts"][0].update(count=99), "plan is damaged"),
        (lambda job: job["plan"].update(value=0), "plan is damaged"),
        (lambda job: job["rules"].update(tight_trim="no"), "true or false"),
        (moved, "plan is damaged"),
    ],
)
def test_a_damaged_job_is_refused(root, file, spoil, cause):
    spoil(job := json.loads((root / "tests/stored/job-1.g2job").read_text()))
    with pytest.raises(InputError, match=f"job.g2job.*{cause}"):
        g2cffi.open_job(file(json.dumps(job), "job.g2job"))


def test_half_a_job_is_left_untouched(cli, root, file):
    path = file(half := (root / "tests/stored/job-1.g2job").read_text()[:900], "job.g2job")
    assert "not valid JSON" in cli(path, "--again", "-o", path, status=2).stderr
    assert path.read_text() == half


def test_the_stored_job_opens_whole(root, tmp_path):
    stored = root / "tests/stored/job-1.g2job"
    job = g2cffi.open_job(stored)
    assert (job.name, job.plan.status, len(job.plan.placements)) == ("hall", "optimal", 6)
    assert job.remarks[0] == Remark("Hall", "soft close") and job.problem.items[0].band == 2
    assert reopened(job, tmp_path) == job


def test_a_bound_counts_only_for_the_problem_that_it_was_proved_for(cli, file, tmp_path):
    stock = "--sheet", "2000x1000:5:50", "--sheet", "900x900:5:40"
    cli(file("Length,Width\n500,300\n"), *stock, "-o", "job.g2job")
    assert "Proved optimal" in cli("job.g2job").stdout
    job = json.loads((tmp_path / "job.g2job").read_text())
    job["stock"].append({"width": 600, "height": 400, "cost": 1})
    done = cli(file(json.dumps(job), "edited.g2job"))
    assert "Not proved" in done.stdout and "changed since it was planned" in done.stderr
    assert g2cffi.open_job(tmp_path / "job.g2job").plan.status == "optimal"
    del job["plan"]["digest"]
    assert "as stored" in cli(file(json.dumps(job), "older.g2job")).stdout


def test_a_unit_that_is_not_known_is_refused_at_the_door(root, file):
    job = json.loads((root / "tests/stored/job-1.g2job").read_text())
    job["rules"]["unit"] = "inch"
    with pytest.raises(InputError, match=r"job\.g2job: the unit must be .*inch"):
        g2cffi.open_job(file(json.dumps(job), "job.g2job"))


def test_a_control_character_in_a_material(root, file):
    with pytest.raises(InputError, match=r"job\.csv:2: the material .* character U\+0007"):
        g2cffi.read(file("Length,Width,Material\n5,5,Oak\a\n"), sheets=["9x9"])
    stored = (root / "tests/stored/job-1.g2job").read_text().replace('"Oak', '"\\u0007Oak')
    job = g2cffi.open_job(file(stored, "job.g2job"))
    assert job.plan and any(item.material.startswith("\\x07Oak") for item in job.problem.items)


@pytest.mark.parametrize("name", ["job.json", "job.g2job"])
def test_only_parts_and_stock_are_needed_and_a_misspelt_rule_is_refused(file, name):
    job = {"parts": [{"width": 5.5, "height": 4}], "stock": [{"width": 9, "height": 9}]}
    problem = g2cffi.read(file(json.dumps(job), name))
    assert problem == Problem([("5.5", 4)], (9, 9), kind="bpp")
    with pytest.raises(InputError, match='rules: "kref" is not a field'):
        g2cffi.read(file(json.dumps(job | {"rules": {"kref": 3}}), name))
