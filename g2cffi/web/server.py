"""Serving an application, on the loopback address unless another is named."""

import logging
import socket
from contextlib import suppress

import waitress
from flask import Flask

from .. import InputError

HOST = "127.0.0.1"
USUAL_PORT = 8765  # a browser keeps the typing by port, so it should be the same each time
_SPARE_PORTS = range(USUAL_PORT + 1, USUAL_PORT + 10)  # in turn, so that these last too
_THREADS, _CONNECTIONS = 64, 400  # most threads only wait for their turn
_LARGEST_BODY = 64 << 20  # beyond the application's own limits, which it can put into words


def listening(host: str, port: int | None) -> socket.socket:
    """Without a port it takes the usual one, or another if that is in use."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None and host == HOST:
        for usual in (USUAL_PORT, *_SPARE_PORTS):
            with suppress(OSError):
                return socket.create_server((host, usual))
    if port is None:
        port = 0 if host == HOST else USUAL_PORT
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError, TypeError) as error:
        raise InputError(f"cannot listen on port {port}: {error}") from None


def serve(app: Flask, place: socket.socket) -> None:
    """Returns on Ctrl-C."""
    logging.getLogger("waitress").setLevel(logging.ERROR)
    waitress.serve(
        app,
        sockets=[place],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        max_request_body_size=_LARGEST_BODY,
        channel_request_lookahead=1,  # so that it sees a client go away
        ident="g2cffi",
    )
