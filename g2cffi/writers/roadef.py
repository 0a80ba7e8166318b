"""A plan as a solution of the ROADEF/EURO 2018 challenge: the tree of its pieces, depth first."""

from collections.abc import Iterator

from ..errors import InputError
from ..exact import Number, decimal
from ..model import Problem
from ..model.sheets import Offcut, Sheet, halves
from ..model.solution import Solution
from .wording import Style

WASTE, CUT_FURTHER, RESIDUAL = -1, -2, -3
_HEADINGS = "PLATE_ID;NODE_ID;X;Y;WIDTH;HEIGHT;TYPE;CUT;PARENT"


def check_suits(problem: Problem) -> None:
    own = any(stock.kerf or any(stock.trim or ()) or stock.linear for stock in problem.stock)
    if own or problem.kerf or any(problem.trim) or problem.first_cut != "vertical":
        raise InputError(
            "the challenge's format is for sheets with no kerf or trim, and first cuts vertical"
        )


class _Plate:
    def __init__(self, problem: Problem, sheet: Sheet) -> None:
        self.problem, self.defects = problem, problem.stock[sheet.stock].defects
        self.cut_of = {Offcut(*cut[3:]): cut for cut in sheet.cuts}
        self.part_of = {Offcut(*p[1:5]): p.type for p in sheet.placements}

    def _children(self, piece: Offcut, depth: int) -> Iterator[Offcut]:
        """A piece that its own stage leaves whole is its only child."""
        waiting = [piece]
        while waiting:
            cut = self.cut_of.get(piece := waiting.pop())
            if cut and cut.stage <= depth + 1:
                waiting += reversed(halves(cut, 0))
            else:
                yield piece

    def _clear_place(self, low: Number, high: Number) -> Number | None:
        places = (high, *(defect.x for defect in self.defects if low <= defect.x <= high))
        clear = (x for x in places if not any(d.x < x < d.x + d.width for d in self.defects))
        return max(clear, default=None) if low <= high else None

    def _narrowed(self, strip: Offcut) -> Iterator[Offcut]:
        """The challenge holds strips of waste to the most width too, so a wide one takes a cut."""
        most, least = self.problem.plant.first_strips[1], self.problem.plant.min_waste or 1
        while most and strip.width > most:
            x = self._clear_place(strip.x + least, strip.x + min(most, strip.width - least))
            if x is None:
                raise InputError(
                    "a strip of waste is too wide, and no cut can pass between its defects"
                )
            yield strip._replace(width=x - strip.x)
            strip = strip._replace(x=x, width=strip.x + strip.width - x)
        yield strip

    def _is_waste(self, piece: Offcut) -> bool:
        return piece not in self.cut_of and piece not in self.part_of

    def nodes(self, whole: Offcut, is_last: bool) -> Iterator[tuple[Offcut, int, int]]:
        """Each with its item's row or its type, and its depth."""
        yield whole, CUT_FURTHER, 0
        strips = list(self._children(whole, 0))
        has_residual = is_last and self._is_waste(strips[-1])
        for strip in strips[: len(strips) - has_residual]:
            for piece in self._narrowed(strip) if self._is_waste(strip) else [strip]:
                yield from self._tree(piece, 1)
        if has_residual:
            yield strips[-1], RESIDUAL, 1

    def _tree(self, piece: Offcut, depth: int) -> Iterator[tuple[Offcut, int, int]]:
        if piece not in self.cut_of:
            yield piece, self.part_of.get(piece, WASTE), depth
            return
        yield piece, CUT_FURTHER, depth
        for child in self._children(piece, depth):
            yield from self._tree(child, depth + 1)


def render(solution: Solution, _style: Style) -> bytes:
    check_suits(problem := solution.problem)
    names = [item.name for item in problem.items]
    has_ids = all(name.isascii() and name.isdecimal() for name in names)
    lines = [_HEADINGS]
    for plate, sheet in enumerate(solution.sheets):
        whole, parents = Offcut(0, 0, sheet.width, sheet.height), [""]
        for piece, kind, depth in _Plate(problem, sheet).nodes(
            whole, plate == len(solution.sheets) - 1
        ):
            number, named = len(lines) - 1, names[kind] if kind >= 0 and has_ids else kind
            parents[depth + 1 :] = [str(number)]
            lines.append(
                ";".join(
                    map(str, [plate, number, *map(decimal, piece), named, depth, parents[depth]])
                )
            )
    return "".join(f"{line}\n" for line in lines).encode()
