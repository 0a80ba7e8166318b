"""JSON with exact numbers, and errors that name the field."""

import json
from typing import Any

from ..errors import InputError
from ..exact import Number, exact
from .source import Source

_REQUIRED: Any = object()


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise InputError("an object has the same field twice")
    return fields


def parse_json(source: Source) -> Any:
    text = source.text
    try:
        return json.loads(
            text, parse_float=lambda word: exact(word, "a value"), object_pairs_hook=_no_repeats
        )
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: not usable JSON: {error}") from None


def load_json(source: Source) -> "Fields":
    return Fields(parse_json(source), source.name)


class Fields:
    """A JSON object and its place. Null counts as absent."""

    def __init__(self, value: Any, place: str) -> None:
        if not isinstance(value, dict):
            raise InputError(f"{place}: expected an object")
        self.values: dict[str, Any] = value
        self.place = place

    def get(self, name: str, kinds: Any, what: str, default: Any = _REQUIRED) -> Any:
        value = self.values.get(name)
        if value is None and default is not _REQUIRED:
            return default
        if not isinstance(value, kinds) or (isinstance(value, bool) and kinds is not bool):
            raise InputError(f'{self.place}: "{name}" must be {what}')
        return value

    def number(self, name: str, default: Any = _REQUIRED) -> Number:
        return self.get(name, Number, "a number", default)  # type: ignore[no-any-return]

    def whole(self, name: str, default: Any = _REQUIRED) -> int:
        return self.get(name, int, "a whole number", default)  # type: ignore[no-any-return]

    def word(self, name: str, choices: tuple[str, ...], default: Any = _REQUIRED) -> str:
        what = " or ".join(choices)
        value: str = self.get(name, str, what, default)
        if value not in (*choices, default):
            raise InputError(f'{self.place}: "{name}" must be {what}')
        return value

    def objects(self, name: str, default: Any = _REQUIRED) -> list["Fields"]:
        values = self.get(name, list, "a list", default)
        return [Fields(value, f"{self.place}: {name}[{n}]") for n, value in enumerate(values)]
