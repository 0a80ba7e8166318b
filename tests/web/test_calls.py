"""The functions behind the page: a draft loses nothing of a job, and any request gets an answer."""

import base64
import copy
import json
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest

import g2cffi
from g2cffi import Item, Job, Plant, Prices, Problem, Remark, Stock
from g2cffi.web import calls
from g2cffi.writers import job_file

DRAFT = {
    "name": "Hall",
    "parts": [{"name": "A", "length": "5", "width": "4", "l1": "Oak"}],
    "stock": [{"length": "9", "width": "9", "quantity": "2"}],
    "tapes": [{"name": "Oak", "thickness": "1", "price": "2"}],
    "rules": {"unit": "mm", "kerf": "1", "seconds": "1", "rack": True},
    "leftOut": [{"line": "3", "text": "Total", "why": "a total"}],
}
pytestmark = pytest.mark.filterwarnings("ignore::g2cffi.Notice")


def call(name, /, **request):
    host = calls.Host(None, str, threading.Event())
    return json.loads(json.dumps(calls.answer(name, request, host)))


def read(data, name, **more):
    return call("read", name=name, data=base64.b64encode(data).decode(), **more)


def saved(draft, tmp_path, name="job.g2job"):
    (tmp_path / name).write_bytes(base64.b64decode(call("file", name=name, draft=draft)["data"]))
    return tmp_path / name


def random_job(rng):
    def length():
        return rng.randint(50, 900) + Fraction(rng.randint(0, 7), rng.choice([1, 3, 8, 10]))

    def part():
        own = {"name": rng.choice(["", "Total", "=1", 'a,"b']), "thickness": rng.choice([None, 18])}
        own["stack"] = rng.choice(["", "", "1"])
        if rng.random() < 0.2:
            return Item(length(), linear=True, section=rng.choice([None, 40]), **own)
        edges = [rng.choice(["", "Oak", "ABS"]) for _ in range(4)]
        way = rng.choice(
            [{}, {"rotate": True}, {"rotate": False}, {"rotate": False, "turned": True}]
        )
        return Item(length(), length(), rng.randint(1, 3), rng.choice([None, 7]), edges=edges,
                    band=rng.choice([0, 1, Fraction(9, 8)]), **way, **own)  # fmt: skip

    stock = [
        Stock(3000, length(), rng.choice([None, 0, 3]), rng.choice([None, 0, Fraction(9, 8)]),
              kerf=rng.choice([None, 0]), trim=rng.choice([None, 5, (1, 2, 3, 4)]), grain=False),
        Stock(length(), length(), 1, offcut=True, id=rng.choice([None, 17]), material="MDF",
              defects=rng.choice([[], [(1, 2, "9/8", 3), (4, 5, 6, 7)], [("1/3", 0, 1, 1)]])),
    ]  # fmt: skip
    rules = {"unit": rng.choice(["", "mm", "in"]), "kerf": Fraction(25, 8), "trim": (0, 1, 0, 2)}
    rules |= {"kind": rng.choice(["kp", "bpp"]), "stages": rng.choice([None, 3])}
    limits = Plant(True, 20, (None, 900), ("9/8", None), 3, None, True, soft_trims=["top"])
    rules["plant"] = rng.choice([Plant(), limits])
    problem = Problem([part() for _ in range(6)], stock, min_offcut=(300, 0), **rules)
    prices = Prices(Fraction(1, 2), 0, {"": 2, "Oak": Fraction(7, 10)}, True)
    return Job(problem, "A job", {1: Remark("Base", "2 hinges")}, prices, {"MDF": "M18"})


@pytest.mark.parametrize("seed", range(40))
def test_a_draft_holds_all_of_a_job(seed, tmp_path):
    job = random_job(random.Random(seed))
    draft = read(job_file.text(job).encode(), "job.g2job")["draft"]
    draft["rules"]["decimal"] = "comma"
    assert replace(g2cffi.open_job(saved(draft, tmp_path)), id=job.id) == job


@pytest.mark.parametrize("name", ["bookcase.csv", "chest.csv", "hall.csv", "kitchen.csv"])
def test_the_tables_and_the_parts_file_hold_all_that_a_list_says(instances, name, tmp_path):
    job, draft = (
        g2cffi.open_job(instances / name),
        read((instances / name).read_bytes(), name)["draft"],
    )
    assert g2cffi.read(saved(draft, tmp_path)).items == job.problem.items
    again = g2cffi.open_job(saved(draft, tmp_path, "parts.csv"))
    assert again.problem.items == tuple(item for item in job.problem.items if item.count)
    assert (again.problem.unit, again.remarks) == (job.problem.unit, job.remarks)


