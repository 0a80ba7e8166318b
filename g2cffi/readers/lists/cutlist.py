"""Cut lists and stock lists: tables with a row for each part, or for each size of sheet."""

from ...model import Item, Problem, Stock
from ..source import Job, Source
from .cells import Cells
from .tables import Row, read_tables

_ALONG_THE_LENGTH = ("l", "length", "long", "lengthwise", "längs")
_UNLIMITED = ("", "-1", "inf", "unlimited", "∞")


def _may_rotate(cells: Cells, row: Row) -> bool | None:
    # MaxCut's 2 means "as the material", which leaves it to --rotate.
    allowed = None if cells.word(row, "rotate") == "2" else cells.flag(row, "rotate")
    grained = cells.flag(row, "grain", _ALONG_THE_LENGTH)
    if grained and allowed:
        raise cells.error(row, "rotate", "the part may rotate, yet its grain column forbids that")
    return allowed if allowed is not None or grained is None else not grained


def _is_enabled(cells: Cells, row: Row) -> bool:
    if cells.flag(row, "enabled") is False:
        cells.source.notify("the row is disabled, and is left out", row.line)
        return False
    return True


def read_items(cells: Cells) -> list[Item]:
    """A disabled row stays with a count of 0, so that the others keep their numbers."""
    return [
        cells.build(
            row,
            Item,
            cells.count(row) if _is_enabled(cells, row) else 0,
            cells.number(row, "profit"),
            rotate=_may_rotate(cells, row),
            name=cells.text(row, "name"),
        )
        for row in cells.rows
    ]


def read_stock(cells: Cells, usual_count: int | None = None) -> list[Stock]:
    stock = []
    for row in cells.rows:
        written = cells.word(row, "count")
        count = cells.count(row) if written not in _UNLIMITED else None if written else usual_count
        cost = None if cells.word(row, "cost") == "-1" else cells.number(row, "cost")
        stock.append(cells.build(row, Stock, count if _is_enabled(cells, row) else 0, cost))
    given = [cells.word(row, "cost") not in ("", "-1") for row in cells.rows]
    if any(given) and not all(given):
        line = cells.rows[given.index(False)].line
        cells.source.notify("it has no cost, while others have, so its area counts as that", line)
    return stock


def first_table(source: Source) -> Cells:
    tables = read_tables(source)
    if len(tables) > 1:
        source.notify(f"only the first of its {len(tables)} worksheets with a list is read")
    return Cells(source, tables[0])


def parse(source: Source) -> Job:
    tables = read_tables(source)
    table = tables[source.choose_instance(len(tables), "worksheets with a list")]
    cells = Cells(source, table)
    if "count" not in cells.columns:
        source.notify("there is no column of quantities, so each row is one part")
    problem = Problem(read_items(cells), kind="bpp", unit=cells.unit)
    return Job(problem, is_cut_list=True, instances=len(tables))
