"""How a file was understood: in one line, in tables, or as JSON."""

from collections.abc import Iterator

from ..model import Item, Problem, material_key
from ..model.reading import Reading
from ..quoting import printable
from . import wording
from .terminal import table, wrapped
from .wording import counted


def headline(problem: Problem) -> str:
    items = [item for item in problem.items if item.count]
    left_out = len(problem.reading.left_out) if problem.reading else 0
    copies = sum(item.count for item in items)
    unit = "inches" if problem.unit == "in" else printable(problem.unit)
    return (
        f"Read {counted(copies, 'part')} in {counted(len(items), 'row')}, "
        f"{counted(len(set(map(material_key, items))), 'material')}, "
        f"{f'sizes in {unit}' if unit else 'no unit'}, "
        f"{counted(left_out, 'row') if left_out else 'no rows'} left out"
    )


def _turning(problem: Problem, item: Item) -> str:
    if item.turned:
        return "must"
    return "may" if problem.may_rotate(item) else "no"


def parts(problem: Problem, width: int, most: int | None = None) -> Iterator[str]:
    reading, unit = problem.reading, problem.unit
    wanted = [(row, item) for row, item in enumerate(problem.items) if item.count]
    rows = [
        [
            str(reading.lines[row]) if reading else "",
            str(row),
            item.name,
            wording.length(item.width, unit),
            "on a bar" if item.linear else wording.length(item.height, unit),
            str(item.count),
            wording.material(item, unit),
            _turning(problem, item),
            wording.edges(item),
            "" if item.is_cut_to_size else wording.part_size(problem, row),
            item.match,
            item.stack,
            item.order,
        ]
        for row, item in wanted[:most]
    ]
    headings = [">Line", ">Type", "Name", ">Length", ">Width", ">Quantity", "Material", "Turns"]
    return table([*headings, "Banding", "To saw", "Match", "Stack", "Order"], rows, width)


def _account(reading: Reading, width: int) -> Iterator[str]:
    columns = [
        [str(c.line), str(c.number), c.heading, c.role or "not used", c.note]
        for c in reading.columns
        if c.heading or c.role or c.note != "empty"
    ]
    titles = [[str(line), text, meaning or "nothing"] for line, text, meaning in reading.titles]
    left_out = [[str(entry.line), entry.text, entry.reason] for entry in reading.left_out]
    for headings, rows in (
        ([">Line", ">Column", "Heading", "Taken for", "Note"], columns),
        ([">Line", "Title", "Says"], titles),
        ([">Line", "Left out", "Why"], left_out),
    ):
        if rows:
            yield ""
            yield from table(headings, rows, width)


def lines(problem: Problem, width: int) -> Iterator[str]:
    yield from (*wrapped(headline(problem), width), "")
    yield from parts(problem, width)
    if problem.reading:
        yield from _account(problem.reading, width)


def as_json(problem: Problem) -> str:
    from .json_plan import fields_of, guesses_of, list_of

    reading = problem.reading or Reading("", (), (), (), ())
    rows = (
        {"type": row, "line": reading.lines[row] if reading.lines else None, "name": item.name}
        | {"width": item.width, "height": item.height, "count": item.count}
        | {"material": item.material, "thickness": item.thickness}
        | {"rotate": problem.may_rotate(item), "turned": item.turned}
        | {"edges": item.edges, "band": item.band, "match": item.match}
        | ({"stack": item.stack} if item.stack else {})
        | ({"order": item.order} if item.order else {})
        | {end: n for end, n in [("least", item.least), ("most", item.most)] if n is not None}
        | {name: length for name, length in item.allowances._asdict().items() if length}
        | ({"linear": True, "section": item.section} if item.linear else {})
        for row, item in enumerate(problem.items)
        if item.count
    )
    lists = {
        "parts": rows,
        "columns": (entry._asdict() for entry in reading.columns),
        "titles": (entry._asdict() for entry in reading.titles),
        "left_out": (entry._asdict() for entry in reading.left_out),
    }
    texts = (
        f' "{name}": {list_of((f"{{{fields_of(row)}}}" for row in own), "  ")}'
        for name, own in lists.items()
    )
    unit, guesses = fields_of({"unit": problem.unit or None}), f' "guesses": {guesses_of(problem)}'
    return "{" + ",\n".join([unit, *texts, guesses]) + "}\n"
