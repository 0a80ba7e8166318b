"""The shortest roll in two stages, by every way of sharing the parts among shelves."""

from functools import cache
from itertools import product


def shortest(problem):
    kerf, room = problem.kerf, problem.stock[0].width + problem.kerf
    ways = [[(i.width, i.height), (i.height, i.width)][: 1 + i.rotate] for i in problem.items]
    heights = sorted({height for own in ways for _, height in own})

    @cache
    def shelf(counts):
        for height in heights:
            widths = [min((w for w, h in own if h <= height), default=room + 1) for own in ways]
            if sum(n * (w + kerf) for n, w in zip(counts, widths, strict=True)) <= room:
                return height + kerf
        return None

    @cache
    def rest(counts):
        shelves = (one for one in product(*(range(n + 1) for n in counts)) if any(one))
        lengths = (
            shelf(one) + rest(tuple(map(int.__sub__, counts, one))) for one in shelves if shelf(one)
        )
        return min(lengths, default=0)

    return rest(tuple(item.count for item in problem.items)) - kerf
