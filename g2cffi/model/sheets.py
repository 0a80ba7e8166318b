"""One sheet of a plan: its parts, its cuts and its offcuts. Lengths are in the problem's unit."""

from dataclasses import dataclass
from typing import NamedTuple

from ..exact import Number
from .pieces import Stock
from .plant import defects_within
from .problem import Problem


class Placement(NamedTuple):
    """A part, from the bottom-left corner of its sheet. `type` is its item's row, from 0."""

    type: int
    x: Number
    y: Number
    width: Number
    height: Number
    rotated: bool


class Cut(NamedTuple):
    """The blade takes [position, position + kerf) out of the piece at x, y. Trims are stage 0."""

    stage: int
    direction: str
    position: Number
    x: Number
    y: Number
    width: Number
    height: Number

    @property
    def length(self) -> Number:
        return self.height if self.direction == "vertical" else self.width


class Offcut(NamedTuple):
    """A piece that is left over. `Problem.keeps` tells whether it is worth keeping."""

    x: Number
    y: Number
    width: Number
    height: Number


@dataclass(frozen=True, slots=True)
class Sheet:
    """One sheet, bar or roll of a plan, from the stock in row `stock`.

    Its `cuts` come in an order in which they can be made.
    """

    stock: int
    width: Number
    height: Number
    placements: tuple[Placement, ...]
    cuts: tuple[Cut, ...] = ()
    offcuts: tuple[Offcut, ...] = ()


def rules_of(problem: Problem, sheet: Sheet) -> Problem:
    """The problem with the kerf and the trim of the sheet's material."""
    first = sheet.placements[0].type if sheet.placements else -1
    return problem.for_item(problem.items[first]) if 0 <= first < len(problem.items) else problem


def offcuts_as_stock(problem: Problem, sheet: Sheet) -> dict[int, Stock]:
    """Those worth keeping, by their places among the sheet's offcuts. They are of the material of
    its parts, which may say more than that of its stock."""
    if not sheet.placements:
        return {}
    item, board = problem.items[sheet.placements[0].type], problem.stock[sheet.stock]
    gauge = board if item.thickness is None and item.section is None else item
    return {
        place: Stock(
            piece.width,
            piece.height,
            1,
            material=board.material or item.material,
            thickness=gauge.thickness,
            linear=item.linear,
            section=gauge.section,
            offcut=True,
            defects=defects_within(board.defects, piece),
        )
        for place, piece in enumerate(sheet.offcuts)
        if problem.keeps(piece.width, piece.height, sheet.stock)
    }


def halves(cut: Cut, kerf: Number) -> tuple[Offcut, Offcut]:
    """The pieces before and beyond the blade; a side of 0 or less means that there is none."""
    x, y, width, height = cut[3:]
    beyond = cut.position + kerf
    if cut.direction == "vertical":
        return Offcut(x, y, cut.position - x, height), Offcut(beyond, y, x + width - beyond, height)
    return Offcut(x, y, width, cut.position - y), Offcut(x, beyond, width, y + height - beyond)
