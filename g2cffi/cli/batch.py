"""g2cffi batch FILES...: solves many files, with one row of results for each instance."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..batch.cluster import DaskWorkers
from ..batch.results import FORMATS, Results
from ..batch.tasks import Row, Task, failure, solve_task
from ..batch.workers import LocalWorkers, Workers, run_all
from ..errors import InputError, at
from ..exact import decimal, exact
from ..model import PROFIT_KINDS
from ..readers import ReadOptions
from ..writers.files import check_apart, write_whole
from . import answers, console, options
from .certificates import make_folder, shortfall


def make_parser() -> options.Parser:
    parser = options.Parser("batch", "Solves many files, and writes a row as each one finishes.")
    parser.add_argument("files", nargs="+", metavar="FILE", help="instance files or cut lists")
    add = parser.add_argument_group("the batch").add_argument
    add("-o", "--output", metavar="FILE", help="a .csv or .jsonl file; a second run resumes it")
    add("--format", choices=FORMATS, help="(default: by the output's extension, or csv)")
    add("--jobs", type=options.at_least(1), metavar="N",
        help="instances at a time (default: the usable cores, with one thread each)")  # fmt: skip
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster, in place of local processes")
    add("--certificate", metavar="FOLDER", help="also write a certificate for each instance there")
    options.add_reading_options(parser)
    options.add_search_options(parser)
    return parser


def _tasks_of(
    path: str, read_options: ReadOptions, search: dict[str, Any], bar: Any
) -> Iterator[Task | Row]:
    """Files are read here and problems sent out, so workers need no shared disk."""
    for number in count(read_options.instance or 1):
        try:
            job = answers.with_kept(path, read_options._replace(instance=number)).job
            with at(path):
                yield Task(path, number, job.problem, options.options_for(job, search))
        except InputError as error:
            yield failure(path, number, str(error))
            return
        if number == (read_options.instance or 1):
            bar.total += 0 if read_options.instance else job.instances - 1
            for notice in job.notices:
                with bar.external_write_mode(file=sys.stderr):
                    console.tell(notice)
        if read_options.instance or number == job.instances:
            return


def _pending(arguments: argparse.Namespace, results: Results, bar: Any) -> Iterator[Task | Row]:
    search, read_options = options.search_options(arguments), options.read_options_of(arguments)
    for path in dict.fromkeys(arguments.files):
        for task in _tasks_of(path, read_options, search, bar):
            if isinstance(task, Task) and arguments.certificate is not None:
                task = task._replace(certifies=True)
            if isinstance(task, Task) and results.has(task):
                bar.update()
            else:
                yield task


def _workers(arguments: argparse.Namespace) -> Workers:
    if arguments.scheduler:
        return DaskWorkers(arguments.scheduler, arguments.jobs, console.tell)
    return LocalWorkers(arguments.jobs, arguments.threads)


def _keep_certificate(folder: str, row: Row) -> None:
    """Named by the row's digest, as two files may have one name."""
    path = os.path.join(folder, f"{Path(str(row['file'])).stem[:100]}-{row['digest']}.json")
    write_whole(path, str(row["certificate"]).encode())
    if row["certified"] != row["bound"]:
        is_upper = row["problem"] in PROFIT_KINDS  # rounding must not make a bound say more
        certified, bound = (decimal(exact(row[n], n), is_upper) for n in ("certified", "bound"))
        console.tell(f"{path}: {shortfall(certified, bound)}")


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    options.search_options(arguments)
    if arguments.remember:
        raise InputError("--remember is for one list at a time: give it to g2cffi show")
    if arguments.output:
        check_apart([arguments.output], [*arguments.files, *arguments.stock_files])
    if arguments.certificate is not None:
        make_folder(arguments.certificate)
    with (
        closing(_workers(arguments)) as workers,
        closing(Results(arguments.output, arguments.format, arguments.files)) as results,
        tqdm(total=len(set(arguments.files)), unit="instance", disable=None) as bar,
    ):
        for row in run_all(workers, solve_task, _pending(arguments, results, bar)):
            with bar.external_write_mode():
                if "certificate" in row:
                    _keep_certificate(arguments.certificate, row)
                results.add(row)
                if row["error"]:
                    console.tell(str(row["error"]))
            bar.update()
    return console.SHORTFALL if results.fell_short else console.SUCCESS
