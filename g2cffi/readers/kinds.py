"""Answers that hold for a kind of list, which is known by its row of headings."""

import re

from ..findings import ACCEPT, Choice, Option
from .source import ReadOptions

# These speak of a kind of file. A line's or a table's number speaks of one file only.
_LASTING = ("columns", "cut-from", "decimal", "unit", ACCEPT)

Cells = tuple[tuple[str, ...], ...]


def key_of(cells: Cells) -> str:
    """Empty for a list without headings."""
    if not cells:
        return ""
    headings = [" ".join(heading.casefold().split()) for heading in cells[0]]
    return " | ".join(headings).rstrip("| ")


def _is_lasting(option: Option) -> bool:
    is_of_line = option.name == ACCEPT and re.search(r": line \d+$", option.value)
    return option.name in _LASTING and not is_of_line


def _singly(option: Option) -> list[Option]:
    parts = option.value.split(",")
    is_several = option.name == "columns" and all("=" in part for part in parts)
    return [Option(option.name, part) for part in parts] if is_several else [option]


def lasting(answer: Choice) -> Choice:
    return tuple(one for option in answer if _is_lasting(option) for one in _singly(option))


def answers_in(read_options: ReadOptions) -> Choice:
    pairs = [(name, getattr(read_options, name)) for name in ("columns", "decimal", "unit")]
    pairs += [("cut-from", text) for text in read_options.cut_from]
    pairs += [(ACCEPT, text) for text in read_options.accepted]
    return lasting(tuple(Option(name, value) for name, value in pairs if value))


def _subject(option: Option) -> tuple[str, str]:
    subject = option.value if option.name == ACCEPT else option.value.rpartition("=")[0]
    return option.name, subject.strip().casefold()


def still_needed(kept: Choice, read_options: ReadOptions) -> Choice:
    """The kept answers on which the options are silent. A role belongs to the column named last."""
    if read_options.mapping is not None:
        return ()
    given = answers_in(read_options)
    subjects = set(map(_subject, given))
    roles = {option.value.rpartition("=")[2] for option in given if option.name == "columns"}
    is_ordered = ("columns", "") in subjects

    def is_overruled(option: Option) -> bool:
        if option.name != "columns" or not read_options.columns:
            return _subject(option) in subjects
        role = option.value.rpartition("=")[2]
        is_taken = role in roles and role in ("length", "width", "quantity", "thickness", "size")
        return is_ordered or "=" not in option.value or is_taken or _subject(option) in subjects

    return tuple(option for option in kept if not is_overruled(option))
