"""A job's life together with each other feature: every revision must hold, reopen and print."""

import random
from dataclasses import replace

import pytest
import samples

import g2cffi
from g2cffi import Item, Job, Plant, Prices, Problem, Shop, Stock

SEARCH = {"threads": 1, "work_limit": 10**6, "polish": 0}
RULES = {
    "plain": {},
    "stages": {"stages": 2, "exact_stages": True, "first_cut": "horizontal"},
    "tight trim": {"tight_trim": True},
    "waste": {"plant": Plant(min_waste=3)},
    "beam saw": {"plant": Plant(book=2, recut_trim=2, saw_rate=60, area_cost=4000)},
    "open stacks": {"plant": Plant(max_open_stacks=2)},
    "allowances": {"plant": Plant(oversize="0.5", premill=1, tape_extra=5)},
}
FEATURES = [*RULES, "bars", "ranges", "groups", "stacks", "defects", "scarce"]


def item_for(feature, rng):
    size, count = (rng.randint(12, 55), rng.randint(10, 35)), rng.randint(1, 3)
    own = {"name": f"P{rng.randint(0, 999)}", "material": "Oak", "order": rng.choice("AB")}
    if rng.random() < 0.5:
        return Item(*size, count, **own, edges=("T", "", "", "T"), band=1)
    if feature == "bars":
        return Item(size[0], None, count, **own, linear=True)
    if feature == "groups":
        return Item(rng.randint(8, 14), 20, 1, **own, match="m")
    if feature == "tight trim":
        return Item(size[0], 59, count, **own)
    others = {"ranges": {"least": 1, "most": 4}, "stacks": {"stack": "s"}}
    return Item(*size, count, **own, **others.get(feature, {}))


def shop_for(feature, path):
    shop, count = Shop(path), 3 if feature == "scarce" else 50
    stock = [
        Stock(100, 60, count, 30, material="Oak"),
        Stock(60, 40, 1, material="Oak", offcut=True),
    ]
    stock.append(Stock(150, None, 50, 5, material="Oak", linear=True))
    if feature == "defects":
        stock.append(Stock(100, 60, 2, 9, material="Oak", defects=[(40, 20, 5, 5)]))
    shop.add(stock, "mm")
    return shop


def check_outputs(job, path):
    g2cffi.check(job.problem, job.plan)
    g2cffi.write(job, path / "job.g2job")
    again = g2cffi.open_job(path / "job.g2job")
    assert (again.sheets, again.plan.status, again.revisions) == (
        job.sheets,
        job.plan.status,
        job.revisions,
    )
    for name, content in [
        ("a.svg", None),
        ("a.csv", None),
        ("a.json", None),
        ("b.svg", "labels"),
        ("c.txt", "quote"),
        ("d.csv", "to_buy"),
    ]:
        g2cffi.write(job, path / name, **({content: True} if content else {}))


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.slow_after_first
def test_a_life(feature, tmp_path):
    for seed in samples.seeds(4):
        rng, shop = random.Random(seed), shop_for(feature, tmp_path / f"{seed}.db")
        rack, items = shop.stock(), [item_for(feature, rng) for _ in range(7)]
        problem = Problem(
            items, rack, kind="bpp", unit="mm", kerf=1, trim=1, **RULES.get(feature, {})
        )
        job = Job(problem, prices=Prices(1, 1, {"": 1}, True)).planned(
            g2cffi.solve(problem, **SEARCH)
        )
        for _ in range(4):
            job = g2cffi.mark_sawn(job, rng.sample(job.numbers, 1), shop=shop)
            sawn = {number: job.sheets[number] for number in job.sawn}
            rows = [p.type for sheet in sawn.values() for p in sheet.placements]
            wanted = [
                n
                for n in rows
                if job.problem.items[n].count > job.lost.get(n, 0) + job.spare.get(n, 0)
            ]
            if wanted:
                job = g2cffi.remake(job, rng.choice(wanted), shop=shop, **SEARCH)
                check_outputs(job, tmp_path)
            items[rng.randrange(len(items))] = item_for(feature, rng)
            items[0], items[1] = replace(items[0], order="A"), replace(items[1], order="B")
            job = g2cffi.revise(job, replace(problem, items=tuple(items)), shop=shop, **SEARCH)
            check_outputs(job, tmp_path)
            assert sawn.items() <= job.sheets.items()
            assert feature in ("scarce", "stages", "waste") or job.plan.status != "incomplete"
        g2cffi.mark_sawn(job, job.numbers, shop=shop)
        shop.undo(job)
        assert shop.stock() == rack
