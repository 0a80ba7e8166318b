"""What a title says of the rows under it: their board or section, or that they are no parts."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError
from ..lengths import Length, parse_length, unit_named
from ..patterns import lazy
from .cells import THICKEST_BOARD
from .chains import chains_in, reach
from .sections import section_in
from .vocabulary import MATERIALS, Senses, senses_in, senses_of, words_of

OTHER_KINDS = ("solid", "linear", "banding", "hardware")  # of rows that are no sheet parts
_WIDEST_SECTION = 300  # mm
_WORDS_IN_CAPTION = 8  # a longer line of prose is a sentence

_NUMBER = r"(?:\d+[ -])?\d+/\d+|\d*[¼-¾⅐-⅞]|\d*[.,]?\d+"
_UNIT = r"""[ -]?(?:mm|мм|cm|inch(?:es)?|in|"|″|”|'')(?![^\W\d_])"""
_THICKNESS = lazy(rf"(?<![\d.,/])((?:{_NUMBER}){_UNIT}|\d/\d\d?|[¼-¾⅐-⅞])", re.I)
_BY = r"\s*[x×*]\s*"
_SIDE = rf"[\d.,]+(?:{_UNIT}| ?'| ?ft)?"
_SHEET_SIZE = lazy(rf"(?<![\d.,]){_SIDE}{_BY}{_SIDE}(?:{_BY}(?=\d))?", re.I)
_SEGMENTS = lazy(r"[()\[\]:;|—–]|,\s|\s-+\s|^[-=#*\s]+|[-=#*.\s]+$|^\d+(?:\.\d+)*[.)]\s")
_COPIES = lazy(
    r"(?<![\d\"'″] )(?<![\w\"'″])[x×] ?([2-9]|\d\d)\s*(?:\)|:?$)|\(([2-9]|\d\d) ?[x×]\)"
    r"|\b(?:make|build|qty:?) ([2-9]|\d\d)\b",
    re.I,
)
_UNHEEDED = {"filler", "part", "sheet", "raw", "furniture", "parts_title", "group", "size", "count"}
_UNHEEDED |= {"material", "thickness", "goods", "total"}
_DESCRIBES = MATERIALS | {"shade"}


class Title(NamedTuple):
    text: str = ""
    kind: str = ""  # "parts", "stock", "summary", one of OTHER_KINDS, or empty
    material: str = ""
    thickness: Length | None = None
    only_material: bool = False  # it says nothing else
    copies: int = 0  # of all beneath it, where it may say that several are wanted
    unit: str = ""
    section: str = ""
    of_parts: bool = False  # it, or one above it, says that parts follow
    heading: str = ""  # the nearest that is no line of prose
    is_prose: bool = False  # lists under it are steps, notes or things to buy

    @property
    def names_board(self) -> bool:
        return bool(self.material or self.thickness)


def _thickness(text: str) -> Length | None:
    with suppress(InputError):
        value, unit = parse_length(re.sub(r"-(?=\D)", " ", text), "," if "," in text else ".")
        length = Length(value, unit or "in")
        return length if 0 < length.in_unit("mm") <= THICKEST_BOARD else None
    return None


def thicknesses_in(text: str) -> set[int]:
    """That a board could have, in steps of 2 mm, so that one in two units counts once."""
    found = map(_thickness, _THICKNESS.findall(_SHEET_SIZE.sub(" ", text[:500])))
    return {round(length.in_unit("mm") / 2) for length in found if length}


def _is_unheeded(token: str) -> bool:
    words = words_of(token)
    return all(
        (word.senses & _UNHEEDED and not word.senses & _DESCRIBES) or unit_named(word.text)
        for word in words
    )


def _telling_tokens(segment: str) -> list[str]:
    """Without words such as "from" and "doors", and without the number in "Sheet 2"."""
    tokens = segment.replace("_", " ").split()
    for at in range(len(tokens) - 1):
        if "parts_title" in senses_of(tokens[at] + tokens[at + 1]):
            tokens[at] = tokens[at + 1] = ""
    return [
        token
        for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False)
        if not _is_unheeded(token)
        and not (token.strip("#").isdigit() and senses_of(before) & {"sheet", "group", "part"})
        and not (token.isdigit() and "sheet" in senses_of(after))
    ]


def _board(text: str, is_prose: bool) -> tuple[str, Length | None, bool]:
    """The material, the thickness, and whether the text has nothing else to tell."""
    segments = [s for s in _SEGMENTS.split(_SHEET_SIZE.sub(" ", text)) if s.strip()]
    stated = len(segments) > 1 and "material" in senses_of(segments[0])
    names: list[str] = []
    thicknesses: set[Length | None] = set()
    only = True
    for segment in segments:
        tokens = _telling_tokens(_THICKNESS.sub(" ", segment))
        describing = [token for token in tokens if senses_in(token) & _DESCRIBES]
        named = senses_in(segment) & MATERIALS or (stated and tokens) or (names and describing)
        if named or not tokens:
            thicknesses.update(map(_thickness, _THICKNESS.findall(segment)))
            names += (describing or tokens) if is_prose and not stated else tokens
        only &= bool(named or not tokens) and "furniture" not in senses_in(segment)
    found = [thickness for thickness in thicknesses if thickness]
    if len({round(length.in_unit("mm") / 2) for length in found}) > 1:
        return "", None, False  # of several, none is that of all rows
    return " ".join(names), max(found, default=None), only


