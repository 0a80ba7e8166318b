"""What differs between operating systems."""

import io
import os
import signal
import sys
import time
from collections.abc import Iterator
from importlib.util import find_spec

_TRIES_TO_REPLACE, _PAUSE_SECONDS = 10, 0.05
_OWN_GROUPS, _GROUPS = "/proc/self/cgroup", "/sys/fs/cgroup"
_QUOTA_FILES = ("cpu.cfs_quota_us", "cpu.cfs_period_us")


def is_windows() -> bool:
    return os.name == "nt"


def open_library_folder() -> None:
    """Elsewhere the extension knows where the library is; Windows has to be told."""
    if is_windows() and (spec := find_spec("_g2cffi")) and spec.origin:
        folder = os.path.join(os.path.dirname(spec.origin), "g2cffi_lib")
        if os.path.isdir(folder):
            os.add_dll_directory(folder)  # type: ignore[attr-defined, unused-ignore]


def prepare_output() -> None:
    """A file or a pipe on Windows would get a code page, and lose the names that it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            needs_unicode = is_windows() and not os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(
                encoding="utf-8" if needs_unicode else None, errors="backslashreplace"
            )


def interrupt_signals() -> list[int]:
    """Ctrl-C, and on Windows Ctrl-Break, which is all that another program can send there."""
    return [signal.SIGINT, *filter(None, [getattr(signal, "SIGBREAK", None)])]


def is_broken_pipe(error: OSError) -> bool:
    """Windows reports it as an invalid argument."""
    import errno

    return isinstance(error, BrokenPipeError) or (is_windows() and error.errno == errno.EINVAL)


def check_not_held(path: str) -> None:
    """Windows cannot replace a file that a viewer or a spreadsheet has open."""
    if is_windows():
        try:
            open(path, "r+b").close()
        except PermissionError:
            raise PermissionError(0, "another program has it open") from None


def replace_file(source: str, target: str) -> None:
    """On Windows a virus scanner may hold a new file for a moment."""
    for _ in range(_TRIES_TO_REPLACE * is_windows()):
        try:
            return os.replace(source, target)
        except PermissionError:
            time.sleep(_PAUSE_SECONDS)
    os.replace(source, target)


def answers_path() -> str:
    """Of the file that keeps the user's answers about lists."""
    settings = os.environ.get("APPDATA" if is_windows() else "XDG_CONFIG_HOME")
    usual = os.path.join(settings or os.path.expanduser("~/.config"), "g2cffi", "answers.json")
    return os.environ.get("G2CFFI_ANSWERS") or usual


def _words_in(*path: str) -> list[str]:
    try:
        with open(os.path.join(*path), encoding="ascii") as file:
            return file.read().split()
    except (OSError, ValueError):
        return []


def _group_limits(controller: str, *names: str) -> Iterator[list[int]]:
    """The numbers in these files, for the process's cgroup and each above it that sets a limit.
    Version 1 has a folder for each controller; version 2 has one for all, named by ""."""
    for line in _words_in(_OWN_GROUPS):
        _, controllers, path = [*line.split(":", 2), "", ""][:3]
        steps = path.split("/") if controller in controllers.split(",") else []
        for depth in range(len(steps)):
            folder = os.path.join(_GROUPS, controller, *steps[: depth + 1])
            words = [word for name in names for word in _words_in(folder, name)]
            if words and all(word.isdecimal() and int(word) for word in words):
                yield list(map(int, words))


def usable_cores() -> int:
    """A container may see all the machine's cores, and be allowed the time of only a few."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = *_group_limits("", "cpu.max"), *_group_limits("cpu", *_QUOTA_FILES)
    return min([seen, *(-(-numbers[0] // numbers[-1]) for numbers in quotas)])


def memory_megabytes() -> int:
    if is_windows():
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX: its size, then the physical memory
        ctypes.windll.kernel32.GlobalMemoryStatusEx(status)  # type: ignore[attr-defined, unused-ignore]
        return int(status[1]) >> 20
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    limits = *_group_limits("", "memory.max"), *_group_limits("memory", "memory.limit_in_bytes")
    return min([memory, *(numbers[0] for numbers in limits)]) >> 20


def font_folders() -> list[str]:
    if is_windows():
        system, own = os.environ.get("WINDIR", "C:/Windows"), os.environ.get("LOCALAPPDATA", "~")
        return [f"{system}/Fonts", f"{own}/Microsoft/Windows/Fonts"]
    return [
        "/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts",
        "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts",
    ]  # fmt: skip
