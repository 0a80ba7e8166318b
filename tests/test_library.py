"""libg2pack as others use it: its C tests, its symbols, and the clients in examples/."""

import os
import re
import runpy
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

import highspy
import pytest
import samples
from oracles import best_profit, least_cost
from oracles.brute_force import sheet_contents

import g2cffi
from g2cffi import Problem

# Programs link against these, so the list may only grow.
EXPORTED = """
version option_name option_help counter_name solve
problem_new problem_free problem_error problem_add_item problem_add_stock problem_set_kerf
problem_set_trim problem_set_tight_trim problem_set_stages problem_read
problem_add_defect problem_set_stack problem_set_rule problem_set_profit problem_set_material
problem_offer_stock problem_set_material_kerf problem_set_material_trim problem_set_bars
problem_set_extra problem_set_order problem_set_saw_rate problem_set_material_rule
problem_set_group solver_on_plan solver_on_material solve_from
solution_other solution_new solution_add_row
solver_new solver_free solver_error solver_set solver_on_progress solver_stop
solution_free solution_status solution_stopped_by solution_value solution_bound solution_seconds
solution_rows solution_column solution_counter solution_depth
certify certificate_free certificate_bound certificate_json
thesis_recursive thesis_heuristic_g2kp thesis_heuristic_g2bpp thesis_martello_toth thesis_lb2
"""


def output(*words, **options):
    return subprocess.check_output(words, text=True, **options).strip()


@pytest.mark.parametrize("name", ["api", "check", "jobs", "threads"])
def test_the_c_tests(build, name):
    assert subprocess.run([build / f"tests/c/test_{name}"]).returncode == 0


@pytest.mark.skipif(sys.platform == "darwin", reason="its linker cannot wrap the allocations")
@pytest.mark.parametrize(
    ("stride", "first_steps"), [(97, 10), pytest.param(1, 0, marks=pytest.mark.slow)]
)
@pytest.mark.timeout(1200)
def test_failing_allocations_and_stops(build, instances, stride, first_steps):
    output(build / "tests/c/test_faults", instances / "pinwheel.txt", str(stride), str(first_steps))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory, root):
    """The library as it is installed without Python, which takes a build of its own."""
    folder = tmp_path_factory.mktemp("build")
    output("meson", "setup", folder, root, f"--prefix={folder / 'prefix'}", "--libdir=lib")
    output("meson", "install", "-C", folder)
    return folder / "prefix"


@pytest.mark.slow
def test_no_files_of_the_library_call_each_other_in_a_circle(build, need):
    need("nm")
    symbols = {path.name: output("nm", "-g", path) for path in build.glob("csrc/*.p/*.o")}
    home = {name: file for file in symbols for name in re.findall(r" [^U] (\w+)", symbols[file])}
    calls = {
        file: {home[name] for name in re.findall(r"U (\w+)", text) if name in home}
        for file, text in symbols.items()
    }
    assert len(list(TopologicalSorter(calls).static_order())) == len(symbols) > 100


@pytest.fixture(params=[pytest.param("installed", marks=pytest.mark.slow), "wheel"])
def library(request, cli):
    if request.param == "wheel":
        return cli("locate").stdout.strip()
    return request.getfixturevalue("prefix") / "lib/libg2pack.so"


def test_only_the_api_is_exported(library, need):
    need("nm")
    names = {
        line.split()[-1] for line in output("nm", "-D", "--defined-only", library).splitlines()
    }
    assert names == {f"g2p_{name}" for name in EXPORTED.split()}


def test_it_needs_only_libc_and_never_prints_or_exits(library, need):
    need("nm", "readelf")
    dynamic = output("readelf", "-d", library)
    assert "soname: [libg2pack.so.0]" in dynamic
    assert set(re.findall(r"Shared library: \[(\w+)", dynamic)) <= {"libc", "libm", "libpthread"}
    used = set(re.findall(r" U (\w+)", output("nm", "-D", library)))
    assert not used & {"stdout", "stderr", "printf", "puts", "exit", "abort", "signal", "sigaction"}


@pytest.fixture(scope="module")
def expected():
    problem = Problem([(60, 40, 3, 30), (45, 30, 4, 16), (20, 70, 2, 19)], (110, 75), kerf=2)
    return [f"kp: {best_profit(problem)} (optimal)", f"bpp: {least_cost(problem)} (optimal)"]


@pytest.mark.slow_after_first
@pytest.mark.parametrize(
    "client", ["client.c with the wheel", "client.c", "client.cpp", "client.rs"]
)
def test_clients(client, request, cli, need, root, tmp_path, expected):
    source = root / "examples" / client.split()[0]
    compiler = {
        ".c": ["cc", "-Wall", "-Werror"],
        ".cpp": ["c++", "-std=c++17", "-Wall", "-Werror"],
        ".rs": ["rustc", "--edition", "2021", "-Dwarnings"],
    }[source.suffix]
    need("pkg-config", compiler[0])
    if "wheel" in client:
        env = {**os.environ, "PKG_CONFIG_PATH": cli("locate", "folder").stdout.strip()}
    else:
        lib = request.getfixturevalue("prefix") / "lib"
        env = {**os.environ, "PKG_CONFIG_PATH": str(lib / "pkgconfig"), "LD_LIBRARY_PATH": str(lib)}
    wanted = ["--libs-only-L"] if source.suffix == ".rs" else ["--cflags", "--libs"]
    flags = output("pkg-config", *wanted, "g2pack", env=env).split()
    output(*compiler, source, *flags, "-o", tmp_path / "client")
    lines = output(tmp_path / "client", env=env).splitlines()
    # One board for the birch, as the oak has the offcut.
    job = [] if source.suffix == ".cpp" else ["bpp: 60 (optimal)"]
    assert [line for line in lines if not line.startswith(" ")] == expected + job


@pytest.mark.slow
def test_the_java_client(cli, need, root, expected):
    need("java")
    folder = f"-Djna.library.path={cli('locate', 'folder').stdout.strip()}"
    lines = output("java", "-cp", "/usr/share/java/jna.jar", folder, root / "examples/Client.java")
    assert [line for line in lines.splitlines() if not line.startswith(" ")] == expected


def test_column_generation_reaches_the_lp_over_all_patterns(root):
    lp_bound = runpy.run_path(root / "examples/column_generation.py")["lp_bound"]
    for seed in samples.seeds(10):
        problem = samples.medium(seed, types=4, side=14)
        patterns, model = sheet_contents(problem, problem.stock[0]), highspy.Highs()
        model.silent()
        used = [model.addVariable(obj=1) for _ in patterns]
        for row, item in enumerate(problem.items):
            model.addConstr(
                sum(x * p[row] for x, p in zip(used, patterns, strict=True)) >= item.count
            )
        model.minimize()
        assert lp_bound(problem)[0] == pytest.approx(model.getObjectiveValue(), rel=1e-5)


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_a_pool_halves_the_calls_of_column_generation(root, reference):
    lp_bound = runpy.run_path(root / "examples/column_generation.py")["lp_bound"]
    # On GCUT13 neither ends within minutes.
    known = reference("thesis")
    paths = [path for path in known if known[path]["bpp_best"] and path.stem != "gcut13"]
    calls = Counter()
    for problem in map(g2cffi.read, paths):
        alone, pooled = lp_bound(problem, pool=1), lp_bound(problem)
        assert pooled.bound == pytest.approx(alone.bound, rel=1e-5)
        calls.update(alone=alone.calls, pooled=pooled.calls)
    assert len(paths) == 21 and 2 * calls["pooled"] <= calls["alone"], calls
