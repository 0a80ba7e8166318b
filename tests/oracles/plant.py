"""A plant's rules by their definitions: a judge of cuts, and brute force for tiny cases."""

from collections import Counter
from functools import cache
from itertools import product


def _meets(box, defects):
    (x0, x1), (y0, y1) = box
    return any(
        x0 < d.x + d.width and d.x < x1 and y0 < d.y + d.height and d.y < y1 for d in defects
    )


def _with(box, axis, span):
    return (span, box[1]) if axis == 0 else (box[0], span)


def _box(r):
    return (r.x, r.x + r.width), (r.y, r.y + r.height)


def _length(box, axis):
    return box[axis][1] - box[axis][0]


class _Judge:
    """Reads a sheet's cuts as a tree with one level for each stage."""

    def __init__(self, problem, sheet):
        self.problem, self.plant, self.sheet = problem, problem.plant, sheet
        self.defects = problem.stock[sheet.stock].defects
        self.cuts = {_box(cut): cut for cut in sheet.cuts}
        self.parts = {_box(p): p.type for p in sheet.placements}

    def halves(self, box):
        cut, kerf = self.cuts[box], self.problem.kerf
        axis = int(cut.direction == "horizontal")
        blade = _with(box, axis, (cut.position, cut.position + kerf))
        assert not (self.plant.no_cuts_through_defects and _meets(blade, self.defects)), cut
        low, high = box[axis]
        assert low - kerf <= cut.position <= high
        return _with(box, axis, (low, cut.position)), _with(box, axis, (cut.position + kerf, high))

    def strips(self, box, stage, axis):
        if box not in self.cuts or self.cuts[box].stage != stage:
            return [box]
        assert self.cuts[box].direction == ("vertical", "horizontal")[axis]
        return [strip for half in self.halves(box) for strip in self.strips(half, stage, axis)]

    def leaf(self, box):
        assert box not in self.cuts, "a cut beyond the stages"
        if box in self.parts:
            assert not _meets(box, self.defects)
            return [box]
        left, right, bottom, top = self.problem.trim
        spans = self.sheet.width - left - right, self.sheet.height - bottom - top
        least = self.plant.min_waste
        assert not least or all(_length(box, a) >= min(least, spans[a]) for a in (0, 1)), box
        return []

    def order(self, box, stage, axis):
        plant, limit = self.plant, self.problem.stages
        if stage > limit + 1 or (stage > 2 and box not in self.cuts):
            return self.leaf(box)
        strips = self.strips(box, stage, axis)
        inside = [self.order(strip, stage + 1, 1 - axis) for strip in strips]
        parts = [part for own in inside for part in own]
        if stage > limit:
            assert len(strips) <= (1 if self.problem.exact_stages else 2)
            assert len(parts) <= 1 + plant.last_cut_parts_two
        if stage == limit and plant.one_row_per_strip:
            assert len({self.parts[part] for part in parts}) <= 1
        if stage == limit and plant.one_size_per_strip:
            assert len({frozenset((_length(part, 0), _length(part, 1))) for part in parts}) <= 1
        if stage <= 2:
            least, most = (plant.first_strips, plant.second_strips)[stage - 1]
            cuts = (plant.max_first_cuts, plant.max_second_cuts)[stage - 1]
            assert not cuts or len(strips) - 1 <= cuts
            for strip in (strip for strip, own in zip(strips, inside, strict=True) if own):
                assert (least or 0) <= _length(strip, axis) <= (most or 10**9), strip
        return parts

    def parts_in_order(self):
        box = (0, self.sheet.width), (0, self.sheet.height)
        while box in self.cuts and self.cuts[box].stage == 0:
            axis = int(self.cuts[box].direction == "horizontal")
            is_near = self.cuts[box].position + self.problem.kerf == self.problem.trim[2 * axis]
            box = self.halves(box)[is_near]
        staged = [cut for cut in self.sheet.cuts if cut.stage]
        axes = [(int(cut.direction == "horizontal") + cut.stage - 1) % 2 for cut in staged[:1]]
        faults = []
        for axis in axes or (0, 1):
            try:
                assert self.problem.first_cut in ("any", ("vertical", "horizontal")[axis])
                return self.order(box, 1, axis)
            except AssertionError as fault:
                faults.append(fault)
        raise faults[0]


