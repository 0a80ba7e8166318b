"""The npm package, installed outside the checkout. G2_NPM names the folder of tools/npm."""

import json
import os
import random
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import jsonschema
import pytest
import samples

import g2cffi
from g2cffi.writers.plan_schema import PLAN

pytestmark = pytest.mark.slow
SOLVE_ALL = """
import { readFileSync } from "node:fs";
import { solve } from "g2pack";
const outcomes = [];
for (const job of JSON.parse(readFileSync(0, "utf8")))
  outcomes.push(await solve(job, { timeLimit: 60 }).catch(({ name, field }) => ({ name, field })));
console.log(JSON.stringify(outcomes));
"""
ABORTED = """async (solve, job) => {
  const [controller, seen] = [new AbortController(), []];
  const onProgress = (progress) => (seen.push(progress), controller.abort());
  return [await solve(job, { timeLimit: 600, signal: controller.signal, onProgress }), seen];
}"""


@pytest.fixture(scope="module")
def project(need, tmp_path_factory):
    need("npm")
    if not (built := os.environ.get("G2_NPM")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("G2_NPM names no built package")
    (package,), folder = Path(built).glob("g2pack-*.tgz"), tmp_path_factory.mktemp("project")
    assert package.stat().st_size < 500_000
    (folder / "package.json").write_text('{"type": "module"}')
    subprocess.run(
        ["npm", "install", "--offline", "--silent", "--no-audit", package], cwd=folder, check=True
    )
    return folder


def node(project, script, given=None):
    words = ["node", "--input-type=module", "-e", script]
    return subprocess.check_output(words, cwd=project, input=json.dumps(given), text=True)


def checked(job, plan, folder):
    """Gives the problem as Python reads it."""
    jsonschema.validate(plan, PLAN)
    (folder / "job.g2job").write_text(json.dumps(job))
    (folder / "plan.json").write_text(json.dumps(plan))
    problem = g2cffi.read(folder / "job.g2job")
    g2cffi.check(problem, g2cffi.read_solution(folder / "plan.json", problem))
    return problem


@pytest.fixture
def kitchen(cli, instances, tmp_path):
    rules = ["--sheet", "2800x2070", "--kerf", "3.2", "--trim", "10"]
    cli(instances / "kitchen.csv", *rules, "-o", "kitchen.g2job")
    return json.loads((tmp_path / "kitchen.g2job").read_text())


def hard_job():
    parts = [
        {"width": item.width, "height": item.height, "count": 4, "material": material}
        for item in samples.hard("bpp").items
        for material in "AB"
    ]
    return {"parts": parts, "stock": [{"width": 3001, "height": 2999}]}


def test_the_kitchen_under_node(project, kitchen, cli, file):
    (plan,) = json.loads(node(project, SOLVE_ALL, [kitchen]))
    assert (plan["status"], plan["value"]) == ("optimal", 11)
    assert "is valid" in cli("check", "kitchen.g2job", file(json.dumps(plan), "plan.json")).stdout


def test_the_kitchen_and_an_abort_in_a_browser(project, kitchen, browser, tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=project)
    module = "(await import('./node_modules/g2pack/index.js')).solve"
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        plan = page.evaluate(f"async job => {module}(job, {{timeLimit: 60}})", kitchen)
        stopped, _ = page.evaluate(f"async job => ({ABORTED})({module}, job)", hard_job())
        server.shutdown()
    assert (plan["status"], plan["value"], stopped["stopped_by"]) == ("optimal", 11, "interrupt")
    checked(kitchen, plan, tmp_path)


def test_an_abort_gives_the_last_plan(project, tmp_path):
    script = f"""import {{ solve }} from "g2pack";
    console.log(JSON.stringify(await ({ABORTED})(solve, {json.dumps(hard_job())})));"""
    plan, seen = json.loads(node(project, script))
    assert (plan["status"], plan["stopped_by"]) == ("feasible", "interrupt") and seen[0]["bound"]
    checked(hard_job(), plan, tmp_path)


def random_job(rng):
    def length(least, most):
        return rng.choice([rng.randint(least, most), rng.randint(10 * least, 10 * most) / 10])

    def some(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.25}

    kind = rng.choice(["bpp", "bpp", "bpp", "kp", "spp", "mkp"])
    names = ["Oak", "oak ", "Ash"] if kind == "bpp" else ["Oak"]
    parts = [
        {"width": length(15, 60), "height": length(12, 40), "count": rng.randint(1, 2)}
        | {"material": rng.choice(names), "name": f"P{row}"}
        | some(
            rotate=rng.random() < 0.5, profit=length(1, 9), band="1/3", edges=["T", "", "T", "T"]
        )
        | (some(turned=True, thickness=18) if kind == "bpp" else {})
        for row in range(rng.randint(2, 4))
    ]
    stock = [{"width": 100, "height": 70.5} | some(cost=12.5)]
    if kind == "mkp":
        stock[0]["count"] = 1
    if kind == "bpp":
        own = some(material="OAK", offcut=True, cost=4.25, kerf=1.5, trim=1, grain=False)
        stock.append({"width": length(50, 80), "height": 50, "count": rng.randint(0, 2)} | own)
        if rng.random() < 0.3:
            parts.append({"width": length(20, 60), "count": 3, "linear": True})
            stock.append({"width": 120, "linear": True})
    rules = some(
        kerf=length(1, 3), trim=[1, 0.5, 0, 2], rotate=True, stages=2, first_cut="vertical"
    )
    plant = some(min_waste=2.5, first_strips=[None, 80]) if kind == "bpp" else {}
    return {"parts": parts, "stock": stock, "rules": rules | {"kind": kind}, "plant": plant}


@pytest.mark.timeout(900)
def test_proved_values_are_pythons(project, tmp_path):
    jobs, proved = [random_job(random.Random(seed)) for seed in range(110)], 0
    for job, plan in zip(jobs, json.loads(node(project, SOLVE_ALL, jobs)), strict=True):
        own = g2cffi.solve(problem := checked(job, plan, tmp_path))
        if own.status == plan["status"] == "optimal":
            assert plan["value"] == float(own.value), job
            proved += 1
        for sheet in plan["sheets"]:
            exact = g2cffi.read_solution(tmp_path / "plan.json", problem).sheets[
                plan["sheets"].index(sheet)
            ]
            keeps = [problem.keeps(*offcut[2:], exact.stock) for offcut in exact.offcuts]
            assert keeps == [offcut["keep"] for offcut in sheet["offcuts"]][: len(keeps)]
    assert proved >= 100


def test_a_field_that_is_not_honoured_is_refused_by_name(project):
    part, sheet = {"width": 5, "height": 4}, {"width": 9, "height": 9}
    jobs = {
        "parts[0].match": {"parts": [part | {"match": "a"}]},
        "parts[0].oversize": {"parts": [part | {"oversize": 1}]},
        "parts[0].width": {"parts": [part | {"width": "wide"}]},
        "stock[0].defects": {"stock": [sheet | {"defects": [[1, 1, 1, 1]]}]},
        "plant.saw_rate": {"plant": {"saw_rate": 60}},
        "plant.premill": {"plant": {"premill": 1}},
        "kerf": {"kerf": 3},
        "sawn": {"sawn": "1"},
    }
    whole = [{"parts": [part], "stock": [sheet]} | job for job in jobs.values()]
    refusals = [{"name": "InputError", "field": field} for field in jobs]
    assert json.loads(node(project, SOLVE_ALL, whole)) == refusals


def test_the_examples_run_and_have_their_types(project, root):
    for page in ("docs/embedding.md", "npm/README.md"):
        example = (root / page).read_text().split("```js\n")[1].split("```")[0]
        assert node(project, example).split() == ["optimal", "1"]
        (project / "example.ts").write_text(example)
    if (tsc := root / "node_modules/.bin/tsc").exists() or os.environ.get("CI"):
        words = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "example.ts"]
        subprocess.run([tsc, *words], cwd=project, check=True)
