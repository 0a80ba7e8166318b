"""What is to be cut, from what, and under which rules."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from . import limits
from .errors import InputError, at
from .exact import Number, decimal, exact, quoted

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
    """A row of equal parts. The profit defaults to the area; `rotate=None` follows the problem."""

    width: Number
    height: Number
    count: int
    profit: Number
    rotate: bool | None
    name: str
    material: str
    thickness: Number | None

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
    ) -> None:
        _set_board(self, width, height, material, thickness)
        _set(self, "count", _whole(count, "count", limits.MAX_COUNT))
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


def _set_board(board: Item | Stock, width: Any, height: Any, material: str, thickness: Any) -> None:
    _set(board, "width", _length(width, "width"))
    _set(board, "height", _length(height, "height"))
    _set(board, "material", str(material))
    _set(board, "thickness", None if thickness is None else _length(thickness, "thickness", False))


def material_key(board: Item | Stock) -> tuple[str, Number | None]:
    """Items share a sheet only if this is equal. How the name was typed does not count."""
    name = board.material
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(name.casefold().split()).rstrip(" .,;"), board.thickness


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

    def may_rotate(self, item: Item) -> bool:
        return self.rotate if item.rotate is None else item.rotate


def counts_sheets(stock: Iterable[Stock]) -> bool:
    """Whether all stock is alike, so that a plan's value is its number of sheets."""
    return len({(s.width, s.height, s.cost) for s in stock}) <= 1


def all_lengths(problem: Problem) -> Iterable[Number]:
    yield problem.kerf
    yield from problem.trim
    for rows in (problem.items, problem.stock):
        for row in rows:
            yield row.width
            yield row.height
