"""JSON whose lists of objects are tables, as CAD plug-ins write it. A row's place is its line."""

import json
from collections.abc import Iterator
from itertools import count
from typing import Any

from ...errors import InputError
from ...exact import Number, decimal, quoted
from ..json_values import parse_json
from ..source import Source
from .grids import PROSE, Row


def _text(value: Any) -> str:
    if isinstance(value, list):
        numbers = all(isinstance(one, Number) for one in value) and 2 <= len(value) <= 3
        return (" x " if numbers else ", ").join(map(_text, value))
    if isinstance(value, bool | dict):
        return json.dumps(value, default=str)
    return (
        "" if value is None else decimal(value) if isinstance(value, Number) else str(value).strip()
    )


def _flat(source: Source, fields: dict[str, Any]) -> dict[str, str]:
    """The fields of an inner object, such as "dimensions", become columns of their own."""
    cells = {}
    for name, value in fields.items():
        inner = value if isinstance(value, dict) else {"": value}
        for part, one in inner.items():
            if isinstance(one, list) and any(isinstance(o, dict) and len(o) > 3 for o in one):
                cause = f"JSON with lists inside its rows, such as {quoted(name)}, is not read"
                raise InputError(f"{source.name}: {cause}; export the parts as CSV")
            cells[f"{name} {part}".strip()] = _text(one)
    return cells


def json_rows(source: Source) -> Iterator[Row]:
    root, lines = parse_json(source), count(1)
    for name, value in root.items() if isinstance(root, dict) else [("", root)]:
        if not (isinstance(value, list) and value and all(isinstance(v, dict) for v in value)):
            yield Row(next(lines), [f"{name}: {_text(value)[:200]}"], level=PROSE)
            continue
        if name:
            yield Row(next(lines), [name], level=1)
        rows = [_flat(source, fields) for fields in value]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))[:200]
        yield Row(next(lines), headings or ["-"], opens=True)
        for row in rows:
            if any(cells := [row.get(heading, "") for heading in headings]):
                yield Row(next(lines), cells)
