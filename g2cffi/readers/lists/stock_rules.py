"""What a list of stock says beside sizes: a material's kerf, trim and grain; offcuts; defects."""

import re
from typing import Any

from ...errors import InputError, at
from ...exact import Number
from ...model.rules import MATERIAL_RULES
from ...quoting import quoted
from ..lengths import defects_in, given_mark, parse_length
from .columns import Column, Columns
from .entries import Entry
from .values import ACROSS, FREE, Fault, parse_flag
from .vocabulary import is_nothing, key_of, senses_in, senses_of

_ROLES = {"kerf": "kerf", "trim": "trim", "leftover": "offcut"}  # by the sense of a heading
# A plant's rules go by their own names, which come first, as "Head trim" is no trim.
_PLANT_ROLES = {key_of(rule.name): rule.name for rule in MATERIAL_RULES}
_FORMULA = re.compile(r"'\s*[=+\-@＝＋－＠]")


def take_rule_columns(columns: Columns) -> None:
    for column in columns.all:
        senses = senses_in(column.heading)
        role = next((role for sense, role in _ROLES.items() if sense in senses), "")
        if (
            own := _PLANT_ROLES.get(key_of(column.heading.partition("(")[0]))
        ) and not column.is_given:
            column.role = own
        elif role and not column.role and not columns.one(role):
            column.role = role


def plain_name(name: str) -> str:
    """Without the mark that keeps a spreadsheet from running it, as our own lists have it."""
    return name[1:] if _FORMULA.match(name) else name


def _lengths(column: Column, text: str, unit: str, mark: str | None) -> list[Number]:
    found = [parse_length(side.strip(), mark) for side in re.split("[:;]", text)]
    own = [length if length.unit else length._replace(unit=column.unit) for length in found]
    if not unit and any(length.unit for length in own):
        raise InputError("it has a unit, but the list's sizes have none; give --unit")
    return [length.in_unit(unit) for length in own]


def _offcut(text: str) -> dict[str, Any]:
    if re.fullmatch("[0-9]{1,15}", text) and int(text):
        return {"offcut": True, "id": int(text)}
    try:
        return {"offcut": "leftover" in senses_of(text) or bool(parse_flag(text))}
    except Fault:
        raise InputError(f"{quoted(text)} is not yes, no or an offcut's number") from None


def _read_cell(entry: Entry, column: Column, text: str, unit: str) -> dict[str, Any]:
    if column.role == "offcut":
        return _offcut(text)
    if column.role == "book":
        return {"book": text}
    if column.role == "no_head_cuts":
        with column.placing():
            return {"no_head_cuts": parse_flag(text)}
    mark = given_mark(entry.columns.source.read_options.decimal) or (None if "," in text else ".")
    if column.role == "defects":
        is_none = text == "0" or "no" in senses_of(text)
        return {
            "defects": ()
            if is_none
            else defects_in(text, lambda n: _lengths(column, n, unit, mark)[0])
        }
    lengths = _lengths(column, text, unit, mark)
    if column.role != "trim" and len(lengths) > 1:
        raise InputError("expected one length")
    return {column.role: lengths if len(lengths) > 1 else lengths[0]}


def _grain(entry: Entry) -> bool | None:
    """Other programs' lists say all sorts of things here, none of which stops the reading."""
    if not (column := entry.columns.one("grain")):
        return None
    text, source = entry.row.cell(column.index), entry.columns.source
    try:
        way = entry.reader.way(column, text)
    except (Fault, InputError):
        source.notify(f"the grain {quoted(text)} is not understood, and not used", entry.row.line)
        return None
    if way == ACROSS:
        cause = "its grain runs across, but parts lie along its length, unless you swap its sides"
        source.notify(cause, entry.row.line)
    return None if way is None else way != FREE


def rules_of_row(entry: Entry, unit: str) -> dict[str, Any]:
    """As arguments of Stock."""
    rules: dict[str, Any] = {"grain": _grain(entry)}
    rules["offcut"] = entry.columns.type and "leftover" in senses_of(
        entry.row.cell(entry.columns.type.index)
    )
    for column in entry.columns.each(*_ROLES.values(), *_PLANT_ROLES.values(), "defects"):
        if (text := entry.row.cell(column.index)) and not is_nothing(text):
            with at(f"column {quoted(column.name)}"):
                rules |= _read_cell(entry, column, text, unit)
    return rules
