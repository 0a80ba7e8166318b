"""The audit of a cut list's reading, against the grid of cells that it came from.

It shares no code and no vocabulary with the reader, so a slip there is not repeated here. It knows
less than the reader, and so objects only to what is plainly wrong.
"""

from itertools import chain

from ...errors import refusal
from ...findings import Finding
from ...model import Problem
from ...model.reading import Ledger
from .accounts import unaccounted_columns, unaccounted_lines, wrong_roles, wrong_values
from .stock import implausible, mixed_stock, unused_stock
from .tables import tables_of


def audit(problem: Problem, ledger: Ledger) -> list[Finding]:
    """Raises InputError if the parts may be wrong. Returns what is only worth a notice."""
    assert problem.reading
    for fault in unaccounted_lines(problem.reading, ledger):
        raise refusal(fault)
    tables = tables_of(problem, ledger)
    checks = (unaccounted_columns, wrong_roles, wrong_values, mixed_stock, implausible)
    for fault in chain.from_iterable(check(table) for check in checks for table in tables):
        raise refusal(fault)
    return list(unused_stock(problem))
