"""Carries the page's calls over HTTP. An answer is lines of JSON: reports, and then the result."""

import json
import secrets
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from flask import Blueprint, Response, abort, request

from . import calls, limits
from .fields import Fields, fields_of

# Only a write shows that the page has gone, so there is one this often.
_REPORT_SECONDS = 0.2
_SEARCHING = ("plan", "remake", "revise")


def request_fields() -> Fields:
    try:
        return fields_of(request.get_json())
    except RecursionError:
        abort(400, "the request is not one that the page sends")


class Call:
    """Some work on a thread of its own, which tells its progress and can be stopped."""

    def __init__(self, work: Callable[["Call"], Fields], is_search: bool) -> None:
        self.is_search, self.stop = is_search, threading.Event()
        self.progress: Any = None
        self.result: Fields = {}
        self.thread = threading.Thread(target=self._run, args=[work], daemon=True)

    def report(self, progress: Any) -> None:
        self.progress = progress

    def _run(self, work: Callable[["Call"], Fields]) -> None:
        try:
            self.result = work(self)
        except Exception as error:  # the page must hear of it, or it would wait for ever
            traceback.print_exc()
            self.result = {"error": f"a fault in g2cffi: {error!r}"}

    def _reports(self, first: Fields, last: Callable[[Fields], Fields]) -> Iterator[Fields]:
        yield first
        self.thread.join(_REPORT_SECONDS)
        while self.thread.is_alive():
            yield {"progress": self.progress}
            self.thread.join(_REPORT_SECONDS)
        yield last(self.result)

    def response(self, first: Fields, last: Callable[[Fields], Fields]) -> Response:
        """It is stopped when the client no longer listens."""
        lines: Iterable[str] = (f"{json.dumps(one)}\n" for one in self._reports(first, last))
        response = Response(lines, mimetype="application/x-ndjson")
        response.call_on_close(self.stop.set)
        return response


class Carrier:
    """`shop` is the path of the shop's books, unless the browser keeps them."""

    def __init__(self, shop: str | None) -> None:
        self.shop, self.lock = shop, threading.RLock()
        self.running: dict[str, Call] = {}

    def check_room(self) -> None:
        """For one more search."""
        with self.lock:
            searches = sum(c.is_search and c.thread.is_alive() for c in self.running.values())
        if searches >= limits.SEARCHES:
            abort(429, f"{searches} searches are running already; stop one, or wait for it")

    def start(self, call: Call) -> str:
        """Returns its token."""
        with self.lock:
            self.running = {token: c for token, c in self.running.items() if c.thread.is_alive()}
            if call.is_search:
                self.check_room()
            self.running[token := secrets.token_urlsafe(12)] = call
            call.thread.start()
        return token

    def call(self, name: str) -> Response:
        fields = request_fields()
        call = Call(
            lambda own: calls.answer(name, fields, calls.Host(self.shop, own.report, own.stop)),
            name in _SEARCHING,
        )
        return call.response({"token": self.start(call)}, lambda result: {"result": result})

    def stop(self, token: str) -> Fields:
        if call := self.running.get(token):
            call.stop.set()
        return {}

    def stop_all(self) -> None:
        for call in list(self.running.values()):
            call.stop.set()
            call.thread.join()

    def routes(self) -> Blueprint:
        """They are the page's own, and may change with it in any release."""
        routes = Blueprint("carrier", __name__, url_prefix="/internal")
        routes.add_url_rule("/call/<name>", view_func=self.call, methods=["POST"])
        routes.add_url_rule("/stop/<token>", view_func=self.stop, methods=["POST"])
        return routes
