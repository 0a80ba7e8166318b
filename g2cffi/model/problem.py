"""What is to be cut, from what, and under which rules."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from .. import limits
from ..errors import InputError, at
from ..exact import Number
from ..findings import Guess
from ..quoting import quoted
from .names import name_key
from .pieces import NO_ALLOWANCES, Allowances, Item, Stock, material_key, with_allowances
from .plant import IMPLIED_STAGES, NO_RULES, Plant
from .rules import MATERIAL_RULES, PLANT_RULES, SAW_RULES, Rule
from .serving import StockIndex
from .values import choice, fill, is_sequence, length_of

if TYPE_CHECKING:
    from .reading import Reading

KINDS = ("kp", "bpp", "spp", "mkp")
PROFIT_KINDS = ("kp", "mkp")
AXES = ("x", "y")
UNITS = ("mm", "cm", "m", "in", "ft")
FOOT = Fraction(3048, 10000)  # in metres
METRES: dict[str, Number] = {"mm": Fraction(1, 1000), "cm": Fraction(1, 100), "m": 1}
METRES |= {"in": FOOT / 12, "ft": FOOT}

_Row = TypeVar("_Row", Item, Stock)
_allowances_of = attrgetter(*Allowances._fields)


def _rows(kind: type[_Row], rows: Any, most: int) -> tuple[_Row, ...]:
    name = kind.__name__.lower()
    if isinstance(rows, tuple | list) and len(rows) <= most and set(map(type, rows)) <= {kind}:
        return tuple(rows)  # as in every replace()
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
    return isinstance(value, Stock) or is_sequence(value)


def _rule(serving: list[Stock], name: str, item: Item) -> Any:
    """Rows that name the material count first, and among equals those with a thickness."""
    stated: dict[tuple[bool, bool], set[Any]] = {}
    for row in (row for row in serving if getattr(row, name) is not None):
        rank = bool(row.material), row.thickness is not None
        stated.setdefault(rank, set()).add(getattr(row, name))
    value, *others = stated[max(stated)] if stated else [None]
    if others:
        named = f" of {quoted(item.material)}" if item.material else ""
        raise InputError(f"the rows of stock{named} differ in their {name}, but a material has one")
    return value


def cost_by_area(problem: "Problem", row: Stock) -> Number | None:
    """None unless the plant has a cost for that."""
    if problem.plant.area_cost is None or row.linear:
        return None
    if not problem.unit:
        raise InputError("the cost is by the square metre, but the sizes have no unit; give one")
    return row.area * METRES[problem.unit] ** 2 * problem.plant.area_cost


def _priced(problem: "Problem", row: Stock) -> Stock:
    """A cost of 0 is a price too, unless it is an offcut's."""
    has_price = row.price or (row.price == 0 and not row.offcut)
    cost = None if has_price else cost_by_area(problem, row)
    return row if cost is None else replace(row, cost=cost)


