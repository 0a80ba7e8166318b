"""Carries the page's calls over HTTP. An answer is lines of JSON: reports, and then the result."""

import json
import queue
import secrets
import threading
import traceback
from collections.abc import Iterator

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


class _Call:
    def __init__(self, name: str, fields: Fields, shop: str | None) -> None:
        self.name, self.stop, self.latest = name, threading.Event(), ""
        self.result: queue.Queue[Fields] = queue.Queue()
        host = calls.Host(shop, self._note, self.stop)
        self.thread = threading.Thread(target=self._run, args=[fields, host], daemon=True)

    def _note(self, progress: str) -> None:
        self.latest = progress

    def _run(self, fields: Fields, host: calls.Host) -> None:
        try:
            self.result.put(calls.answer(self.name, fields, host))
        except Exception as error:  # the page must hear of it, or it would wait for ever
            traceback.print_exc()
            self.result.put({"error": f"a fault in g2cffi: {error!r}"})

    def lines(self, token: str) -> Iterator[str]:
        yield f"{json.dumps({'token': token})}\n"
        while True:
            try:
                yield f"{json.dumps({'result': self.result.get(timeout=_REPORT_SECONDS)})}\n"
                return
            except queue.Empty:
                yield f"{json.dumps({'progress': self.latest})}\n"


class Carrier:
    """`shop` is the path of the shop's books, unless the browser keeps them."""

    def __init__(self, shop: str | None) -> None:
        self.shop, self.lock = shop, threading.Lock()
        self.running: dict[str, _Call] = {}

    def _start(self, call: _Call) -> str:
        with self.lock:
            self.running = {token: c for token, c in self.running.items() if c.thread.is_alive()}
            searches = sum(other.name in _SEARCHING for other in self.running.values())
            if call.name in _SEARCHING and searches >= limits.SEARCHES:
                abort(429, f"{searches} searches are running already; stop one, or wait for it")
            self.running[token := secrets.token_urlsafe(12)] = call
            call.thread.start()
        return token

    def call(self, name: str) -> Response:
        call = _Call(name, request_fields(), self.shop)
        response = Response(call.lines(self._start(call)), mimetype="application/x-ndjson")
        response.call_on_close(call.stop.set)
        return response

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
