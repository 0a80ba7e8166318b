"""g2cffi serve [FILE]: opens the page, and serves the HTTP API."""

import argparse
import os
import threading
import webbrowser
from typing import TYPE_CHECKING

from ..errors import InputError, needs_extra
from ..quoting import printable
from ..readers.source import ReadOptions, load
from ..system import usable_cores
from ..web import limits
from ..web.v1.limits import SEARCH_MB
from ..writers.files import check_writable
from . import console, options

if TYPE_CHECKING:
    from ..web.v1.plans import Plans

TOKEN = "G2CFFI_TOKEN"


def make_parser() -> options.Parser:
    parser = options.Parser(
        "serve",
        "Opens a page for planning cuts on this computer, and serves an HTTP API under /v1.",
    )
    parser.add_argument("file", nargs="?", help="a cut list or a job to start with")
    parser.add_argument("--shop", metavar="FILE",
                        help="the shop's books (default: those in the browser)")  # fmt: skip
    parser.add_argument("--port", type=options.at_least(0), metavar="N",
                        help="0 for any that is free (default: 8765, if it is)")  # fmt: skip
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    add = parser.add_argument_group("the API").add_argument
    add("--host", metavar="ADDRESS", help="listen here in place of 127.0.0.1, without the page; "
        f"clients must send the bearer token that {TOKEN} holds")  # fmt: skip
    add("--jobs", type=options.at_least(1), metavar="N",
        help="searches at a time (default: one for each core)")  # fmt: skip
    add("--memory-limit", type=options.at_least(1), default=SEARCH_MB, metavar="MB",
        help=f"for each search (default: {SEARCH_MB})")  # fmt: skip
    add("--scheduler", metavar="ADDRESS", help="run the searches on this Dask cluster")
    return parser


def _check_shop(path: str) -> None:
    from ..shop import Shop

    if os.path.exists(path) and os.path.getsize(path):
        Shop(path).kinds()
    else:
        check_writable(path)
        console.tell(f"{printable(path)} is made when the rack gets its first stock")


def _check_other_host(arguments: argparse.Namespace, token: str) -> None:
    if not token:
        raise InputError(f"--host needs a token for its clients, in the environment's {TOKEN}")
    if arguments.file is not None or arguments.shop is not None:
        raise InputError("--host serves only the API, which takes no file and no --shop")


def _plans(arguments: argparse.Namespace) -> "Plans":
    from ..web.v1.plans import Plans
    from ..web.v1.workers import ClusterWorker, LocalWorker

    if arguments.scheduler is None:
        jobs = arguments.jobs or usable_cores()
        threads = max(usable_cores() // jobs, 1)
        return Plans([LocalWorker() for _ in range(jobs)], arguments.memory_limit, threads)
    from ..batch.cluster import DaskWorkers

    cluster = DaskWorkers(arguments.scheduler, arguments.jobs, console.tell)
    return Plans([ClusterWorker(cluster.client)] * cluster.capacity(), arguments.memory_limit, 1)


def _first_file(path: str | None) -> tuple[str, bytes] | None:
    if path is None:
        return None
    source = load(path, ReadOptions(), limits.UPLOAD_MB << 20)
    return os.path.basename(source.name), source.data


def run(words: list[str]) -> int:
    arguments, token = make_parser().parse_words(words), os.environ.get(TOKEN, "").strip()
    with needs_extra("web", "the page"):
        from ..web.app import add_page, make_app
        from ..web.carrier import Carrier
        from ..web.server import HOST, USUAL_PORT, listening, serve
    host = HOST if arguments.host is None else arguments.host
    if host != HOST:
        _check_other_host(arguments, token)
    first = _first_file(arguments.file)
    if arguments.shop is not None:
        _check_shop(arguments.shop)
    app, carrier = make_app(_plans(arguments), token, host == HOST), Carrier(arguments.shop)
    place = listening(host, arguments.port)
    port = place.getsockname()[1]
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
    if host != HOST:
        print(f"The API is at {address}v1/ until you press Ctrl-C here", flush=True)
    else:
        if is_displaced := arguments.port is None and port != USUAL_PORT:
            console.tell(
                f"port {USUAL_PORT} is in use, and the browser keeps your jobs for that one"
            )
        add_page(app, carrier, first, is_displaced)
        print(f"The page is at {address} until you press Ctrl-C here", flush=True)
        if not arguments.no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    serve(app, place)
    carrier.stop_all()
    return console.SUCCESS
