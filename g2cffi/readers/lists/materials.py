"""What each row says of itself: its material, its section, and whether it is a part at all."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ...findings import as_guess
from ...model import name_key
from ..lengths import Length
from .cells import cell_of
from .columns import Column
from .entries import Entry, RowReader
from .sections import section_in, spelled_alike, without_remarks
from .titles import OTHER_KINDS, Title, board_in_name, board_in_remark, title_of
from .vocabulary import MATERIALS, is_nothing, senses_in, senses_of, words_of

_NARROW = 8  # tape is at least this many times as long as wide
_STOCK_WORDS = {"stock", "sheet", "stock_title", "size", "filler", "count", "raw"}
_WORDY = ("name", "note")
_DIGITS = "0123456789"  # at the end of a name they tell nothing, and would defeat the caches


def _names_tape(text: str) -> bool:
    """The short words "edge" and "tape" say too little, and a board may be "with edge banding"."""
    taped = any("banding" in word.senses and len(word.text) > 5 for word in words_of(text))
    return taped and not senses_in(text) & {"with", "without", "board"}


@lru_cache(1024)
def _kind_of_material(material: str) -> str:
    """Tape and hardware are not cut from sheets under any name. Oak may be: it is kept apart."""
    if _names_tape(material) or "banding" in senses_of(material):
        return "banding"
    return "hardware" if "hardware" in senses_of(material) else ""


@lru_cache(4096)
def _kind_of_name(name: str) -> str:
    """Some hold only for a row of the right shape: see `_kind`."""
    words, senses = words_of(name), senses_in(name)
    is_stock = senses & {"stock", "stock_title"} or senses >= {"sheet", "size"}
    if senses_of(name) & {"stock", "waste"} or (
        is_stock and all(w.senses & _STOCK_WORDS for w in words)
    ):
        return "stock"
    tail = senses_in(name.rpartition(" - ")[2]) if " - " in name else frozenset()
    if _names_tape(name) or ("edge" in tail and tail & {"length", "width"}):
        return "banding"  # as in OpenCutList's "Side - Edge Length 1"
    head = words_of(re.split(r"[(,;]| for | with | to ", name)[0])
    last = [word for word in head if len(word.text) > 2 or word.senses & {"bought"}][-1:]
    return "bought" if last and "bought" in last[0].senses and "profile" not in senses else ""


def _kind(entry: Entry, name: str) -> str:
    if entry.kind in ("goods", "stock", "veneer", *OTHER_KINDS):
        return entry.kind
    if entry.title.kind in OTHER_KINDS and "board" not in senses_in(entry.material):
        return (
            f"under {entry.title.kind}" if entry.title.kind in OTHER_KINDS[:2] else entry.title.kind
        )
    if kind := _kind_of_material(entry.material):
        return kind
    kind = _kind_of_name(name)
    if kind == "banding" and entry.is_flat:
        short, long = sorted(length.value for length in entry.lengths)[-2:]
        kind = kind if long >= _NARROW * short else ""
    if kind == "bought":
        is_loose = entry.columns.is_guessed or entry.columns.of_lines
        kind = "hardware" if (is_loose or not entry.is_flat) and not _names_stock(entry) else ""
    if kind:
        entry.is_sure = False  # only its name says so
    return kind or entry.kind


def _names_stock(entry: Entry) -> bool:
    """A board, or a section that is no thread."""
    texts = (entry.material, entry.text("section"))
    sections = (entry.section, *(section_in(text, True) for text in texts))
    is_board = "board" in senses_in(f"{entry.material} {entry.words}")
    return is_board or any(section[:1] not in ("", "M") for section in sections)


def _take_board(entry: Entry, board: Title | None) -> bool:
    """A row may name its own board, as a back's often does."""
    if not (board and board.names_board):
        return False
    title = entry.title
    shared = set(words_of(board.material)) & set(words_of(title.material)) or not board.material
    if shared and board.thickness in (None, title.thickness):
        return False
    entry.material, entry.stated_thickness = board.material or title.material, board.thickness
    entry.why = "its own words name its board"
    return True


def _name_in(words: str) -> str:
    """What is left of a line without its numbers, and without the words that went with them."""
    pieces = (piece.strip(" -–—:;@=.*") for piece in re.split(r"[,()]", words))
    tokens = (
        [
            word
            for word in piece.split()
            if not senses_of(word) & {"count", "length", "make"}
            and word not in ("x", "×", "of", "at")
        ]
        for piece in pieces
    )
    return ", ".join(filter(None, (" ".join(words).strip(" -–—:;@=") for words in tokens)))


def _remark_columns(reader: RowReader) -> list[Column]:
    if reader.columns.in_order:
        return []
    return [
        column
        for column in reader.columns.all
        if column.role == "name"
        or (column.role in ("", "notes") and not column.is_given and column.meaning.role in _WORDY)
    ]


def _own_boards(entry: Entry, remarks: list[Column], is_worded: bool) -> Iterator[Title | None]:
    for column in remarks:
        if _may_name_board((text := entry.row.cell(column.index)).rstrip(_DIGITS)):
            is_name = column.role == "name" and not entry.thickness
            yield board_in_name(text) if is_name else board_in_remark(text)
    if entry.words:
        yield (
            title_of(entry.words, True) if is_worded else board_in_remark(entry.words.lstrip(", "))
        )


