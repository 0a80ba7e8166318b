"""A quote, or a list of what to buy, as text, as CSV and on paper."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ..exact import decimal
from ..model.job import Job, Prices
from ..model.quote import Quotation, Quote, QuoteLine
from ..model.solution import Solution
from ..quoting import printable
from .csv_parts import as_text
from .paper.columns import Area, Cell, Entry, fill, heading
from .paper.page import MARGIN, Draw, Page, Spell, Text, clipped, paper_size, stamped
from .purchases import purchases
from .quotes import current, money, of_order, total_in_words, unit_price
from .terminal import table
from .wording import Style, stamp, unplaced_lines

_HEADINGS = ["Material", "Item", ">Quantity", ">Price", ">Amount"]
_SIZE, _LEADING, _TOP, _WIDTH = 10.0, 14.0, 64.0, 100


class Bill(NamedTuple):
    title: str
    quote: Quote
    shares: tuple[tuple[str, Quote], ...]  # of its orders
    notes: list[str]


_MakeBill = Callable[[Solution, Style], Bill]


def as_given(found: Quotation, job: Job | None) -> str:
    if not (found.revision and job):
        return ""
    since = "; the job has been revised since" if found.revision != job.revisions[-1].number else ""
    return f"As given on {printable(found.time[:10])}, for revision {found.revision}{since}"


def _titled(what: str, name: str) -> str:
    return f"{what}: {printable(name)}" if name else what


def quote_bill(solution: Solution, style: Style) -> Bill:
    found = current(solution, style.job)
    notes = [*filter(None, [as_given(found, style.job)]), *map(printable, found.missing)]
    title = _titled("Quote", style.order or (style.job.name if style.job else ""))
    shares = found.orders if style.order is None else ()
    return Bill(title, of_order(found, style.order, solution.problem), shares, notes)


def purchase_bill(solution: Solution, style: Style) -> Bill:
    found = purchases(solution, style.job.prices if style.job else Prices())
    notes = list(unplaced_lines(solution))
    if not any(line.kind == "boards" for line in found.lines):
        notes.append("No boards or bars need to be bought")
    return Bill(_titled("To buy", style.job.name if style.job else ""), found, (), notes)


def _cells(line: QuoteLine) -> list[str]:
    quantity = f"{money(line.quantity)} {line.unit}" if line.unit else decimal(line.quantity)
    text = f"tape {line.text}" if line.kind == "tape" and line.text != "tape" else line.text
    return [printable(text), quantity, unit_price(line.price), money(line.amount) or "no price"]


def share_in_words(order: str, share: Quote) -> str:
    return f"{printable(order) or 'Without an order'}: {total_in_words(share) or 'no price'}"


def _closing(bill: Bill) -> Iterator[str]:
    yield f"Total: {total_in_words(bill.quote) or 'nothing has a price'}"
    yield from (f"Of that, {share_in_words(*share)}" for share in bill.shares)
    yield from bill.notes


def table_of(found: Quote) -> list[list[str]]:
    return [
        ["" if number else printable(material), *_cells(line)]
        for material, lines in groupby(found.lines, lambda line: line.material)
        for number, line in enumerate(lines)
    ]


def render_text(solution: Solution, style: Style, make: _MakeBill) -> bytes:
    bill = make(solution, style)
    lines = [*table(_HEADINGS, table_of(bill.quote), _WIDTH), "", *_closing(bill)]
    return "".join(f"{line}\n" for line in lines).encode()


def _total_row(found: Quote, is_short: bool) -> list[str]:
    total = money(found.total) if found.unpriced < len(found.lines) else ""
    limits = ["of the lines with a price"] if found.unpriced else []
    limits += ["without the parts that are not placed"] if is_short else []
    return ["", "total", ", ".join(limits), "", "", "", total]


def render_csv(solution: Solution, style: Style, make: _MakeBill) -> bytes:
    """The total is the last row. Only the rows with a quantity add up to it."""
    bill, out = make(solution, style), io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["material", "kind", "item", "quantity", "unit", "price", "amount"])
    for material, kind, text, quantity, unit, price, amount in bill.quote.lines:
        numbers = decimal(quantity), unit, "" if price is None else decimal(price), money(amount)
        writer.writerow([as_text(material), as_text(kind), as_text(text), *numbers])
    for order, share in bill.shares:
        writer.writerow(["", "order", as_text(order), "", "", "", money(share.total)])
    writer.writerows(["", "note", as_text(note), "", "", "", ""] for note in bill.notes)
    is_short = any(note.startswith("Not placed") for note in bill.notes)
    writer.writerow(_total_row(bill.quote, is_short))
    return out.getvalue().encode("utf-8-sig")


def _row(cells: list[str], room: float) -> list[Cell]:
    figures = (Cell(room - 80 * (2 - n), text, True) for n, text in enumerate(cells[1:]))
    # The empty cell ends the text before the figures begin.
    return [Cell(12, cells[0]), Cell(room - 230, ""), *figures]


def render_paper(solution: Solution, style: Style, make: _MakeBill, draw: Draw) -> bytes:
    bill, job = make(solution, style), style.job
    height, width = paper_size(solution.problem.unit)
    room, closing = width - 2 * MARGIN, list(_closing(bill))
    # A job's name may be that of all its orders, which is not for one customer to see.
    foot = stamp(job, is_named=style.order is None) if job and job.plan else ""

    def pages(spelled: Spell) -> Iterable[Page]:
        entries = [Entry(_row(["", *(text[1:] for text in _HEADINGS[2:])], room), True)]
        for material, lines in groupby(bill.quote.lines, lambda line: line.material):
            rows = (Entry(_row(list(map(spelled, _cells(line))), room)) for line in lines)
            entries += [heading(spelled(printable(material)) or "Stock"), *rows, Entry([])]
        entries += [Entry([Cell(0, spelled(line))]) for line in closing]
        title = Text(MARGIN, MARGIN + 12, clipped(spelled(bill.title), 18, room), 18, bold=True)
        area = Area(MARGIN, _TOP, 1, int((height - _TOP - MARGIN) / _LEADING), room)
        while entries:
            texts, entries = fill(area, entries, _SIZE, _LEADING)
            yield stamped(Page(width, height, [title, *texts]), spelled(foot))

    texts = (text for line in bill.quote.lines for text in line[:3])
    return draw(pages, {bill.title, foot, *closing, *texts}, style)
