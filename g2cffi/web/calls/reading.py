"""A foreign file as a draft, or as a question. This is the one place where the page guesses."""

from contextlib import suppress

from ...errors import InputError
from ...findings import Choice, Finding, Option
from ...model import Stock
from ...model.job import Job
from ...quoting import printable
from ...readers import Parsed, ReadOptions, read_job
from ...readers.source import Source
from ...writers.reading import headline
from .. import limits
from ..fields import Fields, rows_of, text_of
from . import questions, rows
from .host import Session, bytes_of
from .views import view_of

_BOTH_FORMS = (Stock(1, 1), Stock(1, linear=True))  # so that each row can say what it is cut from
_BARS_ALONE = _BOTH_FORMS[1:]
_UNSAID = (
    "left out",
    "stock unused",
    "stock outsize",
    "stages implied",
)  # the table shows the first


def _wishes(request: Fields, data: bytes) -> ReadOptions:
    answers: Choice = tuple(
        Option(text_of(answer, "name"), text_of(answer, "value"))
        for answer in rows_of(request, "answers")
    )
    if any(not questions.is_answer(option) for option in answers):
        raise InputError("the request is not one that the page sends")
    read_options = ReadOptions(data=data).answered(
        tuple(one for one in answers if one.name != "bar")
    )
    if any(option.name == "bar" for option in answers):
        return read_options._replace(offered=_BARS_ALONE)
    cuts_both = request.get("hasBars") or read_options.cut_from
    return read_options._replace(offered=_BOTH_FORMS if cuts_both else ())


def _as_parts(name: str, read_options: ReadOptions) -> Parsed:
    """What is cut from bars is a part, whether or not the job has bars yet."""
    parsed = read_job(name, read_options)
    left_out = parsed.problem.reading.left_out if parsed.problem.reading else ()
    if not (read_options.offered or parsed.stored) and any(entry.linear for entry in left_out):
        return read_job(name, read_options._replace(offered=_BOTH_FORMS))
    return parsed


def _notices(findings: tuple[Finding, ...] | list[Finding]) -> list[Fields]:
    return [questions.asked(finding) for finding in findings if finding.kind not in _UNSAID]


def _stock_list(name: str, read_options: ReadOptions) -> Fields:
    from ...readers.lists.stock import read_stock

    source = Source(printable(name), read_options.data or b"", read_options._replace(columns=None))
    stock, unit = read_stock(source, may_be_empty=False)
    return {
        "is": "stock",
        "draft": {"stock": [rows.stock_row(row, unit) for row in stock], "rules": {"unit": unit}},
        "notices": [questions.asked(finding) for finding in source.findings],
    }


def _says_stock(stock_list: Fields) -> bool:
    """Of a list without names: stock has prices or rules for the saw. Some lists have neither."""
    signs = {"cost", "kerf", "trim", "offcut", "defects"}
    return any(signs & row.keys() for row in stock_list["draft"]["stock"])


def _described(job: Job, parsed: Parsed) -> Fields:
    problem = job.problem
    if len(problem.items) > limits.ROWS:
        raise InputError(f"it has more rows than the page's limit of {limits.ROWS}")
    found = {
        "is": "job" if parsed.stored or problem.stock else "parts",
        "draft": rows.draft_of(job),
        "headline": headline(problem),
        "notices": _notices(parsed.findings),
        "columns": questions.columns_of(parsed.cells, None if parsed.stored else problem.reading),
        "instances": parsed.instances,
    }
    if not job.plan:
        return found
    from ...writers.job_file import text

    return found | {"planned": text(job), "view": view_of(job, [])}


def _refused(error: InputError) -> Fields:
    question = questions.asked(error.finding) if error.finding else {"choices": []}
    text = question.get("text", str(error))
    return question | {"error": text, "columns": questions.columns_of(error.cells, None)}


def _whatever_it_is(name: str, read_options: ReadOptions, may_be_stock: bool) -> Fields:
    stock_list, parsed = None, None
    try:
        parsed = _as_parts(name, read_options)
        found = _described(parsed.job, parsed)
    except InputError as error:
        found = _refused(error)
    is_named = parsed and any(item.name for item in parsed.problem.items)
    if may_be_stock and found.get("is") != "job" and not is_named:
        with suppress(InputError):
            stock_list = _stock_list(name, read_options)
    if stock_list and _says_stock(stock_list):
        return stock_list
    return found | {"mayBeStock": bool(stock_list)}


def read(request: Fields, _session: Session) -> Fields:
    """`as` is "parts" or "stock" where the user has said which the file is."""
    name, data = text_of(request, "name") or "the list", bytes_of(request, "data")
    if len(data) > limits.UPLOAD_MB << 20:
        raise InputError(f"the file is larger than the page's limit of {limits.UPLOAD_MB} MB")
    read_options, role = _wishes(request, data), text_of(request, "as")
    if role != "stock":
        return _whatever_it_is(name, read_options, may_be_stock=not role)
    try:
        return _stock_list(name, read_options)
    except InputError as error:
        return _refused(error)
