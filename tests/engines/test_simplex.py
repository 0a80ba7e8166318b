"""The library's own simplex against HiGHS, as columns arrive and demands change."""

import random
import subprocess

import highspy
import pytest
import samples


def highs_objective(columns, demands, penalty):
    model = highspy.Highs()
    model.silent()
    used = [model.addVariable(obj=cost) for cost, _ in columns]
    for row, demand in enumerate(demands):
        terms = [
            x * entries[row] for x, (_, entries) in zip(used, columns, strict=True) if entries[row]
        ]
        model.addConstr(sum(terms, model.addVariable(obj=penalty)) >= demand)
    model.minimize()
    return model.getObjectiveValue()


def random_column(rng, items, stocks):
    entries = [rng.choice([1, 1, 2, 7]) * (rng.random() < 4 / (items + 3)) for _ in range(items)]
    stock = rng.randrange(stocks + 1)
    return rng.choice([1, 1, 1, 0.37]), entries + [-(s == stock) for s in range(stocks)]


def test_objective_and_duals_agree_with_highs(build):
    for seed in samples.seeds(25):
        rng = random.Random(seed)
        items, stocks, penalty = rng.randint(1, 40), rng.randint(0, 2), rng.choice([1.01, 1000])
        steps, columns, rounds = [items + stocks, penalty], [], []
        for _ in range(4):
            for _ in range(rng.randint(0, 3 * items)):
                columns.append(random_column(rng, items, stocks))
                steps += ["c", columns[-1][0], *columns[-1][1]]
            most = rng.choice([1, 3, 5000])
            demands = [rng.randint(0, most) for _ in range(items)] + [-rng.randint(0, 5)] * stocks
            steps += ["d", *demands]
            rounds.append((list(columns), demands))
        output = subprocess.check_output(
            build / "tests/c/solve_lp", input=" ".join(map(str, steps)), text=True
        )
        for line, (known, demands) in zip(output.splitlines(), rounds, strict=True):
            objective, *duals = map(float, line.split())
            # The simplex lowers each demand by up to 1e-7.
            expected = pytest.approx(
                highs_objective(known, demands, penalty), rel=1e-6, abs=1e-5 * penalty
            )
            assert objective == expected
            assert sum(u * d for u, d in zip(duals, demands, strict=True)) == expected
            assert min(duals) > -1e-6
            for cost, entries in known:
                assert sum(u * a for u, a in zip(duals, entries, strict=True)) < cost + 1e-5
