"""A plant's rules: those that depend on where a piece lies, and those of its beam saw."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError
from ..exact import Number, decimal
from .rules import PLANT_RULES, RULES, SIDES
from .saw_time import BEAM, SawTime
from .values import fill, is_sequence, length_of

IMPLIED_STAGES = 3

Span = tuple[Number | None, Number | None]  # the least and the most; None leaves an end open


class Defect(NamedTuple):
    """A flaw that no part may overlap, measured from the untrimmed corner of its sheet."""

    x: Number
    y: Number
    width: Number
    height: Number


def defects_on(width: Number, height: Number, given: Iterable[Any]) -> tuple[Defect, ...]:
    """What reaches beyond the sheet is clipped to it."""
    if not is_sequence(given):
        raise InputError("defects must be a list, each of x, y, width and height")
    found: list[Defect] = []
    for values in given:
        if not is_sequence(values) or len(values := tuple(values)) != 4:
            raise InputError("a defect must be four lengths: x, y, width and height")
        named = zip(values, Defect._fields, (False, False, True, True), strict=True)
        one = Defect(*(length_of(v, f"a defect's {name}", sized) for v, name, sized in named))
        if one.x >= width or one.y >= height:
            place, size = " ".join(map(decimal, one)), f"{decimal(width)} x {decimal(height)}"
            raise InputError(f"the defect {place} is not within its sheet of {size}")
        found += defects_within([one], (0, 0, width, height))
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


@dataclass(frozen=True)
class Plant:
    """The limits of a plant's machines. docs/plant.md shows each.

    Strips are the pieces that the first or the second stage of cuts gives. `soft_trims` names the
    sides whose trim is only kept free, and not sawn off. With `stock_in_order`, a sheet that is
    passed over is still used up. With `counts_waste`, a plan's value is its waste, less what lies
    beyond the last sheet's last strip.

    The rules from `book` on are a beam saw's, which docs/factory.md explains. `saw_time` may also
    be given as text, such as "beam" or "cycle=60,cut=10". `area_cost` becomes the cost of a
    problem's stock that has none.

    `oversize`, `premill` and `tape_extra` are the allowances that `Item` describes, for parts whose
    row and whose material state none.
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
    # Stored batch results rest on the repr of the fields above, so later ones stay out of it.
    one_size_per_strip: bool = field(default=False, repr=False)
    book: int | None = field(default=None, repr=False)
    recut_trim: Number = field(default=0, repr=False)
    head_trim: Number = field(default=0, repr=False)
    no_head_cuts: bool = field(default=False, repr=False)
    max_open_stacks: int | None = field(default=None, repr=False)
    saw_time: SawTime | None = field(default=None, repr=False)
    saw_rate: Number | None = field(default=None, repr=False)
    area_cost: Number | None = field(default=None, repr=False)
    oversize: Number = field(default=0, repr=False)
    premill: Number = field(default=0, repr=False)
    tape_extra: Number = field(default=0, repr=False)

    def __post_init__(self) -> None:
        for rule in PLANT_RULES:
            fill(self, rule.name, rule.checked(getattr(self, rule.name)))

    @property
    def stated(self) -> dict[str, Any]:
        """What differs from the default."""
        return {name: value for name, value in vars(self).items() if value != RULES[name].default}

    @property
    def binds(self) -> bool:
        """Whether it asks anything of a sheet that has no defects."""
        return any(RULES[name].binds for name in self.stated)

    @property
    def time_model(self) -> SawTime | None:
        """A rate needs one, and implies that of a beam saw."""
        return self.saw_time or (BEAM if self.saw_rate else None)

    @property
    def lengths(self) -> list[Number]:
        """Those that the library is told."""
        stated = (pair for pair in self.stated.items() if RULES[pair[0]].codes)
        return [length for name, value in stated for length in RULES[name].lengths_in(value)]

    def scaled(self, factor: Number) -> "Plant":
        values = {
            name: RULES[name].with_lengths(value, lambda length: length * factor)
            for name, value in self.stated.items()
        }
        return Plant(**values)

    def for_bars(self) -> "Plant":
        """A bar has no strips, and only its ends are trimmed."""
        kept = {name: value for name, value in self.stated.items() if RULES[name].for_bars}
        kept["soft_trims"] = [side for side in self.soft_trims if side in SIDES[:2]]
        return Plant(**kept)

    def check_stages(self, stages: int, are_exact: bool) -> None:
        if stages == 1 and (any(self.second_strips) or self.max_second_cuts):
            raise InputError("there are limits on the second stage, but only one stage")
        if are_exact and self.last_cut_parts_two:
            raise InputError("exact stages have no last cut that could part two parts")


NO_RULES = Plant()
