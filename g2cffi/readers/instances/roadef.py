"""A batch of the ROADEF/EURO 2018 challenge, with the defects and the parameters beside it."""

import os
from collections import defaultdict
from typing import Any

from ...errors import at
from ...limits import MAX_STOCK_ROWS
from ...model import Item, Problem, Stock
from ...model.plant import Defect, Plant, defects_on
from ...quoting import printable, quoted
from ..source import Parsed, Source, load
from .packingsolver_files import Record, name_of, table

_ITEM_COLUMNS = {"item_id", "length_item", "width_item", "stack", "sequence"}
_DEFECT_COLUMNS = ("x", "y", "width", "height")
_USUAL = {"nplates": 100, "widthplates": 6000, "heightplates": 3210}
_USUAL |= {"min1cut": 100, "max1cut": 3500, "min2cut": 100, "minwaste": 20}


def _records(source: Source, needed: set[str]) -> list[Record]:
    if not (found := table(source, needed)):
        raise source.error(1, f"expected the headings {', '.join(sorted(needed)).upper()}")
    for record in (record for record in found[1] if any(record.row.cells[len(found[0].cells) :])):
        raise source.error(record.row.line, "more cells than headings")
    # The challenge has whole millimetres, so a point may well part thousands.
    return [record._replace(usual_mark=None) for record in found[1]]


def _beside(batch: Source, name: str, absence: str) -> Source | None:
    """A file that came without a path has nothing beside it."""
    path = os.path.join(os.path.dirname(batch.path), name)
    if batch.path and os.path.isfile(path):
        return load(path, batch.read_options._replace(columns=None))
    batch.notify(f"there is no {printable(name)} beside it, so {absence}")
    return None


def _limits(source: Source | None) -> dict[str, Any]:
    limits: dict[str, Any] = dict(_USUAL)
    if source:
        for record in _records(source, {"name", "value"}):
            if (name := name_of(record.text("name"))) not in _USUAL:
                raise record.error(
                    "name", f"{quoted(record.text('name'))} is not one of the challenge's"
                )
            limits[name] = record.number("value")
            if name == "nplates" and limits[name] not in range(1, MAX_STOCK_ROWS + 1):
                raise record.error("value", f"there must be from 1 to {MAX_STOCK_ROWS} plates")
    return limits


def _plates(limits: dict[str, Any], source: Source | None) -> list[Stock]:
    size = limits["widthplates"], limits["heightplates"]
    defects: defaultdict[object, list[Defect]] = defaultdict(list)
    if source:
        for record in _records(source, {"plate_id", *_DEFECT_COLUMNS}):
            if (plate := record.number("plate_id")) < 0 or plate.denominator != 1:
                raise record.error("plate_id", "it is no plate's number")
            values = list(map(record.number, _DEFECT_COLUMNS))
            with at(record.place):
                defects[plate] += defects_on(*size, [values])
    return [Stock(*size, 1, defects=defects[plate]) for plate in range(limits["nplates"])]


def _in_sequence(records: list[Record]) -> list[Record]:
    """Each stack keeps its rows, and fills them in the order of its SEQUENCE."""
    stacks, seen = defaultdict(list), set()
    for record in records:
        place = record.number("stack"), record.number("sequence")
        for name, key in (("item_id", record.number("item_id")), ("sequence", place)):
            if key in seen:
                raise record.error(name, "an earlier row has the same")
            seen.add(key)
        stacks[place[0]].append(record)
    for rows in stacks.values():
        rows.sort(key=lambda record: -record.number("sequence"))
    return [stacks[record.number("stack")].pop() for record in records]


def _item(record: Record) -> Item:
    size = record.number("length_item"), record.number("width_item")
    name, stack = (str(record.number(column)) for column in ("item_id", "stack"))
    with at(record.place):
        return Item(*size, name=name, stack=stack)


def parse(source: Source) -> Parsed:
    items = list(map(_item, _in_sequence(_records(source, _ITEM_COLUMNS))))
    if not items:
        raise source.error(1, "no rows follow the headings")
    source.notify("read as a batch of the ROADEF 2018 challenge")
    stem = os.path.basename(source.path or source.name).removesuffix(".csv").removesuffix("batch")
    parameters = _beside(source, "global_param.csv", "the challenge's own limits hold")
    defects = _beside(source, f"{stem}defects.csv", "the plates have no defects")
    limits, kind = _limits(parameters), source.read_options.kind or "bpp"
    with at(parameters.name if parameters else source.name):
        plant = Plant(
            no_cuts_through_defects=True,
            min_waste=limits["minwaste"],
            first_strips=(limits["min1cut"], limits["max1cut"]),
            second_strips=(limits["min2cut"], None),
            last_cut_parts_two=not source.read_options.rules.get("exact_stages"),
            stock_in_order=kind == "bpp",
            counts_waste=kind == "bpp",
        )
        Stock(limits["widthplates"], limits["heightplates"])
    plates = _plates(limits, defects)[: 1 if kind == "kp" else None]
    problem = Problem(
        items,
        plates,
        kind=kind,
        rotate=True,
        stages=3,
        first_cut="vertical",
        unit="mm",
        plant=plant,
    )
    others = tuple(other.path for other in (parameters, defects) if other)
    return Parsed(problem, True, paths=others, states_stages=True)
