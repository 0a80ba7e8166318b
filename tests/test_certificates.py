"""Certificates prove what brute force finds, and none is accepted for what it refutes."""

import json
import math
import random
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import samples
from forgery import accepts, claiming_too_much, mutate
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import best_profit, least_bar_cost, least_cost, least_length

import g2cffi
from g2cffi import Certificate, CheckError, InputError, Item, Problem, Stock
from g2cffi.verify.certificates import frames, light_blocks, records
from g2cffi.verify.certificates.effort import Effort
from g2cffi.verify.certificates.form import parse
from g2cffi.verify.certificates.ranked import Cells

FAMILIES = {
    "knapsack": (lambda seed: samples.knapsack(seed, seed % 2), best_profit),
    "sheets": (lambda seed: samples.bin_packing(seed, seed % 2, seed % 3 == 0), least_cost),
    "bars": (samples.bars, least_bar_cost),
    "roll": (lambda seed: samples.roll(seed, seed % 2), least_length),
}
RULES = {
    "knapsack": {"area", "knapsack"},
    "sheets": {"area", "scales", "knapsack"},
    "bars": {"area", "scales", "slices"},
    "roll": {"area", "slices", "knapsack"},
}


@cache
def case(family, seed):
    make, optimum_of = FAMILIES[family]
    problem = replace(make(seed), stages=None, exact_stages=False)
    solution = g2cffi.solve(problem, threads=1, polish=0)
    return problem, optimum_of(problem), g2cffi.certify(solution)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow_after_first
def test_certificates_prove_the_optimum(family):
    rules, proved, solvable = Counter(), 0, 0
    for seed in samples.seeds(200):
        problem, optimum, certificate = case(family, seed)
        g2cffi.check_certificate(problem, certificate)
        assert (
            certificate.bound == optimum if family == "knapsack" else certificate.bound <= optimum
        )
        proved, solvable = proved + (certificate.bound == optimum), solvable + (optimum < math.inf)
        rules.update(s.rule for g in parse(certificate.text).groups for s in g.sheets.values())
    assert set(rules) == RULES[family] and proved >= 0.9 * solvable


@pytest.mark.parametrize("family", ["knapsack", "sheets"])
@pytest.mark.parametrize("options", [{}, {"test_grid_points": 4}], ids=["exact", "coarse"])
def test_long_lengths_and_limits_on_stages(family, options):
    for seed in samples.seeds(25):
        problem = FAMILIES[family][0](seed)
        if not problem.exact_stages:
            optimum, problem = FAMILIES[family][1](problem), samples.magnified(problem, seed)
            certificate = g2cffi.certify(g2cffi.solve(problem, polish=0), options=options)
            g2cffi.check_certificate(problem, certificate)
            assert (
                certificate.bound >= optimum
                if family == "knapsack"
                else certificate.bound <= optimum
            )


def test_lengths_at_the_limit():
    items = [(399_999_999, 610_000_001, 3, 9), (300_000_007, 450_000_000, 3, 5)]
    problem = Problem(items, (10**9, 10**9))
    certificate = g2cffi.certify(solution := g2cffi.solve(problem))
    g2cffi.check_certificate(problem, certificate)
    assert certificate.bound == solution.value


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow_after_first
def test_no_mutation_proves_a_false_bound(family):
    for seed in samples.seeds(100):
        (problem, optimum, certificate), rng = case(family, seed), random.Random(seed)
        if not 0 < optimum < math.inf:
            continue
        for mutations in range(20):
            fields = claiming_too_much(problem, optimum, certificate)
            if mutations:
                mutate(rng, fields)
            assert not accepts(problem, fields), (problem, fields)


