"""Finds installed fonts that have the letters of users' names."""

import os
from collections.abc import Iterator
from pathlib import Path

from fontTools.ttLib import TTFont

from ...errors import InputError
from ...quoting import printable
from ...system import font_folders

# Plain and wide in coverage, so tried first; then any other upright face.
_PREFERRED = (
    "dejavusans.",
    "notosans-regular",
    "arial unicode",
    "arial.",
    "droidsansfallback",
    "notosans",
)
_STYLED = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "emoji", "math")


def _rank(path: Path) -> tuple[bool, int, str]:
    name = path.name.lower()
    preference = next((n for n, start in enumerate(_PREFERRED) if name.startswith(start)), 99)
    return any(style in name for style in _STYLED), preference, name


def _installed() -> Iterator[Path]:
    for folder in font_folders():
        found = Path(os.path.expanduser(folder)).rglob("*")
        yield from (path for path in found if path.suffix.lower() in (".ttf", ".otf", ".ttc"))


def letters_of(path: Path) -> set[str] | None:
    """None if it is not a font with outlines."""
    try:
        with path.open("rb") as file:
            font = TTFont(file, fontNumber=0, lazy=True)
            return set(map(chr, font.getBestCmap())) if "glyf" in font or "CFF " in font else None
    except Exception:  # a damaged font can fail in any layer of the library
        return None


def check_font(path: str) -> None:
    if letters_of(Path(path)) is None:
        raise InputError(f"{printable(path)}: not a readable TrueType or OpenType font")


def choose_fonts(letters: set[str], given: str | None) -> tuple[list[Path], set[str]]:
    """Fonts that together have the letters, the first being the main one; and what none has."""
    if given:
        check_font(given)
    chosen, missing = [], set(letters)
    for path in [*([Path(given)] if given else []), *sorted(_installed(), key=_rank)]:
        if not missing:
            break
        if covered := missing & (letters_of(path) or set()):
            chosen.append(path)
            missing -= covered
    return chosen, missing
