"""Numbers and lengths as people write them, parsed exactly: 12,5 cm, 18 1/4", 1' 6-1/4"."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..exact import Number, simplest
from ..quoting import quoted
from .patterns import lazy

MILLIMETRES: dict[str, Number] = {
    "mm": 1, "cm": 10, "m": 1000, "in": Fraction(127, 5), "ft": Fraction(1524, 5),
}  # fmt: skip
_SPELLINGS = {'"': "in", "inch": "in", "inches": "in", "zoll": "in", "'": "ft", "feet": "ft"}
_SPELLINGS |= {"foot": "ft", "мм": "mm", "см": "cm", "м": "m"} | {u: u for u in MILLIMETRES}
_SPELLINGS |= {"ins": "in", "pouces": "in", "pulgadas": "in", "毫米": "mm", "厘米": "cm"}
for _prefix, _unit in (("milli", "mm"), ("centi", "cm"), ("", "m")):
    _SPELLINGS |= {f"{_prefix}met{end}": _unit for end in ("er", "ers", "re", "res")}
# In millimetres. No sheet is shorter or longer; a unit that would make it so is not the file's.
PLAUSIBLE_SHEET = (300, 15000)
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_SIGNS = str.maketrans({"″": '"', "”": '"', "“": '"', "′": "'", "’": "'", "⁄": "/", "−": "-"})

_UNIT = lazy(r"(.*?) ?([^\W\d_]+|\"|')\.?")
_FEET_AND_INCHES = lazy(r"(\d+) ?(?:'|ft) ?-? ?(\d.*?) ?(?:\"|in)?")
_FRACTION = lazy(r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)")
_DECIMAL = {
    ".": lazy(r"(\d*|[1-9]\d{0,2}(?:[, ]\d{3})+)(?:\.(\d*))?(?:e([-+]?\d{1,2}))?"),
    ",": lazy(r"(\d*|[1-9]\d{0,2}(?:[. ]\d{3})+)(?:,(\d*))?(?:e([-+]?\d{1,2}))?"),
}
_LONGEST = 60


class Length(NamedTuple):
    value: Number
    unit: str  # empty for a bare number

    def in_unit(self, unit: str) -> Number:
        if not self.unit or self.unit == unit:
            return self.value
        return simplest(Fraction(self.value * MILLIMETRES[self.unit]) / MILLIMETRES[unit])


def unit_named(word: str) -> str | None:
    return _SPELLINGS.get(word.lower())


def given_mark(option: str | None) -> str | None:
    if option is not None and option not in _MARKS:
        raise InputError(f"--decimal must be point or comma, not {quoted(option)}")
    return _MARKS.get(option or "")


def given_unit(word: str | None) -> str:
    if word and not unit_named(word):
        raise InputError(f"the unit must be mm, cm, m, in or ft, not {quoted(word)}")
    return unit_named(word or "") or ""


def _tidy(text: str) -> str:
    if not text.isascii():
        # A space keeps 18¼ from becoming 181/4.
        text = re.sub("([¼-¾⅐-⅞])", r" \1", text.translate(_SIGNS))
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return " ".join(text.lower().replace("''", '"').split()).lstrip("~≈").strip()


def _decimal(text: str, mark: str) -> Number | None:
    match = _DECIMAL[mark].fullmatch(text)
    if not match or not (match[1] or match[2]):
        return None
    digits, places = re.sub(r"\D", "", match[1]) + (match[2] or ""), len(match[2] or "")
    return simplest(int(digits) * Fraction(10) ** (int(match[3] or 0) - places))


def _readings(text: str) -> dict[str, Number]:
    """The values that a number could have, by decimal mark."""
    return {mark: value for mark in ".," if (value := _decimal(text, mark)) is not None}


def _number(text: str, mark: str | None, written: str) -> Number:
    if text.startswith(("-", "+")):
        return _number(text[1:].lstrip("+- "), mark, written) * (-1 if text[0] == "-" else 1)
    if (match := _FRACTION.fullmatch(text)) and int(match[3]):
        return simplest(int(match[1] or 0) + Fraction(int(match[2]), int(match[3])))
    readings = _readings(text)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if not readings:
        raise InputError(f"{quoted(written)} is not a number")
    if mark is None:
        raise InputError(
            f"{quoted(written)} is ambiguous, as the mark may part decimals or thousands; "
            "give --decimal point or --decimal comma"
        )
    return readings[mark]


def _split_unit(text: str) -> tuple[str, str]:
    match = _UNIT.fullmatch(text)
    return (match[1], _SPELLINGS[match[2]]) if match and match[2] in _SPELLINGS else (text, "")


def parse_length(written: str, mark: str | None) -> Length:
    """`mark` is the decimal mark if known; only a number such as 1,200 needs it."""
    if len(written) > _LONGEST:
        raise InputError(f"{quoted(written)} is longer than the limit of {_LONGEST} characters")
    if written.isascii() and written.isdigit():
        return Length(int(written), "")
    whole, _, places = written.partition(".")
    if written.isascii() and whole.isdigit() and places.isdigit() and len(places) != 3:
        return Length(simplest(Fraction(int(whole + places), 10 ** len(places))), "")
    text = _tidy(written)
    if match := _FEET_AND_INCHES.fullmatch(text):
        inches = _number(match[2], ".", written)
        if inches >= 12:
            raise InputError(f"{quoted(written)} has 12 or more inches after its feet")
        return Length(12 * int(match[1]) + inches, "in")
    text, unit = _split_unit(text)
    value = _number(text, mark or ("." if unit in ("in", "ft") else None), written)
    return Length(simplest(12 * value), "in") if unit == "ft" else Length(value, unit)


def parse_number(written: str, mark: str | None) -> Number:
    value, unit = parse_length(written, mark)
    if unit:
        raise InputError(f"{quoted(written)} is a length, where a plain number should be")
    return value


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells prove, such as a comma by 12,5; None if neither or both."""
    proved = set()
    for cell in cells:
        if len(cell) <= _LONGEST and ("," in cell or "." in cell):
            readings = _readings(_split_unit(_tidy(cell))[0])
            proved |= set(readings) if len(readings) == 1 else set()
    return proved.pop() if len(proved) == 1 else None


def defects_in(text: str, length: Callable[[str], Number]) -> list[list[Number]]:
    """Rectangles are parted by /, or by ; where their numbers have fractions."""
    text = re.sub(r"(?<=\d) (?=(mm|cm|m|in|ft)\b)", "", text)
    groups = text.split(";") if ";" in text or len(text.split()) == 4 else text.split("/")
    found = [group.split() for group in groups if group.strip()]
    for words in (words for words in found if len(words) != 4):
        cause = "is not a defect: expected x y width height, with / between several"
        raise InputError(f"{quoted(' '.join(words))} {cause}")
    return [list(map(length, words)) for words in found]
