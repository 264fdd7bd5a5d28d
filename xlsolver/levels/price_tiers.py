"""Min and max at the best of a SKU's price breaks."""

from xlsolver.basics.arrays import Columns, Floats, Ints
from xlsolver.cycle.breaks import tiers
from xlsolver.levels.curves import Curves
from xlsolver.levels.problem import problem_of
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.levels.uncertain import best_levels


def best_tier(
    columns: Columns, among: Ints, time_unit: str, every: Floats, found: StockLevels, paid: Floats,
    curves: Curves | None,
) -> None:  # fmt: skip
    if not len(among):
        return
    found.put(among, StockLevels.empty(len(among)))
    plain = {name: column[among] for name, column in columns.items()}
    for rows, tier in ((among, plain), *tiers(columns, among)):
        problem = problem_of(tier, len(rows), time_unit).every(every[rows])
        own_curves = None if curves is None else Curves(len(rows))
        other = best_levels(problem, own_curves)
        dearer = other.cost - found.cost[rows] + (tier["unit_cost"] - paid[rows]) * problem.mean
        better = (dearer < 0) | (tier is plain)
        limited = found.is_limited[rows]
        found.put(rows[better], other.take(better))
        if tier is not plain:
            found.is_limited[rows] &= limited
        paid[rows[better]] = tier["unit_cost"][better]
        if curves is not None and own_curves is not None:
            curves.put(rows[better], own_curves, better)
