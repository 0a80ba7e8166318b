"""A plan in JSON. Another program's needs only "sheets", each with its "placements"."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..errors import InputError, at
from ..exact import Number, common_denominator, distance, simplest
from ..model import AXES, DIRECTIONS, KINDS, PROFIT_KINDS, Problem, Stock, all_lengths
from ..model.rules import MATERIAL_RULES, Kind
from ..model.sheets import Cut, Offcut, Placement, Sheet
from ..model.solution import FORMAT_VERSION, Solution, Unplaced
from ..verify.plans import plan_value
from .json_values import Fields, load_json
from .source import Source

LARGEST_PLAN = 512 * 2**20
_RECTANGLE = ("x", "y", "width", "height")
_NOISE = Fraction(1, 10**9)

Measure = Callable[[Fields, str], Number]


def _measurer(problem: Problem, kerf: Number) -> Measure:
    """JSON cannot hold a third, and floats add noise: a length that close to a step is on it."""
    steps = common_denominator([*all_lengths(problem), kerf])

    def measure(fields: Fields, name: str) -> Number:
        value = fields.number(name)
        if isinstance(value, int):
            return value
        nearest = Fraction(round(value * steps), steps)
        return simplest(nearest if distance(nearest, value) <= _NOISE else value)

    return measure


def _placement(fields: Fields, problem: Problem, measure: Measure) -> Placement:
    row = fields.whole("type")
    item = problem.items[row] if 0 <= row < len(problem.items) else None
    if item and item.linear and not fields.values.keys() & {"y", "height"}:
        return Placement(row, measure(fields, "x"), 0, measure(fields, "width"), 1, False)
    x, y, width, height = (measure(fields, name) for name in _RECTANGLE)
    turned = bool(item and width != item.cut_size[0])
    return Placement(row, x, y, width, height, fields.get("rotated", bool, "true or false", turned))


def _cuts(fields: Fields, measure: Measure) -> tuple[Cut, ...]:
    """Cuts in some other program's form are not read; the placements are checked all the same."""
    listed = fields.get("cuts", list, "a list", [])
    if not any(isinstance(cut, dict) and set(Cut._fields) <= set(cut) for cut in listed):
        return ()
    return tuple(
        Cut(
            cut.whole("stage"),
            cut.word("direction", DIRECTIONS[:2]),
            *(measure(cut, name) for name in ("position", *_RECTANGLE)),
        )
        for cut in fields.objects("cuts")
    )


def _sheet(fields: Fields, problem: Problem, measure: Measure) -> Sheet:
    is_bar = "height" not in fields.values and any(stock.linear for stock in problem.stock)
    size = measure(fields, "width"), 1 if is_bar else measure(fields, "height")
    matching = (row for row, s in enumerate(problem.stock) if (s.width, s.height) == size)
    cuts = _cuts(fields, measure)
    offcuts = fields.objects("offcuts", []) if cuts else []
    return Sheet(
        fields.whole("stock", next(matching, 0)),
        *size,
        tuple(_placement(p, problem, measure) for p in fields.objects("placements")),
        cuts,
        tuple(Offcut(*(measure(offcut, name) for name in _RECTANGLE)) for offcut in offcuts),
    )


def _recorded_rules(row: Fields) -> dict[str, Any]:
    """A material's own rules are recorded with its name."""
    if not row.values.keys() & {"kerf", "trim", *(rule.name for rule in MATERIAL_RULES)}:
        return {}
    rules = {name: row.number(name, None) for name in ("kerf", "thickness", "section")}
    rules |= {r.name: row.number(r.name, None) for r in MATERIAL_RULES if r.kind is not Kind.FLAG}
    rules["no_head_cuts"] = row.get("no_head_cuts", bool, "true or false", None)
    trim, material = row.get("trim", list, "a list", None), row.get("material", str, "text", "")
    return rules | {"trim": trim, "material": material}


def _recorded_stock(root: Fields) -> tuple[Stock, ...]:
    """For a cut list that is checked without --sheet."""
    rows: dict[object, Stock] = {}
    for row in root.objects("stock", []) or root.objects("sheets"):
        values = row.number("width"), row.number("height")
        key = len(rows) if "stock" in root.values else values
        count, cost = row.number("count", None), row.number("cost", None)
        linear = row.get("linear", bool, "true or false", False)
        defects = [[one.number(name) for name in _RECTANGLE] for one in row.objects("defects", [])]
        with at(row.place):
            rows[key] = Stock(
                *values, count, cost, linear=linear, defects=defects, **_recorded_rules(row)
            )
    return tuple(rows.values())


def parse_solution(source: Source, problem: Problem) -> Solution:
    root = load_json(source)
    if root.whole("format", FORMAT_VERSION) > FORMAT_VERSION:
        raise InputError(f"{source.name}: its format is newer than this version of g2cffi")
    stock, kerf = problem.stock or _recorded_stock(root), root.number("kerf", problem.kerf)
    with at(source.name):
        kerf = problem.kerf if distance(kerf, problem.kerf) <= _NOISE else kerf
        axis = problem.strip_axis if problem.stock else root.word("strip_axis", AXES, "y")
        problem = replace(problem, stock=stock, kerf=kerf, strip_axis=axis)
    measure = _measurer(problem, kerf)
    kind = root.word("problem", KINDS, problem.kind)
    sheets = tuple(_sheet(fields, problem, measure) for fields in root.objects("sheets"))
    unplaced = tuple(
        Unplaced(u.whole("type"), u.whole("count"), u.get("reason", str, "text", ""))
        for u in root.objects("unplaced", [])
    )
    try:
        value = root.number("value", plan_value(problem, kind, sheets))
    except IndexError:  # a row that does not exist, which the check will name
        value = 0
    status = "incomplete" if unplaced and kind not in PROFIT_KINDS else "feasible"
    return Solution(
        kind=kind,
        engine=root.get("engine", str, "text", ""),
        status=root.word("status", ("optimal", "feasible", "incomplete"), status),
        stopped_by=root.get("stopped_by", str, "text", None),
        value=value,
        bound=root.number("bound", value),
        seconds=float(min(max(root.number("seconds", 0), 0), 10**18)),
        sheets=sheets,
        unplaced=unplaced,
        problem=problem,
        depth=root.get("depth", str, "text", None),
    )
