"""`forecast`: the demand of the time ahead, and its spread."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, no_texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT, PER_YEAR, check_time_unit
from xlsolver.business.items import Items
from xlsolver.business.sales import LARGEST_SALE
from xlsolver.demand.blend import blend
from xlsolver.demand.findings import findings
from xlsolver.demand.outlook import Outlook
from xlsolver.demand.projection import Projection
from xlsolver.demand.promoted import PromotedPeriods
from xlsolver.demand.promotions import without_promotions
from xlsolver.demand.reading import first_columns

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
    _projection: Projection | None = field(default=None, repr=False, compare=False)
    # None for a caller's own figures, which are in the time unit of the order that uses them.
    _time_unit: str | None = field(default=None, repr=False, compare=False)

    @staticmethod
    def from_path(
        path: ArrayLike, path_sd: ArrayLike | None = None
    ) -> "SkuForecast | ListForecast":
        """A forecast from the caller's own figures. Its `demand` is that of the first period.

        Args:
            path: the units expected in each time unit from today on, as one SKU's row or with a
                row for each SKU. The last holds from then on. A row of NaN is unknown.
            path_sd: the standard deviation of each, or one figure for all. None or NaN is 0.

        >>> Forecast.from_path([10, 80, 10], path_sd=3).path_sd.tolist()
        [3.0, 3.0, 3.0]
        """
        mean = _checked_path(path)
        deviation = np.where(np.isnan(mean), np.nan, _checked_path_sd(path_sd, mean.shape))
        ahead = Forecast(
            demand=mean[:, 0].copy(),
            demand_sd=deviation[:, 0].copy(),
            periods=np.zeros(len(mean), dtype=np.int64),
            note=no_texts(len(mean)),
            _projection=Projection.of_figures(mean, deviation**2),
        )
        return ahead if np.ndim(path) > 1 else _of_only_sku(ahead)

    @cached_property
    def path(self) -> Floats:
        """The units expected in each time unit of the year ahead, with a row for each SKU.

        A single SKU's is that row alone. The caller's own figures keep their length.
        """
        return self._by_period()[0]

    @cached_property
    def path_sd(self) -> Floats:
        """The standard deviation of each figure in `path`."""
        return np.sqrt(self._by_period()[1])

    def outlook(self, time_unit: str, items: Items | None = None) -> Outlook:
        """The forecast as an order takes it.

        Args:
            time_unit: the order's.
            items: the order's, whose overrides and typed demand then count. A single SKU's
                forecast serves them all.

        Raises:
            ValueError: if there are other SKUs than the forecast's.
        """
        projection = self._projection or self._flat_projection()
        size = len(projection.cover)
        if items is None:
            items = Items.unnamed(size, {}, {}, {})
        if size not in (1, len(items)):
            raise ValueError(f"forecast has {size} SKUs, but the other inputs have {len(items)}.")
        if size != len(items):
            projection = projection.repeated(len(items))
        return replace(
            Outlook.of_projection(projection, self._time_unit or time_unit, items, time_unit),
            periods=np.broadcast_to(self.periods, len(items)).astype(np.float64),
            notes=lambda: np.broadcast_to(self.note, len(items)).astype(object),
        )

    def _flat_projection(self) -> Projection:
        mean = _checked_path(np.reshape(self.demand, (-1, 1)))
        deviation = _checked_path_sd(np.reshape(self.demand_sd, (-1, 1)), mean.shape)
        return Projection.of_figures(mean, np.where(np.isnan(mean), np.nan, deviation**2))

    def _by_period(self) -> tuple[Floats, Floats]:
        """The means and the variances."""
        path = self.outlook(self._time_unit or DEFAULT_TIME_UNIT).path
        count = PER_YEAR[self._time_unit] if self._time_unit else path.mean.shape[1]
        columns = first_columns(path, count)
        rows = slice(None) if np.ndim(self.demand) else 0
        return path.mean[rows, columns], path.variance[rows, columns]


SkuForecast: TypeAlias = Forecast[float, int, str]
ListForecast: TypeAlias = Forecast[Floats, Ints, Texts]

_Table: TypeAlias = Sequence[Sequence[float]] | np.ndarray[tuple[int, int], np.dtype[np.number]]


@overload
def forecast(
    history: _Table,
    *,
    time_unit: str = ...,
    lead_time: ArrayLike | None = ...,
    promoted: ArrayLike | None = ...,
) -> ListForecast: ...


@overload
def forecast(
    history: Sequence[float],
    *,
    time_unit: str = ...,
    lead_time: ArrayLike | None = ...,
    promoted: ArrayLike | None = ...,
) -> SkuForecast: ...


@overload
def forecast(
    history: ArrayLike,
    *,
    time_unit: str = ...,
    lead_time: ArrayLike | None = ...,
    promoted: ArrayLike | None = ...,
) -> SkuForecast | ListForecast: ...


def forecast(
    history: ArrayLike,
    *,
    time_unit: str = DEFAULT_TIME_UNIT,
    lead_time: ArrayLike | None = 0,
    promoted: ArrayLike | None = None,
) -> SkuForecast | ListForecast:
    """The demand per time unit over the lead time and one period more, and its spread.

    Args:
        history: units sold, with a row for each SKU and a column for each time unit, oldest
            first. NaN is unknown, as for time out of stock. A single row gives plain numbers.
            SKUs learn from each other, so give the whole list at once.
        time_unit: the length of a column: day, week, month or year.
        lead_time: in time units, for all SKUs or for each. None or NaN is 0.
        promoted: the share of each time unit that is on promotion, from 0 to 1. It has the
            history's columns, and then as many as are planned. After those, promotions are
            taken to come as often as they did. A single row serves all SKUs.

    >>> ahead = forecast([12.0] * 20 + [float("nan")] * 3 + [12.0] * 3)
    >>> round(ahead.demand, 6), ahead.periods
    (12.0, 23)
    """
    check_time_unit(time_unit)
    sales = checked_history(history)
    lead_times = _checked_lead_times(lead_time, sku_count=len(sales))
    promotions = None
    if promoted is not None:
        periods = PromotedPeriods.of_shares(checked_shares(promoted, sales), past=sales.shape[1])
        sales, promotions = without_promotions(sales, periods, time_unit)
    found, errors = blend(sales, time_unit, lead_times)
    projection = replace(
        Projection.of_blend(found, errors, sales, lead_times), promotions=promotions
    )
    no_items = Items.unnamed(0, {}, {}, {})
    outlook = Outlook.of_projection(projection, time_unit, no_items, time_unit)
    ahead = Forecast(
        demand=outlook.demand,
        demand_sd=outlook.demand_sd,
        periods=found.known_periods,
        note=findings(sales, found, time_unit, projection.uplift),
        _projection=projection,
        _time_unit=time_unit,
    )
    return ahead if np.ndim(history) > 1 else _of_only_sku(ahead)


def _of_only_sku(ahead: ListForecast) -> SkuForecast:
    return Forecast(
        demand=float(ahead.demand[0]),
        demand_sd=float(ahead.demand_sd[0]),
        periods=int(ahead.periods[0]),
        note=str(ahead.note[0]),
        _projection=ahead._projection,
        _time_unit=ahead._time_unit,
    )


def checked_history(history: ArrayLike) -> Floats:
    """A history as an array, with a row for each SKU and a column for each period.

    Args:
        history: units sold, as such a table or as one SKU's row. NaN is unknown.

    Raises:
        ValueError: if it is empty, is not a table of numbers, or holds an absurdly large one.
    """
    return _checked_table(history, "history")


def checked_shares(promoted: ArrayLike, history: Floats) -> Floats:
    """The argument `promoted` with a row for each SKU of the `history`, and 0 for a blank.

    Raises:
        ValueError: if it does not fit the history, or holds anything but shares.
    """
    shares = np.nan_to_num(_checked_table(promoted, "promoted"))
    sku_count, period_count = history.shape
    if len(shares) not in (1, sku_count):
        raise ValueError(f"promoted has {len(shares)} rows, but history has {sku_count} SKUs.")
    if shares.shape[1] < period_count:
        raise ValueError(
            f"promoted has {shares.shape[1]} periods, but must have the history's {period_count},"
            " and then those that are planned."
        )
    _refuse((shares < 0) | (shares > 1), "promoted is not between 0 and 1")
    return np.broadcast_to(shares, (sku_count, shares.shape[1]))


def _checked_table(figures: ArrayLike, name: str) -> Floats:
    try:
        table = np.atleast_2d(np.asarray(figures, dtype=np.float64))
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold numbers alone, in rows of one length.") from None
    if table.ndim > 2 or not table.size:
        raise ValueError(f"{name} must have a row for each SKU and a column for each period.")
    _refuse(np.abs(table) > LARGEST_SALE, f"{name} is too large")
    return table


def _refuse(is_wrong: Flags, fault: str) -> None:
    if is_wrong.any():
        row, period = np.argwhere(is_wrong)[0]
        raise ValueError(f"{fault} in row {row}, period {period}.")


def _checked_path(path: ArrayLike) -> Floats:
    mean = _checked_table(path, "path").copy()
    _refuse(mean < 0, "path is negative")
    is_blank = np.isnan(mean)
    _refuse(is_blank & ~is_blank.all(axis=1, keepdims=True), "path is blank")
    return mean


def _checked_path_sd(path_sd: ArrayLike | None, shape: tuple[int, ...]) -> Floats:
    """One for each SKU and period, with 0 for a blank."""
    deviation = _checked_table(0 if path_sd is None else path_sd, "path_sd")
    _refuse(deviation < 0, "path_sd is negative")
    try:
        return np.broadcast_to(np.nan_to_num(deviation), shape)
    except ValueError:
        raise ValueError(
            f"path_sd is {deviation.shape[0]} by {deviation.shape[1]}, but path is {shape[0]} by"
            f" {shape[1]}: a row for each SKU and a column for each period."
        ) from None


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
