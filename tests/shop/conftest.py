import pytest

import g2cffi
from g2cffi import Item, Job, Problem, Shop, Stock


@pytest.fixture
def shop(tmp_path):
    """With two boards of oak."""
    shop = Shop(tmp_path / "shop.db")
    shop.add([Stock(2000, 1000, 2, 50, material="Oak")], "mm")
    return shop


@pytest.fixture
def planned():
    """A job for parts of oak, on all that a shop has."""

    def plan(shop, *sizes, name="job"):
        items = [Item(*size, material="Oak") for size in sizes]
        problem = Problem(items, shop.stock(), kind="bpp", unit="mm")
        return Job(problem, name).planned(g2cffi.solve(problem, threads=1, work_limit=10**7))

    return plan
