"""A label for each part, or for each offcut, with a Code 128 barcode."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, islice, product
from typing import NamedTuple

from ...model import Item, Stock
from ...model.job import Job, Remark
from ...model.numbering import part_code
from ...model.problem import group_key
from ...model.sheets import Placement, Sheet
from ...model.solution import Solution
from ...quoting import printable
from .. import wording
from . import code128
from .diagram import banded_sides, grain_mark, has_grain, part_keys
from .label_formats import LabelFormat, label_format
from .page import BLACK, Box, Line, Page, Shape, Text, clipped, text_width

# A label is laid out on this many units, and scaled to fit.
_WIDTH, _HEIGHT = 165.0, 82.0
_LINES = ((11.5, 9.5), (11.5, 22), (7.5, 31.5), (7.5, 40), (7.5, 48.5), (7.5, 57))  # size, baseline
_SMALLEST_TEXT, _BARS_AT, _SKETCH = 6.5, 61.0, (27.0, 18.0)
_BARS_HEIGHT = 14.5
_WIDEST_BAR = 1.1  # points


class Label(NamedTuple):
    lines: list[str]
    code: str
    item: Item | None = None  # for the sketch of its banding
    has_grain: bool = False


def _barcode(code: str, box: Box, size: float) -> Iterator[Shape]:
    """The bars and their quiet zones fill the box at most, and the code stands under it."""
    pattern = code128.modules(code)
    module = min(box.width / (len(pattern) + 2 * code128.QUIET_ZONE), _WIDEST_BAR)
    x = box.x + code128.QUIET_ZONE * module
    yield Text(x + module * len(pattern) / 2, box.y + box.height + size, code, size, centred=True)
    for colour, run in groupby(pattern):
        width = module * len(list(run))
        if colour == "1":
            yield Box(x, box.y, width, box.height, BLACK)
        x += width


def _sketch(label: Label, outline: Box) -> Iterator[Shape]:
    """The part with its Length from left to right."""
    if not (item := label.item):
        return
    if item.edges:
        yield outline
        yield from banded_sides(outline, item.edges, False)
    if label.has_grain:
        mark = grain_mark(0, 0, outline.height * (0.3 if item.edges or item.turned else 0.6))
        mark = (Line(n.y1, n.x1, n.y2, n.x2, *n[4:]) if item.turned else n for n in mark)
        dx, dy = outline.x + outline.width / 2, outline.y + outline.height / 2
        yield from (Line(n.x1 + dx, n.y1 + dy, n.x2 + dx, n.y2 + dy, *n[4:]) for n in mark)


def _shapes(label: Label, form: LabelFormat, place: int) -> Iterator[Shape]:
    x, y = (start + form.margin for start in form.corner(place))
    room, height = form.width - 2 * form.margin, form.height - 2 * form.margin
    unit = min(room / _WIDTH, height / _HEIGHT)
    for text, (largest, down) in zip(label.lines, _LINES, strict=False):
        size = max(
            min(largest * unit, room / max(text_width(text, 1), 1) - 0.1), _SMALLEST_TEXT * unit
        )
        yield Text(x, y + down * unit, clipped(text, size, room), size)
    top, (wide, high) = y + _BARS_AT * unit, (side * unit for side in _SKETCH)
    bars = Box(x, top, room - wide - 2 * unit, _BARS_HEIGHT * unit, None)
    yield from _barcode(label.code, bars, _SMALLEST_TEXT * unit)
    yield from _sketch(label, Box(x + room - wide, top, wide, high, None, BLACK))


def pages_of(labels: Iterable[Label], name: str | None) -> Iterator[Page]:
    form, waiting, is_first = label_format(name), iter(labels), True
    while (batch := list(islice(waiting, form.columns * form.rows))) or is_first:
        shapes = (shape for place, one in enumerate(batch) for shape in _shapes(one, form, place))
        yield Page(*form.paper, list(shapes))
        is_first = False


def _joined(*texts: str) -> str:
    return ", ".join(filter(None, texts))


def _part_label(solution: Solution, job: Job | None, p: Placement, place: str) -> Label:
    problem, remark = solution.problem, job.remarks.get(p.type, Remark()) if job else Remark()
    item = problem.items[p.type]
    finished, name = wording.finished_size(problem, p.type), printable(job.name) if job else ""
    is_named_apart = item.order and item.order not in name  # the job's name then says more
    cabinet = "" if remark.cabinet == item.order else remark.cabinet
    lines = [
        wording.part_name(problem, p.type),
        wording.with_unit(wording.part_size(problem, p.type), problem.unit),
        _joined(finished, wording.material(item, problem.unit)),
        wording.edges(item),
        printable(_joined(item.order or name, cabinet, remark.notes)),
        _joined(place, name if is_named_apart else ""),
    ]
    return Label(lines, part_code(job.id if job else "", p.type), item, has_grain(problem, p.type))


def _places_on(solution: Solution, sheet: Sheet) -> Iterator[tuple[Placement, str]]:
    items, keys = solution.problem.items, part_keys(sheet)
    groups = Counter(group_key(items[p.type]) for p in sheet.placements)
    done: Counter[object] = Counter()
    for p in sheet.placements:
        group, match = group_key(items[p.type]), items[p.type].match
        done[group] += 1
        order = f"match {printable(match)}: {done[group]} of {groups[group]}" if match else ""
        stack = f"stack {printable(items[p.type].stack)}" if items[p.type].stack else ""
        yield p, _joined(f"part {keys[p.type]}", "turned" if p.rotated else "", order, stack)


def part_labels(
    solution: Solution, job: Job | None, only: frozenset[int] | None = None
) -> Iterator[Label]:
    """As the parts come off the saw, where a book gives several of each at once."""
    for run in wording.runs_among(solution, only):
        places, first = list(_places_on(solution, run.sheet)), run.first
        for book in wording.books(solution.problem, run):
            for (p, place), layer in product(places, range(book)):
                in_book = f"{layer + 1} of {book} in its book" if book > 1 else ""
                words = _joined(f"{run.noun.title()} {first + layer}", place, in_book)
                yield _part_label(solution, job, p, words)
            first += book


def offcut_labels(offcuts: Iterable[Stock], unit: str) -> Iterator[Label]:
    for row in offcuts:
        size = wording.with_unit(wording.stock_size(row, unit), unit)
        flaws = wording.counted(len(row.defects), "defect") if row.defects else ""
        yield Label([f"Offcut {row.id}", size, wording.material(row, unit), flaws], f"X{row.id}")
