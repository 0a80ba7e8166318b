"""The parts of one table beside the cells that they were read from."""

from collections import defaultdict
from typing import Any, NamedTuple

from ...findings import Choice, Finding, Place, column_option
from ...grid import Row
from ...model import Item, Problem
from ...model.reading import Column, Ledger


class Table(NamedTuple):
    file: str
    unit: str
    columns: list[Column]  # none for lines of prose
    rows: list[Row]
    items: list[Item]  # one for each row
    settled: set[Column]  # by the user
    placed: frozenset[int]  # the lines whose kind of stock is beyond doubt
    copies: frozenset[int]  # by which the user has multiplied tables
    known_cells: dict[int, list[str]]  # by column, once they are asked for

    def each(self, *roles: str | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def cells(self, column: Column) -> list[str]:
        index = column.number - 1
        if index not in self.known_cells:
            cells = [row.cells[index] if index < len(row.cells) else "" for row in self.rows]
            self.known_cells[index] = cells
        return self.known_cells[index]

    def answers(self, column: Column, *roles: str) -> list[Choice]:
        is_unique = [c.heading for c in self.columns].count(column.heading) == 1
        is_named = is_unique and any(map(str.isalnum, column.heading))
        name = column.heading if is_named else str(column.number)
        return [(column_option(name, role),) for role in roles]

    def finding(
        self, kind: str, line: int, column: Column | None, /, *choices: Choice, **facts: Any
    ) -> Finding:
        place = Place(self.file, line, column and column.number, column.heading if column else "")
        return Finding(kind, place, facts, choices)


def tables_of(problem: Problem, ledger: Ledger) -> list[Table]:
    reading, items = problem.reading, problem.items
    assert reading
    rows, members = {row.line: row for row in ledger.rows}, defaultdict(list)
    for number, line in enumerate(ledger.tables):
        if items[number].count:
            members[line].append(number)
    columns = defaultdict(list)
    for column in reading.columns:
        columns[column.line].append(column)
    return [
        Table(
            reading.file,
            problem.unit,
            columns[line],
            [rows[reading.lines[number]] for number in numbers],
            [items[number] for number in numbers],
            {column for column in columns[line] if (line, column.number) in ledger.settled},
            ledger.placed,
            ledger.copies,
            {},
        )
        for line, numbers in members.items()
    ]
