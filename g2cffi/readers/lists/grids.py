"""A file as one grid: its worksheets and blocks one under the other, with the user's mends."""

import re
from collections.abc import Iterable
from itertools import islice

from ...errors import InputError, needs_extra
from ...findings import Option
from ...grid import MOST_COLUMNS, Grid, Row
from ...limits import MAX_ITEM_ROWS
from ...model import name_key
from ...quoting import quoted
from ..patterns import lazy
from ..source import Source
from .blocks import round_above, unfolded
from .dialects import TABLE_RULE, best_dialect
from .formats.worksheets import Worksheet
from .given import Given
from .headings import sizes_named
from .tables import split
from .titles import title_of
from .vocabulary import senses_in

_PAGE = lazy(
    r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*"
    r"<(?:!doctype html|html|table|head|body|meta|div|h\d|title|style)\b",
    re.I | re.S,
)
_MEND = lazy(r"(\d{1,11}):(\d{1,3})=(.*)", re.S)
_ROWS_TRIED = 3000  # of a worksheet, for a list
_MOST_OFFERED = 8


def _within_limits(source: Source, rows: Iterable[Row]) -> list[Row]:
    kept = list(islice(rows, MAX_ITEM_ROWS + 2))
    if len(kept) > MAX_ITEM_ROWS + 1:
        raise source.error(kept[-1].line, f"more rows than the limit of {MAX_ITEM_ROWS}")
    for row in [row for row in kept if len(row.cells) > MOST_COLUMNS]:
        if any(row.cells[MOST_COLUMNS:]):
            raise source.error(row.line, f"more columns than the limit of {MOST_COLUMNS}")
        del row.cells[MOST_COLUMNS:]
    return kept


def _with_lists(source: Source, sheets: list[Worksheet], given: Given) -> list[Worksheet]:
    least = 1 if source.read_options.cuts_bars else 2
    tables = [split(source, sheet.rows[:_ROWS_TRIED], given, False).tables for sheet in sheets]
    headed = [
        sheet
        for sheet, own in zip(sheets, tables, strict=True)
        if any(sizes_named(table.names(given)) >= least for table in own)
    ]
    return headed or [sheet for sheet, own in zip(sheets, tables, strict=True) if own]


def _named_sheets(source: Source, sheets: list[Worksheet]) -> list[Worksheet]:
    names = [sheet.name for sheet in sheets]
    for name in source.read_options.worksheets:
        if name_key(name) not in map(name_key, names):
            raise source.refusal("no such worksheet", None, name=name, names=names)
    wanted = set(map(name_key, source.read_options.worksheets))
    return [sheet for sheet in sheets if name_key(sheet.name) in wanted]


def _likeliest_sheet(source: Source, lists: list[Worksheet], for_stock: bool) -> Worksheet:
    def standing(sheet: Worksheet) -> tuple[bool, bool]:
        return sheet.hidden, (title_of(sheet.name).kind == "stock") != for_stock

    def holds_stock(sheet: Worksheet) -> bool:
        """A worksheet that is only called "Sheet" may hold anything."""
        return bool(senses_in(sheet.name) & {"stock", "stock_title"})

    first = min(lists, key=standing)
    others = [sheet for sheet in lists if sheet is not first]
    facts = {"count": len(lists), "name": first.name, "others": [one.name for one in others]}
    if others and (for_stock or all(map(holds_stock, others))):
        source.note("other worksheets", None, **facts)
    elif others:
        of_parts = [sheet for sheet in lists if sheet is first or not holds_stock(sheet)]
        choices = [tuple(Option("worksheet", sheet.name) for sheet in of_parts)]
        choices += [(Option("worksheet", sheet.name),) for sheet in others[:_MOST_OFFERED]]
        subject = ", ".join(sheet.name for sheet in others)
        source.guess("other worksheets", None, subject, *choices, **facts)
    return first


