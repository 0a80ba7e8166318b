"""OpenCutList's export, known by the places of its columns, as its translations mislead.

In Hebrew the raw and the finished sizes have the same headings, and in Russian the finished length
is called sawn. An export whose columns were hidden or moved is read as any other list is.
"""

from .columns import Columns
from .headings import meaning_of
from .mapping import OPENCUTLIST
from .vocabulary import senses_in

_SIZES = ["length", "width", "thickness"]
# Where the type, the material and the edges are, by the number of columns in versions 6 to 3.
_PLACES = {25: (10, 11, 18), 22: (10, 11, 15), 19: (10, 11, 15), 18: (None, 10, 14)}


def _is_export(headings: list[str]) -> bool:
    if len(headings) not in _PLACES or [meaning_of(h).axis for h in headings[3:9]] != _SIZES * 2:
        return False
    kind, material, _ = _PLACES[len(headings)]
    return (
        "count" in senses_in(headings[2])
        and "material" in senses_in(headings[material])
        and (kind is None or "type" in senses_in(headings[kind]))
        and meaning_of(headings[7]).rank >= meaning_of(headings[4]).rank
    )


def recognise(columns: Columns) -> bool:
    """Gives every column its role, if this is such an export."""
    every = columns.all
    if any(c.is_given for c in every[3:9]) or not _is_export([c.heading for c in every]):
        return False
    kind, material, edges = _PLACES[len(every)]
    roles = {1: "name", 2: "count", **dict(enumerate(_SIZES, 3)), material: "material"}
    roles |= {kind: "type"} if kind else {}
    roles |= dict.fromkeys(range(edges, edges + 4), "edge")
    for column in columns.free():
        column.role = roles.get(column.index, "")
        if not column.role:
            column.note = "not the size to saw" if 6 <= column.index < 9 else "no bearing"
    columns.sides, columns.style, columns.is_raw = every[3:5], OPENCUTLIST, True
    return True
