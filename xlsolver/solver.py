"""`solve` and `evaluate`."""

from typing import Any

from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.cycle.policies import solve_arguments
from xlsolver.inputs.declared import LEVEL_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.levels.policies import with_levels
from xlsolver.results import Policy, policy_of


def solve(*, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Policy:
    """The policy that minimises the cost per time unit, equation (9), within any limits.

    Args:
        time_unit: day, week, month or year. Converts annual_demand and holding_rate.
        **inputs: numbers, or arrays that broadcast. None means not given.
            demand (λ, units per time unit) or annual_demand; order_cost (K, per order);
            unit_cost (c); holding_cost (h, per unit and time unit) or holding_rate (share of
            unit cost per year). Optional: period (τ), pattern (δ), price (p), backorder_share
            (ρ), backorder_cost (ω), lost_sale_cost (π), and the limits in docs/reference.md.
            Price breaks add the field unit_cost, and demand_sd adds those of `min_max`.

    Raises:
        ValueError: for bad input in a scalar call. With arrays, that row's status is "error".

    >>> policy = solve(demand=40, pattern=0.5, order_cost=600, unit_cost=8, price=18,
    ...                holding_cost=1, backorder_share=0.9, backorder_cost=10, lost_sale_cost=2)
    >>> policy.m, policy.n, policy.quantity, round(policy.profit, 2)
    (0, 5, 200.0, 186.67)
    """
    if inputs.get("demand_sd") is None:
        return _policy(Arguments.read(inputs, time_unit))
    arguments = Arguments.read(inputs, time_unit, used=LEVEL_INPUTS)
    solution = with_levels(arguments.columns, arguments.size, time_unit, arguments.faults)
    return policy_of(arguments.answer(solution.fields, solution.faults))


def evaluate(m: Any, n: Any, *, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Policy:
    """What a given policy brings: n periods a cycle, the last m of them out of stock.

    Takes the inputs of `solve`. Limits do not apply to a policy that is given.

    >>> evaluate(m=0, n=4, demand=40, order_cost=600, unit_cost=8, holding_cost=1).cost
    230.0
    """
    return _policy(Arguments.read(inputs, time_unit, (m, n)))


def _policy(arguments: Arguments) -> Policy:
    return policy_of(arguments.answer(solve_arguments(arguments), {}))
