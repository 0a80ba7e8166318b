"""The plan for a beam saw, as PTX (Pattern Exchange): plain ASCII records, one to a line."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from anyascii import anyascii

from ..errors import InputError
from ..exact import Number, decimal
from ..model import Item, Problem, material_key
from ..model.job import Remark
from ..model.numbering import part_code, sheets_named
from ..model.ptx_fields import EDGE_FIELDS, FIELDS
from ..model.sawing import book_of, cycles_of
from ..model.sheets import Offcut
from ..model.solution import Solution
from ..quoting import printable
from . import wording
from .ptx_cuts import WASTE, CutRow, cut_rows
from .wording import Run, Style

Record = list[Any]

_VERSION, _JOB, _UNLIMITED = "1.14", 1, 99999
_SHORT, _NAME, _DETAIL = 25, 50, 200  # the most characters; some saws take only short codes
_LONGEST, _MOST_PARTS, _MOST_ROWS = Fraction(99999, 10), 9999, 5000
_MILLIMETRES = {"cm": 10, "m": 1000}
_PLACES = 4


class _Text(str):
    """A field that is never a number."""


def _text(text: str, most: int) -> _Text:
    return _Text(" ".join(printable(anyascii(text)).split())[:most].strip())


def _field(value: Any) -> str:
    if isinstance(value, _Text):
        return '"' + value.replace('"', '""') + '"' if "," in value or '"' in value else value
    if value is None:
        return ""
    return value if isinstance(value, str) else decimal(value)


def _grain_code(problem: Problem, item: Item) -> int:
    if item.turned:
        return 2
    return 0 if problem.may_rotate(item) else 1


def _for_the_saw(solution: Solution, style: Style) -> list[Run]:
    """Sheets that are sawn are left out, unless they are asked for or no others are left."""
    runs = wording.runs_among(solution, style.only)
    sheets = [run for run in runs if run.noun == "sheet" and run.sheet.placements]
    waiting = [run for run in sheets if not run.is_sawn]
    if style.only or not waiting:
        return sheets
    if solution.marks and solution.marks.sawn:
        style.notify(f"the PTX file leaves out what is sawn: {sheets_named(solution.marks.sawn)}")
    return waiting


class _Writer:
    def __init__(self, solution: Solution, style: Style) -> None:
        self.problem, self.job, unit = solution.problem, style.job, solution.problem.unit
        self.runs = _for_the_saw(solution, style)
        self.in_inches = unit in ("in", "ft")
        self.scale = 12 if unit == "ft" else _MILLIMETRES.get(unit, 1)
        self.made: Counter[int] = Counter()
        self.samples: dict[object, Item] = {}
        for run in self.runs:
            self.made.update(
                {
                    row: n * run.copies
                    for row, n in Counter(p.type for p in run.sheet.placements).items()
                }
            )
            self.samples.setdefault(
                self._key(run), self.problem.items[run.sheet.placements[0].type]
            )
        self.materials = {key: index for index, key in enumerate(self.samples, 1)}
        self.parts = {row: index for index, row in enumerate(sorted(self.made), 1)}
        boards = (
            (key, row)
            for key, item in self.samples.items()
            for row, stock in enumerate(self.problem.stock)
            if stock.serves(item) and stock.count != 0
        )
        self.boards = {board: index for index, board in enumerate(boards, 1)}
        self.rows = [cut_rows(self.problem, run.sheet) for run in self.runs]
        self.offcuts: Counter[tuple[object, Number, Number]] = Counter()
        for run, rows in zip(self.runs, self.rows, strict=True):
            for offcut in (row.offcut for row in rows if row.offcut):
                self.offcuts[self._kind(run, offcut)] += run.copies
        self.offcut_index = {kind: index for index, kind in enumerate(self.offcuts, 1)}

    def _key(self, run: Run) -> object:
        return material_key(self.problem.items[run.sheet.placements[0].type])

    def _kind(self, run: Run, offcut: Offcut) -> tuple[object, Number, Number]:
        return self._key(run), offcut.width, offcut.height

    def _lengths(self, *lengths: Number) -> list[Number]:
        scaled = [round(Fraction(length * self.scale), _PLACES) for length in lengths]
        if max(scaled) * (Fraction(254, 10) if self.in_inches else 1) > _LONGEST:
            raise InputError(f"PTX has no length above {decimal(_LONGEST)} mm")
        return list(scaled)

    def _has_grain(self, key: object) -> int:
        rows = (self.problem.items[row] for row in self.made)
        return int(any(material_key(i) == key and not self.problem.may_rotate(i) for i in rows))

    def _codes(self) -> dict[object, _Text]:
        """Those of the saw's own file, if it gave the job. No two may be alike."""
        codes: dict[object, _Text] = {}
        for key, item in self.samples.items():
            known = self.job.codes.get(item.material) if self.job else None
            code = _text(
                known or wording.material(item, self.problem.unit) or "BOARD",
                _NAME if known else _SHORT,
            )
            code = _Text(code.upper().replace(" ", "_")) if not known else code
            while code in codes.values():
                code = _Text(f"{self.materials[key]}_{code}"[:_SHORT])
            codes[key] = code
        return codes

    def _quantities(self, row: int) -> list[int]:
        """Required, over and under. A part that the plan falls short of asks only what is made."""
        item, made = self.problem.items[row], self.made[row]
        if made < item.fewest:
            return [made, 0, 0]
        return [item.count, item.most_wanted - item.count, item.count - item.fewest]

    def _details(self, row: int) -> dict[str, Any]:
        """By the names of fields. What the saw's own file said stays, and our code comes second."""
        item = self.problem.items[row]
        remark = self.job.remarks.get(row, Remark()) if self.job else Remark()
        texts = {"DESC": remark.notes, "PRODUCT": remark.cabinet, "ORDER": item.order}
        texts |= dict(zip(EDGE_FIELDS, item.edges, strict=False)) | dict(remark.saw_fields)
        code = part_code(self.job.id if self.job else "", row)
        texts.setdefault("BARCODE2" if "BARCODE1" in texts else "BARCODE1", code)
        length, width = self._lengths(item.width, item.height)
        usual = {"LABEL_QTY": 1, "FIN_LENGTH": length, "FIN_WIDTH": width}
        return usual | {name: _text(text, _DETAIL) for name, text in texts.items() if text}

    def _part_records(self) -> Iterator[Record]:
        for row, index in self.parts.items():
            item = self.problem.items[row]
            name = _text(item.name, _NAME) or f"PART {row + 1}"
            material, size = self.materials[material_key(item)], self._lengths(*item.cut_size)
            numbers = [*self._quantities(row), _grain_code(self.problem, item), self.made[row]]
            yield ["PARTS_REQ", index, name, material, *size, *numbers]
        details = {index: self._details(row) for row, index in self.parts.items()}
        for record in ("PARTS_INF", "PARTS_UDI"):
            for index, said in details.items():
                cells = [said.get(name) for name in FIELDS[record][2:]]
                while cells and cells[-1] is None:
                    cells.pop()
                if cells:
                    yield [record, index, *cells]

    def _board_records(self, codes: dict[object, _Text]) -> Iterator[Record]:
        used: Counter[tuple[object, int]] = Counter()
        for run in self.runs:
            used[self._key(run), run.sheet.stock] += run.copies
        for (key, row), index in self.boards.items():
            stock = self.problem.stock[row]
            count = max(
                min(_UNLIMITED if stock.count is None else stock.count, _UNLIMITED), used[key, row]
            )
            number = f"offcut {stock.id}" if stock.offcut and stock.id is not None else None
            is_offcut = stock.offcut or (not stock.cost and stock.count is not None)
            size = self._lengths(stock.width, stock.height)
            code, cost = _text(stock.code, _NAME) or codes[key], round(stock.price or 0, _PLACES)
            supplier = [None, _text(stock.supplier, _NAME)] if stock.supplier else []
            yield [
                "BOARDS", index, code, self.materials[key], *size, count, used[key, row],
                cost, 0, number, None, self._has_grain(key), int(is_offcut), *supplier,
            ]  # fmt: skip

    def _material_records(self, codes: dict[object, _Text]) -> Iterator[Record]:
        for key, item in self.samples.items():
            own = self.problem.for_item(item)
            kerf, left, right, bottom, top = self._lengths(own.kerf, *own.trim)
            (thickness,) = self._lengths(item.thickness or 0)
            head, recut = self._lengths(own.plant.head_trim, own.plant.recut_trim)
            own_rows = (
                rows
                for run, rows in zip(self.runs, self.rows, strict=True)
                if self._key(run) == key
            )
            deepest = max(row.function % WASTE for rows in own_rows for row in rows)
            yield [
                "MATERIALS", self.materials[key], codes[key], _text(item.material, _NAME),
                thickness, own.plant.book or 1, kerf, kerf, bottom, top, left, right,
                head, recut, recut, max(deepest, 2), int(not own.plant.no_head_cuts), 0, 0,
                None, self._has_grain(key),
            ]  # fmt: skip

    def _label(self, run: Run, row: CutRow) -> int | str:
        if row.offcut:
            return f"X{self.offcut_index[self._kind(run, row.offcut)]}"
        return 0 if row.part is None else self.parts[row.part]

    def _pattern_records(self) -> Iterator[Record]:
        for index, (run, rows) in enumerate(zip(self.runs, self.rows, strict=True), 1):
            board, has_heads = (
                self.boards[self._key(run), run.sheet.stock],
                rows[0].function % WASTE == 0,
            )
            cycles = cycles_of(self.problem, run.sheet, run.copies)
            book = min(book_of(self.problem, run.sheet), run.copies)
            yield ["PATTERNS", index, board, 2 if has_heads else 0, run.copies, cycles, book]
            for number, row in enumerate(rows, 1):
                label, (size,) = self._label(run, row), self._lengths(row.size)
                copies = run.copies if label else 0
                yield ["CUTS", index, number, None, row.function, size, row.passes, label, copies]

    def records(self) -> Iterator[Record]:
        codes, name = self._codes(), self.job.name if self.job else ""
        yield ["JOBS", _text(name, _NAME) or "JOB", None, None, None, None, 1]
        yield from self._part_records()
        yield from self._board_records(codes)
        yield from self._material_records(codes)
        for index, ((key, *size), count) in enumerate(self.offcuts.items(), 1):
            yield [
                "OFFCUTS",
                index,
                None,
                self.materials[key],
                *self._lengths(*size),
                count,
                self._has_grain(key),
            ]
        yield from self._pattern_records()


