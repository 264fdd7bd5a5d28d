"""Our advice against the textbook rule, on the real sales in ../shared/history.

python -m benchmarks.replay [suppliers | parts]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import verdict
from xlsolver.demand.blend import PARTS
from xlsolver.replaying import Replay, business_of, replay_business

FOLDER = Path(__file__).parents[2] / "shared" / "history"
# The time unit, the warm-up, and the fee that each run of 20 SKUs pays where it has a supplier.
SETS = {
    "giftware": ("week", 20, 240),
    "manufacturer": ("week", 52, 300),
    "car_parts": ("month", 24, 140),
    "hospital": ("month", 36, 3870),
}
MADE_UP = ("growing", "launched")


def sales_of(name: str) -> np.ndarray:
    if name in SETS:
        return pd.read_csv(FOLDER / f"{name}_sales.csv", index_col=0).to_numpy(float)
    rng, weeks = np.random.default_rng(0), np.arange(78)
    level = rng.uniform(5, 200, (400, 1))
    if name == "growing":
        return rng.poisson(level * (1 + rng.uniform(0, 0.05, (400, 1)) * weeks)).astype(float)
    return rng.poisson(level * (weeks >= rng.integers(0, 60, (400, 1)))).astype(float)


def replayed(name: str, with_suppliers: bool = False, parts: frozenset[str] = PARTS) -> Replay:
    costs = name if name in SETS else "giftware"
    unit, warm_up, fee = SETS[costs]
    skus = pd.read_csv(FOLDER / f"{costs}_skus.csv", index_col=0)
    sales = sales_of(name)[: len(skus)]
    inputs = dict(skus) | {
        "supplier": np.arange(len(skus)) // 20,
        "supplier_order_cost": fee * with_suppliers,
    }
    return replay_business(business_of(sales, unit, inputs), warm_up, parts)[0]


def share(found: Replay) -> float:
    return found.overall("cost") / found.overall("textbook_cost")


def geometric_mean(values: list[float]) -> float:
    return float(np.exp(np.log(values).mean()))


def compare(pool: ProcessPoolExecutor, with_suppliers: bool) -> None:
    results = list(pool.map(replayed, SETS, [with_suppliers] * len(SETS)))
    for name, found in zip(SETS, results, strict=True):
        total = found.overall
        print(
            f"{name}: {share(found):.3f} of the textbook's {total('textbook_cost'):,.2f} (reviewed"
            f" every {found.textbook_interval}), {total('cost') / total('expected_cost'):.2f} of"
            f" the promised cost; fill rate {total('fill_rate'):.1%}, promised"
            f" {total('expected_fill_rate'):.1%}, textbook {total('textbook_fill_rate'):.1%}"
        )
    shares = list(map(share, results))
    verdict("Geometric mean", geometric_mean(shares), at_most=0.80 if with_suppliers else 0.84)
    if not with_suppliers:
        verdict("Worst set", max(shares), at_most=0.98)
        gaps = [
            abs(one.overall("fill_rate") - one.overall("expected_fill_rate")) for one in results
        ]
        verdict("Points between fill rate and promise, at most", 100 * max(gaps), at_most=5)
        kept = [abs(one.overall("cost") / one.overall("expected_cost") - 1) for one in results]
        verdict(
            "Sets whose cost is within 25% of the promise", sum(np.less(kept, 0.25)), at_least=3
        )


def show_parts(pool: ProcessPoolExecutor) -> None:
    names = [*SETS, *MADE_UP]
    print("Without: geometric mean of the real sets;", ", ".join(names))
    for part in ("nothing", *sorted(PARTS)):
        found = pool.map(replayed, names, [False] * len(names), [PARTS - {part}] * len(names))
        shares = list(map(share, found))
        print(f"{part}: {geometric_mean(shares[: len(SETS)]):.3f};", np.round(shares, 3))


def main() -> None:
    if not FOLDER.exists():
        sys.exit("Skipped: ../shared/history is absent. It holds other people's data.")
    with ProcessPoolExecutor(2) as pool:
        if "parts" in sys.argv:
            show_parts(pool)
        else:
            compare(pool, "suppliers" in sys.argv)


if __name__ == "__main__":
    main()
