"""What --columns says: a role for every column in order, or for those that it names."""

import re
from typing import NamedTuple

from ...errors import InputError
from ...quoting import quoted
from .headings import SIDES, Meaning, meaning_of
from .vocabulary import key_of

SKIPPED = "-"
# Roles for which a heading's word would leave room for doubt.
_OWN_WORDS = {"section": "section", "n": "name", "banding": "edge", "rotation": "rotate"}


class Given(NamedTuple):
    in_order: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()  # a heading or a column's number, and its role

    def role_of(self, heading: str) -> str | None:
        key = key_of(heading)
        return next(
            (role for name, role in reversed(self.named) if key == key_of(name) != ""), None
        )

    def roles(self, headings: list[str]) -> list[str | None]:
        """For each of these columns, if it is named. A number counts unless it is a heading."""
        found = list(map(self.role_of, headings))
        for name, role in self.named:
            if name.isdecimal() and name not in headings and 0 < int(name[:9]) <= len(found):
                found[int(name) - 1] = role
        return found

    def renamed(self, headings: list[str]) -> list[str]:
        if not self.named:
            return headings
        return [role or own for role, own in zip(self.roles(headings), headings, strict=True)]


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


def parse_given(text: str | None, of_bars: bool) -> Given:
    if not text:
        return Given()
    if "=" in text:
        return _named(text)
    names = [name.strip() or SKIPPED for name in text.split(",")]
    roles = [given_meaning(name).role for name in names if name != SKIPPED]
    sides = [role for role in roles if role in SIDES[:-1]]
    is_sized = sides[1:] or "size" in roles or (of_bars and "length" in sides)
    if "" in roles or len(set(sides)) < len(sides) or not is_sized:
        raise InputError(
            "--columns: expected the columns in order, such as name,length,width,count, with - for "
            f"one to skip, not {quoted(text)}"
        )
    return Given(tuple(names))
