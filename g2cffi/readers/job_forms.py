"""The fields of a job's JSON. The reader takes them by these forms, and they are its schema too."""

from collections.abc import Iterable
from functools import cache

from .. import limits
from ..findings import Guess, Option, Place
from ..model import AXES, DIRECTIONS, KINDS
from ..model.job import JOB_VERSION
from ..model.names import stored_material
from ..model.numbering import numbers_in
from ..model.problem import UNITS
from ..model.quote import Quotation, Quote, QuoteLine
from ..model.reading import Column, LeftOut, Title
from ..model.rules import ALLOWANCES, MATERIAL_RULES, PLANT_RULES, SAW_RULES, SIDES, Kind, Rule
from ..model.sheets import Cut, Offcut, Placement
from ..model.solution import Unplaced
from .json_forms import (
    FLAG,
    NUMBER,
    TEXT,
    WHOLE,
    Form,
    Schema,
    Value,
    among,
    by_name,
    each,
    in_order,
    or_null,
    pair,
    schema_of,
)

_KINDS: dict[Kind, Value] = {
    Kind.FLAG: FLAG,
    Kind.LENGTH: NUMBER,
    Kind.COUNT: WHOLE,
    Kind.DIRECTION: among(*DIRECTIONS),
    Kind.TRIMS: Value(
        lambda value: (each(NUMBER) if isinstance(value, list) else NUMBER).take(value),
        {"type": ["number", "string", "array"], "items": NUMBER.schema},
    ),
    Kind.SIZE: each(NUMBER),
    Kind.SPAN: each(or_null(NUMBER)),
    Kind.SOME_SIDES: each(among(*SIDES)),
    Kind.AMOUNT: NUMBER,
    Kind.TIMES: Value(
        lambda value: value if isinstance(value, str) else each(NUMBER).take(value),
        {"type": ["string", "array"], "items": NUMBER.schema},
    ),
}


def _of_rules(rules: Iterable[Rule]) -> Form:
    return {rule.name: _KINDS[rule.kind].described(rule.help or rule.labels[0]) for rule in rules}


