"""A dropped or pasted list as the rows of the page's tables, or as a question."""

import re
from contextlib import suppress
from typing import Any

from ... import Finding, InputError, Item, Option, Place, Problem, Stock
from ...model.reading import Column
from ...model.rules import ALLOWANCES
from ...quoting import quoted
from .. import limits
from ..calls.host import bytes_of
from ..fields import Fields, fields_of, rows_of, text_of
from ..numbers import spelled
from .reading import read_bytes

# What `read` takes for each role. Where a role covers several meanings, the heading tells which.
_NAMES = {"banding": "edge", "rotation": "can rotate", "profit": "value", "": "-"}
_TOLD_BY_HEADING = ("rotation", "enabled", "side", "size", "grain")
_QUESTIONS = {
    "bar": "The rows have no width. Are they cut from bars? If not, which column is the width?",
    "columns": "Which column is what?",
    "table": "Which tables hold the parts to cut?",
    "unit": "What unit are the numbers in?",
    "decimal": "Is the decimal mark a point or a comma?",
    "encoding": "Which alphabet is the file in?",
    "material": "No row is a panel by its type. Which material should be cut all the same?",
}
# Answers that need no form, and so are buttons.
_BUTTONS = {"cut-from": "Cut from {role}", "skip-line": "Leave line {value} out"}
_BUTTONS |= {"columns": "{name}: {role}"}
_ALLOWANCES = [rule.name for rule in ALLOWANCES]
_UNSAID = ("left out", "stock unused", "stock outsize")  # shown elsewhere, or of stand-in stock


def _column_name(column: Fields) -> str:
    role, heading = text_of(column, "role"), text_of(column, "heading").replace(",", " ")
    keeps_meaning = role in _TOLD_BY_HEADING and heading and not column.get("changed")
    return heading if keeps_meaning else _NAMES.get(role, role)


def _options(answers: Fields) -> dict[str, Any]:
    options: dict[str, Any] = {
        n: text_of(answers, n) or None for n in ("unit", "decimal", "encoding")
    }
    numbers = {
        n: [int(d) for d in re.findall(r"\d{1,9}", text_of(answers, n))]
        for n in ("table", "instance")
    }
    chosen = {name: text_of(answers, f"chosen {name}").splitlines() for name in _BUTTONS}
    in_order = ",".join(map(_column_name, rows_of(answers, "columns")))
    return options | {
        "columns": in_order or ",".join(chosen["columns"]) or None,
        "cut_from": tuple(chosen["cut-from"]),
        "skipped_lines": tuple(chosen["skip-line"]),
        "tables": tuple(numbers["table"]),
        "instance": next(iter(numbers["instance"]), None),
        "materials": tuple(filter(None, [text_of(answers, "material")])),
        # Any stock of both kinds lets each row say what it is cut from.
        "bars": ("1",) if answers.get("bar") else (),
        "sheets": ("1x1",) if answers.get("bar") else (),
    }


def _board(board: Item | Stock, unit: str) -> Fields:
    return {
        "kind": "bar" if board.linear else "sheet",
        "length": spelled(board.width or None, unit),
        "width": spelled((board.section if board.linear else board.height) or None, unit),
        "quantity": spelled(board.count),
        "material": board.material,
        "thickness": spelled(board.thickness, unit),
    }


def _part(item: Item, unit: str) -> Fields:
    grain = "across" if item.turned else {None: "", True: "any", False: "along"}[item.rotate]
    value = "" if item.profit == item.width * item.height else spelled(item.profit)
    edges = dict(zip(("l1", "l2", "w1", "w2"), item.edges, strict=False))
    own = {"name": item.name, "grain": grain, "match": item.match, "value": value}
    return _board(item, unit) | own | edges


def _stock(stock: Stock, unit: str) -> Fields:
    cost = "" if stock.cost == stock.width * stock.height else spelled(stock.cost)
    return _board(stock, unit) | {"cost": cost}


def _column(column: Column) -> Fields:
    """The tables have no place for the roles that have come since."""
    if column.role in ("cabinet", "notes", "order"):
        column = column._replace(role=None, note="for the labels")
    elif column.role in _ALLOWANCES:
        column = column._replace(role=None, note="not known")
    return column._asdict()


