"""g2cffi show FILE: the parts as they are understood, without solving."""

import sys

from ..writers import reading
from ..writers.files import check_apart, write_whole
from . import answers, console, options


def make_parser() -> options.Parser:
    parser = options.Parser(
        "show", "Shows the parts of a file, what each column was taken for, and what was left out."
    )
    parser.add_argument("file", help="a cut list or an instance file; - for standard input")
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="(default: text)"
    )
    parser.add_argument(
        "--save-mapping", metavar="FILE", help="also write how it was read, for --mapping"
    )
    options.add_reading_options(parser)
    return parser


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    read_options = options.read_options_of(arguments)
    job, read_options = answers.read_answered(arguments.file, read_options, arguments.remember)
    if arguments.save_mapping is not None:
        from ..readers.lists.saved import as_text

        check_apart([arguments.save_mapping], [p for p in job.paths if p != arguments.mapping])
        write_whole(arguments.save_mapping, as_text(job, read_options).encode())
    for notice in job.notices:
        console.tell(notice)
    if arguments.format == "json":
        sys.stdout.write(reading.as_json(job.problem))
    else:
        sys.stdout.writelines(f"{line}\n" for line in reading.lines(job.problem, console.width()))
    return console.SUCCESS
