import random
import subprocess
from dataclasses import replace

import numpy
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


def test_zbar_reads_the_printed_digits_for_any_id(job, tmp_path, need):
    need("zbarimg")
    rng = random.Random(1)
    ids = [
        "7991234",
        "999999",
        "000000",
        "a9b9",
        "7",
        *(str(rng.getrandbits(70)) for _ in range(25)),
    ]
    problem = Problem([(50, 30)], (99, 99), kind="bpp")
    one = replace(job, problem=problem, plan=g2cffi.solve(problem))
    pictures, printed = [], []
    for number, job_id in enumerate(ids):
        size = rng.choice(["45x24mm", "100x50mm"])
        g2cffi.write(replace(one, id=job_id), tmp_path / "one.pdf", labels=True, label_format=size)
        with pypdfium2.PdfDocument(tmp_path / "one.pdf") as (page,):
            pictures.append(tmp_path / f"{number}.png")
            page.render(300 / 72, grayscale=True).to_pil().save(pictures[-1])
            printed.append(page.get_textpage().get_text_bounded().split()[-1])
    read = subprocess.run(["zbarimg", "-q", "--raw", *pictures], capture_output=True, text=True)
    assert read.stdout.split() == printed
    assert printed[:4] == ["9912340001", "9999990001", "0000000001", "990001"]


@pytest.mark.parametrize("size", ["45x24mm", "2x1in"])
def test_a_barcode_has_its_quiet_zones(tmp_path, size):
    problem = Problem([Item(50, 30, edges=["ABS"] * 4)], (99, 99), kind="bpp")
    job = Job(problem).planned(g2cffi.solve(problem))
    g2cffi.write(job, tmp_path / "one.pdf", labels=True, label_format=size)
    with pypdfium2.PdfDocument(tmp_path / "one.pdf") as (page,):
        picture = page.render(20, grayscale=True).to_numpy().squeeze()
    (code,) = zxingcpp.read_barcodes(picture)
    first, last = code.position.top_left, code.position.bottom_right
    dark = numpy.flatnonzero(picture[(first.y + last.y) // 2] < 128)
    module = (last.x - first.x) / 90  # start, five pairs of digits, check and stop
    beyond = dark[dark > last.x + module]
    assert dark[0] >= 10 * module and beyond[0] - last.x >= 10 * module


def test_too_many_labels_are_refused_before_the_search(cli, file, tmp_path):
    words = [file("Length,Width,Qty\n100,100,100000\n"), "--sheet", "2800x2070"]
    assert "at most 50000 parts" in cli(*words, "--labels", "l.svg", status=2).stderr
    plan = g2cffi.solve(Problem([(1, 1, 100_000)], (10, 10), kind="bpp"))
    with pytest.raises(InputError, match="at most 50000 parts"):
        g2cffi.write(plan, tmp_path / "l.svg", labels=True)
    g2cffi.write(plan, tmp_path / "plan.svg")  # equal sheets are drawn once