def _in_words(notice: Finding) -> str:
    file, line, column, heading = notice.place
    if notice.kind == "guessed" and column:
        name = quoted(heading) if heading else f"number {column}"
        cause = f"by what it holds, the column {name} is taken for the {notice.facts['role']}"
        notice = Finding("plain", Place(file, line), {"cause": cause})
    return str(notice._replace(choices=()))


def _left_out(problem: Problem) -> list[Fields]:
    """Each with the row that it would be."""
    found = []
    if not problem.reading:
        return []
    for entry in problem.reading.left_out:
        part = {"name": entry.text[:200]}
        if entry.type is not None:
            part = _part(problem.items[entry.type], problem.unit)
            part |= {
                "quantity": str(entry.quantity or ""),
                "kind": "bar" if entry.linear else "sheet",
            }
        found.append(
            {"line": entry.line, "text": entry.text[:200], "reason": entry.reason, "part": part}
        )
    return found


def _rules(problem: Problem) -> Fields:
    """Of a file that has stock, and so says how it is cut."""
    unit, is_roll = problem.unit, problem.kind == "spp"
    if is_roll and (problem.strip_axis != "x" or problem.strip_limit):
        raise InputError("this file's strip can only be planned on the command line")
    return {
        "kerf": spelled(problem.kerf, unit),
        "trim": ":".join(spelled(side, unit) for side in problem.trim) * any(problem.trim),
        "rotate": problem.rotate,
        "stages": spelled(problem.stages),
        "exact_stages": problem.exact_stages,
        "first_cut": problem.first_cut,
        "goal": "kp" if problem.kind == "kp" else "bpp",
    }


def _is_sized_to_saw(name: str, data: bytes, options: dict[str, Any]) -> bool:
    with suppress(InputError):
        banded, _ = read_bytes(name, data, **options, bands=("0.001",))
        return not any(item.band for item in banded.items)
    return False


def _label(option: Option) -> str:
    name, _, role = option.value.rpartition("=")
    role = "not used" if role == "-" else role
    return _BUTTONS[option.name].format(name=name, role=role, value=option.value)


def _question(error: InputError) -> Fields:
    finding, choices = error.finding, error.finding.choices if error.finding else ()
    offered = {option.name for choice in choices for option in choice}
    asked = [option for option in _QUESTIONS if option in offered]
    buttons = (c[0] for c in choices if len(c) == 1 and c[0].name in _BUTTONS and c[0].value)
    return {
        "error": str(finding._replace(choices=()) if finding else error),
        "question": _QUESTIONS[asked[0]] if asked else "",
        "asks": asked,
        "choices": [{"label": _label(option), **option._asdict()} for option in buttons],
        "cells": error.cells,
    }


def _content(request: Fields) -> bytes:
    if not isinstance(request.get("data"), str):
        raise InputError("the file did not arrive whole")
    if len(data := bytes_of(request, "data")) > limits.UPLOAD_MB << 20:
        raise InputError(f"the file is larger than the page's limit of {limits.UPLOAD_MB} MB")
    return data


def understood(request: Fields) -> Fields:
    name, data = text_of(request, "name") or "the list", _content(request)
    options = _options(fields_of(request.get("answers", {})))
    try:
        problem, notices = read_bytes(name, data, **options)
    except InputError as error:
        return _question(error)
    if problem.has_plant_rules or problem.kind == "mkp":  # its tables could not hold them
        return _question(InputError(f"{name}: stacks, defects and mkp are not supported here"))
    if len(problem.items) > limits.ROWS:
        raise InputError(f"{name} has more rows than the page's limit of {limits.ROWS}")
    columns = problem.reading.columns if problem.reading else ()
    if unused := [column.heading for column in columns if column.role in _ALLOWANCES]:
        notices.append(Finding("not used", Place(name, columns[0].line), {"headings": unused}))
    stock = () if options["bars"] else problem.stock
    has_tape = any(item.edges and item.count for item in problem.items)
    return {
        "unit": problem.unit,
        "parts": [_part(item, problem.unit) for item in problem.items if item.count],
        "stock": [_stock(row, problem.unit) for row in stock],
        "rules": _rules(problem) if stock else {},
        "raw": has_tape and _is_sized_to_saw(name, data, options),
        "columns": list(map(_column, columns)),
        "leftOut": _left_out(problem),
        "notices": [_in_words(one) for one in notices if one.kind not in _UNSAID],
    }
