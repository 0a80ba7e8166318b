"""The offcuts that are worth keeping, as a list of stock for the next job."""

import csv
import io

from ..exact import Number, decimal
from ..model.solution import Solution
from .csv_parts import as_text
from .totals import kept_offcuts
from .wording import Style

_PLACES = 10**12


def exact_text(value: Number) -> str:
    whole, part = divmod(value, 1)
    return decimal(value) if _PLACES % value.denominator == 0 else f"{whole} {part}"


def render(solution: Solution, _style: Style) -> bytes:
    """They are paid for, so they cost nothing, whatever other stock's costs are measured in."""
    unit = f" ({solution.problem.unit})" * bool(solution.problem.unit)
    out = io.StringIO()
    writer = csv.writer(out)
    kept = kept_offcuts(solution)
    columns = 7 if any(one.item.linear for one in kept) else 6  # only bars need a type
    headings = [f"Length{unit}", f"Width{unit}", "Quantity", "Cost", "Material", f"Thickness{unit}"]
    writer.writerow([*headings, "Type"][:columns])
    for item, length, width, count in kept:
        across, thickness = (
            "" if side is None else exact_text(side)
            for side in (item.section if item.linear else width, item.thickness)
        )
        row = [exact_text(length), across, count, 0, as_text(item.material), thickness]
        writer.writerow([*row, "bar" if item.linear else "sheet"][:columns])
    return out.getvalue().encode("utf-8-sig")
