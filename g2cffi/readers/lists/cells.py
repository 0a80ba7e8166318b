"""The values in a table's cells: its decimal mark, and errors that name the cell."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from ...errors import InputError
from ...exact import Number, quoted
from ..lengths import Length, decimal_mark, given_mark, parse_length, parse_number, unit_named
from ..patterns import lazy
from .columns import Column, Columns
from .grids import Row, Uncalculated, is_numeric
from .headings import SIDES
from .sizes import Size, in_order, parse_size, size_texts
from .values import parse_count, parse_flag
from .vocabulary import is_nothing

_T = TypeVar("_T")

_CURRENCY = lazy(r"^[$€£¥]\s*|\s*[$€£¥]$")
_REMARK = lazy(r"(?<=\S) ?\([^()]*\)$|\*+$")
_TIMES = ("x", "X", "×", "*")


class Cells:
    def __init__(self, columns: Columns, usual_mark: str | None) -> None:
        """`usual_mark` is the decimal mark that the kind of file implies."""
        self.columns, self.source, self.usual_mark = columns, columns.source, usual_mark
        self.by_role = {column.role: column for column in reversed(columns.all)}
        self.mark = given_mark(self.source.wishes.decimal) or decimal_mark(self._number_texts())
        self._known: dict[tuple[int, str], Length] = {}
        self._has_times = any(cell in _TIMES for side in columns.sides for cell in side.values)

    def _number_texts(self) -> Iterator[str]:
        for column in self.columns.all:
            if column.role in (*SIDES, "thickness", "size", "profit", "cost"):
                for value in column.values:
                    in_one = column.role == "size" and size_texts(value)
                    yield from in_one or [_CURRENCY.sub("", value)]

    def error(self, row: Row, column: Column, cause: str) -> InputError:
        return self.source.error(row.line, f"column {column.label}: {cause}")

    def cell(self, row: Row, column: Column | None) -> str:
        text = row.cell(column.index) if column else ""
        if column and type(text) is Uncalculated:
            cause = "the formula was never calculated; open the file in a spreadsheet and save it"
            raise self.error(row, column, f"{quoted(text)} is not a number or a name: {cause}")
        return text

    def text(self, row: Row, role: str) -> str:
        return self.cell(row, self.by_role.get(role))

    def _parse(self, row: Row, column: Column, text: str, parse: Callable[..., _T]) -> _T:
        if not text:
            raise self.error(row, column, "the cell is empty")
        # Between commas a point is decimal, as it is in inches; a quoted comma could be either.
        usual = "." if column.unit in ("in", "ft") else self.usual_mark
        try:
            return parse(text, self.mark or (usual if "," not in text else None))
        except InputError as error:
            raise self.error(row, column, str(error)) from None

    def _with_unit(self, row: Row, column: Column, length: Length) -> Length:
        word = "" if length.unit else self.text(row, "unit")
        if word and not unit_named(word):
            raise self.error(row, self.by_role["unit"], f"{quoted(word)} is not a unit of length")
        unit = length.unit or unit_named(word) or column.unit
        return Length(12 * length.value, "in") if unit == "ft" else Length(length.value, unit)

    def length(self, row: Row, column: Column) -> Length:
        text = self.cell(row, column)
        if not (length := self._known.get((column.index, text))):
            length = self._parse(row, column, _REMARK.sub("", text), parse_length)
            self._known[column.index, text] = length
        return (
            self._with_unit(row, column, length)
            if column.unit or "unit" in self.by_role
            else length
        )

    def size_text(self, row: Row) -> str:
        cells = [self.cell(row, side) for side in self.columns.sides]
        if self._has_times:
            return " ".join(cells) if any(cell in _TIMES for cell in cells) else ""
        return " x ".join(filter(None, cells))

    def size_in_one(self, row: Row) -> Size | None:
        """With the lengths in the order of x, y and thickness, as far as labels tell."""
        column, text = self.columns.sides[0], self.size_text(row)
        if not (size := text and self._parse(row, column, text, parse_size)):
            return None
        order = size.order or column.meaning.order
        if len(order) == 3 and len(size.lengths) == 2:
            order = tuple(role for role in order if role != "thickness")
        lengths = [self._with_unit(row, column, length) for length in size.lengths]
        order = order if len(order) == len(lengths) else ()
        return Size(in_order(lengths, order), order, size.remark)

    def is_blank(self, row: Row, column: Column | None) -> bool:
        text = self.cell(row, column)
        return not text or (not is_numeric(text) and is_nothing(text))

    def thickness(self, row: Row) -> Length | None:
        column = self.by_role.get("thickness")
        return None if not column or self.is_blank(row, column) else self.length(row, column)

    def number(self, row: Row, role: str) -> Number | None:
        """None if the column is missing or the cell is empty."""
        if not (column := self.by_role.get(role)) or self.is_blank(row, column):
            return None
        return self._parse(row, column, _CURRENCY.sub("", self.cell(row, column)), parse_number)

    def count(self, row: Row) -> Number:
        column = self.by_role["count"]
        return self._parse(row, column, self.cell(row, column), parse_count)

    def flag(self, row: Row, column: Column) -> bool | None:
        try:
            return parse_flag(self.cell(row, column))
        except InputError as error:
            raise self.error(row, column, str(error)) from None

    def is_enabled(self, row: Row) -> bool:
        return not any(
            self.flag(row, column) is (role == "disabled")
            for role in ("enabled", "disabled")
            if role in self.by_role
            for column in self.columns.each(role)
        )

    def check_width(self, row: Row) -> None:
        if any(row.cells[len(self.columns.all) :]) and self.columns.all[0].heading:
            cause = "more cells than headings: a decimal comma or a name may need quotes"
            raise self.source.error(row.line, cause)
