"""Parts that share stock are of one stock, that stock suits them, and all that is given is used."""

import re
from collections.abc import Callable, Iterator

from ...exact import decimal
from ...findings import Choice, Finding, Option, Place, as_guess
from ...model import Item, Problem, material_key
from ...model.reading import Column
from .scanning import MILLIMETRES, board_in, section_in, thickness_in
from .tables import Table

_WIDEST_BAR, _THICKEST_SHEET, _LONGEST_SHEET, _LONGEST_BAR = 400, 300, 15_000, 30_000  # mm
_FEW_ROWS = 5
_OF_STOCK = ("material", "thickness", "section")
_OF_WORDS = (None, "cabinet", "notes")
_IN_MARKS = ("x", "×", "mm", '"', "ply", "df", "osb", "mfc", "board", "mel", "acr", "poly")
_OF_OTHER_THINGS = "edge|band|tape|kant|chant|canto|face|front|back|hole|groove|dado|screw|offset"


def _marks(column: Column, item: Item) -> tuple[Callable[[str], str], ...]:
    """What in a cell would tell its part's stock. Where another column tells, a name does not."""
    if column.role in _OF_STOCK:
        return (section_in,) if item.linear else (board_in, thickness_in)
    if item.linear:
        is_told = item.section or re.search(r"\d", item.material)
        return () if is_told else (section_in,)
    known = ((board_in, item.material), (thickness_in, item.thickness or item.material))
    return tuple(mark for mark, told in known if not told)


def _may_tell(table: Table, column: Column) -> bool:
    text = "|".join(table.cells(column)).lower()
    is_exempt = column in table.settled or re.search(_OF_OTHER_THINGS, column.heading, re.I)
    return not is_exempt and any(piece in text for piece in _IN_MARKS)


def mixed_stock(table: Table) -> Iterator[Finding]:
    for column in (c for c in table.each(*_OF_WORDS, "name", *_OF_STOCK) if _may_tell(table, c)):
        first: dict[object, tuple[str, int]] = {}
        rows = zip(table.cells(column), table.items, table.rows, strict=True)
        distinct = {(t, i.material, i.thickness, i.section): (t, i, row) for t, i, row in rows}
        for text, item, row in distinct.values():
            is_remark = column.role in _OF_WORDS and len(text.split()) > 4
            if is_remark:
                continue
            for mark in _marks(column, item):
                if not (said := mark(text)):
                    continue
                other, line = first.setdefault((material_key(item), mark), (said, row.line))
                if other != said:
                    role = "section" if item.linear else "material"
                    choices = table.answers(column, *dict.fromkeys([role, column.role or "-"]))
                    facts = {"text": said, "other": other, "line": line}
                    yield table.finding("stock differs", row.line, column, *choices, **facts)


def _misfit(item: Item, scale: float) -> str:
    if item.linear:
        return "board on bar" if (item.section or 0) * scale > _WIDEST_BAR else ""
    thickness = (item.thickness or 0) * scale
    is_block = thickness >= _THICKEST_SHEET and 4 * thickness > min(item.width, item.height) * scale
    return "block on sheet" if is_block else ""


def implausible(table: Table) -> Iterator[Finding]:
    scale = MILLIMETRES.get(table.unit, 1)
    for item, row in zip(table.items, table.rows, strict=True):
        is_stout = item.section or (item.thickness and item.thickness * scale >= _THICKEST_SHEET)
        if is_stout and row.line not in table.placed and (kind := _misfit(item, scale)):
            forms = ("sheets", "bars") if item.linear else ("sheets",)
            choices: list[Choice] = [(Option("cut-from", f"{item.material}={f}"),) for f in forms]
            choices.append((Option("skip-line", str(row.line)),))
            yield table.finding(kind, row.line, None, *choices, text=row.text)
    for column in table.each("material"):
        cells = table.cells(column)
        is_own = len(set(cells)) == len(cells) > _FEW_ROWS and not table.each("name")
        is_told = re.search("(?i)mat|werkst|spec", column.heading) or column in table.settled
        if is_own and not (is_told or any(board_in(c) or re.search(r"\d\d", c) for c in cells)):
            choices = table.answers(column, "name", "material")
            yield table.finding("material each", column.line, column, *choices)


def unused_stock(problem: Problem) -> Iterator[Finding]:
    assert problem.reading
    place = Place(problem.reading.file)
    wanted = {(i.material, i.thickness, i.section, i.linear): i for i in problem.items if i.count}
    forms = {item.linear for item in wanted.values()}
    if forms:
        for linear in {stock.linear for stock in problem.stock} - forms:
            why = "all have the shape of panels" if linear else "all are taken for lengths"
            form = "bars" if linear else "sheets"
            choice = (Option("cut-from", f"{next(iter(wanted.values())).material}={form}"),)
            yield Finding("stock unused", place, {"form": form, "why": why}, (choice,))
    named = {s.material: s for s in problem.stock if s.material and s.linear in forms}
    served = {s.material for s in problem.stock if any(map(s.serves, wanted.values()))}
    if unused := [name for name in named if name not in served]:
        yield Finding("stock serves none", place, {"material": unused})
    if problem.kind != "spp":
        yield from _outsize(problem, place)


def _outsize(problem: Problem, place: Place) -> Iterator[Finding]:
    scale = MILLIMETRES.get(problem.unit, 0)
    for stock in problem.stock:
        longest = max(stock.width, stock.height)
        if longest * scale > (_LONGEST_BAR if stock.linear else _LONGEST_SHEET):
            facts = {"value": decimal(longest), "unit": problem.unit}
            choices = () if problem.unit == "mm" else ((Option("unit", "mm"),),)
            yield as_guess(Finding("stock outsize", place, facts, choices))
            return
