"""`forecast`: the demand of the time ahead, and its spread."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import DEFAULT_TIME_UNIT, check_time_unit
from xlsolver.demand.blend import blend
from xlsolver.demand.findings import findings

_LARGEST = 1e15


@dataclass(frozen=True)
class Forecast:
    """An entry for each SKU, by the time unit. NaN where none of its history is known."""

    demand: Any
    demand_sd: Any
    periods: Any
    note: Any


def forecast(history: Any, *, time_unit: str = DEFAULT_TIME_UNIT, lead_time: Any = 0) -> Forecast:
    """The demand per time unit over the lead time and one period more, and its spread.

    Args:
        history: units sold, with a row for each SKU and a column for each time unit, oldest
            first. NaN is unknown, as for time out of stock. A single row gives plain numbers.
            SKUs learn from each other, so give the whole list at once.
        lead_time: in time units, for all SKUs or for each.

    >>> ahead = forecast([12.0] * 20 + [float("nan")] * 3 + [12.0] * 3)
    >>> round(ahead.demand, 6), ahead.periods
    (12.0, 23)
    """
    check_time_unit(time_unit)
    sales = checked_history(history)
    lead = np.asarray(0 if lead_time is None else lead_time, dtype=np.float64)
    if lead.shape not in ((), (1,), (len(sales),)):
        raise ValueError(f"lead_time has {lead.size} entries, but history has {len(sales)} SKUs.")
    if (lead < 0).any() or np.isinf(lead).any():
        raise ValueError("lead_time must be a finite number, 0 or more.")
    found = blend(sales, time_unit, np.broadcast_to(np.nan_to_num(lead), len(sales)))
    notes = findings(sales, found, time_unit)
    columns = found.demand, found.demand_sd, found.known_periods.astype(np.int64), notes
    return Forecast(*(columns if np.ndim(history) > 1 else (one.item() for one in columns)))


def checked_history(history: Any) -> Floats:
    try:
        sales = np.atleast_2d(np.asarray(history, dtype=np.float64))
    except (TypeError, ValueError):
        raise ValueError("history must hold numbers alone, in rows of one length.") from None
    if sales.ndim > 2 or not sales.size:
        raise ValueError("history must have a row for each SKU and a column for each period.")
    if (wrong := np.argwhere(np.abs(sales) > _LARGEST)).size:
        raise ValueError(f"history is too large in row {wrong[0, 0]}, period {wrong[0, 1]}.")
    return sales
