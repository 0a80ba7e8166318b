"""A layout checker that follows the definitions, with no thought of speed."""

from collections import Counter
from functools import cache
from itertools import combinations


def _box(r):
    return (r.x, r.x + r.width), (r.y, r.y + r.height)


def _with(box, axis, span):
    return (span, box[1]) if axis == 0 else (box[0], span)


def _usable(problem, sheet):
    left, right, bottom, top = problem.trim
    return (left, sheet.width - right), (bottom, sheet.height - top)


def can_be_cut(problem, sheet):
    """Whether guillotine cuts within the stage rule free every part, with a kerf between them."""
    piece, boxes = _usable(problem, sheet), tuple(map(_box, sheet.placements))

    @cache
    def can(piece, boxes, axis, stages):
        if len(boxes) == 1 and stages == 1:
            sides = zip(piece[1 - axis], boxes[0][1 - axis], strict=True)
            return sum(a != b for a, b in sides) <= (0 if problem.exact_stages else 1)
        if len(boxes) <= 1:
            return True
        # A cut that can be made at once is never better left for later.
        for edge in sorted({box[axis][1] for box in boxes}):
            near = tuple(box for box in boxes if box[axis][1] <= edge)
            far = tuple(box for box in boxes if box[axis][0] >= edge + problem.kerf)
            if far and len(near) + len(far) == len(boxes):
                return can(piece, near, axis, stages) and can(piece, far, axis, stages)
        span = min(box[axis][0] for box in boxes), max(box[axis][1] for box in boxes)
        return stages > 1 and can(_with(piece, axis, span), boxes, 1 - axis, stages - 1)

    axes = {"vertical": [0], "horizontal": [1], "any": [0, 1]}[problem.first_cut]
    return any(can(piece, boxes, a, problem.stages or min(len(boxes), 40) + 2) for a in axes)


def replay(sheet, kerf):
    """The pieces that the cuts leave of a bare sheet."""
    pieces = {((0, sheet.width), (0, sheet.height))}
    for cut in sheet.cuts:
        piece, axis = _box(cut), int(cut.direction == "horizontal")
        low, high = piece[axis]
        assert piece in pieces and low - kerf <= cut.position <= high, cut
        pieces.remove(piece)
        spans = (low, cut.position), (cut.position + kerf, high)
        pieces.update(_with(piece, axis, span) for span in spans if span[0] < span[1])
    return pieces


def _inside(box, outer):
    return all(o[0] <= b[0] and b[1] <= o[1] for b, o in zip(box, outer, strict=True))


def _verify_sheet(problem, sheet):
    stock, usable = problem.stock[sheet.stock], _usable(problem, sheet)
    assert (sheet.width, sheet.height) == (stock.width, stock.height)
    for p in sheet.placements:
        item = problem.items[p.type]
        assert (p.width, p.height)[:: -1 if p.rotated else 1] == (item.width, item.height), p
        assert problem.may_rotate(item) or not p.rotated, p
        assert _inside(_box(p), usable), p
    boxes = tuple(map(_box, sheet.placements))
    for a, b in combinations(boxes, 2):
        assert any(max(b[k][0] - a[k][1], a[k][0] - b[k][1]) >= problem.kerf for k in (0, 1))
    assert can_be_cut(problem, sheet), "not a guillotine layout within the stages"
    pieces = {piece for piece in replay(sheet, problem.kerf) if _inside(piece, usable)}
    assert pieces == {*boxes, *map(_box, sheet.offcuts)}


def verify(problem, solution):
    """Asserts that the plan can be sawn, and that its counts, value and status add up."""
    for sheet in set(solution.sheets):
        _verify_sheet(problem, sheet)
    for row, used in Counter(sheet.stock for sheet in solution.sheets).items():
        assert problem.stock[row].count is None or used <= problem.stock[row].count
    placed = Counter(p.type for sheet in solution.sheets for p in sheet.placements)
    left = Counter({entry.type: entry.count for entry in solution.unplaced})
    assert placed + left == +Counter(dict(enumerate(item.count for item in problem.items)))
    if solution.kind == "kp":
        assert len(solution.sheets) <= 1
        assert solution.value == sum(problem.items[row].profit * n for row, n in placed.items())
        assert solution.value <= solution.bound
    else:
        alike = len({(s.width, s.height, s.cost) for s in problem.stock}) == 1
        costs = [1 if alike else problem.stock[sheet.stock].cost for sheet in solution.sheets]
        assert solution.bound <= solution.value == sum(costs)
    proved = "optimal" if solution.value == solution.bound else "feasible"
    assert solution.status == ("incomplete" if left and solution.kind == "bpp" else proved)
