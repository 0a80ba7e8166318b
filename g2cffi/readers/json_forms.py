"""Taking JSON by a form, which says what each field holds. Errors name the field, and a form's
JSON Schema comes from the same description."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError, at
from ..exact import Number, exact
from ..quoting import quoted
from .json_values import Fields

_T = TypeVar("_T")
Schema = dict[str, Any]


class Value(NamedTuple):
    """A kind of JSON value: how to take it, and its schema."""

    take: Callable[[Any], Any]
    schema: Schema

    def then(self, change: Callable[[Any], Any]) -> "Value":
        return Value(lambda value: change(self.take(value)), self.schema)

    def described(self, words: str) -> "Value":
        return Value(self.take, self.schema | {"description": words})


Form = dict[str, Value]


def _of_type(kind: type, name: str, what: str) -> Value:
    def take(value: Any) -> Any:
        if type(value) is not kind:
            raise InputError(f"expected {what}")
        if isinstance(value, str) and not value.isascii():
            return value.encode(errors="replace").decode()  # JSON can spell half a letter
        return value

    return Value(take, {"type": name})


def _number(value: Any) -> Number:
    if type(value) is bool or not isinstance(value, Number | str):
        raise InputError("expected a number")
    return exact(value, "it")


TEXT, FLAG = _of_type(str, "string", "text"), _of_type(bool, "boolean", "true or false")
WHOLE, _LIST = _of_type(int, "integer", "a whole number"), _of_type(list, "array", "a list")
NUMBER = Value(_number, {"type": ["number", "string"]})  # text is exact, as in "1/3"


def each(kind: Value) -> Value:
    schema = {"type": "array", "items": kind.schema}
    return Value(lambda values: tuple(map(kind.take, _LIST.take(values))), schema)


def nullable(schema: Schema) -> Schema:
    if "type" not in schema or "enum" in schema:
        return {"anyOf": [schema, {"type": "null"}]}
    kinds = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
    return schema | {"type": list(dict.fromkeys([*kinds, "null"]))}


def or_null(kind: Value) -> Value:
    return Value(lambda value: None if value is None else kind.take(value), nullable(kind.schema))


def among(*words: str) -> Value:
    def take(value: Any) -> Any:
        if value not in words:
            raise InputError(f"expected {' or '.join(map(quoted, words))}")
        return value

    return Value(take, {"type": "string", "enum": list(words)})


def in_order(make: Callable[..., Any], *kinds: Value) -> Value:
    """A list of values in a fixed order."""

    def take(values: Any) -> Any:
        if len(_LIST.take(values)) != len(kinds):
            raise InputError(f"expected a list of {len(kinds)}")
        return make(*(kind.take(value) for kind, value in zip(kinds, values, strict=True)))

    schema = {"type": "array", "prefixItems": [kind.schema for kind in kinds]}
    return Value(take, schema | {"minItems": len(kinds), "maxItems": len(kinds)})


def pair(first: Value, second: Value) -> Value:
    return in_order(lambda *both: both, first, second)


def by_name(kind: Value) -> Value:
    """A list of names, each with its value."""
    return each(pair(TEXT, kind)).then(dict)


def schema_of(form: Mapping[str, Value | Schema], required: Iterable[str] = ()) -> Schema:
    """Null counts as absent."""
    needed = list(required)
    own = {name: one.schema if isinstance(one, Value) else one for name, one in form.items()}
    properties = {name: one if name in needed else nullable(one) for name, one in own.items()}
    whole = {"type": "object", "properties": properties, "additionalProperties": False}
    return whole | ({"required": needed} if needed else {})


def refuse_unknown(value: Any, schema: Schema, place: str) -> None:
    """A field that is misspelt must not be passed over, as it may be the kerf."""
    if isinstance(value, list) and "properties" in schema.get("items", {}):
        for number, row in enumerate(value):
            refuse_unknown(row, schema["items"], f"{place}[{number}]")
    elif isinstance(value, dict) and "properties" in schema:
        for name, own in value.items():
            if name not in schema["properties"]:
                raise InputError(f"{place}: {quoted(name)} is not a field of it")
            refuse_unknown(own, schema["properties"][name], f"{place}: {name}")


def taken(fields: Fields, form: Form, required: tuple[str, ...] | Form = ()) -> dict[str, Any]:
    values = {}
    for name, kind in form.items():
        if fields.values.get(name) is not None:
            try:
                values[name] = kind.take(fields.values[name])
            except InputError as error:
                raise InputError(f'{fields.place}: "{name}": {error}') from None
        elif name in required:
            raise InputError(f'{fields.place}: "{name}" is missing')
    return values


def made(make: Callable[..., _T], fields: Fields, form: Form, *required: str) -> _T:
    values = taken(fields, form, required)
    with at(fields.place):
        return make(**values)


def inner(root: Fields, name: str) -> Fields:
    """One that is absent is empty."""
    value = root.values.get(name)
    return Fields({} if value is None else value, f"{root.place}: {name}")
