"""The options that several commands share, each declared once."""

import argparse
import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NoReturn

from ..engine.solving import library_settings, seconds_limit
from ..errors import InputError, needs_extra
from ..model import DIRECTIONS, KINDS
from ..model.rules import ALLOWANCES, BEAM_RULES, PLACE_RULES, RULES, SAW_RULES, Kind, Rule
from ..readers import Parsed, ReadOptions
from ..readers.source import joined_columns
from . import console

_INSTANCE_SECONDS, _CUT_LIST_SECONDS = 60, 10
_LONGEST_POLISH = 10**6


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str, epilog: str | None = None) -> None:
        # Abbreviations would break as soon as a later option shared their start.
        prog = f"g2cffi {command}".strip()
        super().__init__(
            prog,
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            # Asking for the terminal's width would import shutil on every run. One formatter
            # will do, as argparse asks for one with each option, and prints only once.
            formatter_class=cache(lambda prog: argparse.HelpFormatter(prog, width=80)),
        )

    def parse_words(self, words: list[str]) -> argparse.Namespace:
        """The value of --columns may start with a dash, which argparse takes for an option."""
        words = list(words)
        for at in reversed(range(len(words) - 1)):
            if words[at] == "--columns" and words[at + 1].startswith(("-,", "- ")):
                words[at : at + 2] = [f"--columns={words[at + 1]}"]
        return self.parse_args(words)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def seconds(text: str) -> float:
    if text.lower() == "none":
        return math.inf
    if not 0 <= float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def at_least(least: int) -> Callable[[str], int]:
    def whole(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"must be a whole number of at least {least}")
        return int(text)

    return whole


def add_tapes_and_prices(add: Callable[..., object]) -> None:
    add("--band", action="append", default=[], dest="bands", metavar="[TAPE=]T",
        help="lists give finished sizes: take T off for each side with that tape, or with any; "
        "may be repeated")  # fmt: skip
    add("--price", action="append", default=[], dest="prices", metavar="WHAT=AMOUNT",
        help="for a quote: of cutting, of tape or of a named tape by the metre (by the foot with "
        "inches), of one cut, or of the saw's hour; may be repeated")  # fmt: skip


def add_label_options(add: Callable[..., object]) -> None:
    add("--label-format", metavar="NAME", help="Avery's 3474 (default), L7159, L7160, L7163, 5160 "
        "or 5163; or for a roll printer a size, such as 100x50mm")  # fmt: skip
    add("--font", metavar="FILE", help="a font for the names in a PDF")


def check_label_options(arguments: argparse.Namespace) -> None:
    if arguments.label_format is not None:
        from ..writers.paper.label_formats import label_format

        label_format(arguments.label_format)
    if arguments.font:
        with needs_extra("pdf", "--font"):
            from ..writers.paper.fonts import check_font
        check_font(arguments.font)


def _how_to_parse(rule: Rule) -> dict[str, Any]:
    match rule.kind:
        case Kind.FLAG:
            return {"action": "store_true"}
        case Kind.COUNT:
            return {"type": at_least(0 if rule.may_be_lifted else 1), "metavar": rule.metavar}
        case Kind.DIRECTION:
            return {"choices": DIRECTIONS}
    return {"metavar": rule.metavar}


def add_rule_options(
    add: Callable[..., object], rules: Iterable[Rule], are_kept: bool = False
) -> None:
    """A flag that is kept, by a shop or by a saw's file, needs another that lifts it."""
    for rule in rules:
        if not rule.help:
            continue
        how = _how_to_parse(rule)
        if are_kept and rule.kind is Kind.FLAG and not rule.opposite:
            how["action"] = argparse.BooleanOptionalAction
        add(rule.flag, default=None, help=rule.help, **how)
        if rule.opposite and (are_kept or rule.of_material):
            add(
                rule.opposite,
                action="store_false",
                default=None,
                dest=rule.name,
                help="allow that again",
            )


