"""What each kind of finding says, and how the command line gives each answer."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .quoting import printable, quoted

_MOST_LISTED = 8
# These facts are in our own words.
_UNQUOTED = ("cause", "size", "value", "why", "role", "unit", "form", "encoding")
_PLACEHOLDERS = {"bar": "LENGTH", "sheet": "WxH", "unit": "U", "table": "N", "instance": "N"}
_PLACEHOLDERS["columns"] = "HEADING=ROLE"

# Why a row is left out.
REASONS = {
    "solid": "solid wood",
    "linear": "cut from lengths",
    "banding": "edge banding",
    "veneer": "veneer",
    "hardware": "hardware",
    "stock": "stock",
    "thick": "too thick for a board",
    "total": "a total",
    "comment": "a comment",
    "struck out": "struck out",
    "no size": "no size",
    "one length": "only one length",
    "no rectangle": "no size of a rectangle",
    "none wanted": "its quantity is 0",
    "disabled": "disabled",
    "skipped": "skipped as asked",
    "odd": "not understood",
    "under total": "a note under the total",
    "other material": "not of a material that is asked for",
    "stock table": "in a table of stock",
    "placements": "in a table of placements",
    "summary": "in a summary",
    "repeat": "in a table that repeats the parts above it",
    "unsized": "in a table without two sizes",
    "unchosen": "in a table that is not asked for",
    "aside": "outside the list of parts",
}

_CAUSES = {
    "plain": "{cause}",
    # The file as a whole.
    "no list": "neither an instance file, which starts with numbers, nor a list of parts with "
    "their sizes",
    "no rows": "no rows follow the headings",
    "no part": "no row is a part to cut from the stock: this one is left out, {why}",
    "only lengths": "its rows have only a length, as parts that are cut from bars have",
    "not in encoding": "not valid {encoding} text",
    "encoding guessed": "not UTF-8, so read as {encoding}, which may make names look wrong",
    "other worksheets": "of its {count} worksheets with a list, only {name} is read, and not "
    "{others}",
    "no such worksheet": "it has no worksheet {name}, only {names}",
    "blocks": "its {count} blocks of columns are read as one list; the lines of the second count "
    "on from {line}",
    "prose": "its parts are read from lines of text, and not from a table",
    "hidden rows": "hidden rows are read as the others are: {lines}",
    "answers kept": "read with the answers that were kept for these headings: {cause}",
    "stages implied": "defects, stacks and a plant's limits need a limit on the stages of cuts, so "
    "it is 3",
    # Rows and cells.
    "empty cell": "the cell is empty",
    "other sizes": "the cell is empty, but other sizes are not",
    "not a number": "{text} is not a number",
    "not a size": "{text} is not one size, such as 720 x 560",
    "not a line": "{text} does not tell one size and one quantity",
    "not a count": "{text} does not say how many in all",
    "not a unit": "{text} is not a unit of length",
    "not a flag": "{text} is not a yes or a no",
    "not a way": "{text} is not a yes, a no, or a direction of grain",
    "not a group": "{text} does not say which parts match: give each group a name",
    "not edges": "{text} does not tell which sides are banded",
    "edges dropped": "{text} does not tell which sides are banded, so such rows are shown "
    "without banding",
    "uncalculated": "{text} is not a number or a name: the formula was never calculated; open "
    "the file in a spreadsheet and save it",
    "too many cells": "more cells than headings: a decimal comma or a name may need quotes",
    "too few cells": "fewer cells than headings, and the spaces do not tell which is missing",
    "not parted": "this row's cells are not parted as its headings are",
    "constraint": "this constraint is not supported",
    "defects of parts": "defects belong in the list of stock",
    "a plan": "this is a plan of PackingSolver's, and not a list of parts",
    "remark": "{text} is read as its number alone",
    "rounded": "{text} has more digits than a saw can use, so it is rounded",
    "left out": "left out, {why}: {texts}",
    "odd row": "{cause}, so the row is left out",
    "sized line": "left out despite its size, {why}: {texts}",
    "sum row": "this row is taken for a part, but equals the sum of those above: {text}",
    "stock row": "taken for parts, but may be stock: {texts}",
    "count in words": "{text} may say how many, but the quantity is {count}",
    "unknown titles": "the titles {texts} are not taken for materials, so their parts share stock",
    "thicknesses in text": "this line names several thicknesses, but the parts share one stock: "
    "{text}",
    # Numbers and units.
    "which mark": "{text} is ambiguous, as the mark may part decimals or thousands",
    "mark guessed": "nothing states the decimal mark, and {text} is read as {value}",
    "which unit": "{text} has no unit, while others have",
    "unit shared": "{text} has no unit, so it is taken to be in {unit} as the others are",
    "unit guessed": "it names no unit, so by its fractions it is taken to be in inches",
    "small parts": "it names no unit, and its longest side, {value}, is small {why}",
    "mixed units": "it mixes units; results and bare options are in {unit}",
    # Columns.
    "which sizes": "the headings do not tell which of {headings} are the sizes to saw",
    "which count": "{headings} could each be the quantity",
    "may be": "the column {heading} could be the {role}",
    "which number": "the {number} in {text} could be a quantity or a thickness",
    "counts in brackets": "no heading says quantity, but {heading} has numbers in brackets",
    "no such column": "no column has the heading {heading}",
    "guessed": "by what it holds, it is taken for the {role}",
    "sizes guessed": "no heading names the sizes, so they are taken from the columns {headings}",
    "heading in part": "it is taken for the {role}, but its heading says more than that",
    "may mean otherwise": "it is taken for the {role}, but its heading may mean something else",
    "count for each": "it is taken for the quantity in all, but may be that for each of several",
    "other count": "it is not used, but could be the quantity, which is taken from {heading}",
    "unused sizes": "it is not used, but could be a size to saw",
    "unused range": "it is not used, so each part is cut exactly as often as its quantity says",
    "unused groups": "it is not used, so parts with {texts} share their stock",
    "material gaps": "it is empty on line {line}, so that part has no material",
    "differs from mapping": "the file has {cause}, where the mapping has {value}",
    "not in mapping": "the mapping has no table with these columns: {headings}",
    "counts in names": "the names have counts such as x2, which are taken for the quantities",
    "no counts": "there is no column of quantities, so each row is one part",
    "not used": "columns not used: {headings}",
    "not honoured": "the column {heading} is not honoured: the plan has square cuts, in any order",
    "boxes": "its sizes are those of boxes, so a part's thinnest side is its thickness",
    "third size": "beside two other sizes, {heading} is the thickness",
    "three sizes": "three sizes and another thickness",
    # Tables.
    "more parts": "these rows could be more parts, but no headings of sizes are known for them",
    "parts or stock": "table {number} could hold more parts, or stock, or a summary",
    "repeats": "table {number} seems to repeat parts from above",
    "tables": "the parts of {count} tables are added up",
    "copies": "table {number} is under the title {title}, which may multiply its counts",
    # Stock.
    "part or stock": "by its type this row could be a part or stock",
    "which stock": "parts of {material}, such as {text}, could be cut from bars or from sheets",
    "no such material": "no row is of the material {material}; it names {known}",
    "own material": "a row that names a material in its own text is kept apart",
    "own section": "the cross-sections are taken from the rows' own text, as {section} is here",
    "bars by shape": "by their shape, parts of {material} are cut from bars",
    "sheets by shape": "parts of {material} are narrow, but are cut from sheets",
    "profile on sheet": "{text} sounds like a bar, but is cut from sheets",
    "numbered bars": "materials that differ only in a running number, as {text} does, are one",
    "stock of bars": "it has lengths and no widths, so its stock is bars",
    "one flawed sheet": "this row has defects and no quantity, so it is taken as 1 sheet",
    "no stock listed": "it lists no stock",
    "no price": "the stock of {size} has no price, while other stock has, so it costs its {cause}, "
    "{value}, and may be passed over",
    "no stock row": "no row has the size of a sheet",
    # The audit.
    "line lost": "this line is neither a part nor left out: {text}",
    "line twice": "this line is taken for two things at once: {text}",
    "sizes in heading": "this line holds sizes, but is taken for a heading or a title: {text}",
    "column lost": "this column is not accounted for",
    "value differs": "the part's {role} was read as {value}, which is not in {text}",
    "role differs": "it is taken for the {role}, which its heading and its cells contradict",
    "stock differs": "{text} here and {other} on line {line} would be cut from the same stock",
    "board on bar": "{text} looks like a panel, but would be cut from a bar",
    "block on sheet": "{text} is too thick to be cut from a sheet",
    "material each": "it gives each row a material of its own, so it may hold names",
    "stock unused": "no part is cut from {form}, though some are given: {why}",
    "stock serves none": "no part is of the stock {material}, so that is not used",
    "stock outsize": "the stock is {value} {unit} long, so it may be meant in another unit",
}


def _fact(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value if name in _UNQUOTED else quoted(value)
    if not isinstance(value, Sequence):
        return str(value)
    most = 3 if name == "texts" else _MOST_LISTED
    listed = ", ".join(_fact(name, one) for one in value[:most]) or "none"
    return f"{listed} and {len(value) - most} more" if len(value) > most else listed


def cause(kind: str, facts: Mapping[str, Any]) -> str:
    if "stored" in facts:  # a job's file keeps a guess in words
        return str(facts["stored"])
    return _CAUSES[kind].format_map({name: _fact(name, value) for name, value in facts.items()})


def _shell_word(text: str) -> str:
    """Double quotes where they are safe, as the shells of Windows know no others."""
    if re.fullmatch(r"\w[\w.,/=-]*", text, re.A):
        return text
    import shlex

    return shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"'


def flags(options: Iterable[tuple[str, str]]) -> str:
    """Ready to paste."""
    words = (
        f"--{name} {_shell_word(value) if value else _PLACEHOLDERS.get(name, 'NAME')}"
        for name, value in options
    )
    return printable(" ".join(words))


def in_one_line(
    kind: str,
    facts: Mapping[str, Any],
    place: tuple[str, int | None, int | None, str],
    choices: Iterable[Iterable[tuple[str, str]]],
) -> str:
    file, line, column, heading = place
    pieces = [file if line is None else f"{file}:{line}"]
    if column:
        pieces.append(f"column {quoted(heading) if heading else f'number {column}'}")
    said = ": ".join(filter(None, [*pieces, cause(kind, facts)]))
    listed = [flags(choice) for choice in choices]
    answers = " or ".join(listed)
    if answers.startswith("--accept"):
        others = " or ".join(listed[1:])
        return f"{said} (a guess); otherwise give {others}" if others else f"{said} (a guess)"
    if answers.startswith("--skip-line"):
        return f"{said}; mend it, or leave the row out with {answers}"
    return f"{said}; give {answers}" if answers else said
