"""Tables drawn with bars, as in Markdown, with the headings and the text around them."""

import html
import re
from collections.abc import Iterator

from ..patterns import lazy
from ..source import Source
from .grids import PROSE, Row

_BAR = lazy(r"(?<!\\)[|│┃║]")
_RULE = lazy(r"[\s|:+=\-–—\u2500-\u257f]*")
_HEADING = lazy(r"(#{1,6})\s+(.*)")
_LINK = lazy(r"!?\[([^\[\]]*)\]\([^()]*\)")
_TAG = lazy(r"</?(?:br|b|i|em|strong|sub|sup|small|span|code)\b[^<>]*>", re.I)
_EMPHASIS = lazy(r"\*\*|`|(?<!\w)__|__(?!\w)")
_ITALIC = lazy(r"(?<![\w*])([*_])(?=\S)([^*_]{1,200})(?<=\S)\1(?![\w*])")
_MARKUP = lazy(r"[*_`<\[\\&]")
_BOLD_LINE = 7  # its level as a title


def _plain(text: str) -> str:
    if _MARKUP.search(text):
        text = _ITALIC.sub(r"\2", _EMPHASIS.sub("", _TAG.sub(" ", _LINK.sub(r"\1", text))))
        text = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
        text = re.sub(r"\\([|*_\"#~])", r"\1", text)
    return text.strip()


def _table_row(number: int, line: str, opens: bool) -> Row:
    cells = _BAR.split(line)
    cells = cells[not cells[0] : len(cells) - (not cells[-1])]
    struck = line.count("~~") >= 2 and next(filter(str.strip, cells)).strip().startswith("~~")
    # What is struck out in a row that stands has been replaced by the text beside it.
    texts = [_plain(c.replace("~~", "") if struck else re.sub("~~.*?~~", "", c)) for c in cells]
    return Row(number, texts, opens=opens, state="struck out" * struck)


def _text_row(number: int, line: str, underline: str) -> Row:
    if heading := _HEADING.match(line):
        return Row(number, [_plain(heading[2])], level=len(heading[1]))
    if len(underline) >= 3 and set(underline) in ({"="}, {"-"}):
        return Row(number, [_plain(line)], level=1 if "=" in underline else 2)
    bold = line.startswith("**") and line.rstrip(":").endswith("**")
    return Row(number, [_plain(line)], level=_BOLD_LINE if bold else PROSE)


def markdown_rows(source: Source) -> Iterator[Row]:
    lines = [line.strip().removeprefix("> ") for line in source.lines]
    opens = True
    for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1):
        if _RULE.fullmatch(line) or line.startswith("```"):
            continue
        if not _BAR.search(line) or (line.startswith("# ") and not _BAR.search(below)):
            yield _text_row(number, line, below)
            opens = True
        elif any((row := _table_row(number, line, opens)).cells):
            yield row
            opens = False
