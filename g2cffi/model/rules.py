"""The table of rules. From a rule's row come its flag, its argument of `read`, its field in a job
and in a shop, its scaling, its way into C, its field on the page and its words on paper.

Each of those knows kinds of value, and no rule by name. docs/contributing.md shows how to add one.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from .. import limits
from ..errors import InputError
from ..exact import decimal
from .saw_time import saw_time_of
from .values import amount_of, choice, is_sequence, length_of, trims_of, whole_of

SIDES = ("left", "right", "bottom", "top")
DIRECTIONS = ("vertical", "horizontal", "any")  # in the order of enum g2p_direction


class Kind(Enum):
    FLAG = auto()
    LENGTH = auto()
    COUNT = auto()  # None is any number
    DIRECTION = auto()
    TRIMS = auto()  # a length for each of SIDES
    SIZE = auto()  # a length and a width, or None
    SPAN = auto()  # the least and the most length; None leaves an end open
    SOME_SIDES = auto()
    AMOUNT = auto()  # of money, or None
    TIMES = auto()  # a SawTime, or None


class Rule(NamedTuple):
    name: str  # of its attribute and its argument; with dashes, of its flag
    kind: Kind
    default: Any
    help: str = ""  # without any it is no option, and comes only from Python and from files
    metavar: str = ""
    title: str = ""  # in an error, where its name would not do
    most: int = limits.MAX_COUNT
    may_be_lifted: bool = False  # a count of 0, as an option, means any number
    opposite: str = ""  # the flag by which a shop lifts it, if that is not --no-NAME

    setter: str = ""  # g2p_problem_SETTER takes the values of all rows that name it, in their order
    codes: tuple[str, ...] = ()  # or else its names in enum g2p_rule

    panel: str = "plant"  # of the page
    labels: tuple[str, ...] = ()  # there: one for each field, or for a choice and then its values
    hint: str = "any"  # in an empty field
    words: str = ""  # on paper, with {} for its value

    for_bars: bool = False  # it holds for them too
    binds: bool = True  # it asks something even of a sheet without defects
    of_material: bool = False  # stock may state it for its material, under the same name
    bears_on_bound: bool = True

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    def checked(self, value: Any) -> Any:
        """The value as the model keeps it."""
        return _CHECKS[self.kind](self, value)

    def with_lengths(self, value: Any, change: Callable[[Any], Any]) -> Any:
        """The value with each length in it changed."""
        if self.kind is Kind.LENGTH:
            return change(value)
        if self.kind in (Kind.TRIMS, Kind.SIZE, Kind.SPAN) and value is not None:
            return tuple(None if length is None else change(length) for length in value)
        return value

    def lengths_in(self, value: Any) -> list[Any]:
        found: list[Any] = []
        self.with_lengths(value, found.append)
        return found


def _flag(rule: Rule, value: Any) -> bool:
    if isinstance(value, str):  # "no" would be true
        raise InputError(f"{rule.name} must be true or false")
    return bool(value)


def _count(rule: Rule, value: Any) -> int | None:
    return None if value is None else whole_of(value, rule.name, rule.most, positive=True)


def _amount(rule: Rule, value: Any) -> Any:
    return None if value is None else amount_of(value, rule.title, limits.MAX_COUNT)


def _size(rule: Rule, value: Any) -> Any:
    if value is None:
        return None
    if not is_sequence(value) or len(sides := tuple(value)) != 2:
        raise InputError(f"{rule.name} must be a length and a width")
    return tuple(length_of(side, rule.name, False) for side in sides)


def _span(rule: Rule, value: Any) -> Any:
    name = rule.title
    if not is_sequence(value) or len(ends := tuple(value)) != 2:
        raise InputError(f"{name} need a least and a most width, either of which may be None")
    least = None if ends[0] is None else length_of(ends[0], f"{name}' least width", False)
    most = None if ends[1] is None else length_of(ends[1], f"{name}' most width")
    if least and most and least > most:
        cause = f"least width, {decimal(least)}, is above their most, {decimal(most)}"
        raise InputError(f"{name}' {cause}")
    return least or None, most


def _some_sides(rule: Rule, value: Any) -> tuple[str, ...]:
    if not is_sequence(value):
        raise InputError(f"{rule.name} must be a list of some of {', '.join(SIDES)}")
    named = [choice(side, rule.title, SIDES) for side in value]
    return tuple(side for side in SIDES if side in named)


_CHECKS: dict[Kind, Callable[[Rule, Any], Any]] = {
    Kind.FLAG: _flag,
    Kind.LENGTH: lambda rule, value: length_of(value, rule.title or rule.name, False),
    Kind.COUNT: _count,
    Kind.DIRECTION: lambda rule, value: choice(value, rule.name, DIRECTIONS),
    Kind.TRIMS: lambda _rule, value: trims_of(value),
    Kind.SIZE: _size,
    Kind.SPAN: _span,
    Kind.SOME_SIDES: _some_sides,
    Kind.AMOUNT: _amount,
    Kind.TIMES: lambda _rule, value: saw_time_of(value),
}

# Attributes of a Problem, and the "rules" of a job's file.
SAW_RULES = (
    Rule(
        "kerf", Kind.LENGTH, 0,
        help="the width of the blade", metavar="K",
        setter="set_kerf",
        panel="saw", labels=("Blade width (kerf)",), hint="0",
    ),
    Rule(
        "trim", Kind.TRIMS, (0, 0, 0, 0),
        help="taken off each edge: one length, or LEFT,RIGHT,BOTTOM,TOP", metavar="T",
        setter="set_trim",
        panel="saw", labels=("Trim off each edge",), hint="0",
    ),
    Rule(
        "rotate", Kind.FLAG, False,
        help="let parts turn, unless their own row forbids it",
        panel="saw", labels=("Parts may turn, unless their grain says otherwise",),
    ),
    Rule(
        "tight_trim", Kind.FLAG, False,
        help="a part that no stock holds within the trims gives up as much of them as it needs",
        setter="set_tight_trim",
        panel="more", labels=("Trim less where a part needs it",),
        words="tight where a part needs it",
    ),
    Rule(
        "stages", Kind.COUNT, None,
        help="the most stages of cuts", metavar="N", most=limits.MAX_STAGES,
        setter="set_stages",
        panel="more", labels=("Most stages of cuts",),
    ),
    Rule(
        "exact_stages", Kind.FLAG, False,
        help="allow no trimming cut after the last stage",
        setter="set_stages",
        panel="more", labels=("No trimming cut after the last stage",),
    ),
    Rule(
        "first_cut", Kind.DIRECTION, "any",
        help="the direction of the first stage (default: any)",
        setter="set_stages",
        panel="more", labels=("First cuts", "Either way", "Along the length", "Across it"),
        words="first cuts {}",
    ),
    Rule(
        "min_offcut", Kind.SIZE, None,
        help="the least remainder worth keeping (default: an eighth of the sheet's length by a "
        "tenth of its width)", metavar="LxW",
        panel="more", labels=("Smallest offcut to keep",), hint="such as 300x100",
        binds=False,
    ),
)  # fmt: skip

# Those that depend on where a piece lies, and need the staged engine.
PLACE_RULES = (
    Rule(
        "min_waste", Kind.LENGTH, 0,
        help="no piece of waste may be thinner", metavar="W", title="the least waste",
        codes=("MIN_WASTE",),
        labels=("Thinnest waste",),
        words="waste of at least {}", for_bars=True,
    ),
    Rule(
        "first_strips", Kind.SPAN, (None, None),
        help="the width of each strip of the first stage that holds a part; either end may be "
        "empty", metavar="MIN:MAX", title="the first strips",
        codes=("MIN_FIRST_STRIP", "MAX_FIRST_STRIP"),
        labels=("Narrowest first strip", "Widest first strip"),
        words="first strips {}",
    ),
    Rule(
        "second_strips", Kind.SPAN, (None, None),
        help="the same for the second stage", metavar="MIN:MAX", title="the second strips",
        codes=("MIN_SECOND_STRIP", "MAX_SECOND_STRIP"),
        labels=("Narrowest second strip", "Widest second strip"),
        words="second strips {}",
    ),
    Rule(
        "max_first_cuts", Kind.COUNT, None,
        help="on a sheet; 0 for any number", metavar="N", may_be_lifted=True,
        codes=("MAX_FIRST_CUTS",),
        labels=("Most first cuts",),
        words="at most {} first cuts",
    ),
    Rule(
        "max_second_cuts", Kind.COUNT, None,
        help="in a first strip; 0 for any number", metavar="N", may_be_lifted=True,
        codes=("MAX_SECOND_CUTS",),
        labels=("Most second cuts in a strip",),
        words="at most {} second cuts in a strip",
    ),
    Rule(
        "no_cuts_through_defects", Kind.FLAG, False,
        help="keep the blade off them too", opposite="--cuts-through-defects",
        codes=("NO_CUTS_THROUGH_DEFECTS",),
        labels=("No cut may go through a defect",),
        words="no cuts through defects", for_bars=True, binds=False,
    ),
    Rule(
        "last_cut_parts_two", Kind.FLAG, False,
        help="the trimming cut after the last stage may also separate two parts",
        codes=("LAST_CUT_PARTS_TWO",),
        labels=("A trimming cut may separate two parts",),
        words="a last cut may separate two parts",
    ),
    Rule(
        "one_row_per_strip", Kind.FLAG, False,
        help="the last stage cuts parts of only one row from a strip",
        codes=("ONE_ROW_PER_STRIP",),
        labels=("Only one row of parts in a strip",),
        words="one row of parts in a strip",
    ),
    Rule(
        "one_size_per_strip", Kind.FLAG, False,
        help="the same, but rows of one size count as one",
        codes=("ONE_SIZE_PER_STRIP",),
        labels=("Only one size of part in a strip",),
        words="one size of part in a strip",
    ),
    Rule(
        "stock_in_order", Kind.FLAG, False,
        codes=("STOCK_IN_ORDER",),
        labels=("Take the stock in its order",),
        words="stock in order", for_bars=True,
    ),
    Rule(
        "counts_waste", Kind.FLAG, False,
        codes=("COUNT_WASTE",),
        labels=("Seek the least waste, not the fewest sheets",),
        for_bars=True,
    ),
    Rule(
        "soft_trims", Kind.SOME_SIDES, (),
        title="a soft trim",
        codes=("SOFT_TRIMS",),
        panel="soft", labels=("Left", "Right", "Bottom", "Top"),
        for_bars=True, binds=False,
    ),
)  # fmt: skip

# Those of a beam saw, which go with any other.
BEAM_RULES = (
    Rule(
        "book", Kind.COUNT, None,
        help="how many equal boards the saw cuts at once", metavar="N",
        codes=("BOOK",),
        panel="beam", labels=("Boards in a book",), hint="1",
        words="books of {}", for_bars=True, binds=False, of_material=True, bears_on_bound=False,
    ),
    Rule(
        "recut_trim", Kind.LENGTH, 0,
        help="what a piece that is turned and cut again must have to spare", metavar="T",
        title="the recut trim",
        codes=("RECUT_TRIM",),
        panel="beam", labels=("Recut trim",), hint="0",
        words="recut trim {}", binds=False, of_material=True,
    ),
    Rule(
        "head_trim", Kind.LENGTH, 0,
        help="taken off each head section after the first", metavar="T", title="the head trim",
        codes=("HEAD_TRIM",),
        panel="beam", labels=("Head trim",), hint="0",
        words="head trim {}", binds=False, of_material=True,
    ),
    Rule(
        "no_head_cuts", Kind.FLAG, False,
        help="never cut across a board before it is ripped", opposite="--head-cuts",
        codes=("NO_HEAD_CUTS",),
        panel="beam", labels=("No head cuts",),
        words="no head cuts", binds=False, of_material=True,
    ),
    Rule(
        "max_open_stacks", Kind.COUNT, None,
        help="of orders, or of rows, that are begun and not finished; 0 for any number",
        metavar="N", may_be_lifted=True,
        codes=("MAX_OPEN_STACKS",),
        panel="beam", labels=("Most open stacks",),
        words="at most {} open stacks", for_bars=True, binds=False,
    ),
    Rule(
        "saw_time", Kind.TIMES, None,
        help="seconds, as cycle=S,cut=S,recut=S,setup=S; or beam, for a model of a beam saw",
        metavar="MODEL",
        codes=("CYCLE_TIME", "CUT_TIME", "RECUT_TIME", "SETUP_TIME"),
        panel="beam", labels=("The saw's seconds",), hint="beam, or cycle=60,cut=10",
        for_bars=True, binds=False, bears_on_bound=False,
    ),
    Rule(
        "saw_rate", Kind.AMOUNT, None,
        help="the cost of the saw's hour: seek the least sum of stock and time", metavar="P",
        title="the saw's rate",
        panel="beam", labels=("Cost of the saw's hour",), hint="none",
        words="the saw at {} an hour", for_bars=True, binds=False,
    ),
    Rule(
        "area_cost", Kind.AMOUNT, None,
        help="the cost of a square metre, for boards and offcuts that have none", metavar="P",
        title="the cost of a square metre",
        panel="beam", labels=("Cost of a square metre without a price",), hint="none",
        binds=False,
    ),
)  # fmt: skip

# What lies between a part's finished size and the saw. A row of parts may state these too.
ALLOWANCES = (
    Rule(
        "oversize", Kind.LENGTH, 0,
        help="added once to each part's length and width, to be trimmed off later", metavar="T",
        title="the oversize",
        panel="allowances", labels=("Oversize",), hint="0",
        for_bars=True, binds=False, of_material=True, bears_on_bound=False,
    ),
    Rule(
        "premill", Kind.LENGTH, 0,
        help="what the edge bander mills off each banded side, and so is added there", metavar="T",
        title="the pre-milling",
        panel="allowances", labels=("Pre-milling of a banded side",), hint="0",
        binds=False, of_material=True, bears_on_bound=False,
    ),
    Rule(
        "tape_extra", Kind.LENGTH, 0,
        help="added to each edge's length of tape", metavar="L", title="the extra tape",
        panel="allowances", labels=("Extra tape for each edge",), hint="0",
        binds=False, of_material=True, bears_on_bound=False,
    ),
)  # fmt: skip

# Attributes of a Plant, and the "plant" of a job's file. A shop keeps these.
PLANT_RULES = (*PLACE_RULES, *BEAM_RULES, *ALLOWANCES)

MATERIAL_RULES = tuple(rule for rule in PLANT_RULES if rule.of_material)

RULES = {rule.name: rule for rule in (*SAW_RULES, *PLANT_RULES)}
