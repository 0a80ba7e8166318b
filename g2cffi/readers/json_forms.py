"""Taking JSON by a form, which has a function for each field. Errors name the field."""

from collections.abc import Callable
from typing import Any, TypeVar

from ..errors import InputError, at
from ..exact import Number, exact
from .json_values import Fields

_T = TypeVar("_T")


def _of_type(kind: type, what: str) -> Callable[[Any], Any]:
    def take(value: Any) -> Any:
        if type(value) is not kind:
            raise InputError(f"expected {what}")
        if isinstance(value, str) and not value.isascii():
            return value.encode(errors="replace").decode()  # JSON can spell half a letter
        return value

    return take


def number(value: Any) -> Number:
    if type(value) is bool or not isinstance(value, Number | str):
        raise InputError("expected a number")
    return exact(value, "it")


def each(take: Callable[[Any], _T]) -> Callable[[Any], tuple[_T, ...]]:
    return lambda values: tuple(map(take, LIST(values)))


def or_null(take: Callable[[Any], _T]) -> Callable[[Any], _T | None]:
    return lambda value: None if value is None else take(value)


def among(*words: str) -> Callable[[Any], Any]:
    def take(value: Any) -> Any:
        if value not in words:
            raise InputError(f"expected {' or '.join(words)}")
        return value

    return take


def in_order(make: Callable[..., _T], *takes: Callable[[Any], Any]) -> Callable[[Any], _T]:
    """A list of values in a fixed order."""

    def take(values: Any) -> _T:
        if len(LIST(values)) != len(takes):
            raise InputError(f"expected a list of {len(takes)}")
        return make(*(one(value) for one, value in zip(takes, values, strict=True)))

    return take


def pairs(take: Callable[[Any], _T]) -> Callable[[Any], dict[str, _T]]:
    """A list of names, each with its value."""
    return lambda values: dict(each(in_order(lambda *pair: pair, TEXT, take))(values))


Form = dict[str, Callable[[Any], Any]]
TEXT, FLAG = _of_type(str, "text"), _of_type(bool, "true or false")
WHOLE, LIST = _of_type(int, "a whole number"), _of_type(list, "a list")


def taken(fields: Fields, form: Form, required: tuple[str, ...] | Form = ()) -> dict[str, Any]:
    values = {}
    for name, take in form.items():
        if fields.values.get(name) is not None:
            try:
                values[name] = take(fields.values[name])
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
    return Fields(root.values.get(name), f"{root.place}: {name}")
