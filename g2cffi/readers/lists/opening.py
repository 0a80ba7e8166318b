"""A file as tables: which format it is, and for text, which way of parting it makes the best."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import accumulate, islice
from typing import NamedTuple

from ...errors import InputError, needs_extra
from ...findings import Option
from ...grid import Row
from ..patterns import lazy
from ..source import Source
from .cells import cell_of, has_type, is_numeric
from .formats.delimited import SEPARATORS, delimited_rows
from .given import Given
from .headings import AXES, meaning_of, sizes_named
from .tables import Document, Table, split
from .titles import title_of

_ROWS_TRIED, _ROWS_TRIED_IN_DOCUMENTS, _ROWS_SCORED = 150, 3000, 30
_TABLE_RULE = lazy(r"^[ >]*(?:[|+][ :=-]*[-=]|:?-+:? *\|)[ |:=+-]*$|│", re.M)
_PAGE = lazy(
    r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*"
    r"<(?:!doctype html|html|table|head|body|meta|div|h\d|title|style)\b",
    re.I | re.S,
)
_A_LENGTH = lazy(r"[^,;\t|]*(?:,\d+[^,;\t|]*)?")  # and not several cells run together


class Opened(NamedTuple):
    document: Document
    usual_mark: str | None = None  # the decimal mark that the kind of file implies
    instances: int = 1


class Dialect(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    tried: int = _ROWS_TRIED  # rows, to choose among dialects
    may_shift: bool = False  # an empty cell leaves no trace


class Score(NamedTuple):
    headed: int  # rows with sizes where their headings say
    known: int  # headings
    plain: int  # rows with sizes under unknown headings, and lines that are parts


def _names(table: Table, given: Given) -> list[str]:
    return list(given.in_order) if table.in_order else given.renamed(table.headings)


def _is_length(text: str) -> bool:
    return is_numeric(text) and bool(_A_LENGTH.fullmatch(text[:80]))


def _score_of(table: Table, given: Given, has_bars: bool) -> Score:
    names, rows = _names(table, given), table.rows[:_ROWS_SCORED]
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
    return ("|" in source.text or "│" in source.text) and bool(_TABLE_RULE.search(source.text))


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


def _best_dialect(source: Source, given: Given) -> Dialect:
    """Any line can be parted at spaces, so that is tried only if nothing else gives a table."""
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


def _text(source: Source, given: Given) -> Opened:
    dialect = _best_dialect(source, given)
    document = split(source, dialect.rows(), given)
    for table in document.tables if dialect.may_shift else ():
        for row in table.rows if sizes_named(_names(table, given)) else ():
            if len(row.cells) < len(table.headings) and sum(map(is_numeric, row.cells)) > 1:
                raise source.refusal("too few cells", row.line)
    return Opened(document, "." if dialect.separator == "," else None)


def _workbook(source: Source, given: Given, for_stock: bool) -> Opened:
    from .formats.workbooks import worksheets

    every = [(sheet, split(source, sheet.rows, given)) for sheet in worksheets(source)]
    least = 1 if source.read_options.cuts_bars else 2
    sheets = [
        (sheet, document)
        for sheet, document in every
        if any(sizes_named(_names(table, given)) >= least for table in document.tables)
    ] or [pair for pair in every if pair[1].tables]
    if not sheets:
        return Opened(Document())
    if source.read_options.instance and not for_stock:
        sheet, document = sheets[source.choose_instance(len(sheets), "")]
    else:
        sheet, document = min(
            sheets,
            key=lambda one: (one[0].hidden, (title_of(one[0].name).kind == "stock") != for_stock),
        )
        if others := {n: one.name for n, (one, _) in enumerate(sheets, 1) if one is not sheet}:
            choices = [] if for_stock else [(Option("instance", str(n)),) for n in others][:8]
            facts = {"count": len(sheets), "name": sheet.name, "others": list(others.values())}
            source.note("other worksheets", None, *choices, **facts)
    if hidden := [row.line for row in sheet.rows if row.state == "hidden"]:
        source.note("hidden rows", hidden[0], lines=hidden)
    return Opened(document, None, len(sheets))


def open_list(source: Source, given: Given, for_stock: bool = False) -> Opened:
    if source.is_workbook:
        return _workbook(source, given, for_stock)
    if source.is_json:
        from .formats.json_rows import json_rows

        return Opened(split(source, json_rows(source), given), ".")
    if (
        "<" in source.text[:2000]
        and _PAGE.match(source.text[:2000])
        and not ("<tr" not in source.text.lower() and _TABLE_RULE.search(source.text))
    ):
        with needs_extra("lists", "reading HTML"):
            from .formats.web_page import page_rows
        return Opened(split(source, page_rows(source), given))
    if source.text.lstrip().startswith("<?xml"):
        raise source.error(None, "XML is not read; save the table as CSV or .xlsx")
    return _text(source, given)
