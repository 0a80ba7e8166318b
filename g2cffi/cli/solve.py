"""g2cffi FILE: solves one file."""

import argparse
import sys
from dataclasses import replace

from ..engine.native import VERSION
from ..engine.solving import solve
from ..errors import InputError, at
from ..model import PROFIT_KINDS
from ..model.solution import Solution
from ..quoting import printable
from ..readers import Parsed
from ..writers import Render, renderer
from ..writers.capacity import LISTING
from ..writers.files import check_apart, check_writable, write_whole
from ..writers.wording import Style, counted, unplaced_lines
from . import answers, console, options

_OTHER_COMMANDS = """Other commands: g2cffi serve opens a page in the browser, g2cffi show FILE
tells how a file is understood, g2cffi check FILE PLAN.json verifies a plan, g2cffi batch FILES...
solves many files, g2cffi shop FILE keeps a shop's stock, and g2cffi locate finds the C library.
Each has its own --help."""


def make_parser() -> options.Parser:
    parser = options.Parser("", "Plans guillotine cuts, and proves them optimal.", _OTHER_COMMANDS)
    parser.add_argument(
        "file", help="an instance file, a cut list, a .ptx or a .g2job; - for standard input"
    )
    parser.add_argument("--version", action="version", version=f"g2cffi {VERSION}")
    options.add_reading_options(parser)
    options.add_search_options(parser)
    parser.add_argument("--again", action="store_true", help="plan a stored job afresh")
    add = parser.add_argument_group("a choice of plans").add_argument
    add("--choices", type=options.at_least(1), metavar="N",
        help="list up to N plans, from the least stock to the least saw time")  # fmt: skip
    add("--choose", type=options.at_least(1), metavar="K", help="take the K-th of them")
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=("text", "json"), default="text", help="of standard output")
    add("-o", "--output", action="append", default=[], metavar="FILE",
        help="also write .svg .gp .json .pdf .dxf .csv .ptx .g2job; may be repeated")  # fmt: skip
    add("--labels", metavar="FILE", help="also write part labels, as .pdf or .svg")
    add("--offcuts", metavar="FILE", help="also write the offcuts worth keeping, as stock in .csv")
    add("--certificate", metavar="FILE", help="also write a proof of the bound, for g2cffi check")
    add("--quote", metavar="FILE", help="also write the price, as .pdf .svg .csv or .txt")
    add("--roadef", metavar="FILE", help="also write the plan as the ROADEF 2018 challenge does")
    options.add_label_options(add)
    return parser


def _plan_outputs(arguments: argparse.Namespace, job: Parsed) -> dict[str, Render]:
    """Whatever could keep a file from being written is found before the search."""
    wanted = [(path, "plan") for path in arguments.output]
    others = ((getattr(arguments, content), content) for content in ("labels", "offcuts", "quote"))
    wanted += [(path, content) for path, content in others if path is not None]
    outputs = {path: renderer(path, content, job.problem) for path, content in wanted}
    if arguments.format == "json":
        LISTING.check_problem(job.problem, "JSON")
    paths = [path for path, _ in wanted]
    if arguments.roadef is not None:
        from ..writers import roadef

        with at("--roadef"):
            roadef.check_suits(job.problem)
        check_writable(arguments.roadef)
        outputs[arguments.roadef] = roadef.render
        paths.append(arguments.roadef)
    if arguments.certificate is not None:
        from ..engine.certifying import check_certifiable

        check_certifiable(job.problem, job.problem.kind)
        check_writable(arguments.certificate)
        paths.append(arguments.certificate)
    # A job may replace its own file, but nothing else may.
    is_own = job.stored and arguments.file in arguments.output and _is_job_file(arguments.file)
    inputs = job.paths[1:] if is_own else job.paths
    check_apart(paths, inputs if arguments.shop is None else (*inputs, arguments.shop))
    options.check_label_options(arguments)
    return outputs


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


def _price(solution: Solution, job: Parsed) -> str:
    problem = solution.problem
    is_priced = any(stock.price for stock in problem.stock) and not problem.plant.stock_in_order
    if not (job.prices or is_priced):
        return ""
    from ..writers.quotes import quote_of, total_in_words

    return total_in_words(quote_of(solution, job.job.prices))


def _report(solution: Solution, job: Parsed, form: str) -> None:
    if form == "json":
        from ..writers import json_plan

        LISTING.check_plan(solution, "JSON")
        sys.stdout.write(json_plan.text(solution))
    elif job.is_cut_list:
        from ..writers import summary

        lines = summary.lines(solution, console.width(), _price(solution, job))
        sys.stdout.writelines(f"{line}\n" for line in lines)
    else:
        from ..writers import text

        sys.stdout.writelines(f"{line}\n" for line in text.lines(solution))
    if form == "json" or (solution.kind in PROFIT_KINDS and not job.is_cut_list):
        for line in unplaced_lines(solution):
            console.tell(line)
    if solution.depth and (form == "json" or not job.is_cut_list):
        from ..writers.totals import depth_note

        console.tell(depth_note(solution))
    if solution.stopped_by == "memory":
        console.tell("the proof was given up for lack of memory; see --memory-limit")


def _write_files(solution: Solution, outputs: dict[str, Render], style: Style) -> bool:
    """One failure does not cost the other files."""
    all_written = True
    for path, render in outputs.items():
        try:
            with at(printable(path)):
                content = render(solution, style)
            write_whole(path, content)
        except InputError as error:
            console.tell(str(error))
            all_written = False
    return all_written


def _stored_plan(arguments: argparse.Namespace, job: Parsed) -> Solution | None:
    if not (job.stored and job.stored.plan) or arguments.again or arguments.choices:
        return None
    if job.stored.problem == job.problem:
        return job.stored.plan
    console.tell(
        "the options change the job, so it is planned afresh, and old labels will not match"
    )
    return None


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


def _style(
    arguments: argparse.Namespace, job: Parsed, solution: Solution, is_stored: bool
) -> Style:
    whole = job.job if is_stored else job.job.planned(solution)
    return Style(arguments.font, console.tell, whole, arguments.label_format)


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    search = options.search_options(arguments)
    _check_choice(arguments)
    job = answers.read(arguments.file, options.read_options_of(arguments), arguments.remember)
    job = _for_choices(job) if arguments.choices else job
    outputs = _plan_outputs(arguments, job)
    with console.gentle_interrupt() as interrupted:
        with at(arguments.file), console.live_progress() as progress:
            search = options.options_for(job, search)
            _introduce(job, arguments.format)
            stored = _stored_plan(arguments, job)
            solution = stored or solve(
                job.problem, **search, **progress, choices=arguments.choices or 1, stop=interrupted
            )
        solution = _with_choice(solution, arguments.choose) if arguments.choices else solution
        # Files first: a reader of standard output that goes away must not cost them.
        all_written = not outputs or _write_files(
            solution, outputs, _style(arguments, job, solution, bool(stored))
        )
        if arguments.certificate is not None:
            from .certificates import write_certificate

            all_written &= write_certificate(arguments.certificate, solution, search, interrupted)
        _report(solution, job, arguments.format)
        if solution.kind == "spp" and job.is_cut_list and not stored:
            from .rolls import lie_of_parts

            if note := lie_of_parts(solution, search, interrupted):
                console.tell(note)
    if interrupted.is_set():
        return console.INTERRUPTED
    if not all_written:
        return console.BAD_INPUT
    return console.SHORTFALL if solution.status == "incomplete" else console.SUCCESS
