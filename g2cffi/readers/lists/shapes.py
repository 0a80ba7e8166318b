"""What only all rows together can tell: the unit, and which side of a box is its thickness."""

import re
from collections import Counter
from collections.abc import Sequence

from ...errors import refusal
from ...findings import Finding, Option, Place, as_guess
from ..lengths import MILLIMETRES, Length, given_unit
from ..source import Source
from .cells import THICKEST_BOARD
from .entries import Entry
from .mapping import Basis, Units
from .values import Fault

_SCALES = {unit: float(scale) for unit, scale in MILLIMETRES.items()}
# The longest side of any stock, or else of any part, up to which bare numbers are in a unit.
_UNITS_BY_STOCK = ((15, "m"), (250, "in"), (700, "cm"))
_UNITS_BY_PARTS = ((6, "m"), (150, "in"))
_BESIDE = 4  # the factor within which a bare number lies beside those with a unit
_FRACTION = re.compile(r"\d/(?:2|4|8|16|32|64)\b|[¼-¾⅛-⅞]")

Box = tuple[float, ...]


def millimetres(length: Length, unit: str = "") -> float:
    """For comparing shapes. `unit` is that of a bare number."""
    return float(length.value) * _SCALES.get(length.unit or unit, 1)


def likely_unit(source: Source, entries: list[Entry], stated: str) -> str:
    """Of bare numbers, to judge shapes by. It never changes a length."""
    if unit := given_unit(source.read_options.unit) or stated:
        return unit
    longest = max((max(s.width, s.height) for s in source.read_options.offered), default=0)
    bare = (length.value for entry in entries[:1000] for length in entry.lengths if not length.unit)
    measure, units = (
        (longest, _UNITS_BY_STOCK) if longest > 1 else (max(bare, default=0), _UNITS_BY_PARTS)
    )
    return next((unit for most, unit in units if measure <= most), "mm")


def _thickness_places(boxes: list[Box], stated: bool) -> list[int]:
    """Which side of each box is its thickness: as a rule, the least.

    A strip may be narrower than its board is thick. So where one place holds the thickness of
    most boxes, or is `stated` to, it does for a box whose side there is a thickness of others.
    """
    least = [2 - box[::-1].index(min(box)) for box in boxes]  # of equals, the last
    usual, agreeing = (2, 0) if stated or not boxes else Counter(least).most_common(1)[0]
    known = {box[at] for box, at in zip(boxes, least, strict=True) if at == usual}

    def place(box: Box, at: int) -> int:
        if not stated:
            is_steady = 3 * agreeing >= 2 * len(boxes)
            return usual if is_steady and box[usual] in known and box[usual] < max(box) else at
        # Only a thickness that no strip could have gives way.
        is_odd = box[2] >= 5 * box[at] and box[2] not in known
        return at if is_odd and (box[at] in known or box[at] <= THICKEST_BOARD < box[2]) else 2

    return [at if at == usual else place(box, at) for box, at in zip(boxes, least, strict=True)]


def _take_thickness(entries: list[Entry], stated: bool) -> int:
    """Returns how many have it in another place than the last."""
    lengths = [(*e.lengths, e.thickness) if e.thickness else e.lengths for e in entries]
    sizes = {(side, box[0].unit) for box in lengths for side in box}
    scaled = {key: millimetres(*key) for key in sizes}
    boxes = [tuple([scaled[side, box[0].unit] for side in box]) for box in lengths]
    places = _thickness_places(boxes, stated)
    for entry, box, place in zip(entries, lengths, places, strict=True):
        entry.thickness, entry.lengths = box[place], box[:place] + box[place + 1 :]
        entry.why = "the thinnest side of its box is its thickness"
        if place == 0 and not entry.in_order:  # thickness first, as in 3/4 x 11 x 36
            entry.lengths = tuple(sorted(entry.lengths, key=millimetres, reverse=True))
    return sum(place != 2 for place in places)


def _without_stated_thickness(entry: Entry) -> None:
    """Of three lengths beside a thickness, one must be that thickness."""
    assert entry.thickness
    stated = millimetres(entry.thickness, entry.lengths[0].unit)
    at = min((2, 1, 0), key=lambda at: abs(millimetres(entry.lengths[at]) - stated))
    if 10 * abs(millimetres(entry.lengths[at]) - stated) > stated and not entry.section:
        columns = entry.columns
        choices = [columns.answer({side: "-"}) for side in columns.sides if len(columns.sides) > 2]
        entry.fault = columns.finding(Fault("three sizes", *choices), entry.row.line)
    entry.lengths = entry.lengths[:at] + entry.lengths[at + 1 :]


