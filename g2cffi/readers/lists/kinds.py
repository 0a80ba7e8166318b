"""Rows that have sizes and still are no sheet parts: hardware, tape, solid wood, stock."""

from functools import lru_cache

from .columns import Columns
from .values import row_kinds
from .vocabulary import senses_in, senses_of, words_of

REASONS = {
    "solid": "solid wood",
    "linear": "cut from lengths",
    "banding": "edge banding",
    "veneer": "veneer",
    "hardware": "hardware",
    "stock": "stock",
}


def kinds_of_types(columns: Columns) -> dict[str, str]:
    """For each value in the type column that tells most. With other values in it, that column may
    yet be taken for the material."""
    found = [
        c for c in columns.all if c.role == "type" or ("type" in c.meaning.roles and not c.role)
    ]
    told = {column: row_kinds(column.values, columns.of_opencutlist) for column in found}
    if not told:
        return {}
    columns.type = best = max(told, key=lambda column: sum(map(bool, told[column].values())))
    kinds = told[best]
    for column in found if not columns.of_opencutlist else ():
        column.role = "type" if column is best and kinds and all(kinds.values()) else ""
    # Alone, "veneer" is a veneered board.
    vague = () if "goods" in kinds.values() or columns.of_opencutlist else ("veneer",)
    return {value: kind for value, kind in kinds.items() if kind not in vague}


@lru_cache(1024)
def kind_of_material(material: str) -> str:
    """Tape and hardware are not cut from sheets under any name. Oak may be: it is kept apart."""
    if _names_tape(material) or "banding" in senses_of(material):
        return "banding"
    return "hardware" * ("hardware" in senses_of(material))


def kind_of_name(name: str, is_narrow: bool) -> str:
    """Tape may be told only by its name, as in OpenCutList's "Side - Edge Length 1"."""
    if "stock" in senses_of(name) or name.lower() in ("stock sheet", "sheet size", "stock size"):
        return "stock"
    if not is_narrow:
        return ""
    tail = name.rpartition(" - ")[2]
    senses = senses_in(tail)
    if tail != name and "edge" in senses and senses & {"length", "width"} and tail[-1] in "12":
        return "banding"
    return "banding" * _names_tape(name)


def _names_tape(text: str) -> bool:
    """The short words "edge" and "tape" say too little, and a board may be "with edge banding"."""
    taped = any("banding" in word.senses and len(word.text) > 5 for word in words_of(text))
    return taped and not senses_in(text) & {"with", "without", "board"}
