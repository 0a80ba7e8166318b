"""Serving the page, on the loopback address only."""

import logging
import socket

from flask import Flask
from werkzeug.serving import BaseWSGIServer, make_server

from .. import InputError

HOST = "127.0.0.1"
USUAL_PORT = 8765  # a browser keeps the typing by port, so it should be the same each time


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None:
            return _listening(0)
        raise InputError(f"cannot listen on port {port}: {error}") from None


def open_server(app: Flask, port: int | None) -> BaseWSGIServer:
    """Without a port it takes the usual one, or any if that is in use."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    # Werkzeug would exit on a port that is in use, so it gets a socket that listens already.
    with _listening(port) as listening:
        return make_server(
            HOST, listening.getsockname()[1], app, threaded=True, fd=listening.fileno()
        )
