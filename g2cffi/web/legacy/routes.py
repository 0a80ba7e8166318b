"""Reading a file, and running and fetching a search, under /api."""

import json

from flask import Blueprint, Response, abort, current_app

from .. import limits
from ..carrier import request_fields
from ..fields import Fields
from . import downloads, uploads
from .jobs import job_of
from .searches import Search, Searches

api = Blueprint("api", __name__, url_prefix="/api")


def _searches() -> Searches:
    searches: Searches = current_app.config["SEARCHES"]
    return searches


def _search(name: str) -> Search:
    return _searches().known.get(name) or abort(404, "this plan is no longer kept; plan it again")


@api.get("/start")
def start() -> Fields:
    return {"file": current_app.config["FILE"], "mostBytes": limits.UPLOAD_MB << 20}


@api.post("/read")
def read() -> Fields:
    return uploads.understood(request_fields())


@api.post("/searches")
def search() -> Response:
    """One line of JSON for each report. The search ends when the page stops listening."""
    busy = f"{limits.SEARCHES} searches are running already; stop one, or wait for it"
    if len(_searches().running()) >= limits.SEARCHES:
        abort(429, busy)
    name = _searches().start(job_of(request_fields())) or abort(429, busy)
    started = _search(name)
    lines = (f"{json.dumps(report)}\n" for report in started.reports(name))
    response = Response(lines, mimetype="application/x-ndjson")
    response.call_on_close(started.stop.set)
    return response


@api.post("/searches/<name>/stop")
def stop(name: str) -> Fields:
    _search(name).stop.set()
    return {}


@api.get("/searches/<name>")
def outcome(name: str) -> Fields:
    """For a page that was reloaded, to which a lost plan is no fault."""
    known = _searches().known.get(name)
    return known.outcome() if known and known.solution else {}


@api.get("/searches/<name>/<file>")
def download(name: str, file: str) -> Response:
    known = _search(name)
    if file not in downloads.NAMES or not known.solution:
        abort(404, "there is no such file")
    number = downloads.NAMES.index(file)
    headers = {"Content-Disposition": f"attachment; filename={downloads.NAMES[number]}"}
    content = downloads.content(known.job, known.solution, number)
    return Response(content, headers=headers, mimetype="application/octet-stream")
