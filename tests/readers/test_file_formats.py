"""What is special to .xls, .ods and HTML, and their limits."""

import datetime
import io
import zipfile

import layouts
import pytest
import xlwt

ROW = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
CELL = (
    '<table:table-cell table:number-columns-repeated="{}" office:value-type="float" '
    'office:value="7"><text:p>7</text:p></table:table-cell>'
)


def parts(read):
    return [(i.width, i.height, i.count, i.material) for i in read.problem.items if i.count]


def ods_with(rows):
    """After a first part."""
    whole, out = io.BytesIO(layouts.ods([["Length", "Width"], [720, 560]])), io.BytesIO()
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            end = b"</table:table>"
            target.writestr(name, source.read(name).replace(end, rows.encode() + end))
    return out.getvalue()


def test_a_merged_cell_of_an_xls_holds_for_its_rows(job):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Parts")
    for line, row in enumerate([["Length", "Width"], [720, 560], [564, 540]]):
        for column, value in enumerate(row):
            sheet.write(line, column, value)
    sheet.write(0, 2, "Material")
    sheet.write_merge(1, 2, 2, 2, "Oak")
    book.save(out)
    assert parts(job(out.getvalue())) == [(720, 560, 1, "Oak"), (564, 540, 1, "Oak")]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_date_is_no_size(refusal, kind):
    """A spreadsheet turns 3/4 into a day in March."""
    rows = [["Length", "Width"], [720, 560], [564, datetime.date(2026, 3, 4)]]
    assert refusal(layouts.WORKBOOKS[kind](rows)).startswith(':3: column "Width"')


def test_repeated_rows_and_cells_of_an_ods(job):
    assert parts(job(ods_with(ROW.format(2, CELL.format(2)))))[1:] == [(7, 7, 1, "")] * 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: ods_with(ROW.format(10**9, CELL.format(2))), "more rows than the limit"),
        (lambda: ods_with(ROW.format(1, CELL.format(10**9))), "more columns than the limit"),
        (lambda: ods_with(ROW.format(10**6, CELL.format(100))), "more cells than the limit"),
        (lambda: layouts.xls([[1] * 250]), "more columns than the limit"),
        (lambda: "<table>" + "<tr>" * (2**20 + 1), "more rows than the limit"),
        (lambda: "<table><tr><td colspan=999999>1<td>2<td>3</table>", "more columns than the"),
        (lambda: "<html>" + "<div>" * 5000 + "<table><tr><td>1", "only a part of the page"),
    ],
)
def test_input_past_the_limits(refusal, content, cause):
    assert cause in refusal(content())


def test_a_page_with_spans_scripts_and_struck_rows(job):
    read = job("""<!doctype html><script>var size = "100 x 200"</script><table>
        <tr><th>Material<th>Length<th>Width
        <tr><td rowspan=2>Oak &amp; ash<td>720<td><del>500</del> 560
        <tr><td>564<td>540
        <tr><td><s>Elm</s><td>300<td>200</table>""")
    assert parts(read) == [(720, 560, 1, "Oak & ash"), (564, 540, 1, "Oak & ash")]
    assert [entry.reason for entry in read.problem.reading.left_out] == ["struck out"]
