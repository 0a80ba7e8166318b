"""What is to be cut, from what, and under which rules."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

from . import limits
from .errors import InputError, at
from .exact import Number, decimal, exact, simplest
from .quoting import quoted

if TYPE_CHECKING:
    from .reading import Reading

KINDS = ("kp", "bpp", "spp")
AXES = ("x", "y")
DIRECTIONS = ("vertical", "horizontal", "any")  # in the order of enum g2p_direction

_SIDE = r"[0-9]+(?:[.,][0-9]+)?"  # of a section such as 40x20
_set = object.__setattr__  # the way to fill in a frozen dataclass


def _amount(value: Any, name: str, most: int, positive: bool = False) -> Number:
    if type(value) is int and 0 < value <= most:
        return value
    number = exact(value, name)
    if number < 0 or (positive and number == 0):
        raise InputError(
            f"{name} must be {'above' if positive else 'at least'} 0, not {decimal(number)}"
        )
    if number > most:
        raise InputError(f"{name} {decimal(number)[:40]} is above the limit of {most}")
    return number


def _length(value: Any, name: str, positive: bool = True) -> Number:
    if type(value) is int and 0 < value <= limits.MAX_LENGTH:
        return value
    return _amount(value, name, limits.MAX_LENGTH, positive)


def _whole(value: Any, name: str, most: int, positive: bool = False) -> int:
    number = _amount(value, name, most, positive)
    if not isinstance(number, int):
        raise InputError(f"{name} must be a whole number, not {decimal(number)}")
    return number


def _edges(tapes: Iterable[str]) -> tuple[str, ...]:
    edges = () if isinstance(tapes, str) else tuple(str(tape or "") for tape in tapes)
    if len(edges) != 4:
        raise InputError("edges must be four names of tape, or empty ones: L1, L2, W1, W2")
    return edges if any(edges) else ()


def choice(value: str, name: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{name} must be {' or '.join(choices)}, not {quoted(str(value))}")
    return value


@dataclass(frozen=True, slots=True, init=False)
class Item:
    """A row of equal parts. The profit defaults to the area; `rotate=None` follows the problem.

    A `turned` part must lie with its width along y, as when its grain runs across. `edges` are the
    tapes on its sides L1, L2, W1 and W2, where the L sides run along its width, and `band` comes
    off for each. Parts with one `match` are cut one after the other from one strip.

    A `linear` part is cut from bars. Its width is its length, and its height is 1. `section` and
    `thickness` are the sides of its cross-section, if they are known.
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
    ) -> None:
        is_usual = type(count) is int and 0 <= count <= limits.MAX_COUNT
        _set(self, "count", count if is_usual else _whole(count, "count", limits.MAX_COUNT))
        # A row that only keeps its number may have no size at all.
        sized = bool(self.count) or (width, height) != (0, 0)
        height = _set_linear(self, linear, section, height)
        _set_board(self, width, height, material, thickness, sized)
        if linear and (turned or any(edges) or match):
            raise InputError("a linear part cannot be turned, banded or matched")
        _set(self, "turned", bool(turned))
        profit = self.width * self.height if profit is None else profit
        _set(self, "profit", _amount(profit, "profit", limits.MAX_PROFIT))
        _set(self, "rotate", None if rotate is None else bool(rotate))
        _set(self, "name", str(name))
        _set(self, "match", str(match))
        _set(self, "edges", _edges(edges) if edges else ())
        _set(self, "band", _length(band, "band", False) if self.edges else 0)
        if self.band and self.count and min(self.cut_size) <= 0:
            raise InputError("its banding leaves nothing to saw")

    @property
    def cut_size(self) -> tuple[Number, Number]:
        """The width and height to saw."""
        if not self.band:
            return self.width, self.height
        along, across = (sum(map(bool, pair)) for pair in (self.edges[:2], self.edges[2:]))
        return simplest(self.width - across * self.band), simplest(self.height - along * self.band)


