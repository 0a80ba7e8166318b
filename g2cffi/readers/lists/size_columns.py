"""Which columns hold the sizes to saw."""

import re
from contextlib import suppress

from ...errors import InputError
from ...exact import Number, distance
from ..lengths import MILLIMETRES, PLAUSIBLE_SHEET, parse_length, unit_named
from .columns import Column, Columns
from .grids import is_numeric
from .headings import RAW, SIDES, Meaning, measure_of
from .sizes import is_size
from .vocabulary import senses_in, words_of

_ROWS_COMPARED = 200
_NEAR = 0.2  # another pair of sizes for the same parts differs by less than this share


def _role(column: Column) -> str:
    return next((r for r in column.meaning.roles if r in (*SIDES, "thickness", "size")), "")


def _is_letter(column: Column) -> bool:
    words = [word for word in words_of(column.heading) if not unit_named(word.text)]
    return len(words) == 1 and len(words[0].text) == 1 and words[0].text < "\u3000"


def _candidates(columns: Columns) -> dict[str, list[Column]]:
    by_role: dict[str, list[Column]] = {}
    headings = [column.heading for column in columns.all]
    for column in columns.free():
        if column.heading == "l" and "L" in headings:  # in French, longueur and largeur
            column.meaning = Meaning(("width",))
        role = _role(column)
        sure = not (_is_letter(column) or column.meaning.vague or len(column.meaning.roles) > 1)
        if role and (sure or columns.given or column.mostly(is_numeric)):
            by_role.setdefault(role, []).append(column)
    for found in by_role.values():
        found.sort(key=_standing)
    return by_role


def _standing(column: Column) -> tuple[bool, bool, bool, int]:
    meaning = column.meaning
    return not any(column.cells), meaning.of_stock, meaning.vague, meaning.rank


def _numbers(column: Column) -> list[Number | None]:
    numbers: list[Number | None] = []
    for cell in column.cells[:_ROWS_COMPARED]:
        numbers.append(None)
        with suppress(InputError):
            value, unit = parse_length(cell, "," if "," in cell else ".")
            numbers[-1] = value * MILLIMETRES.get(unit or column.unit, 1)
    return numbers


def _is_near(one: Column, other: Column) -> bool:
    pairs = [(a, b) for a, b in zip(_numbers(one), _numbers(other), strict=True) if a and b]
    return 2 * sum(distance(a, b) < _NEAR * a for a, b in pairs) > len(pairs)


def _in_suitable_unit(columns: Columns, rivals: list[Column]) -> Column:
    """Of one size in two units: that of --unit, or the one in which --sheet is a real sheet."""
    wishes = columns.source.wishes
    numbers = [int(n) for sheet in wishes.sheets[:1] for n in re.findall(r"^\d{1,9}", sheet)]
    least, most = PLAUSIBLE_SHEET
    return min(
        rivals,
        key=lambda column: (
            column.unit != unit_named(wishes.unit or ""),
            not all(least <= n * MILLIMETRES.get(column.unit, 1) <= most for n in numbers),
        ),
    )


def _best(columns: Columns, found: list[Column], doubts: list[Column]) -> Column:
    rivals = [column for column in found if _standing(column) == _standing(found[0])]
    best = _in_suitable_unit(columns, rivals)
    for other in found:
        if other is best or other.cells == best.cells or not other.values:
            continue
        in_another_unit = other.unit != best.unit and (other.unit or best.unit)
        untold = other.meaning.vague and best.meaning.rank != RAW and _role(best) != "thickness"
        if not in_another_unit and (other in rivals or (untold and _is_near(best, other))):
            doubts += [column for column in (best, other) if column not in doubts]
    return best


def _named_sides(best: dict[str, Column], by_role: dict[str, list[Column]]) -> list[Column]:
    sides = [best[role] for role in SIDES[:-1] if role in best]
    has_rivals = any(by_role[_role(side)][1:] for side in sides)
    for is_better in (
        lambda c: any(c.cells),
        lambda c: not (c.meaning.vague or c.meaning.of_stock),
        lambda c: c.meaning.rank == RAW or not has_rivals,
    ):
        if len(better := list(filter(is_better, sides))) >= 2:
            sides = better
    return sides


def _with_unnamed(columns: Columns, sides: list[Column], unnamed: list[Column]) -> list[Column]:
    """Letters such as A and C are sides only where nothing else could be."""
    letters = [c for c in unnamed if _is_letter(c) and c.heading[0].lower() in "ac"]
    if letters and all(map(_is_letter, sides)) and len(sides + unnamed) > 2:
        raise columns.doubt("its headings are letters that do not tell which are the sizes")
    if len(sides) >= 2:
        return sides
    return sorted(sides + unnamed, key=lambda column: column.index)