def neighbour(rng, problem):
    items, row = list(problem.items), rng.randrange(len(problem.items))
    it, stock = items[row], problem.stock[0]
    changes = [{"width": max(it.width - 1, 1)}, {"count": max(it.count - 1, 0)}, {"rotate": True}]
    items[row] = replace(
        it, **rng.choice([*changes, {"count": it.count + 1}, {"profit": it.profit + 1}])
    )
    wider = replace(stock, width=stock.width + 1, height=stock.height + (not stock.linear))
    others = [{"kerf": 0}, {"trim": 0}, {"rotate": True}, {"stock": [wider, *problem.stock[1:]]}]
    return replace(problem, **rng.choice([{"items": items}] * 4 + others))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow_after_first
def test_no_certificate_proves_a_false_bound_of_a_neighbour(family):
    refuted = 0
    for seed in samples.seeds(150):
        problem, _, certificate = case(family, seed)
        other = neighbour(random.Random(seed), problem)
        optimum = FAMILIES[family][1](other)
        if optimum > certificate.bound if family == "knapsack" else optimum < certificate.bound:
            refuted += 1
            assert not accepts(other, json.loads(certificate.text)), other
    assert refuted


def random_sheet(rng, rows, capacity):
    tables = [
        {"scale": rng.choice([1, 2, "1/3"]), "values": [rng.randint(0, 30) for _ in range(rows)]}
        for _ in range(2)
    ]
    shrink = [rng.choice([1, 1, "1/2", "2/3"]) for _ in "xy"]
    scales = {axis: [[n, rng.randint(0, n + 3)] for n in range(15)] for axis in "xy"}
    rule = rng.choice(["area", "scales", "slices", "knapsack", "knapsack", "middle", "middle"])
    return {
        "stock": 0,
        "capacity": capacity,
        "rule": rule,
        "shrink": shrink,
        "tables": tables[: 1 if rule == "middle" else rng.randint(0, 2)],
    } | scales


@pytest.mark.slow
def test_random_hints_decide_the_truth_and_no_more():
    """With any tables at all, the two searches accept exactly the true bounds."""
    accepted = 0
    for seed in samples.seeds(200):
        (problem, optimum, _), rng = case("knapsack", seed), random.Random(seed)
        for bound in (optimum - 1, optimum) * 4 * (optimum > 0):
            sheet = random_sheet(rng, len(problem.items), bound)
            rows = {
                "rows": list(range(len(problem.items))),
                "weights": [i.profit for i in problem.items],
            }
            group = {"bound": bound, "step": [1, 1], "sheets": [sheet]} | rows
            verdict = accepts(
                problem, {"certificate": 2, "problem": "kp", "bound": bound, "groups": [group]}
            )
            accepted += verdict
            assert not verdict or bound == optimum, (problem, sheet)
            if sheet["rule"] in ("knapsack", "middle") and sheet["shrink"] == [1, 1]:
                assert verdict == (bound == optimum), (problem, sheet)
    assert accepted


@pytest.mark.parametrize("points", ["auto", 24], ids=["exact", "coarse"])
@pytest.mark.slow_after_first
def test_meetings_are_certified_and_altered_ones_refused(points):
    """These are too large for brute force, so that frames lie within frames."""
    met = 0
    for seed in samples.seeds(24):
        problem = replace(samples.medium(seed), rotate=seed % 3 == 0, kerf=seed % 2)
        solution = g2cffi.solve(problem, threads=1, options={"test_search": "blocks"})
        options = {"test_search": "middle", "test_grid_points": points}
        certificate = g2cffi.certify(solution, options=options)
        fields, is_meeting = json.loads(certificate.text), '"middle"' in certificate.text
        assert certificate.bound == solution.value and accepts(problem, fields)
        assert fields["certificate"] == (2 if is_meeting else 1)
        assert accepts(problem, fields | {"certificate": 1}) != is_meeting
        met += is_meeting
        for mutations in range(3):
            false = claiming_too_much(problem, solution.value, certificate)
            if mutations:
                mutate(random.Random(seed + mutations), false)
            assert not accepts(problem, false, seconds=20 if not mutations else 0.3), false
    assert met


