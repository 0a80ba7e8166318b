"""A certificate's text as values of the right kinds. Whether they are true is not asked here."""

import json
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import InputError

VERSION = 3
_FIRST_RULES = ("area", "scales", "slices", "knapsack")
_LATER_RULES = (*_FIRST_RULES, "middle")
_STEPS = ("sift", "cut", "branch", "end")
_NUMBER = re.compile(r"[0-9]{1,400}(\.[0-9]{1,400}|/0{0,400}[1-9][0-9]{0,400})?")
_KINDS = ("kp", "bpp", "spp")


class Table(NamedTuple):
    scale: Fraction
    values: list[int]  # by place in the group's rows


class SheetProof(NamedTuple):
    capacity: int
    rule: str
    scales: tuple[dict[int, int], ...] = ()  # for x and y: a value by length
    shrink: tuple[Fraction, ...] = ()
    tables: tuple[Table, ...] = ()
    lifted: frozenset[int] = frozenset()  # places whose counts the rule does without
    copies: int = 0  # in the mix that a search is for


class Step(NamedTuple):
    kind: str
    terms: dict[int, int]  # a factor by row; for a branch, copies by kind of part
    sheet: int = 0  # of a branch's pattern, by its place in the weighing's sheets
    at: int = 0


class Weighing(NamedTuple):
    weights: list[int]  # by place in the group's rows
    sheets: dict[int, SheetProof]  # by row of stock
    search: list[Step] | None = None


class ShelfBranch(NamedTuple):
    level: int
    at: int


class ShelfLeaf(NamedTuple):
    weights: list[int]  # by kind
    capacities: list[int]  # by level


class Shelves(NamedTuple):
    scale: int
    heights: list[int]
    tree: list[ShelfBranch | ShelfLeaf]


class Group(NamedTuple):
    bound: Fraction
    unit: Fraction
    step: tuple[Fraction, ...]
    rows: list[int]
    weights: list[int]
    sheets: dict[int, SheetProof]  # by row of stock
    kinds: tuple[int, ...] = ()  # by place
    cases: tuple[Weighing, ...] = ()
    shelves: Shelves | None = None


class Claim(NamedTuple):
    kind: str
    bound: Fraction
    groups: list[Group]


class _Node(NamedTuple):
    """A value of the file, and its place."""

    value: Any
    place: str

    def require(self, condition: object, what: str) -> None:
        if not condition:
            raise InputError(f"{self.place or 'the whole'} must be {what}")

    def field(self, name: str, default: object = None) -> "_Node":
        self.require(isinstance(self.value, dict), "an object")
        return _Node(self.value.get(name, default), f"{self.place}.{name}".lstrip("."))

    def each(self, count: int | None = None) -> Iterator["_Node"]:
        self.require(isinstance(self.value, list), "a list")
        self.require(count in (None, len(self.value)), f"a list of {count}")
        return (_Node(value, f"{self.place}[{n}]") for n, value in enumerate(self.value))

    def whole(self) -> int:
        self.require(type(self.value) is int and 0 <= self.value < 2**128, "a whole number from 0")
        return int(self.value)

    def wholes(self, count: int | None = None) -> list[int]:
        return [entry.whole() for entry in self.each(count)]

    def signed(self) -> int:
        self.require(type(self.value) is int and abs(self.value) < 2**128, "a whole number")
        return int(self.value)

    def number(self, positive: bool = True) -> Fraction:
        is_text = type(self.value) in (int, str) and _NUMBER.fullmatch(str(self.value))
        self.require(is_text, 'a number from 0, such as 3, 0.5 or "1/3"')
        self.require(not positive or Fraction(self.value), "above 0")
        return Fraction(self.value)

    def word(self, choices: tuple[str, ...]) -> str:
        self.require(self.value in choices, " or ".join(choices))
        return str(self.value)


def _scale(node: _Node) -> dict[int, int]:
    pairs = (pair.each(2) for pair in node.each())
    return {length.whole(): value.whole() for length, value in pairs}


