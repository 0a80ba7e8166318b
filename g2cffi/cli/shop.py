"""g2cffi shop FILE ...: a shop's stock, and the jobs that it has cut."""

import argparse
import io
import json
import sys
import warnings
from collections.abc import Callable

from ..errors import BookingError, InputError, Notice
from ..model import Stock
from ..model.job import Job
from ..model.rules import PLANT_RULES
from ..quoting import printable
from ..readers import ReadOptions
from ..readers.job_file import job_of
from ..readers.json_values import load_json
from ..readers.source import load
from ..shop import Shop
from ..writers import renderer, stock_list, wording
from ..writers.files import check_apart, write_whole
from ..writers.terminal import table
from ..writers.wording import Style, counted
from . import console, options

_ACTIONS = {
    "import": "add a list of stock, and make the file if need be",
    "export": "print the stock as a list that import reads",
    "cut": "take a job's sheets out, and put its offcuts in",
    "bookings": "list what has been booked as cut",
    "undo": "reverse a job's bookings, or one by its number",
    "set": "keep the unit, the tapes, the prices and a plant's rules",
    "remove": "write off stock that is broken or lost",
}


def add_labels(parser: options.Parser, whose: str) -> None:
    parser.add_argument(
        "--labels", metavar="FILE", help=f"also write labels for {whose}, as .pdf or .svg"
    )
    options.add_label_options(parser.add_argument)


def make_parser(action: str | None = None) -> options.Parser:
    listed = "; ".join(f"{name}: {what}" for name, what in _ACTIONS.items())
    parser = options.Parser(
        "shop", _ACTIONS.get(action or "", "Keeps a shop's books.").capitalize()
    )
    add = parser.add_argument
    add("file", help="the shop's books")
    add("action", choices=_ACTIONS, help=None if action else f"{listed}. Each has its own --help")
    if action == "import":
        add("list", help="the list of stock; - for standard input")
        add("--unit", help="of its bare numbers")
        add("--decimal", choices=("point", "comma"), help="the decimal mark, where it is ambiguous")
        add("--encoding", metavar="NAME", help="of a file that is not Unicode")
    elif action == "export":
        add("--format", choices=("csv", "json"), default="csv", help="(default: csv)")
        add_labels(parser, "all offcuts")
    elif action == "cut":
        add("job", help="the .g2job with the plan")
    elif action == "bookings":
        add("--format", choices=("text", "json"), default="text", help="(default: text)")
    elif action == "undo":
        add("job", nargs="?", help="the .g2job")
        add("--booking", type=options.at_least(1), metavar="N", help="as bookings lists it")
    elif action == "set":
        add("--unit", help="of the shop's lengths, if they have none yet")
        options.add_tapes_and_prices(add)
        add("--credit-offcuts", action=argparse.BooleanOptionalAction,
            help="whether a quote takes off what goes back on the rack")  # fmt: skip
        options.add_rule_options(add, PLANT_RULES, are_kept=True)
    elif action == "remove":
        add("number", type=options.at_least(0), help="of the stock, as the JSON export gives it")
        add("count", type=options.at_least(0), nargs="?", help="how many (default: all)")
    if action == "cut":
        add_labels(parser, "its offcuts")
    return parser


def label_writer(arguments: argparse.Namespace, *inputs: str) -> Callable[[list[Stock], str], None]:
    """Whatever could keep the labels from being written is found before the books change."""
    if (path := arguments.labels) is None:
        return lambda _offcuts, _unit: None
    render, style = renderer(path, "offcut labels"), Style(arguments.font, console.tell)
    check_apart([path], [arguments.file, *inputs])
    options.check_label_options(arguments)
    style = style._replace(label_format=arguments.label_format)
    return lambda offcuts, unit: write_whole(path, render(offcuts, unit, style))


def _job(path: str) -> Job:
    job = job_of(load_json(load(path, ReadOptions())))
    if not job.plan:
        raise InputError(f"{printable(path)}: the job has no plan yet")
    return job


