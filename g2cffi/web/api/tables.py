"""Tables of text as the files and options of a command line, which the reply repeats."""

import csv
import io
import re
from typing import Any, NamedTuple

from ... import Finding, InputError, Problem
from ...model.rules import RULES
from .. import limits
from ..fields import Fields, Refusal, fields_of, rows_of, text_of
from .reading import PARTS, STOCK, read_bytes

# The length comes first: a row that opens with a name might be taken for a total or a comment.
_SHARED = {"length": "Length", "width": "Width", "quantity": "Quantity", "kind": "Type"}
_SHARED |= {"material": "Material", "thickness": "Thickness"}
_OF_PARTS = _SHARED | {"name": "Name", "grain": "Grain", "match": "Grain match", "value": "Value"}
_OF_PARTS |= {side: f"Edge {side.upper()}" for side in ("l1", "l2", "w1", "w2")}
_OF_STOCK = _SHARED | {"cost": "Cost"}
_TEXTS = ("name", "material", "match", "l1", "l2", "w1", "w2")
_RULES = ("unit", "decimal", "kerf", "trim", "band", "min_offcut")
_ADVICE = {"decimal": 'set "Decimal mark" under More rules', "unit": "choose a unit"}
_PLAIN_WORD = re.compile(r"[\w.:/=-]+", re.A)


class Table(NamedTuple):
    name: str
    headings: dict[str, str]
    rows: dict[int, dict[str, str]]  # by their place in the page's table

    def content(self, for_spreadsheets: bool = False) -> bytes:
        """A spreadsheet would run a name that starts as a formula does."""
        keys = [
            k
            for k in self.headings
            if k in list(_SHARED)[:5] or any(r[k] for r in self.rows.values())
        ]
        out = io.StringIO()
        writer = csv.writer(out, quoting=csv.QUOTE_ALL)
        writer.writerow(self.headings[key] for key in keys)
        for row in self.rows.values():
            risky = [
                k
                for k in _TEXTS
                if for_spreadsheets and row.get(k, "").startswith(tuple("=+-@＝＋－＠"))
            ]
            writer.writerow(f"'{row[key]}" if key in risky else row[key] for key in keys)
        return out.getvalue().encode("utf-8-sig")

    def refusal(self, line: int, cause: str) -> Refusal:
        if not 0 <= line - 2 < len(self.rows):
            return Refusal(f"{self.name.title()}: {cause}")
        row = list(self.rows)[line - 2]
        return Refusal(f"{self.name.title()}, row {row + 1}: {cause}", self.name, row)


class Request(NamedTuple):
    problem: Problem
    notices: list[str]
    parts: Table
    stock: Table
    options: dict[str, Any]  # of the command line
    seconds: float

    @property
    def command(self) -> str:
        """Quoted so that the shells of Windows take it too."""
        words = ["g2cffi", PARTS]
        if self.stock.rows:
            words += ["--stock", STOCK]
        for name, value in self.options.items():
            words.append("--problem" if name == "kind" else f"--{name.replace('_', '-')}")
            words += [] if value is True else [str(value).replace('"', "in").replace("'", "ft")]
        words += ["--time-limit", f"{self.seconds:g}", "-o", "plan.pdf"]
        return " ".join(word if _PLAIN_WORD.fullmatch(word) else f'"{word}"' for word in words)


def _table(request: Fields, name: str, headings: dict[str, str]) -> Table:
    if len(rows := rows_of(request, name)) > limits.ROWS:
        raise InputError(f"there are more rows than the page's limit of {limits.ROWS}")
    table = Table(name, headings, {})
    for number, fields in enumerate(rows):
        row = {key: text_of(fields, key) for key in headings}
        if fields.get("use") is False or not any(row[k] for k in row if k not in ("kind", "grain")):
            continue
        is_bar = row["kind"] == "bar"
        table.rows[number] = row | {"kind": "Linear" if is_bar else "Sheet Goods"}
        if missing := [side for side in ("length", "width")[: 2 - is_bar] if not row[side]]:
            raise table.refusal(len(table.rows) + 1, f"the {missing[0]} is missing")
        if name == "parts" and not row["quantity"]:
            table.rows[number]["quantity"] = "1"
    return table


