"""The sales that benchmarks/replay.py runs: six real sets, and three that are made up."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parents[2] / "shared" / "history"
# The time unit and the warm-up.
REAL = {
    "giftware": ("week", 20),
    "manufacturer": ("week", 52),
    "car_parts": ("month", 24),
    "hospital": ("month", 36),
    "retail": ("week", 105),
    "pasta": ("week", 104),
}
MADE_UP = ("growing", "launched", "one_peak")


@dataclass(frozen=True)
class Case:
    """The arguments of `replay`."""

    sales: np.ndarray
    time_unit: str
    warm_up: int
    inputs: dict[str, Any]
    promoted: np.ndarray | None = None


def case_of(name: str) -> Case:
    if name == "one_peak":
        return _one_peak()
    if name in MADE_UP:
        return Case(_growing_or_launched(name), *REAL["giftware"], _inputs_of("giftware"))
    sales = pd.read_csv(FOLDER / f"{name}_sales.csv", index_col=0, na_values="OOS")
    events = FOLDER / f"{name}_events.csv"
    promoted = _promoted(sales, pd.read_csv(events)) if events.exists() else None
    return Case(sales.to_numpy(float), *REAL[name], _inputs_of(name), promoted)


def _inputs_of(name: str) -> dict[str, Any]:
    return dict(pd.read_csv(FOLDER / f"{name}_skus.csv", index_col=0))


def _promoted(sales: pd.DataFrame, events: pd.DataFrame) -> np.ndarray:
    """The events are promotions of whole weeks, and all dates are written as 2016-05-30."""
    shares = np.zeros(sales.shape)
    for sku, first_day, last_day in events[["sku", "from", "to"]].itertuples(index=False):
        weeks = (sales.columns >= first_day) & (sales.columns <= last_day)
        shares[sales.index.get_loc(sku), weeks] = 1
    return shares


def _growing_or_launched(name: str) -> np.ndarray:
    rng, weeks = np.random.default_rng(0), np.arange(78)
    level = rng.uniform(5, 200, (400, 1))
    if name == "growing":
        return rng.poisson(level * (1 + rng.uniform(0, 0.05, (400, 1)) * weeks)).astype(float)
    return rng.poisson(level * (weeks >= rng.integers(0, 60, (400, 1)))).astype(float)


def _one_peak(count: int = 200) -> Case:
    """One peak a year, 2 to 8 weeks in deviation. Three years are history, and one is replayed."""
    rng = np.random.default_rng(0)
    from_peak = (np.arange(4 * 52) - rng.uniform(0, 52, (count, 1)) + 26) % 52 - 26
    peak = np.exp(-((from_peak / rng.uniform(2, 8, (count, 1))) ** 2) / 2)
    off_season = rng.choice([0, 0.02, 0.1], (count, 1))
    means = rng.uniform(20, 300, (count, 1)) * (off_season + peak)
    # Each week's rate is off by a quarter, in deviation, and the units are counted from it.
    sales = rng.poisson(rng.gamma(16, means / 16)).astype(float)
    unit_cost = rng.uniform(2, 30, count)
    inputs = {
        "unit_cost": unit_cost,
        "price": unit_cost * rng.uniform(1.3, 2, count),
        "order_cost": rng.choice([5, 20, 50], count),
        "holding_rate": rng.choice([0.15, 0.25, 0.4], count),
        "backorder_share": rng.choice([0, 0.5, 1], count),
        "backorder_cost": 0.05 * unit_cost,
        "lead_time": rng.integers(1, 13, count),
    }
    return Case(sales, "week", 3 * 52, inputs)
