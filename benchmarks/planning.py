"""min_max and forecast against stockpyl and statsforecast: python -m benchmarks.planning

First: pip install statsforecast, and pip install --no-deps stockpyl.
"""

import numpy as np
from statsforecast.models import AutoETS
from stockpyl.ss import s_s_discrete_exact

import xlsolver
from benchmarks.common import best_time, show_scaling, verdict, weekly_sales

SKUS, WEEKS, AHEAD, THEIRS = 10_000, 104, 4, 200
WHOLE_RUN = """
import sys, xlsolver, benchmarks.common as made
count = int(sys.argv[1])
ahead = xlsolver.forecast(made.weekly_sales(count, 104), lead_time=2)
skus = made.ordinary_skus(count) | {"demand": ahead.demand, "demand_sd": ahead.demand_sd}
xlsolver.min_max(**skus, lead_time=2)
"""


def levels() -> None:
    rng = np.random.default_rng(0)
    means, fees = rng.uniform(5, 75, SKUS), rng.uniform(20, 120, SKUS)
    skus = {"demand": means, "demand_sd": means**0.5, "order_cost": fees, "pattern": 1e-9}
    skus |= {"unit_cost": 1, "holding_cost": 1, "backorder_share": 1, "backorder_cost": 9}
    ours, costs = best_time(lambda: xlsolver.min_max(**skus), 3) / SKUS, []
    pairs = list(zip(fees[:12], means, strict=False))
    theirs = best_time(
        lambda: costs.extend(s_s_discrete_exact(1, 9, fee, True, mean)[2] for fee, mean in pairs), 1
    )
    verdict("min_max, times as fast as stockpyl", theirs / len(pairs) / ours, at_least=1000)
    apart = np.abs(xlsolver.min_max(**skus).cost[: len(pairs)] / costs - 1).max()
    print(
        f"{ours * 1e6:.0f} microseconds a SKU. The two optima's costs differ by {apart:.1e} at most"
    )


def forecasts() -> None:
    sales = weekly_sales(SKUS, WEEKS + AHEAD)
    past, actual = sales[:, :WEEKS], sales[:THEIRS, WEEKS:].mean(axis=1)
    ours = best_time(lambda: xlsolver.forecast(past, lead_time=AHEAD - 1), 3) / SKUS
    found = {"ours": xlsolver.forecast(past, lead_time=AHEAD - 1).demand[:THEIRS]}
    AutoETS().forecast(past[0], AHEAD)
    for name, length in (("AutoETS", 1), ("AutoETS with a season of 52", 52)):
        means: list[float] = []

        def job(length: int = length, means: list[float] = means) -> None:
            model = AutoETS(season_length=length)
            means.extend(model.forecast(row, AHEAD)["mean"].mean() for row in past[:THEIRS])

        verdict(
            f"forecast, times as fast as {name}", best_time(job, 1) / THEIRS / ours, at_least=50
        )
        found[name] = np.array(means)
    scale = past[:THEIRS].std(axis=1)
    for name, demand in found.items():
        error = np.sqrt(np.mean(((demand - actual) / scale) ** 2))
        print(
            f"Error of the next {AHEAD} weeks' mean, in each SKU's deviations, {name}: {error:.3f}"
        )


def main() -> None:
    levels()
    forecasts()
    show_scaling(WHOLE_RUN, SKUS)


if __name__ == "__main__":
    main()
