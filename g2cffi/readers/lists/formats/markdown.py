"""A document, as in Markdown: headings, text, bullet lists, and tables drawn with bars."""

import html
import re
from collections.abc import Iterator

from ....grid import PROSE, Row
from ...patterns import lazy
from ...source import Source

_BAR = lazy(r"(?<!\\)[|│┃║]")
_RULE = lazy(r"[\s|:+=\-–—\u2500-\u257f]*")
_HEADING = lazy(r"(#{1,6})\s+(.*)")
_LINK = lazy(r"!?\[([^\[\]]*)\]\([^()]*\)")
_TAG = lazy(r"</?(?:br|b|i|em|strong|sub|sup|small|span|code)\b[^<>]*>", re.I)
_EMPHASIS = lazy(r"\*\*|`|(?<!\w)__|__(?!\w)")
_ITALIC = lazy(r"(?<![\w*])([*_])(?=\S)([^*_]{1,200})(?<=\S)\1(?![\w*])")
_TEX = lazy(r"\$([^$\\]*\\[^$]*)\$")  # a formula with a command, and no price
_MARKUP = lazy(r"[*_`<\[\\&]")
_BULLET = lazy(r"(?:[-*+•·–▪◦●‣]\s+|•|\d{1,3}[.)]\s+|[a-zA-Z]\)\s+)(?:\[[ xX]\]\s+)?")
_BOLD_LINE = 7  # its level as a title


def _without_tex(formula: re.Match[str]) -> str:
    return re.sub(r"\\(?:text|mathrm)\{([^{}]*)\}", r" \1", formula[1]).replace("\\times", "×")


def _plain(text: str) -> str:
    if _MARKUP.search(text):
        text = _TEX.sub(_without_tex, text)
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
    return Row(number, texts, opens=opens, state="struck out" if struck else "")


def text_row(number: int, written: str, underline: str = "") -> Row:
    line = written.strip().removeprefix("> ")
    if heading := _HEADING.match(line):
        return Row(number, [_plain(heading[2]) or "#"], level=len(heading[1]))
    bullet = _BULLET.match(line)
    if not bullet and len(underline) >= 3 and set(underline) in ({"="}, {"-"}):
        return Row(number, [_plain(line) or line], level=1 if "=" in underline else 2)
    text = line[bullet.end() :] if bullet else line
    struck = text.startswith("~~") and text.endswith("~~")
    bold = line.startswith("**") and line.rstrip(":").endswith("**") and line.count("**") == 2
    return Row(
        number,
        [_plain(text.strip("~") if struck else re.sub("~~.*?~~", "", text)) or line],
        level=_BOLD_LINE if bold else PROSE,
        state="struck out" if struck else "",
        bullet=len(written) - len(written.lstrip()) + 1 if bullet else 0,
    )


def document_rows(source: Source, has_tables: bool) -> Iterator[Row]:
    lines = [line.strip().removeprefix("> ") for line in source.lines]
    opens, after_gap = True, False
    for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1):
        if _RULE.fullmatch(line) or line.startswith("```"):
            after_gap = True
            continue
        is_heading = line.startswith("# ") and not _BAR.search(below)
        if not (has_tables and _BAR.search(line)) or is_heading:
            yield text_row(number, source.lines[number - 1], below)._replace(after_gap=after_gap)
            opens = True
        elif any((row := _table_row(number, line, opens)).cells):
            yield row
            opens = False
        after_gap = False