@dataclass(frozen=True, slots=True, init=False)
class Problem:
    """Items, stock and cutting rules. Rows may be Item and Stock, lists or numpy arrays.

    `stock` is one row, such as (width, height), or several. `trim` is one length, or left, right,
    bottom and top. `kind` and `polish` are what `solve` does unless told otherwise. `min_offcut` is
    the length and width from which a remainder is worth keeping. With `tight_trim`, a part that
    the stock cannot hold within the trims gives up as much of them as it needs. Numbers are kept as
    int or Fraction, and a float counts as the decimal that it prints as.

    For "spp" the stock is a roll. Its size along `strip_axis` is ignored, and a plan takes as
    little of it as it can, and at most `strip_limit`. "mkp" is the most profit from all the stock.

    `plant` has the limits of a plant's machines. They, defects and stacks need a limit on the
    stages, and imply three without one. `has_more_stock` says that there are further offcuts, which
    are not listed; a plan is then called optimal only if they could not better it.

    `guesses` has each `Guess` that was made in reading its file, and that nobody has accepted.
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
    tight_trim: bool = field(repr=False)
    plant: Plant = field(repr=False)
    has_more_stock: bool = field(repr=False)
    guesses: tuple[Guess, ...] = field(repr=False, compare=False)
    has_plant_rules: bool = field(init=False, repr=False, compare=False)
    _index: StockIndex = field(init=False, repr=False, compare=False)
    _largest: dict[object, Stock] = field(init=False, repr=False, compare=False)
    # By material, where any stock has rules of its own: see `for_item`.
    _views: "dict[object, Problem] | None" = field(init=False, repr=False, compare=False)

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
        tight_trim: bool = False,
        plant: Plant = NO_RULES,
        has_more_stock: bool = False,
        guesses: Iterable[Guess] = (),
    ) -> None:
        arguments = locals()
        for rule in SAW_RULES:
            fill(self, rule.name, rule.checked(arguments[rule.name]))
        stock = [stock] if isinstance(stock, Stock) else list(stock)
        stock = [stock] if stock and not _is_row(stock[0]) else stock
        fill(self, "items", _rows(Item, items, limits.MAX_ITEM_ROWS))
        fill(self, "stock", _rows(Stock, stock, limits.MAX_ALL_STOCK_ROWS))
        if not isinstance(plant, Plant):
            raise InputError("plant must be a g2cffi.Plant")
        has_defects = any(row.defects and row.count for row in self.stock)
        fill(self, "plant", plant)
        fill(self, "has_plant_rules", plant.binds or has_defects or bool(stacks_of(self)))
        self._settle_stages()
        fill(self, "kind", choice(kind, "kind", KINDS))
        fill(self, "unit", choice(unit, "the unit", UNITS) if unit else "")
        fill(self, "strip_axis", choice(strip_axis, "strip_axis", AXES))
        if plant.area_cost is not None:
            fill(self, "stock", tuple(_priced(self, row) for row in self.stock))
        limit = None if strip_limit is None else length_of(strip_limit, "strip_limit")
        fill(self, "strip_limit", limit)
        fill(self, "reading", reading)
        fill(self, "guesses", tuple(guesses))
        fill(self, "polish", bool(polish))
        fill(self, "has_more_stock", bool(has_more_stock))
        fill(self, "_index", StockIndex(self.stock))
        fill(self, "_largest", {})
        fill(self, "_views", {} if any(row.has_rules for row in self.stock) else None)
        self._settle_allowances()

    def _settle_allowances(self) -> None:
        """A row's own come first, then its material's, and then the plant's."""
        is_stated = any(any(_allowances_of(one)) for one in (self.plant, *self.stock))
        if is_stated or any(item.allowances is not NO_ALLOWANCES for item in self.items):
            usual = (Allowances(*_allowances_of(self.for_item(i).plant)) for i in self.items)
            fill(self, "items", tuple(map(with_allowances, self.items, usual)))

    def _settle_stages(self) -> None:
        if self.stages is None and self.has_plant_rules:
            fill(self, "stages", IMPLIED_STAGES)
        if self.stages is not None:
            self.plant.check_stages(self.stages, self.exact_stages)
        elif self.exact_stages:
            raise InputError("exact stages need a limit on the stages")

    def keeps(self, width: Number, height: Number, stock_row: int) -> bool:
        """Whether an offcut of this size, from a sheet of that stock, is worth keeping."""
        sheet = self.stock[stock_row]
        long, short = (width, width) if sheet.linear else sorted((width, height), reverse=True)
        if self.min_offcut:
            return long >= max(self.min_offcut) and short >= min(self.min_offcut)
        # By the largest stock, so that an offcut's own offcuts are held to the same measure.
        if (kind := (sheet.linear, name_key(sheet.material))) not in self._largest:
            kinds = kind, (sheet.linear, "")
            alike = (s for s in self.stock if (s.linear, name_key(s.material)) in kinds)
            self._largest[kind] = max(alike, key=lambda s: s.area)
        sides = self._largest[kind].width, self._largest[kind].height
        return 8 * long >= max(sides) and 10 * short >= min(sides)

    def for_item(self, item: Item) -> "Problem":
        """The problem with the rules of that item's material, such as its kerf and its trim."""
        if self._views is None:
            return self
        if (key := material_key(item)) not in self._views:
            view, serving = copy(self), self._index.with_rules_for(item)
            kerf, trim, grain = (_rule(serving, name, item) for name in ("kerf", "trim", "grain"))
            fill(view, "kerf", self.kerf if kerf is None else kerf)
            fill(view, "trim", trim or self.trim)
            fill(view, "rotate", self.rotate if grain is None else not grain)
            own = ((rule.name, _rule(serving, rule.name, item)) for rule in MATERIAL_RULES)
            if stated := {name: value for name, value in own if value is not None}:
                fill(view, "plant", replace(self.plant, **stated))
            fill(view, "_views", None)
            self._views[key] = view
        return self._views[key]

    def may_rotate(self, item: Item) -> bool:
        """Whether it may lie either way."""
        is_free = self.for_item(item).rotate if item.rotate is None else item.rotate
        return is_free and not (item.turned or item.linear)


