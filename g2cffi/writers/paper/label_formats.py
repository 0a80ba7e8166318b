"""Sheets of labels by their maker's number, and single labels for a roll printer."""

import re
from typing import NamedTuple

from ...errors import InputError
from ...quoting import quoted
from .page import A4, LETTER

_MM, _INCH = 72 / 25.4, 72.0
_SMALLEST, _LARGEST = (45 * _MM, 24 * _MM), 300 * _MM  # what a barcode and five lines need


class LabelFormat(NamedTuple):
    """In points. The labels are centred on the paper, with no gap between rows."""

    paper: tuple[float, float]
    columns: int
    rows: int
    width: float
    height: float
    gap: float = 0  # between columns
    margin: float = 6  # within a label

    def corner(self, place: int) -> tuple[float, float]:
        row, column = divmod(place, self.columns)
        left = (self.paper[0] - self.columns * (self.width + self.gap) + self.gap) / 2
        top = (self.paper[1] - self.rows * self.height) / 2
        return left + column * (self.width + self.gap), top + row * self.height


FORMATS = {
    # These reach the paper's edge, which printers do not.
    "3474": LabelFormat(A4, 3, 8, 70 * _MM, 37 * _MM, margin=13),
    "L7159": LabelFormat(A4, 3, 8, 63.5 * _MM, 33.9 * _MM, 2.54 * _MM),
    "L7160": LabelFormat(A4, 3, 7, 63.5 * _MM, 38.1 * _MM, 2.54 * _MM),
    "L7163": LabelFormat(A4, 2, 7, 99.1 * _MM, 38.1 * _MM, 2.5 * _MM),
    "5160": LabelFormat(LETTER, 3, 10, 2.625 * _INCH, _INCH, _INCH / 8, margin=5),
    "5163": LabelFormat(LETTER, 2, 5, 4 * _INCH, 2 * _INCH, 3 * _INCH / 16, margin=9),
}
_ROLL = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,4})?)x([0-9]{1,4}(?:\.[0-9]{1,4})?) ?(mm|in)?", re.I)


def label_format(name: str | None) -> LabelFormat:
    name = "3474" if name is None else name.strip()
    if name.upper() in FORMATS:
        return FORMATS[name.upper()]
    if not (match := _ROLL.fullmatch(name)):
        known = ", ".join(FORMATS)
        raise InputError(
            f"the label format must be one of {known}, or a size such as 100x50mm or 4x2in, "
            f"not {quoted(name)}"
        )
    unit = _INCH if (match[3] or "").lower() == "in" else _MM
    size = float(match[1]) * unit, float(match[2]) * unit
    if size[0] < _SMALLEST[0] or size[1] < _SMALLEST[1] or max(size) > _LARGEST:
        raise InputError(f"a label must be from 45 x 24 mm to 300 x 300 mm, not {quoted(name)}")
    return LabelFormat(size, 1, 1, *size, margin=5)
