"""Imports point one way, and the limits in Python are those of the library."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from g2cffi import limits
from g2cffi.engine import native

MAY_USE = {
    "engine": set(),
    "verify": set(),
    "writers": set(),
    "readers": {"verify"},
    "shop": {"readers", "verify"},
    "life": {"engine", "verify", "writers", "readers", "shop"},
    "batch": {"engine", "verify", "writers"},
    "cli": {"engine", "verify", "writers", "readers", "shop", "life", "batch", "web"},
    "web": {"engine", "writers", "readers", "shop", "life", "batch"},
}


def imports(root):
    """Each module's imports from the package, those inside functions too."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (root / "g2cffi").rglob("*.py")
    }
    graph = {}
    for module, path in paths.items():
        package = module if path.stem == "__init__" else module.rpartition(".")[0]
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = resolve_name("." * node.level + (node.module or ""), package)
                named = (f"{base}.{alias.name}" for alias in node.names)
                graph[module] |= {name if name in paths else base for name in named}
    return graph


def test_no_import_goes_in_a_circle(root):
    graph = imports(root)
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_each_folder_uses_only_those_beneath_it(root):
    for module, used in imports(root).items():
        folder = [*module.split("."), ""][1]
        if folder not in ("", "__main__", "thesis"):
            folders = {f"{name}.".split(".")[1] for name in used} & set(MAY_USE)
            assert folders <= MAY_USE.get(folder, set()) | {folder}, module


def test_the_limits_are_the_headers():
    stated = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    assert stated and stated == {name: getattr(native.lib, f"G2P_{name}") for name in stated}


def test_the_pages_calls_know_no_carrier(root):
    allowed = ("calls", "fields", "limits", "numbers", "rule_fields")
    for module, used in imports(root).items():
        if module.startswith("g2cffi.web.calls"):
            assert {n.split(".")[2] for n in used if n.startswith("g2cffi.web.")} <= {*allowed}
