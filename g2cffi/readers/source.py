"""A file's bytes and text, within the limits on size, and what a reader makes of them."""

import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ..errors import InputError, refusal
from ..exact import Number
from ..findings import Choice, Finding, Option, Place, as_guess
from ..limits import LARGEST_FILE
from ..model import Problem, Stock
from ..model.plant import NO_RULES, Plant
from ..quoting import printable, quoted

if TYPE_CHECKING:
    from ..model.job import Job, Prices, Remark
    from ..model.reading import Ledger

LONGEST_LINE = 65536
_ENCODING = (Option("encoding"),)

# What spreadsheets and saws write. Each further encoding would make short files harder to tell.
_ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp866", "cp874"]
_ENCODINGS += ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_ENCODINGS += ["cp932", "cp949", "gb18030", "big5hkscs"]
_NOT_ASCII = re.compile(rb"[\0\x80-\xff]")
_TELLING_BYTES = 4096  # with more, a list's numbers drown its few words

# Options that may be repeated, and the field of each in ReadOptions.
_REPEATED = {"bar": "bars", "sheet": "sheets", "table": "tables", "material": "materials"}
_REPEATED |= {"cut-from": "cut_from", "skip-line": "skipped_lines", "take-line": "taken_lines"}
_REPEATED |= {"headings": "heading_lines", "cell": "cells", "worksheet": "worksheets"}
_REPEATED |= {"accept": "accepted"}
# The options that tell how a list is read.
ANSWERS = (*_REPEATED, "columns", "decimal", "encoding", "instance", "separator", "unit")


def joined_columns(texts: Sequence[str | None]) -> str | None:
    """Several --columns add up if they name headings. Otherwise the last one holds."""
    given = [text for text in texts if text is not None]
    if given and "=" in given[-1]:
        return ",".join(text for text in given if "=" in text)
    return given[-1] if given else None


