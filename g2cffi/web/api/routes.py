"""Reading a file, and running and fetching a search."""

import base64
import threading
from dataclasses import replace

from flask import Blueprint, Response, abort

from ...engine.solving import solve
from ...errors import Error, InputError
from ...exact import Number
from ...model.job import Job
from ...writers import json_plan
from ...writers.job_file import text as job_text
from .. import calls, limits
from ..carrier import Call, Carrier, request_fields
from ..fields import Fields
from . import uploads
from .plans import measure_of, plan_of
from .reading import PARTS, STOCK
from .tables import Request, request_of

FILES = (
    "plan.pdf", "plan.svg", "plan.dxf", "plan.csv", "plan.json", "plan.gp", "labels.pdf",
    "labels.svg", "offcuts.csv", "certificate.json", PARTS, STOCK,
)  # fmt: skip


class _Search(Call):
    def __init__(self, asked: Request) -> None:
        super().__init__(lambda _: self._solve(), is_search=True)
        self.asked, self.job = asked, Job(asked.problem)

    def _note(self, value: Number, bound: Number, seconds: float) -> None:
        self.report({"value": float(value), "bound": float(bound), "seconds": seconds})

    def _solve(self) -> Fields:
        asked = self.asked
        try:
            plan = solve(
                asked.problem, time_limit=asked.seconds, progress=self._note, stop=self.stop
            )
        except Error as error:
            return {"error": str(error)}
        self.job = self.job.planned(plan)
        return {"plan": plan_of(asked, plan)}

    def content(self, file: str) -> bytes:
        if file in (PARTS, STOCK):
            table = self.asked.parts if file == PARTS else self.asked.stock
            return table.content(for_spreadsheets=True)
        if file == "plan.json":  # as it was released, without a job's numbers and codes
            return json_plan.text(replace(self.job.solution, marks=None)).encode()
        request = {"name": file, "planned": job_text(self.job)}
        answer = calls.answer("file", request, calls.Host(None, len, threading.Event()))
        if "error" in answer:
            raise InputError(answer["error"])
        return base64.b64decode(answer["data"])


class Released:
    """`first` is the file that the page opens with."""

    def __init__(self, carrier: Carrier, first: Fields | None) -> None:
        self.carrier, self.first = carrier, first
        self.known: dict[str, _Search] = {}  # the oldest first

    def _search(self, name: str) -> _Search:
        return self.known.get(name) or abort(404, "this plan is no longer kept; plan it again")

    def start(self) -> Fields:
        return {"file": self.first, "mostBytes": limits.UPLOAD_MB << 20}

    def read(self) -> Fields:
        return uploads.understood(request_fields())

    def search(self) -> Response:
        self.carrier.check_room()
        search = _Search(request_of(request_fields()))
        with self.carrier.lock:
            ended = [name for name, one in self.known.items() if not one.thread.is_alive()]
            for name in ended[: -limits.KEPT_PLANS]:
                del self.known[name]
            self.known[name := self.carrier.start(search)] = search
        problem = search.asked.problem
        return search.response(
            {"search": name, "measure": measure_of(problem), "unit": problem.unit}, dict
        )

    def stop(self, name: str) -> Fields:
        self._search(name).stop.set()
        return {}

    def outcome(self, name: str) -> Fields:
        """For a page that was reloaded, to which a lost plan is no fault."""
        known = self.known.get(name)
        return known.result if known and "plan" in known.result else {}

    def download(self, name: str, file: str) -> Response:
        known = self._search(name)
        if file not in FILES or not known.job.plan:
            abort(404, "there is no such file")
        headers = {"Content-Disposition": f"attachment; filename={file}"}
        return Response(known.content(file), headers=headers, mimetype="application/octet-stream")

    def routes(self) -> Blueprint:
        routes = Blueprint("api", __name__, url_prefix="/api")
        routes.add_url_rule("/start", view_func=self.start)
        routes.add_url_rule("/read", view_func=self.read, methods=["POST"])
        routes.add_url_rule("/searches", view_func=self.search, methods=["POST"])
        routes.add_url_rule("/searches/<name>/stop", view_func=self.stop, methods=["POST"])
        routes.add_url_rule("/searches/<name>", view_func=self.outcome)
        routes.add_url_rule("/searches/<name>/<file>", view_func=self.download)
        return routes
