"""Which rows of a list are cut from bars, and their measures."""

from ...exact import Number
from ..source import Source
from .entries import Entry


def mark_linear(source: Source, entries: list[Entry]) -> None:
    """For when there are bars: rows that have only a length, or say that they are linear."""
    wanted = [entry for entry in entries if not entry.reason]
    unsaid = [e for e in wanted if e.linear and not (e.kind or e.cells.columns.has_only_lengths)]
    if unsaid:
        source.notify("a row with a length and no width is cut from bars", unsaid[0].row.line)
    for entry in wanted:
        if entry.kind == "linear" or (entry.linear and entry.kind == "solid"):
            entry.linear, entry.kind = True, ""
    wishes = source.wishes
    if wishes.sheets or wishes.stock_files or any(e.linear and not e.kind for e in wanted):
        return
    if plain := [
        e for e in wanted if e.kind in ("", "solid") and not e.cells.columns.of_opencutlist
    ]:
        source.notify("there are only bars, so a part's width and thickness are its cross-section")
    for entry in plain:
        entry.linear, entry.kind = True, ""


def length_and_section(entry: Entry, unit: str) -> tuple[Number, Number | None]:
    """Unless a heading says which side is the length, it is the longer."""
    sides = [length.in_unit(unit or length.unit) for length in entry.lengths[:2]]
    first = entry.cells.columns.sides[0]
    if not (
        entry.cells.columns.of_opencutlist
        or "length" in (*first.meaning.roles[:1], *first.meaning.order)
    ):
        sides.sort(reverse=True)
    return sides[0], sides[1] if sides[1:] else None
