"""Whether a saved mapping fits a file, and what it then says of that file's tables and lines."""

from difflib import SequenceMatcher
from itertools import zip_longest

from ...errors import InputError, refusal
from ...findings import Finding, Place
from ...grid import Grid
from ...quoting import quoted
from ..source import Source
from .candidates import Survey
from .choice import Candidate
from .given import Given, heading_keys
from .mapping import MappedColumns


def with_saved_lines(given: Given, source: Source, grid: Grid) -> Given:
    """What was said of a line holds only while that line has the same text."""
    saved = source.read_options.saved
    if not (saved and saved.rows):
        return given
    texts = {row.line: row.text for row in grid.rows}
    told = [(line, is_part) for line, text, is_part in saved.rows if texts.get(line) == text]
    return given._replace(
        taken_lines=given.taken_lines | {line for line, is_part in told if is_part},
        skipped_lines=given.skipped_lines | {line for line, is_part in told if not is_part},
    )


def _misfit(one: Candidate, saved: list[MappedColumns], file: str) -> InputError:
    """Names the first column that differs from the most alike of the saved tables."""
    found = [column.heading for column in one.columns.all]
    options = [[column.heading for column in columns.columns] for columns in saved]
    wanted = max(options, key=lambda own: SequenceMatcher(None, own, found).ratio())
    for number, (text, other) in enumerate(zip_longest(found, wanted), 1):
        if text is None or other is None or heading_keys([text]) != heading_keys([other]):
            facts = {"cause": _column_in_words(text), "value": _column_in_words(other)}
            if text or other or not (any(found) or any(wanted)):
                place = Place(file, one.table.line, number)
                return refusal(Finding("differs from mapping", place, facts))
    return refusal(Finding("not in mapping", Place(file, one.table.line), {"headings": found}))


def _column_in_words(heading: str | None) -> str:
    if heading is None:
        return "no column"
    return quoted(heading) if heading else "a column without a heading"


def check_fit(survey: Survey) -> None:
    """Every table with sizes must have the columns of a saved one, and some table must."""
    if not (saved := list(survey.given.saved)):
        return
    tables = [one for one in survey.tables if not one.columns.of_lines]
    unknown = [one for one in tables if not one.columns.is_saved]
    sized = [one for one in unknown if one.number and one.table.headings]
    if not any(one.columns.is_saved for one in tables) and any(c.columns for c in saved):
        sized = sorted(unknown, key=lambda one: -len(one.table.rows))
        if not sized:
            raise survey.source.error(None, "it has no table, but the mapping is for one")
    if sized:
        raise _misfit(sized[0], saved, survey.source.name)


def saved_tables(survey: Survey) -> list[str]:
    """As --table has them, if the user chose among the same tables when the mapping was saved."""
    saved = survey.source.read_options.saved
    if not saved or len(saved.copies) != sum(bool(one.number) for one in survey.tables):
        return []
    return [f"{number}x{copies}" for number, copies in enumerate(saved.copies, 1) if copies]
