"""When two spellings name the same material, tape or group."""

import re
from functools import lru_cache

from ..errors import InputError
from ..quoting import printable, quoted

# All but white space; and the halves of characters that stand for a command line's stray bytes.
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff]")
_SIDE = r"[0-9]+(?:[.,][0-9]+)?"  # of a section such as 40x20


def _sides_in_order(match: re.Match[str]) -> str:
    sides = [side.replace(",", ".") for side in re.findall(_SIDE, match[0])]
    return "x".join(sorted(sides[:2], key=float) + sides[2:])


@lru_cache(2**16)
def name_key(name: str) -> str:
    """How a material's name was typed does not count, nor does the order of a section's sides."""
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name).replace("\u200b", "").replace("\ufeff", "")
    # A spreadsheet's mark for text, as our own CSV has it, does not count either.
    name = " ".join(name.casefold().split()).rstrip(" .,;").removeprefix("'")
    if not any(sign in name for sign in "x×*х"):
        return name
    return re.sub(rf"(?<![\d/.,]){_SIDE}(?: ?[x×*х] ?{_SIDE})+(?![\d/])", _sides_in_order, name)


def checked_material(name: str) -> str:
    """It must come back the same from a list of offcuts and from a shop, to match the next job."""
    if not name.isprintable() and (found := _CONTROL.search(name)):
        cause = f"has the control character U+{ord(found[0]):04X}; take it out"
        raise InputError(f"the material {quoted(name)} {cause}")
    return name


def stored_material(name: str) -> str:
    """Stored jobs and shops may have control characters in a name, which are then spelled out."""
    return printable(name) if _CONTROL.search(name) else name
