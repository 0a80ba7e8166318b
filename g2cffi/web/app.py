"""The server's application: the API, and on this computer the page with its carrier."""

import base64
import hashlib
import mimetypes
from functools import partial
from pathlib import Path

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from .. import InputError
from . import guard, limits
from .api.routes import Released
from .carrier import Carrier
from .fields import Fields, Refusal
from .rule_fields import with_rule_fields
from .server import HOST, USUAL_PORT
from .v1.plans import Plans
from .v1.routes import Api, problem

_DISPLACED = f"""<p id="displaced" class="question">The page's usual address,
{HOST}:{USUAL_PORT}, was in use. The jobs and the rack that you made there are safe, but a browser
shows them only at that address. If the page is running there already,
<a href="http://{HOST}:{USUAL_PORT}/">use that one</a>. Otherwise close the program that has the
port, and start g2cffi serve again.</p>"""


def _bad_input(error: InputError) -> tuple[Fields, int]:
    """A slip in a table is an answer like any other, and no fault of the request."""
    place = error.place if isinstance(error, Refusal) else {}
    return {"error": str(error), **place}, 200 if request.method == "POST" else 422


def _refused(error: HTTPException) -> Response | tuple[Fields, int]:
    if guard.is_for_programs():
        return problem(error)
    too_large = f"the request is larger than the page's limit of {limits.UPLOAD_MB} MB"
    return {"error": too_large if error.code == 413 else error.description}, error.code or 500


def make_app(plans: Plans, token: str = "", has_page: bool = True) -> Flask:
    """With a `token`, /v1 needs it. Without the page, any name for this host will do."""
    app = Flask(__name__, static_folder="static" if has_page else None)
    # A file travels in base 64.
    app.config["MAX_CONTENT_LENGTH"] = (limits.UPLOAD_MB << 20) * 4 // 3 + (1 << 16)
    if has_page:
        app.before_request(guard.refuse_strangers)
    if token:
        app.before_request(partial(guard.require_token, token))
    app.after_request(guard.add_safeguards)
    app.register_error_handler(HTTPException, _refused)
    app.register_blueprint(Api(plans).routes())
    return app


def add_page(
    app: Flask, carrier: Carrier, first: tuple[str, bytes] | None = None, is_displaced: bool = False
) -> None:
    """`first` is the name and the content of a file to open."""
    mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may say otherwise
    mimetypes.add_type("text/css", ".css")
    file = first and {
        "name": first[0],
        "data": base64.b64encode(first[1]).decode(),
        "digest": hashlib.sha256(first[1]).hexdigest(),
    }
    app.register_error_handler(InputError, _bad_input)
    app.register_blueprint(Released(carrier, file).routes())
    app.register_blueprint(carrier.routes())
    page = (Path(__file__).parent / "static/index.html").read_text(encoding="utf-8")
    page = with_rule_fields(page).replace("<!-- displaced -->", _DISPLACED if is_displaced else "")
    app.add_url_rule("/", "page", lambda: page)
