import pypdfium2
import pytest
import zxingcpp

import g2cffi
from g2cffi import InputError, Item, Job, Problem, Remark
from g2cffi.writers.paper.label_formats import FORMATS

NAME = "<b>&(x) \\ %"


def scanned(path, dots_per_inch=300):
    """For each page, its text and its barcodes."""
    with pypdfium2.PdfDocument(path) as pages:
        pictures = [page.render(dots_per_inch / 72, grayscale=True).to_numpy() for page in pages]
        texts = [page.get_textpage().get_text_bounded() for page in pages]
    found = (zxingcpp.read_barcodes(one, zxingcpp.BarcodeFormat.Code128) for one in pictures)
    codes = [sorted({code.text for code in page}) for page in found]
    return list(zip(texts, codes, strict=True))


@pytest.fixture(scope="module")
def job():
    problem = Problem([Item(50, 30 + n, name=NAME) for n in range(31)], (999, 999), kind="bpp")
    plan = g2cffi.solve(problem, threads=1, polish=0)
    return Job(problem, remarks={0: Remark("Base 1", "hinges")}, plan=plan, id="27182818")


@pytest.mark.parametrize("name", [*FORMATS, "100x50mm", "2x1in"])
def test_every_barcode_decodes_from_the_rendered_pdf(job, tmp_path, name):
    g2cffi.write(job, tmp_path / "labels.pdf", labels=True, label_format=name)
    pages = scanned(tmp_path / "labels.pdf")
    each = FORMATS[name].columns * FORMATS[name].rows if name in FORMATS else 1
    assert len(pages) == -(-31 // each) and len(pages[0][1]) == each
    codes = sorted(code for _, codes in pages for code in codes)
    assert codes == [f"{job.id[-6:]}{row:04}" for row in range(1, 32)]
    assert NAME in pages[0][0] and any("Base 1, hinges" in text for text, _ in pages)


def test_an_offcut_has_one_number_on_its_label_and_on_the_next_plan(cli, shop, planned, tmp_path):
    g2cffi.write(planned(shop, (1000, 1000)), tmp_path / "job.g2job")
    cli("shop", "shop.db", "cut", "job.g2job", "--labels", "offcuts.pdf")
    ((text, codes),) = scanned(tmp_path / "offcuts.pdf")
    assert "Offcut 2" in text and codes == ["X2"]
    g2cffi.write(planned(shop, (900, 900)), tmp_path / "plan.pdf")
    (first, _), *_, (last, _) = scanned(tmp_path / "plan.pdf", 10)
    assert "offcut 2" in last.lower() and "Stock to take" in first


@pytest.mark.parametrize("name", ["9999", "10x10mm", "100x"])
def test_a_format_that_is_not_known(job, tmp_path, name):
    with pytest.raises(InputError, match=name):
        g2cffi.write(job, tmp_path / "labels.svg", labels=True, label_format=name)
