"""Writing a solution to a file, in the format that its extension names."""

import os
import warnings
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from ..errors import InputError, Notice, needs_extra
from ..quoting import printable
from ..solution import Solution
from .files import check_writable, write_whole
from .wording import Style

Render = Callable[[Solution, Style], bytes]


class Format(NamedTuple):
    module: str
    function: str = "render"
    extra: str = ""  # that its module needs


_PLANS = {
    ".svg": Format("svg"),
    ".gp": Format("gnuplot"),
    ".json": Format("json_plan"),
    ".pdf": Format("pdf", extra="pdf"),
    ".dxf": Format("dxf", extra="dxf"),
    ".csv": Format("csv_parts"),
}
_LABELS = {".pdf": Format("pdf", "render_labels", "pdf"), ".svg": Format("svg", "render_labels")}


_CONTENTS = {"plan": _PLANS, "labels": _LABELS, "offcuts": {".csv": Format("offcuts")}}


def renderer(path: str, content: str = "plan") -> Render:
    """Fails now if writing would later: for the extension, a missing library or the folder."""
    formats = _CONTENTS[content]
    extension = os.path.splitext(path)[1].lower()
    if extension not in formats:
        raise InputError(f"{printable(path)}: the name must end in one of {' '.join(formats)}")
    check_writable(path)
    chosen = formats[extension]
    with needs_extra(chosen.extra, f"writing {extension}"):
        module = import_module(f".{chosen.module}", __package__)
    render: Render = getattr(module, chosen.function)
    return render


def notebook_picture(solution: Solution) -> str:
    from .svg import preview

    return preview(solution)


def write(
    solution: Solution,
    path: str | os.PathLike[str],
    *,
    labels: bool = False,
    offcuts: bool = False,
    font: str | os.PathLike[str] | None = None,
) -> None:
    """Writes .svg, .gp, .json, .pdf, .dxf or .csv, whole or not at all.

    With `labels`, a .pdf or .svg of part labels; with `offcuts`, a .csv of those worth keeping.
    `font` is a font file for names in a PDF.
    """
    notices: list[str] = []
    render = renderer(os.fspath(path), "labels" if labels else "offcuts" if offcuts else "plan")
    write_whole(
        os.fspath(path), render(solution, Style(os.fspath(font) if font else None, notices.append))
    )
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=2)
