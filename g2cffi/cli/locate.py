"""g2cffi locate: where the package keeps the C library, for use from other languages."""

from pathlib import Path

from ..engine.native import LIBRARY_FOLDER
from . import console, options


def make_parser() -> options.Parser:
    parser = options.Parser("locate", "Prints where the C library of this package is.")
    meaning = "the shared library (default), or its folder, which also has g2pack.h and g2pack.pc"
    choices = ("library", "folder")
    parser.add_argument("what", nargs="?", choices=choices, default="library", help=meaning)
    return parser


def run(words: list[str]) -> int:
    wants_folder = make_parser().parse_args(words).what == "folder"
    print(LIBRARY_FOLDER if wants_folder else min(Path(LIBRARY_FOLDER).glob("libg2pack*")))
    return console.SUCCESS
