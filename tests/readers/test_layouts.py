"""Random jobs of panels and bars, as tables and as prose, give their parts or a question."""

import random
from collections import Counter
from functools import partial
from typing import NamedTuple

import layouts
import pytest
import samples

from g2cffi import InputError
from g2cffi.model import material_key

BOARDS = ["18 mm MDF", "12 mm birch plywood", "3 mm HDF", "18 mm birch plywood", "9 mm OSB"]
SECTIONS = ["RHS 40x40x2", "RHS 40x40x3", "2020", "2040", "45x70", "Ø30x2", "SHS 25x25x2"]
NAMES = ["Side", "Shelf", "Top rail", "Tür", "Stretcher", "Plinth", "Front", "Upright"]
STOCK = {"sheets": ("2800x2070",), "bars": ("6000",)}
TEXTS = {
    **{f"parted by {s!r}": partial(layouts.delimited, separator=s) for s in ",;\t|"},
    "markdown": layouts.markdown,
    "html": layouts.web_page,
}


class Part(NamedTuple):
    name: str
    length: float
    width: int | None
    count: int
    stock: str


def random_job(rng):
    stocks = rng.sample(BOARDS, rng.randint(0, 2)) + rng.sample(SECTIONS, rng.randint(0, 3))
    return [
        Part(
            rng.choice(NAMES),
            rng.randint(320, 1990) + rng.choice([0, 0, 0.5]),
            rng.randint(110, 900) if stock in BOARDS else None,
            rng.choice([1, 1, 2, 2, 3, 4, 6, 14]),
            stock,
        )
        for stock in stocks or BOARDS[:1]
        for _ in range(rng.randint(1, 4))
    ]


def by_stock(job):
    return {stock: [p for p in job if p.stock == stock] for *_, stock in job}.items()


def one_table(rng, job):
    heading = rng.choice(["Material", "Stock", "Werkstoff"])
    rows = [["Part", "Length", "Width", "Qty", heading]]
    rows += [[p.name, p.length, p.width or "", p.count, p.stock] for p in rng.sample(job, len(job))]
    order = rng.sample(range(5), 5)
    return [[row[at] for at in order] for row in rows]


def sizes_in_one_cell(_, job):
    sizes = (f"{p.length:g} x {p.width}" if p.width else f"{p.length:g}" for p in job)
    rows = ([p.name, p.count, size, p.stock] for p, size in zip(job, sizes, strict=True))
    return [["Piece", "Qty", "Size (mm)", "Material"], *rows]


def table_for_each_stock(_, job):
    rows = []
    for stock, parts in by_stock(job):
        kept = 4 if parts[0].width else 3
        rows += [[stock if parts[0].width or stock[0] > "9" else f"Profile {stock}"]]
        rows += [["Part", "Qty", "Length", "Width"][:kept]]
        rows += [*([p.name, p.count, p.length, p.width][:kept] for p in parts), []]
    return rows


def bullets(rng, job):
    form = rng.choice(
        [
            "- {n}x {name} {size}",
            "* {name}: {size} (x{n})",
            "- {name}, {size}, {n} pcs",
            "{n} pcs {name} – {size}",
            "- [ ] {name} ({n}x): {size}",
        ]
    )
    lines = ["# Cut list"]
    for stock, parts in by_stock(job):
        lines += ["", f"## {stock if parts[0].width or stock[0] > '9' else f'Profile {stock}'}", ""]
        for p in parts:
            size = f"{p.length:g} x {p.width} mm" if p.width else f"{p.length:g} mm"
            lines.append(form.format(n=p.count, name=p.name, size=size))
    return "\n".join(lines)


def as_text(rng, rows, write):
    """None of these may change the parts."""
    mark, case = rng.choice(".,"), rng.choice([str, str, str.upper, str.lower])
    spelled = [
        [f"{c:g}".replace(".", mark) if isinstance(c, float) else case(str(c)) for c in row]
        for row in rows
    ]
    if rng.random() < 0.3:
        spelled.insert(rng.randint(1, len(spelled)), [])
    titled = [["Order for the Miller house"], [], *spelled] if rng.random() < 0.3 else spelled
    return write(titled).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def grouped(parts):
    groups = {}
    for stock, size, count in parts:
        groups.setdefault(stock, Counter())[size] += count
    return sorted(sorted(group.items()) for group in groups.values())


def files(seed, form):
    rng = random.Random(seed)
    parts = random_job(rng)
    if form == "bullets":
        return parts, bullets(rng, parts)
    rows = rng.choice([one_table, sizes_in_one_cell, table_for_each_stock])(rng, parts)
    if form in TEXTS:
        return parts, as_text(rng, rows, TEXTS[form])
    return parts, layouts.WORKBOOKS[form](rows)


@pytest.mark.parametrize("form", [*TEXTS, *layouts.WORKBOOKS, "bullets"])
def test_the_same_parts_or_a_question(job, form):
    seeds, questions = samples.seeds(20 if form in layouts.WORKBOOKS else 60), 0
    for seed in seeds:
        parts, content = files(seed, form)
        try:
            items = [item for item in job(content, **STOCK).problem.items if item.count]
        except InputError as error:
            assert error.finding.choices, (seed, content, str(error))
            questions += 1
            continue
        read = ((material_key(i), (i.width, 0 if i.linear else i.height), i.count) for i in items)
        meant = ((p.stock, (p.length, p.width or 0), p.count) for p in parts)
        assert grouped(read) == grouped(meant), (seed, content)
    assert questions <= len(seeds) / 10