def _one_under_another(sheets: list[Worksheet]) -> list[Row]:
    """Each under its name as a title, since a worksheet is often named for its material."""
    if len(sheets) == 1:
        return sheets[0].rows
    step = round_above(max(sheet.rows[-1].line for sheet in sheets))
    rows = []
    for number, sheet in enumerate(sheets):
        rows.append(Row(number * step, [sheet.name], level=1))
        first, *others = (row._replace(line=row.line + number * step) for row in sheet.rows)
        rows += [first._replace(after_gap=True, opens=sum(map(bool, first.cells)) > 1), *others]
    return rows


def _workbook(source: Source, given: Given, for_stock: bool) -> Grid:
    from .formats.workbooks import worksheets

    sheets = [sheet for sheet in worksheets(source) if sheet.rows]
    lists = _with_lists(source, sheets, given)
    if source.read_options.worksheets:
        chosen = _named_sheets(source, sheets)
    elif not lists:
        return Grid(source.name, [])
    elif source.read_options.instance and not for_stock:
        chosen = [lists[source.choose_instance(len(lists), "")]]
    else:
        chosen = [_likeliest_sheet(source, lists, for_stock)]
    return Grid(
        source.name,
        _within_limits(source, _one_under_another(chosen)),
        worksheets=tuple(sheet.name for sheet in sheets),
        chosen=tuple(sheet.name for sheet in chosen),
        instances=max(len(lists), 1),
    )


def _is_page(text: str) -> bool:
    """Markdown may open with a tag."""
    if not ("<" in text[:2000] and _PAGE.match(text[:2000])):
        return False
    return "<tr" in text.lower() or not TABLE_RULE.search(text)


def _text(source: Source, given: Given) -> Grid:
    grid = Grid(source.name, [], source.encoding)
    if source.is_json:
        from .formats.json_rows import json_rows

        return grid._replace(rows=_within_limits(source, json_rows(source)), usual_mark=".")
    if _is_page(source.text):
        with needs_extra("lists", "reading HTML"):
            from .formats.web_page import page_rows
        return grid._replace(rows=_within_limits(source, page_rows(source)))
    if source.text.lstrip().startswith("<?xml"):
        raise source.error(None, "XML is not read; save the table as CSV or .xlsx")
    dialect = best_dialect(source, given)
    return grid._replace(
        rows=_within_limits(source, dialect.rows()),
        usual_mark="." if dialect.separator == "," else None,
        may_shift=dialect.may_shift,
    )


def _mends(source: Source, rows: dict[int, Row]) -> dict[tuple[int, int], str]:
    """A saved mend holds only where the cell is still as it was."""
    saved = source.read_options.saved
    kept = saved.cells if saved else ()
    mends = {
        (line, column): new
        for line, column, old, new in kept
        if line in rows and rows[line].cell(column - 1) == old
    }
    for text in source.read_options.cells:
        if not ((mend := _MEND.fullmatch(text)) and 0 < int(mend[2]) <= MOST_COLUMNS):
            cause = "expected LINE:COLUMN=TEXT, such as 5:2=560"
            raise InputError(f"--cell: {cause}, not {quoted(text)}")
        if int(mend[1]) not in rows:
            raise source.error(None, f"--cell: it has no line {int(mend[1])} with anything in it")
        mends[int(mend[1]), int(mend[2])] = mend[3].strip()
    return mends


def _mended(source: Source, grid: Grid) -> Grid:
    rows = {row.line: row for row in grid.rows}
    mended = []
    for (line, column), text in _mends(source, rows).items():
        cells = rows[line].cells + [""] * (column - len(rows[line].cells))
        mended.append((line, column, cells[column - 1], text))
        cells[column - 1] = text
        rows[line] = rows[line]._replace(cells=cells)
    kept = [row for row in rows.values() if any(row.cells)]
    return grid._replace(rows=kept, mended=tuple(mended))


def open_grid(source: Source, given: Given, for_stock: bool = False) -> Grid:
    grid = _workbook(source, given, for_stock) if source.is_workbook else _text(source, given)
    if source.read_options.worksheets and not grid.worksheets:
        raise source.error(None, "--worksheet is only for a workbook")
    if not given.in_order:
        grid = grid._replace(rows=unfolded(source, grid.rows, given))
    if source.read_options.cells or source.read_options.saved:
        grid = _mended(source, grid)
    return grid