def verify(problem, solution):
    """For one material."""
    rows, (left, right, bottom, top) = [], problem.trim
    for sheet in solution.sheets:
        assert _Judge(problem, sheet).parts_in_order() == list(map(_box, sheet.placements))
        for p in sheet.placements:
            item = problem.items[p.type]
            assert (p.width, p.height)[:: -1 if p.rotated else 1] == (item.width, item.height)
            assert problem.may_rotate(item) or not p.rotated
            assert left <= p.x <= sheet.width - right - p.width
            assert bottom <= p.y <= sheet.height - top - p.height
            rows.append(p.type)
    for stack in {item.stack for item in problem.items} - {""}:
        own = [row for row in rows if problem.items[row].stack == stack]
        whole = [
            row for row, i in enumerate(problem.items) if i.stack == stack for _ in range(i.count)
        ]
        assert own == (whole[: len(own)] if solution.kind.endswith("kp") else sorted(own))
    left_over = Counter({entry.type: entry.count for entry in solution.unplaced})
    assert Counter(rows) + left_over == +Counter(dict(enumerate(i.count for i in problem.items)))
    for row, used in Counter(sheet.stock for sheet in solution.sheets).items():
        assert problem.stock[row].count is None or used <= problem.stock[row].count


def _sequences(problem, stock):
    """Every order of rows in which one sheet can give parts. There is no kerf or trim."""
    plant, limit, items = problem.plant, problem.stages, problem.items

    def whole(box):
        size = _length(box, 0), _length(box, 1)
        spans = stock.width, stock.height
        found = {()} if all(size[a] >= min(plant.min_waste, spans[a]) for a in (0, 1)) else set()
        for row, item in enumerate(items):
            ways = [(item.width, item.height), (item.height, item.width)][
                : 1 + problem.may_rotate(item)
            ]
            if size in ways and not _meets(box, stock.defects):
                found.add((row,))
        return found

    def joined(firsts, seconds):
        both = (a + b for a, b in product(firsts, seconds))
        return {rows for rows in both if all(rows.count(row) <= items[row].count for row in rows)}

    def halves(box, axis):
        low, high = box[axis]
        for at in range(low + 1, high):
            if not (
                plant.no_cuts_through_defects and _meets(_with(box, axis, (at, at)), stock.defects)
            ):
                yield _with(box, axis, (low, at)), _with(box, axis, (at, high))

    @cache
    def strip(box, stage, axis):
        """A piece that this stage cuts no further."""
        if stage < limit:
            found = cut_up(box, stage + 1, 1 - axis)
        else:
            found = whole(box)
            for near, far in () if problem.exact_stages else halves(box, 1 - axis):
                both = joined(whole(near), whole(far))
                found |= {rows for rows in both if len(rows) <= 1 + plant.last_cut_parts_two}
        least, most = (plant.first_strips, plant.second_strips, (0, 0))[min(stage, 3) - 1]
        return found if (least or 0) <= _length(box, axis) <= (most or 99) else found & {()}

    @cache
    def cut_up(box, stage, axis):
        found = set(strip(box, stage, axis))
        for near, far in halves(box, axis):
            found |= joined(strip(near, stage, axis), cut_up(far, stage, axis))
        return found

    axes = {"vertical": [0], "horizontal": [1], "any": [0, 1]}[problem.first_cut]
    return set().union(*(cut_up(((0, stock.width), (0, stock.height)), 1, axis) for axis in axes))


def optimum(problem, kind):
    """The most profit, or the least cost of all parts; None if they cannot all be cut."""
    items = problem.items

    def after(done, rows):
        done = list(done)
        for row in rows:
            earlier = (n for n in range(row) if items[n].stack == items[row].stack != "")
            if done[row] == items[row].count or any(done[n] < items[n].count for n in earlier):
                return None
            done[row] += 1
        return tuple(done)

    sheets = [_sequences(problem, stock) for stock in problem.stock]
    most = 1 if kind == "kp" else sum(item.count for item in items)
    is_alike = len({(s.width, s.height, s.cost) for s in problem.stock}) == 1
    reached = frontier = {((0,) * len(items), (0,) * len(sheets))}
    for _ in range(most):
        frontier = {
            (later, tuple(n + (k == number) for k, n in enumerate(taken)))
            for done, taken in frontier
            for number, stock in enumerate(problem.stock)
            if stock.count is None or taken[number] < stock.count
            for rows in sheets[number]
            if rows and (later := after(done, rows))
        }
        reached = reached | frontier
    if kind != "bpp":
        return max(
            sum(n * i.profit for n, i in zip(done, items, strict=True)) for done, _ in reached
        )
    costs = [1 if is_alike else stock.cost for stock in problem.stock]
    complete = (taken for done, taken in reached if done == tuple(i.count for i in items))
    return min((sum(map(int.__mul__, taken, costs)) for taken in complete), default=None)
