"""CSV, TSV and xlsx as rows of text, with the header found beneath any title."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ...limits import MAX_ITEM_ROWS
from ..source import Source
from .headers import Header, header_from_option, read_header

SEPARATORS = ",;\t| "
_TITLE_ROWS = 40  # how far down the header may be


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Table(NamedTuple):
    header: Header
    top: Row | None  # the header's own row, if the file has one
    rows: list[Row]
    usual_mark: str | None  # the decimal mark that the kind of file implies


def delimited_rows(source: Source, separator: str) -> Iterator[Row]:
    """The rows that are not empty."""
    lines = (line + "\n" for line in source.lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would swallow the rows that follow.
            if any(cell.count("\n") and cell.count(separator) > 1 for cell in cells) and any(
                re.search(rf"\n.*\d\W*{re.escape(separator)}\W*\d", cell) for cell in cells
            ):
                raise source.error(line, "a quote is opened here and runs on over other rows")
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(line, f"not valid CSV: {error}") from None


def _starts_data(row: Row, header: Header) -> bool:
    return all(re.search(r"\d", row.cell(header.columns[role].index)) for role in header.axes)


def _find_table(source: Source, rows: Iterable[Row], mark: str | None) -> Table | None:
    rows = iter(rows)
    given = header_from_option(source.wishes.columns) if source.wishes.columns else None
    above = None
    for row in islice(rows, _TITLE_ROWS):
        header = given or read_header(row.cells[:200])
        if _starts_data(row, given) if given else len(header.axes) == 2:
            body = [row] * bool(given) + list(islice(rows, MAX_ITEM_ROWS + 1))
            if len(body) > MAX_ITEM_ROWS:
                raise source.error(body[-1].line, f"more rows than the limit of {MAX_ITEM_ROWS}")
            return Table(header, above if given else row, body, mark)
        above = row
    return None


def _delimited_table(source: Source) -> Table | None:
    declared = re.match(r'\s*"?sep=(.)', source.text[:100], re.I)
    for separator in declared[1] if declared and declared[1] in SEPARATORS else SEPARATORS:
        if not any(
            separator in line for line in islice(filter(None, source.lines), 2 * _TITLE_ROWS)
        ):
            continue
        rows = delimited_rows(source, separator)
        if table := _find_table(source, rows, "." if separator == "," else None):
            return table
    return None


def read_tables(source: Source) -> list[Table]:
    """One for a text file, and one for each worksheet that has a header."""
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source.name}: an old or encrypted Excel file; save it as .xlsx or CSV")
    if source.data.startswith(b"PK\3\4"):
        from .xlsx import worksheets

        found = [_find_table(source, map(Row._make, rows), None) for rows in worksheets(source)]
    else:
        found = [_delimited_table(source)]
    if not any(found):
        first = 1 if source.data.startswith(b"PK") else _first_line(source)
        raise source.error(
            first,
            "neither an instance file, which starts with numbers, nor a list with headings such as "
            "Length and Width; --columns names a list's columns",
        )
    return [table for table in found if table]


def _first_line(source: Source) -> int:
    return next((number for number, line in enumerate(source.lines, 1) if line.strip()), 1)
