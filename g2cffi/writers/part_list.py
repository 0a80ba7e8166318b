"""A job's parts as a cut list that reads back the same, with its unit in the headings."""

import csv
import io

from ..exact import Number
from ..model import Item
from ..model.job import Job, Remark
from ..model.rules import ALLOWANCES
from .csv_parts import as_text
from .offcuts import exact_text

_SIDES = ("L1", "L2", "W1", "W2")
_GRAINS = {None: "", True: "none", False: "length"}


def _length(value: Number | None) -> str:
    return "" if value is None else exact_text(value)


def _row(item: Item, remark: Remark, unit: str, is_raw: bool) -> dict[str, str]:
    """The length comes first: a row that opens with a name might be taken for a total."""
    of = f" ({unit})" if unit else ""
    sizes = f" - raw{of}" if is_raw else of
    length, width = item.cut_size if is_raw else (item.width, item.height)
    texts = {"Name": item.name, "Material": item.material, "Grain match": item.match}
    texts |= {
        f"Edge {side}": tape for side, tape in zip(_SIDES, item.edges or [""] * 4, strict=True)
    }
    texts |= {"Cabinet": remark.cabinet, "Notes": remark.notes, "Stack": item.stack}
    texts["Order"] = item.order
    own = {
        rule.name.replace("_", " ").capitalize(): getattr(item, rule.name) for rule in ALLOWANCES
    }
    return {
        f"Length{sizes}": _length(length),
        f"Width{sizes}": _length(item.section if item.linear else width),
        f"Thickness{of}": _length(item.thickness),
        "Quantity": str(item.count),
        "Least": _length(item.least),
        "Most": _length(item.most),
        **{f"{heading}{of}": "" if is_raw else _length(one) for heading, one in own.items()},
        "Type": "Linear" if item.linear else "Sheet Goods",
        "Grain": "width" if item.turned else _GRAINS[item.rotate],
        "Value": "" if item.profit == item.width * item.height else _length(item.profit),
    } | {heading: as_text(text) for heading, text in texts.items()}


def as_csv(job: Job) -> str:
    """If any sizes are those to saw, all are given so, as one heading must hold for all."""
    items = {row: item for row, item in enumerate(job.problem.items) if item.count}
    remarks = {row: job.remarks.get(row, Remark()) for row in items}
    is_raw = any(remark.is_raw for remark in remarks.values())
    rows = [_row(item, remarks[row], job.problem.unit, is_raw) for row, item in items.items()]
    headings = list(rows[0]) if rows else []
    used = [heading for heading in headings if any(row[heading] for row in rows)]
    out = io.StringIO()
    writer = csv.DictWriter(out, used, extrasaction="ignore", quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    return out.getvalue()
