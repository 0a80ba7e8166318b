"""g2cffi batch, in local processes and on a Dask cluster on loopback."""

import csv
import json
import signal
import subprocess
import time

import psutil
import pytest
import samples
from distributed import Client, LocalCluster

from g2cffi import InputError, Problem
from g2cffi.batch import cluster as on_dask
from g2cffi.batch.tasks import Task


@pytest.fixture
def easy(file):
    """Files whose optimum is their number."""
    return [file(f"1\n9 9\n3 3 {n} 1\n", f"{n}.txt").name for n in range(1, 5)]


@pytest.fixture
def endless(file):
    return [file(samples.thesis_text(samples.hard()), "hard.txt").name, "--time-limit", "none"]


def rows_of(path):
    lines = path.read_text().splitlines()
    return list(csv.DictReader(lines) if path.suffix == ".csv" else map(json.loads, lines))


def values(rows):
    return sorted((row["file"], str(row["value"] or row["status"])) for row in rows)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def solving(processes):
    """The worker that is deep in the endless instance."""
    return next((p for p in processes if p.cpu_times().user > 2.5), None)


EASY = [(f"{n}.txt", str(n)) for n in range(1, 5)]


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl"])
def test_a_bad_file_costs_its_row_and_a_second_run_resumes(cli, file, easy, tmp_path, name):
    file("1\n9 9\n", "5.txt")
    assert "5.txt:3" in cli("batch", *easy, "5.txt", "-o", name, status=1).stderr
    first = rows_of(tmp_path / name)
    assert values(first) == [*EASY, ("5.txt", "error")]
    file("1\n9 9\n3 3 5 1\n", "5.txt")
    with (tmp_path / name).open("a") as cut_short:
        cut_short.write("5.tx")
    cli("batch", *easy, "5.txt", "-o", name)
    second = rows_of(tmp_path / name)
    assert values(second) == [*EASY, ("5.txt", "5")]
    assert second[:4] == [row for row in first if row["status"] == "optimal"]


def test_other_options_are_solved_anew(cli, easy, tmp_path):
    for kind in ("kp", "bpp", "bpp"):
        cli("batch", easy[2], "-o", "out.csv", "--problem", kind)
    assert [row["value"] for row in rows_of(tmp_path / "out.csv")] == ["3", "1"]


def test_each_instance_of_a_file_gets_a_row_on_standard_output(cli, file):
    path = file(
        "".join(f"1 PROBLEM CLASS\n{n}\n1 1\n8 10\n" + "7 7\n" * n for n in (2, 3)), "=two.2bp"
    )
    rows = csv.DictReader(cli("batch", path.name, "--jobs", 1).stdout.splitlines())
    assert [(r["file"], r["instance"], r["sheets"]) for r in rows] == [
        ("'=two.2bp", "1", "2"),
        ("'=two.2bp", "2", "3"),
    ]


def test_a_file_that_is_not_a_result_is_left_alone(cli, file, easy):
    other = file("length,width\n")
    assert "does not hold" in cli("batch", *easy, "-o", other, status=2).stderr
    assert "input file" in cli("batch", *easy, "-o", easy[0], status=2).stderr
    assert other.read_text() == "length,width\n"


@pytest.mark.slow
def test_a_dead_worker_costs_only_its_row(command, easy, endless, tmp_path):
    words = [*command, "batch", *easy[:2], endless[0], *easy[2:], *endless[1:], "--jobs", "1"]
    with subprocess.Popen([*words, "-o", "out.csv"], cwd=tmp_path) as batch:
        worker = wait_for(lambda: solving(psutil.Process(batch.pid).children()))
        assert values(rows_of(tmp_path / "out.csv")) == EASY[:2]
        worker.kill()
    rows = rows_of(tmp_path / "out.csv")
    assert (batch.returncode, values(rows)) == (1, [*EASY, ("hard.txt", "error")])
    assert "worker died" in rows[2]["error"]


