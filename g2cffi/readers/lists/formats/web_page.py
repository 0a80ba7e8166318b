"""The tables, headings, lists and text of an HTML page."""

from collections.abc import Iterator
from typing import Any

from lxml import etree, html

from ....errors import InputError
from ....grid import MOST_COLUMNS, PROSE, Row
from ...source import Source
from .worksheets import check_size

_UNSEEN = ("script", "style", "head", "template", "noscript", "nav", "select", "button")
_LEVELS = {f"h{level}": level for level in range(1, 7)} | {"caption": 7}
_BLOCKS = {"table", "ul", "ol", "li", "p", "div", "pre", "dt", "dd", *_LEVELS}
_STRUCK = ("s", "del", "strike")


def _text(element: Any) -> str:
    """Without what is struck out, if anything else is there."""
    standing = element.xpath(".//text()[not(ancestor::s or ancestor::del or ancestor::strike)]")
    return " ".join(("".join(standing).strip() or element.text_content()).split())


def _span(cell: Any, name: str) -> int:
    text = cell.get(name, "").strip()
    return max(int(text), 1) if text.isdecimal() and len(text) < 10 else 1


def _is_struck(element: Any) -> bool:
    struck = "".join(part.text_content() for part in element.iter(*_STRUCK))
    return bool(struck.strip()) and struck.split() == element.text_content().split()


def _table(table: Any) -> Iterator[Row]:
    """A cell that spans rows holds for each of them, unless it is a heading."""
    above: dict[int, tuple[int, str]] = {}  # by column: its last row, and its text
    opens = True
    for number, row in enumerate(table.iter("tr")):
        texts: list[str] = []
        cells = [cell for cell in row if cell.tag in ("td", "th")]
        for cell in [*cells, None]:
            while above.get(len(texts), (-1,))[0] >= number:
                texts.append(above[len(texts)][1])
            if cell is not None:
                held = _text(cell) if cell.tag == "td" else ""
                above[len(texts)] = number + _span(cell, "rowspan") - 1, held
                texts += [_text(cell), *[""] * (min(_span(cell, "colspan"), MOST_COLUMNS) - 1)]
                check_size(0, len(texts) if cell is not cells[-1] else 0)
        if any(texts):
            state = "struck out" if cells and _is_struck(cells[0]) else ""
            yield Row(row.sourceline or 0, texts[: MOST_COLUMNS + 1], opens=opens, state=state)
            opens = False


def _rows(element: Any, depth: int = 0) -> Iterator[Row]:
    if element.tag == "table" and element.find(".//table") is None:
        for caption in element.iter("caption"):
            yield from _rows(caption)
        yield from _table(element)
        return
    blocks = [child for child in element if next(child.iter(*_BLOCKS), None) is not None]
    own = "".join(child.tail or "" for child in blocks)
    for block in blocks:
        element.remove(block)
    for line in f"{element.text_content()} {own}".split("\u2028"):
        if text := " ".join(line.split()):
            level, bullet = _LEVELS.get(element.tag, PROSE), depth if element.tag == "li" else 0
            state = "struck out" if _is_struck(element) else ""
            yield Row(element.sourceline or 0, [text], level=level, state=state, bullet=bullet)
    for block in blocks:
        yield from _rows(block, depth + (block.tag in ("ul", "ol")))


def page_rows(source: Source) -> list[Row]:
    """A row that shares its line with an earlier one takes the next number."""
    parser = html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    try:
        check_size(source.text.count("<tr") + source.text.count("<TR"), 0)
        root = html.document_fromstring(source.text.encode(errors="replace"), parser)
        if fatal := [fault for fault in parser.error_log if fault.level_name == "FATAL"]:
            raise InputError(f"only a part of the page can be read: {fatal[0].message.strip()}")
        etree.strip_elements(root, *_UNSEEN, with_tail=False)
        for element in root.iter("br"):
            element.tail = f"\u2028{element.tail or ''}"
        rows, cells = [Row(0, [])], 0
        for row in _rows(root):
            rows.append(row._replace(line=max(row.line, rows[-1].line + 1)))
            check_size(len(rows), 0, cells := cells + len(row.cells))
    except (InputError, etree.LxmlError) as error:
        raise source.error(None, str(error)) from None
    return rows[1:]
