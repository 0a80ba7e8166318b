"""The drawing of one sheet: parts with their names, sizes and grain, offcuts, and numbered cuts."""

from collections.abc import Iterator
from itertools import pairwise

from ...model import Problem
from ...model.sheets import Cut, Offcut, Placement, Sheet, rules_of
from .. import wording
from .page import BLACK, Box, Line, Shape, Text, clipped, text_width
from .steps import is_ordered

CUT_COLOUR = "#b01010"
_WASTE, _OFFCUT, _OFFCUT_TEXT, _GRAIN, _BAND = "#c4c4c4", "#ffffff", "#555555", "#6b5a3a", "#123f8c"
_PARTS = ("#fde9c4", "#d5e8f7", "#dcefd3", "#f6dbe3", "#e6def4", "#d3efec", "#f7f3c6", "#f9dcc8")
_SIZES = (10, 8.5, 7, 6)  # of a part's text; below these it shows only its key
_SMALLEST_KEY = 4.5
_MOST_NUMBERED_CUTS = 150
_MOST_KEPT_CLEAR = 600  # texts
_BADGE = 9.0
_DEFECT, _FRAME = "#7a00b8", 3.0


def part_keys(sheet: Sheet) -> dict[int, str]:
    """A letter for each type on the sheet, as numbers stand for cuts: A to Z, then AA and so on."""
    keys = {}
    for number, row in enumerate(sorted({p.type for p in sheet.placements}), 1):
        keys[row] = ""
        while number:
            number, letter = divmod(number - 1, 26)
            keys[row] = chr(ord("A") + letter) + keys[row]
    return keys


def has_grain(problem: Problem, row: int) -> bool:
    """A benchmark's nameless items are merely fixed, and marks would only clutter them."""
    item = problem.items[row]
    is_fixed = not (problem.may_rotate(item) or item.linear)
    return is_fixed and bool(item.name or item.material or problem.unit)


def banded_sides(box: Box, edges: tuple[str, ...], rotated: bool) -> Iterator[Line]:
    """Just inside the box. L1 is at the bottom and W1 on the left, before a turn to the left."""
    weight = min(2.2, box.width / 6, box.height / 6)
    left, top = box.x + weight / 2 + 0.4, box.y + weight / 2 + 0.4
    right, bottom = box.x + box.width - weight / 2 - 0.4, box.y + box.height - weight / 2 - 0.4
    lying = [(left, bottom, right, bottom), (left, top, right, top)]
    standing = [(left, top, left, bottom), (right, top, right, bottom)]
    sides = standing[::-1] + lying if rotated else lying + standing
    yield from (
        Line(*side, _BAND, weight) for side, tape in zip(sides, edges, strict=False) if tape
    )


def grain_mark(x: float, y: float, reach: float) -> Iterator[Line]:
    """A double arrow along x, centred on the point."""
    yield Line(x - reach, y, x + reach, y, _GRAIN, 0.5)
    for side in (-1, 1):
        for slope in (-1.3, 1.3):
            yield Line(x + side * reach, y, x + side * (reach - 2.5), y + slope, _GRAIN, 0.5)


def _centred(box: Box, lines: list[str], size: float, turned: bool, colour: str) -> list[Text]:
    x, y = box.x + box.width / 2, box.y + box.height / 2
    offsets = [size * (1.15 * (n - (len(lines) - 1) / 2) + 0.35) for n in range(len(lines))]
    return [
        Text(x + offset * turned, y + offset * (not turned), line, size, True, turned, colour)
        for line, offset in zip(lines, offsets, strict=True)
    ]


def _fitted(box: Box, choices: list[list[str]], colour: str = BLACK) -> list[Text]:
    """The first choice of lines that fits, as large as it can be, level if possible."""
    for lines in choices:
        longest = max(text_width(line, 1) for line in lines)
        for size in _SIZES:
            for turned in (False, True):
                along, across = (box.height, box.width) if turned else (box.width, box.height)
                if longest * size <= along - 4 and 1.15 * size * len(lines) <= across - 1:
                    return _centred(box, lines, size, turned, colour)
    return []


