"""One sheet and the parts that fit it, in whole steps and with no kerf or trim left."""

from collections.abc import Container, Iterable
from fractions import Fraction
from typing import NamedTuple

Size = tuple[int, int]


class Part(NamedTuple):
    shapes: tuple[Size, ...]  # the ways in which it may lie and fits; never none
    area: int
    copies: int
    weight: int  # above 0
    place: int  # in the group's rows
    is_scarce: bool  # more copies might fit than there are


class Sheet(NamedTuple):
    width: int
    height: int
    parts: list[Part]  # the most weight for its area first


def _most_copies(width: int, height: int, shapes: tuple[Size, ...]) -> int:
    """Each copy of one shape w x h covers just one point (i w, j h), for whole i, j from 1, if its
    left and bottom edges are left out. For two shapes, their area is the limit."""
    if len(shapes) > 1:
        return width * height // min(w * h for w, h in shapes)
    return (width // shapes[0][0]) * (height // shapes[0][1])


def fitting(shapes: set[Size], width: int, height: int) -> tuple[Size, ...]:
    return tuple(sorted((w, h) for w, h in shapes if w <= width and h <= height))


def sheet_with(width: int, height: int, parts: Iterable[Part]) -> Sheet:
    by_density = sorted(parts, key=lambda part: Fraction(part.weight, part.area), reverse=True)
    return Sheet(width, height, by_density)


def part_of(
    width: int, height: int, shapes: tuple[Size, ...], copies: int, weight: int, place: int
) -> Part:
    most, area = _most_copies(width, height, shapes), min(w * h for w, h in shapes)
    return Part(shapes, area, min(copies, most), weight, place, copies < most)


def sheet_of(
    width: int,
    height: int,
    rows: Iterable[tuple[int, set[Size], int, int]],
    lifted: Container[int] = (),
) -> Sheet:
    """A row is its place, shapes, copies and weight. Equal rows become one part. At a lifted place
    there are as many copies as fit."""
    merged: dict[tuple[tuple[Size, ...], int], tuple[int, int]] = {}
    for place, ways, copies, weight in rows:
        if shapes := fitting(ways, width, height):
            first, so_far = merged.get((shapes, weight), (place, 0))
            merged[shapes, weight] = first, so_far + (width * height if place in lifted else copies)
    parts = (
        part_of(width, height, shapes, copies, weight, place)
        for (shapes, weight), (place, copies) in merged.items()
    )
    return sheet_with(width, height, parts)


def most_weight(area: int, parts: Iterable[tuple[Part, int]]) -> int:
    """Of so many copies of each part, in the order of a sheet's. Even if parts could be split,
    nothing would fill an area better than the densest do."""
    weight = 0
    for part, copies in parts:
        if copies * part.area > area:
            return weight + area * part.weight // part.area
        area -= copies * part.area
        weight += copies * part.weight
    return weight
