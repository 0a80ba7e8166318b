"""A list of stock: a row for each size of sheet or length of bar."""

from ...errors import InputError, refusal
from ...model import Stock
from ...sentences import REASONS
from ..source import Source
from .account import is_unknown
from .candidates import Survey
from .choice import Candidate, says_stock
from .entries import Entry
from .given import Given
from .grids import open_grid
from .headings import sizes_named
from .items import give_unit, in_unit, lay_along, number_of
from .materials import name_bars, stated_section
from .sections import section_in
from .shapes import choose_units, settle_thickness
from .stock_rules import plain_name, rules_of_row, take_rule_columns
from .supply import lacks_a_side
from .values import Fault
from .vocabulary import senses_of

_UNLIMITED = ("", "-1", "-1.0", "inf", "unlimited", "∞", "infinite")


def _stock(entry: Entry, unit: str) -> Stock:
    first, *others = (length.in_unit(unit) for length in entry.lengths)
    text, cost, count = entry.text("count"), number_of(entry, "cost"), None
    try:
        if text.casefold() not in _UNLIMITED:
            count = entry.reader.count(text)
        rules = rules_of_row(entry, unit)
        if rules.get("defects") and (count or 0) > 1:
            raise InputError("a row with defects is one real sheet, so its quantity must be 1")
        if rules.get("defects") and count is None and not entry.reason:
            entry.columns.source.note("one flawed sheet", entry.row.line)
        return Stock(
            first,
            1 if entry.linear else others[0],
            0 if entry.reason else count,
            None if cost == -1 else cost,
            material=plain_name(entry.material),
            thickness=in_unit(entry.thickness, unit),
            linear=entry.linear,
            section=others[0] if entry.linear and others else None,
            **rules,
        )
    except Fault as fault:
        raise refusal(entry.columns.finding(fault, entry.row.line)._replace(choices=())) from None
    except InputError as error:
        raise entry.columns.source.error(entry.row.line, str(error)) from None


def _tables(source: Source, may_be_empty: bool) -> list[Candidate]:
    survey = Survey(source, open_grid(source, Given(), for_stock=True), Given(), of_stock=True)
    survey.run()
    sized = [one for one in survey.tables if one.number]
    sized = [one for one in sized if not (one.columns.is_guessed or one.columns.of_lines)]
    if not sized:
        empty = (t for t in survey.document.tables if sizes_named(t.headings) > 1 and not t.rows)
        if may_be_empty and any(empty):
            return []
        raise survey.no_table()
    tables = [one for one in sized if says_stock(one, [o for o in sized if o is not one])]
    for one in (tables := tables or sized[:1]):
        if one.doubt:
            raise (
                refusal(one.doubt.finding._replace(choices=())) if one.doubt.finding else one.doubt
            )
    for columns in dict.fromkeys(one.columns for one in tables):
        take_rule_columns(columns)
        # No option speaks of a stock list's columns, so a guess about them can only be accepted.
        source.findings += [one._replace(choices=one.choices[:1]) for one in columns.findings]
        if unused := [column.name for column in columns.all if is_unknown(column)]:
            source.note("not used", columns.line, headings=unused)
        if columns.has_only_lengths:
            source.note("stock of bars", None)
    return tables


def _settle_form(entry: Entry) -> None:
    columns = entry.columns
    is_typed = columns.type and "linear" in senses_of(entry.row.cell(columns.type.index))
    has_section = not entry.is_flat and (stated_section(entry) or section_in(entry.material))
    entry.linear = bool(entry.lengths) and bool(
        is_typed or has_section or entry.along or (columns.has_only_lengths and not entry.is_flat)
    )
    if len(entry.lengths) == 1 and not (entry.linear or entry.reason):
        lacks_a_side(entry)


def read_stock(source: Source, may_be_empty: bool) -> tuple[list[Stock], str]:
    """The stock and its unit. A disabled row stays with a count of 0, to keep the numbers."""
    # Any bar lets a list of lengths alone be a table.
    source.read_options = source.read_options._replace(offered=(Stock(1, 1), Stock(1, linear=True)))
    if not (entries := [e for one in _tables(source, may_be_empty) for e in one.entries]):
        source.note("no stock listed", None)
        return [], ""
    settle_thickness(source, entries)
    for entry in entries:
        _settle_form(entry)
        if entry.fault and not entry.reason:
            raise refusal(
                entry.fault._replace(
                    choices=tuple(c for c in entry.fault.choices if c[0].name != "skip-line")
                )
            )
        if entry.reason:
            source.note(
                "left out", entry.row.line, why=REASONS[entry.reason], texts=[entry.row.text]
            )
    entries = [
        e
        for e in entries
        if not e.reason or (e.reason == "disabled" and len(e.lengths) + e.linear > 1)
    ]
    if not entries:
        raise source.refusal("no stock row", None)
    name_bars([entry for entry in entries if entry.linear])
    lay_along([entry for entry in entries if entry.linear])
    units = choose_units(source, entries, "")
    give_unit(entries, units)
    return [_stock(entry, units.of_results) for entry in entries], units.of_results
