"""The tables of an OpenDocument file. A row or a cell there may stand for a million equal ones, so
the limits are checked before any is repeated."""

import io
from collections.abc import Iterator
from typing import Any

from odfdo import Document

from ....grid import Uncalculated
from .worksheets import Merged, Texts, Worksheet, cell_text, check_size, grid_of

_ROWS = "descendant::table:table-row"
_NUMBERS = ("float", "currency")


def _times(element: Any, what: str) -> int:
    return max(element.get_attribute_integer(f"table:number-{what}") or 1, 1)


def _text(cell: Any) -> str:
    kind, formula = (cell.get_attribute_string(n) for n in ("office:value-type", "table:formula"))
    shown = "\n".join(part.inner_text for part in cell.get_elements("text:p"))
    if formula and not (kind or cell.get_elements("text:p")):
        return Uncalculated(formula.removeprefix("of:"))
    # An error has the value 0.
    if kind in _NUMBERS and not shown.startswith(("#", "Err:")):
        return cell_text(float(cell.get_attribute_string("office:value")))
    return cell_text(cell.get_attribute_string("office:date-value") or shown)


def _cells(row: Any, number: int, merged: list[Merged]) -> list[str]:
    texts: list[str] = []
    index = 0
    for cell in row.children:
        times = _times(cell, "columns-repeated")
        if cell.tag == "table:table-cell" and (text := _text(cell)):
            check_size(0, index + times)
            texts += [""] * (index - len(texts)) + [text] * times
            if (spanned := _times(cell, "rows-spanned")) > 1:
                merged.append((index, number, number + spanned - 1))
        index += times
    return texts


def worksheets(data: bytes) -> Iterator[Worksheet]:
    document, total = Document(io.BytesIO(data)), 0
    for table in document.body.tables:
        texts: Texts = []
        merged: list[Merged] = []
        hidden: set[int] = set()
        number = 0
        for row in table.get_elements(_ROWS):
            cells, times = _cells(row, number, merged), _times(row, "rows-repeated")
            if cells:
                check_size(number + times, 0, total := total + times * len(cells))
                texts += [[] for _ in range(number - len(texts))]
                texts += [list(cells) for _ in range(times)]
                if row.get_attribute_string("table:visibility") in ("collapse", "filter"):
                    hidden.update(range(number + 1, number + times + 1))
            number += times
        is_hidden = not document.get_table_displayed(table)
        yield Worksheet(table.name or "", is_hidden, grid_of(texts, merged, hidden))
