"""Keeps other sites out: their pages can send requests here, under any name for this address."""

from flask import Response, abort, request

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


def add_safeguards(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Cache-Control"] = "no-store"
    return response
