"""Lines of a table, set in columns that run on over pages."""

from collections.abc import Iterator
from typing import NamedTuple

from .page import BLACK, Text, clipped, text_width

GREY = "#555555"


class Cell(NamedTuple):
    at: float  # from the column's left edge
    text: str
    right: bool = False  # it ends there


class Entry(NamedTuple):
    cells: list[Cell]
    is_heading: bool = False  # it stays with the next
    colour: str = BLACK


def heading(text: str) -> Entry:
    return Entry([Cell(0, text)], True)


class Area(NamedTuple):
    left: float
    top: float
    columns: int
    rows: int
    column_width: float


def _texts(entry: Entry, x: float, y: float, width: float, size: float) -> Iterator[Text]:
    ends = [*(cell.at for cell in entry.cells[1:]), width]
    for cell, end in zip(entry.cells, ends, strict=False):
        text = cell.text if cell.right else clipped(cell.text, size, end - cell.at - size / 2)
        if text:
            yield Text(
                x + cell.at,
                y,
                text,
                size,
                colour=entry.colour,
                bold=entry.is_heading,
                right=cell.right,
            )


def fill(
    area: Area, entries: list[Entry], size: float, leading: float
) -> tuple[list[Text], list[Entry]]:
    """The texts of as many entries as the area holds, and the entries that are left."""
    texts: list[Text] = []
    done = 0
    for column in range(area.columns):
        while done < len(entries) and not entries[done].cells:
            done += 1
        taken = entries[done : done + area.rows]
        while len(taken) > 1 and taken[-1].is_heading:
            taken.pop()
        for row, entry in enumerate(taken):
            x, y = area.left + column * area.column_width, area.top + row * leading + size
            texts += _texts(entry, x, y, area.column_width, size)
        done += len(taken)
    return texts, entries[done:]


def wrapped(text: str, size: float, width: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines
