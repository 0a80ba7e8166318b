"""The rows of a problem: items to cut, and stock to cut them from."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import Number, decimal, exact, simplest
from .names import checked_material, name_key
from .plant import Defect, defects_on
from .rules import ALLOWANCES, MATERIAL_RULES
from .values import amount_of, fill, length_of, trims_of, whole_of


class Allowances(NamedTuple):
    """Those that hold for a part, wherever they were stated. They are in the order of the table."""

    oversize: Number = 0
    premill: Number = 0
    tape_extra: Number = 0


NO_ALLOWANCES = Allowances()
_UNSTATED = (None,) * len(ALLOWANCES)


def _edges(tapes: Iterable[str]) -> tuple[str, ...]:
    edges = () if isinstance(tapes, str) else tuple(str(tape or "") for tape in tapes)
    if len(edges) != 4:
        raise InputError("edges must be four names of tape, or empty ones: L1, L2, W1, W2")
    return edges if any(edges) else ()


def _bands(edges: tuple[str, ...], bands: Iterable[Any]) -> tuple[Number, ...]:
    if len(taken := [length_of(band, "band", False) for band in bands]) != 4:
        raise InputError("bands must be four thicknesses: L1, L2, W1, W2")
    return tuple(band if tape else 0 for band, tape in zip(taken, edges, strict=True))


def _profit(value: Any) -> Number:
    """It may be below 0, as an LP's dual often is by a hair."""
    profit = value if type(value) is int else exact(value, "profit")
    if not -limits.MAX_PROFIT <= profit <= limits.MAX_PROFIT:
        raise InputError(
            f"profit {decimal(profit)[:40]} is beyond the limit of {limits.MAX_PROFIT}"
        )
    return profit