def rules_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those that are given, by name."""
    values = ((name, getattr(arguments, name, None)) for name in RULES)
    return {name: value for name, value in values if value is not None}


def add_reading_options(parser: Parser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add("--problem", choices=KINDS, help="kp: the most profit from one sheet; bpp: all items on "
        "the least stock; spp: all items on a strip of the sheet's width, in the least height; "
        "mkp: the most profit from all the stock "
        "(default: kp for instance files, bpp for cut lists and .2bp)")  # fmt: skip
    add("--sheet", action="append", default=[], dest="sheets", metavar="WxH[:COUNT[:COST]]",
        help="a size of stock; may be repeated")  # fmt: skip
    add("--bar", action="append", default=[], dest="bars", metavar="LENGTH[:COUNT[:COST]]",
        help="a length of stock for parts that are linear; may be repeated")  # fmt: skip
    add("--roll", action="append", default=[], metavar="WIDTH",
        help="cut all parts from the least length of a roll")  # fmt: skip
    add("--stock", action="append", default=[], dest="stock_files", metavar="FILE",
        help="a list of stock sizes; may be repeated")  # fmt: skip
    add("--shop", metavar="FILE", help="take stock, tapes, rules and prices from a shop's books")
    add_rule_options(add, SAW_RULES)
    add_tapes_and_prices(add)
    add(
        "--credit-offcuts", action="store_true", help="a quote takes off what goes back on the rack"
    )
    add_rule_options(parser.add_argument_group("a plant's rules").add_argument, PLACE_RULES)
    add_rule_options(parser.add_argument_group("a beam saw").add_argument, BEAM_RULES)
    add_rule_options(parser.add_argument_group("allowances").add_argument, ALLOWANCES)
    add_list_options(parser)


def add_list_options(parser: Parser) -> None:
    group = parser.add_argument_group("reading the file")
    add = group.add_argument
    add("--unit", help="of the file's bare numbers, and of the results: mm, cm, m or in")
    add("--columns", action="append", default=[], metavar="HEADING=ROLE,...",
        help="what some columns are, such as Kpl=quantity,Price=- (- skips one); or all of them "
        "in order, such as width,height,count")  # fmt: skip
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where it is ambiguous")
    add("--encoding", metavar="NAME", help="of a file that is not Unicode, such as cp1251")
    add("--instance", type=at_least(1), metavar="N", help="which instance or worksheet, from 1")
    add("--material", action="append", default=[], dest="materials", metavar="NAME",
        help="plan only this material, whatever its type; may be repeated")  # fmt: skip
    add("--table", action="append", default=[], dest="tables", metavar="N[xCOPIES]",
        help="plan only this table of a list, from 1; may be repeated")  # fmt: skip
    add("--cut-from", action="append", default=[], metavar="MATERIAL=bars|sheets",
        help="what a material's parts are cut from; may be repeated")  # fmt: skip
    add("--skip-line", action="append", default=[], dest="skipped_lines", type=at_least(1),
        metavar="N", help="leave this line of a list out; may be repeated")  # fmt: skip
    add("--take-line", action="append", default=[], dest="taken_lines", type=at_least(1),
        metavar="N", help="take this line for a part; may be repeated")  # fmt: skip
    add("--headings", action="append", default=[], dest="heading_lines", type=at_least(1),
        metavar="N", help="this line has the headings of a table; may be repeated")  # fmt: skip
    add("--cell", action="append", default=[], dest="cells", metavar="LINE:COLUMN=TEXT",
        help="read this in place of a cell, such as 5:2=560; may be repeated")  # fmt: skip
    add("--worksheet", action="append", default=[], dest="worksheets", metavar="NAME",
        help="read this worksheet; may be repeated")  # fmt: skip
    add("--separator", metavar="NAME",
        help="of a text's cells: comma, semicolon, tab, bar, space, aligned or text")  # fmt: skip
    add(
        "--mapping",
        metavar="FILE",
        help="read the list as show --save-mapping saved, with no guess",
    )
    add("--accept", action="append", default=[], dest="accepted", metavar="GUESS",
        help="a guess, or a kind of guess, that is right; may be repeated")  # fmt: skip
    add = group.add_mutually_exclusive_group().add_argument
    add("--strict", action="store_true", help="refuse a file of which anything must be guessed")
    add("--yes", action="store_true",
        help="take the guesses unasked, and leave out rows that are not understood")  # fmt: skip
    add = group.add_argument
    add("--remember", action="store_true", help="keep --columns, --cut-from, --decimal, --unit "
        "and --accept for all lists with these headings; alone, forget them")  # fmt: skip


def add_search_options(parser: Parser) -> None:
    add = parser.add_argument_group("the search").add_argument
    add("--engine", choices=("fast", "thesis"), default="fast", help="(default: fast)")
    add("--time-limit", type=seconds, metavar="S", help="seconds, or none to run to a proof "
        f"(default: {_INSTANCE_SECONDS}, or {_CUT_LIST_SECONDS} for a cut list)")  # fmt: skip
    add("--polish", type=seconds, metavar="S", help="the most seconds for fewer stages, a larger "
        "offcut and fewer layouts (default: about 1 for a cut list, else 0)")  # fmt: skip
    add("--memory-limit", type=at_least(1), metavar="MB",
        help="for the search (default: half of what the process may use)")  # fmt: skip
    add("--work-limit", type=at_least(0), metavar="N",
        help="steps of about a nanosecond; unlike a time limit, it is repeatable")  # fmt: skip
    add("--threads", type=at_least(1), metavar="N", help="(default: the usable cores)")
    add("--seed", type=at_least(0), default=0, metavar="N", help="(default: 0)")
    add("--thesis-bound", choices=("martello-toth", "exact"),
        help="the 1D bound of the thesis engine (default: martello-toth)")  # fmt: skip


def read_options_of(arguments: argparse.Namespace) -> ReadOptions:
    *dropped, roll = arguments.roll or [None]
    if dropped := [width for width in dropped if width != roll]:
        console.tell(f"a plan has one roll, so --roll {roll} is used, and not {', '.join(dropped)}")
    given = {**vars(arguments), "kind": arguments.problem, "roll": roll}
    given |= {"columns": joined_columns(arguments.columns), "rules": rules_of(arguments)}
    if arguments.shop is not None:
        from ..shop import Shop

        given["shop"] = Shop(arguments.shop)
    values = (given.get(name, usual) for name, usual in ReadOptions._field_defaults.items())
    return ReadOptions._make(tuple(value) if isinstance(value, list) else value for value in values)


def search_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Arguments for solve(), checked. The time limit is left out if it depends on the file."""
    names = ("engine", "memory_limit", "work_limit", "threads", "seed")
    options = {name: getattr(arguments, name) for name in names}
    library_settings(**options)
    if arguments.time_limit is not None:
        seconds_limit(arguments.time_limit)
        options["time_limit"] = arguments.time_limit
    if arguments.polish is not None:
        options["polish"] = min(arguments.polish, _LONGEST_POLISH)
    return {
        **options,
        "kind": arguments.problem,
        "options": {"thesis_bound": arguments.thesis_bound},
    }


def options_for(job: Parsed, options: dict[str, Any]) -> dict[str, Any]:
    if not job.problem.stock:
        own = ", which may be this file, as it has a table of stock" if job.has_stock_table else ""
        ways = "--sheet WxH, --bar LENGTH, --roll WIDTH"
        raise InputError(f"there is no stock to cut from: give {ways} or --stock FILE{own}")
    return {"time_limit": _CUT_LIST_SECONDS if job.is_cut_list else _INSTANCE_SECONDS, **options}
