"""Which way of parting a text into cells makes the best table of it."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ..patterns import lazy
from ..source import Source
from .grids import SEPARATORS, Row, delimited_rows, is_numeric
from .headings import meaning_of, measure_of
from .sizes import is_size
from .tables import Document, Table, is_header, split

_ROWS_TRIED, _ROWS_TRIED_IN_DOCUMENTS, _ROWS_SCORED = 150, 3000, 30
_TABLE_RULE = lazy(r"^[ >]*(?:[|+][ :=-]*[-=]|:?-+:? *\|)[ |:=+-]*$|│", re.M)
_A_LENGTH = lazy(r"[~≈]? ?[\d¼-¾⅐-⅞.][\d¼-¾⅐-⅞ ./'\"″-]*(,\d+)? ?[^\W\d]{0,6}( \(.*\))?")


class Dialect(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    tried: int = _ROWS_TRIED  # rows, to choose among dialects
    may_shift: bool = False  # an empty cell leaves no trace


def _sized_rows(table: Table, of_bars: bool) -> int:
    sides = [n for n, h in enumerate(table.given or table.headings) if measure_of(h)]
    widest = max(len(table.given or ()), len(table.headings)) or None
    return sum(
        not (widest and table.headings and any(row.cells[widest:]))
        and (
            sum(bool(_A_LENGTH.fullmatch(row.cell(n)[:80])) for n in sides) >= 2 - of_bars
            or (bool(table.headings or sides) and any(map(is_size, row.cells)))
        )
        for row in table.rows[:_ROWS_SCORED]
    )


def _score(document: Document, of_bars: bool) -> tuple[int, int]:
    """The rows that have sizes where their headings say, and the headings that are known."""
    headed = [
        table for table in document.tables if table.given or is_header(table.headings, of_bars)
    ]
    known = sum(bool(meaning_of(h).roles) for table in headed[:1] for h in table.headings)
    rows = sum(_sized_rows(table, of_bars) for table in document.tables)
    others = (h for table in document.tables if _sized_rows(table, of_bars) for h in table.headings)
    return rows, known + len(headed[:1]) or sum(bool(meaning_of(h).roles) for h in others)


def _until_error(rows: Iterator[Row], most: int) -> Iterator[Row]:
    """The error is raised in earnest if this dialect is chosen."""
    try:
        yield from islice(rows, most)
    except InputError:
        return


def _separated(source: Source) -> Iterator[Dialect]:
    if declared := re.match(r'\s*"?sep=([,;\t| ])', source.text[:100], re.I):
        yield Dialect(partial(delimited_rows, source, declared[1]), declared[1])
        return
    if ("|" in source.text or "│" in source.text) and _TABLE_RULE.search(source.text):
        from .markdown import markdown_rows

        yield Dialect(partial(markdown_rows, source), tried=_ROWS_TRIED_IN_DOCUMENTS)
    for separator in SEPARATORS.strip(" "):
        if separator in source.text:
            yield Dialect(partial(delimited_rows, source, separator), separator)
    if source.wishes.cuts_bars and "," not in (source.wishes.columns or ""):
        yield Dialect(partial(delimited_rows, source, "\t"), "\t")  # one column of lengths


def _aligned(source: Source) -> Iterator[Dialect]:
    if "  " in source.text or "\t" in source.text:
        from .aligned import aligned_rows, spaced_rows

        yield Dialect(partial(aligned_rows, source))
        yield Dialect(partial(spaced_rows, source), may_shift=True)


def _single_spaced(source: Source) -> Iterator[Dialect]:
    yield Dialect(partial(delimited_rows, source, " "), " ", may_shift="  " in source.text)


def _check_no_shift(source: Source, document: Document) -> None:
    for table in document.tables:
        for row in (
            table.rows if table.given or is_header(table.headings, source.wishes.cuts_bars) else ()
        ):
            if len(row.cells) < len(table.headings) and sum(map(is_numeric, row.cells)) > 1:
                cause = "fewer cells than headings, and the spaces do not tell which is missing"
                raise source.error(row.line, cause)


def read_text(source: Source, given: list[str] | None) -> tuple[Document, str]:
    """The tables, and the separator if there is one. Any line can be parted at spaces, so that is
    tried only if nothing else gives a table."""
    scored: list[tuple[tuple[int, int], Dialect]] = []
    for family in (_separated, _aligned, _single_spaced):
        if not any(all(score) for score, _ in scored):
            for dialect in family(source):
                rows = _until_error(dialect.rows(), dialect.tried)
                document = split(source, rows, given, strict=False)
                scored.append((_score(document, source.wishes.cuts_bars), dialect))
    _, best = max(scored, key=lambda pair: (all(pair[0]), bool(pair[0][1]), pair[0]))
    document = split(source, best.rows(), given)
    if best.may_shift:
        _check_no_shift(source, document)
    return document, best.separator
