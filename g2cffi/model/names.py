"""When two spellings name the same material, tape or group."""

import re
from functools import lru_cache

_SIDE = r"[0-9]+(?:[.,][0-9]+)?"  # of a section such as 40x20


def _sides_in_order(match: re.Match[str]) -> str:
    sides = [side.replace(",", ".") for side in re.findall(_SIDE, match[0])]
    return "x".join(sorted(sides[:2], key=float) + sides[2:])


@lru_cache(4096)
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
