"""The exact values in a table's cells, and the units of its lengths."""

import re
from collections.abc import Callable
from fractions import Fraction

from ...errors import InputError
from ...exact import Number, decimal, simplest
from ...findings import Option, as_guess
from ..lengths import Length, parse_length, unit_named
from ..patterns import lazy
from .cells import Cell, count_text, has_type
from .columns import Column, Columns
from .values import Fault

CURRENCY = lazy(r"^[$€£¥]\s*|\s*[$€£¥]$")
AMBIGUOUS = lazy(r"(?<![\d.,])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])")
MARKS = tuple((Option("decimal", mark),) for mark in ("point", "comma"))
_MOST_DIGITS, _DIGITS_KEPT, _PLACES_KEPT = 9, 7, 5


def _without_noise(value: Number) -> Number:
    """A program prints 564 as 563.9999999999998, and no saw tells the two apart."""
    if isinstance(value, int) or 10**60 % value.denominator:
        return value
    whole, _, places = decimal(value).partition(".")
    if len((whole + places).lstrip("-0")) <= _MOST_DIGITS or len(places) <= _PLACES_KEPT:
        return value
    return simplest(round(Fraction(value), min(max(_DIGITS_KEPT - len(whole), 2), _PLACES_KEPT)))


# The decimal mark of a number such as 1,200 in a column, if it can be told.
MarkOf = Callable[[str, Column], str | None]


def _shared_unit(cell: Cell, lengths: list[Length], at: int) -> str:
    """For a bare number among several: that of the next length with one, or else of the last."""
    named = [n for n, length in enumerate(lengths) if length.unit]
    if not named:
        word = cell.words.strip(" ,").split(" ")[0].strip("()[],.²")
        unit = unit_named(word) if len(lengths) > 1 else None
        return unit if unit and unit != "in" else ""
    later = next((n for n in named if n > at), named[-1])
    written = cell.lengths[later]
    in_feet = re.search(r"(?:['′’]|ft|feet|foot)$", written) and "''" not in written
    return "ft" if in_feet and not cell.along else lengths[later].unit


class Numbers:
    def __init__(self, columns: Columns, mark: str | None, mark_of: MarkOf) -> None:
        """`mark_of` is asked only where the table has no decimal `mark`."""
        self.columns, self.mark, self.mark_of = columns, mark, mark_of
        self._noted: set[str] = set()

    def note_once(self, kind: str, is_guess: bool = False, **facts: object) -> None:
        if kind not in self._noted:
            self._noted.add(kind)
            finding = self.columns.source.finding(kind, self.columns.line, **facts)
            self.columns.findings.append(as_guess(finding) if is_guess else finding)

    def _parse(self, text: str, column: Column) -> Length:
        mark = self.mark
        if not mark and AMBIGUOUS.search(text) and not (mark := self.mark_of(text, column)):
            raise Fault("which mark", *MARKS, text=text)
        try:
            return parse_length(text, mark or ".")
        except InputError as error:
            raise Fault("plain", cause=str(error)) from None

    def length(self, text: str, column: Column) -> Length:
        written, unit = self._parse(text, column)
        value = _without_noise(written)
        if value != written and abs(Fraction(value - written)) * 10**9 > written:
            self.note_once("rounded", text=text)
        return Length(value, unit)

    def lengths(self, cell: Cell, column: Column, unit: str) -> list[Length]:
        """In 72 x 56 cm the one unit is meant for both. `unit` is that of the row or the column."""
        written = [self.length(text, column) for text in cell.lengths]
        lengths = []
        for at, (value, own) in enumerate(written):
            own = own or _shared_unit(cell, written, at) or unit
            lengths.append(
                Length(simplest(12 * value), "in") if own == "ft" else Length(value, own)
            )
        return lengths

    def number(self, text: str, column: Column) -> Number:
        value, unit = self._parse(CURRENCY.sub("", text), column)
        if unit:
            raise Fault("not a number", text=text)
        return value

    def count(self, text: str, column: Column) -> Number:
        if not text:
            raise Fault("empty cell")
        if column.is_given and any(value.endswith(")") for value in column.values):
            marked = re.fullmatch(r"\D.*?(?: \((\d{1,9})\))?", text)  # as in Shelves (3)
            if marked and not has_type(text, "whole", "number"):
                return int(marked[1] or 1)
        if (number := count_text(text)) is None or "/" in number:
            raise Fault("not a count", text=text)
        return self.number(number, column)
