"""The HTTP API, as another program uses it. All of it is on the loopback address."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import jsonschema
import psutil
import pytest
import samples
from serving import ask, has_ended, serving, until

import g2cffi
from g2cffi.web.v1 import limits
from g2cffi.web.v1.description import OUTPUTS
from g2cffi.web.v1.plans import Plans
from g2cffi.web.v1.searching import Found

JOB = {
    "parts": [{"width": 600.5, "height": 400, "count": 3, "name": "Shelf"}],
    "stock": [{"width": 2440, "height": 1220}],
}
HARD = {
    "parts": [
        {"width": i.width, "height": i.height, "count": 4} for i in samples.hard("bpp").items
    ],
    "stock": [{"width": 3001, "height": 2999}],
}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("api"), "--jobs", "2") as address:
        yield f"{address}v1"


def start(api, job, seconds=10, **headers):
    reply = ask(f"{api}/plans?time_limit={seconds}", job, **headers)
    assert reply.status == 202, reply.body
    return f"{api}/plans/{reply.json['id']}"


def check(job, plan, folder):
    (folder / "job.json").write_text(json.dumps(job))
    (folder / "plan.json").write_text(json.dumps(plan))
    problem = g2cffi.read(folder / "job.json")
    g2cffi.check(problem, g2cffi.read_solution(folder / "plan.json", problem))


def server_of(api):
    port = int(api.split(":")[2].split("/")[0])
    children = psutil.Process().children()
    return next(c for c in children if any(one.laddr.port == port for one in c.net_connections()))


def test_a_job_is_planned_and_each_output_fetched(api, tmp_path):
    search = start(api, JOB)
    found = until(search, has_ended)
    assert (found["state"], found["plan"]["status"]) == ("done", "optimal")
    check(JOB, found["plan"], tmp_path)
    files = {name: ask(f"{search}/{name}") for name in OUTPUTS}
    assert {reply.status for reply in files.values()} == {200}
    assert files["plan.pdf"].body.startswith(b"%PDF") and files["plan.json"].json == found["plan"]
    assert until(start(api, files["job.g2job"].json), has_ended)["plan"]["value"] == 1


def test_a_search_that_is_stopped_keeps_its_plan(api, tmp_path):
    search = start(api, HARD, 600)
    assert until(search, lambda found: found["plan"])["state"] == "running"
    assert ask(f"{search}/plan.pdf").status == 409
    ask(search, method="DELETE")
    found = until(search, has_ended)
    assert (found["state"], found["plan"]["stopped_by"]) == ("done", "interrupt")
    check(HARD, found["plan"], tmp_path)


def with_part(**fields):
    return JOB | {"parts": [JOB["parts"][0], JOB["parts"][0] | fields]}


@pytest.mark.parametrize(
    ("query", "job", "status", "field"),
    [
        ("", with_part(width="wide"), 422, "parts[1].width"),
        ("", with_part(width=-5), 422, "parts[1].width"),
        ("", with_part(height=None), 422, "parts[1].height"),
        ("", with_part(quantity=2), 422, "parts[1].quantity"),
        ("", with_part(count=10**6), 422, "parts"),
        ("", JOB | {"kerf": 3}, 422, "kerf"),
        ("", JOB | {"rules": {"kerf": -1}}, 422, "kerf"),
        ("", JOB | {"rules": {"rotate": "yes"}}, 422, "rules.rotate"),
        ("", JOB | {"stock": []}, 422, "stock"),
        ("", JOB | {"sawn": "1"}, 422, "sawn"),
        ("", {"parts": JOB["parts"]}, 422, "stock"),
        ("?time_limit=nan", JOB, 422, "time_limit"),
        ("?shop=shop.db", JOB, 422, "shop"),
        ("", b"{", 422, None),
        pytest.param("", b" " * ((limits.BODY_MB << 20) + 1), 413, None, id="large"),
        ("/unknown", None, 404, None),
    ],
)
def test_an_error_is_a_problem_that_names_the_field(api, query, job, status, field):
    reply = ask(f"{api}/plans{query}", job)
    assert (reply.status, reply.headers["Content-Type"]) == (status, "application/problem+json")
    assert reply.json["status"] == status and reply.json.get("field") == field, reply.json


def test_no_request_names_a_file(api, file):
    secret = file("Length,Width\n123,456\n")
    reading = {"file": str(secret), "lines": [2], "columns": [], "titles": [], "left_out": []}
    search = start(api, JOB | {"reading": reading, "name": str(secret)})
    until(search, has_ended)
    assert b"456" not in ask(f"{search}/plan.csv").body
    assert {ask(f"{search}/{name}").status for name in ("shop.db", "..%2Fjob.csv")} == {404}


def test_a_dead_worker_gives_failed_and_the_next_search_runs(api):
    search = start(api, HARD, 600)
    until(search, lambda found: found["plan"])
    for worker in server_of(api).children():
        if "spawn_main" in " ".join(worker.cmdline()):
            worker.kill()
    found = until(search, has_ended)
    assert found["state"] == "failed" and "died" in found["error"]
    assert until(start(api, JOB), has_ended)["state"] == "done"


def memory_of(server):
    total = 0
    for process in (server, *server.children()):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total >> 20


@pytest.mark.slow
def test_fifty_clients_get_their_own_plan_or_are_told_to_wait(api, tmp_path):
    blockers, server, peaks = [start(api, HARD, 600) for _ in range(2)], server_of(api), []
    jobs = [with_part(width=100 + n, name=f"Client {n}") for n in range(50)]
    with ThreadPoolExecutor(50) as pool:
        replies = list(pool.map(lambda job: ask(f"{api}/plans", job), jobs))
    refused = [reply for reply in replies if reply.status != 202]
    assert len(refused) == 50 - limits.WAITING
    assert {(reply.status, reply.headers["Retry-After"]) for reply in refused} == {(429, "2")}
    for search in blockers:
        peaks.append(memory_of(server))
        ask(search, method="DELETE")
    for job, reply in zip(jobs, replies, strict=True):
        if reply.status == 202:
            check(job, until(f"{api}/plans/{reply.json['id']}", has_ended)["plan"], tmp_path)
            peaks.append(memory_of(server))
    assert max(peaks) < 2 * (limits.SEARCH_MB + 200) + 1000


def test_only_so_many_plans_are_kept(monkeypatch):
    class Quick:
        def run(self, *_):
            return Found("{}", "")

    monkeypatch.setattr(limits, "KEPT_PLANS", 2)
    plans, names = Plans([Quick()], 1, 1), []
    for _ in range(3):
        names.append(plans.add(b"", 1))
        plans.get(names[-1]).has_ended.wait()
    assert [bool(plans.get(name)) for name in names] == [False, True, True]


def test_a_search_that_waits_can_be_taken_back():
    plans = Plans([], 1, 1)
    plans.stop(entry := plans.get(plans.add(b"", 1)))
    assert (entry.state, entry.task) == ("failed", None)


def test_another_host_needs_a_token_and_has_only_the_api(cli, serve):
    env = {name: value for name, value in os.environ.items() if name != "G2CFFI_TOKEN"}
    assert "G2CFFI_TOKEN" in cli("serve", "--host", "localhost", status=2, env=env).stderr
    with serve("--host", "localhost", env=env | {"G2CFFI_TOKEN": "secret"}) as address:
        token = {"Authorization": "Bearer secret"}
        for headers in ({}, {"Authorization": "Bearer other"}, {"Authorization": "secret"}):
            reply = ask(f"{address}v1/plans", JOB, **headers)
            assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")
        assert until(start(f"{address}v1", JOB, **token), has_ended, **token)["state"] == "done"
        for path in ("", "api/start", "static/main.js", "internal/call/rack"):
            assert ask(address + path, **token).status == 404


@pytest.mark.slow
def test_searches_go_to_a_cluster(serve, tmp_path):
    from distributed import LocalCluster

    options = {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with (
        LocalCluster(n_workers=1, **options) as cluster,
        serve("--scheduler", cluster.scheduler_address) as address,
    ):
        check(JOB, until(start(f"{address}v1", JOB), has_ended)["plan"], tmp_path)
        search = start(f"{address}v1", HARD, 600)
        until(search, lambda found: found["plan"])
        assert not any("spawn_main" in " ".join(c.cmdline()) for c in server_of(address).children())
        ask(search, method="DELETE")
        assert until(search, has_ended)["plan"]["stopped_by"] == "interrupt"


def run(module, *words, folder):
    done = subprocess.run(
        [sys.executable, "-m", module, *words], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr


@pytest.mark.slow
@pytest.mark.timeout(600)
def test_every_reply_is_as_described(serve, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    checks += ",response_headers_conformance,response_schema_conformance,negative_data_rejection"
    with serve() as address:
        words = [
            f"{address}v1/openapi.json",
            "--checks",
            checks,
            "--seed",
            "1",
            "--max-examples",
            "20",
        ]
        run("schemathesis.cli", "run", *words, "--suppress-health-check", "all", folder=tmp_path)


GENERATED = """
import sys, time
from made import Client
from made.api.default import create_plan, get_plan, get_plan_pdf
from made.models import Job, Part, Stock

