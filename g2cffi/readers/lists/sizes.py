"""Sizes in one cell, such as 720 x 560 x 18, and the thickness in a bounding box."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError
from ...exact import Number, quoted
from ..lengths import Length, parse_length, unit_named
from ..patterns import lazy
from .headings import SIDES, measure_of
from .titles import THICKEST_BOARD

_DIGITS = r"\d¼-¾⅐-⅞"
_NUMBER = rf"[{_DIGITS}]+(?:[.,/⁄][\d]+|[ -]\d+[/⁄]\d+| ?[¼-¾⅐-⅞]| \d{{3}}(?!\d))*|\.\d+"
_FEET = r"(?:\d+ ?['′’] ?-? ?(?=\d))?"
_UNIT = r"""(?: ?(?:''|["″”'′’]|(?:mm|cm|m|мм|см|inches|inch|in|ft)\.?(?![^\W\dxх])))?"""
_LABEL = r"[^\W\dxXхХ][^\W\d]{0,11}?"
_SIDE = lazy(
    rf"(?:(?P<before>{_LABEL}) ?[:=]? ?)?[~≈]? ?(?P<length>{_FEET}(?:{_NUMBER}){_UNIT})"
    rf"(?: ?\(?(?P<after>{_LABEL})\.?\)?(?![^\W\dxXхХ]))?",
    re.I,
)
_TIMES = lazy(r"\s*(?:\([^()]*\)\s*)?(?:[xXхХ×✕*]|by\b)\s*")
_PAIR = lazy(rf"[{_DIGITS}][^\d,;]{{0,14}}?(?:[xXхХ×✕*]| by ) ?[^\d,;]{{0,3}}[{_DIGITS}]")
_BRACKETS = lazy(r"\([^()]*\)|\[[^\[\]]*\]")
_NO_RECTANGLE = lazy(r"[Øø⌀∅#]|M\d+ ?[x×]|\b[dr] ?=|\bdia", re.I)
_LONGEST = 200


class Size(NamedTuple):
    lengths: list[Length]
    order: tuple[str, ...]  # of the lengths, if the cell labels each
    remark: str


@lru_cache(16)
def _sides(text: str) -> tuple[list[tuple[str, str]], str]:
    """Each length with its label's role, and the text after the last."""
    found, at = [], 0
    while side := _SIDE.match(text, at):
        if side["before"] and not measure_of(side["before"]) and side["before"] != "ca":
            break
        label = measure_of(side["before"] or side["after"] or "")
        found.append((side["length"], label))
        at = side.end() if side["after"] and measure_of(side["after"]) else side.end("length")
        if not (times := _TIMES.match(text, at)) or not _SIDE.match(text, times.end()):
            break
        at = times.end()
    return found, text[at:].strip()


def mentions_size(text: str) -> bool:
    return bool(_PAIR.search(text[:_LONGEST]))


def is_size(text: str) -> bool:
    return mentions_size(text) and len(_sides(_tidy(text))[0]) > 1


def _tidy(text: str) -> str:
    return " ".join(text[:_LONGEST].split()).removeprefix("ca. ").removeprefix("approx. ")


def size_texts(text: str) -> list[str]:
    return [length for length, _ in _sides(_tidy(text))[0]]


def parse_size(text: str, mark: str | None) -> Size | None:
    """None for what is not the size of a rectangle: one length, a diameter, words."""
    sides, remark = _sides(_tidy(text))
    outside = _BRACKETS.sub("", remark)
    if len(sides) < 2:
        numbers = re.findall(rf"[{_DIGITS}][{_DIGITS}.,/ -]*", outside)
        if _NO_RECTANGLE.search(text) or not (_PAIR.search(text) or len(sides + numbers) > 1):
            return None
    unclear = _PAIR.search(outside) or re.match(r"[-–/+.,]? ?\d|[-–+] ?$", outside.strip())
    if not 2 <= len(sides) <= 3 or (unclear and not re.match(r"[,-] \d+ ?[^\W\d]", remark)):
        raise InputError(f"{quoted(text)} is not one size, such as 720 x 560")
    lengths = [parse_length(length, mark) for length, _ in sides]
    # In 72 x 56 cm the one unit is meant for both, as it is if it stands after a label.
    last = lengths[-1].unit or unit_named(remark.split(" ")[0].strip("()[],.")) or ""
    for at in reversed(range(len(lengths))):
        last = lengths[at].unit or last or lengths[0].unit
        lengths[at] = Length(lengths[at].value, last)
    labels = tuple(label for _, label in sides)
    return Size(lengths, labels if all(labels) else (), remark)


def in_order(lengths: Sequence[Length], roles: Sequence[str]) -> list[Length]:
    """Length, width, height, depth, and the thickness last."""
    ranks = [SIDES.index(role) if role in SIDES else len(SIDES) for role in roles]
    if "side" in roles or len(ranks) != len(lengths):
        return list(lengths)
    return [lengths[at] for at in sorted(range(len(ranks)), key=ranks.__getitem__)]


def thickness_places(boxes: list[tuple[Number, ...]], stated: bool) -> list[int]:
    """Which side of each box is its thickness: as a rule, the least.

    A strip may be narrower than its board is thick. So where one place holds the thickness of
    most boxes, or is `stated` to, it does for a box whose side there is a thickness of others.
    """
    least = [2 - box[::-1].index(min(box)) for box in boxes]
    usual, agreeing = (Counter(least).most_common(1) or [(2, 0)])[0]
    usual = 2 if stated else usual
    known = {box[at] for box, at in zip(boxes, least, strict=True) if at == usual}
    if stated:
        # Only a thickness that no strip could have gives way.
        return [
            at
            if box[2] >= 5 * box[at]
            and box[2] not in known
            and (box[at] in known or box[at] <= THICKEST_BOARD < box[2])
            else 2
            for box, at in zip(boxes, least, strict=True)
        ]
    steady = 3 * agreeing >= 2 * len(boxes)
    return [
        usual if steady and box[usual] in known and box[usual] < max(box) else at
        for box, at in zip(boxes, least, strict=True)
    ]
