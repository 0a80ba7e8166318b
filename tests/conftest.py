import csv
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

pytest.register_assert_rewrite("oracles")

ROOT = Path(__file__).parents[1]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--quick"):
        return
    kept, begun = [], set()
    for item in items:
        is_repeat = item.get_closest_marker("slow_after_first") and item.function in begun
        begun.add(item.function)
        if not (is_repeat or item.get_closest_marker("slow")):
            kept.append(item)
    items[:] = kept


@pytest.fixture(scope="session", autouse=True)
def _own_scripts_first():
    """meson, ninja and `python` are those of the environment under test, activated or not."""
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_works():
    """A shell starts background jobs with SIGINT ignored, which child processes would inherit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _no_kept_answers(tmp_path, monkeypatch):
    monkeypatch.setenv("G2CFFI_ANSWERS", str(tmp_path / "kept" / "answers.json"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def instances():
    return ROOT / "instances"


@pytest.fixture(scope="session")
def need():
    """Skips a test whose tool is missing; in CI, which installs them all, fails it."""

    def find(*tools):
        for tool in tools:
            if not shutil.which(tool):
                (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")

    return find


@pytest.fixture(scope="session")
def benchmarks():
    if not os.environ.get("G2_BENCHMARKS"):
        pytest.skip("G2_BENCHMARKS does not name a folder of benchmark sets")
    return Path(os.environ["G2_BENCHMARKS"]).resolve()


@pytest.fixture(scope="session")
def reference(benchmarks):
    """A set's rows of reference.csv, by the path of their instance."""

    def rows(name):
        with (benchmarks / name / "reference.csv").open() as file:
            return {benchmarks / name / f"{row['name']}.txt": row for row in csv.DictReader(file)}

    return rows


@pytest.fixture(scope="session")
def build():
    """Where tools/test has built the library, with the native program and the C tests."""
    if not (ROOT / "build-test/g2pack").exists():
        pytest.fail("run tools/test once, which builds the C tests")
    return ROOT / "build-test"


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def write(content, name="job.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def command():
    return [sys.executable, "-m", "g2cffi"]


@pytest.fixture
def cli(tmp_path, command):
    """Runs the command line in an empty folder, and requires an exit status."""

    def run(*words, status=0, **options):
        done = subprocess.run(
            [*command, *map(str, words)], cwd=tmp_path, capture_output=True, text=True, **options
        )
        assert done.returncode == status, done.stderr
        return done

    return run
