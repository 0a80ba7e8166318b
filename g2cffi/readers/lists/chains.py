"""The numbers in a text. Those that an x joins are one chain, as in 720 x 560 x 18."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ..lengths import MILLIMETRES, Length, parse_length
from ..patterns import lazy
from .headings import axis_of
from .vocabulary import Senses, senses_of

LONGEST_TEXT = 300
_LONGEST_IN_INCHES = 150  # above it, "in" before a word is no unit: 720 x 560 in oak

_NUMBER = r"(?:\d+[ -])?\d+[/⁄]\d+|(?:\d+[ -]?)?[¼-¾⅐-⅞]|\d+(?:[.,\xa0\u202f]\d+)*|(?<!\w)\.\d+"
_WORDS = "mm|cm|m|мм|см|м|inches|inch|ins|in|ft|feet|foot"
_UNIT = rf"""(?: ?(?:''|["″”“'′’])|[ -]?(?:{_WORDS})(?![^\W\dxх]|[²³]|\^?[23]\b)\.?)"""
_LENGTH = lazy(
    rf"(?:\d+ ?(?:['′’]|ft)(?!') ?-? ?(?=\d\d?(?![\d.,]|\s*[x×])))?(?:{_NUMBER}){_UNIT}?", re.I
)
_LABEL = r"(?!by\b)[^\W\dxXхХ][^\W\d]{0,11}?"
_JOINT = lazy(
    rf" ?(?:\(?(?P<after>{_LABEL})\.?\)?)? ?(?:\([^()]*\) ?)?(?P<times>[xXхХ×✕*]|by\b|, |; | )"
    rf" ?(?:(?P<before>{_LABEL}) ?[:=]? ?)?[~≈]? ?"
)
_LABEL_BEFORE = lazy(r"(?<![^\W\d])([^\W\d]{1,12}) ?[:=]? ?[~≈]?$")
_LABEL_AFTER = lazy(r" ?\(?([^\W\d]{1,12})(?![\w=:])\.?\)?")
_THOUSANDS = lazy(r"((?:^|[:=(]|\d ?[x×]) ?\d\d?) (\d{3})(?![\d/])")
_LAST_WORD = lazy(r"([^\W\d]+)\.? ?[:=.]? ?$")
_FIRST_WORD = lazy(r" ?([^\W\d]+)")


class Chain(NamedTuple):
    sides: tuple[str, ...]  # as they are written
    labels: tuple[str, ...]  # the axis of each side, where a word or a letter gives it
    joints: tuple[str, ...]
    before: str  # the text since the last chain
    after: str  # and up to the next
    is_aside: bool  # it stands in brackets

    @property
    def word_before(self) -> str:
        return found[1] if (found := _LAST_WORD.search(self.before[-30:])) else ""

    @property
    def word_after(self) -> str:
        return found[1] if (found := _FIRST_WORD.match(self.after)) else ""

    @property
    def neighbours(self) -> Senses:
        return senses_of(self.word_before) | senses_of(self.word_after)

    def only(self, start: int, end: int | None = None) -> "Chain":
        sides = self.sides[start:end]
        joints = self.joints[start:][: len(sides) - 1]
        return self._replace(sides=sides, labels=self.labels[start:end], joints=joints)


@lru_cache(4096)
def rough_length(side: str) -> Length:
    """For comparing: a comma before three digits parts thousands, and a fault counts as 0."""
    try:
        return parse_length(side, "." if re.search(r",\d{3}(?!\d)|\.", side) else ",")
    except InputError:
        return Length(0, "")


def reach(side: str, beside: str = "") -> float:
    """Its size in millimetres. A bare number beside inches is inches."""
    value, unit = rough_length(side)
    if not unit and beside and rough_length(beside).unit == "in":
        unit = "in"
    return float(value * MILLIMETRES.get(unit, 1))


def _spans(text: str) -> list[tuple[int, int]]:
    spans = []
    for found in _LENGTH.finditer(text):
        start, end = found.span()
        is_word = found[0].endswith(" in") and re.match(r" (?!x|by)[^\W\d]", text[end : end + 3])
        if is_word and rough_length(found[0]).value > _LONGEST_IN_INCHES:
            end -= len(" in")
        spans.append((start, end))
    return spans


def _joint(gap: str) -> tuple[str, str] | None:
    """The labels after the last number and before the next, if the gap joins the two."""
    if not (joint := _JOINT.fullmatch(gap)):
        return None
    words = joint["after"] or "", joint["before"] or ""
    after, before = map(axis_of, words)
    if any(word and not axis for word, axis in zip(words, (after, before), strict=True)):
        return None
    return (after, before) if joint["times"].strip(",; ") or after or before else None


def _chain(text: str, spans: list[tuple[int, int]], start: int, end: int) -> Chain:
    """Of the numbers at `spans`, with its context from `start` to `end`."""
    before, after = text[start : spans[0][0]], text[spans[-1][1] : end]
    joints = [text[left[1] : right[0]] for left, right in pairwise(spans)]
    inner = [_joint(gap) or ("", "") for gap in joints]
    first, last = _LABEL_BEFORE.search(before[-20:]), _LABEL_AFTER.match(after)
    leading = [axis_of(first[1]) if first else "", *(label for _, label in inner)]
    trailing = [*(label for label, _ in inner), axis_of(last[1]) if last else ""]
    # X, Y and A are too short to be labels, unless each side has one.
    leading, trailing = (
        [axis if axis != "side" or (joints and all(axes)) else "" for axis in axes]
        for axes in (leading, trailing)
    )
    labels = tuple(one or other for one, other in zip(leading, trailing, strict=True))
    opened = text[: spans[0][0]]
    is_aside = opened.count("(") + opened.count("[") > opened.count(")") + opened.count("]")
    sides = tuple(re.sub(r"-(?=[^\W\d]{2})", " ", text[slice(*span)].rstrip(".")) for span in spans)
    return Chain(sides, labels, tuple(joints), before, after, is_aside)


def _is_joined(text: str, left: tuple[int, int], right: tuple[int, int]) -> bool:
    gap = text[left[1] : right[0]]
    if not (labels := _joint(gap)):
        return False
    if re.search(r"(?<![^\W\d])(?:[xXхХ]|by)|[×✕*]|[xXхХ] ?$", gap):
        return True
    # Without an x, both numbers need their labels: L 720, W 560, or 720 long, 560 wide.
    other = (
        _LABEL_BEFORE.search(text[: left[0]]) if labels[1] else _LABEL_AFTER.match(text, right[1])
    )
    return bool(other and axis_of(other[1]) not in ("", "side", *labels))


def chains_in(text: str) -> list[Chain]:
    text = _THOUSANDS.sub("\\1\xa0\\2", " ".join(text[:LONGEST_TEXT].split()))
    groups: list[list[tuple[int, int]]] = []
    for span in _spans(text):
        if groups and _is_joined(text, groups[-1][-1], span):
            groups[-1].append(span)
        else:
            groups.append([span])
    starts = [0, *(group[-1][1] for group in groups)]
    ends = [*(group[0][0] for group in groups[1:]), len(text)]
    return [_chain(text, *each) for each in zip(groups, starts, ends, strict=False)]
