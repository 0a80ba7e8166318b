"""PackingSolver's parameters.csv, with its spellings and its defaults."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ...errors import InputError, at
from ...exact import Number, decimal
from ...limits import MAX_STAGES
from ...model import DIRECTIONS, Problem
from ...model.plant import Plant
from ...quoting import quoted
from ..source import Source
from .packingsolver_files import Record, table

# Names and values are compared in lower case, without - and _.
_OBJECTIVES = {"knapsack": "knapsack", "kp": "knapsack"}
_OBJECTIVES |= dict.fromkeys(("binpacking", "bpp", "binpackingwithleftovers", "bppl"), "binpacking")
_OBJECTIVES |= dict.fromkeys(("variablesizedbinpacking", "vbpp", "feasibility", "f"), "any bins")
_OBJECTIVES |= {name + axis: f"open {axis}" for name in ("opendimension", "od") for axis in "xy"}
_CUT_TYPES = ("nonexact", "exact", "roadef2018", "homogenous")
# Our rule for each limit, and which end of it.
_LIMITS: dict[str, tuple[str, int | None]] = dict.fromkeys(
    ("minimumwastelength", "minwaste"), ("min_waste", None)
)
for _number, _stage in enumerate(("first", "second"), 1):
    for _end, _word in enumerate(("min", "max")):
        _names = f"{_word}imumdistance{_number}cuts", f"{_word}{_number}cut"
        _LIMITS |= dict.fromkeys(_names, (f"{_stage}_strips", _end))
    _LIMITS[f"maximumnumber{_number}cuts"] = f"max_{_stage}_cuts", None
# These matter only for an objective that is refused.
_IDLE = re.compile(r"cuts(fixed|variable)cost\d+|wastecost")


def _key(text: str) -> str:
    return re.sub(r"[-_ ]", "", text.lower())


def _unsupported(record: Record, when: str = "") -> InputError:
    named = f"{quoted(record.text('name'))} = {quoted(record.text('value'))}"
    return InputError(f"{record.place}: the parameter {named} is not supported{when}")


def _binds(rule: str, end: int | None, value: Number, problem: Problem) -> bool:
    """Whether a limit could rule out any plan."""
    if rule == "min_waste":
        return value > 1
    if end == 0:
        return value > min(min(item.width, item.height) for item in problem.items)
    if end == 1:
        return 0 <= value < max(max(s.width, s.height) for s in problem.stock)
    return 0 <= value <= sum(item.count for item in problem.items)


def _homogenous_rule(problem: Problem) -> dict[str, Any]:
    """PackingSolver first joins the rows that are equal, so those may share a strip."""
    items = problem.items
    kinds = {(frozenset(i.cut_size), i.rotate or i.cut_size, i.profit, i.stack) for i in items}
    sizes = {size for size, *_ in kinds}
    if len(sizes) == len(kinds) < len(items):
        return {"one_size_per_strip": True}
    return {"one_row_per_strip": len(items) > 1}


@dataclass
class Rules:
    objective: str = ""
    stages: Number | None = 3
    cut_type: str = "nonexact"
    first_cut: str = "vertical"
    kerf: Number = 0
    cuts_through_defects: bool = False
    limits: dict[tuple[str, int | None], Record] = field(default_factory=dict)
    stated: dict[str, Record] = field(default_factory=dict)

    def take(self, record: Record) -> bool:
        """Tells whether the parameter is known. Later rows override earlier ones."""
        name, value = _key(record.text("name")), _key(record.text("value"))
        self.stated[name] = record
        choices = {
            "objective": _OBJECTIVES,
            "cuttype": _CUT_TYPES,
            "firststageorientation": DIRECTIONS,
        }
        if name in choices and value not in choices[name]:
            raise _unsupported(record)
        if name == "objective":
            self.objective = _OBJECTIVES[value]
        elif name == "cuttype":
            self.cut_type = value
        elif name == "firststageorientation":
            self.first_cut = value
        elif name == "numberofstages" and value in ("u", "unlimited"):
            self.stages, self.cut_type, self.first_cut = None, "exact", "any"
        elif name == "numberofstages":
            self.stages = record.number("value")
        elif name == "cutthickness":
            self.kerf = record.number("value")
        elif name == "cutthroughdefects":
            self.cuts_through_defects = record.flag("value")
        elif name in _LIMITS:
            self.limits[_LIMITS[name]] = record
        else:
            return bool(_IDLE.fullmatch(name))
        return True

    def _stages_for(self, problem: Problem) -> Number | None:
        """None if no sheet could need so many."""
        unlimited = max(stock.width + stock.height for stock in problem.stock)
        if self.stages is None or self.stages >= unlimited:
            return None
        pieces = sum(item.count for item in problem.items)
        return None if self.stages > max(MAX_STAGES, pieces + 1) else self.stages

    def _plant(self, problem: Problem, stages: Number | None) -> Plant:
        has_defects = any(stock.defects for stock in problem.stock)
        plant = Plant(
            no_cuts_through_defects=has_defects and not self.cuts_through_defects,
            last_cut_parts_two=self.cut_type == "roadef2018" and stages is not None,
        )
        if self.cut_type == "homogenous":
            plant = replace(plant, **_homogenous_rule(problem))
        for (rule, end), record in self.limits.items():
            if not _binds(rule, end, value := record.number("value"), problem):
                continue
            if "second" in rule and stages in (1, 2):
                raise _unsupported(record, f" with {stages} stages, as PackingSolver refuses it")
            change: dict[str, Any] = {rule: value}
            if end is not None:
                least, most = getattr(plant, rule)
                change[rule] = (least, value) if end else (value, most)
            with at(record.place):
                plant = replace(plant, **change)
        return plant

    def applied_to(self, problem: Problem) -> Problem:
        stages = self._stages_for(problem)
        if stages and stages > MAX_STAGES:
            place = self.stated["numberofstages"].place
            raise InputError(
                f"{place}: {decimal(stages)} stages are above the limit of {MAX_STAGES}"
            )
        plant = self._plant(problem, stages)
        is_exact = stages is not None and self.cut_type in ("exact", "homogenous")
        first_cut = "any" if stages is None and not plant.binds else self.first_cut
        if stages is None and (plant.binds or problem.has_plant_rules):
            stages = MAX_STAGES
        with at(next((record.source.name for record in self.stated.values()), "")):
            return replace(
                problem,
                kerf=self.kerf,
                stages=stages,  # type: ignore[arg-type]  # Problem refuses a fraction
                exact_stages=is_exact,
                first_cut=first_cut,
                plant=plant,
            )


def read_rules(source: Source) -> Rules:
    if not (found := table(source, {"name", "value"})):
        raise source.error(1, "expected the headings NAME and VALUE")
    rules = Rules()
    for record in found[1]:
        if not rules.take(record):
            name = quoted(record.text("name"))
            source.notify(
                f"{name} is no parameter of PackingSolver's, so not used", record.row.line
            )
    return rules
