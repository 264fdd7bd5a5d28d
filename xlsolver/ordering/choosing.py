"""Chooses one quantity or none for each SKU, under minimums and a budget: an integer program."""

from typing import Any, NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints

TIME_LIMIT_SECONDS = 20.0
# Small programs are solved to the end. For large ones, this near the best is near enough.
_SMALL, _NEAR_ENOUGH = 400, 1e-3


class Options(NamedTuple):
    """Each is a quantity of one SKU."""

    row: Ints
    supplier: Ints
    quantity: Floats
    value: Floats
    gain: Floats

    def take(self, chosen: Flags) -> "Options":
        return Options._make(column[chosen] for column in self)


class Terms(NamedTuple):
    """By supplier. `fee` is paid out of the budget, and `fee_cost` is set against the gain."""

    minimum: Floats
    free_from: Floats
    fee: Floats
    fee_cost: Floats
    must_order: bool = False


class Chosen(NamedTuple):
    # None where nothing meets the terms, or nothing was found in time.
    options: Flags | None
    # If time ran out: by how much the best choice may gain more.
    gap: float


def choose(options: Options, terms: Terms, budget: float = np.inf) -> Chosen:
    import highspy

    count, suppliers = len(options.row), np.arange(len(terms.fee))
    skus, sku = np.unique(options.row, return_inverse=True)
    owner = np.zeros(len(skus), dtype=np.int64)
    owner[sku] = options.supplier
    own = np.arange(count)
    # Columns: the options; then for each supplier, whether it is paid its fee, or ships free.
    paid, free = count + suppliers, count + len(suppliers) + suppliers
    can_be_free = terms.free_from < np.inf
    free_from = np.where(can_be_free, np.maximum(terms.free_from, terms.minimum), 0)
    # Rows: one option a SKU; a supplier's least value; one way to pay it; the budget.
    at_least, either = len(skus) + suppliers, len(skus) + len(suppliers) + suppliers
    spend = len(skus) + 2 * len(suppliers)
    entries: list[tuple[Any, Any, Any]] = [
        (sku, own, 1.0), (np.arange(len(skus)), paid[owner], -1.0),
        (np.arange(len(skus)), free[owner], -1.0),
        (at_least[options.supplier], own, options.value), (at_least, paid, -terms.minimum),
        (at_least, free, -free_from), (either, paid, 1.0), (either, free, 1.0),
        (spend, own, options.value), (spend, paid, terms.fee),
    ]  # fmt: skip
    rows, places, values = map(
        np.concatenate, zip(*(np.broadcast_arrays(*entry) for entry in entries), strict=True)
    )
    order = np.argsort(places, kind="stable")
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = count + 2 * len(suppliers), spend + 1
    model.col_cost_ = np.concatenate([-options.gain, terms.fee_cost, 0 * terms.fee])
    model.col_lower_ = np.zeros(model.num_col_)
    model.col_upper_ = np.concatenate([np.ones(count + len(suppliers)), can_be_free])
    counts = len(skus), len(suppliers), len(suppliers), 1
    model.row_lower_ = np.repeat([-np.inf, 0, terms.must_order, -np.inf], counts)
    model.row_upper_ = np.repeat([0, np.inf, 1, budget], counts)
    model.a_matrix_.start_ = np.searchsorted(places[order], np.arange(model.num_col_ + 1))
    model.a_matrix_.index_, model.a_matrix_.value_ = rows[order], values[order]
    model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_

    solver = highspy.Highs()
    for name, value in {
        "output_flag": False,
        "time_limit": TIME_LIMIT_SECONDS,
        "mip_rel_gap": _NEAR_ENOUGH * (count > _SMALL),
        "mip_feasibility_tolerance": 1e-9,
        "presolve": "off",
    }.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    solver.run()
    info = solver.getInfo()
    stopped = solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Chosen(None, float(np.maximum(options.gain, 0).sum()) * stopped)
    gap = min(info.objective_function_value - info.mip_dual_bound, np.abs(options.gain).sum())
    return Chosen(np.array(solver.getSolution().col_value[:count]) > 0.5, gap * stopped)
