"""Answers that are kept by a list's row of headings, in one JSON file of the user's."""

import os

from ..errors import InputError
from ..findings import Choice, Option
from ..readers import ReadOptions
from ..system import answers_path
from . import console

FORMAT_VERSION = 1
# These speak of a kind of file. A line's or a table's number speaks of one file only.
_LASTING = ("columns", "cut-from", "decimal", "unit")

Cells = tuple[tuple[str, ...], ...]


def key_of(cells: Cells) -> str:
    """Empty for a list without headings."""
    if not cells:
        return ""
    headings = [" ".join(heading.casefold().split()) for heading in cells[0]]
    return " | ".join(headings).rstrip("| ")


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


def lasting(answer: Choice) -> Choice:
    return tuple(option for option in answer if option.name in _LASTING)


def answers_in(read_options: ReadOptions) -> Choice:
    pairs = [
        ("columns", read_options.columns),
        ("decimal", read_options.decimal),
        ("unit", read_options.unit),
    ]
    pairs += [("cut-from", text) for text in read_options.cut_from]
    return tuple(Option(name, value) for name, value in pairs if value)


def _subject(option: Option) -> tuple[str, str]:
    return option.name, option.value.rpartition("=")[0].casefold()


def recall(cells: Cells, read_options: ReadOptions) -> Choice:
    """Those on which the options are silent."""
    if not (key := key_of(cells)):
        return ()
    given = [
        _subject(Option(name, piece.strip()))
        for name, value in answers_in(read_options)
        for piece in value.split(",")
    ]
    is_ordered = ("columns", "") in given
    return tuple(
        option
        for option in _load().get(key, ())
        if _subject(option) not in given
        and not (
            option.name == "columns"
            and read_options.columns
            and (is_ordered or "=" not in option.value)
        )
    )


def _singly(option: Option) -> list[Option]:
    is_several = option.name == "columns" and all("=" in part for part in option.value.split(","))
    return (
        [Option(option.name, part) for part in option.value.split(",")] if is_several else [option]
    )


def keep(cells: Cells, answer: Choice) -> None:
    """With no answer, forgets those for these headings."""
    import json

    from ..writers.files import write_whole

    if not (key := key_of(cells)):
        raise InputError("--remember needs a list with a row of headings")
    answers = {**_load(), key: tuple(one for option in answer for one in _singly(option))}
    stored = {"format": FORMAT_VERSION, "answers": {k: own for k, own in answers.items() if own}}
    os.makedirs(os.path.dirname(os.path.abspath(answers_path())), exist_ok=True)
    write_whole(answers_path(), json.dumps(stored, indent=1).encode())
    console.tell(
        f"{'these' if answer else 'no'} answers are now kept for its headings in {answers_path()}"
    )
