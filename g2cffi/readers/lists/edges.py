"""Edge banding: a column for each side, or one that says 2L1W. L sides run along the Length."""

from ..patterns import lazy
from .columns import Column, Columns
from .values import Fault
from .vocabulary import is_nothing, senses_in, senses_of, words_of

Edges = tuple[str, ...]  # the tape on L1, L2, W1 and W2
MARKED = "tape"  # its name where a cell has only a mark

_PLACES = {"front": 0, "bottom": 0, "back": 1, "top": 1, "left": 2, "right": 3}
_COUNTED = lazy(r"([12]?) ?x? ?([lwbs])(?:ong|hort|engths?|idths?|ides?)?(?:([12])(?![lwbs]))?")
_BOTH_COUNTS = lazy(r"([012]) ?[x×/+,-] ?([012])")
_SEPARATORS = lazy(r"[\s,;+/&.()-]+|\band\b|\bedges?\b")


def _pair_of(heading: str) -> int | None:
    """The first of the two sides that a heading names: 0 for L, 2 for W."""
    words = words_of(heading, True)
    long = any("length" in word.senses for word in words) or any(w.text == "a" for w in words)
    short = any("width" in word.senses or word.text in ("s", "short") for word in words)
    return None if long == short else 2 * short


def _sides_of(column: Column, place: int, among: int) -> tuple[int, ...]:
    """The sides that a column speaks of: one, a pair, or all four."""
    if column.role == "all edges":
        return 0, 1, 2, 3
    heading = column.heading or column.said
    pair = _pair_of(heading)
    numbers = [int(w.text) for w in words_of(heading, True) if w.text in ("1", "2", "3", "4")]
    if pair is not None:
        return (pair + numbers[0] - 1,) if numbers and numbers[0] <= 2 else (pair, pair + 1)
    if named := [side for sense, side in _PLACES.items() if sense in senses_in(heading)]:
        return (named[0],)
    if numbers:
        return (numbers[0] - 1,)
    return (place,) if among == 4 else (0, 1, 2, 3)


def is_bare(text: str) -> bool:
    return (
        not text
        or is_nothing(text)
        or text in ("0.0", "0,0")
        or bool(senses_of(text) & {"no", "any"})
    )


def _in_one_cell(text: str) -> list[int] | None:
    """None if it is not understood."""
    senses, text = senses_in(text), text.casefold()
    if senses & {"around"} or text == "4":
        return [0, 1, 2, 3]
    if senses & {"without", "any"}:
        return []
    if both := _BOTH_COUNTS.fullmatch(text):
        return [0, 1][: int(both[1])] + [2, 3][: int(both[2])]
    words = [word for word in _SEPARATORS.split(text) if word]
    places = [next((n for s, n in _PLACES.items() if s in senses_of(word)), None) for word in words]
    if words and None not in places:
        return [place for place in places if place is not None]
    if _COUNTED.sub("", " ".join(words)).strip():
        return None
    sides: list[int] = []
    for count, letter, number in _COUNTED.findall(" ".join(words)):
        free = [side for side in ((0, 1) if letter == "l" else (2, 3)) if side not in sides]
        sides += [2 * (letter != "l") + int(number) - 1] if number else free[: int(count or 1)]
    return sides


def _tape(text: str, usual: str) -> str:
    is_mark = "yes" in senses_of(text) or not any(map(str.isalnum, text)) or text == "1.0"
    return usual if is_mark else text


def _banded(text: str, sides: tuple[int, ...], usual: str) -> dict[int, str]:
    """The tape on each of a column's sides that has one."""
    if is_bare(text):
        return {}
    if len(sides) == 1:
        return {sides[0]: _tape(text, usual)}
    banded = list(sides[: int(text)]) if len(sides) == 2 and text in ("1", "2") else None
    if (banded := _in_one_cell(text) if len(sides) == 4 else banded) is None:
        raise Fault("not edges", text=text)
    return dict.fromkeys(banded, usual)


class EdgeReader:
    def __init__(self, columns: Columns) -> None:
        found = columns.each("edge", "all edges")
        # A column that names the tape for the marks in others speaks of no side.
        naming = [
            c
            for c in found
            if len(found) > 1
            and c.role == "edge"
            and senses_in(c.heading) & {"material", "name", "type", "colour", "thickness"}
            and len(_sides_of(c, 0, 0)) == 4
        ]
        found = [column for column in found if column not in naming]
        self.sides = [_sides_of(column, n, len(found)) for n, column in enumerate(found)]
        if columns.of_opencutlist:
            self.sides = [(place,) for place in range(len(found))]
        for column, sides in zip(found, self.sides, strict=True):
            column.note = column.note or ", ".join(("L1", "L2", "W1", "W2")[side] for side in sides)
        self.columns = found + naming[:1]

    def read(self, texts: tuple[str, ...]) -> Edges:
        """From the cells of `columns`."""
        usual = "".join(texts[len(self.sides) :]) or MARKED
        tapes: dict[int, str] = {}
        for column, sides, text in zip(self.columns, self.sides, texts, strict=False):
            if column.role == "all edges" and not is_bare(text):
                tapes |= dict.fromkeys(sides, _tape(text, usual))
                continue
            with column.placing():
                tapes |= _banded(text, sides, usual)
        return tuple(tapes.get(side, "") for side in range(4)) if tapes else ()
