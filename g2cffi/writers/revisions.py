"""A job's revisions in words, the same on the terminal, on paper and on the page."""

from collections.abc import Iterator

from ..model import Problem
from ..model.job import Job, Revision
from ..model.numbering import part_code, sheets_named
from ..quoting import printable
from . import wording


def described(job: Job, problem: Problem, row: int) -> str:
    """`problem` is the job's, or its next."""
    item = problem.items[row]
    size = wording.measures(problem, item.width, item.height, item.linear)
    return f"{wording.owned_name(problem, row)}, {size}, code {part_code(job.id, row)}"


def title(revision: Revision) -> str:
    time = revision.time[:16].replace("T", " ")
    return printable(f"Revision {revision.number}{time and ', '}{time}: {revision.cause}")


def changes(revision: Revision) -> Iterator[str]:
    yield from map(printable, revision.changes)
    if revision.number == 1:
        yield wording.counted(len(revision.added), "sheet")
        return
    if revision.dropped:
        yield f"Throw away the paper and labels of {sheets_named(revision.dropped)}"
    if revision.added:
        yield f"Print the paper and labels of {sheets_named(revision.added)}"
    else:
        yield "No sheet is new"


def spares(job: Job) -> Iterator[str]:
    for row, count in job.spare.items():
        yield f"Sawn, and no longer wanted: {count} of {described(job, job.problem, row)}"


def news(job: Job) -> list[str]:
    """What the latest revision means for the shop."""
    return [*changes(job.revisions[-1]), *spares(job)] if len(job.revisions) > 1 else []


def history(job: Job) -> Iterator[str]:
    for revision in job.revisions:
        yield title(revision)
        yield from (f"  {line}" for line in changes(revision))
    if job.quoted:
        day = printable(job.quoted.time[:10])
        yield f"Quote given on {day}, for revision {job.quoted.revision}"
    yield f"Sawn: {sheets_named(job.sawn) if job.sawn else 'nothing yet'}"
    if waiting := set(job.numbers) - job.sawn:
        yield f"Still to saw: {sheets_named(waiting)}"
    yield from spares(job)
