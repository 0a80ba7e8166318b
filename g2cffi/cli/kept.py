"""Answers that are kept by a list's row of headings, in one JSON file of the user's."""

import os

from ..errors import InputError
from ..findings import Choice, Option
from ..readers import ReadOptions
from ..readers.kinds import Cells, key_of, lasting, still_needed
from ..system import answers_path
from . import console

FORMAT_VERSION = 1


def _load() -> dict[str, Choice]:
    if not os.path.exists(path := answers_path()):
        return {}
    import json

    try:
        with open(path, encoding="utf-8") as file:
            stored = json.load(file)
        if stored["format"] != FORMAT_VERSION:
            raise InputError(f"its format is {stored['format']}, not {FORMAT_VERSION}")
        return {
            key: lasting(tuple(Option(name, str(value)) for name, value in options))
            for key, options in stored["answers"].items()
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: the kept answers cannot be read: {error}") from None


def recall(cells: Cells, read_options: ReadOptions) -> Choice:
    """Those on which the options are silent."""
    key = key_of(cells)
    return still_needed(_load().get(key, ()), read_options) if key else ()


def keep(cells: Cells, answer: Choice) -> None:
    """With no answer, forgets those for these headings."""
    import json

    from ..writers.files import write_whole

    if not (key := key_of(cells)):
        raise InputError("--remember needs a list with a row of headings")
    answers = {**_load(), key: tuple(dict.fromkeys(lasting(answer)))}
    stored = {"format": FORMAT_VERSION, "answers": {k: own for k, own in answers.items() if own}}
    os.makedirs(os.path.dirname(os.path.abspath(answers_path())), exist_ok=True)
    write_whole(answers_path(), json.dumps(stored, indent=1).encode())
    console.tell(
        f"{'these' if answer else 'no'} answers are now kept for its headings in {answers_path()}"
    )
