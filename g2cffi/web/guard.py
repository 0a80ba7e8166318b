"""Keeps other sites out: their pages can send requests here, under any name for this address."""

import hmac

from flask import Response, abort, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

_POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"


def refuse_strangers() -> None:
    port = request.environ["SERVER_PORT"]
    names = ("127.0.0.1", "localhost")
    hosts = [f"{name}:{port}" for name in names]
    if port == "80":  # a browser leaves that one out
        hosts += names
    host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
    if host not in hosts or origin not in (None, f"http://{host}"):
        abort(403, "this page answers only its own address on this computer")
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if is_foreign and request.path != "/":  # a link may lead here
        abort(403, "this page does not answer other sites")


def is_for_programs() -> bool:
    return request.path.startswith("/v1/")


def require_token(token: str) -> None:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    is_right = hmac.compare_digest(given.strip().encode(), token.encode(errors="replace"))
    if is_for_programs() and not (is_right and scheme.lower() == "bearer"):
        cause = "the header Authorization must be Bearer, and the server's token"
        raise Unauthorized(cause, www_authenticate=WWWAuthenticate("bearer"))


def add_safeguards(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Cache-Control"] = "no-store"
    return response
