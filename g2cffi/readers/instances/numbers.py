"""Lines of numbers, as the literature's text files have them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import InputError
from ...exact import Number, exact
from ...limits import MAX_ITEM_ROWS
from ...model import Item, Stock
from ...quoting import quoted
from ..source import Source

_NUMBER = re.compile(r"[-+]?[0-9]{1,40}(\.[0-9]{0,40})?")
WHAT = {
    "rows": "the number of item rows",
    "total": "the total number of items",
    "sheet": "the sheet's width and height",
}
_ALIASES = {"w": "width", "h": "height", "p": "profit", "value": "profit"}
_ALIASES |= dict.fromkeys(("c", "n", "d", "copies", "demand", "quantity", "qty"), "count")


class Lines:
    """The lines that are not blank, as numbers."""

    def __init__(self, source: Source, remarks: bool = False) -> None:
        self.source, self.remarks, self.line = source, remarks, 0
        self.rest = self.words()

    def words(self) -> Iterator[tuple[int, list[str]]]:
        lines = enumerate(self.source.lines, 1)
        return ((number, words) for number, line in lines if (words := line.split()))

    def take(self, count: int, what: str) -> list[Number]:
        self.line, words = next(self.rest, (self.line + 1, []))
        if not words:
            raise self.source.error(self.line, f"the file ends where {what} should be")
        while self.remarks and len(words) > count and not _NUMBER.fullmatch(words[count]):
            del words[count:]
        for word in words:
            if not _NUMBER.fullmatch(word):
                cause = (
                    "is out of range" if word.isascii() and word.isdigit() else "is not a number"
                )
                raise self.source.error(self.line, f"{quoted(word)} {cause}")
        if len(words) != count:
            found = "1 number" if len(words) == 1 else f"{len(words)} numbers"
            raise self.source.error(self.line, f"expected {what}, found {found}")
        return [int(word) if word.isdigit() else exact(word, what) for word in words]

    @contextmanager
    def at_line(self, whose: str = "") -> Iterator[None]:
        """Puts the line that was taken last in front of any InputError."""
        try:
            yield
        except InputError as error:
            raise self.source.error(self.line, f"{whose}{error}") from None

    def end_after(self, rows: int) -> None:
        if extra := next(self.rest, None):
            raise self.source.error(extra[0], f"more item rows than the {rows} announced")

    def take_rows(self) -> int:
        (rows,) = self.take(1, WHAT["rows"])
        if not isinstance(rows, int) or not 0 <= rows <= MAX_ITEM_ROWS:
            cause = f"must be a whole number up to the limit of {MAX_ITEM_ROWS}, not {rows}"
            raise self.source.error(self.line, f"{WHAT['rows']} {cause}")
        return rows

    def take_stock(self, height_first: bool = False) -> Stock:
        size = self.take(2, WHAT["sheet"])
        if self.source.read_options.kind == "spp" and size[not height_first] <= 0:
            size[not height_first] = size[height_first]  # a strip's height is ignored
        with self.at_line("the sheet's "):
            return Stock(*(reversed(size) if height_first else size))

    def take_items(self, rows: int, columns: list[str]) -> list[Item]:
        what = f"an item's {', '.join(columns[:-1])} and {columns[-1]}"
        items = []
        for _ in range(rows):
            values = dict(zip(columns, self.take(len(columns), what), strict=True))
            try:
                if values.get("profit", 0) <= -1:  # to some programs, -1 means the area
                    raise InputError(f"profit must not be negative, but is {values['profit']}")
                size = values["width"], values["height"]
                items.append(Item(*size, values.get("count", 1), values.get("profit")))
            except InputError as error:
                raise self.source.error(self.line, str(error)) from None
        return items


def column_names(text: str) -> list[str]:
    names = [_ALIASES.get(name, name) for name in text.lower().replace(",", " ").split()]
    named = [name for name in names if name != "-"]
    if len(set(named)) < len(named) or not (
        {"width", "height"} <= set(named) <= {"width", "height", "count", "profit"}
    ):
        raise InputError(
            f"--columns: expected width, height and perhaps count, profit or -, not {quoted(text)}"
        )
    return names
