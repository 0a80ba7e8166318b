"""Writes the C source of the cffi module `_g2cffi` from the public header: HEADER OUTPUT."""

import re
import sys
from pathlib import Path

from cffi import FFI


def declarations(header: str) -> str:
    """The header as cffi can parse it. The compiler fills in the constants."""
    constants = re.findall(r"^#define (G2P_\w+) -?\d", header, flags=re.M)
    header = re.sub(r"#ifdef __cplusplus.*?#endif", "", header, flags=re.S)
    header = re.sub(r"^#.*", "", header, flags=re.M).replace("G2P_API ", "")
    return header + "".join(f"#define {name} ...\n" for name in constants)


def main(header: str, output: str) -> None:
    ffi = FFI()
    ffi.cdef(declarations(Path(header).read_text(encoding="utf-8")))
    ffi.cdef('extern "Python" void on_progress(void *, int64_t, int64_t, double);')
    ffi.cdef('extern "Python" void on_material(void *, int64_t, int64_t);')
    ffi.cdef('extern "Python" void on_plan(void *, const g2p_solution *);')
    ffi.set_source("_g2cffi", '#include "g2pack.h"')
    ffi.emit_c_code(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
