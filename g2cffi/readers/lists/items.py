"""Entries as the model's items."""

from collections import Counter
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ...errors import InputError, refusal
from ...exact import Number
from ...model import Item
from ...model.pieces import like
from ..lengths import Length
from . import allowances
from .entries import Entry, RowReader
from .mapping import RANGE_ROLES, Units
from .sections import is_lumber
from .shapes import millimetres
from .values import ACROSS, FREE, Fault, parse_flag
from .vocabulary import is_nothing, senses_of

if TYPE_CHECKING:
    from ...model.job import Remark

_REMARKS = ("cabinet", "notes", "order")
_USUAL_SIDE = 10**5  # such a size passes every check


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
    sided = [entry for entry in entries if entry.is_flat and not entry.along]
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


def _range(entry: Entry) -> dict[str, Number | None]:
    ends = {role: number_of(entry, role) for role in ("least", "most")}
    if text := entry.text("optional"):
        column = entry.reader.by_role["optional"]
        try:
            with column.placing():
                return ends | {"least": 0} if parse_flag(text) else ends
        except Fault as fault:
            raise refusal(entry.columns.finding(fault, entry.row.line)) from None
    return ends


def _allowance(entry: Entry, role: str, unit: str) -> Number | None:
    """A bare number is in the unit of the row's sizes."""
    if not (text := entry.text(role)) or (not text[-1].isdigit() and is_nothing(text)):
        return None
    column = entry.reader.by_role[role]
    try:
        with column.placing():
            length = entry.reader.numbers.length(text, column)
    except Fault as fault:
        raise refusal(entry.columns.finding(fault, entry.row.line)) from None
    return in_unit(length._replace(unit=length.unit or entry.lengths[0].unit), unit)


def _item(entry: Entry, unit: str) -> Item:
    sides = [n.value if n.unit == unit else n.in_unit(unit) for n in entry.lengths]
    count, roles = 0 if entry.reason else entry.count, entry.reader.by_role
    profit = number_of(entry, "profit") if "profit" in roles else None
    own: dict[str, Any] = {}
    if entry.linear and not (entry.reason and entry.is_flat):
        own = {"linear": True, "section": sides[1] if entry.is_flat else None}
        sides = [sides[0], 1]
    elif entry.turning or entry.edges or "match" in roles:
        rotate = None if entry.turning is None else entry.turning == FREE
        own = {"rotate": rotate, "turned": entry.turning == ACROSS, "edges": entry.edges}
        own["match"] = _match(entry)
    if "stack" in roles and (stack := entry.text("stack")) != "-1" and not is_nothing(stack):
        own["stack"] = stack
    if "order" in roles and not is_nothing(order := entry.text("order")):
        own["order"] = order
    if not (entry.reason or roles.keys().isdisjoint(RANGE_ROLES)):
        own |= _range(entry)
    if not (entry.reason or entry.columns.is_raw):
        own |= {role: _allowance(entry, role, unit) for role in allowances.ROLES if role in roles}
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
        fault = Fault("plain", cause=str(error))
        raise refusal(entry.columns.finding(fault, entry.row.line)) from None


def _item_of(entry: Entry, unit: str) -> Item:
    """A row that is left out stays with a count of 0, so that the others keep their numbers."""
    if not entry.reason:
        return _item(entry, unit)
    with suppress(InputError, KeyError):
        if entry.is_flat or (entry.lengths and entry.linear):
            return _item(entry, unit or entry.lengths[0].unit)
    return Item(0, 0, 0, name=entry.name)


def items_of(entries: list[Entry], unit: str) -> list[Item]:
    """Most parts of a long list differ from an earlier one only in their size and name."""
    items, earlier = [], dict[object, Item]()
    own_roles = ("profit", "stack", "match", "order", *RANGE_ROLES, *allowances.ROLES)
    plain = {r for r in {e.reader for e in entries} if not r.columns.each(*own_roles)}
    for entry in entries:
        if entry.reason or entry.linear or entry.reader not in plain:
            items.append(_item_of(entry, unit))
            continue
        key = entry.count, entry.material, entry.thickness, entry.turning, entry.edges
        (width, its_unit), (height, other_unit) = entry.lengths
        is_usual = 0 < width <= _USUAL_SIDE and 0 < height <= _USUAL_SIDE
        if is_usual and its_unit == unit == other_unit and (alike := earlier.get(key)):
            items.append(like(alike, width, height, entry.name))
        else:
            earlier[key] = _item_of(entry, unit)
            items.append(earlier[key])
    return items


def give_unit(entries: list[Entry], units: Units) -> None:
    """To bare numbers, where theirs is not that of the results."""
    bare = units.of_bare_numbers
    if bare and bare != units.of_results:
        for entry in entries:
            entry.lengths = tuple(Length(value, own or bare) for value, own in entry.lengths)


def _cabinet(entry: Entry) -> str:
    return entry.text("cabinet" if "cabinet" in entry.reader.by_role else "order")


def remarks_of(entries: list[Entry], readers: list[RowReader]) -> "dict[int, Remark]":
    telling = {r for r in readers if r.columns.is_raw or r.columns.each(*_REMARKS)}
    if not telling:
        return {}
    from ...model.job import Remark

    said = {
        number: Remark(_cabinet(entry), entry.text("notes"), entry.columns.is_raw)
        for number, entry in enumerate(entries)
        if entry.reader in telling
    }
    return {number: remark for number, remark in said.items() if any(remark)}
