"""Random jobs in random dialects are read exactly or raise a question, and never misread."""

import csv
import io
import random
from collections import Counter
from fractions import Fraction

import pytest
import samples

from g2cffi import InputError
from g2cffi.model import material_key

HEADINGS = {
    "name": ["Part", "Name", "label", "Bezeichnung", "Désignation", "Деталь", "part_name"],
    "length": ["Length", "L", "Länge", "longueur", "Cut Length", "Długość", "Длина", "partLength"],
    "width": ["Width", "W", "Breite", "largeur", "Cut Width", "Szerokość", "Ширина", "partWidth"],
    "size": ["Size", "Dimensions", "Maße", "Size (L x W)", "Medidas"],
    "count": ["Qty", "Total Quantity", "Anzahl", "Nombre", "pcs", "Кол-во", "qty_total", "No. off"],
    "material": ["Material", "Essence", "Werkstoff", "stock", "Material name", "Materiał"],
    "thickness": ["Thickness", "T", "Stärke", "épaisseur", "thk", "Толщина"],
    "number": ["Pos", "#", "No.", "id"],
    "room": ["Room", "Cabinet", "Raum"],
    "remark": ["Notes", "Remarks", "Bemerkung"],
    "price": ["Price", "Unit cost", "Preis"],
    "area": ["Area (m2)", "Fläche"],
    "edge": ["Edge L1", "Kante"],
}
UNKNOWN = ["Zorp", "Blivet", "Quuxle", "Frobni", "Wibbel", "Gnurk", "Plugh", "Xyzzq", "Thwop"]
UNKNOWN += ["Snarf", "Kwyji", "Vrunk", "Mimsy"]
NAMES = ["Side", "Shelf", "Top rail", "Tür", "Back, upper", "Drawer front 2", "#4", "Plinth"]
BOARDS = ["Birch ply", "MDF", "Oak", "Melamine white", "Eiche", "HDF"]
UNITS = {"": 1, "mm": 1, "cm": 10}


def random_job(rng):
    boards = [(name, rng.choice([6, 12, 16, 18, 19])) for name in rng.sample(BOARDS, 3)]
    boards = rng.choice([boards, boards[:1], [("MDF", 18), ("MDF", 6)]])
    return [
        {
            "name": rng.choice(NAMES),
            "length": Fraction(rng.randint(200, 4000), rng.choice([2, 2, 1])),
            "width": Fraction(rng.randint(70, 900)),
            "count": rng.choice([1, 1, 2, 2, 3, 4, 6, 12, 30]),
            "board": rng.choice(boards),
        }
        for _ in range(rng.randint(1, 12))
    ]


class Dialect:
    def __init__(self, rng):
        self.rng, self.unit = rng, rng.choice(list(UNITS))
        self.in_cells, self.mark = rng.random() < 0.5, rng.choice(".,")
        self.form = rng.choice([",", ";", "\t", "|", "markdown", "aligned"])
        self.titled = rng.random() < 0.3

    def length(self, value):
        number = f"{float(value / UNITS[self.unit]):g}".replace(".", self.mark)
        return f"{number} {self.unit}".strip() if self.in_cells else number

    def cell(self, role, number, part):
        rng, (material, thickness) = self.rng, part["board"]
        return {
            "size": f"{self.length(part['length'])} x {self.length(part['width'])}",
            "length": self.length(part["length"]),
            "width": self.length(part["width"]),
            "thickness": self.length(Fraction(thickness)),
            "material": material,
            "number": str(number),
            "room": rng.choice(["hall", "loft", "Kitchen"]),
            "remark": rng.choice(["", "sand first", "drill 4 holes", "see page 2, 3"]),
            "price": f"{rng.randint(1, 90)}{self.mark}{rng.randint(11, 99)}",
            "area": f"0{self.mark}{rng.randint(11, 99)}",
            "edge": rng.choice(["", "x"]),
        }.get(role, str(part.get(role)))

    def heading(self, role, unknown):
        odds = 0.03 if role in ("length", "width") else 0.2
        word = unknown.pop() if self.rng.random() < odds else self.rng.choice(HEADINGS[role])
        measures = role in ("length", "width", "size", "thickness")
        if measures and self.unit and not self.in_cells:
            return self.rng.choice(["{} ({})", "{}_{}", "{} [{}]"]).format(word, self.unit)
        return word

    def table(self, parts):
        rng = self.rng
        roles = [*rng.choice([["size"], ["length", "width"], ["length", "width"]]), "count"]
        roles += [] if self.titled else ["material", "thickness"]
        roles += rng.sample(["name", "name", "room", "remark", "price", "area", "edge"], 3)
        roles = rng.sample(sorted(set(roles)), len(set(roles)))
        roles = ["number"] * (rng.random() < 0.3) + roles
        unknown = rng.sample(UNKNOWN, len(UNKNOWN))
        rows = [[self.cell(r, n, part) for r in roles] for n, part in enumerate(parts, 1)]
        return self.written([[self.heading(role, unknown) for role in roles], *rows])

    def written(self, rows):
        if self.form == "markdown":
            rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
            return "".join(f"| {' | '.join(row)} |\n" for row in rows)
        if self.form == "aligned":
            widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
            pad = self.rng.choice([str.ljust, str.rjust])
            return "".join("".join(map(pad, row, widths)) + "\n" for row in rows)
        out = io.StringIO()
        csv.writer(out, delimiter=self.form, lineterminator="\n").writerows(rows)
        return out.getvalue()

    def title(self, text):
        return f"## {text}\n\n" if self.form == "markdown" else f"{text}\n"

    def file(self, job):
        rng, sections = self.rng, [self.table(job)]
        if self.titled:
            sections = [
                self.title(f"{board[1]} mm {board[0]}")
                + self.table([part for part in job if part["board"] == board])
                for board in dict.fromkeys(part["board"] for part in job)
            ]
        extras = [
            self.title("Materials needed")
            + self.written([["Board", "Length", "Width", "Sheets"], ["Ply", "2440", "1220", "2"]]),
            self.title("Hardware") + self.written([["Item", "Qty", "Price"], ["Hinge", "4", "3"]]),
        ]
        text = "\n".join(sections + rng.sample(extras, rng.choice([0, 0, 1, 2])))
        text = text.replace("\n", rng.choice(["\n", "\r\n"]))
        return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def grouped(parts):
    groups = {}
    for board, size, count in parts:
        groups.setdefault(board, Counter())[size] += count
    return sorted(sorted(group.items()) for group in groups.values())


@pytest.mark.slow
def test_read_exactly_or_refused(job):
    outcomes = Counter()
    for seed in samples.seeds(600):
        rng = random.Random(seed)
        parts, dialect = random_job(rng), Dialect(rng)
        content = dialect.file(parts)
        try:
            problem = job(content).problem
        except InputError as error:
            assert error.finding.choices, (seed, content, str(error))
            outcomes["refused"] += 1
            continue
        scale = UNITS[problem.unit]
        read = (
            (material_key(i), (i.width * scale, i.height * scale), i.count)
            for i in problem.items
            if i.count
        )
        meant = ((p["board"], (p["length"], p["width"]), p["count"]) for p in parts)
        assert grouped(read) == grouped(meant), (seed, content)
        outcomes["right"] += 1
    assert outcomes["right"] > 3 * outcomes["refused"]
