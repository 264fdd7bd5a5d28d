"""order --sales against pandas' read_csv and groupby: python -m benchmarks.order"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import XLSOLVER, best_of, ordinary_skus, run_process, verdict

LINES, SKUS, SUPPLIERS = 2_000_000, 10_000, 200
PANDAS = """
import sys, pandas
pandas.read_csv(sys.argv[1]).groupby(["sku", "date"])["quantity"].sum()
"""


def write_files(folder: Path) -> float:
    """Returns a week's purchases."""
    rng, names = np.random.default_rng(0), np.array([f"SKU-{n:05}" for n in range(SKUS)])
    shares = rng.lognormal(0, 1, SKUS)
    sold, units = rng.choice(SKUS, LINES, p=shares / shares.sum()), rng.integers(1, 13, LINES)
    days = rng.integers(728, size=LINES)
    # Every third SKU makes most of its sales in a few weeks of the year.
    at_peak = (sold % 3 == 0) & (rng.random(LINES) < 0.8)
    day_of_year = rng.integers(364, size=SKUS)[sold] + rng.normal(0, 14, LINES).astype(int)
    days = np.where(at_peak, days // 364 * 364 + day_of_year % 364, days)
    in_order = np.argsort(days, kind="stable")
    sold, days = sold[in_order], np.datetime64("2025-01-06") + days[in_order]
    pd.DataFrame({"sku": names[sold], "date": days, "quantity": units}).to_csv(
        folder / "sales.csv", index=False
    )
    weekly = np.bincount(sold, units, SKUS) / 104
    skus = pd.DataFrame(ordinary_skus(SKUS)).drop(columns=["demand", "period", "pattern"])
    skus = skus.assign(
        sku=names, order_cost=skus.order_cost / 10, lead_time=rng.integers(1, 5, SKUS),
        pack_size=rng.choice([1, 6, 12], SKUS), on_hand=np.rint(weekly * rng.uniform(1, 14, SKUS)),
        supplier=[f"Supplier {n % SUPPLIERS}" for n in range(SKUS)],
    )  # fmt: skip
    skus.to_csv(folder / "skus.csv", index=False)
    terms = {
        "supplier": skus.supplier[:SUPPLIERS],
        "supplier_order_cost": rng.integers(20, 300, SUPPLIERS),
        "min_order_value": rng.choice([0, 2000, 50_000], SUPPLIERS),
        "free_freight_value": rng.choice([np.nan, 80_000], SUPPLIERS),
    }
    pd.DataFrame(terms).to_csv(folder / "suppliers.csv", index=False)
    return float(weekly @ skus.unit_cost)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        budget, sales = write_files(folder), folder / "sales.csv"
        order = *XLSOLVER, "order", folder / "skus.csv", "--sales", sales, "--today=2027-01-04"
        terms = "--suppliers", folder / "suppliers.csv", f"--budget={budget:.0f}"
        theirs, plain, full = best_of(
            3,
            lambda: run_process(sys.executable, "-c", PANDAS, sales),
            lambda: run_process(*order, "-o", "-"),
            lambda: run_process(*order, *terms, "-o", "-"),
        )
    print(f"Seconds: pandas {theirs[0]:.2f}, order {plain[0]:.2f}, with terms {full[0]:.2f}")
    verdict("Times pandas", plain[0] / theirs[0], at_most=7)
    verdict(f"With {SUPPLIERS} suppliers and a budget", full[0] / theirs[0], at_most=15)
    verdict("Peak MB", max(plain[1], full[1]), at_most=1000)


if __name__ == "__main__":
    main()
