"""The page's fields for the table of rules, as HTML. tools/site uses this without the library."""

from html import escape

from ..model.rules import RULES, SIDES, Kind, Rule

DIRECTIONS_OFFERED = ("any", "horizontal", "vertical")  # the first is that of an empty cell
_HOLDS = {Kind.COUNT: 'inputmode="numeric"', Kind.AMOUNT: 'inputmode="decimal"'}
_HOLDS[Kind.TIMES] = 'class="wide" autocapitalize="off"'


def fields_of_rule(rule: Rule) -> list[str]:
    """Browsers keep jobs under these names, so they must stay."""
    stem = rule.name.partition("_")[0]
    if rule.kind is Kind.SPAN:
        return [f"{stem}_least", f"{stem}_most"]
    if rule.kind is Kind.SOME_SIDES:
        return [f"{stem}_{side}" for side in SIDES]
    return [rule.name]


def _is_ticked(rule: Rule) -> bool:
    return rule.kind in (Kind.FLAG, Kind.SOME_SIDES)


def _controls(rule: Rule) -> list[str]:
    labels = list(map(escape, rule.labels))
    if rule.kind is Kind.DIRECTION:
        pairs = zip(DIRECTIONS_OFFERED, labels[1:], strict=True)
        options = "".join(f'<option value="{value}">{label}</option>' for value, label in pairs)
        return [f'<label>{labels[0]} <select data-rule="{rule.name}">{options}</select></label>']
    named = list(zip(fields_of_rule(rule), labels, strict=True))
    if _is_ticked(rule):
        box = '<label class="tick"><input type="checkbox" data-rule="{}"> {}</label>'
        return [box.format(field, label) for field, label in named]
    holds = _HOLDS.get(rule.kind, 'data-holds="length"')
    attributes = f'{holds} placeholder="{escape(rule.hint)}"'
    return [
        f'<label>{label} <input data-rule="{field}" {attributes}></label>' for field, label in named
    ]


def with_rule_fields(page: str) -> str:
    """The page's HTML, with each panel's fields in place of its comment <!-- rules: PANEL -->."""
    for panel in {rule.panel for rule in RULES.values()}:
        own = sorted((rule for rule in RULES.values() if rule.panel == panel), key=_is_ticked)
        controls = "\n".join(control for rule in own for control in _controls(rule))
        page = page.replace(f"<!-- rules: {panel} -->", controls)
    return page