_BOX = (NUMBER,) * 4
_BOARD: Form = {
    "width": NUMBER.described("along x, which is the way of the grain; a bar's length"),
    "height": NUMBER.described("along y; needed unless it is linear"),
    "material": TEXT.then(stored_material).described("parts of one material share their sheets"),
    "thickness": NUMBER,
    "linear": FLAG.described("it is a bar, or is cut from bars"),
    "section": NUMBER.described("the other side of a bar's cross-section"),
}
ITEM: Form = _BOARD | {
    "count": WHOLE.described("1 unless it is given"),
    "name": TEXT,
    "order": TEXT.described("whose it is"),
    "profit": NUMBER.described("for a knapsack; the area unless it is given"),
    "rotate": FLAG.described("whether it may turn, in place of the rule"),
    "turned": FLAG.described("it must lie with its width along y"),
    "edges": each(TEXT).described("the tapes on its sides L1, L2, W1 and W2, or empty text"),
    "band": NUMBER.described("what comes off for each side with a tape"),
    "bands": each(NUMBER).described("the same for each of the four sides"),
    "match": TEXT.described("parts with one match are cut in turn from one strip"),
    "stack": TEXT.described("rows with one stack come off the saw in their order"),
    "least": WHOLE,
    "most": WHOLE,
    **_of_rules(ALLOWANCES),
}
REMARK: Form = {
    "cabinet": TEXT,
    "notes": TEXT,
    "is_raw": FLAG.described("its size is the one to saw"),
    "saw_fields": each(pair(TEXT, TEXT)),
}
STOCK: Form = _BOARD | {
    "count": WHOLE.described("any number unless it is given"),
    "cost": NUMBER.described("the area unless it is given, or 0 for an offcut"),
    "kerf": NUMBER.described("of its material, in place of the rule"),
    "trim": _KINDS[Kind.TRIMS].described("of its material, in place of the rule"),
    "grain": FLAG.described("without it, parts of its material may turn"),
    "offcut": FLAG,
    "id": WHOLE.described("its number in a shop's books"),
    "defects": each(each(NUMBER)).described("each x, y, width and height"),
    "code": TEXT,
    "supplier": TEXT,
    "left_by": pair(WHOLE, WHOLE),
    **_of_rules(MATERIAL_RULES),
}
RULES: Form = _of_rules(SAW_RULES) | {
    "kind": among(*KINDS).described("bpp unless it is given: every part from the least stock"),
    "unit": TEXT.described(f"of all lengths: {', '.join(UNITS)}, or empty"),
    "polish": FLAG.described("seek a plan that is easy to saw; true unless it is given"),
    "has_more_stock": FLAG,
    "strip_axis": among(*AXES),
    "strip_limit": NUMBER,
}
PLANT: Form = _of_rules(PLANT_RULES)
PRICES: Form = {
    "cutting": NUMBER.described("by the metre"),
    "cut": NUMBER,
    "saw": NUMBER.described("by the hour"),
    "credits_offcuts": FLAG,
    "tapes": by_name(NUMBER).described("each name with its price by the metre"),
}
READING: Form = {
    "file": TEXT.described("only a name to show; it is never opened"),
    "lines": each(WHOLE),
    "columns": each(in_order(Column, WHOLE, WHOLE, TEXT, or_null(TEXT), TEXT)),
    "titles": each(in_order(Title, WHOLE, TEXT, TEXT)),
    "left_out": each(in_order(LeftOut, WHOLE, or_null(WHOLE), TEXT, TEXT, or_null(WHOLE), FLAG)),
}
_PLACE = in_order(Place, TEXT, or_null(WHOLE), or_null(WHOLE), TEXT)
GUESSES = each(in_order(Guess, TEXT, _PLACE, TEXT, each(each(in_order(Option, TEXT, TEXT)))))
SHEET: Form = {
    "stock": WHOLE,
    "width": NUMBER,
    "height": NUMBER,
    "placements": each(in_order(Placement, WHOLE, *_BOX, FLAG)),
    "cuts": each(in_order(Cut, WHOLE, among(*DIRECTIONS[:2]), NUMBER, *_BOX)),
    "offcuts": each(in_order(Offcut, *_BOX)),
}
PLAN: Form = {
    "kind": among(*KINDS),
    "engine": TEXT,
    "value": NUMBER,
    "bound": NUMBER,
    "status": among("optimal", "feasible", "incomplete"),
    "seconds": NUMBER.then(lambda seconds: float(min(max(seconds, 0), limits.MAX_COUNT))),
    "unplaced": each(in_order(Unplaced, WHOLE, WHOLE, TEXT)),
}
_SHEETS = TEXT.then(numbers_in).described("by number, such as 1-5,8")
REVISION: Form = {"number": WHOLE, "time": TEXT, "cause": TEXT, "changes": each(TEXT)}
REVISION |= dict.fromkeys(("added", "dropped", "fixed"), _SHEETS)
_LINE = in_order(QuoteLine, TEXT, TEXT, TEXT, NUMBER, TEXT, or_null(NUMBER), or_null(NUMBER))
_QUOTE = in_order(Quote, each(_LINE), NUMBER)
JOB: Form = {
    "name": TEXT,
    "id": TEXT,
    "first_id": TEXT,
    "codes": by_name(TEXT).described("a saw's name for each material"),
    "tapes": by_name(NUMBER).described("the thicknesses that the list was read with"),
    "numbers": each(WHOLE),
    "sawn": _SHEETS.then(frozenset),
    "quoted": in_order(Quotation, _QUOTE, each(pair(TEXT, _QUOTE)), each(TEXT), WHOLE, TEXT),
}


def _rows(title: str, form: Form, *required: str) -> Schema:
    return {"type": "array", "items": {"title": title} | schema_of(form, required)}


@cache
def job_schema() -> Schema:
    plan = PLAN | dict.fromkeys(("stopped_by", "depth", "digest"), TEXT)
    layouts = _rows("Layout", SHEET | {"copies": WHOLE}, "copies", *SHEET)
    fields: dict[str, Value | Schema] = {
        "g2job": {"type": "integer", "minimum": 1, "maximum": JOB_VERSION},
        "parts": _rows("Part", ITEM | REMARK | {"lost": WHOLE, "spare": WHOLE}, "width"),
        "stock": _rows("Stock", STOCK, "width"),
        "rules": schema_of(RULES),
        "plant": schema_of(PLANT),
        "prices": schema_of(PRICES),
        "own_prices": schema_of(PRICES),
        **JOB,
        "reading": schema_of(READING, READING),
        "guesses": GUESSES,
        "revisions": _rows("Revision", REVISION, *REVISION),
        "plan": schema_of({**plan, "layouts": layouts}, [*PLAN, "layouts"]),
    }
    about = 'Parts, and the stock to cut them from. A number may be given as text, such as "1/3".'
    return {"title": "Job", "description": about} | schema_of(fields, ["parts", "stock"])
