"""What a cell holds, with no regard to its heading. A line of prose is read as one cell.

A cell may have several types: 2x4 is a size and a section, and 3 is a number and a whole one.

    number   720, 12,5, 3/4         whole    2, 2 pcs, x2
    length   720 mm, 564 on site    size     720 x 560, 2x4 @ 36"
    phrase   a length or a size among words
    section  RHS 40x40x3, Ø12       amount   2.3 kg, $12, 45°
    unclear  several sizes          nothing  n/a, a dash
    words    anything else
"""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ..lengths import parse_length
from ..patterns import lazy
from . import sections
from .chains import Chain, chains_in, reach, rough_length
from .vocabulary import MATERIALS, is_nothing, senses_in, senses_of, words_of

THICKEST_BOARD = 60  # mm
COMMON_BOARDS = frozenset({12, 15, 16, 18, 19, 22, 25})  # mm
_MOST_IN_LINE = 99  # copies, where only its place makes a number the count
_SHORTEST_CUT = 100  # mm: a last side below this is part of the section, as a wall is

_NUMERIC = lazy(r"[~≈±+(-]?\s*[.,]?[\d¼-¾⅐-⅞]")
_DIGIT = lazy(r"[\d¼-¾⅐-⅞]")
_OPENING = lazy(r"[~≈(]? ?(?:(?:ca|circa|approx|about|around|env|etwa)\.? ?)?", re.I)
_AMOUNT = lazy(r" ?(?:[°º%€$£¥₽²³]|[cm]?m\^?[23²³]|o\.?c\b)", re.I)
_SQUARED = lazy(r" ?[cm]?m\^?[2²]", re.I)
_RANGE = lazy(r" ?(?:[-–/+]|to|or|bis|oder|ou) ?", re.I)
_LONE_LENGTH = lazy(r"\d+[ -]\d\d?/(?:2|4|8|16|32|64)|\d+ ?[¼-¾⅛-⅞]|\d{3,5}|\d+\.\d\d?")
_TWO = lazy(r"[\d.,]+ ?/ ?[\d.,]+ ?[^\W\d]*")  # numbers, and no fraction
_DENOMINATORS = {str(n) for n in (*range(2, 11), 12, 16, 20, 32, 64, 100, 128)}
_COUNT = lazy(r"[x×~]? ?(\d[\d.,]*(?: \d{3})*) ?[x×]?(?![\d/.,]) ?(.*)", re.I | re.S)
_TIMES_BEFORE = lazy(r"(?:^|[\s(,:;–—-])[xX×*] ?$")
_TIMES_AFTER = lazy(r" ?(?:[xX×*](?![^\W\d])|@|at |à )")
_APART_BEFORE = lazy(r"(?:^|[,;:=|(–—]|\s-) ?$")
_APART_AFTER = lazy(r" ?(?:$|[,;:|()–—-])")
_AT = lazy(r"(?:@|\b(?:at|to|à))\s?[~≈]?$")


class Cell(NamedTuple):
    types: frozenset[str]
    lengths: tuple[str, ...] = ()  # as they are written
    labels: tuple[str, ...] = ()  # the axis of each, if each has one
    section: str = ""
    along: str = ""  # the length on a bar, where `lengths` has the section's sides too
    copies: int | None = None
    loose: str = ""  # a number in a line that could be a count or a thickness
    words: str = ""  # the rest


def _typed(names: str, **fields: object) -> Cell:
    return Cell(frozenset(names.split()), **fields)  # type: ignore[arg-type]


def is_numeric(text: str) -> bool:
    """Whether it starts as a number does."""
    return text[:1].isdigit() or bool(_NUMERIC.match(text))


def count_text(text: str) -> str | None:
    """The number in 2x, 2 pcs or 2 (left and right); None for 2 pairs, or 2 per drawer."""
    if text.isdigit() or not (match := _COUNT.fullmatch(text[:200])) or match[0] == match[1]:
        return text
    remark, senses = match[2], senses_in(match[2])
    counts = all(word.senses & {"count", "part", "total"} for word in words_of(remark))
    if "several" in senses or ("each" in senses and not counts):
        return None
    is_plain = (counts and "+" not in remark) or re.fullmatch(r"\([^()]*\)", remark)
    return match[1] if is_plain else text


def _is_bare(side: str, most: int = _MOST_IN_LINE) -> bool:
    return side.isdecimal() and len(side) < 10 and int(side) <= most


def _is_amount(chain: Chain) -> bool:
    """Two sides with a square on their unit, as in 500 x 300 mm², are still a size."""
    if len(chain.sides) == 2 and _SQUARED.match(chain.after):
        return False
    is_counted = "quantity_unit" in senses_of(chain.word_after) and not chain.labels[-1]
    return bool(_AMOUNT.match(chain.after) or re.search("[$€£¥]$", chain.before) or is_counted)


