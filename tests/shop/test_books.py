"""A shop's books: stock in and out, bookings, and their undoing."""

import json
import os
import random
import sqlite3
from collections import Counter
from contextlib import closing
from dataclasses import replace

import pytest
import samples

import g2cffi
from g2cffi import BookingError, InputError, Item, Job, Problem, Shop, Stock
from g2cffi.shop import database

STOCK = """Material,Length,Width,Thickness,Qty,Cost,Kerf,Trim,Grain
Oak,2800,2070,18,3,96.50,3.2,10,yes
Oak,900,600,18,2,0,,,
MDF,2440,1220,6,,14,,5:5:0:0,no
"""
PARTS = "Name,Length (mm),Width (mm),Qty,Material,Thickness\nDoor,700,500,3,Oak,18\n"


def exported(cli, name="shop.db"):
    return json.loads(cli("shop", name, "export", "--format", "json").stdout)["stock"]


def test_a_day_at_the_command_line(cli, file, tmp_path):
    cli("shop", "shop.db", "import", file(STOCK, "stock.csv"), "--unit", "mm")
    before, untouched = exported(cli), (tmp_path / "shop.db").read_bytes()
    assert [(row["count"], row["cost"], row["offcut"]) for row in before] == [
        (3, 96.5, False), (1, 0, True), (1, 0, True), (None, 14, False),
    ]  # fmt: skip
    report = cli(file(PARTS), "--shop", "shop.db", "-o", "doors.g2job").stdout
    assert (tmp_path / "shop.db").read_bytes() == untouched and "kerf 3.2" in report
    assert "Booked as cut" in cli("shop", "shop.db", "cut", "doors.g2job").stdout
    after = exported(cli)
    assert after[0]["count"] == 2 and any(row["id"] > 4 and row["offcut"] for row in after)
    assert "was booked as cut" in cli("shop", "shop.db", "cut", "doors.g2job", status=1).stderr
    assert exported(cli) == after
    cli("shop", "shop.db", "undo", "doors.g2job")
    assert exported(cli) == before
    assert "not booked" in cli("shop", "shop.db", "undo", "doors.g2job", status=1).stderr


HOSTILE = ["'); DROP TABLE stock; --", '=SUM(A1:A9) "x", y', "Дуб; 橡木", "+4 %_\\"]


@pytest.mark.parametrize("name", ["Oak", *HOSTILE])
def test_an_export_imports_as_the_same_stock(cli, file, tmp_path, name):
    rows = [
        Stock("2440.5", 1220, 3, "19.99", material=name, thickness=18, kerf="3.2", grain=True),
        Stock(600, 400, 1, material=name, thickness=18, offcut=True, id=77),
        Stock(3000, 1500, material="Glass", thickness=4, kerf=0, trim=(1, 2, 3, 4), grain=False),
        Stock(6000, None, 5, 12, material="Tube", thickness=20, section=40, linear=True),
    ]
    Shop(tmp_path / "one.db").add(rows, "mm")
    listed = cli("shop", "one.db", "export", env={**os.environ, "PYTHONIOENCODING": "ascii"}).stdout
    assert not any(line.lstrip('"')[0] in "=+" for line in listed.splitlines())
    cli("shop", "two.db", "import", file(listed, "stock.csv"))
    one, two = (Shop(tmp_path / shop).stock() for shop in ("one.db", "two.db"))
    assert one == two and {row.material for row in two} == {name, "Glass", "Tube"}


def test_an_undo_waits_for_the_job_that_used_its_offcut(shop, planned):
    first = planned(shop, (1000, 1000))
    (offcut,) = shop.cut(first)
    second = planned(shop, (900, 900), name="second")
    assert second.problem.stock[second.plan.sheets[0].stock].id == offcut.id
    shop.cut(second)
    before = shop.stock()
    with pytest.raises(BookingError, match=f"offcut {offcut.id} was used by .second"):
        shop.undo(first)
    assert shop.stock() == before
    shop.undo(second)
    shop.undo(first)
    assert shop.cut(first) == [offcut], "its label must stay true"


def test_a_job_in_inches_is_booked_in_a_shop_of_millimetres(tmp_path, file):
    shop = Shop(tmp_path / "shop.db")
    shop.add([Stock("2438.4", "1219.2", 1)], "mm")
    job = g2cffi.open_job(file("Length (in),Width (in),Qty\n48,48,1\n"), shop=shop)
    (kept,) = shop.cut(job.planned(g2cffi.solve(job.problem)))
    assert str(kept.width) == str(kept.height) == "6096/5" and shop.stock()[0].count == 0


