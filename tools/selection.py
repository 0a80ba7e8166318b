"""The instances of a benchmark set, as tasks under the options that the set asks for."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from measuring import Known, instances_in

from g2cffi.batch.tasks import Task
from g2cffi.cli import options
from g2cffi.readers import read_job

Chosen = tuple[Task, int | None, int | None]  # with the best known value and bound


def set_parser(description: str) -> argparse.ArgumentParser:
    parser = options.Parser("", description)
    parser.add_argument("path", type=Path, help="a folder of instances, or one file")
    parser.add_argument("--only", default="", metavar="REGEX", help="of the instances' names")
    parser.add_argument("--leftovers", action="store_true",
                        help="seek the largest offcut too, as for a cut list")  # fmt: skip
    options.add_reading_options(parser)
    options.add_search_options(parser)
    return parser


def known_of(row: Known, task: Task) -> tuple[int | None, int | None]:
    """The reference's best value and bound, if it is for the task's rules."""
    problem, kind = task.problem, task.options["kind"]
    if "options" in row or problem.plant.counts_waste:  # the reference states its own rules
        return int(row["best"]) if row.get("best") else None, None
    if problem.kerf or any(problem.trim) or problem.stages:
        return None, None
    if problem.rotate:
        names = "three_stage_rotated_best" * (kind == "bpp"), ""
    elif "kp_best" in row:
        names = f"{kind}_best", f"{kind}_bound"
    elif "best" in row:
        names = "best", "bound"
    else:
        names = "three_stage_best" * (kind == "bpp"), ""
    best, bound = (int(row[name]) if row.get(name) else None for name in names)
    return best, bound


def select(parser: argparse.ArgumentParser, words: Sequence[str]) -> dict[str, Chosen]:
    """By file. The words are a command line for a parser that `set_parser` has begun."""
    arguments = parser.parse_args(words)
    chosen = {}
    for path, row in instances_in(arguments.path).items():
        if re.search(arguments.only, path.stem):
            own = parser.parse_args([*row.get("options", "").split(), *words])
            read_options, search = options.read_options_of(own), options.search_options(own)
            if "sheet" in row:  # a cut list's stock stands in the reference
                rules = {**read_options.rules, "kerf": row["kerf"]}
                read_options = read_options._replace(sheets=(row["sheet"],), rules=rules)
            job = read_job(str(path), read_options)
            wanted = {
                **options.options_for(job, search),
                "kind": search["kind"] or job.problem.kind,
            }
            problem = replace(job.problem, polish=True) if arguments.leftovers else job.problem
            task = Task(str(path), 1, problem, wanted, False)
            if row.get(f"{wanted['kind']}_best") != "":  # the reference leaves this one out
                chosen[task.file] = task, *known_of(row, task)
    return chosen