def meeting_of(seed):
    problem = replace(samples.medium(seed), rotate=seed % 3 == 0)
    solution = g2cffi.solve(problem, threads=1, options={"test_search": "blocks"})
    return solution, g2cffi.certify(solution, options={"test_search": "middle"})


@pytest.mark.slow
def test_a_proof_in_parts_meets_every_frame_of_the_whole(monkeypatch):
    met, parts = set(), []
    settle, lower_half = frames.Frames._settle, records.Bands.lower_half

    def noting(self, rows):
        met.update(map(tuple, np.delete(rows, records.AXIS, axis=1).tolist()))
        return settle(self, rows)

    monkeypatch.setattr(frames.Frames, "_settle", noting)
    monkeypatch.setattr(records.Bands, "lower_half", lambda b: parts.append(1) or lower_half(b))
    for seed in samples.seeds(12):
        solution, certificate = meeting_of(seed)
        problem = solution.problem
        g2cffi.check_certificate(problem, certificate)
        whole = met.copy()
        met.clear()
        with monkeypatch.context() as small:
            small.setattr(frames, "_WAITING_SHARE", 0)
            small.setattr(frames, "_LEAST_WAITING", 2000)
            small.setattr(light_blocks, "_BLOCKS_AT_ONCE", 5)
            small.setattr(light_blocks, "_LISTINGS_AT_ONCE", 50)
            g2cffi.check_certificate(problem, certificate)
            assert met >= whole
            false = claiming_too_much(problem, solution.value, certificate)
            with pytest.raises(CheckError, match="weighs"):
                g2cffi.check_certificate(
                    problem, Certificate("kp", false["bound"], json.dumps(false))
                )
        met.clear()
    assert parts


def test_cells_find_the_items_within_a_budget():
    rng = np.random.default_rng(0)
    cells, lengths, losses = Cells(Effort(None, 100, None)), np.zeros(0, int), np.zeros(0, int)
    for first in (0, 40):
        more = first + rng.geometric(0.15, 300) % 40, rng.integers(0, 50, 300)
        cells.add((more[0], 0 * more[0], 0 * more[0]), more[1], len(lengths) + np.arange(300))
        lengths, losses = np.append(lengths, more[0]), np.append(losses, more[1])
    asked, budgets = rng.integers(0, len(cells.length), 500), rng.integers(-2, 53, 500)
    found = [
        (number, cells.items[place])
        for pairs in cells.within(asked, budgets)
        for number, place in zip(*pairs, strict=True)
    ]
    is_within = (lengths == cells.length[asked, None]) & (losses <= budgets[:, None])
    assert sorted(found) == list(zip(*np.nonzero(is_within), strict=True))


def test_a_long_proof_is_given_only_without_a_time_limit(instances):
    solution = g2cffi.solve(g2cffi.read(instances / "cgcut03.txt"))
    options = {"test_no_short_proofs": 1}
    assert g2cffi.certify(solution, options=options).bound > solution.value
    certificate = g2cffi.certify(solution, time_limit=None, options=options)
    g2cffi.check_certificate(solution.problem, certificate)
    assert certificate.bound == solution.value


def test_materials_fractions_and_shop_rules():
    third = Fraction(1, 3)
    items = [
        Item(60 + third, 40, 3, material="oak", edges=["tape", "", "", ""], band=third),
        Item(30, 70, 2, material="Oak ", turned=True),
        Item(55, 55, 3, material="ash"),
        Item(20, 20, 2, material="ash", match="doors"),
        Item(70, count=3, linear=True),
    ]
    stock = [
        Stock(100, 90, cost=10 * third),
        Stock(60, 60, 1, 1),
        Stock(130, cost=2.5, linear=True),
    ]
    problem = Problem(items, stock, kind="bpp", kerf=0.5, trim=1)
    certificate = g2cffi.certify(solution := g2cffi.solve(problem))
    g2cffi.check_certificate(problem, certificate)
    assert certificate.bound == solution.value

    fields = json.loads(certificate.text)
    fields["groups"].append(fields["groups"][0])
    assert not accepts(problem, fields)


