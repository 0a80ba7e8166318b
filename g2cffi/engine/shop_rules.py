"""Shop rules as a step into a plain problem, and back out of it. The library does not know them.

A banded part is its size to saw; a part that must be turned is turned already; and a matched group
is one item, the strip that holds it. Rows keep their numbers: a group stands in its first row.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from ..errors import InputError
from ..model import DIRECTIONS, PROFIT_KINDS, Item, Problem, matched_groups, material_key, stacks_of
from ..model.solution import Placement, Sheet, Solution, Unplaced, rules_of
from ..quoting import quoted
from .matched_cuts import with_strips_cut
from .scaling import NOT_FOUND, USED_UP

_NO_STAGE = "the stages: no way was found to part its matched group within them"


def _plain_item(problem: Problem, members: list[Item], is_group: bool) -> Item:
    first = members[0]
    length, width = first.cut_size
    count, profit = first.count, first.profit
    if is_group:
        kerf = problem.for_item(first).kerf
        length = sum(i.count * (i.cut_size[0] + kerf) for i in members) - kerf
        width = max(item.cut_size[1] for item in members)
        count, profit = 1, sum(item.count * item.profit for item in members)
    length, width = (width, length) if first.turned else (length, width)
    rotate = all(map(problem.may_rotate, members))
    return Item(
        length,
        width,
        count,
        profit,
        rotate=rotate,
        material=first.material,
        thickness=first.thickness,
        linear=first.linear,
        section=first.section,
        stack=first.stack,
    )


class Plain:
    def __init__(self, original: Problem) -> None:
        self.original = original
        self.groups = {rows[0]: rows for rows in matched_groups(original)}
        items = [
            _plain_item(original, [item], False) if item.count and not item.match else Item(1, 1, 0)
            for item in original.items
        ]
        for first, rows in self.groups.items():
            items[first] = _plain_item(original, [original.items[row] for row in rows], True)
        self.problem = replace(original, items=tuple(items))

    def _members(self, strip: Placement) -> list[Placement]:
        parts, x, y = [], strip.x, strip.y
        kerf = self.original.for_item(self.original.items[strip.type]).kerf
        for row in self.groups[strip.type]:
            item = self.original.items[row]
            length, width = item.cut_size
            for _ in range(item.count):
                if strip.rotated:
                    parts.append(Placement(row, x, y, width, length, True))
                    y += length + kerf
                else:
                    parts.append(Placement(row, x, y, length, width, False))
                    x += length + kerf
        return parts

    def _sheet(self, sheet: Sheet) -> Sheet:
        items = self.original.items
        placed = [p._replace(rotated=True) if items[p.type].turned else p for p in sheet.placements]
        strips = {p: self._members(p) for p in placed if p.type in self.groups}
        parts = tuple(part for p in placed for part in strips.get(p, [p]))
        sheet = replace(sheet, placements=parts)
        return with_strips_cut(rules_of(self.original, sheet), sheet, strips) if strips else sheet

    def restored(self, solution: Solution) -> Solution:
        distinct = {id(sheet): sheet for sheet in solution.sheets}
        sheet_of = cache(lambda key: self._sheet(distinct[key]))
        unplaced = [
            Unplaced(
                member, self.original.items[member].count if row in self.groups else count, why
            )
            for row, count, why in solution.unplaced
            for member in self.groups.get(row, [row])
        ]
        sheets = tuple(sheet_of(id(sheet)) for sheet in solution.sheets)
        return replace(
            solution, sheets=sheets, unplaced=tuple(sorted(unplaced)), problem=self.original
        )

    def keeps_stages(self, solution: Solution) -> bool:
        """Parting a group can take a stage that the library did not count."""
        limit, exact = self.original.stages, self.original.exact_stages
        for sheet in solution.sheets if limit and self.groups else ():
            assert limit
            # Beyond the limit, only one cut may part one item from waste.
            last = [cut for cut in sheet.cuts if cut.stage > limit]
            corners = {(p.x, p.y, p.x + p.width, p.y + p.height) for p in sheet.placements}
            for cut in last:
                right, top = cut.x + cut.width, cut.y + cut.height
                inside = [c for c in corners if cut.x <= c[0] < right and cut.y <= c[1] < top]
                if exact or cut.stage > limit + 1 or len(inside) > 1:
                    return False
        return True

    def with_stages_to_spare(self) -> list[Problem]:
        """Stricter problems, ever more so. A group is parted at no cost in stages if the last one
        runs across it, and a last cut is free; with two stages to spare, any group is.
        """
        problem, limit = self.problem, self.problem.stages or 0
        items = [
            replace(i, rotate=False) if n in self.groups else i for n, i in enumerate(problem.items)
        ]
        firsts = DIRECTIONS[:2] if problem.first_cut == "any" else (problem.first_cut,)
        is_turned = all(self.original.items[row].turned for row in self.groups)
        # A free last cut is at most one stage more.
        rules = [(limit - fewer, problem.exact_stages and not fewer) for fewer in range(3)]
        return [
            replace(problem, items=tuple(items), stages=stages, exact_stages=exact, first_cut=first)
            for stages, exact in [*rules, (limit - 3, False)]
            for first in firsts
            if stages > 0
            and (stages < limit - 1 or (first == DIRECTIONS[is_turned]) == (stages % 2 == 1))
        ]

    def without_groups(self) -> Problem:
        items = (Item(1, 1, 0) if n in self.groups else i for n, i in enumerate(self.problem.items))
        return replace(self.problem, items=tuple(items))


def _as_fallback(found: Solution, relaxed: Solution) -> Solution:
    """The stricter problem's plan with what is proved of the real one."""
    known = {(entry.type, entry.reason) for entry in relaxed.unplaced}
    unplaced = tuple(
        entry
        if (entry.type, entry.reason) in known or entry.reason == "not chosen"
        else entry._replace(reason=NOT_FOUND if entry.reason in (USED_UP, NOT_FOUND) else _NO_STAGE)
        for entry in found.unplaced
    )
    if found.kind not in PROFIT_KINDS and unplaced:
        bound = min(relaxed.bound, found.value) if unplaced == relaxed.unplaced else 0
        return replace(found, status="incomplete", bound=bound, unplaced=unplaced)
    status = "optimal" if found.value == relaxed.bound else "feasible"
    return replace(found, status=status, bound=relaxed.bound, unplaced=unplaced)


