"""Reading problems, whose layout is recognised from their content, and solutions."""

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from ..errors import Notice, at
from ..exact import simplest
from ..model import Problem
from ..model.rules import RULES, Kind, Rule
from ..model.solution import Certificate, Solution
from .opening import Parsed, ReadOptions, read_job
from .source import Supplier, load

if TYPE_CHECKING:
    from ..model.job import Job

__all__ = [
    "Parsed",
    "ReadOptions",
    "open_job",
    "read",
    "read_certificate",
    "read_job",
    "read_solution",
]

_Path = str | os.PathLike[str]
_P = ParamSpec("_P")
_T = TypeVar("_T")
_OPTIONS = {name: rule for name, rule in RULES.items() if rule.help}


def _is_switch(rule: Rule) -> bool:
    """Whether it can only be turned on."""
    return rule.kind is Kind.FLAG and not rule.of_material


def _given_rules(arguments: dict[str, Any]) -> dict[str, Any]:
    if unknown := arguments.keys() - _OPTIONS.keys():
        raise TypeError(f"read() got an unexpected keyword argument {min(unknown)!r}")
    given = {name: value for name, value in arguments.items() if value is not None}
    given = {
        name: value for name, value in given.items() if value or not _is_switch(_OPTIONS[name])
    }
    if not given:
        return given
    from .rule_options import as_option

    return {name: as_option(_OPTIONS[name], value) for name, value in given.items()}


def _texts(given: Any) -> tuple[str, ...]:
    """Of an option that may be repeated, from one value or several."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(map(str, given))


def _bands(band: Any) -> tuple[str, ...]:
    if isinstance(band, Mapping):
        return _by_name(band)
    return () if band is None else (str(band),)


def _parse(
    path: _Path | Sequence[_Path],
    *,
    sheets: Iterable[str] = (),
    bars: Any = (),
    roll: Any = None,
    stock_file: _Path | Iterable[_Path] | None = None,
    shop: Supplier | None = None,
    kind: str | None = None,
    band: Any = None,
    prices: Mapping[str, Any] | None = None,
    credit_offcuts: bool = False,
    unit: str | None = None,
    columns: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | None = None,
    materials: Iterable[str] = (),
    tables: Iterable[int | str] = (),
    cut_from: Iterable[str] = (),
    skip_lines: Iterable[int] = (),
    take_lines: Iterable[int] = (),
    headings: Iterable[int] = (),
    cells: Iterable[str] = (),
    worksheets: Iterable[str] = (),
    separator: str | None = None,
    accept: Iterable[str] = (),
    mapping: _Path | None = None,
    strict: bool = False,
    yes: bool = False,
    **rules: Any,
) -> Parsed:
    files = [stock_file] if isinstance(stock_file, str | os.PathLike) else stock_file or ()
    read_options = ReadOptions(
        sheets=_texts(sheets),
        bars=_texts(bars),
        roll=None if roll is None else str(roll),
        stock_files=tuple(os.fspath(file) for file in files if file),
        shop=shop,
        kind=kind,
        rules=_given_rules(rules),
        bands=_bands(band),
        prices=_by_name(prices or {}),
        credit_offcuts=credit_offcuts,
        unit=unit,
        columns=columns,
        decimal=decimal,
        encoding=encoding,
        instance=instance,
        materials=_texts(materials),
        tables=tuple(tables),
        cut_from=_texts(cut_from),
        skipped_lines=tuple(skip_lines),
        taken_lines=_texts(take_lines),
        heading_lines=_texts(headings),
        cells=_texts(cells),
        worksheets=_texts(worksheets),
        separator=separator,
        accepted=_texts(accept),
        mapping=None if mapping is None else os.fspath(mapping),
        strict=strict,
        yes=yes,
    )
    if isinstance(path, list | tuple):
        from .orders import read_orders

        parsed = read_orders(list(map(os.fspath, path)), read_options, read_job)
    else:
        parsed = read_job(os.fspath(path), read_options)  # type: ignore[arg-type]
    for finding in parsed.findings:
        notice = Notice(str(finding))
        notice.finding = finding
        warnings.warn(notice, stacklevel=3)
    return parsed


def _with_rules_named(parse: Callable[..., Parsed]) -> inspect.Signature:
    """For help() and inspect: with an argument for each rule, in place of `**rules`."""
    *named, _ = inspect.signature(parse).parameters.values()
    for name, rule in _OPTIONS.items():
        default = False if _is_switch(rule) else None
        named.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default))
    return inspect.Signature(named)


def _reading_with(
    parse: Callable[_P, Parsed],
) -> Callable[[Callable[[Parsed], _T]], Callable[_P, _T]]:
    """Makes a public function with the arguments of `parse`, from one that takes its result."""

    def decorate(take: Callable[[Parsed], _T]) -> Callable[_P, _T]:
        @wraps(take)
        def public(*arguments: _P.args, **options: _P.kwargs) -> _T:
            return take(parse(*arguments, **options))

        public.__signature__ = _with_rules_named(parse)  # type: ignore[attr-defined]
        return public

    return decorate


@_reading_with(_parse)
def read(parsed: Parsed) -> Problem:
    """Reads an instance file, a cut list, a saw's file or a job. The arguments are the command
    line's options, with `_` for `-`. `sheets`, `bars` and `stock_file` give the stock, and `kind`
    the problem. `band` and `prices` may be dictionaries by name. A list of paths is read as one
    job of several orders.

    What had to be inferred is reported as a Notice warning. If it could change the parts, it is
    also among the problem's `guesses`, or with `strict` an error. For a cut list, the problem's
    `reading` tells what each column was taken for and which rows were left out.
    """
    return parsed.problem


@_reading_with(_parse)
def open_job(parsed: Parsed) -> "Job":
    """Reads as `read` does. A stored plan is checked, and kept unless the problem is changed."""
    return parsed.job


def _by_name(values: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(f"{name}={value}" for name, value in values.items())


def read_solution(path: str | os.PathLike[str], problem: Problem) -> Solution:
    """Reads a plan in JSON, from this program or another. It is not checked."""
    from .solution_json import LARGEST_PLAN, parse_solution

    return parse_solution(load(os.fspath(path), ReadOptions(), LARGEST_PLAN), problem)


def read_certificate(path: str | os.PathLike[str]) -> Certificate:
    """Reads a certificate. It is not checked."""
    from ..verify.certificates.form import parse

    source = load(os.fspath(path), ReadOptions())
    text = source.text
    with at(source.name):
        claim = parse(text)
    return Certificate(claim.kind, simplest(claim.bound), text)
