"""Tables that stand side by side under the same headings, as on a page that is to be printed."""

from itertools import pairwise

from ...grid import MOST_COLUMNS, Row
from ..source import Source
from .given import Given, heading_keys
from .headings import sizes_named

_ROWS_TRIED = 30  # for the headings
_LEAST_STEP = 1000
_TITLE_LEVEL = 7  # as a line in bold has

Span = tuple[int, int]


def round_above(line: int) -> int:
    """The number from which further lines count on, so that their last digits stay as they are."""
    return max(int("1" + "0" * len(str(line))), _LEAST_STEP)


def _spans(cells: list[str], given: Given) -> list[Span]:
    """Of the blocks, if these are the same headings several times over."""
    first = next(filter(None, cells))
    starts = [index for index, cell in enumerate(cells) if cell == first]
    if len(starts) < 2:
        return []
    spans = list(pairwise([*starts, len(cells)]))
    headings = cells[slice(*spans[0])]
    are_alike = all(heading_keys(cells[a:b]) == heading_keys(headings) for a, b in spans)
    is_table = sum(map(bool, headings)) > 1 and sizes_named(given.renamed(headings))
    # Numbers of columns can only speak of the file as it stands.
    is_told = any(name.isdecimal() and int(name[:9]) > spans[0][1] for name, _ in given.named)
    return spans if are_alike and is_table and not is_told else []


def _is_title_row(row: Row, spans: list[Span]) -> bool:
    return not row.level and all(sum(map(bool, row.cells[a:b])) == 1 for a, b in spans)


def _block(rows: list[Row], span: Span, offset: int) -> list[Row]:
    cut = (row._replace(line=row.line + offset, cells=row.cells[slice(*span)]) for row in rows)
    first, *others = (row for row in cut if any(row.cells))
    if sum(map(bool, first.cells)) == 1:  # its title
        first = first._replace(cells=[first.text], level=_TITLE_LEVEL)
    return [first._replace(after_gap=True), *others]


def unfolded(source: Source, rows: list[Row], given: Given) -> list[Row]:
    """With each further block under the rest of the file."""
    tried = ((at, _spans(row.cells, given)) for at, row in enumerate(rows[:_ROWS_TRIED]))
    top, spans = next(((at, spans) for at, spans in tried if spans), (0, []))
    if not spans:
        return rows
    line = rows[top].line
    ends = (at for at in range(top + 1, len(rows)) if rows[at].level or rows[at].opens)
    end = next(ends, len(rows))
    if top and _is_title_row(rows[top - 1], spans):
        top -= 1
    spans[-1] = spans[-1][0], MOST_COLUMNS
    if any(any(row.cells[: spans[0][0]]) for row in rows[top:end]):
        return rows
    step = round_above(rows[-1].line)
    first, *others = (_block(rows[top:end], span, n * step) for n, span in enumerate(spans))
    source.guess("blocks", line, "", count=len(spans), line=step)
    return [*rows[:top], *first, *rows[end:], *(row for block in others for row in block)]
