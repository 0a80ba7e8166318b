"""A beam saw's PTX file, as a job to plan afresh: its parts, boards and materials.

Each line is a record: its name, its job's number, and then fields in a fixed order. The patterns
and cuts that the file may hold are not read.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..exact import Number, decimal, exact
from ..model import Item, Problem, Stock, name_key
from ..model.job import Job, Remark
from ..quoting import quoted
from .source import Parsed, Source

_FIELDS = {
    "HEADER": "VERSION TITLE UNITS",
    "JOBS": "JOB_INDEX NAME",
    "PARTS_REQ": "JOB_INDEX PART_INDEX CODE MAT_INDEX LENGTH WIDTH QTY_REQ QTY_OVER "
    "QTY_UNDER GRAIN",
    "PARTS_INF": "JOB_INDEX PART_INDEX DESC LABEL_QTY FIN_LENGTH FIN_WIDTH ORDER EDGE1 EDGE2 EDGE3 "
    "EDGE4 EDG_PG1 EDG_PG2 EDG_PG3 EDG_PG4 FACE_LAM BACK_LAM CORE_MAT PALLET DRAWING PRODUCT",
    "BOARDS": "JOB_INDEX BRD_INDEX CODE MAT_INDEX LENGTH WIDTH QTY_STOCK QTY_USED COST STK_FLAG "
    "INFORMATION MAT_PARAM GRAIN TYPE BIN SUPPLIER",
    "MATERIALS": "JOB_INDEX MAT_INDEX CODE DESC THICK BOOK KERF_RIP KERF_XCT TRIM_FRIP TRIM_VRIP "
    "TRIM_FXCT TRIM_VXCT TRIM_HEAD TRIM_FRCT TRIM_VRCT RULE1 RULE2 RULE3 RULE4 MAT_PARAM GRAIN",
}
_UNREAD = ("NOTES", "OFFCUTS", "PATTERNS", "CUTS", "PARTS_UDI", "PARTS_DST", "PTN_UDI", "VECTORS")
_TRIMS = ("TRIM_FXCT", "TRIM_VXCT", "TRIM_FRIP", "TRIM_VRIP")  # left, right, bottom, top
_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{0,9})?|\.[0-9]{1,9}")
_OFFCUT_NUMBER = re.compile(r"(?:offcut )?([0-9]{1,15})")
_UNLIMITED = 99999  # as saws' programs write it
_FREE, _ALONG, _ACROSS = range(3)  # GRAIN


class _Record:
    def __init__(self, source: Source, line: int, name: str, cells: list[str]) -> None:
        self.source, self.line, self.name = source, line, name
        self.cells = defaultdict(str, zip(_FIELDS[name].split(), cells, strict=False))

    def error(self, cause: str) -> InputError:
        return self.source.error(self.line, f"{self.name}: {cause}")

    def number(self, field: str) -> Number | None:
        if text := self.cells[field]:
            if not _NUMBER.fullmatch(text):
                raise self.error(f"{field} must be a number from 0, not {quoted(text)}")
            return exact(text, field)
        return None

    def whole(self, field: str, most: int | None = None) -> int | None:
        number = self.number(field)
        if number is None or (isinstance(number, int) and (most is None or number <= most)):
            return number
        what = "a whole number" if most is None else f"from 0 to {most}"
        raise self.error(f"{field} must be {what}, not {quoted(self.cells[field])}")

    def required(self, field: str, is_whole: bool = True) -> Any:
        if (number := self.whole(field) if is_whole else self.number(field)) is None:
            raise self.error(f"{field} is missing")
        return number

    def make(self, kind: Any, *arguments: Any, **named: Any) -> Any:
        size = [self.required(field, False) for field in ("LENGTH", "WIDTH")]
        if not all(size):
            raise self.error("LENGTH and WIDTH must be above 0")
        try:
            return kind(*size, *arguments, **named)
        except InputError as error:
            raise self.error(str(error)) from None


def _records(source: Source) -> Iterator[_Record]:
    for line, text in enumerate(source.lines, 1):
        if not (name := text.partition(",")[0].strip().strip('"').upper()) and not text.strip(
            ", \t"
        ):
            continue
        if name in _UNREAD:
            continue
        if name not in _FIELDS:
            raise source.error(line, f"{quoted(name)} is not the name of a PTX record")
        try:
            # Spaces may follow a closing quote, which the strict dialect alone would refuse.
            tidy = re.sub(r'" +(?=,|$)', '"', text)
            cells = next(csv.reader([tidy], skipinitialspace=True, strict=True))
        except csv.Error:
            raise source.error(line, f"{name}: its quotes do not pair up") from None
        yield _Record(source, line, name, [cell.strip() for cell in cells[1:]])


def _by_index(records: list[_Record], name: str, field: str) -> dict[int, _Record]:
    found: dict[int, _Record] = {}
    for record in (record for record in records if record.name == name):
        if (index := record.required(field)) in found:
            raise record.error(f"{field} {index} is also on line {found[index].line}")
        found[index] = record
    return found


class _Materials:
    def __init__(self, records: dict[int, _Record]) -> None:
        self.records = records
        self.names: dict[int, str] = {}
        taken: set[str] = set()
        for index, record in records.items():
            name = record.cells["DESC"] or record.cells["CODE"] or f"material {index}"
            while name_key(name) in taken:  # they would be cut from each other's boards
                name = f"{name} ({index})"
            self.names[index] = name
            taken.add(name_key(name))

    def of(self, record: _Record) -> tuple[_Record, dict[str, Any]]:
        """The material's record, and its arguments for an item or for stock."""
        if (index := record.required("MAT_INDEX")) not in self.records:
            raise record.error(f"there is no MATERIALS record {index}")
        own = self.records[index]
        return own, {"material": self.names[index], "thickness": own.number("THICK") or None}

    @property
    def codes(self) -> dict[str, str]:
        codes = {self.names[index]: record.cells["CODE"] for index, record in self.records.items()}
        return {name: code for name, code in codes.items() if code}


