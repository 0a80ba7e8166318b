"""Tells the JSON of other programs apart."""

from ..errors import InputError
from .json_values import Fields, parse_json
from .source import Parsed, Source

# Fields that only one format has, and why it is not read.
_REFUSED = (
    ({"item_types", "bin_types"}, "PackingSolver's JSON is not read; give its CSV files"),
    ({"sheets", "unplaced"}, "this is a plan, and not a job; g2cffi check FILE PLAN verifies one"),
)


def _is_job(root: object) -> bool:
    """A list of parts may have these two tables too, under headings of its own."""
    if not (isinstance(root, dict) and {"parts", "stock"} <= root.keys()):
        return False
    from .job_forms import job_schema

    fields = job_schema()["properties"]

    def has_our_rows(name: str) -> bool:
        rows, known = root[name], fields[name]["items"]["properties"].keys()
        is_table = isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows)
        return bool(is_table) and all(row.keys() <= known for row in rows)

    is_ours = "rules" in root or root.keys() <= fields.keys()
    return "g2job" in root or (is_ours and has_our_rows("parts") and has_our_rows("stock"))


def parse(source: Source) -> Parsed:
    root = parse_json(source)
    names = set(root) if isinstance(root, dict) else set()
    for fields, cause in _REFUSED:
        if fields <= names:
            raise InputError(f"{source.name}: {cause}")
    if names & {"Items", "Objects"}:
        from .instances import ordatasets

        return ordatasets.parse(source, Fields(root, source.name))
    if "cut_width" in names or {"params", "used"} <= names:
        from .instances import opcut

        return opcut.parse(source, Fields(root.get("params", root), source.name))
    if _is_job(root):
        from . import job_file

        return job_file.parse(source)
    from .lists import cutlist

    return cutlist.parse(source)
