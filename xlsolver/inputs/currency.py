"""A supplier's costs and terms are in its currency. Prices and totals are in the planner's."""

from collections.abc import Mapping

import numpy as np

from xlsolver.basics.arrays import Columns, Floats
from xlsolver.inputs.declared import BREAKS, names_in

IN_SUPPLIERS_CURRENCY = ("unit_cost", *(cost for _, cost in BREAKS), *names_in("supplier"))


def usable_rates(rates: Floats) -> Floats:
    """1 where none is given. One that is out of range fails its row with the other inputs."""
    return np.where((rates > 0) & (rates < np.inf), rates, 1.0)


def in_own_currency(figures: Mapping[str, Floats]) -> Columns:
    converted = dict(figures)
    if "exchange_rate" in figures:
        rates = usable_rates(figures["exchange_rate"])
        for name in figures.keys() & IN_SUPPLIERS_CURRENCY:
            converted[name] = figures[name] * rates
    return converted