@dataclass(frozen=True, slots=True, init=False)
class Item:
    """A row of equal parts. The profit defaults to the area, and a knapsack never takes a part
    for a profit below 0. `rotate=None` follows the problem.

    An item is frozen. `dataclasses.replace` keeps a profit that defaulted to the old area, so write
    `replace(item, width=500, profit=None)`.

    A `turned` part must lie with its width along y, as when its grain runs across. `edges` are the
    tapes on its sides L1, L2, W1 and W2, where the L sides run along its width, and `band` comes
    off for each; where the tapes differ, `bands` says what comes off at each of the four.
    Parts with one `match` are cut one after the other from one strip. Rows with one `stack`
    come off the saw in their order.

    A `linear` part is cut from bars. Its width is its length, and its height is 1. `section` and
    `thickness` are the sides of its cross-section, if they are known.

    Any number of copies from `least` to `most` will do. An end that is not given is the count. The
    least are always cut, and more only from what would be waste. The parts of one `order` go on one
    stack behind the saw.

    `oversize` is added once to the width and once to the height, or to a linear part's length.
    `premill` is added for each banded side, and `tape_extra` to each edge's length of tape. None
    follows the part's material, or else the problem's plant.
    """

    width: Number
    height: Number
    count: int
    profit: Number
    rotate: bool | None
    name: str
    material: str
    thickness: Number | None
    turned: bool = field(repr=False)
    edges: tuple[str, ...] = field(repr=False)
    band: Number = field(repr=False)
    match: str = field(repr=False)
    linear: bool = field(repr=False)
    section: Number | None = field(repr=False)
    bands: tuple[Number, ...] = field(repr=False)
    stack: str = field(repr=False)
    least: int | None = field(repr=False)
    most: int | None = field(repr=False)
    order: str = field(repr=False)
    oversize: Number | None = field(repr=False)
    premill: Number | None = field(repr=False)
    tape_extra: Number | None = field(repr=False)
    allowances: Allowances = field(
        init=False, repr=False, compare=False
    )  # its Problem settles them

    def __init__(
        self,
        width: Any,
        height: Any = None,
        count: Any = 1,
        profit: Any = None,
        *,
        rotate: bool | None = None,
        name: str = "",
        material: str = "",
        thickness: Any = None,
        turned: bool = False,
        edges: Iterable[str] = (),
        band: Any = 0,
        match: str = "",
        linear: bool = False,
        section: Any = None,
        bands: Iterable[Any] = (),
        stack: object = "",
        least: Any = None,
        most: Any = None,
        order: object = "",
        oversize: Any = None,
        premill: Any = None,
        tape_extra: Any = None,
    ) -> None:
        _set_allowances(self, (oversize, premill, tape_extra))
        is_usual = type(count) is int and 0 <= count <= limits.MAX_COUNT
        fill(self, "count", count if is_usual else whole_of(count, "count", limits.MAX_COUNT))
        _set_range(self, least, most)
        # A row that only keeps its number may have no size at all.
        sized = bool(self.count) or (width, height) != (0, 0)
        height = _set_linear(self, linear, section, height)
        _set_board(self, width, height, material, thickness, sized)
        if linear and (turned or any(edges) or match):
            raise InputError("a linear part cannot be turned, banded or matched")
        fill(self, "turned", bool(turned))
        fill(self, "profit", _profit(self.width * self.height if profit is None else profit))
        fill(self, "rotate", None if rotate is None else bool(rotate))
        fill(self, "name", str(name))
        fill(self, "match", str(match))
        fill(self, "stack", "" if stack is None else str(stack))
        fill(self, "order", "" if order is None else str(order))
        if self.match and self.fewest != self.most_wanted:
            raise InputError("a part of a matched group cannot have a least or a most")
        fill(self, "edges", _edges(edges) if edges else ())
        fill(self, "band", length_of(band, "band", False) if self.edges else 0)
        fill(self, "bands", _bands(self.edges, bands) if bands and self.edges else ())
        if self.bands:
            fill(self, "band", max(self.bands))
        if self.band and self.count and min(self.cut_size) <= 0:
            raise InputError("its banding leaves nothing to saw")

    @property
    def fewest(self) -> int:
        """The copies that a plan must have."""
        return self.count if self.least is None else self.least

    @property
    def most_wanted(self) -> int:
        """The copies that a plan may have."""
        return self.count if self.most is None else self.most

    @property
    def cut_size(self) -> tuple[Number, Number]:
        """The width and height to saw."""
        oversize, premill, _ = self.allowances
        if not (self.band or oversize or premill):
            return self.width, self.height
        added = [
            premill - band if tape else 0
            for tape, band in zip(self.edges, self.bands or [self.band] * 4, strict=False)
        ]
        width, height = self.width + sum(added[2:]), self.height + sum(added[:2])
        return simplest(width + oversize), simplest(height if self.linear else height + oversize)

    @property
    def is_cut_to_size(self) -> bool:
        """Whether it comes off the saw at its finished size."""
        return self.cut_size == (self.width, self.height)


def _set_allowances(item: Item, given: tuple[Any, ...]) -> None:
    for rule, value in zip(ALLOWANCES, given, strict=True):
        fill(item, rule.name, None if value is None else rule.checked(value))
    fill(item, "allowances", NO_ALLOWANCES if given == _UNSTATED else _own(item, NO_ALLOWANCES))


def _own(item: Item, usual: Allowances) -> Allowances:
    stated = (getattr(item, name) for name in Allowances._fields)
    return Allowances(*(u if own is None else own for own, u in zip(stated, usual, strict=True)))


def with_allowances(item: Item, usual: Allowances) -> Item:
    """The item with these in place of those that its row does not state."""
    if (settled := _own(item, usual)) != item.allowances:
        fill(item := copy(item), "allowances", settled)
    return item


