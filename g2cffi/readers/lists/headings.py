"""The roles that a heading allows, by a table of rules over the senses of its words."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...grid import MOST_COLUMNS
from ..lengths import unit_named
from ..patterns import lazy
from .allowances import allowance_named
from .vocabulary import Senses, Word, senses_of, words_of

SIDES = ("length", "width", "height", "depth", "side")  # in the order of x, then y
AXES = (*SIDES, "thickness")
RAW, PLAIN, FINISHED = -1, 0, 1  # the ranks of sizes

_BRACKET = lazy(r"[(\[{（［【]")
_TIMES = lazy(r"(?<=[LWHTDBlwhtdb])[xх](?=[LWHTDBlwhtdb](?![a-wyz]))|\s[xXх]\s|[×*]")
_EDGE_SIDE = lazy(r"E?[LWB][12]", re.I)


class Rule(NamedTuple):
    """A heading may have the role if its words have a sense of each group in `needs`."""

    role: str
    needs: str  # groups are parted by spaces, and the senses within one by |
    unless: str = ""
    rank: int = 0  # the lowest wins among columns of one role
    fits: str = ""  # with any other sense, the heading is vague
    is_last: bool = False  # no later rule is tried


_NO_SIZE = "other group total count cost id rotate type unit unhonoured"
_BESIDE_SIZE = "raw finished part item size grain filler stock sheet each linear"
_BESIDE_COUNT = "count number total each part item raw filler sheet"
_SELF_EVIDENT = ("refused", "stack", "defects", "match", "placed", "fixed", "rotate")
_NO_MATERIAL = "other cost total count grain"

# In the order of preference. A column takes the first role that its cells suit.
_RULES = (
    Rule("fixed", "rotate no|disabled", is_last=True),
    *(Rule(role, role, is_last=True) for role in _SELF_EVIDENT),
    # What it includes or excludes is not the row.
    Rule("other", f"enabled|disabled edge|grain|cost|other|{'|'.join(AXES)}", is_last=True),
    *(Rule(role, role, is_last=True) for role in ("disabled", "enabled")),
    Rule("edge", "edge", "with without", is_last=True),
    Rule("thickness", "thickness", _NO_SIZE, fits=f"{_BESIDE_SIZE} thickness material"),
    *(Rule(axis, axis, _NO_SIZE, fits=f"{_BESIDE_SIZE} {axis}") for axis in SIDES),
    Rule("size", "size", f"{_NO_SIZE} {' '.join(AXES)}", fits=_BESIDE_SIZE),
    Rule("count", "count total", "name id material type size other cost stock", -1, _BESIDE_COUNT),
    Rule("count", "count group", "name id material type size", fits=_BESIDE_COUNT),
    Rule("count", "count", "name id material type size other cost stock", fits=_BESIDE_COUNT),
    Rule("other", "count other|stock"),
    Rule("type", "material type", _NO_MATERIAL, 2),
    Rule("material", "material type", _NO_MATERIAL, 2),
    Rule("material", "material description|note", _NO_MATERIAL, 9),
    Rule("material", "material name", _NO_MATERIAL, 0),
    Rule("material", "material", _NO_MATERIAL, 1),
    Rule("quality", "quality", "cost count"),
    Rule("section", "section|profile|size", "cost count total unhonoured length"),
    Rule("stock", "stock", "other cost count", 5),
    Rule("stock", "sheet|solid", "other cost count number id", 5),
    Rule("grain", "grain"),
    Rule("cost", "cost", is_last=True),
    Rule("unhonoured", "unhonoured", is_last=True),
    Rule("other", "other", is_last=True),
    Rule("colour", "colour", is_last=True),
    Rule("other", "group", "part", is_last=True),
    Rule("unit", "unit", "profit", fits="unit size"),
    Rule("profit", "profit", fits="unit profit size"),
    *(Rule(role, role) for role in ("direction", "finish", "type", "note")),
    Rule("number", "number", "name id part item"),
    Rule("total", "total", "name id part item count"),
    Rule("name", "name|label|description|part|item|id number|id", rank=6, fits="*"),
    *(
        Rule("name", sense, rank=rank, fits="*")
        for rank, sense in enumerate(("name", "label", "description", "part", "item"))
    ),
    Rule("other", "linear|profile|unit|profit|total|furniture"),
)


class Meaning(NamedTuple):
    roles: tuple[str, ...] = ()
    rank: int = PLAIN  # in its first role
    unit: str = ""
    vague: bool = False  # it has other words too, which may change its meaning
    of_stock: bool = False
    order: tuple[str, ...] = ()  # of the sizes in one cell
    qualifiers: frozenset[str] = frozenset()  # its words beside that of its axis
    is_whole: bool = True  # every word of it is known

    @property
    def role(self) -> str:
        return self.roles[0] if self.roles else ""

    @property
    def axis(self) -> str:
        return next((role for role in self.roles if role in AXES), "")


def _all(words: Sequence[Word]) -> Senses:
    return frozenset().union(*(word.senses for word in words))


def _axis(senses: Senses) -> str:
    return next((axis for axis in AXES if axis in senses), "")


def axis_of(word: str) -> str:
    """Of a label in a cell, such as the W of W400."""
    return _axis(senses_of(word)) if word else ""


def _order(heading: str) -> tuple[str, ...]:
    """The sizes that a heading such as Size (L x W) names."""
    pieces = _TIMES.split(heading)
    named = [[a for word in words_of(piece, True) if (a := _axis(word.senses))] for piece in pieces]
    if not (2 <= len(named) <= 3 and all(named)):
        return ()
    return named[0][-1], *(axes[0] for axes in named[1:])


def _telling(words: Sequence[Word]) -> list[Word]:
    """Without units, and without fillers unless there is nothing else: "en" is also a width.
    Beside other words, a letter means a size only if they all speak of sizes."""
    words = [word for word in words if not unit_named(word.text)]
    kept = [word for word in words if "filler" not in word.senses]
    if all(word.senses & {"size", "raw", "finished", "part"} for word in kept):
        kept = [word for word in words if word in kept or _axis(word.senses)]
    letters = [word for word in kept if len(word.text) == 1 and word.text < "\u3000"]
    others = [word for word in kept if word not in letters and not word.text.isdigit()]
    if any(_axis(word.senses) or not word.senses & set(_BESIDE_SIZE.split()) for word in others):
        return [
            word._replace(senses=word.senses - set(AXES)) if word in letters else word
            for word in kept
        ]
    return kept


def _holds(rule: Rule, words: list[Word], senses: Senses) -> bool:
    """A word's own other senses do not count against it."""
    groups = [frozenset(group.split("|")) for group in rule.needs.split()]
    if not all(group & senses for group in groups):
        return False
    others = [word for word in words if not word.senses & groups[0]]
    if rule.role in (*AXES, "size"):
        others = [word for word in others if not word.senses & set(rule.fits.split()) - {"each"}]
    return _all(others).isdisjoint(rule.unless.split())


