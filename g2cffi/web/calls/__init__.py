"""What the page asks of Python: plain functions from JSON to JSON, which know nothing of HTTP.

The page edits a *draft*: a Job whose values are still text, as typed, so that it can hold a slip.
`drafts` makes the Job from it and `rows` the draft from a Job; neither guesses. A planned job
travels as the text of its file, from which every output is made.
"""

from collections.abc import Callable

from ...errors import Error, InputError
from ..fields import Fields
from . import files, living, planning, racks, reading
from .cells import Slips
from .host import Host, Session, session_for

__all__ = ["Host", "answer"]

_CALLS: dict[str, Callable[[Fields, Session], Fields]] = {
    "read": reading.read,
    "plan": planning.plan,
    "view": planning.view,
    "sawn": living.sawn,
    "unsawn": living.unsawn,
    "remake": living.remake,
    "revise": living.revise,
    "give_quote": living.give_quote,
    "rack_spares": living.rack_spares,
    "file": files.file,
    "rack": racks.rack,
    "change": racks.change,
}


def answer(name: str, request: Fields, host: Host) -> Fields:
    """A failure is an answer with an `error`, and with `slips` if cells are at fault."""
    try:
        if name not in _CALLS:
            raise InputError("the request is not one that the page sends")
        with session_for(request, host) as session:
            return _CALLS[name](request, session) | session.changed_shop()
    except Slips as slips:
        return {"error": str(slips), "slips": [slip._asdict() for slip in slips.slips]}
    except Error as error:
        return {"error": str(error)}
