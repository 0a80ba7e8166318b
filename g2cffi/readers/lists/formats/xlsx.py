"""The worksheets of an xlsx file."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from defusedxml.ElementTree import fromstring
from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string

from ....grid import Uncalculated
from .worksheets import Texts, Worksheet, cell_text, check_size, grid_of

# openpyxl's streaming reader passes these over, and its other one can be made to fill the memory.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+)(\d+):[A-Z]+(\d+)")
_ROW_TAG = re.compile(rb"<(?:\w+:)?row\s[^>]*?hidden=[\"'](?:1|true)[^>]*")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def _text(value: Any) -> str:
    if isinstance(value, str) and "_x" in value:
        value = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value)
        value = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return cell_text(value)


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a file declares may be wrong
    total = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        total += len(cells)
        check_size(number, 0, total)
        yield cells


def _mark_uncalculated(texts: Texts, sheet: Any, formulas: Any, stale: bool) -> None:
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


def _targets(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    found = {}
    for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        path = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))
        found[link.attrib["Id"]] = link.attrib["Type"].rpartition("/")[2], path.lstrip("/")
    return found


def _sheet_paths(archive: zipfile.ZipFile, book: str) -> dict[str, str]:
    targets = _targets(archive, book)
    return {
        sheet.attrib["name"]: targets[value][1]
        for sheet in fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        for name, value in sheet.attrib.items()
        if name.endswith("}id")
    }


def worksheets(data: bytes) -> Iterator[Worksheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    book = dict(_targets(archive, "").values())["officeDocument"]
    stale, paths = bool(_TO_BE_CALCULATED.search(archive.read(book))), _sheet_paths(archive, book)
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=calculated).worksheets
        for calculated in (True, False)
    )
    for sheet, written in zip(values, formulas, strict=True):
        xml = archive.read(paths[sheet.title])
        texts = [[_text(cell.value) for cell in cells] for cells in _cells(sheet)]
        if _FORMULA.search(xml):
            _mark_uncalculated(texts, sheet, written, stale)
        merged = (
            (column_index_from_string(letters.decode()) - 1, int(first) - 1, int(last) - 1)
            for letters, first, last in _MERGED.findall(xml)
        )
        tags = _ROW_TAG.findall(xml) if b"hidden=" in xml else []
        hidden = {int(n[1]) for tag in tags if (n := re.search(rb"\sr=[\"'](\d+)", tag))}
        yield Worksheet(sheet.title, sheet.sheet_state != "visible", grid_of(texts, merged, hidden))
