"""The reader's questions, with a button for each answer."""

from collections.abc import Iterator

from ...findings import ACCEPT, Choice, Finding, Option
from ..fields import Fields

_ALPHABETS = {
    "cp1252": "Western", "cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek",
    "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "gb18030": "Chinese",
    "cp932": "Japanese", "cp949": "Korean",
}  # fmt: skip
_MARKS = {"point": "A point: 1.200 is 1.2", "comma": "A comma: 1.200 is 1200"}
_LABELS = {
    ACCEPT: "That is right",
    "bar": "They are cut from bars",
    "cell": "{}",
    "columns": "{}",
    "cut-from": "Cut from {}",
    "decimal": "{}",
    "encoding": "{}",
    "headings": "Line {} has the headings",
    "instance": "Read number {}",
    "material": "Cut those of {}",
    "separator": "Separated by {}",
    "skip-line": "Leave line {} out",
    "table": "Table {}",
    "take-line": "Take line {} for a part",
    "unit": "In {}",
    "worksheet": "Read {}",
}
_COLUMN_LABELS = {
    "-": '"{}" is not used',
    "all edges": 'A mark under "{}" means all four edges',
    "material above": 'An empty cell under "{}" repeats the one above',
    "enabled": '"{}" says which rows to cut',
    "can rotate": '"{}" says which parts may turn',
}


def is_answer(option: Option) -> bool:
    is_number = option.value.isdecimal() and len(option.value) < 10
    return option.name in _LABELS and (option.name != "instance" or is_number)


def _column(setting: str) -> str:
    heading, _, role = setting.rpartition("=")
    if not heading:
        return role
    return _COLUMN_LABELS.get(role, f'"{{}}" is the {role}').format(heading)


def _words(option: Option) -> str:
    name, value = option
    words = {
        "cell": value.partition("=")[2],
        "columns": ", ".join(map(_column, value.split(","))),
        "cut-from": value.rpartition("=")[2],
        "decimal": _MARKS.get(value, value),
        "encoding": _ALPHABETS.get(value, value),
        "table": value.replace("x", ", times "),
    }
    return words.get(name, value)


def _label(choice: Choice) -> str:
    """Options of one name share their sentence."""
    words: dict[str, list[str]] = {}
    for option in choice:
        words.setdefault(option.name, []).append(_words(option))
    return "; ".join(_LABELS[name].format(" and ".join(own)) for name, own in words.items())


def _is_open(option: Option) -> bool:
    return not option.value or (option.name == "cell" and option.value.endswith("="))


def _complete(choices: tuple[Choice, ...]) -> Iterator[Choice]:
    """An open choice of columns or of a cell is left to the page's grid of the file."""
    for choice in choices:
        if choice == (Option("encoding"),):
            yield from ((Option("encoding", name),) for name in _ALPHABETS)
        elif all(is_answer(one) and (one.name == "bar" or not _is_open(one)) for one in choice):
            yield choice


def as_answers(choice: Choice) -> list[Fields]:
    return [option._asdict() for option in choice]


def asked(finding: Finding) -> Fields:
    """Of a guess's choices, only those that correct it."""
    choices = finding.choices[1:] if finding.is_guess else finding.choices
    return {
        "text": str(finding._replace(choices=())),
        "line": finding.place.line,
        "column": finding.place.column,
        "choices": [
            {"label": _label(one), "answers": as_answers(one)} for one in _complete(choices)
        ],
    }
