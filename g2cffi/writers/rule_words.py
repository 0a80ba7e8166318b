"""A problem's rules in words."""

from collections.abc import Iterator

from ..exact import decimal
from ..model import Problem, material_key, stacks_of
from ..model.plant import Span
from ..model.problem import value_of
from ..model.rules import ALLOWANCES, BEAM_RULES, MATERIAL_RULES, PLACE_RULES, SAW_RULES, Kind, Rule
from ..model.sheets import Sheet, rules_of
from .wording import counted, length, with_unit

_MOST_LISTED = 3


def _kerf_and_trim(problem: Problem) -> str:
    unit, trims = problem.unit, problem.trim if len(set(problem.trim)) > 1 else problem.trim[:1]
    kerf = with_unit(f"kerf {length(problem.kerf, unit)}", unit)
    trim = with_unit(f"trim {', '.join(length(side, unit) for side in trims)}", unit)
    return f"{kerf}, {trim}" if any(trims) else kerf


def _bands(problem: Problem) -> str:
    taken = {band for item in problem.items if item.band for band in item.bands or [item.band]}
    listed = " or ".join(length(band, problem.unit) for band in sorted(taken - {0}))
    return with_unit(f"banding {listed}", problem.unit) if listed else ""


def _allowances(problem: Problem) -> Iterator[str]:
    used = {item.allowances for item in problem.items if item.count}
    for place, rule in enumerate(ALLOWANCES):
        if lengths := sorted({own[place] for own in used} - {0}):
            listed = " or ".join(length(one, problem.unit) for one in lengths[:_MOST_LISTED])
            more = " or more" if len(lengths) > _MOST_LISTED else ""
            yield with_unit(f"{rule.title.removeprefix('the ')} {listed}", problem.unit) + more


def _span(span: Span, unit: str) -> str:
    ends = zip(("from", "up to"), span, strict=True)
    return with_unit(" ".join(f"{word} {length(end, unit)}" for word, end in ends if end), unit)


def _in_words(rule: Rule, problem: Problem) -> str:
    value, unit = value_of(rule, problem), problem.unit
    if value == rule.default:
        return ""
    if rule.kind is Kind.LENGTH:
        value = with_unit(length(value, unit), unit)
    elif rule.kind is Kind.SPAN:
        value = _span(value, unit)
    elif rule.kind is Kind.AMOUNT:
        value = decimal(value)
    return rule.words.format(value)


def _plant_rules(problem: Problem) -> list[str]:
    if not problem.has_plant_rules:
        return []
    has_defects = any(stock.defects for stock in problem.stock)
    stated = [_in_words(rule, problem) for rule in PLACE_RULES if rule.binds or has_defects]
    return ["stacks in order" if stacks_of(problem) else "", *stated]


def _beam_rules(materials: list[Problem]) -> Iterator[str]:
    for rule in BEAM_RULES:
        first, *others = dict.fromkeys(_in_words(rule, own) for own in materials)
        yield (
            f"each material's own {rule.name.removeprefix('no_').replace('_', ' ')}"
            if others
            else first
        )


def rules(problem: Problem) -> str:
    own = [problem]
    if any(stock.has_rules for stock in problem.stock):
        own = list(
            {material_key(i): problem.for_item(i) for i in problem.items if i.count}.values()
        )
    first, *others = dict.fromkeys(map(_kerf_and_trim, own or [problem]))
    stages = "exact stage" if problem.exact_stages else "stage"
    words = [
        "each material's own kerf and trim" if others else first,
        *(_in_words(rule, problem) for rule in SAW_RULES),
        f"at most {counted(problem.stages, stages)}" if problem.stages else "",
        _bands(problem),
        *_allowances(problem),
        *_plant_rules(problem),
        *_beam_rules(own or [problem]),
    ]
    return ", ".join(filter(None, words))


def own_rules(problem: Problem, sheet: Sheet) -> str:
    """Where materials may differ in them."""
    if not any(stock.has_rules for stock in problem.stock):
        return ""
    own = rules_of(problem, sheet)
    trims = (_in_words(rule, own) for rule in MATERIAL_RULES if rule.kind is Kind.LENGTH)
    return ", ".join(filter(None, [_kerf_and_trim(own), *trims]))
