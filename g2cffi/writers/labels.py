"""Labels as a file. `draw` is the `render_pages` of PDF or of SVG."""

from collections.abc import Iterable

from ..errors import InputError
from ..model import Stock
from ..model.solution import Solution
from .capacity import LABELS
from .paper.label_pages import Label, offcut_labels, pages_of, part_labels
from .paper.page import Draw, Page, Spell
from .wording import Style


def _render(labels: list[Label], style: Style, draw: Draw) -> bytes:
    def pages(spelled: Spell) -> Iterable[Page]:
        spelt = (label._replace(lines=list(map(spelled, label.lines))) for label in labels)
        return pages_of(spelt, style.label_format)

    return draw(pages, {line for label in labels for line in label.lines}, style)


def render(solution: Solution, style: Style, draw: Draw) -> bytes:
    return _render(list(part_labels(solution, style.job, style.only)), style, draw)


def render_offcuts(offcuts: list[Stock], unit: str, style: Style, draw: Draw) -> bytes:
    if len(offcuts) > LABELS.most:
        raise InputError(f"a file can have at most {LABELS.most} labels, not {len(offcuts)}")
    return _render(list(offcut_labels(offcuts, unit)), style, draw)
