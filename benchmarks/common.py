"""What the benchmarks share: ordinary SKUs, timers, and a verdict line."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xlsxwriter

from xlsolver.basics.arrays import Columns

XLSOLVER = [sys.executable, "-m", "workbook"]


def ordinary_skus(count: int, seed: int = 0) -> Columns:
    """Weekly figures, rounded as a planner's would be."""
    rng = np.random.default_rng(seed)

    def spread(low: float, high: float, digits: int) -> np.ndarray:
        return np.exp(rng.uniform(np.log(low), np.log(high), count)).round(digits)

    unit_cost = spread(2, 200, 2)
    holding_cost = (unit_cost * spread(0.003, 0.02, 4)).round(3)
    return {
        "period": rng.choice([0.25, 0.5, 1, 1, 2], count),
        "demand": spread(5, 500, 0),
        "pattern": spread(0.2, 5, 2),
        "order_cost": spread(20, 1000, 0),
        "unit_cost": unit_cost,
        "price": (unit_cost * rng.uniform(1.1, 2, count)).round(2),
        "holding_cost": holding_cost,
        "backorder_share": np.minimum(rng.uniform(0.7, 1.15, count), 1).round(2),
        "backorder_cost": (holding_cost * spread(1, 20, 1)).round(3),
        "lost_sale_cost": (unit_cost * rng.uniform(0, 0.2, count)).round(2),
    }


def weekly_sales(count: int, weeks: int) -> np.ndarray:
    """Made up: levels that drift, some with a season, and from steady to lumpy."""
    rng = np.random.default_rng(0)
    means = np.exp(rng.uniform(0, 5, (count, 1)) + rng.normal(0, 0.03, (count, weeks)).cumsum(1))
    swing = rng.choice([0, 0, 0.5], (count, 1))
    means *= 1 + swing * np.sin(2 * np.pi * (np.arange(weeks) / 52 + rng.random((count, 1))))
    shape = np.exp(rng.uniform(-1, 3, (count, 1)))
    return rng.poisson(rng.gamma(shape, means / shape)).astype(float)


def sku_workbook(path: Path, count: int) -> Path:
    """Twelve columns, spelled as Excel spells them: with shared strings and row spans."""
    skus = ordinary_skus(count)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("SKUs")
        sheet.write_row(0, 0, ["sku", "supplier", *skus])
        sheet.write_column(1, 0, [f"SKU-{number:07}" for number in range(count)])
        sheet.write_column(1, 1, [f"Supplier {number % 50}" for number in range(count)])
        for place, column in enumerate(skus.values(), 2):
            sheet.write_column(1, place, column.tolist())
    return path


def best_time(job: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def run_process(*command: object) -> tuple[float, float]:
    """Seconds and peak MB of a whole process. Needs Linux."""
    # A child starts with its parent's peak memory, so a small launcher stands between.
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode;"
        "print(time.perf_counter() - start,"
        " resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024); sys.exit(code)"
    )
    arguments = [sys.executable, "-c", launcher, *map(str, command)]
    done = subprocess.run(arguments, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    seconds, megabytes = map(float, done.stdout.split())
    return seconds, megabytes


def best_of(rounds: int, *jobs: Callable[[], tuple[float, float]]) -> list[tuple[float, float]]:
    """Each job's quickest run. They take turns, so that a busy spell hits them alike."""
    runs = [[job() for job in jobs] for _ in range(rounds)]
    return [min(results) for results in zip(*runs, strict=True)]


def verdict(what: str, value: float, *, at_most: float = np.inf, at_least: float = 0) -> None:
    target = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    outcome = "met" if at_least <= value <= at_most else "MISSED"
    print(f"{what}: {value:.4g} (target {target}: {outcome})")


def show_scaling(script: str, count: int) -> None:
    """Time and memory for ten times the SKUs. `script` takes their number as its argument."""
    jobs = (lambda n=n: run_process(sys.executable, "-c", script, n) for n in (count, 10 * count))
    small, large = best_of(2, *jobs)
    verdict(f"{10 * count:,} SKUs against {count:,}", large[0] / small[0], at_most=12)
    verdict("Peak MB", large[1], at_most=1000)
