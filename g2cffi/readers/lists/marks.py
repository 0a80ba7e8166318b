"""A table's decimal mark: is 1,200 a thousand and more, or one and a fifth?"""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from ...exact import decimal
from ...findings import Finding, Place, as_guess
from ..lengths import PLAUSIBLE_SHEET, decimal_mark, given_mark
from .cells import cell_of, line_of
from .columns import Column, Columns
from .headings import SIDES
from .numbers import AMBIGUOUS, CURRENCY, MARKS

_BESIDE, _APART = 4, 20  # factors by which a reading lies beside the other sizes, or far from them
_IN_INCHES = r"[\"″”'′]|in|ft"


class Marks:
    def __init__(self, columns: Columns, usual_mark: str | None) -> None:
        """`usual_mark` is the one that the kind of file implies."""
        self.columns, self.usual_mark = columns, usual_mark
        numeric = columns.each(*SIDES, "thickness", "size", "profit", "cost")
        texts = (text for column in numeric for text in self._written(column))
        self.mark = given_mark(columns.source.read_options.decimal) or decimal_mark(texts)
        self.decided: dict[tuple[int, str], str] = {}  # by column and number, without that mark
        self._range = cache(self._plain_range)
        self._is_doubted = False

    def _written(self, column: Column) -> Iterator[str]:
        typed = line_of if self.columns.of_lines else cell_of
        for value in column.values:
            if value.isdigit():
                yield value
            else:
                yield from typed(value).lengths or [CURRENCY.sub("", value)]

    def _plain_range(self, column: Column) -> tuple[int, int] | None:
        found = (re.match(r"\d{1,9}(?![\d/]|[.,]\d{3})", text) for text in self._written(column))
        values = [int(match[0]) for match in found if match and int(match[0])]
        return (min(values), max(values)) if values else None

    def _by_size(self, written: str, whole: int, column: Column) -> str | None:
        """Beside 720 and 564, 1,200 is not 1.2."""
        if not (others := self._range(column)):
            return None
        readings = {written: Fraction(whole, 1000), "." if written == "," else ",": Fraction(whole)}
        off = {m: max(others[0] / value, value / others[1]) for m, value in readings.items()}
        best = min(off, key=off.__getitem__)
        is_beside = off[best] <= _BESIDE * (1 if best == written else 2)
        return best if is_beside and max(off.values()) >= _APART else None

    def _doubt(self, text: str, value: Fraction, mark: str, column: Column) -> None:
        if not self._is_doubted:
            self._is_doubted = True
            place = Place(
                self.columns.source.name, self.columns.line, column.index + 1, column.heading
            )
            facts = {"text": text, "value": decimal(value)}
            finding = Finding("mark guessed", place, facts, (MARKS[mark == "."],))
            self.columns.findings.append(as_guess(finding, "point" if mark == "." else "comma"))

    def _guess(self, text: str, column: Column) -> str | None:
        """Between commas a point is decimal, as it is in inches; a quoted comma could be either."""
        found = AMBIGUOUS.search(text)
        assert found
        written, whole = found[2], int(found[1] + found[3])
        in_inches = column.unit in ("in", "ft") or re.search(_IN_INCHES, text)
        if in_inches and "." in text:
            return "."
        by_size = self._by_size(written, whole, column)
        usual = self.usual_mark if "," not in text else None
        mark = by_size or ("." if in_inches else usual)
        could_be_whole = whole <= PLAUSIBLE_SHEET[1] and column.role in (*SIDES, "size")
        if mark and (mark != written or (could_be_whole and not by_size and column.unit != "m")):
            self._doubt(text, Fraction(whole, 1000 if mark == written else 1), mark, column)
        return mark

    def mark_of(self, text: str, column: Column) -> str | None:
        if mark := self._guess(text, column):
            self.decided[column.index, text] = mark
        return mark
