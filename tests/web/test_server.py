"""What the server refuses, and that the routes of the first released page still answer."""

import base64
import json
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from dataclasses import replace
from urllib.parse import urlsplit

import psutil
import pytest
import samples
from serving import ask, released_reply

import g2cffi
from g2cffi.web import limits
from g2cffi.web.api.routes import FILES
from g2cffi.web.api.tables import request_of
from g2cffi.web.api.uploads import understood
from g2cffi.web.app import add_page, make_app
from g2cffi.web.carrier import Carrier
from g2cffi.web.v1.plans import Plans

JOB = {"parts": [{"length": "5", "width": "4"}], "stock": [{"length": "9", "width": "9"}]}


@pytest.fixture
def carrier():
    yield (carrier := Carrier(None))
    carrier.stop_all()


@pytest.fixture
def client(carrier):
    add_page(app := make_app(Plans([], 1, 1)), carrier)
    return app.test_client()


def reports(response):
    return [json.loads(line) for line in response.text.splitlines()]


def test_it_listens_on_loopback_only(address):
    port = urlsplit(address).port
    listening = (c for child in psutil.Process().children() for c in child.net_connections())
    assert {c.laddr.ip for c in listening if c.laddr.port == port} == {"127.0.0.1"}


def test_a_port_in_use_is_bad_input(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--no-browser", "--port", taken.getsockname()[1], status=2)
    assert "cannot listen on port" in done.stderr


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "localhost.example.test"},
        {"Host": "localhost:81"},
        {"Origin": "http://example.test"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(client, headers):
    overrides = {"environ_overrides": {"SERVER_PORT": "80"}}
    assert client.get("/api/start", **overrides).status_code == 200
    for path in ("/api/start", "/v1/openapi.json"):
        assert client.get(path, headers=headers, **overrides).status_code == 403
    assert client.post("/api/searches", json=JOB, headers=headers, **overrides).status_code == 403
    for path in ("/internal/call/rack", "/internal/stop/any"):
        assert client.post(path, json={}, **overrides).status_code == 200
        assert client.post(path, json={}, headers=headers, **overrides).status_code == 403


def test_no_request_names_a_path(client, file):
    secret = file("Length,Width\n123,456")
    request = {"name": str(secret), "data": "", "answers": {"stock_file": str(secret)}}
    assert "the file is empty" in client.post("/api/read", json=request).json["error"]
    name = reports(client.post("/api/searches", json=JOB))[0]["search"]
    for path in (
        "/static/../app.py",
        f"/api/searches/{name}/..%2Fapp.py",
        f"/api/searches/{name}/a.csv",
    ):
        assert client.get(path).status_code == 404


def test_an_upload_has_a_limit(client):
    response = client.post("/api/read", json={"data": "A" * (limits.UPLOAD_MB << 21)})
    assert response.status_code == 413 and f"{limits.UPLOAD_MB} MB" in response.json["error"]


def test_searches_at_once_have_a_limit(client):
    items = samples.hard("bpp").items
    parts = [{"length": str(i.width), "width": str(i.height), "quantity": "4"} for i in items]
    job = {
        "parts": parts,
        "stock": [{"length": "3001", "width": "2999"}],
        "rules": {"seconds": "999"},
    }
    running = [client.post("/api/searches", json=job) for _ in range(limits.SEARCHES)]
    refused = client.post("/api/searches", json=job)
    assert refused.status_code == 429 and "running already" in refused.json["error"]
    assert all(response.status_code == 200 for response in running)


@pytest.mark.parametrize(
    "body",
    [[], {"parts": 3}, {"parts": [4]}, {"rules": []}, {"data": 5}, {"data": "é"},
     {"data": "", "answers": 1},
     JOB | {"rules": {"stages": "x"}}, JOB | {"rules": {"kerf": {}}},
     JOB | {"rules": {"seconds": "1e9"}},
     JOB | {"parts": [{"length": "1", "width": "1", "quantity": "1000000000"}]},
     JOB | {"stock": [{"length": "0", "width": "5"}, {"length": "9", "width": "9"}]}],
)  # fmt: skip
@pytest.mark.parametrize("path", ["/api/read", "/api/searches"])
def test_any_other_request_gets_a_reason(client, path, body):
    assert client.post(path, json=body).json["error"]


@pytest.mark.filterwarnings("ignore::g2cffi.Notice")
@pytest.mark.parametrize("name", ["bookcase.csv", "chest.csv", "kitchen.csv"])
def test_the_tables_hold_all_that_the_file_says(instances, name):
    data = base64.b64encode((instances / name).read_bytes()).decode()
    found = understood({"name": name, "data": data})
    job = request_of(JOB | {"parts": found["parts"], "rules": {"unit": found["unit"]}})
    assert job.problem.items == tuple(i for i in g2cffi.read(instances / name).items if i.count)


@pytest.mark.parametrize("name", ["Total", "# note", "Edge banding", "Stock", "=1+1", 'a,"b', "x2"])
def test_a_typed_row_is_a_part_whatever_its_name(name):
    parts = [{"name": name, "length": "900", "width": "20", "material": "Hinge"}] * 2
    job = request_of(JOB | {"parts": parts})
    item = g2cffi.Item(900, 20, name=name, material="Hinge")
    assert job.problem.items == (item, replace(item))
    assert b'"=' not in job.parts.content(for_spreadsheets=True)


def test_a_released_search_can_be_followed_and_fetched(client):
    first, *_, last = reports(client.post("/api/searches", json=JOB))
    assert first["measure"] == "sheets" and last["plan"]["status"] == "optimal"
    assert client.get(f"/api/searches/{first['search']}").json == last
    assert client.post(f"/api/searches/{first['search']}/stop").json == {}
    for name in FILES:
        assert client.get(f"/api/searches/{first['search']}/{name}").data


def test_a_page_that_goes_away_ends_its_search(client, carrier):
    items = samples.hard("bpp").items
    parts = [{"length": str(i.width), "width": str(i.height), "quantity": "4"} for i in items]
    stock, rules = [{"length": "3001", "width": "2999"}], {"seconds": "999"}
    request = {"draft": {"parts": parts, "stock": stock, "rules": rules}}
    running = [client.post("/internal/call/plan", json=request) for _ in range(limits.SEARCHES)]
    assert client.post("/internal/call/plan", json=request).status_code == 429
    for response in running:
        response.close()
    for call in carrier.running.values():
        call.thread.join()
        assert "the search was interrupted" in call.result["view"]["verdict"]


def test_recorded_requests_get_the_replies_of_the_release(address, root):
    recorded = json.loads((root / "tests/stored/api-replies.json").read_text())
    for path, body, reply in recorded:
        assert released_reply(address, path, body) == reply, (path, body)


@pytest.mark.slow
def test_a_page_at_another_port_says_where_the_jobs_are(tmp_path):
    with ExitStack() as stack:
        with suppress(OSError):  # then it is in use already
            stack.enter_context(socket.create_server(("127.0.0.1", 8765)))
        words = [sys.executable, "-m", "g2cffi", "serve", "--no-browser"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        server = stack.enter_context(subprocess.Popen(words, cwd=tmp_path, text=True, **pipes))
        stack.callback(server.kill)
        assert "port 8765 is in use" in server.stderr.readline()
        assert b"shows them only at that address" in ask(server.stdout.readline().split()[4]).body
