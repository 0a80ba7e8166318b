"""Output files: refused early, and written whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..exact import printable


def _refuse(path: str, cause: object) -> InputError:
    return InputError(f"{printable(path)}: cannot write it: {cause}")


def _draft(path: str) -> Path:
    """A new name in the target's own folder, so that renaming it is one step."""
    return Path(path).resolve().with_name(f".g2cffi-{os.urandom(6).hex()}.tmp")


def check_writable(path: str) -> None:
    try:
        if Path(path).exists() and not (Path(path).is_file() and os.access(path, os.W_OK)):
            raise _refuse(path, "it is not a file that may be replaced")
        probe = _draft(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    except (OSError, ValueError, RuntimeError) as error:
        raise _refuse(path, getattr(error, "strerror", error)) from None


def _same_file(one: str, other: str) -> bool:
    try:
        return os.path.samestat(
            Path(one).stat(), os.fstat(0) if other == "-" else Path(other).stat()
        )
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
    draft, target = _draft(path), Path(path).resolve()
    try:
        with draft.open("xb") as file:
            file.write(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise _refuse(path, error.strerror) from None
    finally:
        draft.unlink(missing_ok=True)
