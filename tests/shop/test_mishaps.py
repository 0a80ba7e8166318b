"""Rivals, killed processes and full disks leave a shop or a job as it was before, or as after."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import g2cffi

# Waits for a line, so that all rivals start at one moment.
RIVAL = """
import sys, g2cffi.cli, g2cffi.cli.shop
print(flush=True), input()
sys.exit(g2cffi.cli.main(sys.argv[1:]))
"""
# Dies before its nth statement. So small a cache makes SQLite write before it commits.
KILLED = """
import os, sqlite3, sys, g2cffi
connect, left = sqlite3.connect, int(sys.argv[1])
def count(_):
    global left
    if not (left := left - 1):
        os.kill(os.getpid(), 9)
def doomed(*arguments, **options):
    books = connect(*arguments, **options)
    books.execute("PRAGMA cache_size = 1")
    books.set_trace_callback(count)
    return books
sqlite3.connect = doomed
g2cffi.Shop("shop.db").cut(g2cffi.open_job("job.g2job"))
"""
# A write past the limit on a file's size fails, or with the signal's default action kills.
LIMITED = """
import signal, sys, g2cffi.cli
signal.signal(signal.SIGXFSZ, getattr(signal, sys.argv[1]))
sys.exit(g2cffi.cli.main(sys.argv[2:]))
"""


def run(folder, script, *words, most_bytes=resource.RLIM_INFINITY):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command = [sys.executable, "-B", "-c", script, *map(str, words)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=limit)


def test_of_rivals_for_the_last_sheet_exactly_one_gets_it(shop, planned, tmp_path):
    shop.remove(1, 1)
    rivals = []
    for number in range(6):
        g2cffi.write(planned(shop, (1000, 1000)), tmp_path / f"{number}.g2job")
        words = [sys.executable, "-c", RIVAL, "shop", "shop.db", "cut", f"{number}.g2job"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        rivals.append(subprocess.Popen(words, cwd=tmp_path, text=True, bufsize=1, **pipes))
    for rival in rivals:
        rival.stdout.readline()
    for rival in rivals:
        rival.stdin.write("\n")
    refusals = [rival.communicate()[1] for rival in rivals]
    assert sorted(rival.returncode for rival in rivals) == [0, 1, 1, 1, 1, 1]
    assert sum("but the shop has 0; nothing was changed" in text for text in refusals) == 5
    assert [row.count for row in shop.stock()] == [0, 1]


@pytest.fixture
def outcome(shop, planned, tmp_path):
    """Tells whether a job is booked, requires that it is so wholly or not at all, and resets."""
    job, before = planned(shop, (1500, 600, 2)), shop.stock()
    g2cffi.write(job, tmp_path / "job.g2job")
    shutil.copy(shop.path, tmp_path / "before.db")
    shop.cut(job)
    after = shop.stock()
    shutil.copy(tmp_path / "before.db", shop.path)

    def is_booked():
        stock = shop.stock()
        assert stock in (before, after)
        (shop.undo if stock == after else shop.cut)(job)
        shutil.copy(tmp_path / "before.db", shop.path)
        return stock == after

    return is_booked


@pytest.mark.slow
def test_a_process_killed_midway(outcome, tmp_path):
    statement = 1
    while (done := run(tmp_path, KILLED, statement)).returncode:
        assert done.returncode == -signal.SIGKILL and not outcome(), done.stderr
        statement += 3
    assert statement > 20 and outcome()


@pytest.mark.parametrize("action", ["SIG_IGN", "SIG_DFL"], ids=["full", "killed"])
@pytest.mark.slow_after_first
def test_a_disk_that_ends_at_any_page(outcome, tmp_path, action):
    size, words = 0, [action, "shop", "shop.db", "cut", "job.g2job"]
    while (done := run(tmp_path, LIMITED, *words, most_bytes=size)).returncode:
        if action == "SIG_IGN":
            assert done.returncode == 2 and "cannot write it" in done.stderr
        assert not outcome()
        size += 4096
    assert size > 20_000 and outcome()


@pytest.mark.parametrize("action", ["SIG_IGN", "SIG_DFL"], ids=["full", "killed"])
def test_a_job_file_is_replaced_whole_or_not_at_all(shop, planned, tmp_path, action):
    g2cffi.write(planned(shop, (300, 200, 9)), path := tmp_path / "job.g2job")
    before, words = path.read_text(), [action, "job.g2job", "--again", "-o", "job.g2job"]
    assert run(tmp_path, LIMITED, *words, most_bytes=len(before) // 2).returncode
    assert path.read_text() == before
    assert action == "SIG_DFL" or sorted(os.listdir(tmp_path)) == ["job.g2job", "shop.db"]
    assert not run(tmp_path, LIMITED, *words).returncode
    assert json.loads(path.read_text())["id"] != json.loads(before)["id"]


@pytest.mark.parametrize("action", ["SIG_IGN", "SIG_DFL"], ids=["full", "killed"])
@pytest.mark.slow
def test_marking_sheets_is_mended_by_doing_it_again(shop, planned, tmp_path, action):
    """The job is the larger file, so some limits let the books change and not the job."""
    job = replace(planned(shop, (1500, 600, 2)), remarks={0: g2cffi.Remark(notes="x" * 90_000)})
    shutil.copy(shop.path, tmp_path / "before.db")
    words, seen = [action, "job", "job.g2job", "sawn", "1-2", "--shop", "shop.db"], set()
    for size in range(0, 110_000, 12_288):
        g2cffi.write(job, tmp_path / "job.g2job")
        shutil.copy(tmp_path / "before.db", shop.path)
        run(tmp_path, LIMITED, *words, most_bytes=size)
        seen.add((len(shop.bookings()), len(g2cffi.open_job(tmp_path / "job.g2job").sawn)))
        assert not run(tmp_path, LIMITED, *words).returncode
        assert g2cffi.open_job(tmp_path / "job.g2job").sawn == {1, 2}
        assert len(shop.bookings()) == 1 and shop.stock()[0].count == 0
    assert seen == {(0, 0), (1, 0), (1, 2)}