def stock_index(problem: Problem) -> StockIndex:
    return problem._index


def value_of(rule: Rule, problem: Problem) -> Any:
    return getattr(problem.plant if rule in PLANT_RULES else problem, rule.name)


def with_rules(problem: Problem, values: Mapping[str, Any], **others: Any) -> Problem:
    """`values` are by the names of rules. All change at once, as one may depend on another."""
    of_plant = {rule.name: values[rule.name] for rule in PLANT_RULES if rule.name in values}
    own = {name: value for name, value in values.items() if name not in of_plant}
    plant = replace(others.pop("plant", problem.plant), **of_plant)
    return replace(problem, **own, **others, plant=plant)


def rules_for_bars(problem: Problem) -> Problem:
    """Of one material. A bar is only cut across, and only its ends are trimmed."""
    trim = (*problem.trim[:2], 0, 0)
    rules = {"trim": trim, "stages": None, "exact_stages": False, "first_cut": "vertical"}
    of_bars = copy(problem)
    for name, value in (rules | {"_views": None, "plant": problem.plant.for_bars()}).items():
        fill(of_bars, name, value)
    return of_bars


def orders_of(problem: Problem) -> list[str]:
    """For each row, its order as that is first spelt."""
    spelt: dict[str, str] = {}
    return [spelt.setdefault(name_key(item.order), item.order) for item in problem.items]


def group_key(item: Item) -> tuple[str, str]:
    """Each order has its own matched groups."""
    return name_key(item.order), name_key(item.match)


def matched_groups(problem: Problem) -> list[list[int]]:
    """The rows of each, in order."""
    groups: dict[tuple[str, str], list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.match and item.count:
            groups.setdefault(group_key(item), []).append(row)
    for rows in groups.values():
        items = [problem.items[row] for row in rows]
        if len({(material_key(item), item.turned) for item in items}) > 1:
            place = f" (line {problem.reading.lines[rows[0]]})" if problem.reading else ""
            cause = "must have one material and one direction of grain"
            raise InputError(
                f"the parts of the matched group {quoted(items[0].match)}{place} {cause}"
            )
    return list(groups.values())


def stacks_of(problem: Problem) -> list[list[int]]:
    """The rows of each, in order. A stack of one row asks for nothing."""
    stacks: dict[str, list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.stack and item.count:
            stacks.setdefault(name_key(item.stack), []).append(row)
    return [rows for rows in stacks.values() if len(rows) > 1]


def with_fixed_counts(problem: Problem, kind: str) -> Problem:
    """With the counts that a bound is for: the most for a profit, and otherwise the least."""
    if all(item.least is None and item.most is None for item in problem.items):
        return problem
    items = [
        replace(item, count=count_for(item, kind), least=None, most=None) for item in problem.items
    ]
    return replace(problem, items=tuple(items))


def count_for(item: Item, kind: str) -> int:
    return item.most_wanted if kind in PROFIT_KINDS else item.fewest


def counts_sheets(stock: Iterable[Stock]) -> bool:
    """Whether all stock is alike, so that a plan's value is its number of sheets."""
    return len({(s.width, s.height, s.cost, s.linear) for s in stock}) <= 1


def all_lengths(problem: Problem) -> Iterable[Number]:
    yield problem.kerf
    yield problem.strip_limit or 0
    yield from problem.trim
    yield from problem.plant.lengths
    yield from {band for item in problem.items if item.band for band in (item.band, *item.bands)}
    yield from {length for own in {item.allowances for item in problem.items} for length in own[:2]}
    for stock in problem.stock:
        yield from (stock.kerf or 0, *(stock.trim or ()), *(n for d in stock.defects for n in d))
        yield from (stock.recut_trim or 0, stock.head_trim or 0)
    for rows in ([item for item in problem.items if item.count], problem.stock):
        for row in rows:
            yield row.width
            yield row.height