def _set_range(item: Item, least: Any, most: Any) -> None:
    """The count moves into the range, so that it is 0 only if no copy is wanted."""
    fill(item, "least", None if least is None else whole_of(least, "least", limits.MAX_COUNT))
    fill(item, "most", None if most is None else whole_of(most, "most", limits.MAX_COUNT))
    if least is None and most is None:
        return
    if item.least is not None and item.most is not None and item.least > item.most:
        raise InputError(f"its least, {item.least}, is above its most, {item.most}")
    if not item.count and item.most:
        fill(item, "least", item.least or 0)
    count = max(item.count or item.most or 0, item.least or 0)
    fill(item, "count", count if item.most is None else min(count, item.most))


def like(item: Item, width: Number, height: Number, name: str) -> Item:
    """Another size of a flat part without banding, for a profit of its area. It is quicker than a
    new Item, which checks all that the two share again."""
    other = object.__new__(Item)
    for put, value in zip(_SHARED_SETTERS, _shared_values(item), strict=True):
        put(other, value)
    fill(other, "width", length_of(width, "width"))
    fill(other, "height", length_of(height, "height"))
    fill(other, "profit", _profit(width * height))
    fill(other, "name", name)
    return other


_SHARED = [
    one.name for one in fields(Item) if one.name not in ("width", "height", "profit", "name")
]
_SHARED_SETTERS = [getattr(Item, name).__set__ for name in _SHARED]
_shared_values = attrgetter(*_SHARED)

_plant_values = attrgetter(*(rule.name for rule in MATERIAL_RULES))
_NO_PLANT_VALUES = (None,) * len(MATERIAL_RULES)


