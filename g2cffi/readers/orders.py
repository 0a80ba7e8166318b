"""Several lists as one job, in which each part knows its order."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..errors import InputError
from ..model import Item, Problem, Stock, name_key
from ..model.reading import Reading
from ..quoting import printable
from .source import Parsed, ReadOptions, stem_of


def _names(paths: Sequence[str]) -> list[str]:
    """Files of one name in several folders are told apart by their whole paths."""
    stems = Counter(name_key(stem_of(path)) for path in paths)
    names = [stem_of(path) if stems[name_key(stem_of(path))] == 1 else path for path in paths]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{printable(twice[0])} is given twice, which would double its parts")
    return names


def _owned(item: Item, name: str) -> Item:
    stack = item.stack and f"{name}: {item.stack}"
    return replace(item, order=item.order or name, stack=stack)


def _stock(lists: list[Parsed]) -> list[Stock]:
    """Each list was offered the same stock, or its part of the same rack."""
    rows: Counter[Stock] = Counter()
    for parsed in lists:
        rows |= Counter(parsed.problem.stock)
    return list(rows.elements())


def _starts(lists: list[Parsed]) -> Iterator[tuple[int, Parsed]]:
    start = 0
    for parsed in lists:
        yield start, parsed
        start += len(parsed.problem.items)


def _reading(lists: list[Parsed], names: list[str]) -> Reading:
    whole = Reading("", (), (), (), ())
    for name, (start, parsed) in zip(names, _starts(lists), strict=True):
        problem = parsed.problem
        own = problem.reading or Reading("", (0,) * len(problem.items), (), (), ())
        left_out = (
            entry._replace(
                type=None if entry.type is None else start + entry.type,
                text=f"{name}: {entry.text}",
            )
            for entry in own.left_out
        )
        whole = Reading(
            "",
            whole.lines + own.lines,
            whole.columns + own.columns,
            whole.titles + own.titles,
            (*whole.left_out, *left_out),
        )
    return whole


def _check_alike(lists: list[Parsed]) -> None:
    def rules(problem: Problem) -> Problem:
        return replace(
            problem, items=(), stock=(), stages=None, exact_stages=False, has_more_stock=False
        )

    first = lists[0]
    for parsed in lists:
        name, other = printable(parsed.paths[0]), printable(first.paths[0])
        if parsed.stored and parsed.stored.is_under_way:
            raise InputError(f"{name}: this job is under way, so it cannot join another")
        if parsed.problem.unit != first.problem.unit:
            raise InputError(f"{name}: its unit is not known to be that of {other}; give --unit")
        if rules(parsed.problem) != rules(first.problem):
            raise InputError(f"{name}: its rules for the saw differ from those of {other}")


def read_orders(
    paths: Sequence[str], read_options: ReadOptions, read: Callable[[str, ReadOptions], Parsed]
) -> Parsed:
    """Lengths come in the unit of the first. A part without an order gets its file's name."""
    if not paths:
        raise InputError("no file is named")
    if len(paths) == 1:
        return read(paths[0], read_options)
    names, first = _names(paths), read(paths[0], read_options)
    read_options = read_options._replace(unit=read_options.unit or first.problem.unit or None)
    lists = [first, *(read(path, read_options) for path in paths[1:])]
    _check_alike(lists)
    problems = [parsed.problem for parsed in lists]
    problem = replace(
        first.problem,
        items=tuple(
            _owned(i, name) for name, one in zip(names, problems, strict=True) for i in one.items
        ),
        stock=tuple(_stock(lists)),
        stages=min((one.stages for one in problems if one.stages), default=None),
        exact_stages=any(one.exact_stages for one in problems),
        has_more_stock=any(one.has_more_stock for one in problems),
        reading=_reading(lists, names),
        guesses=tuple(guess for one in problems for guess in one.guesses),
    )
    findings = {str(finding): finding for parsed in lists for finding in parsed.findings}
    return first._replace(
        problem=problem,
        findings=tuple(findings.values()),
        paths=(*paths, *(path for parsed in lists for path in parsed.paths[1:])),
        lists=len(paths),
        remarks={at + n: said for at, one in _starts(lists) for n, said in one.remarks.items()},
        stored=None,
        outline=None,
    )