client = Client(sys.argv[1], httpx_args={"trust_env": False})
job = Job([Part(600.5, height=400, count=3, name="Shelf")], [Stock(2440, height=1220)])
name = create_plan.sync(client=client, body=job, time_limit=5).id
while (search := get_plan.sync(name, client=client)).state in ("waiting", "running"):
    time.sleep(0.05)
assert search.plan.status == "optimal" and search.plan.sheets[0].placements[0].width == 600.5
assert get_plan_pdf.sync_detailed(name, client=client).content.startswith(b"%PDF")
"""


@pytest.mark.slow
def test_a_generated_client_plans_a_job_and_fetches_its_pdf(api, tmp_path):
    (tmp_path / "api.json").write_bytes(ask(f"{api}/openapi.json").body)
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    words = [
        "--path",
        "api.json",
        "--config",
        "config.json",
        "--meta",
        "none",
        "--output-path",
        "made",
    ]
    run("openapi_python_client", "generate", *words, folder=tmp_path)
    (tmp_path / "program.py").write_text(GENERATED)
    run("program", api.removesuffix("/v1"), folder=tmp_path)


def test_jobs_and_plans_agree_with_their_schemas(cli, root, tmp_path):
    job, plan = (
        jsonschema.Draft202012Validator(json.loads(cli("schema", n).stdout))
        for n in ("job", "plan")
    )
    for schema in (job, plan):
        schema.check_schema(schema.schema)
    stored = sorted((root / "tests/stored").glob("*.g2job"))
    for seed, make in enumerate(
        (samples.bars, lambda n: samples.roll(n, True), lambda n: samples.knapsack(n, True))
    ):
        g2cffi.write(g2cffi.solve(make(seed)), path := tmp_path / f"{seed}.g2job")
        stored.append(path)
    for path in stored:
        job.validate(json.loads(path.read_text()))
        g2cffi.write(g2cffi.open_job(path), tmp_path / "plan.json")
        plan.validate(json.loads((tmp_path / "plan.json").read_text()))
    assert job.is_valid(JOB) and not job.is_valid(JOB | {"kerf": 3})
