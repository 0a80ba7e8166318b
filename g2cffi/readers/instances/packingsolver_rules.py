"""PackingSolver's parameters.csv, with its spellings and its defaults."""

import re
from dataclasses import dataclass, field, replace

from ...errors import InputError, at
from ...exact import Number, decimal
from ...limits import MAX_STAGES
from ...model import DIRECTIONS, Problem
from ...quoting import quoted
from ..source import Source
from .packingsolver_files import Record, table

# Names and values are compared in lower case, without - and _.
_OBJECTIVES = {"knapsack": "knapsack", "kp": "knapsack"}
_OBJECTIVES |= dict.fromkeys(("binpacking", "bpp", "binpackingwithleftovers", "bppl"), "binpacking")
_OBJECTIVES |= dict.fromkeys(("variablesizedbinpacking", "vbpp", "feasibility", "f"), "any bins")
_OBJECTIVES |= {name + axis: f"open {axis}" for name in ("opendimension", "od") for axis in "xy"}
_CUT_TYPES = ("nonexact", "exact", "roadef2018", "homogenous")
_LEAST_WASTE = re.compile(r"minimumwastelength|minwaste")
_LEAST_DISTANCE = re.compile(r"minimumdistance[12]cuts|min[12]cut")
_MOST_DISTANCE = re.compile(r"maximumdistance[12]cuts|max[12]cut")
_MOST_CUTS = re.compile(r"maximumnumber[12]cuts")
# These matter only with defects, or for an objective that is refused.
_IDLE = re.compile(r"cutthroughdefects|cuts(fixed|variable)cost\d+|wastecost")


def _key(text: str) -> str:
    return re.sub(r"[-_ ]", "", text.lower())


def _unsupported(records: list[Record]) -> InputError:
    named = (
        f"{quoted(record.text('name'))} = {quoted(record.text('value'))}" for record in records[:6]
    )
    verb = "parameters {} are" if records[1:] else "parameter {} is"
    return InputError(f"{records[0].place}: the {verb.format(', '.join(named))} not supported")


def _binds(record: Record, problem: Problem) -> bool:
    """Whether a limit could rule out any plan."""
    name, value = _key(record.text("name")), record.number("value")
    if _LEAST_WASTE.fullmatch(name):
        return value > 1
    if _LEAST_DISTANCE.fullmatch(name):
        return value > min(min(item.width, item.height) for item in problem.items)
    if _MOST_DISTANCE.fullmatch(name):
        return 0 <= value < max(max(s.width, s.height) for s in problem.stock)
    return 0 <= value <= sum(item.count for item in problem.items)


@dataclass
class Rules:
    objective: str = ""
    stages: Number | None = 3
    cut_type: str = "nonexact"
    first_cut: str = "vertical"
    kerf: Number = 0
    limits: dict[str, Record] = field(default_factory=dict)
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
            raise _unsupported([record])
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
        elif any(
            p.fullmatch(name) for p in (_LEAST_WASTE, _LEAST_DISTANCE, _MOST_DISTANCE, _MOST_CUTS)
        ):
            self.limits[name] = record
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

    def applied_to(self, problem: Problem) -> Problem:
        stages = self._stages_for(problem)
        obstacles = [record for record in self.limits.values() if _binds(record, problem)]
        if (self.cut_type == "roadef2018" and stages) or (
            self.cut_type == "homogenous" and problem.items[1:]
        ):
            obstacles.append(self.stated["cuttype"])
        if stages and stages > MAX_STAGES:
            place = self.stated["numberofstages"].place
            raise InputError(
                f"{place}: {decimal(stages)} stages are above the limit of {MAX_STAGES}"
            )
        if obstacles:
            raise _unsupported(sorted(obstacles, key=lambda record: record.row.line))
        with at(next((record.source.name for record in self.stated.values()), "")):
            return replace(
                problem,
                kerf=self.kerf,
                stages=stages,  # type: ignore[arg-type]  # Problem refuses a fraction
                exact_stages=stages is not None and self.cut_type != "nonexact",
                first_cut="any" if stages is None else self.first_cut,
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
