"""The columns of allowances: oversize, pre-milling and extra tape, for parts and for stock."""

from ...model.rules import ALLOWANCES
from .vocabulary import key_of

ROLES = tuple(rule.name for rule in ALLOWANCES)
_UNSURE = key_of("allowance")  # it may as well be a tolerance
_HEADINGS = {
    "oversize": ("oversize", "over size", "oversizing", "allowance", "Aufmaß", "Zugabe", "surcote"),
    "premill": ("premill", "pre-mill", "premilling", "pre-milling", "Fügemaß", "Vorfräsen"),
    "tape_extra": ("tape extra", "tape_extra", "extra tape", "tape overhang", "Kantenüberstand"),
}
_ROLE_OF = {key_of(heading): role for role, headings in _HEADINGS.items() for heading in headings}


def _key(heading: str) -> str:
    return key_of(heading.partition("(")[0].partition("[")[0])


def allowance_named(heading: str) -> str:
    """The whole heading counts, as "Oversize length" is a size to saw."""
    return _ROLE_OF.get(_key(heading), "")


def is_unsure(heading: str) -> bool:
    return _key(heading) == _UNSURE
