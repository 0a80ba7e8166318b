"""What the user says of a list's columns and lines, in options or in a saved mapping."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...errors import InputError
from ...quoting import quoted
from ..source import ReadOptions
from .headings import SIDES, Meaning, meaning_of
from .mapping import RANGE_ROLES, ROLE_WORDS, MappedColumns
from .vocabulary import key_of

SKIPPED = "-"
_A_SIDE = "dimension 1"
# Roles for which a heading's word would leave room for doubt, or that no heading has.
_OWN_WORDS = {"n": "name", "banding": "edge", "rotation": "rotate"}
_OWN_WORDS |= {
    role: role for role in ("section", "side", "cabinet", "notes", "all edges", "material above")
}
_OWN_WORDS |= {role: role for role in ("order", *RANGE_ROLES)}


def heading_keys(headings: Iterable[str]) -> list[str]:
    keys = [key_of(heading) or heading for heading in headings]
    while keys and not keys[-1]:
        keys.pop()
    return keys


class Given(NamedTuple):
    in_order: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()  # a heading or a column's number, and its role
    saved: tuple[MappedColumns, ...] = ()
    heading_lines: frozenset[int] = frozenset()
    taken_lines: frozenset[int] = frozenset()
    skipped_lines: frozenset[int] = frozenset()
    odd_lines: frozenset[int] = frozenset()

    def role_of(self, heading: str) -> str | None:
        key = key_of(heading)
        return next(
            (role for name, role in reversed(self.named) if key == key_of(name) != ""), None
        )

    def roles(self, headings: list[str]) -> list[str | None]:
        """For each of these columns, if it is named. A number counts unless it is a heading."""
        found: list[str | None] = [None] * len(headings)
        keys = list(map(key_of, headings))
        for name, role in self.named:
            if name.isdecimal() and name not in headings and 0 < int(name[:9]) <= len(found):
                found[int(name) - 1] = role
            for index, key in enumerate(keys):
                if key == key_of(name) != "":
                    found[index] = role
        return found

    def saved_for(self, headings: Sequence[str]) -> MappedColumns | None:
        if not (self.saved and (keys := heading_keys(headings))):
            return None
        fitting = (s for s in self.saved if heading_keys(c.heading for c in s.columns) == keys)
        return next(fitting, None)

    def renamed(self, headings: list[str]) -> list[str]:
        """With a heading that means its role in place of each that has been given one."""
        if saved := self.saved_for(headings):
            words = [ROLE_WORDS.get(column.role) for column in saved.columns]
        elif self.named:
            words = self.roles(headings)
        else:
            return headings
        pairs = zip_longest(words[: len(headings)], headings)
        return [_A_SIDE if word == "side" else word or own for word, own in pairs]

    def drops(self, line: int) -> bool:
        return line in self.skipped_lines or line in self.odd_lines


def given_meaning(word: str) -> Meaning:
    if role := _OWN_WORDS.get(word.lower()):
        return Meaning((role,), 20 if word.lower() == "n" else 0)
    meaning = meaning_of(word)
    roles = ("material",) if meaning.role == "stock" else meaning.roles
    return meaning._replace(roles=roles, vague=False, of_stock=False, qualifiers=frozenset())


def _named(text: str) -> Given:
    pairs = re.findall(r"\s*(.*?)\s*=\s*([^,=]*?)\s*(?:,|$)", text, re.S)
    known = all(
        name and (role == SKIPPED or given_meaning(role).role not in ("", "other"))
        for name, role in pairs
    )
    if not (known and pairs and re.search(r"=[^,=]*,?\s*$", text)):
        raise InputError(
            "--columns: expected headings with their roles, such as Long=length,Kpl=quantity, or "
            f"Price=- to skip one, not {quoted(text)}"
        )
    return Given(named=tuple(pairs))


def _columns(text: str | None, of_bars: bool) -> Given:
    if not text:
        return Given()
    if "=" in text:
        return _named(text)
    names = [name.strip() or SKIPPED for name in text.split(",")]
    roles = [given_meaning(name).role for name in names if name != SKIPPED]
    sides = [role for role in roles if role in SIDES[:-1]]
    is_sized = len(sides) > 1 or "size" in roles or (of_bars and "length" in sides)
    if "" in roles or len(set(sides)) < len(sides) or not is_sized:
        raise InputError(
            "--columns: expected the columns in order, such as name,length,width,count, with - for "
            f"one to skip, not {quoted(text)}"
        )
    return Given(tuple(names))


def _lines(flag: str, texts: Iterable[int | str]) -> frozenset[int]:
    for text in map(str, texts):
        if not (text.isdecimal() and len(text) < 12):
            raise InputError(f"--{flag}: expected the number of a line, not {quoted(text)}")
    return frozenset(map(int, texts))


def given_in(read_options: ReadOptions) -> Given:
    return _columns(read_options.columns, read_options.cuts_bars)._replace(
        saved=read_options.saved.columns if read_options.saved else (),
        heading_lines=_lines("headings", read_options.heading_lines),
        taken_lines=_lines("take-line", read_options.taken_lines),
        skipped_lines=_lines("skip-line", read_options.skipped_lines),
        odd_lines=frozenset(read_options.odd_lines),
    )
