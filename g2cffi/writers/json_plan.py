"""The solution as JSON, put together by hand: numbers keep all their digits, and a repeated sheet
is spelled out only once."""

import json
from collections.abc import Iterable
from fractions import Fraction

from ..exact import decimal
from ..model import Problem, Stock
from ..model.numbering import Marks, part_code
from ..model.plant import Defect
from ..model.sheets import Cut, Offcut, Placement, Sheet, rules_of
from ..model.solution import FORMAT_VERSION, Solution, distinct_sheets
from . import wording
from .totals import tape_lengths

_CONSTANTS = {None: "null", True: "true", False: "false"}
_TIGHT = ', "tight": true'


def _value(value: object) -> str:
    if type(value) is int:
        return str(value)
    if value is None or isinstance(value, bool):
        return _CONSTANTS[value]
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    return decimal(value) if isinstance(value, Fraction) else json.dumps(value)


def fields_of(fields: dict[str, object]) -> str:
    return ", ".join(f'"{name}": {_value(value)}' for name, value in fields.items())


def list_of(entries: Iterable[str], indent: str) -> str:
    joined = f",\n{indent}".join(entries)
    return f"[\n{indent}{joined}]" if joined else "[]"


def _rectangle(r: Placement | Cut | Offcut | Defect) -> str:
    x, y, width, height = map(decimal, (r.x, r.y, r.width, r.height))
    return f'"x": {x}, "y": {y}, "width": {width}, "height": {height}'


def _name(problem: Problem, row: int) -> str:
    item = problem.items[row]
    named = {"name": item.name, "edges": item.edges, "match": item.match, "stack": item.stack}
    named["order"] = item.order
    return "".join(f', "{name}": {json.dumps(value)}' for name, value in named.items() if value)


def _code(marks: Marks | None, row: int) -> str:
    return f', "code": "{part_code(marks.job_id, row)}"' if marks else ""


def _sheets(solution: Solution) -> list[str]:
    problem, marks = solution.problem, solution.marks
    texts = [text for s, n in distinct_sheets(solution) for text in [_sheet(problem, s, marks)] * n]
    if not marks:
        return texts
    return [
        f'{{"number": {number}, "sawn": {_value(number in marks.sawn)}, {text[1:]}'
        for number, text in zip(marks.numbers, texts, strict=True)
    ]


def _sheet(problem: Problem, sheet: Sheet, marks: Marks | None) -> str:
    head: dict[str, object] = {"stock": sheet.stock, "width": sheet.width, "height": sheet.height}
    if sheet.placements:
        item = problem.items[sheet.placements[0].type]
        head |= {"material": item.material} if item.material else {}
        head |= {"thickness": item.thickness} if item.thickness is not None else {}
        head |= {"linear": True, "section": item.section} if item.linear else {}
    own, stock = rules_of(problem, sheet), problem.stock[sheet.stock]
    head |= {"kerf": own.kerf} if own.kerf != problem.kerf else {}
    head |= {"trim": own.trim} if own.trim != problem.trim else {}
    head |= {"offcut": stock.id} if stock.offcut and stock.id is not None else {}
    head |= {"left_by": stock.left_by[0]} if stock.left_by else {}
    placements = (
        f'{{"type": {p.type}, {_rectangle(p)}, "rotated": {"true" if p.rotated else "false"}'
        f"{_name(problem, p.type)}{_code(marks, p.type)}"
        f"{_TIGHT if wording.is_tight(problem, sheet, p) else ''}}}"
        for p in sheet.placements
    )
    cuts = (
        f'{{"stage": {c.stage}, "direction": "{c.direction}", "position": {decimal(c.position)}, '
        f"{_rectangle(c)}}}"
        for c in sheet.cuts
    )
    offcuts = (
        f'{{{_rectangle(o)}, "keep": {_value(problem.keeps(o.width, o.height, sheet.stock))}}}'
        for o in sheet.offcuts
    )
    return (
        f'{{{fields_of(head)},\n   "placements": {list_of(placements, "    ")},\n'
        f'   "cuts": {list_of(cuts, "    ")},\n   "offcuts": {list_of(offcuts, "    ")}}}'
    )