def test_ctrl_c_keeps_the_rows_and_ends_the_workers(command, easy, endless, tmp_path):
    words = [*command, "batch", *easy, *endless, "--jobs", "1", "-o", "out.csv"]
    with subprocess.Popen(words, cwd=tmp_path) as batch:
        worker = wait_for(lambda: solving(psutil.Process(batch.pid).children()))
        batch.send_signal(signal.SIGINT)
    assert (batch.returncode, values(rows_of(tmp_path / "out.csv"))) == (130, EASY)
    assert not worker.is_running()


@pytest.fixture
def cluster():
    """Its workers have another folder than the batch, so they cannot see its files."""
    with (
        LocalCluster(
            host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
            scheduler_kwargs={"allowed_failures": 1, "dashboard_address": "127.0.0.1:0"},
        ) as local,
        Client(local) as client,
    ):  # fmt: skip
        yield client


def kill_the_worker_with_a_long_task(client):
    def long_task(dask_worker):
        started = [task.start_time or 0 for task in dask_worker.state.executing]
        return any(0 < start < time.time() - 1 for start in started) and psutil.Process().pid

    psutil.Process(
        wait_for(lambda: max(client.run(long_task, on_error="ignore").values(), default=0))
    ).kill()


@pytest.mark.parametrize(("deaths", "outcome"), [(1, "feasible"), (2, "error")])
@pytest.mark.slow
def test_a_cluster_with_a_worker_killed_midway(
    cluster, command, easy, endless, tmp_path, deaths, outcome
):
    words = ["batch", endless[0], *easy, "--time-limit", "4", "-o", "out.csv"]
    with subprocess.Popen(
        [*command, *words, "--scheduler", cluster.scheduler.address], cwd=tmp_path
    ) as batch:
        for _ in range(deaths):
            kill_the_worker_with_a_long_task(cluster)
    rows = sorted(rows_of(tmp_path / "out.csv"), key=lambda row: row["file"])
    assert (values(rows[:4]), rows[4]["status"]) == (EASY, outcome)
    assert batch.returncode == (outcome == "error")


def test_a_scheduler_address_that_is_malformed(monkeypatch):
    monkeypatch.setattr(on_dask, "_CONNECT_SECONDS", 0.1)
    with pytest.raises(InputError, match="--scheduler"):
        on_dask.DaskWorkers("tcp://127.0.0.1:port", None, print)


def local_cluster(**options):
    quiet = {"dashboard_address": "127.0.0.1:0"}
    return LocalCluster(host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet, **options)


def test_a_search_gets_its_share_of_a_workers_own_memory():
    with local_cluster(n_workers=1, threads_per_worker=2, memory_limit="1GiB") as local:
        workers = on_dask.DaskWorkers(local.scheduler_address, None, print)
        given = workers.submit(lambda _, defaults: defaults, Task("", 1, Problem([]), {})).result()
        workers.close()
    assert given == {"threads": 1, "memory_limit": 256}


def test_a_scheduler_without_the_package(monkeypatch):
    monkeypatch.setattr(on_dask, "_finds_g2cffi", lambda: lambda: False)
    with local_cluster(n_workers=0) as local, pytest.raises(InputError, match="not installed"):
        on_dask.DaskWorkers(local.scheduler_address, None, print)


def test_a_cluster_without_workers_and_then_without_a_scheduler(command, easy, tmp_path):
    with local_cluster(n_workers=0) as local:
        words = [*command, "batch", *easy, "-o", "out.csv", "--scheduler", local.scheduler_address]
        batch = subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
        assert "has no workers; waiting" in batch.stderr.readline()
    said = batch.communicate()[1]
    assert (batch.returncode, rows_of(tmp_path / "out.csv")) == (2, [])
    assert "connection is lost" in said and "Traceback" not in said


def test_results_stored_by_the_first_release_are_resumed(cli, file, root, tmp_path):
    for name in ("job.csv", "results.csv"):
        file((root / "tests/stored" / name).read_bytes(), name)
    cli("batch", "job.csv", "--sheet", "300x60", "-o", "results.csv")
    assert rows_of(tmp_path / "results.csv") == rows_of(root / "tests/stored/results.csv")
