"""Cells that hold a yes or a no, a direction of grain, or a kind of row."""

import re
from collections.abc import Collection
from functools import lru_cache

from ...findings import Choice
from ...grid import Row
from ..patterns import lazy
from .titles import OTHER_KINDS
from .vocabulary import is_nothing, key_of, opencutlist_types, senses_in, senses_of, words_of

ALONG, ACROSS, FREE = "along", "across", "free"

_COPIES = lazy(
    r"^(\d+) ?[x×] (?=[^\W\d]{2})|(?:^|(?<!\d)[\s(])[x×] ?(\d+)\)?$|\((\d+) ?(?:[x×]|pcs\.?|off)\)",
    re.I,
)
_SIGNS = {"✓": "yes", "✔": "yes", "✅": "yes", "☑": "yes", "+": "yes", "✗": "no", "❌": "no"}
_SIGNS |= {"☐": "no", "↔": "horizontal", "→": "horizontal", "↕": "vertical", "↑": "vertical"}


class Fault(Exception):
    """What is wrong with a cell, before its place is known."""

    def __init__(self, kind: str, *choices: Choice, **facts: object) -> None:
        self.kind, self.choices, self.facts = kind, choices, facts
        self.column: tuple[int, str] | None = None  # its number and its heading


def copies_in(text: str) -> int | None:
    """The count in a name or a remark such as "Side (x2)"."""
    match = _COPIES.search(text[:200])
    return int(next(filter(None, match.groups()))[:12]) if match else None


def _whole_senses(text: str) -> frozenset[str]:
    if sign := _SIGNS.get(text.rstrip("\ufe0f")):
        return frozenset([sign])
    # A spreadsheet's 1.0 is 1.
    return senses_of(re.sub(r"(?<=\d)[.,]0+$", "", text)) if text[:1] != "-" else frozenset()


@lru_cache(1024)
def parse_flag(text: str) -> bool | None:
    """None if it is left open."""
    senses = _whole_senses(text)
    if senses & {"yes", "no"}:
        return "yes" in senses
    if not text or is_nothing(text) or "default" in senses:
        return None
    raise Fault("not a flag", text=text)


def _named_direction(text: str, axes: tuple[str, ...], others: Collection[str]) -> str | None:
    """`axes` are the roles of the columns along x and y, and `others` the column's other keys."""
    key, senses = key_of(text), _whole_senses(text) or senses_in(text)
    if key == "y" and "x" in others:
        return ACROSS
    if key == "h" and not ("w" in others and "height" in axes):
        return ALONG
    named = {way for axis, way in zip(axes, (ALONG, ACROSS), strict=False) if axis in senses}
    if len(named) == 1 and not (named == {ALONG} and "across" in senses):
        return named.pop()
    ways = {ALONG} if senses & {"along", "horizontal", "length"} else set()
    ways |= {ACROSS} if senses & {"across", "vertical", "width"} else set()
    return ways.pop() if len(ways) == 1 and not re.search(r"\d", text) else None


@lru_cache(1024)
def parse_turning(
    text: str, role: str, axes: tuple[str, ...], others: frozenset[str]
) -> str | None:
    """How a part may lie, from a column of rotation, of fixed parts or of grain."""
    senses = _whole_senses(text)
    if "any" in senses and not (role == "rotate" and "no" in senses):
        return FREE
    if re.fullmatch(r"2([.,]0+)?", text):
        # MaxCut's 2 for rotation is "as the material"; saws' 2 for grain is "along the width".
        return ACROSS if role == "grain" else None
    if "fixed" in senses or (role == "grain" and senses & {"grain", "count"}):
        return ALONG
    if way := _named_direction(text, axes, others):
        return way
    try:
        flag = parse_flag(text)
    except Fault:
        raise Fault("not a way", text=text) from None
    if flag is None:
        return None
    return FREE if flag == (role == "rotate") else ALONG


def row_kinds(values: Collection[str], of_opencutlist: bool) -> dict[str, str]:
    """For the values of a type column: "goods", "sheet", "stock", "part", a kind that is no sheet
    part, or nothing."""
    keys = {value: key_of(value) for value in values}
    language = max(opencutlist_types(), key=lambda kinds: sum(k in kinds for k in keys.values()))
    # Its words mean other things elsewhere, so they count only beside its word for sheet goods.
    is_export = of_opencutlist or "goods" in map(language.get, keys.values())
    if not (of_opencutlist or all(key in language or not senses_of(key) for key in keys.values())):
        is_export = False
    kinds = {}
    for value, key in keys.items():
        senses = senses_of(value)
        if "board" not in senses_in(value) and not senses:
            telling = (word.senses for word in words_of(value) if len(word.text) > 4)
            senses = frozenset().union(*telling) & {"banding", "hardware"}
            senses = frozenset() if senses_in(value) & {"part", "furniture"} else senses
        known = ("goods", *OTHER_KINDS, "veneer", "stock", "sheet", "part")
        kinds[value] = (is_export and language.get(key)) or next(
            (kind for kind in known if kind in senses), ""
        )
    return kinds


def is_comment(row: Row) -> bool:
    """A part may be named #3."""
    first = row.cells[0]
    return first[:1] in "#/" and bool(re.match(r"//|#(?! ?\d+\w?(\s|$))|# \d{3}", first))


def is_total(row: Row, sized: bool = True) -> bool:
    """A row with sizes is one only if its first cell says nothing else."""
    first = row.cells[0] or next(filter(None, row.cells))
    if first[0].isdigit() or len(first) > 60 or (sized and first[-1].isdigit()):
        return False
    return "total" in (senses_of(first) if sized else senses_in(first))


def opens_plainly(row: Row) -> bool:
    """With a number or a numbered name, as no comment does, and no total that has sizes."""
    first = row.cells[0]
    return first[:1].isdigit() or (first[-1:].isdigit() and first[0].isalpha())
