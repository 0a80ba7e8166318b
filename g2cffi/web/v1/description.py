"""The API as OpenAPI 3.1."""

from typing import Any

from ...engine.native import VERSION
from ...readers.job_forms import job_schema
from ...writers.plan_schema import PLAN
from . import limits

PROBLEM_TYPE = "application/problem+json"
_MEDIA = {".pdf": "application/pdf", ".svg": "image/svg+xml", ".csv": "text/csv"}
_MEDIA |= {".json": "application/json", ".g2job": "application/json", ".dxf": "image/vnd.dxf"}
OUTPUTS = {
    "plan.pdf": "The paper for the saw",
    "plan.svg": "The same as one drawing",
    "plan.dxf": "The sheets, for CAD",
    "plan.csv": "A row for each part and offcut",
    "plan.json": "The plan alone",
    "plan.gp": "A script for gnuplot",
    "plan.ptx": "The plan for a beam saw",
    "labels.pdf": "A label for each part",
    "labels.svg": "The same as one drawing",
    "quote.pdf": "The price",
    "quote.csv": "The price, line by line",
    "to_buy.pdf": "The stock and the tape to buy",
    "to_buy.csv": "The same, line by line",
    "offcuts.csv": "The offcuts worth keeping, as a list of stock",
    "certificate.json": "A proof of the bound, which takes a search of its own",
    "job.g2job": "The job with its plan, for the command line and the page",
}
_PROBLEMS = {
    400: "The request is malformed",
    401: "The token is missing or wrong",
    403: "It came from another site's page",
    404: "There is no such plan, or it is no longer kept",
    409: "Its search is not done",
    413: f"The body has more than {limits.BODY_MB} MB",
    415: "The body is not application/json",
    422: "A field is wrong, or the output cannot be made of this plan",
    429: "Too many searches are waiting",
}
_TEXT = {"type": "string"}
Json = dict[str, Any]


def media_type(name: str) -> str:
    return _MEDIA.get(name[name.rindex(".") :], "text/plain")


def _named(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def _reply(about: str, schema: Json, media: str = "application/json") -> Json:
    return {"description": about, "content": {media: {"schema": schema}}}


def _operation(name: str, about: str, replies: Json, *problems: int, **others: Any) -> Json:
    for status in (401, 403, *problems):
        replies[str(status)] = _reply(_PROBLEMS[status], _named("Problem"), PROBLEM_TYPE)
    if 429 in problems:
        seconds = {"description": "Seconds", "required": True, "schema": {"type": "integer"}}
        replies["429"]["headers"] = {"Retry-After": seconds}
    return {"operationId": name, "summary": about, "responses": replies, **others}


def _with_names(schema: Any, named: Json) -> Any:
    """Moves each schema that has a title into `named`, from which a generator names its classes."""
    if isinstance(schema, list):
        return [_with_names(one, named) for one in schema]
    if not isinstance(schema, dict):
        return schema
    own = {name: _with_names(one, named) for name, one in schema.items()}
    if not isinstance(own.get("title"), str):
        return own
    named[own["title"]] = own
    return _named(own["title"])


def _schemas() -> Json:
    named: Json = {}
    _with_names([job_schema(), PLAN], named)
    state = {"type": "string", "enum": ["waiting", "running", "done", "failed"]}
    search = {"state": state, "plan": {"anyOf": [_named("Plan"), {"type": "null"}]}}
    problem = {"type": _TEXT, "title": _TEXT, "status": {"type": "integer"}, "detail": _TEXT}
    field = _TEXT | {"description": "what is wrong, such as parts[2].width or time_limit"}
    error = _TEXT | {"description": "why it has failed"}
    return named | {
        "Accepted": {"type": "object", "properties": {"id": _TEXT}, "required": ["id"]},
        "Search": {
            "type": "object",
            "properties": search | {"error": error},
            "required": [*search],
        },
        "Problem": {
            "type": "object",
            "properties": problem | {"field": field},
            "required": [*problem],
        },
    }


def _posting() -> Json:
    seconds = {"type": "number", "minimum": 0, "maximum": limits.MOST_SECONDS}
    limit = {"name": "time_limit", "in": "query", "description": "Seconds for the search"}
    example = {
        "parts": [{"width": 600, "height": 400, "count": 3, "name": "Shelf"}],
        "stock": [{"width": 2440, "height": 1220}],
        "rules": {"kerf": 3.2, "unit": "mm"},
    }
    body = {"application/json": {"schema": _named("Job"), "example": example}}
    accepted = _reply("Its search waits or runs", _named("Accepted"))
    accepted["links"] = {
        name: {"operationId": name, "parameters": {"id": "$response.body#/id"}}
        for name in ("getPlan", "stopPlan", "getPlanPdf")
    }
    return _operation(
        "createPlan",
        "Plan a job",
        {"202": accepted},
        *(400, 413, 415, 422, 429),
        parameters=[limit | {"schema": seconds | {"default": limits.USUAL_SECONDS}}],
        requestBody={"required": True, "content": body},
    )


def _output(name: str, about: str) -> Json:
    media = media_type(name)
    schema = {"type": "object"} if media == "application/json" else _TEXT | {"format": "binary"}
    words = "".join(word.title() for word in name.replace("_", ".").split("."))
    return _operation(f"get{words}", about, {"200": _reply(about, schema, media)}, 404, 409, 422)


def description() -> Json:
    by_id = {"parameters": [{"name": "id", "in": "path", "required": True, "schema": _TEXT}]}
    standing = _reply("The state, with the best plan so far", _named("Search"))
    paths = {
        "/v1/plans": {"post": _posting()},
        "/v1/plans/{id}": by_id
        | {
            "get": _operation("getPlan", "Follow a search", {"200": standing}, 404),
            "delete": _operation("stopPlan", "Stop it, and keep its plan", {"200": standing}, 404),
        },
    }
    for name, about in OUTPUTS.items():
        paths[f"/v1/plans/{{id}}/{name}"] = by_id | {"get": _output(name, about)}
    return {
        "openapi": "3.1.0",
        "info": {"title": "g2cffi", "version": VERSION, "description": "Plans guillotine cuts."},
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {
            "schemas": _schemas(),
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }
