"""A plant's rules: those that depend on where a piece lies."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal
from .values import choice, fill, is_sequence, length_of, whole_of

SIDES = ("left", "right", "bottom", "top")
IMPLIED_STAGES = 3

Span = tuple[Number | None, Number | None]  # the least and the most; None leaves an end open


class Defect(NamedTuple):
    """From the untrimmed corner of its sheet."""

    x: Number
    y: Number
    width: Number
    height: Number


def defects_on(width: Number, height: Number, given: Iterable[Any]) -> tuple[Defect, ...]:
    found = []
    for values in given:
        if not is_sequence(values) or len(values := tuple(values)) != 4:
            raise InputError("a defect must be four lengths: x, y, width and height")
        named = zip(values, Defect._fields, (False, False, True, True), strict=True)
        one = Defect(*(length_of(v, f"a defect's {name}", sized) for v, name, sized in named))
        if one.x + one.width > width or one.y + one.height > height:
            place, size = " ".join(map(decimal, one)), f"{decimal(width)} x {decimal(height)}"
            raise InputError(f"the defect {place} is not within its sheet of {size}")
        found.append(one)
    return tuple(found)


def defects_within(defects: Iterable[Defect], piece: Iterable[Number]) -> tuple[Defect, ...]:
    """What lies on a piece of their sheet, given as x, y, width and height, from its own corner."""
    x, y, width, height = piece
    corners = (
        (
            max(d.x - x, 0),
            max(d.y - y, 0),
            min(d.x + d.width - x, width),
            min(d.y + d.height - y, height),
        )
        for d in defects
    )
    return tuple(Defect(a, b, c - a, d - b) for a, b, c, d in corners if a < c and b < d)


def _span(ends: Any, name: str) -> Span:
    if not is_sequence(ends) or len(ends := tuple(ends)) != 2:
        raise InputError(f"the {name} need a least and a most width, either of which may be None")
    least = None if ends[0] is None else length_of(ends[0], f"the {name}' least width", False)
    most = None if ends[1] is None else length_of(ends[1], f"the {name}' most width")
    if least and most and least > most:
        cause = f"least width, {decimal(least)}, is above their most, {decimal(most)}"
        raise InputError(f"the {name}' {cause}")
    return least or None, most


@dataclass(frozen=True)
class Plant:
    """The limits of a plant's machines. docs/plant.md shows each.

    Strips are the pieces that the first or the second stage of cuts gives. `soft_trims` names the
    sides whose trim is only kept free, and not sawn off. With `stock_in_order`, a sheet that is
    passed over is still used up. With `counts_waste`, a plan's value is its waste, less what lies
    beyond the last sheet's last strip.
    """

    no_cuts_through_defects: bool = False
    min_waste: Number = 0
    first_strips: Span = (None, None)
    second_strips: Span = (None, None)
    max_first_cuts: int | None = None
    max_second_cuts: int | None = None
    last_cut_parts_two: bool = False
    one_row_per_strip: bool = False
    soft_trims: tuple[str, ...] = ()
    stock_in_order: bool = False
    counts_waste: bool = False

    def __post_init__(self) -> None:
        fill(self, "min_waste", length_of(self.min_waste, "the least waste", False))
        for name in ("first_strips", "second_strips"):
            fill(self, name, _span(getattr(self, name), name.replace("_", " ")))
        for name in ("max_first_cuts", "max_second_cuts"):
            if (most := getattr(self, name)) is not None:
                fill(self, name, whole_of(most, name, limits.MAX_COUNT, positive=True))
        soft = {choice(side, "a soft trim", SIDES) for side in self.soft_trims}
        fill(self, "soft_trims", tuple(side for side in SIDES if side in soft))

    @property
    def stated(self) -> dict[str, Any]:
        """What differs from the default."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value != field.default}

    @property
    def binds(self) -> bool:
        """Whether it asks anything of a sheet that has no defects."""
        return bool(self.stated.keys() - {"no_cuts_through_defects", "soft_trims"})

    @property
    def lengths(self) -> list[Number]:
        return [n for n in (self.min_waste, *self.first_strips, *self.second_strips) if n]

    def scaled(self, factor: Number) -> "Plant":
        spans = (self.first_strips, self.second_strips)
        first, second = (
            (least and least * factor, most and most * factor) for least, most in spans
        )
        waste = self.min_waste * factor
        return replace(self, min_waste=waste, first_strips=first, second_strips=second)

    def for_bars(self) -> "Plant":
        """A bar has no strips."""
        kept = ("no_cuts_through_defects", "min_waste", "stock_in_order", "counts_waste")
        return Plant(soft_trims=tuple(s for s in self.soft_trims if s in SIDES[:2]),
                     **{name: getattr(self, name) for name in kept})  # fmt: skip

    def check_stages(self, stages: int, are_exact: bool) -> None:
        if stages == 1 and (any(self.second_strips) or self.max_second_cuts):
            raise InputError("there are limits on the second stage, but only one stage")
        if are_exact and self.last_cut_parts_two:
            raise InputError("exact stages have no last cut that could part two parts")


NO_RULES = Plant()
