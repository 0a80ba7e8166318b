"""The values in a table's cells: its decimal mark, its unit, and errors that name the cell."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TypeVar

from ...errors import InputError
from ...exact import Number, quoted
from ..lengths import Length, decimal_mark, parse_length, parse_number, unit_named
from ..source import Source
from .headers import SIZES, read_header
from .tables import Row, Table

_T = TypeVar("_T")

_YES = {"1", "true", "yes", "y", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sì", "vero"}
_YES |= {"verdadero", "sim", "да"}
_NO = {"0", "false", "no", "n", "none", "nein", "falsch", "non", "faux", "falso", "não", "нет"}
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_TOTAL = re.compile(
    r"(grand |sub)?totals?:?|(sum|summe|gesamt|totale|totaal|итого|合计|合計):?", re.I
)
_CURRENCY = re.compile(r"^[$€£¥]\s*|\s*[$€£¥]$")


def given_mark(option: str | None) -> str | None:
    if option is not None and option not in _MARKS:
        raise InputError(f"--decimal must be point or comma, not {quoted(option)}")
    return _MARKS.get(option or "")


def given_unit(word: str | None) -> str:
    if word and not unit_named(word):
        raise InputError(f"the unit must be mm, cm, m, in or ft, not {quoted(word)}")
    return unit_named(word or "") or ""


class Cells:
    """Reads a table whose rows each have a size. `unit` is that of the lengths that it gives."""

    def __init__(self, source: Source, table: Table) -> None:
        self.source, self.table, self.columns = source, table, dict(table.header.columns)
        self.axes = table.header.axes
        self._check_header()
        self.rows = list(self._sized_rows())
        self._take_units_row()
        self._drop_total()
        if not self.rows:
            raise source.error(table.top.line if table.top else 1, "no rows follow the headings")
        numeric = [role for role in (*SIZES, "profit", "cost") if role in self.columns]
        cells = (self.text(row, role) for row in self.rows for role in numeric)
        self.mark = given_mark(source.wishes.decimal) or decimal_mark(cells)
        self._sizes = {r.line: [self._length(r, role) for role in self.axes] for r in self.rows}
        self.unit = self._choose_unit()

    def _check_header(self) -> None:
        header, line = self.table.header, self.table.top.line if self.table.top else 1
        if header.repeated:
            cause = f"two columns could be the {header.repeated[0]}; --columns says which"
            raise self.source.error(line, cause)
        if header.unknown:
            self.source.notify(f"columns not used: {', '.join(map(quoted, header.unknown))}", line)
        if (
            "height" in self.columns
            and "height" not in self.axes
            and "thickness" not in self.columns
        ):
            self.columns["thickness"] = self.columns["height"]
            self.source.notify("beside a length and a width, the height is the thickness", line)

    def _sized_rows(self) -> Iterator[Row]:
        top = self.table.top
        width = max(len(top.cells) if top else 0, 1 + max(c.index for c in self.columns.values()))
        for row in self.table.rows:
            sizes = [self.text(row, role) for role in self.axes]
            if top and row.cells == top.cells:
                continue
            if not any(sizes) and not self._hides_sizes(row):
                self.source.notify(
                    f"no size, so not used: {quoted(' '.join(row.cells).strip())}", row.line
                )
            elif top and any(row.cells[width:]):
                cause = "more cells than headings: a decimal comma or a name may need quotes"
                raise self.source.error(row.line, cause)
            elif not re.search(r"\d", "".join(sizes)) and len(read_header(row.cells).axes) == 2:
                raise self.source.error(
                    row.line, "a second table starts here; give it a file of its own"
                )
            else:
                yield row

    def _take_units_row(self) -> None:
        words = {role: self.text(row, role) for row in self.rows[:1] for role in SIZES}
        units = {role: unit_named(word.strip("()[] ")) for role, word in words.items()}
        if all(units.get(role) for role in self.axes):
            del self.rows[0]
            for role, unit in units.items():
                if unit:
                    self.columns[role] = self.columns[role]._replace(unit=unit)

    def _drop_total(self) -> None:
        if len(self.rows) > 1 and _TOTAL.fullmatch(next(filter(None, self.rows[-1].cells))):
            self.source.notify("the last row is a total, so not used", self.rows.pop().line)

    @staticmethod
    def _hides_sizes(row: Row) -> bool:
        """A row with another separator than the header's arrives as one cell."""
        return bool(re.search(r"\d\s*[;,\t|]\s*\d+[^;,\t|]*[;,\t|]", row.cells[0]))

    def text(self, row: Row, role: str) -> str:
        return row.cell(self.columns[role].index) if role in self.columns else ""

    def error(self, row: Row, role: str, cause: str) -> InputError:
        return self.source.error(row.line, f"column {quoted(self.columns[role].heading)}: {cause}")

    def _parse(self, row: Row, role: str, parse: Callable[[str, str | None], _T]) -> _T:
        text = _CURRENCY.sub("", self.text(row, role))
        if not text:
            raise self.error(row, role, "the cell is empty")
        # Between commas a point is decimal; but a quoted comma there could be either.
        mark = self.mark or (self.table.usual_mark if "," not in text else None)
        try:
            return parse(text, mark)
        except InputError as error:
            raise self.error(row, role, str(error)) from None

    def _length(self, row: Row, role: str) -> Length:
        value, unit = self._parse(row, role, parse_length)
        if not unit and (word := self.text(row, "unit")) and not unit_named(word):
            raise self.error(row, "unit", f"{quoted(word)} is not a unit of length")
        stated = unit_named(self.text(row, "unit")) or self.columns[role].unit
        return Length(value, unit or stated or given_unit(self.source.wishes.unit))

    def _choose_unit(self) -> str:
        units = Counter(length.unit for size in self._sizes.values() for length in size)
        if "" in units and len(units) > 1:
            row, role = next(
                (row, role)
                for row in self.rows
                for role, length in zip(self.axes, self._sizes[row.line], strict=True)
                if not length.unit
            )
            cause = f"{quoted(self.text(row, role))} has no unit, while others have; give --unit"
            raise self.error(row, role, cause)
        unit = given_unit(self.source.wishes.unit) or next(iter(units.most_common()), [""])[0]
        if len(units) > 1:
            self.source.notify(f"it mixes units; results and bare options are in {unit}")
        return unit

    def size(self, row: Row) -> list[Number]:
        return [length.in_unit(self.unit) for length in self._sizes[row.line]]

    def thickness(self, row: Row) -> Number | None:
        if not self.text(row, "thickness"):
            return None
        length = self._length(row, "thickness")
        return length.in_unit(self.unit or length.unit)

    def number(self, row: Row, role: str) -> Number | None:
        """None if the column is missing or the cell is empty."""
        return self._parse(row, role, parse_number) if self.text(row, role) else None

    def count(self, row: Row) -> Number:
        return self._parse(row, "count", parse_number) if "count" in self.columns else 1

    def word(self, row: Row, role: str) -> str:
        """In lower case; a spreadsheet's 1.0 is 1."""
        return re.sub(r"(?<=\d)[.,]0+$", "", self.text(row, role).casefold())

    def flag(self, row: Row, role: str, also_yes: tuple[str, ...] = ()) -> bool | None:
        word = self.word(row, role)
        if word and word not in _YES | _NO and word not in also_yes:
            raise self.error(row, role, f"{quoted(word)} is not a yes or a no that is supported")
        return word not in _NO if word else None

    def refuse_constraints(self, row: Row) -> None:
        if self.word(row, "refused") not in ("", "0", "-1"):
            raise self.error(row, "refused", "this constraint is not supported")

    def build(self, row: Row, kind: Callable[..., _T], *values: object, **named: object) -> _T:
        """An Item or a Stock with the row's size and material."""
        self.refuse_constraints(row)
        named |= {"material": self.text(row, "material"), "thickness": self.thickness(row)}
        try:
            return kind(*self.size(row), *values, **named)
        except InputError as error:
            raise self.source.error(row.line, str(error)) from None
