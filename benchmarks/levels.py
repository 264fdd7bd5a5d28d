"""Min and max against a simulation of the levels nearby: python -m benchmarks.levels"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import xlsolver
from benchmarks.common import verdict
from tests.support import uncertain

SKUS, PERIODS, RUNS = 50, 4000, 32


def measured(seed: int) -> np.ndarray:
    """Every other batch comes in packs."""
    rng = np.random.default_rng(seed)
    skus = uncertain.random_skus(rng, SKUS)
    skus["pack_size"] = rng.choice([2, 6, 12, 48] if seed % 2 else [1], SKUS)
    stocked = xlsolver.min_max(**skus).status != "do not stock"
    skus = {name: values[stocked] for name, values in skus.items()}
    levels = xlsolver.min_max(**skus)
    over_best, cost, fill = uncertain.against_nearby(skus, levels, rng, PERIODS, RUNS)
    return 100 * np.abs([over_best - 1, levels.cost / cost - 1, levels.fill_rate - fill])


def main() -> None:
    with ProcessPoolExecutor(2) as pool:
        over_best, cost, fill = np.hstack(list(pool.map(measured, range(6))))
    print(f"{len(cost)} SKUs. Fill rate against the simulated one: {fill.mean():.2f} points")
    verdict("Percent above the best nearby, on average", over_best.mean(), at_most=0.5)
    verdict("The same at most", over_best.max(), at_most=4)
    verdict("Percent between expected and simulated cost, on average", cost.mean(), at_most=3)


if __name__ == "__main__":
    main()
