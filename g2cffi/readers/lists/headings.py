"""What a heading may mean, from the senses of its words."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..lengths import unit_named
from ..patterns import lazy
from .vocabulary import Senses, Word, senses_of, words_of

SIDES = ("length", "width", "height", "depth", "side")  # in the order of x, then y
MEASURES = (*SIDES, "thickness", "size")
RAW, PLAIN, FINISHED = -1, 0, 1  # the ranks of sizes

_BRACKET = lazy(r"[(\[{（［【]")
_TIMES = lazy(r"(?<=[LWHTDBlwhtdb])[xх](?=[LWHTDBlwhtdb](?![a-wyz]))|\s[xXх]\s|[×*]")
_EDGE_SIDE = lazy(r"E?[LWB][12]", re.I)
_WITH_SIZES = {"raw", "finished", "part", "item", "size", "grain", "filler", "stock", "sheet"}
_WITH_COUNTS = {"count", "number", "total", "each", "part", "item", "raw", "filler", "sheet"}
_NAMES = ("name", "label", "description", "part", "item", "id")  # the best first


class Meaning(NamedTuple):
    roles: tuple[str, ...] = ()  # the content picks the first that it suits
    rank: int = PLAIN  # the lowest wins among columns of one role
    unit: str = ""
    vague: bool = False  # it has other words too, which may change its meaning
    of_stock: bool = False
    order: tuple[str, ...] = ()  # of the sizes in one cell


def _all(words: tuple[Word, ...]) -> Senses:
    return frozenset().union(*(word.senses for word in words))


def _measure(word: Word) -> str | None:
    return next((role for role in MEASURES[:-1] if role in word.senses), None)


def _unit(heading: str, words: tuple[Word, ...]) -> str:
    units = [unit for word in words if (unit := unit_named(word.text))]
    return units[-1] if units else "in" if re.search('["″]', heading) else ""


def _order(heading: str) -> tuple[str, ...]:
    """The sizes that a heading such as Size (L x W) names."""
    pieces = _TIMES.split(heading)
    named = [
        [role for word in words_of(piece, True) if (role := _measure(word))] for piece in pieces
    ]
    if not (2 <= len(named) <= 3 and all(named)):
        return ()
    return named[0][-1], *(roles[0] for roles in named[1:])


def _telling(words: tuple[Word, ...]) -> tuple[Word, ...]:
    """Without units, and without fillers unless there is nothing else: "en" is also a width."""
    words = tuple(word for word in words if not unit_named(word.text))
    kept = tuple(word for word in words if "filler" not in word.senses)
    if all(word.senses & {"size", "raw", "finished", "part"} for word in kept):
        return tuple(word for word in words if word in kept or _measure(word))
    return kept


def _size_meaning(main: tuple[Word, ...], every: Senses) -> Meaning | None:
    named = [word for word in main if _measure(word)]
    named = [word for word in named if len(word.text) > 1] or named
    roles = {_measure(word) or "" for word in named} or _all(main) & {"size"}
    if len(roles) != 1:
        return None
    (role,) = roles
    rest = tuple(word for word in main if word not in named)
    others = _all(tuple(word for word in rest if not word.senses & _WITH_SIZES))
    rank = RAW if "raw" in every else FINISHED if "finished" in every else PLAIN
    if "edge" in every:
        if not every & {"with", "without"}:
            return None
        rank, rest = (RAW if "without" in every else FINISHED), ()
    elif others & {"other", "group", "total", "count", "cost", "id", "rotate", "type", "unit"}:
        return None
    fitting = _WITH_SIZES | ({"material"} if role == "thickness" else set())
    vague = any(not word.senses & fitting for word in rest)
    if vague and named and len(named[0].text) == 1:
        return None  # a letter means a size only by itself
    of_stock = role != "thickness" and bool(_all(rest) & {"stock", "sheet", "material"})
    roles_in_turn = (role, "grain") if "grain" in _all(rest) else (role,)
    return Meaning(roles_in_turn, rank, vague=vague, of_stock=of_stock)


def _count_meaning(main: tuple[Word, ...], every: Senses) -> Meaning | None:
    senses = _all(main)
    if "count" not in senses:
        return None
    if len(main) > 1 and senses & {"name", "id", "material", "type", "size"}:
        return None
    if senses & {"other", "cost", "stock"} and not senses & {"group"}:
        return Meaning(("other",), of_stock="stock" in senses)
    vague = any(not word.senses & _WITH_COUNTS for word in main) and "each" not in senses
    also = [role for role in ("name", "part", "unit", "id") if len(main) == 1 and role in senses]
    rank = -1 if "total" in every else 0
    return Meaning(("count", *also), rank, vague=vague, of_stock="sheet" in senses)


def _material_meaning(main: tuple[Word, ...]) -> Meaning | None:
    senses = _all(main)
    if "material" in senses:
        if senses & {"other", "cost", "total", "count", "grain"}:
            return None
        if "type" in senses:
            return Meaning(("type", "material"), 2)
        return Meaning(
            ("material",), 9 if senses & {"description", "note"} else "name" not in senses
        )
    numbered = senses & {"number", "id"} and "stock" not in senses
    if senses & {"stock", "sheet"} and not (numbered or senses & {"other", "cost"}):
        return Meaning(("material",), 5, vague=True, of_stock=True)
    return None


def _switch_meaning(senses: Senses, every: Senses) -> Meaning | None:
    """The roles that win over any size or count that is named with them."""
    if "rotate" in senses and senses & {"no", "disabled"}:
        return Meaning(("fixed",))
    firm = ("refused", "match", "placed", "fixed", "rotate", "disabled", "enabled")
    if role := next((role for role in firm if role in senses), None):
        return Meaning((role,))
    return Meaning(("edge",)) if "edge" in every and not every & {"with", "without"} else None


def _plain_meaning(main: tuple[Word, ...]) -> Meaning:
    senses = _all(main)
    for role in ("edge", "grain", "cost", "other", "colour"):
        if role in senses:
            return Meaning((role,))
    if "group" in senses and "part" not in senses:
        return Meaning(("other",))
    if all(word.senses & {"unit", "profit", "size"} for word in main) and main:
        return Meaning(("unit" if "unit" in senses else "profit", "other"))
    for role in ("direction", "finish", "type", "note"):
        if role in senses:
            return Meaning((role,))
    if senses & {"number", "total"} and not senses & {"name", "id", "part", "item"}:
        return Meaning(("number" if "number" in senses else "total",))
    if names := [rank for rank, name in enumerate(_NAMES) if name in senses]:
        rank = len(_NAMES) if senses & {"number", "id"} else names[0]
        vague = not all(word.senses for word in main)
        return Meaning(("name",), rank + 10 * vague, vague=vague)
    return Meaning()


@lru_cache(4096)
def meaning_of(heading: str) -> Meaning:
    words = words_of(heading, True)
    main = _telling(words_of(_BRACKET.split(heading[:200])[0], True) or words)
    if "count" in senses_of(heading):  # "no. of", with its filler
        main = words
    if _EDGE_SIDE.fullmatch(heading):
        return Meaning(("edge",))
    if not main and "#" in heading:
        return Meaning(("number",))
    senses, every, unit = _all(main), _all(words), _unit(heading, words)
    if (order := _order(heading)) and not every & {"edge", "other"}:
        rank = RAW if "raw" in every else FINISHED if "finished" in every else PLAIN
        of_stock = bool(senses & {"stock", "sheet"})
        return Meaning(("size",), rank, unit, of_stock=of_stock, order=order)
    meaning = (
        _switch_meaning(senses, every)
        or _size_meaning(main, every)
        or _count_meaning(main, every)
        or _material_meaning(main)
        or _plain_meaning(main)
    )
    if "#" in heading and meaning.roles[:1] in (("material",), ("name",)):
        counts = heading.lstrip().startswith("#") and "of" in (word.text for word in words)
        meaning = Meaning(("count",) if counts else (meaning.roles[0],), len(_NAMES), vague=True)
    return meaning._replace(unit=unit)


def measure_of(heading: str) -> str:
    """Which size the heading names; empty if none."""
    return next((role for role in meaning_of(heading).roles if role in MEASURES), "")


def names_sizes(headings: list[str]) -> bool:
    roles = [role for heading in headings if (role := measure_of(heading)) not in ("", "thickness")]
    return len(roles) >= 2 or "size" in roles


def names_parts(headings: list[str]) -> bool:
    named = (h for h in headings if {"name", "part"} & set(meaning_of(h).roles))
    return any("part" in _all(words_of(heading, True)) for heading in named)
