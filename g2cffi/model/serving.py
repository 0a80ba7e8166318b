"""Which rows of stock serve a material, found without asking each row for each material."""

from functools import cached_property
from typing import NamedTuple

from .pieces import Item, Stock, material_key


class Family(NamedTuple):
    """Rows that serve the same materials, and whose counts those draw on in the same way."""

    sample: Stock
    rows: list[int]
    with_rules: list[Stock]  # those of them that state a kerf, a trim or a grain


class StockIndex:
    def __init__(self, stock: tuple[Stock, ...]) -> None:
        self._stock = stock

    @cached_property
    def _by_name(self) -> dict[str, list[Family]]:
        families: dict[object, Family] = {}
        for number, row in enumerate(self._stock):
            family = families.setdefault(
                (material_key(row), bool(row.defects)), Family(row, [], [])
            )
            family.rows.append(number)
            if row.has_rules:
                family.with_rules.append(row)
        by_name: dict[str, list[Family]] = {}
        for family in families.values():
            by_name.setdefault(material_key(family.sample)[0], []).append(family)
        return by_name

    def families_for(self, item: Item) -> list[Family]:
        names = dict.fromkeys(("", material_key(item)[0]))
        named = (family for name in names for family in self._by_name.get(name, ()))
        return [family for family in named if family.sample.serves(item)]

    def rows_for(self, item: Item) -> list[int]:
        return sorted(row for family in self.families_for(item) for row in family.rows)

    def with_rules_for(self, item: Item) -> list[Stock]:
        return [row for family in self.families_for(item) for row in family.with_rules]