@dataclass(frozen=True, slots=True, init=False)
class Stock:
    """A size of sheet. `count=None` is unlimited, and the cost defaults to the area, or for an
    offcut to 0.

    Stock without a material or a thickness serves every one. `linear` stock is a bar, which is
    described as a linear part is. `kerf`, `trim` and `grain` hold for all of the material that it
    serves, in place of the problem's; without grain, its parts may turn. So do `book`,
    `recut_trim`, `head_trim`, `no_head_cuts` and the three allowances, in place of the plant's. An
    `offcut` is left from an earlier job, or with `left_by` from this one: that is the number of a
    sawn sheet, and a place among its offcuts. `id` is its number in a shop's books. `code` and
    `supplier` are only passed on to a saw's file.

    No part may overlap one of its `defects`, each x, y, width and height from the untrimmed corner.
    Such a row is real sheets, one unless its count says otherwise.
    """

    width: Number
    height: Number
    count: int | None
    cost: Number
    material: str
    thickness: Number | None
    linear: bool = field(repr=False)
    section: Number | None = field(repr=False)
    kerf: Number | None = field(repr=False)
    trim: tuple[Number, ...] | None = field(repr=False)
    grain: bool | None = field(repr=False)
    offcut: bool = field(repr=False)
    id: int | None = field(repr=False)
    defects: tuple[Defect, ...] = field(repr=False)
    book: int | None = field(repr=False)
    recut_trim: Number | None = field(repr=False)
    head_trim: Number | None = field(repr=False)
    no_head_cuts: bool | None = field(repr=False)
    code: str = field(repr=False)
    supplier: str = field(repr=False)
    oversize: Number | None = field(repr=False)
    premill: Number | None = field(repr=False)
    tape_extra: Number | None = field(repr=False)
    left_by: tuple[int, int] | None = field(repr=False)

    def __init__(
        self,
        width: Any,
        height: Any = None,
        count: Any = None,
        cost: Any = None,
        *,
        material: str = "",
        thickness: Any = None,
        linear: bool = False,
        section: Any = None,
        kerf: Any = None,
        trim: Any = None,
        grain: bool | None = None,
        offcut: bool = False,
        id: int | None = None,
        defects: Iterable[Any] = (),
        book: Any = None,
        recut_trim: Any = None,
        head_trim: Any = None,
        no_head_cuts: bool | None = None,
        code: str = "",
        supplier: str = "",
        oversize: Any = None,
        premill: Any = None,
        tape_extra: Any = None,
        left_by: tuple[int, int] | None = None,
    ) -> None:
        fill(self, "code", str(code))
        fill(self, "supplier", str(supplier))
        fill(self, "left_by", left_by)
        stated = book, recut_trim, head_trim, no_head_cuts, oversize, premill, tape_extra
        for rule, value in zip(MATERIAL_RULES, stated, strict=True):
            fill(self, rule.name, None if value is None else rule.checked(value))
        height = _set_linear(self, linear, section, height)
        _set_board(self, width, height, material, thickness)
        fill(self, "defects", defects_on(self.width, self.height, defects))
        count = 1 if count is None and self.defects else count
        fill(self, "count", None if count is None else whole_of(count, "count", limits.MAX_COUNT))
        if cost is None:
            cost = 0 if offcut else self.area
        fill(self, "cost", amount_of(cost, "cost", limits.MAX_PROFIT))
        fill(self, "kerf", None if kerf is None else length_of(kerf, "kerf", False))
        fill(self, "trim", None if trim is None else trims_of(trim))
        fill(self, "grain", None if grain is None else bool(grain))
        fill(self, "offcut", bool(offcut))
        fill(self, "id", None if id is None else whole_of(id, "id", limits.MAX_PROFIT))

    @property
    def area(self) -> Number:
        return self.width * self.height

    @property
    def price(self) -> Number | None:
        """Its cost, unless that is only its area."""
        return None if self.cost == self.area else self.cost

    @property
    def has_rules(self) -> bool:
        has_own = not (self.kerf is None and self.trim is None and self.grain is None)
        return has_own or _plant_values(self) != _NO_PLANT_VALUES

    @property
    def plant_rules(self) -> dict[str, Any]:
        """Those of the plant's that it states for its material."""
        pairs = zip(MATERIAL_RULES, _plant_values(self), strict=True)
        return {rule.name: value for rule, value in pairs if value is not None}

    def serves(self, item: Item) -> bool:
        material, gauge, linear = material_key(self)
        wanted, its_gauge, is_linear = material_key(item)
        return (
            linear == is_linear
            and material in ("", wanted)
            and (not gauge or not its_gauge or gauge == its_gauge)
        )

    def supply_of(self, item: Item) -> object:
        """Items for which this is equal draw on one count.

        Stock that names a material, or has defects, is real sheets. Other stock is a size, in
        which each material can be had; and in each thickness, unless it names one.
        """
        material, gauge, _ = material_key(item)
        named, own_gauge, _ = material_key(self)
        return None if named or self.defects else (material, () if own_gauge else gauge)


def _set_linear(board: Item | Stock, linear: bool, section: Any, height: Any) -> Any:
    """Returns the height."""
    if linear and height not in (None, 1):
        raise InputError("what is linear has a height of 1; its cross-section is `section`")
    if section is not None and not linear:
        raise InputError("only what is linear has a section")
    fill(board, "linear", bool(linear))
    fill(board, "section", None if section is None else length_of(section, "section"))
    return 1 if linear else height


def _set_board(
    board: Item | Stock, width: Any, height: Any, material: str, thickness: Any, sized: bool = True
) -> None:
    fill(board, "width", length_of(width, "width", sized))
    fill(board, "height", length_of(height, "height", sized))
    fill(board, "material", checked_material(str(material)))
    fill(
        board, "thickness", None if thickness is None else length_of(thickness, "thickness", False)
    )


def material_key(board: Item | Stock) -> tuple[str, tuple[Number, ...], bool]:
    """Items share a sheet or a bar only if this is equal. A cross-section may lie either way."""
    gauge: tuple[Number, ...] = () if board.thickness is None else (board.thickness,)
    if board.section is not None:
        gauge = tuple(sorted((*gauge, board.section), reverse=True))
    return name_key(board.material), gauge, board.linear
