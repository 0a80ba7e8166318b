"""What a plan adds up to, the same on the terminal and on paper."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..exact import Number, decimal
from ..model import PROFIT_KINDS, Item, Problem, counts_sheets, material_key
from ..model.numbering import sheets_named
from ..model.plant import Defect, defects_within
from ..model.problem import orders_of
from ..model.solution import Solution, distinct_sheets, weighs_time
from ..quoting import printable
from . import rule_words, wording
from .wording import Run, counted

_FROM_RACK = "offcuts"
_MOST_NAMED = 20  # sheets
_LARGEST = 3  # offcuts that are named
# A shop buys cutting and tape by the metre or by the foot.
LONG_UNITS: dict[str, tuple[int, str]] = {"mm": (1000, "m"), "cm": (100, "m"), "in": (12, "ft")}
_STOPS = {
    "time": "the time limit was reached",
    "memory": "the memory limit was reached",
    "work": "the work limit was reached",
    "interrupt": "the search was interrupted",
}
_DEPTHS = {
    "saves": "Deeper than 3 stages, because that saves {}",
    "may save": "Deeper than 3 stages, as no plan in 3 was found that takes as little {}",
}


class Kept(NamedTuple):
    item: Item  # of its material
    length: Number
    width: Number
    copies: int
    defects: tuple[Defect, ...]

    def size(self, problem: Problem) -> str:
        return wording.measures(problem, self.length, self.width, self.item.linear)


def kept_offcuts(solution: Solution) -> list[Kept]:
    """By material, the largest first."""
    problem = solution.problem
    samples: dict[object, Item] = {}
    counts: dict[object, Counter[tuple[Number, Number, tuple[Defect, ...]]]] = {}
    for sheet, copies in distinct_sheets(solution):
        if not sheet.placements:
            continue
        for offcut in sheet.offcuts:
            item = problem.items[sheet.placements[0].type]
            if problem.keeps(offcut.width, offcut.height, sheet.stock):
                samples.setdefault(material_key(item), item)
                defects = defects_within(problem.stock[sheet.stock].defects, offcut)
                sizes = counts.setdefault(material_key(item), Counter())
                sizes[offcut.width, offcut.height, defects] += copies
    return [
        Kept(samples[key], size[0], size[1], sizes[size], size[2])
        for key, sizes in counts.items()
        for size in sorted(sizes, key=lambda size: -size[0] * size[1])
    ]


def long_length(total: Number, unit: str) -> str:
    if unit not in LONG_UNITS:
        return wording.with_unit(wording.length(total, unit), unit)
    factor, long_unit = LONG_UNITS[unit]
    return f"{float(total / factor):.2f} {long_unit}"


def tape_of(item: Item) -> Iterator[tuple[str, Number]]:
    for side, tape in enumerate(item.edges):
        if tape:
            yield tape, (item.width, item.height)[side // 2] + item.allowances.tape_extra


def tape_lengths(problem: Problem, runs: list[Run]) -> dict[str, Number]:
    """Along the sides as the list gives them, with each edge's extra tape."""
    lengths: dict[str, Number] = {}
    for sheet, _, copies, *_ in runs:
        for item in (problem.items[p.type] for p in sheet.placements):
            for tape, length in tape_of(item):
                lengths[tape] = lengths.get(tape, 0) + copies * length
    return lengths


def _offcuts(solution: Solution) -> str:
    kept = sorted(kept_offcuts(solution), key=lambda one: -one.length * one.width)
    sizes = (one.size(solution.problem) for one in kept[:_LARGEST])
    count = sum(one.copies for one in kept)
    return f"{count}, the largest {', '.join(sizes)}" if kept else "none worth keeping"


def bought_size(solution: Solution, run: Run) -> str:
    problem = solution.problem
    if run.noun == "roll":
        along, across = (
            wording.length(n, problem.unit) for n in wording.roll_sides(problem, run.sheet)
        )
        return f"{wording.with_unit(along, problem.unit)}, {across} wide"
    return wording.with_unit(wording.size_on(problem, run.sheet, run.sheet), problem.unit)


def yield_of(runs: list[Run]) -> str:
    used = sum(r.copies * wording.used_area(r.sheet) for r in runs)
    return wording.percent(used, sum(r.copies * r.sheet.width * r.sheet.height for r in runs))


