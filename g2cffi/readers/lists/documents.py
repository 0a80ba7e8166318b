"""A file as tables, whichever kind of file it is."""

from typing import NamedTuple

from ...errors import InputError
from ...exact import quoted
from ..source import Source
from .columns import given_roles
from .dialects import read_text
from .tables import Document, is_header, split
from .titles import title_of


class Opened(NamedTuple):
    document: Document
    usual_mark: str | None = None  # the decimal mark that the kind of file implies
    instances: int = 1


def _workbook(source: Source, given: list[str] | None, for_stock: bool) -> Opened:
    from .xlsx import worksheets

    sheets = [(sheet, split(source, sheet.rows, given)) for sheet in worksheets(source)]
    sheets = [
        (sheet, document)
        for sheet, document in sheets
        if any(
            table.given or is_header(table.headings, source.wishes.cuts_bars)
            for table in document.tables
        )
    ] or sheets[:1]
    if not sheets:
        return Opened(Document())
    if source.wishes.instance and not for_stock:
        sheet, document = sheets[source.choose_instance(len(sheets), "")]
    else:
        sheet, document = min(
            sheets,
            key=lambda one: (one[0].hidden, (title_of(one[0].name).kind == "stock") != for_stock),
        )
        if others := [
            f"{n} {quoted(s.name)}" for n, (s, _) in enumerate(sheets, 1) if s is not sheet
        ]:
            source.notify(
                f"of its {len(sheets)} worksheets with a list, only {quoted(sheet.name)} is read"
                + f"; --instance chooses another: {', '.join(others[:10])}" * (not for_stock)
            )
    if hidden := [str(row.line) for row in sheet.rows if row.state == "hidden"]:
        source.notify(
            f"hidden rows are read as the others are: {', '.join(hidden[:20])}", hidden[0]
        )
    return Opened(document, None, len(sheets))


def open_list(source: Source, for_stock: bool = False) -> Opened:
    wishes = source.wishes
    given = given_roles(wishes.columns, wishes.cuts_bars) if wishes.columns else None
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source.name}: an old or encrypted Excel file; save it as .xlsx or CSV")
    if source.data.startswith(b"PK\3\4"):
        return _workbook(source, given, for_stock)
    if source.is_json:
        from .json_lists import json_rows

        return Opened(split(source, json_rows(source), given), ".")
    if source.text.lstrip()[:20].lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
        raise InputError(
            f"{source.name}: HTML and XML are not read; save the table as CSV or .xlsx"
        )
    document, separator = read_text(source, given)
    return Opened(document, "." if separator == "," else None)
