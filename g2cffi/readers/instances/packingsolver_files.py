"""The rows of PackingSolver's files, also as a spreadsheet has saved them."""

from typing import NamedTuple

from ...errors import InputError
from ...exact import Number
from ...grid import Row
from ...quoting import quoted
from ..lengths import given_mark, parse_number
from ..lists.formats.delimited import SEPARATORS, delimited_rows
from ..lists.headings import meaning_of
from ..lists.values import Fault, is_total, parse_flag
from ..source import Source

_ROWS_ABOVE_HEADINGS = 40
# PackingSolver would ignore these, where their writer surely meant them.
_MISSED = {"count": "COPIES", "rotate": "ORIENTED", "grain": "ORIENTED"}
_MISSED |= dict.fromkeys(("material", "thickness", "enabled"), "")


def name_of(text: str) -> str:
    return "_".join(text.replace("-", " ").lower().split())


class Record(NamedTuple):
    source: Source
    row: Row
    columns: dict[str, int]
    usual_mark: str | None = "."  # without one, 1.578 is ambiguous

    @property
    def place(self) -> str:
        return f"{self.source.name}:{self.row.line}"

    def error(self, name: str, cause: str) -> InputError:
        return InputError(f'{self.place}: column "{name.upper()}": {cause}')

    def text(self, name: str) -> str:
        return self.row.cell(self.columns[name]) if name in self.columns else ""

    def number(self, name: str, default: Number | None = None) -> Number:
        if not (text := self.text(name)):
            if default is None:
                raise self.error(name, "the cell is empty")
            return default
        try:
            mark = given_mark(self.source.read_options.decimal) or (
                None if "," in text else self.usual_mark
            )
            return parse_number(text, mark)
        except InputError as error:
            raise self.error(name, str(error)) from None

    @property
    def is_linear(self) -> bool:
        return "width" not in self.columns

    def size(self) -> tuple[Number, Number]:
        return (
            (self.number("x"), 1)
            if self.is_linear
            else (self.number("width"), self.number("height"))
        )

    def flag(self, name: str) -> bool:
        try:
            return bool(parse_flag(self.text(name)))
        except Fault:
            raise self.error(name, f"{quoted(self.text(name))} is not a yes or a no") from None


def table(source: Source, needed: set[str]) -> tuple[Row, list[Record]] | None:
    """The headings that have the needed names, and the rows under them."""
    for separator in SEPARATORS:
        rows = delimited_rows(source, separator)
        for _, top in zip(range(_ROWS_ABOVE_HEADINGS), rows, strict=False):
            columns = {name_of(heading): index for index, heading in enumerate(top.cells)}
            if needed <= columns.keys():
                return top, [Record(source, row, columns) for row in rows if row.cells != top.cells]
    return None


def records(source: Source, optional: tuple[str, ...]) -> list[Record]:
    if not (found := table(source, {"width", "height"}) or table(source, {"x"})):
        raise source.error(
            1, "expected the headings WIDTH and HEIGHT, or X, as PackingSolver has them"
        )
    top, rows = found
    names = set(map(name_of, top.cells))
    sizes = ("width", "height") if {"width", "height"} <= names else ("x",)
    if sizes == ("x",) and names & {"y", "z", "width", "height"}:
        raise source.error(
            top.line, "PackingSolver's problems with X and Y for a size are not supported"
        )
    unknown = [h for h in top.cells if h and name_of(h) not in (*sizes, *optional)]
    for heading in unknown:
        if missed := [role for role in meaning_of(heading).roles[:1] if role in _MISSED]:
            hint = f"call it {_MISSED[missed[0]]}" if _MISSED[missed[0]] else "rename the file"
            cause = (
                f"PackingSolver would ignore the column {quoted(heading)}; to have it read, {hint}"
            )
            raise source.error(top.line, cause)
    if unknown:
        source.notify(f"columns not used: {', '.join(map(quoted, unknown[:20]))}", top.line)
    for record in rows:
        if any(record.row.cells[len(top.cells) :]):
            raise source.error(record.row.line, "more cells than headings")
    if rows and is_total(rows[-1].row):
        source.notify("the last row is a total, so not used", rows.pop().row.line)
    if not rows:
        raise source.error(top.line, "no rows follow the headings")
    return rows
