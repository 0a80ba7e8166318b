"""JSON whose lists of objects are tables, as CAD plug-ins write it. Rows are numbered as they
come, and an object that holds a list is the title over it."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ....exact import Number, decimal
from ....grid import PROSE, Row
from ...json_values import parse_json
from ...source import Source
from ..cells import cell_of
from ..headings import meaning_of, sizes_named
from ..vocabulary import senses_in

_DEEPEST = PROSE - 1
_Object = dict[str, Any]


def _text(value: Any) -> str:
    if isinstance(value, list):
        numbers = all(isinstance(one, Number) for one in value) and 2 <= len(value) <= 3
        return (" x " if numbers else ", ").join(map(_text, value))
    if isinstance(value, bool | dict):
        return json.dumps(value, default=str)
    if isinstance(value, Number):
        return decimal(value)
    return "" if value is None else str(value).strip()


def _flat(fields: _Object) -> dict[str, str]:
    """The fields of an inner object, such as "dimensions", become columns of their own."""
    cells = {}
    for name, value in fields.items():
        for part, one in value.items() if isinstance(value, dict) else [("", value)]:
            cells[f"{name} {part}".strip()] = _text(one)
    return cells


def _records(value: Any) -> list[_Object]:
    """The rows of a list of objects, or of an object whose fields are alike objects."""
    if isinstance(value, list):
        return value if all(isinstance(one, dict) for one in value) else []
    inner = list(value.values()) if isinstance(value, dict) else []
    if inner and all(isinstance(one, dict) and sizes_named(list(_flat(one))) for one in inner):
        return [{"key": name, **fields} for name, fields in value.items()]
    return []


def _holds_parts(fields: _Object) -> bool:
    """As a cabinet does. A part's own lists, of holes or of edges, hold none."""
    for name, value in fields.items():
        if isinstance(value, list | dict) and (records := _records(value)):
            senses, is_sized = senses_in(name), sizes_named(list(_flat(fields))) > 0
            if senses & {"part", "parts_title", "group"} or name == "children" or not is_sized:
                return not senses & {"other", "edge"} or "part" in senses
            if _holds_parts(records[0]):
                return True
    return False


def _caption(fields: _Object) -> str:
    """Its name and its material, and how many there are of it."""
    said = []
    for name, value in fields.items():
        role, text = meaning_of(name).role, "" if isinstance(value, list | dict) else _text(value)
        if role == "count" and text not in ("", "1"):
            said.append(f"(x{text})")
        elif role in ("material", "section") and text:
            said.insert(0, f"Material: {text}")
        elif role == "thickness" and text:
            unit = meaning_of(name).unit or ("mm" if "whole" in cell_of(text).types else "in")
            said.insert(0, f"{text} {unit}" if "number" in cell_of(text).types else text)
    return " ".join(sorted(said, key=lambda text: not text.startswith("Material")))


def _table(records: list[_Object]) -> Iterator[Row]:
    rows = list(map(_flat, records))
    headings = list(dict.fromkeys(chain.from_iterable(rows)))
    yield Row(0, headings or ["-"], opens=True)
    for row in rows:
        if any(cells := [row.get(heading, "") for heading in headings]):
            yield Row(0, cells)


def _listed(values: list[Any]) -> Iterator[Row]:
    for number, value in enumerate(values):
        cells = list(map(_text, value)) if isinstance(value, list) else [_text(value)]
        if any(cells) and isinstance(value, list):
            yield Row(0, cells, opens=number == 0)
        elif any(cells):
            yield Row(0, cells, level=PROSE, bullet=1)


def _rows(name: str, value: Any, level: int) -> Iterator[Row]:
    is_list = isinstance(value, list) and all(isinstance(one, list | str) for one in value)
    is_nested = isinstance(value, dict) and any(isinstance(v, list | dict) for v in value.values())
    records = _records(value)
    if not (value and (records or is_list or is_nested)):
        yield Row(0, [f"{name}: {_text(value)[:200]}"], level=PROSE, state="field")
        return
    if name:
        yield Row(0, [name], level=min(level, _DEEPEST))
    if parts := [fields for fields in records if not _holds_parts(fields)]:
        yield from _table(parts)
    if is_list:
        yield from _listed(value)
    holders = [value] if is_nested and not records else filter(_holds_parts, records)
    for number, fields in enumerate(holders, 1):
        if (caption := _caption(fields)) or records:
            yield Row(0, [caption or f"#{number}"], level=min(level + 1, _DEEPEST))
        for inner_name, inner in fields.items():
            yield from _rows(inner_name, inner, level + 2)


def json_rows(source: Source) -> Iterator[Row]:
    try:
        rows = list(_rows("", parse_json(source), 0))
    except RecursionError:
        raise source.error(None, "not usable JSON: it is nested too deeply") from None
    return (row._replace(line=line) for line, row in enumerate(rows, 1))
