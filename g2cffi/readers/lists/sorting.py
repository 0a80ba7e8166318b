"""Which rows of a table are no parts, by what they say of themselves or by where they stand."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...exact import Number
from .columns import Columns
from .entries import Entry
from .given import Given
from .roles import has_size
from .tables import Table
from .values import is_comment, is_total, opens_plainly
from .vocabulary import senses_in

_FEW_ROWS = 1000


def notes_from(table: Table, columns: Columns) -> int | None:
    """The place of the first row that stands under the last part, and apart from it."""
    rows = table.rows
    if table.of_lines:
        return None
    last = next((n for n in reversed(range(len(rows))) if has_size(columns, rows[n])), -1)
    for number in range(last + 1, len(rows)):
        is_under_other = table.titles[number] != table.titles[max(last, 0)]
        if rows[number].after_gap or is_total(rows[number], False) or is_under_other:
            return number
    return None


def _is_total(entry: Entry) -> bool:
    if entry.columns.of_lines:
        return is_total(entry.row, False)
    is_sized = entry.is_flat or (not entry.lacks and has_size(entry.columns, entry.row))
    return is_total(entry.row, is_sized)


class RowRule(NamedTuple):
    reason: str
    holds: Callable[[Entry], object]


_BY_ITSELF = (
    RowRule("struck out", lambda entry: entry.row.state == "struck out"),
    RowRule("comment", lambda entry: is_comment(entry.row) and not entry.columns.of_lines),
    RowRule("total", _is_total),
)


class Sum(NamedTuple):
    """A row whose count, or whose length, is the sum of those above it."""

    entry: Entry
    above: Entry
    rows: int  # that it sums up
    by_count: bool
    by_length: bool


def sum_rows(entries: list[Entry]) -> Iterator[Sum]:
    """A run starts at a title, and after a total. One that the caller leaves out is a total."""
    counts: Number = 0
    lengths: Number = 0
    copies: Number = 0  # the lengths of all copies
    rows, title, above = 0, None, None
    for entry in entries:
        if entry.title is not title or entry.reason == "total":
            counts, lengths, copies, rows, title = 0, 0, 0, 0, entry.title
        if entry.reason or not entry.lengths:
            continue
        length = entry.lengths[0].value
        by_count, by_length = entry.count == counts, rows > 1 and length in (lengths, copies)
        if rows and above and (by_count or by_length):
            yield Sum(entry, above, rows, by_count, by_length)
            if entry.reason:
                counts, lengths, copies, rows = 0, 0, 0, 0
                continue
        counts, lengths, rows, above = counts + entry.count, lengths + length, rows + 1, entry
        copies += length * entry.count


def _mark_subtotals(entries: list[Entry]) -> None:
    """A sum is no part if it calls itself a total, or only repeats the section above it."""
    for entry, above, _, by_count, by_length in sum_rows(entries):
        is_unsized = not any(entry.row.cell(side.index) for side in entry.columns.sides)
        section = above.text("section")
        repeats = is_unsized and section and section in entry.text("section")
        is_named = "total" in senses_in(entry.row.text) and (by_length or is_unsized)
        if not entry.fault and (is_named or (by_count and repeats)):
            entry.reason, entry.is_counted, entry.is_sure = "total", False, False


def _mark_notes(entries: list[Entry]) -> None:
    """Under the last total, rows without a quantity are notes: "Deliver in lengths of, 6000"."""
    below: list[Entry] = []
    for entry in reversed(entries):
        if entry.reason == "total":
            for note in below:
                note.reason, note.is_sure = "under total", False
            return
        if (
            entry.fault
            and not entry.is_flat
            and not entry.text("count")
            and entry.columns.one("count")
        ):
            below.append(entry)
        elif not entry.reason:
            return


def _is_plain(entry: Entry) -> bool:
    row = entry.row
    return len(entry.lengths) > 1 and opens_plainly(row) and not (row.state or row.level)


def sort_rows(entries: list[Entry], given: Given) -> None:
    """Of one table."""
    # Most rows of a long list are spared the rules.
    marked = [entry for entry in entries if not _is_plain(entry)]
    for entry in marked:
        reason = next((rule.reason for rule in _BY_ITSELF if rule.holds(entry)), "")
        if reason and entry.row.line not in given.taken_lines:
            entry.reason, entry.is_counted = reason, False
            if reason != "total":
                entry.numbered = any(entry.row.cell(side.index) for side in entry.columns.sides)
    free = entries
    if told := given.skipped_lines | given.odd_lines | given.taken_lines:
        free = [entry for entry in entries if entry.row.line not in told]
        for entry in (e for e in entries if e.reason not in ("struck out", "comment", "total")):
            if given.drops(entry.row.line):
                entry.reason = "skipped" if entry.row.line in given.skipped_lines else "odd"
    if marked or len(entries) <= _FEW_ROWS:
        _mark_subtotals(free)
    _mark_notes(free)
