"""Reading text that came in a request, under names that only this module gives."""

from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...findings import Finding
from ...model import Problem
from ...readers import ReadOptions, read_job

PARTS, STOCK = "parts.csv", "stock.csv"
# Replies stay as they were released, so of all guesses they have those that were notices then.
_GUESSES_TOLD = (
    "boxes", "counts in names", "encoding guessed", "guessed", "hidden rows", "numbered bars",
    "other worksheets", "own section", "remark", "rounded",
)  # fmt: skip


def read_bytes(
    name: str, parts: bytes, stock: bytes | None = None, **options: Any
) -> tuple[Problem, list[Finding]]:
    """The problem and its notices. They, and any error, call the first file `name`. `options` are
    fields of ReadOptions."""

    def renamed(finding: Finding) -> Finding:
        file = name if finding.place.file == PARTS else finding.place.file
        return finding._replace(place=finding.place._replace(file=file))

    files: dict[str, Any] = {"stock_files": (STOCK,), "loaded": {STOCK: stock}} if stock else {}
    try:
        parsed = read_job(PARTS, ReadOptions(data=parts, **files, **options))
    except InputError as error:
        error.finding = error.finding and renamed(error.finding)
        error.args = (str(error).replace(PARTS, name),)
        raise
    reading = parsed.problem.reading and parsed.problem.reading._replace(file=name)
    told = (one for one in parsed.findings if not one.is_guess or one.kind in _GUESSES_TOLD)
    notices = list(map(renamed, told))
    return replace(parsed.problem, reading=reading), notices
