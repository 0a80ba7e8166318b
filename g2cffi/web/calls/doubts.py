"""What keeps a job from being planned, and what is allowed but seldom meant."""

from collections.abc import Iterator

from ...engine.reasons import GRAIN, NO_STOCK, NOT_CHOSEN, TRIM, USED_UP
from ...errors import InputError
from ...model import Item, Problem, material_key, name_key
from ...model.job import Job, Remark
from ...model.problem import group_key
from ...model.solution import Solution
from ...quoting import quoted
from ...writers import wording
from .. import limits
from .cells import Slip, Slips, fix, written

_USUAL_KERF = {"mm": "3", "cm": "0.3", "m": "0.003", "in": "1/8", "ft": "1/96"}


def _wanted(problem: Problem) -> dict[int, Item]:
    return {row: item for row, item in enumerate(problem.items) if item.count}


def _add_stock(item: Item, unit: str) -> dict[str, object]:
    """Only its size is left to type."""
    row = {"material": item.material, "thickness": written(item.thickness, unit)}
    if item.linear:
        row |= {"kind": "bar", "width": written(item.section, unit)}
    return fix("Add bars" if item.linear else "Add sheets", "stock", row)


def _lacking_stock(problem: Problem) -> Iterator[Slip]:
    for is_bar, form in ((False, "sheets"), (True, "bars")):
        rows = [row for row, item in _wanted(problem).items() if item.linear == is_bar]
        if rows and not any(stock.linear == is_bar for stock in problem.stock):
            fixes = [fix(f"Add {form}", "stock", {"kind": "bar" if is_bar else "sheet"})]
            if problem.stock:
                fixes.append(
                    fix(f"Leave out what is cut from {form}", "parts", {"use": False}, rows)
                )
            text = f"it is cut from {form}, and the stock has none"
            yield Slip(text, "parts", rows[0], "kind", fixes)


def _unlike_matches(problem: Problem) -> Iterator[Slip]:
    firsts: dict[object, Item] = {}
    for row, item in _wanted(problem).items():
        first = firsts.setdefault(group_key(item), item) if item.match else item
        if (material_key(first), first.turned) != (material_key(item), item.turned):
            text = "the parts of a matched group must have one material and one direction of grain"
            yield Slip(text, "parts", row, "match")


def check_plannable(problem: Problem) -> None:
    if not _wanted(problem):
        raise InputError("there are no parts yet: open a file, or type some into the table")
    if sum(item.count for item in problem.items) > limits.PARTS:
        raise InputError(f"there are more parts than the page's limit of {limits.PARTS}")
    if slips := [*_lacking_stock(problem), *_unlike_matches(problem)]:
        raise Slips(*slips)


def _no_kerf(problem: Problem) -> Iterator[Slip]:
    """A kerf of 0 that a material states for itself, as glass does, is meant."""
    samples = {material_key(item): item for item in _wanted(problem).values()}.values()
    stated = [stock for stock in problem.stock if stock.kerf is not None]
    if not (problem.kerf or problem.plant.counts_waste) and not all(
        any(s.serves(item) for s in stated) for item in samples
    ):
        usual = _USUAL_KERF.get(problem.unit)
        fixes = [fix(f"Use {usual} {problem.unit}", "rules", {"kerf": usual})] if usual else []
        text = "it is 0, so nothing is allowed for the blade, and sawn parts will be too small"
        yield Slip(text, "rules", None, "kerf", fixes)


def _short_grain(problem: Problem) -> Iterator[Slip]:
    """As with doors listed by height and width. A matched group's grain is thought about."""
    rows = [
        row
        for row, item in _wanted(problem).items()
        if item.width < item.height
        and not (item.linear or item.turned or item.match or problem.may_rotate(item))
    ]
    if rows and problem.unit:
        others = f", as for {wording.counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        text = f"the grain runs along the Length, which is the shorter side here{others}"
        turn = fix("Run the grain along the longer side", "parts", {"grain": "across"}, rows)
        yield Slip(text, "parts", rows[0], "grain", [turn])


def _tapes_without_thickness(job: Job) -> Iterator[Slip]:
    bare: dict[str, str] = {}
    for row, item in _wanted(job.problem).items():
        if not job.remarks.get(row, Remark()).is_raw:
            bands = zip(item.edges, item.bands or (item.band,) * 4, strict=False)
            bare |= {name_key(tape): tape for tape, band in bands if tape and not band}
    if bare:
        names = ", ".join(map(quoted, list(bare.values())[:5]))
        text = (
            f"nothing is taken off the parts' sizes for {names}; give a thickness if it should be"
        )
        yield Slip(text, "rules", None, "band")


def _mixed_prices(problem: Problem) -> Iterator[Slip]:
    priced = {name_key(stock.material) for stock in problem.stock if stock.price}
    if priced:
        for stock in problem.stock:
            if stock.price is None and (
                not stock.material or priced & {"", name_key(stock.material)}
            ):
                size = wording.stock_size(stock, problem.unit)
                yield Slip(f"the stock of {size} has no price, while other stock has, so its area "
                           "counts as its price, and it may be passed over")  # fmt: skip
                return


def doubts_about(job: Job) -> list[Slip]:
    problem = job.problem
    found = _no_kerf(problem), _short_grain(problem), _tapes_without_thickness(job)
    return [slip for slips in (*found, _mixed_prices(problem)) for slip in slips]


def unplaced(plan: Solution) -> Iterator[Slip]:
    problem = plan.problem
    for row, count, reason in plan.unplaced:
        item = problem.items[row]
        fixes = {
            TRIM: fix("Trim less where a part needs it", "rules", {"tight_trim": True}),
            GRAIN: fix("Let it turn", "parts", {"grain": "any"}, [row]),
            NO_STOCK: _add_stock(item, problem.unit),
            USED_UP: _add_stock(item, problem.unit),
        }
        if reason != NOT_CHOSEN:
            text = f"{count} of {item.name or 'it'} not placed ({reason})"
            field = "material" if reason in (NO_STOCK, USED_UP) else "length"
            yield Slip(text, "parts", row, field, [fixes[reason]] if reason in fixes else [])
