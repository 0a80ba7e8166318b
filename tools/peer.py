"""PackingSolver on a task of ours. Its results are taken as it reports them, unchecked."""

import time
from typing import Any, NamedTuple

from g2cffi.batch.tasks import Row, Task, failure
from g2cffi.engine.scaling import ScaledProblem
from g2cffi.model import AXES, counts_sheets

_MIXED = "VariableSizedBinPacking"


class Integers(NamedTuple):
    """A problem of one material, as the library gets it."""

    items: list[tuple[int, ...]]  # width, height, count, profit, may rotate
    stock: list[tuple[int, ...]]  # width, height, count, cost
    kerf: int
    trim: tuple[int, ...]


def _integers(scaled: ScaledProblem) -> Integers:
    (sample,) = scaled.samples
    own, calls = scaled.problem.for_item(sample), dict(scaled.calls())
    trim = (*own.trim[:2], 0, 0) if sample.linear else own.trim
    (kerf,) = scaled.whole(own.kerf)
    return Integers(list(calls["add_item"]), list(calls["add_stock"]), kerf, scaled.whole(*trim))


def _timed(solver: Any, builder: Any, task: Task, method: str | None = None) -> tuple[Any, float]:
    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = task.options["time_limit"], 0
    if method:
        setattr(parameters, method, True)
    started = time.monotonic()
    return solver.optimize(builder.build(), parameters), time.monotonic() - started


def _row(task: Task, value: float, bound: float, seconds: float) -> Row:
    status = "optimal" if int(value) == int(bound) else "feasible"
    facts: Row = {"file": task.file, "problem": task.options["kind"], "status": status}
    return {**facts, "value": int(value), "seconds": seconds}


def _bars(task: Task, scaled: ScaledProblem) -> Row:
    import packingsolver.onedimensional as ps

    request, builder = _integers(scaled), ps.InstanceBuilder()
    builder.set_objective(ps.Objective.BinPacking)
    length = request.stock[0][0] - sum(request.trim) + request.kerf
    builder.add_bin_type(length, copies=sum(item.count for item in task.problem.items))
    for length, _, count, *_ in request.items:
        builder.add_item_type(length + request.kerf, copies=count)
    found, seconds = _timed(ps, builder, task)
    return _row(task, found.solution.number_of_bins(), found.bin_packing_bound, seconds)


def _builder(ps: Any, task: Task, scaled: ScaledProblem, objective: str) -> Any:
    kind, problem = task.options["kind"], task.problem
    request, builder = _integers(scaled), ps.InstanceBuilder()
    builder.set_objective(getattr(ps.Objective, objective))
    if stages := task.options["stages"] or problem.stages:
        builder.set_number_of_stages(stages)
    else:
        builder.set_number_of_stages_unlimited()
    builder.set_cut_type(ps.CutType.Exact if problem.exact_stages else ps.CutType.NonExact)
    builder.set_first_stage_orientation(getattr(ps.CutOrientation, problem.first_cut.capitalize()))
    builder.set_cut_thickness(request.kerf)
    items, (left, right, bottom, top) = list(request.items), request.trim
    size = list(request.stock[0][:2])
    if kind == "spp":
        longest = sum((max(item[:2]) + request.kerf) * item[2] for item in items)
        size[AXES.index(task.problem.strip_axis)] = longest + sum(request.trim)
    copies = sum(item.count for item in task.problem.items) if kind == "bpp" else 1
    if objective == _MIXED:
        for width, height, count, cost in request.stock:
            usable = width - left - right, height - bottom - top
            builder.add_bin_type(
                *usable, copies=min(count, copies) if count > 0 else copies, cost=cost
            )
    else:
        builder.add_bin_type(size[0] - left - right, size[1] - bottom - top, copies=copies)
    for width, height, count, profit, may_rotate in items:
        worth = profit if kind == "kp" else width * height
        builder.add_item_type(width, height, oriented=not may_rotate, profit=worth, copies=count)
    return builder


def _knapsack(ps: Any, task: Task, scaled: ScaledProblem) -> Row:
    """The better of its default and its strongest exact method, each with the whole time limit."""
    rows: list[Any] = []
    for method in ("use_tree_search_hypergraph", None):
        try:
            found, seconds = _timed(ps, _builder(ps, task, scaled, "Knapsack"), task, method)
        except (RuntimeError, ValueError):  # the hypergraph does not take every rule
            if method is None:
                raise
        else:
            rows.append(_row(task, found.solution.profit(), found.knapsack_bound, seconds))
    best: Row = max(rows, key=lambda r: (r["value"], r["status"] == "optimal", -r["seconds"]))
    return best


def _glass(ps: Any, task: Task) -> Row:
    """A batch of the ROADEF challenge, under the challenge's own limits."""
    builder = ps.InstanceBuilder()
    builder.set_roadef2018()
    builder.set_objective(ps.Objective.BinPackingWithLeftovers)
    for stock in task.problem.stock:
        number = builder.add_bin_type(stock.width, stock.height, copies=1)
        for defect in stock.defects:
            builder.add_defect(number, *defect)
    for item in task.problem.items:
        builder.add_item_type(item.width, item.height, stack_id=int(item.stack), copies=1)
    found, seconds = _timed(ps, builder, task)
    if not found.solution.full():
        return failure(task.file, 1, f"{task.file}: PackingSolver found no plan")
    return _row(task, found.solution.waste(), 0, seconds)


def theirs(task: Task, _defaults: dict[str, Any]) -> Row:
    """For a cut list, it is asked for the largest leftover too."""
    import packingsolver.rectangleguillotine as ps

    kind, axis = task.options["kind"], task.problem.strip_axis
    scaled = ScaledProblem(task.problem, kind)
    if scaled.samples[0].linear:
        return _bars(task, scaled)
    if task.problem.plant.counts_waste:
        return _glass(ps, task)
    if kind == "kp":
        return _knapsack(ps, task, scaled)
    packing = "BinPackingWithLeftovers" if task.problem.polish else "BinPacking"
    packing = packing if counts_sheets(task.problem.stock) else _MIXED
    objective = packing if kind == "bpp" else f"OpenDimension{axis.upper()}"
    found, seconds = _timed(ps, _builder(ps, task, scaled, objective), task)
    plan = found.solution
    if not plan.full():
        return failure(task.file, 1, f"{task.file}: PackingSolver found no plan")
    if objective == _MIXED:
        row = _row(task, plan.cost(), found.variable_sized_bin_packing_bound, seconds)
        return row | {"value": int(scaled.from_library(int(plan.cost())))}
    if kind == "spp":
        length = plan.width() if axis == "x" else plan.height()
        return _row(task, length, getattr(found, f"open_dimension_{axis}_bound"), seconds)
    row = _row(task, plan.number_of_bins(), found.bin_packing_bound, seconds)
    width, height, *_ = _integers(scaled).stock[0]
    return row | ({"net": plan.area() / (width * height)} if task.problem.polish else {})
