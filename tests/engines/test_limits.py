"""Every way in which a search ends early leaves a checked plan and a valid bound."""

import os
import signal
import threading
from dataclasses import replace

import pytest
import samples

import g2cffi

each_engine = pytest.mark.parametrize("engine", ["fast", "thesis"])
each_kind = pytest.mark.parametrize("kind", ["kp", "bpp"])


def assert_stopped(solution, cause):
    g2cffi.check(solution.problem, solution)
    assert (solution.status, solution.stopped_by) == ("feasible", cause)
    assert solution.sheets and 0 < solution.gap < 1


@each_engine
@each_kind
@pytest.mark.parametrize(
    ("limit", "cause"),
    [({"time_limit": 0}, "time"), ({"time_limit": 0.1}, "time"), ({"work_limit": 10**7}, "work")],
)
def test_time_and_work(engine, kind, limit, cause):
    assert_stopped(g2cffi.solve(samples.hard(kind), engine=engine, **limit), cause)


@pytest.mark.parametrize(("engine", "kind"), [("fast", "kp"), ("fast", "bpp"), ("thesis", "kp")])
@pytest.mark.slow
def test_memory(engine, kind):
    options = {"thesis_loops": 0}
    solution = g2cffi.solve(
        samples.hard(kind), engine=engine, memory_limit=1, time_limit=None, options=options
    )
    assert_stopped(solution, "memory")
    assert solution.counters["peak_bytes"] <= 2**20


@each_kind
def test_heuristics_go_on_without_memory_for_a_proof(kind):
    solution = g2cffi.solve(samples.hard(kind), memory_limit=1, work_limit=5 * 10**8, threads=1)
    assert_stopped(solution, "memory")
    assert solution.counters["work"] >= 5 * 10**8


@each_engine
@each_kind
def test_a_stop_request(engine, kind):
    stop = threading.Event()
    solution = g2cffi.solve(
        samples.hard(kind),
        engine=engine,
        time_limit=None,
        stop=stop,
        progress=lambda *_: stop.set(),
    )
    assert_stopped(solution, "interrupt")


def test_ctrl_c_raises_with_the_best_plan():
    with pytest.raises(g2cffi.Interrupted) as caught:
        g2cffi.solve(samples.hard(), progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert_stopped(caught.value.solution, "interrupt")


def test_an_error_in_the_progress_function_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        g2cffi.solve(samples.hard(), time_limit=None, progress=lambda *_: 1 / 0)


def test_progress_closes_in_on_the_result():
    seen = []
    solution = g2cffi.solve(
        samples.hard(), work_limit=3 * 10**8, progress=lambda *s: seen.append(s)
    )
    values, bounds, _ = map(list, zip(*seen, strict=True))
    assert values == sorted(values) and bounds == sorted(bounds, reverse=True)
    assert (values[-1], bounds[-1]) == (solution.value, solution.bound)


@each_engine
@each_kind
def test_one_thread_and_one_seed_give_the_same_file(engine, kind, tmp_path):
    def written(problem, seed):
        solution = g2cffi.solve(problem, engine=engine, threads=1, seed=seed, work_limit=10**8)
        g2cffi.write(replace(solution, seconds=0), tmp_path / "plan.json")
        return (tmp_path / "plan.json").read_bytes()

    for problem in (samples.hard(kind), samples.medium(3, kind)):
        assert written(problem, 5) == written(problem, 5)
