"""CSV with a row for each part, each offcut and each row of items that is not placed."""

import csv
import io
from collections.abc import Iterator

from ..exact import decimal
from ..model.solution import Solution, sheet_numbers
from ..quoting import printable
from . import wording

_COLUMNS = "kind sheet stock material type name count x y width height rotated unit reason"


def as_text(text: str) -> str:
    """Keeps a spreadsheet from running a cell as a formula."""
    text = printable(text)
    return (
        f"'{text}"
        if text.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠"))
        else text
    )


def _rows(solution: Solution) -> Iterator[dict[str, object]]:
    problem = solution.problem
    for number, sheet in zip(sheet_numbers(solution), solution.sheets, strict=True):
        material = as_text(wording.material_of(problem, sheet))
        shared = {"sheet": number, "stock": sheet.stock, "material": material, "count": 1}
        for p in sheet.placements:
            name, order = as_text(problem.items[p.type].name), as_text(problem.items[p.type].order)
            place = dict(zip(p._fields[1:5], map(decimal, p[1:5]), strict=True))
            turned = "yes" if p.rotated else "no"
            own = {"type": p.type, "name": name, "order": order, "rotated": turned}
            yield {"kind": "part"} | own | shared | place
        for o in sheet.offcuts:
            yield {"kind": "offcut", **shared, **dict(zip(o._fields, map(decimal, o), strict=True))}
    for entry in solution.unplaced:
        item = problem.items[entry.type]
        yield entry._asdict() | {
            "kind": "unplaced",
            "material": as_text(wording.material(item, problem.unit)),
            "name": as_text(item.name),
            "order": as_text(item.order),
            "width": decimal(item.width),
            "height": decimal(item.height),
            "reason": as_text(entry.reason),
        }


def render(solution: Solution, _style: wording.Style) -> bytes:
    out = io.StringIO()
    owner = ["order"] if any(item.order for item in solution.problem.items) else []
    writer = csv.DictWriter(out, _COLUMNS.split() + owner, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(row | {"unit": as_text(solution.problem.unit)} for row in _rows(solution))
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads other scripts
