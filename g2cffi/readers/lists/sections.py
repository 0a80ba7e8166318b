"""Cross-sections, which are names: 2x4, RHS 40x40x3, Ø30x2, 2020, W16x19."""

import re
from functools import lru_cache

from ..patterns import lazy
from .chains import Chain, chains_in, rough_length
from .vocabulary import MATERIALS, senses_in, senses_of

_LUMBER = lazy(r"(?:[12346]|5/4)x(?:[123468]|1[02])|(?:8|1[02])x[12]")
_SHEET_IN_FEET = "4x8"
_EXTRUSION = lazy(r"(?:10|15|20|25|30|40|45|50|60|80|90)(?:10|15|20|25|30|40|45|50|60|80|90|100)")
_SIGN = lazy(r"(?:[Øø⌀∅Φφ□] ?|(?<![^\W\d])(?:M|DN|OD ?|[Dd]ia\.? ?))$")
_LETTER = lazy(r"(?<![^\W\d])[WCLUTSHI]$")  # as in W16x19, where no other side has a label
_REMARK = lazy(r" ?(?:\(([^()]*)\)|(?:,| [-–—]) ([^\d()]*)$)")
_HANDLING = lazy(r" (?:laid )?(?:on edge|laid flat|ripped|notched|mit(?:er|r)ed|upright)$", re.I)
_TIMES = lazy(r"(?<=[\d\"m])\s*[xXхХ×✕*]\s*(?=\d)")


def _figures(chain: Chain) -> list[str]:
    return [re.sub(r" ?(?:mm|мм)$", "", side).replace(",", ".") for side in chain.sides]


def lumber_in(chain: Chain) -> str:
    """The nominal size with which it starts, such as 2x4."""
    pair = "x".join(re.sub(r' ?(?:in|["″”])$', "", side) for side in chain.sides[:2])
    units = {rough_length(side).unit for side in chain.sides[:2]}
    return pair if _LUMBER.fullmatch(pair) and pair != _SHEET_IN_FEET and len(units) == 1 else ""


def is_extrusion(side: str) -> bool:
    return bool(_EXTRUSION.fullmatch(side))


def sign_of(chain: Chain) -> str:
    """What marks it as round or threaded, and so as no rectangle."""
    if sign := _SIGN.search(chain.before):
        return sign[0] if sign[0] in ("M", "DN", "□") else "Ø"
    return "Ø" if re.match(r" ?(?:Ø|dia\b|diam|OD\b)", chain.after, re.I) else ""


def profile_of(chain: Chain) -> str:
    """The word beside it that names a kind of bar."""
    words = [word for word in (chain.word_before, chain.word_after) if "profile" in senses_of(word)]
    if not words and len(chain.sides) > 1 and not chain.labels[1] and _LETTER.search(chain.before):
        return chain.before[-1]
    return words[0] if words else ""


def name_of(chain: Chain) -> str:
    """The chain as the name of a section."""
    figures, word = "x".join(_figures(chain)), profile_of(chain)
    if (lumber := lumber_in(chain)) and not (len(chain.sides) > 2 and word):
        return lumber
    if (sign := sign_of(chain)) or is_extrusion(figures):
        return f"{sign}{figures}"
    return f"{word}{figures}" if len(word) < 2 else f"{word} {figures}"


def is_named_section(chain: Chain) -> bool:
    """Whether it says by itself that it is one."""
    if len(chain.sides) > 1:
        return bool(lumber_in(chain) or sign_of(chain) or profile_of(chain))
    side, word = chain.sides[0], profile_of(chain)
    is_glued = bool(word) and chain.before.endswith(word)
    is_small = bool(rough_length(side).unit) and 0 < rough_length(side).in_unit("mm") <= 60
    is_code = word.isupper() and len(word) <= 4 and side.isdigit()  # IPE 200
    return bool(
        sign_of(chain) or (word and (is_extrusion(side) or is_small or is_glued or is_code))
    )


@lru_cache(4096)
def section_in(text: str, is_expected: bool = False) -> str:
    """Where a section `is_expected`, as of a part that is cut from bars, any pair is one."""
    if not re.search(r"\d|[¼-¾]", text) or "board" in senses_in(text):
        return ""
    chains = sorted(chains_in(text), key=lambda chain: (chain.is_aside, len(chain.sides) <= 1))
    found = [chain for chain in chains if is_named_section(chain)]
    if is_expected and not found:
        found = [chain for chain in chains if len(chain.sides) > 1 or is_extrusion(chain.sides[0])]
    return name_of(found[0]) if found else ""


def is_lumber(text: str) -> bool:
    return bool(_LUMBER.fullmatch(section_in(text)))


def _is_remark(text: str) -> bool:
    """Such as "ripped". A wood, a grade or a measure tells one stock from another."""
    return not (
        re.search(r"\d|^[A-Z]{2,4}$", text) or senses_in(text) & {*MATERIALS, "shade", "grade"}
    )


@lru_cache(4096)
def without_remarks(text: str) -> str:
    """A stock's name that has a section in it, without what only says how a part is used."""
    if not section_in(text, True):
        return text
    text = _REMARK.sub(
        lambda found: "" if _is_remark(found[1] or found[2] or "") else found[0], text
    )
    text = _HANDLING.sub("", text)
    for chain in chains_in(text):
        if lumber_in(chain) and len(chain.sides) > 2 and rough_length(chain.sides[2]).value >= 6:
            return text.replace(chain.joints[1] + chain.sides[2], "", 1)  # 2x4x8 is a 2x4
    return text


@lru_cache(4096)
def spelled_alike(text: str) -> str:
    """A cell of a column of sections, with one way to write its numbers."""
    text = _TIMES.sub("x", re.sub(r"(?<=\d),(?=\d)", ".", without_remarks(text[:200])))
    return re.sub(r"(?<=\d) ?mm(?=x|$)", "", re.sub("[ø⌀∅Φφ] ?(?=[0-9])", "Ø", text))
