"""The routes under /v1. An error is a 4xx status, with a problem as RFC 9457 has it."""

import base64
import json
import re
import threading
from http import HTTPStatus

from flask import Blueprint, Response, abort, request
from werkzeug.exceptions import HTTPException, TooManyRequests, UnprocessableEntity

from ...engine.solving import check_problem
from ...errors import InputError, at
from .. import calls
from . import limits
from .description import OUTPUTS, PROBLEM_TYPE, description, media_type
from .plans import Entry, Plans
from .searching import JOB, job_in

_STOPPING_SECONDS = 10
# As the reader names a place: the job: parts[2]: "width": ..., or parts[2]: width must be ...
_PLACE = re.compile(rf'{JOB}: (?:(\w+(?:\[\d+\])?): )?(?:"([^"]*)"|(?:the )?(\w+) must)?')


class WrongField(UnprocessableEntity):
    def __init__(self, cause: str, field: str) -> None:
        super().__init__(cause)
        self.field = field


def problem(error: HTTPException) -> Response:
    status = HTTPStatus(error.code or 500)
    fields = {"type": "about:blank", "title": status.phrase, "status": status.value}
    fields["detail"] = error.description or ""
    if isinstance(error, WrongField) and error.field:
        fields["field"] = error.field
    headers = [pair for pair in error.get_headers() if pair[0] != "Content-Type"]
    return Response(json.dumps(fields), status, headers, PROBLEM_TYPE)


def _seconds() -> float:
    given = request.args.getlist("time_limit") or [str(limits.USUAL_SECONDS)]
    try:
        if len(given) == 1 and 0 <= (seconds := float(given[0])) <= limits.MOST_SECONDS:
            return seconds
    except ValueError:
        pass
    raise WrongField(f"time_limit must be seconds from 0 to {limits.MOST_SECONDS}", "time_limit")


def _body() -> bytes:
    if not request.is_json:
        abort(415, "the body must be a job, as application/json")
    body = request.stream.read((limits.BODY_MB << 20) + 1)
    if len(body) > limits.BODY_MB << 20:
        abort(413, f"the body is larger than the limit of {limits.BODY_MB} MB")
    return body


def _check(body: bytes) -> None:
    """What is wrong with a job is told now, while the client still listens."""
    try:
        job = job_in(body)
        with at(JOB):
            check_problem(job.problem)
    except InputError as error:
        place = _PLACE.match(str(error))
        raise WrongField(
            str(error), ".".join(filter(None, place.groups() if place else ()))
        ) from None


def _standing(entry: Entry) -> Response:
    head = {"state": entry.state} | ({"error": entry.error} if entry.error else {})
    return Response(f'{json.dumps(head)[:-1]}, "plan": {entry.plan}}}', mimetype="application/json")


class Api:
    def __init__(self, plans: Plans) -> None:
        self.plans = plans
        self.reading, self.writing = (threading.Semaphore(limits.AT_ONCE) for _ in range(2))

    def _entry(self, name: str) -> Entry:
        return self.plans.get(name) or abort(404, "there is no such plan, or it is no longer kept")

    def create(self) -> tuple[dict[str, str], int, dict[str, str]]:
        if unknown := request.args.keys() - {"time_limit"}:
            raise WrongField("the only parameter is time_limit", min(unknown))
        seconds, name = _seconds(), None
        if not self.plans.is_full:
            with self.reading:
                _check(body := _body())
            name = self.plans.add(body, seconds)
        if not name:
            cause = f"{limits.WAITING} searches are waiting already"
            raise TooManyRequests(cause, retry_after=limits.RETRY_SECONDS)
        return {"id": name}, 202, {"Location": f"/v1/plans/{name}"}

    def follow(self, name: str) -> Response:
        return _standing(self._entry(name))

    def stop(self, name: str) -> Response:
        self.plans.stop(entry := self._entry(name))
        entry.has_ended.wait(_STOPPING_SECONDS)
        return _standing(entry)

    def output(self, name: str, file: str) -> Response:
        if file not in OUTPUTS:
            abort(404, f"there is no such output; there are {', '.join(OUTPUTS)}")
        if (entry := self._entry(name)).state != "done":
            abort(409, entry.error or "its search is not done; wait for it, or stop it with DELETE")
        host = calls.Host(None, len, threading.Event(), self.plans.memory_limit)
        with self.writing:
            answer = calls.answer("file", {"name": file, "planned": entry.job}, host)
        if "error" in answer:
            abort(422, answer["error"])
        return Response(base64.b64decode(answer["data"]), mimetype=media_type(file))

    def routes(self) -> Blueprint:
        routes, described = Blueprint("v1", __name__, url_prefix="/v1"), json.dumps(description())
        routes.add_url_rule(
            "/openapi.json", "described", lambda: Response(described, mimetype="application/json")
        )
        routes.add_url_rule("/plans", view_func=self.create, methods=["POST"])
        routes.add_url_rule("/plans/<name>", view_func=self.follow)
        routes.add_url_rule("/plans/<name>", view_func=self.stop, methods=["DELETE"])
        routes.add_url_rule("/plans/<name>/<file>", view_func=self.output)
        return routes
