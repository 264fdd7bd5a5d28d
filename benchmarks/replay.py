"""Our advice against the textbook rule, on the real sales in ../shared/history.

python -m benchmarks.replay [costs | service | peaks | suppliers | parts]

With no argument, it runs the first three.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from benchmarks.common import verdict
from benchmarks.histories import FOLDER, MADE_UP, REAL, case_of
from benchmarks.released import cost_under
from xlsolver.demand.blend import PARTS
from xlsolver.replaying import Replay, business_of, replay_business

# The sets whose orders have a cost, and the fee that each run of 20 SKUs pays with a supplier.
FEES = {"giftware": 240, "manufacturer": 300, "car_parts": 140, "hospital": 3870}
RELEASE_WITHOUT_PATH = "f8796c3"


def replayed(
    name: str, with_suppliers: bool = False, parts: frozenset[str] = PARTS, **more_inputs: float
) -> Replay:
    case = case_of(name)
    inputs = case.inputs | more_inputs
    if with_suppliers:
        inputs |= {"supplier": np.arange(len(case.sales)) // 20, "supplier_order_cost": FEES[name]}
    business = business_of(case.sales, case.time_unit, inputs, case.promoted)
    return replay_business(business, case.warm_up, parts)[0]


def share(found: Replay) -> float:
    return found.overall("cost") / found.overall("textbook_cost")


def cost_by_promise(found: Replay) -> float:
    return found.overall("cost") / found.overall("expected_cost")


def geometric_mean(values: list[float]) -> float:
    return float(np.exp(np.log(values).mean()))


def shown(pool: ProcessPoolExecutor, names: list[str], **options: float) -> dict[str, Replay]:
    """Replays these sets, and prints a line for each."""
    results = dict(zip(names, pool.map(partial(replayed, **options), names), strict=True))
    for name, found in results.items():
        total = found.overall
        print(
            f"{name}: {total('cost'):,.1f}, which is {share(found):.3f} of the textbook's"
            f" {total('textbook_cost'):,.2f} (reviewed every {found.textbook_interval}) and"
            f" {cost_by_promise(found):.2f} of the promise; fill rate {total('fill_rate'):.2%},"
            f" promised {total('expected_fill_rate'):.1%}, textbook"
            f" {total('textbook_fill_rate'):.1%}"
        )
    return results


def show_costs(pool: ProcessPoolExecutor) -> None:
    results = shown(pool, list(REAL))
    verdict("Retail, a week", results["retail"].overall("cost"), at_most=460)
    verdict("Pasta, told of promotions", results["pasta"].overall("cost"), at_most=1080)
    shares = [share(results[name]) for name in FEES]
    verdict("The other four, geometric mean", geometric_mean(shares), at_most=0.815)
    verdict("Worst of them", max(shares), at_most=0.98)

    by_promise = geometric_mean(list(map(cost_by_promise, results.values())))
    verdict("Cost off the promise, geometric mean of six, %", 100 * abs(by_promise - 1), at_most=15)
    four = [results[name] for name in FEES]
    gaps = [abs(one.overall("fill_rate") - one.overall("expected_fill_rate")) for one in four]
    verdict("Of the four, most points between fill rate and promise", 100 * max(gaps), at_most=5)
    kept = sum(abs(cost_by_promise(one) - 1) < 0.25 for one in four)
    verdict("Of the four, costs within 25% of the promise", kept, at_least=3)


def show_service(pool: ProcessPoolExecutor) -> None:
    print("With min_fill_rate 98%")
    results = shown(pool, list(FEES), min_fill_rate=0.98)
    served = [100 * found.overall("fill_rate") for found in results.values()]
    verdict("Sets that serve 97.5%", sum(one >= 97.5 for one in served), at_least=3)
    verdict("Least served, %", min(served), at_least=96.5)


def show_peaks(pool: ProcessPoolExecutor) -> None:
    released = pool.submit(cost_under, RELEASE_WITHOUT_PATH, case_of("one_peak"))
    cost = shown(pool, ["one_peak"])["one_peak"].overall("cost")
    verdict(f"Share of {RELEASE_WITHOUT_PATH}'s cost", cost / released.result(), at_most=0.83)


def show_suppliers(pool: ProcessPoolExecutor) -> None:
    results = shown(pool, list(FEES), with_suppliers=True)
    verdict("Geometric mean", geometric_mean(list(map(share, results.values()))), at_most=0.80)


def show_parts(pool: ProcessPoolExecutor) -> None:
    names = [*REAL, *MADE_UP]
    print("Without: geometric mean of the real sets;", ", ".join(names))
    for part in ("nothing", *sorted(PARTS)):
        shares = list(map(share, pool.map(partial(replayed, parts=PARTS - {part}), names)))
        print(f"{part}: {geometric_mean(shares[: len(REAL)]):.3f};", np.round(shares, 3))


SECTIONS = {
    "costs": show_costs,
    "service": show_service,
    "peaks": show_peaks,
    "suppliers": show_suppliers,
    "parts": show_parts,
}


def main() -> None:
    chosen = sys.argv[1:] or ["costs", "service", "peaks"]
    if not set(chosen) <= set(SECTIONS):
        sys.exit(__doc__)
    if chosen != ["peaks"] and not FOLDER.exists():
        sys.exit("Skipped: ../shared/history is absent. It holds other people's data.")
    with ProcessPoolExecutor(2) as pool:
        for section in chosen:
            SECTIONS[section](pool)


if __name__ == "__main__":
    main()