def _may_be_turned(entry: Entry) -> bool:
    """Whether a side could be thinner than what its row calls the thickness."""
    own = entry.thickness
    return bool(own and (own > min(entry.lengths) or own.unit != entry.lengths[0].unit))


def settle_thickness(source: Source, entries: list[Entry]) -> list[Entry]:
    """Leaves no entry with more than two lengths, and returns those that were boxes."""
    boxes = [e for e in entries if len(e.lengths) > 2 and min(e.lengths).value > 0]
    stated = [e for e in entries if e.thickness and len(e.lengths) == 2 and e.thickness.value > 0]
    stated = [e for e in stated if not (e.columns.in_order or e.columns.of_opencutlist)]
    stated = stated if any(map(_may_be_turned, stated)) else []
    for entry in boxes:
        if entry.thickness:
            _without_stated_thickness(entry)
    boxes = [entry for entry in boxes if len(entry.lengths) > 2]
    moved = _take_thickness(stated, True) + _take_thickness(boxes, False)
    wanted = [entry for entry in boxes if not (entry.reason or entry.along)]
    if moved and (wanted or not boxes):
        source.guess("boxes", None, "")
    elif wanted and len(sides := wanted[0].columns.sides) > 2:
        source.note("third size", wanted[0].columns.line, heading=sides[2].name)
    for entry in entries:
        if entry.stated_thickness and not entry.thickness:
            entry.thickness = entry.stated_thickness
    return boxes


def _shared_unit(lengths: Sequence[Length]) -> str:
    """That of the others, if the bare numbers lie beside them. Centimetres and metres are too
    near to millimetres for that to tell."""
    named = [length for length in lengths if length.unit]
    least, most = min(named).value, max(named).value
    is_beside = all(least <= _BESIDE * n.value and n.value <= _BESIDE * most for n in lengths)
    units = {length.unit for length in named}
    return min(units) if is_beside and units in ({"mm"}, {"in"}) else ""


def _unit_for_bare(entries: list[Entry], lengths: Sequence[Length]) -> str:
    entry = next(e for e in entries if not all(length.unit for length in e.lengths))
    sides, source = entry.columns.sides, entry.columns.source
    side = sides[min([length.unit for length in entry.lengths].index(""), len(sides) - 1)]
    place = Place(source.name, entry.row.line, side.index + 1, side.heading)
    facts = {"text": entry.row.cell(side.index), "unit": _shared_unit(lengths)}
    in_feet = any(re.search(r"\d ?(?:['′’]|ft)$", value) for value in side.values)
    if not facts["unit"] or in_feet:
        units = dict.fromkeys([*(length.unit for length in lengths if length.unit), "mm", "in"])
        raise refusal(
            Finding("which unit", place, facts, tuple((Option("unit", u),) for u in units))
        )
    others = tuple((Option("unit", unit),) for unit in ("mm", "in") if unit != facts["unit"])
    source.findings.append(as_guess(Finding("unit shared", place, facts, others), facts["unit"]))
    return facts["unit"]


def _has_fractions(entries: list[Entry]) -> bool:
    sides = (side for columns in {entry.columns for entry in entries} for side in columns.sides)
    return any(_FRACTION.search(value) for side in sides for value in side.values)


def choose_units(source: Source, entries: list[Entry], stated: str) -> Units:
    """`stated` is the unit that a title names."""
    given = given_unit(source.read_options.unit)
    lengths = [length for entry in entries for length in entry.lengths]
    units, bare = Counter([length.unit for length in lengths]), given or stated
    basis = Basis("the user gave it" if given else "the list names it, or has none")
    if "" in units and len(units) > 1 and not bare:
        bare, basis = _unit_for_bare(entries, lengths), Basis("the other sizes have it", False)
    usual = source.read_options.usual_unit
    if "" in units and not bare and usual not in ("", "in", "ft") and _has_fractions(entries):
        source.guess("unit guessed", None, "", (Option("unit", usual),))
        bare, basis = "in", Basis("its sizes have fractions", False)
    if bare and "" in units:
        units[bare] += units.pop("")
    unit = given or next(iter(units.most_common()), [""])[0]
    if len(units) > 1:
        source.note("mixed units", None, unit=unit)
    return Units(unit, bare, basis)
