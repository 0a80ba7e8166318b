"""The words of all languages in languages/, and the senses that they give to a text."""

import os
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..patterns import lazy

_FOLDER = os.path.join(os.path.dirname(__file__), "languages")
_MARKS = lazy("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u3099\u309a\u200b-\u200f\ufeff]+")
_PLAIN_LETTERS = {"ł": "l", "ı": "i", "đ": "d", "ø": "o"}  # which Unicode does not take apart
_JOINTS_AS_SPACES = bytes.maketrans(b'-/"', b"   ")
_WORD = lazy(r"\d+|[^\W\d_]+")
_CAMEL = lazy(r"(?<=[a-z][a-z])(?=[A-Z][a-z])")
_UNSPACED = "\u3000"  # from here on, scripts put no spaces between words
_LONGEST_TEXT, _LONGEST_PHRASE, _LONGEST_COMPOUND = 200, 4, 30
_SHORTEST_PIECE, _SHORTEST_STEM, _SHORTEST_ENDING = 3, 5, 7
_OPENCUTLIST_TYPES = ("solid", "goods", "linear", "banding", "hardware", "veneer")

MATERIALS = frozenset({"board", "substance"})
# "Can rotate" is a yes in a cell, but as a heading its words count one by one.
_NOT_IN_HEADINGS = {"yes", "no", "along", "any", "default", "nothing", "board", *_OPENCUTLIST_TYPES}
_NOT_IN_HEADINGS |= {"parts_title", "stock_title", "summary_title", "around", "prose_title"}
Senses = frozenset[str]
_NONE: Senses = frozenset()


class Word(NamedTuple):
    text: str
    senses: Senses


def fold(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    text = _MARKS.sub("", unicodedata.normalize("NFKD", text).casefold())
    for letter, plain in _PLAIN_LETTERS.items():
        text = text.replace(letter, plain)
    return text


@cache
def _languages() -> dict[str, bytes]:
    """Each file's text, with a comma on both sides of every phrase."""
    found = {}
    for name in sorted(os.listdir(_FOLDER)):
        with open(os.path.join(_FOLDER, name), encoding="utf-8") as file:
            text = fold("".join(line for line in file if line[0] != "#")).encode()
        text = text.replace(b", ", b",").replace(b": ", b":,").replace(b"\n", b",\n")
        found[name.removesuffix(".txt")] = b"\n" + text.translate(_JOINTS_AS_SPACES)
    return found


@cache
def _phrases(language: str, spaced: bool) -> bytes:
    """Of one language, or of all."""
    text = _languages()[language] if language else b"".join(_languages().values())
    return text if spaced else text.replace(b" ", b"")


@lru_cache(2**16)
def _look_up(key: str, language: str = "") -> Senses:
    """A list asks for few words, so searching the text is quicker than making an index of it."""
    text, senses = _phrases(language, " " in key), set()
    at = text.find(phrase := f",{key},".encode(errors="replace"))
    while at >= 0:
        start = text.rfind(b"\n", 0, at) + 1
        senses.add(text[start : text.index(b":", start)].decode())
        at = text.find(phrase, at + 1)
    return frozenset(senses - {"opencutlist"})


def language_of(headings: Sequence[str]) -> str:
    """That which knows the most of their words, and of equals English."""
    words = {word.text for heading in headings for word in words_of(heading, True) if word.senses}
    return max(["en", *_languages()], key=lambda name: sum(bool(_look_up(w, name)) for w in words))


def opencutlist_types() -> list[dict[str, str]]:
    """For each of that program's languages, the kind of row that each key of a type means."""
    lines = _phrases("", False).decode().split("\nopencutlist:,")[1:]
    keys = (map(key_of, line.partition(",\n")[0].split(",")) for line in lines)
    return [dict(zip(own, _OPENCUTLIST_TYPES, strict=True)) for own in keys]


def key_of(text: str) -> str:
    return "".join(_WORD.findall(fold(text[:_LONGEST_TEXT])))


def _senses(key: str, language: str = "") -> Senses:
    """A plural has the senses of its singular too."""
    own, singular = _look_up(key, language), key.removesuffix("s")
    return own | _look_up(singular, language) if len(singular) >= _SHORTEST_PIECE else own


@lru_cache(4096)
def senses_of(text: str) -> Senses:
    """Of the whole text as one phrase."""
    return _senses(key_of(text))


def _compound(word: str) -> list[Word] | None:
    """Known words that spell it out, as in Zuschnittlänge or cutlength."""
    for end in range(len(word), _SHORTEST_PIECE - 1, -1):
        if senses := _senses(word[:end]):
            rest = _compound(word[end:]) if end < len(word) else []
            if rest is not None:
                return [Word(word[:end], senses), *rest]
    return None


def _segments(word: str) -> list[Word]:
    """The longest known words in a script without spaces; a letter between them stands alone."""
    found = []
    while word:
        end = next((n for n in range(min(len(word), 8), 1, -1) if _look_up(word[:n])), 1)
        found.append(Word(word[:end], _look_up(word[:end])))
        word = word[end:]
    return found


def _material_senses(word: str) -> Senses:
    """Names of materials take endings, and end longer words: Birkensperrholz, фанера."""
    stems = [word[:n] for n in range(_SHORTEST_STEM, len(word))]
    endings = [word[-n:] for n in range(_SHORTEST_ENDING, len(word))]
    return _NONE.union(*(_look_up(piece) & MATERIALS for piece in stems + endings))


def _taken_apart(word: str) -> list[Word]:
    if word[0] >= _UNSPACED or word[-1] >= _UNSPACED:
        return _segments(word)
    if len(word) > _LONGEST_COMPOUND or word.isdigit():
        return [Word(word, _NONE)]
    return _compound(word) or [Word(word, _material_senses(word))]


@lru_cache(4096)
def words_of(text: str, in_heading: bool = False, language: str = "") -> tuple[Word, ...]:
    """A phrase counts as one word, and a compound as several."""
    if language:
        words = words_of(text, in_heading)
        return tuple(Word(w.text, _senses(w.text, language) or w.senses) for w in words)
    plain = _WORD.findall(fold(_CAMEL.sub(" ", text[:_LONGEST_TEXT])))
    found: list[Word] = []
    while plain:
        for count in range(min(len(plain), _LONGEST_PHRASE), 0, -1):
            senses = _senses(" ".join(plain[:count]))
            if senses and (count == 1 or not in_heading or senses - _NOT_IN_HEADINGS):
                found.append(Word("".join(plain[:count]), senses))
                break
        else:
            found += _taken_apart(plain[0])
        del plain[:count]
    return tuple(found)


@lru_cache(4096)
def senses_in(text: str) -> Senses:
    """Of all its words."""
    return _NONE.union(*(word.senses for word in words_of(text)))


@lru_cache(4096)
def is_nothing(text: str) -> bool:
    """Whether a cell that is not empty says that it has no value: a dash, n/a."""
    return text not in ("", "#") and (not key_of(text) or "nothing" in senses_of(text))
