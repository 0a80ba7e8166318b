"""Published results, for the instances that are quick. Limits are of work, so none is timed."""

import pytest
from oracles import verify

import g2cffi
from g2cffi import thesis

SECOND = 10**9  # of work


def solved(path, kind, seconds, engine="fast", **rules):
    problem = g2cffi.read(path, **rules)
    solution = g2cffi.solve(
        problem, kind, engine=engine, threads=1, work_limit=int(seconds * SECOND), time_limit=None
    )
    verify(problem, solution)
    return solution


def test_the_thesis_knapsacks_are_proved(reference):
    rows = {path: row for path, row in reference("thesis").items() if row["prototype_seconds"]}
    assert len(rows) == 41
    for path, row in rows.items():
        solution = solved(path, "kp", 10)
        assert (solution.status, solution.value) == ("optimal", int(row["kp_best"])), path


def test_the_thesis_bin_packings_are_proved(reference):
    for path, row in reference("thesis").items():
        if row["bpp_best"] and row["bpp_best"] == row["bpp_bound"]:
            solution = solved(path, "bpp", 10)
            assert (solution.status, solution.value) == ("optimal", int(row["bpp_best"])), path


@pytest.mark.slow
def test_no_knapsack_result_contradicts_the_reference(reference):
    for path, row in reference("knapsack").items():
        solution = solved(path, "kp", 0.1)
        assert solution.value <= int(row["bound"]) and int(row["best"]) <= solution.bound, path


@pytest.mark.parametrize("column", ["three_stage_best", "three_stage_rotated_best"])
@pytest.mark.slow_after_first
def test_no_bin_packing_bound_contradicts_the_reference(reference, column):
    for path, row in list(reference("class").items())[::3]:
        assert solved(path, "bpp", 0.1, rotate="rotated" in column).bound <= int(row[column]), path


@pytest.mark.parametrize(("name", "optimum"), [("atp30", 140197), ("atp31", 821073)])
def test_two_stages(benchmarks, name, optimum):
    solution = solved(benchmarks / "thesis" / f"{name}.txt", "kp", 10, stages=2)
    assert (solution.status, solution.value) == ("optimal", optimum)


def test_lb2(reference):
    expected = {path: int(row["lb2"]) for path, row in reference("thesis").items() if row["lb2"]}
    assert len(expected) == 22
    assert {path: thesis.lb2(g2cffi.read(path)) for path in expected} == expected


@pytest.mark.parametrize(("kind", "quick"), [("kp", 11), ("bpp", 2)])
@pytest.mark.slow
def test_the_quick_rows_of_the_thesis_engine(reference, kind, quick):
    for path, row in reference("thesis").items():
        if float(row[f"thesis_{kind}_seconds"] or "inf") < quick:
            solution = solved(path, kind, 60, "thesis")
            assert (solution.status, solution.value) == ("optimal", int(row[f"{kind}_best"])), path