def _check(solution: Solution, writer: _Writer, style: Style) -> None:
    if not writer.runs:
        raise InputError("PTX is for sheets, and this plan has none")
    most_rows = max(len(writer.boards), len(writer.runs), *map(len, writer.rows))
    if len(writer.parts) > _MOST_PARTS or most_rows > _MOST_ROWS:
        raise InputError(
            f"PTX takes at most {_MOST_PARTS} rows of parts, and {_MOST_ROWS} boards, patterns, "
            "or cuts in a pattern"
        )
    if any(run.noun == "bar" for run in wording.runs(solution)):
        style.notify("the PTX file has only the sheets, and not the bars")
    stock = solution.problem.stock
    if flawed := [run for run in wording.runs(solution) if stock[run.sheet.stock].defects]:
        named = ", ".join(run.title.lower() for run in flawed[:5])
        more = f" and {len(flawed) - 5} more" if len(flawed) > 5 else ""
        style.notify(
            f"PTX has no place for defects: for {named}{more}, the saw must take that very sheet, "
            "lying as the plan's drawing shows it"
        )
    if solution.status == "incomplete":
        style.notify("the PTX file has only the parts that are placed")
    if not solution.problem.unit:
        style.notify("the sizes have no unit, so the PTX file calls them mm; --unit names another")


def render(solution: Solution, style: Style) -> bytes:
    writer = _Writer(solution, style)
    _check(solution, writer, style)
    title = _text(style.job.name if style.job else "", _SHORT)
    header: Record = ["HEADER", _VERSION, title, int(writer.in_inches), 0, 1]
    records = [header, *([name, _JOB, *fields] for name, *fields in writer.records())]
    return "".join(",".join(map(_field, record)) + "\r\n" for record in records).encode("ascii")
