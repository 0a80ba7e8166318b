"""The worksheets of an xlsx file, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...errors import InputError, needs_extra
from ...exact import decimal, exact, printable
from ..source import Source
from .grids import Row, Uncalculated

LARGEST_UNPACKED = 100 * 2**20
_MOST_COLUMNS = 200
_MOST_ROWS = 2**20  # Excel's own limit

# openpyxl's streaming reader passes these over, and its other one can be made to fill the memory.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+)(\d+):[A-Z]+(\d+)")
_ROW_TAG = re.compile(rb"<(?:\w+:)?row\s[^>]*?hidden=[\"'](?:1|true)[^>]*")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[Row]


def _text(value: Any) -> str:
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; the rest is noise from binary arithmetic.
        digits = decimal(exact(f"{value:.15g}", "a cell"))
        # A fourth decimal keeps 1.125 from being taken for a thousand and more.
        return digits + "0" * (len(digits.partition(".")[2]) == 3)
    text = "" if value is None else str(value)
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a file declares may be wrong
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > _MOST_ROWS:
            raise InputError(f"a worksheet has more rows than the limit of {_MOST_ROWS}")
        yield tuple(cells[:_MOST_COLUMNS])


def _mark_uncalculated(texts: list[list[str]], sheet: Any, formulas: Any, stale: bool) -> None:
    """Programs that cannot calculate store no value, or a 0 and a request to calculate."""
    pairs = [
        (row, index, cell, written)
        for row, cells, writtens in zip(texts, _cells(sheet), _cells(formulas), strict=True)
        for index, (cell, written) in enumerate(zip(cells, writtens, strict=True))
        if written.data_type == "f"
    ]
    stale = stale and not any(cell.value for _, _, cell, _ in pairs)
    for row, index, cell, written in pairs:
        if (cell.value is None and cell.data_type != "str") or (stale and cell.value == 0):
            row[index] = Uncalculated(written.value if isinstance(written.value, str) else "=")


def _fill_merged(texts: list[list[str]], xml: bytes) -> None:
    from openpyxl.utils import column_index_from_string

    filled = 0
    for letters, first, last in _MERGED.findall(xml):
        index, top = column_index_from_string(letters.decode()) - 1, int(first) - 1
        if 0 <= top < len(texts) and index < len(texts[top]):
            below = texts[top + 1 : int(last)]
            if (filled := filled + len(below)) > len(texts) * _MOST_COLUMNS:
                raise InputError("its merged cells overlap")
            for row in filter(any, below):
                row += [""] * (index + 1 - len(row))
                row[index] = texts[top][index]


def _rows(texts: list[list[str]], xml: bytes) -> list[Row]:
    tags = _ROW_TAG.findall(xml) if b"hidden=" in xml else []
    hidden = {int(n[1]) for tag in tags if (n := re.search(rb"\sr=[\"'](\d+)", tag))}
    width = max(map(len, texts), default=0)  # a column may have no heading
    return [
        Row(
            number,
            cells + [""] * (width - len(cells)),
            not any(texts[number - 2]),
            state="hidden" * (number in hidden),
        )
        for number, cells in enumerate(texts, 1)
        if any(cells)
    ]


def _read(data: bytes, archive: zipfile.ZipFile) -> Iterator[Worksheet]:
    # zipfile never unpacks more than an entry declares.
    if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
        raise InputError(f"it unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB")
    if "content.xml" in archive.namelist():
        raise InputError("an OpenDocument file; save it as .xlsx or CSV")
    with needs_extra("xlsx", "reading xlsx"):
        from openpyxl import load_workbook
    books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
    stale = any(_TO_BE_CALCULATED.search(archive.read(name)) for name in books)
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=calculated).worksheets
        for calculated in (True, False)
    )
    for sheet, written in zip(values, formulas, strict=True):
        xml = archive.read(sheet._worksheet_path)  # type: ignore[attr-defined]
        texts = [[_text(cell.value) for cell in cells] for cells in _cells(sheet)]
        if _FORMULA.search(xml):
            _mark_uncalculated(texts, sheet, written, stale)
        _fill_merged(texts, xml)
        yield Worksheet(sheet.title, sheet.sheet_state != "visible", _rows(texts, xml))


def worksheets(source: Source) -> list[Worksheet]:
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return list(_read(source.data, archive))
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    except Exception as error:  # a damaged file can fail in any layer of the library
        raise InputError(
            f"{source.name}: not a readable xlsx file: {printable(str(error))[:200]}"
        ) from None
