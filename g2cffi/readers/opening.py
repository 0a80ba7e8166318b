"""From a path and the user's options to a problem: picks the reader, then applies the options."""

import gc
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module

from ..errors import InputError
from ..findings import Finding
from ..quoting import printable
from .source import Parsed, Source, Wishes, load

__all__ = ["Parsed", "Wishes", "read_job"]

# Two lines of bare numbers, or the remark with which a .2bp file opens.
_NUMBERS = re.compile(r"\s*(\d+[ \t]+(?i:PROBLEM)|[-+\d. \t]+(\n\s*[-+\d. \t]+(\n|$)|\s*$))")
_JOB = re.compile(rb'\s*\{\s*"g2job"')
_BATCH = re.compile(r"item[_ ]id\W.*length[_ ]item|length[_ ]item\W.*item[_ ]id", re.I)
_SAW_RECORD = re.compile(r"^[ \t]*PARTS_REQ *, *\d", re.M)


def _is_list_of_bars(source: Source) -> bool:
    """No instance file has one number on each line. A benchmark of bars has, after their count."""
    numbers = source.text.split()
    is_column = len(numbers) == sum(bool(line.strip()) for line in source.lines)
    return bool(source.wishes.columns) or (is_column and numbers[0] != str(len(numbers) - 2))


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
    (lambda source: source.wishes.cuts_bars and _is_list_of_bars(source), "lists.cutlist"),
    (lambda source: _NUMBERS.match(source.text.lstrip()[:1000]), "instances.knapsack"),
    (lambda source: True, "lists.cutlist"),
)


def _packingsolver_prefix(path: str) -> str | None:
    """PackingSolver keeps an instance in files named PREFIX + items.csv, bins.csv and so on."""
    if os.path.isdir(path):
        return os.path.join(path, "")
    ends = (end for end in ("items.csv", "bins.csv", "parameters.csv") if path.endswith(end))
    named = path.removesuffix(next(ends, ""))
    prefixes = [named] if named != path else [] if os.path.exists(path) else [path, f"{path}_"]
    needed = ("items.csv", "bins.csv")
    return next((p for p in prefixes if all(os.path.isfile(p + name) for name in needed)), None)


def read_source(source: Source) -> Parsed:
    reader = next(name for recognises, name in _READERS if recognises(source))
    job: Parsed = import_module(f".{reader}", __package__).parse(source)
    if job.stored and job.problem.stages:
        job = job._replace(states_stages=True)
    if job.instances == 1:
        source.choose_instance(1, "")
    return job._replace(findings=tuple(source.findings))


def _with_rules(job: Parsed, wishes: Wishes) -> Parsed:
    """Options override what the file says."""
    problem = job.problem
    rules = {
        "rotate": wishes.rotate or problem.rotate,
        "stages": problem.stages if wishes.stages is None else wishes.stages,
        "exact_stages": wishes.exact_stages or problem.exact_stages,
        "first_cut": wishes.first_cut or problem.first_cut,
        "tight_trim": wishes.tight_trim or problem.tight_trim,
        "polish": job.is_cut_list,
        "kind": wishes.kind or problem.kind,
    }
    problem = replace(problem, **rules)  # type: ignore[arg-type]
    if problem.has_plant_rules and wishes.stages is None and not job.states_stages:
        job = job._replace(findings=(*job.findings, Finding("stages implied")))
    return job._replace(problem=problem)


def _read_file(path: str, wishes: Wishes) -> Parsed:
    if wishes.data is not None:
        job = read_source(Source(printable(path), wishes.data, wishes))._replace(paths=(path,))
    elif (prefix := _packingsolver_prefix(path)) is not None:
        from .instances.packingsolver import read_files

        job = read_files(prefix, wishes)
    else:
        job = read_source(load(path, wishes))
        job = job._replace(paths=(path, *job.paths))
    of_lists = wishes.materials, wishes.tables, wishes.cut_from, wishes.skipped_lines
    if any(of_lists) and (job.stored or not job.problem.reading):
        options = "--material, --table, --cut-from and --skip-line"
        raise InputError(f"{printable(path)}: {options} are only for cut lists")
    return job


def _unaudited(path: str, wishes: Wishes) -> Parsed:
    if not path:
        raise InputError("the file's name is empty")
    lengths = wishes.kerf, wishes.trim, wishes.unit, wishes.min_offcut, wishes.roll
    others: tuple[object, ...] = (
        wishes.gives_stock,
        wishes.bands,
        wishes.prices,
        wishes.credit_offcuts,
        wishes.rotate,
    )
    others += (wishes.plant,)
    if all(wish is None for wish in lengths) and not any(others):
        return _with_rules(_read_file(path, wishes), wishes)
    from .given_stock import given_stock
    from .measures import with_measures

    # The stock comes first: whether there are bars decides what a row with one length is.
    stock = given_stock(wishes)
    of_shop = wishes.shop.kinds() if wishes.shop else []
    of_options = (row.stock for row in stock.rows)
    wishes = wishes._replace(offered=(*wishes.offered, *of_options, *of_shop))
    return _with_rules(with_measures(_read_file(path, wishes), wishes, stock), wishes)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """All that reading makes stays in use, so looking for garbage among it only takes time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # this makes it all old, or the next look would go through it
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()


@_without_collecting()
def read_job(path: str, wishes: Wishes) -> Parsed:
    job = _unaudited(path, wishes)
    if not job.ledger:
        return job
    from ..verify.readings import audit

    try:
        findings = audit(job.problem, job.ledger)
    except InputError as error:
        error.cells = job.cells
        raise
    return job._replace(findings=(*job.findings, *findings), ledger=None)
