"""The files of a plan and of its job. A request can only choose among these names."""

import tempfile
import threading
from pathlib import Path

from ... import InputError, Solution, certify, write
from .files import PARTS, STOCK
from .jobs import Job

NAMES = (
    "plan.pdf", "plan.svg", "plan.dxf", "plan.csv", "plan.json", "plan.gp", "labels.pdf",
    "labels.svg", "offcuts.csv", "certificate.json", PARTS, STOCK,
)  # fmt: skip
_CERTIFYING_SECONDS = 20
_certifying = threading.Lock()


def _certificate(solution: Solution) -> bytes:
    """It is a search of its own, so there is one at a time."""
    if not _certifying.acquire(blocking=False):
        raise InputError("another certificate is being made; try again in a moment")
    try:
        return certify(solution, time_limit=_CERTIFYING_SECONDS).text.encode()
    finally:
        _certifying.release()


def content(job: Job, solution: Solution, number: int) -> bytes:
    name = NAMES[number]
    if name == "certificate.json":
        return _certificate(solution)
    if name in (PARTS, STOCK):
        return (job.parts if name == PARTS else job.stock).content(for_spreadsheets=True)
    with tempfile.TemporaryDirectory(prefix="g2cffi-") as folder:
        path = Path(folder, name)
        write(solution, path, labels=path.stem == "labels", offcuts=path.stem == "offcuts")
        return path.read_bytes()
