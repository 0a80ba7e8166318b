"""The rows of a batch as CSV or JSON Lines, and resuming from those of an earlier run."""

import csv
import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, TextIO

from ..errors import InputError
from ..exact import decimal
from ..model import PROFIT_KINDS
from ..quoting import printable
from ..writers.csv_parts import as_text
from ..writers.files import check_writable, write_whole
from .tasks import COLUMNS, Row, Task

FORMATS = ("csv", "jsonl")
_HEADER = ",".join(COLUMNS)


def _spelled(row: Row, name: str, form: str) -> str:
    value = row[name]
    if isinstance(value, Fraction):
        return decimal(value, round_up=name == "bound" and row["problem"] in PROFIT_KINDS)
    if form == "jsonl":
        return json.dumps(value)
    if value is None:
        return ""
    return as_text(value) if isinstance(value, str) else str(value)


class Results:
    def __init__(self, path: str | None, form: str | None, files: list[str]) -> None:
        by_name = (
            "jsonl" if (path or "").lower().endswith((".jsonl", ".ndjson", ".json")) else "csv"
        )
        self.form = form or by_name
        self.done: dict[tuple[str, str, str], str] = {}  # -> status
        self.fell_short = False
        self.out: TextIO = sys.stdout
        if path is not None:
            check_writable(path)
            kept = self._resume(path, set(map(self._as_stored, files)))
            write_whole(path, "".join(f"{line}\n" for line in kept).encode())
            self.out = Path(path).open("a", encoding="utf-8", newline="")  # noqa: SIM115
        elif self.form == "csv":
            print(_HEADER, flush=True)

    def _as_stored(self, file: str) -> str:
        return as_text(file) if self.form == "csv" else file

    def _parse(self, line: str) -> dict[str, Any]:
        if self.form == "csv":
            return dict(zip(COLUMNS, next(csv.reader([line])), strict=True))
        return dict(json.loads(line))

    def _resume(self, path: str, files: set[str]) -> list[str]:
        """The earlier lines that stay: not a half-written last one, nor failures to be retried."""
        kept = [_HEADER] if self.form == "csv" else []
        try:
            content = Path(path).read_text(encoding="utf-8-sig") if Path(path).exists() else ""
            lines = content.split("\n")[:-1]
            start = _HEADER if self.form == "csv" else '{"file": '
            if not (content.startswith(start) or start.startswith(content)):
                raise ValueError(path)
            for line in filter(None, lines[len(kept) :]):
                row = self._parse(line)
                if row["status"] != "error" or row["file"] not in files:
                    self.done[row["file"], str(row["instance"]), row["digest"]] = row["status"]
                    kept.append(line)
        except (OSError, ValueError, KeyError, TypeError, csv.Error):
            cause = f"it exists, and does not hold a batch's results as {self.form}"
            raise InputError(f"{printable(path)}: {cause}") from None
        return kept

    def has(self, task: Task) -> bool:
        status = self.done.get((self._as_stored(task.file), str(task.instance), task.digest))
        self.fell_short |= status == "incomplete"
        return status is not None

    def add(self, row: Row) -> None:
        cells = {name: _spelled(row, name, self.form) for name in COLUMNS}
        if self.form == "csv":
            csv.writer(self.out, lineterminator="\n").writerow(cells.values())
        else:
            self.out.write(f"{{{', '.join(f'{json.dumps(n)}: {c}' for n, c in cells.items())}}}\n")
        self.out.flush()
        self.fell_short |= row["status"] in ("error", "incomplete")

    def close(self) -> None:
        if self.out is not sys.stdout:
            self.out.close()
