"""PTX in and out."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
import samples
from oracles.saw import parts_sawn

import g2cffi
from g2cffi import InputError, Item, Problem, Stock

PTX = samples.SAW_FILE


def written(solution, tmp_path):
    g2cffi.write(solution, tmp_path / "plan.ptx")
    data = (tmp_path / "plan.ptx").read_bytes()
    assert data.count(b"\n") == data.count(b"\r\n")
    return data.decode("ascii")


def test_parts_boards_and_rules_are_read(file):
    job = g2cffi.open_job(file(PTX, "day.ptx"))
    problem, (front, shelf, rail) = job.problem, job.problem.items
    assert (job.name, problem.unit, front.name) == ("Monday", "mm", "Front, left")
    assert (front.width, front.count, front.thickness) == (Fraction("716.5"), 3, 19)
    assert [problem.may_rotate(item) for item in problem.items] == [False, True, False]
    assert rail.turned and front.edges == ("ABS", "", "", "") and not shelf.edges
    own = problem.for_item(front)
    assert (own.kerf, own.trim) == (Fraction("4.4"), (12, 8, 15, 10))
    assert [(s.count, s.offcut, s.id) for s in problem.stock] == [
        (None, False, None),
        (1, True, 31),
    ]
    (sheet,) = g2cffi.solve(replace(problem, items=[replace(front, count=1)])).sheets
    assert problem.stock[sheet.stock].offcut


@pytest.mark.filterwarnings("ignore::g2cffi.Notice")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\n\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_encodings_and_line_ends(file, encoding, end):
    text = PTX.replace("Beech", "Бук светлый").replace("Shelf", "Полка верхняя")
    expected = g2cffi.read(file(text, "plain.ptx"))
    assert g2cffi.read(file(text.replace("\n", end).encode(encoding), "day.ptx")) == expected


@pytest.mark.parametrize(
    ("good", "bad", "message"),
    [
        ("716.5", "71x", ":3: PARTS_REQ: LENGTH must be a number"),
        ("716.5", "0", ":3: PARTS_REQ: LENGTH and WIDTH must be above 0"),
        ("Shelf,1,", "Shelf,7,", ":4: PARTS_REQ: there is no MATERIALS record 7"),
        ("1,2,Shelf", "1,1,Shelf", ":4: PARTS_REQ: PART_INDEX 1 is also on line 3"),
        ("300,2,0,0,0", "300", ":4: PARTS_REQ: QTY_REQ is missing"),
        ("300,2,0,0,0", "300,2,0,0,5", ":4: PARTS_REQ: GRAIN must be from 0 to 2"),
        ('left"', "left", ":3: PARTS_REQ: its quotes do not pair up"),
        ("BOARDS,1,1", "BORDS,1,1", ":7: .BORDS. is not the name"),
    ],
)
def test_a_bad_record_names_its_line_and_cause(file, good, bad, message):
    with pytest.raises(InputError, match=f"day.ptx{message}"):
        g2cffi.read(file(PTX.replace(good, bad), "day.ptx"))


@pytest.mark.slow
def test_a_saw_that_follows_the_file_makes_the_parts(tmp_path):
    for seed in samples.seeds(300):
        problem = replace(samples.bin_packing(seed, True, True), unit="mm", tight_trim=seed % 2)
        plan = g2cffi.solve(problem, threads=1)
        if plan.status != "incomplete" and plan.sheets:
            wanted = {
                (f"PART {n}", i.width, i.height): i.count for n, i in enumerate(problem.items, 1)
            }
            assert parts_sawn(written(plan, tmp_path)) == +Counter(wanted), seed


def test_a_written_file_reads_as_the_same_job(file, tmp_path):
    job = g2cffi.open_job(file(PTX, "day.ptx"))
    written(job.planned(g2cffi.solve(job.problem)), tmp_path)
    again = g2cffi.open_job(tmp_path / "plan.ptx")
    assert (again.problem, again.name, again.codes) == (job.problem, job.name, job.codes)


def test_names_stay_in_their_fields(tmp_path):
    items = [Item(5, 5, name='Tür, "A"\r\nCUTS,1', material=name) for name in ("Дуб,", "Dub,")]
    plan = g2cffi.solve(Problem(items, Stock(9, 9), kind="bpp", unit="mm"))
    ((name, *_), count), *others = parts_sawn(written(plan, tmp_path)).items()
    assert name.startswith('Tur, "A"') and count == 2 and not others
    assert len({item.material for item in g2cffi.read(tmp_path / "plan.ptx").items}) == 2


def test_what_the_format_cannot_hold_is_refused(tmp_path):
    bars = Problem([Item(5, linear=True)], Stock(9, linear=True), kind="bpp")
    for problem, cause in ((bars, "for sheets"), (Problem([(5, 5)], (12000, 9)), "9999.9 mm")):
        with pytest.raises(InputError, match=cause):
            written(g2cffi.solve(problem), tmp_path)


@pytest.mark.filterwarnings("ignore::g2cffi.Notice")
@pytest.mark.slow
def test_a_factorys_days_make_every_part(benchmarks, tmp_path):
    rules = {"tight_trim": True, "stages": 4, "exact_stages": True, "first_cut": "vertical"}
    for path in sorted((benchmarks / "factory").glob("*.ptx")):
        job = g2cffi.open_job(path, **rules)
        job = job.planned(g2cffi.solve(job.problem, time_limit=2))
        wanted = sum(item.count for item in job.problem.items)
        assert parts_sawn(written(job, tmp_path)).total() == wanted > 100
