"""Why parts are not in a plan, in words."""

from fractions import Fraction

from .. import limits
from ..exact import decimal, simplest
from ..model import Item, Problem, material_key

NOT_CHOSEN = "not chosen"
TOO_LARGE = "too large: larger than any sheet"
TRIM = "the trim: it would fit an untrimmed sheet"
GRAIN = "the grain: it would fit if it might rotate"
USED_UP = "stock used up"
NOT_FOUND = "the search stopped before it found a place; the stock may be enough"
NO_STOCK = "no stock of its material"
NOT_OFFERED = "no place was found on the stock that was offered; the rack has more"

# In the order of enum g2p_reason.
REASONS = (
    NOT_CHOSEN,
    TOO_LARGE,
    TRIM,
    GRAIN,
    "the stages: one exact stage cannot free it",
    USED_UP,
    NOT_FOUND,
    "the defects: no room was found for it between them",
    "the least waste: no way was found to cut it without thinner waste",
    "the first strips: none within their limits was found to hold it",
    "the second strips: none within their limits was found to hold it",
    "the number of cuts: no way was found to free it with so few",
    "the plant's rules: no way was found to cut it under them all",
    NO_STOCK,
    "the stages: no way was found to part its matched group within them",
    "the saw's rules: no way was found to cut it under them",
)
_OF_BARS = {
    TOO_LARGE: "too large: longer than any bar",
    TRIM: "the trim: it would fit an untrimmed bar",
}
_OF_ROLLS = {
    TOO_LARGE: "too large: wider than the roll",
    TRIM: "the trim: it would fit an untrimmed roll",
}


def _end_of_roll(problem: Problem, item: Item, scale: int) -> str:
    rules, material = problem.for_item(item), material_key(item)
    alike = (other for other in problem.items if material_key(other) == material)
    in_a_row = sum(other.count * (max(other.cut_size) + rules.kerf) for other in alike)
    # The roll is long enough for all parts in a row, so only the stages can be in the way.
    if (in_a_row + sum(rules.trim) + rules.kerf) * scale <= limits.MAX_LENGTH:
        return "the stages: with the first cuts along the roll, they leave no room for it"
    step = decimal(simplest(Fraction(1, scale)))
    return f"the limit: a plan takes at most {limits.MAX_LENGTH} steps of {step} from a roll"


def _on_roll(problem: Problem, item: Item, reason: str, scale: int) -> str:
    if problem.strip_limit and reason == TOO_LARGE:
        return "too large: larger than the roll"
    if not problem.strip_limit and reason == USED_UP:
        return _end_of_roll(problem, item, scale)
    return _OF_ROLLS.get(reason, reason)


def reason_for(problem: Problem, kind: str, item: Item, number: int, scale: int) -> str:
    """From the library's number."""
    reason = REASONS[number]
    if reason == NO_STOCK and not any(stock.linear == item.linear for stock in problem.stock):
        return f"no stock: it is cut from {'bars' if item.linear else 'sheets'}, and none are given"
    if problem.has_more_stock and reason in (TOO_LARGE, USED_UP):
        return NOT_OFFERED
    if item.linear:
        return _OF_BARS.get(reason, reason)
    return _on_roll(problem, item, reason, scale) if kind == "spp" else reason
