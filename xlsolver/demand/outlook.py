"""The demand that lies ahead of a business, from its sales."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, fill_blanks, spread
from xlsolver.basics.units import length_in
from xlsolver.business.business import Business
from xlsolver.business.items import Items
from xlsolver.business.sales import PeriodSales
from xlsolver.demand.blend import PARTS, blend
from xlsolver.demand.findings import findings
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.lead_time import lead_time_of

FORECAST_INPUTS = ("demand", "annual_demand", "demand_sd")
"""The inputs whose place a forecast takes."""


@dataclass(frozen=True)
class Outlook:
    """An entry for each row of the sales: the items, and then the SKUs that they lack.

    Figures are in units per time unit, and NaN where nothing is known.
    """

    # The means over the lead time and one period more.
    demand: Floats
    demand_sd: Floats
    path: DemandPath
    pattern: Floats
    # The periods of sales that it rests on, and whether the sales speak of the row at all.
    periods: Floats
    is_listed: Flags
    # Words each row's findings. That takes longer than the forecast, and a replay needs none.
    notes: Callable[[], Texts]

    def in_place_of_demand(self, items: Items) -> Items:
        """The items under this forecast. One that it does not know keeps its own demand."""
        size = len(items)
        is_known = ~np.isnan(self.demand[:size])
        demand = np.where(is_known, self.demand[:size], items.figure("demand"))
        annual_demand = np.where(is_known, np.nan, items.figure("annual_demand"))
        never_sold = ~self.is_listed[:size] & np.isnan(annual_demand)
        # A pattern is measured within one time unit, and says nothing of another period.
        has_usual_period = np.isclose(fill_blanks(items.figure("period"), 1.0), 1)
        has_pattern = has_usual_period & ~np.isnan(self.pattern[:size])
        figures = {
            "demand": np.where(never_sold, fill_blanks(demand, 0.0), demand),
            "annual_demand": annual_demand,
            "demand_sd": np.where(is_known, self.demand_sd[:size], items.figure("demand_sd")),
            "pattern": np.where(has_pattern, self.pattern[:size], items.figure("pattern")),
        }
        faults = {}
        for item, found in items.faults.items():
            if is_known[item]:
                found = [fault for fault in found if fault.name not in FORECAST_INPUTS]
            if found:
                faults[item] = found
        return replace(items.with_figures(figures), faults=faults)


def outlook_of(
    business: Business, other_lead_time: float = 0.0, parts: frozenset[str] = PARTS
) -> Outlook:
    """The forecast for a business that has sales: the mean over each lead time and a period more.

    Args:
        other_lead_time: in time units, for the SKUs of the sales that are not among the items.
        parts: the parts of the method that are turned on.
    """
    assert business.sales is not None
    history = business.demand_history
    is_listed = business.sales.is_listed
    size = len(is_listed)
    listed = np.flatnonzero(is_listed)
    units = history.units[listed]
    period_length = length_in(history.period, business.time_unit)
    lead_periods = _lead_times(business, history, other_lead_time) / period_length
    found = blend(units, history.period, lead_periods[listed], parts)
    demand = spread(found.demand, listed, size)
    demand_sd = spread(found.demand_sd, listed, size)
    return Outlook(
        demand=demand / period_length,
        demand_sd=demand_sd / period_length**0.5,
        path=DemandPath(demand[:, np.newaxis], demand_sd[:, np.newaxis] ** 2, period_length),
        pattern=business.sales.pattern,
        periods=spread(found.known_periods, listed, size),
        is_listed=is_listed,
        notes=lambda: spread(findings(units, found, history.period), listed, size),
    )


def _lead_times(business: Business, history: PeriodSales, others: float) -> Floats:
    """By row of the sales. One that is out of range counts as 0 here, and fails its item later."""
    items = business.items
    lead_time = np.full(len(history.units), others, dtype=np.float64)
    lead_time[: len(items)] = lead_time_of(items.figures, len(items), business.time_unit)
    return np.where(np.isfinite(lead_time) & (lead_time > 0), lead_time, 0)