def test_a_stored_job_opens_with_its_plan(root):
    found = read((root / "tests/stored/job-1.g2job").read_bytes(), "job-1.g2job")
    assert found["view"]["id"] == g2cffi.open_job(root / "tests/stored/job-1.g2job").id


@pytest.mark.parametrize("name", ["Total", "# note", "Edge banding", "Stock", "=1+1", 'a,"b', "x2"])
def test_a_typed_row_is_a_part_whatever_its_name(name, tmp_path):
    draft = {"parts": [{"name": name, "length": "900", "width": "20", "material": "Hinge"}]}
    assert g2cffi.read(saved(draft, tmp_path)).items == (
        Item(900, 20, name=name, material="Hinge"),
    )
    assert b'"=' not in saved(draft, tmp_path, "parts.csv").read_bytes()


def test_a_name_is_never_a_path(file):
    folder = file("WIDTH,HEIGHT\n5,4", "items.csv").parent
    file("WIDTH,HEIGHT\n9,9", "bins.csv")
    assert "the file is empty" in read(b"", str(folder))["error"]
    assert read(b"1,2", "a", answers=[{"name": "stock_files", "value": str(folder)}])["error"]


def test_a_change_of_the_rack_respects_what_came_since():
    added = call("change", action="add", draft=DRAFT)
    (row,) = added["rack"]["stock"]
    planned = call("plan", draft=DRAFT | {"stock": []}, shop=added["shop"])["planned"]
    shop = call("sawn", book="all", planned=planned, shop=added["shop"])["shop"]
    for request in ({"action": "discard", "before": row}, {"action": "reverse", **added}):
        answer = call("change", **request | {"shop": shop})
        assert "changed" in answer["error"] and "shop" not in answer


def racked(*rows):
    return call("change", action="add", draft={"stock": list(rows), "rules": {"unit": "mm"}})


def test_a_row_that_joins_a_material_leaves_it_its_rules():
    size = {"length": "2000", "width": "1000"}
    added = racked(
        size | {"material": "Oak", "kerf": "3", "grain": "yes"}, size | {"material": "Oka"}
    )
    row = added["rack"]["stock"][1]
    draft = {"stock": [row | {"material": "Oak"}], "rules": {"unit": "mm"}}
    stock = call("change", action="correct", before=row, draft=draft, shop=added["shop"])["rack"][
        "stock"
    ]
    assert [(row["material"], row["kerf"], row["grain"]) for row in stock] == [
        ("Oak", "3", "yes")
    ] * 2


def test_a_numbered_offcut_is_added_once():
    added = racked({"length": "700", "width": "500", "offcut": "yes"})
    draft = {"stock": added["rack"]["stock"], "rules": {"unit": "mm"}}
    assert call("change", action="add", draft=draft, shop=added["shop"])["rack"] == added["rack"]


def test_prices_are_not_replaced_by_one_who_has_not_seen_them():
    empty, draft = {"tapes": [], "rules": {}}, {"rules": {"unit": "mm", "price_cut": "2"}}
    shop = call("change", action="tapes", before=empty, draft=draft)["shop"]
    assert "meanwhile" in call("change", action="tapes", before=empty, draft={}, shop=shop)["error"]


def test_a_flawed_sheet_is_no_offcut_and_a_kept_piece_no_waste():
    stock = {"length": "2000", "width": "1000", "quantity": "2", "defects": "10 10 900 980"}
    parts = [{"length": "1000", "width": "1000", "quantity": "2"}]
    view = call("plan", draft={"parts": parts, "stock": [stock], "rules": {"unit": "mm"}})["view"]
    assert view["toTake"][0].startswith("2 sheets of 2000 x 1000")
    layout = view["layouts"][0]
    assert layout["offcuts"] and "waste" not in str([step["words"] for step in layout["steps"]])


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def test_any_request_gets_an_answer():
    added, planned = call("change", action="add", draft=DRAFT), call("plan", draft=DRAFT)["planned"]
    shared = {"draft": DRAFT, "shop": added["shop"], "before": added["rack"]["stock"][0]}
    requests = [
        ("read", {"name": "a.csv", "data": "MSwy", "answers": [{"name": "unit", "value": "mm"}]}),
        ("plan", shared),
        ("file", {"name": "labels.svg", "planned": planned, "label_format": "5160"}),
        ("change", shared | {"action": "correct"}),
        ("change", {"action": "reverse", "shop": added["shop"], "changes": added["changes"]}),
    ]
    for name, request in requests:
        for *path, last in filter(None, places(request)):
            for junk in (None, 10**30, [], [[]], {"a": 1}, "-1", "\ud800", "1e99"):
                inner = spoilt = copy.deepcopy(request)
                for key in path:
                    inner = inner[key]
                inner[last] = junk
                assert call(name, **spoilt).keys() & {"error", "view", "data", "rack", "is"}
