"""Writing a solution to a file, in the format that its extension names."""

import os
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, Notice, at, needs_extra
from ..model import Problem
from ..model.solution import Solution
from ..quoting import printable
from .capacity import DRAWING, LABELS, LISTING, SCRIPT, Capacity
from .files import check_writable, write_whole
from .wording import Style

if TYPE_CHECKING:
    from ..model.job import Job

Render = Callable[..., bytes]  # of a solution and a style; but of offcuts, their unit and a style


class Format(NamedTuple):
    module: str
    function: str = "render"
    extra: str = ""  # that its module needs
    drawer: str = ""  # the module that turns its pages into a file
    capacity: Capacity | None = None  # None where it holds only totals
    bill: str = ""  # the function of its module that makes the lines


_PLANS = {
    ".svg": Format("svg", capacity=DRAWING),
    ".gp": Format("gnuplot", capacity=SCRIPT),
    ".json": Format("json_plan", capacity=LISTING),
    ".pdf": Format("pdf", extra="pdf", capacity=DRAWING),
    ".dxf": Format("dxf", extra="dxf", capacity=DRAWING),
    ".csv": Format("csv_parts", capacity=LISTING),
    ".ptx": Format("ptx", capacity=DRAWING),
    ".g2job": Format("job_file", capacity=DRAWING),
}


def _on_paper(module: str, function: str, capacity: Capacity | None = None) -> dict[str, Format]:
    return {
        ".pdf": Format(module, function, "pdf", "pdf", capacity),
        ".svg": Format(module, function, "", "svg", capacity),
    }


def _bills(bill: str) -> dict[str, Format]:
    formats = _on_paper("quote_files", "render_paper")
    formats[".csv"] = Format("quote_files", "render_csv")
    formats[".txt"] = Format("quote_files", "render_text")
    return {extension: one._replace(bill=bill) for extension, one in formats.items()}


_CONTENTS = {
    "plan": _PLANS,
    "labels": _on_paper("labels", "render", LABELS),
    "offcut labels": _on_paper("labels", "render_offcuts"),
    "roadef": {".csv": Format("roadef", capacity=LISTING)},
    "offcuts": {".csv": Format("offcuts")},
    "quote": _bills("quote_bill"),
    "to_buy": _bills("purchase_bill"),
}


def _name_of(extension: str, content: str) -> str:
    return "a file of labels" if content == "labels" else f"a {extension} file"


def renderer(path: str, content: str = "plan", problem: Problem | None = None) -> Render:
    """Fails now if writing would later: for the extension, a missing library, the folder or the
    size of the problem."""
    formats = _CONTENTS[content]
    extension = os.path.splitext(path)[1].lower()
    if extension not in formats:
        raise InputError(f"{printable(path)}: the name must end in one of {' '.join(formats)}")
    check_writable(path)
    if problem and (capacity := formats[extension].capacity):
        with at(printable(path)):
            capacity.check_problem(problem, _name_of(extension, content))
    return renderer_for(extension, content)


def _load(chosen: Format) -> Render:
    module = import_module(f".{chosen.module}", __package__)
    render: Render = getattr(module, chosen.function)
    if chosen.bill:
        render = partial(render, make=getattr(module, chosen.bill))
    if not chosen.drawer:
        return render
    return partial(render, draw=import_module(f".{chosen.drawer}", __package__).render_pages)


def renderer_for(extension: str, content: str) -> Render:
    chosen = _CONTENTS[content][extension]
    with needs_extra(chosen.extra, f"writing {extension}"):
        render = _load(chosen)
    if not (capacity := chosen.capacity):
        return render

    def render_within_capacity(plan: Solution | None, style: Style) -> bytes:
        if plan:  # a job's file needs none
            capacity.check_plan(plan, _name_of(extension, content))
        return render(plan, style)

    return render_within_capacity


def notebook_picture(solution: Solution) -> str:
    from .svg import preview

    return preview(solution)


def write(
    solution: "Solution | Job",
    path: str | os.PathLike[str],
    *,
    labels: bool = False,
    offcuts: bool = False,
    quote: bool = False,
    roadef: bool = False,
    to_buy: bool = False,
    order: str | None = None,
    only: Iterable[int] | None = None,
    label_format: str | None = None,
    font: str | os.PathLike[str] | None = None,
) -> None:
    """Writes a solution, or a job's, as .svg, .gp, .json, .pdf, .dxf, .csv, .ptx or .g2job, whole
    or not at all. Only a .g2job needs no plan.

    With `labels`, a .pdf or .svg of part labels; with `offcuts`, a .csv of those worth keeping;
    with `quote`, a .pdf, .svg, .csv or .txt of the price; with `roadef`, a .csv in the format
    of the ROADEF 2018 challenge. `font` is a font file for names in a PDF.

    `to_buy` is like `quote`, for the boards and tape that the rack lacks. `order` makes a quote
    that of one order. `only` are the numbers of the sheets that paper, labels or PTX should have.
    """
    notices: list[str] = []
    asked = {"roadef": roadef, "labels": labels, "offcuts": offcuts, "quote": quote}
    asked["to_buy"] = to_buy
    content = next((name for name, is_asked in asked.items() if is_asked), "plan")
    render = renderer(path := os.fspath(path), content)
    style = Style(os.fspath(font) if font else None, notices.append, label_format=label_format)
    style = style._replace(order=order, only=None if only is None else frozenset(only))
    if isinstance(solution, Solution):
        write_whole(path, render(solution, style))
    else:
        plan = solution.plan if path.lower().endswith(".g2job") else solution.solution
        write_whole(path, render(plan, style._replace(job=solution)))
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=2)
