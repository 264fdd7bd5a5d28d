"""The price of limits: python -m benchmarks.limits"""

from functools import partial

import numpy as np

import xlsolver
from benchmarks.common import best_time, ordinary_skus, verdict
from xlsolver.basics.arrays import Columns
from xlsolver.inputs.declared import LIMITS

SKUS = 100_000


def limited_skus(share_given: float) -> tuple[Columns, Columns]:
    """SKUs whose free optimum is ruled out, each limit being given with this chance."""
    skus = ordinary_skus(6 * SKUS)
    free, rng = xlsolver.solve(**skus), np.random.default_rng(1)

    def near(values: np.ndarray, low: float, high: float) -> np.ndarray:
        given = rng.random(len(values)) < share_given
        return np.where(given, values * rng.uniform(low, high, len(values)), np.nan)

    limits = {
        "shelf_life": near(free.cycle, 0.5, 1.5),
        "max_wait": near(free.cycle, 0, 0.4),
        "max_cycle": near(free.cycle, 0.6, 2),
        "min_order": near(free.quantity, 0.2, 1.6),
        "max_order": near(free.quantity, 0.6, 2),
        "max_stock": near(free.quantity, 0.5, 1.5),
        "min_fill_rate": near(np.ones(6 * SKUS), 0.6, 1),
    }
    rows = np.flatnonzero(xlsolver.solve(**skus, **limits).limit_cost > 0)[:SKUS]
    assert len(rows) == SKUS
    return {n: c[rows] for n, c in skus.items()}, {n: c[rows] for n, c in limits.items()}


def main() -> None:
    for label, share_given in (("two or three limits a row", 0.3), ("all seven limits", 1)):
        skus, limits = limited_skus(share_given)
        free = best_time(partial(xlsolver.solve, **skus), 15)
        limited = best_time(partial(xlsolver.solve, **skus, **limits))
        verdict(f"Times the unlimited solve, {label}", limited / free, at_most=20)
    empty = dict.fromkeys(LIMITS, np.full(SKUS, np.nan))
    blank = best_time(partial(xlsolver.solve, **skus, **empty), 15)
    print(f"Times the unlimited solve, seven empty limit columns: {blank / free:.2f}")

    # No whole number of periods fills this order, so the search runs to its end.
    worst = {name: column[:1] for name, column in skus.items()}
    worst |= {"period": np.array([1e-6]), "demand": np.array([40.0])}
    worst |= {"backorder_share": np.array([1e-9])}
    times = [
        best_time(partial(xlsolver.solve, **worst, **narrow, max_wait=wait), 3)
        for wait in (0.19, 0.39, 5)
        for narrow in [{"min_order": 200.00002, "max_order": 200.00002, "max_cycle": 99}]
    ]
    verdict("Seconds for the slowest single row", max(times), at_most=0.1)


if __name__ == "__main__":
    main()
