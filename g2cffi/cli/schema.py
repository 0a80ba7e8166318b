"""g2cffi schema job|plan: prints a JSON Schema."""

import json

from ..readers.job_forms import job_schema
from ..writers.plan_schema import PLAN
from . import console, options

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}


def run(words: list[str]) -> int:
    parser = options.Parser("schema", "Prints the JSON Schema of a job or of a plan.")
    parser.add_argument("what", choices=("job", "plan"))
    schema = job_schema() if parser.parse_args(words).what == "job" else PLAN
    print(json.dumps(_DIALECT | schema, indent=2))
    return console.SUCCESS
