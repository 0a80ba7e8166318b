"""Splits a problem into the rows that can share sheets."""

from ..errors import InputError
from ..model import Problem, material_key
from .scaling import Part, length_scale


def split_by_material(problem: Problem, kind: str) -> list[Part]:
    if not problem.stock:
        raise InputError("there is no stock to cut from")
    groups: dict[object, list[int]] = {}
    for row, item in enumerate(problem.items):
        if item.count:
            groups.setdefault(material_key(item), []).append(row)
    if kind == "kp" and len(groups) > 1:
        raise InputError(
            f"the knapsack cuts one sheet, but the items are of {len(groups)} materials"
        )
    scale = length_scale(problem)
    return [Part(problem, kind, rows, scale) for rows in list(groups.values()) or [[]]]
