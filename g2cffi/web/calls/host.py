"""What a carrier gives a call, and the shop that the call works on."""

import base64
import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...shop import Shop
from ...shop.database import Books, Mode, transaction
from ..fields import Fields


class Host(NamedTuple):
    shop: str | None  # the path of its books; None if the browser keeps them, and sends them along
    report: Callable[[str], object]
    stop: threading.Event
    memory_limit: int | None = None  # in MB, of the searches that some files need


def bytes_of(request: Fields, name: str) -> bytes:
    try:
        return base64.b64decode(request.get(name) or "", validate=True)
    except (TypeError, ValueError):
        raise InputError("the file did not arrive whole") from None


def in_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


class Session(Shop):
    """One call's way to the shop."""

    def __init__(self, host: Host, path: str) -> None:
        super().__init__(path)
        self.host, self.has_written = host, False

    @property
    def has_shop(self) -> bool:
        return os.path.exists(self.path) and os.path.getsize(self.path) > 0

    def books(self, mode: Mode = "read") -> AbstractContextManager[Books]:
        if mode != "create" and not self.has_shop:
            raise InputError("the rack has no stock yet")
        self.has_written |= mode != "read"
        return transaction(self.path, mode, None if self.host.shop else "the shop")

    def changed_shop(self) -> Fields:
        """For the browser to keep."""
        if self.host.shop or not self.has_written:
            return {}
        return {"shop": in_base64(Path(self.path).read_bytes())}


@contextmanager
def session_for(request: Fields, host: Host) -> Iterator[Session]:
    if host.shop:
        yield Session(host, host.shop)
        return
    with tempfile.TemporaryDirectory(prefix="g2cffi-") as folder:
        path = Path(folder, "shop.db")
        path.write_bytes(bytes_of(request, "shop"))
        yield Session(host, str(path))
