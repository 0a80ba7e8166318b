"""Compiles the library to WebAssembly, for the static page and for the npm package."""

import re
import subprocess
import sys
import venv
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[1]
WORK, BROWSER = ROOT / "build-site", ROOT / "browser"
VERSION: str = re.findall(r"version: '(.*)'", (ROOT / "meson.build").read_text())[0]

_COMPILER = "ziglang==0.17.1"
_COMPILING = """--target=wasm32-wasi -mexec-model=reactor -std=c11 -O3 -DNDEBUG -s -msimd128
    -ffp-contract=off -mexception-handling -mllvm -wasm-enable-sjlj -D_GNU_SOURCE -DG2P_BUILDING
    -Icsrc -Icsrc/include -fvisibility=hidden -rdynamic -Wl,--export=malloc -Wl,--export=free
    -Wl,-z,stack-size=8388608 -Wall -Wextra -Wno-missing-field-initializers -Werror"""


def run(*words: object) -> None:
    if subprocess.run(list(map(str, words)), cwd=ROOT, stdout=subprocess.DEVNULL).returncode:
        sys.exit(f"{sys.argv[0]}: this failed: {' '.join(map(str, words[:5]))}")


def python() -> Path:
    path = WORK / "venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not path.exists():
        venv.create(WORK / "venv", with_pip=True)
    return path


def build_library(target: Path) -> None:
    sources = [*sorted((ROOT / "csrc").glob("*/**/*.c")), BROWSER / "glue.c"]
    run(python(), "-m", "pip", "install", "--quiet", _COMPILER)
    flags = [*_COMPILING.split(), f'-DG2P_VERSION="{VERSION}"']
    run(python(), "-m", "ziglang", "cc", *flags, *sources, "-o", target)


def open_package() -> None:
    """Lets its modules be imported. Its own __init__ is passed over, as it needs the library."""
    package = sys.modules["g2cffi"] = ModuleType("g2cffi")
    package.__path__ = [str(ROOT / "g2cffi")]
