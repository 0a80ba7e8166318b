"""g2cffi job FILE ...: a job after its first plan."""

import argparse
import re
from collections.abc import Callable
from typing import Any

from .. import life
from ..errors import BookingError, InputError
from ..model.job import Job
from ..model.numbering import numbers_in, sheets_named
from ..quoting import printable, quoted
from ..readers import ReadOptions, job_file
from ..readers.orders import read_orders
from ..readers.source import load, stem_of
from ..shop import Shop
from ..writers import revisions
from . import answers, console, options, outputs, solve
from .shop import add_labels, label_writer, print_offcuts

_ACTIONS = {
    "sawn": "mark sheets as sawn, and with --shop book them",
    "remake": "plan spoilt parts again",
    "revise": "take a changed list, and plan what is left to cut",
    "quote": "give the quote: keep it with the job at today's prices",
    "spares": "put the parts that were sawn and are no longer wanted on the rack",
    "history": "list the revisions, and what each changed",
}
_REMAKE = re.compile(r"([0-9]{1,15})(?:[xX×*]([0-9]{1,9}))?")


def _add_revising(parser: options.Parser) -> None:
    add = parser.add_argument
    add("lists", nargs="+", metavar="list", help="the list as it is now; several are orders")
    add("--order", metavar="NAME", help="the one order that the list replaces, or adds")
    add("--band", action="append", default=[], dest="bands", metavar="[TAPE=]T",
        help="the thickness of a tape that is new to the job; may be repeated")  # fmt: skip
    options.add_list_options(parser)
    parser.set_defaults(roll=[], problem=None)


def make_parser(action: str | None = None) -> options.Parser:
    listed = "; ".join(f"{name}: {what}" for name, what in _ACTIONS.items())
    about = _ACTIONS.get(action or "", "follows a job through the saw and its changes")
    parser = options.Parser("job", f"{about.capitalize()}.")
    add = parser.add_argument
    add("file", help="the .g2job, which is written in place")
    add("action", choices=_ACTIONS, help=None if action else f"{listed}. Each has its own --help")
    if action != "history":
        add("--shop", metavar="FILE", required=action == "spares", help="the shop's books")
    if action == "sawn":
        add("sheets", nargs="+", help="by number, such as 1-5,8")
        add("--undo", action="store_true", help="take the mark back, and with --shop the booking")
    elif action == "remake":
        add("parts", nargs="+", metavar="ROW[xN]", help="a row from 1, or the code on a label")
    elif action == "revise":
        _add_revising(parser)
    if action in ("sawn", "spares"):
        add_labels(parser, "the new offcuts")
    if action in ("remake", "revise"):
        add("--again", action="store_true", help="plan all sheets that are not sawn afresh")
        options.add_search_options(parser)
        parser.set_defaults(problem=None)
    if action in ("remake", "revise", "quote"):
        outputs.add_options(parser)
    return parser


def _shop(arguments: argparse.Namespace) -> Shop | None:
    return None if arguments.shop is None else Shop(arguments.shop)


def _with_new_offcuts(arguments: argparse.Namespace, change: Callable[[Job], Job]) -> Job:
    """The books change first, and skip what they have, so a broken run can be repeated."""
    shop = _shop(arguments)
    if arguments.labels is not None and not shop:
        raise InputError("offcuts get their numbers from the books, so --labels needs --shop")
    write_labels = label_writer(arguments, *filter(None, [arguments.shop]))
    before = {row.id for row in shop.stock()} if shop else set()
    job = life.change_job(arguments.file, change, may_follow=True)
    if shop:
        new = [row for row in shop.stock() if row.offcut and row.id not in before]
        print_offcuts(new, shop.unit or job.problem.unit)
        write_labels(new, shop.unit or job.problem.unit)
    return job


def _sawn(arguments: argparse.Namespace) -> int:
    numbers, shop = numbers_in(",".join(arguments.sheets)), _shop(arguments)
    job = _with_new_offcuts(
        arguments, lambda job: life.mark_sawn(job, numbers, shop=shop, sawn=not arguments.undo)
    )
    done = "No longer marked as sawn" if arguments.undo else "Sawn"
    booked = ", and booked" if shop and not arguments.undo else ""
    print(f"{done}{booked}: {sheets_named(set(numbers))}")
    waiting = set(job.numbers) - job.sawn
    print(f"Still to saw: {sheets_named(waiting) if waiting else 'nothing'}")
    return console.SUCCESS


def _spares(arguments: argparse.Namespace) -> int:
    def change(job: Job) -> Job:
        print("\n".join(revisions.spares(job)) or "The job has no spare parts")
        return life.rack_spares(job, Shop(arguments.shop))

    _with_new_offcuts(arguments, change)
    return console.SUCCESS


