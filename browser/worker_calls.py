"""The worker's side of a call, in Python."""

import json
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from typing import Any

from g2cffi import InputError
from g2cffi.web import calls

# tools/site leaves these out, as lxml has no build for a browser.
_NOT_IN_A_BROWSER = tuple(f"g2cffi.readers.lists.formats.{name}" for name in ("ods", "web_page"))

warnings.filterwarnings("ignore", "Pillow could not be imported")  # no picture is drawn


class _Wanted(BaseException):
    """No handler on the way may take it for a failed import."""


class _Bundles:
    """The last place where Python looks for a module. It asks for the bundle that has it."""

    def __init__(self, bundle_of: dict[str, str]) -> None:
        self.bundle_of = bundle_of

    def find_spec(self, name: str, *_: Any) -> None:
        if name in self.bundle_of:
            raise _Wanted(self.bundle_of[name])
        if name in _NOT_IN_A_BROWSER:
            raise InputError("this page reads no .ods or HTML files: save the list as .xlsx or CSV")


class _Stop(threading.Event):
    def __init__(self, is_stopped: Callable[[], bool]) -> None:
        super().__init__()
        self.is_stopped = is_stopped

    def is_set(self) -> bool:
        return self.is_stopped()


def start(bundle_of: str) -> None:
    sys.meta_path.append(_Bundles(json.loads(bundle_of)))


def answer(
    name: str, request: str, report: Callable[[str], object], is_stopped: Callable[[], bool]
) -> str:
    """With `wanted`, that bundle must be unpacked and the call made again. A call changes nothing
    outside its answer, so that is safe."""
    for finder in sys.path_importer_cache.values():
        getattr(finder, "invalidate_caches", lambda: None)()
    try:
        host = calls.Host(None, report, _Stop(is_stopped))
        return json.dumps(calls.answer(name, json.loads(request), host))
    except _Wanted as wanted:
        return json.dumps({"wanted": str(wanted)})
    except Exception as error:
        traceback.print_exc()
        return json.dumps({"error": f"a fault in g2cffi: {error!r}", "isFatal": True})
