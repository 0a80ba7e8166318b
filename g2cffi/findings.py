"""Errors, questions and notices as data. `sentences` puts them in words."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple


class Place(NamedTuple):
    """Where in a file something is. Lines and columns count from 1."""

    file: str = ""
    line: int | None = None
    column: int | None = None
    heading: str = ""


class Option(NamedTuple):
    """As on the command line, without its dashes. An empty value is the user's to supply."""

    name: str
    value: str = ""


Choice = tuple[Option, ...]
ACCEPT = "accept"  # the option by which the user agrees with a guess


class Finding(NamedTuple):
    """An error or a notice as data, for a program that has its own screens.

    `kind` says what is wrong, such as "which count", and `facts` has the details. Later releases
    may add kinds. With `choices` it is a question, and each choice is a tuple of the `Option`s that
    give one answer. The first choice of a guess accepts it.
    """

    kind: str
    place: Place = Place()
    facts: Mapping[str, Any] = MappingProxyType({})
    choices: tuple[Choice, ...] = ()

    @property
    def is_guess(self) -> bool:
        """Whether the file was read all the same, in a way that could be wrong."""
        return bool(self.choices) and self.choices[0][0].name == ACCEPT

    @property
    def text(self) -> str:
        """The cause alone, for a front end that shows the place and the choices in its own way."""
        from .sentences import cause

        return cause(self.kind, self.facts)

    def __str__(self) -> str:
        from .sentences import in_one_line

        return in_one_line(self.kind, self.facts, self.place, self.choices)


class Guess(NamedTuple):
    """Something that was inferred from a file, and could change its parts.

    `kind` names the rule that doubts it, and `text` says what was done. The first of the `choices`
    accepts it, and each other one reads the file in another way.
    """

    kind: str
    place: Place
    text: str
    choices: tuple[Choice, ...]


def as_guess(finding: Finding, subject: object = "") -> Finding:
    """`subject` tells it from other guesses of its kind, in this file and in the next."""
    accepted = f"{finding.kind}: {subject}" if subject else finding.kind
    return finding._replace(choices=((Option(ACCEPT, accepted),), *finding.choices))


def column_option(heading: str, role: str) -> Option:
    """Only a heading's letters and digits count, so what a shell would act on is left out."""
    plain = "".join(c if c.isalnum() or c in "()[]._/-#" else " " for c in heading)
    return Option("columns", f"{' '.join(plain.split()).lstrip('-')}={role}")
