"""Text as a grid: which way of parting its lines into cells makes the best tables."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import accumulate, islice
from typing import NamedTuple

from ...errors import InputError
from ...grid import MOST_COLUMNS, Row
from ...quoting import quoted
from ..patterns import lazy
from ..source import Source
from .cells import cell_of, has_type, is_numeric
from .formats.delimited import SEPARATORS, delimited_rows
from .given import Given
from .headings import AXES, meaning_of, sizes_named
from .tables import Table, split

_ROWS_TRIED, _ROWS_TRIED_IN_DOCUMENTS, _ROWS_SCORED = 150, 3000, 30
TABLE_RULE = lazy(r"^[ >]*(?:[|+][ :=-]*[-=]|:?-+:? *\|)[ |:=+-]*$|│", re.M)
_BARE_NUMBERS = lazy(r"\s*[\d.]+ +[\d.]+ +[\d.][\d. \n]*")  # at least three in the first line
_A_LENGTH = lazy(r"[^,;\t|]*(?:,\d+[^,;\t|]*)?")  # and not several cells run together
_NAMED_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


class Dialect(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    tried: int = _ROWS_TRIED  # rows, to choose among dialects
    may_shift: bool = False  # an empty cell leaves no trace


class Score(NamedTuple):
    headed: int  # rows with sizes where their headings say
    known: int  # headings
    plain: int  # rows with sizes under unknown headings, and lines that are parts


def _is_length(text: str) -> bool:
    return is_numeric(text) and bool(_A_LENGTH.fullmatch(text[:80]))


def _score_of(table: Table, given: Given, has_bars: bool) -> Score:
    names, rows = table.names(given), table.rows[:_ROWS_SCORED]
    if table.of_lines:
        return Score(0, 0, len(rows))
    width = max(len(names), len(table.headings)) or len(rows[0].cells)
    rows = [
        row for row in rows if not any(map(is_numeric, row.cells[width:])) or not table.headings
    ]
    known = sum(bool(meaning_of(name).roles) for name in names)
    if named := sizes_named(names):
        spanning: Iterator[str] = accumulate(names, lambda last, name: name or last)
        sides = [n for n, name in enumerate(spanning) if meaning_of(name).role in (*AXES, "size")]
        sized = sum(
            sum(_is_length(row.cell(n)) for n in sides) >= (1 if has_bars else named)
            or any(has_type(cell, "size") for cell in row.cells)
            or any(cell_of(row.cell(n)).lengths[1:] for n in sides)
            for row in rows
        )
        return Score(sized, known + 1, 0)
    sized = sum(
        len(row.cells) == width > 1
        and (
            sum(has_type(cell, "number", "length") for cell in row.cells) > 1
            or any(has_type(cell, "size") for cell in row.cells)
            or (known > 1 and any(has_type(cell, "phrase", "length") for cell in row.cells))
        )
        for row in rows
    )
    return Score(0, 0, sized + known if sized and table.headings else sized)


def _score(source: Source, dialect: Dialect, given: Given) -> Score:
    rows: list[Row] = []
    with suppress(InputError):  # it is raised in earnest if this dialect is chosen
        rows.extend(islice(dialect.rows(), dialect.tried))
    rows = [row for row in rows if not any(row.cells[MOST_COLUMNS:])]
    tables = split(source, rows, given, strict=False).tables
    is_document = dialect.tried == _ROWS_TRIED_IN_DOCUMENTS
    scores = [
        _score_of(t, given, source.read_options.cuts_bars)
        for t in tables
        if is_document or not t.of_lines
    ]
    known = next((score.known for score in scores if score.known), 0)
    return Score(sum(s.headed for s in scores), known, sum(s.plain for s in scores))


def _document(source: Source, has_tables: bool) -> Dialect:
    from .formats.markdown import document_rows

    return Dialect(partial(document_rows, source, has_tables), tried=_ROWS_TRIED_IN_DOCUMENTS)


def _has_drawn_table(source: Source) -> bool:
    return ("|" in source.text or "│" in source.text) and bool(TABLE_RULE.search(source.text))


def _separated(source: Source) -> Iterator[Dialect]:
    if declared := re.match(r'\s*"?sep=([,;\t| ])', source.text[:100], re.I):
        yield Dialect(partial(delimited_rows, source, declared[1]), declared[1])
        return
    if is_drawn := _has_drawn_table(source):
        yield _document(source, True)
    for separator in SEPARATORS.strip(" |" if is_drawn else " "):
        if separator in source.text:
            yield Dialect(partial(delimited_rows, source, separator), separator)
    if source.read_options.cuts_bars and "," not in (source.read_options.columns or ""):
        yield Dialect(partial(delimited_rows, source, "\t"), "\t")  # one column of lengths


def _aligned(source: Source) -> Iterator[Dialect]:
    if "  " in source.text or "\t" in source.text:
        from .formats.aligned import aligned_rows, spaced_rows

        yield Dialect(partial(aligned_rows, source))
        yield Dialect(partial(spaced_rows, source), may_shift=True)


def _worded(source: Source) -> Iterator[Dialect]:
    if _has_drawn_table(source):
        return
    yield _document(source, False)
    yield Dialect(partial(delimited_rows, source, " "), " ", may_shift="  " in source.text)


def _named_dialect(source: Source, name: str) -> Dialect:
    from .formats.aligned import aligned_rows

    if separator := _NAMED_SEPARATORS.get(name) or (name in SEPARATORS and name[:1]):
        return Dialect(partial(delimited_rows, source, separator), separator)
    if name == "aligned":
        return Dialect(partial(aligned_rows, source))
    if name == "text":
        return _document(source, _has_drawn_table(source))
    known = ", ".join([*_NAMED_SEPARATORS, "aligned or text"])
    raise InputError(f"--separator must be {known}, not {quoted(name)}")


def best_dialect(source: Source, given: Given) -> Dialect:
    """Any line can be parted at spaces, so that is tried only if nothing else gives a table."""
    if source.read_options.separator:
        return _named_dialect(source, source.read_options.separator)
    if _BARE_NUMBERS.fullmatch(source.text[:10000]):
        return Dialect(partial(delimited_rows, source, " "), " ")
    scored: list[tuple[Score, Dialect]] = []
    for family in (_separated, _aligned, _worded):
        if not any(score.headed for score, _ in scored):
            scored += [(_score(source, dialect, given), dialect) for dialect in family(source)]
    most_lines = max((s.plain for s, d in scored if d.tried == _ROWS_TRIED_IN_DOCUMENTS), default=0)

    has_only_pauses = not re.search(r",\S", source.text[:10000])  # its commas are those of prose

    def standing(pair: tuple[Score, Dialect]) -> tuple[int, int, int, int]:
        (headed, known, plain), dialect = pair
        if dialect.separator == " " and most_lines > headed:
            return 0, 0, 0, 0
        if dialect.separator == "," and has_only_pauses and most_lines >= plain > headed:
            plain = 0
        return headed, known if headed else 0, plain, known

    return max(scored, key=standing)[1]
