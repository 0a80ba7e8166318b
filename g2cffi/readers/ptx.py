"""A beam saw's PTX file, as a job to plan afresh: its parts, boards and materials.

Each line is a record: its name, its job's number, and then fields in a fixed order. The patterns
and cuts that the file may hold are not read.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..exact import Number, decimal, exact
from ..model import Item, Problem, Stock, name_key
from ..model.job import Job, Remark
from ..model.ptx_fields import EDGE_FIELDS, FIELDS
from ..quoting import quoted
from .source import Parsed, Source

_UNREAD = ("NOTES", "OFFCUTS", "PATTERNS", "CUTS", "PARTS_DST", "PTN_UDI", "VECTORS")
_TRIMS = ("TRIM_FXCT", "TRIM_VXCT", "TRIM_FRIP", "TRIM_VRIP")  # left, right, bottom, top
_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{0,9})?|\.[0-9]{1,9}")
_OFFCUT_NUMBER = re.compile(r"(?:offcut )?([0-9]{1,15})")
_UNLIMITED = 99999  # as saws' programs write it
_OFFCUT_TYPES = (1, 2)
# A part has these itself. Its other fields are passed on as they are.
_MODELLED = {"JOB_INDEX", "PART_INDEX", "DESC", "ORDER", "PRODUCT", *EDGE_FIELDS}
_FREE, _ALONG, _ACROSS = range(3)  # GRAIN


class _Record:
    def __init__(self, source: Source, line: int, name: str, cells: list[str]) -> None:
        self.source, self.line, self.name = source, line, name
        self.cells = defaultdict(str, zip(FIELDS[name], cells, strict=False))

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
        if name not in FIELDS:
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
    recuts = [
        t for field in ("TRIM_FRCT", "TRIM_VRCT") if (t := material.number(field)) is not None
    ]
    heads = material.whole("RULE2")
    return {
        "kerf": max(kerfs, default=None),
        "trim": None if trims == [None] * 4 else [side or 0 for side in trims],
        "grain": None if grain is None else grain != _FREE,
        "book": material.whole("BOOK") or None,
        "recut_trim": max(recuts, default=None),
        "head_trim": material.number("TRIM_HEAD"),
        "no_head_cuts": None if heads is None else not heads,
    }


def _materials_across(boards: list[_Record], materials: _Materials) -> set[int]:
    """Those whose grain runs across their boards, which is then so for all that have any."""
    grains: dict[int, set[int | None]] = defaultdict(set)
    for record in boards:
        grain = record.whole("GRAIN", _ACROSS)
        grain = materials.of(record)[0].whole("GRAIN", _ACROSS) if grain is None else grain
        grains[record.required("MAT_INDEX")].add(grain)
    return {index for index, own in grains.items() if _ACROSS in own and _ALONG not in own}


def _board(record: _Record, materials: _Materials, across: set[int]) -> Stock:
    """Where only some boards of a material have their grain across, those are turned."""
    material, named = materials.of(record)
    count, is_offcut = record.whole("QTY_STOCK"), record.whole("TYPE") in _OFFCUT_TYPES
    numbers = (_OFFCUT_NUMBER.fullmatch(record.cells[f]) for f in ("INFORMATION", "SUPPLIER"))
    number = next((int(match[1]) for match in numbers if match and is_offcut), None)
    if count is None or count >= _UNLIMITED:
        count = 1 if is_offcut else None
    named |= {"code": record.cells["CODE"], "supplier": record.cells["SUPPLIER"]}
    cost = record.number("COST") or None
    board: Stock = record.make(
        Stock, count, cost, **named, **_rules(material), offcut=is_offcut, id=number
    )
    if record.whole("GRAIN") == _ACROSS and record.required("MAT_INDEX") not in across:
        return replace(board, width=board.height, height=board.width)
    return board


def _range(record: _Record, count: int) -> dict[str, int | None]:
    over, under = record.whole("QTY_OVER"), record.whole("QTY_UNDER")
    return {
        "least": max(count - under, 0) if under else None,
        "most": count + over if over else None,
    }


def _part(
    record: _Record, said: dict[str, str], materials: _Materials, across: set[int]
) -> tuple[Item, Remark]:
    grain, count = record.whole("GRAIN", _ACROSS), record.required("QTY_REQ")
    has_turned_grain = record.required("MAT_INDEX") in across and grain != _FREE
    item = record.make(
        Item,
        count,
        rotate=None if grain is None else grain == _FREE,
        turned=(grain == _ACROSS) != has_turned_grain,
        name=record.cells["CODE"],
        edges=[said.get(field, "") for field in EDGE_FIELDS],
        order=said.get("ORDER", ""),
        **_range(record, count),
        **materials.of(record)[1],
    )
    passed_on = tuple((name, text) for name, text in said.items() if text and name not in _MODELLED)
    return item, Remark(said.get("PRODUCT", ""), said.get("DESC", ""), True, passed_on)


def _details(records: list[_Record]) -> dict[int, dict[str, str]]:
    """By part: all that is said of it for its labels."""
    said: dict[int, dict[str, str]] = defaultdict(dict)
    for name in ("PARTS_INF", "PARTS_UDI"):
        for index, record in _by_index(records, name, "PART_INDEX").items():
            said[index] |= record.cells
    return said


def _note_rules(source: Source, materials: _Materials) -> None:
    records = materials.records.values()
    for record in records:
        rip, cross = record.number("KERF_RIP"), record.number("KERF_XCT")
        if rip is not None and cross is not None and rip != cross:
            wider = decimal(max(rip, cross))
            source.notify(f"its two kerfs differ, so all cuts get the wider, {wider}", record.line)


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
    details, parts = _details(records), _by_index(records, "PARTS_REQ", "PART_INDEX")
    boards = list(_by_index(records, "BOARDS", "BRD_INDEX").values())
    across = _materials_across(boards, materials)
    rows = [_part(record, details[index], materials, across) for index, record in parts.items()]
    stock = [_board(record, materials, across) for record in boards]
    _note_rules(source, materials)
    try:
        problem = Problem([item for item, _ in rows], stock, kind="bpp", unit=unit)
    except InputError as error:
        raise source.error(None, str(error)) from None
    name = next((record.cells["NAME"] for record in records if record.name == "JOBS"), "")
    job = Job(problem, name, dict(enumerate(remark for _, remark in rows)), codes=materials.codes)
    return Parsed(problem, True, len(jobs), remarks=job.remarks, stored=job)
