"""How lengths, parts and sheets are named, the same in every output."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ..exact import Number, decimal
from ..model import AXES, PROFIT_KINDS, Item, Problem, Stock, material_key
from ..model.numbering import Marks
from ..model.sheets import Offcut, Placement, Sheet, rules_of
from ..model.solution import Solution, distinct_sheets, relative_gap, sheet_numbers
from ..quoting import printable

if TYPE_CHECKING:
    from ..model.job import Job

_FINEST_INCH = 64
_PLACES = 4


class Style(NamedTuple):
    font: str | None
    notify: Callable[[str], object]
    job: "Job | None" = None  # whose plan it is
    label_format: str | None = None
    only: frozenset[int] | None = None  # the numbers of the sheets to print, unless all are
    order: str | None = None  # whose quote it is, unless the whole job's
    font_advice: str = "install one, or give --font FILE"  # where no font has a letter


def length(value: Number, unit: str) -> str:
    """For people: inches as fractions, and endless decimals rounded."""
    if value.denominator == 1:
        return str(value)
    if unit == "in" and _FINEST_INCH % value.denominator == 0 and value > 0:
        whole, part = divmod(value, 1)
        return f"{whole} {part}" if whole else str(part)
    ends = 10**12 % value.denominator == 0
    return decimal(value if ends else round(Fraction(value), _PLACES))


def size(width: Number, height: Number, unit: str) -> str:
    return f"{length(width, unit)} x {length(height, unit)}"


def with_unit(text: str, unit: str) -> str:
    return f"{text} {printable(unit)}".rstrip()


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    return f"{count} {plural(noun, count)}"


def part_name(problem: Problem, row: int) -> str:
    return printable(problem.items[row].name) or f"type {row}"


def owned_name(problem: Problem, row: int) -> str:
    """With the order that the part is for."""
    order, name = printable(problem.items[row].order), part_name(problem, row)
    return f"{order}: {name}" if order else name


def finished_size(problem: Problem, row: int) -> str:
    """Empty if it is the size to saw."""
    item = problem.items[row]
    if item.is_cut_to_size:
        return ""
    return f"finished {measures(problem, item.width, item.height, item.linear)}"


def measures(problem: Problem, width: Number, height: Number, is_linear: bool) -> str:
    """Of a part, a sheet or an offcut. A bar's have only a length."""
    return length(width, problem.unit) if is_linear else size(width, height, problem.unit)


def stock_size(stock: Stock, unit: str) -> str:
    return length(stock.width, unit) if stock.linear else size(stock.width, stock.height, unit)


def part_size(problem: Problem, row: int) -> str:
    """To saw."""
    return measures(problem, *problem.items[row].cut_size, problem.items[row].linear)


def is_bar(problem: Problem, sheet: Sheet) -> bool:
    return problem.stock[sheet.stock].linear


def size_on(problem: Problem, sheet: Sheet, piece: Sheet | Offcut) -> str:
    return measures(problem, piece.width, piece.height, is_bar(problem, sheet))


def noun(solution: Solution, sheet: Sheet) -> str:
    if solution.kind == "spp":
        return "roll"
    return "bar" if is_bar(solution.problem, sheet) else "sheet"


def stock_used(solution: Solution) -> str:
    """Such as "3 sheets and 2 bars"."""
    counts: Counter[str] = Counter()
    for sheet, copies in distinct_sheets(solution):
        counts[noun(solution, sheet)] += copies
    return " and ".join(counted(count, name) for name, count in counts.items()) or "0 sheets"


def roll_sides(problem: Problem, sheet: Sheet) -> tuple[Number, Number]:
    """Its length and its width."""
    sides, axis = (sheet.width, sheet.height), AXES.index(problem.strip_axis)
    return sides[axis], sides[1 - axis]


def material(item: Item | Stock, unit: str) -> str:
    gauge = " x ".join(length(side, unit) for side in material_key(item)[1])
    return f"{printable(item.material)} {gauge and with_unit(gauge, unit)}".strip()


def material_of(problem: Problem, sheet: Sheet) -> str:
    return (
        material(problem.items[sheet.placements[0].type], problem.unit) if sheet.placements else ""
    )


def edges(item: Item) -> str:
    """Such as "L1 W1 W2: ABS white"."""
    sides = dict(zip(("L1", "L2", "W1", "W2"), item.edges, strict=False))
    tapes = filter(None, dict.fromkeys(item.edges))
    named = (f"{' '.join(s for s in sides if sides[s] == tape)}: {tape}" for tape in tapes)
    return printable("; ".join(named))


def used_area(sheet: Sheet) -> Number:
    return sum(p.width * p.height for p in sheet.placements)


def area_taken(solution: Solution) -> Number:
    return sum(sheet.width * sheet.height * copies for sheet, copies in distinct_sheets(solution))


def duration(seconds: Number) -> str:
    """Such as "2 h 05 min", or "4 min 10 s"."""
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        hours, minutes = divmod(round(seconds / 60), 60)
        return f"{hours} h {minutes:02} min"
    return f"{minutes} min {rest:02} s" if minutes else f"{rest} s"


def percent(part: Number, whole: Number) -> str:
    return f"{float(100 * part / whole) if whole else 0:.1f}%"


def gap(value: Number, bound: Number) -> str:
    """Never 0.00% while a gap remains."""
    share = 100 * relative_gap(value, bound)
    return f"{share:.2g}%" if 0 < share < 0.005 else f"{share:.2f}%"


