"""The audit's own, rough idea of what a cell says. Floats will do, as it only compares."""

import re
import unicodedata
from functools import lru_cache

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_FACTORS = [1.0, *{a / b for a in MILLIMETRES.values() for b in MILLIMETRES.values()}]
_LONGEST = 400
_WORDS = "one two three four five six seven eight nine ten eleven twelve"
_BOARDS = "plywood|ply|mdf|hdf|osb|mfc|chipboard|hardboard|melamine|acrylic|polycarbonate"
_HEADINGS = {
    "quantity": "qty|quantity|count|pcs|anzahl|menge|cantidad",
    "size": "length|width|height|länge|breite|longueur|largeur|largo|ancho",
    "thickness": "thickness|dicke|stärke|espesor",
}


def _plain(text: str) -> str:
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", text[:_LONGEST])
    return unicodedata.normalize("NFKC", text).replace("⁄", "/").lower()


def _decimals(text: str) -> set[float]:
    """Whichever mark parts the decimals, and with or without spaces between thousands."""
    found = {float(digits) for digits in re.findall(r"\d{1,30}", text)}
    for run in re.findall(r"[.,]?\d[\d.,]*(?:e[-+]?\d\d?)?", f"{text}|{text.replace(' ', '')}"):
        for mark, other in (".,", ",."):
            written = run.rstrip(".,").replace(other, "").replace(mark, ".")
            found |= {float(written)} if written.count(".") < 2 else set()
    found |= {float(a + b) for a, b in re.findall(r"(?=(?<!\d)(\d{1,3}) (\d{3}))", text)}
    return found


@lru_cache(4096)
def numbers_in(text: str) -> frozenset[float]:
    """Every number that the text could mean."""
    if text.isdecimal() and len(text) < 20:
        return frozenset([float(text)])
    text = _plain(text)
    found = _decimals(text)
    for whole, above, below in re.findall(
        r"(?:(\d{1,9})[ -]+)?(\d{1,9}) ?/ ?(0*[1-9]\d{0,8})", text
    ):
        found |= {start + int(above) / int(below) for start in (0, int(whole or 0))}
    for feet in re.findall(r"(\d{1,9}) ?(?:['′’]|ft)", text):
        found |= {12 * int(feet) + inches for inches in found if inches < 12}
    words = re.findall("[a-z]+", text)
    return frozenset(found | {n for n, word in enumerate(_WORDS.split(), 1) if word in words})


def has_length(text: str, value: float) -> bool:
    """In any unit. The reader may round what a program printed with too many digits."""
    numbers = numbers_in(text)
    return value in numbers or any(
        abs(number * factor - value) <= 1e-5 * (value + factor)
        for number in numbers
        for factor in _FACTORS
    )


def holds_sizes(cells: list[str]) -> bool:
    """As a part's row does, and no heading. The numbers in a heading count edges or holes."""
    numbers = [cell for cell in cells if re.fullmatch(r"\d{2,}([.,]\d+)? ?(mm|cm|in|\")?", cell)]
    return len(numbers) > 1 and 2 * len(numbers) >= sum(map(bool, cells)) - 1


def plain_role(heading: str) -> str:
    """Only of a heading that is one well-known word."""
    word = heading.partition("(")[0].strip().lower()
    return next((role for role, words in _HEADINGS.items() if word in words.split("|")), "")


def board_in(text: str) -> str:
    found = re.search(rf"\b(?:{_BOARDS})\b", text[:_LONGEST], re.I)
    return found[0].lower().replace("plywood", "ply") if found else ""


def thickness_in(text: str) -> str:
    """Where it stands alone, or beside the name of a board."""
    found = re.findall(r'(?<![\d.,/x] )(?<![\d.,/x])(\d\d?(?:[.,]\d)? ?mm|\d/\d\d?")(?! ?x)', text)
    is_told = len(found) == 1 and (found[0] == text or board_in(text))
    return found[0].replace(" ", "") if is_told else ""


def section_in(text: str) -> str:
    """Its two sides, the lesser first, and a tube's wall; or an extrusion's number."""
    pattern = r"(?<![\d.,/])(\d{1,3}) ?[x×] ?(\d{1,3})(?: ?[x×] ?(\d))?(?![\d.,/])"
    if not (found := re.search(pattern, text[:_LONGEST], re.I)):
        return text if re.fullmatch(r"[1-9][05][1-9][05]", text) else ""
    sides = sorted(found.group(1, 2), key=int)
    # After lumber, a third number is the length to buy.
    return "x".join([*sides, found[3]] if found[3] and int(sides[0]) >= 10 else sides)