def _import(shop: Shop, arguments: argparse.Namespace) -> None:
    read_options = {name: getattr(arguments, name) for name in ("unit", "decimal", "encoding")}
    with warnings.catch_warnings(record=True, action="always", category=Notice) as notices:
        added = shop.import_list(arguments.list, **read_options)
    for notice in (notice for notice in notices if notice.category is Notice):
        console.tell(str(notice.message))
    offcuts = sum(row.offcut for row in added)
    print("Added", counted(len(added) - offcuts, "row"), "of stock and", counted(offcuts, "offcut"))


def _export(shop: Shop, arguments: argparse.Namespace) -> None:
    write_labels, stock, unit = label_writer(arguments), shop.stock(), shop.unit
    write_labels([row for row in stock if row.offcut], unit)
    text = (stock_list.as_json if arguments.format == "json" else stock_list.as_csv)(stock, unit)
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # the locale's might lack a name's letters
    sys.stdout.write(text)


def _cut(shop: Shop, arguments: argparse.Namespace) -> None:
    job, write_labels = _job(arguments.job), label_writer(arguments, arguments.job)
    unit = shop.unit or job.problem.unit
    kept = shop.cut(job)
    taken = shop.bookings()[0]
    is_whole = len(taken.sheets or ()) == len(job.numbers)
    used = wording.stock_used(job.solution) if is_whole else taken.what
    print(f"Booked as cut: {used} out, {counted(len(kept), 'offcut')} in")
    print_offcuts(kept, unit)
    write_labels(kept, unit)


def print_offcuts(offcuts: list[Stock], unit: str) -> None:
    for row in offcuts:
        size = wording.with_unit(wording.stock_size(row, unit), unit)
        print(", ".join(filter(None, [f"Offcut {row.id}: {size}", wording.material(row, unit)])))


def _bookings(shop: Shop, arguments: argparse.Namespace) -> None:
    found = shop.bookings()
    if arguments.format == "json":
        entries = [one._asdict() | {"time": one.time.isoformat()} for one in found]
        print(json.dumps({"bookings": entries}))
        return
    rows = [[str(one.number), one.when, one.name, one.what] for one in found]
    lines = table([">Booking", "Time", "Job", "Booked"], rows, console.width())
    print("\n".join(lines) if rows else "Nothing is booked")


def _undo(shop: Shop, arguments: argparse.Namespace) -> None:
    if (arguments.job is None) == (arguments.booking is None):
        raise InputError("name either a job or --booking N; see g2cffi shop FILE undo --help")
    before = shop.bookings()
    shop.undo(None if arguments.job is None else _job(arguments.job), booking=arguments.booking)
    left = {one.number for one in shop.bookings()}
    for one in (one for one in before if one.number not in left):
        print(f"Undone: booking {one.number}, of {one.what}; the rack is as it was without it")


def _set(shop: Shop, arguments: argparse.Namespace) -> None:
    band, prices = (
        dict(text.rpartition("=")[::2] for text in texts)
        for texts in (arguments.bands, arguments.prices)
    )
    credits, plant = arguments.credit_offcuts, options.rules_of(arguments)
    shop.set(unit=arguments.unit, band=band, prices=prices, credit_offcuts=credits, plant=plant)


def _remove(shop: Shop, arguments: argparse.Namespace) -> None:
    shop.remove(arguments.number, arguments.count)


def run(words: list[str]) -> int:
    action = next((word for word in words[1:2] + words[:1] if word in _ACTIONS), None)
    arguments = make_parser(action).parse_args(words)
    acts = {
        "import": _import,
        "export": _export,
        "cut": _cut,
        "bookings": _bookings,
        "undo": _undo,
        "set": _set,
        "remove": _remove,
    }
    try:
        acts[arguments.action](Shop(arguments.file), arguments)
    except BookingError as error:
        console.tell(
            f"{getattr(arguments, 'job', None) or arguments.file}: {error}; nothing was changed"
        )
        return console.SHORTFALL
    return console.SUCCESS
