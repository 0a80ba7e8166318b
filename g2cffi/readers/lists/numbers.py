"""The exact values in a table's cells: its decimal mark, and the units of its lengths."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ...errors import InputError
from ...exact import Number, decimal, simplest
from ...findings import Option
from ..lengths import Length, decimal_mark, given_mark, parse_length, unit_named
from ..patterns import lazy
from .cells import Cell, cell_of, count_text, has_type, line_of
from .columns import Column, Columns
from .headings import SIDES
from .values import Fault

_CURRENCY = lazy(r"^[$€£¥]\s*|\s*[$€£¥]$")
_AMBIGUOUS = lazy(r"(?<![\d.,])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])")
_MARKS = tuple((Option("decimal", mark),) for mark in ("point", "comma"))
_BESIDE, _APART = 4, 20  # factors by which a reading lies beside the other sizes, or far from them
_MOST_DIGITS, _DIGITS_KEPT, _PLACES_KEPT = 9, 7, 5


def _without_noise(value: Number) -> Number:
    """A program prints 564 as 563.9999999999998, and no saw tells the two apart."""
    if isinstance(value, int) or 10**60 % value.denominator:
        return value
    whole, _, places = decimal(value).partition(".")
    if len((whole + places).lstrip("-0")) <= _MOST_DIGITS or len(places) <= _PLACES_KEPT:
        return value
    return simplest(round(Fraction(value), min(max(_DIGITS_KEPT - len(whole), 2), _PLACES_KEPT)))


class Numbers:
    def __init__(self, columns: Columns, usual_mark: str | None) -> None:
        """`usual_mark` is the decimal mark that the kind of file implies."""
        self.columns, self.usual_mark = columns, usual_mark
        self.mark = given_mark(columns.source.read_options.decimal) or decimal_mark(self._texts())
        self._ranges: dict[Column, tuple[Number, Number] | None] = {}
        self._noted: set[str] = set()

    def _written(self, column: Column) -> Iterator[str]:
        typed = line_of if self.columns.of_lines else cell_of
        for value in column.values:
            yield from (
                (value,) if value.isdigit() else typed(value).lengths or [_CURRENCY.sub("", value)]
            )

    def _texts(self) -> Iterator[str]:
        for column in self.columns.each(*SIDES, "thickness", "size", "profit", "cost"):
            yield from self._written(column)

    def note_once(self, kind: str, **facts: object) -> None:
        if kind not in self._noted:
            self._noted.add(kind)
            self.columns.note(kind, **facts)

    def _range(self, column: Column) -> tuple[Number, Number] | None:
        """Of the column's numbers that are plain."""
        if column not in self._ranges:
            found = (
                re.match(r"\d{1,9}(?![\d/]|[.,]\d{3})", text) for text in self._written(column)
            )
            values = [int(match[0]) for match in found if match and int(match[0])]
            self._ranges[column] = (min(values), max(values)) if values else None
        return self._ranges[column]

    def _mark_by_size(self, text: str, column: Column) -> str | None:
        """Beside 720 and 564, 1,200 is not 1.2."""
        if not (match := _AMBIGUOUS.search(text)) or not (others := self._range(column)):
            return None
        whole = int(match[1] + match[3])
        readings = {
            match[2]: Fraction(whole, 1000),
            "." if match[2] == "," else ",": Fraction(whole),
        }
        off = {m: max(others[0] / value, value / others[1]) for m, value in readings.items()}
        best = min(off, key=off.__getitem__)
        if off[best] > _BESIDE * (2 if best != match[2] else 1) or max(off.values()) < _APART:
            return None
        if best != match[2]:
            self.note_once("mark guessed", text=text, value=whole)
        return best

    def _parse(self, text: str, column: Column) -> Length:
        mark = self.mark
        if not mark and _AMBIGUOUS.search(text):
            # Between commas a point is decimal, as it is in inches; a quoted comma could be either.
            in_inches = column.unit in ("in", "ft") or re.search(r"[\"″”'′]|in|ft", text)
            usual = "." if in_inches else self.usual_mark if "," not in text else None
            mark = "." if in_inches and "." in text else self._mark_by_size(text, column) or usual
            if not mark:
                raise Fault("which mark", *_MARKS, text=text)
        try:
            return parse_length(text, mark or ".")
        except InputError as error:
            raise Fault("plain", cause=str(error)) from None

    def length(self, text: str, column: Column) -> Length:
        written, unit = self._parse(text, column)
        if (value := _without_noise(written)) != written and abs(
            Fraction(value - written)
        ) * 10**9 > written:
            self.note_once("rounded", text=text)
        return Length(value, unit)

    def lengths(self, cell: Cell, column: Column, unit: str) -> list[Length]:
        """In 72 x 56 cm the one unit is meant for both. `unit` is that of the row or the column."""
        lengths = [self.length(text, column) for text in cell.lengths]
        written = list(cell.lengths)
        after = (
            unit_named(cell.words.strip(" ,").split(" ")[0].strip("()[],.")) if cell.words else None
        )
        shared = next((n for n in reversed(range(len(lengths))) if lengths[n].unit), None)
        for at, (value, own) in enumerate(lengths):
            if not own and shared is not None:
                later = next((n for n in range(at, len(lengths)) if lengths[n].unit), shared)
                in_feet = re.search(r"(?:['′’]|ft|feet|foot)$", written[later]) and not cell.along
                own = "ft" if in_feet and "''" not in written[later] else lengths[later].unit
            own = own or (after if cell.lengths[1:] and after != "in" else None) or unit
            lengths[at] = Length(simplest(12 * value), "in") if own == "ft" else Length(value, own)
        return lengths

    def number(self, text: str, column: Column) -> Number:
        value, unit = self._parse(_CURRENCY.sub("", text), column)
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
