"""Jobs with far more of one thing than is usual, for tools/scale. Each writes its files into the
current folder, and gives the words of its command."""

import random
from collections.abc import Iterable, Iterator
from pathlib import Path

Words = list[object]


def _table(name: str, header: str, rows: Iterable[str]) -> str:
    Path(name).write_text("\n".join([header, *rows, ""]))
    return name


def _size(rng: random.Random, least: int, most: int) -> str:
    return f"{rng.randint(least, most)},{rng.randint(least, most)}"


def _parts(count: int, copies: int, least: int, most: int) -> str:
    rng = random.Random(1)
    rows = (f"{_size(rng, least, most)},{copies}" for _ in range(count))
    return _table("parts.csv", "length,width,quantity", rows)


def _defects(sheets: int, each: int, parts: int) -> Words:
    rng = random.Random(2)
    rows = []
    for _ in range(sheets):
        defects = (f"{rng.randrange(5990)} {rng.randrange(3200)} 5 5" for _ in range(each))
        rows.append(f"6000,3210,1,{' / '.join(defects)}")
    stock = _table("stock.csv", "length,width,quantity,defects", rows)
    return [_parts(parts, 1, 100, 900), "--stock", stock, "--rotate"]


def _sizes_of_stock(count: int, quantity: str) -> str:
    rng = random.Random(3)
    rows = (f"{_size(rng, 1500, 3000)},{quantity}" for _ in range(count))
    return _table("stock.csv", "length,width,quantity", rows)


def _name(number: int) -> str:
    return "Oak " + "".join(chr(ord("a") + int(digit)) for digit in f"{number:05}")


def _materials(count: int, sizes: int) -> Words:
    rng = random.Random(4)
    rows = (f"{_size(rng, 200, 1200)},2,{_name(row % count)}" for row in range(5 * count))
    parts = _table("parts.csv", "length,width,quantity,material", rows)
    return [parts, "--stock", _sizes_of_stock(sizes, "")]


def within_limits() -> Iterator[tuple[str, Words]]:
    yield "20 sheets with 1,000 defects each, 300 parts", _defects(20, 1000, 300)
    yield (
        "100 such sheets, 3,000 parts, no cuts through defects",
        [*_defects(100, 1000, 3000), "--no-cuts-through-defects"],
    )
    yield "1,000 materials, 500 sizes of stock", _materials(1000, 500)
    yield "3,000 materials, 5 sizes of stock", _materials(3000, 5)
    for quantity, name in (("", "any number"), ("5", "5")):
        yield (
            f"1,000 sizes of stock with {name} of each, 20,000 parts",
            [_parts(10_000, 2, 200, 1200), "--stock", _sizes_of_stock(1000, quantity)],
        )
    copies = _parts(50, 20_000, 100, 900)
    yield "a million copies, from sheets", [copies, "--sheet", "2800x2070"]
    yield "a million copies, from a roll", [copies, "--roll", 2070]
    yield "100,000 copies, from a roll", [_parts(50, 2000, 100, 900), "--roll", 2070]
    yield (
        "60,000 copies under a plant's rules",
        [_parts(3000, 20, 100, 900), "--sheet", "2800x2070", "--min-waste", 10],
    )


def beyond_limits() -> Iterator[Words]:
    sheet = "--sheet", "2800x2070"
    rows = (f"100,100,9000000,{material}" for material in ("Oak", "Ash", "Elm"))
    yield [_table("parts.csv", "length,width,quantity,material", rows), *sheet]
    yield [_parts(100, 1000, 100, 900), *sheet, "--labels", "labels.pdf"]
    yield [_parts(100, 90_000, 100, 900), *sheet, "-o", "plan.json"]
    yield [_parts(100, 90_000, 100, 900), *sheet, "-o", "plan.csv"]
    yield [_parts(100, 1000, 100, 900), *sheet, "--min-waste", 10]
