"""What is to be cut, from what, and under which rules."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from . import limits
from .errors import InputError, at
from .exact import Number, decimal, exact, quoted

if TYPE_CHECKING:
    from .reading import Reading

KINDS = ("kp", "bpp")
DIRECTIONS = ("vertical", "horizontal", "any")  # in the order of enum g2p_direction

_set = object.__setattr__  # the way to fill in a frozen dataclass


def _amount(value: Any, name: str, most: int, positive: bool = False) -> Number:
    number = exact(value, name)
    if number < 0 or (positive and number == 0):
        raise InputError(
            f"{name} must be {'above' if positive else 'at least'} 0, not {decimal(number)}"
        )
    if number > most:
        raise InputError(f"{name} {decimal(number)[:40]} is above the limit of {most}")
    return number


def _length(value: Any, name: str, positive: bool = True) -> Number:
    return _amount(value, name, limits.MAX_LENGTH, positive)


def _whole(value: Any, name: str, most: int, positive: bool = False) -> int:
    number = _amount(value, name, most, positive)
    if not isinstance(number, int):
        raise InputError(f"{name} must be a whole number, not {decimal(number)}")
    return number


def choice(value: str, name: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{name} must be {' or '.join(choices)}, not {quoted(str(value))}")
    return value


@dataclass(frozen=True, slots=True, init=False)
class Item:
    """A row of equal parts. The profit defaults to the area; `rotate=None` follows the problem.

    A `turned` part must lie with its width along y, as when its grain runs across.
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

    def __init__(
        self,
        width: Any,
        height: Any,
        count: Any = 1,
        profit: Any = None,
        *,
        rotate: bool | None = None,
        name: str = "",
        material: str = "",
        thickness: Any = None,
        turned: bool = False,
    ) -> None:
        _set(self, "count", _whole(count, "count", limits.MAX_COUNT))
        # A row that only keeps its number may have no size at all.
        sized = bool(self.count) or (width, height) != (0, 0)
        _set_board(self, width, height, material, thickness, sized)
        _set(self, "turned", bool(turned))
        profit = self.width * self.height if profit is None else profit
        _set(self, "profit", _amount(profit, "profit", limits.MAX_PROFIT))
        _set(self, "rotate", None if rotate is None else bool(rotate))
        _set(self, "name", str(name))


@dataclass(frozen=True, slots=True, init=False)
class Stock:
    """A size of sheet. `count=None` is unlimited, and the cost defaults to the area.

    Stock without a material or a thickness serves every one.
    """

    width: Number
    height: Number
    count: int | None
    cost: Number
    material: str
    thickness: Number | None

    def __init__(
        self,
        width: Any,
        height: Any,
        count: Any = None,
        cost: Any = None,
        *,
        material: str = "",
        thickness: Any = None,
    ) -> None:
        _set_board(self, width, height, material, thickness)
        _set(self, "count", None if count is None else _whole(count, "count", limits.MAX_COUNT))
        cost = self.width * self.height if cost is None else cost
        _set(self, "cost", _amount(cost, "cost", limits.MAX_PROFIT))

    def serves(self, item: Item) -> bool:
        material, thickness = material_key(self)
        return material in ("", material_key(item)[0]) and (
            thickness is None or item.thickness in (None, thickness)
        )

    def supply_of(self, item: Item) -> object:
        """Items for which this is equal draw on one count.

        Stock that names a material is real sheets. Other stock is a size, in which each material
        can be had; and in each thickness, unless it names one.
        """
        material, thickness = material_key(item)
        if material_key(self)[0]:
            return None
        return material, thickness if self.thickness is None else None


def _set_board(
    board: Item | Stock, width: Any, height: Any, material: str, thickness: Any, sized: bool = True
) -> None:
    _set(board, "width", _length(width, "width", sized))
    _set(board, "height", _length(height, "height", sized))
    _set(board, "material", str(material))
    _set(board, "thickness", None if thickness is None else _length(thickness, "thickness", False))


def material_key(board: Item | Stock) -> tuple[str, Number | None]:
    """Items share a sheet only if this is equal."""
    return name_key(board.material), board.thickness


def name_key(name: str) -> str:
    """How a material's name was typed does not count."""
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(name.casefold().split()).rstrip(" .,;")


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
    bottom and top. `kind` is what `solve` does unless told otherwise.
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
    reading: "Reading | None" = field(
        repr=False, compare=False
    )  # of the cut list that it came from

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
        _set(self, "reading", reading)

    def may_rotate(self, item: Item) -> bool:
        """Whether it may lie either way."""
        return not item.turned and (self.rotate if item.rotate is None else item.rotate)


def counts_sheets(stock: Iterable[Stock]) -> bool:
    """Whether all stock is alike, so that a plan's value is its number of sheets."""
    return len({(s.width, s.height, s.cost) for s in stock}) <= 1


def all_lengths(problem: Problem) -> Iterable[Number]:
    yield problem.kerf
    yield from problem.trim
    for rows in ([item for item in problem.items if item.count], problem.stock):
        for row in rows:
            yield row.width
            yield row.height
