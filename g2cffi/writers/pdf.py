"""Pages as PDF. Western text needs no font file; other scripts take installed fonts."""

import logging
from collections.abc import Iterable

from fpdf import FPDF

from ..solution import Solution
from .fonts import choose_fonts
from .label_pages import label_pages
from .page import Box, Line, Page, Text
from .sheet_pages import sheet_pages
from .wording import Style

logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on each table that it drops


def _set_fonts(pdf: FPDF, pages: list[Page], style: Style) -> dict[int, str]:
    """Returns how to spell the letters that no font has."""
    texts = (shape.text for page in pages for shape in page.shapes if isinstance(shape, Text))
    letters = set("".join(texts))
    pdf.set_font("helvetica")
    if max(letters, default="") <= "ÿ" and not style.font:
        return {}
    paths, missing = choose_fonts(letters | set("<U+0123456789ABCDEF>"), style.font)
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
            "by their numbers; install one, or give --font FILE"
        )
    return {ord(letter): f"<U+{ord(letter):04X}>" for letter in missing}


def _draw_text(pdf: FPDF, shape: Text, text: str) -> None:
    pdf.set_font_size(shape.size)
    pdf.set_text_color(shape.colour)
    with pdf.rotation(90 * shape.turned, shape.x, shape.y):
        # Only cells use fallback fonts and shaping. This one has its baseline at the point.
        pdf.set_xy(shape.x - 0.5 * shape.centred, shape.y - 0.8 * shape.size)
        pdf.cell(1, shape.size, text, align="C" if shape.centred else "L")


def _draw_box(pdf: FPDF, box: Box) -> None:
    pdf.set_line_width(0.4)
    pdf.set_fill_color(box.fill or "#ffffff")
    pdf.set_draw_color(box.stroke or "#ffffff")
    look = "DF" if box.stroke else "F"
    pdf.rect(*box[:4], look, round_corners=bool(box.radius), corner_radius=box.radius * 0.98)


def _document(all_pages: Iterable[Page], style: Style) -> bytes:
    pages, pdf = list(all_pages), FPDF(unit="pt")
    pdf.set_auto_page_break(False)
    pdf.alias_nb_pages("")  # or a part named {nb} would become the page count
    pdf.c_margin = 0
    spelled_out = _set_fonts(pdf, pages, style)
    for page in pages:
        pdf.add_page(format=(page.width, page.height))
        for shape in page.shapes:
            if isinstance(shape, Box):
                _draw_box(pdf, shape)
            elif isinstance(shape, Line):
                pdf.set_line_width(shape.weight)
                pdf.set_draw_color(shape.colour)
                pdf.line(*shape[:4])
            elif shape.text:
                _draw_text(pdf, shape, shape.text.translate(spelled_out))
    return bytes(pdf.output())


def render(solution: Solution, style: Style) -> bytes:
    return _document(sheet_pages(solution), style)


def render_labels(solution: Solution, style: Style) -> bytes:
    return _document(label_pages(solution), style)
