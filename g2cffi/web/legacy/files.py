"""Reading text that came in a request, through files that only this module names."""

import tempfile
import threading
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

from ... import Finding, InputError, Notice, Problem, read

PARTS, STOCK = "parts.csv", "stock.csv"

_reading = threading.Lock()  # Python's filters of warnings belong to the whole process


def read_bytes(
    name: str, parts: bytes, stock: bytes | None = None, **options: Any
) -> tuple[Problem, list[Finding]]:
    """The problem and its notices. They, and any error, call the first file `name`."""
    with tempfile.TemporaryDirectory(prefix="g2cffi-") as folder:
        parts_file, stock_file = Path(folder, PARTS), Path(folder, STOCK)

        names = {str(parts_file): name, str(stock_file): STOCK, "": ""}

        def renamed(finding: Finding) -> Finding:
            file = names.get(finding.place.file, name)
            return finding._replace(place=finding.place._replace(file=file))

        parts_file.write_bytes(parts)
        stock_file.write_bytes(stock or b"")
        with _reading, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", Notice)
            try:
                problem = read(parts_file, stock_file=stock_file if stock else None, **options)
            except InputError as error:
                error.finding = error.finding and renamed(error.finding)
                text = str(error).replace(str(stock_file), STOCK).replace(str(parts_file), name)
                error.args = (text,)
                raise
    if problem.reading:
        problem = replace(problem, reading=problem.reading._replace(file=name))
    notices = (one.message for one in caught if isinstance(one.message, Notice))
    return problem, [renamed(notice.finding) for notice in notices if notice.finding]
