"""What all other parts share: a problem and its rows here, and beside them a solution, the reading
of a list, and the job that holds all three."""

from .names import name_key
from .pieces import Item, Stock, material_key
from .problem import (
    AXES,
    KINDS,
    PROFIT_KINDS,
    Problem,
    all_lengths,
    counts_sheets,
    matched_groups,
    rules_for_bars,
    stacks_of,
)
from .rules import DIRECTIONS
from .values import choice

__all__ = [
    "AXES", "DIRECTIONS", "KINDS", "PROFIT_KINDS", "Item", "Problem", "Stock", "all_lengths",
    "choice", "counts_sheets", "matched_groups", "material_key", "name_key", "rules_for_bars",
    "stacks_of",
]  # fmt: skip