@dataclass(frozen=True, slots=True, init=False)
class Stock:
    """A size of sheet. `count=None` is unlimited, and the cost defaults to the area.

    Stock without a material or a thickness serves every one. `linear` stock is a bar, which is
    described as a linear part is.
    """

    width: Number
    height: Number
    count: int | None
    cost: Number
    material: str
    thickness: Number | None
    linear: bool = field(repr=False)
    section: Number | None = field(repr=False)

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
    ) -> None:
        height = _set_linear(self, linear, section, height)
        _set_board(self, width, height, material, thickness)
        _set(self, "count", None if count is None else _whole(count, "count", limits.MAX_COUNT))
        cost = self.width * self.height if cost is None else cost
        _set(self, "cost", _amount(cost, "cost", limits.MAX_PROFIT))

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

        Stock that names a material is real sheets. Other stock is a size, in which each material
        can be had; and in each thickness, unless it names one.
        """
        material, gauge, _ = material_key(item)
        named, own_gauge, _ = material_key(self)
        return None if named else (material, () if own_gauge else gauge)


def _set_linear(board: Item | Stock, linear: bool, section: Any, height: Any) -> Any:
    """Returns the height."""
    if linear and height not in (None, 1):
        raise InputError("what is linear has a height of 1; its cross-section is `section`")
    if section is not None and not linear:
        raise InputError("only what is linear has a section")
    _set(board, "linear", bool(linear))
    _set(board, "section", None if section is None else _length(section, "section"))
    return 1 if linear else height


def _set_board(
    board: Item | Stock, width: Any, height: Any, material: str, thickness: Any, sized: bool = True
) -> None:
    _set(board, "width", _length(width, "width", sized))
    _set(board, "height", _length(height, "height", sized))
    _set(board, "material", str(material))
    _set(board, "thickness", None if thickness is None else _length(thickness, "thickness", False))


def material_key(board: Item | Stock) -> tuple[str, tuple[Number, ...], bool]:
    """Items share a sheet or a bar only if this is equal. A cross-section may lie either way."""
    gauge: tuple[Number, ...] = () if board.thickness is None else (board.thickness,)
    if board.section is not None:
        gauge = tuple(sorted((*gauge, board.section), reverse=True))
    return name_key(board.material), gauge, board.linear


def _sides_in_order(match: re.Match[str]) -> str:
    sides = [side.replace(",", ".") for side in re.findall(_SIDE, match[0])]
    return "x".join(sorted(sides[:2], key=float) + sides[2:])


@lru_cache(4096)
def name_key(name: str) -> str:
    """How a material's name was typed does not count, nor does the order of a section's sides."""
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name).replace("\u200b", "").replace("\ufeff", "")
    # A spreadsheet's mark for text, as our own CSV has it, does not count either.
    name = " ".join(name.casefold().split()).rstrip(" .,;").removeprefix("'")
    if not any(sign in name for sign in "x×*х"):
        return name
    return re.sub(rf"(?<![\d/.,]){_SIDE}(?: ?[x×*х] ?{_SIDE})+(?![\d/])", _sides_in_order, name)


_Row = TypeVar("_Row", Item, Stock)


def _rows(kind: type[_Row], rows: Any, most: int) -> tuple[_Row, ...]:
    name = kind.__name__.lower()
    made: list[_Row] = []
    for row in rows:
        if len(made) == most:
            raise InputError(f"there are more {name} rows than the limit of {most}")
        if not isinstance(row, kind):
            with at(f"{name} {len(made)}"):
                if isinstance(row, str) or not hasattr(row, "__len__") or not 2 <= len(row) <= 4:
                    raise InputError(f"expected a g2cffi.{kind.__name__}, or 2 to 4 numbers")
                row = kind(*row)
        made.append(row)
    return tuple(made)


def _is_row(value: Any) -> bool:
    return isinstance(value, Stock) or (isinstance(value, Iterable) and not isinstance(value, str))


@dataclass(frozen=True, slots=True, init=False)
class Problem:
    """Items, stock and cutting rules. Rows may be Item and Stock, lists or numpy arrays.

    `stock` is one row, such as (width, height), or several. `trim` is one length, or left, right,
    bottom and top. `kind` and `polish` are what `solve` does unless told otherwise. `min_offcut` is
    the length and width from which a remainder is worth keeping.

    For "spp" the stock is a roll. Its size along `strip_axis` is ignored, and a plan takes as
    little of it as it can, and at most `strip_limit`.
    """

    items: tuple[Item, ...]
    stock: tuple[Stock, ...]
    kind: str
    rotate: bool
    kerf: Number
    trim: tuple[Number, ...]
    stages: int | None
    exact_stages: bool
    first_cut: str
    unit: str
    min_offcut: tuple[Number, ...] | None = field(repr=False)
    strip_axis: str = field(repr=False)
    strip_limit: Number | None = field(repr=False)
    polish: bool = field(repr=False, compare=False)
    reading: "Reading | None" = field(repr=False, compare=False)  # of the cut list it came from

    def __init__(
        self,
        items: Iterable[Any],
        stock: Any = (),
        *,
        kind: str = "kp",
        rotate: bool = False,
        kerf: Any = 0,
        trim: Any = 0,
        stages: int | None = None,
        exact_stages: bool = False,
        first_cut: str = "any",
        unit: str = "",
        min_offcut: Any = None,
        strip_axis: str = "y",
        strip_limit: Any = None,
        polish: bool = True,
        reading: "Reading | None" = None,
    ) -> None:
        stock = [stock] if isinstance(stock, Stock) else list(stock)
        stock = [stock] if stock and not _is_row(stock[0]) else stock
        trims = tuple(trim) if _is_row(trim) else (trim,) * 4
        if len(trims) != 4:
            raise InputError("trim must be one length, or four: left, right, bottom, top")
        if stages is not None:
            stages = _whole(stages, "stages", limits.MAX_STAGES, positive=True)
        elif exact_stages:
            raise InputError("exact stages need a limit on the stages")
        _set(self, "items", _rows(Item, items, limits.MAX_ITEM_ROWS))
        _set(self, "stock", _rows(Stock, stock, limits.MAX_STOCK_ROWS))
        _set(self, "kind", choice(kind, "kind", KINDS))
        _set(self, "rotate", bool(rotate))
        _set(self, "kerf", _length(kerf, "kerf", False))
        _set(self, "trim", tuple(_length(side, "trim", False) for side in trims))
        _set(self, "stages", stages)
        _set(self, "exact_stages", bool(exact_stages))
        _set(self, "first_cut", choice(first_cut, "first_cut", DIRECTIONS))
        _set(self, "unit", str(unit))
        _set(self, "strip_axis", choice(strip_axis, "strip_axis", AXES))
        limit = None if strip_limit is None else _length(strip_limit, "strip_limit")
        _set(self, "strip_limit", limit)
        _set(self, "reading", reading)
        _set(self, "polish", bool(polish))
        if min_offcut is not None:
            min_offcut = tuple(_length(side, "min_offcut", False) for side in min_offcut)
            if len(min_offcut) != 2:
                raise InputError("min_offcut must be a length and a width")
        _set(self, "min_offcut", min_offcut)

    def keeps(self, width: Number, height: Number, stock_row: int) -> bool:
        """Whether an offcut of this size, from a sheet of that stock, is worth keeping."""
        sheet = self.stock[stock_row]
        long, short = (width, width) if sheet.linear else sorted((width, height), reverse=True)
        if self.min_offcut:
            return long >= max(self.min_offcut) and short >= min(self.min_offcut)
        # By the largest stock, so that an offcut's own offcuts are held to the same measure.
        names = "", name_key(sheet.material)
        alike = (
            s for s in self.stock if s.linear == sheet.linear and name_key(s.material) in names
        )
        sheet = max(alike, key=lambda s: s.width * s.height)
        sides = sheet.width, sheet.height
        return 8 * long >= max(sides) and 10 * short >= min(sides)

    def may_rotate(self, item: Item) -> bool:
        """Whether it may lie either way."""
        is_free = self.rotate if item.rotate is None else item.rotate
        return is_free and not (item.turned or item.linear)


def rules_for_bars(problem: Problem) -> Problem:
    """A bar is only cut across, and only its ends are trimmed."""
    trim = (*problem.trim[:2], 0, 0)
    return replace(problem, trim=trim, stages=None, exact_stages=False, first_cut="vertical")


def matched_groups(problem: Problem) -> list[list[int]]:
    """The rows of each, in order."""
    groups: dict[str, list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.match and item.count:
            groups.setdefault(name_key(item.match), []).append(row)
    for rows in groups.values():
        items = [problem.items[row] for row in rows]
        if len({(material_key(item), item.turned) for item in items}) > 1:
            place = f" (line {problem.reading.lines[rows[0]]})" if problem.reading else ""
            cause = "must have one material and one direction of grain"
            raise InputError(
                f"the parts of the matched group {quoted(items[0].match)}{place} {cause}"
            )
    return list(groups.values())


def counts_sheets(stock: Iterable[Stock]) -> bool:
    """Whether all stock is alike, so that a plan's value is its number of sheets."""
    return len({(s.width, s.height, s.cost, s.linear) for s in stock}) <= 1


def all_lengths(problem: Problem) -> Iterable[Number]:
    yield problem.kerf
    yield problem.strip_limit or 0
    yield from problem.trim
    yield from {item.band for item in problem.items}
    for rows in ([item for item in problem.items if item.count], problem.stock):
        for row in rows:
            yield row.width
            yield row.height
