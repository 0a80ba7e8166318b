"""The option --certificate of a solve and of a batch."""

import os
import threading
from typing import Any

from ..batch.tasks import certificate_of
from ..errors import InputError
from ..exact import decimal
from ..model.solution import Solution
from ..writers import wording
from ..writers.files import write_whole
from . import console


def shortfall(certified: str, bound: str) -> str:
    return (
        f"the certificate proves the bound {certified}, and not the solver's {bound}. A certificate"
        " cannot rest on a matched group, a plant's rule or most limits on stages, and"
        " it is made within limits on time and memory"
    )


def write_certificate(
    path: str, solution: Solution, search: dict[str, Any], stop: threading.Event
) -> bool:
    """Tells whether it was written."""
    certificate = certificate_of(solution, search, stop)
    try:
        write_whole(path, certificate.text.encode())
    except InputError as error:
        console.tell(str(error))
        return False
    if certificate.bound != solution.bound:
        certified = decimal(certificate.bound, round_up=solution.kind == "kp")
        console.tell(f"{path}: {shortfall(certified, wording.bound(solution))}")
    return True


def make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: a batch needs a folder for its certificates: {error}") from None
