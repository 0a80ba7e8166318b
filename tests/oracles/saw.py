"""A beam saw that follows a PTX file in which every trim and waste is written out."""

import csv
from collections import Counter, defaultdict
from fractions import Fraction


def _divide(size, cuts, phase, kerf):
    """Takes this piece's rows off `cuts`, and yields each labelled piece with its size."""
    axis, used = phase % 2, []
    while cuts and int(cuts[0][3]) % 90 == phase:
        _, _, _, _, length, passes, label, _ = cuts.pop(0)
        used.append(Fraction(length))
        piece = (size[0], used[-1]) if axis else (used[-1], size[1])
        assert passes in "01"
        if label != "0":
            yield label, piece
        if cuts and int(cuts[0][3]) % 90 > phase:
            yield from _divide(piece, cuts, phase + 1, kerf)
    assert sum(used) + kerf * (len(used) - 1) == size[axis]


def parts_sawn(text):
    """How many parts come off the saw, by name and size as listed."""
    records = defaultdict(list)
    for name, _job, *fields in csv.reader(text.splitlines()):
        records[name].append(fields)
    parts, boards, materials = (
        {fields[0]: fields for fields in records[name]}
        for name in ("PARTS_REQ", "BOARDS", "MATERIALS")
    )
    made = Counter()
    for index, board, _, copies, *_ in records["PATTERNS"]:
        _, _, material, *size = boards[board][:5]
        cuts = [cut for cut in records["CUTS"] if cut[0] == index]
        kerf, first = Fraction(materials[material][5]), int(cuts[0][3]) % 90
        for label, piece in _divide(tuple(map(Fraction, size)), cuts, first, kerf):
            if label in parts:
                _, name, own, *size = parts[label][:5]
                size = tuple(map(Fraction, size))
                allowed = {"0": (size, size[::-1]), "1": (size,), "2": (size[::-1],)}
                assert own == material and piece in allowed[parts[label][8]]
                made[name, *size] += int(copies)
        assert not cuts
    return made
