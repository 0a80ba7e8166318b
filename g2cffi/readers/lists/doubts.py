"""What in a reading could be wrong, though nothing contradicts it. Each such thing is a guess.

A warning on every list would be no warning, so each rule also says when it may keep quiet.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from ...exact import Number, decimal
from ...findings import Choice, Option
from ...grid import PROSE, Row
from ...model import Stock
from ...sentences import REASONS
from ..source import Source
from . import column_doubts
from .candidates import Survey
from .cells import has_type, line_of
from .choice import Candidate, Chooser
from .columns import Columns
from .entries import Entry
from .mapping import Units
from .prose import is_whole_sheet
from .sections import section_in
from .sorting import Sum, sum_rows
from .supply import BARS, spellings
from .titles import Title, thicknesses_in
from .values import copies_in
from .vocabulary import senses_in

# Reasons that the user gave, or that the row gives in so many words.
_STATED = ("skipped", "odd", "other material", "unchosen", "disabled", "none wanted", "struck out")
_IN_DOUBT = ("one length", "no rectangle", "no size", "comment")
_MOST_OFFERED = 8  # lines in one choice
_ROWS_TRIED = 2000  # for rules that look at words
_SMALL = 10  # parts this many times shorter than their stock are in centimetres or inches
_SMALLEST_IN_MM = 250
_SHORT_LINE = 8  # words
_LEAST_SUM = 10  # a smaller count is too often a sum by chance


class Trial(NamedTuple):
    """A list as it would be read."""

    survey: Survey
    chooser: Chooser
    wanted: list[Entry]
    units: Units

    @property
    def source(self) -> Source:
        return self.survey.source

    @property
    def stock(self) -> tuple[Stock, ...]:
        read_options = self.source.read_options
        return () if read_options.is_stock_open else read_options.offered

    @property
    def planned(self) -> list[Candidate]:
        return [one for one in self.survey.tables if not one.reason and one.parts]


def _lines(name: str, rows: list[Row]) -> Choice:
    lines = dict.fromkeys(row.line for row in rows[:_MOST_OFFERED])
    return tuple(Option(name, str(line)) for line in lines)


def _guess_rows(
    source: Source, kind: str, rows: list[Row], *choices: Choice, **facts: object
) -> None:
    line, texts = rows[0].line, [row.text for row in rows]
    source.guess(kind, line, f"line {line}", *filter(None, choices), texts=texts, **facts)


def _columns(trial: Trial) -> None:
    by_columns: dict[Columns, list[Entry]] = defaultdict(list)
    for entry in trial.wanted:
        by_columns[entry.reader.columns].append(entry)
    for columns, entries in by_columns.items():
        column_doubts.raise_all(columns, entries)
        trial.source.findings += columns.findings
        if not columns.one("count") and all(entry.count == 1 for entry in entries):
            trial.source.note("no counts", columns.line if len(by_columns) > 1 else None)


def _prose(trial: Trial) -> None:
    if first := next((one for one in trial.planned if one.columns.of_lines), None):
        trial.source.guess("prose", first.table.line, "")


def _further_tables(trial: Trial) -> None:
    """Tables under the same headings are one list if each has a title that names its stock."""
    tables = [one for one in trial.planned if not one.columns.of_lines]
    is_told = trial.survey.is_chosen or len(tables) <= len(trial.survey.grid.chosen)
    if len(tables) < 2 or is_told or any(one.kind == "blocks" for one in trial.source.findings):
        return
    stocks = {(t.material, t.thickness, t.section) for t in (one.table.title for one in tables)}
    if len({one.columns for one in tables}) == 1 and len(stocks - {("", None, "")}) == len(tables):
        return
    choices = [trial.chooser.tables(one) for one in tables[:_MOST_OFFERED]]
    trial.source.guess("tables", tables[1].table.line, len(tables), *choices, count=len(tables))


def _holds_size(row: Row) -> bool:
    return any(has_type(cell, "size", "length", "unclear") for cell in row.cells)


def _could_be_cut(entry: Entry) -> bool:
    has_sides = entry.is_flat or (bool(entry.lengths) and entry.columns.has_bars)
    if entry.reason in ("no rectangle", "one length"):
        return False
    return has_sides and not entry.fault and all(length.value for length in entry.lengths)


def _tables_left_out(trial: Trial) -> None:
    if trial.survey.is_chosen:
        return
    for one in (one for one in trial.survey.tables if one.reason):
        if one.table.title.kind in ("hardware", "banding") or one.table.title.is_prose:
            continue
        cut = [e.row for e in one.parts if e.reason and _could_be_cut(e)]
        sized = cut or [row for row in one.table.rows if not one.number and _holds_size(row)]
        if sized and not trial.survey.given.taken_lines.intersection(row.line for row in sized):
            taking = trial.chooser.tables(also=one) if cut and not one.doubt else ()
            _guess_rows(trial.source, "sized line", sized, taking, why=REASONS[one.reason])


def _is_doubtfully_out(entry: Entry) -> bool:
    if entry.reason in _STATED:
        return False
    if entry.reason in _IN_DOUBT:
        has_length = any(length.value for length in entry.lengths) or _holds_size(entry.row)
        return has_length and not entry.kind
    return not entry.is_sure and bool(entry.lengths)


def _rows_left_out(trial: Trial) -> None:
    by_reason = defaultdict(list)
    for one in (one for one in trial.survey.tables if not one.reason):
        for entry in one.entries:
            if entry.reason and _is_doubtfully_out(entry):
                by_reason[entry.reason].append(entry)
    for reason, entries in by_reason.items():
        taking = _lines("take-line", [entry.row for entry in entries if _could_be_cut(entry)])
        if reason == "linear":
            taking = (Option("bar"),)
        rows = [entry.row for entry in entries]
        _guess_rows(trial.source, "sized line", rows, taking, why=REASONS[reason])


def _may_be_part(row: Row, title: Title, has_bars: bool) -> bool:
    """A title's measures are its board's, and a sentence's are seldom a part's."""
    if row.state or 0 < row.level < PROSE or title.only_material:
        return False
    cell = line_of(row.text)
    if not (cell.lengths or "unclear" in cell.types):
        return False
    is_brief = len(row.text.split()) <= _SHORT_LINE and not row.text.endswith(":")
    is_sized = len(cell.lengths) > 1 or "unclear" in cell.types or has_bars
    return is_sized and bool(cell.copies or (is_brief and not title.unit))


def _text_left_out(trial: Trial) -> None:
    has_bars = trial.source.read_options.cuts_bars
    texts = trial.survey.document.texts[:_ROWS_TRIED]
    if rows := [row for row, title in texts if _may_be_part(row, title, has_bars)]:
        usable = [row for row in rows if len(line_of(row.text).lengths) + has_bars > 1]
        taking = _lines("take-line", usable[:1])
        _guess_rows(trial.source, "sized line", rows, taking, why=REASONS["aside"])


def _hidden_rows(trial: Trial) -> None:
    if rows := [entry.row for entry in trial.wanted if entry.row.state == "hidden"]:
        skipping = tuple(Option("skip-line", str(row.line)) for row in rows)
        choices = [skipping] if len(rows) < len(trial.wanted) else []
        lines = [row.line for row in rows]
        trial.source.guess("hidden rows", lines[0], f"line {lines[0]}", *choices, lines=lines)


def _untold(trial: Trial, entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.row.line not in trial.survey.given.taken_lines]


def _is_likely_sum(found: Sum, is_last: bool) -> bool:
    """One sum alone is often chance, unless its row is emptier than the others, or ends many."""
    entry = found.entry
    if "furniture" in senses_in(entry.name):
        return False
    if found.by_count and found.by_length:
        return True
    is_emptier = sum(map(bool, entry.row.cells)) < sum(map(bool, found.above.row.cells))
    is_telling = found.by_length or entry.count >= _LEAST_SUM
    return is_telling and (is_emptier or (is_last and found.rows > 2))


def _sums(trial: Trial) -> None:
    for one in trial.planned:
        for found in sum_rows(_untold(trial, one.entries[:_ROWS_TRIED])):
            if _is_likely_sum(found, found.entry is one.entries[-1]):
                row = found.entry.row
                skipping = _lines("skip-line", [row])
                trial.source.guess("sum row", row.line, f"line {row.line}", skipping, text=row.text)
                return


def _is_like_stock(entry: Entry, stock: set[tuple[Number, ...]]) -> bool:
    sides = tuple(sorted(length.value for length in entry.lengths[: 1 if entry.linear else 2]))
    senses = senses_in(entry.name.rstrip("0123456789"))
    is_named = senses & {"leftover", "waste", "stock_title"} and "furniture" not in senses
    # In millimetres or in inches. A size that is a sheet's only in centimetres is too common.
    is_large = sides[-1] >= 1000 or 48 <= sides[0] <= sides[-1] <= 120
    is_sheet = is_large and not entry.linear and is_whole_sheet(entry.lengths)
    return bool(is_named) or sides in stock or is_sheet


def _stock_rows(trial: Trial) -> None:
    offered = trial.stock
    stock = {(s.width,) if s.linear else tuple(sorted((s.width, s.height))) for s in offered}
    tried = _untold(trial, trial.wanted[:_ROWS_TRIED])
    if rows := [entry.row for entry in tried if _is_like_stock(entry, stock)]:
        skipping = _lines("skip-line", rows) if len(rows) < len(trial.wanted) else ()
        _guess_rows(trial.source, "stock row", rows, skipping)


def _counts_in_words(trial: Trial) -> None:
    for entry in trial.wanted[:_ROWS_TRIED]:
        for text in (entry.name, entry.text("notes")):
            if (copies := copies_in(text)) and entry.count % copies:
                line, count = entry.row.line, entry.columns.one("count")
                mends = [(Option("cell", f"{line}:{count.index + 1}="),)] if count else []
                facts = {"text": text, "count": entry.count}
                trial.source.guess("count in words", line, f"line {line}", *mends, **facts)
                return


def _profiles_on_sheets(trial: Trial) -> None:
    if trial.source.read_options.cut_from:
        return
    for entry in (entry for entry in trial.wanted[:_ROWS_TRIED] if not entry.linear):
        senses = senses_in(entry.material)
        is_bar = "profile" in senses or (not entry.material and section_in(entry.name))
        if is_bar and not senses & {"board", "sheet"}:
            name, text = next(spellings(entry)), entry.material or entry.name
            choice: Choice = (Option("cut-from", f"{name}={BARS}"),)
            if not entry.columns.has_bars:
                choice = (*choice, Option("bar"))
            trial.source.guess("profile on sheet", entry.row.line, name, choice, text=text)
            return


def _is_unknown(title: Title) -> bool:
    is_told = title.names_board or title.section or title.kind
    return not (is_told or senses_in(title.text) & {"furniture", "group", "part"})


def _unknown_titles(trial: Trial) -> None:
    """Where nothing else gives the stock, titles that part the rows may."""
    if not trial.survey.document.texts:
        return
    bare = {entry.title.text for entry in trial.wanted if not (entry.material or entry.thickness)}
    rows = [
        row
        for row, title in trial.survey.document.texts
        if title.text in bare and _is_unknown(title)
    ]
    if len(rows) > 1 or (rows and len(bare) > 1):
        cells = ((row, row.cells.index(next(filter(None, row.cells)))) for row in rows)
        naming = (Option("cell", f"{r.line}:{at + 1}=Material: {r.cells[at]}") for r, at in cells)
        _guess_rows(trial.source, "unknown titles", rows, tuple(naming))


def _thicknesses_in_text(trial: Trial) -> None:
    """A sentence may say which parts are how thick, where no column does."""
    bare = [e for e in trial.wanted[:_ROWS_TRIED] if not (e.thickness or e.material or e.linear)]
    if len(bare) < 2:
        return
    for row, title in trial.survey.document.texts[:_ROWS_TRIED]:
        if len(thicknesses_in(row.text)) > 1 and not title.names_board:
            trial.source.guess("thicknesses in text", row.line, f"line {row.line}", text=row.text)
            return


def _in_unit(columns: Columns, unit: str) -> Choice:
    """Its sizes in that unit, and the stock in millimetres."""
    words = ("size" if side.role == "size" else side.role for side in columns.sides)
    named = columns.answer({s: f"{w} ({unit})" for s, w in zip(columns.sides, words, strict=True)})
    return *named, Option("unit", "mm")


def _small_parts(trial: Trial) -> None:
    """Bare numbers are in the unit of the stock, which needs no word while they suit it."""
    read_options, first = trial.source.read_options, trial.wanted[0]
    if trial.units.of_results:
        return
    longest = max(max(entry.lengths).value for entry in trial.wanted[:_ROWS_TRIED])
    stock = max((max(one.width, one.height) for one in trial.stock), default=0)
    choices: list[Choice] = []
    if _SMALL * longest <= stock:
        why = "beside the stock"
        if not (first.columns.of_lines or first.columns.in_order or len(first.columns.sides) > 2):
            choices = [_in_unit(first.columns, unit) for unit in ("cm", "in")]
    elif read_options.usual_unit == "mm" and longest <= _SMALLEST_IN_MM:
        why, choices = "for millimetres", [(Option("unit", unit),) for unit in ("in", "cm")]
    else:
        return
    trial.source.guess("small parts", None, "", *choices, value=decimal(longest), why=why)


class Doubt(NamedTuple):
    name: str
    raise_for: Callable[[Trial], None]
    of_saved: bool = False  # it is raised under a saved mapping too


_DOUBTS = (
    Doubt("columns", _columns, of_saved=True),
    Doubt("a list in prose", _prose, of_saved=True),
    Doubt("further tables", _further_tables, of_saved=True),
    Doubt("tables left out", _tables_left_out, of_saved=True),
    Doubt("rows left out", _rows_left_out, of_saved=True),
    Doubt("text left out", _text_left_out, of_saved=True),
    Doubt("hidden rows", _hidden_rows, of_saved=True),
    Doubt("sums", _sums),
    Doubt("stock among the parts", _stock_rows),
    Doubt("counts in words", _counts_in_words),
    Doubt("profiles on sheets", _profiles_on_sheets),
    Doubt("unknown titles", _unknown_titles),
    Doubt("thicknesses in a sentence", _thicknesses_in_text),
    Doubt("small parts", _small_parts),
)


def raise_all(trial: Trial) -> None:
    """The guesses go to the trial's source."""
    for doubt in _DOUBTS:
        if trial.wanted and (doubt.of_saved or not trial.survey.given.saved):
            doubt.raise_for(trial)
