"""What a job comes to in money."""

from typing import NamedTuple

from ..exact import Number


class QuoteLine(NamedTuple):
    """`kind` is "boards", "offcuts", "credit", "tape", "cutting", "cuts" or "saw".

    `unit` is "" for pieces. `price` is that of one, and `amount` is the quantity times the price,
    rounded to hundredths. Both are None if no price is known.
    """

    material: str
    kind: str
    text: str
    quantity: Number
    unit: str
    price: Number | None
    amount: Number | None


class Quote(NamedTuple):
    """The price of a job, or of one of its orders. `total` adds up the lines with an amount."""

    lines: tuple[QuoteLine, ...]
    total: Number

    @property
    def unpriced(self) -> int:
        return sum(line.amount is None for line in self.lines)


class Quotation(NamedTuple):
    """All that a customer is told."""

    whole: Quote
    orders: tuple[tuple[str, Quote], ...]  # where there are several
    missing: tuple[str, ...]  # a sentence for each row of parts that the price leaves out
    revision: int = 0  # of the job when it was given; 0 until then
    time: str = ""
