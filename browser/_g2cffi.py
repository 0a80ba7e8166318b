"""Stands in for the cffi module in a browser, with as much of it as engine/native.py uses.

Its functions and constants are read from the library's header, as the real module's are.
"""

import re
from array import array
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from g2pack_library import library
from pyodide.ffi import create_proxy, to_js

_ADDRESSES = 2**32


def _malloc(size: int) -> int:
    if not (address := int(library.call("malloc", "0", str(size))) % _ADDRESSES):
        raise MemoryError
    return address


def _free(address: int) -> None:
    library.call("free", "0", str(address))


class _Buffer:
    """Memory of the library's, for as long as this object lives."""

    def __init__(self, content: bytes) -> None:
        self.address = _malloc(len(content))
        library.write(self.address, to_js(content))

    def __del__(self) -> None:
        _free(self.address)

    def __str__(self) -> str:
        return str(self.address)

    def __getitem__(self, _index: int) -> int:
        """As a pointer to one value. A 32-bit one reads the same, since the rest stays 0."""
        return _unpack(self.address, 1)[0]


def _unpack(address: int, count: int) -> list[int]:
    return array("q", library.read(address, 8 * count).to_bytes()).tolist()


def _argument(value: Any) -> Any:
    """Text and rows of integers go into the library's memory."""
    if isinstance(value, tuple):
        return _Buffer(array("q", value).tobytes())
    return _Buffer(value + b"\0") if isinstance(value, bytes) else value


def _function(result: str, name: str, parameters: str) -> Callable[..., Any]:
    kinds = [] if parameters == "void" else parameters.split(",")
    wide = "".join("1" if "int64_t" in kind and "*" not in kind else "0" for kind in kinds)

    def call(*arguments: Any) -> Any:
        held = list(map(_argument, arguments))
        texts = (str(int(one) if isinstance(one, bool) else one) for one in held)
        value = library.call(name, wide, *texts)
        if "*" in result:
            return int(value) % _ADDRESSES
        return float(value) if "double" in result else int(value)

    return call


def _library_of(header: str) -> SimpleNamespace:
    header = re.sub(r"/\*.*?\*/", "", header, flags=re.S)
    constants = re.findall(r"\b(G2P_\w+) (?:= )?(-?\d+)", header)
    functions = re.findall(r"^G2P_API ([\w *]+?)(g2p_\w+)\(([^)]*)\);", header, flags=re.M)
    return SimpleNamespace(
        **{name: int(value) for name, value in constants},
        **{name: _function(result, name, parameters) for result, name, parameters in functions},
    )


lib = _library_of(Path(__file__).with_name("g2pack.h").read_text(encoding="utf-8"))
ffi = SimpleNamespace(
    new=lambda _type: _Buffer(bytes(8)),
    string=lambda address: library.read(address, -1).to_bytes(),
    unpack=_unpack,
    def_extern=lambda: lambda function: function,
)


def call_watched(solver: int, call: Callable[[], int], watcher: Any) -> int:
    """Nothing may be raised through the library, so a watcher's failure waits until it returns."""
    failures: list[BaseException] = []

    def guarded(must_stop: Callable[[], object]) -> None:
        try:
            if must_stop():
                lib.g2p_solver_stop(solver)
        except BaseException as error:
            failures.append(error)
            lib.g2p_solver_stop(solver)

    def look(*latest: str) -> None:
        guarded(lambda: watcher.look(tuple(map(int, latest)) or None))

    def begin_material(place: str, count: str) -> None:
        def tell() -> None:
            watcher.on_material(int(place), int(count))

        guarded(tell)

    lib.g2p_solver_on_progress(solver, int(library.call("progress_callback", "")), 0)
    if watcher.on_material:
        lib.g2p_solver_on_material(solver, int(library.call("material_callback", "")), 0)
    look()
    proxies = create_proxy(look), create_proxy(begin_material)
    library.watch(*proxies)
    try:
        code = call()
    finally:
        library.watch()
        for proxy in proxies:
            proxy.destroy()
    if failures:
        raise failures[0]
    return code
