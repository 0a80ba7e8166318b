"""Reading problems, whose layout is recognised from their content, and solutions."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from ..errors import Notice, at
from ..exact import simplest
from ..model import Problem
from ..model.solution import Certificate, Solution
from .opening import Parsed, Wishes, read_job
from .source import Supplier, load

if TYPE_CHECKING:
    from ..model.job import Job

__all__ = ["Parsed", "Wishes", "open_job", "read", "read_certificate", "read_job", "read_solution"]

_Path = str | os.PathLike[str]
_P = ParamSpec("_P")
_T = TypeVar("_T")


def _parse(
    path: _Path,
    *,
    sheets: Iterable[str] = (),
    stock_file: _Path | Iterable[_Path] | None = None,
    kerf: Any = None,
    trim: Any = None,
    rotate: bool = False,
    stages: int | None = None,
    exact_stages: bool = False,
    first_cut: str | None = None,
    unit: str | None = None,
    columns: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    instance: int | None = None,
    materials: Iterable[str] = (),
    tables: Iterable[int | str] = (),
    kind: str | None = None,
    band: Any = None,
    min_offcut: Any = None,
    bars: Any = (),
    roll: Any = None,
    cut_from: Iterable[str] = (),
    skip_lines: Iterable[int] = (),
    tight_trim: bool = False,
    shop: Supplier | None = None,
    prices: Mapping[str, Any] | None = None,
    credit_offcuts: bool = False,
    no_cuts_through_defects: bool = False,
    min_waste: Any = None,
    first_strips: Any = None,
    second_strips: Any = None,
    max_first_cuts: int | None = None,
    max_second_cuts: int | None = None,
    last_cut_parts_two: bool = False,
    one_row_per_strip: bool = False,
) -> Parsed:
    from .plant_options import rule_as_option

    plant = {"min_waste": min_waste, "first_strips": first_strips, "second_strips": second_strips}
    plant |= {"max_first_cuts": max_first_cuts, "max_second_cuts": max_second_cuts}
    plant |= {"last_cut_parts_two": last_cut_parts_two, "one_row_per_strip": one_row_per_strip}
    plant["no_cuts_through_defects"] = no_cuts_through_defects
    files = [stock_file] if isinstance(stock_file, str | os.PathLike) else stock_file or ()
    wishes = Wishes(
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        stock_files=tuple(os.fspath(file) for file in files if file),
        kerf=None if kerf is None else str(kerf),
        trim=trim if trim is None or isinstance(trim, str) else _listed(trim),
        rotate=rotate,
        stages=stages,
        exact_stages=exact_stages,
        first_cut=first_cut,
        unit=unit,
        columns=columns,
        decimal=decimal,
        encoding=encoding,
        instance=instance,
        materials=(materials,) if isinstance(materials, str) else tuple(materials),
        tables=tuple(tables),
        cut_from=(cut_from,) if isinstance(cut_from, str) else tuple(cut_from),
        skipped_lines=tuple(skip_lines),
        kind=kind,
        bars=tuple(
            map(str, [bars] if isinstance(bars, str) or not isinstance(bars, Iterable) else bars)
        ),
        roll=None if roll is None else str(roll),
        bands=_by_name(band) if isinstance(band, Mapping) else () if band is None else (str(band),),
        prices=_by_name(prices or {}),
        credit_offcuts=credit_offcuts,
        tight_trim=tight_trim,
        plant=tuple(
            (name, rule_as_option(name, v))
            for name, v in plant.items()
            if v is not None and v is not False
        ),
        shop=shop,
        min_offcut=min_offcut
        if min_offcut is None or isinstance(min_offcut, str)
        else _listed(min_offcut, "x"),
    )
    parsed = read_job(os.fspath(path), wishes)
    for finding in parsed.findings:
        notice = Notice(str(finding))
        notice.finding = finding
        warnings.warn(notice, stacklevel=3)
    return parsed


def _reading_with(
    parse: Callable[_P, Parsed],
) -> Callable[[Callable[[Parsed], _T]], Callable[_P, _T]]:
    """Makes a public function with the arguments of `parse`, from one that takes its result."""

    def decorate(take: Callable[[Parsed], _T]) -> Callable[_P, _T]:
        @wraps(take)
        def public(*arguments: _P.args, **options: _P.kwargs) -> _T:
            return take(parse(*arguments, **options))

        public.__wrapped__ = parse  # type: ignore[assignment]  # for help() and inspect
        return public

    return decorate


@_reading_with(_parse)
def read(parsed: Parsed) -> Problem:
    """Reads an instance file, a cut list, a saw's file or a job. The arguments are the command
    line's options.

    What had to be inferred is reported as a Notice warning. For a cut list, the problem's
    `reading` tells what each column was taken for and which rows were left out.
    """
    return parsed.problem


@_reading_with(_parse)
def open_job(parsed: Parsed) -> "Job":
    """Reads as `read` does. A stored plan is checked, and kept unless the problem is changed."""
    return parsed.job


def _by_name(values: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(f"{name}={value}" for name, value in values.items())


def _listed(value: Any, joint: str = ":") -> str:
    return joint.join(map(str, value)) if isinstance(value, Iterable) else str(value)


def read_solution(path: str | os.PathLike[str], problem: Problem) -> Solution:
    """Reads a plan in JSON, from this program or another. It is not checked."""
    from .solution_json import LARGEST_PLAN, parse_solution

    return parse_solution(load(os.fspath(path), Wishes(), LARGEST_PLAN), problem)


def read_certificate(path: str | os.PathLike[str]) -> Certificate:
    """Reads a certificate. It is not checked."""
    from ..verify.certificates.form import parse

    source = load(os.fspath(path), Wishes())
    text = source.text
    with at(source.name):
        claim = parse(text)
    return Certificate(claim.kind, simplest(claim.bound), text)
