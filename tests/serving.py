"""A server in a process of its own, and requests to it."""

import json
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener


@contextmanager
def serving(folder, *words, env=None):
    command = [sys.executable, "-m", "g2cffi", "serve", "--port", "0", "--no-browser", *words]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, text=True, env=env
    ) as server:
        try:
            yield re.search(r"http://[^/]+/", server.stdout.readline())[0]
        finally:
            server.kill()


class Reply(NamedTuple):
    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def ask(address, body=None, method=None, **headers):
    data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
    headers = {"Content-Type": "application/json", **headers} if data is not None else headers
    try:
        response = build_opener(ProxyHandler({})).open(
            Request(address, data, headers, method=method)
        )
    except HTTPError as error:
        response = error
    with response:
        return Reply(response.status, response.headers, response.read())


def until(address, holds, **headers):
    """Asks for a search until something holds of it."""
    while not holds(found := ask(address, **headers).json):
        time.sleep(0.05)
    return found


def has_ended(search):
    return search["state"] in ("done", "failed")


def released_reply(address, path, body):
    """Without what differs from run to run. A search gives its first and last lines, and files."""
    reply = ask(address + path, body)
    lines = [json.loads(line) for line in reply.body.splitlines()]
    found = {"status": reply.status, "type": reply.headers["Content-Type"], "last": lines[-1]}
    if name := lines[0].pop("search", None):
        found |= {
            "first": lines[0],
            "again": ask(f"{address}api/searches/{name}").json == lines[-1],
        }
        for file in ("parts.csv", "stock.csv", "plan.csv", "offcuts.csv", "other.txt"):
            got = ask(f"{address}api/searches/{name}/{file}")
            found[file] = [got.status, got.headers["Content-Disposition"], got.body.decode()]
    return found
