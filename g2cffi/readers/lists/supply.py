"""What each part is cut from: sheets, bars, or nothing here. This is the one place that says.

The evidence is weighed in the order of `_RULES`, for all parts of a lot together: those that have
one type, material, section and thickness.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ...errors import InputError, refusal
from ...exact import decimal
from ...findings import Option
from ...model import name_key
from ...quoting import quoted
from ..source import ReadOptions, Source
from . import materials
from .cells import THICKEST_BOARD
from .chains import chains_in
from .entries import Entry
from .mapping import Basis
from .sections import section_in
from .shapes import millimetres
from .vocabulary import is_nothing, senses_in

SHEETS, BARS, ASK = "sheets", "bars", "ask"
NO_PARTS = ("hardware", "banding", "veneer", "stock")

_WIDEST_BAR = 305  # mm: a plank of 12 inches
_WIDEST_BATTEN = 200
_THINNEST_STICK = 25
_THICKEST_PART = 100  # a box above this is an assembly or a solid
_A_BLOCK = 300


class Lot:
    def __init__(self, entries: list[Entry], job: "Supply") -> None:
        self.entries, self.first, self.job = entries, entries[0], job

    @cached_property
    def width(self) -> float:
        """Of its widest part, in millimetres, or of any that is wider than all bars; 0 if they
        have only lengths."""
        widest = 0.0
        if not self.first.is_flat:
            return widest
        for entry in self.entries:
            widest = max(widest, min(millimetres(side, self.job.unit) for side in entry.lengths))
            if widest > _WIDEST_BAR:
                break
        return widest

    @property
    def section_width(self) -> float:
        sides = materials.sides_of_section(self.first)
        return millimetres(sides[0], self.job.unit) if sides else 0

    @property
    def thickness(self) -> float:
        own = self.first.thickness
        return millimetres(own, self.first.lengths[0].unit or self.job.unit) if own else 0

    @property
    def senses(self) -> frozenset[str]:
        return senses_in(f"{self.first.material} {self.first.text('section')}")

    @property
    def is_board(self) -> bool:
        """And no moulding of board, which has a section."""
        stock = f"{self.first.material} {self.first.text('section')}"
        return "board" in self.senses and not any(chain.sides[1:] for chain in chains_in(stock))

    @property
    def is_narrow(self) -> bool:
        return self.width <= _WIDEST_BAR

    @property
    def is_stick(self) -> bool:
        is_stout = self.job.is_stout(self.first)
        return self.is_narrow and (is_stout or 0 < self.width <= 3 * self.thickness)

    @property
    def has_section(self) -> bool:
        first = self.first
        stated = materials.stated_section(first) or section_in(first.material)
        return bool(stated or ("profile" in self.senses and "sheet" not in self.senses))

    @property
    def is_of_rest(self) -> bool:
        """Its type is solid wood, in a list whose types set battens apart from that."""
        return self.first.kind == "solid" and self.job.has_typed_bars

    @property
    def is_batten(self) -> bool:
        is_glass = "glass" in self.first.material.lower()
        return "substance" in self.senses and self.width <= _WIDEST_BATTEN and not is_glass

    def offered_as(self, linear: bool) -> bool:
        named = (stock for stock in self.job.read_options.offered if stock.material)
        key = name_key(self.first.material)
        return {stock.linear for stock in named if name_key(stock.material) == key} == {linear}


class Rule(NamedTuple):
    why: str
    verdict: str  # other than the three above, it leaves the lot out
    holds: Callable[[Lot, "Supply"], object]
    is_sure: bool = True


# The first that holds decides.
_RULES = (
    Rule("its type is sheet goods", SHEETS, lambda lot, _: lot.first.kind == "goods"),
    Rule("its type is linear", BARS, lambda lot, _: lot.first.kind == "linear"),
    Rule("its section is too wide for a bar", SHEETS,
         lambda lot, _: not lot.width and lot.section_width > _WIDEST_BAR),
    Rule("it is a board among bars", SHEETS,
         lambda lot, job: not lot.width and lot.is_board and job.has_more_than_boards),
    Rule("it has only a length", BARS,
         lambda lot, _: not lot.width and not ("board" in lot.senses and lot.first.lacks)),
    Rule("the stock has bars of it", BARS, lambda lot, _: lot.is_narrow and lot.offered_as(True)),
    Rule("its type is solid wood", "solid",
         lambda lot, job: lot.first.kind == "solid" and (lot.is_of_rest or not job.has_bars)),
    Rule("its title says solid wood", "solid",
         lambda lot, job: lot.first.kind == "under solid" and not job.has_bars),
    Rule("the stock has sheets of it", SHEETS, lambda lot, _: lot.offered_as(False)),
    Rule("all parts are strips, and all stock is bars", BARS,
         lambda lot, job: lot.is_narrow and job.has_only_strips),
    Rule("its material is a board", SHEETS, lambda lot, _: "board" in lot.senses),
    Rule("its title says linear", BARS, lambda lot, _: lot.first.kind == "under linear"),
    Rule("its size has a section and a length", BARS,
         lambda lot, job: lot.first.along and job.has_bars),
    Rule("it has a section", BARS,
         lambda lot, job: lot.is_narrow and lot.has_section
         and (job.has_bars or section_in(lot.first.material))),
    Rule("it is solid wood, and wider than a bar", "solid",
         lambda lot, _: lot.first.kind.endswith("solid") and not lot.is_narrow),
    Rule("it is wide, or there are no bars", SHEETS,
         lambda lot, job: not (job.has_bars and lot.is_narrow)),
    Rule("OpenCutList gives it no type of bar", SHEETS,
         lambda lot, _: lot.first.columns.of_opencutlist and lot.first.kind != "solid"),
    Rule("it is solid wood, or there are no sheets", BARS,
         lambda lot, job: lot.first.kind.endswith("solid") or not job.has_sheets),
    Rule("it is a stick", BARS,
         lambda lot, _: lot.is_stick or section_in(materials.section_in_words(lot.first, False)),
         is_sure=False),
    Rule("it is no stick, and no bars have been given", SHEETS,
         lambda _, job: job.read_options.is_stock_open),
    Rule("other rows say that they are bars", SHEETS, lambda _, job: job.has_plain_bars),
    Rule("it is narrow, and of wood or metal", BARS, lambda lot, _: lot.is_batten, is_sure=False),
    Rule("it is no stick", SHEETS,
         lambda lot, job: job.has_sticks or not (lot.first.material or lot.thickness),
         is_sure=False),
    Rule("it is narrow", ASK, lambda lot, _: lot.width <= _WIDEST_BATTEN),
    Rule("it is wider than a batten", SHEETS, lambda *_: True, is_sure=False),
)  # fmt: skip
BY_USER = "the user said so"


def spellings(entry: Entry) -> Iterator[str]:
    """Of its material in an option: with its thickness, or without."""
    if entry.thickness:
        value, unit = decimal(entry.thickness.value), entry.thickness.unit
        for thickness in (value, f"{value}{unit or 'mm'}", f"{value} {unit or 'mm'}"):
            yield from (f"{entry.material} {thickness}".strip(), f"{thickness} {entry.material}")
    yield entry.material


def _forms_asked(texts: Iterable[str]) -> dict[str, str]:
    asked = {}
    for text in texts:
        name, _, form = text.rpartition("=")
        form = f"{form.strip().lower().rstrip('s')}s"
        if form not in (SHEETS, BARS) or "=" not in text:
            raise InputError(f"--cut-from: expected NAME=bars or NAME=sheets, not {quoted(text)}")
        asked[name_key(name)] = form
    return asked


def lacks_a_side(entry: Entry) -> None:
    """For a row with one length that is no bar: a dash leaves it out, and a blank is a fault."""
    column, columns = entry.lacks, entry.columns
    text = entry.row.cell(column.index) if column else ""
    if not column or column.role == "size":
        entry.reason = "no rectangle"
    elif text and (is_nothing(text) or not text.strip("0.,")):
        entry.reason = "one length"
    elif not entry.fault:
        entry.fault = columns.finding(column.fault("empty cell"), entry.row.line)


class Supply:
    def __init__(self, source: Source, entries: list[Entry], unit: str) -> None:
        """`unit` is the likely one of bare numbers."""
        self.source, self.unit = source, unit
        self.read_options: ReadOptions = source.read_options
        self.has_bars: bool = source.read_options.cuts_bars
        self.has_sheets: bool = source.read_options.cuts_sheets
        self.asked = _forms_asked(self.read_options.cut_from)
        self.placed: list[Entry] = []  # by the user, or by their own type
        self.decided: list[tuple[str, str, Basis]] = []  # each lot's name and verdict
        lots: dict[object, list[Entry]] = {}
        for entry in entries:
            if entry.lengths and entry.kind not in NO_PARTS:
                section = self._section(entry) if self.has_bars else entry.section
                shape = len(entry.lengths), self.has_bars and self.is_stout(entry)
                key = entry.kind, entry.material, entry.thickness, section, shape
                lots.setdefault(key, []).append(entry)
        self.lots = [Lot(members, self) for members in lots.values()]
        self.has_typed_bars = any(lot.first.kind == "linear" for lot in self.lots)

    @staticmethod
    def _section(entry: Entry) -> object:
        return materials.stated_section(entry) or materials.section_in_words(entry, False)

    def is_stout(self, entry: Entry) -> bool:
        """A rail is no strip of the panel that is as thick as it."""
        if not (entry.thickness and entry.is_flat):
            return False
        thickness = millimetres(entry.thickness, entry.lengths[0].unit or self.unit)
        width = min(millimetres(length, self.unit) for length in entry.lengths)
        return thickness >= _THINNEST_STICK and width <= 6 * thickness

    @cached_property
    def has_plain_bars(self) -> bool:
        """Some rows say that they are bars, so one that does not is none."""
        return self.has_typed_bars or any(not lot.width for lot in self.lots)

    @cached_property
    def has_more_than_boards(self) -> bool:
        return not all(lot.is_board for lot in self.lots)

    @cached_property
    def has_sticks(self) -> bool:
        return any(lot.is_narrow and (lot.is_stick or lot.has_section) for lot in self.lots)

    @cached_property
    def has_only_strips(self) -> bool:
        """Of board, such as skirtings, and nothing but bars to cut them from."""
        are_strips = (lot.width <= _WIDEST_BATTEN and "board" in lot.senses for lot in self.lots)
        return self.has_bars and not self.has_sheets and all(are_strips)

    def _rule_for(self, lot: Lot) -> Rule:
        if self.asked:
            names = (name_key(name) for name in spellings(lot.first))
            if form := next((self.asked[name] for name in names if name in self.asked), None):
                return Rule(BY_USER, form, lambda *_: True)
        return next(rule for rule in _RULES if rule.holds(lot, self))

    def _question(self, lot: Lot) -> InputError:
        name, row = next(spellings(lot.first)), lot.first.row
        choices = ((Option("cut-from", f"{name}={form}"),) for form in (BARS, SHEETS))
        return self.source.refusal("which stock", row.line, *choices, material=name, text=row.text)

    def _to_sheets(self, entry: Entry) -> None:
        if sides := materials.sides_of_section(entry):
            entry.lengths, entry.thickness = (*entry.lengths, sides[0]), sides[1]
        else:
            lacks_a_side(entry)

    def _cut_from(self, lot: Lot, rule: Rule) -> None:
        is_said = lot.first.kind or lot.has_section or not lot.first.lacks
        is_typed = lot.first.kind == "linear"
        for entry in lot.entries:
            entry.linear = rule.verdict == BARS and bool(self.has_bars or is_said)
            entry.kind, entry.why = "solid" if rule.verdict == "solid" else "", rule.why
            if entry.linear and not self.has_bars:
                entry.kind = "linear"
                entry.is_sure &= is_typed
            if entry.reason or entry.linear:
                continue
            if rule.verdict == BARS:
                lacks_a_side(entry)
            elif rule.verdict == SHEETS and not entry.is_flat:
                self._to_sheets(entry)

    def _settle(self, lot: Lot) -> None:
        rule, name = self._rule_for(lot), next(spellings(lot.first))
        self.decided.append((name, rule.verdict, Basis(rule.why, rule.is_sure)))
        if rule.why == BY_USER or lot.first.kind in ("goods", "linear"):
            self.placed += lot.entries
        wanted = next((entry for entry in lot.entries if not entry.reason), None)
        if wanted and rule.verdict == ASK:
            wanted.fault = self._question(lot).finding
        elif wanted and not rule.is_sure:
            other = (Option("cut-from", f"{name}={SHEETS if rule.verdict == BARS else BARS}"),)
            kind = f"{rule.verdict} by shape"
            self.source.guess(kind, wanted.row.line, name, other, material=name)
        if rule.verdict != SHEETS or lot.first.kind or not lot.first.is_flat:
            self._cut_from(lot, rule)

    def _mark_blocks(self, boxes: list[Entry]) -> None:
        """What is far thicker than the other parts, or than any board, is not cut from a sheet."""
        lots = [lot for lot in self.lots if not lot.first.linear and lot.thickness]
        thin = sum(len(lot.entries) for lot in lots if lot.thickness <= THICKEST_BOARD)
        is_rare, were_boxes = 2 * thin >= sum(len(lot.entries) for lot in lots), set(boxes)
        placed = set(self.placed)
        for lot in (lot for lot in lots if lot.thickness > _THICKEST_PART):
            is_block = is_rare or (lot.thickness >= _A_BLOCK and 4 * lot.thickness > lot.width)
            for entry in lot.entries:
                if entry not in placed and (is_block or entry in were_boxes):
                    entry.kind, entry.is_sure = entry.kind or "thick", False

    def settle(self, boxes: list[Entry]) -> None:
        """Afterwards an entry's `kind` is empty, or the reason to leave it out."""
        for lot in self.lots:
            self._settle(lot)
        self._mark_blocks(boxes)


