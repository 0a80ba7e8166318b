"""Pages as one SVG, each beneath the last."""

from collections.abc import Callable, Iterable
from html import escape
from itertools import islice

from ..model.solution import Solution
from .paper.page import Box, Line, Page, Shape, Spell
from .paper.sheet_pages import plan_pages, sheet_pages
from .wording import Style

_PAGES_IN_NOTEBOOK = 20


def _element(shape: Shape) -> str:
    if isinstance(shape, Box):
        x, y, width, height, fill, stroke, radius = shape
        extras = f' stroke="{stroke}"' if stroke else ""
        extras += f' rx="{radius:g}"' if radius else ""
        return (
            f'<rect x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" '
            f'fill="{fill or "none"}"{extras}/>'
        )
    if isinstance(shape, Line):
        x1, y1, x2, y2, colour, weight = shape
        return (
            f'<line x1="{x1:.2f}" y1="{y1:.2f}" x2="{x2:.2f}" y2="{y2:.2f}" '
            f'stroke="{colour}" stroke-width="{weight:g}"/>'
        )
    attributes = {
        ' text-anchor="middle"': shape.centred,
        ' text-anchor="end"': shape.right,
        ' font-weight="bold"': shape.bold,
        f' transform="rotate(-90 {shape.x:.2f} {shape.y:.2f})"': shape.turned,
    }
    extras = "".join(attribute for attribute, applies in attributes.items() if applies)
    return (
        f'<text x="{shape.x:.2f}" y="{shape.y:.2f}" font-size="{shape.size:.3g}" '
        f'fill="{shape.colour}"{extras}>{escape(shape.text)}</text>'
    )


def _document(pages: Iterable[Page]) -> str:
    groups, width, top = [], 0.0, 0.0
    for page in pages:
        paper = Box(0, 0, page.width, page.height, "#ffffff")
        body = "\n".join(map(_element, [paper, *page.shapes]))
        groups.append(f'<g class="page" transform="translate(0 {top:.2f})">\n{body}\n</g>\n')
        width, top = max(width, page.width), top + page.height
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{top:.2f}pt" '
        f'viewBox="0 0 {width:.2f} {top:.2f}" font-family="Helvetica, Arial, sans-serif" '
        f'stroke-width="0.4" xml:space="preserve">\n{"".join(groups)}</svg>\n'
    )


def preview(solution: Solution) -> str:
    pages = sheet_pages(solution) if solution.sheets else plan_pages(solution, Style(None, str))
    return _document(islice(pages, _PAGES_IN_NOTEBOOK))


def render(solution: Solution, style: Style) -> bytes:
    return _document(plan_pages(solution, style)).encode()


def render_pages(
    make: Callable[[Spell], Iterable[Page]], _texts: Iterable[str], _style: Style
) -> bytes:
    return _document(make(str)).encode()
