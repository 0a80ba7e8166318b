"""Which whole sheets a sum of money buys, and whether they can hold a weight."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from .effort import Effort


class Offer(NamedTuple):
    capacity: int
    cost: int
    copies: int


def _best_first(offers: Sequence[Offer]) -> list[Offer]:
    useful = (offer for offer in offers if offer.capacity)
    return sorted(useful, key=lambda offer: Fraction(offer.cost, offer.capacity))


def _most_capacity(offers: list[Offer], money: int) -> Fraction:
    """Even if sheets could be split, none would buy more than the cheapest for their capacity."""
    capacity = Fraction(0)
    for offer in offers:
        if offer.cost * offer.copies > money:
            return capacity + Fraction(offer.capacity * money, offer.cost)
        capacity += offer.capacity * offer.copies
        money -= offer.cost * offer.copies
    return capacity


def can_buy(offers: list[Offer], total: int, money: int, effort: Effort) -> bool:
    """Whether whole sheets within this cost can have capacities that reach the total. It tries the
    most sheets of each offer first. With fewer of them, `_most_capacity` could only fall."""
    offers = _best_first(offers)
    waiting = [(0, total, money, offers[0].copies)] if offers and money >= 0 else []
    while waiting:
        effort.tick("mixes of stock")
        at, needed, left, most = waiting.pop()
        offer, later = offers[at], offers[at + 1 :]
        taken = min(most, left // offer.cost) if offer.cost else most
        rest = needed - taken * offer.capacity, left - taken * offer.cost
        if rest[0] <= 0:
            return True
        if later and _most_capacity(later, rest[1]) >= rest[0]:
            if taken > 0:
                waiting.append((at, needed, left, taken - 1))
            waiting.append((at + 1, *rest, later[0].copies))
    return False


def mixes_within(
    offers: list[Offer], total: int, money: int, effort: Effort
) -> Iterator[list[int]]:
    """The sheets of each offer, for every purchase that reaches the total and could take no more of
    the last offer, nor of one that is free. Any other such purchase is part of one of these."""
    later = [_best_first(offers[at + 1 :]) for at in range(len(offers))]
    waiting: list[tuple[list[int], int, int]] = [([], total, money)] if money >= 0 else []
    while waiting:
        sheets, needed, left = waiting.pop()
        if (at := len(sheets)) == len(offers):
            yield sheets
            continue
        offer = offers[at]
        most = min(offer.copies, left // offer.cost) if offer.cost else offer.copies
        fewest = 0 if offer.cost and at + 1 < len(offers) else most
        for taken in range(fewest, most + 1):
            effort.tick("mixes of stock")
            rest = needed - taken * offer.capacity, left - taken * offer.cost
            if _most_capacity(later[at], rest[1]) >= rest[0]:
                waiting.append(([*sheets, taken], *rest))
