"""A certificate's text as values of the right kinds. Whether they are true is not asked here."""

import json
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import InputError

VERSION = 2
_FIRST_RULES = ("area", "scales", "slices", "knapsack")
_RULES = {1: _FIRST_RULES, 2: (*_FIRST_RULES, "middle")}  # by version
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


class Group(NamedTuple):
    bound: Fraction
    unit: Fraction
    step: tuple[Fraction, ...]
    rows: list[int]
    weights: list[int]
    sheets: dict[int, SheetProof]  # by row of stock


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


def _sheet(node: _Node, rows: int, rules: tuple[str, ...]) -> SheetProof:
    proof = SheetProof(node.field("capacity").whole(), node.field("rule").word(rules))
    if proof.rule == "scales":
        return proof._replace(scales=(_scale(node.field("x")), _scale(node.field("y"))))
    if proof.rule not in ("knapsack", "middle"):
        return proof
    tables = tuple(
        Table(table.field("scale").number(), [v.whole() for v in table.field("values").each(rows)])
        for table in node.field("tables").each(1 if proof.rule == "middle" else None)
    )
    shrink = tuple(factor.number() for factor in node.field("shrink", [1, 1]).each(2))
    return proof._replace(shrink=shrink, tables=tables)


def _group(node: _Node, rules: tuple[str, ...]) -> Group:
    rows = [row.whole() for row in node.field("rows").each()]
    node.field("rows").require(len(set(rows)) == len(rows), "free of repeats")
    return Group(
        node.field("bound").number(positive=False),
        node.field("unit", 1).number(),
        tuple(side.number() for side in node.field("step").each(2)),
        rows,
        [weight.whole() for weight in node.field("weights").each(len(rows))],
        {
            s.field("stock").whole(): _sheet(s, len(rows), rules)
            for s in node.field("sheets").each()
        },
    )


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
    version.require(version.whole() in _RULES, f"from 1 to {VERSION}, which this release reads")
    return Claim(
        root.field("problem").word(_KINDS),
        root.field("bound").number(positive=False),
        [_group(group, _RULES[version.whole()]) for group in root.field("groups").each()],
    )
