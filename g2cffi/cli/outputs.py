"""The files that a command writes beside its report."""

import argparse
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..errors import InputError, at
from ..model import Problem
from ..model.solution import Solution
from ..quoting import printable
from ..writers import Render, renderer
from ..writers.capacity import LISTING
from ..writers.files import check_apart, check_writable, write_whole
from ..writers.wording import Style
from . import console, options

if TYPE_CHECKING:
    from ..model.job import Job

_CONTENTS = ("labels", "offcuts", "quote", "to_buy")


def add_options(parser: options.Parser) -> Any:
    """Returns the function that adds a further one."""
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=("text", "json"), default="text", help="of standard output")
    add("-o", "--output", action="append", default=[], metavar="FILE",
        help="also write .svg .gp .json .pdf .dxf .csv .ptx .g2job; may be repeated")  # fmt: skip
    add("--labels", metavar="FILE", help="also write part labels, as .pdf or .svg")
    add("--only", metavar="SHEETS",
        help="paper, labels and PTX for just these sheets, such as 4,18, or new")  # fmt: skip
    add("--offcuts", metavar="FILE", help="also write the offcuts worth keeping, as stock in .csv")
    add("--quote", metavar="FILE", help="also write the price, as .pdf .svg .csv or .txt")
    add("--quote-for", metavar="ORDER", help="make the quote that of this order alone")
    add("--to-buy", metavar="FILE",
        help="also write the stock and tape that the rack lacks, as for --quote")  # fmt: skip
    add("--roadef", metavar="FILE", help="also write the plan as the ROADEF 2018 challenge does")
    options.add_label_options(add)
    return add


def prepared(
    arguments: argparse.Namespace,
    problem: Problem,
    inputs: Iterable[str],
    others: Iterable[str] = (),
) -> dict[str, Render]:
    """Whatever could keep a file from being written is found before the search. `others` are
    further files that the command writes."""
    wanted = [(path, "plan") for path in arguments.output]
    named = ((getattr(arguments, content), content) for content in _CONTENTS)
    wanted += [(path, content) for path, content in named if path is not None]
    outputs = {path: renderer(path, content, problem) for path, content in wanted}
    if arguments.format == "json":
        LISTING.check_problem(problem, "JSON")
    paths = [path for path, _ in wanted]
    if arguments.roadef is not None:
        from ..writers import roadef

        with at("--roadef"):
            roadef.check_suits(problem)
        check_writable(arguments.roadef)
        outputs[arguments.roadef] = roadef.render
        paths.append(arguments.roadef)
    check_apart([*paths, *others], [*inputs, *filter(None, [arguments.shop])])
    options.check_label_options(arguments)
    if arguments.only not in (None, "new"):
        _only(arguments.only, None)
    return outputs


def _only(text: str | None, job: "Job | None") -> frozenset[int] | None:
    from ..model.numbering import numbers_in

    if text is None:
        return None
    if job and text == "new":
        return frozenset(job.revisions[-1].added)
    with at("--only"):
        numbers = frozenset(numbers_in(text))
        if job:
            job.check_numbers(numbers)
    return numbers


def _for_buying(job: "Job", shop: str | None, search: dict[str, Any]) -> Solution:
    from ..life.buying import plan_for_buying
    from ..shop import Shop

    return plan_for_buying(job, None if shop is None else Shop(shop), **search)


def write_all(
    arguments: argparse.Namespace,
    outputs: dict[str, Render],
    solution: Solution,
    job: "Job",
    search: dict[str, Any],
) -> bool:
    """One failure does not cost the other files."""
    style = Style(arguments.font, console.tell, job, arguments.label_format)
    all_written = True
    for path, render in outputs.items():
        try:
            own = style._replace(only=_only(arguments.only, job), order=arguments.quote_for)
            with at(printable(path)):
                is_buying = path == arguments.to_buy
                plan = _for_buying(job, arguments.shop, search) if is_buying else solution
                content = render(plan, own)
            write_whole(path, content)
        except InputError as error:
            console.tell(str(error))
            all_written = False
    return all_written
