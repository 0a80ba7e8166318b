"""What only all rows together can tell: the unit, each box's thickness, which rows are stock."""

import re
from collections import Counter

from ...exact import Number, distance, quoted
from ..lengths import MILLIMETRES, Length, given_unit
from ..source import Source
from .entries import Entry
from .sizes import thickness_places

_THICKEST_PART = 100  # mm: a box above this is an assembly or a solid
_THIN_NUMBERS = 2  # bare thicknesses below this are inches or centimetres
_THICKEST_IN_THOSE = 6
_USUAL_SHEETS = (  # mm
    (2440, 1220), (2400, 1200), (2500, 1250), (2800, 2070), (2750, 1830), (2440, 1830),
    (3050, 1220), (3050, 1525), (3000, 1500), (1525, 1525), (2000, 1000), (3660, 1830),
)  # fmt: skip
_SHEET_SLACK = 10


def _millimetres(length: Length, unit: str = "") -> Number:
    scale = MILLIMETRES.get(length.unit or unit, 1)
    return length.value if scale == 1 else length.value * scale


def _without_stated_thickness(entry: Entry) -> None:
    """Of three lengths beside a thickness, one must be that thickness."""
    assert entry.thickness
    stated = _millimetres(entry.thickness, entry.lengths[0].unit)
    nearest = min(
        reversed(entry.lengths), key=lambda length: distance(_millimetres(length), stated)
    )
    if 10 * distance(_millimetres(nearest), stated) > stated and not entry.kind:
        cause = "three sizes and another thickness; --columns says which two are the part's sides"
        entry.fault = entry.cells.source.error(entry.row.line, cause)
    del entry.lengths[2 - entry.lengths[::-1].index(nearest)]


def _take_thickness(entries: list[Entry], stated: bool) -> int:
    """Returns how many have it in another place than the last."""
    lengths = [[*e.lengths, e.thickness] if e.thickness else e.lengths for e in entries]
    boxes = [tuple(_millimetres(side, box[0].unit) for side in box) for box in lengths]
    places = thickness_places(boxes, stated)
    for entry, box, place in zip(entries, lengths, places, strict=True):
        entry.thickness, entry.lengths = box[place], box[:place] + box[place + 1 :]
        if place == 0 and not entry.in_order:  # thickness first, as in 3/4 x 11 x 36
            entry.lengths.sort(key=_millimetres, reverse=True)
    return sum(place != 2 for place in places)


def _mark_solids(boxes: list[Entry], unit: str) -> None:
    thicknesses = [entry.thickness or Length(0, "") for entry in boxes]
    thin = sorted(length.value for length in thicknesses)[len(boxes) // 2] < _THIN_NUMBERS
    for entry, length in zip(boxes, thicknesses, strict=True):
        most = _THICKEST_IN_THOSE if thin and not (length.unit or unit) else _THICKEST_PART
        if _millimetres(length, unit) > most:
            entry.kind = entry.kind or "box"


def settle_thickness(source: Source, entries: list[Entry]) -> None:
    """Leaves each entry that has a size with two lengths."""
    solid = (e for e in entries if len(e.lengths) + bool(e.thickness) > 2 and e.lengths[1:])
    sized = [entry for entry in solid if all(length.value > 0 for length in entry.lengths)]
    stated = [e for e in sized if e.thickness and e.thickness.value > 0 and not e.lengths[2:]]
    boxes = [e for e in sized if e.lengths[2:] and not e.thickness]
    for entry in sized:
        if entry.lengths[2:] and entry.thickness:
            _without_stated_thickness(entry)
    stated = [e for e in stated if not (e.cells.columns.given or e.cells.columns.of_opencutlist)]
    moved = _take_thickness(stated, True) + _take_thickness(boxes, False)
    if moved:
        source.notify("its sizes are those of boxes, so a part's thinnest side is its thickness")
    elif boxes and boxes[0].cells.columns.sides[2:]:
        third = boxes[0].cells.columns.sides[2].label
        source.notify(
            f"beside two other sizes, {third} is the thickness", boxes[0].cells.columns.line
        )
    if boxes:
        _mark_solids(boxes, given_unit(source.wishes.unit))
    for entry in entries:
        if not entry.thickness and (
            entry.material == entry.title.material or not re.search(r"[\d¼-¾]", entry.material)
        ):
            entry.thickness = entry.title.thickness


def area(entry: Entry) -> Number:
    return _millimetres(entry.lengths[0]) * _millimetres(entry.lengths[1])


def is_whole_sheet(entry: Entry) -> bool:
    sides = sorted((float(length.value) for length in entry.lengths), reverse=True)
    return any(
        max(abs(sides[0] * scale - length), abs(sides[1] * scale - width)) <= _SHEET_SLACK
        for scale in map(float, MILLIMETRES.values())
        for length, width in _USUAL_SHEETS
    )


def settle_sheets(entries: list[Entry]) -> None:
    """In a type column, "sheet" beside "piece" is the stock; beside "door" it is a kind of part."""
    sized = [entry for entry in entries if entry.lengths[1:]]
    sheets = [entry for entry in sized if entry.kind == "sheet"]
    others = [entry for entry in sized if entry.kind in ("", "part")]
    if sheets and any(entry.kind == "part" for entry in others):
        if max(map(area, sheets)) < max(map(area, others)):
            cause = "by its type this row could be a part or stock; move stock to a --stock file"
            raise sheets[0].cells.source.error(sheets[0].row.line, cause)
        for entry in sheets:
            entry.kind = "stock"
    for entry in entries:
        entry.kind = "" if entry.kind in ("sheet", "part") else entry.kind


def choose_unit(source: Source, entries: list[Entry], stated: str) -> str:
    """`stated` is the unit that a title names."""
    bare = given_unit(source.wishes.unit) or stated
    units = Counter(length.unit or bare for entry in entries for length in entry.lengths)
    if "" in units and len(units) > 1:
        entry = next(e for e in entries if not all(length.unit for length in e.lengths))
        sides = entry.cells.columns.sides
        side = sides[min([length.unit for length in entry.lengths].index(""), len(sides) - 1)]
        cause = f"{quoted(entry.row.cell(side.index))} has no unit, while others have; give --unit"
        raise entry.cells.error(entry.row, side, cause)
    unit = given_unit(source.wishes.unit) or next(iter(units.most_common()), [""])[0]
    if len(units) > 1:
        source.notify(f"it mixes units; results and bare options are in {unit}")
    for entry in entries if bare and bare != unit else ():
        entry.lengths = [Length(value, own or bare) for value, own in entry.lengths]
    return unit
