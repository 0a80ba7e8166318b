"""The text of a cell as the value that its column asks for, and slips that name their cell."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from ... import limits
from ...errors import InputError
from ...exact import Number, decimal
from ...model.values import amount_of, length_of, whole_of
from ...quoting import quoted
from ...readers.lengths import MILLIMETRES, Length, parse_length
from ..fields import Fields
from ..numbers import spelled

_T = TypeVar("_T")
_MOST_SLIPS = 200
_LONGEST_TEXT = 65536


def fix(label: str, table: str, values: Fields, rows: Iterable[int] = ()) -> Fields:
    """A button that sets these values: in the rules, in rows of a table, or else in a new row."""
    return {"label": label, "table": table, "rows": list(rows), "values": values}


class Slip(NamedTuple):
    """An error or a doubt. The page words its place."""

    text: str
    table: str = ""
    row: int | None = None
    field: str = ""
    fixes: Sequence[Fields] = ()


class Slips(InputError):
    def __init__(self, *slips: Slip) -> None:
        super().__init__(slips[0].text)
        self.slips = slips


class Notation(NamedTuple):
    unit: str
    mark: str | None  # the decimal mark, if it is known


def written(value: Number | None, unit: str = "") -> str:
    """1.125 gets another 0, so that no decimal mark can make thousands of it."""
    text = spelled(value, unit)
    return f"{text}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text


class Cells:
    """One row of a table, or the rules. An empty cell gives None."""

    def __init__(self, values: Fields, table: str, row: int | None, notation: Notation) -> None:
        self.values, self.table, self.row, self.notation = values, table, row, notation

    def slip(self, field: str, text: str, *fixes: Fields) -> Slips:
        return Slips(Slip(text, self.table, self.row, field, fixes))

    @contextmanager
    def at(self, field: str) -> Iterator[None]:
        try:
            yield
        except Slips:
            raise
        except InputError as error:
            raise self.slip(field, str(error)) from None

    def text(self, field: str) -> str:
        value = self.values.get(field) or ""
        if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
            raise self.slip(field, f"it must be text of at most {_LONGEST_TEXT} characters")
        return (value if value.isascii() else value.encode(errors="replace").decode()).strip()

    def flag(self, field: str) -> bool:
        return bool(self.values.get(field))

    def choice(self, field: str, choices: dict[str, _T]) -> _T:
        """The first is that of an empty cell."""
        if (text := self.text(field)) and text not in choices:
            raise self.slip(field, f"{quoted(text)} is not one of the choices")
        return choices[text] if text else next(iter(choices.values()))

    def _rewriting(self, field: str, text: str, length: Length) -> Fields:
        """Of this cell alone, in a way that leaves no doubt."""
        plain = f"{written(length.value)} {length.unit}".strip()
        values = {field: self.text(field).replace(text, plain)}
        rows = [] if self.row is None else [self.row]
        return fix(f"It is {decimal(length.value)}", self.table, values, rows)

    def _parsed(self, field: str, text: str) -> Length:
        mark = self.notation.mark or ("." if self.notation.unit in ("in", "ft") else None)
        if mark or not ("." in text or "," in text):
            return parse_length(text, mark)
        by_point, by_comma = parse_length(text, "."), parse_length(text, ",")
        if by_point == by_comma or by_point.unit == "in":
            return by_point
        fixes = [self._rewriting(field, text, reading) for reading in (by_point, by_comma)]
        raise self.slip(field, f"the mark in {quoted(text)} may part decimals or thousands", *fixes)

    def length_in(self, field: str, text: str, positive: bool = False) -> Number:
        with self.at(field):
            length = self._parsed(field, text.strip())
            if length.unit and self.notation.unit not in MILLIMETRES:
                raise InputError(f"{quoted(text)} has a unit, but the job has none")
            return length_of(length.in_unit(self.notation.unit), "it", positive)

    def length(self, field: str, positive: bool = False) -> Number | None:
        text = self.text(field)
        return self.length_in(field, text, positive) if text else None

    def side(self, field: str) -> Number:
        if (found := self.length(field, positive=True)) is None:
            raise self.slip(field, "it is missing")
        return found

    def four_lengths(self, field: str) -> tuple[Number, ...] | None:
        """One for all sides, or four."""
        if not (text := self.text(field)):
            return None
        sides = re.split("[:;]" if re.search("[:;]", text) or text.count(",") < 2 else ",", text)
        if len(sides) not in (1, 4):
            raise self.slip(field, "expected one length, or four with colons between them")
        return tuple(self.length_in(field, side) for side in sides) * (4 // len(sides))

    def size(self, field: str) -> tuple[Number, Number] | None:
        """Such as 300x100. One length alone is for bars."""
        if not (text := self.text(field)):
            return None
        first, *others = re.split("[xX×*]", text)
        if len(others) > 1:
            raise self.slip(field, "expected a length and a width, such as 300x100")
        return self.length_in(field, first), self.length_in(field, [*others, "0"][0])

    def amount(self, field: str, most: int = limits.MAX_PROFIT) -> Number | None:
        if not (text := self.text(field)):
            return None
        with self.at(field):
            value, unit = self._parsed(field, text)
            if unit:
                raise InputError(f"{quoted(text)} is a length, where a plain number should be")
            return amount_of(value, "it", most)

    def whole(self, field: str, most: int = limits.MAX_COUNT) -> int | None:
        if (value := self.amount(field, most)) is None:
            return None
        with self.at(field):
            return whole_of(value, "it", most)


def each(rows: Iterable[Cells], make: Callable[[Cells], _T]) -> list[_T]:
    """Goes on after a slip, so that all can be mended at once."""
    made: list[_T] = []
    slips: list[Slip] = []
    for cells in rows:
        try:
            with cells.at(""):
                made.append(make(cells))
        except Slips as found:
            if len(slips := [*slips, *found.slips]) >= _MOST_SLIPS:
                break
    if slips:
        raise Slips(*slips)
    return made


def all_of(*makers: Callable[[], Any]) -> list[Any]:
    """What each makes. It goes on after a slip, as `each` does."""
    made, slips = [], list[Slip]()
    for make in makers:
        try:
            made.append(make())
        except Slips as found:
            slips += found.slips
    if slips:
        raise Slips(*slips)
    return made
