"""The rows of parts of a job that changes. A row keeps its place for good, and so its code."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from .. import limits
from ..errors import InputError
from ..model import Item, Problem, matched_groups, material_key, name_key, stacks_of
from ..model.job import Job, Remark
from ..model.reading import Reading
from ..model.values import whole_of
from ..quoting import quoted
from ..writers.revisions import described


class Parts(NamedTuple):
    """As a list has them, without the copies that are lost or spare."""

    items: list[Item]
    remarks: dict[int, Remark]
    lost: dict[int, int]
    reading: Reading | None


def made_of(job: Job) -> Counter[int]:
    """The copies of each row that are sawn."""
    sheets = job.sheets
    return Counter(p.type for number in job.sawn for p in sheets[number].placements)


def shifted(item: Item, by: int) -> Item:
    """With so many copies more."""
    if not by:
        return item
    least, most = (None if end is None else max(end + by, 0) for end in (item.least, item.most))
    return replace(item, count=max(item.count + by, 0), least=least, most=most)


def _retired(item: Item) -> Item:
    if not item.count:
        return item
    return replace(item, count=0, least=None, most=None, match="", stack="")


def as_listed(job: Job) -> Parts:
    items = [
        shifted(item, -job.lost.get(row, 0) - job.spare.get(row, 0))
        for row, item in enumerate(job.problem.items)
    ]
    return Parts(items, dict(job.remarks), dict(job.lost), job.problem.reading)


def to_cut(parts: Parts, made: Counter[int]) -> tuple[list[Item], dict[int, int], dict[int, int]]:
    """The items with all their copies, and how many of those are lost and spare."""
    items, lost, spare = [], {}, {}
    for row, item in enumerate(parts.items):
        gone = parts.lost.get(row, 0) if item.count else min(parts.lost.get(row, 0), made[row])
        extra = max(made[row] - gone - item.most_wanted, 0)
        items.append(shifted(item, gone + extra))
        lost[row], spare[row] = gone, extra
    return items, +Counter(lost), +Counter(spare)


def _append(parts: Parts, item: Item, remark: Remark | None) -> int:
    if remark:
        parts.remarks[len(parts.items)] = remark
    parts.items.append(item)
    return len(parts.items) - 1


def with_remakes(job: Job, spoilt: Mapping[int, int]) -> Parts:
    """A matched group is cut again as a whole, in new rows, or its grain would not run through."""
    parts, made = as_listed(job), made_of(job)
    for row, count in spoilt.items():
        if not (0 <= row < len(parts.items) and parts.items[row].count):
            raise InputError(f"the job wants no part of row {row + 1}")
        count = whole_of(count, "the number to remake", limits.MAX_COUNT, positive=True)
        parts.lost[row] = parts.lost.get(row, 0) + count
    lines = list(parts.reading.lines) if parts.reading else []
    for group in matched_groups(job.problem):
        if spoilt.keys().isdisjoint(group):
            continue
        if not made[group[0]]:
            name = quoted(parts.items[group[0]].match)
            raise InputError(f"the matched group {name} is not sawn yet; mark its sheet first")
        for row in group:
            _append(parts, parts.items[row], parts.remarks.get(row))
            parts.items[row] = _retired(parts.items[row])
            lines += lines[row : row + 1]
    return parts._replace(reading=parts.reading and parts.reading._replace(lines=tuple(lines)))


def _key(item: Item, remark: Remark | None) -> object:
    names = item.order, remark.cabinet if remark else "", item.name, item.match
    sizes = item.width, item.height, item.cut_size, item.turned
    return *map(name_key, names), *sizes, material_key(item)


def _pairs(job: Job, old: dict[int, Item], wish: Job) -> dict[int, int]:
    """The job's row for each of the list's that it has already. Of rows that are alike, those of
    equal counts pair first, and then those that are furthest on."""
    made, sheets, pairs = made_of(job), job.sheets, dict[int, int]()
    turned = {p.type for n in job.sawn for p in sheets[n].placements if p.rotated}
    for counts_too in (True, False):
        free, taken = defaultdict[object, deque[int]](deque), set(pairs.values())
        for row in sorted(old.keys() - taken, key=lambda row: (-made[row], -old[row].count, row)):
            free[_key(old[row], job.remarks.get(row)), counts_too and old[row].count].append(row)
        for new, item in enumerate(wish.problem.items):
            alike = free[_key(item, wish.remarks.get(new)), counts_too and item.count]
            if new in pairs or not (item.count and alike):
                continue
            may_lie_so = item.turned or item.width == item.height or wish.problem.may_rotate(item)
            if may_lie_so or alike[0] not in turned:
                pairs[new] = alike.popleft()
    return pairs


def _broken(job: Job, listed: list[Item], wish: Problem, pairs: dict[int, int]) -> Iterator[int]:
    """The list's rows that need new ones all the same. A group or a stack is cut in the order of
    its rows, and a group that is sawn cannot change."""
    for rows in (*matched_groups(wish), *stacks_of(wish)):
        last: int | None = -1
        for row in rows:
            last = pairs[row] if last is not None and pairs.get(row, -1) > last else None
            if last is None:
                yield row
    made = made_of(job)
    sawn = {row: group for group in matched_groups(job.problem) for row in group if made[row]}
    for rows in matched_groups(wish):
        wanted = [(pairs.get(row), wish.items[row].count) for row in rows]
        for group in (sawn[row] for row, _ in wanted if row in sawn):
            if wanted != [(row, listed[row].count) for row in group]:
                yield from rows


def _reading(
    job: Job, wish: Job, rows: dict[int, int], count: int, order: str | None
) -> Reading | None:
    """That of the list, with its rows as the job numbers them. What the lists of other orders have
    left out stays on record, each under its order's name."""
    old, new = job.problem.reading, wish.problem.reading
    if not new:
        return None
    lines, owner = [0] * count, f"{order}: " if order else ""
    left_out = [entry._replace(type=None, text=owner + entry.text) for entry in new.left_out]
    if old and order is not None:
        lines[: len(old.lines)] = old.lines
        left_out[:0] = (entry for entry in old.left_out if not entry.text.startswith(owner))
    for listed, row in rows.items():
        lines[row] = new.lines[listed]
    return new._replace(lines=tuple(lines), left_out=tuple(left_out))