def _kind(text: str, senses: Senses) -> str:
    segments = [] if senses & {"board", "goods"} else _SEGMENTS.split(text)
    for segment in segments:
        words = [word for word in words_of(segment) if not word.text.isdigit()]
        kinds = [kind for word in words for kind in OTHER_KINDS if kind in word.senses]
        fitting = {*OTHER_KINDS, "filler", "part", "parts_title", "stock_title", "material"}
        is_plain = all(w.senses & fitting or w.text in ("list", "stock") for w in words)
        if kinds and (is_plain or "hardware" in words[0].senses):
            return kinds[0]
    if "parts_title" in senses or senses >= {"part", "summary_title"}:
        return "parts"
    alone = senses_of(text)
    if "stock_title" in senses or alone & {"stock", "sheet"}:
        return "stock"
    return "summary" if "summary_title" in senses else ""


def _unit(text: str) -> str:
    """As in "All sizes in mm"."""
    words = words_of(text)
    if any(word.text.isdigit() for word in words) or not senses_in(text) & {"size", "unit"}:
        return ""
    return "" if words[-1].text in ("in", "m") else unit_named(words[-1].text) or ""


def _section(text: str) -> str:
    """Of a title that has only one, as "Legs (45 x 45)" has and "Bench, 1200 x 400" has not."""
    sized = [chain for chain in chains_in(text) if len(chain.sides) > 1]
    if len(sized) > 1 or any(
        reach(side) > _WIDEST_SECTION for chain in sized for side in chain.sides[:2]
    ):
        return ""
    return section_in(text, bool(sized))


@lru_cache(4096)
def title_of(text: str, is_prose: bool = False) -> Title:
    text = text[:200]
    material, thickness, only = _board(text, is_prose)
    kind = _kind(text, senses_in(text))
    if is_prose and len(text.split()) > (6 if text.endswith(":") else 2):
        kind = ""
    only &= bool(material or thickness)
    senses, is_caption = senses_in(text), len(text.split()) <= _WORDS_IN_CAPTION
    marked = None if senses & {"sheet", "board"} else _COPIES.search(text)
    copies = int(next(filter(None, marked.groups()))) if marked else 0
    section = _section(text) if is_caption or not is_prose else ""
    is_aside = "prose_title" in senses and is_caption and kind != "parts" and not only
    title = Title(text, kind, material, thickness, only, copies, _unit(text), section)
    return title._replace(heading="" if is_prose else text, is_prose=is_aside)


def combined(titles: Iterable[Title]) -> Title:
    """What holds under all of them, from the highest to the nearest."""
    found = Title()
    for title in titles:
        if title.material:  # a thickness that came with another material goes with it
            thickness = None if found.material else found.thickness
            found = found._replace(material=title.material, thickness=thickness)
        is_board = "board" in senses_in(title.material)
        if title.section and not title.material and "board" in senses_in(found.material):
            found = found._replace(material="", thickness=None)
        found = found._replace(
            text=title.text if title.kind or title.copies or not found.kind else found.text,
            kind=title.kind or ("" if is_board and found.kind in OTHER_KINDS else found.kind),
            thickness=title.thickness or found.thickness,
            copies=title.copies or found.copies,
            unit=title.unit or found.unit,
            of_parts=found.of_parts or title.kind == "parts",
            heading=title.heading or found.heading,
            section=title.section or ("" if is_board else found.section),
            is_prose=title.is_prose or (found.is_prose and title.kind != "parts"),
        )
    return found


def is_only_material(text: str) -> bool:
    """As "18 mm MDF" is, and "oak door" or "sand the plywood" is not."""
    title = title_of(text)
    known = all(w.senses & _DESCRIBES or w.text.isdigit() for w in words_of(title.material))
    return title.only_material and known


@lru_cache(4096)
def board_in_name(text: str) -> Title | None:
    """A name speaks only of its own part, so any board or last measure in it is that part's."""
    senses, measures = senses_in(text), list(_THICKNESS.finditer(text[:200]))
    if "edge" in senses or _SHEET_SIZE.search(text[:200]):
        return board_in_remark(text)
    if "board" in senses:
        return board_in_remark(text) or title_of(text, True)
    if len(measures) == 1 and not text[measures[0].end() :].strip(" )]"):
        return board_in_remark(text) or Title(thickness=_thickness(measures[0][0]))
    return board_in_remark(text)


@lru_cache(4096)
def board_in_remark(text: str) -> Title | None:
    """For a name or a remark that says in so many words what its row is cut from: "Back (HDF)"."""
    if not senses_in(text) & MATERIALS:
        return None
    for segment in _SEGMENTS.split(text[:200]):
        title, senses = title_of(segment), senses_in(segment)
        is_board = "board" in senses or (title.thickness and title.material)
        if is_board and is_only_material(segment) and not senses & {"edge", "part"}:
            return title
    return None
