"""Reading text that came in a request, through files that only this module names."""

import tempfile
import threading
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import InputError, Notice, Problem, read

PARTS, STOCK = "parts.csv", "stock.csv"

_reading = threading.Lock()  # Python's filters of warnings belong to the whole process


def read_bytes(
    name: str, parts: bytes, stock: bytes | None = None, **options: Any
) -> tuple[Problem, list[str]]:
    """The problem and its notices. They, and any error, call the first file `name`."""
    with tempfile.TemporaryDirectory(prefix="g2cffi-") as folder:
        parts_file, stock_file = Path(folder, PARTS), Path(folder, STOCK)

        def renamed(text: object) -> str:
            return str(text).replace(str(stock_file), STOCK).replace(str(parts_file), name)

        parts_file.write_bytes(parts)
        stock_file.write_bytes(stock or b"")
        with _reading, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", Notice)
            try:
                problem = read(parts_file, stock_file=stock_file if stock else None, **options)
            except InputError as error:
                error.args = (renamed(error),)
                raise
    if problem.reading:
        problem = replace(problem, reading=problem.reading._replace(file=name))
    return problem, [renamed(one.message) for one in caught if one.category is Notice]