def _extent(t: Text) -> Box:
    long, high = text_width(t.text, t.size), 0.8 * t.size
    if t.turned:
        return Box(t.x - high, t.y - long / 2, high, long, None)
    return Box(t.x - long / 2, t.y - high, long, high, None)


def _grain_beside(part: Box, texts: list[Box]) -> Iterator[Line]:
    """Above the part's text, or else to its right, if there is room."""
    top, right = min(t.y for t in texts), max(t.x + t.width for t in texts)
    if top - part.y >= 10 and part.width >= 12:
        yield from grain_mark(part.x + part.width / 2, top - 5, min(7, part.width / 2 - 2))
    elif part.x + part.width - right >= 20:
        yield from grain_mark(right + 10, part.y + part.height / 2, 7)


def _badge_places(line: Line) -> Iterator[tuple[float, float, Line | None]]:
    """Along a cut, and then beyond its ends."""
    x1, y1, x2, y2 = line[:4]
    for share in (0.2, 0.8, 0.35, 0.65, 0.5, 0.1, 0.9, 0.04, 0.96):
        yield x1 + share * (x2 - x1), y1 + share * (y2 - y1), None
    length = max(abs(x2 - x1) + abs(y2 - y1), 1e-9)
    for distance in (7, 17, 27):
        for x, y, step in ((x1, y1, -distance / length), (x2, y2, distance / length)):
            far = x + step * (x2 - x1), y + step * (y2 - y1)
            yield *far, Line(x, y, *far, CUT_COLOUR, 0.2)


