"""Today's order for seasonal SKUs against stockpyl's dynamic program: python -m benchmarks.plan

First: pip install jsonpickle networkx tabulate, and pip install --no-deps stockpyl.
"""

import numpy as np

import xlsolver
from benchmarks.common import best_time, show_scaling, verdict

SKUS, WEEKS, THEIRS = 10_000, 52, 3
HOLDING, WAITING = 1, 9
WHOLE_RUN = "import sys, benchmarks.plan as plan; plan.order(plan.seasonal_skus(int(sys.argv[1])))"


def seasonal_skus(count: int) -> dict[str, np.ndarray]:
    """Each has one peak a year, of 2 to 8 weeks in deviation."""
    rng = np.random.default_rng(0)
    from_peak = (np.arange(WEEKS) - rng.uniform(0, WEEKS, (count, 1))) / rng.uniform(
        2, 8, (count, 1)
    )
    path = rng.uniform(5, 20, (count, 1)) * (1 + 5 * np.exp(-(from_peak**2) / 2))
    return {
        "path": path,
        "path_sd": np.sqrt(path + (0.2 * path) ** 2),
        "order_cost": rng.uniform(20, 200, count),
        "on_hand": np.rint(path[:, 0] * rng.uniform(0, 6, count)),
    }


def order(skus: dict[str, np.ndarray]) -> object:
    return xlsolver.order_today(
        forecast=xlsolver.Forecast.from_path(skus["path"], skus["path_sd"]),
        order_cost=skus["order_cost"],
        on_hand=skus["on_hand"],
        unit_cost=10,
        holding_cost=HOLDING,
        backorder_share=1,
        backorder_cost=WAITING,
    )


def stockpyl_order(skus: dict[str, np.ndarray]) -> None:
    # Here, so that the runs whose memory is measured do not load it.
    from stockpyl.finite_horizon import finite_horizon_dp

    for sku in range(THEIRS):
        finite_horizon_dp(
            num_periods=WEEKS,
            holding_cost=HOLDING,
            stockout_cost=WAITING,
            terminal_holding_cost=HOLDING,
            terminal_stockout_cost=WAITING,
            purchase_cost=0,
            fixed_cost=float(skus["order_cost"][sku]),
            demand_mean=skus["path"][sku].tolist(),
            demand_sd=skus["path_sd"][sku].tolist(),
        )


def main() -> None:
    skus = seasonal_skus(SKUS)
    ours = best_time(lambda: order(skus), 3) / SKUS
    theirs = best_time(lambda: stockpyl_order(skus), 1) / THEIRS
    print(f"For a SKU: {ours * 1e6:.0f} microseconds, and stockpyl {theirs:.1f} seconds")
    verdict("Times as fast as stockpyl", theirs / ours, at_least=20_000)
    show_scaling(WHOLE_RUN, SKUS)


if __name__ == "__main__":
    main()
