"""Entries as the model's items."""

from collections import Counter
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ...errors import InputError, refusal
from ...exact import Number
from ...model import Item
from ..lengths import Length
from .entries import Entry, RowReader
from .headings import RAW
from .sections import is_lumber
from .shapes import millimetres
from .values import ACROSS, FREE, Fault
from .vocabulary import is_nothing, senses_in, senses_of

if TYPE_CHECKING:
    from ...model.job import Remark


def in_unit(length: Length | None, unit: str) -> Number | None:
    return length and (length.in_unit(unit) if unit and length.unit else length.value)


def number_of(entry: Entry, role: str) -> Number | None:
    """None if the column is missing or the cell is empty."""
    if not (text := entry.text(role)) or (not text[-1].isdigit() and is_nothing(text)):
        return None
    column = entry.reader.by_role[role]
    try:
        with column.placing():
            return entry.reader.numbers.number(text, column)
    except Fault as fault:
        raise refusal(entry.columns.finding(fault, entry.row.line)) from None


def lay_along(entries: list[Entry]) -> None:
    """Puts the length first, for parts that are cut from bars. It is the longest side, unless a
    heading says which it is, and most rows agree."""
    sided = [entry for entry in entries if entry.lengths[1:] and not entry.along]
    votes = Counter((e.columns, max(e.lengths, key=millimetres) is e.lengths[0]) for e in sided)
    for entry in sided:
        columns, meaning = entry.columns, entry.columns.sides[0].meaning
        is_named = (
            "length" in (meaning.role, *meaning.order)
            and votes[columns, True] >= votes[columns, False]
        )
        if not (columns.of_opencutlist or is_named or columns.in_order):
            entry.lengths = tuple(sorted(entry.lengths, key=millimetres, reverse=True))
    gauges: dict[str, set[object]] = {}
    for entry in entries:
        gauges.setdefault(entry.material, set()).add((entry.lengths[1:], entry.thickness))
    for entry in entries:
        # A 2x4 is one stock, whatever width a part is ripped to.
        if entry.along or (len(gauges[entry.material]) > 1 and is_lumber(entry.material)):
            entry.lengths, entry.thickness = (entry.along or entry.lengths[0],), None


def _match(entry: Entry) -> str:
    """A single letter names a group, even where it could also be a no."""
    if not (name := entry.text("match")):
        return ""
    if len(name) > 1 and name.isalpha() and "yes" in senses_of(name):
        fault = entry.reader.by_role["match"].fault("not a group", text=name)
        raise refusal(entry.columns.finding(fault, entry.row.line))
    is_none = is_nothing(name) or name == "0" or (len(name) > 1 and "no" in senses_of(name))
    return "" if is_none else name


def _item(entry: Entry, unit: str) -> Item:
    sides = [n.value if n.unit == unit else n.in_unit(unit) for n in entry.lengths]
    count, roles = 0 if entry.reason else entry.count, entry.reader.by_role
    profit = number_of(entry, "profit") if "profit" in roles else None
    own: dict[str, Any] = {}
    if entry.linear and not (entry.reason and sides[1:]):
        own, sides[1:] = {"linear": True, "section": sides[1] if sides[1:] else None}, [1]
    elif entry.turning or entry.edges or "match" in roles:
        rotate = None if entry.turning is None else entry.turning == FREE
        own = {"rotate": rotate, "turned": entry.turning == ACROSS, "edges": entry.edges}
        own["match"] = _match(entry)
    if "stack" in roles and (stack := entry.text("stack")) != "-1" and not is_nothing(stack):
        own["stack"] = stack
    try:
        return Item(
            sides[0],
            sides[1],
            count,
            profit,
            name=entry.name,
            material=entry.material,
            thickness=in_unit(entry.thickness, unit),
            **own,
        )
    except InputError as error:
        raise entry.columns.source.error(entry.row.line, str(error)) from None


def item_of(entry: Entry, unit: str) -> Item:
    """A row that is left out stays with a count of 0, so that the others keep their numbers."""
    if not entry.reason:
        return _item(entry, unit)
    with suppress(InputError, KeyError):
        if entry.lengths[1:] or (entry.lengths and entry.linear):
            return _item(entry, unit or entry.lengths[0].unit)
    return Item(0, 0, 0, name=entry.name)


def _for_people(reader: RowReader) -> tuple[int | None, int | None, bool]:
    """The columns of the cabinet and of the notes, and whether sizes are those to saw."""
    spare = [c for c in reader.columns.all if not (c.role or c.is_given) and c.values]
    cabinet = (c for c in spare if senses_in(c.heading) & {"group", "count"} == {"group"})
    found = next(cabinet, None), next((c for c in spare if "note" in c.meaning.roles), None)
    for column in filter(None, found):
        column.note = "for the labels"
    cabinet_at, notes_at = (None if column is None else column.index for column in found)
    return cabinet_at, notes_at, reader.sides[0].meaning.rank == RAW


def remarks_of(entries: list[Entry], readers: list[RowReader]) -> "dict[int, Remark]":
    found = {one: at for one in readers if (at := _for_people(one)) != (None, None, False)}
    if not found:
        return {}
    from ...model.job import Remark

    remarks = {}
    for number, entry in enumerate(entries):
        *columns, is_raw = found.get(entry.reader, (None, None, False))
        cabinet, notes = ("" if index is None else entry.row.cell(index) for index in columns)
        if cabinet or notes or is_raw:
            remarks[number] = Remark(cabinet, notes, bool(is_raw))
    return remarks
