"""A cut list as a problem."""

from ...errors import InputError
from ..source import Parsed, Source
from .application import apply
from .given import given_in
from .grids import open_grid
from .inference import infer
from .mapping import Outline

_ROWS_SHOWN, _LONGEST_SHOWN = 3, 80


def _first_cells(outline: Outline) -> tuple[tuple[str, ...], ...]:
    """The headings and the first rows of the largest table."""
    if not (outline.mapping and outline.mapping.tables):
        return ()
    table = max(outline.mapping.tables, key=lambda one: len(one.lines))
    headings = [column.heading for column in outline.mapping.columns[table.columns].columns]
    lines = set(table.lines[:_ROWS_SHOWN])
    rows = (row.cells for row in outline.grid.rows if row.line in lines)
    shown = [headings if any(headings) else [], *rows]
    return tuple(tuple(cell[:_LONGEST_SHOWN] for cell in row) for row in shown)


def parse(source: Source) -> Parsed:
    given = given_in(source.read_options)
    outline = Outline(open_grid(source, given))
    try:
        outline = outline._replace(mapping=(mapping := infer(source, outline.grid, given)))
        job = apply(outline.grid, mapping)
    except InputError as error:
        error._outline = error._outline or outline
        error.cells = _first_cells(error._outline)
        raise
    source.findings += job.findings
    return job._replace(cells=_first_cells(outline), outline=outline)
