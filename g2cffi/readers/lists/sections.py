"""The cross-section of a bar, as a list writes it in one cell."""

import re

_TIMES = re.compile(r"(?<=[\d\"m])\s*[xXхХ×✕*]\s*(?=\d)")
_PAIR = re.compile(r"([\d.]+)x([\d.]+)")


def spelled_alike(text: str) -> str:
    """So that 20 x 40 mm and 40×20 are one section. Any other text stays a name."""
    text = _TIMES.sub("x", re.sub(r"(?<=\d),(?=\d)", ".", text[:200]))
    text = re.sub(r"(?<=\d) ?mm(?=x|$)", "", text)
    if (pair := _PAIR.fullmatch(text)) and all(
        side.count(".") < 2 and side != "." for side in pair.groups()
    ):
        return "x".join(sorted(pair.groups(), key=float, reverse=True))
    return text