def with_list(job: Job, wish: Job, order: str | None) -> Parts:
    """The list of `wish` in place of the job's, or of one of its orders. Rows are matched by order,
    cabinet, name and size."""
    parts = as_listed(job)
    # Under the same allowances as the list, so that equal parts have equal sizes to saw.
    listed = list(replace(wish.problem, items=tuple(parts.items)).items)
    old = {
        row: item
        for row, item in enumerate(listed)
        if order is None or name_key(item.order) == name_key(order)
    }
    pairs = _pairs(job, old, wish)
    for row in set(_broken(job, listed, wish.problem, pairs)):
        pairs.pop(row, None)
    for row in old.keys() - set(pairs.values()):
        parts.items[row] = _retired(parts.items[row])
    for new, item in enumerate(wish.problem.items):
        if new in pairs:
            parts.items[pairs[new]] = item
            parts.remarks.pop(pairs[new], None)
            parts.remarks.update({pairs[new]: wish.remarks[new]} if new in wish.remarks else {})
        elif item.count:
            pairs[new] = _append(parts, item, wish.remarks.get(new))
    is_whole = all(row in old for row, item in enumerate(listed) if item.count)
    reading = _reading(job, wish, pairs, len(parts.items), None if is_whole else order)
    return parts._replace(reading=reading)


def changes(job: Job, parts: Parts, problem: Problem) -> Iterator[str]:
    """In words. `problem` is the job's next."""
    before = as_listed(job)
    for row, item in enumerate(parts.items):
        old = before.items[row] if row < len(before.items) else _retired(item)
        more, lost = item.count - old.count, parts.lost.get(row, 0) - before.lost.get(row, 0)
        if lost > 0:
            yield f"{lost} spoilt of {described(job, problem, row)}"
        if more:
            yield f"{abs(more)} {'more' if more > 0 else 'fewer'} of {described(job, problem, row)}"
        is_relabelled = (item.edges, parts.remarks.get(row)) != (old.edges, before.remarks.get(row))
        if item.count and old.count and is_relabelled:
            yield f"other tapes or notes, and so new labels, for {described(job, problem, row)}"
