"""Files of other people's making, from the folder `formats` beside the benchmark sets."""

import pytest

import g2cffi

pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")


@pytest.fixture
def formats(benchmarks):
    if not (benchmarks.parent / "formats").is_dir():
        pytest.skip("there is no folder of formats beside G2_BENCHMARKS")
    return benchmarks.parent / "formats"


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("orlib-cgcut3.txt", 1860),
        ("orlib-gcut1.txt", 48368),
        ("sheet-first-okp1.txt", 27589),
        ("sheet-first-atp36.txt", 130744),
        ("zero-profit-atp36.txt", 130744),
        ("okp4.ins", 32893),
        ("or-datasets-cgcut2.json", 2892),
    ],
)
def test_instance_files(formats, name, optimum):
    solution = g2cffi.solve(g2cffi.read(formats / name))
    assert (solution.status, solution.value) == ("optimal", optimum)


def test_2bp(formats, benchmarks):
    def sizes(problem):
        return sorted((i.width, i.height) for i in problem.items for _ in range(i.count))

    last_odd = g2cffi.read(formats / "Class_01.2bp", instance=49)
    assert sizes(last_odd) == sizes(g2cffi.read(benchmarks / "class/cl01_100_09.txt"))


def test_cut_lists(formats):
    paths = list((formats / "cutlists").iterdir())
    assert len(paths) >= 7
    for path in paths:
        solution = g2cffi.solve(g2cffi.read(path, sheets="2440x1220mm", kerf="3mm"))
        assert (solution.status, len(solution.sheets), len(solution.placements)) == (
            "optimal",
            2,
            17,
        ), path


def test_packingsolver(formats):
    with pytest.warns(g2cffi.Notice, match="RIGHT_TRIP"):
        solution = g2cffi.solve(g2cffi.read(formats / "packingsolver"))
    assert (solution.status, len(solution.sheets), len(solution.placements)) == ("optimal", 2, 31)
