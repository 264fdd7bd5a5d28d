"""`forecast`: the demand of the time ahead, and its spread."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from xlsolver.basics.arrays import Floats, Ints, Texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT, check_time_unit
from xlsolver.demand.blend import blend
from xlsolver.demand.findings import findings

# In units. Not far above this, a float no longer holds every whole number.
_LARGEST_SALE = 1e15

_Amount = TypeVar("_Amount", float, Floats)
_Count = TypeVar("_Count", int, Ints)
_Note = TypeVar("_Note", str, Texts)


@dataclass(frozen=True)
class Forecast(Generic[_Amount, _Count, _Note]):
    """Plain values for a single SKU, or arrays with an entry for each SKU of a list.

    Attributes:
        demand: in units per time unit. NaN where none of the history is known.
        demand_sd: the standard deviation of one time unit's demand, in units. NaN likewise.
        periods: how many time units of the history the forecast rests on.
        note: what the forecast saw, such as "Steady."
    """

    demand: _Amount
    demand_sd: _Amount
    periods: _Count
    note: _Note


SkuForecast: TypeAlias = Forecast[float, int, str]
ListForecast: TypeAlias = Forecast[Floats, Ints, Texts]

_Table: TypeAlias = Sequence[Sequence[float]] | np.ndarray[tuple[int, int], np.dtype[np.number]]


@overload
def forecast(
    history: _Table, *, time_unit: str = ..., lead_time: ArrayLike | None = ...
) -> ListForecast: ...


@overload
def forecast(
    history: Sequence[float], *, time_unit: str = ..., lead_time: ArrayLike | None = ...
) -> SkuForecast: ...


@overload
def forecast(
    history: ArrayLike, *, time_unit: str = ..., lead_time: ArrayLike | None = ...
) -> SkuForecast | ListForecast: ...


def forecast(
    history: ArrayLike, *, time_unit: str = DEFAULT_TIME_UNIT, lead_time: ArrayLike | None = 0
) -> SkuForecast | ListForecast:
    """The demand per time unit over the lead time and one period more, and its spread.

    Args:
        history: units sold, with a row for each SKU and a column for each time unit, oldest
            first. NaN is unknown, as for time out of stock. A single row gives plain numbers.
            SKUs learn from each other, so give the whole list at once.
        time_unit: the length of a column: day, week, month or year.
        lead_time: in time units, for all SKUs or for each. None or NaN is 0.

    >>> ahead = forecast([12.0] * 20 + [float("nan")] * 3 + [12.0] * 3)
    >>> round(ahead.demand, 6), ahead.periods
    (12.0, 23)
    """
    check_time_unit(time_unit)
    sales = checked_history(history)
    lead_times = _checked_lead_times(lead_time, sku_count=len(sales))
    ahead = blend(sales, time_unit, lead_times)
    notes = findings(sales, ahead, time_unit)
    if np.ndim(history) > 1:
        return Forecast(
            demand=ahead.demand,
            demand_sd=ahead.demand_sd,
            periods=ahead.known_periods,
            note=notes,
        )
    return Forecast(
        demand=float(ahead.demand[0]),
        demand_sd=float(ahead.demand_sd[0]),
        periods=int(ahead.known_periods[0]),
        note=str(notes[0]),
    )


def checked_history(history: ArrayLike) -> Floats:
    """A history as an array, with a row for each SKU and a column for each period.

    Args:
        history: units sold, as such a table or as one SKU's row. NaN is unknown.

    Raises:
        ValueError: if it is empty, is not a table of numbers, or holds an absurdly large one.
    """
    try:
        sales = np.atleast_2d(np.asarray(history, dtype=np.float64))
    except (TypeError, ValueError):
        raise ValueError("history must hold numbers alone, in rows of one length.") from None
    if sales.ndim > 2 or not sales.size:
        raise ValueError("history must have a row for each SKU and a column for each period.")
    too_large = np.argwhere(np.abs(sales) > _LARGEST_SALE)
    if too_large.size:
        row, period = too_large[0]
        raise ValueError(f"history is too large in row {row}, period {period}.")
    return sales


def _checked_lead_times(lead_time: ArrayLike | None, sku_count: int) -> Floats:
    """A lead time for each SKU, with 0 for a blank."""
    if lead_time is None:
        return np.zeros(sku_count)
    given = np.atleast_1d(np.asarray(lead_time, dtype=np.float64))
    if given.ndim > 1 or given.size not in (1, sku_count):
        raise ValueError(f"lead_time has {given.size} entries, but history has {sku_count} SKUs.")
    if (given < 0).any() or np.isinf(given).any():
        raise ValueError("lead_time must be a finite number, 0 or more.")
    return np.broadcast_to(np.nan_to_num(given), sku_count)
