"""Tells the kinds of workbook apart, and turns their libraries' failures into refusals."""

import io
import warnings
import zipfile
from importlib import import_module

from ....errors import InputError, needs_extra
from ....quoting import printable
from ...source import Source
from .worksheets import Worksheet

LARGEST_UNPACKED = 100 * 2**20


def _kind_of_archive(data: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(f"it unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB")
        return "ods" if "content.xml" in archive.namelist() else "xlsx"


def worksheets(source: Source) -> list[Worksheet]:
    kind = "xlsx" if source.data.startswith(b"PK") else "xls"
    try:
        kind = _kind_of_archive(source.data) if kind == "xlsx" else kind
        with needs_extra("lists", f"reading {kind}"):
            module = import_module(f".{kind}", __package__)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return list(module.worksheets(source.data))
    except InputError as error:
        raise source.error(None, str(error)) from None
    except Exception as error:  # a damaged file can fail in any layer of the library
        cause = (
            f"not a readable {kind} file: {printable(str(error))[:200]}; save it as .xlsx or CSV"
        )
        raise source.error(None, cause) from None
