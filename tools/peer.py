"""PackingSolver on a task of ours. Its results are taken as it reports them, unchecked."""

import time
from typing import Any

from g2cffi.batch.tasks import Row, Task, failure
from g2cffi.engine.materials import split_by_material
from g2cffi.engine.scaling import Part
from g2cffi.model import AXES


def _timed(solver: Any, builder: Any, task: Task) -> tuple[Any, float]:
    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = task.options["time_limit"], 0
    started = time.monotonic()
    return solver.optimize(builder.build(), parameters), time.monotonic() - started


def _row(task: Task, value: float, bound: float, seconds: float) -> Row:
    status = "optimal" if int(value) == int(bound) else "feasible"
    facts: Row = {"file": task.file, "problem": task.options["kind"], "status": status}
    return {**facts, "value": int(value), "seconds": seconds}


def _bars(task: Task, part: Part) -> Row:
    import packingsolver.onedimensional as ps

    request, builder = part.request(), ps.InstanceBuilder()
    builder.set_objective(ps.Objective.BinPacking)
    length = next(iter(request.stock))[0] - sum(request.trim) + request.kerf
    builder.add_bin_type(length, copies=sum(item.count for item in part.items))
    for length, _, count, *_ in request.items:
        builder.add_item_type(length + request.kerf, copies=count)
    found, seconds = _timed(ps, builder, task)
    return _row(task, found.solution.number_of_bins(), found.bin_packing_bound, seconds)


def _builder(ps: Any, task: Task, part: Part, objective: str) -> Any:
    kind, stages = task.options["kind"], task.options["stages"]
    request, builder = part.request(), ps.InstanceBuilder()
    builder.set_objective(getattr(ps.Objective, objective))
    builder.set_number_of_stages(stages) if stages else builder.set_number_of_stages_unlimited()
    builder.set_cut_type(ps.CutType.NonExact)
    builder.set_first_stage_orientation(ps.CutOrientation.Any)
    builder.set_cut_thickness(request.kerf)
    items, (left, right, bottom, top) = list(request.items), request.trim
    size = list(next(iter(request.stock))[:2])
    if kind == "spp":
        longest = sum((max(item[:2]) + request.kerf) * item[2] for item in items)
        size[AXES.index(task.problem.strip_axis)] = longest + sum(request.trim)
    copies = sum(item.count for item in part.items) if kind == "bpp" else 1
    builder.add_bin_type(size[0] - left - right, size[1] - bottom - top, copies=copies)
    for width, height, count, profit, may_rotate in items:
        worth = profit if kind == "kp" else width * height
        builder.add_item_type(width, height, oriented=not may_rotate, profit=worth, copies=count)
    return builder


def theirs(task: Task, _defaults: dict[str, Any]) -> Row:
    """For a cut list, it is asked for the largest leftover too."""
    import packingsolver.rectangleguillotine as ps

    kind, axis = task.options["kind"], task.problem.strip_axis
    (part,) = split_by_material(task.problem, kind)
    if part.is_linear:
        return _bars(task, part)
    packing = "BinPackingWithLeftovers" if task.problem.polish else "BinPacking"
    objective = {"kp": "Knapsack", "bpp": packing, "spp": f"OpenDimension{axis.upper()}"}[kind]
    found, seconds = _timed(ps, _builder(ps, task, part, objective), task)
    plan = found.solution
    if kind == "kp":
        return _row(task, plan.profit(), found.knapsack_bound, seconds)
    if kind == "spp":
        if not plan.full():
            return failure(task.file, 1, f"{task.file}: PackingSolver found no plan")
        length = plan.width() if axis == "x" else plan.height()
        return _row(task, length, getattr(found, f"open_dimension_{axis}_bound"), seconds)
    row = _row(task, plan.number_of_bins(), found.bin_packing_bound, seconds)
    width, height, *_ = next(iter(part.request().stock))
    return row | ({"net": plan.area() / (width * height)} if task.problem.polish else {})
