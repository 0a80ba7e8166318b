"""PackingSolver's files: items.csv, bins.csv and parameters.csv."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import InputError, at
from ...exact import Number, exact, quoted
from ...model import Problem
from ..lists.cells import Cells
from ..lists.cutlist import read_items, read_stock
from ..lists.tables import SEPARATORS, delimited_rows, read_tables
from ..source import Job, Source, Wishes, load

_TRIMS = ("left_trim", "right_trim", "bottom_trim", "top_trim")
# Parameter -> the problem's field, and the values that are supported.
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "objective": (
        "kind",
        {
            "knapsack": "kp",
            "bin-packing": "bpp",
            "bin-packing-with-leftovers": "bpp",
            "variable-sized-bin-packing": "bpp",
        },
    ),
    "cut_type": ("exact_stages", {"non-exact": False, "exact": True}),
    "first_stage_orientation": ("first_cut", {w: w for w in ("vertical", "horizontal", "any")}),
}
_NUMBERS = {"cut_thickness": "kerf", "number_of_stages": "stages"}
_NO_CONSTRAINT = ("0", "-1", "false", "")


def _name(text: str) -> str:
    return "_".join(text.replace("-", " ").lower().split())


def _cells(source: Source) -> tuple[Cells, dict[str, int]]:
    """The table, and where its trim columns are. A soft trim is taken as hard, which is safe."""
    table = read_tables(source)[0]
    names = list(map(_name, table.top.cells)) if table.top else []
    unknown = [h for h in table.header.unknown if _name(h).removesuffix("_type") not in _TRIMS]
    cells = Cells(source, table._replace(header=table.header._replace(unknown=unknown)))
    return cells, {name: names.index(name) for name in _TRIMS if name in names}


def _trim(cells: Cells, columns: dict[str, int]) -> tuple[Number, ...]:
    trims = set()
    for row in cells.rows:
        with at(f"{cells.source.name}:{row.line}"):
            texts = [(row.cell(columns[name]) if name in columns else "", name) for name in _TRIMS]
            trims.add(tuple(exact(text or 0, name) for text, name in texts))
            if len(trims) > 1:
                raise InputError("trims that differ between bins are not supported")
    return trims.pop()


def _parameters(source: Source) -> Iterator[tuple[int, str, str]]:
    """The line, the name and the value of each."""
    for separator in SEPARATORS:
        rows = delimited_rows(source, separator)
        for top in rows:
            if {"name", "value"} <= set(headings := list(map(_name, top.cells))):
                name, value = headings.index("name"), headings.index("value")
                return ((r.line, _name(r.cell(name)), r.cell(value).lower()) for r in rows)
    raise source.error(1, "expected the headings NAME and VALUE")


def _rules(source: Source) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    for line, name, value in _parameters(source):
        with at(f"{source.name}:{line}"):
            if name in _NUMBERS:
                rules[_NUMBERS[name]] = exact(value, name)
            elif name in _CHOICES and value in _CHOICES[name][1]:
                rules[_CHOICES[name][0]] = _CHOICES[name][1][value]
            elif name != "name" and value not in _NO_CONSTRAINT:
                raise InputError(f"the parameter {quoted(name)} = {quoted(value)} is not supported")
    return rules


def read_files(prefix: str, wishes: Wishes) -> Job:
    paths = {name: f"{prefix}{name}.csv" for name in ("items", "bins", "parameters", "defects")}
    sources = {
        name: load(path, wishes._replace(columns=None))
        for name, path in paths.items()
        if name in ("items", "bins") or Path(path).exists()
    }
    if "defects" in sources and len(list(delimited_rows(sources["defects"], ","))) > 1:
        raise InputError(f"{sources['defects'].name}: defects are not supported")
    sources["items"].choose_instance(1, "")
    sources["items"].notify("read as PackingSolver's files")
    # There an item may rotate unless it is ORIENTED.
    parts = _cells(sources["items"])[0]
    items = [replace(i, rotate=i.rotate is not False) for i in read_items(parts)]
    bins, trim_columns = _cells(sources["bins"])
    stock, trim = read_stock(bins, usual_count=1), _trim(bins, trim_columns)
    rules = {"kind": "bpp", **(_rules(sources["parameters"]) if "parameters" in sources else {})}
    with at(sources.get("parameters", sources["bins"]).name):
        problem = Problem(items, stock, trim=trim, unit=parts.unit, **rules)
    notices = tuple(notice for source in sources.values() for notice in source.notices)
    return Job(problem, True, notices=notices, paths=tuple(paths[name] for name in sources))