def _stock(s: Stock) -> str:
    fields: dict[str, object] = {
        "width": s.width,
        "height": s.height,
        "count": s.count,
        "cost": s.cost,
    }
    fields |= {"linear": True} if s.linear else {}
    fields |= {"offcut": True} if s.offcut else {}
    own: dict[str, object] = {"id": s.id, "kerf": s.kerf, "trim": s.trim, "grain": s.grain}
    if s.has_rules:  # they hold for its material, so that is named
        own |= {"material": s.material, "thickness": s.thickness, "section": s.section}
    fields |= {name: value for name, value in own.items() if value is not None} | s.plant_rules
    defects = ", ".join(f"{{{_rectangle(defect)}}}" for defect in s.defects)
    return (
        f'{{{fields_of(fields)}, "defects": [{defects}]}}'
        if defects
        else f"{{{fields_of(fields)}}}"
    )


def guesses_of(problem: Problem) -> str:
    """Each choice is the words to add to a command."""
    entries = (
        guess._asdict()
        | {"place": guess.place._asdict()}
        | {"choices": [[w for n, v in one for w in (f"--{n}", v)] for one in guess.choices]}
        for guess in problem.guesses
    )
    return list_of(map(json.dumps, entries), "  ")


def _saw(solution: Solution) -> str:
    return f"{{{fields_of(solution.saw._asdict())}}}"


def _choices(solution: Solution) -> str:
    entries = (
        {"value": plan.value, "sheets": len(plan.sheets), "area": wording.area_taken(plan)}
        | plan.saw._asdict()
        | {"chosen": plan == solution}
        for plan in solution.choices
    )
    listed = list_of((f"{{{fields_of(entry)}}}" for entry in entries), "  ")
    return f' "choices": {listed},\n' if solution.choices else ""


def text(solution: Solution) -> str:
    problem = solution.problem
    head: dict[str, object] = {
        "problem": solution.kind,
        "engine": solution.engine,
        "status": solution.status,
        "stopped_by": solution.stopped_by,
        "value": solution.value,
    }
    rest: dict[str, object] = {
        "seconds": round(solution.seconds, 6),
        "format": FORMAT_VERSION,
        "depth": solution.depth,
    }
    if solution.kind == "spp":
        head["strip_axis"] = problem.strip_axis
    if solution.marks:
        rest |= {"revision": solution.marks.revision, "fixed": solution.marks.fixed}
    stock = map(_stock, problem.stock)
    has_tape = any(item.edges for item in problem.items)
    tapes = tape_lengths(problem, list(wording.runs(solution))) if has_tape else {}
    banding = (
        f"{{{fields_of({'tape': tape, 'length': length})}}}" for tape, length in tapes.items()
    )
    unplaced = (f"{{{fields_of(u._asdict())}{_name(problem, u.type)}}}" for u in solution.unplaced)
    rows = problem.reading.left_out if problem.reading else ()
    left_out = (f"{{{fields_of(entry._asdict())}}}" for entry in rows)
    return (
        f'{{{fields_of(head)}, "bound": {wording.bound(solution)},\n'
        f" {fields_of({**rest, 'unit': problem.unit or None, 'kerf': problem.kerf})},\n"
        f' "saw": {_saw(solution)},\n{_choices(solution)}'
        f' "stock": {list_of(stock, "  ")},\n'
        f' "banding": {list_of(banding, "  ")},\n'
        f' "sheets": {list_of(_sheets(solution), "  ")},\n'
        f' "unplaced": {list_of(unplaced, "  ")},\n'
        f' "left_out": {list_of(left_out, "  ")},\n'
        f' "guesses": {guesses_of(problem)}}}\n'
    )


def render(solution: Solution, _style: wording.Style) -> bytes:
    return text(solution).encode()
