"""Aligned tables that fit a width."""

import unicodedata
from collections.abc import Iterator

from ..quoting import printable

_GAP = "  "
_NARROWEST = 8  # to which a column of text is squeezed


def _letter_width(letter: str) -> int:
    if unicodedata.combining(letter) or unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1


def width_of(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_letter_width, text))


def wrapped(text: str, width: int) -> list[str]:
    """At spaces where there are any."""
    lines = []
    while width_of(text[: 4 * width + 1]) > width:
        end = used = 0
        while (used := used + _letter_width(text[end])) <= width:
            end += 1
        space = text.rfind(" ", 0, end + 1)
        end = space if space > 0 else max(end, 1)
        lines.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return [*lines, text] if text or not lines else lines


def _squeezed(widths: list[int], is_text: list[bool], room: int) -> list[int]:
    """The widest columns of text give way first."""
    for limit in range(min(max(widths), room), _NARROWEST - 1, -1):
        fitted = [min(w, limit) if text else w for w, text in zip(widths, is_text, strict=True)]
        if sum(fitted) <= room or limit == _NARROWEST:
            return fitted
    return widths


def table(
    headings: list[str], rows: list[list[str]], width: int, clips_last: bool = False
) -> Iterator[str]:
    """A heading that starts with > is over numbers. Empty columns are dropped; long text wraps,
    or with `clips_last` is cut short in the last column, which then gives way first."""
    kept = [n for n in range(len(headings)) if any(row[n] for row in rows)]
    if not kept:
        return
    is_text = [not headings[n].startswith(">") for n in kept]
    cells = [[headings[n].lstrip(">") for n in kept]]
    cells += [[printable(row[n]) for n in kept] for row in rows]
    widths = [max(map(width_of, column)) for column in zip(*cells, strict=True)]
    clips_last &= kept[-1] == len(headings) - 1
    if clips_last:
        widths[-1] = min(
            widths[-1], max(width - sum(widths[:-1]) - len(_GAP) * (len(kept) - 1), _NARROWEST)
        )
    widths = _squeezed(widths, is_text, width - len(_GAP) * (len(kept) - 1))
    for row in cells:
        pieces = [wrapped(cell, room) for cell, room in zip(row, widths, strict=True)]
        if clips_last and len(pieces[-1]) > 1:
            pieces[-1] = [wrapped(row[-1], widths[-1] - 3)[0] + "..."]
        for line in range(max(map(len, pieces))):
            texts = ["".join(piece[line : line + 1]) for piece in pieces]
            yield _GAP.join(
                text + " " * (room - width_of(text))
                if left
                else " " * (room - width_of(text)) + text
                for text, room, left in zip(texts, widths, is_text, strict=True)
            ).rstrip()
