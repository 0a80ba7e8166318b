"""Text whose columns are lined up with spaces. A gutter is blank in every row."""

import re
import unicodedata
from collections.abc import Iterator

from ....grid import Row
from ...lengths import unit_named
from ...patterns import lazy
from ...source import Source
from ..cells import is_numeric
from ..headings import meaning_of, sizes_named

_RULE = lazy(r"[\s=\-_+*~\u2500-\u257f]*")
_GAP = lazy(r"\s{2,}|\t")
_ROWS_TRIED = 200
_WIDE_FILL = "\0"  # the second place of a letter that takes two

Span = tuple[int, int]


def _in_places(line: str) -> str:
    line = line.expandtabs()
    if line.isascii():
        return line
    widths = ((c, unicodedata.east_asian_width(c)) for c in unicodedata.normalize("NFC", line))
    return "".join(c + _WIDE_FILL * (width in "WF") for c, width in widths)


def _is_data(line: str) -> bool:
    return bool(_GAP.search(line.strip()) and re.search(r"\d[^\d]+\d", line))


def _parts_two_cells(left: Span, right: Span, header: str, data: list[str]) -> bool:
    """One space may as well lie between two words of a cell, or of a heading."""
    if not all(meaning_of(header[slice(*span)].strip()).roles for span in (left, right)):
        return False
    lefts, rights = ([line[slice(*span)].strip() for line in data] for span in (left, right))
    if not (any(lefts) and any(rights)) or any(unit_named(cell) or cell == "x" for cell in rights):
        return False
    return all(map(is_numeric, lefts)) or all(map(is_numeric, rights))


def _spans(header: str, data: list[str]) -> list[Span]:
    inked = {at for line in [header, *data] for at, letter in enumerate(line) if letter != " "}
    outline = "".join("x" if at in inked else " " for at in range(max(inked) + 1))
    spans: list[Span] = []
    for start, end in (run.span() for run in re.finditer("x+", outline)):
        is_close = spans and start - spans[-1][1] == 1
        if is_close and not _parts_two_cells(spans[-1], (start, end), header, data[:_ROWS_TRIED]):
            spans[-1] = spans[-1][0], end
        else:
            spans.append((start, end))
    return spans


def _cells(line: str, spans: list[Span]) -> list[str]:
    """A line that runs across a gutter, as a title may, stays whole."""
    cells = [line[start:end] for start, end in spans]
    if "".join(cells).replace(" ", "") != line.replace(" ", "") or not _GAP.search(line.strip()):
        cells = [line]
    return [cell.replace(_WIDE_FILL, "").strip() for cell in cells]


def _lines(source: Source) -> Iterator[tuple[int, str, bool]]:
    after_gap = False
    for number, line in enumerate(source.lines, 1):
        if filled := not _RULE.fullmatch(line) and not line.startswith("```"):
            yield number, line, after_gap
        after_gap = not filled


def spaced_rows(source: Source) -> Iterator[Row]:
    """For columns that are not lined up: two spaces or more part the cells."""
    for number, line, after_gap in _lines(source):
        yield Row(number, _GAP.split(line.strip()), after_gap)


def _opens_table(line: str, after_gap: bool) -> bool:
    chunks = _GAP.split(line.strip())
    if len(chunks) < 2 or any(map(is_numeric, chunks)):
        return False
    known = sum(bool(meaning_of(chunk).roles) for chunk in chunks)
    return known > 1 or sizes_named(line.split()) > 1 or (after_gap and len(chunks) > 2)


def aligned_rows(source: Source) -> Iterator[Row]:
    blocks: list[list[tuple[int, str, bool]]] = [[]]
    for number, line, after_gap in _lines(source):
        if _opens_table(line, after_gap):
            blocks.append([])
        blocks[-1].append((number, _in_places(line), after_gap))
    yield from (Row(n, _cells(line, []), after_gap) for n, line, after_gap in blocks[0])
    for block in blocks[1:]:
        spans = _spans(block[0][1], [line for _, line, _ in block[1:] if _is_data(line)])
        yield from (Row(n, _cells(line, spans), after_gap) for n, line, after_gap in block)
