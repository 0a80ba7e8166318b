"""The offcuts that are worth keeping, as a list of stock for the next job."""

import csv
import io

from ..exact import Number, decimal
from ..model.plant import Defect
from ..model.solution import Solution
from .csv_parts import as_text
from .totals import Kept, kept_offcuts
from .wording import Style

_PLACES = 10**12


def exact_text(value: Number) -> str:
    whole, part = divmod(value, 1)
    return decimal(value) if _PLACES % value.denominator == 0 else f"{whole} {part}"


def defects_text(defects: tuple[Defect, ...]) -> str:
    """As a list of stock has them. Where a number needs a /, a ; parts them."""
    if all(_PLACES % length.denominator == 0 for defect in defects for length in defect):
        return " / ".join(" ".join(map(decimal, defect)) for defect in defects)
    return " ".join(f"{' '.join(map(str, defect))};" for defect in defects)


def _rows(kept: Kept, unit: str) -> list[dict[str, object]]:
    """One with defects is a real piece, and has a row to itself."""
    item = kept.item
    across, thickness = (
        "" if side is None else exact_text(side)
        for side in (item.section if item.linear else kept.width, item.thickness)
    )
    row: dict[str, object] = {f"Length{unit}": exact_text(kept.length), f"Width{unit}": across}
    row |= {"Quantity": 1 if kept.defects else kept.copies, "Cost": 0}
    row |= {"Material": as_text(item.material), f"Thickness{unit}": thickness}
    row |= {"Type": "bar" if item.linear else "sheet", f"Defects{unit}": defects_text(kept.defects)}
    return [row] * (kept.copies if kept.defects else 1)


def render(solution: Solution, _style: Style) -> bytes:
    """They are paid for, so they cost nothing, whatever other stock's costs are measured in."""
    unit = f" ({solution.problem.unit})" if solution.problem.unit else ""
    kept, out = kept_offcuts(solution), io.StringIO()
    headings = [f"Length{unit}", f"Width{unit}", "Quantity", "Cost", "Material", f"Thickness{unit}"]
    if any(one.item.linear for one in kept):
        headings.append("Type")
    if any(one.defects for one in kept):
        headings.append(f"Defects{unit}")
    writer = csv.DictWriter(out, headings, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(row for one in kept for row in _rows(one, unit))
    return out.getvalue().encode("utf-8-sig")
