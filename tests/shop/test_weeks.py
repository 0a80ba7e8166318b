"""Random weeks of a job against a simple model, in Python and through the page's calls."""

import random
import threading
from collections import Counter
from dataclasses import replace

import pytest
import samples

import g2cffi
from g2cffi import BookingError, Item, Job, Problem, Shop, Stock
from g2cffi.model.numbering import as_ranges, part_code
from g2cffi.web import calls

SEARCH = {"threads": 1, "work_limit": 10**6}
BOARDS = 60


class InPython:
    def __init__(self, shop, folder):
        self.shop, self.path = shop, folder / "job.g2job"

    @property
    def job(self):
        return g2cffi.open_job(self.path)

    def problem(self, wanted):
        items = [
            Item(*size, count, name=name, material=material)
            for (name, material, *size), count in wanted.items()
        ]
        return Problem(items, self.shop.stock(), kind="bpp", unit="mm", polish=False)

    def plan(self, wanted):
        problem = self.problem(wanted)
        g2cffi.write(Job(problem).planned(g2cffi.solve(problem, **SEARCH)), self.path)

    def change(self, function, *arguments, **options):
        g2cffi.change_job(
            self.path, lambda job: function(job, *arguments, shop=self.shop, **options)
        )

    def sawn(self, numbers, books):
        if books:
            self.change(g2cffi.mark_sawn, numbers)
        else:
            g2cffi.change_job(self.path, lambda job: g2cffi.mark_sawn(job, numbers))

    def remake(self, row):
        self.change(g2cffi.remake, row, **SEARCH)

    def revise(self, wanted, afresh):
        self.change(g2cffi.revise, self.problem(wanted), afresh=afresh, **SEARCH)

    def undo(self, number):
        self.shop.undo(booking=number)

    def board_prices(self):
        quote = g2cffi.quote(g2cffi.give_quote(self.job, shop=self.shop))
        return {line.price for line in quote.lines if line.kind == "boards"}


class OnThePage(InPython):
    def call(self, name, **request):
        planned = self.path.read_text() if self.path.exists() else None
        request = {"planned": planned, "draft": self.draft, **request}
        request["search"] = {"work_limit": str(SEARCH["work_limit"])}
        answer = calls.answer(name, request, calls.Host(self.shop.path, len, threading.Event()))
        if "error" in answer:
            raise BookingError(answer["error"])
        if "planned" in answer:
            self.path.write_text(answer["planned"])
        return answer

    def type_in(self, wanted):
        fields = ("name", "material", "length", "width", "quantity")
        parts = [dict(zip(fields, map(str, (*key, n)), strict=True)) for key, n in wanted.items()]
        self.draft = {"parts": parts, "rules": {"unit": "mm", "rack": True}}

    def plan(self, wanted):
        self.type_in(wanted)
        self.call("plan")

    def sawn(self, numbers, books):
        self.call("sawn", sheets=as_ranges(numbers), book="" if books else "none")

    def remake(self, row):
        self.call("remake", code=part_code(self.job.id, row))

    def revise(self, wanted, afresh):
        self.type_in(wanted)
        self.call("revise", afresh=afresh)

    def undo(self, number):
        self.call("change", action="unbook", booking=str(number))

    def board_prices(self):
        lines = self.call("view")["view"]["quote"]
        return {float(line[3]) for line in lines if line[1].startswith("sheet")}


def key_of(item):
    return item.name, item.material, item.width, item.height


