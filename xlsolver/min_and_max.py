"""`min_max`: the reorder point and order-up-to level, where demand varies."""

from dataclasses import dataclass
from typing import Any

from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.inputs.declared import LEVEL_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.levels.policies import level_columns


@dataclass(frozen=True)
class Levels:
    """Numbers or arrays, as in `Policy`. The fill rate, cost and profit are expected values."""

    reorder_point: Any
    order_up_to: Any
    safety_stock: Any
    fill_rate: Any
    cost: Any
    profit: Any
    unit_cost: Any
    status: Any
    note: Any


def min_max(*, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Levels:
    """The reorder point s and order-up-to level S of least expected cost per time unit.

    Takes the inputs of `solve`, and demand_sd, lead_time (or lead_time_days), lead_time_sd and
    pack_size. Where nothing varies, the levels carry out the paper's policy.

    >>> levels = min_max(demand=10, demand_sd=10**0.5, pattern=1e-9, order_cost=64, unit_cost=5,
    ...                  holding_cost=1, backorder_share=1, backorder_cost=9)
    >>> levels.reorder_point, levels.order_up_to, round(levels.cost, 3)
    (6.0, 40.0, 35.022)
    """
    arguments = Arguments.read(inputs, time_unit, used=LEVEL_INPUTS)
    solution = level_columns(arguments.columns, arguments.size, time_unit, arguments.faults)
    return Levels(**arguments.answer(solution.fields, solution.faults))
