"""The routes of the page."""

import base64
import hashlib
import json
import mimetypes

from flask import Blueprint, Flask, Response, abort, current_app, request
from werkzeug.exceptions import HTTPException

from .. import InputError
from . import downloads, guard, limits, uploads
from .fields import Fields, Refusal, fields_of
from .jobs import job_of
from .searches import Search, Searches

api = Blueprint("api", __name__, url_prefix="/api")


def _body() -> Fields:
    try:
        return fields_of(request.get_json())
    except RecursionError:
        abort(400, "the request is not one that the page sends")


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
    return uploads.understood(_body())


@api.post("/searches")
def search() -> Response:
    """One line of JSON for each report. The search ends when the page stops listening."""
    busy = f"{limits.SEARCHES} searches are running already; stop one, or wait for it"
    if len(_searches().running()) >= limits.SEARCHES:
        abort(429, busy)
    name = _searches().start(job_of(_body())) or abort(429, busy)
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


def _bad_input(error: InputError) -> tuple[Fields, int]:
    """A slip in a table is an answer like any other, and no fault of the request."""
    place = error.place if isinstance(error, Refusal) else {}
    return {"error": str(error), **place}, 200 if request.method == "POST" else 422


def _refused(error: HTTPException) -> tuple[Fields, int]:
    too_large = f"the request is larger than the page's limit of {limits.UPLOAD_MB} MB"
    return {"error": too_large if error.code == 413 else error.description}, error.code or 500


def make_app(searches: Searches, first: tuple[str, bytes] | None = None) -> Flask:
    """`first` is the name and the content of a file to open."""
    mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may say otherwise
    mimetypes.add_type("text/css", ".css")
    app = Flask(__name__)
    file = first and {
        "name": first[0],
        "data": base64.b64encode(first[1]).decode(),
        "digest": hashlib.sha256(first[1]).hexdigest(),
    }
    most_bytes = (limits.UPLOAD_MB << 20) * 4 // 3 + (1 << 16)  # a file travels in base 64
    app.config.update(SEARCHES=searches, FILE=file, MAX_CONTENT_LENGTH=most_bytes)
    app.before_request(guard.refuse_strangers)
    app.after_request(guard.add_safeguards)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(HTTPException, _refused)
    app.register_blueprint(api)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    return app