def _is_code(chain: Chain) -> bool:
    """As the 1 of A1 and of #1 is, and the 3 of 3D."""
    side = chain.sides[0]
    glued = re.search(r"[^\W\dxXхХ]$|[#_]$|[^\W\d]{2}$|\w-$", chain.before)
    glued = glued or re.match(r"[^\W\dxX]", chain.after)
    is_measure = (
        len(chain.sides) > 1 or rough_length(side).unit or (chain.labels[0] and reach(side) > 20)
    )
    return bool(glued) and not (is_measure or sections.is_named_section(chain))


def _is_count(chain: Chain) -> bool:
    if len(chain.sides) > 1 or not _is_bare(chain.sides[0], 10**9):
        return False
    in_brackets = chain.before.endswith(("(", "[")) and chain.after.startswith((")", "]"))
    marked = _TIMES_BEFORE.search(chain.before) or _TIMES_AFTER.match(chain.after)
    named = "count" in senses_of(chain.word_after) or bool(
        senses_of(chain.word_before) & {"count", "make"}
        and "part" not in senses_of(chain.word_before)
    )
    is_small = _is_bare(chain.sides[0], 999)
    return named or (is_small and bool(marked)) or (in_brackets and _is_bare(chain.sides[0]))


def _is_thickness(chain: Chain) -> bool:
    """Of the board that a word beside it names."""
    side = chain.sides[0]
    is_thin = 0 < reach(side, '1"' if re.search("[/¼-¾⅐-⅞]", side) else "") <= THICKEST_BOARD
    named = chain.neighbours & {*MATERIALS, "shade"} or "board" in senses_in(chain.after[:30])
    return len(chain.sides) <= 1 and (chain.labels[0] == "thickness" or (is_thin and bool(named)))


# What a chain is: the first that holds.
_KINDS: tuple[tuple[str, Callable[[Chain], object]], ...] = (
    ("amount", _is_amount),
    ("count", _is_count),
    ("code", _is_code),
    ("section", lambda chain: len(chain.sides) <= 1 and sections.is_named_section(chain)),
    ("thickness", _is_thickness),
    ("size", lambda chain: chain.sides[1:]),
    ("length", lambda c: rough_length(c.sides[0]).unit or c.labels[0] or _AT.search(c.before)),
    ("number", lambda _: True),
)
_Sorted = dict[str, list[Chain]]


def _count_at_an_end(chain: Chain) -> tuple[Chain, str, bool]:
    """In a line, an x may also join a count to a size: the size, the number, and if it is sure."""
    sides, joints = chain.sides, chain.joints
    is_lumber = sections.lumber_in(chain) and not (
        len(joints) > 1 and joints[0] != joints[1] == "x"
    )
    if _is_bare(sides[0]) and not (is_lumber or sections.sign_of(chain) or chain.labels[0]):
        is_glued = joints[0].endswith(" ") and not joints[0].startswith(" ")
        rest = chain.only(1)._replace(before="")
        if len(sides) > 3 or is_glued or (len(rest.sides) > 1 and sections.is_named_section(rest)):
            return rest, sides[0], True
        is_first = not chain.before.strip() or chain.before.rstrip()[-1] in ":-–—,("
        is_apart = joints[0] != joints[-1] or bool(rough_length(sides[1]).unit)
        if (
            is_first
            and (is_apart or len(sides) > 2)
            and 2 * reach(sides[0]) < max(map(reach, sides[1:]))
        ):
            return rest, sides[0], False
    if _is_bare(sides[-1]) and not chain.labels[-1] and (len(sides) > 2 or not is_lumber):
        is_glued = joints[-1].startswith(" ") and not joints[-1].endswith(" ")
        if len(sides) > 3 or rough_length(sides[-2]).unit or is_glued:
            return chain.only(0, -1), sides[-1], int(sides[-1]) not in COMMON_BOARDS
        if len(sides) > 2 and not sections.is_named_section(chain):
            return chain.only(0, -1), sides[-1], False
    return chain, "", False


def _converts(chain: Chain, last: Chain) -> bool:
    """As the bracket in 1" (25.4 mm) does, and what follows the sign in 1" = 25.4 mm."""
    one, other = chain.sides[-1], last.sides[-1]
    is_alike = abs(reach(one) - reach(other)) < reach(one) / 50
    is_beside = chain.is_aside or chain.before.strip() == "="
    return is_beside and is_alike and rough_length(one).unit != rough_length(other).unit