@lru_cache(4096)
def _may_name_board(letters: str) -> bool:
    return bool(senses_in(letters) & MATERIALS or re.search(r'(?:mm|мм|")\W*$', letters))


def _is_of_title(entry: Entry) -> bool:
    """Not if its material has its own measures, or if it is a batten among boards."""
    is_batten = len(entry.lengths) == 1 and section_in(entry.name, True)
    is_apart = is_batten and "board" in senses_in(entry.title.material)
    return not (is_apart or re.search(r"[\d¼-¾]", entry.material))


def describe(reader: RowReader, entries: list[Entry]) -> None:
    """Gives the entries of one reader their materials and kinds."""
    remarks, columns, remarked = _remark_columns(reader), reader.columns, None
    is_worded = columns.of_lines or (columns.is_guessed and reader.in_one_cell)
    for entry in entries:
        if entry.title.names_board and _is_of_title(entry):
            entry.material = entry.material or entry.title.material
            entry.stated_thickness, entry.why = entry.title.thickness, "its title names its board"
        if is_worded:
            entry.name = entry.name or _name_in(entry.words)
        if not reader.materials:
            taken = [_take_board(entry, one) for one in _own_boards(entry, remarks, is_worded)]
            if any(taken) and not (entry.reason or is_worded):
                remarked = remarked or entry
        name = entry.name or (next(filter(None, entry.row.cells)) if entry.lengths else "")
        name = name.rstrip(_DIGITS)[:100]
        if entry.title.kind or _kind_of_name(name) or _kind_of_material(entry.material):
            entry.kind = _kind(entry, name)
    if remarked:
        finding = columns.source.finding("own material", remarked.row.line)
        columns.findings.append(as_guess(finding))


def stated_section(entry: Entry) -> str:
    """In the columns that are for its stock, or in the cell of its size."""
    cells = (entry.row.cell(column.index) for column in entry.columns.each("section"))
    named = [spelled_alike(text) for text in cells if text and not is_nothing(text)]
    return " ".join(named) or entry.section


def sides_of_section(entry: Entry) -> tuple[Length, ...]:
    """Of a section that is only two numbers, the larger first."""
    column, reader = entry.reader.by_role.get("section"), entry.reader
    cell = cell_of(entry.text("section"))
    if not column or cell.section or len(cell.lengths) != 2 or len(entry.lengths) != 1:
        return ()
    lengths = reader.numbers.lengths(cell, column, column.unit or entry.lengths[0].unit)
    return tuple(sorted(lengths, reverse=True))


def section_in_words(entry: Entry, is_expected: bool) -> str:
    """In its name, or else in a title. A note counts only if it says nothing else."""
    for column in _remark_columns(entry.reader):
        text = entry.row.cell(column.index)
        is_name = column.meaning.role != "note" or len(text.partition(",")[0].split()) <= 3
        if is_name and (section := section_in(text, is_expected and column.meaning.role != "note")):
            return _without_length(section, entry)
    return entry.title.section


def _without_length(section: str, entry: Entry) -> str:
    """A name such as "Rail 40x40x900" repeats the part's length."""
    head, _, last = section.rpartition("x")
    is_length = any(last.rstrip('m"') == f"{float(n.value):g}" for n in (max(entry.lengths),))
    return head if head and is_length else section


def name_bars(entries: list[Entry]) -> None:
    """The material of a part that is cut from bars has its section in it."""
    own = None
    spellings: dict[str, str] = {}
    for entry in entries:
        material, section = without_remarks(entry.material), stated_section(entry)
        has_gauge = entry.is_flat and not entry.along
        if not (section or has_gauge or section_in(material, True)):
            section = section_in_words(entry, True)
            own = own or (section and (entry, section))
        elif not (section or section_in(material, True)):
            section = entry.title.section if section_in(entry.title.section) else ""
        is_new = name_key(section) not in name_key(material)
        material = f"{material} {section}".strip() if is_new else material
        entry.material = spellings.setdefault(name_key(material), material)
    if own and not own[0].columns.of_lines:
        own[0].columns.source.guess("own section", own[0].row.line, "", section=own[1])
    _join_numbered(entries)


def _join_numbered(entries: list[Entry]) -> None:
    """In a layout made earlier, "Tube #1" and "Tube #2" are two bars of one stock."""
    numbered: dict[str, set[int]] = {}
    matches = {
        name: re.fullmatch(r"(.+?) ?#(\d{1,4})", name) for name in {e.material for e in entries}
    }
    for match in filter(None, matches.values()):
        numbered.setdefault(match[1], set()).add(int(match[2]))
    has_run = any(
        len(numbers) > 1 and numbers == set(range(1, len(numbers) + 1))
        for numbers in numbered.values()
    )
    joined = [entry for entry in entries if has_run and matches[entry.material]]
    if joined:
        first = joined[0]
        first.columns.source.guess("numbered bars", first.row.line, "", text=first.material)
    for entry in joined:
        entry.material = re.sub(r" ?#\d+$", "", entry.material)
