"""The JSON Schema of what json_plan.py writes. Later releases may add fields, so none is closed."""

from typing import Any

from ..model import AXES, DIRECTIONS, KINDS
from ..model.rules import MATERIAL_RULES, Kind

Schema = dict[str, Any]


def _of(*types: str, about: str = "") -> Schema:
    schema: Schema = {"type": types[0] if len(types) == 1 else list(types)}
    return schema | ({"description": about} if about else {})


def _among(*words: str) -> Schema:
    return {"type": "string", "enum": list(words)}


def _each(schema: Schema) -> Schema:
    return {"type": "array", "items": schema}


def _object(title: str, always: Schema, sometimes: Schema | None = None) -> Schema:
    properties = always | (sometimes or {})
    return {"title": title, "type": "object", "properties": properties, "required": list(always)}


_NUMBER, _WHOLE, _TEXT, _FLAG = map(_of, ("number", "integer", "string", "boolean"))
_SIZE = {"width": _NUMBER, "height": _NUMBER}
_BOX = {"x": _NUMBER, "y": _NUMBER, **_SIZE}
_TYPE = {"type": _of("integer", about="its row among the job's parts, from 0")}
_NAMES = {"name": _TEXT, "edges": _each(_TEXT), "match": _TEXT, "stack": _TEXT, "order": _TEXT}
_MATERIAL = {"material": _TEXT, "thickness": _NUMBER, "linear": _FLAG}
_MATERIAL |= {"section": _of("number", "null"), "kerf": _NUMBER, "trim": _each(_NUMBER)}
_WORK = {"cycles": _WHOLE, "layouts": _WHOLE, "cuts": _WHOLE, "open_stacks": _WHOLE}
_WORK["seconds"] = _of("number", "null")

_PLACEMENT = _object(
    "Placement",
    {**_TYPE, **_BOX, "rotated": _FLAG},
    {**_NAMES, "code": _of("string", about="on its label"), "tight": _FLAG},
)
_CUT = _object(
    "Cut",
    {
        "stage": _of("integer", about="trims are stage 0"),
        "direction": _among(*DIRECTIONS[:2]),
        "position": _of("number", about="the blade takes from here to one kerf further on"),
        **_BOX,
    },
)
_SHEET = _object(
    "Sheet",
    {
        "stock": _of("integer", about="its row among the job's stock, from 0"),
        **_SIZE,
        "placements": _each(_PLACEMENT),
        "cuts": _each(_CUT),
        "offcuts": _each(_object("Offcut", {**_BOX, "keep": _FLAG})),
    },
    {**_MATERIAL, "number": _WHOLE, "sawn": _FLAG, "offcut": _WHOLE, "left_by": _WHOLE},
)
_STOCK = _object(
    "PlannedStock",
    {**_SIZE, "count": _of("integer", "null"), "cost": _NUMBER},
    {
        **_MATERIAL,
        **{rule.name: _FLAG if rule.kind is Kind.FLAG else _NUMBER for rule in MATERIAL_RULES},
        "offcut": _FLAG,
        "grain": _FLAG,
        "id": _WHOLE,
        "defects": _each(_object("Defect", _BOX)),
    },
)
_LEFT_OUT = {"line": _WHOLE, "type": _of("integer", "null"), "text": _TEXT, "reason": _TEXT}
_LEFT_OUT |= {"quantity": _of("integer", "null"), "linear": _FLAG}
_GUESS = {"kind": _TEXT, "place": _of("object"), "text": _TEXT, "choices": _each(_each(_TEXT))}
_CHOICE = {"value": _NUMBER, "sheets": _WHOLE, "area": _NUMBER, "chosen": _FLAG, **_WORK}

PLAN = _object(
    "Plan",
    {
        "format": _WHOLE,
        "problem": _among(*KINDS),
        "engine": _TEXT,
        "status": _among("optimal", "feasible", "incomplete"),
        "stopped_by": _of("string", "null", about="time, memory, work or interrupt"),
        "value": _of("number", about="the sheets, or their cost; a profit; or a roll's length"),
        "bound": _of("number", about="no plan has a better value"),
        "seconds": _NUMBER,
        "depth": _of("string", "null"),
        "unit": _of("string", "null"),
        "kerf": _NUMBER,
        "stock": _each(_STOCK),
        "banding": _each(_object("Banding", {"tape": _TEXT, "length": _NUMBER})),
        "sheets": _each(_SHEET),
        "unplaced": _each(_object("Unplaced", {**_TYPE, "count": _WHOLE, "reason": _TEXT}, _NAMES)),
        "left_out": _each(_object("LeftOut", _LEFT_OUT)),
        "guesses": _each(_object("Guess", _GUESS)),
    },
    {
        "strip_axis": _among(*AXES),
        "revision": _WHOLE,
        "fixed": _of("integer", about="the bound is for plans that keep so many sawn sheets"),
        "saw": _object("SawWork", _WORK),
        "choices": _each(_object("Choice", _CHOICE)),
    },
)
