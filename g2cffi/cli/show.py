"""g2cffi show FILE: the parts as they are understood, without solving."""

import sys

from ..writers import reading
from . import answers, console, options


def make_parser() -> options.Parser:
    parser = options.Parser(
        "show", "Shows the parts of a file, what each column was taken for, and what was left out."
    )
    parser.add_argument("file", help="a cut list or an instance file; - for standard input")
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="(default: text)"
    )
    options.add_reading_options(parser)
    return parser


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    job = answers.read(arguments.file, options.read_options_of(arguments), arguments.remember)
    for notice in job.notices:
        console.tell(notice)
    if arguments.format == "json":
        sys.stdout.write(reading.as_json(job.problem))
    else:
        sys.stdout.writelines(f"{line}\n" for line in reading.lines(job.problem, console.width()))
    return console.SUCCESS
