"""The items as they are planned: with the costs that no export has, and without the dead ones."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Flags, fill_blanks
from xlsolver.basics.units import length_in
from xlsolver.business.items import Items
from xlsolver.inputs.paper import PaperInputs

USUAL_HOLDING_RATE = 0.25
USUAL_CYCLE_WEEKS = 4
ASSUMED = ("order_cost", "holding_cost")
# All that the model needs to find that a SKU has nothing to order.
_NOTHING_TO_ORDER = {"demand": 0.0, "unit_cost": 0.0, "order_cost": 0.0, "holding_cost": 1.0}


def as_planned(items: Items, time_unit: str) -> Items:
    return _without_discontinued(_with_assumed_costs(items, time_unit))


def lacks_holding_cost(items: Items) -> Flags:
    return np.isnan(items.figure("holding_cost")) & np.isnan(items.figure("holding_rate"))


def _with_assumed_costs(items: Items, time_unit: str) -> Items:
    if (is_lacking := lacks_holding_cost(items)).any():
        rate = np.where(is_lacking, USUAL_HOLDING_RATE, items.figure("holding_rate"))
        items = items.with_figures({"holding_rate": rate})
    order_cost = items.figure("order_cost")
    if not np.isnan(order_cost).any():
        return items
    usual_cycle = USUAL_CYCLE_WEEKS * length_in("week", time_unit)
    cycle = fill_blanks(items.figure("usual_cycle"), usual_cycle)
    with np.errstate(all="ignore"):
        skus = PaperInputs.from_columns(dict(items.figures), len(items), time_unit)
        # The classical best cycle is T = √(2K / hλ), which this solves for K.
        assumed = skus.holding_cost * skus.demand * cycle**2 / 2
    # Where another input is wrong, its own fault says so.
    assumed = np.where((assumed >= 0) & (assumed < np.inf), assumed, 0.0)
    return items.with_figures({"order_cost": fill_blanks(order_cost, assumed)})


def _without_discontinued(items: Items) -> Items:
    """They keep their places, with no demand, and nothing about them can be a fault."""
    is_gone = items.is_discontinued
    if not is_gone.any():
        return items
    figures = {
        name: np.where(is_gone, _NOTHING_TO_ORDER.get(name, np.nan), items.figure(name))
        for name in dict.fromkeys([*items.figures, *_NOTHING_TO_ORDER])
    }
    faults = {item: found for item, found in items.faults.items() if not is_gone[item]}
    return replace(items, figures=figures, faults=faults)