def _sorted(chains: list[Chain], is_line: bool) -> _Sorted:
    found: _Sorted = {kind: [] for kind in (*dict(_KINDS), "loose")}
    for last, chain in pairwise([chains[0], *chains]):
        if found["size"] and "with" in senses_in(chain.before) and len(chain.sides) > 1:
            break  # a notch or a hole
        if chain is last or not _converts(chain, last):
            found[next(kind for kind, holds in _KINDS if holds(chain))].append(chain)
    if is_line and not found["count"]:
        _find_count(found, chains)
    return found


def _find_count(found: _Sorted, chains: list[Chain]) -> None:
    """A number that opens the line, that stands apart, or that an x joins to the size."""
    for chain in found["number"]:
        is_apart = _APART_BEFORE.search(chain.before) and (
            _APART_AFTER.match(chain.after) or not chain.before or chain.after == " "
        )
        if is_apart and _is_bare(chain.sides[0]) and len(chains) > 1:
            is_late = chain is chains[-1] and int(chain.sides[0]) in COMMON_BOARDS
            found["number"].remove(chain)
            found["loose" if is_late else "count"].append(chain)
            return
    for chain in found["size"]:
        rest, number, is_sure = _count_at_an_end(chain)
        if number:
            found["size"].remove(chain)
            kind = next(kind for kind, holds in _KINDS[3:] if holds(rest))
            found[kind].insert(0, rest)
            is_sure |= kind in ("section", "thickness") or (
                kind == "length" and bool(found["size"])
            )
            found["count" if is_sure else "loose"].append(rest._replace(sides=(number,)))
            return


def _outside(chains: list[Chain]) -> list[Chain]:
    """What stands in brackets counts only if nothing else does."""
    return [chain for chain in chains if not chain.is_aside] or chains


def _is_stock(chain: Chain) -> bool:
    """A sheet in feet, or lumber with its length in feet: 4x8, 2x4x8."""
    values = [rough_length(side).value for side in chain.sides]
    return max(values) <= 16 and not any(rough_length(side).unit == "mm" for side in chain.sides)


def _cut_length(found: _Sorted, size: Chain | None) -> list[Chain]:
    """The lengths of a part whose section, if it has one, is `size`."""
    lengths = found["length"]
    if not lengths and (
        found["section"] or found["count"] or (size and sections.is_named_section(size))
    ):
        numbers = [c for c in found["number"] if _APART_BEFORE.search(c.before) or c.before == " "]
        lengths = [
            c for c in numbers if not (sections.is_extrusion(c.sides[0]) and len(numbers) > 1)
        ]
    if size is None:
        return _outside(lengths)
    sides = size.sides[:2] if sections.lumber_in(size) else size.sides
    return _outside(
        [
            chain
            for chain in lengths
            if reach(chain.sides[0])
            > max(THICKEST_BOARD, *(reach(s, chain.sides[0]) for s in sides))
            or (sections.lumber_in(size) and len(size.sides) <= 2)
        ]
    )


def _of_size(size: Chain, in_board: bool) -> Cell:
    """With no length beside it. Its last side may be the length of a section: 2x4 x 36."""
    labels = size.labels if all(size.labels) else ()
    cell = _typed("size", lengths=size.sides, labels=labels)
    if in_board or not (sections.is_named_section(size) or sections.is_extrusion(size.sides[0])):
        return cell if len(size.sides) <= 3 else _typed("unclear")
    last, rest = size.sides[-1], size.only(0, -1)
    is_cut = reach(last) >= _SHORTEST_CUT and all(
        2 * reach(s, last) < reach(last) for s in rest.sides
    )
    if sections.is_extrusion(size.sides[0]):
        is_cut = bool(sections.profile_of(size))
    elif sections.lumber_in(size):
        is_cut = len(size.sides) > 2
    if is_cut and (len(rest.sides) > 1 or sections.is_named_section(rest)):
        lengths = size.sides if len(size.sides) == 3 and not sections.sign_of(size) else (last,)
        return _typed("size section", lengths=lengths, section=sections.name_of(rest), along=last)
    if sections.sign_of(size) or len(size.sides) > 3:
        return _typed("section", section=sections.name_of(size))
    if not sections.is_named_section(size):
        return cell
    return cell._replace(types=cell.types | {"section"}, section=sections.name_of(size))