def test_stock_is_written_off(shop):
    shop.remove(1, 1)
    assert shop.stock()[0].count == 1
    for number, count in ((1, 2), (9, 1)):
        with pytest.raises(BookingError):
            shop.remove(number, count)


def test_a_large_rack_still_offers_the_offcut_that_suits(shop, file):
    rng = random.Random(1)
    sizes = [(rng.randint(600, 1900), rng.randint(500, 900)) for _ in range(900)] + [(450, 320)]
    shop.add([Stock(*size, 1, material="Oak", offcut=True) for size in sizes], "mm")
    with pytest.warns(g2cffi.Notice, match="of 901 offcuts"):
        problem = g2cffi.read(
            file("Length (mm),Width (mm),Qty,Material\n400,300,1,Oak\n"), shop=shop
        )
    assert [(s.width, s.height) for s in g2cffi.solve(problem).sheets] == [(450, 320)]


class Rack:
    """What the books should say: boards by their size, and offcuts by their number."""

    def __init__(self):
        self.pieces, self.booked = Counter(), {}

    @staticmethod
    def key(row):
        return row.material, row.width, row.height, row.id if row.offcut else None

    def taken_by(self, job):
        return Counter(self.key(job.problem.stock[sheet.stock]) for sheet in job.plan.sheets)

    def cut(self, shop, job):
        if job.id in self.booked or not self.taken_by(job) <= self.pieces:
            with pytest.raises(BookingError):
                shop.cut(job)
            return "cut refused"
        kept, problem = shop.cut(job), job.problem
        assert [(row.width, row.height) for row in kept] == [
            o[2:] for s in job.plan.sheets for o in s.offcuts if problem.keeps(*o[2:], s.stock)
        ]
        self.booked[job.id] = Counter(map(self.key, kept))
        self.pieces += self.booked[job.id]
        self.pieces -= self.taken_by(job)
        return "cut"

    def undo(self, shop, job):
        if job.id not in self.booked or not self.booked[job.id] <= self.pieces:
            with pytest.raises(BookingError):
                shop.undo(job)
            return "offcut used" if job.id in self.booked else "not booked"
        shop.undo(job)
        self.pieces += self.taken_by(job)
        self.pieces -= self.booked.pop(job.id)
        return "undone"

    def add(self, shop, rng):
        size, count = (rng.choice([60, 100]), rng.choice([40, 50])), rng.randint(1, 2)
        row = Stock(*size, count, rng.choice([0, 7]), material=rng.choice(["Oak", "Ash"]))
        for added in shop.add([row]):
            self.pieces[self.key(added)] += added.count
        return "added"


def random_job(rng, shop):
    stock = shop.stock()
    material = rng.choice(stock).material
    items = [Item(rng.randint(10, 45), rng.randint(10, 35), material=material) for _ in "ab"]
    problem = Problem(items, stock, kind="bpp")
    return Job(problem).planned(g2cffi.solve(problem, threads=1, work_limit=10**6))


@pytest.mark.slow
def test_random_days_agree_with_a_simple_rack(tmp_path):
    seen = Counter()
    for seed in samples.seeds(12):
        rng, shop, rack, jobs = random.Random(seed), Shop(tmp_path / f"{seed}.db"), Rack(), []
        for step in range(50):
            if not rack.pieces or rng.random() < 0.15:
                seen[rack.add(shop, rng)] += 1
            else:
                if not jobs or rng.random() < 0.4:
                    jobs.append(random_job(rng, shop))
                act = rack.cut if rng.random() < 0.6 else rack.undo
                seen[act(shop, rng.choice(jobs[-4:]))] += 1
            stock = shop.stock()
            assert +Counter({rack.key(row): row.count for row in stock}) == rack.pieces, step
            assert len({row.id for row in stock}) == len(stock)
    assert len(seen) == 6, seen


def altered(path, *statements):
    with closing(sqlite3.connect(path)) as books, books:
        for statement in statements:
            books.execute(statement)