def _refuse_ruled_groups(problem: Problem, firsts: Iterable[int]) -> None:
    """A group is parted after the search, with no eye to defects, thin waste or order."""
    stacked = {material_key(problem.items[row]) for rows in stacks_of(problem) for row in rows}
    for item in (problem.items[row] for row in firsts):
        has_defects = any(s.defects and s.count and s.serves(item) for s in problem.stock)
        if problem.plant.binds or has_defects or material_key(item) in stacked:
            rule = (
                "defects"
                if has_defects
                else "a plant's limits"
                if problem.plant.binds
                else "stacks"
            )
            raise InputError(
                f"the matched group {quoted(item.match)} cannot be combined with {rule}"
            )


def solve_with_shop_rules(
    problem: Problem, time_limit: float | None, solve: Callable[[Problem, float | None], Solution]
) -> Solution:
    """`solve` takes a plain problem, and the seconds by which it must end, counted from the start.

    Under a limit on stages the plain problem is a relaxation, as its strips are yet to be parted.
    """
    plain = Plain(problem)
    _refuse_ruled_groups(problem, plain.groups)
    may_fail = bool(problem.stages and plain.groups)
    relaxed = plain.restored(solve(plain.problem, time_limit and time_limit / (1 + may_fail)))
    if plain.keeps_stages(relaxed):
        return relaxed
    for stricter in plain.with_stages_to_spare():
        if plain.keeps_stages(found := plain.restored(solve(stricter, time_limit))):
            return _as_fallback(found, relaxed)
    rest = solve(plain.without_groups(), time_limit)
    groups = tuple(Unplaced(row, 1, _NO_STAGE) for row in plain.groups)
    return _as_fallback(plain.restored(replace(rest, unplaced=rest.unplaced + groups)), relaxed)
