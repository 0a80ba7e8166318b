"""The command line: picks the command, and turns failures into messages and exit statuses."""

import atexit
import gc
import os
import sys
from importlib import import_module

from .. import system
from ..errors import BookingError, InputError, InternalError
from ..quoting import printable
from .console import BAD_INPUT, BROKEN_PIPE, INTERNAL_ERROR, INTERRUPTED, SHORTFALL, tell

_ALLOCATIONS_PER_COLLECTION = 100_000
_COMMANDS = ("show", "check", "batch", "serve", "shop", "locate")
_LATER_COMMANDS = {
    "job": ("sawn", "remake", "revise", "quote", "spares", "history"),
    "schema": ("job", "plan"),
}


def _is_command(words: list[str]) -> bool:
    """Later commands count only with their own arguments, as a file may have their name."""
    name, rest = words[0], words[1:]
    if name in _LATER_COMMANDS:
        is_meant = any(word in _LATER_COMMANDS[name] for word in rest)
        return is_meant or not os.path.exists(name)
    return name in _COMMANDS


def _run(arguments: list[str]) -> int:
    named = arguments and _is_command(arguments)
    command = import_module(f".{arguments[0] if named else 'solve'}", __package__)
    status: int = command.run(arguments[1:] if named else arguments)
    sys.stdout.flush()
    return status


def main(arguments: list[str] | None = None) -> int:
    if arguments is None:
        # The process is this command's own. Looking for cycles among modules and among rows, at
        # start-up and again at exit, would take a tenth of a small job's time.
        gc.freeze()
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        atexit.register(gc.freeze)
    system.prepare_output()
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        tell(str(error))
        return BAD_INPUT
    except BookingError as error:
        tell(f"{error}; nothing was changed")
        return SHORTFALL
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python would flush standard output, and fail, once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if system.is_broken_pipe(error):
            return BROKEN_PIPE
        tell(f"the system refused: {error}")
        return INTERNAL_ERROR
    except (InternalError, MemoryError) as error:
        tell(str(error) or "out of memory")
        return INTERNAL_ERROR
    except Exception as error:  # status 1 would mean that a part did not fit
        tell(f"internal error, please report it: {printable(repr(error))}")
        if os.environ.get("G2CFFI_TRACEBACK"):
            raise
        return INTERNAL_ERROR
