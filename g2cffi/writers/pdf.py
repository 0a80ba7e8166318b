"""Pages as PDF. Western text needs no font file; other scripts take installed fonts."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace

from fpdf import FPDF

from ..model import Problem
from ..model.solution import Solution
from ..quoting import printable
from . import revisions
from .paper.fonts import choose_fonts
from .paper.page import Box, Line, Page, Spell, Text
from .paper.sheet_pages import plan_pages
from .wording import Style

logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on each table that it drops


def _texts_of(problem: Problem) -> set[str]:
    texts = {
        text
        for i in problem.items
        for text in (i.name, i.material, i.order, i.match, i.stack, *i.edges)
    }
    if problem.reading:
        texts |= {problem.reading.file, *(entry.text for entry in problem.reading.left_out)}
    return texts | {problem.unit}


def _set_fonts(pdf: FPDF, texts: Iterable[str], style: Style) -> dict[int, str]:
    """Returns how to spell the letters that no font has."""
    letters = set(printable("".join(texts))) | set(map(chr, range(32, 127)))
    pdf.set_font("helvetica")
    if max(letters) <= "ÿ" and not style.font:
        return {}
    paths, missing = choose_fonts(letters, style.font)
    if any(letter.isascii() for letter in missing):
        paths, missing = [], {letter for letter in letters if letter > "ÿ"}
    for number, path in enumerate(paths):
        pdf.add_font(f"font{number}", fname=path)
    if paths:
        pdf.set_font("font0")
        pdf.set_fallback_fonts([f"font{number}" for number in range(1, len(paths))])
        pdf.set_text_shaping(True)
    if missing:
        style.notify(
            f"no installed font has {''.join(sorted(missing)[:10])}, so the PDF shows such letters "
            f"by their numbers; {style.font_advice}"
        )
    return {ord(letter): f"<U+{ord(letter):04X}>" for letter in missing}


def _respelled(solution: Solution, spelled: Spell) -> Solution:
    """Before the pages are laid out, as it makes names longer."""
    problem = solution.problem
    stock = tuple(replace(row, material=spelled(row.material)) for row in problem.stock)
    items = tuple(
        replace(
            i,
            name=spelled(i.name),
            material=spelled(i.material),
            order=spelled(i.order),
            match=spelled(i.match),
            stack=spelled(i.stack),
            edges=tuple(map(spelled, i.edges)),
        )
        for i in problem.items
    )
    if reading := problem.reading:
        left_out = tuple(entry._replace(text=spelled(entry.text)) for entry in reading.left_out)
        reading = reading._replace(file=spelled(reading.file), left_out=left_out)
    return replace(
        solution,
        problem=replace(
            problem, items=items, stock=stock, unit=spelled(problem.unit), reading=reading
        ),
    )


def _alignment(shape: Text) -> tuple[str, float]:
    """With how far before the text's point a cell of width 1 begins."""
    if shape.centred:
        return "C", 0.5
    return ("R", 1) if shape.right else ("L", 0)


def _draw_text(pdf: FPDF, shape: Text) -> None:
    # Of an installed font only the upright face is loaded.
    is_bold = shape.bold and pdf.font_family == "helvetica"
    pdf.set_font(style="B" if is_bold else "", size=shape.size)
    pdf.set_text_color(shape.colour)
    align, lead = _alignment(shape)
    with pdf.rotation(90 if shape.turned else 0, shape.x, shape.y):
        # Only cells use fallback fonts and shaping. This one has its baseline at the point.
        pdf.set_xy(shape.x - lead, shape.y - 0.8 * shape.size)
        pdf.cell(1, shape.size, shape.text, align=align)


def _draw_box(pdf: FPDF, box: Box) -> None:
    pdf.set_line_width(0.4)
    pdf.set_fill_color(box.fill or "#ffffff")
    pdf.set_draw_color(box.stroke or "#ffffff")
    look = "DF" if box.stroke else "F"
    pdf.rect(*box[:4], look, round_corners=bool(box.radius), corner_radius=box.radius * 0.98)


def render_pages(
    make: Callable[[Spell], Iterable[Page]], texts: Iterable[str], style: Style
) -> bytes:
    """`texts` are all of the users' that the pages will show."""
    pdf = FPDF(unit="pt")
    pdf.set_auto_page_break(False)
    pdf.alias_nb_pages("")  # or a part named {nb} would become the page count
    pdf.c_margin = 0
    spelling = _set_fonts(pdf, texts, style)
    for page in make((lambda text: text.translate(spelling)) if spelling else str):
        pdf.add_page(format=(page.width, page.height))
        for shape in page.shapes:
            if isinstance(shape, Box):
                _draw_box(pdf, shape)
            elif isinstance(shape, Line):
                pdf.set_line_width(shape.weight)
                pdf.set_draw_color(shape.colour)
                pdf.line(*shape[:4])
            elif shape.text:
                _draw_text(pdf, shape)
    return bytes(pdf.output())


def render(solution: Solution, style: Style) -> bytes:
    def pages(spelled: Spell) -> Iterable[Page]:
        plan = solution if spelled is str else _respelled(solution, spelled)
        return plan_pages(plan, style, spelled)

    of_job = [style.job.name, *revisions.news(style.job)] if style.job else []
    return render_pages(pages, {*of_job, *_texts_of(solution.problem)}, style)
