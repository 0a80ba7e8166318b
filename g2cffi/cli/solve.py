"""g2cffi FILE: solves one file."""

import argparse
import sys
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..engine.native import VERSION
from ..engine.solving import solve
from ..errors import InputError, at
from ..model import PROFIT_KINDS
from ..model.solution import Solution
from ..readers import Parsed
from ..writers import Render
from ..writers.capacity import LISTING
from ..writers.files import check_writable
from ..writers.wording import counted, unplaced_lines
from . import answers, console, options, outputs

if TYPE_CHECKING:
    from ..model.job import Job

_OTHER_COMMANDS = """Other commands: g2cffi serve opens a page in the browser, g2cffi show FILE
tells how a file is understood, g2cffi check FILE PLAN.json verifies a plan, g2cffi batch FILES...
solves many files, g2cffi job FILE follows a job through the saw, g2cffi shop FILE keeps a shop's
stock, g2cffi schema job prints a JSON Schema, and g2cffi locate finds the C library. Each has its
own --help."""


def make_parser() -> options.Parser:
    parser = options.Parser("", "Plans guillotine cuts, and proves them optimal.", _OTHER_COMMANDS)
    parser.add_argument("files", nargs="+", metavar="file", help="an instance file, a cut list, a "
        ".ptx or a .g2job; - for standard input. Several are orders of one job")  # fmt: skip
    parser.add_argument("--version", action="version", version=f"g2cffi {VERSION}")
    options.add_reading_options(parser)
    options.add_search_options(parser)
    parser.add_argument("--again", action="store_true", help="plan a stored job afresh")
    add = parser.add_argument_group("a choice of plans").add_argument
    add("--choices", type=options.at_least(1), metavar="N",
        help="list up to N plans, from the least stock to the least saw time")  # fmt: skip
    add("--choose", type=options.at_least(1), metavar="K", help="take the K-th of them")
    add = outputs.add_options(parser)
    add("--certificate", metavar="FILE", help="also write a proof of the bound, for g2cffi check")
    return parser


def _replaces_itself(arguments: argparse.Namespace, job: Parsed) -> bool:
    """A job may replace its own file, but nothing else may."""
    return bool(job.stored) and job.paths[0] in arguments.output and _is_job_file(job.paths[0])


def _plan_outputs(arguments: argparse.Namespace, job: Parsed) -> dict[str, Render]:
    others = []
    if arguments.certificate is not None:
        from ..engine.certifying import check_certifiable

        check_certifiable(job.problem, job.problem.kind)
        check_writable(arguments.certificate)
        others.append(arguments.certificate)
    inputs = job.paths[1:] if _replaces_itself(arguments, job) else job.paths
    return outputs.prepared(arguments, job.problem, inputs, others)


def _is_job_file(path: str) -> bool:
    return path.lower().endswith(".g2job")


def _introduce(job: Parsed, form: str) -> None:
    """A report that goes to a file gets the first line too."""
    if job.is_cut_list:
        from ..writers.reading import headline
        from ..writers.terminal import wrapped

        console.tell(line := headline(job.problem))
        if form == "text" and not sys.stdout.isatty():
            print(*wrapped(line, console.width()), "", sep="\n")
    for notice in job.notices:
        console.tell(notice)


def _price(solution: Solution, job: "Job | None") -> str:
    if not job:
        return ""
    from ..writers.quote_files import as_given
    from ..writers.quotes import current, total_in_words

    found = current(solution, job)
    return ". ".join(filter(None, [total_in_words(found.whole), as_given(found, job)]))


def _is_priced(job: Parsed) -> bool:
    problem = job.problem
    has_costs = any(stock.price for stock in problem.stock) and not problem.plant.stock_in_order
    return bool(job.prices or has_costs)


def report(solution: Solution, form: str, is_cut_list: bool, priced: "Job | None") -> None:
    if form == "json":
        from ..writers import json_plan

        LISTING.check_plan(solution, "JSON")
        sys.stdout.write(json_plan.text(solution))
    elif is_cut_list:
        from ..writers import summary

        lines = summary.lines(solution, console.width(), _price(solution, priced))
        sys.stdout.writelines(f"{line}\n" for line in lines)
    else:
        from ..writers import text

        sys.stdout.writelines(f"{line}\n" for line in text.lines(solution))
    if form == "json" or (solution.kind in PROFIT_KINDS and not is_cut_list):
        for line in unplaced_lines(solution):
            console.tell(line)
    if solution.depth and (form == "json" or not is_cut_list):
        from ..writers.totals import depth_note

        console.tell(depth_note(solution))
    if solution.stopped_by == "memory":
        console.tell("the proof was given up for lack of memory; see --memory-limit")


