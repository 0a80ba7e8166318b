"""The Python interface: building problems, exact numbers, and what a solution offers."""

import threading
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import samples

import g2cffi
from g2cffi import InputError, Item, Problem, Stock


def test_the_public_names():
    assert set(g2cffi.__all__) == {
        "CheckError", "Cut", "Error", "InputError", "InternalError", "Interrupted", "Item",
        "Notice", "Offcut", "Placement", "Problem", "Sheet", "Solution", "Stock", "Unplaced",
        "Reading", "__version__", "check", "read", "read_solution", "solve", "write",
        "Certificate", "certify", "check_certificate", "read_certificate",
        "Finding", "Option", "Place", "BookingError", "Job", "Prices", "Quote", "QuoteLine",
        "Remark", "Shop", "open_job", "quote", "Defect", "Plant", "Guess",
        "SawTime", "SawWork", "Booking", "Revision", "change_job", "give_quote", "mark_sawn",
        "rack_spares", "remake", "revise",
    }  # fmt: skip
    assert all(hasattr(g2cffi, name) for name in [*g2cffi.__all__, "thesis"])


def test_lists_and_arrays_give_the_same_problem():
    expected = Problem([Item(4, 3, 2, 15), Item(6, 5, 1, 40)], [Stock(10, 8)])
    rows = [[4, 3, 2, 15], [6, 5, 1, 40]]
    assert Problem(rows, (10, 8)) == expected
    for dtype in (np.uint8, np.int64, np.float32):
        assert Problem(np.array(rows, dtype), np.array([10, 8], dtype)) == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"items": [(1, 1), (0, 1)]}, "item 1: width must be above 0"),
        ({"items": [(1, float("nan"))]}, "item 0: height must be a finite number"),
        ({"items": [(1, 1, 1.5)]}, "count must be a whole number"),
        ({"items": [(1, 1, 1, 10**19)]}, "limit"),
        ({"items": [5]}, "2 to 4 numbers"),
        ({"items": [(Fraction(1, 10**9), 1)]}, "too fine"),
        ({"items": [(1, 1, 5, 10**18)]}, "could add up"),
        ({"stock": []}, "no stock"),
        ({"stock": [(9, 9), (8, 8)]}, "one sheet"),
        ({"trim": (1, 2)}, "four"),
        ({"kind": "tsp"}, "kp or bpp"),
    ],
)
def test_a_wrong_problem_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        g2cffi.solve(Problem(**{"items": [(1, 1)], "stock": (9, 9), **arguments}))


@pytest.mark.parametrize(
    "option",
    [{"time_limit": -1}, {"threads": 0}, {"engine": "slow"}, {"seed": -1}, {"memory_limit": 0.5}],
    ids=str,
)
def test_a_wrong_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        g2cffi.solve(Problem([(1, 1)], (9, 9)), **option)


def test_decimals_are_exact():
    solution = g2cffi.solve(Problem([(0.1, 1, 5, 0.1)], (0.3, 1)))
    assert (solution.status, solution.value) == ("optimal", Fraction(3, 10))
    assert solution.placements["x"].tolist() == [0, 0.1, 0.2]


def test_profits_too_fine_for_64_bits_keep_a_valid_bound():
    profits = [1 / 3, 1e-21, 2e6 / 7]
    solution = g2cffi.solve(Problem([(1, 1, 1, profit) for profit in profits], (3, 1)))
    assert solution.value == sum(Fraction(str(profit)) for profit in profits)
    assert 0 < solution.bound - solution.value < 1e-9 and solution.status == "feasible"


def test_placements_as_an_array(instances):
    solution = g2cffi.solve(g2cffi.read(instances / "wang20.txt"), "bpp")
    array = solution.placements
    assert array.dtype.names == ("sheet", "type", "x", "y", "width", "height", "rotated")
    assert (len(array), array["sheet"].max(), array["x"].dtype) == (42, 10, np.int64)


def test_a_solution_draws_itself():
    drawing = g2cffi.solve(Problem([Item(4, 3, name="Lid")], (9, 9)))._repr_svg_()
    assert "Lid" in "".join(ElementTree.fromstring(drawing).itertext())


def test_solving_releases_the_gil():
    """Only another Python thread can end this solve."""
    stop = threading.Event()
    threading.Timer(0.05, stop.set).start()
    assert g2cffi.solve(samples.hard(), time_limit=None, stop=stop).stopped_by == "interrupt"


@pytest.mark.parametrize("engine", ["fast", "thesis"])
@pytest.mark.parametrize(
    ("name", "kind", "optimum"),
    [
        ("cgcut03", "kp", 1860),
        ("cgcut03", "bpp", 23),
        ("wang20", "kp", 2721),
        ("wang20", "bpp", 11),
    ],
)
def test_the_examples_of_the_thesis(instances, engine, name, kind, optimum):
    problem = g2cffi.read(instances / f"{name}.txt")
    solution = g2cffi.solve(problem, kind, engine=engine, options={"thesis_loops": 10000})
    assert (solution.status, solution.value) == ("optimal", optimum)
