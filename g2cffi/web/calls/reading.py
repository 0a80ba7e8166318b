"""A foreign file as a draft, or as a question. This is the one place where the page guesses."""

from contextlib import suppress

from ...errors import InputError
from ...findings import Choice, Finding, Option
from ...model import Stock
from ...model.job import Job
from ...quoting import printable
from ...readers import Parsed, ReadOptions, kinds, read_job
from ...readers.lengths import MILLIMETRES
from ...readers.source import Source
from ...writers.reading import headline
from .. import limits
from ..fields import Fields, fields_of, rows_of, text_of
from . import outlines, questions, rows
from .host import Session, bytes_of
from .listing import for_the_table
from .views import view_of

# So that each row says what it is cut from, whatever stock the job has so far.
_BOTH_FORMS = (Stock(1, 1), Stock(1, linear=True))
# The table shows the first, and the others speak of that stand-in stock.
_UNSAID = ("left out", "stock unused", "stock outsize", "stages implied")


def _answers(fields: Fields, name: str) -> Choice:
    answers = tuple(
        Option(text_of(answer, "name"), text_of(answer, "value"))
        for answer in rows_of(fields, name)
    )
    if not all(map(questions.is_answer, answers)):
        raise InputError("the request is not one that the page sends")
    return answers


def _read_options(request: Fields, data: bytes, answers: Choice) -> ReadOptions:
    """A person sees the result, so a row that is not understood need not refuse the file."""
    unit = text_of(request, "unit")
    has_only_bars = any(option.name == "bar" for option in answers)
    read_options = ReadOptions(
        data=data,
        yes=True,
        is_stock_open=True,
        usual_unit=unit if unit in MILLIMETRES else "",
        offered=_BOTH_FORMS[1:] if has_only_bars else _BOTH_FORMS,
    )
    return read_options.answered(tuple(option for option in answers if option.name != "bar"))


def _notices(findings: tuple[Finding, ...] | list[Finding]) -> list[Fields]:
    return [questions.asked(finding) for finding in findings if finding.kind not in _UNSAID]


def _stock_list(name: str, read_options: ReadOptions) -> Fields:
    from ...readers.lists.stock import read_stock

    source = Source(printable(name), read_options.data or b"", read_options.for_stock())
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


def _draft(job: Job, parsed: Parsed) -> Fields:
    draft = rows.draft_of(job)
    if parsed.outline and job.problem.reading:
        for number, cells in outlines.odd_rows(parsed.outline, job.problem.reading).items():
            draft["parts"][number] |= cells
    if parsed.stored:
        draft["guesses"] = [{"kind": one.kind, "text": one.text} for one in job.problem.guesses]
    return draft


def _described(job: Job, parsed: Parsed) -> Fields:
    problem = job.problem
    if len(problem.items) > limits.ROWS:
        raise InputError(f"it has more rows than the page's limit of {limits.ROWS}")
    guesses = [one for one in parsed.findings if one.is_guess and "stored" not in one.facts]
    job, listed = for_the_table(job)
    found = {
        "is": "job" if parsed.stored or problem.stock else "parts",
        "draft": _draft(listed, parsed),
        "headline": headline(problem),
        "notices": _notices([one for one in parsed.findings if not one.is_guess]),
        "guesses": _notices(guesses),
        "accepting": questions.as_answers(tuple(guess.choices[0][0] for guess in guesses)),
        "outline": outlines.outline_of(parsed.outline, problem.reading),
        "instances": 1 if parsed.outline else parsed.instances,
        "kind": kinds.key_of(parsed.cells),
    }
    if not job.plan:
        return found
    from ...writers.job_file import text

    return found | {"planned": text(job), "view": view_of(job, [])}


def _refused(error: InputError) -> Fields:
    question = questions.asked(error.finding) if error.finding else {"choices": []}
    return question | {
        "error": question.get("text", str(error)),
        "outline": outlines.outline_of(error._outline, None),
        "kind": kinds.key_of(error.cells),
    }


def _whatever_it_is(name: str, read_options: ReadOptions, may_be_stock: bool) -> Fields:
    stock_list, parsed = None, None
    try:
        parsed = read_job(name, read_options)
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
    """`as` is "parts" or "stock" where the user has said which the file is. `kept` has the answers
    for each kind of list. The reply's `answers` are all that were used, and its `lasting` those to
    keep for this `kind` if the user agrees with the guesses."""
    name, data = text_of(request, "name") or "the list", bytes_of(request, "data")
    if len(data) > limits.UPLOAD_MB << 20:
        raise InputError(f"the file is larger than the page's limit of {limits.UPLOAD_MB} MB")
    answers, role = _answers(request, "answers"), text_of(request, "as")
    read_options = _read_options(request, data, answers)
    if role == "stock":
        try:
            return _stock_list(name, read_options)
        except InputError as error:
            return _refused(error) | {"outline": None}
    found = _whatever_it_is(name, read_options, may_be_stock=not role)
    kept = _answers(fields_of(request.get("kept", {})), found.get("kind", ""))
    if kept := kinds.still_needed(kept, read_options):
        answers = (*kept, *answers)
        found = _whatever_it_is(name, _read_options(request, data, answers), may_be_stock=not role)
        found["isRecalled"] = True
    lasting = kinds.lasting((*answers, *_answers(found, "accepting")))
    return found | {
        "answers": questions.as_answers(answers),
        "lasting": questions.as_answers(lasting),
    }
