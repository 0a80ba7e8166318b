"""The files of a plan and of its job. A request can only choose among these names."""

import tempfile
from pathlib import Path

from .. import Solution, write
from .files import PARTS, STOCK
from .jobs import Job

NAMES = (
    "plan.pdf", "plan.svg", "plan.dxf", "plan.csv", "plan.json", "plan.gp", "labels.pdf",
    "labels.svg", "offcuts.csv", PARTS, STOCK,
)  # fmt: skip


def content(job: Job, solution: Solution, number: int) -> bytes:
    name = NAMES[number]
    if name in (PARTS, STOCK):
        return (job.parts if name == PARTS else job.stock).content(for_spreadsheets=True)
    with tempfile.TemporaryDirectory(prefix="g2cffi-") as folder:
        path = Path(folder, name)
        write(solution, path, labels=path.stem == "labels", offcuts=path.stem == "offcuts")
        return path.read_bytes()