def stem_of(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


class Offer(NamedTuple):
    """What a shop has for one problem, in the shop's unit."""

    unit: str
    stock: list[Stock]
    tapes: dict[str, Number]  # thicknesses
    prices: "Prices"
    notices: list[str]
    plant: Plant = NO_RULES
    is_partial: bool = False  # the rack has more offcuts that might serve


class Supplier(Protocol):
    def kinds(self) -> list[Stock]:
        """One row for each material: enough to tell bars from sheets while a list is read."""

    def offer(self, problem: Problem) -> Offer: ...


class ReadOptions(NamedTuple):
    """What the user says about a file, beyond its content. Lengths are still text."""

    sheets: tuple[str, ...] = ()
    stock_files: tuple[str, ...] = ()
    rules: Mapping[str, Any] = MappingProxyType({})  # those that are given, by name
    unit: str | None = None
    columns: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    instance: int | None = None
    materials: tuple[str, ...] = ()
    tables: tuple[int | str, ...] = ()  # N, or NxCOPIES
    bands: tuple[str, ...] = ()  # T, or NAME=T
    prices: tuple[str, ...] = ()  # NAME=AMOUNT
    credit_offcuts: bool = False
    kind: str | None = None  # some formats mean other things for a knapsack
    bars: tuple[str, ...] = ()
    roll: str | None = None
    cut_from: tuple[str, ...] = ()  # MATERIAL=bars or MATERIAL=sheets
    skipped_lines: tuple[int | str, ...] = ()
    taken_lines: tuple[int | str, ...] = ()
    heading_lines: tuple[int | str, ...] = ()
    cells: tuple[str, ...] = ()  # LINE:COLUMN=TEXT
    worksheets: tuple[str, ...] = ()
    separator: str | None = None
    accepted: tuple[str, ...] = ()  # guesses, or whole kinds of them
    mapping: str | None = None  # the path of a saved one
    saved: Any = None  # its content: see lists.saved.Saved
    strict: bool = False
    yes: bool = False  # a row that is not understood is left out, as a guess
    odd_lines: tuple[int, ...] = ()  # of those rows
    usual_unit: str = ""  # of bare numbers, unless they look otherwise
    shop: "Supplier | None" = None
    offered: tuple[Stock, ...] = ()  # stock that is known of; the options above add theirs
    is_stock_open: bool = False  # `offered` only stands in for whatever stock there will be
    loaded: dict[str, bytes] | None = None  # by path, for a second reading: a pipe gives only one
    data: bytes | None = None  # the file's content, if its path is only a name

    @property
    def cuts_bars(self) -> bool:
        return any(stock.linear for stock in self.offered)

    @property
    def cuts_sheets(self) -> bool:
        return any(not stock.linear for stock in self.offered)

    def answered(self, choice: Choice) -> "ReadOptions":
        """With the options of an answer added."""
        read_options = self
        for name, value in choice:
            field_name = _REPEATED.get(name, name)
            former = getattr(read_options, field_name)
            if name == "columns":
                value = joined_columns([former, value]) or ""
            new: Any = (*former, value) if name in _REPEATED else value
            new = int(new) if name == "instance" else new
            read_options = read_options._replace(**{field_name: new})
        return read_options

    def for_stock(self) -> "ReadOptions":
        """Without what speaks of the list of parts alone."""
        shared = ("unit", "decimal", "encoding", "instance", "offered", "loaded", "data")
        return ReadOptions(**{name: getattr(self, name) for name in shared})

    @property
    def gives_stock(self) -> bool:
        return bool(
            self.sheets or self.stock_files or self.bars or self.shop or self.roll is not None
        )


class Parsed(NamedTuple):
    """A file as a problem, with all else that its reader found."""

    problem: Problem
    is_cut_list: bool = False
    instances: int = 1  # that the file holds
    findings: tuple[Finding, ...] = ()
    paths: tuple[str, ...] = ()  # of all files that were read
    lists: int = 1  # how many of those, from the first on, have its parts
    has_stock_table: bool = False  # beside its parts
    states_stages: bool = False  # or else a limit on them is only implied by a plant's rules
    remarks: "Mapping[int, Remark]" = MappingProxyType({})
    prices: "Prices | None" = None
    own_prices: "Prices | None" = None  # where some of those are a shop's
    tapes: Mapping[str, Number] = MappingProxyType({})  # the thicknesses that were taken off
    stored: "Job | None" = None  # where the file is a job, or a saw's: as it was before any option
    unclear_edges: Finding | None = None  # the first cell of edge banding that is not understood
    ledger: "Ledger | None" = None  # until the audit has had it
    cells: tuple[tuple[str, ...], ...] = ()  # its headings and first rows
    outline: Any = None  # of a list: see lists.mapping.Outline

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(map(str, self.findings))

    @property
    def job(self) -> "Job":
        """A stored plan stays for as long as the problem is the same."""
        from ..model.job import Job, Prices

        stored = self.stored
        known: dict[str, Any] = {"prices": self.prices or Prices(), "own_prices": self.own_prices}
        known["tapes"] = dict(self.tapes)
        if stored and stored.problem == self.problem:
            return replace(stored, **known)
        if stored:
            known |= {"codes": stored.codes, "first_id": stored.first_id, "quoted": stored.quoted}
            known |= {"lost": stored.lost, "spare": stored.spare}
        name = stored.name if stored else " + ".join(map(stem_of, self.paths[: self.lists]))
        return Job(self.problem, printable(name), self.remarks, **known)

    def noting(self, cause: str) -> "Parsed":
        return self._replace(findings=(*self.findings, Finding("plain", facts={"cause": cause})))


class Source:
    def __init__(self, name: str, data: bytes, read_options: ReadOptions, path: str = "") -> None:
        self.name, self.data, self.read_options, self.path = name, data, read_options, path
        self.findings: list[Finding] = []

    def finding(self, kind: str, line: int | None, /, *choices: Choice, **facts: Any) -> Finding:
        return Finding(kind, Place(self.name, line), facts, choices)

    def refusal(self, kind: str, line: int | None, /, *choices: Choice, **facts: Any) -> InputError:
        return refusal(self.finding(kind, line, *choices, **facts))

    def note(self, kind: str, line: int | None, /, *choices: Choice, **facts: Any) -> None:
        self.findings.append(self.finding(kind, line, *choices, **facts))

    def guess(
        self, kind: str, line: int | None, subject: object, /, *choices: Choice, **facts: Any
    ) -> None:
        self.findings.append(as_guess(self.finding(kind, line, *choices, **facts), subject))

    def error(self, line: int | None, cause: str) -> InputError:
        """For a fault that no option mends."""
        return self.refusal("plain", line, cause=cause)

    def notify(self, cause: str, line: int | None = None) -> None:
        self.note("plain", line, cause=cause)

    def choose_instance(self, count: int, what: str) -> int:
        """The index of the one that is asked for, among several in the file."""
        number = self.read_options.instance
        if number is None and count > 1:
            self.notify(f"this is the first of its {count} {what}; --instance chooses another")
        if number is not None and not 1 <= number <= count:
            raise InputError(f"{self.name}: --instance must be from 1 to {count}, not {number}")
        return (number or 1) - 1

    @cached_property
    def encoding(self) -> str:
        """Plain ASCII needs no telling, and asking would double the time of a small job."""
        if not (first := _NOT_ASCII.search(self.data)):
            return self.read_options.encoding or "ascii"
        import chardet

        start = self.data.rfind(b"\n", 0, first.start()) + 1
        options: dict[str, Any] = {"include_encodings": _ENCODINGS, "max_bytes": _TELLING_BYTES}
        found = chardet.detect(self.data[start:], compat_names=False, **options)["encoding"]
        if found and found.startswith("utf"):
            return found
        if self.read_options.encoding:
            return self.read_options.encoding
        if not found:
            raise self.error(1, "this is not a text file")
        self.guess("encoding guessed", None, found, _ENCODING, encoding=found)
        return found

    def _decode(self, encoding: str) -> str:
        try:
            return self.data.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise self.refusal("not in encoding", line, _ENCODING, encoding=encoding) from None
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {quoted(encoding)} is not known") from None

    @cached_property
    def text(self) -> str:
        """With every kind of line end as a newline."""
        text = self._decode(self.encoding)
        if "\0" in text:
            raise self.error(text.count("\n", 0, text.index("\0")) + 1, "this is not a text file")
        text = text.lstrip("\ufeff").rstrip("\x1a")
        if not text or text.isspace():
            raise self.error(1, "the file is empty")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0"))

    @property
    def is_json(self) -> bool:
        return bool(re.match(r'\s*(\{|\[\s*[\[{\]"])', self.text))

    @cached_property
    def lines(self) -> list[str]:
        lines = self.text.split("\n")
        if max(map(len, lines)) > LONGEST_LINE:
            number = next(n for n, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
            raise self.error(
                number, f"the line is longer than the limit of {LONGEST_LINE} characters"
            )
        return lines


def load(path: str, read_options: ReadOptions, largest: int = LARGEST_FILE) -> Source:
    """Reads a file, or standard input for "-"."""
    name, own = ("<stdin>", "") if path == "-" else (printable(path), path)
    if read_options.loaded is not None and path in read_options.loaded:
        return Source(name, read_options.loaded[path], read_options, own)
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
    source = Source(name, bytes(data), read_options, own)
    if read_options.loaded is not None:
        read_options.loaded[path] = source.data
    return source
