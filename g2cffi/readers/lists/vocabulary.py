"""The words of all languages in languages/, and the senses that they give to a text."""

import os
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from ..patterns import lazy

_FOLDER = os.path.join(os.path.dirname(__file__), "languages")
_MARKS = lazy("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u3099\u309a\u200b-\u200f\ufeff]+")
_PLAIN_LETTERS = {"ł": "l", "ı": "i", "đ": "d", "ø": "o"}  # which Unicode does not take apart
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
def _lines() -> dict[str, list[tuple[str, list[str]]]]:
    """Each language's senses, with their phrases."""
    names = sorted(os.listdir(_FOLDER))
    texts = []
    for name in names:
        with open(os.path.join(_FOLDER, name), encoding="utf-8") as file:
            texts.append(fold(file.read()))
    text = "\0".join(texts).replace(", ", ",").replace(": ", ":")
    for joint in '-/"':
        text = text.replace(joint, " ")
    found = {}
    for name, own in zip(names, text.split("\0"), strict=True):
        lines = (line.partition(":") for line in own.split("\n") if line and line[0] != "#")
        found[name.removesuffix(".txt")] = [(sense, words.split(",")) for sense, _, words in lines]
    return found


@cache
def _index(language: str = "") -> dict[str, Senses]:
    """Of one language, or of all. A phrase stands both with its spaces and without."""
    index: dict[str, Senses] = {}
    for sense, phrases in _lines()[language] if language else chain(*_lines().values()):
        alone = frozenset([sense])
        joined = [phrase.replace(" ", "") for phrase in phrases if " " in phrase]
        for key in phrases + joined if sense != "opencutlist" else ():
            index[key] = index[key] | alone if key in index else alone
    return index


def language_of(headings: Sequence[str]) -> str:
    """That which knows the most of their words, and of equals English."""
    words = {word.text for heading in headings for word in words_of(heading, True) if word.senses}
    known = {
        language: len(words.intersection(chain(*(phrases for _, phrases in lines))))
        for language, lines in _lines().items()
    }
    return max(["en", *known], key=known.__getitem__)


def opencutlist_types() -> list[dict[str, str]]:
    """For each of that program's languages, the kind of row that each key of a type means."""
    lists = (phrases for sense, phrases in chain(*_lines().values()) if sense == "opencutlist")
    return [dict(zip(map(key_of, phrases), _OPENCUTLIST_TYPES, strict=True)) for phrases in lists]


def key_of(text: str) -> str:
    return "".join(_WORD.findall(fold(text[:_LONGEST_TEXT])))


def _senses(key: str, language: str = "") -> Senses:
    """A plural has the senses of its singular too."""
    index, singular = _index(language), key.removesuffix("s")
    own = index.get(key, _NONE)
    return own | index.get(singular, _NONE) if len(singular) >= _SHORTEST_PIECE else own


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
    found, index = [], _index()
    while word:
        end = next((n for n in range(min(len(word), 8), 1, -1) if word[:n] in index), 1)
        found.append(Word(word[:end], index.get(word[:end], _NONE)))
        word = word[end:]
    return found


def _material_senses(word: str) -> Senses:
    """Names of materials take endings, and end longer words: Birkensperrholz, фанера."""
    index = _index()
    stems = [word[:n] for n in range(_SHORTEST_STEM, len(word))]
    endings = [word[-n:] for n in range(_SHORTEST_ENDING, len(word))]
    return _NONE.union(*(index.get(piece, _NONE) & MATERIALS for piece in stems + endings))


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
