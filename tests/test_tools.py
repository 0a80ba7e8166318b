"""The measuring tools run, and the benchmark notices a result that contradicts its reference."""

import os
import re
import shutil
import subprocess
import sys

import pytest
import samples


@pytest.fixture
def tool(root, tmp_path):
    def run(name, *words):
        env = {**os.environ, "G2_BENCHMARKS": str(tmp_path)}
        return subprocess.run(
            [sys.executable, root / "tools" / name, *words], capture_output=True, text=True, env=env
        )

    return run


@pytest.fixture
def one_instance(file, instances):
    def with_reference(kp_best, kp_bound):
        columns = "name,kp_best,kp_bound,bpp_best,thesis_kp_seconds,thesis_bpp_seconds"
        folder = file(
            f"{columns}\nwang20,{kp_best},{kp_bound},11,10.01,0.27\n", "thesis/reference.csv"
        ).parent
        shutil.copy(instances / "wang20.txt", folder)
        return folder

    return with_reference


@pytest.mark.parametrize(
    ("best", "bound", "fault"), [(2721, 2721, ""), (2722, 2800, "excludes"), (2000, 2720, "beyond")]
)
def test_benchmark(tool, one_instance, best, bound, fault):
    done = tool("benchmark", one_instance(best, bound))
    assert (
        f"| wang20 | {best} | 2721 | 2721 | yes |" in done.stdout and "1 of 1 proved" in done.stdout
    )
    assert done.returncode == bool(fault) and fault in done.stderr


@pytest.mark.slow
def test_reproduce(tool, one_instance):
    one_instance(2721, 2721)
    done = tool("reproduce", "--time-limit", "0.3")
    assert done.returncode == 0 and done.stdout.count("\n| wang20 |") == 7
    assert "| wang20 | 19 | 42 | 70 | 40 | 23.83 | 23.21 | 2.94 | 1.72 |" in done.stdout


@pytest.fixture
def small_set(file):
    for seed in range(4):
        file(samples.thesis_text(samples.medium(seed, types=40, side=200)), f"own/{seed}.txt")
    return "own", "--work-limit", "2e7", "--least-work", "0"


def test_ablate(tool, small_set):
    done = tool("ablate", *small_set, "--arms", "kp_proof|bins_cover")
    (proof,), (cover,) = (
        re.findall(f"`{arm}` .*", done.stdout) for arm in ("kp_proof", "bins_cover")
    )
    assert re.search(r"`own` [0-9.]+ \(4, -[1-4] proved\)", proof) and "no turn" in cover


def test_tune(tool, small_set):
    done = tool(
        "tune", *small_set, "--dials", "^pass_(growth|leap)", "--trials", "24", "--each", "1"
    )
    assert done.returncode == 0, done.stderr
    assert re.search(r"\| pass_growth \| \d+ \| \d+ \|", done.stdout)
    assert re.search(r"\| own \| 4 \|", done.stdout)
