"""g2cffi FILE: solves one file."""

import argparse
import sys

from ..engine.native import VERSION
from ..engine.solving import solve
from ..errors import InputError, at, needs_extra
from ..readers import Job
from ..solution import Solution
from ..writers import Render, renderer
from ..writers.files import check_apart, check_writable, write_whole
from ..writers.wording import Style, unplaced_lines
from . import answers, console, options

_OTHER_COMMANDS = """Other commands: g2cffi serve opens a page in the browser, g2cffi show FILE
tells how a file is understood, g2cffi check FILE PLAN.json verifies a plan, g2cffi batch FILES...
solves many files, and g2cffi locate finds the C library. Each has its own --help."""


def make_parser() -> options.Parser:
    parser = options.Parser("", "Plans guillotine cuts, and proves them optimal.", _OTHER_COMMANDS)
    parser.add_argument("file", help="an instance file or a cut list; - for standard input")
    parser.add_argument("--version", action="version", version=f"g2cffi {VERSION}")
    options.add_reading_options(parser)
    options.add_search_options(parser)
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=("text", "json"), default="text", help="of standard output")
    add("-o", "--output", action="append", default=[], metavar="FILE",
        help="also write .svg .gp .json .pdf .dxf or .csv; may be repeated")  # fmt: skip
    add("--labels", metavar="FILE", help="also write part labels, as .pdf or .svg")
    add("--offcuts", metavar="FILE", help="also write the offcuts worth keeping, as stock in .csv")
    add("--certificate", metavar="FILE", help="also write a proof of the bound, for g2cffi check")
    add("--font", metavar="FILE", help="a font for the names in a PDF")
    return parser


def _plan_outputs(arguments: argparse.Namespace, job: Job) -> dict[str, Render]:
    """Whatever could keep a file from being written is found before the search."""
    wanted = [(path, "plan") for path in arguments.output]
    wanted += [
        (path, c) for c in ("labels", "offcuts") if (path := getattr(arguments, c)) is not None
    ]
    outputs = {path: renderer(path, content) for path, content in wanted}
    paths = [path for path, _ in wanted]
    if arguments.certificate is not None:
        check_writable(arguments.certificate)
        paths.append(arguments.certificate)
    check_apart(paths, job.paths)
    if arguments.font:
        with needs_extra("pdf", "--font"):
            from ..writers.paper.fonts import check_font
        check_font(arguments.font)
    return outputs


def _introduce(job: Job, form: str) -> None:
    """A report that goes to a file gets the first line too."""
    if job.is_cut_list:
        from ..writers.reading import headline
        from ..writers.terminal import wrapped

        console.tell(line := headline(job.problem))
        if form == "text" and not sys.stdout.isatty():
            print(*wrapped(line, console.width()), "", sep="\n")
    for notice in job.notices:
        console.tell(notice)


def _report(solution: Solution, job: Job, form: str) -> None:
    if form == "json":
        from ..writers import json_plan

        sys.stdout.write(json_plan.text(solution))
    elif job.is_cut_list:
        from ..writers import summary

        sys.stdout.writelines(f"{line}\n" for line in summary.lines(solution, console.width()))
    else:
        from ..writers import text

        sys.stdout.writelines(f"{line}\n" for line in text.lines(solution))
    if form == "json" or (solution.kind == "kp" and not job.is_cut_list):
        for line in unplaced_lines(solution):
            console.tell(line)
    if solution.depth and (form == "json" or not job.is_cut_list):
        from ..writers.totals import depth_note

        console.tell(depth_note(solution))
    if solution.stopped_by == "memory":
        console.tell("the proof was given up for lack of memory; see --memory-limit")


def _write_files(solution: Solution, outputs: dict[str, Render], font: str | None) -> bool:
    """One failure does not cost the other files."""
    all_written = True
    for path, render in outputs.items():
        try:
            write_whole(path, render(solution, Style(font, console.tell)))
        except InputError as error:
            console.tell(str(error))
            all_written = False
    return all_written


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    search = options.search_options(arguments)
    job = answers.read(arguments.file, options.wishes_of(arguments), arguments.remember)
    outputs = _plan_outputs(arguments, job)
    with console.gentle_interrupt() as interrupted:
        with at(arguments.file), console.live_progress() as progress:
            search = options.options_for(job, search)
            _introduce(job, arguments.format)
            solution = solve(job.problem, **search, progress=progress, stop=interrupted)
        # Files first: a reader of standard output that goes away must not cost them.
        all_written = _write_files(solution, outputs, arguments.font)
        if arguments.certificate is not None:
            from .certificates import write_certificate

            all_written &= write_certificate(arguments.certificate, solution, search, interrupted)
        _report(solution, job, arguments.format)
        if solution.kind == "spp" and job.is_cut_list:
            from .rolls import lie_of_parts

            if note := lie_of_parts(solution, search, interrupted):
                console.tell(note)
    if interrupted.is_set():
        return console.INTERRUPTED
    if not all_written:
        return console.BAD_INPUT
    return console.SHORTFALL if solution.status == "incomplete" else console.SUCCESS
