"""The one module that touches cffi. Everything here is in the library's integers."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from typing import Any, NamedTuple

from ..errors import InputError, InternalError
from ..system import open_library_folder
from .watching import WatchedCall, Watcher

open_library_folder()
try:
    import _g2cffi
except ModuleNotFoundError as missing:
    raise ImportError(
        f"g2cffi is not built ({missing}): in its source folder, run pip install ."
    ) from None

ffi, lib = _g2cffi.ffi, _g2cffi.lib

VERSION: str = ffi.string(lib.g2p_version()).decode()
LIBRARY_FOLDER: str = os.path.join(os.path.dirname(_g2cffi.__file__), "g2cffi_lib")
UNLIMITED: int = lib.G2P_UNLIMITED

_STOPS = (None, "time", "memory", "work", "interrupt")
_DEPTHS = (None, "saves", "may save")
_RECTANGLE = ("X", "Y", "WIDTH", "HEIGHT")
_TABLES = {
    "LAYOUTS": ("STOCK", "COPIES", "WIDTH", "HEIGHT"),
    "PLACEMENTS": ("LAYOUT", "ITEM", "ROTATED", *_RECTANGLE),
    "CUTS": ("LAYOUT", "STAGE", "DIRECTION", "POSITION", *_RECTANGLE),
    "OFFCUTS": ("LAYOUT", *_RECTANGLE),
    "UNPLACED": ("ITEM", "COPIES", "REASON"),
}

Row = tuple[int, ...]
Calls = tuple[str, Iterable[Row]]  # of the function g2p_problem_NAME, with the arguments of each


class Result(NamedTuple):
    stopped_by: str | None
    depth: str | None
    value: int
    bound: int
    seconds: float
    tables: dict[str, list[list[int]]]  # the columns named in _TABLES
    counters: dict[str, int]
    others: "list[Result]"


def constant(name: str) -> int:
    value: int = getattr(lib, f"G2P_{name}")
    return value


def _raise_unless_ok(code: int, message: Callable[[Any], Any], handle: Any) -> None:
    if code != lib.G2P_OK:
        bad_input = code in (lib.G2P_ERROR_ARGUMENT, lib.G2P_ERROR_INPUT)
        text = ffi.string(message(handle)).decode(errors="replace")
        raise (InputError if bad_input else InternalError)(text)


@contextmanager
def _owned(handle: Any, free: Callable[[Any], None]) -> Iterator[Any]:
    if not handle:
        raise InternalError("out of memory")
    try:
        yield handle
    finally:
        free(handle)


@contextmanager
def _solver(options: Mapping[str, str]) -> Iterator[Any]:
    with _owned(lib.g2p_solver_new(), lib.g2p_solver_free) as solver:
        for name, value in options.items():
            code = lib.g2p_solver_set(solver, name.encode(), value.encode(errors="replace"))
            _raise_unless_ok(code, lib.g2p_solver_error, solver)
        yield solver


@contextmanager
def _problem(calls: Iterable[Calls]) -> Iterator[Any]:
    with _owned(lib.g2p_problem_new(), lib.g2p_problem_free) as problem:
        for name, rows in calls:
            function = getattr(lib, f"g2p_problem_{name}")
            for row in rows:
                if code := function(problem, *row):
                    _raise_unless_ok(code, lib.g2p_problem_error, problem)
        yield problem


@contextmanager
def _plan(rows: Iterable[tuple[str, Row]]) -> Iterator[Any]:
    with _owned(lib.g2p_solution_new(), lib.g2p_solution_free) as plan:
        for table, row in rows:
            if max(map(abs, row)) >= 2**63:
                raise InputError("the plan to start from has a number that is out of range")
            if lib.g2p_solution_add_row(plan, constant(table), row):
                raise InternalError("out of memory")
        yield plan


def check_problem(calls: Iterable[Calls]) -> None:
    with _problem(calls):
        pass


def check_options(options: Mapping[str, str]) -> None:
    with _solver(options):
        pass


@ffi.def_extern()  # type: ignore[untyped-decorator]
def on_progress(user: Any, value: int, bound: int, _seconds: float) -> None:
    ffi.from_handle(user).latest = value, bound


@ffi.def_extern()  # type: ignore[untyped-decorator]
def on_material(user: Any, place: int, count: int) -> None:
    call = ffi.from_handle(user)
    call.hand_over(partial(call.watcher.on_material, place, count))


@ffi.def_extern()  # type: ignore[untyped-decorator]
def on_plan(user: Any, plan: Any) -> None:
    call = ffi.from_handle(user)
    try:
        call.hand_over(partial(call.watcher.on_plan, _result(plan)))
    except MemoryError as error:
        call.fail(error)


def _call_watched(solver: Any, call: Callable[[], int], watcher: Watcher) -> bool:
    """Tells whether Ctrl-C came."""
    if hasattr(_g2cffi, "call_watched"):  # the stand-in for a browser, which has no threads
        code, was_interrupted = _g2cffi.call_watched(solver, call, watcher), False
    else:
        watched = WatchedCall(watcher, lambda: lib.g2p_solver_stop(solver))
        handle = ffi.new_handle(watched)
        lib.g2p_solver_on_progress(solver, lib.on_progress, handle)
        if watcher.on_material:
            lib.g2p_solver_on_material(solver, lib.on_material, handle)
        if watcher.on_plan:
            lib.g2p_solver_on_plan(solver, lib.on_plan, handle)
        code, was_interrupted = watched.run(call)
    _raise_unless_ok(code, lib.g2p_solver_error, solver)
    return was_interrupted


def _until_null(entry_at: Callable[[int], Any]) -> list[Any]:
    entries: list[Any] = []
    while entry := entry_at(len(entries)):
        entries.append(entry)
    return entries


@cache
def _counter_names() -> list[str]:
    return [ffi.string(name).decode() for name in _until_null(lib.g2p_counter_name)]


def _columns(solution: Any, table: str) -> list[list[int]]:
    rows = lib.g2p_solution_rows(solution, constant(table))
    return [
        ffi.unpack(lib.g2p_solution_column(solution, constant(table), constant(name)), rows)
        for name in _TABLES[table]
    ]


def _result(solution: Any) -> Result:
    counters = enumerate(_counter_names())
    return Result(
        _STOPS[lib.g2p_solution_stopped_by(solution)],
        _DEPTHS[lib.g2p_solution_depth(solution)],
        lib.g2p_solution_value(solution),
        lib.g2p_solution_bound(solution),
        lib.g2p_solution_seconds(solution),
        {table: _columns(solution, table) for table in _TABLES},
        {name: lib.g2p_solution_counter(solution, index) for index, name in counters},
        list(map(_result, _until_null(partial(lib.g2p_solution_other, solution)))),
    )


def solve(
    calls: Iterable[Calls],
    options: Mapping[str, str],
    watcher: Watcher,
    *,
    start: Iterable[tuple[str, Row]] | None = None,
    thesis_part: str = "",
    z0: int | None = None,
) -> tuple[Result, bool]:
    """Also tells whether Ctrl-C came."""
    out = ffi.new("g2p_solution **")
    with ExitStack() as handles:
        solver = handles.enter_context(_solver(options))
        arguments = [solver, handles.enter_context(_problem(calls))]
        function = getattr(lib, f"g2p_thesis_{thesis_part}") if thesis_part else lib.g2p_solve
        if start is not None:
            function = lib.g2p_solve_from
            arguments.append(handles.enter_context(_plan(start)))
        if z0 is not None:
            arguments.append(z0)
        handles.callback(lambda: lib.g2p_solution_free(out[0]))
        was_interrupted = _call_watched(solver, lambda: function(*arguments, out), watcher)
        return _result(out[0]), was_interrupted


def certify(
    calls: Iterable[Calls], options: Mapping[str, str], watcher: Watcher, wanted: int
) -> str:
    """The text of a certificate."""
    out = ffi.new("g2p_certificate **")
    with _solver(options) as solver, _problem(calls) as problem:
        try:
            if _call_watched(
                solver, lambda: lib.g2p_certify(solver, problem, wanted, out), watcher
            ):
                raise KeyboardInterrupt
            return str(ffi.string(lib.g2p_certificate_json(out[0])).decode())
        finally:
            lib.g2p_certificate_free(out[0])


def thesis_bound(name: str, calls: Iterable[Calls]) -> int:
    out = ffi.new("int64_t *")
    with _solver({}) as solver, _problem(calls) as problem:
        code = getattr(lib, f"g2p_thesis_{name}")(solver, problem, out)
        _raise_unless_ok(code, lib.g2p_solver_error, solver)
    return int(out[0])
