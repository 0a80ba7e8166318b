"""What the kinds of workbook share: cells as text, merged cells, and the limits."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from ....errors import InputError
from ....exact import decimal, exact
from ....grid import MOST_COLUMNS, Row

MOST_ROWS = 2**20  # Excel's own limit
MOST_CELLS = 2 * 10**7

Texts = list[list[str]]
Merged = tuple[int, int, int]  # a column, and its first and last row, from 0


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[Row]


def cell_text(value: Any) -> str:
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; the rest is noise from binary arithmetic.
        digits = decimal(exact(f"{value:.15g}", "a cell"))
        # A fourth decimal keeps 1.125 from being taken for a thousand and more.
        return f"{digits}0" if len(digits.partition(".")[2]) == 3 else digits
    return "" if value is None else str(value).replace("\r\n", "\n").replace("\r", "\n").strip()


def check_size(rows: int, columns: int, cells: int = 0) -> None:
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise InputError(f"it has more {what} than the limit of {most}")


def _fill_merged(texts: Texts, merged: Iterable[Merged]) -> None:
    """A merged cell holds for all its rows."""
    filled = 0
    for index, top, last in merged:
        if 0 <= top < len(texts) and index < len(texts[top]):
            below = texts[top + 1 : last + 1]
            if (filled := filled + len(below)) > len(texts) * MOST_COLUMNS:
                raise InputError("its merged cells overlap")
            for row in filter(any, below):
                row += [""] * (index + 1 - len(row))
                row[index] = texts[top][index]


def grid_of(texts: Texts, merged: Iterable[Merged], hidden: Collection[int]) -> list[Row]:
    """`hidden` has the numbers of rows, from 1."""
    for cells in texts:
        while cells and not cells[-1]:
            cells.pop()
    width = max(map(len, texts), default=0)  # a column may have no heading
    check_size(len(texts), width, width * sum(map(bool, texts)))
    _fill_merged(texts, merged)
    return [
        Row(
            number,
            cells + [""] * (width - len(cells)),
            number > 1 and not texts[number - 2],
            state="hidden" if number in hidden else "",
        )
        for number, cells in enumerate(texts, 1)
        if any(cells)
    ]