def _options(rules: Fields) -> dict[str, Any]:
    options: dict[str, Any] = {name: text_of(rules, name) for name in _RULES}
    if (stages := text_of(rules, "stages")) and not re.fullmatch("[0-9]{1,3}", stages):
        raise InputError("the most stages must be a whole number")
    is_roll, first_cut = rules.get("supply") == "roll", text_of(rules, "first_cut")
    if is_roll and not text_of(rules, "roll"):
        raise InputError("give the roll's width")
    options |= {"rotate": bool(rules.get("rotate")), "stages": stages and int(stages)}
    options |= {
        "exact_stages": bool(rules.get("exact_stages")),
        "first_cut": first_cut * (first_cut != "any"),
    }
    options |= (
        {"roll": text_of(rules, "roll")}
        if is_roll
        else {"kind": "kp" if rules.get("goal") == "kp" else ""}
    )
    return {name: value for name, value in options.items() if value != "" and value is not False}


def _for_reading(options: dict[str, Any]) -> dict[str, Any]:
    rules = {name: value for name, value in options.items() if name in RULES}
    others = {name: value for name, value in options.items() if name not in (*RULES, "band")}
    return others | {"rules": rules, "bands": (options["band"],) if "band" in options else ()}


def _seconds(rules: Fields) -> float:
    text = text_of(rules, "seconds").replace(",", ".") or "10"
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or float(text) > limits.SECONDS:
        raise InputError(f"the time must be a number of seconds up to {limits.SECONDS}")
    return float(text)


def _check_stock(parts: Table, stock: Table, is_roll: bool) -> None:
    if not parts.rows:
        raise InputError("there are no parts yet: drop a file, or type some into the table")
    on_hand = {row["kind"] for row in stock.rows.values()} or {"Sheet Goods" if is_roll else ""}
    for line, row in enumerate(parts.rows.values(), 2):
        if row["kind"] not in on_hand:
            form = "bars" if row["kind"] == "Linear" else "sheets"
            raise parts.refusal(line, f"it is cut from {form}, and the stock has none")


def _in_pages_words(finding: Finding, parts: Table, stock: Table) -> Refusal:
    file, line, _, heading = finding.place
    table = {PARTS: parts, STOCK: stock}.get(file)
    if "line" in finding.facts:  # of another row
        finding = finding._replace(facts={**finding.facts, "line": finding.facts["line"] - 1})
    advice = [_ADVICE[choice[0].name] for choice in finding.choices if choice[0].name in _ADVICE]
    cause = "; ".join([_without_dashes(finding.text), *advice[:1]])
    cause = f'column "{heading}": {cause}' if heading else cause
    return table.refusal(line, cause) if table and line else Refusal(cause)


def _without_dashes(text: str) -> str:
    """The page has a field for each option that a message names."""
    return re.sub(r"(?<![\w\"-])--([a-z]+)", r"\1", text)


def request_of(request: Fields) -> Request:
    rules = fields_of(request.get("rules", {}))
    options, seconds = _options(rules), _seconds(rules)
    parts = _table(request, "parts", _OF_PARTS)
    stock = _table({} if "roll" in options else request, "stock", _OF_STOCK)
    _check_stock(parts, stock, "roll" in options)
    try:
        problem, notices = read_bytes(
            PARTS, parts.content(), stock.content() if stock.rows else None, **_for_reading(options)
        )
    except InputError as error:
        if error.finding:
            raise _in_pages_words(error.finding, parts, stock) from None
        raise Refusal(_without_dashes(str(error))) from None
    assert problem.reading
    for entry in problem.reading.left_out:
        if entry.quantity != 0:
            raise parts.refusal(entry.line, f"it cannot be cut: {entry.reason}")
    for notice in notices:
        if notice.place.file == STOCK and notice.kind == "left out":
            raise _in_pages_words(notice, parts, stock)
    if sum(item.count for item in problem.items) > limits.PARTS:
        raise InputError(f"there are more parts than the page's limit of {limits.PARTS}")
    said = [str(_in_pages_words(notice, parts, stock)) for notice in notices]
    return Request(problem, said, parts, stock, options, seconds)
