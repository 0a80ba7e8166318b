"""PackingSolver on a task of ours. Its results are taken as it reports them, unchecked."""

import time
from typing import Any

from g2cffi.batch.tasks import Row, Task
from g2cffi.engine.materials import split_by_material


def theirs(task: Task, _defaults: dict[str, Any]) -> Row:
    """For a cut list, it is asked for the largest leftover too."""
    import packingsolver.rectangleguillotine as ps

    kind, stages = task.options["kind"], task.options["stages"]
    knapsack, leftovers = kind == "kp", kind == "bpp" and task.problem.polish
    (part,) = split_by_material(task.problem, kind)
    request, builder = part.request(), ps.InstanceBuilder()
    packing = ps.Objective.BinPackingWithLeftovers if leftovers else ps.Objective.BinPacking
    builder.set_objective(ps.Objective.Knapsack if knapsack else packing)
    builder.set_number_of_stages(stages) if stages else builder.set_number_of_stages_unlimited()
    builder.set_cut_type(ps.CutType.NonExact)
    builder.set_first_stage_orientation(ps.CutOrientation.Any)
    builder.set_cut_thickness(request.kerf)
    (width, height, *_), (left, right, bottom, top) = next(iter(request.stock)), request.trim
    copies = 1 if knapsack else sum(item.count for item in part.items)
    builder.add_bin_type(width - left - right, height - bottom - top, copies=copies)
    area = width * height
    for width, height, count, profit, may_rotate in request.items:
        worth = profit if knapsack else width * height
        builder.add_item_type(width, height, oriented=not may_rotate, profit=worth, copies=count)
    parameters = ps.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = task.options["time_limit"], 0
    started = time.monotonic()
    found = ps.optimize(builder.build(), parameters)
    seconds = time.monotonic() - started
    value = int(found.solution.profit() if knapsack else found.solution.number_of_bins())
    bound = int(found.knapsack_bound if knapsack else found.bin_packing_bound)
    status = "optimal" if value == bound else "feasible"
    row: Row = {"file": task.file, "problem": kind, "status": status, "value": value}
    if leftovers:
        row["net"] = found.solution.area() / area
    return {**row, "seconds": seconds}
