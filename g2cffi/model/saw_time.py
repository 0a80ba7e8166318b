"""A model of a saw's time."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ..errors import InputError
from ..exact import Number, decimal
from ..quoting import quoted
from .values import amount_of

_LONGEST = 10**6  # seconds


class SawTime(NamedTuple):
    """Seconds for each `cycle`, in which a book of boards is sawn; for each head section, strip and
    crosscut piece that is `cut`; for each piece that is `recut`; and to `setup` each layout."""

    cycle: Number = 0
    cut: Number = 0
    recut: Number = 0
    setup: Number = 0

    def __str__(self) -> str:
        stated = (f"{name}={decimal(value)}" for name, value in self._asdict().items() if value)
        return "beam" if self == BEAM else ",".join(stated) or "cycle=0"


# Fitted to the times that Cut Rite states for 525 patterns of one factory, with an R² of 0.94.
BEAM = SawTime(67, 12, 26)


def _in_text(text: str) -> dict[str, Any]:
    """Such as "cycle=60,cut=10", or "beam,setup=30"."""
    values: dict[str, Any] = {}
    for entry in text.lower().replace(";", ",").split(","):
        name, has_value, value = (word.strip() for word in entry.partition("="))
        if name == "beam" and not has_value:
            values = BEAM._asdict() | values
        elif name in SawTime._fields and value:
            values[name] = value
        else:
            form = "beam, or some of cycle=S,cut=S,recut=S,setup=S"
            raise InputError(f"expected {form}, not {quoted(entry.strip())}")
    return values


def saw_time_of(given: Any) -> SawTime | None:
    if given is None or given == "none":
        return None
    if isinstance(given, str):
        given = _in_text(given)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        given = dict(zip((*SawTime._fields, ""), given, strict=False))
    if not isinstance(given, Mapping) or given.keys() - set(SawTime._fields):
        raise InputError(
            'the saw\'s time must be "beam", or seconds for cycle, cut, recut and setup'
        )
    return SawTime(**{n: amount_of(s, f"the seconds of a {n}", _LONGEST) for n, s in given.items()})