def test_the_verifier_has_limits_and_reports():
    problem = samples.hard()
    rows = {"rows": list(range(150)), "weights": [item.profit for item in problem.items]}
    sheet = {"stock": 0, "capacity": 3001 * 2999 - 1, "rule": "knapsack", "tables": []}
    group = {"bound": sheet["capacity"], "step": [1, 1], "sheets": [sheet]} | rows
    text = json.dumps(
        {"certificate": 1, "problem": "kp", "bound": group["bound"], "groups": [group]}
    )
    endless, reports = Certificate("kp", group["bound"], text), []
    with pytest.raises(CheckError, match=r"time limit of 0\.5 s"):
        g2cffi.check_certificate(problem, endless, time_limit=0.5, progress=reports.append)
    with pytest.raises(CheckError, match="memory limit of 2 MB"):
        g2cffi.check_certificate(problem, endless, memory_limit=2)
    assert all(
        "blocks kept" in report or "table" in report or "row" in report for report in reports
    )


def test_the_verifier_calls_no_library(instances):
    problem = g2cffi.read(instances / "cgcut03.txt")
    code = (
        "import sys, g2cffi, g2cffi.engine.native as native; native.lib = native.ffi = None;"
        "text = sys.stdin.read(); certificate = g2cffi.Certificate('kp', 1860, text);"
        "g2cffi.check_certificate(g2cffi.read(sys.argv[1]), certificate)"
    )
    text = g2cffi.certify(g2cffi.solve(problem)).text
    subprocess.run(
        [sys.executable, "-c", code, instances / "cgcut03.txt"], input=text.encode(), check=True
    )


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text("0123456789/.e-", max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=6,
)


def all_places(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        yield from all_places(inner) if isinstance(inner, dict | list) else ()


@settings(deadline=None, database=None, derandomize=True, max_examples=len(samples.seeds(600)))
@given(
    st.sampled_from(list(FAMILIES)),
    st.integers(0, 30),
    st.integers(0, 999),
    JSON,
    st.text(max_size=4),
)
def test_fuzzed_certificates_get_a_verdict(family, seed, place, value, noise):
    problem, optimum, certificate = case(family, seed)
    places = list(all_places(fields := json.loads(certificate.text)))
    holder, key = places[place % len(places)]
    holder[key] = value
    if accepts(problem, fields):
        bound = Fraction(str(fields["bound"]))
        assert bound >= optimum if family == "knapsack" else bound <= optimum
    with suppress(InputError):
        parse(certificate.text[:place] + noise + certificate.text[place + 1 :])


def short_of_stock(seed):
    rng = random.Random(seed)
    items = [(rng.randint(2, 11), rng.randint(2, 10), rng.randint(1, 3)) for _ in range(3)]
    stages = rng.choice([None, 1, 2])
    rules = {"stages": stages, "kerf": rng.randint(0, 3)}
    if seed % 3 == 0:
        return Problem(items, (10, 10), kind="spp", strip_axis="x", first_cut="horizontal", **rules)
    stock = [Stock(11, 10, rng.randint(1, 2), 100), Stock(5, 5, None, rng.randint(0, 1))]
    return Problem(items, stock, kind="bpp", exact_stages=bool(stages and seed % 2), **rules)


def test_only_what_verifies_is_written_when_parts_are_left_over():
    incomplete = 0
    for problem in map(short_of_stock, samples.seeds(200)):
        solution = g2cffi.solve(problem, threads=1, polish=0, work_limit=10**7)
        certificate = g2cffi.certify(solution, work_limit=10**7)
        assert certificate.bound >= 0, problem
        g2cffi.check_certificate(problem, certificate)
        incomplete += solution.status == "incomplete"
    assert incomplete