def _join_spanned(columns: Columns, size: Column) -> list[Column]:
    """One heading may span the cells of a size, with or without a cell for the x between them."""
    spanned = [size]
    for column in columns.all[size.index + 1 : size.index + 5]:
        if column.heading not in ("", size.heading) or not any(column.cells):
            break
        spanned.append(column)
    return spanned if len(spanned) > 1 and not size.mostly(is_size) else [size]


def _size_cells(columns: Columns, best: dict[str, Column]) -> list[Column]:
    if size := best.get("size"):
        spanned = _join_spanned(columns, size)
        if len(spanned) > 1 or any(map(is_size, size.values[:_ROWS_COMPARED])):
            return spanned
    if len(best.keys() - {"thickness", "size"}) == 0 and not columns.given:
        unknown = (c for c in columns.free() if c.heading and not c.meaning.roles)
        if len(found := [c for c in unknown if c.mostly(is_size)]) == 1:
            found[0].note = "holds sizes, so it is taken for those of the parts"
            return found
    return []


def _is_section(column: Column) -> bool:
    """ "Section" may as well be a part of the job, but then has few digits."""
    senses = senses_in(column.heading)
    if senses & {"section", "size"} and "group" not in senses:
        return bool(column.values)
    has_digits = "section" in senses and column.mostly(
        lambda value: re.search(r"\d\d|\d ?x", value)
    )
    return has_digits or (not column.meaning.roles and column.mostly(is_size))


def _take_length(
    columns: Columns, length: Column, doubts: list[Column], thickness: Column | None
) -> None:
    """For a table of parts that are cut from bars."""
    if doubts:
        labels = ", ".join(column.label for column in doubts[:8])
        raise columns.doubt(f"the headings do not tell which of {labels} is the length to saw")
    columns.sides, length.role = [length], "length"
    if thickness:
        thickness.role = "thickness"
    for column in filter(_is_section, columns.free()):
        column.role = "section"


def choose_sizes(columns: Columns) -> None:
    """Leaves `sides` empty if the table has none."""
    by_role = _candidates(columns)
    by_role["size"] = [c for c in by_role.get("size", []) if not c.mostly(str.isalpha)]
    doubts: dict[str, list[Column]] = {role: [] for role in by_role}
    best = {r: _best(columns, found, doubts[r]) for r, found in by_role.items() if found}
    sides = _with_unnamed(columns, _named_sides(best, by_role), by_role.get("side", []))
    cells = _size_cells(columns, best)
    if cells and len(sides) >= 2 and _standing(cells[0]) >= min(map(_standing, sides)):
        cells = []
    if len(sides) == 1 and _role(sides[0]) == "length":
        if columns.source.wishes.cuts_bars:
            _take_length(columns, sides[0], doubts["length"], best.get("thickness"))
        return
    if cells and len(sides) == 1 and _role(sides[0]) in ("height", "depth"):
        best.setdefault("thickness", sides[0])
    columns.sides = cells or (sides if len(sides) >= 2 else [])
    if not columns.sides:
        return
    used = {_role(column) for column in columns.sides} - {"side"} | {"thickness"}
    if named := sorted((c for r in used for c in doubts.get(r, [])), key=lambda c: c.index):
        labels = ", ".join(column.label for column in named[:8])
        raise columns.doubt(f"the headings do not tell which of {labels} are the sizes to saw")
    if len(columns.sides) > 3 and not cells:
        labels = ", ".join(column.label for column in columns.sides[:8])
        raise columns.doubt(f"a part has two sides and a thickness, but there are {labels}")
    _name_roles(columns, bool(cells), best.get("thickness"))


def _name_roles(columns: Columns, in_one_cell: bool, thickness: Column | None) -> None:
    roles = ["size"] * 5 if in_one_cell else ["side"] * 3 if columns.sides[2:] else SIDES[:2]
    for column, role in zip(columns.sides, roles, strict=False):
        column.role = role
        if column.note:
            columns.guess(column, role, column.note)
    if thickness:
        thickness.role = "thickness"
    for column in columns.free():
        if measure_of(column.heading) in SIDES[:-1] or (column.mostly(is_size) and _role(column)):
            finished = "finished" in senses_in(column.heading) or columns.sides[0].meaning.rank < 0
            column.note = "not the size to saw" if finished else "the sizes come from other columns"
        elif _role(column) == "thickness" and thickness:
            column.note = f"the thickness comes from {thickness.label}"
