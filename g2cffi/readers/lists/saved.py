"""A mapping's file: how a kind of list is read, in JSON that a person can edit.

It has what holds for any list with these headings. What was said of one line or cell comes with
that line's text, and holds only where the text is still the same.
"""

import json
from typing import Any, NamedTuple

from ...errors import InputError, at
from ...grid import MOST_COLUMNS
from ...quoting import quoted
from ..json_values import Fields, load_json
from ..lengths import given_unit
from ..source import Parsed, ReadOptions, load
from .given import SKIPPED, given_in, given_meaning
from .mapping import (
    HEADED,
    IN_ORDER,
    LINES,
    OPENCUTLIST,
    ROLE_WORDS,
    UNHEADED,
    Basis,
    MappedColumn,
    MappedColumns,
    Outline,
)
from .supply import BARS, BY_USER, SHEETS

FORMAT_VERSION = 1
_ROLES = {word: role for role, word in ROLE_WORDS.items()} | {"": "", SKIPPED: ""}
_STYLES = (HEADED, UNHEADED, IN_ORDER, LINES, OPENCUTLIST)
_SIZES = (["length"], ["length", "width"], ["side"] * 2, ["side"] * 3)
_SIZED = ("length", "width", "side", "size")
_SETTINGS = ("encoding", "separator", "unit", "decimal")


class Saved(NamedTuple):
    columns: tuple[MappedColumns, ...]
    copies: tuple[int, ...]  # of each table with sizes, if the user chose; 0 leaves it out
    rows: tuple[tuple[int, str, bool], ...]  # a line, its text, and whether it is a part
    cells: tuple[tuple[int, int, str, str], ...]  # as Grid.mended has them


def _without_empty(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value or name in ("heading", "role")}


def _column_fields(column: MappedColumn) -> dict[str, Any]:
    role = SKIPPED if column.said == SKIPPED else ROLE_WORDS.get(column.role, "")
    fields = {"heading": column.heading, "role": role, "unit": column.unit}
    fields["as"] = column.said if column.said != role else ""
    flags = {
        "given": bool(column.said) and role != SKIPPED,
        "type": column.is_type and role != "type",
    }
    return _without_empty(fields | flags | {"why": column.basis.why})


def _table_fields(mapped: MappedColumns) -> dict[str, Any]:
    columns = [] if mapped.style == LINES else list(map(_column_fields, mapped.columns))
    style = mapped.style if mapped.style != HEADED else ""
    return _without_empty({"found by": style, "raw": mapped.is_raw}) | {"columns": columns}


def _row_fields(outline: Outline, read_options: ReadOptions, job: Parsed) -> list[dict[str, Any]]:
    given = given_in(read_options)
    odd = {guess.place.line for guess in job.problem.guesses if guess.kind == "odd row"}
    saved = read_options.saved.rows if read_options.saved else ()
    told = dict.fromkeys([*given.skipped_lines, *odd], False) | dict.fromkeys(
        given.taken_lines, True
    )
    rows = [(r.line, r.text, told[r.line]) for r in outline.grid.rows if r.line in told]
    return [{"line": line, "text": text, "part": part} for line, text, part in (*saved, *rows)]


def _cut_from(outline: Outline) -> dict[str, str]:
    """What a sure rule decides, it will decide for the next list too."""
    assert outline.mapping
    forms: dict[str, set[str]] = {}
    for name, form, _ in outline.mapping.cut_from:
        forms.setdefault(name, set()).add(form)
    return {
        name: form
        for name, form, basis in outline.mapping.cut_from
        if (basis.why == BY_USER or not basis.is_sure) and forms[name] in ({SHEETS}, {BARS})
    }


def as_text(job: Parsed, read_options: ReadOptions) -> str:
    """Saving a mapping accepts its guesses."""
    if not job.outline:
        raise InputError("--save-mapping is only for cut lists")
    if read_options.mapping is not None:
        read_options = with_saved(read_options)
    grid, mapping = outline = job.outline
    sized = sorted((table for table in mapping.tables if table.number), key=lambda t: t.number)
    copies = [0 if table.reason else table.copies for table in sized]
    is_chosen = read_options.tables or (read_options.saved and read_options.saved.copies)
    kinds = [guess.kind for guess in job.problem.guesses]
    kinds += [accepted.partition(":")[0] for accepted in read_options.accepted]
    is_unicode = grid.encoding.startswith(("utf", "ascii"))
    fields = {name: getattr(read_options, name) for name in _SETTINGS} | {
        "encoding": "" if is_unicode else grid.encoding,
        "worksheets": grid.chosen if read_options.worksheets or read_options.instance else (),
        "tables": [
            _table_fields(mapping.columns[n]) for n in dict.fromkeys(t.columns for t in sized)
        ],
        "copies": copies if is_chosen else [],
        "materials": read_options.materials,
        "cut from": _cut_from(outline),
        "accept": sorted(set(kinds) - {"odd row"}),
        "rows": _row_fields(outline, read_options, job),
        "cells": [
            dict(zip(("line", "column", "was", "text"), m, strict=True)) for m in grid.mended
        ],
    }
    number = next((role for name, role in given_in(read_options).named if name == "number"), "")
    if number and any(columns.style == LINES for columns in mapping.columns):
        fields["loose number"] = number
    return json.dumps({"g2mapping": FORMAT_VERSION} | _without_empty(fields), indent=1) + "\n"


