"""What the Python side does on Windows, with that system's refusals played by stand-ins."""

import errno
import io
import os
import sys

import pytest

from g2cffi import InputError, system
from g2cffi.engine.native import LIBRARY_FOLDER
from g2cffi.writers.files import check_writable, write_whole


@pytest.fixture(autouse=True)
def _as_windows(monkeypatch):
    monkeypatch.setattr(system, "is_windows", lambda: True)


def refuse(*_):
    raise PermissionError(errno.EACCES, "Access is denied")


def test_the_folder_of_the_dll_is_named(monkeypatch):
    named = []
    monkeypatch.setattr(os, "add_dll_directory", named.append, raising=False)
    system.open_library_folder()
    assert named == [LIBRARY_FOLDER]


def test_redirected_output_keeps_every_name(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", out := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    system.prepare_output()
    print("Полка", end="", flush=True)
    assert out.buffer.getvalue().decode() == "Полка"


def test_a_file_that_is_held_for_a_moment_is_replaced(monkeypatch, file):
    tries, path = iter([refuse, refuse, os.replace]), file("old")
    monkeypatch.setattr(os, "replace", lambda *paths: next(tries)(*paths))
    write_whole(str(path), b"new")
    assert path.read_text() == "new"


def test_a_file_that_is_open_elsewhere_is_refused_before_the_search(monkeypatch, file):
    monkeypatch.setattr(system, "open", refuse, raising=False)
    with pytest.raises(InputError, match="another program has it open"):
        check_writable(str(file("old")))


def test_a_closed_pipe_is_known_by_its_error():
    assert system.is_broken_pipe(OSError(errno.EINVAL, ""))
    assert not system.is_broken_pipe(OSError(errno.ENOSPC, ""))
