"""Whether the parts of each matched group lie one after the other on a strip of their own."""

from dataclasses import replace

from ..errors import CheckError
from ..model import Problem
from ..model.sheets import Placement, Sheet
from ..quoting import quoted


def _strip(problem: Problem, rows: list[int], parts: list[Placement]) -> Placement:
    """The rectangle around the parts."""
    name, turned = quoted(problem.items[rows[0]].match), parts[0].rotated
    if len(parts) != sum(problem.items[row].count for row in rows):
        raise CheckError(f"it has only some parts of the matched group {name}")
    # A square shows no turn by its sides, but the group's direction does.
    is_free = all(problem.may_rotate(problem.items[row]) for row in rows)
    if len(parts) > 1 and turned != problem.items[rows[0]].turned and not is_free:
        raise CheckError(f"the matched group {name} lies across its grain")
    # As if the strip ran along x.
    lying = sorted(
        (p.y, p.x, p.height, p.width, p.type) if turned else (*p[1:5], p.type) for p in parts
    )
    start, bottom = lying[0][:2]
    order = (row for row in rows for _ in range(problem.items[row].count))
    reach = start
    for (x, y, length, width, row), wanted in zip(lying, order, strict=True):
        if (x, y, row) != (reach, bottom, wanted) or (length, width) != problem.items[row].cut_size:
            raise CheckError(
                f"the matched group {name} does not lie in order, in line and a kerf apart"
            )
        reach += length + problem.kerf
    length, width = reach - problem.kerf - start, max(part[3] for part in lying)
    if turned:
        return Placement(rows[0], bottom, start, width, length, True)
    return Placement(rows[0], start, bottom, length, width, False)


def as_strips(problem: Problem, groups: list[list[int]], sheet: Sheet) -> Sheet:
    """The sheet with each group as one piece."""
    pieces = [p for p in sheet.placements if not problem.items[p.type].match]
    for rows in groups:
        if parts := [p for p in sheet.placements if p.type in rows]:
            pieces.append(_strip(problem, rows, parts))
    return replace(sheet, placements=tuple(pieces))