def _spoilt(job: Job, words: list[str]) -> dict[int, int]:
    """Counts by row, from 0."""
    counts: dict[int, int] = {}
    for word in ",".join(words).split(","):
        if not (found := _REMAKE.fullmatch(word.strip())):
            raise InputError(f"expected a row or a code, such as 6 or 6x2, not {quoted(word)}")
        row = job.row_named(found[1])
        counts[row] = counts.get(row, 0) + int(found[2] or 1)
    return counts


def _listed(job: Job, arguments: argparse.Namespace) -> tuple[Job, str | None]:
    """With the order that it is for. A file named after one of the job's orders is for that."""
    if arguments.unit and arguments.unit != job.problem.unit:
        raise InputError(f"the job's unit is {job.problem.unit or 'not known'}, and stays so")
    read_options = options.read_options_of(arguments)._replace(
        shop=None, unit=job.problem.unit or None, offered=job.problem.stock, is_stock_open=True
    )
    parsed = read_orders(
        arguments.lists, read_options, lambda path, own: answers.read(path, own, arguments.remember)
    )
    for notice in parsed.notices:
        console.tell(notice)
    stem, orders = stem_of(arguments.lists[0]), {item.order for item in job.problem.items}
    is_named = len(arguments.lists) == 1 and stem in orders
    return parsed.job, stem if is_named and arguments.order is None else arguments.order


_Change = Callable[[Job, argparse.Namespace, dict[str, Any]], Job]


def _remake(job: Job, arguments: argparse.Namespace, search: dict[str, Any]) -> Job:
    spoilt = _spoilt(job, arguments.parts)
    return life.remake(job, spoilt, shop=_shop(arguments), afresh=arguments.again, **search)


def _revise(job: Job, arguments: argparse.Namespace, search: dict[str, Any]) -> Job:
    listed, order = _listed(job, arguments)
    shop = _shop(arguments)
    return life.revise(job, listed, order=order, shop=shop, afresh=arguments.again, **search)


def _quote(job: Job, arguments: argparse.Namespace, _search: dict[str, Any]) -> Job:
    return life.give_quote(job, shop=_shop(arguments))


def _opened(path: str) -> Job:
    job = job_file.parse(load(path, ReadOptions())).job
    if not job.plan:
        raise InputError(f"{printable(path)}: the job has no plan yet")
    return job


def _tell_news(job: Job, before: Job, arguments: argparse.Namespace) -> None:
    lines = [revisions.title(job.revisions[-1]), *revisions.news(job)]
    if len(job.revisions) == len(before.revisions):
        lines = [
            "The quote is kept with the job"
            if arguments.action == "quote"
            else "Nothing has changed"
        ]
    elif job.spare:
        lines.append(
            f"To put those on the rack: g2cffi job {printable(arguments.file)} spares --shop FILE"
        )
    say = console.tell if arguments.format == "json" else print
    for line in lines:
        say(line)


def _planning(arguments: argparse.Namespace, change: _Change) -> int:
    before = _opened(arguments.file)
    search = options.search_options(arguments) if "engine" in arguments else {}
    files = outputs.prepared(
        arguments, before.problem, [arguments.file, *getattr(arguments, "lists", ())]
    )
    with console.gentle_interrupt() as interrupted:
        search["stop"] = interrupted

        def changed(job: Job) -> Job:
            if job.revisions != before.revisions:
                raise BookingError(
                    "another program has revised this job meanwhile; see its history"
                )
            found = change(job, arguments, search)
            if interrupted.is_set():  # a plan that was cut short must not take numbers for good
                raise KeyboardInterrupt
            return found

        job = life.change_job(arguments.file, changed, may_follow=True)
        all_written = outputs.write_all(arguments, files, job.solution, job, search)
    solve.report(job.solution, arguments.format, True, job)
    _tell_news(job, before, arguments)
    return solve.exit_status(job.solution, False, all_written)


def _history(arguments: argparse.Namespace) -> int:
    print(*revisions.history(_opened(arguments.file)), sep="\n")
    return console.SUCCESS


def run(words: list[str]) -> int:
    action = next((word for word in words if word in _ACTIONS), None)
    arguments = make_parser(action).parse_words(words)
    changes: dict[str, _Change] = {"remake": _remake, "revise": _revise, "quote": _quote}
    if arguments.action in changes:
        return _planning(arguments, changes[arguments.action])
    return {"sawn": _sawn, "spares": _spares, "history": _history}[arguments.action](arguments)
