"""A quote as text, as CSV and on paper."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import groupby

from ..exact import decimal
from ..model.job import Prices
from ..model.solution import Solution
from ..quoting import printable
from .csv_parts import as_text
from .paper.columns import Area, Cell, Entry, fill, heading
from .paper.page import MARGIN, Draw, Page, Spell, Text, clipped, paper_size
from .quotes import Quote, QuoteLine, cents, money, quote_of, total_in_words
from .terminal import table
from .wording import Style, unplaced_lines

_HEADINGS = ["Material", "Item", ">Quantity", ">Price", ">Amount"]
_SIZE, _LEADING, _TOP, _WIDTH = 10.0, 14.0, 64.0, 100


def _quote(solution: Solution, style: Style) -> Quote:
    return quote_of(solution, style.job.prices if style.job else Prices())


def _cells(line: QuoteLine) -> list[str]:
    quantity = f"{money(line.quantity)} {line.unit}" if line.unit else decimal(cents(line.quantity))
    text = f"tape {line.text}" if line.kind == "tape" and line.text != "tape" else line.text
    return [text, quantity, money(line.price), money(line.amount) or "no price"]


def _closing(solution: Solution, found: Quote) -> Iterator[str]:
    yield f"Total: {total_in_words(found) or 'nothing has a price'}"
    yield from unplaced_lines(solution)


def table_of(found: Quote) -> list[list[str]]:
    return [
        ["" if number else material, *_cells(line)]
        for material, lines in groupby(found.lines, lambda line: line.material)
        for number, line in enumerate(lines)
    ]


def render_text(solution: Solution, style: Style) -> bytes:
    found = _quote(solution, style)
    lines = [*table(_HEADINGS, table_of(found), _WIDTH), "", *_closing(solution, found)]
    return "".join(f"{line}\n" for line in lines).encode()


def render_csv(solution: Solution, style: Style) -> bytes:
    found, out = _quote(solution, style), io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["material", "kind", "item", "quantity", "unit", "price", "amount"])
    for material, kind, text, quantity, unit, price, amount in found.lines:
        numbers = decimal(quantity), unit, "" if price is None else decimal(price), money(amount)
        writer.writerow([as_text(material), kind, as_text(text), *numbers])
    total = money(found.total) if found.unpriced < len(found.lines) else ""
    writer.writerow(
        ["", "total", "of the lines with a price" if found.unpriced else "", "", "", "", total]
    )
    return out.getvalue().encode("utf-8-sig")


def _row(cells: list[str], room: float) -> list[Cell]:
    figures = (Cell(room - 80 * (2 - n), text, True) for n, text in enumerate(cells[1:]))
    # The empty cell ends the text before the figures begin.
    return [Cell(12, cells[0]), Cell(room - 230, ""), *figures]


def render_paper(solution: Solution, style: Style, draw: Draw) -> bytes:
    found, name = _quote(solution, style), printable(style.job.name) if style.job else ""
    height, width = paper_size(solution.problem.unit)
    room, closing = width - 2 * MARGIN, list(_closing(solution, found))

    def pages(spelled: Spell) -> Iterable[Page]:
        entries = [Entry(_row(["", *(text[1:] for text in _HEADINGS[2:])], room), True)]
        for material, lines in groupby(found.lines, lambda line: line.material):
            rows = (Entry(_row(list(map(spelled, _cells(line))), room)) for line in lines)
            entries += [heading(spelled(material) or "Stock"), *rows, Entry([])]
        entries += [Entry([Cell(0, spelled(line))]) for line in closing]
        title = clipped(f"Quote: {spelled(name)}" if name else "Quote", 18, room)
        area = Area(MARGIN, _TOP, 1, int((height - _TOP - MARGIN) / _LEADING), room)
        while entries:
            texts, entries = fill(area, entries, _SIZE, _LEADING)
            yield Page(width, height, [Text(MARGIN, MARGIN + 12, title, 18, bold=True), *texts])

    return draw(
        pages, {name, *closing, *(text for line in found.lines for text in line[:3])}, style
    )
