"""What a plan says beyond its cuts holds only for the problem that it was found for."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace

from .names import name_key
from .pieces import material_key
from .problem import PROFIT_KINDS, Problem, value_of
from .rules import RULES
from .solution import Solution, Unplaced, trivial_bound

_CHANGED = "the job has been changed since it was planned"


def _facts(problem: Problem) -> Iterator[object]:
    """All that a proof rests on. Names of parts and of tapes may change.

    Stored files depend on this text. A new fact must add nothing while it has its default.
    """
    yield problem.kind, problem.strip_axis, problem.strip_limit, problem.has_more_stock
    for name, rule in sorted(RULES.items()):
        bears_on_bound = (rule.setter or rule.codes) and rule.bears_on_bound
        if bears_on_bound and value_of(rule, problem) != rule.default:
            yield name, value_of(rule, problem)
    for i in problem.items:
        profit = i.profit if problem.kind in PROFIT_KINDS else 0
        ties = name_key(i.match), name_key(i.stack)
        yield i.cut_size, i.count, profit, problem.may_rotate(i), i.turned, material_key(i), ties
        if i.least is not None or i.most is not None:
            yield i.fewest, i.most_wanted
        if problem.plant.max_open_stacks or (i.match and i.order):
            yield name_key(i.order)
    for s in problem.stock:
        yield s.width, s.height, s.count, s.cost, material_key(s), s.kerf, s.trim, s.defects
        yield from (fact for fact in s.plant_rules.items() if RULES[fact[0]].bears_on_bound)


def _spelled(fact: object) -> str:
    if isinstance(fact, tuple):
        return f"({','.join(map(_spelled, fact))})"
    return ascii(fact) if isinstance(fact, str) else str(fact)


def digest_of(plan: Solution) -> str:
    """Of its bound, with the problem that it is for."""
    fixed = [("fixed", plan.marks.fixed)] if plan.marks and plan.marks.fixed else []
    text = "\n".join(map(_spelled, [plan.bound, *_facts(plan.problem), *fixed]))
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def without_claims(plan: Solution) -> Solution:
    """The same cuts, with no word on what other plans there could be."""
    bound = trivial_bound(plan.problem, plan.kind)
    is_open = plan.status == "optimal" and plan.value != bound
    reason = "not chosen" if plan.kind in PROFIT_KINDS else _CHANGED
    unplaced = tuple(Unplaced(row, count, reason) for row, count, _ in plan.unplaced)
    status = "feasible" if is_open else plan.status
    return replace(plan, bound=bound, status=status, unplaced=unplaced, depth=None, stopped_by=None)
