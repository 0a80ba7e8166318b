"""Where the rows of a job stand in the page's table of parts.

A revised job keeps each row in its place for good, while the table has only the list of today.
A reading that names no file is the page's own, and its lines are the table's rows, from 1.
"""

from dataclasses import replace

from ...life.parts import as_listed
from ...model.job import Job
from ...model.reading import Reading


def table_row(job: Job, row: int) -> int:
    """A row that the table lacks gets a number below 0."""
    reading = job.problem.reading
    if not reading or reading.file:
        return row
    return reading.lines[row] - 1 if reading.lines[row] else -1 - row


def for_the_table(job: Job) -> tuple[Job, Job]:
    """For a job from a file: itself with the table's lines, and its list as the table shows it."""
    problem, listed = job.problem, as_listed(job).items
    reading = problem.reading or Reading("", (), (), (), ())
    is_revised = len(job.revisions) > 1
    if not job.plan or (not is_revised and (reading.file or not problem.reading)):
        return job, job
    rows = [row for row, item in enumerate(listed) if item.count or not is_revised]
    line_of = {row: line for line, row in enumerate(rows, 1)}
    lines = tuple(line_of.get(row, 0) for row in range(len(listed)))
    problem = replace(problem, reading=reading._replace(file="", lines=lines))
    shown = replace(
        job,
        problem=replace(job.problem, items=tuple(listed[row] for row in rows)),
        remarks={at: job.remarks[row] for at, row in enumerate(rows) if row in job.remarks},
        plan=None,
    )
    return replace(job, problem=problem, plan=replace(job.plan, problem=problem)), shown
