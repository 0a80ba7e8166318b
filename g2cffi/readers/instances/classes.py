"""The .2bp files of Berkey and Wang's and Martello and Vigo's classes: several instances in one."""

from ...model import Problem
from ..source import Parsed, Source
from .numbers import Lines, column_names


def parse(source: Source) -> Parsed:
    columns = column_names(source.read_options.columns or "height,width")
    lines = Lines(source, remarks=True)
    last_line = max(number for number, _ in lines.words())
    problems = []
    while lines.line < last_line:
        lines.take(1, "the problem class")
        rows = lines.take_rows()
        lines.take(2, "the instance's two numbers")
        stock = lines.take_stock(height_first=True)
        problems.append(Problem(lines.take_items(rows, columns), stock, kind="bpp"))
    source.notify("read as .2bp: bin packing, with the height before the width")
    index = source.choose_instance(len(problems), "instances")
    return Parsed(problems[index], instances=len(problems))