def _is_vague(rule: Rule, words: list[Word]) -> bool:
    if rule.fits == "*":
        return not all(word.senses for word in words)
    fitting = set(rule.fits.split())
    is_each = rule.role == "count" and "each" in _all(words)
    return bool(fitting) and not is_each and any(not word.senses & fitting for word in words)


def _size_rank(every: Senses) -> int:
    if "edge" in every:
        return RAW if "without" in every else FINISHED
    if "raw" in every:
        return RAW
    return FINISHED if "finished" in every else PLAIN


def _by_rules(main: list[Word], every: Senses) -> Meaning:
    # Words in brackets count only where they speak of banding or of a total.
    senses = _all(main) | (every & {"edge", "total"} if "count" in _all(main) else every & {"edge"})
    if every & {"with", "without"} and "edge" in every:
        senses, main = senses - {"edge"}, [word for word in main if _axis(word.senses)]
    found: dict[str, Rule] = {}
    for rule in _RULES:
        if _holds(rule, main, senses) and not (rule.is_last and found.keys() & {*AXES, "count"}):
            found.setdefault(rule.role, rule)
            if rule.is_last:
                break
    if not found:
        return Meaning(rank=_size_rank(every))
    first = next(iter(found.values()))
    vague, is_size = _is_vague(first, main), first.role in (*AXES, "size")
    axes = found.keys() & set(SIDES[:-1])
    if len(axes) > 1 and sum(bool(word.senses & axes) for word in main) > 1:
        return Meaning(("side",), _size_rank(every))  # as in Depth / Height
    rest = [word for word in main if not word.senses & {*AXES, "size"}]
    of_stock = {"stock", "sheet", "material"} if is_size else {"sheet", "stock"}
    rank = first.rank + (10 if vague and first.role == "name" else 0)
    return Meaning(
        tuple(found),
        _size_rank(every) if is_size else rank,
        vague=vague,
        of_stock=first.role != "thickness" and bool(_all(rest) & of_stock),
        qualifiers=frozenset(word.text for word in rest if not word.senses & {"grain", "each"}),
    )


def _unit_sign(heading: str) -> str:
    return "in" if re.search('["″]', heading) else ""


@lru_cache(4096)
def meaning_of(heading: str, language: str = "") -> Meaning:
    """Where a word has senses in the `language` of its row of headings, it has no others."""
    words = words_of(heading, True, language)
    main = _telling(words_of(_BRACKET.split(heading[:200])[0], True, language) or words)
    if "count" in senses_of(heading) and len(words) > 1:  # "no. of", with its filler
        main = list(words)
    units = [unit for word in words if (unit := unit_named(word.text))]
    unit = units[-1] if units else _unit_sign(heading)
    every = _all(words)
    if allowance := allowance_named(heading):
        return Meaning((allowance,), unit=unit)
    if _EDGE_SIDE.fullmatch(heading):
        return Meaning(("edge",))
    if (order := _order(heading)) and not every & {"edge", "other"}:
        of_stock = bool(_all(main) & {"stock", "sheet"})
        return Meaning(("size", "section"), _size_rank(every), unit, of_stock=of_stock, order=order)
    if "#" in heading:
        is_count = heading.lstrip().startswith("#") and "of" in (word.text for word in words)
        main = [*main, Word("#", frozenset(["count" if is_count else "number"]))]
    is_whole = all(word.senses or word.text.isdigit() or unit_named(word.text) for word in words)
    return _by_rules(main, every)._replace(unit=unit, is_whole=is_whole)


def sizes_named(headings: Sequence[str]) -> int:
    """2 if they name both sides of a part, 1 if only a length, and otherwise 0."""
    meanings = [meaning_of(heading) for heading in headings[:MOST_COLUMNS]]
    sides = [meaning for meaning in meanings if meaning.role in SIDES]
    if len(sides) > 1 or any(meaning.role == "size" for meaning in meanings):
        return 2
    return int(any(meaning.role == "length" for meaning in sides))


def names_parts(headings: Sequence[str]) -> bool:
    named = (heading for heading in headings if meaning_of(heading).role == "name")
    return any("part" in _all(words_of(heading, True)) for heading in named)