def _flag(fields: Fields, name: str) -> bool:
    return bool(fields.get(name, bool, "true or false", False))


def _text(fields: Fields, name: str) -> str:
    return str(fields.get(name, str, "text", "")).encode(errors="replace").decode()


def _texts(fields: Fields, name: str) -> tuple[str, ...]:
    return tuple(map(str, fields.get(name, list, "a list", [])))


def _column(fields: Fields) -> MappedColumn:
    word = _text(fields, "role")
    if word not in _ROLES:
        known = ", ".join(ROLE_WORDS.values())
        raise InputError(f"{fields.place}: the role {quoted(word)} is none of {known}")
    is_given = word == SKIPPED or _flag(fields, "given")
    said = _text(fields, "as")
    if word and given_meaning(said).role != given_meaning(word).role and _ROLES[word] not in _SIZED:
        said = ""  # the role has been edited
    with at(fields.place):
        unit = given_unit(_text(fields, "unit"))
    is_type = _flag(fields, "type")
    said = said or (word if is_given else "")
    return MappedColumn(
        _text(fields, "heading"), _ROLES[word], unit, said, is_type, Basis(_text(fields, "why"))
    )


def _table(fields: Fields) -> MappedColumns:
    columns = tuple(map(_column, fields.objects("columns")))
    style = fields.word("found by", _STYLES, HEADED)
    if len(columns) > MOST_COLUMNS:
        raise InputError(f"{fields.place}: more columns than the limit of {MOST_COLUMNS}")
    sizes = sorted(column.role for column in columns if column.role in _SIZED)
    if style != LINES and sizes not in _SIZES and set(sizes) != {"size"}:
        cause = "its sizes must be a length, a length and a width, two or three sides, or a size"
        raise InputError(f"{fields.place}: {cause}")
    return MappedColumns(0, columns, style, _flag(fields, "raw"))


def _mend(fields: Fields) -> tuple[int, int, str, str]:
    if not 0 < (column := fields.whole("column")) <= MOST_COLUMNS:
        raise InputError(f'{fields.place}: "column" must be from 1 to {MOST_COLUMNS}')
    return fields.whole("line"), column, _text(fields, "was"), _text(fields, "text")


def _saved(root: Fields) -> Saved:
    copies = root.get("copies", list, "a list", [])
    if not all(type(number) is int and 0 <= number < 10**6 for number in copies):
        raise InputError(f'{root.place}: "copies" must be whole numbers')
    if not (tables := tuple(map(_table, root.objects("tables")))):
        raise InputError(f'{root.place}: "tables" is empty')
    rows = (
        (row.whole("line"), _text(row, "text"), _flag(row, "part"))
        for row in root.objects("rows", [])
    )
    return Saved(tables, tuple(copies), tuple(rows), tuple(map(_mend, root.objects("cells", []))))


def _columns_option(root: Fields, saved: Saved) -> str | None:
    """A table that was found by the order of its columns is found so again."""
    for table in (table for table in saved.columns if table.style == IN_ORDER):
        return ",".join(
            column.said or ROLE_WORDS.get(column.role, SKIPPED) for column in table.columns
        )
    return f"number={role}" if (role := _text(root, "loose number")) else None


def with_saved(read_options: ReadOptions) -> ReadOptions:
    """With all that the file of `mapping` says. Options that are given win."""
    assert read_options.mapping is not None
    if read_options.columns:
        raise InputError("--mapping says what the columns are, so it cannot go with --columns")
    root = load_json(load(read_options.mapping, ReadOptions(loaded=read_options.loaded)))
    if "g2mapping" not in root.values:
        raise InputError(f"{root.place}: this is not a mapping; show --save-mapping writes one")
    if (version := root.whole("g2mapping")) != FORMAT_VERSION:
        cause = "newer than this version of g2cffi" if version > FORMAT_VERSION else "not known"
        raise InputError(f"{root.place}: its format, {version}, is {cause}")
    saved, forms = _saved(root), root.get("cut from", dict, "an object", {})
    settings: dict[str, Any] = {
        n: getattr(read_options, n) or _text(root, n) or None for n in _SETTINGS
    }
    has_own_sheet = read_options.worksheets or read_options.instance
    return read_options._replace(
        **settings,
        saved=saved,
        columns=_columns_option(root, saved),
        worksheets=read_options.worksheets if has_own_sheet else _texts(root, "worksheets"),
        materials=read_options.materials or _texts(root, "materials"),
        cut_from=(*(f"{name}={form}" for name, form in forms.items()), *read_options.cut_from),
        accepted=(*_texts(root, "accept"), *read_options.accepted),
    )
