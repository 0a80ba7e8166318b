"""The JSON of a request, which may be anything."""

from typing import Any

from .. import InputError

Fields = dict[str, Any]
_LONGEST_TEXT = 1000


class Refusal(InputError):
    """With the place on the page that it is about."""

    def __init__(self, message: str, table: str = "", row: int | None = None) -> None:
        super().__init__(message)
        self.place = {"table": table, "row": row}


def fields_of(value: object) -> Fields:
    if not isinstance(value, dict):
        raise InputError("the request is not one that the page sends")
    return value


def rows_of(fields: Fields, name: str) -> list[Fields]:
    if not isinstance(rows := fields.get(name, []), list):
        raise InputError(f"{name} must be a list")
    return [fields_of(row) for row in rows]


def text_of(fields: Fields, name: str) -> str:
    """On one line."""
    value = fields.get(name)
    if not isinstance(value, str | None) or len(value or "") > _LONGEST_TEXT:
        raise InputError(f"{name} must be text of at most {_LONGEST_TEXT} characters")
    return " ".join((value or "").encode(errors="replace").decode().replace("\0", "").split())
