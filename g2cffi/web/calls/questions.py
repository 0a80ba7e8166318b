"""The reader's questions, with a button for each answer."""

from collections.abc import Iterator

from ...findings import Choice, Finding, Option
from ...model.reading import Reading
from ..fields import Fields

_ALPHABETS = {
    "cp1252": "Western", "cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek",
    "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "gb18030": "Chinese",
    "cp932": "Japanese", "cp949": "Korean",
}  # fmt: skip
_MARKS = {"point": "A point: 1.200 is 1.2", "comma": "A comma: 1.200 is 1200"}
_LABELS = {
    "bar": "They are cut from bars",
    "columns": "{}",
    "cut-from": "Cut from {}",
    "decimal": "{}",
    "encoding": "{}",
    "instance": "Read number {}",
    "material": "Cut those of {}",
    "skip-line": "Leave line {} out",
    "table": "Table {}",
    "unit": "In {}",
}
# What the reader calls a role, where --columns has another word for it.
_ROLE_WORDS = {"rotation": "can rotate", "profit": "value", "banding": "edge"}


def is_answer(option: Option) -> bool:
    is_number = option.value.isdecimal() and len(option.value) < 10
    return option.name in _LABELS and (option.name != "instance" or is_number)


def _column(setting: str) -> str:
    heading, _, role = setting.rpartition("=")
    if not heading:
        return role
    return f'"{heading}" is not used' if role == "-" else f'"{heading}" is the {role}'


def _label(option: Option) -> str:
    name, value = option
    words = {
        "columns": ", ".join(map(_column, value.split(","))),
        "cut-from": value.rpartition("=")[2],
        "decimal": _MARKS.get(value, value),
        "encoding": _ALPHABETS.get(value, value),
        "table": value.replace("x", ", times "),
    }
    return _LABELS[name].format(words.get(name, value))


def _complete(choices: tuple[Choice, ...]) -> Iterator[Choice]:
    """An open choice of columns is left to the page's table of them."""
    for choice in choices:
        if choice == (Option("encoding"),):
            yield from ((Option("encoding", name),) for name in _ALPHABETS)
        elif all(is_answer(option) and (option.value or option.name == "bar") for option in choice):
            yield choice


def asked(finding: Finding) -> Fields:
    return {
        "text": str(finding._replace(choices=())),
        "choices": [
            {"label": "; ".join(map(_label, choice)), "answers": [one._asdict() for one in choice]}
            for choice in _complete(finding.choices)
        ],
    }


def columns_of(cells: tuple[tuple[str, ...], ...], reading: Reading | None) -> list[Fields]:
    """Those of the largest table, each with its first cells and what it was taken for."""
    headings, *first_rows = cells or [()]
    read = reading.columns if reading else ()
    roles = {(column.number - 1, column.heading[:80]): column.role or "" for column in read}
    found = []
    for index in range(max(map(len, cells), default=0)):
        heading, *sample = (row[index] if row[index:] else "" for row in (headings, *first_rows))
        role = roles.get((index, heading), "")
        found.append({"heading": heading, "sample": sample, "role": _ROLE_WORDS.get(role, role)})
    return found
