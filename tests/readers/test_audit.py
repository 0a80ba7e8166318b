"""The audit objects to readings that are broken on purpose."""

import random
from dataclasses import replace

import layouts
import pytest
import samples

from g2cffi import InputError, Item
from g2cffi.readers import ReadOptions
from g2cffi.readers.opening import _unaudited
from g2cffi.verify.readings import audit

STOCK = ReadOptions(sheets=("2800x2070",), bars=("6000",))
STOCKS = {
    False: ["18 mm MDF", "6 mm MDF", "18 mm plywood", "3 mm HDF"],
    True: ["RHS 40x40x2", "RHS 40x40x3", "RHS 60x40x3", "2020", "2040", "2x4", "2x6", "Ø30x2"],
}


def random_reading(file, rng):
    linear = rng.random() < 0.5
    rows = [["Part", "Length", "Width", "Qty", "Material"]]
    for n, stock in enumerate(rng.sample(STOCKS[linear], 2) * rng.randint(1, 3)):
        width = "" if linear else rng.randint(110, 310)
        rows.append([f"Rail {n}", rng.randint(320, 1990), width, rng.randint(1, 9), stock])
    order = [at for at in rng.sample(range(5), 5) if at != 2 or not linear]
    job = _unaudited(str(file(layouts.delimited([[r[at] for at in order] for r in rows]))), STOCK)
    audit(job.problem, job.ledger)
    return job.problem, job.ledger


def drop_a_row(rng, problem, ledger):
    at = rng.randrange(len(problem.items))

    def without(values):
        return [*values[:at], *values[at + 1 :]]

    reading = problem.reading._replace(lines=without(problem.reading.lines))
    broken = replace(problem, items=without(problem.items), reading=reading)
    return broken, ledger._replace(tables=without(ledger.tables))


def swap_two_columns(rng, problem, ledger):
    """With or without owning up to it in the account of the columns."""
    other = "quantity" if problem.items[0].linear or rng.random() < 0.5 else "width"
    changes = {
        "quantity": lambda i: replace(i, width=i.count, count=i.width),
        "width": lambda i: replace(i, width=i.height, height=i.width),
    }
    roles = {"length": other, other: "length"} if other == "quantity" and rng.random() < 0.5 else {}
    columns = [c._replace(role=roles.get(c.role, c.role)) for c in problem.reading.columns]
    reading = problem.reading._replace(columns=columns)
    return replace(problem, items=map(changes[other], problem.items), reading=reading), ledger


def merge_two_stocks(_, problem, ledger):
    first = problem.items[0]
    shared = {"material": first.material, "thickness": first.thickness}
    return replace(problem, items=[replace(item, **shared) for item in problem.items]), ledger


def lose_a_column(rng, problem, ledger):
    columns = rng.sample(problem.reading.columns, len(problem.reading.columns) - 1)
    return replace(problem, reading=problem.reading._replace(columns=columns)), ledger


def change_a_count(rng, problem, ledger):
    items = list(problem.items)
    items[at] = replace(items[at := rng.randrange(len(items))], count=items[at].count + 1)
    return replace(problem, items=items), ledger


@pytest.mark.parametrize(
    ("damage", "kinds"),
    [
        (drop_a_row, {"line lost"}),
        (swap_two_columns, {"role differs", "value differs"}),
        (merge_two_stocks, {"stock differs"}),
        (lose_a_column, {"column lost"}),
        (change_a_count, {"value differs"}),
    ],
)
def test_it_catches_each_damage(file, damage, kinds):
    for seed in samples.seeds(60):
        rng = random.Random(seed)
        with pytest.raises(InputError) as caught:
            audit(*damage(rng, *random_reading(file, rng)))
        assert caught.value.finding.kind in kinds, seed


@pytest.mark.parametrize(
    ("item", "kind"),
    [
        (Item(2000, linear=True, section=900), "board on bar"),
        (Item(2000, 900, thickness=300), "block on sheet"),
    ],
)
def test_it_doubts_what_is_not_plausible(file, item, kind):
    job = _unaudited(str(file("Size\n2000 x 900\n")), STOCK)
    with pytest.raises(InputError) as caught:
        audit(replace(job.problem, items=[item]), job.ledger)
    assert caught.value.finding.kind == kind


def test_stock_that_is_not_used_is_explained(job):
    read = job("Length,Width\n720,560\n", sheets=("2800x2070",), bars=("6000",))
    assert "no part is cut from bars" in read.notices[-1]
