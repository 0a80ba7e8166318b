"""What the measuring tools share."""

import csv
import os
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from g2cffi import InputError

Known = dict[str, str]  # a row of reference.csv

_STARTED_IN = Path.cwd()
_SUFFIXES = ".txt", ".json", ".csv", ".ptx"


def benchmark_set(name: str) -> Path:
    if not os.environ.get("G2_BENCHMARKS"):
        raise InputError("set G2_BENCHMARKS to the folder of benchmark sets")
    return _STARTED_IN / os.environ["G2_BENCHMARKS"] / name


def instances_in(path: Path) -> dict[Path, Known]:
    """A folder's instances, or one file, each with what the reference beside it knows."""
    reference = (path if path.is_dir() else path.parent) / "reference.csv"
    lines = reference.read_text().splitlines() if reference.exists() else []
    known = {row["name"]: row for row in csv.DictReader(lines)}
    files = (each for each in sorted(path.glob("*")) if each.suffix in _SUFFIXES)
    paths = [each for each in files if each != reference] if path.is_dir() else [path]
    # A batch of the glass challenge has other files beside it.
    paths = [each for each in paths if each.stem.endswith("_batch")] or paths
    return {each: known.get(each.stem.removesuffix("_batch"), {}) for each in paths}


def peak_megabytes(usage: resource.struct_rusage | None = None) -> float:
    """The most memory that a process, by default this one, has held."""
    peak = (usage or resource.getrusage(resource.RUSAGE_SELF)).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def table_row(*cells: object, is_header: bool = False) -> str:
    row = f"| {' | '.join('' if cell is None else str(cell) for cell in cells)} |"
    return f"{row}\n|{' --- |' * len(cells)}" if is_header else row


def run_tool(main: Callable[[], int | None]) -> NoReturn:
    try:
        sys.exit(main())
    except InputError as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(2)