class Diagram:
    def __init__(
        self,
        problem: Problem,
        sheet: Sheet,
        keys: dict[int, str],
        corner: tuple[float, float],
        scale: float,
    ) -> None:
        self.problem, self.sheet, self.keys = rules_of(problem, sheet), sheet, keys
        left, top = corner
        self.left, self.bottom, self.scale = left, top + float(sheet.height) * scale, scale
        self.colours = {row: _PARTS[n % len(_PARTS)] for n, row in enumerate(self.keys)}
        self.taken: list[Box] = []  # by text that a cut's number should not hide

    def _box(self, r: Placement | Offcut | Cut, fill: str, stroke: str | None = None) -> Box:
        x, top = (
            self.left + float(r.x) * self.scale,
            self.bottom - float(r.y + r.height) * self.scale,
        )
        return Box(x, top, float(r.width) * self.scale, float(r.height) * self.scale, fill, stroke)

    def _keep_clear(self, texts: list[Text]) -> list[Text]:
        if len(self.taken) <= _MOST_KEPT_CLEAR:
            self.taken += map(_extent, texts)
        return texts

    def _part_text(self, p: Placement, turn: int | None) -> Iterator[Shape]:
        box, key = self._box(p, ""), f"{self.keys[p.type]} #{turn}" if turn else self.keys[p.type]
        name = wording.part_name(self.problem, p.type)
        short = clipped(f"{key}  {name}", _SIZES[-1], max(box.width, box.height) - 4)
        size = wording.part_size(self.problem, p.type)
        if wording.is_tight(self.problem, self.sheet, p):
            size += ", tight trim"
        choices = [[f"{key}  {name}", size], [f"{key}  {size}  {name}"], [short, size]]
        choices += [[f"{key}  {size}"], [key]]
        texts = _fitted(box, choices)
        fits = min(box.width, box.height) >= _SMALLEST_KEY + 1
        if not texts and (fits or len(self.sheet.placements) <= _MOST_NUMBERED_CUTS):
            texts = _centred(box, [key], _SMALLEST_KEY, False, BLACK)
            if len(self.taken) <= _MOST_KEPT_CLEAR:
                self.taken.append(box)
        yield from self._keep_clear(texts)
        if texts and has_grain(self.problem, p.type):
            yield from _grain_beside(box, [_extent(text) for text in texts])

    def _defect(self, defect: Offcut) -> Iterator[Shape]:
        """Most are too small to see at this scale, so each gets a frame."""
        is_bar = self.problem.stock[self.sheet.stock].linear
        box = self._box(
            defect._replace(y=0, height=self.sheet.height) if is_bar else defect, _DEFECT, _DEFECT
        )
        left, top = box.x - _FRAME, box.y - _FRAME
        right, bottom = box.x + box.width + _FRAME, box.y + box.height + _FRAME
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        yield box
        yield from (Line(*a, *b, _DEFECT, 0.9) for a, b in pairwise(corners))
        self.taken.append(Box(left, top, right - left, bottom - top, None))

    def _cut_line(self, cut: Cut) -> Line:
        piece, middle = self._box(cut, ""), float(cut.position + self.problem.kerf / 2) * self.scale
        weight = 1.1 if cut.stage <= 1 else 0.55
        if cut.direction == "vertical":
            x = min(max(self.left + middle, piece.x), piece.x + piece.width)
            return Line(x, piece.y + piece.height, x, piece.y, CUT_COLOUR, weight)
        y = min(max(self.bottom - middle, piece.y), piece.y + piece.height)
        return Line(piece.x, y, piece.x + piece.width, y, CUT_COLOUR, weight)

    def _overlap(self, box: Box) -> float:
        return sum(
            max(0, min(box.x + box.width, t.x + t.width) - max(box.x, t.x))
            * max(0, min(box.y + box.height, t.y + t.height) - max(box.y, t.y))
            for t in self.taken
        )

    def _badge(self, number: int, line: Line) -> Iterator[Shape]:
        """The cut's number, where it hides the least; off its end, a leader points to the cut."""
        width = max(_BADGE, text_width(str(number), 6) + 3)
        places = {
            Box(
                x - width / 2, y - _BADGE / 2, width, _BADGE, "#ffffff", CUT_COLOUR, _BADGE / 2
            ): leader
            for x, y, leader in _badge_places(line)
        }
        badge = next((box for box in places if not self._overlap(box)), None)
        badge = badge or min(places, key=self._overlap)
        yield from filter(None, [places[badge]])
        self.taken.append(badge)
        yield badge
        yield from _centred(badge, [str(number)], 6, False, CUT_COLOUR)

    def shapes(self, numbered: list[tuple[int, Cut]]) -> Iterator[Shape]:
        sheet, problem = self.sheet, self.problem
        kept = [o for o in sheet.offcuts if problem.keeps(o.width, o.height, sheet.stock)]
        yield self._box(Offcut(0, 0, sheet.width, sheet.height), _WASTE, BLACK)
        yield from (self._box(offcut, _OFFCUT, BLACK) for offcut in kept)
        yield from (self._box(p, self.colours[p.type], BLACK) for p in sheet.placements)
        yield from map(self._cut_line, sheet.cuts)
        is_in_order = is_ordered(problem, sheet)
        for turn, p in enumerate(sheet.placements, 1):
            yield from banded_sides(self._box(p, ""), problem.items[p.type].edges, p.rotated)
            yield from self._part_text(p, turn if is_in_order else None)
        for offcut in kept:
            size = wording.size_on(problem, sheet, offcut)
            choices = [["offcut", size], [f"offcut {size}"], [size]]
            yield from self._keep_clear(_fitted(self._box(offcut, ""), choices, _OFFCUT_TEXT))
        for defect in problem.stock[sheet.stock].defects:
            yield from self._defect(Offcut(*defect))
        if len(numbered) <= _MOST_NUMBERED_CUTS:
            for number, cut in numbered:
                yield from self._badge(number, self._cut_line(cut))
