"""The worksheets of an .xls file, as Excel wrote it up to 2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from .worksheets import Worksheet, cell_text, check_size, grid_of


def _text(cell: Any, book: Any) -> str:
    """A date or an error is stored as a number, but must not pass for one."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def worksheets(data: bytes) -> Iterator[Worksheet]:
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    cells = 0
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        check_size(sheet.nrows, 0, cells)
        texts = [[_text(cell, book) for cell in row] for row in sheet.get_rows()]
        merged = ((index, top, end - 1) for top, end, index, _ in sheet.merged_cells)
        hidden = {number + 1 for number, info in sheet.rowinfo_map.items() if info.hidden}
        yield Worksheet(sheet.name, bool(sheet.visibility), grid_of(texts, merged, hidden))