def bound(solution: Solution) -> str:
    """Any rounding is outwards, so that it stays a bound."""
    return decimal(solution.bound, round_up=solution.kind in PROFIT_KINDS)


def is_tight(problem: Problem, sheet: Sheet, p: Placement) -> bool:
    """Whether the part reaches into the trim."""
    if not problem.tight_trim:
        return False
    left, right, bottom, top = rules_of(problem, sheet).trim
    is_long = p.x < left or p.x + p.width > sheet.width - right
    return is_long or (
        not is_bar(problem, sheet) and (p.y < bottom or p.y + p.height > sheet.height - top)
    )


def offcut_name(problem: Problem, sheet: Sheet) -> str:
    """Of the stock that a sheet is cut from, if that is one real piece."""
    stock = problem.stock[sheet.stock]
    if stock.defects and not stock.offcut and not problem.plant.stock_in_order:
        number = f"row {sheet.stock + 1}" if stock.id is None else f"number {stock.id}"
        return f"stock {number}, with defects"
    if not stock.offcut:
        return ""
    if stock.left_by:
        return f"offcut {'' if stock.id is None else f'{stock.id} '}from sheet {stock.left_by[0]}"
    return "offcut" if stock.id is None else f"offcut {stock.id}"


class Run(NamedTuple):
    """Equal sheets in a row, numbered from 1 as people count them."""

    sheet: Sheet
    first: int
    copies: int
    noun: str = "sheet"
    is_sawn: bool = False

    @property
    def numbers(self) -> str:
        last = self.first + self.copies - 1
        return f"{self.first}-{last}" if self.copies > 1 else str(self.first)

    @property
    def title(self) -> str:
        return f"{plural(self.noun.title(), self.copies)} {self.numbers}"


def _unbroken(numbers: Sequence[int], marks: Marks | None) -> Iterator[Sequence[int]]:
    """Stretches that count up by one, and are all sawn or all not."""
    if not marks or (marks.revision == 1 and not marks.sawn):
        yield numbers
        return
    for _, alike in groupby(enumerate(numbers), lambda at: (at[1] - at[0], at[1] in marks.sawn)):
        yield [number for _, number in alike]


def runs(solution: Solution) -> Iterator[Run]:
    numbers, marks, at = sheet_numbers(solution), solution.marks, 0
    for sheet, copies in distinct_sheets(solution):
        for own in _unbroken(numbers[at : at + copies], marks):
            is_sawn = bool(marks and own[0] in marks.sawn)
            yield Run(sheet, own[0], len(own), noun(solution, sheet), is_sawn)
        at += copies


def runs_among(solution: Solution, only: frozenset[int] | None) -> Iterator[Run]:
    """With just the sheets of these numbers; with all for None."""
    if only is None:
        yield from runs(solution)
        return
    for run in runs(solution):
        for is_wanted, alike in groupby(
            range(run.first, run.first + run.copies), only.__contains__
        ):
            if is_wanted:
                numbers = list(alike)
                yield run._replace(first=numbers[0], copies=len(numbers))


def stamp(job: "Job", is_named: bool = True) -> str:
    """Which paper is the latest, and of which job."""
    latest = job.revisions[-1]
    day = printable(latest.time[:10]) or f"printed {date.today()}"
    name = printable(job.name) if is_named else ""
    return ", ".join(filter(None, [name, f"revision {latest.number}", day]))


def books(problem: Problem, run: Run) -> list[int]:
    """How many boards each of its cycles saws."""
    book = rules_of(problem, run.sheet).plant.book or 1
    full, rest = divmod(run.copies, book)
    return [book] * full + ([rest] if rest else [])


def has_books(problem: Problem, run: Run) -> bool:
    return run.copies > 1 and (rules_of(problem, run.sheet).plant.book or 1) > 1


def copies_in_words(problem: Problem, run: Run) -> str:
    """Such as "cut 7 like this, as 2 books of 3 and 1 alone"."""
    words = f"cut {run.copies} like this" if run.copies > 1 else ""
    if not has_books(problem, run):
        return words
    sizes = Counter(books(problem, run)).items()
    named = (f"{counted(n, 'book')} of {size}" if size > 1 else "1 alone" for size, n in sizes)
    return f"{words}, as {' and '.join(named)}"


def tight_runs(solution: Solution) -> Iterator[Run]:
    """Those on which a part reaches into the trim."""
    problem = solution.problem
    if not problem.tight_trim:
        return
    for run in runs(solution):
        if any(is_tight(problem, run.sheet, p) for p in run.sheet.placements):
            yield run


def _remedy(solution: Solution, item: Item, reason: str) -> str:
    if reason.startswith("the grain") and item.rotate is None and not item.turned:
        return "; --rotate allows that"
    if reason.startswith("the trim") and not solution.problem.tight_trim and solution.kind != "spp":
        return "; --tight-trim allows that"
    return ""


def unplaced_lines(solution: Solution) -> Iterator[str]:
    """All but what a knapsack simply did without."""
    problem = solution.problem
    for row, count, reason in solution.unplaced:
        if reason != "not chosen":
            item = problem.items[row]
            name = owned_name(problem, row) + (f" (type {row})" if item.name else "")
            dimensions = measures(problem, item.width, item.height, item.linear)
            if item.match:
                name += f", of the matched group {printable(item.match)}"
            hint = _remedy(solution, item, reason)
            yield f"Not placed: {count} of {name}, {dimensions}: {printable(reason)}{hint}"
