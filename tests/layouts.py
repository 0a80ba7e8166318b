"""Rows of cells as each format of file."""

import csv
import html
import io

import odfdo
import openpyxl
import xlwt


def _saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return _saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Parts")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value)
    return _saved(book)


def ods(rows):
    document, table = odfdo.Document("spreadsheet"), odfdo.Table("Parts")
    table.set_values([row or [""] for row in rows])
    document.body.clear()
    document.body.append(table)
    return _saved(document)


def delimited(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _blocks(rows):
    """Tables, and between them titles, which are rows of one cell."""
    table = []
    for row in [*filter(None, rows), [""]]:
        if len(row) > 1:
            table.append([str(cell) for cell in row])
            continue
        yield from filter(None, [table, row[0]])
        table = []


def markdown(rows):
    lines = []
    for block in _blocks(rows):
        if isinstance(block, str):
            lines += [f"## {block}", ""]
        else:
            block.insert(1, ["---"] * len(block[0]))
            lines += [*(f"| {' | '.join(row)} |" for row in block), ""]
    return "\n".join(lines)


def web_page(rows):
    lines = ["<!doctype html><html><body>"]
    for block in _blocks(rows):
        if isinstance(block, str):
            lines.append(f"<h2>{html.escape(block)}</h2>")
        else:
            cells = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in block)
            lines += ["<table>", *(f"<tr>{row}</tr>" for row in cells), "</table>"]
    return "\n".join(lines)


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
