"""The encoding of a file that is not Unicode."""

import re

from charset_normalizer import from_bytes

from .lists.vocabulary import senses_of

_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257"]
# Chinese and Korean in their narrow forms: the wide ones take nearly any bytes.
_OTHERS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb2312", "euc_kr", "big5", "cp874"]
# These are chosen only for words that are known.
_RARER = ["gb18030", "cp949", "cp866", "koi8_r", "cp850", "mac_roman", "cp1258"]
_START, _HEADINGS = 2**18, 2**12  # bytes that are looked at


def _known_words(data: bytes, encoding: str) -> int:
    try:
        text = data.decode(encoding)[:_HEADINGS]
    except UnicodeDecodeError:
        return -1
    words = {word for word in re.findall(r"[^\x00-\x40|_]+", text) if not word.isascii()}
    # A wrong letter may fold to the right one, but then it is seldom a letter in lower case.
    plausible = (w for w in words if w.isalpha() and (w[1:] == w[1:].lower() or w.isupper()))
    return sum(len(word) for word in plausible if len(word) > 1 and senses_of(word))


def guess(data: bytes) -> str:
    """Of the encodings that decode, that with the most known words; else the likeliest."""
    start = data[:_START]
    as_utf8 = start.decode(errors="replace")
    if sum(letter > "\x7f" for letter in as_utf8) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a damaged place, which decoding will name
    runs = re.findall(rb"[\x80-\xff]+", start)
    latin = sum(map(len, runs)) < 1.5 * len(runs)  # accents mostly stand alone
    pages = _LATIN if latin else _OTHERS + _LATIN
    known = {page: _known_words(data, page) for page in _LATIN + _OTHERS + _RARER}
    if (most := max(known.values())) > 0:
        best = [page for page, count in known.items() if count == most]
        pages = [page for page in best if page not in _RARER] or best[:1]
        pages = [page for page in pages if latin and page in _LATIN] or pages
    # Numbers and headings would drown the few words that tell.
    words = [word for word in re.split(rb"[\x00-\x2f;]+", start) if not word.isascii()]
    # Capitals at the start of words alone are no accident, as they would be in two-byte letters.
    cased = [word.decode("cp1251", "replace") for word in words[:200]]
    if (
        most <= 0
        and any(map(str.istitle, cased))
        and all(w.istitle() or w.islower() for w in cased)
    ):
        pages = [page for page in pages if page.startswith("cp125")]
    matches = list(from_bytes(b" ".join(words), cp_isolation=pages))
    # A few accents fit many code pages equally well, and then the Western one is likeliest.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    if western and (latin or most > 0) and western[0].chaos <= matches[0].chaos + 0.05:
        return "cp1252"
    if matches:
        return matches[0].encoding
    return pages[0] if most > 0 else "cp1252"
