"""The worksheets of an xlsx file, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ...errors import InputError, needs_extra
from ...exact import decimal, exact, printable
from ..source import Source

LARGEST_UNPACKED = 100 * 2**20
_MOST_COLUMNS = 200
_MOST_ROWS = 2**20  # Excel's own limit

Rows = list[tuple[int, list[str]]]


def _text(value: Any) -> str:
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; the rest is noise from binary arithmetic.
        digits = decimal(exact(f"{value:.15g}", "a cell"))
        # A fourth decimal keeps 1.125 from being taken for a thousand and more.
        return digits + "0" * (len(digits.partition(".")[2]) == 3)
    return "" if value is None else str(value).strip()


def _cells(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # the size that a file declares may be wrong
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _MOST_ROWS:
            raise InputError(f"a worksheet has more rows than the limit of {_MOST_ROWS}")
        yield number, tuple(values[:_MOST_COLUMNS])


def _rows(values: Any, formulas: Any) -> Rows:
    """A formula that was never calculated stands as itself, so it cannot pass for an empty cell."""
    rows = []
    for (number, cells), (_, written) in zip(_cells(values), _cells(formulas), strict=True):
        texts = [_text(f if v is None else v) for v, f in zip(cells, written, strict=True)]
        if any(texts):
            rows.append((number, texts))
    return rows


def _read(data: bytes) -> list[Rows]:
    # zipfile never unpacks more than an entry declares.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(f"it unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB")
    with needs_extra("xlsx", "reading xlsx"):
        from openpyxl import load_workbook
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=calculated).worksheets
        for calculated in (True, False)
    )
    return [_rows(*pair) for pair in zip(values, formulas, strict=True)]


def worksheets(source: Source) -> list[Rows]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read(source.data)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    except Exception as error:  # a damaged file can fail in any layer of the library
        raise InputError(
            f"{source.name}: not a readable xlsx file: {printable(str(error))}"
        ) from None