DAMAGES = {
    "newer": (lambda path: altered(path, "PRAGMA user_version = 99"), "format, 99, is newer"),
    "foreign": (lambda path: altered(path, "PRAGMA application_id = 5"), "another program's"),
    "text": (lambda path: path.write_text("Length,Width\n" * 50), "damaged, or not a shop"),
    "half": (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
    "noise": (
        lambda path: path.write_bytes(path.read_bytes()[:8192].ljust(60000, b"x")),
        "damaged",
    ),
    "value": (lambda path: altered(path, "UPDATE materials SET kerf = 'x'"), "damaged"),
    "table": (lambda path: altered(path, "DROP TABLE materials"), "damaged"),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_shop_is_refused_and_left_untouched(shop, planned, tmp_path, damage):
    job, path, (spoil, cause) = planned(shop, (500, 500)), tmp_path / "shop.db", DAMAGES[damage]
    spoil(path)
    before = path.read_bytes()
    for act in (shop.stock, lambda: shop.cut(job), lambda: shop.add([Stock(5, 5)], "mm")):
        with pytest.raises(InputError, match=f"shop.db: .*{cause}"):
            act()
    assert path.read_bytes() == before


def test_only_an_import_makes_the_file(cli, file, tmp_path):
    assert "no such shop" in cli("shop", "new.db", "export", status=2).stderr
    assert "no such shop" in cli(file(PARTS), "--shop", "new.db", status=2).stderr
    cli("shop", "new.db", "import", file("Length,Width\n5,4\n7,\n", "bad.csv"), status=2)
    assert not (tmp_path / "new.db").exists()


def test_a_plan_that_does_not_hold_is_not_booked(shop, planned):
    job = planned(shop, (500, 500, 2))
    with pytest.raises(InputError, match="not valid"):
        shop.cut(replace(job, plan=replace(job.plan, sheets=job.plan.sheets * 2)))


def test_a_migration_waits_for_a_write(shop, tmp_path, monkeypatch):
    later = (*database._MIGRATIONS, ("ALTER TABLE stock ADD COLUMN shelf TEXT",))
    monkeypatch.setattr(database, "_MIGRATIONS", later)
    before = (tmp_path / "shop.db").read_bytes()
    assert len(shop.stock()) == 1 and (tmp_path / "shop.db").read_bytes() == before
    shop.remove(1, 1)
    with closing(sqlite3.connect(shop.path)) as books:
        assert books.execute("SELECT count, shelf FROM stock").fetchall() == [(1, None)]


def test_the_stored_shop_opens_whole(root, file):
    shop = Shop(file((root / "tests/stored/shop-1.db").read_bytes(), "shop.db"))
    job = g2cffi.open_job(root / "tests/stored/job-1.g2job")
    assert shop.unit == "mm" and shop.offer(job.problem).prices == job.prices
    assert any(row.offcut and row.id > 4 for row in shop.stock())
    shop.undo(job)
    assert shop.stock() == list(job.problem.stock)


def test_every_material_is_offered_all_of_its_offcuts(file, tmp_path):
    shop, sizes = Shop(tmp_path / "big.db"), [(300 + 7 * n, 900 - 11 * n) for n in range(20)]
    names = [f"M{number}" for number in range(100)]
    boards = [Stock(2800, 2070, None, 50, material=name) for name in names]
    offcuts = [Stock(*size, 1, material=name, offcut=True) for name in names for size in sizes]
    shop.add(boards + offcuts, "mm")
    rows = "".join(f"{length},{width},1,{name}\n" for name in names for length, width in sizes)
    problem = g2cffi.read(file(f"Length,Width,Qty,Material\n{rows}"), shop=shop, unit="mm")
    plan = g2cffi.solve(problem, polish=0)
    assert (plan.value, plan.status) == (0, "optimal")


def test_a_plan_for_part_of_the_rack_is_not_called_optimal(cli, file, shop):
    shop.add([Stock(100 + n, 100, 1, material="Oak", offcut=True) for n in range(200)])
    words = [file("Length,Width,Qty,Material\n90,90,1,Oak\n1900,900,1,Oak\n"), "--shop", "shop.db"]
    done = cli(*words, "-o", "job.g2job")
    assert "of 200 offcuts of Oak, the 120" in done.stderr
    for report in (done.stdout, cli("job.g2job").stdout):
        assert "Not proved" in report and "only some of the rack" in report


def test_a_job_that_is_planned_again_is_booked_once_and_can_be_undone(cli, file, shop):
    before = shop.stock()
    cli(file("Length,Width,Material\n1000,1000,Oak\n"), "--shop", "shop.db", "-o", "job.g2job")
    cli("shop", "shop.db", "cut", "job.g2job")
    cli("job.g2job", "--shop", "shop.db", "--again", "-o", "job.g2job")
    assert "another plan of this job" in cli("shop", "shop.db", "cut", "job.g2job", status=1).stderr
    cli("shop", "shop.db", "undo", "job.g2job")
    assert shop.stock() == before


def test_each_plan_of_a_job_that_had_none_is_a_job_of_its_own(shop, planned):
    first = planned(shop, (2000, 1000))
    model = Job(first.problem, "A standard door")
    for _ in range(2):
        shop.cut(model.planned(first.plan))
    assert shop.stock()[0].count == 0


def test_an_older_shop_can_be_read_while_another_program_writes_to_it(root, file):
    path = file((root / "tests/stored/shop-1.db").read_bytes(), "old.db")
    expected = Shop(path).stock()
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert Shop(path).stock() == expected
