"""The local server's application: the page's files, and its carrier."""

import base64
import hashlib
import mimetypes
from pathlib import Path

from flask import Flask, request
from werkzeug.exceptions import HTTPException

from .. import InputError
from . import guard, limits
from .carrier import Carrier
from .fields import Fields, Refusal
from .legacy.routes import api
from .legacy.searches import Searches
from .rule_fields import with_rule_fields


def _bad_input(error: InputError) -> tuple[Fields, int]:
    """A slip in a table is an answer like any other, and no fault of the request."""
    place = error.place if isinstance(error, Refusal) else {}
    return {"error": str(error), **place}, 200 if request.method == "POST" else 422


def _refused(error: HTTPException) -> tuple[Fields, int]:
    too_large = f"the request is larger than the page's limit of {limits.UPLOAD_MB} MB"
    return {"error": too_large if error.code == 413 else error.description}, error.code or 500


def make_app(
    searches: Searches, first: tuple[str, bytes] | None = None, carrier: Carrier | None = None
) -> Flask:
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
    app.register_blueprint((carrier or Carrier(None)).routes())
    page = with_rule_fields(
        (Path(__file__).parent / "static/index.html").read_text(encoding="utf-8")
    )
    app.add_url_rule("/", "page", lambda: page)
    return app