def _continued(arguments: argparse.Namespace, job: Parsed, search: dict[str, Any]) -> "Job | None":
    """A stored job with its plan, or with the next revision of it. None if it is planned afresh."""
    stored, is_afresh = job.stored, bool(arguments.again or arguments.choices)
    if not (stored and stored.plan) or (is_afresh and not stored.is_under_way):
        return None
    if stored.problem == job.problem and not (is_afresh or arguments.shop):
        return job.job
    if arguments.choices:
        raise InputError("a job that is under way has no --choices")
    from ..life import continued
    from ..shop import Shop
    from ..writers.revisions import news

    shop = None if arguments.shop is None else Shop(arguments.shop)
    found = continued(stored, job.job, shop, is_afresh, search)
    if not found:
        console.tell(
            "the options change the job, so it is planned afresh, and old labels will not match"
        )
    elif len(found.revisions) > len(stored.revisions):
        for line in news(found):
            console.tell(line)
        if not any(map(_is_job_file, arguments.output)):
            console.tell("this revision is not kept, as no .g2job is written")
    return found


def _check_choice(arguments: argparse.Namespace) -> None:
    if (arguments.choose or 0) > (arguments.choices or 0):
        raise InputError(f"--choose {arguments.choose} needs --choices with at least as many")


def _for_choices(job: Parsed) -> Parsed:
    if job.problem.plant.time_model:
        return job
    from ..engine.choosing import with_time_model

    problem = with_time_model(job.problem)
    return job._replace(problem=problem).noting("the choices go by --saw-time beam")


def _with_choice(solution: Solution, number: int | None) -> Solution:
    choices = solution.choices or (solution,)
    if number and number > len(choices):
        found = counted(len(choices), "choice")
        console.tell(f"the search has found {found}, so the last and quickest is taken")
    plan = choices[min(number, len(choices)) - 1] if number else solution
    return replace(plan, choices=choices)


def _read(arguments: argparse.Namespace, loaded: dict[str, bytes]) -> Parsed:
    read_options = options.read_options_of(arguments)._replace(loaded=loaded)
    if len(arguments.files) == 1:
        return answers.read(arguments.files[0], read_options, arguments.remember)
    from ..readers.orders import read_orders

    return read_orders(
        arguments.files, read_options, lambda path, own: answers.read(path, own, arguments.remember)
    )


def _shows_codes(arguments: argparse.Namespace) -> bool:
    """A new plan's codes are worth telling only if something keeps them."""
    return bool(arguments.labels) or any(map(_is_job_file, arguments.output))


def _own_file(
    arguments: argparse.Namespace, job: Parsed, loaded: dict[str, bytes]
) -> "AbstractContextManager[None]":
    if not _replaces_itself(arguments, job):
        return nullcontext()
    from ..life.files import held

    return held(job.paths[0], loaded[job.paths[0]])


def run(words: list[str]) -> int:
    arguments, loaded = make_parser().parse_words(words), dict[str, bytes]()
    search = options.search_options(arguments)
    _check_choice(arguments)
    job = _read(arguments, loaded)
    job = _for_choices(job) if arguments.choices else job
    files = _plan_outputs(arguments, job)
    with console.gentle_interrupt() as interrupted:
        with at(", ".join(arguments.files)), console.live_progress() as progress:
            search = options.options_for(job, search)
            _introduce(job, arguments.format)
            stoppable: dict[str, Any] = search | {"stop": interrupted}
            whole = stored = _continued(arguments, job, stoppable)
            if stored:
                solution = stored.solution
            else:
                solution = solve(
                    job.problem, **stoppable, **progress, choices=arguments.choices or 1
                )
        solution = _with_choice(solution, arguments.choose) if arguments.choices else solution
        if not whole and (files or _is_priced(job)):
            whole = job.job.planned(solution)
            solution = whole.solution if _shows_codes(arguments) else solution
        # Files first: a reader of standard output that goes away must not cost them.
        with _own_file(arguments, job, loaded):
            all_written = not whole or outputs.write_all(
                arguments, files, solution, whole, stoppable
            )
        if arguments.certificate is not None:
            from .certificates import write_certificate

            all_written &= write_certificate(arguments.certificate, solution, search, interrupted)
        report(solution, arguments.format, job.is_cut_list, whole if _is_priced(job) else None)
        if solution.kind == "spp" and job.is_cut_list and not stored:
            from .rolls import lie_of_parts

            if note := lie_of_parts(solution, search, interrupted):
                console.tell(note)
    return exit_status(solution, interrupted.is_set(), all_written)


def exit_status(solution: Solution, was_interrupted: bool, all_written: bool) -> int:
    if was_interrupted:
        return console.INTERRUPTED
    if not all_written:
        return console.BAD_INPUT
    return console.SHORTFALL if solution.status == "incomplete" else console.SUCCESS
