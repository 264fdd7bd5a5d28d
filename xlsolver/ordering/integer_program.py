"""Chooses one quantity or none for each SKU, under suppliers' terms and a budget, with HiGHS."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints

TIME_LIMIT_SECONDS = 20.0
# Programs of up to this many candidates are solved to the end.
_SMALL_PROGRAM = 400
# For larger ones, this near the best is near enough.
_NEAR_ENOUGH = 1e-3
# Quantities tried for each line: all of them on a short list, and fewer on a long one.
_MOST_PER_LINE = 40
_FEWEST_PER_LINE = 4
_CANDIDATES_IN_ALL = 600


def candidates_per_line(lines: int) -> int:
    return int(np.clip(_CANDIDATES_IN_ALL // max(lines, 1), _FEWEST_PER_LINE, _MOST_PER_LINE))


@dataclass(frozen=True)
class Candidates:
    """Each is a quantity of one SKU, with its value and what it gains, in money."""

    row: Ints
    supplier: Ints
    quantity: Floats
    value: Floats
    gain: Floats

    def __len__(self) -> int:
        return len(self.row)

    def take(self, chosen: Flags) -> "Candidates":
        return Candidates(**{name: values[chosen] for name, values in vars(self).items()})


@dataclass(frozen=True)
class OrderRules:
    """An entry for each supplier, in money."""

    minimum: Floats
    free_from: Floats
    # Paid out of the budget.
    fee: Floats
    # Set against the gain.
    fee_cost: Floats
    must_order: bool = False


@dataclass(frozen=True)
class Selection:
    # None where nothing meets the rules, or nothing was found in time.
    chosen: Candidates | None
    # If time ran out: by how much the best choice may gain more.
    gap: float


def choose(candidates: Candidates, rules: OrderRules, budget: float = np.inf) -> Selection:
    """The candidates of the largest gain that the rules and the budget allow."""
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", TIME_LIMIT_SECONDS)
    solver.setOptionValue("mip_rel_gap", _NEAR_ENOUGH if len(candidates) > _SMALL_PROGRAM else 0.0)
    solver.setOptionValue("mip_feasibility_tolerance", 1e-9)
    solver.setOptionValue("presolve", "off")
    solver.passModel(_program(candidates, rules, budget))
    solver.run()

    info = solver.getInfo()
    ran_out_of_time = solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        all_gains = float(np.maximum(candidates.gain, 0).sum())
        return Selection(None, all_gains if ran_out_of_time else 0.0)
    is_chosen = np.array(solver.getSolution().col_value[: len(candidates)]) > 0.5
    gap = min(info.objective_function_value - info.mip_dual_bound, np.abs(candidates.gain).sum())
    return Selection(candidates.take(is_chosen), gap if ran_out_of_time else 0.0)


def _program(candidates: Candidates, rules: OrderRules, budget: float) -> Any:
    """All its variables are 0 or 1."""
    import highspy

    skus, sku_of_candidate = np.unique(candidates.row, return_inverse=True)
    supplier_of_sku = np.zeros(len(skus), dtype=np.int64)
    supplier_of_sku[sku_of_candidate] = candidates.supplier
    supplier_count = len(rules.fee)
    can_ship_free = rules.free_from < np.inf
    value_to_ship_free = np.where(can_ship_free, np.maximum(rules.free_from, rules.minimum), 0)

    # The variables: each candidate; then for each supplier, whether it is paid its fee; and
    # whether it ships free.
    is_chosen = np.arange(len(candidates))
    is_paid = len(candidates) + np.arange(supplier_count)
    ships_free = is_paid + supplier_count
    # The constraints: at most one quantity of a SKU, and only in an order to its supplier; each
    # supplier's least value; one way to pay it; and the budget.
    one_quantity = np.arange(len(skus))
    least_value = len(skus) + np.arange(supplier_count)
    one_way = least_value + supplier_count
    spending = len(skus) + 2 * supplier_count
    constraint, variable, weight = _matrix(
        (sku_of_candidate, is_chosen, 1.0),
        (one_quantity, is_paid[supplier_of_sku], -1.0),
        (one_quantity, ships_free[supplier_of_sku], -1.0),
        (least_value[candidates.supplier], is_chosen, candidates.value),
        (least_value, is_paid, -rules.minimum),
        (least_value, ships_free, -value_to_ship_free),
        (one_way, is_paid, 1.0),
        (one_way, ships_free, 1.0),
        (spending, is_chosen, candidates.value),
        (spending, is_paid, rules.fee),
    )
    of_each_kind = (len(skus), supplier_count, supplier_count, 1)

    program = highspy.HighsLp()
    program.num_col_ = len(candidates) + 2 * supplier_count
    program.num_row_ = spending + 1
    program.col_cost_ = np.concatenate([-candidates.gain, rules.fee_cost, np.zeros(supplier_count)])
    program.col_lower_ = np.zeros(program.num_col_)
    program.col_upper_ = np.concatenate([np.ones(len(candidates) + supplier_count), can_ship_free])
    program.row_lower_ = np.repeat([-np.inf, 0, rules.must_order, -np.inf], of_each_kind)
    program.row_upper_ = np.repeat([0, np.inf, 1, budget], of_each_kind)
    program.a_matrix_.start_ = np.searchsorted(variable, np.arange(program.num_col_ + 1))
    program.a_matrix_.index_ = constraint
    program.a_matrix_.value_ = weight
    program.integrality_ = [highspy.HighsVarType.kInteger] * program.num_col_
    return program


def _matrix(*blocks: tuple[Ints | int, Ints, Floats | float]) -> tuple[Ints, Ints, Floats]:
    """From blocks of constraints, variables and weights, all entries in the variables' order."""
    filled_out = [np.broadcast_arrays(*block) for block in blocks]
    constraint, variable, weight = (np.concatenate(part) for part in zip(*filled_out, strict=True))
    by_variable = np.argsort(variable, kind="stable")
    return constraint[by_variable], variable[by_variable], weight[by_variable]