def _stock_facts(solution: Solution, runs: list[Run]) -> Iterator[tuple[str, str]]:
    """Of sheets, of bars or of rolls."""
    sizes: Counter[str] = Counter()
    for run in runs:
        is_offcut = solution.problem.stock[run.sheet.stock].offcut
        sizes[_FROM_RACK if is_offcut else bought_size(solution, run)] += run.copies
    noun = runs[0].noun if runs else "sheet"
    named = [f"{count} of {size}" for size, count in sizes.items() if size != _FROM_RACK]
    stock = ", ".join(
        [*named, counted(sizes[_FROM_RACK], "offcut")] if sizes[_FROM_RACK] else named
    )
    if noun == "roll":
        yield "Roll", "; ".join(sizes.elements())
    else:
        layouts = f" ({stock}), in {counted(len(runs), 'layout')}" if stock else ""
        yield f"{noun.title()}s", f"{sizes.total()}{layouts}"
    parts = sum(r.copies * len(r.sheet.placements) for r in runs)
    yield "Yield", f"{yield_of(runs)}, {counted(parts, 'part')}"
    cuts = sum(r.copies * len(r.sheet.cuts) for r in runs)
    total = sum(r.copies * sum(cut.length for cut in r.sheet.cuts) for r in runs)
    length = f", total length {long_length(total, solution.problem.unit)}"
    yield "Cuts", f"{cuts}{length * (noun != 'bar')}"


def to_buy(solution: Solution) -> Iterator[tuple[Run, str]]:
    """A run for each stock of each material, with all its copies, and that material."""
    bought: dict[object, Run] = {}
    for run in wording.runs(solution):
        first = [material_key(solution.problem.items[p.type]) for p in run.sheet.placements[:1]]
        # Stock that is taken in order needs no telling apart.
        is_in_order = solution.problem.plant.stock_in_order
        stock = (run.sheet.width, run.sheet.height) if is_in_order else run.sheet.stock
        known = bought.get(key := (*first, stock), run._replace(copies=0))
        bought[key] = known._replace(copies=known.copies + run.copies)
    return ((run, wording.material_of(solution.problem, run.sheet)) for run in bought.values())


def _saw_facts(solution: Solution, runs: list[Run]) -> Iterator[tuple[str, str]]:
    plant = solution.problem.plant
    has_books = any(wording.has_books(solution.problem, run) for run in runs)
    if not (plant.time_model or plant.max_open_stacks or has_books):
        return
    work = solution.saw
    words = [counted(work.cycles, "cycle"), f"at most {counted(work.open_stacks, 'stack')} open"]
    if work.seconds is not None:
        words.insert(0, f"{wording.duration(work.seconds)} by the model {plant.time_model}")
    yield "Saw", ", ".join(words)


def _beyond_least(solution: Solution, runs: list[Run]) -> Iterator[tuple[str, str]]:
    items = solution.problem.items
    if solution.kind != "bpp" or all(item.fewest == item.most_wanted for item in items):
        return
    made: Counter[int] = Counter()
    for run in runs:
        for p in run.sheet.placements:
            made[p.type] += run.copies
    extra = {row: count - items[row].fewest for row, count in sorted(made.items())}
    named = [
        f"{n} of {wording.part_name(solution.problem, row)}" for row, n in extra.items() if n > 0
    ]
    more = f" and {counted(len(named) - _MOST_NAMED, 'more row')}" if named[_MOST_NAMED:] else ""
    yield "Extra", f"{', '.join(named[:_MOST_NAMED])}{more}, beyond the least" if named else "none"


def _orders(problem: Problem, runs: list[Run]) -> Iterator[tuple[str, str]]:
    if not any(item.order for item in problem.items):
        return
    parts, orders = Counter[str](), orders_of(problem)
    for run in runs:
        for p in run.sheet.placements:
            parts[printable(orders[p.type]) or "none"] += run.copies
    named = [f"{order} ({counted(n, 'part')})" for order, n in sorted(parts.items())]
    more = f" and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
    yield "Orders", ", ".join(named[:_MOST_NAMED]) + more


def facts(solution: Solution) -> Iterator[tuple[str, str]]:
    problem, runs = solution.problem, list(wording.runs(solution))
    unit = problem.unit
    for noun in dict.fromkeys(run.noun for run in runs) or [""]:
        yield from _stock_facts(solution, [run for run in runs if run.noun == noun])
    if solution.marks and solution.marks.sawn:
        yield "Sawn", sheets_named(solution.marks.sawn)
    yield from _orders(problem, runs)
    yield from _beyond_least(solution, runs)
    yield from _saw_facts(solution, runs)
    yield "Offcuts", _offcuts(solution)
    for tape, length in tape_lengths(problem, runs).items():
        yield "Banding", f"{long_length(length, unit)} of {printable(tape)}"
    yield "Rules", rule_words.rules(problem)


