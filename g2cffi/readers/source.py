"""A file's bytes and text, within the limits on size, and what a reader makes of them."""

import codecs
import os
import re
import sys
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError
from ..exact import printable, quoted
from ..model import Problem

LARGEST_FILE = 64 * 2**20
LONGEST_LINE = 65536

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Wishes(NamedTuple):
    """What the user says about a file, beyond its content. Lengths are still text."""

    sheets: tuple[str, ...] = ()
    stock_files: tuple[str, ...] = ()
    kerf: str | None = None
    trim: str | None = None
    rotate: bool = False
    stages: int | None = None
    exact_stages: bool = False
    first_cut: str | None = None
    unit: str | None = None
    columns: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    instance: int | None = None
    materials: tuple[str, ...] = ()
    tables: tuple[int, ...] = ()
    band: str | None = None
    min_offcut: str | None = None
    kind: str | None = None  # some formats mean other things for a knapsack
    bars: tuple[str, ...] = ()
    roll: str | None = None
    cuts_bars: bool = False  # some of the stock that is given is bars

    @property
    def gives_stock(self) -> bool:
        return bool(self.sheets or self.stock_files or self.bars or self.roll is not None)


class Job(NamedTuple):
    problem: Problem
    is_cut_list: bool = False
    instances: int = 1  # that the file holds
    notices: tuple[str, ...] = ()
    paths: tuple[str, ...] = ()  # of all files that were read
    has_stock_table: bool = False  # beside its parts
    raw_rows: frozenset[int] = frozenset()  # whose sizes are headed as those to saw
    unclear_edges: str = ""  # the first cell of edge banding that is not understood


@dataclass(eq=False, repr=False)
class Source:
    name: str
    data: bytes
    wishes: Wishes
    notices: list[str] = field(default_factory=list)

    def error(self, line: int | str, cause: str) -> InputError:
        return InputError(f"{self.name}:{line}: {cause}")

    def notify(self, text: str, line: int | str | None = None) -> None:
        self.notices.append(f"{self.name}{'' if line is None else f':{line}'}: {text}")

    def choose_instance(self, count: int, what: str) -> int:
        """The index of the one that is asked for, among several in the file."""
        number = self.wishes.instance
        if number is None and count > 1:
            self.notify(f"this is the first of its {count} {what}; --instance chooses another")
        if number is not None and not 1 <= number <= count:
            raise InputError(f"{self.name}: --instance must be from 1 to {count}, not {number}")
        return (number or 1) - 1

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:400]
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
            return "utf-16-le" if odd > even else "utf-16-be"
        return None

    def _guess_code_page(self) -> str:
        from .code_pages import guess

        if (encoding := guess(self.data)) != "utf-8":
            self.notify(f"not UTF-8, so read as {encoding}; if names look wrong, give --encoding")
        return encoding

    def _decode(self, encoding: str) -> str:
        try:
            return self.data.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise self.error(line, f"not valid {encoding} text; give --encoding") from None
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {quoted(encoding)} is not known") from None

    @cached_property
    def text(self) -> str:
        """With every kind of line end as a newline."""
        if encoding := self._marked_encoding() or self.wishes.encoding:
            text = self._decode(encoding)
        else:
            try:
                text = self.data.decode()
            except UnicodeDecodeError:
                text = "\0" if b"\0" in self.data else self._decode(self._guess_code_page())
        if "\0" in text:
            raise self.error(text.count("\n", 0, text.index("\0")) + 1, "this is not a text file")
        text = text.lstrip("\ufeff").rstrip("\x1a")
        if not text or text.isspace():
            raise self.error(1, "the file is empty")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @property
    def is_json(self) -> bool:
        return bool(re.match(r"\s*(\{|\[\s*[\[{\]])", self.text))

    @cached_property
    def lines(self) -> list[str]:
        lines = self.text.split("\n")
        if max(map(len, lines)) > LONGEST_LINE:
            number = next(n for n, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
            raise self.error(
                number, f"the line is longer than the limit of {LONGEST_LINE} characters"
            )
        return lines


def load(path: str, wishes: Wishes, largest: int = LARGEST_FILE) -> Source:
    """Reads a file, or standard input for "-"."""
    name = "<stdin>" if path == "-" else printable(path)
    try:
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            too_large = os.fstat(file.fileno()).st_size > largest
            data = bytearray()
            while not too_large and (block := file.read(2**20)):
                data += block
                too_large = len(data) > largest
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot read it: {getattr(error, 'strerror', error)}") from None
    if too_large:
        raise InputError(f"{name}: the file is larger than the limit of {largest >> 20} MB")
    return Source(name, bytes(data), wishes)
