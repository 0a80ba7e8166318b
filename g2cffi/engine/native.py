"""The one module that touches cffi. Everything here is in the library's integers."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..errors import InputError, InternalError
from ..system import open_library_folder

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
DEPTHS = (None, "saves", "may save")
_POLL_SECONDS = 0.02
_RECTANGLE = ("X", "Y", "WIDTH", "HEIGHT")
_TABLES = {
    "LAYOUTS": ("STOCK", "COPIES", "WIDTH", "HEIGHT"),
    "PLACEMENTS": ("LAYOUT", "ITEM", "ROTATED", *_RECTANGLE),
    "CUTS": ("LAYOUT", "STAGE", "DIRECTION", "POSITION", *_RECTANGLE),
    "OFFCUTS": ("LAYOUT", *_RECTANGLE),
    "UNPLACED": ("ITEM", "COPIES", "REASON"),
}

Row = tuple[int, ...]


class Request(NamedTuple):
    """The arguments of the g2p_problem_* calls."""

    items: Iterable[Row]
    stock: Iterable[Row]
    kerf: int
    trim: Row
    stages: Row
    is_tight: bool = False
    defects: Iterable[Row] = ()
    stacks: Iterable[Row] = ()
    rules: Iterable[tuple[str, int]] = ()  # by their names in enum g2p_rule


class Result(NamedTuple):
    stopped_by: str | None
    depth: int
    value: int
    bound: int
    seconds: float
    tables: dict[str, list[list[int]]]  # the columns named in _TABLES
    counters: dict[str, int]


# Called while a solve runs, with the latest value and bound if any; it returns whether to stop.
Watcher = Callable[[tuple[int, int] | None], bool]


def _raise_unless_ok(code: int, message: Callable[[Any], Any], handle: Any) -> None:
    if code != lib.G2P_OK:
        bad_input = code in (lib.G2P_ERROR_ARGUMENT, lib.G2P_ERROR_INPUT)
        text = ffi.string(message(handle)).decode(errors="replace")
        raise (InputError if bad_input else InternalError)(text)


@contextmanager
def _handles(request: Request, options: Mapping[str, str]) -> Iterator[tuple[Any, Any]]:
    solver, problem = lib.g2p_solver_new(), lib.g2p_problem_new()

    def fill(function: Callable[..., int], *arguments: int) -> None:
        _raise_unless_ok(function(problem, *arguments), lib.g2p_problem_error, problem)

    try:
        if not solver or not problem:
            raise InternalError("out of memory")
        for name, value in options.items():
            code = lib.g2p_solver_set(solver, name.encode(), value.encode(errors="replace"))
            _raise_unless_ok(code, lib.g2p_solver_error, solver)
        for row in request.items:
            fill(lib.g2p_problem_add_item, *row)
        for row in request.stock:
            fill(lib.g2p_problem_add_stock, *row)
        fill(lib.g2p_problem_set_kerf, request.kerf)
        fill(lib.g2p_problem_set_trim, *request.trim)
        fill(lib.g2p_problem_set_tight_trim, request.is_tight)
        fill(lib.g2p_problem_set_stages, *request.stages)
        for row in request.defects:
            fill(lib.g2p_problem_add_defect, *row)
        for row in request.stacks:
            fill(lib.g2p_problem_set_stack, *row)
        for name, amount in request.rules:
            fill(lib.g2p_problem_set_rule, getattr(lib, f"G2P_{name}"), amount)
        yield solver, problem
    finally:
        lib.g2p_solver_free(solver)
        lib.g2p_problem_free(problem)


def check_options(options: Mapping[str, str]) -> None:
    with _handles(Request((), (), 0, (0, 0, 0, 0), (0, 0, 0)), options):
        pass


@ffi.def_extern()  # type: ignore[untyped-decorator]
def on_progress(user: Any, value: int, bound: int, _seconds: float) -> None:
    ffi.from_handle(user)[0] = (value, bound)


def _call_watched(solver: Any, call: Callable[[], int], watch: Watcher) -> tuple[int, bool]:
    """Runs the call on a thread of its own, so that Ctrl-C reaches this one. Also tells whether
    Ctrl-C came."""
    if hasattr(_g2cffi, "call_watched"):  # the stand-in for a browser, which has no threads
        return _g2cffi.call_watched(solver, call, watch), False
    latest: list[tuple[int, int] | None] = [None]
    handle = ffi.new_handle(latest)
    lib.g2p_solver_on_progress(solver, lib.on_progress, handle)
    codes: list[int] = []
    done = threading.Event()

    def work() -> None:
        try:
            codes.append(call())
        finally:
            done.set()

    if watch(None):
        lib.g2p_solver_stop(solver)
    thread = threading.Thread(target=work, name="g2cffi")
    failure: BaseException | None = None
    # Whatever is raised here, the handles must outlive the call.
    while not done.is_set():
        try:
            if not thread.ident:
                thread.start()
            if not done.wait(_POLL_SECONDS) and failure is None and watch(latest[0]):
                lib.g2p_solver_stop(solver)
        except BaseException as error:
            if isinstance(error, RuntimeError) and not thread.ident:
                raise InternalError(f"cannot start a thread: {error}") from None
            failure = failure or error
            lib.g2p_solver_stop(solver)
    if failure is not None and not isinstance(failure, KeyboardInterrupt):
        raise failure
    return codes[0], failure is not None


def _names(name_at: Callable[[int], Any]) -> list[str]:
    names: list[str] = []
    while name := name_at(len(names)):
        names.append(ffi.string(name).decode())
    return names


def _columns(solution: Any, table: str) -> list[list[int]]:
    index = getattr(lib, f"G2P_{table}")
    rows = lib.g2p_solution_rows(solution, index)
    return [
        ffi.unpack(lib.g2p_solution_column(solution, index, getattr(lib, f"G2P_{name}")), rows)
        for name in _TABLES[table]
    ]


def _result(solution: Any) -> Result:
    counters = enumerate(_names(lib.g2p_counter_name))
    return Result(
        _STOPS[lib.g2p_solution_stopped_by(solution)],
        lib.g2p_solution_depth(solution),
        lib.g2p_solution_value(solution),
        lib.g2p_solution_bound(solution),
        lib.g2p_solution_seconds(solution),
        {table: _columns(solution, table) for table in _TABLES},
        {name: lib.g2p_solution_counter(solution, index) for index, name in counters},
    )


def run(
    function: str, request: Request, options: Mapping[str, str], watch: Watcher, *arguments: int
) -> tuple[Result, bool]:
    """Calls a function that gives a solution. Also tells whether Ctrl-C came."""
    out = ffi.new("g2p_solution **")
    with _handles(request, options) as (solver, problem):
        try:
            code, interrupted = _call_watched(
                solver, lambda: getattr(lib, function)(solver, problem, *arguments, out), watch
            )
            _raise_unless_ok(code, lib.g2p_solver_error, solver)
            return _result(out[0]), interrupted
        finally:
            lib.g2p_solution_free(out[0])


def certify(request: Request, options: Mapping[str, str], watch: Watcher, wanted: int) -> str:
    """The text of a certificate."""
    out = ffi.new("g2p_certificate **")
    with _handles(request, options) as (solver, problem):
        try:
            code, interrupted = _call_watched(
                solver, lambda: lib.g2p_certify(solver, problem, wanted, out), watch
            )
            _raise_unless_ok(code, lib.g2p_solver_error, solver)
            if interrupted:
                raise KeyboardInterrupt
            return str(ffi.string(lib.g2p_certificate_json(out[0])).decode())
        finally:
            lib.g2p_certificate_free(out[0])


def bound(function: str, request: Request) -> int:
    out = ffi.new("int64_t *")
    with _handles(request, {}) as (solver, problem):
        _raise_unless_ok(getattr(lib, function)(solver, problem, out), lib.g2p_solver_error, solver)
    return int(out[0])
