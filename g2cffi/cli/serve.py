"""g2cffi serve [FILE]: opens the page."""

import os
import threading
import webbrowser

from ..errors import needs_extra
from ..quoting import printable
from ..readers.source import ReadOptions, load
from ..web import limits
from ..writers.files import check_writable
from . import console, options


def make_parser() -> options.Parser:
    parser = options.Parser("serve", "Opens a page for planning cuts, on this computer only.")
    parser.add_argument("file", nargs="?", help="a cut list or a job to start with")
    parser.add_argument("--shop", metavar="FILE",
                        help="the shop's books (default: those in the browser)")  # fmt: skip
    parser.add_argument("--port", type=options.at_least(0), metavar="N",
                        help="0 for any that is free (default: 8765, if it is)")  # fmt: skip
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    return parser


def _check_shop(path: str) -> None:
    from ..shop import Shop

    if os.path.exists(path) and os.path.getsize(path):
        Shop(path).kinds()
    else:
        check_writable(path)
        console.tell(f"{printable(path)} is made when the rack gets its first stock")


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    with needs_extra("web", "the page"):
        from ..web.app import make_app
        from ..web.carrier import Carrier
        from ..web.legacy.searches import Searches
        from ..web.server import HOST, open_server
    first = None
    if arguments.file is not None:
        source = load(arguments.file, ReadOptions(), limits.UPLOAD_MB << 20)
        first = os.path.basename(source.name), source.data
    if arguments.shop is not None:
        _check_shop(arguments.shop)
    searches, carrier = Searches(), Carrier(arguments.shop)
    server = open_server(make_app(searches, first, carrier), arguments.port)
    address = f"http://{HOST}:{server.port}/"
    print(f"The page is at {address} until you press Ctrl-C here", flush=True)
    if not arguments.no_browser:  # a browser in the terminal would not return
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.serve_forever()  # it returns on Ctrl-C
    searches.stop_all()
    carrier.stop_all()
    return console.SUCCESS