def _sheet(node: _Node, rows: int, version: int) -> SheetProof:
    rules = _FIRST_RULES if version == 1 else _LATER_RULES
    proof = SheetProof(node.field("capacity").whole(), node.field("rule").word(rules))
    if version >= 3:
        lifted = frozenset(node.field("lifted", []).wholes())
        proof = proof._replace(lifted=lifted, copies=node.field("copies", 0).whole())
    if proof.rule == "scales":
        return proof._replace(scales=(_scale(node.field("x")), _scale(node.field("y"))))
    if proof.rule not in ("knapsack", "middle"):
        return proof
    tables = tuple(
        Table(table.field("scale").number(), table.field("values").wholes(rows))
        for table in node.field("tables").each(1 if proof.rule == "middle" else None)
    )
    shrink = tuple(factor.number() for factor in node.field("shrink", [1, 1]).each(2))
    return proof._replace(shrink=shrink, tables=tables)


def _step(node: _Node) -> Step:
    pairs = (pair.each(2) for pair in node.field("terms", []).each())
    return Step(
        node.field("step").word(_STEPS),
        {index.whole(): value.signed() for index, value in pairs},
        node.field("sheet", 0).whole(),
        node.field("at", 0).whole(),
    )


def _weighing(node: _Node, rows: int, version: int) -> Weighing:
    weights = node.field("weights").wholes(rows)
    sheets = node.field("sheets").each()
    return Weighing(weights, {s.field("stock").whole(): _sheet(s, rows, version) for s in sheets})


def _case(node: _Node, rows: int, version: int) -> Weighing:
    weighing, search = _weighing(node, rows, version), node.field("search")
    if search.value is None:
        return weighing
    return weighing._replace(search=[_step(step) for step in search.each()])


def _shelf_step(node: _Node, kinds: int, levels: int) -> ShelfBranch | ShelfLeaf:
    level = node.field("level")
    if level.value is not None:
        level.require(level.whole() < levels, "the place of a height")
        return ShelfBranch(level.whole(), node.field("at").whole())
    return ShelfLeaf(
        node.field("weights", [0] * kinds).wholes(kinds),
        node.field("capacities", [0] * levels).wholes(levels),
    )


def _shelves(node: _Node, kinds: int) -> Shelves:
    heights = node.field("heights").wholes()
    node.field("heights").require(heights == sorted(set(heights) - {0}), "above 0 and rising")
    tree = [_shelf_step(step, kinds, len(heights)) for step in node.field("tree").each()]
    return Shelves(node.field("scale").whole(), heights, tree)


def _with_searches(group: Group, node: _Node, version: int) -> Group:
    rows, shelves = len(group.rows), node.field("shelves")
    kinds = tuple(node.field("kinds", list(range(rows))).wholes(rows))
    node.field("kinds").require(set(kinds) == set(range(len(set(kinds)))), "from 0, with no gaps")
    return group._replace(
        kinds=kinds,
        cases=tuple(_case(case, rows, version) for case in node.field("cases", []).each()),
        shelves=None if shelves.value is None else _shelves(shelves, len(set(kinds))),
    )


def _group(node: _Node, version: int) -> Group:
    rows = node.field("rows").wholes()
    node.field("rows").require(len(set(rows)) == len(rows), "free of repeats")
    first = _weighing(node, len(rows), version)
    group = Group(
        node.field("bound").number(positive=False),
        node.field("unit", 1).number(),
        tuple(side.number() for side in node.field("step").each(2)),
        rows,
        first.weights,
        first.sheets,
    )
    return _with_searches(group, node, version) if version >= 3 else group


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("an object has the same field twice")
    return dict(pairs)


def parse(text: str) -> Claim:
    try:
        root = _Node(json.loads(text, parse_float=str, object_pairs_hook=_no_repeats), "")
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    version = root.field("certificate")
    version.require(
        1 <= version.whole() <= VERSION, f"from 1 to {VERSION}, which this release reads"
    )
    return Claim(
        root.field("problem").word(_KINDS),
        root.field("bound").number(positive=False),
        [_group(group, version.whole()) for group in root.field("groups").each()],
    )
