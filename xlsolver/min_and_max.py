"""`min_max`: the reorder point and order-up-to level, where demand varies."""

from dataclasses import dataclass
from typing import Any

from xlsolver.basics.arrays import Floats, Texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.inputs.declared import LEVEL_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.levels.policies import level_columns


@dataclass(frozen=True)
class Levels:
    """Min and max, and what they are expected to bring.

    For one SKU each field is a number or a text, and None where no value exists.
    For several, each field is an array, with NaN where no value exists.

    Attributes:
        reorder_point: the min s, in units. Order when stock and open orders fall to this.
        order_up_to: the max S, in units. Order enough to bring them to this.
        safety_stock: the units that are left, on average, when a delivery comes.
        fill_rate: the share of demand that is served at once from stock.
        cost: of ordering, holding, backorders and lost sales, in money per time unit.
        profit: the margin on all demand less the cost, in money per time unit.
        unit_cost: what is paid for a unit, after price breaks.
        status: "ok", or what needs a look.
        note: the reason for the status, and any limit or default that shaped the levels.
    """

    reorder_point: float | Floats | None
    order_up_to: float | Floats | None
    safety_stock: float | Floats | None
    fill_rate: float | Floats | None
    cost: float | Floats | None
    profit: float | Floats | None
    unit_cost: float | Floats | None
    status: str | Texts
    note: str | Texts


def min_max(*, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Levels:
    """The reorder point s and order-up-to level S of least expected cost per time unit.

    Where nothing varies, the levels carry out the paper's policy.

    Args:
        time_unit: day, week, month or year.
        **inputs: those of `solve`, as numbers or arrays that broadcast. Also, each optional:
            demand_sd (units, the standard deviation of one time unit's demand); lead_time (time
            units) or lead_time_days; lead_time_sd (time units); pack_size (units).

    Raises:
        ValueError: for bad input in a scalar call. With arrays, that row's status is "error".

    >>> levels = min_max(demand=10, demand_sd=10**0.5, pattern=1e-9, order_cost=64, unit_cost=5,
    ...                  holding_cost=1, backorder_share=1, backorder_cost=9)
    >>> levels.reorder_point, levels.order_up_to, round(levels.cost, 3)
    (6.0, 40.0, 35.022)
    """
    arguments = Arguments.read(inputs, time_unit, used=LEVEL_INPUTS)
    solution = level_columns(arguments.columns, arguments.size, time_unit, arguments.faults)
    return Levels(**arguments.answer(solution.fields, solution.faults))
