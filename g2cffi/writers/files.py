"""Output files: refused early, and written whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress

from ..errors import InputError
from ..quoting import printable
from ..system import check_not_held, replace_file


def _refuse(path: str, cause: object) -> InputError:
    return InputError(f"{printable(path)}: cannot write it: {cause}")


def _draft(path: str) -> str:
    """A new name in the target's own folder, so that renaming it is one step."""
    folder = os.path.dirname(os.path.realpath(path))
    return os.path.join(folder, f".g2cffi-{os.urandom(6).hex()}.tmp")


def check_writable(path: str) -> None:
    try:
        with suppress(FileNotFoundError):
            os.stat(path)
            if not (os.path.isfile(path) and os.access(path, os.W_OK)):
                raise PermissionError(0, "it is not a file that may be replaced")
            check_not_held(path)
        probe = _draft(path)
        open(probe, "xb").close()
        os.unlink(probe)
    except (OSError, ValueError) as error:
        raise _refuse(path, getattr(error, "strerror", error)) from None


def _same_file(one: str, other: str) -> bool:
    try:
        return os.path.samestat(os.stat(one), os.stat(0 if other == "-" else other))
    except (OSError, ValueError):
        return other != "-" and os.path.realpath(one) == os.path.realpath(other)


def check_apart(outputs: list[str], inputs: Iterable[str]) -> None:
    for path in inputs:
        for output in outputs:
            if _same_file(output, path):
                raise _refuse(output, "it is an input file")
    for number, output in enumerate(outputs):
        if any(_same_file(output, earlier) for earlier in outputs[:number]):
            raise _refuse(output, "it is named twice")


def write_whole(path: str, content: bytes) -> None:
    draft, target = _draft(path), os.path.realpath(path)
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave the new name on no content
        if os.path.exists(target):
            os.chmod(draft, os.stat(target).st_mode)
        replace_file(draft, target)
    except OSError as error:
        raise _refuse(path, error.strerror) from None
    finally:
        with suppress(OSError):
            os.unlink(draft)