def _rules(material: _Record) -> dict[str, Any]:
    """A blank keeps the saw's own setting, which the options then stand for."""
    kerfs = [k for field in ("KERF_RIP", "KERF_XCT") if (k := material.number(field)) is not None]
    trims, grain = [material.number(field) for field in _TRIMS], material.whole("GRAIN", _ACROSS)
    return {
        "kerf": max(kerfs, default=None),
        "trim": None if trims == [None] * 4 else [side or 0 for side in trims],
        "grain": None if grain is None else grain != _FREE,
    }


def _board(record: _Record, materials: _Materials) -> Stock:
    material, named = materials.of(record)
    count, is_offcut = record.whole("QTY_STOCK"), record.whole("TYPE") == 1
    numbers = (_OFFCUT_NUMBER.fullmatch(record.cells[f]) for f in ("INFORMATION", "SUPPLIER"))
    number = next((int(match[1]) for match in numbers if match and is_offcut), None)
    if count is None or count >= _UNLIMITED:
        count = 1 if is_offcut else None
    board: Stock = record.make(
        Stock, count, **named, **_rules(material), offcut=is_offcut, id=number
    )
    return board


def _part(record: _Record, details: _Record | None, materials: _Materials) -> tuple[Item, Remark]:
    grain, said = record.whole("GRAIN", _ACROSS), details.cells if details else defaultdict(str)
    item = record.make(
        Item,
        record.required("QTY_REQ"),
        rotate=None if grain is None else grain == _FREE,
        turned=grain == _ACROSS,
        name=record.cells["CODE"],
        edges=[said[f"EDGE{side}"] for side in range(1, 5)],
        **materials.of(record)[1],
    )
    return item, Remark(said["PRODUCT"], said["DESC"], is_raw=True)


def _note_rules(source: Source, materials: _Materials) -> None:
    records = materials.records.values()
    for record in records:
        rip, cross = record.number("KERF_RIP"), record.number("KERF_XCT")
        if rip is not None and cross is not None and rip != cross:
            wider = decimal(max(rip, cross))
            source.notify(f"its two kerfs differ, so all cuts get the wider, {wider}", record.line)
    if any(record.number(f) for record in records for f in ("TRIM_HEAD", "TRIM_FRCT", "TRIM_VRCT")):
        source.notify("the trims of head cuts and recuts are not applied, only those of the edges")


def parse(source: Source) -> Parsed:
    every = list(_records(source))
    header = next((record for record in every if record.name == "HEADER"), None)
    unit = "in" if header and header.whole("UNITS", 1) else "mm"
    numbered = [
        (record.required("JOB_INDEX"), record) for record in every if record.name != "HEADER"
    ]
    if not (jobs := sorted({job for job, record in numbered if record.name == "PARTS_REQ"})):
        raise source.error(None, "it has no PARTS_REQ record, and so no parts")
    chosen = jobs[source.choose_instance(len(jobs), "jobs")]
    records = [record for job, record in numbered if job == chosen]
    materials = _Materials(_by_index(records, "MATERIALS", "MAT_INDEX"))
    details, parts = (_by_index(records, name, "PART_INDEX") for name in ("PARTS_INF", "PARTS_REQ"))
    rows = [_part(record, details.get(index), materials) for index, record in parts.items()]
    stock = [_board(one, materials) for one in _by_index(records, "BOARDS", "BRD_INDEX").values()]
    _note_rules(source, materials)
    try:
        problem = Problem([item for item, _ in rows], stock, kind="bpp", unit=unit)
    except InputError as error:
        raise source.error(None, str(error)) from None
    name = next((record.cells["NAME"] for record in records if record.name == "JOBS"), "")
    job = Job(problem, name, dict(enumerate(remark for _, remark in rows)), codes=materials.codes)
    return Parsed(problem, True, len(jobs), remarks=job.remarks, stored=job)
