"""A search over the patterns of one mix of sheets: sifts, cuts and branches, redone exactly.

docs/certificates.md has the argument. The unknowns are how often each pattern is cut. A row says
that its entries, times those numbers, add up to its demand, or to at least that.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .closure import check_closure, refuse_heavy
from .effort import Effort, require
from .form import SheetProof, Step, Weighing
from .material import Kind
from .sheet import Size, fitting, part_of, sheet_with
from .tables import Array

_ONE = 2**20  # in the units of a row's numbers
_WHOLE_SUM = 2**60  # in those of a sum of rows, whose factors are in units of 2^-40
_BYTES_PER_ENTRY = 60

Copies = tuple[tuple[int, int], ...]  # a kind and its copies, by rising kind
Pattern = tuple[int, Copies]  # with the place of its sheet


class _Row(NamedTuple):
    places: Array  # of the patterns whose entry may be other than 0
    entries: Array  # Python's integers
    demand: int
    is_whole: bool = True  # its entries and its demand are multiples of _ONE
    is_exact: bool = False


def _patterns_of(
    kinds: list[Kind], weights: list[int], size: Size, proof: SheetProof, least: int, effort: Effort
) -> set[Copies]:
    """All that weigh at least so much. Every part counts as scarce, so twins have equal copies."""
    require(proof.rule == "knapsack", 'the sheets of a search need the rule "knapsack"')
    number_at = {kind.place: number for number, kind in enumerate(kinds)}
    parts = (
        part_of(*size, shapes, kind.copies, weight, kind.place)._replace(is_scarce=True)
        for kind, weight in zip(kinds, weights, strict=True)
        if weight and kind.copies and (shapes := fitting(kind.shapes, *size))
    )
    sheet, found = sheet_with(*size, parts), set[Copies]()

    def note(weight: int, copies: Array) -> None:
        if weight > proof.capacity:
            refuse_heavy(weight)
        held = ((number_at[sheet.parts[n].place], int(copies[n])) for n in np.flatnonzero(copies))
        found.add(tuple(sorted(held)))

    effort.held = 0
    if sheet.parts:
        check_closure(
            sheet, proof._replace(capacity=min(max(least - 1, 0), proof.capacity)), effort, note
        )
    return found


def _share(entry: int, missing: int, is_whole: bool) -> int:
    """What one unit of an unknown counts towards a cut's demand of _ONE, rounded up."""
    if is_whole:
        entry %= _WHOLE_SUM
        entry -= _WHOLE_SUM if entry > missing else 0
    return -(-abs(entry) * _ONE // (missing if entry >= 0 else _WHOLE_SUM - missing))


def _row_of(entries: dict[int, int], demand: int, is_exact: bool = False) -> _Row:
    in_units = np.array([entry * _ONE for entry in entries.values()], object)
    return _Row(np.array(list(entries), np.intp), in_units, demand * _ONE, is_exact=is_exact)


class _Program:
    def __init__(
        self, patterns: list[Pattern], counts: list[int], sheets: list[int], effort: Effort
    ) -> None:
        self.effort, self.sheets = effort, sheets
        self.places = {pattern: place for place, pattern in enumerate(patterns)}
        self.sheet_of = np.array([sheet for sheet, _ in patterns], np.intp)
        self.is_live = np.ones(len(patterns), bool)
        holders: list[dict[int, int]] = [{} for _ in counts]
        for place, (_, held) in enumerate(patterns):
            for kind, copies in held:
                holders[kind][place] = copies
        self.rows = [_row_of(*row, is_exact=True) for row in zip(holders, counts, strict=True)]
        for sheet, most in enumerate(sheets):
            own = np.flatnonzero(self.sheet_of == sheet).tolist()
            self.rows.append(_row_of(dict.fromkeys(own, -1), -most))

    def _combine(self, factors: dict[int, int]) -> tuple[Array, int]:
        """The entries, of which only the live ones are right, and the demand."""
        require(all(number < len(self.rows) for number in factors), "a step has an unknown row")
        sums, demand = np.zeros(len(self.is_live), object), 0
        for number, factor in factors.items():
            self.effort.tick("a search with {} rows", len(self.rows))
            row = self.rows[number]
            live = self.is_live[row.places]
            sums[row.places[live]] += row.entries[live] * factor
            demand += row.demand * factor
        return sums, demand

    def sift(self, factors: dict[int, int]) -> None:
        """A plan's sheets carry the demand, so none lacks more of its best than all can spare."""
        require(min(factors.values(), default=0) >= 0, "a sift has a factor below 0")
        sums, demand = self._combine(factors)
        by_sheet = (sums[self.is_live & (self.sheet_of == n)] for n in range(len(self.sheets)))
        bests = np.array([max([0, *own]) for own in by_sheet], object)
        spare = sum(best * copies for best, copies in zip(bests, self.sheets, strict=True)) - demand
        self.is_live = self.is_live & (bests[self.sheet_of] - sums <= spare).astype(bool)

    def cut(self, factors: dict[int, int]) -> None:
        """Gomory's: the fractions of a sum of rows, with their surpluses, must make up its own."""
        sums, demand = self._combine(factors)
        missing = demand % _WHOLE_SUM
        require(missing, "a cut comes from a whole demand")
        surpluses = {
            number: _share(-factor * _ONE, missing, self.rows[number].is_whole)
            for number, factor in factors.items()
            if not self.rows[number].is_exact
        }
        added, added_demand = self._combine(surpluses)
        live = np.flatnonzero(self.is_live)
        self.effort.reserve(_BYTES_PER_ENTRY * len(live))
        shares = np.array([_share(entry, missing, True) for entry in sums[live]], object)
        entries = shares - -added[live] // _ONE
        self.rows.append(_Row(live, entries, _ONE - -added_demand // _ONE, is_whole=False))

    def sides(self, branch: Step) -> tuple[_Row, _Row]:
        """A pattern that is not listed is never cut."""
        place = self.places.get((branch.sheet, tuple(sorted(branch.terms.items()))))
        places = [] if place is None else [place]
        more = _row_of(dict.fromkeys(places, 1), branch.at + 1)
        return more, _row_of(dict.fromkeys(places, -1), -branch.at)

    def go_back(self, rows: int, is_live: Array) -> None:
        dropped = sum(len(row.places) for row in self.rows[rows:] if not row.is_whole)
        self.effort.reserve(-_BYTES_PER_ENTRY * dropped)
        self.rows, self.is_live = self.rows[:rows], is_live


def _replay(program: _Program, steps: Iterator[Step]) -> None:
    waiting: list[tuple[int, Array, _Row]] = []  # the second sides of branches
    for step in steps:
        if step.kind == "sift":
            program.sift(step.terms)
        elif step.kind == "cut":
            program.cut(step.terms)
        elif step.kind == "branch":
            more, fewer = program.sides(step)
            program.effort.reserve(program.is_live.nbytes)
            waiting.append((len(program.rows), program.is_live, fewer))
            program.rows.append(more)
        else:
            require(not program.is_live.any(), "a search ends while patterns are left")
            if not waiting:
                return
            rows, is_live, fewer = waiting.pop()
            program.go_back(rows, is_live)
            program.rows.append(fewer)
    require(False, "a search lacks its end")


def check_search(kinds: list[Kind], sizes: list[Size], case: Weighing, effort: Effort) -> None:
    """Shows that the case's sheets cannot hold the parts that have a weight."""
    weights = [case.weights[kind.place] for kind in kinds]
    counts = [kind.copies if weight else 0 for kind, weight in zip(kinds, weights, strict=True)]
    require(any(counts), "a search has no weight")
    proofs = list(case.sheets.values())
    total = sum(count * weight for count, weight in zip(counts, weights, strict=True))
    spare = sum(proof.copies * proof.capacity for proof in proofs) - total
    patterns = [
        (sheet, held)
        for sheet, (size, proof) in enumerate(zip(sizes, proofs, strict=True))
        if proof.copies
        for held in _patterns_of(kinds, weights, size, proof, proof.capacity - spare, effort)
    ]
    effort.held = 0
    effort.reserve(_BYTES_PER_ENTRY * sum(3 * len(held) + 5 for _, held in patterns))
    sheets = [min(proof.copies, sum(counts)) for proof in proofs]
    _replay(_Program(patterns, counts, sheets, effort), iter(case.search or ()))
