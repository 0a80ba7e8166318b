"""A page as plain shapes, in points from its top-left corner. SVG and PDF both draw these."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

A4 = (595.28, 841.89)
LETTER = (612.0, 792.0)
MARGIN = 28.0
BLACK = "#000000"
_STAMP = 8.0


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    stroke: str | None = None
    radius: float = 0


class Line(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float
    colour: str
    weight: float


class Text(NamedTuple):
    """The point is on the baseline, at the text's start or middle. Turned text reads upwards."""

    x: float
    y: float
    text: str
    size: float
    centred: bool = False
    turned: bool = False
    colour: str = BLACK
    bold: bool = False
    right: bool = False  # the point is at its end


Shape = Box | Line | Text
Spell = Callable[[str], str]  # users' text, in the letters that the fonts have


@dataclass
class Page:
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)


# Makes a file of some pages, given the users' texts in them and a wording.Style.
Draw = Callable[[Callable[[Spell], Iterable[Page]], Iterable[str], Any], bytes]


def paper_size(unit: str) -> tuple[float, float]:
    """Landscape. A shop that measures in inches has Letter paper."""
    short, long = LETTER if unit == "in" else A4
    return long, short


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|!ijlt/()-":
        return 0.36
    if letter in "MWmw@%<>+=":
        return 0.95
    if letter.isascii():
        return 0.72 if letter.isupper() else 0.61
    if unicodedata.combining(letter):
        return 0
    return 1 if unicodedata.east_asian_width(letter) in "WF" else 0.68


def text_width(text: str, size: float) -> float:
    """A generous estimate: the font of an SVG is the viewer's choice."""
    return size * sum(map(_letter_width, text))


def clipped(text: str, size: float, width: float) -> str:
    text = text[: int(3 * width / size) + 4]
    if text_width(text, size) <= width:
        return text
    while text and text_width(f"{text}...", size) > width:
        text = text[:-1]
    return f"{text}..."


def stamped(page: Page, words: str) -> Page:
    """With a line in its bottom margin."""
    if words:
        text = clipped(words, _STAMP, page.width - 2 * MARGIN)
        page.shapes.append(Text(MARGIN, page.height - MARGIN + 1.5 * _STAMP, text, _STAMP))
    return page