class Week:
    """Knows what is wanted and spoilt, and all sheets and codes that have ever been given out."""

    def __init__(self, rng, shop, front):
        self.rng, self.shop, self.front, self.price = rng, shop, front, 50
        self.wanted, self.spoilt = dict(self.part() for _ in range(6)), Counter()
        self.sheets, self.codes, self.sawn, self.gone = {}, {}, set(), set()
        front.plan(self.wanted)

    def part(self):
        rng = self.rng
        size = rng.randint(15, 70), rng.randint(10, 45)
        return (f"P{rng.randint(0, 99)}", rng.choice(["Oak", "Ash"]), *size), rng.randint(1, 3)

    def saw(self):
        numbers = self.rng.sample(self.front.job.numbers, 1)
        self.front.sawn(numbers, books=self.rng.random() < 0.7)
        self.sawn.update(numbers)

    def book(self):
        if self.sawn:
            self.front.sawn(self.sawn, books=True)

    def remake(self):
        job = self.front.job
        made = [p.type for n in job.sawn for p in job.sheets[n].placements]
        keys = {row: key_of(job.problem.items[row]) for row in made}
        rows = [n for n in made if keys[n] in self.wanted and self.spoilt[keys[n]] < made.count(n)]
        if rows:
            self.front.remake(row := self.rng.choice(rows))
            self.spoilt[keys[row]] += 1

    def revise(self):
        rows = list(self.wanted.items())
        self.rng.shuffle(rows)
        key, count = rows.pop()
        self.wanted = dict([*rows, self.rng.choice([self.part(), (key, count % 3 + 1)])])
        self.front.revise(self.wanted, afresh=False)

    def plan(self):
        self.front.revise(self.wanted, afresh=True)

    def undo(self):
        if found := self.shop.bookings():
            try:
                self.front.undo(self.rng.choice(found).number)
            except BookingError as error:
                assert "undo that first" in str(error)

    def reprice(self):
        self.price = self.rng.randint(20, 90)
        self.shop.add([replace(row, count=None, cost=self.price) for row in self.shop.stock()[:2]])
        assert self.front.board_prices() == {self.price}

    def check_parts(self, job):
        def copies(numbers):
            return Counter(key_of(items[p.type]) for n in numbers for p in job.sheets[n].placements)

        items = job.problem.items
        needed = Counter({key: count + self.spoilt[key] for key, count in self.wanted.items()})
        assert copies(job.numbers) == needed | copies(self.sawn)
        for row, item in enumerate(items):
            assert self.codes.setdefault(row, key_of(item)) == key_of(item)
        assert len(set(self.codes.values())) == len(self.codes), "a part keeps its code"

    def check_sheets(self, job):
        assert job.sawn == self.sawn and self.gone.isdisjoint(job.numbers)
        for number, sheet in job.sheets.items():
            assert self.sheets.setdefault(number, sheet) == sheet
        self.gone |= self.sheets.keys() - set(job.numbers)
        taken = [job.problem.stock[sheet.stock] for sheet in job.plan.sheets]
        for names in ([row.left_by for row in taken], [row.id for row in taken if row.offcut]):
            assert max(Counter(filter(None, names)).values(), default=1) == 1

    def check_rack(self, job, at_first):
        """The rack is what it was, less the booked sheets, and with the offcuts of those."""
        expected = Counter(at_first)
        for sheet in (job.sheets[n] for booking in self.shop.bookings() for n in booking.sheets):
            material = job.problem.items[sheet.placements[0].type].material
            expected[material, sheet.width, sheet.height] -= 1
            kept = (o for o in sheet.offcuts if job.problem.keeps(*o[2:], sheet.stock))
            expected.update((material, *o[2:]) for o in kept)
        assert pieces_on(self.shop) == expected


def pieces_on(shop):
    return Counter(key for s in shop.stock() for key in [(s.material, s.width, s.height)] * s.count)


@pytest.mark.parametrize("seeds", [2, pytest.param(20, marks=pytest.mark.slow)])
@pytest.mark.parametrize("front", [InPython, OnThePage])
def test_random_weeks(tmp_path, front, seeds):
    own_offcuts = 0
    for seed in samples.seeds(seeds):
        (folder := tmp_path / str(seed)).mkdir()
        rng, shop = random.Random(seed), Shop(folder / "shop.db")
        shop.add([Stock(100, 60, BOARDS, 50, material=name) for name in ("Oak", "Ash")], "mm")
        shop.add([Stock(70, 40, 2, material="Oak", offcut=True)])
        at_first, week = pieces_on(shop), Week(rng, shop, front(shop, folder))
        acts = [week.saw, week.saw, week.remake, week.revise, week.plan, week.book, week.undo]
        for _ in range(25):
            rng.choice([*acts, week.reprice])()
            job = week.front.job
            week.check_parts(job)
            week.check_sheets(job)
            week.check_rack(job, at_first)
        own_offcuts += any(job.problem.stock[sheet.stock].left_by for sheet in job.plan.sheets)
    assert own_offcuts