def settle_stock_rows(entries: list[Entry]) -> None:
    """In a type column, "sheet" beside "piece" is the stock; beside "door" it is a kind of part."""
    sheets = [entry for entry in entries if entry.kind == "sheet" and entry.is_flat]
    sheets = [entry for entry in sheets if entry.reason != "skipped"]
    others = [e for e in entries if e.kind in ("", "part") and e.is_flat] if sheets else []
    if any(entry.kind == "part" for entry in others):
        if max(map(area, sheets)) < max(map(area, others)):
            columns = sheets[0].columns
            assert columns.type
            skipping = tuple(Option("skip-line", str(entry.row.line)) for entry in sheets)
            choices = columns.answer({columns.type: "-"}), skipping
            raise columns.source.refusal("part or stock", sheets[0].row.line, *choices)
        for entry in sheets:
            entry.kind = "stock"
    for entry in entries:
        if entry.kind in ("sheet", "part"):
            entry.kind = "goods" if entry.kind == "sheet" and entry.is_flat else ""


def area(entry: Entry) -> float:
    """Or the length, of a part that has no more."""
    sides = sorted(map(millimetres, entry.lengths))[-2:]
    return sides[0] * sides[-1] if len(sides) > 1 else sides[0]


def choose_materials(source: Source, entries: list[Entry]) -> None:
    """--material names a material, with or without its thickness."""
    wanted = {name_key(name): name for name in source.read_options.materials}
    samples = {(e.material, e.thickness): e for e in entries if not e.reason}
    matches = {key: wanted.keys() & map(name_key, spellings(e)) for key, e in samples.items()}
    if missing := wanted.keys() - set().union(*matches.values()):
        known = sorted({name for name, _ in samples} - {""})
        facts = {"material": wanted[min(missing)], "known": known}
        raise refusal(source.finding("no such material", None, **facts))
    for entry in (entry for entry in entries if not entry.reason):
        if not matches[entry.material, entry.thickness]:
            entry.reason = "other material"
        elif entry.kind != "stock" and (entry.is_flat or source.read_options.cuts_bars):
            entry.kind, entry.linear = "", entry.linear and source.read_options.cuts_bars
