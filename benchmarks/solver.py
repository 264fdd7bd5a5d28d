"""xlsolver.solve against Algorithm 1 in plain Python: python -m benchmarks.solver"""

import sys
from math import inf

import xlsolver
from benchmarks.common import best_time, ordinary_skus, run_process, verdict
from xlsolver.algorithm1 import algorithm_1

SKUS, SAMPLE = 1_000_000, 100_000


def main() -> None:
    skus = ordinary_skus(SKUS)
    sample = list(zip(*(column[:SAMPLE].tolist() for column in skus.values()), strict=True))
    baseline = ours = inf
    # In turns, so that a busy spell hits both alike.
    for _ in range(7):
        baseline = min(baseline, best_time(lambda: [algorithm_1(*s) for s in sample], 1) / SAMPLE)
        ours = min(ours, best_time(lambda: xlsolver.solve(**skus), 3) / SKUS)
    print(f"Per SKU: Algorithm 1 {baseline * 1e6:.2f} µs, solve {ours * 1e6:.3f} µs")
    print(f"Times as fast: {baseline / ours:.0f}")
    job = (
        "import xlsolver; from benchmarks.common import ordinary_skus;"
        f"xlsolver.solve(**ordinary_skus({SKUS}))"
    )
    verdict("Peak MB, whole process", run_process(sys.executable, "-c", job)[1], at_most=500)


if __name__ == "__main__":
    main()
