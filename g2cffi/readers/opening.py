"""From a path and the user's options to a problem: picks the reader, then applies the options."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module

from ..collecting import without_collecting
from ..errors import InputError
from ..findings import Finding, as_guess
from ..quoting import printable
from .guesses import settle_guesses, without_odd_rows
from .source import Parsed, ReadOptions, Source, load

__all__ = ["Parsed", "ReadOptions", "read_job"]

# Two lines of bare numbers, or the remark with which a .2bp file opens.
_NUMBERS = re.compile(r"\s*(\d+[ \t]+(?i:PROBLEM)|[-+\d. \t]+(\n\s*[-+\d. \t]+(\n|$)|\s*$))")
_JOB = re.compile(rb'\s*\{\s*"g2job"')
_BATCH = re.compile(r"item[_ ]id\W.*length[_ ]item|length[_ ]item\W.*item[_ ]id", re.I)
_SAW_RECORD = re.compile(r"^[ \t]*PARTS_REQ *, *\d", re.M)
# Options that only a cut list takes, and their fields.
_OF_LISTS = {"material": "materials", "table": "tables", "cut-from": "cut_from", "cell": "cells"}
_OF_LISTS |= {"skip-line": "skipped_lines", "take-line": "taken_lines", "mapping": "mapping"}
_OF_LISTS |= {"headings": "heading_lines", "worksheet": "worksheets", "separator": "separator"}


def _is_list_of_bars(source: Source) -> bool:
    """No instance file has one number on each line. A benchmark of bars has, after their count."""
    numbers = source.text.split()
    is_column = len(numbers) == sum(bool(line.strip()) for line in source.lines)
    return bool(source.read_options.columns) or (is_column and numbers[0] != str(len(numbers) - 2))


def _is_table_of_numbers(source: Source) -> bool:
    """No instance file starts with three numbers or more."""
    return len(source.text.lstrip()[:1000].partition("\n")[0].split()) >= 3


def _is_instance(source: Source) -> bool:
    if not (start := _NUMBERS.match(source.text.lstrip()[:1000])):
        return False
    is_list = source.read_options.mapping or source.read_options.separator
    return "problem" in start[0].lower() or not (is_list or _is_table_of_numbers(source))


def _is_job(source: Source) -> bool:
    """By its name too, so that a damaged one never meets the reader that guesses."""
    return source.name.lower().endswith(".g2job") or bool(_JOB.match(source.data))


def _is_saw_file(source: Source) -> bool:
    return source.name.lower().endswith(".ptx") or bool(_SAW_RECORD.search(source.text[:100_000]))


# The first that recognises a file reads it. Modules are imported only when they are needed.
_READERS: tuple[tuple[Callable[[Source], object], str], ...] = (
    (_is_job, "job_file"),
    (lambda source: source.is_workbook, "lists.cutlist"),
    (lambda source: source.is_json, "json_formats"),
    (_is_saw_file, "ptx"),
    (lambda source: _BATCH.search(source.text[:2000]), "instances.roadef"),
    (lambda source: source.read_options.cuts_bars and _is_list_of_bars(source), "lists.cutlist"),
    (_is_instance, "instances.knapsack"),
    (lambda source: True, "lists.cutlist"),
)


def _packingsolver_prefix(path: str) -> str | None:
    """PackingSolver keeps an instance in files named PREFIX + items.csv, bins.csv and so on."""
    if os.path.isdir(path):
        return os.path.join(path, "")
    ends = (end for end in ("items.csv", "bins.csv", "parameters.csv") if path.endswith(end))
    named = path.removesuffix(next(ends, ""))
    if named == path and os.path.exists(path):
        return None
    prefixes = [path, f"{path}_"] if named == path else [named]
    needed = ("items.csv", "bins.csv")
    return next((p for p in prefixes if all(os.path.isfile(p + name) for name in needed)), None)


def read_source(source: Source) -> Parsed:
    reader = next(name for recognises, name in _READERS if recognises(source))
    job: Parsed = import_module(f".{reader}", __package__).parse(source)
    if job.problem.guesses:  # those that were open when it was stored
        source.findings += [
            as_guess(Finding(guess.kind, guess.place, {"stored": guess.text}))
            for guess in job.problem.guesses
        ]
    if job.stored and job.problem.stages:
        job = job._replace(states_stages=True)
    if job.instances == 1:
        source.choose_instance(1, "")
    return job._replace(findings=tuple(source.findings))


def _with_goal(job: Parsed, read_options: ReadOptions) -> Parsed:
    kind = read_options.kind or job.problem.kind
    problem = replace(job.problem, polish=job.is_cut_list, kind=kind)
    if problem.has_plant_rules and "stages" not in read_options.rules and not job.states_stages:
        job = job._replace(findings=(*job.findings, Finding("stages implied")))
    return job._replace(problem=problem)


def _read_file(path: str, read_options: ReadOptions) -> Parsed:
    if read_options.data is not None:
        job = read_source(Source(printable(path), read_options.data, read_options))._replace(
            paths=(path,)
        )
    elif (prefix := _packingsolver_prefix(path)) is not None:
        from .instances.packingsolver import read_files

        job = read_files(prefix, read_options)
    else:
        job = read_source(load(path, read_options))
        job = job._replace(paths=(path, *job.paths))
    given = [flag for flag, field in _OF_LISTS.items() if getattr(read_options, field)]
    if given and (job.stored or not job.problem.reading):
        raise InputError(f"{printable(path)}: --{given[0]} is only for cut lists")
    return job


def _unaudited(path: str, read_options: ReadOptions) -> Parsed:
    if not path:
        raise InputError("the file's name is empty")
    prices = read_options.bands, read_options.prices, read_options.credit_offcuts
    has_measures = read_options.rules or read_options.unit is not None or read_options.gives_stock
    if not (has_measures or any(prices)):
        return _with_goal(_read_file(path, read_options), read_options)
    from .given_stock import given_stock
    from .measures import with_measures

    # The stock comes first: whether there are bars decides what a row with one length is.
    stock = given_stock(read_options)
    of_shop = read_options.shop.kinds() if read_options.shop else []
    of_options = (row.stock for row in stock.rows)
    read_options = read_options._replace(offered=(*read_options.offered, *of_options, *of_shop))
    return _with_goal(
        with_measures(_read_file(path, read_options), read_options, stock), read_options
    )


def _audited(path: str, read_options: ReadOptions) -> Parsed:
    job = _unaudited(path, read_options)
    if not job.ledger:
        return job
    from ..verify.readings import audit

    try:
        findings = audit(job.problem, job.ledger)
    except InputError as error:
        error.cells, error._outline = job.cells, job.outline
        raise
    return job._replace(findings=(*job.findings, *findings), ledger=None)


@without_collecting()
def read_job(path: str, read_options: ReadOptions) -> Parsed:
    if read_options.loaded is None:
        read_options = read_options._replace(loaded={})
    if read_options.mapping is not None:
        from .lists.saved import with_saved

        read_options = with_saved(read_options)
    if read_options.yes and not read_options.strict:
        job = without_odd_rows(partial(_audited, path), read_options)
    else:
        job = _audited(path, read_options)
    if read_options.mapping is not None:
        job = job._replace(paths=(*job.paths, read_options.mapping))
    return settle_guesses(job, read_options)