def _measures(found: _Sorted, in_board: bool) -> Cell:
    sizes = _outside(found["size"])
    if sizes and sizes[0].is_aside and any(not c.is_aside for c in found["length"]) and in_board:
        sizes = []
    if len(sizes) > 1:
        sizes = [chain for chain in sizes if not _is_stock(chain)] or sizes
    size = sizes[0] if sizes else None
    lengths = _cut_length(found, size)
    named = [*found["section"], *filter(sections.is_named_section, found["size"])]
    named += [c for c in found["number"] if sections.is_extrusion(c.sides[0]) and c not in lengths]
    section = sections.name_of(named[0]) if named and not in_board else ""
    if size and lengths and not (in_board and not _is_stock(size)):
        sizes, section = sizes[1:], section or ("" if in_board else sections.name_of(size))
        size = None
    if sizes[bool(size) :] or (not size and len(lengths) > 1):
        return _typed("unclear")
    if size:
        return _of_size(size, in_board)
    if lengths:
        return _typed("size" if section else "length", lengths=lengths[0].sides, section=section)
    return _typed("section" if section else "", section=section)


def _rest(chains: list[Chain], kept: list[Chain]) -> str:
    """The words, with the numbers that belong to them."""
    pieces = [chains[0].before]
    for chain in chains:
        pieces += ["x".join(chain.sides) if chain in kept else ", ", chain.after]
    return "".join(pieces)


def _is_loose_end(chains: list[Chain], cell: Cell) -> bool:
    """As in 400-450, or 564 or 570: the size goes on in a way that is not understood."""
    pairs = pairwise(chains)
    return any(
        _RANGE.fullmatch(re.sub(r" ?\(\w*\)", "", left.after))
        and left.sides[-1] == cell.lengths[-1]
        and not (_is_count(right) or right.word_after or left.after == " - ")
        for left, right in pairs
    )


def _of_phrase(text: str, is_line: bool) -> Cell:
    if not (chains := chains_in(text)):
        return _typed("words", words=text)
    found = _sorted(chains, is_line)
    first = chains[0]
    opens = bool(_OPENING.fullmatch(first.before)) or (all(first.labels) and len(first.before) < 12)
    if (
        first in found["number"]
        and opens
        and len(chains) <= 1
        and re.match(r" [^\W\d]{2}| ?[(*]", first.after)
    ):
        found["length"].append(found["number"].pop())
    cell = _measures(found, "board" in senses_in(text))
    types = set(cell.types)
    if cell.lengths and _is_loose_end(chains, cell):
        return _typed("unclear", words=text)
    if cell.lengths and not (
        opens
        or (
            first.sides[0] not in (cell.lengths[0], cell.along)
            and cell.section
            and len(first.before) <= 4
        )
    ):
        types = types - {"size", "length"} | {"phrase"}
    if first in found["amount"] and not cell.lengths:
        types.add("amount")
    counts = {int(chain.sides[0]) for chain in _outside(found["count"])}
    if is_line and (len(counts) > 1 or any("several" in c.neighbours for c in found["count"])):
        types.add("unclear")
    kept = [*found["thickness"], *found["code"], *found["amount"]]
    kept += [c for c in found["number"] + found["length"] if c.sides[0] not in cell.lengths]
    return cell._replace(
        types=frozenset(types or {"words"}),
        copies=min(counts, default=None),
        loose=found["loose"][0].sides[0] if found["loose"] else "",
        words=_rest(chains, kept),
    )


def _of_number(text: str) -> Cell | None:
    if (slash := re.search(r"/ ?(\d+)", text)) and slash[1] not in _DENOMINATORS:
        return _typed("unclear", words=text) if _TWO.fullmatch(text) else None
    for mark in ".,":
        try:
            value, unit = parse_length(text, mark)
        except InputError:
            continue
        if unit:
            return _typed("length", lengths=(text,))
        return _typed("number whole" if isinstance(value, int) else "number", lengths=(text,))
    return None


_NUMBER, _EMPTY = frozenset({"number", "whole"}), _typed("")


@lru_cache(16384)
def cell_of(text: str) -> Cell:
    if text.isdigit():
        return Cell(_NUMBER, (text,))
    if not _DIGIT.search(text):
        return _typed("nothing" if is_nothing(text) else "words", words=text) if text else _EMPTY
    if cell := _of_number(text):
        return cell
    cell, number = _of_phrase(text, False), count_text(text)
    is_count = number != text and number and "whole" in (_of_number(number) or _EMPTY).types
    return cell._replace(types=cell.types | {"whole"}) if is_count else cell


@lru_cache(4096)
def line_of(text: str) -> Cell:
    """Here a count may stand anywhere, as no column holds it."""
    if not _DIGIT.search(text):
        return _typed("words", words=text)
    if _LONE_LENGTH.fullmatch(text):  # alone in its line, it counts nothing
        return _typed("length", lengths=(text,))
    return _of_phrase(text, True)


def has_type(text: str, *types: str) -> bool:
    return not cell_of(text).types.isdisjoint(types)