def depth_note(solution: Solution) -> str:
    if solution.depth and solution.kind in PROFIT_KINDS:
        return "Deeper than 3 stages, as no way was found to cut these parts in 3"
    if solution.depth and solution.kind == "spp":
        return "Deeper than 3 stages, as no way was found to cut these parts from this length in 3"
    saved = (
        "a sheet"
        if solution.depth == "saves" and counts_sheets(solution.problem.stock)
        else "stock"
    )
    return _DEPTHS.get(solution.depth or "", "").format(saved)


def tight_note(solution: Solution) -> str:
    tight = list(wording.tight_runs(solution))
    if not tight:
        return ""
    numbers = ", ".join(run.numbers for run in tight[:_MOST_NAMED])
    more = " and others" if tight[_MOST_NAMED:] else ""
    return f"Tight trim: some parts reach into the trim, on {tight[0].noun} {numbers}{more}"


def missing_note(problem: Problem) -> str:
    """What the list has and the plan has not. Rows that give no count may be parts too."""
    left_out = problem.reading.left_out if problem.reading else ()
    if parts := sum(entry.quantity or 0 for entry in left_out):
        return f", with {counted(parts, 'part')} left out"
    rows = sum(entry.quantity is None for entry in left_out)
    return f", with {counted(rows, 'row')} left out" if rows else ""


def _counts_turns(problem: Problem) -> bool:
    """Stock in order at a cost of 1 is only counted."""
    return problem.plant.stock_in_order and all(stock.cost == 1 for stock in problem.stock)


def verdict(solution: Solution) -> str:
    guesses, scope = len(solution.problem.guesses), []
    if solution.marks and solution.marks.fixed:
        scope.append(" for what was left to cut")
    if guesses:
        scope.append(f" for the list as read; {guesses} {'guess' if guesses == 1 else 'guesses'}")
    return _verdict(solution, ",".join(scope))


def _verdict(solution: Solution, as_read: str) -> str:
    problem, value, bound = solution.problem, decimal(solution.value), wording.bound(solution)
    cause = f"; {_STOPS[solution.stopped_by]}" if solution.stopped_by in _STOPS else ""
    missing = as_read + missing_note(problem)
    if solution.status == "incomplete":
        left = sum(entry.count for entry in solution.unplaced)
        return f"Incomplete{missing}: {counted(left, 'part')} not placed{cause}"
    if solution.kind in PROFIT_KINDS:
        proved, limit = f"no plan has a profit above {value}", f"profit {value}, at most {bound}"
    elif problem.plant.counts_waste:
        proved, limit = f"no plan has less waste than {value}", f"waste {value}, at least {bound}"
    elif solution.kind == "spp":
        length = wording.with_unit(wording.length(solution.bound, problem.unit), problem.unit)
        proved, limit = "no plan takes a shorter roll", f"any plan takes at least {length}"
    elif counts_sheets(problem.stock) or _counts_turns(problem):
        noun = "bars" if any(stock.linear for stock in problem.stock) else "sheets"
        proved, limit = f"no plan takes fewer {noun}", f"any plan takes at least {bound} {noun}"
    elif any(stock.price is None for stock in problem.stock):  # then the value is no sum of money
        what = "new stock" if any(not stock.cost for stock in problem.stock) else "stock"
        proved, limit = f"no plan takes less {what}", f"a plan with less {what} may exist"
        if any(stock.price for stock in problem.stock):
            proved = "no plan is cheaper, where stock without a price counts by its area"
    else:
        proved, limit = f"no plan costs less than {value}", f"cost {value}, at least {bound}"
    if solution.marks and solution.marks.fixed:
        proved, limit = (f"with the sawn sheets, {words}" for words in (proved, limit))
    if weighs_time(problem, solution.kind) and not problem.has_more_stock:
        stock = (
            "no plan costs less in stock"
            if solution.value == solution.bound
            else f"in stock, {limit}"
        )
        return f"Not proved{missing}: stock and saw time together may cost less; {stock}{cause}"
    if solution.status == "optimal" and solution.is_as_stored:
        return f"Optimal as stored{missing}: the file says that {proved}"
    if solution.status == "optimal":
        return f"Proved optimal{missing}: {proved}"
    if problem.has_more_stock:
        return f"Not proved{missing}: only some of the rack's offcuts were offered{cause}"
    gap = wording.gap(solution.value, solution.bound)
    stored = ", as stored" if solution.is_as_stored else ""
    return f"Not proved{missing}: {limit} (gap {gap}{stored}){cause}"
